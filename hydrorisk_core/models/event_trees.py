"""A dam's event trees: their branches at a load, and what they add to the dam with intervention and without."""

import math
from dataclasses import dataclass

import numpy as np

from ..methods._checks import Array
from ..methods.event_tree import Path, failure_from, paths
from ..methods.events import any_of
from ..study.event_tree import EventTree
from ..study.failure_mode import FailureMode
from ..study.model import Dam, Study
from ..study.paths import with_values
from .entered_curves import step_gates
from .failure_modes import Mode, modes_of
from .structures import StructureFailures, structure_failures

_MOST_PATHS = 24


@dataclass(frozen=True)
class TreeMode:
    dam: Dam
    path: str
    """From the dam."""

    @property
    def tree(self) -> EventTree:
        tree = self.dam.modes[self.path].tree
        assert tree
        return tree

    @property
    def mode(self) -> Mode:
        entered = (mode for mode in modes_of(self.dam) if isinstance(mode.source, FailureMode))
        return dict(zip(self.dam.modes, entered, strict=True))[self.path]

    def with_intervention(self, counts: bool) -> "TreeMode":
        is_the_same = self.dam.counts_intervention == counts
        return self if is_the_same else TreeMode(self.dam.revised(counts_intervention=counts), self.path)

    @property
    def _failures(self) -> StructureFailures | None:
        """None while its load or a step is not known."""
        mode = self.mode
        if mode.doubt or (mode.load == "pool" and not self.dam.is_linked):
            return None
        is_entered = self.dam.structures[mode.structure].probability is not None
        return structure_failures(self.dam, mode.structure if is_entered else None)

    @property
    def _by_band(self) -> tuple[Array, Array] | None:
        if not (failures := self._failures):
            return None
        load, modes = failures.load(self.mode.load), failures.modes_under(self.mode.load)
        return load.middles, load.failures_by_band(modes)[modes.index(self.mode)]

    @property
    def probability(self) -> float:
        """In a year, as the ledger shares it among the modes of one load. NaN if it is not known."""
        return float(by_band[1].sum()) if (by_band := self._by_band) else math.nan

    @property
    def typical_load(self) -> float:
        """That of its own levels which lies nearest to the median of its failures."""
        loads = np.array(self.tree.loads or [0.0])
        if not (by_band := self._by_band) or not by_band[1].any():
            return float(loads[-1])
        median = by_band[0][np.searchsorted(np.cumsum(by_band[1]), by_band[1].sum() / 2)]
        return float(loads[np.abs(loads + self.mode.datum - median).argmin()])

    def chances(self, loads: Array) -> dict[str, Array]:
        """Of each branch. That of an unfilled step is NaN."""
        gates = step_gates(self.dam.modes[self.path], self.dam.fault_tree)
        found = self.tree.chances(loads, gates, self.dam.counts_intervention)
        return {key: chance if self.tree.steps[key].is_filled else chance + np.nan for key, chance in found.items()}

    def failure(self, loads: Array) -> Array:
        return failure_from(self.tree.forks, self.chances(loads))[self.tree.forks[0].key]

    def paths(self, load: float) -> list[Path]:
        return paths(self.tree.forks, self.chances(np.array([load])), _MOST_PATHS)


def tree_modes(dam: Dam) -> list[TreeMode]:
    return [TreeMode(dam, path) for path, mode in dam.modes.items() if mode.steps]


def by_any_tree(trees: list[TreeMode]) -> float:
    """NaN if none of them is known."""
    known = [(tree.mode.load, tree.probability) for tree in trees if not math.isnan(tree.probability)]
    by_load = (min(sum(chance for each, chance in known if each == load), 1.0) for load in ("pool", "earthquake"))
    return any_of(by_load) if known else math.nan


def has_intervention(dam: Dam) -> bool:
    return any(step.is_intervention for mode in dam.modes.values() for step in mode.steps.values())


def with_intervention(study: Study, counts: bool) -> Study:
    """At every dam."""
    dams = (key for key, dam in study.dams.items() if has_intervention(dam) and dam.counts_intervention != counts)
    return with_values(study, {f"dams.{key}.counts_intervention": counts for key in dams})
