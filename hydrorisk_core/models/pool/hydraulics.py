"""Every flood routed through every state of a reservoir's outlets. No failure rate or flood probability enters here."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid

from ...caching import cached, cached_property
from ...methods import hydrology
from ...methods._checks import Array
from ...methods.capacity import Situations, available_capacity, state_probabilities
from ...methods.hydrology import Pools
from ...study.reservoir import Reservoir
from ...study.spillway import Outlets, Spillway
from ..spillway.outlets import outlet_groups
from .flood_shapes import FloodShape
from .standing_pool import storage_table

_MOST_STATES = 300
_MERGED_STATES = 64
_FLOODS = 120
_EVEN_BANDS = 500
_EVEN_ABOVE_THE_CREST, _WIDENING = 5.0, 1.03
_BANDS_A_FLOOD = 5
_RATING_FIELDS = (
    *("count", "capacity", "lift_steps", "flow", "sill_level"),
    *("width", "area", "coefficient", "rating", "rating_of"),
)


def rating(outlets: Outlets, reservoir: Reservoir, levels: Array) -> Array:
    """The discharge of one open outlet."""
    if outlets.rating:
        return outlets.rated_discharge(levels)
    if outlets.sill_level is None:
        return np.full(len(levels), outlets.capacity)
    head = levels - outlets.sill_level
    if outlets.flow == "weir" and outlets.width:
        return hydrology.weir_flow(head, outlets.width, outlets.discharge_coefficient)
    if outlets.flow == "orifice" and outlets.area:
        return hydrology.orifice_flow(head, outlets.area, outlets.discharge_coefficient)
    relative = np.maximum(head, 0.0) / (reservoir.surcharge_level - outlets.sill_level)
    return outlets.capacity * relative**outlets.exponent


@dataclass(frozen=True, eq=False)
class RoutedFlood:
    times: Array
    inflows: Array
    outflows: Array
    levels: Array


@dataclass(frozen=True)
class Hydraulics:
    """For floods of one shape, on one starting pool."""

    reservoir: Reservoir
    outlets: tuple[Outlets, ...]
    """Stripped to what sets their discharge."""
    shape: FloodShape
    room: float = 0.0
    """In m³. A flood fills this before it raises the pool above the reservoir's start."""
    at_best: bool = False
    """Merged states are rounded away from safety, for a lower bound."""

    @property
    def is_merged(self) -> bool:
        return math.prod(self._states_by_row) > _MOST_STATES

    @cached_property
    def _table(self) -> tuple[Array, Array, Array, Array]:
        """Levels from the start up, with the storage, each row's full discharge and the flow over the crest."""
        reservoir = self.reservoir
        listed, listed_storages = storage_table(reservoir)
        corners = [reservoir.crest_level, *(point.level for row in self.outlets for point in row.rating[:200])]
        levels = np.unique([*self.levels, *listed[:: 1 + len(listed) // 500], *corners])
        levels = levels[(levels >= reservoir.start) & (levels <= listed[-1])]
        # Two levels that differ only by rounding would make a row with no storage of its own.
        levels = levels[np.append(np.diff(levels) > 1e-9, True)]
        storages = np.interp(levels, listed, listed_storages)
        ratings = np.array([row.count * rating(row, reservoir, levels) for row in self.outlets])
        crest = hydrology.weir_flow(levels - reservoir.crest_level, reservoir.crest_length, reservoir.crest_coefficient)
        return levels, storages, ratings, crest

    def pools_with(self, open_shares: Array) -> Pools:
        """`open_shares` has a row for each state, and a column for each row of outlets."""
        levels, storages, ratings, crest = self._table
        return Pools(levels, storages, np.einsum("sg,gl->sl", open_shares, ratings) + crest)

    @cached_property
    def pools(self) -> Pools:
        """The first state has every outlet working."""
        if not self.is_merged:
            shares = np.meshgrid(*(np.linspace(1, 0, states) for states in self._states_by_row), indexing="ij")
            return self.pools_with(np.array(shares).reshape(len(shares), -1).T)
        # Whatever capacity is left is taken to have the poorest rating of any outlet, which errs toward safety.
        levels, storages, ratings, crest = self._table
        capacities = np.array([row.count * row.capacity for row in self.outlets])
        by_capacity, shares_left = ratings / capacities[:, None], np.linspace(1, 0, _MERGED_STATES + 1)
        if self.at_best:
            partial = np.minimum(
                np.outer(shares_left[:-1], by_capacity.max(axis=0) * capacities.sum()), ratings.sum(axis=0)
            )
        else:
            partial = np.outer(shares_left[1:], by_capacity.min(axis=0) * capacities.sum())
        return Pools(levels, storages, np.vstack([ratings.sum(axis=0), partial]) + crest)

    @property
    def _states_by_row(self) -> list[int]:
        return [row.count * row.lift_steps + 1 for row in self.outlets]

    def state_with(self, shut: tuple[int, ...]) -> int:
        """The state of `pools` in which this many outlets of each row stay shut."""
        if not self.is_merged:
            lost = [count * row.lift_steps for count, row in zip(shut, self.outlets, strict=True)]
            return int(np.ravel_multi_index(lost, self._states_by_row))
        capacities = np.array([row.capacity for row in self.outlets])
        share = capacities @ shut / (capacities @ [row.count for row in self.outlets])
        return math.ceil(share * _MERGED_STATES - 1e-9)

    def shut_in(self, state: int) -> list[float] | None:
        """How many outlets of each row are shut. None if the states are merged, and so know only a share."""
        if self.is_merged:
            return None
        lost = np.unravel_index(state, self._states_by_row)
        return [int(lifts) / row.lift_steps for lifts, row in zip(lost, self.outlets, strict=True)]

    def share_lost_in(self, merged_state: int) -> float:
        return merged_state / _MERGED_STATES

    def chances(self, spillway: Spillway, situations: Situations | None = None) -> Array:
        """The probability of each state of `pools`."""
        groups, situations = outlet_groups(spillway), situations or Situations.of(spillway.power_loss)
        if not self.is_merged:
            return state_probabilities(groups, situations)
        capacity = available_capacity(groups, situations)
        lost = np.ceil((1 - capacity.values / capacity.full) * _MERGED_STATES - 1e-9).astype(int)
        return np.bincount(lost, capacity.probabilities, _MERGED_STATES + 1)

    @cached_property
    def levels(self) -> Array:
        """In even steps to a few metres above the crest, and then in widening ones.

        They do not depend on where the storage table ends, so carrying it further changes nothing below.
        """
        reservoir, top = self.reservoir, self.reservoir.storage[-1].level
        even_up_to = max(reservoir.crest_level, reservoir.usual_level) + _EVEN_ABOVE_THE_CREST
        even, step = np.linspace(reservoir.start, even_up_to, _EVEN_BANDS + 1, retstep=True)
        more = math.ceil(math.log1p(max(top - even_up_to, 0) / step * (_WIDENING - 1)) / math.log(_WIDENING))
        levels = np.concatenate([even, even_up_to + np.cumsum(step * _WIDENING ** np.arange(1, more + 1))])
        return np.append(levels[(levels < top - step / 10) | (levels == reservoir.start)], top)

    @cached_property
    def edges(self) -> tuple[float, ...]:
        """The levels, in a form that a cache can be keyed on."""
        return tuple(self.levels.tolist())

    def _beyond_the_room(self, sizes: Array) -> Iterator[Array]:
        """The inflows at each time, less what only fills the room."""
        times, shape = self.shape.in_steps
        if not self.room:
            return (share * sizes for share in shape)
        return (
            np.minimum(np.maximum(so_far * sizes - self.room / times[1], 0.0), share * sizes)
            for share, so_far in zip(shape, np.cumsum(shape) - shape[0] / 2, strict=True)
        )

    def one_flood(self, size: float, open_shares: Array) -> RoutedFlood:
        """`open_shares` has one for each row of outlets."""
        pools, (times, shape) = self.pools_with(open_shares[None]), self.shape.in_steps
        arriving = np.array(list(self._beyond_the_room(np.array([size]))))
        rows, arriving = pools.route(arriving, times[1], 0.0)[:, 0, 0], arriving[:, 0]
        release, levels = pools.read(pools.outflows[0], rows), pools.read(pools.levels, rows)
        unfilled = self.room - size * cumulative_trapezoid(shape, times, initial=0)
        filling = np.interp(pools.storages[0] - unfilled, *storage_table(self.reservoir)[::-1])
        outflows = np.where(rows > 0, release, np.minimum(release, arriving))
        return RoutedFlood(times, size * shape, outflows, np.where(unfilled > 0, filling, levels))

    @cached_property
    def floods_reaching(self) -> Array:
        """For each state and each of `levels`, the size of flood above which the pool exceeds that level."""
        pools, times, volume = self.pools, self.shape.in_steps[0], self.shape.volume
        held = np.maximum(pools.outflows[:, :1] / self.shape.peak, self.room / volume)

        def refined(sizes: Array) -> Array:
            highest = pools.route(self._beyond_the_room(sizes), times[1], 0.0, peak_only=True)[0]
            found = []
            for least, floods, reached in zip(held[:, 0], sizes, pools.read(pools.levels, highest), strict=True):
                rising = np.isfinite(reached) & (floods > least) & (reached > pools.levels[0])
                # Once the room is filled, what is left of a flood may be too little to overcome the outlets.
                least = floods[reached <= pools.levels[0]].max(initial=least) if self.room else least
                found.append(np.interp(self.levels, [pools.levels[0], *reached[rising]], [least, *floods[rising]]))
            return np.array(found)

        # First from the largest flood that each state holds to one that surely fills the table; then again with the
        # floods that this says will reach evenly spaced levels.
        # Each state has floods of its own, so that adding an outlet changes no figure of the states without it.
        filling = (pools.storages - pools.storages[0] + pools.outflows * times[-1]) / volume
        smallest = filling[:, np.searchsorted(pools.levels, self.levels[: _EVEN_BANDS + 1][-1] - 1e-6)] / 10_000
        rough = refined(held + np.geomspace(smallest, filling[:, -1], _FLOODS, axis=1))
        return refined(np.hstack([rough[:, :-1:_BANDS_A_FLOOD], rough[:, -1:] * np.linspace(1, 1.12, 13)]))

    @property
    def floods_to_the_crest(self) -> Array:
        """For each state."""
        return np.array([np.interp(self.reservoir.crest_level, self.levels, each) for each in self.floods_reaching])

    def outflows_at(self, levels: Array) -> Array:
        """Each state's outflow at its own level. Infinite for a pool that has left the table."""
        pools = self.pools
        return np.array(
            [
                np.interp(level, pools.levels, row, right=np.inf)
                for level, row in zip(levels, pools.outflows, strict=True)
            ]
        )


@cached(1024)
def _stripped(outlets: Outlets) -> Outlets:
    return Outlets(**{name: value for name, value in outlets.given().items() if name in _RATING_FIELDS})


def stripped_outlets(spillway: Spillway) -> tuple[Outlets, ...]:
    return tuple(_stripped(row) for row in spillway.outlets.values() if row.count)


@cached(512)
def routed_once(hydraulics: Hydraulics) -> Hydraulics:
    """The equal one that has been routed already, if there is one."""
    return hydraulics
