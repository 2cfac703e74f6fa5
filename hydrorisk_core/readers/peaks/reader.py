"""Any file of flows as a record of annual peaks."""

import datetime
import re
from dataclasses import replace

from ... import size_limits
from .. import dates, headers, units, values
from ..answers import Ambiguous, Answers, naming
from ..durations import require_the_duration, stated_durations
from ..grid import Row
from ..headers import Field
from ..layout import Layout
from ..selection import STATISTICS
from ..tabular import Glance, glance, laid_out, text_of, values_of
from . import nrfa, watstore
from .qualifiers import codes_by_row
from .record import CUSTOMARY, METRIC, Peak, PeakRecord, record_of
from .series import running_means, usual_step, yearly_maxima
from .years import answered_start, one_a_year, years_note

FIELDS = (Field("year", "Year or date", "year"), Field("discharge", "Discharge", "number", METRIC))
_DATE_HEADINGS = ("date", "datetime", "date time", "time", "peak date", "date of peak", "дата")
_NO_READING = ("ice", "eqp", "ssn", "dis", "bkw", "rat", "mnt", "fld", "***")
"""What the USGS writes in a daily series in place of a flow."""
_SAYS_DAILY = re.compile(r"daily|_00003$|середньодоб", re.IGNORECASE)
_A_DAY, _A_MONTH = datetime.timedelta(days=1), (datetime.timedelta(days=28), datetime.timedelta(days=31))
_FEWEST_A_YEAR = 5
"""With this many rows to a year, a table is taken for a series."""


def read_peaks(
    content: bytes | str, name: str, answers: Answers | None = None, duration: float | None = None
) -> PeakRecord:
    """With a `duration` in hours, a series of flows gives each year's largest mean over that time."""
    with naming(name):
        text = text_of(content)
        if text is None or not _has_its_own_format(text):
            layout = laid_out(content, FIELDS, answers or {}, size_limits.SERIES_ROWS)
            return _from_a_table(layout, answers or {}, duration)
        if text.count("\n") > size_limits.ROWS:
            raise ValueError(f"has more than {size_limits.ROWS:,} rows, the limit for annual peaks.")
        return nrfa.read_nrfa(text) if nrfa.is_nrfa(text) else watstore.read_watstore(text, answers or {})


def read_peaks_with_a_unit(
    content: bytes | str, name: str, answers: Answers, duration: float | None = None
) -> PeakRecord:
    """For a study, where the file's own unit will not do."""
    if (record := read_peaks(content, name, answers, duration)).unit is None:
        raise Ambiguous(f"{name}: gives no unit for its flows. Say which.", "unit:discharge", [METRIC, CUSTOMARY])
    if not duration:
        if record.is_of_a_series or record.are_daily_means or not (stated := stated_durations(content)):
            return record
        doubt = (
            f"The file speaks of “{next(iter(stated.values()))}”, but these flows are taken as peaks. If they are "
            "means, enter the critical duration first."
        )
        return replace(record, notes=(*record.notes, doubt))
    if not record.is_of_a_series:
        require_the_duration(content, name, duration)
    return replace(record, notes=(*record.notes, f"The study takes each as a mean inflow over {duration:g} hours."))


def glance_at_peaks(content: bytes | str, answers: Answers) -> Glance | None:
    try:
        is_a_table = not _has_its_own_format(text_of(content) or "")
    except ValueError:
        return None
    return glance(content, FIELDS, answers, size_limits.SERIES_ROWS) if is_a_table else None


def _has_its_own_format(text: str) -> bool:
    top = text[:100_000]
    return nrfa.is_nrfa(top) or watstore.is_watstore(top)


def _from_a_table(layout: Layout, answers: Answers, duration: float | None) -> PeakRecord:
    when, flow = sorted(layout.columns, key=lambda column: column.field.name != "year")
    # Flows in ft³/s stay so, since the terminal answers in the file's own unit.
    if CUSTOMARY in (units.recognise(flow.unit) or ""):
        flow = replace(flow, field=replace(flow.field, unit=CUSTOMARY))
    if not flow.unit:
        # Nothing is taken for its unit, so no size is implausible.
        flow = replace(flow, is_confirmed=True)
    rows = [without_words(row, flow.position) for row in layout.rows]
    layout = replace(layout, columns=[when, flow], rows=rows)
    table = values_of("", layout, (when.field, flow.field), answers)
    unit = flow.field.unit if "discharge" in table.units else None
    notes = [note for note in table.notes if note != values.unit_assumed(flow.field)]
    years, flows = ([row[name] for row in table.rows] for name in ("year", "discharge"))
    if len(years) >= _FEWEST_A_YEAR * len(set(years)) and (cells := date_cells(layout)):
        moments = dates.moments(layout.rows, cells, answers)
        if _A_MONTH[0] <= (step := usual_step(moments)) <= _A_MONTH[1]:
            raise ValueError("has a flow for each month, and a monthly mean is no flood. Give daily flows or peaks.")
        if step <= _A_DAY:
            start = answered_start(answers) or 1
            if (window := max(datetime.timedelta(hours=duration or 0) // step, 1) * step) > step:
                flows = running_means(moments, flows, window)
                notes.append(f"The flows are averaged over {window / datetime.timedelta(hours=1):g} hours.")
            peaks, told = yearly_maxima(moments, flows, table.lines, start)
            are_means = (
                window == step == _A_DAY and not _holds_daily_maxima(layout) and len(set(moments)) > len(moments) / 2
            )
            record = record_of(peaks, unit, [*notes, *told, years_note(start)], are_means)
            return replace(record, first_month=start, is_of_a_series=True)
    years, first_month = _years_of_peaks(layout, years, answers)
    notes += [years_note(first_month)] if first_month else []
    peaks = list(map(Peak, table.lines, years, flows, codes_by_row(layout)))
    return replace(record_of(peaks, unit, notes, _says_daily_means(layout)), first_month=first_month)


def without_words(row: Row, position: int) -> Row:
    if row.cell(position).casefold() not in _NO_READING:
        return row
    return Row(row.line, [*row.cells[:position], "", *row.cells[position + 1 :]])


def date_cells(layout: Layout) -> list[str] | None:
    """From the column of years if it holds dates, from another, or from a year, a month and a day."""
    if dates.seasons(layout.cells(layout.columns[0].position)):
        return None
    own, other = layout.columns[0].position, layout.position_of(*_DATE_HEADINGS)
    for position in (own, other):
        if position is not None and len(first := layout.rows[0].cell(position)) > len("1990/91") and dates.year(first):
            return layout.cells(position)
    year = layout.position_of("year")
    month, day = layout.position_of("month", "mm", "місяць"), layout.position_of("day", "dd", "день")
    if month is None or day is None:
        return None
    return [f"{row.cell(own if year is None else year)}-{row.cell(month)}-{row.cell(day)}" for row in layout.rows]


def _years_of_peaks(layout: Layout, years: list[int | None], answers: Answers) -> tuple[list[int | None], int | None]:
    """With the month in which they begin, unless they are as the file states them."""
    heading, cells = units.key(layout.columns[0].header), date_cells(layout)
    if not cells or heading in map(units.key, headers.WATER_YEARS):
        return years, None
    dated = {row: year for row, cell in enumerate(cells) if years[row] and (year := dates.year(cell))}
    is_stated = cells[0] != layout.rows[0].cell(layout.columns[0].position)
    if is_stated and len(set(years)) == len(years):
        return years, None
    is_usgs = heading == "peakdt" or layout.position_of("monitoring_location_id") is not None
    found, start = one_a_year([cells[row] for row in dated], list(dated.values()), answers, is_usgs)
    by_row = dict(zip(dated, found, strict=True))
    return [by_row.get(row, year) for row, year in enumerate(years)], start


def _holds_daily_maxima(layout: Layout) -> bool:
    position = layout.position_of(*STATISTICS)
    statistic = layout.columns[1].header[-5:] if position is None else layout.rows[0].cell(position)
    return statistic.lstrip("0") == "1"


def _says_daily_means(layout: Layout) -> bool:
    if layout.position_of("peak_cd") is not None:
        # The comments of a USGS file explain the code for daily means, whether or not a peak has it.
        return False
    # Canada's annual extremes are daily means, unless they come with their time of day.
    is_canadian = layout.position_of("param") is not None and layout.position_of("hh:mm", "time") is None
    heading = layout.columns[1].header
    if "instant" in heading.lower():
        return False
    return bool(_SAYS_DAILY.search(f"{layout.text}\n{heading}")) or (
        is_canadian and "instant" not in layout.text.lower()
    )
