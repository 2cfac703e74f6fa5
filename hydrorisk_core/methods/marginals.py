"""Random inputs as functions of a standard normal variable."""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats
from scipy.interpolate import CubicSpline, PchipInterpolator
from scipy.special import log_ndtr, ndtr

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


def from_frozen(frozen: Any, name: str = "the variable") -> Marginal:
    """Any frozen SciPy distribution: in closed form where there is one, or else from its quantiles."""
    family = getattr(frozen, "dist", None)
    if isinstance(frozen, stats.rv_continuous | stats.rv_discrete) and not frozen.numargs:
        return from_frozen(frozen(), name)
    if not isinstance(family, stats.rv_continuous | stats.rv_discrete):
        raise ValueError(f"{name} is {frozen!r}, but must be a frozen SciPy distribution such as stats.norm(10, 2)")
    shape_names = (family.shapes or "").replace(",", " ").split()
    given = dict(zip([*shape_names, "loc", "scale"], frozen.args, strict=False)) | frozen.kwds
    location, scale = given.get("loc", 0.0), given.get("scale", 1.0)
    shapes = [given[shape] for shape in shape_names]
    invalid = f"{name} is {family.name} with {given}, but these parameters do not make one distribution"
    if not all(np.ndim(value) == 0 and np.asarray(value).dtype.kind in "fiu" for value in given.values()):
        raise ValueError(invalid)
    if not (math.isfinite(location) and 0 < scale < math.inf):
        raise ValueError(invalid)
    standard = _CLOSED_FORMS.get(type(family))
    if standard is not None and all(0 < shape < math.inf for shape in shapes):
        return lambda normal: location + scale * standard(normal, *shapes)
    if np.isnan(frozen.support()).any():
        raise ValueError(invalid)
    if isinstance(family, stats.rv_discrete):
        return _stepped(frozen)
    return _splined(frozen)


_CLOSED_FORMS: dict[type, Callable[..., Array]] = {
    type(stats.norm): lambda normal: normal,
    type(stats.lognorm): lambda normal, spread: np.exp(spread * normal),
    type(stats.uniform): ndtr,
    type(stats.expon): lambda normal: _exponential(normal),
    type(stats.weibull_min): lambda normal, shape: _exponential(normal) ** (1 / shape),
    type(stats.gumbel_r): lambda normal: -np.log(_exponential(-normal)),
    type(stats.gumbel_l): lambda normal: np.log(_exponential(normal)),
}


def _exponential(normal: Array) -> Array:
    # Quicker than log_ndtr, which is needed only where the probability nears 1 or underflows.
    values = -np.log(ndtr(-np.minimum(normal, 30.0)))
    far = (normal < -4) | (normal > 30)
    values[far] = -log_ndtr(-normal[far])
    return values


def _quantiles(frozen: Any, normal: Array) -> Array:
    """Each tail from its own side, where it has digits left."""
    values, lower = np.empty(normal.shape), normal < 0
    tails = np.maximum(ndtr(-np.abs(normal)), 1e-300)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        values[lower], values[~lower] = frozen.ppf(tails[lower]), frozen.isf(tails[~lower])
    return values


def _stepped(frozen: Any) -> Marginal:
    """A discrete variable, whose steps no table may smooth. SciPy's quantiles hold out to 8 deviations."""
    return lambda normal: _quantiles(frozen, np.clip(normal, -8, 8))


def _splined(frozen: Any) -> Marginal:
    """Cubics through the quantiles, out to 12 deviations. Cells where a cubic is poor use the quantiles themselves."""
    # SciPy's fallback is a root search of milliseconds a quantile, on a distribution function with 16 digits.
    searched = type(frozen.dist)._ppf is stats.rv_continuous._ppf
    reach, cells = (7.0, 112) if searched else (12.0, 768)
    nodes = np.linspace(-reach, reach, 2 * cells + 1)
    values = _quantiles(frozen, nodes)
    finite = np.isfinite(values)
    nodes, values = nodes[finite], values[finite]
    if searched:
        monotone = PchipInterpolator(nodes, values)
        return lambda normal: monotone(np.clip(normal, nodes[0], nodes[-1]))
    cubics = CubicSpline(nodes[::2], values[::2])
    knots = cubics.x
    errors = np.abs(cubics(nodes[1::2]) - values[1::2])[: knots.size - 1]
    poor = errors > 1e-4 * np.abs(np.diff(values[::2])) + 1e-14 * np.abs(values[::2][1:])

    def interpolate(normal: Array) -> Array:
        normal = np.clip(normal, knots[0], knots[-1])
        cell = np.minimum(((normal - knots[0]) * (cells / (2 * reach))).astype(np.intp), poor.size - 1)
        offset = normal - knots.take(cell)
        cubic, square, linear, constant = cubics.c.take(cell, axis=1)
        result = ((cubic * offset + square) * offset + linear) * offset + constant
        exact = poor.take(cell)
        if exact.any():
            result[exact] = _quantiles(frozen, normal[exact])
        return result

    return interpolate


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
