"""The ways in which a flood can meet a reservoir: each of its shapes, on each of some starting pools."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...caching import cached, cached_property
from ...methods._checks import Array
from ...methods.interpolation import hat_weights
from ...methods.mixed_thresholds import Thresholds, gathered
from ...study.reservoir import Reservoir
from ...study.spillway import Outlets, Spillway
from .flood_shapes import FloodShape, WeightedShape, flood_shapes
from .hydraulics import Hydraulics, routed_once, stripped_outlets
from .standing_pool import VaryingPool, storage_table, varying_pool

_STEPS_ABOVE, _MOST_BELOW = 4, 9
"""Of the starts that are routed, on either side of the normal pool."""
_LEAST_ROOM = 0.08
"""As a share of the volume of the flood that reaches the crest. Each further start has about twice the room."""
_FINER = 10
"""So many starts are interpolated from one that is routed to the next."""
_NOT_ROUTED = dict.fromkeys(("shapes", "pool_duration", "flood_seasons", "routed_for", "hydrograph"))


@cached(256)
def _bare(reservoir: Reservoir, start: float | None) -> Reservoir:
    """What routing takes from it, so that a weight or a season routes nothing again."""
    return reservoir.revised(**_NOT_ROUTED, rise_time=1, start_level=start)


@dataclass(frozen=True)
class PoolCases:
    """Below the normal pool the outlets stay shut, so a flood first fills the room that it finds."""

    reservoir: Reservoir
    outlets: tuple[Outlets, ...]
    duration: float | None
    at_best: bool = False

    @property
    def shapes(self) -> tuple[WeightedShape, ...]:
        return flood_shapes(self.reservoir, self.duration)

    @property
    def varying(self) -> VaryingPool | None:
        return varying_pool(self.reservoir)

    @property
    def is_single(self) -> bool:
        return len(self.shapes) == 1 and not self.varying

    def _storage_at(self, levels: Array | float) -> Array:
        return np.asarray(np.interp(levels, *storage_table(self.reservoir)))

    @cached_property
    def starts(self) -> Array:
        """The storages from which floods are routed."""
        first = float(self._storage_at(self.reservoir.start))
        if not self.varying:
            return np.array([first])
        lowest, highest = self._storage_at(self.varying.levels[[0, -1]])
        return np.unique(
            [*(first - self._rooms(first - lowest)), *np.linspace(first, max(highest, first), _STEPS_ABOVE + 1)]
        )

    def _rooms(self, most: float) -> Array:
        """A little room hardly helps until it holds the flood's rise, so these crowd toward the normal pool."""
        if most <= 0:
            return np.zeros(0)
        cases = (self.case(each.shape, self.reservoir.start) for each in self.shapes)
        least = _LEAST_ROOM * min(case.floods_to_the_crest[0] * case.shape.volume for case in cases)
        least = min(max(least, most * 1e-4), most / 4)
        crowded = np.geomspace(least, most / 2, min(math.ceil(math.log2(most / least)), _MOST_BELOW - 2))
        return np.append(crowded, [0.75 * most, most])

    def case(self, shape: FloodShape, level: float) -> Hydraulics:
        """With a flood of this shape, from this starting pool."""
        room = float(self._storage_at(self.reservoir.start) - self._storage_at(level))
        start = level if level > self.reservoir.start else self.reservoir.start_level
        return routed_once(Hydraulics(_bare(self.reservoir, start), self.outlets, shape, max(room, 0.0), self.at_best))

    @cached_property
    def start_levels(self) -> list[float]:
        levels, storages = storage_table(self.reservoir)
        is_first = self.starts == self._storage_at(self.reservoir.start)
        return np.where(is_first, self.reservoir.start, np.interp(self.starts, storages, levels)).tolist()

    @cached_property
    def routed(self) -> list[list[Hydraulics]]:
        """By shape and start."""
        return [[self.case(each.shape, level) for level in self.start_levels] for each in self.shapes]

    @cached_property
    def first(self) -> Hydraulics:
        """Its levels and its states of the outlets serve for all."""
        return self.case(self.shapes[0].shape, self.reservoir.start)

    @cached_property
    def harshest_shape(self) -> int:
        """The one with which the smallest flood reaches the crest."""
        if len(self.shapes) == 1:
            return 0
        return int(np.argmin([by_start[-1].floods_to_the_crest[0] for by_start in self.routed]))

    @property
    def harshest(self) -> Hydraulics:
        """That shape, from the highest start."""
        return self.routed[self.harshest_shape][-1]

    @cached_property
    def start_shares(self) -> Array:
        """Of each start: by side, and then before a flood and at any time.

        A pool between two starts counts at the lower of them, is shared between both, or counts at the higher.
        """
        if not self.varying:
            return np.ones((3, 2, 1))
        places = np.interp(self._storage_at(self.varying.levels), self.starts, numbers := np.arange(len(self.starts)))
        chances = np.array([self.varying.chances(before_a_flood) for before_a_flood in (True, False)])
        sides = np.floor(places + 1e-9), places, np.ceil(places - 1e-9)
        return np.array([chances @ hat_weights(side, numbers.astype(float)) for side in sides])

    def _reaching(self, by_start: list[Hydraulics], state: int, starts: Array) -> Array:
        """By level and start: the flood above which the pool exceeds that level."""
        levels = self.first.levels
        routed = np.array([np.interp(levels, each.levels, each.floods_reaching[state]) for each in by_start]).T
        if len(self.starts) == 1:
            return routed
        storages = self._storage_at(levels)[:, None]
        below = np.minimum(np.searchsorted(self.starts, starts, side="right") - 1, len(self.starts) - 2)
        low, high = self.starts[below], self.starts[below + 1]
        # From the level itself, it takes just the flood that the outlets cannot pass.
        held = np.interp(levels, self.first.pools.levels, self.first.pools.outflows[state]) / by_start[0].shape.peak
        at_the_top = np.where(high <= storages, routed[:, below + 1], held[:, None])
        along = (starts - low) / np.maximum(np.minimum(high, storages) - low, 1e-9)
        found = np.where(starts > storages, 0.0, routed[:, below] + along * (at_the_top - routed[:, below]))
        # The flood that it takes bends with the start, and has a corner at the normal pool. Straight lines serve only
        # for the levels that some starts lie above.
        normal = int(np.searchsorted(self.starts, storages[0, 0]))
        for side in (slice(None, normal + 1), slice(normal, None)):
            if len(nodes := self.starts[side]) > 2:
                rows, between = storages[:, 0] >= nodes[-1], (starts >= nodes[0]) & (starts <= nodes[-1])
                found[np.ix_(rows, between)] = PchipInterpolator(nodes, routed[rows, side], axis=1)(starts[between])
        return found

    def thresholds(self) -> Thresholds:
        """By state of the outlets and level: the floods above which the pool exceeds it, over shapes and starts."""
        starts, chances = self.starts, np.ones(1)
        if self.varying:
            places = np.linspace(0, len(starts) - 1, _FINER * (len(starts) - 1) + 1)
            starts = np.interp(places, np.arange(len(starts)), starts)
            chances = self.varying.chances(True) @ hat_weights(self._storage_at(self.varying.levels), starts)
        starts, weights = starts[chances > 0], np.outer([each.share for each in self.shapes], chances[chances > 0])
        by_state = [
            gathered(np.hstack([self._reaching(by_start, state, starts) for by_start in self.routed]), weights.ravel())
            for state in range(len(self.first.pools.outflows))
        ]
        return Thresholds(np.array([each.sizes for each in by_state]), np.array([each.weights for each in by_state]))


thresholds_of = cached(8)(PoolCases.thresholds)
_cases = cached(128)(PoolCases)


def pool_cases(reservoir: Reservoir, spillway: Spillway, duration: float | None, at_best: bool = False) -> PoolCases:
    return _cases(reservoir, stripped_outlets(spillway), duration, at_best)
