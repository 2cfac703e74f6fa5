"""A pool's duration curves: from a table of them, or worked out from a series of its levels."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .. import notation, size_limits
from ..caching import cached
from ..methods.pool_duration import SHARES, duration_curve
from ..study.pool_duration import LEVEL_COLUMNS, MONTHS
from . import dates
from .answers import Answers, naming
from .headers import Column, Field
from .peaks.reader import date_cells, without_words
from .peaks.record import is_gap
from .peaks.series import ENOUGH_DAYS
from .tabular import ReadTable, glance, laid_out, read_table, values_of

DATE = Field("year", "Date", "year")
_FEWEST_DAYS = 28
"""Of each month, over all the years."""
_DAYS_IN_TEN_YEARS = 3650


def is_a_series(content: bytes | str, answers: Answers) -> bool:
    return _is_a_series(content, answers.get("sheet"), answers.get("hidden"))


@cached(2)
def _is_a_series(content: bytes | str, sheet: str | None, hidden: str | None) -> bool:
    answers = {question: given for question, given in (("sheet", sheet), ("hidden", hidden)) if given}
    if not (top := glance(content, (DATE, Field("level", "Level", "number", "m")), answers, size_limits.SERIES_ROWS)):
        return False
    is_dated = any(dates.is_dated(cell) for row in top.rows for cell in row)
    return is_dated or {"year", "month", "day"} <= {name.casefold() for name in top.names}


def read_curves(content: bytes | str, name: str, fields: Sequence[Field], answers: Answers) -> ReadTable:
    """A unit that is given for one column of levels serves the others too."""
    questions = [f"unit:{column}" for column in LEVEL_COLUMNS]
    unit = next((answers[question] for question in questions if question in answers), None)
    table = read_table(content, name, fields, {**dict.fromkeys(questions, unit), **answers} if unit else answers)
    if not any(column in table.headers for column in LEVEL_COLUMNS):
        raise ValueError(
            f"{name}: has no column of levels. Give the shares down the first column, and head the "
            "others “Level”, or with the name of each month."
        )
    return table


def read_series(content: bytes | str, name: str, level: Field, answers: Answers) -> ReadTable:
    with naming(name):
        layout = laid_out(content, (DATE, level), answers, size_limits.SERIES_ROWS)
        when, levels = sorted(layout.columns, key=lambda column: column.field != DATE)
        rows = [without_words(row, levels.position) for row in layout.rows]
        layout = replace(layout, columns=[when, levels], rows=rows)
        if not (cells := date_cells(layout)):
            raise ValueError("gives no day for its levels. Write each date in full, as 2024-03-31.")
        table = values_of(name, layout, (DATE, level), answers)
        # A mark for a gap is no level, so it is recognised as it is written.
        unconverted = Column(Field("level", "Level", "number"), levels.position)
        written = values_of(name, replace(layout, columns=[unconverted]), (unconverted.field,), answers)
        highest: dict[datetime.date, float] = {}
        for moment, row, raw, line in zip(
            dates.moments(rows, cells, answers), table.rows, written.rows, table.lines, strict=True
        ):
            if row["level"] is not None and not is_gap(raw["level"]):
                _require_in_the_reservoir(row["level"], level, line)
                highest[moment.date()] = max(row["level"], highest.get(moment.date(), -np.inf))
        curves = _by_month(highest) | _of_the_years(highest)
    notes = [f"The levels of {len(highest):,} days, {min(highest)} to {max(highest)}, give a curve for each month."]
    if (max(highest) - min(highest)).days < _DAYS_IN_TEN_YEARS:
        notes.append("That is less than ten years, which may have missed the pool's high stands.")
    found = [
        {"share": share, **{column: curve[row] for column, curve in curves.items()}} for row, share in enumerate(SHARES)
    ]
    headers = dict.fromkeys(found[0], "")
    return ReadTable(name, found, [], (*table.notes, *notes), table.units, headers)


def _require_in_the_reservoir(value: float, level: Field, line: int) -> None:
    if level.floor is not None and level.level is not None and not level.floor <= value <= level.level:
        raise ValueError(
            f"line {line}: {value:g} m lies outside the reservoir, which runs from {level.floor:g} m to its crest at "
            f"{level.level:g} m. If it marks a gap, write −999 or nothing."
        )


def _curve(levels: list[float]) -> list[float]:
    return list(duration_curve(np.array(levels)).round(3).tolist())


def _by_month(levels: dict[datetime.date, float]) -> dict[str, list[float]]:
    by_month = defaultdict(list)
    for day, level in levels.items():
        by_month[MONTHS[day.month - 1]].append(level)
    if short := [month.capitalize() for month in MONTHS if len(by_month[month]) < _FEWEST_DAYS]:
        raise ValueError(
            f"has levels for fewer than {_FEWEST_DAYS} days of {notation.listing(short, 12)}, over all its years. Give "
            "daily levels, or a table of duration curves."
        )
    return {month: _curve(by_month[month]) for month in MONTHS}


def _of_the_years(levels: dict[datetime.date, float]) -> dict[str, list[float]]:
    """Empty unless some years are nearly whole, since the others may have lost their highest day."""
    by_year = defaultdict(list)
    for day, level in levels.items():
        by_year[day.year].append(level)
    whole = [max(own) for own in by_year.values() if len(own) >= ENOUGH_DAYS]
    if not whole:
        return {}
    partial = [max(own) for own in by_year.values() if len(own) < ENOUGH_DAYS]
    return {"highest": _curve([*whole, *(level for level in partial if level > np.median(whole))])}
