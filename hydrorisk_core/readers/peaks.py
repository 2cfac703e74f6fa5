"""A record of annual peak flows, from a table or a USGS file."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .. import notation, size_limits
from . import dates, units, values, watstore
from .grid import quoted
from .tabular import Field, ReadTable, naming, read_table, text_of

METRIC, CUSTOMARY = "m³/s", "ft³/s"
_YEAR = Field("year", "Year", "year")
_DISCHARGE = Field("discharge", "Discharge", "number", METRIC)
_CODES = Field("codes", "Qualification codes", "text", aliases=("peak_cd", "code"), required=False)
_GAUGE = Field(
    "gauge",
    "Gauge",
    "text",
    aliases=(
        "site_no",
        "site",
        "site id",
        "station",
        "station id",
        "station number",
        "gauge id",
        "gage",
        "пост",
        "створ",
    ),
    required=False,
)
_CAUTIONS = {
    "1": "a daily mean, not an instantaneous peak",
    "3": "affected by a dam failure",
    "4": "less than the value given",
    "5": "affected to an unknown degree by regulation or diversion",
    "6": "affected by regulation or diversion",
    "8": "greater than the value given",
    "C": "affected by changes in the catchment",
    "O": "measured outside the systematic record",
}


@dataclass(frozen=True)
class PeakRecord:
    """In order of year. `unit` is that of `discharges`, or None when the file does not say."""

    years: list[int]
    discharges: list[float]
    unit: str | None
    notes: tuple[str, ...]

    def in_cubic_metres(self, unit: str | None = None) -> NDArray[np.float64]:
        """`unit` serves only when the file gives none."""
        known = self.unit or units.recognise(unit or "")
        if known is None or known not in units.alike(METRIC):
            raise ValueError(f"The file gives no unit. Say whether its flows are in {METRIC} or {CUSTOMARY}.")
        return np.array([units.convert(flow, known, METRIC) for flow in self.discharges])


@dataclass(frozen=True)
class _Peak:
    line: int
    year: int | None
    discharge: float | None
    codes: str
    gauge: str | None


def read_peaks(content: bytes | str, name: str, *, decimal: str | None = None, sheet: str | None = None) -> PeakRecord:
    with naming(name):
        text = text_of(content)
        if text is not None and watstore.is_watstore(text):
            return _record(_watstore_peaks(text), CUSTOMARY, ["Read as WATSTORE cards, in ft³/s and by water year."])
    table = read_table(content, name, (_YEAR, _DISCHARGE, _CODES, _GAUGE), decimal=decimal, sheet=sheet)
    unit = METRIC if "discharge" in table.units else None
    if CUSTOMARY in table.units.get("discharge", ""):
        unit = CUSTOMARY
        fields = (_YEAR, replace(_DISCHARGE, unit=unit), _CODES, _GAUGE)
        table = read_table(content, name, fields, decimal=decimal, sheet=sheet)
    notes = [note for note in table.notes if note != values.unit_assumed(_DISCHARGE)]
    years = [row["year"] for row in table.rows]
    if by_water_year := _water_years(table):
        years = by_water_year
        notes = [note for note in notes if not note.startswith("Dates are read")]
        notes.append("Dates are read as water years, which begin on 1 October of the year before.")
    is_usgs = units.key(table.headers.get("codes", "")) == "peakcd"
    peaks = [
        _Peak(line, year, row["discharge"], _codes(row["codes"] or "", is_usgs), row["gauge"])
        for line, year, row in zip(table.lines, years, table.rows, strict=True)
    ]
    with naming(name):
        return _record(peaks, unit, notes)


def _codes(cell: str, is_usgs: bool) -> str:
    """A column called Code may hold anything; only a list such as "2,7" is taken for USGS codes."""
    return cell if is_usgs or re.fullmatch(r"(\w|B[dm])(, ?(\w|B[dm]))*", cell) else ""


def _water_year(year: int | None, month: int | None) -> int | None:
    return year and year + ((month or 0) >= 10)


def _water_years(table: ReadTable) -> list[int | None] | None:
    """For USGS dates, and for others that give one peak a water year but not one a calendar year."""
    years = [row["year"] for row in table.rows]
    is_usgs = units.key(table.headers["year"]) == "peakdt"
    if not is_usgs and len(set(years)) == len(years):
        return None
    for day_first in (False, True):
        months = [dates.month(cell, day_first) for cell in table.cells["year"]]
        shifted = list(map(_water_year, years, months))
        if all((month or 0) <= 12 for month in months) and (is_usgs or len(set(shifted)) == len(shifted)):
            return shifted
    return None


def _watstore_peaks(text: str) -> list[_Peak]:
    if text.count("\n") > size_limits.ROWS:
        raise ValueError(f"has more than {size_limits.ROWS:,} rows, the limit for a table.")
    return [
        _Peak(line, _water_year(int(date[:4]), dates.month(date, False)), float(flow) if flow else None, codes, gauge)
        for line, (gauge, date, flow, codes) in watstore.peak_cards(text)
    ]


def _record(peaks: list[_Peak], unit: str | None, notes: list[str]) -> PeakRecord:
    gauges = [peak for peak in peaks if peak.gauge]
    if other := next((peak for peak in gauges if peak.gauge != gauges[0].gauge), None):
        raise ValueError(
            f"line {other.line} is of gauge {quoted(other.gauge or '')}, but line {gauges[0].line} is of "
            f"{quoted(gauges[0].gauge or '')}. Keep one gauge in a file."
        )
    kept: dict[int, _Peak] = {}
    for peak in peaks:
        if peak.discharge is not None and peak.discharge < 0:
            raise ValueError(
                f"line {peak.line}: the discharge is {peak.discharge:g}, but a flow cannot be negative. "
                "If it marks a gap, leave the cell empty."
            )
        if peak.discharge is None or "7" in peak.codes:
            continue
        if peak.year is None:
            raise ValueError(
                f"line {peak.line}: the discharge {peak.discharge:g} has no year. Add it, or remove the row."
            )
        if peak.year in kept:
            raise ValueError(
                f"line {peak.line}: the year {peak.year} is already on line {kept[peak.year].line}. "
                "Keep only the largest peak of each year."
            )
        kept[peak.year] = peak
    if not kept:
        raise ValueError("has no row with a discharge of the systematic record.")
    groups = {
        "Left out for want of a discharge": [peak for peak in peaks if peak.discharge is None],
        "Left out as historic (code 7)": [peak for peak in peaks if peak.discharge is not None and "7" in peak.codes],
    }
    for code, meaning in _CAUTIONS.items():
        groups[f"Used, though {meaning} (code {code})"] = [peak for peak in kept.values() if code in peak.codes]
    for told, group in groups.items():
        if group:
            rows = notation.listing(f"{peak.year or 'no year'} (line {peak.line})" for peak in group)
            notes.append(f"{told}: {rows}.")
    years = sorted(kept)
    return PeakRecord(years, [kept[year].discharge or 0.0 for year in years], unit, tuple(notes))
