"""A column of times as hours from its first row, whether it holds dates, times of day, or both in two columns."""

import datetime
from itertools import accumulate, pairwise

from . import dates
from .answers import Answers, answer
from .grid import quoted
from .headers import Column
from .layout import Layout

CLOCK, NUMBER = "hhmm", "number"
_AN_HOUR = datetime.timedelta(hours=1)
_MOST_MIDNIGHTS = 2 / 3
"""As a share of the steps. Readings twice a day pass one at every other step."""


def elapsed_hours(layout: Layout, column: Column, answers: Answers) -> list[float] | None:
    """None for a column of plain numbers."""
    cells = layout.cells(column.position)
    if dates.is_dated(cells[0]):
        return _since_the_first(dates.moments(layout.rows, cells, answers))
    days = _days_beside(layout, column, answers)
    if not (clock := _times_of_day(layout, column, cells, days, answers)):
        return None
    if days:
        return [round(day + hour - clock[0], 9) for day, hour in zip(days, clock, strict=True)]
    # Without dates, a time that falls back has passed midnight.
    falls_back = [later < earlier for earlier, later in pairwise(clock)]
    if sum(falls_back) > max(len(falls_back) * _MOST_MIDNIGHTS, 1):
        raise ValueError(
            f"line {layout.rows[0].line}: its times of day run backwards. Put the earliest first, or add dates."
        )
    midnights = accumulate(falls_back, initial=0)
    return [round(hour + 24 * passed - clock[0], 9) for hour, passed in zip(clock, midnights, strict=True)]


def _since_the_first(moments: list[datetime.datetime]) -> list[float]:
    return [round((moment - moments[0]) / _AN_HOUR, 9) for moment in moments]


def _days_beside(layout: Layout, column: Column, answers: Answers) -> list[float] | None:
    """In hours from the first. A date may be written only where it changes."""
    for position in range(len(layout.headings)):
        if position != column.position and dates.is_dated(layout.rows[0].cell(position)):
            cells = list[str]()
            for cell in layout.cells(position):
                cells.append(cell or cells[-1])
            midnights = [moment.replace(hour=0, minute=0) for moment in dates.moments(layout.rows, cells, answers)]
            return _since_the_first(midnights)
    if (numbered := layout.position_of("day", "доба")) is not None and all(map(str.isdecimal, layout.cells(numbered))):
        return [24.0 * (int(cell) - int(layout.rows[0].cell(numbered))) for cell in layout.cells(numbered)]
    return None


def _times_of_day(
    layout: Layout, column: Column, cells: list[str], days: list[float] | None, answers: Answers
) -> list[float] | None:
    if ":" in cells[0]:
        for row, cell in zip(layout.rows, cells, strict=True):
            if dates.hours(cell) is None:
                raise ValueError(f"line {row.line}: {quoted(cell)} is not a time of day. Write it as 18:00.")
        return [dates.hours(cell) or 0.0 for cell in cells]
    military = [hours for cell in cells if (hours := dates.military_hours(cell)) is not None]
    if len(military) < len(cells):
        return None
    numbers, is_padded = list(map(int, cells)), any(len(cell) == 4 and cell[0] == "0" for cell in cells)
    if days and not is_padded and max(numbers) <= 24:
        return list(map(float, numbers)) if any(later < earlier for earlier, later in pairwise(numbers)) else None
    if days and "clock" not in answers and not column.unit:
        agrees_as_hours = abs(numbers[-1] - numbers[0] - days[-1]) <= 24 and numbers == sorted(numbers)
        return None if agrees_as_hours and not is_padded else military
    # 0, 100, 200 and 0, 30, 100, 130 look like a clock, and 0, 50, 100 or 0, 40, 80 do not.
    steps = {round(later - earlier, 6) % 24 for earlier, later in pairwise(military)}
    if not (is_padded or "clock" in answers or (len(steps) == 1 and max(numbers) >= 100 and not column.unit)):
        return None
    line, cell = next(
        (row.line, cell) for row, cell in zip(layout.rows, cells, strict=True) if int(cell) == max(numbers)
    )
    doubt = f"line {line}: {quoted(cell)} may be a time of day, or a number of {column.unit or column.field.unit}."
    return military if answer(answers, "clock", (CLOCK, NUMBER), doubt) == CLOCK else None
