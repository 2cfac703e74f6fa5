"""A dam whose floods are routed: how high its pool rises, in a flood and after an earthquake."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods._checks import Array
from ...study.model import Dam
from ...study.reservoir import Reservoir
from ..earthquakes import shaking_of_outlets
from ..failure_modes import AnnualLoad, Mode
from ..floods import FloodSet, flood_set
from ..spillway.outlets import DAYS_A_YEAR
from ..spillway.under_floods import SpillwayUnderFloods
from .flood_shapes import HOUR
from .pool_cases import PoolCases, pool_cases, thresholds_of
from .standing_pool import highest_standing_level


@cached(256)
def _exceedances(cases: PoolCases, floods: FloodSet, years: float) -> Array:
    levels = cases.first.levels
    if cases.is_single:
        by_flood = floods.curve.exceedance(cases.first.floods_reaching, years)
    else:
        by_flood = np.minimum.accumulate(thresholds_of(cases).passed(floods.curve, years), axis=1)
    if cases.varying:
        by_flood = np.maximum(by_flood, cases.varying.in_a_year(levels))
    return np.where(levels < cases.reservoir.normal_level, 1.0, by_flood)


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
        assert dam.reservoir and dam.floods
        self.dam, self.under_floods = dam, SpillwayUnderFloods.of(dam)
        self.reservoir: Reservoir = dam.reservoir
        self.floods = flood_set(dam.floods, dam.consequence_class)
        """By their size, which is a peak or a mean over the critical duration."""
        self.cases = pool_cases(self.reservoir, self.under_floods.spillway, dam.floods.duration, at_best)
        self.hydraulics = self.cases.first

    @cached_property
    def chances(self) -> Array:
        """Of each state of the outlets."""
        return self.hydraulics.chances(self.under_floods.spillway)

    def by_state(self, years: float = 1.0) -> Array:
        return _exceedances(self.cases, self.floods, years)

    def pool_with(self, exceedances: Array) -> AnnualLoad:
        return AnnualLoad(self.hydraulics.edges, exceedances, self.reservoir.normal_level, fails_beyond=True)

    def _pool(self, chances: Array, years: float = 1.0) -> AnnualLoad:
        return self.pool_with(np.minimum(np.einsum("s,sl->l", chances, self.by_state(years)), 1.0))

    @cached_property
    def pool(self) -> AnnualLoad:
        return self._pool(self.chances)

    @cached_property
    def by_the_record(self) -> tuple[AnnualLoad, ...]:
        """Under the expected flood curve, its 5th and its 95th percentile. None of them, unless a record gives them."""
        if not (self.dam.floods and self.dam.floods.has_a_range):
            return ()
        curves = (self.dam.floods.revised(is_expected=True, percentile=share) for share in (None, 0.05, 0.95))
        try:
            return tuple(routed_dam(self.dam.revised(floods=floods)).pool for floods in curves)
        except ValueError:
            return ()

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
        room = np.diff(np.interp([highest_standing_level(self.reservoir), crest], pools.levels, pools.storages))[0]
        passed = self.hydraulics.outflows_at(np.full(len(pools.outflows), crest))
        fills = passed + room / outlets.seconds < self.under_floods.floods.ordinary_flow
        return outlets.probability * max(float(outlets.added_chances @ fills), 0.0)

    @cached_property
    def chances_in_a_flood(self) -> Array:
        """With the share of the floods that come while an earthquake's damage lasts."""
        if not (outlets := self.damaged_outlets):
            return self.chances
        years = outlets.seconds / (DAYS_A_YEAR * 24 * HOUR)
        return self.chances + min(outlets.probability * years, 1.0) * outlets.added_chances

    @cached_property
    def under_waves(self) -> PoolCases:
        """A dam upstream can fail in any season, so only a duration curve lets its wave find a pool drawn down."""
        return pool_cases(_at_its_usual_level(self.reservoir), self.under_floods.spillway, self.cases.duration)


@cached(512)
def routed_dam(dam: Dam, at_best: bool = False) -> RoutedDam:
    return RoutedDam(dam, at_best)
