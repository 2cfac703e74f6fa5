"""Quantities that are judged as a lowest, a likeliest and a highest value. Arrays broadcast."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, betaincinv

from ._checks import Array


@dataclass(frozen=True, eq=False)
class ThreePoints:
    lowest: Array
    likeliest: Array
    highest: Array

    @property
    def _width(self) -> Array:
        return self.highest - self.lowest

    @property
    def _peak(self) -> Array:
        """The likeliest value's place in the range, from 0 to 1."""
        return (self.likeliest - self.lowest) / np.where(self._width > 0, self._width, 1.0)

    @property
    def triangular_mean(self) -> Array:
        return self.lowest + self._width * (1 + self._peak) / 3

    def triangular_quantile(self, share: float) -> Array:
        peak = self._peak
        rising, falling = np.sqrt(share * peak), 1 - np.sqrt((1 - share) * (1 - peak))
        return self.lowest + self._width * np.where(share < peak, rising, falling)

    @property
    def _pert_shapes(self) -> tuple[Array, Array]:
        return 1 + 4 * self._peak, 5 - 4 * self._peak

    @property
    def pert_mean(self) -> Array:
        return self.lowest + self._width * (1 + 4 * self._peak) / 6

    def pert_quantile(self, share: float) -> Array:
        return self.lowest + self._width * betaincinv(*self._pert_shapes, share)

    def pert_slices(self, count: int) -> Array:
        """The means of `count` equally likely slices, along a first axis. Their own mean is the whole's."""
        first, second = self._pert_shapes
        cuts = betaincinv(first, second, np.linspace(0, 1, count + 1)[:, None])
        within = np.diff(betainc(first + 1, second, cuts), axis=0) * count * first / (first + second)
        return self.lowest + self._width * within
