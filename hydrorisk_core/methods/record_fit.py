"""One distribution fitted to all that is known of a river's years, as far as it can take that in."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..caching import cached_property
from . import flood_laws, frequency
from ._checks import Array
from .allowed_fits import AllowedFits, Shapes, posterior, tabulated_flows
from .bulletin17c import ExpectedMoments, RegionalSkew
from .censored_likelihood import LOWEST_TILT, CensoredLikelihood, possible_scale, shape_by_scale
from .flood_years import FloodYears, Interval, middle_of
from .frequency import Fit

BULLETIN, KRITSKY_MENKEL = "bulletin-17c", "kritsky-menkel"
NAMES = {**frequency.NAMES, BULLETIN: "Bulletin 17C"}
_FEWEST_EXACT = 5
_TOO_DRY, _DRY_SHARE = 0.01, 0.05
"""The chance that the fitted curve gives a record's smallest peak, and that peak's share of the median."""
_LARGEST_SKEW, _LARGEST_K = 2.0, 0.5
"""Beyond these a likelihood has no bound, or rests on the smallest flood alone."""


def _any_skew(skew: Array, _: Array) -> Array:
    """With a flat prior the expected curve is too high for a negative skew, and too low for a positive one."""
    return np.where(abs(skew) < _LARGEST_SKEW, skew**2 / 2, -np.inf)


def _regional_skew(regional: RegionalSkew, skew: Array, _: Array) -> Array:
    return np.where(abs(skew) < _LARGEST_SKEW, -(((skew - regional.skew) / regional.error) ** 2) / 2, -np.inf)


def _any_q(q: Array, log_scale: Array) -> Array:
    return np.where((abs(q) < _LARGEST_SKEW) & (q * np.exp(log_scale) > LOWEST_TILT), 0.0, -np.inf)


def _any_k(k: Array, _: Array) -> Array:
    return np.where(abs(k) < _LARGEST_K, 0.0, -np.inf)


@dataclass(frozen=True, eq=False)
class RecordFit:
    record: FloodYears
    distribution: str
    skew_ratio: float | None = None
    """For Kritsky–Menkel."""
    regional: RegionalSkew | None = None
    """For Bulletin 17C."""

    @property
    def _ratio(self) -> float | None:
        return self.skew_ratio if self.distribution == KRITSKY_MENKEL else None

    @cached_property
    def _with_intervals(self) -> ExpectedMoments | CensoredLikelihood | None:
        if self.distribution == BULLETIN:
            return ExpectedMoments(self.record, self.regional)
        if self.distribution == KRITSKY_MENKEL and self.record.thresholds:
            return CensoredLikelihood(
                replace(self.record, low_threshold=self.record.low_threshold or 0.0), self.skew_ratio
            )
        return None

    @property
    def years(self) -> FloodYears | None:
        """As the fit takes them. None for one that takes the gauged peaks alone."""
        return self._with_intervals.years if self._with_intervals else None

    @property
    def length(self) -> int:
        return self.years.count if self.years else len(self.record.peaks)

    @property
    def band_method(self) -> str:
        if not self._with_intervals:
            return "bootstrap"
        return "expected moments" if self.distribution == BULLETIN else "likelihood"

    @cached_property
    def fit(self) -> Fit:
        if not (method := self._with_intervals):
            return frequency.fit(self.record.peaks, self.distribution, self._ratio)
        frequency.require_a_record(self.record.peaks, "log-pearson3")
        if len(np.unique(method.years.exact)) < _FEWEST_EXACT:
            raise ValueError(
                f"Fewer than {_FEWEST_EXACT} unlike floods are known exactly, above the threshold for low floods of "
                f"{method.years.lowest_kept:g}. Check that threshold, and the codes"
            )
        if isinstance(method, CensoredLikelihood):
            return frequency.from_moments(*method.moments, KRITSKY_MENKEL)
        fit = frequency.from_log_moments(*method.fit.tolist())
        if self.regional:
            fit = replace(fit, parameters=fit.parameters | {"Station skew": float(method.station[2])})
        return fit

    def band(self, aeps: ArrayLike) -> tuple[Array, Array]:
        """The limits of a 90 % confidence interval."""
        _ = self.fit
        if not self._with_intervals:
            return frequency.confidence_band(self.record.peaks, self.distribution, self._ratio, aeps)
        wanted = np.asarray(aeps, dtype=float)
        try:
            with np.errstate(invalid="ignore"):
                return self._with_intervals.limits(wanted)
        except np.linalg.LinAlgError:
            return np.full(wanted.shape, np.nan), np.full(wanted.shape, np.nan)

    @property
    def _has_dry_years(self) -> bool:
        """They would bend the far tail, so they count only as low. Hiding ordinary low floods would narrow it."""
        if self.distribution == "log-pearson3":
            return True
        lowest_allowed = float(self.fit.discharge(1 - _TOO_DRY / len(self.record.peaks)))
        return bool(min(self.record.peaks) <= max(lowest_allowed, _DRY_SHARE * float(np.median(self.record.peaks))))

    @cached_property
    def allowed(self) -> AllowedFits:
        years = self.years or replace(
            self.record, codes=(), historic=(), thresholds=(), low_threshold=None if self._has_dry_years else 0.0
        )
        start, shapes, law = None, Shapes(), flood_laws.EXTREME_VALUE
        if self.distribution == KRITSKY_MENKEL:
            law, shapes = flood_laws.KRITSKY_MENKEL, Shapes(_any_q)
            if self.skew_ratio is not None:
                shapes = Shapes(of_the_scale=shape_by_scale(self.skew_ratio))
                start = possible_scale(self.skew_ratio, np.log(np.log(years.exact).std()))
        elif self.distribution == "gev":
            shapes = Shapes(_any_k)
        elif self.distribution != "gumbel":
            law, shapes = flood_laws.LOG_PEARSON, Shapes(_any_skew)
            if self.regional and self.distribution == BULLETIN:
                shapes = Shapes(partial(_regional_skew, self.regional))
        return AllowedFits(law, *posterior(law, years, shapes, start), tabulated_flows(years.exact))

    def plotting_positions(self) -> tuple[Array, list[Interval]]:
        if self.years:
            return self.years.plotting_positions()
        floods = map(Interval, self.record.years, self.record.peaks, self.record.peaks)
        return frequency.plotting_positions(self.record.peaks)[0], sorted(floods, key=middle_of, reverse=True)
