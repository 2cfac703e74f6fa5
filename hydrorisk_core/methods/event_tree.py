"""Event trees: the product of the branches along each path to failure, summed over those paths."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ._checks import Array

FAILURE, NO_FAILURE = "(failure)", "(no failure)"
"""Where a path ends. No step can have such a key."""
_NOTHING_LEFT = 1e-12


@dataclass(frozen=True)
class Fork:
    """One step. Its branches exclude each other."""

    key: str
    branches: tuple[tuple[str, str], ...]
    """The key of each, and the step or the end that it leads to."""
    otherwise: str = NO_FAILURE
    """Where it leads if none of them occurs."""

    def outcomes(self, chances: Mapping[str, Array]) -> list[tuple[str | None, str, Array]]:
        """Each branch and then the rest, which has no key, with where it leads and its probability."""
        total = np.sum([chances[key] for key, _ in self.branches], axis=0)
        # Branches that are drawn apart can together exceed 1, though their means do not.
        branches = [(key, target, chances[key] / np.maximum(total, 1.0)) for key, target in self.branches]
        return [*branches, (None, self.otherwise, np.maximum(1 - total, 0.0))]


def failure_from(forks: Sequence[Fork], chances: Mapping[str, Array]) -> dict[str, Array]:
    """For each step, the probability of failure once it is reached. A step leads only to later ones."""
    found: dict[str, Array] = defaultdict(lambda: np.zeros(1), {FAILURE: np.ones(1)})
    for fork in reversed(forks):
        terms = [chance * found[target] for _, target, chance in fork.outcomes(chances)]
        found[fork.key] = np.minimum(np.sum(terms, axis=0), 1.0)
    return found


@dataclass(frozen=True)
class Turn:
    step: str
    branch: str | None
    """None where no branch of the step occurs."""
    chance: float


@dataclass(frozen=True)
class Path:
    turns: tuple[Turn, ...]
    end: str
    """One of the two ends, or the step at which the path is cut short."""

    @property
    def probability(self) -> float:
        return math.prod(turn.chance for turn in self.turns)


def paths(forks: Sequence[Fork], chances: Mapping[str, Array], most: int) -> list[Path]:
    """At one load, in the order of the branches. Beyond `most` of them, the least likely are cut short."""
    by_key, found = {fork.key: fork for fork in forks}, [Path((), forks[0].key)]
    while len(found) < most and (unfinished := [path for path in found if path.end in by_key]):
        path = max(unfinished, key=lambda each: each.probability)
        place, fork = found.index(path), by_key[path.end]
        found[place : place + 1] = [
            Path((*path.turns, Turn(fork.key, branch, float(chance[0]))), target)
            for branch, target, chance in fork.outcomes(chances)
            # Branches that add up to 1 leave no rest.
            if branch or len(fork.branches) == 1 or not chance[0] <= _NOTHING_LEFT
        ]
    return found
