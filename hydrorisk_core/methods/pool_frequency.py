"""A pool-frequency curve with percentiles, on probability paper."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ._checks import Array
from .exceedance import extended

_SCORE_95 = float(ndtri(0.95))
_SCORES = np.linspace(-6, 6, 241)


@dataclass(frozen=True, eq=False)
class PoolLine:
    """Straight lines between points, in the level against the normal quantile of its AEP."""

    levels: Array
    quantiles: Array

    @classmethod
    def through(cls, levels: ArrayLike, exceedances: ArrayLike) -> "PoolLine":
        """The levels rise."""
        return cls(np.asarray(levels, dtype=float), -ndtri(np.asarray(exceedances, dtype=float)))

    def quantile(self, levels: Array) -> Array:
        return extended(levels, self.levels, self.quantiles)


@dataclass(frozen=True, eq=False)
class PoolBand:
    """At each level the AEP's quantile is normal on either side of its median, with the spread of that side."""

    rarest: PoolLine
    """The 5th percentile of the AEP."""
    median: PoolLine
    commonest: PoolLine

    def _at_scores(self, levels: Array, scores: Array) -> Array:
        median = self.median.quantile(levels)
        below = np.maximum(self.rarest.quantile(levels) - median, 0.0)
        above = np.maximum(median - self.commonest.quantile(levels), 0.0)
        scores = scores[:, None] / _SCORE_95
        exceedances = ndtr(np.where(scores < 0, below, above) * scores - median)
        # A pool that exceeds one level exceeds all below it.
        return np.maximum.accumulate(exceedances[:, ::-1], axis=1)[:, ::-1]

    def percentile(self, levels: Array, share: float) -> Array:
        """The AEP of rising levels. One percentile serves them all."""
        return self._at_scores(levels, ndtri(np.array([share])))[0]

    def mean(self, levels: Array) -> Array:
        return np.average(self._at_scores(levels, _SCORES), axis=0, weights=np.exp(-(_SCORES**2) / 2))
