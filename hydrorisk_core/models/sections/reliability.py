"""The probability that a gravity section fails, its fragility curves, and where the failures come from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import ndtr

from ...caching import cached
from ...methods import loads
from ...methods._checks import Array
from ...methods.events import at_least_once
from ...methods.reliability import Estimate, estimate
from ..bounds import Bounds
from ..findings import BeyondHazardData, DrySection, Finding, ImpossibleValues, NotConverged
from .limit_state import SectionModel, Values, marginal

_KEPT_FAILURES = 3000
_CURVE_EVALUATIONS = 200_000
_ENOUGH_FOR_A_POINT = 0.1
_NORMALS = np.linspace(-8, 8, 1601)
NEGLIGIBLE = 1e-12
"""No limit is near this, so an estimate below it need not be precise."""
WORTH_A_WARNING = 0.1
"""As a share of the answer."""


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


def lifetime_estimate(model: SectionModel, mode: str | None = None, years: float | None = None) -> Estimate:
    """From the largest loads of the service life, or of `years`, with the strengths drawn once.

    That puts the largest values of several loads in one moment. Independent years with fresh strengths also
    overstate, so the smaller of the two is the better figure.
    """
    life = years or model.section.service_life
    found = failure_estimate(replace(model, years=life), mode)
    if len(recurring_loads(model)) < 2:
        return found
    year = failure_estimate(model, mode)
    low, high = (at_least_once(end, life) for end in year.interval or (0, 1))
    bound = replace(year, probability=at_least_once(year.probability, life), interval=(low, high))
    return min(found, bound, key=lambda each: each.probability)


@dataclass(frozen=True)
class SectionFailure:
    bounds: Bounds
    """The 95 % interval. The lower end leaves out the failures that need an impossible value."""
    possible_share: float
    doubt: Finding | None
    """Why the interval itself cannot be trusted."""

    def at(self, side: str) -> float:
        """One of the bounds, or the part of the probability that is physically "possible"."""
        return (
            self.bounds.probability * self.possible_share if side == "possible" else float(getattr(self.bounds, side))
        )


def _judged(model: SectionModel, found: Estimate) -> SectionFailure:
    low, high = found.interval or (0.0, 1.0)
    possible = max(1 - Failures(model, found).impossible, 0.0) if len(found.weights) else 1.0
    is_trusted = found.converged or found.is_bound or high < NEGLIGIBLE
    bounds = Bounds(min(low, found.probability) * possible, found.probability, max(high, found.probability))
    return SectionFailure(bounds, possible, None if is_trusted else NotConverged(found.message))


@cached(128)
def annual_failure(model: SectionModel) -> SectionFailure:
    found = _judged(model, failure_estimate(model))
    return replace(found, doubt=_dry(model) or found.doubt)


def _dry(model: SectionModel) -> Finding | None:
    base = model.section.base_level
    is_own_pool = "pool_level" not in dict(model.given)
    return DrySection(base) if is_own_pool and model.medians["pool_level"] <= base else None


def pool_above(model: SectionModel, level: float) -> float:
    """The annual probability that the section's own pool exceeds a level."""
    pool = model.section.pool_level
    if not pool.is_random:
        return float(model.medians["pool_level"] > level)
    levels = marginal(pool, 1.0)(_NORMALS)
    return float(ndtr(-np.interp(level, levels, _NORMALS))) if level < levels[-1] else 0.0


@cached(4096)
def conditional_failure(model: SectionModel) -> SectionFailure:
    """One point of a fragility curve."""
    section = model.section
    found = estimate(model.margin, len(model.random), "auto", section.target_cov, section.seed, _CURVE_EVALUATIONS)
    if not found.converged and section.target_cov < _ENOUGH_FOR_A_POINT:
        # A curve's budget may not reach a precision that suits a single figure.
        coarser = estimate(
            model.margin, len(model.random), "auto", _ENOUGH_FOR_A_POINT, section.seed, _CURVE_EVALUATIONS
        )
        if coarser.converged and found.cov < _ENOUGH_FOR_A_POINT:
            found = replace(found, converged=True)
    return _judged(model, found)


def pool_fragility(model: SectionModel, levels: Array) -> Array:
    """Without an earthquake."""
    held = (model.holding(pool_level=float(level), acceleration=0.0) for level in levels)
    return np.array([conditional_failure(each).bounds.probability for each in held])


def seismic_fragility(model: SectionModel, accelerations: Array) -> Array:
    held = (model.holding(acceleration=float(each)) for each in accelerations)
    return np.array([conditional_failure(each).bounds.probability for each in held])


def section_findings(model: SectionModel) -> Iterator[Finding]:
    year = failure_estimate(model)
    failures = Failures(model, year)
    if not year.converged:
        yield NotConverged(year.message)
    if dry := _dry(model):
        yield dry
    if failures.impossible > WORTH_A_WARNING:
        yield ImpossibleValues(failures.impossible)
    if failures.beyond_data > WORTH_A_WARNING:
        intensity = None if model.hazard else model.section.intensity_data_limit
        yield BeyondHazardData(failures.beyond_data, failures.data_limit, intensity)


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
