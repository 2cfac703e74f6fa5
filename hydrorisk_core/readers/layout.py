"""A table with a meaning and a unit for each column, and only the rows that hold its data."""

import re
from dataclasses import dataclass, replace

from .. import notation
from . import dates, grid, units
from .frame import STARTS_AS_NUMBER, Frame
from .grid import SPACED, Row, quoted
from .headers import Column

_SUMMARIES = (
    "total",
    "totals",
    "sum",
    "mean",
    "average",
    "median",
    "max",
    "min",
    "maximum",
    "minimum",
    "stdev",
    "разом",
    "усього",
    "всього",
    "сума",
    "середнє",
)
NOT_TAKEN = "Columns that hold no field"
_REMARK = re.compile(r"#(?![A-Z/0]+[!?]|N/A|#+$)|[-=_]{3,}$")


@dataclass(frozen=True)
class Layout:
    headings: list[str]
    columns: list[Column]
    rows: list[Row]
    separator: str
    text: str
    """All that is written around the table."""
    notes: list[str]

    @property
    def used_positions(self) -> set[int]:
        """Of the columns that hold a field."""
        return {column.position for column in self.columns}

    def position_of(self, *names: str) -> int | None:
        """Of a column that holds no field, by any of these headings."""
        used, keys = self.used_positions, [units.key(heading) for heading in self.headings]
        found = (position for name in names for position, key in enumerate(keys) if key == units.key(name))
        return next((position for position in found if position not in used), None)

    def cells(self, position: int) -> list[str]:
        return [row.cell(position) for row in self.rows]

    def noting(self, *notes: str) -> "Layout":
        return replace(self, notes=[*self.notes, *notes])


def layout_of(frame: Frame, columns: list[Column]) -> Layout:
    headings, names, line = frame.headings, frame.names, frame.header.line if frame.header else 0
    body, remarks = _without_remarks(frame.body, columns, frame.separator)
    if not body:
        raise ValueError("has a header, but no rows below it.")
    last = (
        units.recognise(headings[-1]) if frame.separator == "," and len(headings) - 2 == columns[-1].position else None
    )
    if last and not (last == units.RETURN_PERIOD and all(row.width == len(headings) for row in body)):
        # "Flow, m³/s" has been cut at its comma.
        if any(row.width >= len(headings) for row in body):
            raise ValueError(f"line {line}: {quoted(headings[-1])} is a unit, not a column. Use semicolons.")
        columns, headings = [*columns[:-1], replace(columns[-1], unit=headings[-1])], headings[:-1]
    cells_in_header = len(frame.header.cells) - len(frame.headings) + len(headings) if frame.header else len(headings)
    body = _aligned(body, len(headings), cells_in_header, frame.separator, bool(frame.header))
    notes = list(frame.notes)
    notes += [f"Column {quoted(names[column.position])} is read as {column.field.label}." for column in columns]
    used = {column.position for column in columns}
    if ignored := [quoted(name or names[at]) for at, name in enumerate(headings) if at not in used]:
        notes.append(f"{NOT_TAKEN}: {notation.listing(ignored)}.")
    if frame.above:
        notes.append(f"The text above the table, to line {frame.above[-1].line}, is read only for units and periods.")
    if remarks:
        notes.append(f"Lines skipped as remarks or totals: {notation.listing(str(row.line) for row in remarks)}.")
    around = [*frame.above[: grid.LINES_ABOVE_DATA], *remarks[: grid.LINES_ABOVE_DATA]]
    text = "\n".join(" ".join(filter(None, row.cells))[:1000] for row in around)
    return Layout(headings, columns, body, frame.separator, text, notes)


def _without_remarks(rows: list[Row], columns: list[Column], separator: str) -> tuple[list[Row], list[Row]]:
    if any(column.position == 0 and column.field.kind == "text" for column in columns):
        kept = [row for row in rows if not (row.cells[0].startswith("# ") and row.width == 1)]
        if len(kept) > 1 and units.key(kept[-1].cells[0]) in _SUMMARIES:
            kept.pop()
    else:
        kept = [row for row in rows if not _REMARK.match(row.cells[0])]
        while (
            kept
            and re.match(r"[*(\s]*[^\W\d]{2}", " ".join(kept[-1].cells))
            and _is_prose(kept[-1], columns, separator)
        ):
            kept.pop()
    lines = {row.line for row in kept}
    return kept, [row for row in rows if row.line not in lines]


def _is_prose(row: Row, columns: list[Column], separator: str) -> bool:
    if len(columns) == 1 or dates.year(row.cells[0]):
        return False
    return (
        sum(map(bool, row.cells)) == 1
        or units.key(row.cells[0]) in _SUMMARIES
        or (separator in (grid.SPACES, ",") and not any(map(STARTS_AS_NUMBER.match, row.cells)))
    )


def _aligned(rows: list[Row], width: int, cells_in_header: int, separator: str, has_header: bool) -> list[Row]:
    """Refuse a row whose cells may have slipped into other columns."""
    if not separator:
        return rows
    aligned, most_cells = [], max(cells_in_header, sorted(len(row.cells) for row in rows)[len(rows) // 2])
    for row in rows:
        if separator == grid.SPACES and width == 2 and has_header:
            rest = " ".join(row.cells[1:])
            if re.fullmatch(r"\d{1,3}( \d{3})+([.,]\d+)?", rest):
                row = Row(row.line, [row.cells[0], rest])
        filled = row.width
        too_many = filled > width or (separator == "," and len(row.cells) > most_cells and filled == width)
        if too_many or (separator in SPACED and 1 < filled < width):
            raise ValueError(
                f"line {row.line}, {quoted(separator.join(row.cells))}, has {len(row.cells)} cells for {width} "
                "columns. Give one cell a column, parted by semicolons if numbers hold commas or spaces."
            )
        aligned.append(row)
    return aligned
