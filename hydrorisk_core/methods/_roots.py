"""Many bracketed roots at once. SciPy's elementwise solver costs too much a call to be nested."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array


def bracketed(function: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, tolerance: float = 1e-12) -> Array:
    """Anderson–Björck false position. Where the ends have one sign, the end nearer to a root is returned."""
    old, new = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    at_old, at_new = function(old), function(new)
    done = at_old * at_new >= 0
    new = np.where(done & (abs(at_old) < abs(at_new)), old, new)
    smallest_step = tolerance * abs(new - old)
    for _ in range(200):
        if done.all():
            return new
        step = np.where(done, 0, at_new * (old - new) / np.where(done, 1, at_new - at_old))
        at_trial = function(new + step)
        crossed = at_trial * at_new < 0
        shrink = 1 - at_trial / np.where(done, 1, at_new)
        at_old = np.where(crossed, at_new, at_old * np.where(shrink > 0.1, np.minimum(shrink, 1), 0.5))
        old = np.where(crossed, new, old)
        new, at_new = new + step, at_trial
        done = done | (abs(at_new) <= tolerance) | (abs(new - old) <= smallest_step + 1e-15 * abs(new))
    raise ValueError("The distribution's parameters could not be solved for these moments")
