"""Independent events, with tiny probabilities kept accurate."""

import math
from collections.abc import Iterable


def any_of(probabilities: Iterable[float]) -> float:
    """Probability that at least one occurs."""
    union = 0.0
    for probability in probabilities:
        # A sum of positive terms keeps the digits that 1 - prod(1 - p) loses below 1e-16.
        union += probability * (1 - union)
    return min(float(union), 1.0)


def at_least_once(probability: float, repeats: float) -> float:
    """1 - (1 - p)^n, for any n of 0 or more."""
    if probability >= 1:
        return 1.0 if repeats > 0 else 0.0
    return abs(math.expm1(repeats * math.log1p(-probability)))
