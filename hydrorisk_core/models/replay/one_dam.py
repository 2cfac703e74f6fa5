"""One dam in one storm. Times are in seconds from the peak of its flood, flows in m³/s and volumes in m³."""

from dataclasses import dataclass, replace

import numpy as np

from ...methods import waves
from ...methods._checks import Array
from ...methods.waves import TIMES
from ...study.model import Dam
from ..basin.wave_effects import modes_under_a_wave, routes_waves, routing_of
from ..floods import flood_set
from ..ledger.threats import Scope
from ..pool.breach_routing import BreachRouting, first_reached
from ..pool.breach_wave import CALM_RIVER, DescribedBreach, described_breach
from ..pool.standing_pool import storage_table
from ..pool.under_waves import Response

LIKELIER_THAN_NOT = 0.5


@dataclass(frozen=True)
class Fortune:
    """What the year has in store for one dam."""

    aep: float | None
    """Of its flood. With None it has none, and a failure starts from its usual pool."""
    state: int = 0
    """Of its outlets, as `Hydraulics.pools` numbers them."""
    falls: bool | None = None
    """With None it falls if that is likelier than not."""


@dataclass(frozen=True, eq=False)
class AtADam:
    times: Array
    received: Array
    released: Array
    levels: Array | None
    """None if it is not routed."""
    leaving: Array
    """What it releases beyond its usual outflow, by each of `TIMES` after `leaves_at`."""
    probability: float | None
    """That the highest pool, had it stood, destroys it."""
    leaves_at: float = 0.0
    breached_at: float | None = None
    leaves_the_table: bool = False

    @property
    def falls(self) -> bool:
        return self.breached_at is not None


def in_a_storm(dam: Dam, arriving: Array, fortune: Fortune) -> AtADam:
    """`arriving` is one wave, with its peak at time 0."""
    described = described_breach(dam)
    if not routes_waves(dam):
        stands = AtADam(TIMES, arriving, arriving, None, arriving, None)
        return _with_a_lone_wave(stands, described, fortune.aep is not None, 0.0) if fortune.falls else stands
    assert dam.floods
    routing = routing_of(dam, CALM_RIVER)
    size = float(flood_set(dam.floods, dam.consequence_class).curve.size(fortune.aep)) if fortune.aep else 0.0
    inflows = size * routing.flood_volumes + np.array([arriving, 0 * arriving])
    standing, without = routing.stored(inflows, np.full(2, fortune.state))
    levels = np.interp(standing, routing.table[1], routing.table[0])
    tops = np.append(routing.hydraulics.levels, np.inf)
    fragility = np.maximum.accumulate(Response(modes_under_a_wave(Scope(dam))).by_band(routing.hydraulics))
    chance = float(fragility[np.searchsorted(tops, levels.max())])
    passing, released = arriving - (standing - without), inflows[0] - (standing - standing[0])
    stands = AtADam(TIMES, inflows[0], released, levels, passing, chance, leaves_the_table=levels.max() > tops[-2])
    if not (chance >= LIKELIER_THAN_NOT if fortune.falls is None else fortune.falls):
        return stands
    # Its strength is the median of those that this pool overcomes.
    strength = min(float(tops[np.searchsorted(fragility, chance / 2)]), levels.max()) if chance else levels.max()
    strength = strength if fortune.aep else float(levels[0])
    if described and described.follows_the_pool:
        return _grown(stands, BreachRouting(routing, described), standing, fortune.state, strength)
    if not described:
        storage = np.interp([strength], *routing.table[:2])
        return replace(stands, breached_at=float(first_reached(standing[None], storage)[0]))
    peak = waves.peak_times(passing) if passing.any() else TIMES[levels.argmax()] * (levels.max() > levels[0])
    fallen = _with_a_lone_wave(stands, described, True, float(peak))
    emptied = np.interp(fallen.times, TIMES, standing + released) - fallen.released
    listed_levels, listed_storages = storage_table(routing.hydraulics.reservoir)
    return replace(fallen, levels=np.interp(emptied, listed_storages, listed_levels))


def _with_a_lone_wave(stands: AtADam, described: DescribedBreach | None, in_a_flood: bool, peak: float) -> AtADam:
    """Its peak is put on that of the wave that passes."""
    if not described:
        return replace(stands, breached_at=peak)
    own = described.lone_wave(in_a_flood)
    start = peak + float(TIMES[max(int(np.argmax(own[0] > 0)) - 1, 0)])
    times = peak + TIMES
    received, released, passing = (
        np.interp(times, TIMES, each) for each in (stands.received, stands.released, stands.leaving)
    )
    leaving = passing + described.attenuated(own)[0]
    return replace(
        stands,
        times=times,
        received=received,
        released=released + own[0],
        leaving=leaving,
        leaves_at=peak,
        breached_at=start,
    )


def _grown(stands: AtADam, breaches: BreachRouting, standing: Array, state: int, strength: float) -> AtADam:
    breaching = breaches.breaching(stands.received[None], standing[None], np.array([state]), np.array([strength]))
    start = float(breaching.starts[0])
    before = start - 1 > TIMES
    times = np.append(TIMES[before], breaching.times[0])
    storages = np.append(standing[before], breaching.storages[0])
    received = np.interp(times, TIMES, stands.received)
    return replace(
        stands,
        times=times,
        received=received,
        released=received - (storages - storages[0]),
        levels=breaches.levels_of(storages),
        leaving=breaches.leaving(stands.leaving[None], breaching)[0],
        leaves_at=start + float(breaching.peaks_at[0]),
        breached_at=start,
    )
