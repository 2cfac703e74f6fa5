"""One distribution fitted to all that is known of a river's years, as far as it can take that in."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import notation
from ..caching import cached_property
from . import flood_laws, frequency
from ._checks import Array
from .allowed_fits import AllowedFits, Shapes, posterior, tabulated_flows
from .bulletin17c import ExpectedMoments, RegionalSkew
from .censored_likelihood import LOWEST_TILT, CensoredLikelihood, possible_scale, shape_by_scale
from .exceedance import ExceedanceCurve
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
            ratio = self.skew_ratio if self.distribution == KRITSKY_MENKEL else None
            return _with_notes(frequency.fit(self.record.peaks, self.distribution, ratio), *self._left_out())
        frequency.require_a_record(self.record.peaks, "log-pearson3")
        if len(np.unique(method.years.exact)) < _FEWEST_EXACT:
            raise ValueError(
                f"Fewer than {_FEWEST_EXACT} unlike floods are known exactly, above the threshold for low floods of "
                f"{method.years.lowest_kept:g}. Check that threshold, and the codes"
            )
        if isinstance(method, CensoredLikelihood):
            fit = frequency.from_moments(*method.moments, KRITSKY_MENKEL)
            return _with_notes(fit, "It is fitted by maximum likelihood.", *_of_the_years(method.years))
        fit = frequency.from_log_moments(*method.fit.tolist())
        if self.regional:
            fit = replace(fit, parameters=fit.parameters | {"Station skew": float(method.station[2])})
        return _with_notes(fit, *_of_the_years(method.years))

    def _left_out(self) -> list[str]:
        if not self.record.has_history:
            return []
        remedy = (
            "Give a threshold of perception, which says how many years they stand for."
            if self.distribution == KRITSKY_MENKEL
            else "Bulletin 17C and Kritsky–Menkel can take them."
        )
        return [f"The historic floods and years are left out of this fit. {remedy}"]

    def band(self, aeps: ArrayLike) -> tuple[Array, Array]:
        """The limits of a 90 % confidence interval."""
        _ = self.fit
        if not self._with_intervals:
            ratio = self.skew_ratio if self.distribution == KRITSKY_MENKEL else None
            return frequency.confidence_band(self.record.peaks, self.distribution, ratio, aeps)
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
        low = None if self._has_dry_years else 0.0
        years = self.years or replace(self.record, codes=(), historic=(), thresholds=(), low_threshold=low)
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

    @cached_property
    def expected(self) -> ExceedanceCurve:
        """The fits centre on the likeliest, which can lie below a fit by moments. That is never taken for safety."""
        return self.allowed.expected(at_least=self.fit.curve)

    def plotting_positions(self) -> tuple[Array, list[Interval]]:
        if self.years:
            return self.years.plotting_positions()
        floods = map(Interval, self.record.years, self.record.peaks, self.record.peaks)
        return frequency.plotting_positions(self.record.peaks)[0], sorted(floods, key=middle_of, reverse=True)


def _with_notes(fit: Fit, *notes: str) -> Fit:
    return replace(fit, notes=(*fit.notes, *notes))


def _of_the_years(years: FloodYears) -> list[str]:
    told = []
    if years.low_count:
        by = "The multiple Grubbs–Beck test finds" if years.low_threshold is None else "There are"
        told.append(
            f"{by} low floods: {years.low_count} of {len(years.peaks)}. They count only as below "
            f"{notation.number(years.lowest_kept)}."
        )
    if years.set_aside:
        listed = notation.listing(map(str, years.set_aside))
        told.append(f"Left out of this fit, as a dam's failure or no systematic peak (codes 3 and O): {listed}.")
    for each in years.contradicted_thresholds:
        told.append(
            f"The gauged years pass {notation.number(each.discharge)} far more often than the floods listed for "
            f"{each.first_year} to {each.last_year} do. Check that threshold, since the curve rests on it."
        )
    if spans := years.guessed_thresholds:
        told.append(
            f"No threshold of perception is given for {spans[0].first_year} to {spans[-1].last_year}. It is assumed "
            f"that every flood above {notation.number(spans[0].discharge)} in those years is listed. Enter it."
        )
    return told
