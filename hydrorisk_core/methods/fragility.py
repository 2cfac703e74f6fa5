"""Probability of failure given a load."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ._checks import Array

_STRAIGHT, _WIDEST = 0.08, 2.0
"""In normal quantiles: how far a midpoint may lie off its chord, and how far apart two points may be."""
_NEGLIGIBLE = 1e-9
_FINEST = 1 / 2000
_MOST_POINTS = 40


def lognormal_fragility(load: ArrayLike, median: float, spread: float) -> Array:
    with np.errstate(divide="ignore"):
        return ndtr(np.log(np.maximum(load, 0.0) / median) / spread)


def normal_fragility(load: ArrayLike, median: float, spread: float) -> Array:
    return ndtr((np.asarray(load) - median) / spread)


@dataclass(frozen=True)
class SampledFragility:
    """Computed points, joined by straight lines in the normal quantile of the probability."""

    loads: Array
    probabilities: Array

    def __call__(self, load: ArrayLike) -> Array:
        return ndtr(np.interp(np.asarray(load), self.loads, _probit(self.probabilities))) * (
            self.probabilities.max() > 0
        )


def _probit(probabilities: ArrayLike) -> Array:
    return ndtri(np.clip(probabilities, 1e-30, 1 - 1e-9))


def sample_fragility(probability_at: Callable[[float], float], low: float, high: float) -> SampledFragility:
    """Halve the range wherever the curve matters and is not yet straight, so that a near step is found too."""
    points = {load: probability_at(load) for load in (low, high)}
    pending = [(low, high)]
    for left, right in pending:
        at_left, at_right = _probit([points[left], points[right]])
        is_flat = abs(at_right - at_left) < _STRAIGHT or points[right] < _NEGLIGIBLE or points[left] > 0.99
        if is_flat or right - left < (high - low) * _FINEST or len(points) >= _MOST_POINTS:
            continue
        middle = (left + right) / 2
        points[middle] = probability_at(middle)
        is_straight = abs(_probit(points[middle]) - (at_left + at_right) / 2) < _STRAIGHT
        if not is_straight or at_right - at_left > _WIDEST:
            pending += [(left, middle), (middle, right)]
    loads = np.array(sorted(points))
    return SampledFragility(loads, np.array([points[load] for load in loads]))
