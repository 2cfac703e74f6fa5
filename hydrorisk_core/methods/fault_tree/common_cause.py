"""Parametric models of common cause: the probability that one given set of k members fails together, for each k."""

import math
from collections.abc import Sequence


def multiple_greek_letters(total: float, letters: Sequence[float]) -> list[float]:
    """`letters` are β, γ, δ …, one fewer than the members."""
    shares = [1.0, *letters, 0.0]
    return [
        total * math.prod(shares[:size]) * (1 - shares[size]) / math.comb(len(letters), size - 1)
        for size in range(1, len(letters) + 2)
    ]


def alpha_factors(total: float, alphas: Sequence[float]) -> list[float]:
    """For tests that are not staggered."""
    weighted = sum(size * alpha for size, alpha in enumerate(alphas, 1))
    return [
        total * size * alpha / weighted / math.comb(len(alphas) - 1, size - 1) for size, alpha in enumerate(alphas, 1)
    ]
