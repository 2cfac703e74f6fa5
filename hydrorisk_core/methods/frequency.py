"""Flood-frequency curves from a record of annual peaks, or from given moments."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ..caching import cached
from . import _checks as check
from . import extreme_value, kritsky_menkel, pearson
from ._checks import Array
from .exceedance import ExceedanceCurve

NAMES = {
    "kritsky-menkel": "Kritsky–Menkel",
    "log-pearson3": "Log-Pearson III",
    "gev": "Generalised extreme value",
    "gumbel": "Gumbel",
}
DISTRIBUTIONS = tuple(NAMES)
FEWEST_PEAKS = 10
_CV_RANGE = (0.005, 10.0)
_RESAMPLES = 1000
_QUANTILES = np.linspace(-3.5, 7.5, 441)
_BOUNDED = "The fitted curve has an upper bound, so it may understate very rare floods."


@dataclass(frozen=True)
class Fit:
    distribution: str
    coefficients: tuple[float, ...]
    parameters: dict[str, float]
    notes: tuple[str, ...] = ()

    @property
    def is_bounded(self) -> bool:
        shape = self.coefficients[2]
        return (self.distribution == "gev" and shape > 0) or (self.distribution == "log-pearson3" and shape < 0)

    @property
    def curve(self) -> ExceedanceCurve:
        return _tabulated(self.distribution, self.coefficients)

    def discharge(self, aep: ArrayLike) -> Array:
        """The flow exceeded with each annual probability, in the unit of the peaks, and never below zero."""
        return _quantile(self.distribution, tuple(map(np.asarray, self.coefficients)), _aeps(aep))


@cached(256)
def _tabulated(distribution: str, coefficients: tuple[float, ...]) -> ExceedanceCurve:
    """Closely enough to be the same curve. Zero flows, and a bounded tail's plateau, are left off."""
    discharges = Fit(distribution, coefficients, {}).discharge(ndtr(-_QUANTILES))
    rising = (discharges > 0) & (np.diff(discharges, prepend=0) > 1e-9 * np.abs(discharges))
    return ExceedanceCurve(_QUANTILES[rising], np.log(discharges[rising]))


def fit(peaks: ArrayLike, distribution: str, skew_ratio: float | None = None) -> Fit:
    """`skew_ratio` is a regional Cs/Cv for Kritsky–Menkel; None takes the sample's."""
    record = require_a_record(peaks, distribution)
    notes, moments = [], {}
    if distribution == "kritsky-menkel":
        mean, deviation, cs = map(float, _moments(record))
        cv = deviation / mean
        moments = _feasible_moments(mean, cv, cs / cv if skew_ratio is None else skew_ratio)
        if skew_ratio is None:
            notes.append(f"Cs/Cv is the record's own, {cs / cv:.3g}. A regional ratio is usually steadier.")
    elif skew_ratio is not None:
        notes.append(f"The given Cs/Cv is not used: {NAMES[distribution]} is fitted to the record alone.")
    if distribution == "gev":
        _, l_scale, third = extreme_value.l_moments(record)
        if abs(third / l_scale) > 0.999:
            raise ValueError(f"The L-skewness is {third / l_scale:.4g}, but GEV needs one between -0.999 and 0.999")
    if zeros := int((record == 0).sum()):
        treatment = (
            f"are left out of the logarithms, and probabilities are scaled by {record.size - zeros}/{record.size}"
            if distribution == "log-pearson3"
            else "are kept in the moments"
        )
        notes.append(f"Zero flows ({zeros} of {record.size}) {treatment}.")
    fitted = _describe(distribution, _estimate(record, distribution, skew_ratio), moments, notes)
    rarest = float(fitted.discharge(1e-14))
    if rarest < record.max():
        notes.append(
            f"The curve never rises above {rarest:.6g}, yet {record.max():.6g} was observed. "
            "It understates rare floods: choose another distribution or skew."
        )
    elif fitted.is_bounded:
        notes.append(_BOUNDED)
    return Fit(distribution, fitted.coefficients, fitted.parameters, tuple(notes))


def from_moments(mean: float, cv: float, skew_ratio: float, distribution: str) -> Fit:
    """The curve whose discharges (not their logarithms) have this mean, Cv and Cs/Cv."""
    _known(distribution)
    if check.scalar("The mean", mean, 0, 1e100) == 0:
        raise ValueError("The mean is 0, but must be above 0")
    check.scalar("Cv", cv, *_CV_RANGE)
    if distribution == "gumbel":
        coefficients = extreme_value.from_moments(mean, mean * cv, np.zeros(()))
        return _describe(distribution, coefficients, {}, ["Gumbel's Cs is always 1.14, so Cs/Cv is not used."])
    cs = cv * check.scalar("Cs/Cv", skew_ratio, -1e6, 1e6)
    if distribution == "gev":
        shape = extreme_value.shape_from_skew(cs)
        return _describe(distribution, extreme_value.from_moments(mean, mean * cv, shape), {}, [])
    if distribution == "log-pearson3":
        return _describe(distribution, (*pearson.log_moments(mean, cv, cs), 1.0), {}, [])
    moments = _feasible_moments(mean, cv, skew_ratio)
    return _describe(distribution, (mean, *kritsky_menkel.solve(cv, cs)), moments, [])


def from_log_moments(mean: float, deviation: float, skew: float) -> Fit:
    """Log-Pearson III."""
    return _describe("log-pearson3", (mean, deviation, skew, 1.0), {}, [_BOUNDED] if skew < 0 else [])


def confidence_band(
    peaks: ArrayLike, distribution: str, skew_ratio: float | None, aeps: ArrayLike, seed: int = 0
) -> tuple[Array, Array]:
    """The 5th and 95th percentiles of the curves fitted to resamples of the record.

    A resample whose skew the distribution cannot have takes the nearest that it can.
    """
    fit(peaks, distribution, skew_ratio)
    record, wanted = np.sort(np.asarray(peaks, dtype=float)), _aeps(aeps)
    count = min(_RESAMPLES, max(200, 2_000_000 // record.size))
    samples = np.random.default_rng(seed).choice(record, (count, record.size))
    lowest = np.where(samples > 0, samples, np.inf).min(1) if distribution == "log-pearson3" else samples.min(1)
    samples = samples[samples.max(1) > lowest * (1 + 1e-6)]
    if distribution == "log-pearson3":
        samples = samples[(samples > 0).sum(1) >= 3]
    coefficients = _estimate(samples, distribution, skew_ratio)
    curves = _quantile(distribution, coefficients, wanted[..., None])
    low, high = np.quantile(curves, [0.05, 0.95], axis=-1)
    return low, high


def plotting_positions(peaks: ArrayLike) -> tuple[Array, Array]:
    """The AEPs m/(n + 1), and the peaks from the largest down."""
    ordered = np.sort(check.sequence("peaks", peaks, 0))[::-1]
    return np.arange(1, ordered.size + 1) / (ordered.size + 1), ordered


def _known(distribution: str) -> None:
    if distribution not in NAMES:
        raise ValueError(f'The distribution is "{distribution}", but must be one of {", ".join(NAMES)}')


def _aeps(aep: ArrayLike) -> Array:
    aeps = check.within("AEP", aep, 0, 1)
    if (ends := aeps[(aeps == 0) | (aeps == 1)]).size:
        raise ValueError(f"AEP is {ends[0]:g}, but must lie above 0 and below 1")
    return aeps


def require_a_record(peaks: ArrayLike, distribution: str) -> Array:
    _known(distribution)
    record = check.within("peaks", check.sequence("peaks", peaks, 0), 0, 1e15)
    used = record[record > 0] if distribution == "log-pearson3" else record
    if used.size < FEWEST_PEAKS:
        what = "peaks" if used.size == record.size else "peaks above zero"
        raise ValueError(f"The record has {used.size} {what}, but a fit needs at least {FEWEST_PEAKS}")
    cv = used.std(ddof=1) / used.mean() if used.mean() > 1e-15 else 0
    if cv < _CV_RANGE[0]:
        raise ValueError(f"The peaks have no spread: Cv is {cv:.2g}, but a fit needs at least {_CV_RANGE[0]:g}")
    return record


def _feasible_moments(mean: float, cv: float, skew_ratio: float) -> dict[str, float]:
    check.scalar("Cv", cv, *_CV_RANGE)
    cs = cv * check.scalar("Cs/Cv", skew_ratio, -1e3, 1e3)
    low, high = kritsky_menkel.skew_range(cv)
    if not low < cs < high:
        allowed = f"between {low / cv:.4g} and {high / cv:.4g}" if np.isfinite(high) else f"above {low / cv:.4g}"
        raise ValueError(
            f"Cs/Cv is {skew_ratio:.4g} (Cs = {cs:.4g}), but Kritsky–Menkel with Cv = {cv:.4g} needs a Cs/Cv "
            f"{allowed}. Give a regional Cs/Cv in that range, or choose another distribution"
        )
    return {"Mean": mean, "Cv": cv, "Cs": cs, "Cs/Cv": skew_ratio}


def _moments(values: Array, used: Array | bool = True) -> tuple[Array, Array, Array]:
    """Mean, standard deviation and skew along the last axis, with the small-sample corrections."""
    n = np.broadcast_to(used, values.shape).sum(-1)
    mean = (values * used).sum(-1) / n
    centred = (values - mean[..., None]) * used
    squares = centred**2
    deviation = np.sqrt(squares.sum(-1) / (n - 1))
    return mean, deviation, n * (squares * centred).sum(-1) / ((n - 1) * (n - 2) * deviation**3)


def _estimate(peaks: Array, distribution: str, skew_ratio: float | None) -> tuple[Array, ...]:
    if distribution == "kritsky-menkel":
        mean, deviation, cs = _moments(peaks)
        cv = np.maximum(deviation / mean, _CV_RANGE[0])
        return mean, *kritsky_menkel.solve(cv, cs if skew_ratio is None else skew_ratio * cv)
    if distribution == "log-pearson3":
        flowing = peaks > 0
        return *_moments(np.log10(np.where(flowing, peaks, 1)), flowing), flowing.mean(-1)
    mean, l_scale, third = extreme_value.l_moments(peaks)
    shape = extreme_value.shape_from_l_skew(third / l_scale) if distribution == "gev" else np.zeros_like(mean)
    return extreme_value.from_l_moments(mean, l_scale, shape)


def _quantile(distribution: str, coefficients: tuple[Array, ...], aep: Array) -> Array:
    if distribution == "kritsky-menkel":
        mean, spread, tilt = coefficients
        return mean * kritsky_menkel.quantile_over_mean(spread, tilt, aep)
    if distribution == "log-pearson3":
        mean, deviation, skew, flowing = coefficients
        logarithm = mean + deviation * pearson.frequency_factor(skew, np.where(aep < flowing, aep / flowing, 0.5))
        return np.where(aep < flowing, 10 ** np.minimum(logarithm, 300), 0)
    location, scale, shape = coefficients
    return np.maximum(extreme_value.quantile(location, scale, shape, aep), 0)


def _describe(distribution: str, values: tuple[Array | float, ...], moments: dict[str, float], notes: list[str]) -> Fit:
    coefficients = tuple(map(float, values))
    if distribution == "kritsky-menkel":
        _, spread, tilt = coefficients
        lognormal = abs(tilt) < 1e-7
        parameters = moments | ({} if lognormal else {"Shape g": spread / tilt**2, "Power b": spread / tilt})
        if lognormal:
            notes = [*notes, "At Cs = 3 Cv + Cv³ the curve is lognormal."]
    else:
        labels = {
            "log-pearson3": ("Mean of log₁₀ Q", "Standard deviation of log₁₀ Q", "Skew of log₁₀ Q"),
            "gev": ("Location", "Scale", "Shape k"),
            "gumbel": ("Location", "Scale"),
        }
        parameters = dict(zip(labels[distribution], coefficients, strict=False))
    return Fit(distribution, coefficients, parameters, tuple(notes))
