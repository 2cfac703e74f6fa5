"""Annual exceedance curves of floods and of ground acceleration."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, logsumexp, ndtr, ndtri, ndtri_exp

from ._checks import Array

_MIXED_POINTS = 400


@dataclass(frozen=True, eq=False)
class ExceedanceCurve:
    """Straight lines between points, in log size against the normal quantile of AEP, with both ends extended."""

    quantiles: Array
    log_sizes: Array
    frequency_factor: float = 1.0
    """Each size recurs this many times as often: AEP becomes 1 - (1 - AEP)^factor."""

    @classmethod
    def through(cls, exceedances: ArrayLike, sizes: ArrayLike) -> "ExceedanceCurve":
        quantiles, logs = -ndtri(np.asarray(exceedances, dtype=float)), np.log(sizes)
        order = np.argsort(quantiles)
        return cls(quantiles[order], logs[order])

    def shifted(self, size_factor: float, frequency_factor: float) -> "ExceedanceCurve":
        return replace(self, log_sizes=self.log_sizes + np.log(size_factor), frequency_factor=frequency_factor)

    def scaled_by_one_of(self, factors: Array, shares: Array) -> "ExceedanceCurve":
        """Each size is multiplied by a factor that is drawn with these shares."""
        if np.ptp(factors) == 0:
            return self.shifted(factors[0], self.frequency_factor)
        logs = np.linspace(self.log_sizes[0], self.log_sizes[-1], _MIXED_POINTS) + np.log(factors.max())
        tails = logsumexp(log_ndtr(-self.quantile(np.exp(logs)[:, None] / factors)), b=shares, axis=1)
        quantiles = -ndtri_exp(np.minimum(tails, -1e-12))
        rising = np.diff(quantiles, prepend=-np.inf) > 1e-9
        return replace(self, quantiles=quantiles[rising], log_sizes=logs[rising])

    @property
    def smallest(self) -> float:
        return float(np.exp(self.log_sizes[0]))

    @property
    def largest(self) -> float:
        return float(np.exp(self.log_sizes[-1]))

    def quantile(self, size: ArrayLike) -> Array:
        """The normal quantile of the probability that `size` is not exceeded, before the frequency factor."""
        with np.errstate(divide="ignore"):
            return extended(np.log(np.maximum(size, 0.0)), self.log_sizes, self.quantiles)

    def exceedance(self, size: ArrayLike, years: float = 1.0) -> Array:
        """Probability that `size` is exceeded within `years`."""
        quantile, repeats = self.quantile(size), self.frequency_factor * years
        return ndtr(-quantile) if repeats == 1 else np.abs(np.expm1(repeats * log_ndtr(quantile)))

    def size(self, exceedance: ArrayLike) -> Array:
        """The size with this annual exceedance probability."""
        return self.size_at_quantile(-ndtri(np.asarray(exceedance, dtype=float)))

    def size_at_quantile(self, quantile: ArrayLike, years: float = 1.0) -> Array:
        """The largest size in `years`, as a function of a standard normal variable."""
        repeats = self.frequency_factor * years
        if repeats != 1:
            quantile = ndtri_exp(log_ndtr(quantile) / repeats)
        return np.exp(extended(np.asarray(quantile), self.quantiles, self.log_sizes))


def extended(x: Array, known_x: Array, known_y: Array) -> Array:
    below = (known_y[1] - known_y[0]) / (known_x[1] - known_x[0]) * np.minimum(x - known_x[0], 0)
    above = (known_y[-1] - known_y[-2]) / (known_x[-1] - known_x[-2]) * np.maximum(x - known_x[-1], 0)
    return np.interp(x, known_x, known_y) + below + above
