"""The fits that a record allows, each weighted by its posterior probability, and the curves that follow from them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special, stats

from ..caching import cached, cached_property
from ._checks import Array
from .exceedance import ExceedanceCurve
from .flood_laws import LOG_PEARSON, Law
from .flood_years import FloodYears

_PILOT, _DRAWS, _MOST_ROUNDS = 512, 4096, 30
_DEGREES, _WIDENING = 5.0, 1.2
"""Of the Student's distribution that proposes fits. Its heavy tails hold those that decide the rarest floods."""
_PILOT_SHARE, _LEAST_SHARE = 0.15, 0.02
"""The effective number of draws, as a share of them all."""
_FLOWS = 120
_FURTHEST = 9.0
"""As a normal quantile of the AEP."""
_SCORES = np.linspace(-4.5, 4.5, 73)


@dataclass(frozen=True)
class Shapes:
    """What is known of the shape beforehand. With neither of these it is 0."""

    log_prior: Callable[[Array, Array], Array] | None = None
    """Of the shape and ln scale, if the shape is free."""
    of_the_scale: Callable[[Array], Array] | None = None


@dataclass(frozen=True, eq=False)
class AllowedFits:
    law: Law
    fits: Array
    weights: Array
    flows: Array
    """At which the curves are tabulated."""

    @cached_property
    def _aeps(self) -> Array:
        return self.law.exceedances(self.fits, self.flows)

    @cached_property
    def _by_score(self) -> Array:
        """For each flow, the normal quantile of its AEP at each of `_SCORES` over the fits."""
        aeps = self._aeps
        order = np.argsort(aeps, axis=0)
        shares = np.cumsum(self.weights[order], axis=0) - self.weights[order] / 2
        ordered = _quantile(np.take_along_axis(aeps, order, axis=0))
        by_score = [np.interp(special.ndtr(_SCORES), *each) for each in zip(shares.T, ordered.T, strict=True)]
        return np.array(by_score)

    def _curve(self, quantiles: Array) -> ExceedanceCurve:
        rising = np.diff(np.maximum.accumulate(quantiles), prepend=-_FURTHEST) > 1e-9
        return ExceedanceCurve(quantiles[rising], np.log(self.flows[rising]))

    @cached_property
    def _mean_aeps(self) -> Array:
        return self.weights @ self._aeps

    def expected(self, at_least: ExceedanceCurve) -> ExceedanceCurve:
        return self._curve(np.minimum(_quantile(self._mean_aeps), at_least.quantile(self.flows)))

    def percentile(self, share: float) -> ExceedanceCurve:
        """This share of the fits gives each flow a smaller AEP."""
        return self._curve(np.array([np.interp(special.ndtri(share), _SCORES, row) for row in self._by_score]))


def tabulated_flows(floods: Array) -> Array:
    """From well below some floods to far above them, and ever further apart."""
    median, spread = np.median(np.log(floods)), np.log(floods).std()
    return np.exp(median + spread * (1.5 + 2 * np.sinh(np.linspace(-2.0, 3.0, _FLOWS))))


def of_log_moments(moments: Array) -> AllowedFits:
    """Equally likely fits of log-Pearson III, each a row of the mean, standard deviation and skew of log₁₀ Q."""
    means, deviations = np.log(10) * moments[:, :2].T
    flows = tabulated_flows(np.exp(means.mean() + deviations.mean() * np.array([-1, 1])))
    fits = np.column_stack([means, np.log(deviations), moments[:, 2]])
    return AllowedFits(LOG_PEARSON, fits, np.full(len(fits), 1 / len(fits)), flows)


def _quantile(aeps: Array) -> Array:
    return np.clip(-special.ndtri(np.clip(aeps, 0.0, 1.0)), -_FURTHEST, _FURTHEST)


@cached(8)
def _students(dimension: int, count: int) -> tuple[Array, Array]:
    """Evenly spread draws, and the logarithm of their density but for a constant."""
    shares = stats.qmc.Sobol(dimension + 1, rng=0).random(count)
    draws = special.ndtri(shares[:, 1:]) / np.sqrt(special.chdtri(_DEGREES, shares[:, :1]) / _DEGREES)
    return draws, -(_DEGREES + dimension) / 2 * np.log1p((draws**2).sum(axis=1) / _DEGREES)


def _weights(logs: Array) -> Array:
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()


def _effective_share(logs: Array) -> float:
    return float(1 / (_weights(logs) ** 2).sum() / len(logs))


def _tempered(logs: Array) -> Array:
    """While a few draws carry all the weight, it is spread out, so that the next proposal does not collapse."""
    possible = np.isfinite(logs)

    def excess(power: float) -> float:
        return _effective_share(power * logs[possible]) - _PILOT_SHARE

    return (
        logs
        if excess(1.0) >= 0
        else logs * max(optimize.brentq(excess, 0.0, 1.0, xtol=1e-300, rtol=1e-3, maxiter=500), 1e-300)
    )


def posterior(law: Law, years: FloodYears, shapes: Shapes, log_scale: float | None = None) -> tuple[Array, Array]:
    """Fits and their weights, by adaptive importance sampling. `log_scale` is a place to start from.

    The prior is flat in the location and in ln scale. With a known shape, a flood of the expected curve is then
    exceeded, over all records, exactly as often as it says.
    """
    values = np.log(years.exact) if law.is_of_logarithms else years.exact
    dimension, scale = 3 if shapes.log_prior else 2, values.std(ddof=1)
    centre = np.array([values.mean(), np.log(scale) if log_scale is None else log_scale, 0.0])[:dimension]
    root = np.diag([scale / 3, 0.3, 0.3][:dimension])

    def drawn(count: int) -> tuple[Array, Array]:
        draws, proposed = _students(dimension, count)
        fits = centre + _WIDENING * draws @ root.T
        if not shapes.log_prior:
            fits = np.column_stack([fits, shapes.of_the_scale(fits[:, 1]) if shapes.of_the_scale else np.zeros(count)])
        prior = shapes.log_prior(fits[:, 2], fits[:, 1]) if shapes.log_prior else 0.0
        return fits, law.log_likelihoods(fits, years) + prior - proposed

    settled = 0
    for _ in range(_MOST_ROUNDS):
        fits, logs = drawn(_PILOT)
        if np.isfinite(logs).sum() <= 2 * dimension:
            break
        weights, points = _weights(_tempered(logs)), fits[:, :dimension]
        centre, root = weights @ points, np.linalg.cholesky(np.cov(points.T, aweights=weights))
        if (settled := settled + (_effective_share(logs) >= _PILOT_SHARE)) == 2:
            break
    fits, logs = drawn(_DRAWS)
    if not (np.isfinite(logs).any() and _effective_share(logs) >= _LEAST_SHARE):
        raise ValueError(
            "The sampling of the fits that the record allows does not converge. Choose another distribution"
        )
    weights = _weights(logs)
    return fits[weights > 1e-14], weights[weights > 1e-14]
