"""Cascade scenarios: where an accident starts and how far it spreads."""

from functools import partial
from itertools import pairwise

import numpy as np

from .. import notation
from ..charts.curves import Axis
from ..charts.rankings import bars, columns, dots
from ..charts.river import RiverDam
from ..charts.river import river as draw_river
from ..charts.style import Plot
from ..methods import cascade as method
from ..methods.events import any_of
from ..models.river import River
from ..models.verdict.verdicts import Verdicts, verdicts_of, verdicts_so_far
from ..study.inputs_that_reach import river_paths
from ..study.model import Study
from . import result as r
from .result import Chart, Column, Figure, Result, Rows, Step, Table
from .verdict.sentences import river_warnings

P = notation.probability
_PAPER = "Romanchuk and Stefanyshyn (2015), cascades, eq. "
_MOST_SCENARIOS = 5000
_MOST_CHARTED = 20
_MOST_TERMS = 8


def cascade(verdicts: Verdicts) -> Result:
    study = verdicts.study
    river = _exact_river(verdicts)
    spread, anywhere = float(river.mixed("spread")), sum(year.probability * any_of(year.priors) for year in river.years)
    passed_on = river.induced * [below is not None for below in river.downstream]
    published = float(river.starts @ passed_on)
    summary = "No dam can destroy another, so there is no cascade accident."
    if spread > 0:
        origin = river.names[int(np.argmax(river.priors * passed_on))]
        summary = (
            f"One dam's failure destroys another with probability {notation.annual(spread)}. The likeliest "
            f"start is {origin}."
        )
    lowered = [
        name for name, start, prior in zip(river.names, river.starts, river.priors, strict=True) if start < 0.9 * prior
    ]
    warnings = []
    if lowered:
        warnings.append(
            f"The published figures are no upper bound: they give {notation.listing(lowered)} less than the "
            "probability of failing from own causes alone."
        )
    if any(dam.induced_overrides for dam in study.dams.values()):
        warnings.append(
            "Links overridden for one origin change the scenario table, and no dam's total. A verdict allows for one "
            "that is larger than the river's own."
        )
    return Result(
        study,
        "Cascade scenarios",
        summary,
        [
            Figure(
                "spread", "One dam destroys another", spread, help="A failure destroys at least one more dam. Exact."
            ),
            Figure(
                "published_spread",
                "By the paper's method",
                published,
                help="The sum of the published scenarios that go beyond the dam where they start.",
            ),
            Figure("any_failure", "Any dam fails", anywhere, help="At least one dam of the study fails. Exact."),
        ],
        river_paths(study),
        more_figures=dam_figures(river),
        caution=lambda: [*river_warnings(verdicts), *warnings],
        tables=[
            r.comparison(partial(_comparison, river, published, spread)),
            _scenario_table(river),
            _own_table(river),
            _lost_table(river),
            *([_years_table(river)] if study.basin_events else []),
        ],
        charts=[
            Chart(
                "river", "The river, with each dam's probability of failure", partial(river_drawing, river, verdicts)
            ),
            Chart("inherited", "Own against inherited probability", partial(_inherited_chart, river)),
            Chart("dams_lost", "Number of dams lost in a year", partial(_lost_chart, river)),
            Chart("starts", "Where the accident starts", partial(_starts_chart, river)),
        ],
        explain=partial(_steps, river, spread),
    )


def dam_figures(river: River) -> list[Figure]:
    told = "The dam fails, from its own causes or in a wave from upstream."
    return [
        Figure(f"failure.{key}", f"{name} fails", value, limit=limit, help=told)
        for key, name, value, limit in zip(
            river.keys, river.names, river.failure.tolist(), river.limits.tolist(), strict=True
        )
    ]


def _exact_river(verdicts: Verdicts) -> River:
    return verdicts.river if verdicts.study.verdict_method == "exact" else River(verdicts.study)


def highlighted_river(study: Study, origin: str, last: str) -> Chart:
    """The river with one scenario marked on it, and that scenario's probabilities in its title."""
    river = _exact_river(verdicts_of(study))
    course = [origin, *study.below(origin)]
    course = course[: course.index(last) + 1]
    overrides = {row.dam: row.probability for row in study.dams[origin].induced_overrides}
    passage = np.prod([overrides.get(key, river.induced[river.index[above]]) for above, key in pairwise(course)])
    exact, published = (P(passage * chances[river.index[origin]]) for chances in (river.priors, river.starts))
    what = f"{study.name_of(origin)} fails" + (
        f" and the wave destroys {study.name_of(last)}" if last != origin else ""
    )

    def drawing() -> Plot:
        return river_drawing(river, verdicts_so_far(study), tuple(river.index[key] for key in course))

    return Chart("river", f"{what}: {exact} a year (published method: {published})", drawing)


def _likeliest(values: np.ndarray) -> list[int]:
    """The dams to chart, in the study's order."""
    return sorted(np.argsort(-values, kind="stable")[:_MOST_CHARTED].tolist())


def _comparison(river: River, published: float, spread: float) -> Rows:
    rows = [
        (
            "Cascade accident",
            published,
            spread,
            "The paper shares out the total by squared probabilities, which moves it from safer dams to weaker ones.",
        )
    ]
    for dam in _likeliest(river.failure):
        ratio = river.published[dam] / river.failure[dam] if river.failure[dam] else 1
        why = "The weights favour it or a dam above it." if ratio > 1 else "The weights move its share to weaker dams."
        rows.append(
            (
                f"{river.names[dam]} fails",
                river.published[dam],
                river.failure[dam],
                why if abs(ratio - 1) > 0.01 else "They agree to 1 %.",
            )
        )
    return rows


def _scenario_table(river: River) -> Table:
    def rows() -> Rows:
        pairs = river.reaches()
        exact, published = (chances[pairs.origin] * pairs.passage for chances in (river.priors, river.starts))
        shown = np.arange(len(exact))
        if len(exact) > _MOST_SCENARIOS:
            shown = np.sort(np.argpartition(-exact, _MOST_SCENARIOS)[:_MOST_SCENARIOS])
        return [
            (
                river.names[pairs.origin[i]],
                river.names[pairs.last[i]],
                int(pairs.dams[i]),
                published[i],
                exact[i],
                r.period(exact[i]),
            )
            for i in shown
        ]

    heads = [Column("Starts at"), Column("Spreads at least to"), Column("Dams lost", "number")]
    note = "The exact scenarios can overlap, so they do not add up."
    if len(river.keys) >= 100:
        note += f" At most the likeliest {_MOST_SCENARIOS:,} are listed."
    return Table(
        "scenarios", "Scenarios", [*heads, r.annual("Published method"), r.annual("Exact"), r.RETURN_PERIOD], rows, note
    )


def _own_table(river: River) -> Table:
    def rows() -> Rows:
        shares = map(r.share, river.inherited, river.failure)
        return list(zip(river.names, river.priors, river.inherited, river.failure, shares, strict=True))

    heads = [
        Column("Dam"),
        r.annual("Own"),
        r.annual("Inherited"),
        r.annual("Total"),
        Column("Inherited share", "share"),
    ]
    note = "Own includes basin-wide events. Inherited: the dam would have stood, and a wave destroys it."
    return Table("inherited", "Own and inherited probability", heads, rows, note)


def _lost_table(river: River) -> Table:
    def rows() -> Rows:
        lost = river.mixed("dams_lost")
        at_least = np.cumsum(lost[::-1])[::-1]
        return [
            (k, lost[k], at_least[k], r.period(at_least[k])) for k in range(1, len(lost)) if k < 50 or lost[k] > 1e-30
        ]

    heads = [
        Column("Dams lost", "number"),
        r.annual("Exactly this many"),
        r.annual("This many or more"),
        r.RETURN_PERIOD,
    ]
    return Table("dams_lost", "Dams lost in a year", heads, rows)


def _years_table(river: River) -> Table:
    def rows() -> Rows:
        total = float(river.mixed("spread"))
        return [
            (year.name, year.probability, any_of(year.priors), spread, r.share(year.probability * spread, total))
            for year in river.years
            for spread in [year.propagation.spread]
        ]

    heads = [Column("Kind of year"), r.annual("Probability"), Column("Any dam fails, in such a year", "probability")]
    heads += [Column("Cascade accident, in such a year", "probability"), Column("Share of cascade accidents", "share")]
    return Table("basin_events", "Basin-wide events", heads, rows)


def _inherited_chart(river: River) -> Plot:
    shown = _likeliest(river.failure)
    series = {"Own": river.priors[shown], "Inherited from upstream": river.inherited[shown]}
    return bars([river.names[dam] for dam in shown], series, "Probability of failure (a year)")


def _lost_chart(river: River) -> Plot:
    lost = river.mixed("dams_lost")[1:40]
    return columns(
        Axis("Dams lost"),
        Axis("Probability (a year)", log=True),
        np.arange(1, len(lost) + 1),
        {"Exactly this many": lost},
    )


def _starts_chart(river: River) -> Plot:
    shown = _likeliest(river.priors)
    series = {"Exact: it fails by itself": river.priors[shown], "Published scenario": river.starts[shown]}
    return dots([river.names[dam] for dam in shown], series, "Probability (a year)")


def _terms(terms: list[str], between: str = " ") -> str:
    return between.join(terms[:_MOST_TERMS] + ["…"] * (len(terms) > _MOST_TERMS))


def propagation_steps(river: River) -> list[Step]:
    ordinary, lines = river.years[0], []
    for dam in method.headwaters_first(river.downstream)[:_MOST_CHARTED]:
        feeders = [river.index[key] for key in river.study.feeders[river.keys[dam]]]
        waves = [f"(1 − {P(ordinary.propagation.failure[up])} · {P(river.induced[up])})" for up in feeders]
        working = f"1 − (1 − {P(ordinary.priors[dam])}) {_terms(waves)} = " if waves else ""
        lines.append(f"{river.names[dam]}: F = {working}{P(ordinary.propagation.failure[dam])}")
    formula = (
        "F = 1 − (1 − p) ∏(1 − Fᵤ qᵤ), for own probability p, and each dam u directly upstream with "
        "induced probability qᵤ"
    )
    steps = [Step("Each dam fails in an ordinary year, exactly", formula, "\n".join(lines))]
    if len(river.years) > 1:
        lines = [
            f"{river.names[dam]}: "
            f"{_terms([f'{P(y.probability)} · {P(y.propagation.failure[dam])}' for y in river.years], ' + ')} = "
            f"{P(river.failure[dam])}"
            for dam in _likeliest(river.failure)
        ]
        steps.append(Step("With basin-wide events", "F = Σ P(kind of year) · F in such a year", "\n".join(lines)))
    return steps


def _steps(river: River, spread: float) -> list[Step]:
    priors, total = river.priors, float(river.starts.sum())
    if river.study.published_total == "sum":
        anywhere = Step(
            "Any dam fails, as the paper prints it",
            "P(S) = Σ pᵢ",
            f"P(S) = {_terms(list(map(P, priors)), ' + ')} = {P(total)}",
            _PAPER + "8, as a sum",
        )
    else:
        anywhere = Step(
            "Any dam fails",
            "P(S) = 1 − ∏(1 − pᵢ)",
            f"P(S) = 1 − {_terms([f'(1 − {P(p)})' for p in priors])} = {P(total)}",
            _PAPER + "8",
        )
    squares = notation.number(float(priors @ priors), 3)
    starts = [
        f"{river.names[i]}: {P(total)} · ({P(priors[i])})² / ({squares}) = {P(river.starts[i])}"
        for i in _likeliest(priors)
    ]
    ordinary = river.years[0]
    links = [
        f"(1 − {P(p)} · {P(q)})"
        for p, q, below in zip(ordinary.priors, river.induced, river.downstream, strict=True)
        if below is not None
    ]
    mixed = f"\nWith basin-wide events: {P(spread)}" if len(river.years) > 1 else ""
    return [
        anywhere,
        Step(
            "The accident starts at dam i, by the published method",
            "P(Aᵢ) = P(S) · pᵢ² / Σ pⱼ²\nIt reaches a later dam with P(Aᵢ) · ∏ q over the links between; "
            "exactly, with pᵢ · ∏ q",
            "\n".join(starts),
            _PAPER + "9 and 11",
        ),
        *propagation_steps(river),
        Step(
            "A cascade accident, exactly",
            "P = 1 − ∏(1 − pᵤ qᵤ)",
            f"P = 1 − {_terms(links) or 1} = {P(ordinary.propagation.spread)}{mixed}",
        ),
    ]


def river_drawing(river: River, verdicts: Verdicts, highlighted: tuple[int, ...] = ()) -> Plot:
    parts = zip(
        river.keys,
        river.names,
        river.downstream,
        river.failure.tolist(),
        river.induced.tolist(),
        [verdicts.of(key).standing for key in river.keys],
        strict=True,
    )
    return draw_river([RiverDam(*dam) for dam in parts], highlighted)
