"""Cascade scenarios: where an accident starts and how far it spreads."""

from functools import partial
from itertools import pairwise

import numpy as np

from ... import notation
from ...charts.curves import Axis
from ...charts.rankings import bars, columns, dots
from ...charts.river import RiverDam
from ...charts.river import river as draw_river
from ...charts.style import Plot
from ...models.pool.breach_wave import sends_a_wave
from ...models.replay.storm import can_be_replayed
from ...models.river import River
from ...models.verdict.verdicts import Verdicts, verdicts_of, verdicts_so_far
from ...study.inputs_that_reach import river_paths
from ...study.model import Study
from .. import result as r
from ..result import Chart, Column, Figure, Result, Rows, Table
from ..verdict.sentences import river_warnings
from .replay import usual_parts
from .steps import cascade_steps, likeliest
from .waves import breaches_table, origins_table

P = notation.probability
_MOST_SCENARIOS = 5000
_CLEARLY_LOWER = 0.9
"""A published figure below this share of the dam's own draws a warning."""


def cascade(verdicts: Verdicts) -> Result:
    study = verdicts.study
    river = _exact_river(verdicts)
    spread, anywhere = river.spread, river.any_failure
    passed_on = river.induced * [below is not None for below in river.downstream]
    published = float(river.starts @ passed_on)
    summary = "No dam can destroy another, so there is no cascade accident."
    if spread == 0 and passed_on.any():
        summary = "No cascade accident is counted. That says nothing of a dam that has no verdict."
    if spread > 0:
        origin = river.names[river.likeliest_start]
        summary = (
            f"One dam's failure destroys another with probability {notation.annual(spread)}. The likeliest "
            f"start is {origin}."
        )
    lowered = [
        name
        for name, start, prior in zip(river.names, river.starts, river.priors, strict=True)
        if start < _CLEARLY_LOWER * prior
    ]
    warnings = []
    if lowered:
        warnings.append(
            f"The published figures are no upper bound: an accident starts at {notation.listing(lowered)} less often "
            "in the paper's scenarios than that dam fails from its own causes."
        )
    if any(dam.induced_overrides for dam in study.dams.values()):
        warnings.append(
            "Links overridden for one origin change the scenario table, and no dam's total. A verdict allows for one "
            "that is larger than the river's own."
        )
    replay = usual_parts(river) if can_be_replayed(study) else None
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
            *([origins_table(river)] if river.is_shared else []),
            *([breaches_table(river)] if any(map(sends_a_wave, study.dams.values())) else []),
            *([replay.table] if replay else []),
        ],
        charts=[
            Chart(
                "river", "The river, with each dam's probability of failure", partial(river_drawing, river, verdicts)
            ),
            Chart("inherited", "Own against inherited probability", partial(_inherited_chart, river)),
            Chart("dams_lost", "Number of dams lost in a year", partial(_lost_chart, river)),
            Chart("starts", "Where the accident starts", partial(_starts_chart, river)),
            *([replay.profile, replay.hydrographs] if replay else []),
        ],
        explain=partial(cascade_steps, river),
    )


def dam_figures(river: River) -> list[Figure]:
    meaning = "The dam fails, from its own causes or in a wave from upstream."
    return [
        Figure(f"failure.{key}", f"{name} fails", value, limit=limit, help=meaning)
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
    links = list(pairwise(course))
    passage = np.prod([overrides.get(key, river.passage(origin, above, key)) for above, key in links])
    by_the_paper = np.prod([overrides.get(key, river.induced[river.index[above]]) for above, key in links])
    exact, published = (
        P(passage * river.priors[river.index[origin]]),
        P(by_the_paper * river.starts[river.index[origin]]),
    )
    what = f"{study.name_of(origin)} fails"
    if last != origin:
        what += f", and so does {'every dam down to ' if len(course) > 2 else ''}{study.name_of(last)}"

    def drawing() -> Plot:
        return river_drawing(river, verdicts_so_far(study), tuple(river.index[key] for key in course))

    return Chart("river", f"{what}: {exact} a year (published method: {published})", drawing)


def _comparison(river: River, published: float, spread: float) -> Rows:
    rows = [
        (
            "Cascade accident",
            published,
            spread,
            "The paper shares out the total by squared probabilities, which moves it from safer dams to weaker ones.",
        )
    ]
    for dam in likeliest(river.failure):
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
        exact = river.priors[pairs.origin] * pairs.passage
        published = river.starts[pairs.origin] * river.reaches(published=True).passage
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
    if river.is_shared:
        note += " In each, every dam on the way falls. Waves that pass a dam that stands are under “Waves by origin”."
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
        lost = river.dams_lost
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
        found = zip(river.years, river.spreading.any_failure, river.spreading.spread, strict=True)
        return [
            (year.name, year.probability, any_fails, spread, r.share(year.probability * spread, river.spread))
            for year, any_fails, spread in found
        ]

    heads = [Column("Kind of year"), r.annual("Probability"), Column("Any dam fails, in such a year", "probability")]
    heads += [Column("Cascade accident, in such a year", "probability"), Column("Share of cascade accidents", "share")]
    return Table("basin_events", "Basin-wide events", heads, rows)


def _inherited_chart(river: River) -> Plot:
    shown = likeliest(river.failure)
    series = {"Own": river.priors[shown], "Inherited from upstream": river.inherited[shown]}
    return bars([river.names[dam] for dam in shown], series, "Probability of failure (a year)")


def _lost_chart(river: River) -> Plot:
    lost = river.dams_lost[1:40]
    return columns(
        Axis("Dams lost"),
        Axis("Probability (a year)", log=True),
        np.arange(1, len(lost) + 1),
        {"Exactly this many": lost},
    )


def _starts_chart(river: River) -> Plot:
    shown = likeliest(river.priors)
    series = {"Exact: it fails by itself": river.priors[shown], "Published scenario": river.starts[shown]}
    return dots([river.names[dam] for dam in shown], series, "Probability (a year)")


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
