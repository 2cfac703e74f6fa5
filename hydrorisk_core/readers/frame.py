"""Where a table's header and body lie among titles and comments, before its columns have meanings."""

import re
from dataclasses import dataclass, field
from itertools import takewhile

from . import dates, grid, headers, units
from .grid import NUMERIC, SPACED, Row, Stored, is_numeric
from .headers import Column, Field

STARTS_AS_NUMBER = re.compile(r"[-+−]?[.,]?\d")
DSS_TYPE = re.compile(r"(INST|PER)-(VAL|AVER|CUM|MAX|MIN)")
_MOST_HEADER_ROWS = 8


@dataclass(frozen=True)
class Frame:
    header: Row | None
    above: list[Row]
    body: list[Row]
    separator: str
    candidates: list[Column]
    """Every way in which a heading names a field."""
    notes: list[str] = field(default_factory=list)

    @property
    def width(self) -> int:
        return self.header.width if self.header else _usual_width(self.body)

    @property
    def headings(self) -> list[str]:
        return [self.header.cell(position) if self.header else "" for position in range(self.width)]

    @property
    def names(self) -> list[str]:
        return column_names(self.headings)


def column_names(headings: list[str]) -> list[str]:
    """By which the user can choose each column: its heading, or its number if that is missing or not unique."""
    return [
        heading if heading and headings.count(heading) == 1 and not heading.isdigit() else str(number)
        for number, heading in enumerate(headings, 1)
    ]


@dataclass(frozen=True)
class Header:
    row: Row
    candidates: list[Column]
    columns: list[Column]

    @property
    def merit(self) -> tuple[int, int]:
        return sum(column.field.required for column in self.columns), len(self.columns)

    def lacks(self, fields: tuple[Field, ...]) -> list[Field]:
        return [field for field in fields if field.required and all(field != c.field for c in self.columns)]


def separator_of(text: str, fields: tuple[Field, ...]) -> str:
    top = "\n".join(line[:5000] for line in text.split("\n", grid.LINES_ABOVE_DATA)[: grid.LINES_ABOVE_DATA])
    previews = {}
    for separator in grid.separators(top):
        try:
            previews[separator] = grid.split(top, separator)
        except ValueError:
            grid.split(text, separator)
    delimiters = [mark for mark, rows in previews.items() if mark not in SPACED and _parts_most_rows(rows, mark)]
    parted_lines = {row.line for mark in delimiters for row in previews[mark] if row.width > 1}
    complete = {
        mark: header
        for mark, rows in previews.items()
        if (header := find_header(rows, fields, mark)) and not header.lacks(fields)
        # Words that happen to name fields do not make a header of a line that the file's own delimiter parts.
        if not (mark in SPACED and delimiters and (header.row.line in parted_lines or delimiters != ["\t"]))
    }
    if complete:
        return max(
            complete, key=lambda mark: (mark not in SPACED and complete[mark].row.width > 1, complete[mark].merit)
        )
    return next(iter(delimiters), grid.WIDE_SPACES if _is_aligned(previews[grid.WIDE_SPACES]) else grid.SPACES)


def _is_aligned(rows: list[Row]) -> bool:
    return _parts_most_rows(rows, grid.WIDE_SPACES) and not any(
        re.search(r"\d [-\d]", " | ".join(row.cells)) for row in rows
    )


def _parts_most_rows(rows: list[Row], separator: str) -> bool:
    """False for the decimal comma of "1935 38,5"."""
    rows = [row for row in rows if not row.cells[0].startswith("#")][-100:]
    spaced = sum(bool(re.search(r"\d[\d.,/-]*[ \t]+[\d.]+$", row.cells[0])) and row.width == 2 for row in rows)
    parted = sum(row.width > 1 for row in rows)
    is_decimal = separator == "," and spaced > parted / 2 and not all(map(_starts_with_a_date, rows[1:]))
    return parted >= max(len(rows) / 2, 1) and not is_decimal


def _starts_with_a_date(row: Row) -> bool:
    return bool(re.fullmatch(r"\d\d? [^\W\d]+\.? \d{4}|\S*\d[^\W\d]{3}\d+ \d{4}", row.cells[0]))


def find_header(rows: list[Row], fields: tuple[Field, ...], separator: str = "") -> Header | None:
    found = []
    for row in rows[: grid.LINES_ABOVE_DATA]:
        cells = row.cells[: 20 if separator == grid.SPACES else grid.MOST_COLUMNS]
        if is_numeric(row) or (
            separator not in SPACED and sum(bool(NUMERIC.fullmatch(cell)) for cell in cells) > row.width / 2
        ):
            continue
        if separator in SPACED and cells[0] == "#":
            cells = cells[1:]
        if separator == grid.SPACES:
            cells = headers.join_words(cells, fields)
        if candidates := headers.match(cells, fields):
            found.append(Header(Row(row.line, cells), candidates, headers.assign(candidates)))
    return max(found, key=lambda header: (header.merit, header.row.width > 1, -header.row.width), default=None)


def frame_of(rows: list[Row], fields: tuple[Field, ...], separator: str = "") -> Frame:
    if not rows:
        raise ValueError("is empty.")
    header = find_header(rows, fields, separator)
    start = next((i for i, row in enumerate(rows) if _opens_data(row, separator)), len(rows))
    width = _usual_width(rows[start:])
    if header and (not header.lacks(fields) or _heads_the_table(header, width, separator)):
        return _under(header.row, rows, separator, fields)
    if start == len(rows):
        return _under(max(rows, key=lambda row: row.width), rows, separator, fields)
    unknown = [row for row in rows[:start] if not row.cells[0].startswith("#") and row.width == width > 1]
    if unknown:
        return _under(unknown[0], rows, separator, fields)
    return Frame(None, rows[:start], rows[start:], separator, [])


def _heads_the_table(header: Header, width: int, separator: str) -> bool:
    """Rather than being a title that happens to name a field."""
    if separator == grid.SPACES and header.columns[0].field.kind != "year" and len(header.row.cells) > width + 1:
        return False
    return header.row.width > 1 or width <= 1


def _under(header: Row, rows: list[Row], separator: str, fields: tuple[Field, ...]) -> Frame:
    above, body = [row for row in rows if row.line < header.line], [row for row in rows if row.line > header.line]
    if stray := next((row for row in above if is_numeric(row) and sum(map(bool, row.cells)) > 1), None):
        raise ValueError(f"line {stray.line} holds numbers above the header on line {header.line}. Move it below.")
    if body and all(re.fullmatch(r"\d+[sdn]", cell) for cell in body[0].cells if cell):
        body = body[1:]  # The column widths of a USGS file.
    # Files of several series repeat the header.
    body = [row for row in body if row.cells != header.cells]
    if not any(field.kind == "text" and field.required for field in fields):
        words = list(takewhile(_is_all_words, body[:_MOST_HEADER_ROWS]))
        is_dss = any(units.key(row.cells[0]) in ("units", "type") for row in words)
        for row in (row for row in words if len(words) < len(body) and not gives_only_units(row, header.cells)):
            # HEC-DSSVue names the run below the header. Anyone else's second row is a part of the headings.
            header, above = (header, [*above, row]) if is_dss else (_stacked(header, row), above)
            body.remove(row)
    return Frame(header, above, body, separator, headers.match(header.cells[: grid.MOST_COLUMNS], fields))


def _is_all_words(row: Row) -> bool:
    has_data = any(NUMERIC.fullmatch(cell) or dates.year(cell) or cell.startswith("=") for cell in row.cells)
    return not has_data and not row.cells[0].startswith("#") and not any(isinstance(cell, Stored) for cell in row.cells)


def gives_only_units(row: Row, headings: list[str]) -> bool:
    """Or nothing, or HEC's types of data."""
    return all(
        units.key(cell) in ("", "unit", "units", "type")
        or units.recognise(cell)
        or cell in headings
        or DSS_TYPE.fullmatch(cell)
        for cell in row.cells
    )


def _stacked(top: Row, below: Row) -> Row:
    """An upper heading spans the empty cells to its right."""
    cells, spanning = [], ""
    for position in range(max(top.width, below.width)):
        spanning, own = top.cell(position) or spanning, below.cell(position)
        cells.append(top.cell(position) if own in ("", top.cell(position)) else f"{spanning} {own}".strip())
    return Row(top.line, cells)


def _usual_width(rows: list[Row]) -> int:
    return max(rows[:200], key=lambda row: (is_numeric(row), row.width)).width if rows else 0


def _opens_data(row: Row, separator: str) -> bool:
    return bool(STARTS_AS_NUMBER.match(row.cells[0])) or (
        separator != grid.SPACES and not row.cells[0].startswith("#") and any(map(NUMERIC.fullmatch, row.cells))
    )
