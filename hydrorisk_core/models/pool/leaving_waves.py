"""The waves that leave a dam, whether it stands or falls, sorted into a few kinds. No probability enters here."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from ...caching import cached
from ...methods import waves
from ...methods._checks import Array
from ...methods.wave_classes import classed
from ...methods.waves import TIMES
from ...study.breach import Reach
from ...study.reservoir import Reservoir
from .breach_routing import BreachRouting
from .breach_wave import ALWAYS_THE_SAME, DescribedBreach, Waves
from .reaches import at_the_next_dam
from .wave_routing import FLOOD_SHARES, WaveRouting, standing

MOST_KINDS = 40
_OVER_THE_CREST = np.array([0.0, 0.5, 1.2, 3.0, 8.0, 20.0])
_FEW_KINDS = 6
_FLOODS_OF_A_BREACH = [0, 2, 4, 6, 9, 11, 13]
"""Which of the routed floods, where more than a few kinds of wave arrive. The wave then outweighs the flood."""

# What decides how closely the kinds are set, in place of the probabilities that must not enter.
_PAST_A_POOL = 3.0
"""The highest priority of what a reservoir makes of a wave."""
_LIKELY_FLOOD, _LIKELY_DEPTH = 1.5, 1.5
"""As a share of the flood that reaches the crest, and in metres over it. Beyond these the priority falls."""


@dataclass(frozen=True)
class Onward:
    """The way from a dam to the next."""

    reach: Reach | None
    most_kinds: int


@dataclass(frozen=True, eq=False)
class Outcomes:
    """By the kind of wave that arrives, state, flood and level of `failure_levels`: the share of each that leaves."""

    shares: Array
    states: Array
    floods: Array


@dataclass(frozen=True, eq=False)
class Leaving:
    waves: Waves
    """As they reach the next dam."""
    by_shape: list[tuple[Outcomes, Outcomes]]
    """For each shape of the dam's floods: if it stands, and if it falls."""
    is_routed: bool = True


@dataclass(frozen=True, eq=False)
class _Unclassed:
    volumes: Array
    priorities: Array
    which: Array
    """The row of each outcome, laid out as in `Outcomes`."""
    states: Array
    floods: Array


def failure_levels(reservoir: Reservoir) -> Array:
    """The pools from which breaches are routed. A failure between two of them is shared between both."""
    usual, crest = reservoir.usual_level, reservoir.crest_level
    over = crest + _OVER_THE_CREST
    over = over[: np.searchsorted(over, reservoir.storage[-1].level) + 1]
    levels = np.unique([usual, (usual + crest) / 2, *over])
    return levels[levels >= usual]


def _classed(by_shape: list[tuple[_Unclassed, _Unclassed]], onward: Onward, is_routed: bool = True) -> Leaving:
    parts = [part for pair in by_shape for part in pair]
    arriving = at_the_next_dam(np.vstack([part.volumes for part in parts]), onward.reach)
    classes = classed(arriving, np.concatenate([part.priorities for part in parts]), onward.most_kinds)
    firsts = accumulate((len(part.volumes) for part in parts), initial=0)
    outcomes = [
        Outcomes(classes.shares[first + part.which], part.states, part.floods)
        for first, part in zip(firsts, parts, strict=False)
    ]
    return Leaving(
        Waves(classes.waves, classes.priorities), list(zip(outcomes[::2], outcomes[1::2], strict=True)), is_routed
    )


def _priorities(routing: WaveRouting) -> Array:
    """By kind of wave, routed state and flood."""
    of_waves = np.minimum(routing.arriving.priorities, _PAST_A_POOL)[:, None, None]
    return (
        of_waves * np.ones((len(routing.states), 1)) * np.minimum(_LIKELY_FLOOD / np.maximum(FLOOD_SHARES, 1), 1) ** 2
    )


@cached(96)
def leaving_a_pool(by_shape: tuple[WaveRouting, ...], described: DescribedBreach | None, onward: Onward) -> Leaving:
    return _classed([_standing_and_falling(routing, described) for routing in by_shape], onward)


def _standing_and_falling(routing: WaveRouting, described: DescribedBreach | None) -> tuple[_Unclassed, _Unclassed]:
    """What passes is the outflow less what it would have been without the wave."""
    storages = standing(routing)
    passing = routing.arriving.volumes[:, None, None] - (storages - storages[0])
    volumes, priorities = passing.reshape(-1, len(TIMES)), _priorities(routing).ravel()
    rows = np.arange(len(volumes)).reshape(*passing.shape[:3], 1)
    stands = _Unclassed(volumes, priorities, rows, routing.states, routing.floods)
    if described and described.follows_the_pool:
        return stands, _grown_in_place(BreachRouting(routing, described), storages, passing)
    if described:
        volumes = waves.centred(volumes) + described.attenuated(described.lone_wave(in_a_flood=True))
        priorities = np.append(ALWAYS_THE_SAME, priorities[1:])
    at_any_level = np.repeat(rows, len(failure_levels(routing.hydraulics.reservoir)), axis=3)
    return stands, _Unclassed(volumes, priorities, at_any_level, routing.states, routing.floods)


def _grown_in_place(breaches: BreachRouting, storages: Array, passing: Array) -> _Unclassed:
    routing, reservoir = breaches.routing, breaches.routing.hydraulics.reservoir
    states, floods, levels = np.arange(len(routing.states)), np.arange(len(routing.floods)), failure_levels(reservoir)
    if len(routing.arriving) > _FEW_KINDS:
        states, floods = np.unique([0, 2 * states[-1] // 3, states[-1]]), np.array(_FLOODS_OF_A_BREACH)
    # A level is routed only if the next larger flood, on the poorest state, gets beyond the level before it.
    highest = breaches.levels_of(routing.highest_storages[:, 0, np.append(floods[1:], -1)])
    last_levels = np.minimum(np.searchsorted(levels, highest), len(levels) - 1)
    shape = (len(storages), len(states), len(floods), len(levels))
    is_routed = np.broadcast_to(np.arange(len(levels)) <= last_levels[:, None, :, None], shape)
    rows = np.cumsum(is_routed).reshape(shape) - 1
    wave, state, flood, level = np.nonzero(is_routed)
    cases = wave, states[state], floods[flood]
    inflows = routing.inflows[wave, floods[flood]]
    breaching = breaches.breaching(inflows, storages[cases], routing.states[states[state]], levels[level])
    depths = np.maximum(levels[level] - reservoir.crest_level, _LIKELY_DEPTH)
    priorities = _priorities(routing)[cases] * _LIKELY_DEPTH / depths
    priorities[rows[0, -1, 0, 0]] = ALWAYS_THE_SAME
    volumes = breaches.leaving(passing[cases], breaching)
    return _Unclassed(volumes, priorities, rows, routing.states[states], routing.floods[floods])


@cached(256)
def leaving_unrouted(arriving: Waves, described: DescribedBreach | None, onward: Onward) -> Leaving:
    """The reservoir gets no credit. The dam fails at one of two pools: its usual one, or that of a flood."""
    own = [
        described.attenuated(described.lone_wave(in_a_flood)) if described else waves.NO_WAVE
        for in_a_flood in (False, True)
    ]
    breached = (arriving.volumes[:, None] + np.vstack(own)).reshape(-1, len(TIMES))
    priorities = np.repeat(np.append(ALWAYS_THE_SAME, arriving.priorities[1:]), len(own))
    count, nothing = len(arriving), np.zeros(1)
    stands = _Unclassed(arriving.volumes, arriving.priorities, np.arange(count).reshape(-1, 1, 1, 1), nothing, nothing)
    falls = _Unclassed(breached, priorities, np.arange(len(breached)).reshape(count, 1, 1, -1), nothing, nothing)
    return _classed([(stands, falls)], onward, is_routed=False)


@dataclass(frozen=True, eq=False)
class Confluence:
    waves: Waves
    shares: Array
    """By the kind of wave from one branch, that from the other, and the kind that they make together."""


@cached(256)
def confluence(first: Waves, second: Waves) -> Confluence:
    """Peak upon peak."""
    if len(first) == 1 or len(second) == 1:
        count = len(first) * len(second)
        return Confluence(max(first, second, key=len), np.eye(count).reshape(len(first), len(second), count))
    priorities = np.minimum.outer(first.priorities, second.priorities)
    priorities[:, 0], priorities[0] = first.priorities, second.priorities
    classes = classed((first.volumes[:, None] + second.volumes).reshape(-1, len(TIMES)), priorities.ravel(), MOST_KINDS)
    return Confluence(Waves(classes.waves, classes.priorities), classes.shares.reshape(len(first), len(second), -1))
