"""What each kind of wave does to the dam that it strikes, under each of that dam's loads."""

from dataclasses import dataclass, replace

import numpy as np

from ...caching import cached
from ...methods._checks import Array
from ...study.model import Dam
from ..failure_modes import Mode, modes_of
from ..findings import Finding
from ..ledger.routing_gaps import poorer_reading
from ..ledger.structure_claims import curve_doubt, loose_stretch, unanswered_above
from ..ledger.threats import Scope
from ..pool.breach_wave import Waves
from ..pool.checks import flood_doubt
from ..pool.routed_dam import routed_dam
from ..pool.under_waves import Response, mixed_failures
from ..pool.wave_routing import WaveRouting, wave_routing
from .loads import Loads, outlet_chances

_NEGLIGIBLE = 1e-9


@dataclass(frozen=True, eq=False)
class WaveEffects:
    """Probabilities of failure, by load and kind of wave."""

    lower: Array
    probability: Array
    upper: Array
    at_most: Array
    """With the pools to which the response is not known."""
    gap: Finding | None = None
    """Why it is not known."""
    doubt: Finding | None = None
    """Why the routing cannot be trusted."""


def modes_under_a_wave(scope: Scope) -> tuple[Mode, ...]:
    """An entered annual probability says nothing of a wave, so here every structure keeps its curves."""
    return tuple(mode for mode in modes_of(scope.dam) if mode.load == "pool" and mode.structure in scope.structures)


@cached(1024)
def routes_waves(dam: Dam) -> bool:
    try:
        return (
            dam.is_linked
            and dam.is_routed
            and bool(Response(modes_under_a_wave(Scope(dam))).by_band(routed_dam(dam).under_waves.first).size)
        )
    except ValueError:
        # The dam's own lines give the reason.
        return False


def routing_of(dam: Dam, waves: Waves) -> WaveRouting:
    """For one storm. Of several shapes and starting pools, it takes the harshest."""
    return wave_routing(routed_dam(dam).under_waves.harshest, waves)


def routings_by_shape(dam: Dam, waves: Waves) -> tuple[WaveRouting, ...]:
    """For the waves that leave it. Each is from the highest start, which sends on the most."""
    return tuple(wave_routing(by_start[-1], waves) for by_start in routed_dam(dam).under_waves.routed)


def chance_of(response: Response, dam: Dam, waves: Waves, loads: Loads, side: str = "probability") -> Array:
    """By load and kind of wave. `side` is that of the starting pool, between two that are routed."""
    routed = routed_dam(dam)
    by_state = mixed_failures(routed.under_waves, waves, routed.floods, loads.cases, response)[side]
    return np.minimum((outlet_chances(dam, loads)[:, None] @ by_state.transpose(1, 0, 2)[loads.flood_cases])[:, 0], 1.0)


@cached(256)
def wave_effects(scope: Scope, waves: Waves, loads: Loads) -> WaveEffects:
    dam, modes = scope.dam, modes_under_a_wave(scope)
    weakest, strongest = (tuple(mode.at(side) for mode in modes) for side in ("upper", "lower"))
    point = chance_of(Response(modes), dam, waves, loads)
    if doubt := flood_doubt(dam) or curve_doubt(scope, modes):
        return WaveEffects(0 * point, point, np.ones(point.shape), np.ones(point.shape), doubt=doubt)
    lower = np.minimum(chance_of(Response(strongest, fails_beyond=False), dam, waves, loads, "lower"), point)
    upper = np.maximum(chance_of(Response(weakest), dam, waves, loads, "upper"), point)
    effects = WaveEffects(0 * lower if routed_dam(dam).hydraulics.is_merged else lower, point, upper, upper)
    if unknown := unanswered_above(scope, scope.structures, modes):
        level, gap = unknown
        at_most = chance_of(Response(weakest, level), dam, waves, loads, "upper")
        effects = replace(effects, at_most=np.maximum(at_most, upper), gap=gap)
    if start := loose_stretch(modes):
        effects = replace(effects, doubt=start)
    if reading := poorer_reading(dam):
        poorer = wave_effects(replace(scope, dam=reading.dam), waves, loads)
        if (poorer.at_most > effects.at_most + _NEGLIGIBLE).any():
            upper, at_most = np.maximum(upper, poorer.upper), np.maximum(effects.at_most, poorer.at_most)
            return replace(effects, upper=upper, at_most=at_most, doubt=effects.doubt or reading.gap)
    return effects


@dataclass(frozen=True)
class LoneStrike:
    """One wave on one flood."""

    pool: float
    """While every outlet works. Infinite if it leaves the storage table."""
    above_surcharge: float
    destroys: float


def lone_strike(dam: Dam, wave: Waves, aep: float) -> LoneStrike:
    routed, routing, loads = routed_dam(dam), routing_of(dam, wave), Loads.single(aep)
    flood = routing.equivalent_floods(routed.floods.curve.size([aep]))[1, 0, 0]
    pool = np.interp(flood, routing.hydraulics.floods_reaching[0], routing.hydraulics.levels, right=np.inf)
    above = chance_of(Response((), fails_above=routed.reservoir.surcharge_level), dam, wave, loads)
    return LoneStrike(float(pool), float(above[0, 1]), float(wave_effects(Scope(dam), wave, loads).probability[0, 1]))
