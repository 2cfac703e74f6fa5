"""The Pearson III (gamma) law, for any skew and far into both tails."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ._checks import Array
from ._roots import bracketed

# Below this skew SciPy's inverse gamma loses digits in the tails, and the Cornish–Fisher series holds 9 of them.
_SMALL_SKEW = 0.01


def frequency_factor(skew: ArrayLike, aep: Array) -> Array:
    """Standard deviations from the mean to the value exceeded with probability `aep`."""
    half = np.asarray(skew) / 2
    small = abs(half) < _SMALL_SKEW / 2
    safe = np.where(small, 1, half)
    return np.where(small, _series(half, aep), np.expm1(_log_gamma_ratio(safe, aep)) / safe)


def log_factor(half_skew: Array, aep: Array) -> Array:
    """ln(Z/g)/q for Z gamma of shape g = 1/q², where q is `half_skew`. It is standard normal at q = 0."""
    small = abs(half_skew) < _SMALL_SKEW / 2
    near, far = np.where(small, half_skew, 0), np.where(small, 1, half_skew)
    factor = _series(near, aep)
    return np.where(small, factor * log1p_ratio(near * factor), _log_gamma_ratio(far, aep) / far)


def log1p_ratio(x: Array) -> Array:
    """ln(1 + x)/x, which is 1 at 0."""
    return 1 / special.exprel(np.log1p(x))


def log_moments(mean: float, cv: float, cs: float) -> tuple[float, float, float]:
    """Mean, deviation and skew of log10 X for the log-Pearson III whose X itself has these moments."""

    # With ln X = m + b Z, ln E[X^k]/E[X]^k is g b² times this, so the ratio of two of them fixes b.
    def excess(k: int, b: Array) -> Array:
        safe = np.where(abs(b) < 1e-4, 0.1, b)
        series = sum((k**n - k) * b ** (n - 2) / n for n in range(2, 6))
        return np.where(abs(b) < 1e-4, series, (k * np.log1p(-safe) - np.log1p(-k * safe)) / safe**2)

    def scale(x: Array) -> Array:
        return -np.expm1(x) / 3

    second = np.log1p(cv**2)
    ends = np.array([20.0, -20.0])
    low, high = (np.expm1(second * excess(3, scale(ends)) / excess(2, scale(ends))) - 3 * cv**2) / cv**3
    if not low < cs < high:
        raise ValueError(
            f"Cs is {cs:.4g}, but log-Pearson III with Cv = {cv:.4g} needs a Cs between {low:.4g} and {high:.4g}"
        )
    ratio = np.log1p(3 * cv**2 + cs * cv**3) / second
    b = scale(bracketed(lambda x: excess(3, scale(x)) / excess(2, scale(x)) - ratio, *ends))
    variance = second / excess(2, b)
    shift = (-b - np.log1p(-b)) / b**2 if abs(b) > 1e-5 else 0.5 + b / 3
    deviation = np.sqrt(variance)
    return (
        float((np.log(mean) - variance * shift) / np.log(10)),
        float(deviation / np.log(10)),
        float(2 * b / deviation),
    )


def _series(q: Array, aep: Array) -> Array:
    z = -special.ndtri(aep)
    return z + q * (z**2 - 1) / 3 + q**2 * (z**3 - 7 * z) / 36 - q**3 * (3 * z**4 + 7 * z**2 - 16) / 810


def _log_gamma_ratio(q: Array, aep: Array) -> Array:
    q, aep = np.broadcast_arrays(q, aep)
    shape, upper = np.asarray(q**-2.0), q > 0
    value = np.empty(q.shape)
    value[upper] = special.gammainccinv(shape[upper], aep[upper])
    value[~upper] = special.gammaincinv(shape[~upper], aep[~upper])
    # A small shape underflows Z, where P(Z < z) = z^g / Γ(g + 1) is exact.
    tiny = (np.where(upper, np.log1p(-aep), np.log(aep)) + special.gammaln(shape + 1)) / shape
    return np.where(value > 1e-20, np.log(np.maximum(value, 1e-20)), tiny) - np.log(shape)


_LEAST_SKEW = 1e-4
"""Nearer to 0 the gamma's shape outgrows its functions. A skew this small moves no figure."""


def _halved(skew: ArrayLike) -> Array:
    skews = np.asarray(skew, dtype=float)
    return np.where(abs(skews) < _LEAST_SKEW, _LEAST_SKEW, skews) / 2


def tail(factor: ArrayLike, skew: ArrayLike, is_upper: bool = True) -> Array:
    """The probability of more than `factor` standard deviations above the mean, or else of less."""
    half = _halved(skew)
    return gamma_tail(np.maximum(1 + half * factor, 0.0), half, is_upper)


def gamma_tail(ratio: Array, half_skew: Array, is_upper: bool) -> Array:
    """From Z over its mean, for Z gamma of shape 1/q², where q is `half_skew`. A negative q turns the law round."""
    ratio, half_skew = np.broadcast_arrays(ratio, half_skew)
    shape, found, above = half_skew**-2.0, np.empty(ratio.shape), (half_skew > 0) == is_upper
    found[above] = special.gammaincc(shape[above], shape[above] * ratio[above])
    found[~above] = special.gammainc(shape[~above], shape[~above] * ratio[~above])
    return found


def log_gamma_kernel(log_ratio: Array, half_skew: Array) -> Array:
    """The logarithm of the density of ln(Z/g)/q, by Stirling's formula so that nothing cancels as q → 0."""
    squared = half_skew**2
    excess = np.expm1(np.minimum(log_ratio, 500.0)) - log_ratio
    return -excess / squared - stirling_remainder(squared) - np.log(2 * np.pi) / 2


def log_density(factor: Array, skew: Array) -> Array:
    half = _halved(skew)
    is_inside = half * factor > -1
    log_ratio = np.log1p(np.where(is_inside, half * factor, 0.0))
    return np.where(is_inside, log_gamma_kernel(log_ratio, half) - log_ratio, -np.inf)


def partial_moments(low: Array, high: Array, skew: float, order: int) -> Array:
    """∫ wᵏ f(w) dw between the ends, for k from 0 to `order` along a first axis. The ends are finite.

    The density has ((1 + γ w / 2) f)′ = −w f, so each moment follows from the two before it.
    """
    half, ends = float(_halved(skew)), np.array([low, high])
    edges = (1 + half * ends) * np.exp(log_density(ends, np.asarray(skew)))
    above, below = tail(ends, skew), tail(ends, skew, is_upper=False)
    moments = [0 * low, np.where(low > 0, above[0] - above[1], below[1] - below[0])]
    for k in range(order):
        moments.append(k * (moments[-2] + half * moments[-1]) + edges[0] * low**k - edges[1] * high**k)
    return np.array(moments[1:])


def stirling_remainder(reciprocal: Array) -> Array:
    """What Stirling's formula leaves of ln Γ(x), from 1/x."""
    x, square = 1 / np.maximum(reciprocal, 0.06), reciprocal**2
    series = reciprocal * (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square * (1 / 1680 - square / 1188))))
    return np.where(reciprocal < 0.06, series, special.gammaln(x) - (x - 0.5) * np.log(x) + x - np.log(2 * np.pi) / 2)
