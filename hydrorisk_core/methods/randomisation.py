"""Probabilities from a deterministic safety factor, and from seepage readings (the Dniester paper, eq. 10 to 16)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri, stdtr


@dataclass(frozen=True)
class Exceedance:
    """A normal variable, and the probability that it lies on the unsafe side."""

    mean: float
    sd: float
    probability: float


def combined_cov(weights: Sequence[float], covs: Sequence[float]) -> float:
    return math.hypot(*(weight * cov for weight, cov in zip(weights, covs, strict=True)))


def factor_cov(resistance: float, load: float, correlation: float) -> float:
    """The paper prints the root's power as -0.5."""
    return math.sqrt(max(resistance**2 + load**2 - 2 * correlation * resistance * load, 0.0))


def from_safety_factor(factor: float, assurance: float, cov: float) -> Exceedance:
    """The factor is normal, and the computed one is exceeded with probability `assurance`."""
    quantile = -float(ndtri(assurance))
    if not cov > 0 or quantile + 1 / cov <= 0:
        ceiling = f" and below {-1 / quantile:.3g} at this assurance" if quantile < 0 else ""
        raise ValueError(f"has a coefficient of variation of {cov:.3g}, but it must be above 0{ceiling}")
    sd = factor / (quantile + 1 / cov)
    mean = factor - quantile * sd
    return Exceedance(mean, sd, float(ndtr((1 - mean) / sd)))


def from_readings(gradients: Sequence[float], critical: float) -> Exceedance:
    """A lognormal fitted by the moments of the logarithms, which are the mean and sd returned."""
    logs = np.log(gradients)
    if len(logs) < 3 or np.ptp(logs) == 0:
        raise ValueError("needs at least three readings, not all alike")
    mean, sd = float(logs.mean()), float(logs.std(ddof=1))
    return Exceedance(mean, sd, float(ndtr((mean - math.log(critical)) / sd)))


def from_few_readings(gradients: Sequence[float], critical: float) -> float:
    """The same exceedance by Student's predictive distribution, which allows for the error of the two moments."""
    fit, count = from_readings(gradients, critical), len(gradients)
    return float(stdtr(count - 1, (fit.mean - math.log(critical)) / (fit.sd * math.sqrt(1 + 1 / count))))
