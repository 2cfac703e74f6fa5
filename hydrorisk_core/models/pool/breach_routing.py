"""A breach that grows through a reservoir while a flood, and perhaps a wave, are flowing in."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached_property
from ...methods import waves
from ...methods._checks import Array
from ...methods.level_pool import stored
from ...methods.waves import LATER, TIMES
from .breach_wave import DescribedBreach
from .wave_routing import WaveRouting

_ROWS_BELOW, _BANDS_A_ROW = 40, 5
_QUICKEST = 60.0
"""In seconds. A breach that forms sooner is routed in the steps of one that takes this long."""
_AGES = np.concatenate([1 - np.linspace(1, 0, 36, endpoint=False) ** 1.25, 1 + LATER / (50 * _QUICKEST)])
"""In formation times. The steps are shortest where the breach becomes whole, since that is where its peak is."""
_EVER_SO_LITTLE = 1e-9


@dataclass(frozen=True, eq=False)
class Breaching:
    """Each row is one failure. Volumes are in m³, and times in seconds from the start of its breach."""

    starts: Array
    """When the breach starts, from the peak of the flood."""
    units: Array
    """Its times are `_AGES` in this unit."""
    storages: Array
    added: Array
    """The volume released beyond what the dam would have released, had it stood."""

    @property
    def times(self) -> Array:
        """Of the storages, from the peak of the flood."""
        return self.starts[:, None] + self.units[:, None] * _AGES

    @property
    def peaks_at(self) -> Array:
        return self.units * waves.peak_times(self.added, _AGES)

    def at(self, values: Array, times: Array) -> Array:
        return waves.passed_by(values, times / self.units[:, None], _AGES)


@dataclass(frozen=True)
class BreachRouting:
    routing: WaveRouting
    described: DescribedBreach

    @cached_property
    def _table(self) -> tuple[Array, Array, Array]:
        """Levels from the breach's bottom up. Below the usual pool the gates are shut, since they try to hold it."""
        levels, storages, outflows = self.routing.table
        rows = np.unique([*range(0, len(levels), _BANDS_A_ROW), len(levels) - 2, len(levels) - 1])
        bottom = min(self.described.bottom, levels[0])
        below = bottom + (levels[0] - bottom) * np.linspace(0, 1, _ROWS_BELOW) ** 1.5
        held = np.interp(below, *self.described.table)
        return (
            np.append(below, levels[rows]),
            np.append(held - held[-1] + storages[0], storages[rows]),
            np.hstack([np.zeros((len(outflows), _ROWS_BELOW)), outflows[:, rows]]),
        )

    def levels_of(self, storages: Array) -> Array:
        return np.interp(storages, self._table[1], self._table[0])

    def breaching(self, inflows: Array, standing: Array, states: Array, failure_levels: Array) -> Breaching:
        """`standing` is the storage had the dam stood. The breach starts when that first reaches the failure's level.

        If it never does, the breach starts at the highest pool, but from the failure's level. Such failures only serve
        to interpolate between.
        """
        levels, storages, outflows = self._table
        first_storages = np.interp(failure_levels, levels, storages)
        starts = first_reached(standing, first_storages)
        pairs, sets = np.unique(np.column_stack([states, failure_levels]), axis=0, return_inverse=True)
        with_breach, units, sets = [], [], sets.ravel()
        for state, level in pairs.tolist():
            opening, bottom = self.described.opening(level), min(self.described.bottom, level)
            units.append(max(opening.formation_time, _QUICKEST))
            # Time is counted in each breach's own unit, so that all can take their steps together.
            through_it = opening.flow(levels, units[-1] * _AGES[:, None], level, bottom)
            with_breach.append(units[-1] * (outflows[int(state)] + through_it))
        at = starts[:, None] + np.array(units)[sets, None] * _AGES
        received = np.ascontiguousarray(waves.passed_by(inflows, at).T)
        history = stored(_AGES, received, storages, np.stack(with_breach, axis=1), sets, first_storages).T
        had_it_stood = waves.passed_by(standing, at)
        added = had_it_stood - had_it_stood[:, :1] + history[:, :1] - history
        return Breaching(starts, np.array(units)[sets], history, added)

    def leaving(self, passing: Array, breaching: Breaching) -> Array:
        """The wave that passes anyway with what the breach adds, as volumes at `TIMES` from the breach's peak."""
        peaks_at = breaching.peaks_at[:, None]
        own = breaching.at(breaching.added, peaks_at + self.described.breach.attenuation * TIMES)
        return own + waves.passed_by(passing, breaching.starts[:, None] + peaks_at + TIMES)


def first_reached(standing: Array, storages: Array) -> Array:
    rows, targets = np.arange(len(standing)), storages * (1 + _EVER_SO_LITTLE) + _EVER_SO_LITTLE
    after = np.maximum((standing > targets[:, None]).argmax(axis=1), 1)
    earlier, later = standing[rows, after - 1], standing[rows, after]
    share = np.clip((targets - earlier) / np.maximum(later - earlier, _EVER_SO_LITTLE), 0, 1)
    crossing = TIMES[after - 1] + share * (TIMES[after] - TIMES[after - 1])
    highest = standing.max(axis=1)
    at_the_highest = np.where(highest > standing[:, 0], TIMES[standing.argmax(axis=1)], 0.0)
    return np.where(highest > targets, crossing, at_the_highest)
