"""Kinds of wave routed through a reservoir, each on a range of floods, with its peak on the flood's peak.

No failure rate, flood probability or fragility enters here, so moving one of them routes nothing again.
"""

from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods import waves
from ...methods._checks import Array
from ...methods.interpolation import hat_weights
from ...methods.level_pool import stored
from ...methods.waves import TIMES
from .breach_wave import Waves
from .hydraulics import Hydraulics

FLOOD_SHARES = np.array([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.15, 1.4, 2.0, 4.0])
"""As shares of the flood that raises the pool to the crest while every outlet works."""
_MOST_STATES = 8
_BANDS_A_FLOOD = 8
_BEYOND_THE_TABLE = np.array([1.2, 2.0, 5.0])
_FAR_ABOVE = 200.0
"""In metres. The table is carried this much further, so that a wave that leaves it keeps its volume."""


@dataclass(frozen=True)
class WaveRouting:
    hydraulics: Hydraulics
    arriving: Waves

    @cached_property
    def capacities(self) -> Array:
        """Of each state of the outlets, with the pool at the crest."""
        pools = self.hydraulics.pools
        return self.hydraulics.outflows_at(np.full(len(pools.outflows), self.hydraulics.reservoir.crest_level))

    @cached_property
    def states(self) -> Array:
        """Those that are routed, from the poorest up. The others lie between them."""
        _, distinct = np.unique(self.capacities.round(6), return_index=True)
        if len(distinct) <= _MOST_STATES:
            return distinct
        # The likely states are those near the full capacity.
        lost = np.ptp(self.capacities) * np.linspace(1, 0, _MOST_STATES) ** 1.3
        nearest = np.abs(self.capacities[distinct] - (self.capacities.max() - lost)[:, None]).argmin(axis=1)
        return distinct[np.unique(nearest)]

    def state_weights(self, routed: Array) -> Array:
        """Each state of the outlets as a mixture of some that are routed."""
        return hat_weights(self.capacities, self.capacities[routed])

    @cached_property
    def floods(self) -> Array:
        hydraulics = self.hydraulics
        return FLOOD_SHARES * max(hydraulics.floods_to_the_crest[0], 1e-3 * hydraulics.floods_reaching[0, -1])

    @cached_property
    def table(self) -> tuple[Array, Array, Array]:
        """Levels, storages, and each state's outflows."""
        pools = self.hydraulics.pools
        further = _FAR_ABOVE / (pools.levels[-1] - pools.levels[-2])
        levels, storages, outflows = (
            np.concatenate([column, column[..., -1:] + further * np.diff(column[..., -2:])], axis=-1)
            for column in (pools.levels, pools.storages, pools.outflows)
        )
        return levels, storages, outflows

    @cached_property
    def flood_volumes(self) -> Array:
        """The volume by each of `TIMES` of a flood with a size of 1."""
        times, shape = self.hydraulics.shape.in_steps
        volumes = np.append(0.0, np.cumsum(np.diff(times) * (shape[1:] + shape[:-1]) / 2))
        return np.interp(TIMES, times - times[shape.argmax()], volumes)

    def stored(self, inflows: Array, states: Array) -> Array:
        """The storage at each of `TIMES`. `inflows` has a row of volumes for each of `states`."""
        _, storages, outflows = self.table
        if room := self.hydraulics.room:
            inflows = np.maximum(inflows - inflows[:, :1] - room, 0.0)
        first = max(int(np.argmax((inflows != inflows[:, :1]).any(axis=0))) - 2, 0)
        routed, sets = np.unique(states, return_inverse=True)
        history = np.full(inflows.shape, storages[0])
        received = np.ascontiguousarray(inflows[:, first:].T)
        history[:, first:] = stored(TIMES[first:], received, storages, outflows[routed], sets, storages[0]).T
        return history

    @property
    def inflows(self) -> Array:
        """By kind of wave, flood and time."""
        return self.arriving.volumes[:, None] + self.floods[:, None] * self.flood_volumes

    @cached_property
    def highest_storages(self) -> Array:
        """By kind of wave, routed state and flood, if the dam stands."""
        return standing(self).max(axis=3)

    @cached_property
    def added_floods(self) -> Array:
        """By kind of wave, routed state and flood: how much larger a flood alone must be to raise the pool as high.

        That changes slowly with the state and with the flood, so it can be interpolated where the pool cannot.
        """
        reaching = self.hydraulics.floods_reaching[self.states]
        alone = np.hstack([reaching[:, :-1:_BANDS_A_FLOOD], reaching[:, -1:], reaching[:, -1:] * _BEYOND_THE_TABLE])
        by_flood = self.stored(alone.reshape(-1, 1) * self.flood_volumes, np.repeat(self.states, alone.shape[1]))
        by_flood = np.maximum.accumulate(by_flood.max(axis=1).reshape(alone.shape), axis=1)
        highest = self.highest_storages
        peak_inflows = waves.peaks(self.arriving.volumes)[:, None] / self.hydraulics.shape.peak + self.floods
        equivalent = np.empty(highest.shape)
        for state, (floods, storages) in enumerate(zip(alone, by_flood, strict=True)):
            # While the gates hold the pool, it is the peak inflow that tells how near they are to losing it.
            is_held = highest[:, state] <= storages[0]
            rising = np.interp(highest[:, state], storages, floods)
            equivalent[:, state] = np.where(is_held, np.minimum(peak_inflows, floods[0]), rising)
        return np.maximum(equivalent - equivalent[0], 0.0)

    def equivalent_floods(self, floods: Array) -> Array:
        """By kind of wave, state of the outlets and flood: the flood that alone raises the pool as high."""
        if len(self.arriving) == 1:
            return np.broadcast_to(floods, (1, len(self.capacities), len(floods)))
        added = self.added_floods @ hat_weights(floods, self.floods).T
        return floods + self.state_weights(self.states) @ added


@cached(1)
def standing(routing: WaveRouting) -> Array:
    """The storage by kind of wave, routed state, flood and time, if the dam stands. It is large, and soon done with."""
    shape = (len(routing.arriving), len(routing.states), len(routing.floods), len(TIMES))
    inflows = np.broadcast_to(routing.inflows[:, None], shape).reshape(-1, len(TIMES))
    return routing.stored(inflows, np.broadcast_to(routing.states[:, None], shape[:3]).ravel()).reshape(shape)


@cached(512)
def wave_routing(hydraulics: Hydraulics, arriving: Waves) -> WaveRouting:
    return WaveRouting(hydraulics, arriving)
