"""The year that a dated flow belongs to."""

from collections.abc import Sequence

from .. import dates
from ..answers import Ambiguous, Answers, answer

OCTOBER = 10


def year_of(year: int, month: int | None, first_month: int) -> int:
    """A year that does not begin in January is named for the one in which it ends."""
    return year + (1 < first_month <= (month or 0))


def answered_start(answers: Answers) -> int | None:
    if "year-start" not in answers:
        return None
    given = answers["year-start"].strip()
    if given.isdecimal() and 1 <= int(given) <= 12:
        return int(given)
    if number := dates.month_named(given):
        return number
    return dates.MONTHS.index(answer(answers, "year-start", dates.MONTHS, "In which month does the year begin?")) + 1


def years_note(first_month: int) -> str:
    if first_month == 1:
        return "Dates are read as calendar years."
    return f"Dates are read as water years, which begin on 1 {dates.MONTHS[first_month - 1]} of the year before."


def one_a_year(cells: Sequence[str], years: Sequence[int], answers: Answers, is_usgs: bool) -> tuple[list[int], int]:
    """The years of dated annual peaks, and the month in which they begin."""
    orders = list(dates.ORDERS)
    if "dates" in answers:
        orders = [answer(answers, "dates", orders, "Do its dates begin with the day or with the month?")]
    readings = [[dates.month(cell, order) for cell in cells] for order in orders]
    readings = [months for months in readings if all((month or 0) <= 12 for month in months)]

    def shifted(first_month: int) -> list[list[int]]:
        return [[year_of(*date, first_month) for date in zip(years, months, strict=True)] for months in readings]

    if (start := answered_start(answers) or (OCTOBER if is_usgs else None)) and readings:
        return max(shifted(start), key=lambda found: len(set(found))), start
    fitting = {start: found for start in range(2, 13) for found in shifted(start) if len(set(found)) == len(found)}
    if len(set(years)) == len(years) or not fitting:
        return list(years), 1
    if OCTOBER not in fitting and len({tuple(found) for found in fitting.values()}) > 1:
        doubt = "has two peaks in one calendar year. Say in which month its years begin."
        raise Ambiguous(doubt, "year-start", [dates.MONTHS[start - 1] for start in fitting])
    start = OCTOBER if OCTOBER in fitting else min(fitting)
    return fitting[start], start
