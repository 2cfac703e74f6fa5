"""The wave that a dam's breach sends to the next dam."""

from dataclasses import dataclass

import numpy as np

from ...methods import hydrology
from ...study.hazards import OutsideDam
from ...study.model import Dam
from .hydraulics import MILLION

_A_LONG_WAVE = 30 * 86_400
"""In seconds: long enough that storage does not lower the pool."""


@dataclass(frozen=True)
class BreachWave:
    """As it reaches the next dam, in m³/s and m³."""

    peak: float
    volume: float
    concurrent_aep: float

    def joined(self, other: "BreachWave") -> "BreachWave":
        """Both at once, peak upon peak."""
        return BreachWave(
            self.peak + other.peak, self.volume + other.volume, min(self.concurrent_aep, other.concurrent_aep)
        )

    def covering(self, other: "BreachWave") -> "BreachWave":
        """One that is as high and as long as either."""
        peak, lasts = max(self.peak, other.peak), max(self.volume / self.peak, other.volume / other.peak)
        return BreachWave(peak, peak * lasts, min(self.concurrent_aep, other.concurrent_aep))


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


def outside_wave(outside: OutsideDam) -> BreachWave | None:
    volume = MILLION * outside.volume if outside.volume else outside.wave * _A_LONG_WAVE
    return BreachWave(outside.wave, volume, outside.concurrent_flood) if outside.wave else None
