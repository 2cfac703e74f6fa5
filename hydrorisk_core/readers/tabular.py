"""The one reader of tables: CSV, pasted text and .xlsx."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .. import notation, size_limits, text_files
from . import decimals, layout, values, workbook
from .grid import Ambiguous, quoted
from .headers import Field

__all__ = ["Ambiguous", "Field", "ReadTable", "read_table"]


@dataclass(frozen=True)
class ReadTable:
    """`rows` are in the wanted units. `units`, `headers` and `cells` are by field name, as the file had them."""

    rows: list[dict[str, Any]]
    lines: list[int]
    notes: tuple[str, ...]
    units: dict[str, str]
    headers: dict[str, str]
    cells: dict[str, list[str]]


def read_table(
    content: bytes | str,
    name: str,
    fields: Sequence[Field],
    *,
    decimal: str | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> ReadTable:
    """`units` supplies, by field name, those that the file does not give. A field without a column is None."""
    with naming(name):
        found = _layout(content, tuple(fields), sheet)
        notes, given = list(found.notes), {}
        mark = decimals.decide(found, decimal, notes)
        rows: list[dict[str, Any]] = [dict.fromkeys(field.name for field in fields) for _ in found.rows]
        for column in found.columns:
            field = column.field.name
            read, unit = values.read_column(column, found.rows, mark, (units or {}).get(field), notes)
            for row, value in zip(rows, read, strict=True):
                row[field] = value
            if unit:
                given[field] = unit
    headers = {column.field.name: column.header for column in found.columns}
    cells = {column.field.name: [row.cell(column.position) for row in found.rows] for column in found.columns}
    return ReadTable(rows, [row.line for row in found.rows], tuple(notes), given, headers, cells)


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the file's name before any error."""
    try:
        yield
    except Ambiguous as error:
        raise Ambiguous(f"{name}: {error}", error.option, error.choices) from None
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def text_of(content: bytes | str) -> str | None:
    """None for a workbook."""
    if len(content) > size_limits.FILE_BYTES:
        raise ValueError(f"is larger than the limit for a file, {size_limits.FILE_BYTES / 1e6:g} MB.")
    return None if isinstance(content, bytes) and workbook.is_workbook(content) else text_files.decode(content)


def _layout(content: bytes | str, fields: tuple[Field, ...], sheet: str | None) -> layout.Layout:
    if (text := text_of(content)) is not None:
        return layout.of_text(text, fields)
    assert isinstance(content, bytes)
    sheets = workbook.read_sheets(content)
    if not sheets:
        raise ValueError("is empty.")
    if sheet is None:
        # A sheet of remarks is no rival to the one that holds the table.
        numeric = [title for title, rows in sheets.items() if sum(row.width > 1 for row in rows) > 1]
        headed = [t for t in sheets if (header := layout.find_header(sheets[t], fields)) and not header.lacks(fields)]
        choices = headed or numeric or list(sheets)
        if len(choices) > 1:
            told = notation.listing(map(quoted, choices))
            raise Ambiguous(f"has the sheets {told}. Say which to read.", "sheet", tuple(choices))
        sheet = choices[0]
    elif sheet not in sheets:
        told = notation.listing(map(quoted, sheets))
        raise Ambiguous(f"has no table on a sheet {quoted(sheet)}. Choose from {told}.", "sheet", tuple(sheets))
    found = layout.of_rows(sheets[sheet], fields)
    if len(sheets) > 1:
        found.notes.insert(0, f"Sheet {quoted(sheet)} is read, of {len(sheets)}.")
    return found
