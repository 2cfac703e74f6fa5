"""The level at which a pool stands, from duration curves: the share of the time that each level is exceeded."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ._checks import Array

RAREST = 1e-3
"""A curve that ends at a larger share of the time is carried on to this one."""
SHARES = (
    1,
    0.99,
    0.95,
    0.9,
    0.8,
    0.7,
    0.6,
    0.5,
    0.4,
    0.3,
    0.2,
    0.15,
    0.1,
    0.07,
    0.05,
    0.03,
    0.02,
    0.01,
    0.005,
    0.002,
    0,
)
"""At which a curve is worked out from daily levels."""


def duration_curve(daily_levels: Array) -> Array:
    """The level that is exceeded for each of `SHARES` of the days."""
    return np.quantile(daily_levels, 1 - np.array(SHARES))


@dataclass(frozen=True, eq=False)
class Durations:
    """Straight lines join the rows. The pool never stands below a curve's first level, or above its last."""

    shares: Array
    """Falling."""
    levels: Array
    """By season and share."""

    def carried_on(self, at_most: float) -> "Durations":
        """To `RAREST`, along the last segment on probability paper."""
        if self.shares[-1] <= RAREST:
            return self
        earlier, last, rarest = -ndtri([min(self.shares[-2], 1 - RAREST), self.shares[-1], RAREST])
        further = self.levels[:, -1:] + np.diff(self.levels[:, -2:]) * (rarest - last) / (last - earlier)
        return Durations(np.append(self.shares, RAREST), np.hstack([self.levels, np.minimum(further, at_most)]))

    def exceeded(self, levels: Array) -> Array:
        """By season and level."""
        return np.array(
            [np.where(levels < own[-1], np.interp(levels, own, self.shares, left=1.0), 0.0) for own in self.levels]
        )
