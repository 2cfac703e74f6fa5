"""Log-Pearson III by expected moments, after Bulletin 17C. A fit is the mean, deviation and skew of log₁₀ Q."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import optimize, special

from ..caching import cached_property
from . import pearson
from ._checks import Array
from .flood_years import FloodYears

_FAR = 60.0
"""In standard deviations. It stands for an open end."""
_LOWEST_SKEW = -1.41
_SETTLED, _ROUNDS, _STEPS_A_ROUND = 1e-9, 60, 10
_NUDGE = 1e-4
_TOO_SMALL_TO_RESCALE = 0.04
"""PeakFQ leaves the regional skew's weight as it is beside a station skew nearer to 0 than this."""
_FEWEST_DEGREES = 5.0
_LEAST_DIVISOR = 0.5
_EITHER_SIDE = np.array([-1.0, 1.0])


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

    @cached_property
    def station_error(self) -> float:
        """The mean square error of the station's skew: a gauged record's, raised for what the intervals hide."""
        count, standard = self.years.count, np.array([0.0, 1.0, self.station[2]])
        if self.years.low_count and self.years.low_threshold is None:
            # PeakFQ does not raise it once the test has found low floods.
            return _skew_error(count, self.station[2])
        as_it_is, if_all_gauged = self._covariance(self.station, 0.0), _covariance(standard, [(-_FAR, count)], 0.0)
        return float(as_it_is[2, 2] / if_all_gauged[2, 2]) * _skew_error(count, self.station[2])

    @cached_property
    def _regional_years(self) -> float:
        """The regional skew weighs as much as this many years of the record."""
        if not self.regional:
            return 0.0
        years = self.years.count * self.station_error / self.regional.error**2
        if abs(self.station[2]) < _TOO_SMALL_TO_RESCALE:
            return years
        # Intervals take on whatever skew is fitted, and would so count the regional one over again.
        slopes = _slopes(self.station[2], self._standard_thresholds(self.station)) / self.years.count
        return years * float(np.linalg.det(slopes) / np.linalg.det(slopes[:2, :2]))

    @cached_property
    def fit(self) -> Array:
        return (
            _settled(lambda fit: self._next(fit, self._regional_years), self.station) if self.regional else self.station
        )

    def _next(self, fit: Array, regional_years: float) -> Array:
        (exact, *ends), counts, count = self._logs, self.years.intervals.counts, self.years.count
        mean, deviation, skew = fit
        low, high = np.clip((np.array(ends) - mean) / deviation, -_FAR, _FAR)
        first, second, third = _within(low, high, skew) @ counts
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
            (max((np.log10(flow) - fit[0]) / fit[1], -_FAR) if flow else -_FAR, count)
            for flow, count in self.years.perception.items()
        ]

    def _covariance(self, fit: Array, regional_years: float) -> Array:
        error = self.regional.error if self.regional else 0.0
        standard = _covariance(fit, self._standard_thresholds(fit), regional_years, error)
        scales = np.array([fit[1], fit[1], 1.0])
        return standard * np.outer(scales, scales)

    def _around(self, fit: Array) -> tuple[Array, Array]:
        """Eight fits, with their weights, that scatter about this one as its estimates would."""
        to_a_variance = np.array([1.0, 2 * fit[1], 1.0])
        covariance = self._covariance(fit, self._regional_years) * np.outer(to_a_variance, to_a_variance)
        # The variance comes first, since it is gamma. The mean and the skew are normal given it.
        order = [1, 0, 2]
        factor, shape = np.linalg.cholesky(covariance[np.ix_(order, order)]), fit[1] ** 4 / covariance[1, 1]
        of_a_gamma = (1 + _EITHER_SIDE * np.sqrt(shape + 1)) / np.sqrt(shape)
        scores = np.array(list(product(of_a_gamma, _EITHER_SIDE, _EITHER_SIDE)))
        changes = (scores @ factor.T)[:, order]
        fits = np.column_stack([fit[0] + changes[:, 0], np.sqrt(fit[1] ** 2 + changes[:, 1]), fit[2] + changes[:, 2]])
        return fits, np.repeat(abs(of_a_gamma[::-1]) / np.ptp(of_a_gamma) / 4, 4)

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
        variance, covariance = weights @ logs**2, weights @ (logs * errors)
        unexplained = np.maximum(weights @ errors**2 - covariance**2 / variance, 1e-15)
        score = special.stdtrit(np.maximum(variance / unexplained / 2, _FEWEST_DEGREES), (1 + confidence) / 2)
        low, high = (
            np.sqrt(variance) * each / np.maximum(1 - covariance / variance * each, _LEAST_DIVISOR)
            for each in (-score, score)
        )
        centre = _quantiles(self.fit[None], aeps)[0]
        return 10 ** (centre + low), 10 ** (centre + high)


def _quantiles(fits: Array, aeps: Array) -> Array:
    """Their logarithms, by fit and AEP."""
    return fits[:, :1] + fits[:, 1:2] * pearson.frequency_factor(fits[:, 2:], aeps)


def _within(low: Array, high: Array, skew: float) -> Array:
    """The first three moments of the standard law within each interval. One that it cannot reach has its nearer end."""
    moments = pearson.partial_moments(low, high, skew, 3)
    nearer, is_reached = np.where(abs(low) < abs(high), low, high), moments[0] > 1e-250
    return np.where(is_reached, moments[1:] / np.where(is_reached, moments[0], 1.0), nearer ** np.arange(1, 4)[:, None])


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


def _skew_error(count: int, skew: float) -> float:
    """The mean square error of a gauged record's skew, by Bulletin 17B's formula."""
    at_ten_years = -0.33 + 0.08 * abs(skew) if abs(skew) <= 0.9 else -0.52 + 0.3 * abs(skew)
    fall = 0.94 - 0.26 * abs(skew) if abs(skew) <= 1.5 else 0.55
    return float(10**at_ten_years * (count / 10) ** -fall)


def _equations(skew: float) -> Array:
    """What a year adds to the mean, the deviation and the skew, as polynomials in its standard value up to the cube."""
    return np.array([[0, 1, 0, 0], [-0.5, 0, 0.5, 0], [skew / 2, -3, -1.5 * skew, 1]])


def _slopes(skew: float, thresholds: list[tuple[float, int]]) -> Array:
    """How strongly the years pull a wrong fit back. A year below its threshold follows the fit, and pulls less."""
    cuts, counts = np.array(thresholds).T
    unseen, far = counts * pearson.tail(cuts, skew, is_upper=False), np.full(len(cuts), -_FAR)

    def followed(fit: Array) -> Array:
        mean, deviation = fit[:2]
        first, second, third = _within(far, (cuts - mean) / deviation, fit[2]) * deviation ** np.arange(1, 4)[:, None]
        powers = (
            first + mean,
            second + 2 * mean * first + mean**2,
            third + 3 * mean * second + 3 * mean**2 * first + mean**3,
        )
        return _equations(skew)[:, 1:] @ (np.array(powers) @ unseen)

    standard = np.array([0.0, 1.0, skew])
    changes = [followed(standard + step) - followed(standard - step) for step in _NUDGE * np.eye(3)]
    return counts.sum() * np.eye(3) - np.array(changes).T / (2 * _NUDGE)


def _covariance(fit: Array, thresholds: list[tuple[float, int]], regional_years: float, error: float = 0.0) -> Array:
    """Of the three moments of a law with a deviation of 1, for years with these thresholds, as the record grows."""
    skew, (cuts, counts) = float(fit[2]), np.array(thresholds).T
    far, powers = np.full(len(cuts), _FAR), np.add.outer(range(4), range(4))
    seen = (pearson.partial_moments(cuts, far, skew, 6) @ counts)[powers]
    below = np.vstack([np.ones(len(cuts)), _within(-far, cuts, skew)])
    products = seen + below * counts * pearson.tail(cuts, skew, is_upper=False) @ below.T
    of_the_region = np.diag([0, 0, regional_years])
    scatter = _equations(skew) @ products @ _equations(skew).T + (of_the_region * error) ** 2
    inverse = np.linalg.inv(_slopes(skew, thresholds) + of_the_region)
    return inverse @ scatter @ inverse.T
