"""Limit states with known failure probabilities, for the tests and the benchmarks."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import integrate, stats
from scipy.special import ndtr


@dataclass(frozen=True)
class Problem:
    limit_state: Callable
    variables: list
    probability: float


def normals(dimension):
    return [stats.norm()] * dimension


def lognormal(mean, sd):
    variance = np.log1p((sd / mean) ** 2)
    return stats.lognorm(np.sqrt(variance), scale=mean * np.exp(-variance / 2))


def tail(index):
    return float(ndtr(-index))


def either(*independent):
    return float(-np.expm1(np.log1p(-np.array(independent)).sum()))


def least(*margins):
    return np.min(margins, axis=0)


def diagonal(x):
    """A standard normal variable to which every row contributes alike."""
    return x.sum(axis=0) / np.sqrt(len(x))


def four_branches(x):
    along, across = diagonal(x), (x[0] - x[1]) / np.sqrt(2)
    return np.minimum(3 + 0.2 * across**2 - np.abs(along), np.sqrt(2) * (3.5 - np.abs(across)))


def dam_like(x):
    """Several modes, a jump, and a margin of exactly -1 where a strength is negative."""
    sliding = 1.3 - 0.2 * diagonal(x[:4]) - 0.5 * (diagonal(x[:4]) > 5.6)
    return np.where(x[8] < -5.8, -1.0, least(sliding, 0.58 - 0.1 * diagonal(x[4:8]), 18 - 3 * x[9]))


_CURVED_BRANCHES = integrate.quad(lambda across: 2 * tail(3 + 0.2 * across**2) * stats.norm.pdf(across), -3.5, 3.5)[0]

PUBLIC = {
    "RP8": Problem(
        lambda x: x[0] + 2 * x[1] + 2 * x[2] + x[3] - 5 * x[4] - 5 * x[5],
        [lognormal(120, 12)] * 4 + [lognormal(50, 10), lognormal(40, 8)],
        7.88e-4,
    ),
    "RP22": Problem(lambda x: 2.5 - (x[0] + x[1]) / np.sqrt(2) + 0.1 * (x[0] - x[1]) ** 2, normals(2), 4.207e-3),
    "RP25": Problem(lambda x: np.maximum(x[0] ** 2 - 8 * x[1] + 16, -16 * x[0] + x[1] + 32), normals(2), 4.149e-5),
    "RP28": Problem(lambda x: x[0] * x[1] - 146.14, [stats.norm(78064, 11710), stats.norm(0.0104, 0.00156)], 1.453e-7),
    "RP35": Problem(
        lambda x: np.minimum(2 - x[1] + np.exp(-0.1 * x[0] ** 2) + (0.2 * x[0]) ** 4, 4.5 - x[0] * x[1]),
        normals(2),
        3.479e-3,
    ),
    "RP54": Problem(lambda x: x.sum(axis=0) - 8.951, [stats.expon()] * 20, 9.906e-4),
    "RP75": Problem(lambda x: 3 - x[0] * x[1], normals(2), 9.819e-3),
    "RP107": Problem(lambda x: 5 * np.sqrt(10) - x.sum(axis=0), normals(10), 2.867e-7),
}
"""From the public RP reliability challenge set."""

AWKWARD = {
    "four branches": Problem(four_branches, normals(2), _CURVED_BRANCHES + 2 * tail(3.5)),
    "opposite regions": Problem(lambda x: least(5.2 - x[0], 5.45 + x[0]), normals(6), tail(5.2) + tail(5.45)),
    "misleading slope": Problem(
        lambda x: least(1 - x[0] / 5.5, 50 * (4.8 + x[1])), normals(8), either(tail(5.5), tail(4.8))
    ),
    "flat then steep": Problem(lambda x: np.minimum(1, 20 * (5 - diagonal(x))), normals(5), tail(5)),
    "scaled branches": Problem(
        lambda x: least(1e-3 * (5.3 - x[0]), 5 - x[1], 1e3 * (5.1 + x[2])),
        normals(10),
        either(tail(5.3), tail(5), tail(5.1)),
    ),
    "twenty regions": Problem(lambda x: 5 - np.abs(x).max(axis=0), normals(10), either(*[2 * tail(5)] * 10)),
    "corner of five": Problem(lambda x: (2 - x).max(axis=0), normals(5), tail(2) ** 5),
    "corner of ten": Problem(lambda x: (1 - x).max(axis=0), normals(10), tail(1) ** 10),
    "corner and plane": Problem(
        lambda x: least((1.8 - x[:4]).max(axis=0), 4.8 - x[4]), normals(6), either(tail(1.8) ** 4, tail(4.8))
    ),
    "hidden corner": Problem(
        lambda x: least(30 * (2.6 - x[:3]).max(axis=0), 5.2 - x[3]), normals(6), either(tail(2.6) ** 3, tail(5.2))
    ),
    "thin slab": Problem(lambda x: np.abs(diagonal(x) - 4) - 0.01, normals(4), tail(3.99) - tail(4.01)),
    "slab and plane": Problem(
        lambda x: least(np.abs(x[0] - 3.5) - 0.01, 4.2 - x[1]), normals(3), either(tail(3.49) - tail(3.51), tail(4.2))
    ),
    "small ball": Problem(lambda x: ((x - 2) ** 2).sum(axis=0) - 0.25, normals(5), float(stats.ncx2.cdf(0.25, 5, 20))),
    "ball and plane": Problem(
        lambda x: least(np.hypot(x[0] + 3, x[1] + 3) - 0.3, 4.6 - x[0]),
        normals(2),
        float(stats.ncx2.cdf(0.09, 2, 18)) + tail(4.6),
    ),
    "outside a sphere": Problem(lambda x: 50 - (x**2).sum(axis=0), normals(10), float(stats.chi2.sf(50, 10))),
    "fifty variables": Problem(lambda x: 5 - diagonal(x), normals(50), tail(5)),
    "two regions in fifty": Problem(
        lambda x: least(4.5 - diagonal(x), 10 * (4.7 + diagonal(x))), normals(50), tail(4.5) + tail(4.7)
    ),
    "stairs": Problem(lambda x: 4.5 - np.floor(diagonal(x)), normals(3), tail(5)),
    "infinite margins": Problem(lambda x: np.where(x[0] < 3, np.inf, 3 - x[1]), normals(4), tail(3) ** 2),
    "indicator": Problem(lambda x: np.where(np.abs(diagonal(x)) > 5, -1.0, 1.0), normals(8), 2 * tail(5)),
    "one variable": Problem(lambda x: 6 - np.abs(x[0]), normals(1), 2 * tail(6)),
    "far plane": Problem(lambda x: 9 - diagonal(x), normals(14), tail(9)),
    "dam-like": Problem(dam_like, normals(12), either(tail(5.6), tail(5.8), tail(5.8), tail(6))),
}
"""Shapes that defeat a search for one design point. The answers are closed forms, or one quadrature."""

NEEDLES = {
    "hidden ball": Problem(
        lambda x: least(((x[:3] + 2.5) ** 2).sum(axis=0) - 0.25, 4.7 - x[0]),
        normals(6),
        float(stats.ncx2.cdf(0.25, 3, 18.75)) + tail(4.7),
    ),
    "hidden channel": Problem(
        lambda x: least(20 * np.maximum(4 - x[0], np.abs(x[1]) - 0.05), 4.6 + x[0]),
        normals(5),
        tail(4) * (1 - 2 * tail(0.05)) + tail(4.6),
    ),
    "hidden slab": Problem(
        lambda x: least(300 * (np.abs(x[0] - 4) - 0.005), 4.7 - x[1]),
        normals(6),
        either(tail(3.995) - tail(4.005), tail(4.7)),
    ),
    "hidden corner of five": Problem(
        lambda x: least(100 * (1.8 - x[:5]).max(axis=0), 5.3 - x[5]), normals(8), either(tail(1.8) ** 5, tail(5.3))
    ),
}
"""A tiny region that no slope leads to, beside an obvious one. These mark the limit of the search."""

PROBLEMS = PUBLIC | AWKWARD | NEEDLES
