"""One flood through a reservoir, as charts."""

import numpy as np

from .. import notation
from ..charts.curves import Axis, Rule, Series, curves
from ..charts.style import Plot
from ..models.pool.flood_shapes import HOUR
from ..models.pool.one_flood import Trial
from ..models.pool.routed_dam import RoutedDam, routed_dam
from ..study.model import Study
from ..study.part import distinct_names
from .result import Chart

N = notation.number
_HOURS = Axis("Time (hours)")
_STARTS_OFFERED = (0.9, 0.5, 0.1, 0.01)


def pool_marks(routed: RoutedDam) -> list[Rule]:
    pool = routed.reservoir
    return [
        Rule("Normal pool", y=pool.normal_level),
        Rule("Surcharge pool", y=pool.surcharge_level),
        Rule("Crest", y=pool.crest_level),
    ]


def flood_in_words(routed: RoutedDam, size: float) -> str:
    hours = routed.cases.duration
    return f"{N(size)} m³/s" + (f" over {N(hours)} hours" if hours else "")


def shape_name(routed: RoutedDam, number: int) -> str:
    key = routed.cases.shapes[number].key
    return routed.reservoir.shapes[key].name or key


def shapes_to_try(study: Study, dam: str) -> dict[str, str]:
    return distinct_names(routed_dam(study.dams[dam]).reservoir.shapes_in_use)


def starts_to_try(study: Study, dam: str) -> dict[float, str]:
    """Levels with their names. None, unless the pool has a duration curve."""
    routed = routed_dam(study.dams[dam])
    if not (varying := routed.cases.varying):
        return {}
    levels = {share: varying.exceeded_before(share) for share in _STARTS_OFFERED}
    starts = {
        level: f"{level:.2f} m, exceeded before {notation.percent(share)} of floods" for share, level in levels.items()
    }
    return {routed.reservoir.start: "Normal pool"} | {
        level: name for level, name in starts.items() if level != routed.reservoir.start
    }


def routing_charts(study: Study, dam: str, trial: Trial) -> list[Chart]:
    routed = routed_dam(study.dams[dam])
    outlets = routed.under_floods.spillway.outlets
    shut = notation.listing(f"{count} of {outlets[key].name or key}" for key, count in trial.shut.items() if count)
    note = (
        f"The flood of {flood_in_words(routed, trial.size(routed))}, with an AEP of {notation.probability(trial.aep)}."
    )
    if routed.reservoir.shapes:
        note += f" Shape: {shape_name(routed, trial.shape_number(routed))}."
    if routed.cases.varying:
        note += f" It starts from {trial.start_level(routed):.2f} m."
    note += f" Out of service: {shut or 'none'}."

    def pool_chart() -> Plot:
        flood = trial.through(routed)
        name = (
            f"Pool, peaking at {flood.levels.max():.2f} m"
            if np.isfinite(flood.levels).all()
            else f"Pool, until it leaves the table at {routed.hydraulics.levels[-1]:g} m"
        )
        series = [Series(name, flood.times / HOUR, flood.levels)]
        return curves(_HOURS, Axis("Pool level (m)"), series, pool_marks(routed))

    def flow_chart() -> Plot:
        flood = trial.through(routed)
        series = [
            Series("Inflow", flood.times / HOUR, flood.inflows),
            Series("Outflow", flood.times / HOUR, flood.outflows),
        ]
        return curves(_HOURS, Axis("Discharge (m³/s)"), series)

    return [
        Chart("routed_flows", "One flood routed: inflow and outflow", flow_chart, note, "Routing"),
        Chart("routed_pool", "One flood routed: the pool", pool_chart, note, "Routing"),
    ]
