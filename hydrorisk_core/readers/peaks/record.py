"""Peaks as a file lists them, and the record that is made of them."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ... import notation
from .. import units

METRIC, CUSTOMARY = "m³/s", "ft³/s"
HISTORIC, REJECTED, DAILY_MEAN = "7", "rejected", "1"
_LEFT_OUT = {HISTORIC: "historic (code 7)", REJECTED: "rejected by the agency"}
_BEAR_ON_A_FIT = frozenset("348O")
_CAUTIONS = {
    DAILY_MEAN: "a daily mean, not an instantaneous peak (code 1)",
    "3": "affected by a dam failure (code 3)",
    "4": "less than the value given (code 4)",
    "5": "affected to an unknown degree by regulation or diversion (code 5)",
    "6": "affected by regulation or diversion (code 6)",
    "8": "greater than the value given (code 8)",
    "C": "affected by changes in the catchment (code C)",
    "O": "measured outside the systematic record (code O)",
}


@dataclass(frozen=True)
class PeakRecord:
    """In order of year. `unit` is that of `discharges`, or None when the file does not say."""

    years: list[int]
    discharges: list[float]
    unit: str | None
    notes: tuple[str, ...]
    are_daily_means: bool = False
    first_month: int | None = None
    """Of the years, if they were worked out from dates in a table."""
    codes: tuple[str, ...] = ()
    """For each peak, those of the USGS that bear on a fit."""
    historic: tuple[tuple[int, float], ...] = ()
    """The year and the discharge of each historic flood."""
    is_of_a_series: bool = False
    """The peaks were picked here, from daily or closer flows."""

    def in_cubic_metres(self) -> NDArray[np.float64]:
        return np.array([self.converted(flow) for flow in self.discharges])

    def converted(self, flow: float) -> float:
        assert self.unit
        return units.convert(flow, self.unit, METRIC)


@dataclass(frozen=True)
class Peak:
    line: int
    year: int | None
    discharge: float | None
    codes: frozenset[str] = frozenset()
    """Those of the USGS, `REJECTED`, or whatever else the file marks it with."""


def is_gap(flow: float) -> bool:
    """PeakFQ writes −8888 for a year without a peak, and others −999 or −9999."""
    return flow < 0 and bool(re.fullmatch(r"-(9{2,}|8{3,})(\.9+)?", f"{flow:.10g}"))


def record_of(peaks: list[Peak], unit: str | None, notes: list[str], are_daily_means: bool = False) -> PeakRecord:
    missing = [peak for peak in peaks if peak.discharge is None or is_gap(peak.discharge)]
    kept: dict[int, Peak] = {}
    for peak in peaks:
        if peak.discharge is None or is_gap(peak.discharge) or peak.codes & _LEFT_OUT.keys():
            continue
        if peak.discharge < 0:
            raise ValueError(
                f"line {peak.line}: the discharge is {peak.discharge:g}, but a flow cannot be negative. "
                "If it marks a gap, leave the cell empty."
            )
        if peak.year is None:
            raise ValueError(
                f"line {peak.line}: the discharge {peak.discharge:g} has no year. Add it, or remove the row."
            )
        if peak.year in kept:
            raise ValueError(
                f"line {peak.line}: the year {peak.year} is already on line {kept[peak.year].line}. A record has one "
                "peak a year. If these are of different water years, give their dates or those years."
            )
        kept[peak.year] = peak
    if not kept:
        raise ValueError("has no row with a discharge of the systematic record.")
    groups = {"Left out for want of a discharge": missing}
    historic = _historic_floods(peaks, kept)
    groups["Kept apart as historic (code 7)"] = list(historic.values())
    groups["Taken at its value, though it was greater (code 8)"] = [
        peak for peak in historic.values() if "8" in peak.codes
    ]
    for code, why in _LEFT_OUT.items():
        groups[f"Left out as {why}"] = [peak for peak in peaks if code in peak.codes and peak not in historic.values()]
    for code in sorted({code for peak in kept.values() for code in peak.codes})[:20]:
        caution = _CAUTIONS.get(code, f"marked {code}")
        groups[f"Used, though {caution}"] = [peak for peak in kept.values() if code in peak.codes]
    told = [
        f"{why}: {notation.listing(f'{peak.year or notation.BLANK} (line {peak.line})' for peak in group)}."
        for why, group in groups.items()
        if group
    ]
    are_daily_means = are_daily_means or sum(DAILY_MEAN in peak.codes for peak in kept.values()) > len(kept) / 2
    if are_daily_means:
        told.append("These are maxima of daily means, which lie below the instantaneous peaks.")
    years = sorted(kept)
    return PeakRecord(
        years,
        [kept[year].discharge or 0.0 for year in years],
        unit,
        (*notes, *told),
        are_daily_means,
        codes=tuple(",".join(sorted(kept[year].codes & _BEAR_ON_A_FIT)) for year in years),
        historic=tuple((year, peak.discharge or 0.0) for year, peak in sorted(historic.items())),
    )


def _historic_floods(peaks: list[Peak], gauged: dict[int, Peak]) -> dict[int, Peak]:
    """The largest of each ungauged year, of those that say how large a flood of the river was."""
    usable = (peak for peak in peaks if HISTORIC in peak.codes and peak.codes.isdisjoint({REJECTED, "3", "4"}))
    by_size = sorted(usable, key=lambda peak: peak.discharge or 0.0)
    return {peak.year: peak for peak in by_size if peak.year and peak.year not in gauged and (peak.discharge or 0) > 0}
