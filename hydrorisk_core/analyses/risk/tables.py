"""The risk by dam, by origin, by mode and by kind."""

import numpy as np

from ...models.consequences.river_risk import Risk
from ...models.consequences.screening import screened
from .. import result as r
from ..result import Column, Rows, Table
from .charts import GiveRange, start_name

_MOST_SCENARIOS, _MOST_STEPS = 2000, 40
_LIVES = Column("Risk to life", "number", "lives a year")
KINDS = {
    "incremental": "Incremental",
    "background": "Background",
    "total": "Total",
    "failure": "Failure",
    "non_failure": "Non-failure",
}


def _whole(lives: float) -> float:
    return int(lives) if float(lives).is_integer() else float(lives)


def risk_tables(risk: Risk) -> list[Table]:
    river, study = risk.river, risk.river.study
    cost = Column("Economic risk", "number", f"{study.currency} a year")
    losses = [Column("Lives lost", "number"), Column("Cost", "number", study.currency)]
    at_each = " Those of a place that two waves reach are counted at each dam here." if risk.shared_places else ""

    def by_dam() -> Rows:
        lives, costs = risk.lives.each, risk.costs.each
        columns = river.names, river.failure, map(_whole, lives), costs, river.failure * lives, river.failure * costs
        return list(zip(*columns, strict=True))

    def by_origin() -> Rows:
        columns = river.names, river.priors, risk.by_origin(risk.lives), risk.by_origin(risk.costs)
        return list(zip(*columns, strict=True))

    def by_mode() -> Rows:
        starts = sorted(risk.starts(), key=lambda start: (-start.lives, -start.cost))
        return [(start_name(study, start), start.share.cause.probability, start.lives, start.cost) for start in starts]

    return [
        Table(
            "by_dam",
            "Risk by dam",
            [Column("Dam"), r.annual("Failure"), *losses, _LIVES, cost],
            by_dam,
            f"Below each dam alone: the mean of its failures, less what their floods would take anyway.{at_each}",
            "Summary",
        ),
        Table(
            "by_origin",
            "Risk by the dam where the accident starts",
            [Column("Starts at"), r.annual("Probability"), _LIVES, cost],
            by_origin,
            "With all that follows downstream.",
        ),
        Table("by_mode", "Risk by failure mode", [Column("Starts as"), r.annual("Probability"), _LIVES, cost], by_mode),
        Table(
            "scenarios",
            "Cascade scenarios and their consequences",
            [Column("Starts at"), Column("Spreads at least to"), r.annual("Probability"), *losses],
            lambda: _scenarios(risk),
            at_each.strip(),
        ),
        Table(
            "f_n",
            "The F-N curve",
            [Column("Deaths, N", "number"), r.annual("N or more")],
            lambda: _f_n_rows(risk),
        ),
    ]


def _f_n_rows(risk: Risk) -> Rows:
    counts, chances = risk.f_n()
    shown = np.arange(len(counts))
    if not risk.unit and len(counts) > _MOST_STEPS:
        steps = np.geomspace(counts[0], counts[-1], _MOST_STEPS)
        shown = np.unique(np.minimum(np.searchsorted(counts, steps), len(counts) - 1))
    return [(_whole(counts[row]), chances[row]) for row in shown]


def _scenarios(risk: Risk) -> Rows:
    river, pairs = risk.river, risk.river.reaches()
    chance, first = river.priors[pairs.origin] * pairs.passage, np.arange(len(pairs.last)) - pairs.dams + 1
    summed = []
    for loss in (risk.lives, risk.costs):
        running = np.cumsum(loss.by_a_wave[pairs.last])
        summed.append(running - running[first] + loss.by_itself[pairs.origin])
    shown = np.sort(np.argsort(-chance, kind="stable")[:_MOST_SCENARIOS])
    return [
        (river.names[pairs.origin[i]], river.names[pairs.last[i]], chance[i], _whole(summed[0][i]), summed[1][i])
        for i in shown
    ]


def kinds_table(risk: Risk) -> Table:
    def rows() -> Rows:
        units = ("lives a year", f"{risk.river.study.currency} a year")
        return [
            (name, unit, *(getattr(kinds, kind) for kind in KINDS))
            for dam, name in enumerate(risk.river.names)
            for unit, kinds in zip(units, risk.kinds(dam), strict=True)
            if kinds.total
        ]

    note = (
        "Guidelines judge the incremental risk, which is what failures add. The background is what floods would take "
        "if the dam could not fail, and is 0 where no such losses are entered. The total is their sum, and also that "
        "of the years with a failure and of those without."
    )
    columns = [Column("Below"), Column("Unit"), *(Column(label, "number") for label in KINDS.values())]
    has_background = any(dam.tolls.dam.consequences.without_failure for dam in risk.dams)
    return Table("kinds", "The five kinds of risk", columns, rows, note, "Summary", in_terminal=has_background)


def ranges_table(risk: Risk, give_range: GiveRange) -> Table:
    def rows() -> Rows:
        ranges, starts = give_range(), sorted(risk.starts(), key=lambda start: -start.lives)
        return [
            (start_name(risk.river.study, start), chance, *ends[0].tolist(), start.lives / chance, *ends[1].tolist())
            for start in starts
            for chance in [start.share.cause.probability]
            if (ends := ranges and ranges.of(start))
        ]

    columns = [
        Column("Starts as"),
        *map(r.annual, ("Probability", "At 5 %", "At 95 %")),
        *(Column(label, "number") for label in ("Deaths", "Deaths at 5 %", "Deaths at 95 %")),
    ]
    note = "Over the uncertain inputs, and the ranges of steps, of entered pools, of flood records and of lives lost."
    return Table("ranges", "The range of each failure mode", columns, rows, note)


def screening_table(risk: Risk) -> Table:
    def rows() -> Rows:
        return [
            (
                name,
                each.place.name,
                each.place.people,
                each.place.severity,
                each.arrival,
                each.warning,
                each.rate,
                each.lives,
            )
            for name, dam in zip(risk.river.names, risk.dams, strict=True)
            for each in screened(dam.tolls.dam)
        ]

    columns = [
        Column("Below"),
        Column("Place"),
        Column("People at risk", "number"),
        Column("Severity"),
        Column("Wave arrives", "number", "minutes"),
        Column("Warning", "number", "minutes"),
        Column("Fatality rate", "number"),
        Column("Lives lost", "number"),
    ]
    note = "Assumed. The rates are Graham's (1999), from second-hand copies, and are no substitute for a flood study."
    return Table("screening", "Lives lost, as screened", columns, rows, note, "Summary", in_terminal=True)
