"""Failures met while exploring, kept to show up a region that the fitted mixture loses."""

from dataclasses import dataclass

import numpy as np

from .._checks import Array

_THIN = 20.0
"""A place is thinly sampled if one failure there weighs this many times the whole probability."""
_CAUTION = 4.0
"""A region seen only once or twice usually holds more probability than its witnesses do."""


@dataclass(frozen=True)
class Witnesses:
    points: Array
    log_masses: Array
    """The probability that each stands for, by the sample that found it. Minus infinity if unknown."""

    def shares(self, log_probability: float) -> Array:
        return np.exp(np.minimum(self.log_masses - log_probability, 0.0))

    def unseen_variance(self, log_weights: Array, log_probability: float) -> float:
        """One trial's relative variance from the places that a mixture, giving them `log_weights`, rarely visits.

        The mixture's own sample cannot measure this, since it may hold no failure from there at all.
        """
        weights = np.exp(np.minimum(log_weights - log_probability, 100.0))
        return _CAUTION * float((self.shares(log_probability) * weights)[weights > _THIN].sum())
