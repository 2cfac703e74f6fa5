"""The floods that reach a dam."""

from itertools import pairwise
from typing import Literal

from ..caching import cached
from ..methods import frequency
from ..methods.bulletin17c import RegionalSkew
from ..methods.flood_years import FloodYears, Interval, Threshold, latest_year
from ..methods.record_fit import BULLETIN, RecordFit
from . import fields as f
from .log_moments import LogMoments
from .part import Part, Problem, require_rarer_is_larger
from .ranges import percentile_input

AEP_HELP = "Annual exceedance probability (AEP): the chance that this size is exceeded in any one year."
_EARLIEST = -20_000
_HOURS_A_DAY = 24
SOURCES = ("record", "log_moments", "moments", "table")
"""In the order in which they are preferred."""
_OF_THE_BULLETIN = ("regional_skew", "regional_skew_error", "low_threshold")


class Flood(Part):
    aep: float = f.annual("Flood probability (AEP)", open_ends=True, slider=(1e-7, 0.9), help=AEP_HELP)
    discharge: float = f.positive("Peak discharge", "m³/s")


class Peak(Part):
    year: int = f.integer("Year", f.REQUIRED, -9999, 9999)
    discharge: float = f.number("Peak discharge", "m³/s")
    codes: str = f.text(
        "Codes", help="The USGS's: 4 is less than this, 8 is more, and 3 and O are no annual flood of the river."
    )

    def check(self) -> None:
        if "7" in self.codes:
            raise Problem("codes", "has a 7, which marks a historic flood. List it among those")


def _require_past(year: int, field: str) -> None:
    if year > latest_year():
        raise Problem(field, f"is {year}, which has not come yet")


class HistoricFlood(Part):
    year: int = f.integer("Year", f.REQUIRED, _EARLIEST, 9999)
    discharge: float = f.positive("Peak discharge", "m³/s", help="Or the lower end of its interval.")
    highest: float | None = f.positive("Upper end", "m³/s", None, help="Left empty, the peak is known exactly.")

    def check(self) -> None:
        _require_past(self.year, "year")
        if self.highest is not None and self.highest < self.discharge:
            raise Problem("highest", f"is {self.highest:g}, but must not lie below the lower end, {self.discharge:g}")


class Perception(Part):
    first_year: int = f.integer("First year", f.REQUIRED, _EARLIEST, 9999)
    last_year: int = f.integer("Last year", f.REQUIRED, _EARLIEST, 9999)
    discharge: float = f.positive("Threshold", "m³/s")

    def check(self) -> None:
        _require_past(self.last_year, "last_year")
        if self.last_year < self.first_year:
            raise Problem("last_year", f"is {self.last_year}, but must not come before the first, {self.first_year}")


class Moments(Part):
    mean: float = f.positive("Mean annual peak", "m³/s")
    cv: float = f.positive("Cv", slider=(0.1, 1.5), help="Coefficient of variation of the annual peaks.")


class Floods(Part):
    frequency_factor: float = f.number(
        "Flood frequency",
        "× present",
        1.0,
        minimum=1e-3,
        maximum=1e3,
        slider=(0.1, 10),
        log=True,
        help="Every flood recurs this many times as often, as it might if the climate shifts.",
    )
    size_factor: float = f.number(
        "Flood size",
        "× present",
        1.0,
        minimum=0.1,
        maximum=10,
        slider=(0.5, 1.5),
        help="Every flood's discharge is multiplied by this.",
    )
    duration: float | None = f.positive(
        "Critical duration",
        "hours",
        None,
        maximum=24 * 366,
        movable=False,
        help="For a curve of volumes: every discharge here is then the largest mean inflow over this time, and no "
        "peak. Left empty, they are peaks. Changing it converts nothing, so give the curve again.",
    )
    table: tuple[Flood, ...] = f.table("Design floods", most=200)
    record: tuple[Peak, ...] = f.table("Annual peaks")
    historic: tuple[HistoricFlood, ...] = f.table(
        "Historic floods", most=200, help="From outside the gauged years. Bulletin 17C and Kritsky–Menkel take them."
    )
    thresholds: tuple[Perception, ...] = f.table(
        "Thresholds of perception",
        most=50,
        help="In these years any larger flood would be known, so a year without one stayed below the threshold.",
    )
    are_daily_means: bool = f.flag(
        "The peaks are daily means", False, help="The record holds each year's largest daily mean, and not its peak."
    )
    peak_ratio: float | None = f.number(
        "Peak over daily mean",
        "",
        None,
        minimum=1,
        maximum=20,
        slider=(1, 3),
        help="A record of daily means is multiplied by this. Until it is given, the dam has no verdict.",
    )
    moments: Moments | None = f.part("Moments", starter={"mean": 500, "cv": 0.5})
    log_moments: LogMoments | None = f.part(
        "Log-Pearson III from elsewhere", starter={"mean": 2.7, "deviation": 0.2, "skew": 0}
    )
    source: Literal["record", "log_moments", "moments", "table"] | None = f.choice(
        "Curve from",
        None,
        help="Left empty, it is the first that is given of the record, the fit made elsewhere, the moments and the "
        "table.",
    )
    distribution: Literal["kritsky-menkel", "log-pearson3", "gev", "gumbel", "bulletin-17c"] = f.choice(
        "Distribution", "kritsky-menkel", help="For a record or moments. Bulletin 17C needs a record."
    )
    skew_ratio: float | None = f.number(
        "Cs / Cv",
        "",
        None,
        minimum=-20,
        maximum=100,
        slider=(1, 6),
        help="Usually fixed for the region. Left empty, it is the record's own, or 2 with moments.",
    )
    regional_skew: float | None = f.number(
        "Regional skew", "", None, minimum=-3, maximum=3, slider=(-1, 1), help="Of log₁₀ Q, for Bulletin 17C."
    )
    regional_skew_error: float | None = f.number(
        "Error of the regional skew",
        "",
        None,
        minimum=0.01,
        maximum=3,
        slider=(0.1, 1),
        help="The root of its mean square error. Enter it before the skew.",
    )
    low_threshold: float | None = f.number(
        "Low floods lie below",
        "m³/s",
        None,
        help="They count only as below this. Left empty, Bulletin 17C finds them by the multiple Grubbs–Beck test.",
    )
    design_aep: float | None = f.annual(
        "Design flood AEP",
        None,
        open_ends=True,
        slider=(1e-5, 0.2),
        help="The flood passed at normal pool. Left empty, it follows the dam's class.",
    )
    check_aep: float | None = f.annual(
        "Check flood AEP",
        None,
        open_ends=True,
        slider=(1e-6, 0.1),
        help="The flood passed at surcharge pool. Left empty, it follows the dam's class.",
    )
    is_expected: bool = f.flag(
        "Use the expected curve",
        False,
        help="In every figure. It averages over the fits that the record allows. The verdict's mean always uses it.",
    )
    percentile: float | None = percentile_input()
    guarantee_correction: float = f.share(
        "Guarantee correction",
        0.0,
        maximum=0.2,
        slider=(0, 0.2),
        help="Share added to the check flood's discharge for a class I dam, for the shortness of the record.",
    )

    @property
    def curve_source(self) -> str:
        return self.source or next((name for name in SOURCES if getattr(self, name)), "table")

    @property
    def distribution_in_use(self) -> str:
        return "log-pearson3" if self.curve_source == "log_moments" else self.distribution

    @property
    def are_unfit_daily_means(self) -> bool:
        """The record is of daily means, and the curve is meant to be of something else."""
        is_put_right = self.duration == _HOURS_A_DAY if self.duration else self.peak_ratio is not None
        return self.curve_source == "record" and self.are_daily_means and not is_put_right

    @property
    def largest(self) -> float:
        """That is known to have come, gauged or not."""
        return max([0.0, *(peak.discharge for peak in self.peaks), *(flood.discharge for flood in self.historic)])

    @property
    def idle_inputs(self) -> list[str]:
        """Those that are given, and that this fit does not use."""
        record = self.record_fit(self.distribution) if self.curve_source == "record" else None
        is_used = {"regional_skew": self.distribution == BULLETIN, "low_threshold": record and record.years}
        idle = [name for name, used in is_used.items() if not (record and used)]
        return [name for name in (*idle, *(["peak_ratio"] if self.duration else [])) if getattr(self, name) is not None]

    @property
    def has_a_range(self) -> bool:
        """The curve has a sampling error: it is fitted to a record, or comes with the other fits that one allows."""
        if self.curve_source == "log_moments":
            return bool(self.log_moments and self.log_moments.fits)
        return self.curve_source == "record"

    @property
    def is_shifted(self) -> bool:
        return (self.size_factor, self.frequency_factor) != (1, 1)

    @property
    def fit(self) -> frequency.Fit | None:
        return None if self.curve_source == "table" else self.fit_by(self.distribution_in_use)

    def fit_by(self, distribution: str) -> frequency.Fit:
        if self.curve_source == "record":
            return self.record_fit(distribution).fit
        if self.curve_source == "log_moments":
            if not (self.log_moments and distribution == self.distribution_in_use):
                raise ValueError("The moments of the logarithms give log-Pearson III alone")
            return self.log_moments.fit
        if distribution == BULLETIN:
            raise ValueError("Bulletin 17C needs a record. For moments, choose log-pearson3")
        return self.by_moments(distribution)

    def by_moments(self, distribution: str) -> frequency.Fit:
        assert self.moments
        return _by_moments(self.moments, "log-pearson3" if distribution == BULLETIN else distribution, self.skew_ratio)

    def record_fit(self, distribution: str) -> RecordFit:
        if self.regional_skew is None or self.regional_skew_error is None or distribution != BULLETIN:
            return _record_fit(self.years, distribution, self.skew_ratio, None)
        regional = RegionalSkew(self.regional_skew, self.regional_skew_error)
        return _record_fit(self.years, distribution, None, regional)

    @property
    def years(self) -> FloodYears:
        return _years(self.peaks, self.historic, self.thresholds, self.low_threshold)

    def guesses(self) -> tuple[str, ...]:
        return ("distribution",) if self.curve_source in ("record", "moments") else ()

    def spec_of(self, name: str) -> f.Spec:
        is_idle = name in _OF_THE_BULLETIN and self.distribution != BULLETIN
        is_idle |= name == "skew_ratio" and self.curve_source == "log_moments"
        return self.fixed_spec(name) if is_idle else self.specs()[name]

    @property
    def peaks(self) -> tuple[Peak, ...]:
        """The record as instantaneous peaks, as far as that is known."""
        if self.are_daily_means and self.peak_ratio and not self.duration:
            return _scaled(self.record, self.peak_ratio)
        return self.record

    def check(self) -> None:
        if self.table or self.curve_source == "table":
            require_rarer_is_larger(self.table, "table", "discharge")
        years: dict[int, int] = {}
        for row, peak in enumerate(self.record, 1):
            if years.setdefault(peak.year, row) != row:
                raise Problem(f"record.{row}.year", f"is {peak.year}, the same as in row {years[peak.year]}")
        for row, flood in enumerate(self.historic, 1):
            if flood.year in years or flood.year in (each.year for each in self.historic[: row - 1]):
                raise Problem(f"historic.{row}.year", f"is {flood.year}, which has a flood already")
        numbered = sorted(enumerate(self.thresholds, 1), key=lambda each: each[1].first_year)
        for (before, earlier), (row, later) in pairwise(numbered):
            if later.first_year <= earlier.last_year:
                raise Problem(
                    f"thresholds.{row}",
                    f"overlaps row {before}, which runs from {earlier.first_year} to {earlier.last_year}. A year has "
                    "one threshold",
                )
        if self.regional_skew is not None and self.regional_skew_error is None:
            raise Problem("regional_skew_error", "is missing, and the regional skew is weighted by it. Enter it first")
        if not getattr(self, self.curve_source):
            raise Problem(self.curve_source, "is missing, but is named as the source of the curve")
        try:
            _ = self.fit
        except ValueError as error:
            raise Problem(self.curve_source, f"cannot be fitted: {error}") from None


@cached(64)
def _scaled(record: tuple[Peak, ...], ratio: float) -> tuple[Peak, ...]:
    return tuple(peak.revised(discharge=peak.discharge * ratio) for peak in record)


@cached(256)
def _by_moments(moments: Moments, distribution: str, skew_ratio: float | None) -> frequency.Fit:
    return frequency.from_moments(moments.mean, moments.cv, 2.0 if skew_ratio is None else skew_ratio, distribution)


@cached(64)
def _years(
    peaks: tuple[Peak, ...], historic: tuple[HistoricFlood, ...], thresholds: tuple[Perception, ...], low: float | None
) -> FloodYears:
    return FloodYears(
        tuple(peak.year for peak in peaks),
        tuple(peak.discharge for peak in peaks),
        tuple(peak.codes for peak in peaks),
        tuple(Interval(row.year, row.discharge, row.highest or row.discharge) for row in historic),
        tuple(Threshold(row.first_year, row.last_year, row.discharge) for row in thresholds),
        low,
    )


_record_fit = cached(256)(RecordFit)

STARTER = {
    "table": [
        {"aep": aep, "discharge": discharge}
        for aep, discharge in ((0.1, 600), (0.01, 1000), (0.001, 1400), (0.0001, 1800), (0.00001, 2200))
    ]
}
