"""Text cut into rows of cells, before anything is known of their meaning."""

import csv
import io
import re
import unicodedata
from dataclasses import dataclass

LINES_ABOVE_DATA = 300
MOST_COLUMNS = 200
MOST_CELLS = 2_000_000
SPACES, WIDE_SPACES = " ", "  "
SPACED = (SPACES, WIDE_SPACES)
NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d\s.,/:%eE+-]*")


class Stored(str):
    """A number that a workbook holds as a number, so that its decimal mark is not in doubt."""


class Uncalculated(str):
    """A workbook's formula whose result has not been worked out."""


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width


def is_numeric(row: Row) -> bool:
    return all(NUMERIC.fullmatch(cell) for cell in row.cells if cell)


def clean(cell: str) -> str:
    if not cell.isascii():
        cell = re.sub("[\u200b\u200e\u200f\ufeff]", "", unicodedata.normalize("NFC", cell))
        cell = re.sub("[\u00a0\u202f]", " ", cell)
    cell = cell.strip()
    return cell[1:] if cell[:1] == "'" and re.match(r"'[=+\-@\d]", cell) else cell


def quoted(cell: str) -> str:
    return f'"{cell[:40]}…"' if len(cell) > 40 else f'"{cell}"'


def separators(text: str) -> list[str]:
    """Those that may part the columns, the least equivocal first."""
    return [mark for mark in "\t;|," if mark in text] + [WIDE_SPACES, SPACES]


def split(text: str, separator: str) -> list[Row]:
    """The rows that hold something."""
    too_many = ValueError(f"has more than {MOST_CELLS:,} cells, the limit for a table.")
    if separator not in SPACED and text.count(separator) > MOST_CELLS:
        raise too_many
    if separator in SPACED:
        gap = r"[ \t]+" if separator == SPACES else r"[ \t]{2,}|\t"
        lines = enumerate(text.split("\n"), 1)
        cut = [(line, [cell.strip('"') for cell in re.split(gap, body.strip(), maxsplit=2000)]) for line, body in lines]
    else:
        cut = _delimited(text, separator)
    if sum(len(cells) for _, cells in cut) > MOST_CELLS:
        raise too_many
    rows = [Row(line, [cell and clean(cell) for cell in cells]) for line, cells in cut]
    return [row for row in rows if any(row.cells) and not row.cells[0].startswith("```")]


def _delimited(text: str, separator: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    cut, line = [], 1
    try:
        for cells in reader:
            # A quotation mark left open would swallow the rows below it without a word.
            if reader.line_num > line and any(
                cell.count("\n") > 20 or re.search(rf"\n[\d./-]+ *[{separator}]", cell) for cell in cells
            ):
                raise csv.Error
            cut.append((line, cells))
            line = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"line {line} has an endless cell. Close or remove its quotation mark.") from None
    return cut
