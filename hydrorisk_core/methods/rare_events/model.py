"""The caller's limit state, counted and checked."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array

LimitState = Callable[[Array], ArrayLike]


@dataclass
class Model:
    limit_state: LimitState
    dimension: int
    budget: int
    evaluations: int = 0

    @property
    def remaining(self) -> int:
        return self.budget - self.evaluations

    def __call__(self, points: Array) -> Array:
        trials = points.shape[1]
        self.evaluations += trials
        # The search goes far into the tails, where overflow is expected. The copy is the limit state's to alter.
        with np.errstate(all="ignore"):
            margins = np.asarray(self.limit_state(points.copy()))
        if margins.dtype.kind not in "fiu":
            raise ValueError(
                f"limit_state returned {margins.dtype} values, but must return numbers, negative at failure"
            )
        if margins.shape != (trials,):
            raise ValueError(
                f"limit_state returned shape {margins.shape}, but must return one value a trial: ({trials},)"
            )
        undefined = np.isnan(margins)
        if undefined.any():
            place = np.round(points[:, undefined.argmax()], 2).tolist()
            raise ValueError(
                f"limit_state returned NaN with the variables at {place} standard deviations. It must return a "
                "number even far into the tails: a negative one for failure, a positive one otherwise"
            )
        return margins.astype(float)
