"""The conditions within which the dams of a river are independent, and what each means for one dam."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods._checks import Array
from ...methods.shared_scores import Cells, Sharing, sharing
from ..pool.under_waves import STORM_CELLS
from .loads import EARTHQUAKE_CELLS, Loads


@dataclass(frozen=True)
class Start:
    """An episode that has one condition."""

    kind: str
    """alone, outside_dam or basin_event."""
    key: str
    """Of the dam or of the event."""
    aep: float | None
    """Of the flood that its waves meet. None leaves that to the dams upstream of each."""


@dataclass(frozen=True)
class Conditions:
    """Those of the storm under each correlation, of the earthquake under each, and then one for each start."""

    flood_correlations: tuple[float, ...]
    earthquake_correlations: tuple[float, ...]
    starts: tuple[Start, ...]
    aeps: tuple[float, ...]
    """Of all the floods that a wave may meet outside the storm."""

    @cached_property
    def _shared(self) -> list[Sharing]:
        return [
            *(sharing(STORM_CELLS, each) for each in self.flood_correlations),
            *(sharing(EARTHQUAKE_CELLS, each) for each in self.earthquake_correlations),
        ]

    @cached_property
    def chances(self) -> Array:
        return np.concatenate([*(each.chances for each in self._shared), np.ones(len(self.starts))])

    @cached_property
    def _first_of_episodes(self) -> Array:
        return np.cumsum([0, *(len(each.chances) for each in self._shared), *[1] * len(self.starts)])[:-1]

    def __len__(self) -> int:
        return len(self.chances)

    @property
    def shared_episodes(self) -> int:
        return len(self._shared)

    def by_episode(self, values: Array) -> Array:
        """From the conditions, along a last axis. A start's figure holds given that it occurs."""
        return np.add.reduceat(values * self.chances, self._first_of_episodes, axis=-1)

    def number_of(self, kind: str, key: str) -> int:
        return self._numbers[kind, key]

    @cached_property
    def _numbers(self) -> dict[tuple[str, str], int]:
        first = len(self) - len(self.starts)
        return {(start.kind, start.key): first + number for number, start in enumerate(self.starts)}

    def _scores(self, cells: Cells, correlations: tuple[float, ...]) -> Array:
        return np.vstack([np.zeros((0, len(cells))), *(sharing(cells, each).scores for each in correlations)])

    @cached_property
    def floods(self) -> Array:
        """For each condition of the storm, the probability of each cell of a dam's flood."""
        return self._scores(STORM_CELLS, self.flood_correlations)

    @cached_property
    def shakings(self) -> Array:
        return self._scores(EARTHQUAKE_CELLS, self.earthquake_correlations)


@cached(256)
def _single_floods(conditions: Conditions, loads: Loads) -> Array:
    places = {aep: loads.shaken.stop + number for number, aep in enumerate(loads.aeps)}
    return np.array([places[start.aep or loads.usual_aep] for start in conditions.starts], dtype=int)


def by_condition(values: Array, conditions: Conditions, loads: Loads) -> Array:
    """From the loads, along the first axis."""
    flat = values.reshape(len(values), -1)
    parts = (
        conditions.floods @ flat[: loads.shaken.start],
        conditions.shakings @ flat[loads.shaken],
        flat[_single_floods(conditions, loads)],
    )
    return np.concatenate(parts).reshape(-1, *values.shape[1:])


@cached(64)
def shared(conditions: Conditions) -> Conditions:
    """The equal one whose tables are built already, if there is one."""
    return conditions
