"""A dam's breach as the study describes it, and the wave that it sends when no other water is on its way."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods import breach as method
from ...methods import waves
from ...methods._checks import Array
from ...methods.breach import Opening
from ...study.breach import Breach, Reach
from ...study.hazards import OutsideDam
from ...study.model import Dam
from ...study.reservoir import Reservoir
from .flood_shapes import HOUR, MILLION
from .reaches import at_the_next_dam
from .standing_pool import highest_standing_level, storage_table

_A_LONG_WAVE = 30 * 86_400
"""In seconds: long enough that storage does not lower the pool."""
_VALLEY_POWER = 3
"""With no storage table, the volume grows with this power of the depth. Such a valley keeps its head the longest."""
_CONCRETE_FAILS_IN = 0.1 * HOUR
ALWAYS_THE_SAME = 100.0
"""The priority of a wave that has no scatter in which an error could hide."""


@dataclass(frozen=True, eq=False)
class Waves:
    """Kinds of wave, as `methods.waves` holds them. The first is no wave at all."""

    volumes: Array
    priorities: Array
    """See `wave_classes.classed`."""

    @classmethod
    def of(cls, *kinds: Array) -> "Waves":
        return cls(np.vstack([waves.NO_WAVE, *kinds]), np.append(1.0, np.full(len(kinds), ALWAYS_THE_SAME)))

    def __len__(self) -> int:
        return len(self.volumes)

    @property
    def peak(self) -> float:
        """Of the last kind, in m³/s."""
        return float(waves.peaks(self.volumes[-1]))

    @property
    def volume(self) -> float:
        """Of the last kind, in m³."""
        return float(self.volumes[-1, -1] - self.volumes[-1, 0])


CALM_RIVER = Waves.of()


@dataclass(frozen=True)
class DescribedBreach:
    """One that has a size. Nothing that is only a probability enters here."""

    breach: Breach
    reservoir: Reservoir | None

    @property
    def follows_the_pool(self) -> bool:
        """Neither its peak nor its volume is entered, so it grows through the reservoir as the failure finds it."""
        return not (self.breach.peak or self.breach.volume)

    @property
    def crest(self) -> float:
        return self.reservoir.crest_level if self.reservoir else self.breach.depth or 0.0

    @property
    def volume(self) -> float:
        """As entered, or the storage at the crest."""
        if self.breach.volume or not self.reservoir:
            return MILLION * (self.breach.volume or 0.0)
        return float(np.interp(self.crest, *storage_table(self.reservoir)))

    @property
    def stated_bottom(self) -> float:
        return self.crest - (self.breach.depth or 0.0)

    @cached_property
    def table(self) -> tuple[Array, Array]:
        """Levels from the breach's bottom up, and the volume above that bottom."""
        if not self.reservoir:
            shares = np.linspace(0, 1, 41)
            return self.crest * shares, self.volume * shares**_VALLEY_POWER
        levels, storages = storage_table(self.reservoir)
        if self.stated_bottom < levels[0] and storages[0] > 0:
            levels, storages = np.append(self.stated_bottom, levels), np.append(0.0, storages)
        bottom = max(self.stated_bottom, levels[0])
        rows = np.append(bottom, levels[levels > bottom + 1e-6])
        above = np.interp(rows, levels, storages) - np.interp(bottom, levels, storages)
        return rows, above * (self.volume / np.interp(self.crest, rows, above) if self.breach.volume else 1.0)

    @property
    def bottom(self) -> float:
        return float(self.table[0][0])

    def opening(self, level: float) -> Opening:
        """For a failure with the pool at this level. From the crest up, that is by overtopping."""
        breach, volume = self.breach, max(float(np.interp(level, *self.table)), 1.0)
        if breach.kind == "concrete":
            usual = Opening(0.0, 0.0, _CONCRETE_FAILS_IN)
        else:
            usual = method.froehlich(volume, max(self.crest - self.bottom, 0.01), overtopping=level >= self.crest)
        return Opening(
            breach.bottom_width or usual.bottom_width,
            usual.side_slope if breach.side_slope is None else breach.side_slope,
            usual.formation_time if breach.formation_time is None else HOUR * breach.formation_time,
        )

    @property
    def empirical_peak(self) -> float | None:
        if not self.breach.depth:
            return None
        return method.empirical_peak(float(np.interp(self.crest, *self.table)), self.crest - self.bottom)

    def start_level(self, in_a_flood: bool) -> float:
        """An entered volume is released whatever the pool."""
        if self.reservoir and self.follows_the_pool and not in_a_flood:
            return highest_standing_level(self.reservoir)
        return self.crest

    def lone_wave(self, in_a_flood: bool) -> Array:
        """At the dam's toe, with no inflow."""
        if self.breach.peak:
            return waves.triangle(self.breach.peak, self.volume)
        return _grown(self, self.start_level(in_a_flood))

    def attenuated(self, volumes: Array) -> Array:
        """Waves with their peaks at time 0, drawn out until the entered share of the peak is left."""
        share = self.breach.attenuation
        return volumes if share == 1 else waves.passed_by(volumes, share * waves.TIMES[None])


@cached(256)
def _grown(described: DescribedBreach, level: float) -> Array:
    if level <= described.bottom:
        return waves.NO_WAVE
    opening = described.opening(level)
    found = method.hydrograph(
        *described.table, level, described.bottom, opening.bottom_width, opening.side_slope, opening.formation_time
    )
    return np.interp(waves.TIMES + found.time[found.outflow.argmax()], found.time, found.released)[None]


@cached(1024)
def _described(breach: Breach, reservoir: Reservoir | None) -> DescribedBreach:
    return DescribedBreach(breach.revised(concurrent_flood=None), reservoir)


def described_breach(dam: Dam) -> DescribedBreach | None:
    """None if the study does not give it a size."""
    if not (dam.breach.peak or dam.breach.depth) or not (dam.breach.volume or dam.reservoir):
        return None
    return _described(dam.breach, dam.reservoir)


def sends_a_wave(dam: Dam) -> bool:
    return bool(dam.downstream and described_breach(dam))


@cached(512)
def _arriving(described: DescribedBreach, reach: Reach | None, in_a_flood: bool) -> Waves:
    return Waves.of(waves.centred(at_the_next_dam(described.attenuated(described.lone_wave(in_a_flood)), reach)))


def breach_wave(dam: Dam, in_a_flood: bool) -> Waves | None:
    """As it reaches the next dam: from the crest in a flood, and otherwise from the usual pool."""
    described = described_breach(dam)
    return _arriving(described, dam.reach, in_a_flood) if described else None


@cached(256)
def _triangle(peak: float, volume: float) -> Waves:
    return Waves.of(waves.triangle(peak, volume))


def outside_wave(outside: OutsideDam) -> Waves | None:
    volume = MILLION * outside.volume if outside.volume else outside.wave * _A_LONG_WAVE
    return _triangle(outside.wave, volume) if outside.wave else None


def toe_peak(described: DescribedBreach) -> float:
    """From a pool at the crest, with no inflow."""
    return described.breach.peak or float(waves.peaks(described.lone_wave(in_a_flood=True))[0])


def grown_peak(dam: Dam) -> float | None:
    """From a pool at the crest, whether or not an entered peak replaces it."""
    if not dam.breach.depth or (dam.breach.kind == "concrete" and not dam.breach.bottom_width):
        return None
    described = described_breach(dam.revised(breach=dam.breach.revised(peak=None)) if dam.breach.peak else dam)
    return toe_peak(described) if described else None
