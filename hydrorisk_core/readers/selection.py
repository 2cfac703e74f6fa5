"""Columns that say what a row is of: its quantity, its statistic and its site. Only the wanted rows are kept."""

import re
from dataclasses import replace

from .. import notation
from . import units
from .answers import Answers, answer
from .grid import quoted
from .layout import Layout
from .stated_units import UNIT_HEADINGS

PARAMETERS = ("parameter_code", "parameter_cd", "parm_cd", "parameter", "param", "variable", "data_type_en", "параметр")
STATISTICS = ("statistic_id", "stat_cd")
_SITES = (
    "monitoring_location_id",
    "site_no",
    "site",
    "site id",
    "site number",
    "gauge",
    "gauge id",
    "gage",
    "пост",
    "створ",
)
_STATIONS = ("station", "station id", "station number", "station_no")
# The codes are those of the USGS and of the Water Survey of Canada, without their leading zeros.
_DISCHARGE_CODES = {"60": "ft³/s", "30208": "m³/s", "1": "m³/s"}
_STAGE_CODES = {"65": "a stage in feet", "30207": "a stage in metres", "2": "a water level in metres"}
_SAYS_DISCHARGE = re.compile(r"discharge|flow|витрата|^q$", re.IGNORECASE)
_INSTANTANEOUS, _DAILY_MAXIMUM, _DAILY_MEAN = "11", "1", "3"


def selected(layout: Layout, answers: Answers) -> Layout:
    wanted = {column.field.name for column in layout.columns}
    if "discharge" in wanted:
        layout = _of_one_statistic(_of_discharge(layout))
        if (position := layout.position_of("peak_code_en")) is not None:
            layout = _keeping(layout, position, "Maximum")
    if "acceleration" in wanted:
        layout = _of_peak_acceleration(layout)
    return _of_one_site(layout, answers) if wanted & {"discharge", "acceleration", "year"} else layout


def _code(cell: str) -> str:
    """As a spreadsheet may have left it."""
    return cell.lstrip("0").removesuffix(".0")


def _first_lines(layout: Layout, position: int) -> dict[str, int]:
    """Each value of a column, with the line on which it first stands."""
    first_lines: dict[str, int] = {}
    for row in layout.rows:
        if value := row.cell(position):
            first_lines.setdefault(value, row.line)
    return first_lines


def _keeping(layout: Layout, position: int, value: str) -> Layout:
    rows = [row for row in layout.rows if row.cell(position) in (value, "")]
    if len(rows) == len(layout.rows):
        return layout
    heading = quoted(layout.headings[position])
    if not rows:
        raise ValueError(f"has no row whose {heading} is {quoted(value)}.")
    return replace(layout, rows=rows).noting(
        f"Only the {len(rows):,} rows whose {heading} is {quoted(value)} are read."
    )


def _of_discharge(layout: Layout) -> Layout:
    if (position := layout.position_of(*PARAMETERS)) is None or not (values := _first_lines(layout, position)):
        return layout
    flows = [value for value in values if _code(value) in _DISCHARGE_CODES or _SAYS_DISCHARGE.search(value)]
    if len(flows) != 1:
        value = (flows or list(values))[-1]
        what = "a second kind of flow" if flows else _STAGE_CODES.get(_code(value), "not known to be a discharge")
        raise ValueError(
            f"line {values[value]}: the parameter {quoted(value)} is {what}. Give a file of discharges, "
            "which are parameter 00060 at the USGS and PARAM 1 in Canada."
        )
    # Where the file has a column of units, that has the last word.
    unit = "" if layout.position_of(*UNIT_HEADINGS) is not None else _DISCHARGE_CODES.get(_code(flows[0]), "")
    columns = [replace(c, unit=c.unit or unit) if c.field.name == "discharge" else c for c in layout.columns]
    return _keeping(replace(layout, columns=columns), position, flows[0])


def _of_one_statistic(layout: Layout) -> Layout:
    if (position := layout.position_of(*STATISTICS)) is None or not (values := _first_lines(layout, position)):
        return layout
    by_code = {_code(value): value for value in values}
    best_first = (_INSTANTANEOUS, _DAILY_MAXIMUM, _DAILY_MEAN)
    if not (best := next((by_code[code] for code in best_first if code in by_code), None)):
        value, line = next(iter(values.items()))
        raise ValueError(f"line {line}: the statistic {quoted(value)} is no maximum (00001) or mean (00003) of a day.")
    return _keeping(layout, position, best)


def is_peak_acceleration(measure: str) -> bool:
    return units.key(measure) in ("pga", "peakgroundacceleration", "sa0", "sa00", "sa000")


def _of_peak_acceleration(layout: Layout) -> Layout:
    stated = re.search(r"\bimt\s*[=:]\s*['\"]?([\w(.)]+)", layout.text, re.IGNORECASE)
    other = re.search(
        r"\b(PGV|MMI|S[Aa] ?\(\d[\d.]* ?s?\)|SA\b|T ?= ?(?!0(\.0*)? ?s)[\d.]+ ?s|[Ss]pectral [Aa]cceleration)",
        layout.text,
    )
    names_pga = re.search(r"PGA|[Pp]eak [Gg]round [Aa]cc", " ".join([layout.text, *layout.headings]))
    measure = stated[1] if stated else other[1] if other and not names_pga else "PGA"
    if (position := layout.position_of("imt", "intensity measure", "intensity measure type")) is not None:
        measure = max(_first_lines(layout, position), key=is_peak_acceleration, default=measure)
        layout = _keeping(layout, position, measure)
    if (position := layout.position_of("period (s)", "spectral period", "spectral period (s)", "t (s)")) is not None:
        period = min(
            _first_lines(layout, position), key=lambda cell: not re.fullmatch(r"0([.,]0*)?|PGA", cell), default="0"
        )
        layout, measure = _keeping(layout, position, period), "PGA" if period == "PGA" else f"SA({period})"
    if not is_peak_acceleration(measure):
        raise ValueError(f"is a hazard curve of {quoted(measure)}. Give that of the peak ground acceleration, PGA.")
    return layout


def _of_one_site(layout: Layout, answers: Answers) -> Layout:
    is_canadian = layout.position_of("param") is not None
    position = layout.position_of(*_SITES, *_STATIONS, *(["id"] if is_canadian else []))
    if position is None or len(sites := _first_lines(layout, position)) < 2:
        return layout
    return _keeping(_filled_down(layout, position), position, chosen_site(sites, answers))


def _filled_down(layout: Layout, position: int) -> Layout:
    """A site may be named only on the first row of its block."""
    rows, site = [], ""
    for row in layout.rows:
        site = row.cell(position) or site
        cells = [row.cell(each) for each in range(max(len(row.cells), position + 1))]
        rows.append(replace(row, cells=[*cells[:position], site, *cells[position + 1 :]]))
    return replace(layout, rows=rows)


def chosen_site(first_lines: dict[str, int], answers: Answers) -> str:
    listed = notation.listing((f"{quoted(site)} from line {line}" for site, line in first_lines.items()), 4)
    return answer(answers, "site", list(first_lines), f"holds several sites: {listed}. Say which to read.")
