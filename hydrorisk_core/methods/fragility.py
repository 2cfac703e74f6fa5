"""Probability of failure given a load."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ._checks import Array


def lognormal_fragility(load: ArrayLike, median: float, spread: float) -> Array:
    with np.errstate(divide="ignore"):
        return ndtr(np.log(np.maximum(load, 0.0) / median) / spread)
