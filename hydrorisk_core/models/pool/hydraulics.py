"""Every flood routed through every state of a reservoir's outlets. No failure rate or flood probability enters here."""

import math
from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods import hydrology
from ...methods._checks import Array
from ...methods.capacity import Situations, available_capacity, state_probabilities
from ...methods.hydrology import Pools
from ...study.reservoir import Reservoir
from ...study.spillway import Outlets, Spillway
from ..spillway.outlets import outlet_groups

HOUR, MILLION = 3600.0, 1e6
_MOST_STATES = 300
_MERGED_STATES = 64
_FLOODS = 120
_STEPS_TO_PEAK = 30
_MOST_STEPS = 3000
_EVEN_BANDS = 500
_EVEN_ABOVE_THE_CREST, _WIDENING = 5.0, 1.03
_BANDS_A_FLOOD = 5
_RATING_FIELDS = ("count", "capacity", "lift_steps", "flow", "sill_level", "width", "area", "coefficient", "rating")


def rating(outlets: Outlets, reservoir: Reservoir, levels: Array) -> Array:
    """The discharge of one open outlet."""
    if outlets.rating:
        rows = outlets.rating
        return np.interp(levels, [row.level for row in rows], [row.discharge for row in rows], left=0.0)
    if outlets.sill_level is None:
        return np.full(len(levels), outlets.capacity)
    head = levels - outlets.sill_level
    if outlets.flow == "weir" and outlets.width:
        return hydrology.weir_flow(head, outlets.width, outlets.discharge_coefficient)
    if outlets.flow == "orifice" and outlets.area:
        return hydrology.orifice_flow(head, outlets.area, outlets.discharge_coefficient)
    relative = np.maximum(head, 0.0) / (reservoir.surcharge_level - outlets.sill_level)
    return outlets.capacity * relative**outlets.exponent


@dataclass(frozen=True)
class Hydraulics:
    reservoir: Reservoir
    outlets: tuple[Outlets, ...]
    """Stripped to what sets their discharge."""
    at_best: bool = False
    """Merged states are rounded away from safety, for a lower bound."""

    @property
    def is_merged(self) -> bool:
        return math.prod(self._lifts) > _MOST_STATES

    @cached_property
    def _table(self) -> tuple[Array, Array, Array, Array]:
        """Levels from the start up, with the storage, each row's full discharge and the flow over the crest."""
        reservoir = self.reservoir
        listed = np.array([row.level for row in reservoir.storage])
        corners = [reservoir.crest_level, *(point.level for row in self.outlets for point in row.rating[:200])]
        levels = np.unique([*self.levels, *listed[:: 1 + len(listed) // 500], *corners])
        levels = levels[(levels >= reservoir.start) & (levels <= listed[-1])]
        # Two levels that differ only by rounding would make a row with no storage of its own.
        levels = levels[np.append(np.diff(levels) > 1e-9, True)]
        storages = MILLION * np.interp(levels, listed, [row.storage for row in reservoir.storage])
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
            shares = np.meshgrid(
                *(np.linspace(1, 0, row.count * row.lift_steps + 1) for row in self.outlets), indexing="ij"
            )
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
    def _lifts(self) -> list[int]:
        return [row.count * row.lift_steps + 1 for row in self.outlets]

    def state_with(self, shut: tuple[int, ...]) -> int:
        """The state of `pools` in which this many outlets of each row stay shut."""
        if not self.is_merged:
            lost = [count * row.lift_steps for count, row in zip(shut, self.outlets, strict=True)]
            return int(np.ravel_multi_index(lost, self._lifts))
        capacities = np.array([row.capacity for row in self.outlets])
        share = capacities @ shut / (capacities @ [row.count for row in self.outlets])
        return math.ceil(share * _MERGED_STATES - 1e-9)

    def shut_in(self, state: int) -> list[float] | None:
        """How many outlets of each row are shut. None if the states are merged, and so know only a share."""
        if self.is_merged:
            return None
        lost = np.unravel_index(state, self._lifts)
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
    def shape(self) -> tuple[Array, Array]:
        """The hydrograph at equal steps of time in seconds, with a peak of 1."""
        if (rise_time := self.reservoir.rise_time) and not self.reservoir.hydrograph:
            times = np.linspace(0, 4 * rise_time * HOUR, 4 * _STEPS_TO_PEAK + 1)
            return times, hydrology.gamma_hydrograph(times, rise_time * HOUR)
        rows = self.reservoir.hydrograph
        given, flows = (
            HOUR * np.array([row.time - rows[0].time for row in rows]),
            np.array([row.discharge for row in rows]),
        )
        # A flood that starts near its peak would jolt a small pool into overshooting, so it is given a short rise.
        if flows[0] > flows.max() / 5:
            rise = given[-1] / 30
            given, flows = np.append(0.0, given + rise), np.append(0.0, flows)
        peak, dense = given[flows.argmax()], np.interp(np.linspace(0, given[-1], 50_000), given, flows)
        near_the_peak = given[-1] * np.mean(dense > 0.8 * flows.max())
        step = max(min(near_the_peak / 12, given[-1] / 100), given[-1] / _MOST_STEPS)
        # A step falls on the peak.
        step = peak / math.ceil(peak / step) if peak > step else step
        times = np.arange(math.ceil(given[-1] / step) + 1) * step
        return times, np.interp(times, given, flows / flows.max())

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

    @cached_property
    def floods_reaching(self) -> Array:
        """For each state and each of `levels`, the flood peak above which the pool exceeds that level."""
        pools, (times, shape) = self.pools, self.shape
        held = pools.outflows[:, :1]

        def refined(peaks: Array) -> Array:
            highest = pools.route((share * peaks for share in shape), times[1], 0.0, peak_only=True)[0]
            found = []
            for least, floods, reached in zip(held, peaks, pools.read(pools.levels, highest), strict=True):
                rising = np.isfinite(reached) & (floods > least) & (reached > pools.levels[0])
                found.append(np.interp(self.levels, [pools.levels[0], *reached[rising]], [*least, *floods[rising]]))
            return np.array(found)

        # First from the largest flood that each state holds to one that surely fills the table; then again with the
        # floods that this says will reach evenly spaced levels.
        # Each state has floods of its own, so that adding an outlet changes no figure of the states without it.
        filling = (pools.storages - pools.storages[0] + pools.outflows * times[-1]) / np.trapezoid(shape, times)
        smallest = filling[:, np.searchsorted(pools.levels, self.levels[: _EVEN_BANDS + 1][-1] - 1e-6)] / 10_000
        rough = refined(held + np.geomspace(smallest, filling[:, -1], _FLOODS, axis=1))
        return refined(np.hstack([rough[:, :-1:_BANDS_A_FLOOD], rough[:, -1:] * np.linspace(1, 1.12, 13)]))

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


@cached(128)
def _shared(hydraulics: Hydraulics) -> Hydraulics:
    """The equal one that has been routed already, if there is one."""
    return hydraulics


def hydraulics_of(reservoir: Reservoir, spillway: Spillway, at_best: bool = False) -> Hydraulics:
    return _shared(
        Hydraulics(reservoir, tuple(_stripped(row) for row in spillway.outlets.values() if row.count), at_best)
    )
