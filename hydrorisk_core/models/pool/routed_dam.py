"""A dam whose floods are routed: how high its pool rises, in a flood, after an earthquake and under a wave."""

from dataclasses import dataclass, replace

import numpy as np

from ...caching import cached, cached_property
from ...methods import risk
from ...methods._checks import Array
from ...study.model import Dam
from ...study.reservoir import Reservoir
from ..bounds import Bounds
from ..earthquakes import shaking_of_outlets
from ..failure_modes import AnnualLoad, Mode
from ..floods import FloodSet
from ..sections.fragility import SIDES
from ..spillway.outlets import DAYS_A_YEAR
from ..spillway.under_floods import SpillwayUnderFloods
from .breach_wave import BreachWave
from .hydraulics import HOUR, Hydraulics, hydraulics_of

_HARDLY_LOWER = 0.9
"""A pond that leaves this share of a wave's peak gets no credit: a level pool is too rough a model to earn it."""


@cached(256)
def _exceedances(hydraulics: Hydraulics, floods: FloodSet, years: float) -> Array:
    by_flood = floods.curve.exceedance(hydraulics.floods_reaching, years)
    return np.where(hydraulics.levels < hydraulics.reservoir.normal_level, 1.0, by_flood)


@cached(512)
def _wave_levels(hydraulics: Hydraulics, floods: FloodSet, wave: BreachWave) -> Array:
    return hydraulics.peak_with_wave(float(floods.curve.size(wave.concurrent_aep)), wave.peak, wave.volume)


@cached(512)
def _wave_failures(hydraulics: Hydraulics, floods: FloodSet, wave: BreachWave, modes: tuple[Mode, ...]) -> Array:
    """For each side of the curves and each state. A pool that leaves the table is taken to destroy the dam."""
    levels = _wave_levels(hydraulics, floods, wave)
    within = np.minimum(levels, hydraulics.levels[-1])
    lower, point, upper = (risk.union([0 * within, *(mode.at(side).curve(within) for mode in modes)]) for side in SIDES)
    return np.array([np.minimum(lower, point), *np.where(np.isfinite(levels), [point, np.maximum(upper, point)], 1.0)])


@cached(512)
def _released_peak(hydraulics: Hydraulics, floods: FloodSet, wave: BreachWave) -> float:
    with_wave = hydraulics.outflows_at(_wave_levels(hydraulics, floods, wave))
    if not np.isfinite(with_wave).all():
        return wave.peak
    flood = float(floods.curve.size(wave.concurrent_aep))
    without = np.minimum(hydraulics.outflows_at(hydraulics.peak_without_wave(flood)), flood)
    return min(float((with_wave - without).max()), wave.peak)


@cached(128)
def _at_its_usual_level(reservoir: Reservoir) -> Reservoir:
    if reservoir.start == reservoir.usual_level:
        return reservoir
    return reservoir.revised(start_level=None)


@dataclass(frozen=True, eq=False)
class DamagedOutlets:
    """The highest pool while an earthquake's damage lasts, with that damage and without it."""

    probability: float
    """Of such an earthquake, in a year."""
    damaged: AnnualLoad
    whole: AnnualLoad
    added_chances: Array
    """What such an earthquake adds to the probability of each state of the outlets, or takes from it."""
    seconds: float
    """That the damage lasts."""

    def added_failures(self, modes: tuple[Mode, ...]) -> float:
        return self.probability * max(float(self.damaged.failures(modes).sum() - self.whole.failures(modes).sum()), 0.0)

    def added_exceedance(self, level: float) -> float:
        return self.probability * max(self.damaged.exceeded(level) - self.whole.exceeded(level), 0.0)


class RoutedDam:
    def __init__(self, dam: Dam, at_best: bool = False) -> None:
        assert dam.reservoir
        self.dam, self.under_floods = dam, SpillwayUnderFloods.of(dam)
        self.reservoir: Reservoir = dam.reservoir
        self.hydraulics = hydraulics_of(self.reservoir, self.under_floods.spillway, at_best)

    @cached_property
    def chances(self) -> Array:
        """Of each state of the outlets."""
        return self.hydraulics.chances(self.under_floods.spillway)

    def by_state(self, years: float = 1.0) -> Array:
        return _exceedances(self.hydraulics, self.under_floods.floods, years)

    def pool_with(self, exceedances: Array) -> AnnualLoad:
        return AnnualLoad(self.hydraulics.edges, exceedances, self.reservoir.normal_level, fails_beyond=True)

    def _pool(self, chances: Array, years: float = 1.0) -> AnnualLoad:
        return self.pool_with(np.minimum(np.einsum("s,sl->l", chances, self.by_state(years)), 1.0))

    @cached_property
    def pool(self) -> AnnualLoad:
        return self._pool(self.chances)

    @property
    def with_all_working(self) -> AnnualLoad:
        return self.pool_with(self.by_state()[0])

    @cached_property
    def damaged_outlets(self) -> DamagedOutlets | None:
        earthquake, spillway = self.dam.hazards.earthquake, self.under_floods.spillway
        if not earthquake or not (shaking := shaking_of_outlets(earthquake)):
            return None
        years, damaged = (
            earthquake.window / DAYS_A_YEAR,
            self.hydraulics.chances(spillway, shaking.situations(spillway)),
        )
        pools = self._pool(damaged, years), self._pool(self.chances, years)
        return DamagedOutlets(shaking.probability, *pools, damaged - self.chances, earthquake.window * 24 * HOUR)

    def fills_while_damaged(self, outlets: DamagedOutlets) -> float:
        """A year, that an earthquake leaves so little open that the ordinary flow could raise the pool to the crest."""
        pools, crest = self.hydraulics.pools, self.reservoir.crest_level
        room = np.diff(np.interp([self.reservoir.usual_level, crest], pools.levels, pools.storages))[0]
        passed = self.hydraulics.outflows_at(np.full(len(pools.outflows), crest))
        fills = passed + room / outlets.seconds < self.under_floods.floods.ordinary_flow
        return outlets.probability * max(float(outlets.added_chances @ fills), 0.0)

    def wave_meets_damage(self, wave: BreachWave, modes: tuple[Mode, ...], unknown_above: float) -> float:
        """A year, that an earthquake leaves the outlets in a state in which the wave could destroy the dam."""
        if not (outlets := self.damaged_outlets):
            return 0.0
        destroys = np.maximum(
            _wave_failures(*self._under_waves, wave, modes)[2], self.wave_levels(wave) > unknown_above
        )
        return outlets.probability * max(float(outlets.added_chances @ destroys), 0.0)

    @cached_property
    def _under_waves(self) -> tuple[Hydraulics, FloodSet]:
        """A dam upstream can fail in any season, so its wave finds no pool drawn down for a flood."""
        reservoir = _at_its_usual_level(self.reservoir)
        return hydraulics_of(reservoir, self.under_floods.spillway), self.under_floods.floods

    def wave_levels(self, wave: BreachWave) -> Array:
        return _wave_levels(*self._under_waves, wave)

    def wave_exceeds(self, wave: BreachWave, level: float) -> float:
        return min(float(self.chances @ (self.wave_levels(wave) > level)), 1.0)

    def wave_destroys(self, wave: BreachWave, modes: tuple[Mode, ...]) -> Bounds:
        return Bounds(*(_wave_failures(*self._under_waves, wave, modes) @ self.chances).tolist()).at_most(1.0)

    def wave_released(self, wave: BreachWave) -> BreachWave | None:
        """What the reservoir hands on if the dam stands: the whole volume, at any state's largest extra outflow."""
        peak = _released_peak(*self._under_waves, wave)
        if peak > _HARDLY_LOWER * wave.peak:
            return wave
        return replace(wave, peak=peak) if peak > 0 else None


@cached(512)
def routed_dam(dam: Dam, at_best: bool = False) -> RoutedDam:
    return RoutedDam(dam, at_best)
