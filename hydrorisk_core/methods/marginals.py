"""Random inputs as functions of a standard normal variable."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats
from scipy.special import log_ndtr

from ._checks import Array

Marginal = Callable[[Array], Array]

_REACH = 10.0
_NODES = 8001
_QUANTILES = np.linspace(-_REACH, _REACH, _NODES)


def distribution(family: str, mean: float, sd: float, low: float, mode: float, high: float) -> Any:
    """A frozen SciPy distribution. Uniform and triangular ones are set by their ends, the others by their moments."""
    if family == "uniform":
        return stats.uniform(low, high - low)
    if family == "triangular":
        return stats.triang((mode - low) / (high - low), low, high - low)
    if family == "lognormal":
        centre, spread = lognormal_parameters(mean, sd)
        return stats.lognorm(spread, scale=math.exp(centre))
    if family == "gumbel":
        scale = sd * math.sqrt(6) / math.pi
        return stats.gumbel_r(mean - np.euler_gamma * scale, scale)
    return stats.norm(mean, sd)


def lognormal_parameters(mean: float, sd: float) -> tuple[float, float]:
    """The mean and standard deviation of the logarithm."""
    variance = math.log1p((sd / mean) ** 2)
    return math.log(mean) - variance / 2, math.sqrt(variance)


def largest_of(frozen: Any, repeats: float = 1.0, low: float = -np.inf, high: float = np.inf) -> Marginal:
    """The variable with distribution function F^repeats, F being `frozen` truncated to `low` and `high`."""
    log_below = log_ndtr(_QUANTILES) / repeats
    below, above = np.exp(log_below), -np.expm1(log_below)
    cut_below, cut_above = frozen.cdf(low), frozen.sf(high)
    mass = frozen.cdf(high) - cut_below if cut_below < 0.5 else frozen.sf(low) - cut_above
    if not mass > 0:
        raise ValueError(f"the distribution has no probability between {low:g} and {high:g}")
    # Each tail comes from its own side, where it has digits left.
    from_below = np.maximum(cut_below + below * mass, 1e-300)
    from_above = np.maximum(cut_above + above * mass, 1e-300)
    lower = from_below < 0.5
    values = np.concatenate([frozen.ppf(from_below[lower]), frozen.isf(from_above[~lower])])
    return _interpolator(np.clip(values, low, high))


def tabulated(function: Marginal) -> Marginal:
    """A quick stand-in for a costly function. Nodes lie 0.0025 apart, out to ten standard deviations."""
    return _interpolator(function(_QUANTILES))


def _interpolator(values: Array) -> Marginal:
    rises = np.append(np.diff(values), 0.0)

    def interpolate(normal: Array) -> Array:
        position = np.clip((normal + _REACH) * ((_NODES - 1) / (2 * _REACH)), 0, _NODES - 1)
        node = position.astype(np.intp)
        return values.take(node) + rises.take(node) * (position - node)

    return interpolate
