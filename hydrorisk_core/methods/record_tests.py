"""Whether a record is of one population, and how closely a curve follows it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from ._checks import Array


@dataclass(frozen=True)
class Trend:
    p_value: float
    """Of the Mann–Kendall test, either way."""
    slope: float
    """Sen's, in a year."""


@dataclass(frozen=True)
class Break:
    p_value: float
    """Of Pettitt's test."""
    last_year: int
    """Before the break."""
    mean_before: float
    mean_after: float


@dataclass(frozen=True)
class Closeness:
    correlation: float
    """Between the floods and the curve at their plotting positions."""
    error: float
    """The root mean square of the curve's relative error, over the floods that are rarer than the median."""
    error_at_the_top: float
    """The same over the largest five."""


def trend(years: ArrayLike, peaks: ArrayLike) -> Trend:
    p_value = stats.kendalltau(years, peaks, method="asymptotic").pvalue
    return Trend(float(p_value), float(stats.theilslopes(peaks, years).slope))


def likeliest_break(years: ArrayLike, peaks: ArrayLike) -> Break:
    order = np.argsort(years)
    flows, count = np.asarray(peaks, dtype=float)[order], len(order)
    scores = abs(np.cumsum(2 * stats.rankdata(flows) - count - 1))[:-1]
    before = int(scores.argmax()) + 1
    p_value = min(2 * np.exp(-6 * scores.max() ** 2 / (count**3 + count**2)), 1.0)
    last_year = int(np.asarray(years)[order][before - 1])
    return Break(float(p_value), last_year, float(flows[:before].mean()), float(flows[before:].mean()))


def closeness(aeps: Array, observed: Array, fitted: Array) -> Closeness:
    is_large = (aeps <= 0.5) & (observed > 0)
    squares = ((fitted[is_large] / observed[is_large] - 1) ** 2)[np.argsort(aeps[is_large])]
    return Closeness(
        float(np.corrcoef(observed, fitted)[0, 1]), *np.sqrt([squares.mean(), squares[:5].mean()]).tolist()
    )
