"""Years and moments, from the ways in which dates are written."""

import datetime
import math
import re
from collections.abc import Sequence
from itertools import pairwise

from .answers import Ambiguous, Answers, answer
from .grid import Row, quoted

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
ORDERS = (DAY_FIRST, MONTH_FIRST)
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_UKRAINIAN_NAMES = (
    *("січень", "лютий", "березень", "квітень", "травень", "червень"),
    *("липень", "серпень", "вересень", "жовтень", "листопад", "грудень"),
)
_UKRAINIAN_MONTHS = tuple(name[:3] for name in _UKRAINIAN_NAMES)
_MONTH_NUMBERS = {name.lower(): n for names in (MONTHS, _UKRAINIAN_MONTHS) for n, name in enumerate(names, 1)}
_A_CLOSE_STEP = datetime.timedelta(days=8)
_ISO_DAY = re.compile(r"[12]\d{3}-[01]\d-[0-3]\d(?:$|[T ]\d\d:)")
_YEAR = r"(1\d{3}|2[01]\d\d)"
_CLOCK = r"(?:[ T,]+\d{1,2}:\d\d[\d:.]*(?: ?[AP]M| ?Z| ?UTC| ?[+-][\d:]+)?)?"
_MONTH = r"[^\W\d]{3,10}\.?"
_FORMS = [
    re.compile(form + _CLOCK + r"(?: ?р\.?)?", re.IGNORECASE)
    for form in (
        rf"{_YEAR}(?:[.,]0+)?",
        rf"{_YEAR}[-/.][01]?\d(?:[-/.][0-3]?\d)?",
        rf"{_YEAR}[01]\d[0-3]\d",
        rf"(?:[0-3]?\d[-/.] ?){{1,2}}{_YEAR}",
        rf"(?:\d\d?(?:st|nd|rd|th)?[ -])?{_MONTH},?[ -](?:\d\d?(?:st|nd|rd|th)?,? )?{_YEAR}",
        r"([12])[.,](\d{3})0*E\+0*3",
        r"([12])[ ,\u00a0\u202f](\d{3})(?:[.,]0+)?",
    )
]


def year(cell: str) -> int | None:
    """The calendar year of a date, or the later year of a season such as 1935/36."""
    if _ISO_DAY.match(cell):
        return int(cell[:4])
    if season := re.fullmatch(rf"{_YEAR}[/–-](\d\d|\d{{4}})", cell):
        following = int(season[1]) + 1
        if str(following).endswith(season[2]) and not re.fullmatch(r"\d{4}-(0\d|1[012])", cell):
            return following
    found = next((int("".join(found.groups())) for form in _FORMS if (found := form.fullmatch(cell))), None)
    if found is None and (parts := _parts(cell, DAY_FIRST)) and re.search(r"\d{4}", cell.split()[0]):
        found = parts[0]
    return found if found and found < 2200 else None


_TIME_OF_DAY = re.compile(r"(\d{1,4}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AP]M)?", re.IGNORECASE)
_AFTER_THE_DAY = re.compile(
    r"[ T,:]*(?:(\d{1,2}:[\d:.]+(?: ?[AP]M)?|\d{4}) ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?)?(?: ?р\.?)?", re.I
)
_ORDINAL = r"(?:st|nd|rd|th)?"
_DAYS = {
    "ymd": re.compile(r"([12]\d{3})[-/.](\d\d?)[-/.](\d\d?)(?!\d)"),
    "compact": re.compile(r"([12]\d{3})([01]\d)([0-3]\d)(?!\d)"),
    "dotted": re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})"),
    "either": re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d(?!\d))"),
    "named": re.compile(rf"(\d\d?){_ORDINAL}[ -]?([^\W\d]{{3,10}})\.?,?[ -]?(\d{{4}}|\d\d(?!\d))"),
    "named first": re.compile(rf"([^\W\d]{{3,10}})\.?[ -](\d\d?){_ORDINAL},?[ -](\d{{4}})"),
}


def seasons(cells: Sequence[str]) -> list[int] | None:
    """The later years of 1999-00, 2000-01 and so on. One such cell by itself might be a month."""
    found = [re.fullmatch(rf"{_YEAR}[/–-](\d\d)", cell) for cell in cells]
    years = [int(each[1]) + 1 for each in found if each and (int(each[1]) + 1) % 100 == int(each[2])]
    return years if len(years) == len(cells) > 1 else None


def names_of_a_month(number: int) -> tuple[str, ...]:
    names = (MONTHS[number - 1], _UKRAINIAN_MONTHS[number - 1], _UKRAINIAN_NAMES[number - 1])
    return ("Sept", *names) if number == 9 else names


def month_named(name: str) -> int | None:
    return _MONTH_NUMBERS.get(name[:3].lower())


def _parts(cell: str, order: str) -> tuple[int, int, int, str] | None:
    """The year, the month, the day, and what follows them."""
    for form, pattern in _DAYS.items():
        if found := pattern.match(cell):
            first, second, third = found.groups()
            if form in ("ymd", "compact"):
                year, month, day = first, second, third
            elif form == "named first" or (form == "either" and order == MONTH_FIRST):
                month, day, year = first, second, third
            else:
                day, month, year = first, second, third
            number = int(month) if month.isdigit() else month_named(month)
            if number is None:
                return None
            century = 2000 if len(year) == 2 else 0
            return century + int(year), number, int(day), cell[found.end() :]
    return None


def month(cell: str, order: str) -> int | None:
    """Also of a date whose day is not known. The USGS writes an unknown month as 00."""
    if parts := _parts(cell, order):
        return parts[1]
    if found := re.match(r"\d{4}[-/.](\d\d?)(?!\d)", cell):
        return int(found[1])
    return month_named(cell)


def hours(cell: str) -> float | None:
    """Of a time such as 6:30, 6:30 PM or 24:00."""
    if not (found := _TIME_OF_DAY.fullmatch(cell)) or int(found[2]) > 59:
        return None
    hour = int(found[1]) % 12 + 12 * (found[4].upper() == "PM") if found[4] else int(found[1])
    return hour + int(found[2]) / 60 + float(found[3] or 0) / 3600


def military_hours(cell: str) -> float | None:
    """Of a time such as 0630, which a spreadsheet may have shortened to 630."""
    if not re.fullmatch(r"\d{1,4}", cell, re.ASCII) or int(cell) % 100 > 59 or int(cell) > 2400:
        return None
    return int(cell) // 100 + int(cell) % 100 / 60


def moment(cell: str, order: str = DAY_FIRST) -> datetime.datetime | None:
    """24:00 is the next midnight. A time with an offset is given in UTC."""
    if not (parts := _parts(cell, order)):
        return None
    try:
        midnight = datetime.datetime(*parts[:3])
    except ValueError:
        return None
    if not parts[3]:
        return midnight
    if not (after_the_day := _AFTER_THE_DAY.fullmatch(parts[3])):
        return None
    time, offset_hours, offset_minutes = after_the_day.groups()
    clock: float | None = 0.0
    if time is not None:
        clock = hours(time) if ":" in time else military_hours(time)
    if clock is None or clock > 24:
        return None
    offset = int(offset_hours or 0) + math.copysign(int(offset_minutes or 0) / 60, float(offset_hours or 0))
    return midnight + datetime.timedelta(hours=clock - offset)


def is_dated(cell: str) -> bool:
    return any(moment(cell, order) for order in ORDERS)


def moments(rows: Sequence[Row], cells: Sequence[str], answers: Answers) -> list[datetime.datetime]:
    """Of a series. Of the two ways to read 6/2/2001, one may leave a month between rows that the other joins."""
    is_in_doubt = any(map(_DAYS["either"].match, cells))
    orders = ORDERS if is_in_doubt else (DAY_FIRST,)
    doubt = f"line {rows[0].line}: {quoted(cells[0])} may begin with its day or with its month."
    if is_in_doubt and "dates" in answers:
        orders = (answer(answers, "dates", orders, doubt),)
    readings = [[moment(cell, order) for cell in cells] for order in orders]
    whole = [list(filter(None, reading)) for reading in readings if all(reading)]
    if not whole:
        first = max(reading.index(None) for reading in readings)
        raise ValueError(
            f"line {rows[first].line}: {quoted(cells[first])} is not a date. Write it as 2024-03-31 18:00."
        )
    steps = [[later - earlier for earlier, later in pairwise(reading)] for reading in whole]
    if len(whole) == 1 or steps[0] == steps[1]:
        return whole[0]
    close = [reading for reading, own in zip(whole, steps, strict=True) if max(map(abs, own)) < _A_CLOSE_STEP]
    if len(close) != 1:
        raise Ambiguous(doubt, "dates", orders)
    return close[0]
