"""The year's strongest shaking at a dam, as a load on its structures."""

import numpy as np

from ..caching import cached
from ..methods.combinations import damaging_earthquake
from ..study.hazards import Earthquake
from .earthquakes import WEAKEST_SHAKING, hazard_curve
from .failure_modes import HARMLESS_SHAKING, AnnualLoad, Mode

_EDGES = tuple(np.geomspace(WEAKEST_SHAKING, 5.0, 501).tolist())


@cached(64)
def annual_shaking(earthquake: Earthquake) -> AnnualLoad:
    return AnnualLoad(_EDGES, hazard_curve(earthquake).exceedance(_EDGES))


def harmful_shaking(earthquake: Earthquake) -> float:
    """The annual probability of an earthquake that a structure is not known to stand."""
    if earthquake.hazard:
        return float(hazard_curve(earthquake).exceedance(HARMLESS_SHAKING))
    return damaging_earthquake(earthquake.return_period, earthquake.non_exceedance)


def failures_above(earthquake: Earthquake, modes: tuple[Mode, ...], acceleration: float) -> float:
    load = annual_shaking(earthquake)
    stronger = AnnualLoad(load.edges, np.minimum(load.exceedances, load.exceeded(acceleration)))
    calm = AnnualLoad(load.edges, np.zeros(len(load.edges)))
    return float(stronger.failures(modes).sum() - calm.failures(modes).sum())
