"""One dam in each condition: how likely it is to fall under each kind of wave, and which kind then leaves it."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods import waves
from ...methods._checks import Array
from ...methods.interpolation import hat_weights
from ...study.model import Dam
from ..ledger.threats import Scope
from ..pool.breach_wave import Waves
from ..pool.checks import flood_doubt
from ..pool.leaving_waves import Leaving, Outcomes
from ..pool.routed_dam import routed_dam
from ..pool.under_waves import Response, pools
from ..pool.wave_routing import WaveRouting
from ..spillway.design_combinations import DesignCombinations, Wave
from .conditions import Conditions, by_condition
from .course import QUIET, Arrival, Effect
from .loads import Loads, outlet_chances
from .own_failures import OwnFailures
from .wave_effects import chance_of, modes_under_a_wave, routes_waves, routings_by_shape, wave_effects

_TINY = 1e-300


@dataclass(frozen=True)
class Exposure:
    """A dam, or one structure of it, with the waves that can reach it."""

    own: OwnFailures
    arriving: Waves
    loads: Loads
    is_spoken_for: bool
    conditions: Conditions
    forced: tuple[tuple[int, float], ...]
    """The conditions that start with its failure, each with the probability of that."""

    @property
    def scope(self) -> Scope:
        return self.own.scope

    def in_conditions(self, by_load: Array) -> Array:
        return by_condition(by_load, self.conditions, self.loads)

    def own_by_load(self, side: str) -> Array:
        return _own_by_load(self.own, self.loads, side)

    @cached_property
    def unforced(self) -> Array:
        shares = np.ones((len(self.conditions), 1))
        for number, probability in self.forced:
            shares[number] = 1 - probability
        return shares

    def destroys(self, arrival: Arrival, side: str) -> Array:
        """By load and kind of wave. Beside a bound's sides there is `at_most`, which includes what is unanswered."""
        nothing = np.zeros((len(self.loads), 1 if arrival == QUIET else len(self.arriving)))
        is_counted = side != "at_most"
        match arrival.effect:
            case Effect.FATAL:
                # Such a link does not say which structure fails.
                return nothing + (not (self.scope.structure and is_counted))
            case Effect.FROM_OUTSIDE:
                outside = self.scope.dam.hazards.outside_dam
                assert outside
                line = self.own.total("outside_dam", side if is_counted else "upper")
                return nothing + min(line / max(outside.probability, _TINY), 1.0)
            case Effect.ROUTED if is_counted:
                return getattr(wave_effects(self.scope, self.arriving, self.loads), side)
            case Effect.ROUTED | Effect.BOUNDED if not is_counted:
                return nothing + self._at_most(arrival.has_unknown_part)
        return nothing

    def _at_most(self, has_unknown_part: bool) -> Array | float:
        dam, unknown = self.scope.dam, float(not self.is_spoken_for)
        if not (dam.floods and dam.spillway):
            return unknown
        if has_unknown_part:
            return np.append(unknown, np.ones(len(self.arriving) - 1))
        if routes_waves(dam):
            return wave_effects(self.scope, self.arriving, self.loads).at_most
        return _not_passed(dam, self.arriving)

    @cached_property
    def leaves(self) -> Array:
        """By condition and kind of wave: the wave takes the pool beyond the storage table."""
        beyond = chance_of(Response(()), self.scope.dam, self.arriving, self.loads)
        return self.unforced * self.in_conditions(beyond - beyond[:, :1])

    @cached_property
    def _added(self) -> dict[tuple[Arrival, str], Array]:
        return {}

    def added(self, arrival: Arrival, side: str) -> Array:
        """By condition and kind of wave: it would have stood, and the wave destroys it."""
        if (arrival, side) not in self._added:
            flooded, shaken = self.own_by_load("probability")
            by_load = (1 - shaken) * np.maximum(self.destroys(arrival, side) - flooded, 0.0)
            self._added[arrival, side] = self.unforced * self.in_conditions(by_load)
        return self._added[arrival, side]


@cached(512)
def _own_by_load(own: OwnFailures, loads: Loads, side: str) -> Array:
    """It fails with no wave: under its flood, and when it is shaken."""
    chances = np.zeros((2, len(loads), 1))
    chances[0, : loads.shaken.start, 0] = own.in_the_storm(side)
    chances[1, loads.shaken, 0] = own.in_the_earthquake(side)
    return chances


@cached(256)
def _not_passed(dam: Dam, arriving: Waves) -> Array:
    """A dam that is not routed is taken to fail once its spillway does not pass the wave."""
    try:
        loads, is_doubted = DesignCombinations(dam), bool(flood_doubt(dam))
        peaks = waves.peaks(arriving.volumes[1:]).tolist()
        return np.array([0.0, *(1.0 if is_doubted else loads.wave_not_passed(Wave(1.0, peak)) for peak in peaks)])
    except ValueError:
        return np.ones(len(arriving))


@cached(160)
def exposure(key: Exposure) -> Exposure:
    """The equal one that has been worked out already, if there is one."""
    return key


@dataclass(frozen=True, eq=False)
class _Releases:
    """By load, kind of wave that arrives and kind that leaves. The last axis adds up to 1."""

    stands: Array
    by_its_curves: Array
    share_of_its_curves: Array
    """By load and kind that arrives: the probability of failing by them."""
    at_its_highest: Array
    """It fails for a reason that its curves do not give."""
    at_its_usual_pool: Array


def _leaves(outcomes: Outcomes, by_state: Array, by_flood: Array) -> Array:
    """From the probabilities by load, kind of wave, routed state and level, and each load's share of each flood."""
    shares = outcomes.shares.transpose(0, 2, 1, 3, 4)
    weights = by_flood[None, :, :, None, None] * by_state.transpose(1, 0, 2, 3)[:, :, None]
    found = weights.reshape(*weights.shape[:2], -1) @ shares.reshape(len(shares), -1, shares.shape[-1])
    return found.transpose(1, 0, 2)


def _as_shares(chances: Array) -> Array:
    return chances / np.maximum(chances.sum(axis=-1, keepdims=True), _TINY)


def _under_one_shape(dam: Dam, routing: WaveRouting, stands: Outcomes, falls: Outcomes, loads: Loads) -> Array:
    """By load, kind that arrives and kind that leaves: it stands, fails by its curves, or fails at its highest."""
    floods = routed_dam(dam).floods
    by_pool = pools(routing, floods, loads.cases, Response(modes_under_a_wave(Scope(dam))))
    chances = outlet_chances(dam, loads, meets_waves=len(routing.arriving) > 1) @ routing.state_weights(routing.states)
    fails_at, stands_at = (
        chances[:, None, :, None] * each.transpose(1, 2, 0, 3)[loads.flood_cases]
        for each in (by_pool.fails_at, by_pool.stands_at)
    )
    sizes = loads.cases.sizes(floods).mean(axis=0)[loads.flood_cases]
    to_breached, by_flood = routing.state_weights(falls.states)[routing.states].T, hat_weights(sizes, falls.floods)
    passes = _leaves(stands, stands_at.sum(axis=3, keepdims=True), hat_weights(sizes, stands.floods))
    return np.array([passes, *(_leaves(falls, to_breached @ each, by_flood) for each in (fails_at, stands_at))])


@cached(40)
def _releases(dam: Dam, arriving: Waves, leaving: Leaving, loads: Loads) -> _Releases:
    stands, falls = leaving.by_shape[0]
    if not leaving.is_routed:
        passes, breached = (each.shares[None, :, 0, 0] for each in (stands, falls))
        in_a_flood = breached[:, :, 1]
        return _Releases(passes[:, :, 0], in_a_flood, np.zeros((1, 1)), in_a_flood, breached[:, :, 0])
    by_shape = zip(routed_dam(dam).cases.shapes, routings_by_shape(dam, arriving), leaving.by_shape, strict=True)
    passes, by_its_curves, at_its_highest = np.sum(
        [shape.share * _under_one_shape(dam, routing, *outcomes, loads) for shape, routing, outcomes in by_shape],
        axis=0,
    )
    return _Releases(
        _as_shares(passes),
        _as_shares(by_its_curves),
        by_its_curves.sum(axis=2),
        _as_shares(at_its_highest),
        falls.shares[None, :, -1, 0, 0],
    )


@dataclass(frozen=True, eq=False)
class Passage:
    """By condition, kind of wave that arrives and kind that leaves."""

    stands: Array
    falls: Array
    share_alone: Array
    """By condition and kind that arrives: the share of its falls that needed no wave."""


@cached(32)
def passage(exposed: Exposure, leaving: Leaving | None, arrival: Arrival, side: str) -> Passage:
    flooded, shaken = exposed.own_by_load("upper" if side == "at_most" else side)
    # Its outlets and its strength are drawn once, so what its own flood destroys is destroyed with a wave too.
    falls = np.maximum(exposed.destroys(arrival, side), flooded)[..., None]
    unshaken, unforced = 1 - shaken[..., None], exposed.unforced[..., None]
    with_no_flood = 1 - unforced + unforced * exposed.in_conditions(shaken[..., None])
    stays, goes, alone = (
        unforced * exposed.in_conditions(unshaken * each) for each in (1 - falls, falls, flooded[..., None])
    )
    share_alone = np.minimum((alone + with_no_flood) / np.maximum(goes + with_no_flood, _TINY), 1.0)[..., 0]
    if arrival.effect in (Effect.NONE, Effect.FROM_OUTSIDE):
        # The dam's ledger has a wave from outside the study among its own causes.
        share_alone = np.ones(share_alone.shape)
    if leaving is None:
        return Passage(stays, goes + with_no_flood, share_alone)
    releases, kinds = _releases(exposed.scope.dam, exposed.arriving, leaving, exposed.loads), slice(falls.shape[1])
    by_its_curves = np.minimum(falls, releases.share_of_its_curves[:, kinds, None])
    breached = (
        by_its_curves * releases.by_its_curves[:, kinds] + (falls - by_its_curves) * releases.at_its_highest[:, kinds]
    )
    if arrival != QUIET:
        stays = unforced * exposed.in_conditions(unshaken * (1 - falls) * releases.stands)
    return Passage(
        stays,
        unforced * exposed.in_conditions(unshaken * breached) + with_no_flood * releases.at_its_usual_pool[:, kinds],
        share_alone,
    )
