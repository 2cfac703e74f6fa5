"""How a table is set on a printed page. Widths are counted in characters of 8 pt serif text."""

import math
from collections.abc import Sequence
from statistics import fmean

from ..analyses.result import Column

_LINES_KEPT_WHOLE = 15
"""A table of up to so many lines of text is never split between pages."""
_NO_BREAK = "\u00a0"
_PAGE, _NARROWEST_TABLE, _PADDING = 122, 56, 2.5
_LONGEST_WORD, _LONGEST_LINE, _SHORT_UNIT = 20, 70, 8
_MOST_STRETCH = 2
_POINTS, _ROOMY_POINTS = 8, 9


def unbroken(words: str) -> str:
    """A number stays on one line with its power of ten."""
    return words.replace(" × 10", f"{_NO_BREAK}×{_NO_BREAK}10")


def heading(column: Column) -> str:
    unit = column.unit.replace(" ", _NO_BREAK) if len(column.unit) <= _SHORT_UNIT else column.unit
    return f"{column.label} ({unit.replace('a year', f'a{_NO_BREAK}year')})" if unit else column.label


def _needs(column: Column, cells: Sequence[str]) -> tuple[float, float]:
    """The width below which a word or a figure would break, and the width beyond which little is gained."""
    lengths = [len(cell) for cell in cells] or [0]
    # Headings are bold, and so wider.
    words = [len(word) * 1.1 for word in heading(column).split(" ")]
    words += [len(word) for cell in cells for word in unbroken(cell).split(" ")]
    least = min(max(words), _LONGEST_WORD)
    if column.kind != "text" and max(lengths) < 16:
        least = max(least, max(lengths))
    # One long cell should not take the room of a column that is long throughout.
    usual = min(max(lengths), max(1.5 * fmean(lengths), _LONGEST_WORD), _LONGEST_LINE)
    return least + _PADDING, max(least, usual, len(column.heading) / 2) + _PADDING


def room_needed(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> float:
    """The share of our own page below which its words or figures would break."""
    least = sum(_needs(column, [row[index] for row in rows])[0] for index, column in enumerate(columns))
    return min(least / _PAGE, 1.0)


def widths(columns: Sequence[Column], rows: Sequence[Sequence[str]], room: float = 1.0) -> list[float]:
    """Each column's share of the room. Sentences take what figures leave, and a slim table does not fill it."""
    page = room * _PAGE
    needs = [_needs(column, [row[index] for row in rows]) for index, column in enumerate(columns)]
    spare = max(page - sum(least for least, _ in needs), 0)
    wanted = sum(most - least for least, most in needs) or 1
    found = [least + (most - least) * min(spare / wanted, 1) for least, most in needs]
    filled = min(max(sum(found) * _MOST_STRETCH, _NARROWEST_TABLE) / page, 1)
    return [(1 if filled > 0.75 else filled) * width / sum(found) for width in found]


def points(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> float:
    """The size of its text: larger, where there is room."""
    wanted = sum(_needs(column, [row[index] for row in rows])[1] for index, column in enumerate(columns))
    return _ROOMY_POINTS if wanted * _ROOMY_POINTS / _POINTS <= _PAGE else _POINTS


def is_kept_whole(columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> bool:
    room = [max(share * _PAGE - _PADDING, 1) for share in widths(columns, rows)]
    lines = (max(math.ceil(len(cell) / each) for cell, each in zip(row, room, strict=True)) for row in rows)
    return sum(lines) <= _LINES_KEPT_WHOLE
