"""A dam as it is described so far: its figure, its drawing, and the curve of each part."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...charts.curves import Axis, Rule, Series, curves
from ...charts.dam import dam_drawing, embankment_outline
from ...charts.style import Plot
from ...models.failure_modes import modes_of
from ...models.pool.hydraulics import rating
from ...models.verdict.verdicts import Verdicts
from ...study.inputs_that_reach import failure_paths, limit_path
from ...study.model import Dam, Study
from ...study.reservoir import Reservoir
from ..cascade.result import dam_figures
from ..entered_pool import entered_pool
from ..floods.result import flood_frequency
from ..result import Chart, Result
from ..under_the_pool import fragility_charts
from ..verdict.sentences import caution_warnings

_POINTS = 80
_DRAWN_ABOVE_THE_CREST = 6.0
_MOST_SILLS = 2
_POOL = Axis("Pool level (m)")


def description(verdicts: Verdicts, dam: str) -> Result:
    """Each chart but the drawing has the key of the part that it belongs to."""
    study = verdicts.study
    return Result(
        study,
        f"Description of {study.name_of(dam)}",
        "",
        [dam_figures(verdicts.river)[verdicts.river.index[dam]]],
        [*failure_paths(study, dam), limit_path(study, dam)],
        caution=partial(caution_warnings, verdicts, dam),
        charts=list(_charts(study, dam)),
    )


def _charts(study: Study, key: str) -> Iterator[Chart]:
    dam = study.dams[key]
    if pool := dam.reservoir:
        yield Chart("drawing", "The dam and its levels", partial(_drawing, dam, pool), "The widths are not to scale.")
        yield Chart("reservoir", "Level and storage", partial(_storage, pool))
        if dam.spillway:
            yield Chart("outlets", "Discharge with every outlet open", partial(_ratings, dam, pool))
        if any(mode.load == "pool" for mode in modes_of(dam)):
            yield Chart("structures", "Fragility under the pool", partial(_fragilities, dam, pool))
    if dam.pool_frequency:
        yield Chart("floods", "How often the pool rises how high", lambda: entered_pool(study, key).charts[0].plot)
        levels = dam.pool_frequency.rows[0].level, dam.pool_frequency.rows[-1].level
        for chart in [] if pool else fragility_charts(dam, *levels)[:1]:
            yield replace(chart, key="structures")
    elif dam.floods:
        yield Chart("floods", "Floods on probability paper", lambda: flood_frequency(study, key).charts[0].plot)
    if dam.hazards.earthquake and (hazard := sorted(dam.hazards.earthquake.hazard, key=lambda row: row.acceleration)):
        curve = Series("Hazard", [row.acceleration for row in hazard], [row.aep for row in hazard], "dotted")
        axes = Axis("Peak ground acceleration (g)", log=True), Axis("Exceeded (a year)", log=True)
        yield Chart("earthquake", "Hazard curve", partial(curves, *axes, [curve]))


def _drawing(dam: Dam, pool: Reservoir) -> Plot:
    levels = {"Crest": pool.crest_level, "Surcharge pool": pool.surcharge_level, "Normal pool": pool.normal_level}
    sills = sorted({row.sill_level for row in dam.spillway.outlets.values()} - {None}) if dam.spillway else []  # type: ignore[type-var]
    # Trailing spaces keep the keys apart.
    levels |= {"Sill" + " " * number: sill for number, sill in enumerate(sills[:_MOST_SILLS]) if sill is not None}
    if section := next((part.section for part in dam.structures.values() if part.section), None):
        corners = [*section.outline.upstream, *reversed(section.outline.downstream)]
        return dam_drawing([(x, section.base_level + y) for x, y in corners], True, pool.normal_level, levels)
    floor = min(pool.storage[0].level, pool.crest_level - 1)
    return dam_drawing(embankment_outline(floor, pool.crest_level), False, pool.normal_level, levels)


def _storage(pool: Reservoir) -> Plot:
    curve = Series("Storage", [row.storage for row in pool.storage], [row.level for row in pool.storage])
    return curves(Axis("Storage (million m³)"), _POOL, [curve], [Rule("Crest", y=pool.crest_level)])


def _ratings(dam: Dam, pool: Reservoir) -> Plot:
    assert dam.spillway
    rows = dam.spillway.outlets.values()
    lowest = min(
        pool.normal_level, pool.crest_level - 1, *(row.sill_level for row in rows if row.sill_level is not None)
    )
    levels = np.linspace(lowest, pool.crest_level, _POINTS)
    total = np.sum([row.count * rating(row, pool, levels) for row in rows], axis=0)
    return curves(
        Axis("Discharge (m³/s)"), _POOL, [Series("All outlets", total, levels)], [Rule("Crest", y=pool.crest_level)]
    )


def _fragilities(dam: Dam, pool: Reservoir) -> Plot:
    highest = min(pool.storage[-1].level, pool.crest_level + _DRAWN_ABOVE_THE_CREST)
    levels = np.linspace(min(pool.normal_level, highest - 1), highest, _POINTS)
    modes = [mode for mode in modes_of(dam) if mode.load == "pool"]
    is_alone = len(dam.structures) == 1
    series = [
        Series(mode.name.rpartition(": ")[2] if is_alone else mode.name, levels, mode.curve(levels)) for mode in modes
    ]
    return curves(_POOL, Axis("Probability", log=True, ends=(1e-7, 1)), series, [Rule("Crest", x=pool.crest_level)])
