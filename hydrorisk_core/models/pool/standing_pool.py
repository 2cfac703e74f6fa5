"""The pool that a flood, an earthquake or a wave finds: the usual one, or one drawn from the duration curve."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods._checks import Array
from ...methods.interpolation import hat_weights
from ...methods.pool_duration import Durations
from ...study.model import Dam
from ...study.pool_duration import MONTHS
from ...study.reservoir import Reservoir
from ..spillway.outlets import DAYS_A_YEAR
from .flood_shapes import MILLION

_CLASSES = 400
_SHAKEN_AT = np.array([0.6, 0.35, 0.2, 0.1, 0.03])
"""A section is shaken at the lowest pool, at the highest, and at those exceeded for these shares of the time."""


def storage_table(reservoir: Reservoir) -> tuple[Array, Array]:
    rows = reservoir.storage
    return np.array([row.level for row in rows]), MILLION * np.array([row.storage for row in rows])


@dataclass(frozen=True)
class VaryingPool:
    reservoir: Reservoir

    @cached_property
    def _by_month(self) -> Durations:
        first = self.reservoir.pool_duration[0]
        return self._curves(["level" if getattr(first, month) is None else month for month in MONTHS])

    def _curves(self, columns: list[str]) -> Durations:
        rows = sorted(self.reservoir.pool_duration, key=lambda row: -row.share)
        levels = np.array([[getattr(row, column) for row in rows] for column in columns])
        return Durations(np.array([row.share for row in rows]), levels).carried_on(self.reservoir.crest_level)

    @cached_property
    def levels(self) -> Array:
        """In narrow classes, from the lowest pool to the highest."""
        return np.unique(np.linspace(self._by_month.levels.min(), self._by_month.levels.max(), _CLASSES))

    def in_the_highest_month(self, levels: Array) -> Array:
        return self._by_month.exceeded(levels).max(axis=0)

    @property
    def knows_its_years(self) -> bool:
        return self.reservoir.pool_duration[0].highest is not None

    def in_a_year(self, levels: Array) -> Array:
        """The least share of the years that exceed each level: as many as have, and as the highest month does."""
        by_month = self.in_the_highest_month(levels)
        return np.maximum(by_month, self._curves(["highest"]).exceeded(levels)[0]) if self.knows_its_years else by_month

    def highest_in_a_year(self, share: float) -> float:
        """The most that so many years can exceed, if the pool never stands there for longer than a day."""
        return float(np.interp(-share / DAYS_A_YEAR, -self.at_any_time(self.levels), self.levels))

    def at_any_time(self, levels: Array) -> Array:
        return self._by_month.exceeded(levels).mean(axis=0)

    def before_a_flood(self, levels: Array) -> Array:
        if not (seasons := self.reservoir.flood_seasons):
            return self.in_the_highest_month(levels)
        months = self._by_month.exceeded(levels)[[MONTHS.index(row.month) for row in seasons]]
        return np.average(months, axis=0, weights=[row.weight for row in seasons])

    def exceeded_before(self, share: float) -> float:
        """The level above which this share of the floods start."""
        return float(np.interp(-share, -self.before_a_flood(self.levels), self.levels))

    def chances(self, before_a_flood: bool) -> Array:
        """Of each of `levels`."""
        exceeded = self.before_a_flood if before_a_flood else self.at_any_time
        return -np.diff(exceeded((self.levels[1:] + self.levels[:-1]) / 2), prepend=1.0, append=0.0)

    @cached_property
    def when_shaken(self) -> dict[float, float]:
        """A few levels with their shares. A fragility bends upward between them, so these err toward safety."""
        exceeded = self.at_any_time(self.levels)
        levels = np.unique([*self.levels[np.searchsorted(-exceeded, -_SHAKEN_AT)], *self.levels[[0, -1]]])
        return dict(
            zip(levels.tolist(), (self.chances(False) @ hat_weights(self.levels, levels)).tolist(), strict=True)
        )


@cached(64)
def varying_pool(reservoir: Reservoir | None) -> VaryingPool | None:
    return VaryingPool(reservoir) if reservoir and reservoir.pool_duration else None


def highest_standing_level(reservoir: Reservoir) -> float:
    """That the pool has without a flood."""
    varying = varying_pool(reservoir)
    return max(reservoir.usual_level, float(varying.levels[-1])) if varying else reservoir.usual_level


def pools_when_shaken(dam: Dam) -> dict[float, float]:
    """The levels that an earthquake may find, with their shares. Empty if the dam has no known pool."""
    if varying := varying_pool(dam.reservoir):
        return varying.when_shaken
    return {} if dam.usual_level is None else {dam.usual_level: 1.0}
