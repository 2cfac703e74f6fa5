"""How likely a routed dam is to fail under each kind of wave, in each of some floods, and from which pool."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached
from ...methods._checks import Array
from ...methods.interpolation import hat_weights
from ...methods.shared_scores import Cells
from ..failure_modes import Mode, band_fragilities
from ..floods import FloodSet
from ..sections.fragility import SIDES
from .breach_wave import Waves
from .hydraulics import Hydraulics
from .leaving_waves import failure_levels
from .pool_cases import PoolCases
from .wave_routing import WaveRouting, wave_routing

STORM_CELLS = Cells.narrowing(0.2, 0.05)
_AROUND_ONE_FLOOD = 0.002
"""A single flood is read as this share more or less, since the curves are held as means over bands."""
_NARROWEST = 1e-8
_NEVER_SURE = 1e-9


@dataclass(frozen=True)
class FloodCases:
    """Each cell of the year's flood, if the storm is among them, and then single floods."""

    with_storm: bool
    aeps: tuple[float, ...] = ()

    @property
    def storm(self) -> int:
        """The number of cases that belong to the storm."""
        return len(STORM_CELLS) if self.with_storm else 0

    def sizes(self, floods: FloodSet) -> Array:
        """The least flood of each case, and the largest."""
        edges, single = floods.curve.size_at_quantile(STORM_CELLS.edges), floods.curve.size(self.aeps)
        return np.array([np.append(ends[: self.storm], single) for ends in (edges[:-1], edges[1:])])


@dataclass(frozen=True)
class Response:
    """What destroys the dam."""

    modes: tuple[Mode, ...]
    fails_above: float = np.inf
    """A level, whatever the modes say."""
    fails_beyond: bool = True
    """The end of the storage table."""

    def by_band(self, hydraulics: Hydraulics) -> Array:
        """At the starting pool, in each band of the pool, and beyond the table."""
        levels = hydraulics.levels
        bands = np.zeros(len(levels))
        if self.modes:
            bands = band_fragilities(self.modes, hydraulics.edges, hydraulics.reservoir.normal_level).sum(axis=0)
        above = np.clip((levels[1:] - self.fails_above) / np.diff(levels), 0, 1)
        bands = np.minimum(np.maximum(bands, np.append(levels[0] > self.fails_above, above)), 1.0)
        return np.append(bands, 1.0 if self.fails_beyond else bands[-1])


@cached(32)
def _running_sums(
    hydraulics: Hydraulics, response: Response, states: tuple[int, ...] | None
) -> tuple[Array, Array, Array]:
    """For each state, the floods at which the bands start, what holds in each band, and its integral up to there.

    For all states it is the probability of failure. For some, it is the columns of `Pools`.
    """
    reaching = hydraulics.floods_reaching[slice(None) if states is None else list(states)]
    bands = response.by_band(hydraulics)[:, None] if states is None else _by_level(hydraulics, response)
    starts = np.hstack([np.zeros((len(reaching), 1)), reaching])
    sums = np.zeros((*starts.shape, bands.shape[1]))
    np.cumsum(np.diff(starts)[..., None] * bands[:-1], axis=1, out=sums[:, 1:])
    return starts, bands, sums


def _by_level(hydraulics: Hydraulics, response: Response) -> Array:
    """Its strength is drawn once, so it fails as soon as the pool reaches that."""
    levels, bands = hydraulics.levels, response.by_band(hydraulics)
    middles = np.concatenate([levels[:1], (levels[1:] + levels[:-1]) / 2, levels[-1:]])
    places, so_far = hat_weights(middles, failure_levels(hydraulics.reservoir)), np.maximum.accumulate(bands)
    fails_at = np.cumsum(np.diff(so_far, prepend=0.0)[:, None] * places, axis=0)
    fails_at *= np.divide(bands, so_far, out=np.zeros(len(bands)), where=so_far > 0)[:, None]
    return np.hstack([fails_at, np.maximum(1 - bands, _NEVER_SURE)[:, None] * places])


def _means(
    routing: WaveRouting, floods: FloodSet, cases: FloodCases, response: Response, states: tuple[int, ...] | None
) -> Array:
    """Over each case's range of equivalent floods. By state, case, kind of wave, and column of `_running_sums`."""
    starts, bands, sums = _running_sums(routing.hydraulics, response, states)
    sizes = cases.sizes(floods)
    ends = routing.equivalent_floods(sizes.ravel())[:, slice(None) if states is None else list(states)]
    ends = ends.transpose(1, 2, 0).reshape(len(starts), *sizes.shape, -1)
    margins = np.where(np.arange(sizes.shape[1]) < cases.storm, _NARROWEST, _AROUND_ONE_FLOOD)[:, None]
    ends = np.stack([ends.min(axis=1) * (1 - margins), ends.max(axis=1) * (1 + margins)], axis=1)
    band = np.array([each[1:].searchsorted(flood) for each, flood in zip(starts, ends, strict=True)])
    place = band + starts.shape[1] * np.arange(len(starts))[:, None, None, None]
    before = sums.reshape(-1, bands.shape[1]).take(place, axis=0)
    within = (ends - starts.take(place))[..., None] * bands.take(band, axis=0)
    integrals = (before[:, 1] - before[:, 0]) + (within[:, 1] - within[:, 0])
    return np.clip(integrals / (ends[:, 1] - ends[:, 0])[..., None], 0, 1)


@cached(64)
def failures(routing: WaveRouting, floods: FloodSet, cases: FloodCases, response: Response) -> Array:
    """By state of the outlets, case and kind of wave."""
    return _means(routing, floods, cases, response, None)[..., 0]


@cached(64)
def mixed_failures(
    pool: PoolCases, arriving: Waves, floods: FloodSet, cases: FloodCases, response: Response
) -> dict[str, Array]:
    """By side, over the shapes of the floods and the starting pools. Each is laid out as `failures` is."""
    if pool.is_single:
        return dict.fromkeys(SIDES, failures(wave_routing(pool.first, arriving), floods, cases, response))
    # A storm's wave comes in the season of the floods, and any other at any time.
    shares = pool.start_shares[:, (np.arange(cases.storm + len(cases.aeps)) >= cases.storm).astype(int)]
    by_side = sum(
        shape.share
        * shares[:, None, :, start, None]
        * _means(wave_routing(hydraulics, arriving), floods, cases, response, None)[..., 0]
        for shape, by_start in zip(pool.shapes, pool.routed, strict=True)
        for start, hydraulics in enumerate(by_start)
    )
    return dict(zip(SIDES, np.asarray(by_side), strict=True))


@dataclass(frozen=True, eq=False)
class Pools:
    """By routed state, case, kind of wave and level of `failure_levels`."""

    fails_at: Array
    stands_at: Array
    """It stands, and its highest pool is there."""


@cached(12)
def pools(routing: WaveRouting, floods: FloodSet, cases: FloodCases, response: Response) -> Pools:
    return Pools(*np.split(_means(routing, floods, cases, response, tuple(routing.states.tolist())), 2, axis=3))
