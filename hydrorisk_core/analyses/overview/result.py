"""The whole study at a glance: each dam against its limit, and what drives it."""

from functools import partial

import numpy as np

from ... import notation
from ...charts.flows import flow_diagram
from ...charts.rankings import dots
from ...charts.style import Plot
from ...methods.events import at_least_once
from ...models.river import River, causes_of
from ...study.inputs_that_reach import river_paths
from ...study.model import Dam, Study
from .. import result as r
from ..cascade import dam_figures, propagation_steps, river_drawing
from ..result import Chart, Column, Figure, Result, Rows, Step, Table
from .linked_values import linked_table

P = notation.probability

_MOST_HEADLINES = 4
_MOST_CHARTED = 20
_SMALLEST_FLOW = 0.02
_SPANS = (50, 100)


def overview(study: Study) -> Result:
    river = River(study, method=study.verdict_method)
    figures = dam_figures(river)
    worst_first = np.argsort(-river.failure / river.limits, kind="stable").tolist()
    # A small study keeps its figures in place while a slider moves.
    headline = figures if len(figures) <= _MOST_HEADLINES else [figures[dam] for dam in worst_first[:_MOST_HEADLINES]]
    standing = next((each for each in ("above", "unknown") if each in river.standings), "within")
    return Result(
        study,
        "Overview",
        _summary(river, worst_first[0]),
        [Figure(f.key, f.label, float("nan"), limit=f.limit) if _is_blank(river, f) else f for f in headline],
        river_paths(study),
        standing,
        [figure for figure in figures if figure not in headline] if len(figures) < 50 else figures,
        partial(_warnings, river),
        tables=[_verdict_table(river), _causes_table(river), linked_table(study), _contents_table(study)],
        charts=[
            Chart(
                "limits",
                "Each dam against its limit",
                partial(_limits_chart, river, sorted(worst_first[:_MOST_CHARTED])),
            ),
            Chart(
                "river",
                "The river, with each dam's probability of failure",
                partial(river_drawing, river),
                group="Summary",
            ),
            Chart(
                "flows",
                "From hazard to failure mode to dam",
                partial(_flow_chart, river, worst_first),
                "Widths are annual probabilities. Parts below 2 % of a dam's total are left off.",
                "Summary",
            ),
        ],
        explain=partial(_steps, river),
    )


def _warnings(river: River) -> list[str]:
    found = river.warnings()
    if river.study.verdict_method == "published":
        verdicts = zip(river.names, river.standings, River(river.study).standings, strict=True)
        if cleared := [name for name, *both in verdicts if both == ["within", "above"]]:
            found.append(f"The published methods clear {notation.listing(cleared)}, but the exact ones do not.")
    return (
        found
        + [f"{name}: {told}" for name, own in zip(river.names, river.own, strict=True) for told in own.warnings()][:20]
    )


def _flow_chart(river: River, shown: list[int]) -> Plot:
    flows = []
    for dam in shown[:8]:
        causes = causes_of(river, dam)
        main = [cause for cause in causes if cause.probability > _SMALLEST_FLOW * river.failure[dam]]
        flows += [(cause.hazard, cause.mode, river.keys[dam], river.names[dam], cause.probability) for cause in main]
    return flow_diagram(flows)


def _is_blank(river: River, figure: Figure) -> bool:
    return figure.value == 0 and river.own[river.index[figure.key.partition(".")[2]]].source == "none"


def _summary(river: River, worst: int) -> str:
    above = [name for name, standing in zip(river.names, river.standings, strict=True) if standing == "above"]
    causes = causes_of(river, worst)
    if not causes and river.unassessed:
        return "No dam has a probability of failure yet."
    driver = ""
    if causes:
        driver = (
            f" Its largest contributor is “{causes[0].mode}”, at "
            f"{notation.percent(causes[0].probability / river.failure[worst])}."
        )
    name, position = river.names[worst], r.against_limit(river.failure[worst], river.limits[worst])
    if river.weak_structures and river.failure[worst] <= river.limits[worst]:
        weak = notation.listing(
            f"{structure} of {river.names[dam]}" for dam, structure in river.weak_structures.items()
        )
        return f"Above the limit of its own, stricter class: {weak}."
    if len(above) == 1:
        return f"{name} misses its limit: its probability of failure is {position} a year.{driver}"
    if above:
        return f"{notation.listing(above)} miss their limits. The worst, {name}, is {position} a year.{driver}"
    opening = (
        "No dam is known to miss its limit, but some have no verdict."
        if "unknown" in river.standings
        else "Every dam is within its limit."
    )
    return (
        f"{opening} The nearest to it is {name}, at "
        f"{notation.percent(river.failure[worst] / river.limits[worst])} of its limit.{driver}"
    )


def _verdict_table(river: River) -> Table:
    def row(dam: int) -> tuple[object, ...]:
        causes, failure = causes_of(river, dam), river.failure[dam]
        known = failure > 0 or river.own[dam].source != "none"
        return (
            river.names[dam],
            river.study.dams[river.keys[dam]].consequence_class,
            failure if known else None,
            r.period(failure),
            *(at_least_once(failure, years) if known else None for years in _SPANS),
            river.limits[dam],
            r.VERDICTS[river.standings[dam]],
            causes[0].mode if causes else None,
            {"none": "missing"}.get(river.own[dam].source, river.own[dam].source),
        )

    columns = [
        Column("Dam"),
        Column("Class"),
        r.annual("Failure"),
        r.RETURN_PERIOD,
        *(Column(f"In {years} years", "probability") for years in _SPANS),
        r.annual("Limit"),
        Column("Verdict"),
    ]
    columns += [Column("Largest contributor"), Column("Own probability")]
    note = (
        f"By the {river.study.verdict_method} method. Failure includes a wave from upstream. Years are taken "
        "as independent."
    )
    return Table(
        "verdicts",
        "Each dam against its class limit",
        columns,
        lambda: list(map(row, range(len(river.keys)))),
        note,
        "Summary",
    )


def _causes_table(river: River) -> Table:
    def rows() -> Rows:
        return [
            (name, cause.hazard, cause.mode, cause.probability, r.share(cause.probability, river.failure[dam]))
            for dam, name in enumerate(river.names)
            for cause in causes_of(river, dam)
        ]

    columns = [
        Column("Dam"),
        Column("Hazard"),
        Column("How it fails"),
        r.annual("Probability"),
        Column("Share of the dam's", "share"),
    ]
    return Table("causes", "Scenarios: what each dam's probability is made of", columns, rows)


def _holds(dam: Dam) -> str:
    parts = {
        "an entered probability": dam.prior is not None,
        "floods": dam.floods,
        "a spillway": dam.spillway,
        "a reservoir": dam.reservoir,
        "an earthquake": dam.hazards.earthquake,
        "weather loads": dam.hazards.weather,
        "further hazards": dam.hazards.further,
        "a gravity section": any(structure.section for structure in dam.structures.values()),
        "a fault tree": dam.fault_tree,
    }
    return notation.listing((name for name, present in parts.items() if present), 20) or "nothing yet"


def _contents_table(study: Study) -> Table:
    def rows() -> Rows:
        return [
            (study.name_of(key), dam.downstream and study.name_of(dam.downstream), _holds(dam))
            for key, dam in study.dams.items()
        ]

    return Table("contents", "What the study holds", [Column("Dam"), Column("Drains to"), Column("Has")], rows)


def _limits_chart(river: River, shown: list[int]) -> Plot:
    series = {"Failure, from any cause": river.failure[shown], "From its own causes": river.priors[shown]}
    return dots(
        [river.names[dam] for dam in shown], series, "Probability of failure (a year)", river.limits[shown].tolist()
    )


def _steps(river: River) -> list[Step]:
    lines = [
        f"{name}: p = {P(own.probability)}, "
        + (
            "as entered"
            if own.source == "entered"
            else "from " + (", ".join(f"{P(c.probability)} ({c.mode})" for c in own.causes) or "nothing")
        )
        for name, own in list(zip(river.names, river.own, strict=True))[:_MOST_CHARTED]
    ]
    formula = "p = 1 − ∏(1 − pᵢ), over the dam's analyses. Each shows its own working."
    return [Step("Each dam's own probability", formula, "\n".join(lines)), *propagation_steps(river)]
