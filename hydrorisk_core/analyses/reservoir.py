"""A dam's pool: how often it rises how high, and what that does to its structures and to the next dam."""

from functools import partial

import numpy as np

from .. import notation
from ..charts.curves import Axis, Series, curves
from ..charts.style import Plot
from ..methods._checks import Array
from ..models.basin.wave_effects import lone_strike, routes_waves
from ..models.pool.breach_wave import breach_wave, described_breach
from ..models.pool.checks import flood_doubt, routing_findings
from ..models.pool.flood_shapes import HOUR, MILLION
from ..models.pool.one_flood import Trial
from ..models.pool.routed_dam import RoutedDam, routed_dam
from ..study.inputs_that_reach import chain_paths
from ..study.model import Study
from . import result as r
from .entered_pool import entered_pool
from .real_reservoir import mixture_step, shapes_table, standing_pool_chart
from .result import Chart, Column, Figure, Result, Rows, Step, Table
from .routed_flood import flood_in_words, pool_marks, routing_charts, shape_name
from .under_the_pool import failure_step, fragility_charts, modes_table, structures_figure, structures_standing
from .wording.roles import role_of_a_part
from .wording.warnings import warnings_of

P, N = notation.probability, notation.number
_DRAWN_ABOVE_THE_CREST = 15.0
_MOST_TERMS = 4
_BY_THE_RECORD = ("Expected curve", "Band of the record, 5 %", "Band of the record, 95 %")


def reservoir(study: Study, dam: str) -> Result:
    if study.dams[dam].pool_frequency:
        return entered_pool(study, dam)
    routed = routed_dam(study.dams[dam])
    pool, levels, is_linked = routed.reservoir, routed.hydraulics.levels, study.dams[dam].is_linked
    surcharge, crest = (routed.pool.exceeded(level) for level in (pool.surcharge_level, pool.crest_level))
    ideal = routed.with_all_working.exceeded(pool.crest_level)
    figures = [
        Figure("above_surcharge", "The pool tops its surcharge level", surcharge, help="With gate failures counted."),
        Figure("above_crest", "The pool tops the crest", crest, help="With gate failures counted."),
        Figure("above_crest_all_working", "Even if every gate works", ideal),
    ]
    summary, standing = f"The pool tops the crest with probability {notation.annual(crest)}.", "unknown"
    if is_linked:
        figures.insert(0, structures_figure(study, dam))
        summary = f"Floods and earthquakes destroy a structure with probability {notation.annual(figures[0].value)}."
        standing = structures_standing(study, dam)
    else:
        summary += " Give a structure a failure mode under the pool to link this to the verdict."
    if crest > 0:
        summary += f" Failed outlets cause {notation.percent(max(1 - ideal / crest, 0))} of the overtopping."
    if is_linked:
        summary += f" {role_of_a_part(routed.dam)}"
    feeders = [key for key in study.feeders[dam] if routes_waves(routed.dam) and described_breach(study.dams[key])]
    return Result(
        study,
        f"Reservoir: {study.name_of(dam)}",
        summary,
        figures,
        chain_paths(study, dam)
        + [f"dams.{key}.{part}" for key in feeders for part in ("breach", "reach", "reservoir")],
        standing,
        caution=lambda: warnings_of([*filter(None, [flood_doubt(routed.dam)]), *routing_findings(routed.dam)]),
        tables=[
            *([modes_table(routed.dam)] if is_linked else []),
            _pool_table(routed),
            *([shapes_table(routed)] if routed.reservoir.shapes else []),
            *([_waves_table(study, routed, feeders)] if feeders else []),
        ],
        charts=[
            Chart("pool_frequency", "How often the pool rises how high", partial(_frequency_chart, routed)),
            *fragility_charts(routed.dam, levels[0], min(levels[-1], pool.crest_level + _DRAWN_ABOVE_THE_CREST)),
            *([standing_pool_chart(routed)] if routed.cases.varying else []),
            *routing_charts(study, dam, Trial(routed.floods.check_aep)),
        ],
        explain=partial(_steps, routed),
    )


def _frequency_chart(routed: RoutedDam) -> Plot:
    levels, pool, exceedances = routed.hydraulics.levels[::3], routed.reservoir, routed.pool.exceedances[::3]
    top = max(pool.crest_level, levels[exceedances > 1e-8].max(initial=pool.start))
    margin = 0.06 * (top - pool.start) + 0.1
    series = [
        Series("With gate failures", exceedances, levels),
        Series("All gates working", routed.with_all_working.exceedances[::3], levels),
    ]
    for name, each in zip(_BY_THE_RECORD, routed.by_the_record, strict=False):
        look, colour = ("line", 2) if name == _BY_THE_RECORD[0] else ("faint", 3)
        series.append(Series(name, each.exceedances[::3], levels, look, colour=colour))
    across = Axis(
        "Annual exceedance probability (AEP)", paper=True, ends=(min(max(30 * exceedances[1], 0.02), 0.9), 1e-8)
    )
    return curves(
        across,
        Axis("Highest pool of the year (m)", ends=(min(pool.start, pool.normal_level) - margin, top + margin)),
        series,
        pool_marks(routed),
    )


def _pool_table(routed: RoutedDam) -> Table:
    def rows() -> Rows:
        levels = routed.hydraulics.levels
        pools = [each.exceedances for each in (routed.pool, routed.with_all_working, *routed.by_the_record)]

        def level(exceedances: Array, aep: float) -> float | str:
            logs = -np.log(np.maximum(exceedances, 1e-300))
            return float(np.interp(-np.log(aep), logs, levels)) if exceedances[-1] <= aep else "above the table"

        blanks = [None] * (len(columns) - 3 - len(pools))
        return [
            (
                aep,
                1 / aep,
                float(routed.floods.curve.size(aep)),
                *(level(each, aep) for each in pools),
                *blanks,
            )
            for aep in 10.0 ** -np.arange(1, 8)
        ]

    columns = [
        r.annual("AEP"),
        r.RETURN_PERIOD,
        Column("Flood", "number", "m³/s"),
        Column("Pool with gate failures", "level", "m"),
        Column("Pool with all gates working", "level", "m"),
        *(Column(name, "level", "m") for name in _BY_THE_RECORD if routed.dam.floods and routed.dam.floods.has_a_range),
    ]
    hours = routed.cases.duration
    note = f"The flood is the mean inflow over {N(hours)} hours." if hours else ""
    return Table("pool", "Pool by probability", columns, rows, note)


def _waves_table(study: Study, routed: RoutedDam, feeders: list[str]) -> Table:
    def rows() -> Rows:
        found = []
        for key in feeders:
            wave = breach_wave(study.dams[key], in_a_flood=False)
            assert wave
            struck = lone_strike(routed.dam, wave, study.dams[key].breach.concurrent_flood)
            found.append(
                (
                    study.name_of(key),
                    wave.peak,
                    wave.volume / MILLION,
                    struck.pool if np.isfinite(struck.pool) else "above the table",
                    struck.above_surcharge,
                    struck.destroys,
                    "computed" if study.dams[key].induced is None else "entered",
                )
            )
        return found

    columns = [
        Column("Breach at"),
        Column("Wave", "number", "m³/s"),
        Column("Volume", "number", "10⁶ m³"),
        Column("Pool with all gates working", "level", "m"),
    ]
    columns += [
        Column("Published: above surcharge pool", "probability"),
        Column("Exact: a structure fails", "probability"),
        Column("In use"),
    ]
    return Table(
        "waves",
        "A breach upstream with no flood behind it",
        columns,
        rows,
        "The paper's first approximation stops at the surcharge pool; the exact figure goes on to the "
        "structures' fragility. Each wave meets its concurrent flood. The cascade page adds the failures in a shared "
        "storm." + ("" if routed.cases.is_single else " The pool is that of the harshest shape and the highest start."),
    )


def _steps(routed: RoutedDam) -> list[Step]:
    working = [_routing_step(routed), _single_curve_step(routed) if routed.cases.is_single else mixture_step(routed)]
    return [*working, *([failure_step(routed.dam)] if routed.dam.is_linked else [])]


def _routing_step(routed: RoutedDam) -> Step:
    hydraulics = routed.cases.harshest
    at_crest, step = hydraulics.floods_to_the_crest, hydraulics.shape.in_steps[0][1] / HOUR
    shape = (
        f"With the shape “{shape_name(routed, routed.cases.harshest_shape)}”, from"
        if routed.reservoir.shapes
        else "From"
    )
    return Step(
        "Routing",
        (
            r"$$\frac{2 S_2}{\Delta t} + O_2 = I_1 + I_2 + \frac{2 S_1}{\Delta t} - O_1$$ for storage $S$, "
            "inflow $I$, and the outflow $O$ of the working outlets and over the crest. The gates hold the "
            "starting level until the inflow exceeds what they pass."
        ),
        f"{shape} {hydraulics.reservoir.start:g} m, in steps of {N(step, 2)} hours, for each of {len(at_crest)} states "
        f"of the outlets. With all working, a flood of {flood_in_words(routed, at_crest[0])} reaches the crest.",
    )


def _single_curve_step(routed: RoutedDam) -> Step:
    at_crest = routed.hydraulics.floods_to_the_crest
    parts = routed.chances * routed.floods.curve.exceedance(at_crest)
    terms = [f"{P(routed.chances[i])} · AEP({N(at_crest[i])} m³/s)" for i in np.argsort(-parts)[:_MOST_TERMS]]
    if len(parts) > _MOST_TERMS:
        terms.append("smaller terms")
    return Step(
        "The pool-frequency curve",
        (
            r"$$\mathrm{AEP}(h) = \sum P(\text{state})\, \mathrm{AEP}(Q_h)$$ where $Q_h$ is the flood that "
            "lifts the pool to $h$ in that state of the outlets."
        ),
        f"AEP({routed.reservoir.crest_level:g} m) = {' + '.join(terms)} = {P(float(parts.sum()))}",
    )
