"""A storm that has been played, read off at moments of the common clock."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached_property
from ...methods import waves
from ...methods._checks import Array
from ...methods.waves import TIMES
from ..pool.flood_shapes import HOUR
from .storm import Played

_WORTH_WATCHING = 0.3
"""The film runs while some dam's inflow or outflow is above this share of its peak."""
_EVEN_SHARE = 0.5
"""Of the frames. The others go where the flows change fastest."""
_FINE = 2000
_OPENS_IN = 600.0
"""In seconds, at the least, so that a breach is seen to open."""


@dataclass(frozen=True, eq=False)
class Track:
    """One dam on the common clock. Times are in seconds."""

    played: Played

    @cached_property
    def times(self) -> Array:
        """The middles of its steps, to which the flows belong."""
        times = self.played.flood_peaks_at + self.played.at_the_dam.times
        return (times[1:] + times[:-1]) / 2

    def _flows(self, volumes: Array) -> Array:
        # What a breach withholds later can exceed a small flood, but no river runs backward.
        return np.maximum(waves.flows(volumes, self.played.at_the_dam.times), 0.0)

    @cached_property
    def inflow(self) -> Array:
        return self._flows(self.played.at_the_dam.received)

    @cached_property
    def outflow(self) -> Array:
        return self._flows(self.played.at_the_dam.released)

    @property
    def peak_pool(self) -> float | None:
        levels = self.played.at_the_dam.levels
        return None if levels is None else float(levels.max())

    def pool_at(self, time: float) -> float | None:
        dam = self.played.at_the_dam
        return (
            None if dam.levels is None else float(np.interp(time - self.played.flood_peaks_at, dam.times, dam.levels))
        )

    def opened_at(self, time: float) -> float:
        if (start := self.played.breached_at) is None or time < start:
            return 0.0
        return min((time - start) / max(self.times[self.outflow.argmax()] - start, _OPENS_IN) + 0.05, 1.0)

    def along_the_reach(self, time: Array | float, shares: Array) -> Array:
        """The flow at these shares of the way to the next dam. The wave changes evenly between its two ends."""
        dam, link, since = self.played.at_the_dam, self.played.link, time - shares * self.played.link.travel_time
        middles, peak = (TIMES[1:] + TIMES[:-1]) / 2, self.played.flood_peaks_at
        leaving = np.interp(since - peak - dam.leaves_at, middles, waves.flows(dam.leaving))
        arriving = np.interp(since + link.travel_time - peak - link.between_peaks, middles, waves.flows(link.arriving))
        return np.maximum(np.interp(since, self.times, self.outflow) + shares * (arriving - leaving), 0.0)

    def highest_along_the_reach(self, shares: Array) -> Array:
        peak, travel_time = self.times[self.outflow.argmax()], self.played.link.travel_time
        arrives = self.played.flood_peaks_at + self.played.link.between_peaks - travel_time
        return np.max([self.along_the_reach(time + shares * travel_time, shares) for time in (peak, arrives)], axis=0)


def span_of(tracks: list[Track]) -> tuple[float, float]:
    times = np.concatenate(
        [
            [-HOUR, HOUR],
            *(
                track.times[flows > _WORTH_WATCHING * flows.max()]
                for track in tracks
                for flows in (track.inflow, track.outflow)
            ),
        ]
    )
    margin = 0.15 * np.ptp(times)
    return float(times.min() - margin), float(times.max() + margin)


def moments_of(tracks: list[Track], count: int) -> Array:
    times = np.linspace(*span_of(tracks), _FINE)
    flows = np.array(
        [np.interp(times, track.times, each) for track in tracks for each in (track.inflow, track.outflow)]
    )
    change = np.append(0.0, np.cumsum(np.abs(np.diff(flows)).sum(axis=0)))
    progress = _EVEN_SHARE * np.linspace(0, 1, _FINE) + (1 - _EVEN_SHARE) * change / (change[-1] or 1.0)
    return np.interp(np.linspace(0, progress[-1], count), progress, times)
