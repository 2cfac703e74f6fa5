"""The probability that a gravity section fails, its fragility curves, and where the failures come from."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...caching import cached
from ...methods import loads
from ...methods._checks import Array
from ...methods.events import at_least_once
from ...methods.reliability import Estimate, estimate
from .limit_state import SectionModel, Values

_KEPT_FAILURES = 3000
_CURVE_EVALUATIONS = 200_000


@cached(128)
def failure_estimate(
    model: SectionModel, mode: str | None = None, joint: int | None = None, cov: float = 0.0
) -> Estimate:
    limit_state = partial(model.margin, mode=mode, joint=joint)
    found = estimate(limit_state, len(model.random), "auto", cov or model.section.target_cov, model.section.seed)
    if len(found.weights) <= _KEPT_FAILURES:
        return found
    # Systematic resampling keeps the cache small and the failures representative.
    ticks = (np.arange(_KEPT_FAILURES) + 0.5) / _KEPT_FAILURES * found.weights.sum()
    kept = np.searchsorted(np.cumsum(found.weights), ticks)
    weights = np.full(_KEPT_FAILURES, found.probability / _KEPT_FAILURES)
    return replace(found, failures=found.failures[:, kept], weights=weights)


def recurring_loads(model: SectionModel) -> list[str]:
    variables = model.section.variables
    return [model.label(name)[0] for name in model.random if name not in variables or variables[name][0].period]


def lifetime_estimate(model: SectionModel, mode: str | None = None) -> Estimate:
    """From the largest loads of the life, with the strengths drawn once.

    That puts the largest values of several loads in one moment. Independent years with fresh strengths also
    overstate, so the smaller of the two is the better figure.
    """
    life = model.section.service_life
    found = failure_estimate(replace(model, years=life), mode)
    if len(recurring_loads(model)) < 2:
        return found
    year = failure_estimate(model, mode)
    low, high = (at_least_once(end, life) for end in year.interval or (0, 1))
    bound = replace(year, probability=at_least_once(year.probability, life), interval=(low, high))
    return min(found, bound, key=lambda each: each.probability)


@cached(4096)
def conditional_failure(model: SectionModel) -> float:
    """One point of a fragility curve."""
    return estimate(
        model.margin, len(model.random), "auto", model.section.target_cov, model.section.seed, _CURVE_EVALUATIONS
    ).probability


def pool_fragility(model: SectionModel, levels: Array) -> Array:
    """Without an earthquake."""
    return np.array([conditional_failure(model.holding(pool_level=float(level), acceleration=0.0)) for level in levels])


def seismic_fragility(model: SectionModel, accelerations: Array) -> Array:
    return np.array([conditional_failure(model.holding(acceleration=float(each))) for each in accelerations])


class Failures:
    """The weighted failing trials of an estimate, by their physical values."""

    def __init__(self, model: SectionModel, found: Estimate) -> None:
        self.model = model
        self.values: Values = model.draw(found.failures)
        self.weights = found.weights / (found.weights.sum() or 1)

    def share(self, holds: Array) -> float:
        return float((self.weights * holds).sum())

    @property
    def impossible(self) -> float:
        return self.share(self.model.impossible(self.values))

    @property
    def data_limit(self) -> float:
        """The largest ground acceleration that the hazard data support."""
        if self.model.hazard:
            return max(row.acceleration for row in self.model.hazard)
        return float(loads.acceleration_of(self.model.section.intensity_data_limit))

    @property
    def beyond_data(self) -> float:
        return self.share(self.values.get("acceleration", 0.0) > self.data_limit * (1 + 1e-9))

    def by_band(self, values: Array, most: int = 10) -> tuple[Array, Array]:
        """Round band edges that span nearly all failures, and the share in each. The end bands are open."""
        values = np.broadcast_to(values, self.weights.shape)
        low, high = np.quantile(values, [0.002, 0.998], weights=self.weights, method="inverted_cdf")
        step = next(
            (step for step in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20) if high - low < most * step), (high - low) / most
        )
        edges = step * np.arange(np.floor(low / step), np.floor(high / step) + 2)
        return edges, np.histogram(
            np.clip(values, low, high), edges + np.r_[-1e-9, np.zeros(len(edges) - 1)], weights=self.weights
        )[0]
