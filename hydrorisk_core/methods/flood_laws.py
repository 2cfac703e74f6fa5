"""The flood distributions as families of a location, a scale and a shape, for many fits at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from . import pearson
from ._checks import Array
from .flood_years import FloodYears

_LEAST_SHAPE = 1e-4
_LARGEST_EXPONENT = 500.0


@dataclass(frozen=True)
class Law:
    """Its functions take the standard value and the shape. A fit is a row of location, ln scale and shape."""

    is_of_logarithms: bool
    log_density: Callable[[Array, Array], Array]
    tail: Callable[[Array, Array, bool], Array]

    def _standard(self, fits: Array, flows: Array) -> Array:
        with np.errstate(divide="ignore"):
            # A flow of 0 ends an interval that is open below.
            values = np.log(flows) if self.is_of_logarithms else np.where(flows > 0, flows, -np.inf)
        return np.clip((values - fits[:, :1]) / np.exp(fits[:, 1:2]), -1e12, 1e12)

    def exceedances(self, fits: Array, flows: Array) -> Array:
        """By fit and flow."""
        return self.tail(self._standard(fits, flows), fits[:, 2:], True)

    def log_likelihoods(self, fits: Array, years: FloodYears) -> Array:
        shapes, intervals = fits[:, 2:], years.intervals
        with np.errstate(all="ignore"):
            found = self.log_density(self._standard(fits, years.exact), shapes).sum(axis=1)
            ends = np.array([self._standard(fits, flows) for flows in (intervals.lows, intervals.highs)])
            above, below = (self.tail(ends, shapes, is_upper) for is_upper in (True, False))
            within = np.where(above[0] < 0.5, above[0] - above[1], below[1] - below[0])
            found += np.log(within) @ intervals.counts - len(years.exact) * fits[:, 1]
        return np.where(np.isfinite(found), found, -np.inf)


def off_zero(shape: Array) -> Array:
    return np.where(abs(shape) < _LEAST_SHAPE, _LEAST_SHAPE, shape)


def _log_gamma_tail(standard: Array, q: Array, is_upper: bool) -> Array:
    return pearson.gamma_tail(np.exp(np.minimum(off_zero(q) * standard, _LARGEST_EXPONENT)), off_zero(q), is_upper)


def _gumbel_variate(standard: Array, k: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.maximum(-np.log1p(np.maximum(-off_zero(k) * standard, -1.0)) / off_zero(k), -_LARGEST_EXPONENT)


def _extreme_density(standard: Array, k: Array) -> Array:
    variate = _gumbel_variate(standard, k)
    return -(1 - k) * variate - np.exp(-variate)


def _extreme_tail(standard: Array, k: Array, is_upper: bool) -> Array:
    rate = np.exp(-_gumbel_variate(standard, k))
    return -special.expm1(-rate) if is_upper else np.exp(-rate)


LOG_PEARSON = Law(True, pearson.log_density, pearson.tail)
KRITSKY_MENKEL = Law(
    True, lambda standard, q: pearson.log_gamma_kernel(off_zero(q) * standard, off_zero(q)), _log_gamma_tail
)
"""ln Q = location + scale × ln(Z/g)/q, with Z gamma of shape g = 1/q². The shape is q."""
EXTREME_VALUE = Law(False, _extreme_density, _extreme_tail)
