"""Probability of failure given a load."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ._checks import Array

_STRAIGHT, _WIDEST = 0.08, 2.0
"""In normal quantiles: how far a midpoint may lie off its chord, and how far apart two points may be."""
_NEGLIGIBLE = 1e-9
_FINEST, _WIDEST_RANGE = 1 / 2000, 20.0
"""The closest that two points come, as a share of the range of loads, or of this range if that is wider."""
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

    @classmethod
    def rising_through(cls, points: Mapping[float, float]) -> "SampledFragility":
        loads = sorted(points)
        return cls(np.array(loads), np.maximum.accumulate([points[load] for load in loads]))

    def __call__(self, load: ArrayLike) -> Array:
        quantiles = np.interp(np.asarray(load), self.loads, _probit(self.probabilities))
        # _probit lifts a zero, but a curve of nothing but zeros must stay 0.
        return ndtr(quantiles) * (self.probabilities.max() > 0)


def _probit(probabilities: ArrayLike) -> Array:
    return ndtri(np.clip(probabilities, 1e-30, 1 - 1e-9))


def sample_fragility(probability_at: Callable[[float], float], knots: Sequence[float]) -> SampledFragility:
    """Halve each range wherever the curve matters and is not yet straight, so that a near step is found too.

    `knots` rise from the lowest load to the highest, and hold every load at which the curve may turn. A load passes
    through all lower ones on its way up, so the curve keeps the highest probability that it has reached.
    """
    points = {load: probability_at(load) for load in knots}
    pending, finest = list(pairwise(knots)), min(knots[-1] - knots[0], _WIDEST_RANGE) * _FINEST
    for left, right in pending:
        reached = max(chance for load, chance in points.items() if load <= left)
        at_left, at_right = _probit([points[left], points[right]])
        is_flat = at_right - _probit(reached) < _STRAIGHT or points[right] < _NEGLIGIBLE or reached > 0.99
        if is_flat or right - left < finest or len(points) >= _MOST_POINTS + len(knots):
            continue
        middle = (left + right) / 2
        points[middle] = probability_at(middle)
        is_straight = abs(_probit(points[middle]) - (at_left + at_right) / 2) < _STRAIGHT
        if not is_straight or at_right - at_left > _WIDEST:
            pending += [(left, middle), (middle, right)]
    return SampledFragility.rising_through(points)
