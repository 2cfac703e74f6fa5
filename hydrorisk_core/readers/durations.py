"""A file of floods that says over how long they are taken."""

import re

from .tabular import text_of
from .workbook import read_sheets

_STATED = re.compile(
    r"(?<![\w.])(\d+(?:\.\d+)?)[- ]?(d|days?|h|hrs?|hours?)[-_ ]+(?:\w+ )?(?:mean|average|volume|flow|inflow)",
    re.IGNORECASE,
)
_LINES_LOOKED_AT = 12


def volume_headings(hours: float) -> tuple[str, ...]:
    lengths = (f"{hours:g}-h", f"{hours:g}-hr", f"{hours:g}-hour", f"{hours / 24:g}-day", "")
    return tuple(f"{length} {name}" for length in lengths for name in ("volume", "flood volume", "inflow volume"))


def stated_durations(content: bytes | str) -> dict[float, str]:
    """In hours, each with the words that state it. The file must be one that can be read."""
    if (text := text_of(content)) is None:
        assert isinstance(content, bytes)
        lines = [
            " ; ".join(row.cells) for sheet in read_sheets(content).values() for row in sheet.rows[:_LINES_LOOKED_AT]
        ]
    else:
        lines = text.split("\n", _LINES_LOOKED_AT)[:_LINES_LOOKED_AT]
    return {
        float(found[1]) * (24 if found[2][0] in "dD" else 1): found[0]
        for line in lines
        for found in _STATED.finditer(line[:2000])
    }


def require_the_duration(content: bytes | str, name: str, hours: float) -> None:
    if (stated := stated_durations(content)) and hours not in stated:
        raise ValueError(
            f"{name}: it speaks of “{next(iter(stated.values()))}”, but the critical duration is {hours:g} hours."
        )
