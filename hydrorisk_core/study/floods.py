"""The floods that reach a dam."""

from typing import Literal

from ..caching import cached
from ..methods import frequency
from . import fields as f
from .part import Part, Problem, require_rarer_is_larger

AEP_HELP = "Annual exceedance probability (AEP): the chance that this size is exceeded in any one year."


class Flood(Part):
    aep: float = f.annual("Flood probability (AEP)", open_ends=True, slider=(1e-7, 0.9), help=AEP_HELP)
    discharge: float = f.positive("Peak discharge", "m³/s")


class Peak(Part):
    year: int = f.integer("Year", f.REQUIRED, -9999, 9999)
    discharge: float = f.number("Peak discharge", "m³/s")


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
    table: tuple[Flood, ...] = f.table("Design floods", most=200)
    record: tuple[Peak, ...] = f.table("Annual peaks")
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
    source: Literal["record", "moments", "table"] | None = f.choice(
        "Curve from", None, help="Left empty: the record, or else the moments, or else the table."
    )
    distribution: Literal["kritsky-menkel", "log-pearson3", "gev", "gumbel"] = f.choice(
        "Distribution", "kritsky-menkel", help="For a record or moments."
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
    guarantee_correction: float = f.share(
        "Guarantee correction",
        0.0,
        maximum=0.2,
        slider=(0, 0.2),
        help="Share added to the check flood's discharge for a class I dam, for the shortness of the record.",
    )

    @property
    def curve_source(self) -> str:
        return self.source or ("record" if self.record else "moments" if self.moments else "table")

    @property
    def fit(self) -> frequency.Fit | None:
        if self.curve_source == "table":
            return None
        return fitted(self.fitted_data, self.distribution, self.skew_ratio)

    @property
    def fitted_data(self) -> tuple[Peak, ...] | Moments:
        return self.moments if self.moments and self.curve_source == "moments" else self.peaks

    @property
    def peaks(self) -> tuple[Peak, ...]:
        """The record as instantaneous peaks, as far as that is known."""
        return _scaled(self.record, self.peak_ratio) if self.are_daily_means and self.peak_ratio else self.record

    def check(self) -> None:
        if self.table or self.curve_source == "table":
            require_rarer_is_larger(self.table, "table", "discharge")
        years: dict[int, int] = {}
        for row, peak in enumerate(self.record, 1):
            if years.setdefault(peak.year, row) != row:
                raise Problem(f"record.{row}.year", f"is {peak.year}, the same as in row {years[peak.year]}")
        if not getattr(self, self.curve_source):
            raise Problem(self.curve_source, "is missing, but is named as the source of the curve")
        try:
            _ = self.fit
        except ValueError as error:
            raise Problem(self.curve_source, f"cannot be fitted: {error}") from None


@cached(64)
def _scaled(record: tuple[Peak, ...], ratio: float) -> tuple[Peak, ...]:
    return tuple(Peak(year=peak.year, discharge=peak.discharge * ratio) for peak in record)


@cached(256)
def fitted(data: tuple[Peak, ...] | Moments, distribution: str, skew_ratio: float | None) -> frequency.Fit:
    if isinstance(data, Moments):
        return frequency.from_moments(data.mean, data.cv, 2.0 if skew_ratio is None else skew_ratio, distribution)
    return frequency.fit(
        [peak.discharge for peak in data], distribution, skew_ratio if distribution == "kritsky-menkel" else None
    )


STARTER = {
    "table": [
        {"aep": aep, "discharge": discharge}
        for aep, discharge in ((0.1, 600), (0.01, 1000), (0.001, 1400), (0.0001, 1800), (0.00001, 2200))
    ]
}
