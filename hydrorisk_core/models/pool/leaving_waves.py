"""The waves that leave a dam, whether it stands or falls, sorted into a few kinds. No probability enters here."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached
from ...methods import waves
from ...methods._checks import Array
from ...methods.wave_classes import Classes, classed
from ...methods.waves import TIMES
from ...study.reservoir import Reservoir
from .breach_routing import BreachRouting
from .breach_wave import DescribedBreach, Waves
from .wave_routing import WaveRouting

_OVER_THE_CREST = np.array([0.0, 0.5, 1.2, 3.0, 8.0, 20.0])
_FLOODS_OF_A_BREACH = [0, 3, 6, 9, 11, 13]
"""Which of the routed floods. A breach depends on them much less than on the pool at which it starts."""


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Which of the classed waves leaves, by the kind that arrives, state, flood, and level of `failure_levels`."""

    which: Array
    states: Array
    floods: Array


@dataclass(frozen=True, eq=False)
class Leaving:
    waves: Waves
    classes: Classes
    stands: Outcomes
    falls: Outcomes
    is_routed: bool = True


def failure_levels(reservoir: Reservoir) -> Array:
    """The pools from which breaches are routed. A failure between two of them is shared between both."""
    usual, crest = reservoir.usual_level, reservoir.crest_level
    over = crest + _OVER_THE_CREST
    over = over[: np.searchsorted(over, reservoir.storage[-1].level) + 1]
    levels = np.unique([usual, (usual + crest) / 2, *over])
    return levels[levels >= usual]


def _passing(routing: WaveRouting, standing: Array) -> Array:
    """The outflow less what it would have been without the wave."""
    return routing.arriving.volumes[:, None, None] - (standing - standing[0])


@cached(256)
def leaving_a_pool(routing: WaveRouting, described: DescribedBreach | None) -> Leaving:
    """If the breach has no size, what passes is all that is known to leave."""
    standing = routing.standing(routing.floods, routing.states)
    passing = _passing(routing, standing)
    numbers = np.arange(np.prod(passing.shape[:3])).reshape(*passing.shape[:3], 1)
    stands = Outcomes(numbers, routing.states, routing.floods)
    passing_waves, levels = passing.reshape(-1, len(TIMES)), failure_levels(routing.hydraulics.reservoir)
    at_any_level = np.repeat(numbers, len(levels), axis=3)
    if described is None:
        breached, falls = passing_waves[:0], Outcomes(at_any_level, routing.states, routing.floods)
    elif described.follows_the_pool:
        breached, falls = _grown_in_place(BreachRouting(routing, described), standing, passing, len(passing_waves))
    else:
        breached = waves.centred(passing_waves) + described.attenuated(described.lone_wave(in_a_flood=True))
        falls = Outcomes(len(passing_waves) + at_any_level, routing.states, routing.floods)
    classes = classed(np.vstack([passing_waves, breached]))
    return Leaving(Waves(classes.waves), classes, stands, falls)


def _grown_in_place(breaches: BreachRouting, standing: Array, passing: Array, first: int) -> tuple[Array, Outcomes]:
    """`first` is the number of the first of these waves among all that are classed."""
    routing, levels = breaches.routing, failure_levels(breaches.routing.hydraulics.reservoir)
    states, floods = np.unique([0, len(routing.states) - 1]), np.array(_FLOODS_OF_A_BREACH)
    # A level is routed only if the next larger flood, on the poorest state, gets beyond the level before it.
    highest = breaches.levels_of(standing[:, 0, np.append(floods[1:], -1)].max(axis=2))
    last_levels = np.minimum(np.searchsorted(levels, highest), len(levels) - 1)
    shape = (len(standing), len(states), len(floods), len(levels))
    is_routed = np.broadcast_to(np.arange(len(levels)) <= last_levels[:, None, :, None], shape)
    wave, state, flood, level = np.nonzero(is_routed)
    state, flood = states[state], floods[flood]
    inflows = routing.inflows(routing.floods)[wave, flood]
    breaching = breaches.breaching(inflows, standing[wave, state, flood], routing.states[state], levels[level])
    which = first + np.cumsum(is_routed).reshape(shape) - 1
    outcomes = Outcomes(which, routing.states[states], routing.floods[floods])
    return breaches.leaving(passing[wave, state, flood], breaching), outcomes


@cached(256)
def leaving_unrouted(arriving: Waves, described: DescribedBreach | None) -> Leaving:
    """The reservoir gets no credit. The dam fails at one of two pools: its usual one, or that of a flood."""
    own = [
        described.attenuated(described.lone_wave(in_a_flood)) if described else waves.NO_WAVE
        for in_a_flood in (False, True)
    ]
    breached = (arriving.volumes[:, None] + np.vstack(own)).reshape(-1, len(TIMES))
    classes, count, nothing = classed(np.vstack([arriving.volumes, breached])), len(arriving), np.zeros(1)
    stands = Outcomes(np.arange(count).reshape(count, 1, 1, 1), nothing, nothing)
    falls = Outcomes(count + np.arange(2 * count).reshape(count, 1, 1, 2), nothing, nothing)
    return Leaving(Waves(classes.waves), classes, stands, falls, is_routed=False)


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
    classes = classed((first.volumes[:, None] + second.volumes).reshape(-1, len(TIMES)))
    return Confluence(Waves(classes.waves), classes.shares(np.arange(len(classes.nearest)).reshape(len(first), -1)))
