"""How often a dam's pool rises how high: as it is entered, or else as it is routed."""

import numpy as np

from ...caching import cached
from ...methods._checks import Array
from ...study.model import Dam
from ...study.pool_frequency import PoolFrequency
from ..failure_modes import AnnualLoad
from .routed_dam import routed_dam

_BANDS = 300


@cached(32)
def _edges(entered: PoolFrequency) -> Array:
    """No band is wide either in the level or on probability paper."""
    line = entered.band.median
    by_quantile = np.interp(np.linspace(line.quantiles[0], line.quantiles[-1], _BANDS), line.quantiles, line.levels)
    return np.unique(np.round([*line.levels, *by_quantile, *np.linspace(line.levels[0], line.levels[-1], _BANDS)], 6))


@cached(64)
def entered_pool(entered: PoolFrequency) -> AnnualLoad:
    """The years below its first row count at that row, and those above its last at that one."""
    edges, band = _edges(entered.revised(percentile=None)), entered.band
    if entered.has_a_range and entered.percentile is None:
        return AnnualLoad(tuple(edges.tolist()), band.mean(edges))
    return AnnualLoad(tuple(edges.tolist()), band.percentile(edges, entered.percentile or 0.5))


def annual_pool(dam: Dam) -> AnnualLoad:
    return entered_pool(dam.pool_frequency) if dam.pool_frequency else routed_dam(dam).pool
