"""The Kritsky–Menkel distribution, X = a Z^b with Z gamma of shape g.

Both g and b are infinite on the lognormal line Cs = 3 Cv + Cv³. The work is therefore done in
spread = b²/g and tilt = b/g, which pass through that line at tilt = 0.
"""

import numpy as np
from numpy.typing import ArrayLike

from . import pearson
from ._checks import Array
from ._roots import bracketed

_EDGE = 1 - 1e-7


def skew_range(cv: float) -> tuple[float, float]:
    """The Cs of the two limits as g → 0: a power law below, and a Pareto law above."""

    def skew(tilt: float) -> float:
        return float(2 * np.sign(tilt) * (tilt - 1) * np.sqrt(1 + 2 * tilt) / (1 + 3 * tilt))

    lowest, highest = _tilt_range(np.asarray(cv))
    return skew(float(highest)), skew(float(lowest)) if lowest > -1 / 3 + 1e-12 else np.inf


def solve(cv: ArrayLike, cs: ArrayLike) -> tuple[Array, Array]:
    """Spread and tilt. A Cs outside `skew_range` gives the nearer limit."""
    cv = np.asarray(cv, dtype=float)
    second = np.log1p(cv**2)
    third = np.log(np.maximum(1 + 3 * cv**2 + cs * cv**3, 1e-9))

    def misfit(tilt: Array) -> Array:
        # The reciprocal of the third moment stays finite where that moment ceases to exist.
        return np.expm1(third - _log_moment_ratio(3, _spread(second, tilt), tilt)) / np.minimum(cv, 1) ** 3

    lowest, highest = _tilt_range(cv)
    tilt = bracketed(misfit, lowest * _EDGE, highest * _EDGE, 1e-9)
    return _spread(second, tilt), tilt


def quantile_over_mean(spread: Array, tilt: Array, aep: Array) -> Array:
    deviation = np.sqrt(spread)
    return np.exp(deviation * pearson.log_factor(tilt / deviation, aep) - _log_moment(1, spread, tilt))


def moments(spread: Array, tilt: Array) -> tuple[float, float, float]:
    """The mean, Cv and Cs of (Z/g)^b."""
    second, third = (np.expm1(_log_moment_ratio(k, spread, tilt)) for k in (2, 3))
    return (
        float(np.exp(_log_moment(1, spread, tilt))),
        float(np.sqrt(second)),
        float((third - 3 * second) / second**1.5),
    )


def _tilt_range(cv: Array) -> tuple[Array, Array]:
    reach = cv * np.sqrt(1 + cv**2)
    return np.maximum(cv**2 - reach, -1 / 3), cv**2 + reach


def _spread(second: Array, tilt: Array) -> Array:
    # The bracket follows from 1/x + 1/(2x²) < ψ′(x) < 1/x + 1/x².
    slope = 4 * _entropy(2 * tilt) - 2 * _entropy(tilt)
    limit = np.log1p(tilt**2 / (1 + 2 * tilt))
    low, high = (second - limit) / slope, (second - limit / 2) / slope
    return bracketed(lambda spread: _log_moment_ratio(2, spread, tilt) / second - 1, low, high)


def _log_moment_ratio(k: int, spread: Array, tilt: Array) -> Array:
    """ln(E[X^k] / E[X]^k)."""
    first, kth = _log_moment(np.array([1, k]).reshape(2, *[1] * np.ndim(tilt)), spread, tilt)
    return kth - k * first


def _log_moment(k: Array | int, spread: Array, tilt: Array) -> Array:
    """ln Γ(g + k b) − ln Γ(g) − k b ln g, by Stirling's formula so that nothing cancels as g → ∞."""
    step, reciprocal = k * tilt, tilt**2 / spread
    remainder = pearson.stirling_remainder(reciprocal / (1 + step)) - pearson.stirling_remainder(reciprocal)
    return k**2 * spread * _entropy(step) - np.log1p(step) / 2 + remainder


def _entropy(t: Array) -> Array:
    """((1 + t) ln(1 + t) − t) / t²."""
    small = abs(t) < 0.003
    safe = np.where(small, 1, t)
    series = 1 / 2 - t * (1 / 6 - t * (1 / 12 - t * (1 / 20 - t / 30)))
    return np.where(small, series, ((1 + safe) * np.log1p(safe) - safe) / safe**2)
