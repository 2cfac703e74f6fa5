"""Numbers of deaths: Graham's screening rates, and distributions of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array

_SOME_WARNING, _AMPLE_WARNING = 15.0, 60.0
"""In minutes."""
_FATALITY_RATES = {
    "high": {"vague": (0.75, 0.75, 0.75), "precise": (0.75, 0.75, 0.75)},
    "medium": {"vague": (0.15, 0.04, 0.03), "precise": (0.15, 0.02, 0.01)},
    "low": {"vague": (0.01, 0.007, 0.0003), "precise": (0.01, 0.002, 0.0002)},
}
_APART = 1.02
"""Numbers of deaths that lie closer than this factor may be joined at their mean."""
_FEW = 24


def fatality_rate(severity: str, warning_minutes: float, understanding: str, remaining: float = 1.0) -> float:
    """Graham (1999). A flood of high severity kills the same share of those who remain after any warning."""
    column = 0 if warning_minutes < _SOME_WARNING else 1 if warning_minutes <= _AMPLE_WARNING else 2
    return _FATALITY_RATES[severity][understanding][column] * (remaining if severity == "high" and column else 1.0)


@dataclass(frozen=True, eq=False)
class Deaths:
    """Outcomes that exclude each other, from the fewest deaths up."""

    counts: Array
    chances: Array

    @classmethod
    def certain(cls, count: float) -> "Deaths":
        return cls(np.array([float(count)]), np.ones(1))

    @classmethod
    def of(cls, counts: ArrayLike, chances: ArrayLike) -> "Deaths":
        """Many outcomes are joined into fewer, with the same total and the same mean."""
        numbers, weights = np.ravel(counts).astype(float), np.ravel(chances)
        numbers, weights = numbers[weights > 0], weights[weights > 0]
        distinct, places = np.unique(numbers, return_inverse=True)
        if len(distinct) <= _FEW:
            return cls(distinct, np.bincount(places, weights, len(distinct)))
        _, places = np.unique(np.floor(np.log(np.maximum(numbers, 1e-6)) / np.log(_APART)), return_inverse=True)
        totals = np.bincount(places, weights)
        return cls(np.bincount(places, weights / totals[places] * numbers), totals)

    @classmethod
    def mixture(cls, parts: Sequence[tuple[float, "Deaths"]]) -> "Deaths":
        """Each part with its probability."""
        counts = np.concatenate([np.zeros(0), *(part.counts for _, part in parts)])
        return cls.of(counts, np.concatenate([np.zeros(0), *(chance * part.chances for chance, part in parts)]))

    @property
    def expected(self) -> float:
        return float(self.counts @ self.chances)

    @property
    def most(self) -> float:
        return float(self.counts.max(initial=0.0))

    def at_least(self, counts: ArrayLike) -> Array:
        """The probability of each number of deaths, or more."""
        tails = np.append(np.cumsum(self.chances[::-1])[::-1], 0.0)
        return tails[np.searchsorted(self.counts, np.asarray(counts) * (1 - 1e-12))]


def at_one_percentile(parts: Sequence[Deaths]) -> tuple[Array, Array]:
    """Several tolls that are high together: the counts by part and outcome, and each outcome's probability."""
    tails = [np.cumsum(part.chances[::-1]) / part.chances.sum() for part in parts]
    cuts = np.unique(np.concatenate([[0.0], *tails]))
    middles = (cuts[1:] + cuts[:-1]) / 2
    counts = [
        part.counts[::-1][np.minimum(np.searchsorted(tail, middles), len(tail) - 1)]
        for part, tail in zip(parts, tails, strict=True)
    ]
    return np.array(counts), np.diff(cuts)
