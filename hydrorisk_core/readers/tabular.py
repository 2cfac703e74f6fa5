"""The one reader of tables: CSV, pasted text and .xlsx."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from .. import notation, size_limits, text_files
from ..caching import cached
from . import decimals, grid, times, units, values, wide, workbook
from .answers import Answers, answer, naming
from .contradictions import require_agreeing_return_periods, require_the_right_quantity
from .frame import Frame, find_header, frame_of, separator_of
from .grid import Row, quoted
from .headers import Column, Field
from .layout import Layout, layout_of
from .meanings import columns_of, known_columns
from .plausible import require_plausible
from .selection import selected
from .stated_units import with_units

KEEP, SKIP = "keep", "skip"
_ROWS_IN_A_GLANCE = 4


@dataclass(frozen=True)
class ReadTable:
    """`rows` are in the wanted units. `units` and `headers` are by field name, as the file had them."""

    name: str
    rows: list[dict[str, Any]]
    lines: list[int]
    """Empty if the rows are worked out from the file's."""
    notes: tuple[str, ...]
    units: dict[str, str]
    headers: dict[str, str]

    def keeping(self, indices: Sequence[int], note: str) -> "ReadTable":
        rows, lines = [self.rows[index] for index in indices], [self.lines[index] for index in indices]
        return replace(self, rows=rows, lines=lines, notes=(*self.notes, note))


@dataclass(frozen=True)
class Glance:
    """The top of a table as the file has it, for the user to say what its columns are."""

    names: list[str]
    rows: list[list[str]]
    meanings: dict[int, Field]
    """By position, as far as they are settled."""


def read_table(content: bytes | str, name: str, fields: Sequence[Field], answers: Answers | None = None) -> ReadTable:
    """A field without a column is None."""
    with naming(name):
        return values_of(name, laid_out(content, tuple(fields), answers or {}), fields, answers or {})


def laid_out(
    content: bytes | str, fields: tuple[Field, ...], answers: Answers, most_rows: int = size_limits.ROWS
) -> Layout:
    _check_answers(answers, fields)
    frame, title = _frame(content, fields, answers, most_rows)
    layout = layout_of(frame, columns_of(frame, fields, answers))
    layout = with_units(selected(replace(layout, text=f"{layout.text}\n{title}"), answers), answers)
    for column in layout.columns:
        require_the_right_quantity(layout, column, answers)
    if len(layout.rows) > most_rows:
        raise ValueError(f"has {len(layout.rows):,} rows, but the limit for this table is {most_rows:,}.")
    return layout


def values_of(name: str, layout: Layout, fields: Sequence[Field], answers: Answers) -> ReadTable:
    notes, given, lines = list(layout.notes), {}, [row.line for row in layout.rows]
    mark = decimals.decide(layout, answers.get("decimal"), notes)
    read: dict[str, list[Any]] = {field.name: [None] * len(lines) for field in fields}
    for column in layout.columns:
        read[column.field.name], unit = _column_values(layout, column, mark, answers, notes)
        if unit:
            given[column.field.name] = unit
    rows = [dict(zip(read, row, strict=True)) for row in zip(*read.values(), strict=True)]
    headers = {column.field.name: column.header for column in layout.columns}
    table = ReadTable(name, rows, lines, tuple(notes), given, headers)
    for field in (field for field in fields if field.rises and len(rows) > 1 and None not in read[field.name]):
        if all(earlier > later for earlier, later in pairwise(read[field.name])):
            return table.keeping(range(len(rows))[::-1], f"The rows are turned over, so that {field.label} rises.")
    return table


def _column_values(
    layout: Layout, column: Column, mark: str, answers: Answers, notes: list[str]
) -> tuple[list[Any], str | None]:
    field = column.field
    if field.name == "time" and (hours := times.elapsed_hours(layout, column, answers)):
        notes.append(f"{field.label} is read as dates or times of day, and counted in {field.unit} from the earliest.")
        earliest = min(hours)
        return [units.convert(round(each - earliest, 9), "hours", field.unit) for each in hours], field.unit
    read, unit = values.read_column(column, layout.rows, mark, notes)
    if field.name == "aep":
        require_agreeing_return_periods(layout, column, read, answers)
    if field.kind == "number":
        require_plausible(column, unit, read, [row.line for row in layout.rows])
    return read, unit


def glance(
    content: bytes | str, fields: Sequence[Field], answers: Answers, most_rows: int = size_limits.ROWS
) -> Glance | None:
    """None until the file can be cut into columns."""
    try:
        frame, _ = _frame(content, tuple(fields), answers, most_rows)
    except ValueError:
        return None
    try:
        columns = columns_of(frame, tuple(fields), answers)
    except ValueError:
        columns = []
        with suppress(ValueError):
            columns = known_columns(frame, tuple(fields), answers)
    rows = [[str(row.cell(position)) for position in range(frame.width)] for row in frame.body[:_ROWS_IN_A_GLANCE]]
    return Glance(frame.names, rows, {column.position: column.field for column in columns})


def text_of(content: bytes | str) -> str | None:
    """None for a workbook."""
    if len(content) > size_limits.TABLE_BYTES:
        raise ValueError(f"is larger than the limit for a table, {size_limits.TABLE_BYTES / 1e6:g} MB.")
    return None if isinstance(content, bytes) and workbook.is_workbook(content) else text_files.decode(content)


def _check_answers(answers: Answers, fields: tuple[Field, ...]) -> None:
    names = [field.name for field in fields]
    for kind, _, name in (question.partition(":") for question in answers):
        if name and name not in names:
            raise ValueError(f"a {kind} is given for {quoted(name)}, but the fields are {notation.listing(names, 30)}.")


def _frame(content: bytes | str, fields: tuple[Field, ...], answers: Answers, most_rows: int) -> tuple[Frame, str]:
    """With the title of its sheet."""
    separator, title, notes = "", "", list[str]()
    if (text := text_of(content)) is not None:
        if text.count("\n") > 2 * most_rows + grid.LINES_ABOVE_DATA:
            raise ValueError(f"has more than {most_rows:,} rows, the limit for this table.")
        rows = grid.split(text, separator := separator_of(text, fields))
    else:
        assert isinstance(content, bytes)
        title, rows, notes = _chosen_sheet(_sheets(content), fields, answers)
    header = find_header(rows, fields, separator)
    turned = None if header and not header.lacks(fields) else wide.turned(rows, fields, answers)
    frame = turned or frame_of(rows, fields, separator)
    return replace(frame, notes=[*notes, *frame.notes]), title


@cached(2)
def _sheets(content: bytes) -> dict[str, workbook.Sheet]:
    """Each answer to a question reads the file again."""
    return workbook.read_sheets(content)


def _chosen_sheet(
    sheets: dict[str, workbook.Sheet], fields: tuple[Field, ...], answers: Answers
) -> tuple[str, list[Row], list[str]]:
    if not sheets:
        raise ValueError("is empty.")
    visible = [title for title, sheet in sheets.items() if not sheet.is_hidden]
    # A sheet of remarks is no rival to the one that holds the table.
    numeric = [title for title in visible if sum(row.width > 1 for row in sheets[title].rows) > 1]
    headed = [t for t in sheets if (header := find_header(sheets[t].rows, fields)) and not header.lacks(fields)]
    choices = [title for title in headed if title in visible] or numeric or headed or visible or list(sheets)
    title = choices[0]
    if "sheet" in answers or len(choices) > 1 or title not in visible:
        offered = list(sheets) if "sheet" in answers else choices
        listed = notation.listing(quoted(each) if each in visible else f"{quoted(each)} (hidden)" for each in offered)
        title = answer(answers, "sheet", offered, f"has the sheets {listed}. Say which to read.")
    notes = [f"Sheet {quoted(title)} is read, of {len(sheets)}."] if len(sheets) > 1 else []
    if hidden := [quoted(each) for each in sheets if each not in visible and each != title]:
        notes.append(f"Hidden sheets are not read: {notation.listing(hidden)}.")
    sheet = _as_answered(sheets[title], fields, answers)
    return title, sheet.rows, [*notes, *sheet.notes]


def _as_answered(sheet: workbook.Sheet, fields: tuple[Field, ...], answers: Answers) -> workbook.Sheet:
    """A hidden row may be a mistake that was set aside, or data that a filter hides."""
    header = find_header(sheet.rows, fields)
    named = {column.position for column in header.candidates} if header else sheet.hidden_columns
    columns = [
        position for position in sorted(sheet.hidden_columns & named) if any(row.cell(position) for row in sheet.rows)
    ]
    places = [f"row {row.line}" for row in sheet.rows if row.line in sheet.hidden_lines]
    if not (listed := notation.listing([*places, *(f"column {position + 1}" for position in columns)])):
        return sheet
    doubt = f"hides {listed}. Say whether to keep or to skip what is hidden."
    if answer(answers, "hidden", (KEEP, SKIP), doubt) == KEEP:
        return replace(sheet, notes=(*sheet.notes, f"Read, though hidden: {listed}."))
    return replace(sheet.without_the_hidden(), notes=(*sheet.notes, f"Skipped as hidden: {listed}."))
