"""The generalised extreme-value law with Hosking's sign of the shape k; Gumbel's law is k = 0."""

import numpy as np
from scipy import special

from ._checks import Array
from ._roots import bracketed

_ORDERS = np.arange(2, 24)


def quantile(location: Array, scale: Array, shape: Array, aep: Array) -> Array:
    reduced = -np.log(-np.log1p(-aep))
    return location + scale * reduced * special.exprel(-shape * reduced)


def l_moments(peaks: Array) -> tuple[Array, Array, Array]:
    """The first three unbiased L-moments along the last axis."""
    ordered, n = np.sort(peaks), peaks.shape[-1]
    rank = np.arange(n)
    once, twice = rank / (n - 1), rank * (rank - 1) / ((n - 1) * (n - 2))
    return ordered.mean(-1), (ordered * (2 * once - 1)).mean(-1), (ordered * (6 * twice - 6 * once + 1)).mean(-1)


def shape_from_l_skew(l_skew: Array) -> Array:
    return bracketed(lambda k: 2 * _decay(3, k) / _decay(2, k) - 3 - l_skew, np.full_like(l_skew, -0.9999), 15.0)


def from_l_moments(mean: Array, l_scale: Array, shape: Array) -> tuple[Array, Array, Array]:
    scale = l_scale / (_decay(2, shape) * special.gamma(1 + shape))
    return mean - scale * _standard_mean(shape), scale, shape


def shape_from_skew(cs: float) -> Array:
    def skew(shape: Array) -> Array:
        shape = _off_zero(shape)
        second, third = _moment_excess(2, shape), _moment_excess(3, shape)
        return -np.sign(shape) * (third - 3 * second) / second**1.5

    ends = np.array([3.0, -0.333])
    low, high = skew(ends)
    if not low < cs < high:
        raise ValueError(f"Cs is {cs:.4g}, but the GEV distribution needs a Cs between {low:.4g} and {high:.4g}")
    return bracketed(lambda shape: np.arcsinh(skew(shape)) - np.arcsinh(cs), ends[0], ends[1], 1e-8)


def from_moments(mean: float, deviation: float, shape: Array) -> tuple[Array, Array, Array]:
    k = _off_zero(shape)
    scale = deviation * abs(k) / (special.gamma(1 + k) * np.sqrt(_moment_excess(2, k)))
    return mean - scale * _standard_mean(shape), scale, shape


def _off_zero(shape: Array) -> Array:
    return np.where(abs(shape) < 1e-8, 1e-8, shape)


def _decay(base: int, shape: Array) -> Array:
    """(1 − base^−k) / k."""
    return np.log(base) * special.exprel(-shape * np.log(base))


def _standard_mean(shape: Array) -> Array:
    """(1 − Γ(1 + k)) / k."""
    k = np.where(shape == 0, 1e-20, shape)
    return -np.expm1(_curvature(k) - np.euler_gamma * k) / k


def _moment_excess(order: int, shape: Array) -> Array:
    """Γ(1 + n k) / Γ(1 + k)^n − 1."""
    return np.expm1(_curvature(order * shape) - order * _curvature(shape))


def _curvature(x: Array) -> Array:
    """ln Γ(1 + x) + γ x, whose series keeps the digits that 1 + x loses."""
    series = (special.zeta(_ORDERS) / _ORDERS * np.power.outer(-x, _ORDERS)).sum(-1)
    return np.where(abs(x) < 0.1, series, special.gammaln(1 + x) + np.euler_gamma * x)
