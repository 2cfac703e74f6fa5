"""Log-Pearson III by expected moments, after Bulletin 17C. A fit is the mean, deviation and skew of log₁₀ Q."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ..caching import cached_property
from . import pearson
from ._checks import Array
from .flood_years import FloodYears
from .moment_errors import FAR, covariance, scattered, slopes, within

_LOWEST_SKEW = -1.41
_SETTLED, _ROUNDS, _STEPS_A_ROUND = 1e-9, 60, 10
_LONGEST_GAUGED = 150
"""PeakFQ takes the formula for the error of a skew no further."""
_TOO_SMALL_TO_RESCALE = 0.04
"""PeakFQ leaves the regional skew's weight as it is beside a station skew nearer to 0 than this."""
_FEWEST_DEGREES = 5.0
_LEAST_DIVISOR = 0.5


@dataclass(frozen=True)
class RegionalSkew:
    skew: float
    error: float
    """The root of its mean square error."""


@dataclass(frozen=True, eq=False)
class ExpectedMoments:
    years: FloodYears
    regional: RegionalSkew | None = None

    @cached_property
    def _logs(self) -> tuple[Array, Array, Array]:
        """The exact floods, and the ends of the intervals."""
        intervals = self.years.intervals
        with np.errstate(divide="ignore"):
            return np.log10(self.years.exact), np.log10(intervals.lows), np.log10(intervals.highs)

    @cached_property
    def station(self) -> Array:
        """With the record's own skew."""
        exact = self._logs[0]
        return _settled(lambda fit: self._next(fit, 0.0), np.array([exact.mean(), exact.std(ddof=1), 0.0]))

    def _skew_error(self, fit: Array) -> float:
        """The mean square error of the station's skew: a gauged record's, raised for what the intervals hide."""
        count, skew = self.years.count, float(fit[2])
        if self.years.low_count and self.years.low_threshold is None:
            # PeakFQ does not raise it once the test has found low floods.
            return _gauged_skew_error(count, skew)
        gauged = min(count, _LONGEST_GAUGED)
        as_it_is, if_gauged = (covariance(skew, each) for each in (self._standard_thresholds(fit), [(-FAR, gauged)]))
        return float(as_it_is[2, 2] / if_gauged[2, 2]) * _gauged_skew_error(gauged, skew)

    @cached_property
    def _regional_years(self) -> float:
        """The regional skew weighs as much as this many years of the record."""
        if not self.regional:
            return 0.0
        years = self.years.count * self._skew_error(self.station) / self.regional.error**2
        if abs(self.station[2]) < _TOO_SMALL_TO_RESCALE:
            return years
        # Intervals take on whatever skew is fitted, and would so count the regional one over again.
        pulls = slopes(self.station[2], self._standard_thresholds(self.station)) / self.years.count
        return years * float(np.linalg.det(pulls) / np.linalg.det(pulls[:2, :2]))

    @cached_property
    def fit(self) -> Array:
        return (
            _settled(lambda fit: self._next(fit, self._regional_years), self.station) if self.regional else self.station
        )

    def _next(self, fit: Array, regional_years: float) -> Array:
        (exact, *ends), counts, count = self._logs, self.years.intervals.counts, self.years.count
        mean, deviation, skew = fit
        low, high = np.clip((np.array(ends) - mean) / deviation, -FAR, FAR)
        first, second, third = within(low, high, skew) @ counts
        standard, known = (exact - mean) / deviation, len(exact)
        shift = (standard.sum() + first) / count
        centred, censored = standard - shift, counts.sum()
        squares = known / (known - 1) * (centred**2).sum() + second - 2 * shift * first + shift**2 * censored
        cubes = known**2 / ((known - 1) * (known - 2)) * (centred**3).sum()
        cubes += third - 3 * shift * second + 3 * shift**2 * first - shift**3 * censored
        spread = np.sqrt(squares / count)
        skew = (cubes / spread**3 + regional_years * (self.regional.skew if self.regional else 0.0)) / (
            count + regional_years
        )
        mean, deviation = mean + shift * deviation, spread * deviation
        # A negative skew bounds the curve, and that bound must not lie below a flood that has happened.
        room = max(max(exact.max(), ends[0].max(initial=-np.inf)) - mean, 1e-9)
        return np.array([mean, deviation, max(skew, _LOWEST_SKEW, -2 * deviation / room)])

    def _standard_thresholds(self, fit: Array) -> list[tuple[float, int]]:
        return [
            (max((np.log10(flow) - fit[0]) / fit[1], -FAR) if flow else -FAR, count)
            for flow, count in self.years.perception.items()
        ]

    def _around(self, fit: Array) -> tuple[Array, Array]:
        """Eight fits, with their weights, that scatter about this one as its estimates would."""
        scatter = covariance(float(fit[2]), self._standard_thresholds(fit))
        if self.regional:
            variance = self.regional.error**2
            weight = variance / (variance + self._skew_error(fit))
            scatter = scatter * np.outer([1, 1, weight], [1, 1, weight]) + np.diag([0, 0, (1 - weight) ** 2 * variance])
        moments, weights = scattered(float(fit[2]), scatter)
        return np.column_stack(
            [fit[0] + fit[1] * moments[:, 0], fit[1] * np.sqrt(moments[:, 1]), moments[:, 2]]
        ), weights

    def _errors(self, fit: Array, aeps: Array) -> Array:
        """The standard error of each quantile's logarithm."""
        fits, weights = self._around(fit)
        logs = _quantiles(fits, aeps)
        return np.sqrt(weights @ (logs - weights @ logs) ** 2)

    def limits(self, aeps: Array, confidence: float = 0.9) -> tuple[Array, Array]:
        """After Cohn, Lane and Stedinger (2001): a quantile that came out low also has too small a standard error."""
        fits, weights = self._around(self.fit)
        logs, errors = _quantiles(fits, aeps), np.array([self._errors(fit, aeps) for fit in fits])
        logs, errors = logs - weights @ logs, errors - weights @ errors
        variance, joint = weights @ logs**2, weights @ (logs * errors)
        unexplained = np.maximum(weights @ errors**2 - joint**2 / variance, 1e-15)
        score = special.stdtrit(np.maximum(variance / unexplained / 2, _FEWEST_DEGREES), (1 + confidence) / 2)
        low, high = (
            np.sqrt(variance) * each / np.maximum(1 - joint / variance * each, _LEAST_DIVISOR)
            for each in (-score, score)
        )
        centre = _quantiles(self.fit[None], aeps)[0]
        return 10 ** (centre + low), 10 ** (centre + high)


def _quantiles(fits: Array, aeps: Array) -> Array:
    """Their logarithms, by fit and AEP."""
    return fits[:, :1] + fits[:, 1:2] * pearson.frequency_factor(fits[:, 2:], aeps)


def _settled(step: Callable[[Array], Array], fit: Array) -> Array:
    """Steps creep where most years are intervals, so a root is tried after each few of them."""
    with np.errstate(all="ignore"):
        for _ in range(_ROUNDS):
            for _ in range(_STEPS_A_ROUND):
                earlier, fit = fit, step(fit)
                if abs(fit - earlier).max() < _SETTLED:
                    return fit
            if not np.isfinite(fit).all():
                break
            root = optimize.root(lambda each: step(each) - each, fit, tol=1e-12)
            if abs(root.fun).max() < _SETTLED and root.x[1] > 0:
                return np.asarray(root.x)
    raise ValueError("The expected moments do not converge. Check the intervals and the thresholds against the peaks")


def _gauged_skew_error(count: int, skew: float) -> float:
    """The mean square error of a gauged record's skew, by Bulletin 17B's formula."""
    at_ten_years = -0.33 + 0.08 * abs(skew) if abs(skew) <= 0.9 else -0.52 + 0.3 * abs(skew)
    fall = 0.94 - 0.26 * abs(skew) if abs(skew) <= 1.5 else 0.55
    return float(10**at_ten_years * (count / 10) ** -fall)
