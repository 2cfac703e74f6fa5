"""Where a table's header and data lie among titles, comments and footnotes."""

import re
from dataclasses import dataclass, replace

from .. import notation, size_limits
from . import dates, grid, headers, units
from .grid import Row, quoted
from .headers import Column, Field

_STARTS_AS_NUMBER = re.compile(r"[-+−]?[.,]?\d")
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d\s.,/:%eE+-]*")
_SUMMARIES = ("total", "sum", "mean", "average", "разом", "усього", "всього", "сума", "середнє")
_SPACED = (grid.SPACES, grid.WIDE_SPACES)


@dataclass(frozen=True)
class Layout:
    columns: list[Column]
    rows: list[Row]
    separator: str
    notes: list[str]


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


def of_text(text: str, fields: tuple[Field, ...]) -> Layout:
    top = "\n".join(line[:5000] for line in text.split("\n", grid.LINES_ABOVE_DATA)[: grid.LINES_ABOVE_DATA])
    previews = {}
    for separator in grid.separators(top):
        try:
            previews[separator] = grid.split(top, separator)
        except ValueError:
            grid.split(text, separator)
    found = {mark: header for mark, rows in previews.items() if (header := find_header(rows, fields, mark))}
    complete = [mark for mark in found if not found[mark].lacks(fields)]
    if complete:
        separator = max(
            complete, key=lambda mark: (mark not in _SPACED and found[mark].row.width > 1, found[mark].merit)
        )
    else:
        parted = {mark: sum(row.width > 1 for row in rows) / max(len(rows), 1) for mark, rows in previews.items()}
        separator = next((mark for mark in parted if parted[mark] > 0.5 and _parts(previews[mark], mark)), grid.SPACES)
    return of_rows(grid.split(text, separator), fields, separator)


def _parts(rows: list[Row], separator: str) -> bool:
    """False for the decimal comma of "1935 38,5"."""
    spaced = sum(bool(re.fullmatch(r"[\d.,/-]+[ \t]+[\d.]+", row.cells[0])) for row in rows)
    return separator != "," or spaced <= len(rows) / 2


def of_rows(rows: list[Row], fields: tuple[Field, ...], separator: str = "") -> Layout:
    if not rows:
        raise ValueError("is empty.")
    header = find_header(rows, fields, separator)
    layout = (
        _below_header(rows, header, separator)
        if header and not header.lacks(fields)
        else _without_header(rows, fields, header, separator)
    )
    if not layout.rows:
        raise ValueError("has a header, but no rows below it.")
    if len(layout.rows) > size_limits.ROWS:
        raise ValueError(f"has {len(layout.rows):,} rows, but the limit for a table is {size_limits.ROWS:,}.")
    return layout


def find_header(rows: list[Row], fields: tuple[Field, ...], separator: str = "") -> Header | None:
    found = []
    for row in rows[: grid.LINES_ABOVE_DATA]:
        cells = row.cells[: 20 if separator == grid.SPACES else grid.MOST_COLUMNS]
        if _is_numeric(row):
            continue
        if separator in _SPACED and cells[0] == "#":
            cells = cells[1:]
        if separator == grid.SPACES:
            cells = headers.join_words(cells, fields)
        if candidates := headers.match(cells, fields):
            found.append(Header(Row(row.line, cells), candidates, headers.assign(candidates)))
    return max(found, key=lambda header: (header.merit, -header.row.width), default=None)


def _is_numeric(row: Row) -> bool:
    return all(_NUMERIC.fullmatch(cell) for cell in row.cells if cell)


def _below_header(rows: list[Row], header: Header, separator: str) -> Layout:
    headers.refuse_rivals(header.candidates, header.columns, header.row.line)
    above = [row for row in rows if row.line < header.row.line]
    if stray := next((row for row in above if _is_numeric(row) and sum(map(bool, row.cells)) > 1), None):
        raise ValueError(f"line {stray.line} holds numbers above the header on line {header.row.line}. Move it below.")
    columns, names = sorted(header.columns, key=lambda column: column.position), header.row.cells
    body, notes = _without_remarks([row for row in rows if row.line > header.row.line], columns, separator)
    if body and all(re.fullmatch(r"\d+[sdn]", cell) for cell in body[0].cells if cell):
        body = body[1:]  # The column widths of a USGS file.
    if separator == "," and len(names) > 1 and units.recognise(names[-1]) and columns[-1].position == len(names) - 2:
        if any(row.width >= len(names) for row in body):
            raise ValueError(f"line {header.row.line}: {quoted(names[-1])} is a unit, not a column. Use semicolons.")
        columns[-1], names = _with_unit(columns[-1], names[-1]), names[:-1]
    if body and _is_unit_row(body[0], columns):
        columns, body = [_with_unit(column, body[0].cell(column.position)) for column in columns], body[1:]
    body = _aligned(body, Row(header.row.line, names), separator)
    for position, name in enumerate(names):
        if units.key(name) in ("unit", "units", "одиниця", "одиниці") and all(c.position != position for c in columns):
            columns = _with_unit_column(columns, body, position)
    used = {column.position for column in columns}
    told = [f"Column {quoted(column.header)} is read as {column.field.label}." for column in columns]
    if ignored := [quoted(name) for position, name in enumerate(names) if name and position not in used]:
        told.append(f"Columns not used: {notation.listing(ignored)}.")
    return _titled(Layout(columns, body, separator, told + notes), above)


def _without_header(rows: list[Row], fields: tuple[Field, ...], header: Header | None, separator: str) -> Layout:
    start = next((i for i, row in enumerate(rows) if _opens_data(row, separator)), len(rows))
    body = rows[start:]
    width = max(body[:200], key=lambda row: (_is_numeric(row), row.width)).width if body else 0
    required = tuple(field for field in fields if field.required)
    order = next((list(choice) for choice in (required, fields) if len(choice) == width), [])
    if len(required) < width and len({field.kind for field in fields if not field.required}) == 1 < len(fields) - len(
        required
    ):
        order = []  # Optional columns of one kind could stand in either order.
    unknown = [row for row in rows[:start] if not row.cells[0].startswith("#") and row.width == width > 1]
    named = header and (
        separator != grid.SPACES or header.columns[0].field.kind == "year" or len(header.row.cells) <= width + 1
    )
    if header and named and (header.row.width > 1 or not order):
        lacking = notation.listing(quoted(field.label) for field in header.lacks(fields))
        seen = notation.listing((quoted(cell) for cell in header.row.cells if cell), 8)
        raise ValueError(f"line {header.row.line} has the columns {seen}, but none is {lacking}. Rename or add it.")
    if unknown or not order:
        row = (unknown or body or rows)[0]
        raise ValueError(
            f"line {row.line}, {quoted(' '.join(row.cells))}: the columns cannot be told apart. "
            f"Head them {notation.listing((quoted(field.label) for field in required or fields), 12)}."
        )
    if width == 2 and order[0].kind == "year" and _yearliness(body, 1) > max(_yearliness(body, 0), len(body) / 2):
        order.reverse()
    columns = [Column(field, position) for position, field in enumerate(order)]
    body, notes = _without_remarks(body, columns, separator)
    body = _aligned(body, Row(0, [field.label for field in order]), separator)
    told = f"There is no header, so the columns are read as {notation.listing((f.label for f in order), 12)}."
    return _titled(Layout(columns, body, separator, [told, *notes]), rows[:start])


def _opens_data(row: Row, separator: str) -> bool:
    return bool(_STARTS_AS_NUMBER.match(row.cells[0])) or (
        separator != grid.SPACES and not row.cells[0].startswith("#") and any(map(_NUMERIC.fullmatch, row.cells))
    )


def _yearliness(rows: list[Row], position: int) -> int:
    years = {dates.year(row.cell(position)) or 0 for row in rows} - {0}
    return len(years) + sum(year + 1 in years for year in years)


def _without_remarks(rows: list[Row], columns: list[Column], separator: str) -> tuple[list[Row], list[str]]:
    rows = [row for row in rows if not row.cells[0].startswith("```")]
    if any(column.position == 0 and column.field.kind == "text" for column in columns):
        kept = [row for row in rows if not (row.cells[0].startswith("# ") and row.width == 1)]
    else:
        kept = [row for row in rows if not re.match(r"#(?![A-Z/0]+[!?]|N/A|#+$)|[-=_]{3,}$", row.cells[0])]
        while (
            kept
            and re.match(r"[*(\s]*[^\W\d]{2}", " ".join(kept[-1].cells))
            and _is_prose(kept[-1], columns, separator)
        ):
            kept.pop()
    lines = {row.line for row in kept}
    skipped = [str(row.line) for row in rows if row.line not in lines]
    return kept, [f"Lines skipped as remarks or totals: {notation.listing(skipped)}."] if skipped else []


def _is_prose(row: Row, columns: list[Column], separator: str) -> bool:
    if len(columns) == 1 or dates.year(row.cells[0]):
        return False
    return (
        row.width == 1
        or units.key(row.cells[0]) in _SUMMARIES
        or (separator in (grid.SPACES, ",") and not any(map(_STARTS_AS_NUMBER.match, row.cells)))
    )


def _aligned(rows: list[Row], header: Row, separator: str) -> list[Row]:
    """Refuse a row whose cells may have slipped into other columns."""
    width, aligned = header.width, []
    usual = sorted(len(row.cells) for row in rows)[len(rows) // 2] if rows else 0
    for row in rows:
        rest = " ".join(row.cells[1:])
        if (
            separator == grid.SPACES
            and width == 2
            and header.line
            and re.fullmatch(r"\d{1,3}( \d{3})+([.,]\d+)?", rest)
        ):
            row = Row(row.line, [row.cells[0], rest])
        too_many = row.width > width or (separator == "," and len(row.cells) > max(len(header.cells), usual))
        if separator and ((too_many and row.width >= width) or (separator in _SPACED and 1 < row.width < width)):
            raise ValueError(
                f"line {row.line}, {quoted(separator.join(row.cells))}, has {len(row.cells)} cells for {width} "
                "columns. Give one cell a column, parted by semicolons if numbers hold commas or spaces."
            )
        aligned.append(row)
    return aligned


def _is_unit_row(row: Row, columns: list[Column]) -> bool:
    cells = [row.cell(column.position) for column in columns if column.field.kind != "text"]
    return any(map(units.recognise, cells)) and not any(_NUMERIC.fullmatch(cell) for cell in cells)


def _with_unit(column: Column, unit: str) -> Column:
    if not units.key(unit) or column.field.kind not in ("number", "probability"):
        return column
    if column.unit and units.recognise(column.unit) != units.recognise(unit):
        raise ValueError(f"column {quoted(column.header)} is also said to be in {quoted(unit)}. Keep one unit.")
    return replace(column, unit=unit.strip("()[]"))


def _with_unit_column(columns: list[Column], rows: list[Row], position: int) -> list[Column]:
    given = {units.recognise(cell) or cell: row.line for row in rows if (cell := row.cell(position))}
    measured = [column for column in columns if column.field.kind == "number" and units.dimension(column.field.unit)]
    if len(given) > 1 and measured:
        told = notation.listing(f"{quoted(unit)} on line {line}" for unit, line in given.items())
        raise ValueError(f"mixes units: {told}. Convert them to one.")
    for unit in given:
        fitting = [column for column in measured if len(measured) == 1 or unit in units.alike(column.field.unit)]
        columns = [_with_unit(column, unit) if column in fitting else column for column in columns]
    return columns


def _titled(layout: Layout, above: list[Row]) -> Layout:
    """Report the lines above the table, and take from them a unit of discharge that the header lacks."""
    if not above:
        return layout
    notes = [*layout.notes, f"The text above the table, to line {above[-1].line}, is skipped."]
    title = " ".join(" ".join(row.cells)[:500] for row in above[: grid.LINES_ABOVE_DATA])
    words = re.findall(r"((?:1,?000|thousands?(?: of)?|тис\.?) )?([^\s,;:()\[\]]+)", title)
    named = {
        units.recognise(scale + word) or scale for scale, word in words if units.recognise(word) in units.alike("m³/s")
    }
    columns = list(layout.columns)
    for index, column in enumerate(columns):
        if len(named) == 1 and not column.unit and units.dimension(column.field.unit) == "discharge":
            columns[index] = replace(column, unit=min(named))
            notes.append(f"The unit of {column.field.label}, {min(named)}, is taken from that text.")
    return replace(layout, columns=columns, notes=notes)
