"""The .AM files of the UK's National River Flow Archive: sections in square brackets, and flows in m³/s."""

import datetime
import re
from itertools import islice

from ... import notation
from .. import dates
from ..grid import quoted
from .record import METRIC, REJECTED, Peak, PeakRecord, record_of
from .years import OCTOBER, year_of, years_note

_DAY_BEGINS = datetime.timedelta(hours=9)


def is_nrfa(text: str) -> bool:
    return bool(re.search(r"^\W*\[(AM|POT) Values\]", text, re.MULTILINE | re.IGNORECASE))


def _sections(text: str) -> dict[str, list[tuple[int, list[str]]]]:
    """The line and the cells of each row, by the section's name."""
    found: dict[str, list[tuple[int, list[str]]]] = {}
    section = "end"
    for line, written in enumerate(text.split("\n"), 1):
        cells = [cell.strip(' "') for cell in re.split(r"[,;\t]", written.strip())]
        if heading := re.fullmatch(r"\[(.+)\]", cells[0]):
            if (section := heading[1].lower()) == "am values" and section in found:
                raise ValueError(f"line {line} begins a second station. Keep one in a file.")
        elif any(cells):
            found.setdefault(section, []).append((line, cells))
    return found


def _rejected(rows: list[tuple[int, list[str]]]) -> list[tuple[int, int]]:
    ranges = []
    for line, cells in rows:
        years = [cell for cell in cells if cell]
        if not all(re.fullmatch(r"[12]\d{3}", year, re.ASCII) for year in years):
            raise ValueError(f"line {line}, {quoted(','.join(cells))}, must give a first and a last rejected year.")
        ranges += [(int(years[i]), int(years[min(i + 1, len(years) - 1)])) for i in range(0, len(years), 2)]
    return ranges


def read_nrfa(text: str) -> PeakRecord:
    sections = _sections(text)
    if "am values" not in sections:
        raise ValueError("has no [AM Values]. Give the station's .AM file, and not its peaks over a threshold.")
    details = [cell for _, cells in sections.get("am details", []) for cell in cells if cell]
    start = (dates.month_named(details[-1]) if details else None) or OCTOBER
    rejected, peaks = _rejected(sections.get("am rejected", [])), list[Peak]()
    for line, (date, flow, *_) in ((line, [*cells, ""]) for line, cells in sections["am values"]):
        if not (moment := dates.moment(date)) or str(moment.year) not in date:
            raise ValueError(f"line {line}: {quoted(date)} is not a date. Write it as 14 Feb 2001.")
        is_timed = moment.time() != datetime.time()
        day = moment - _DAY_BEGINS if is_timed and start == OCTOBER else moment
        year = year_of(day.year, day.month, start)
        # Without its hour, a peak on the year's first day belongs to the year before if the next row has this one.
        if not is_timed and (day.month, day.day) == (start, 1) and _is_taken(sections, year, line, start):
            year -= 1
        try:
            discharge = notation.parse_number(flow, ".") if flow else None
        except ValueError as error:
            raise ValueError(f"line {line}: {error}.") from None
        # The archive names a water year for the year in which it begins.
        is_rejected = any(first <= year - (start > 1) <= last for first, last in rejected)
        peaks.append(Peak(line, year, discharge, frozenset([REJECTED] if is_rejected else [])))
    return record_of(peaks, METRIC, ["Read as an NRFA file of annual maxima, in m³/s.", years_note(start)])


def _is_taken(sections: dict[str, list[tuple[int, list[str]]]], year: int, own_line: int, start: int) -> bool:
    later = (dates.moment(cells[0]) for line, cells in sections["am values"] if line > own_line)
    return any(moment and year_of(moment.year, moment.month, start) == year for moment in islice(later, 1))
