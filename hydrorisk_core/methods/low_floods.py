"""The multiple Grubbs–Beck test for low floods that would bend a flood curve (Cohn and others, 2013)."""

import numpy as np
from scipy import special

from ._checks import Array

_OUTWARD, _INWARD = 0.005, 0.10
_STANDS_FOR_ZERO = 1e-8
_SCORES = np.linspace(-6, 4, 41)
_FEWEST_PEAKS = 10
_MANY_DEGREES = 20


def low_floods(peaks: Array) -> int:
    """How many of the smallest peaks are too low to belong with the rest. Every zero is."""
    zeros, ordered = int((peaks == 0).sum()), np.sort(peaks)
    if len(peaks) < _FEWEST_PEAKS:
        return zeros
    chances = _chances(np.log10(np.maximum(ordered, _STANDS_FOR_ZERO)))
    from_the_median = int(np.flatnonzero(chances < _OUTWARD).max(initial=-1)) + 1
    from_the_smallest = int(np.append(chances < _INWARD, False).argmin())
    return max(zeros, from_the_median, from_the_smallest)


def _chances(logs: Array) -> Array:
    """For each of the lower half, that a normal sample's lies as far below the larger ones."""
    count = len(logs)
    ranks, centred = np.arange(1, count // 2 + 1), logs - logs[-1]
    larger = count - ranks
    sums, squares = (np.cumsum(each[::-1])[::-1][ranks] for each in (centred, centred**2))
    deviations = np.sqrt(np.maximum(squares - sums**2 / larger, 1e-12) / (larger - 1))
    statistics = (centred[ranks - 1] - sums / larger) / deviations
    orders = special.ndtri(special.betaincinv(ranks[:, None], larger[:, None] + 1, special.ndtr(_SCORES)))
    weights = np.exp(-(_SCORES**2) / 2)
    return _given_the_order_statistic(orders, larger[:, None], statistics[:, None]) @ weights / weights.sum()


def _given_the_order_statistic(cut: Array, larger: Array, statistic: Array) -> Array:
    """The larger values are then a normal sample cut off there. Their variance is taken as gamma."""
    mean = np.exp(-(cut**2) / 2 - special.log_ndtr(-cut)) / np.sqrt(2 * np.pi)
    second, third, fourth = 1 + cut * mean, (2 + cut**2) * mean, 3 + (3 * cut + cut**3) * mean
    variance, skewness = second - mean**2, third - 3 * second * mean + 2 * mean**3
    kurtosis = fourth - 4 * third * mean + 6 * second * mean**2 - 3 * mean**4
    pairs = larger * (larger - 1)
    shape = variance**2 / ((kurtosis - variance**2) / larger + 2 * variance**2 / pairs)
    deviation = np.sqrt(variance / shape) * special.poch(shape, 0.5)
    covariance = skewness / np.sqrt(pairs) / (2 * deviation)
    # The part of the mean that does not move with the deviation makes a noncentral t with it.
    slope = covariance / (variance - deviation**2)
    scatter = np.sqrt(np.maximum(variance / larger - slope * covariance, 1e-12))
    offset, ratio = (mean - slope * deviation - cut) / scatter, -np.sqrt(variance) * (statistic + slope) / scatter
    return 1 - _noncentral_t(2 * shape, offset, ratio)


def _noncentral_t(degrees: Array, offset: Array, ratio: Array) -> Array:
    """With many degrees of freedom it is taken as normal, without which Bulletin 17C's Orestimba Creek is not met."""
    nearly = special.ndtr((ratio * (1 - 1 / (4 * degrees)) - offset) / np.sqrt(1 + ratio**2 / (2 * degrees)))
    exactly = special.nctdtr(np.minimum(degrees, _MANY_DEGREES), offset, ratio)
    # Far in either tail SciPy gives no number.
    return np.where((degrees > _MANY_DEGREES) | np.isnan(exactly), nearly, exactly)
