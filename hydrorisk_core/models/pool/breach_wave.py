"""The wave that a dam's breach sends to the next dam."""

from dataclasses import dataclass

import numpy as np

from ...methods import hydrology
from ...study.model import Dam
from .hydraulics import MILLION


@dataclass(frozen=True)
class BreachWave:
    """As it reaches the next dam, in m³/s and m³."""

    peak: float
    volume: float
    concurrent_aep: float


def estimated_peak(dam: Dam) -> float | None:
    volume = released_volume(dam)
    return hydrology.breach_peak(volume, dam.breach.depth) if volume and dam.breach.depth else None


def released_volume(dam: Dam) -> float | None:
    if dam.breach.volume or not dam.reservoir:
        return dam.breach.volume and MILLION * dam.breach.volume
    rows = dam.reservoir.storage
    return MILLION * float(
        np.interp(dam.reservoir.crest_level, [row.level for row in rows], [row.storage for row in rows])
    )


def arriving_peak(dam: Dam) -> float | None:
    peak = dam.breach.peak or estimated_peak(dam)
    return peak and peak * dam.breach.attenuation


def breach_wave(dam: Dam) -> BreachWave | None:
    peak, volume = arriving_peak(dam), released_volume(dam)
    return BreachWave(peak, volume, dam.breach.concurrent_flood) if peak and volume else None
