"""What every estimator returns."""

from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtri

from .._checks import Array

KEPT_FAILURES = 20_000


@dataclass(frozen=True)
class Estimate:
    """A failure probability, and how far it can be trusted. Points are in independent standard normal space."""

    probability: float
    interval: tuple[float, float] | None
    """At 95 %. FORM has none."""
    evaluations: int
    converged: bool
    cov: float
    """Infinite where the error is unknown: for FORM and for a bound."""
    method: str
    message: str
    """Why the run did not converge, or empty."""
    is_bound: bool
    """No failure was found, and `probability` is an upper bound."""
    failures: Array = field(repr=False, compare=False)
    weights: Array = field(repr=False, compare=False)
    """The probability that each failure stands for."""
    design_point: Array | None = field(compare=False)
    importance: Array = field(compare=False)
    """Each variable's share. The shares are equal when nothing tells the variables apart."""

    @property
    def reliability_index(self) -> float:
        return float(-ndtri(self.probability))


def from_failures(
    method: str,
    probability: float,
    interval: tuple[float, float],
    cov: float,
    evaluations: int,
    failures: Array,
    weights: Array,
    message: str = "",
) -> Estimate:
    """A sampled estimate. Only the ratios of `weights` matter."""
    likeliest = failures[:, squared_lengths(failures).argmin()].copy()
    failures, shares = thinned(failures, weights / weights.sum())
    return Estimate(
        probability=float(probability),
        interval=(float(interval[0]), float(interval[1])),
        evaluations=evaluations,
        converged=not message,
        cov=float(cov),
        method=method,
        message=message,
        is_bound=False,
        failures=failures,
        weights=shares * probability,
        design_point=likeliest,
        importance=_importance(failures, shares),
    )


def upper_bound(method: str, bound: float, dimension: int, evaluations: int) -> Estimate:
    return Estimate(
        probability=float(bound),
        interval=(0.0, float(bound)),
        evaluations=evaluations,
        converged=False,
        cov=np.inf,
        method=method,
        message=f"No failure was found in {evaluations:,} evaluations, so {bound:.2g} is only an upper bound.",
        is_bound=True,
        failures=np.empty((dimension, 0)),
        weights=np.empty(0),
        design_point=None,
        importance=normalised(np.zeros(dimension)),
    )


def shortfall(cov: float, target_cov: float, evaluations: int) -> str:
    if cov <= target_cov:
        return ""
    return (
        f"After {evaluations:,} evaluations the coefficient of variation is {100 * cov:.3g} %, "
        f"short of the {100 * target_cov:.3g} % asked for."
    )


def log_interval(probability: float, cov: float) -> tuple[float, float]:
    """The 95 % interval of a positive estimate, whose error is skewed upwards."""
    factor = float(np.exp(1.96 * np.sqrt(np.log1p(cov**2))))
    return probability / factor, min(probability * factor, 1.0)


def thinned(points: Array, weights: Array) -> tuple[Array, Array]:
    """At most KEPT_FAILURES points with the same total weight, by systematic resampling."""
    if weights.size <= KEPT_FAILURES:
        return points, weights
    running = np.cumsum(weights)
    step = running[-1] / KEPT_FAILURES
    kept, repeats = np.unique(np.searchsorted(running, (np.arange(KEPT_FAILURES) + 0.5) * step), return_counts=True)
    return points[:, kept], repeats * step


def squared_lengths(points: Array) -> Array:
    return np.einsum("ij,ij->j", points, points)


def normalised(sizes: Array) -> Array:
    return sizes / sizes.sum() if sizes.any() else np.ones(sizes.size) / max(sizes.size, 1)


def _importance(failures: Array, shares: Array) -> Array:
    """How far failure moves each variable's first two moments from 0 and 1.

    For a plane this is the squared direction cosine. Opposite regions cancel in the mean, but not in the square.
    """
    mean, square = np.einsum("ij,j->i", failures, shares), np.einsum("ij,ij,j->i", failures, failures, shares)
    return normalised(np.maximum(mean**2, np.abs(square - 1)))
