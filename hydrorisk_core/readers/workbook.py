"""The cells of an Excel workbook, as a person who opens it would see them."""

import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from .grid import MOST_CELLS as MOST_VISITS
from .grid import MOST_COLUMNS, Row, Stored, Uncalculated, clean

UNPACKED_BYTES = 20_000_000
MOST_CELLS = 200_000
_MOST_PARTS = 500
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcCompleted=["'](0|false)""")
_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_ROW_OR_COLUMN = re.compile(rb"<(?:\w+:)?(row|col)\s([^>]*)>")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^>]*ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FIRST_DAYS = datetime.datetime(1899, 12, 31), datetime.datetime(1900, 2, 28)


class _Refused(ValueError):
    pass


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    is_hidden: bool
    hidden_lines: set[int]
    hidden_columns: set[int]
    """Counted from 0."""
    notes: tuple[str, ...] = ()

    def without_the_hidden(self) -> "Sheet":
        rows = [
            Row(row.line, ["" if position in self.hidden_columns else cell for position, cell in enumerate(row.cells)])
            for row in self.rows
            if row.line not in self.hidden_lines
        ]
        return replace(self, rows=[row for row in rows if any(row.cells)])


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without a password.")
    return content.startswith(b"PK\x03\x04")


def read_sheets(content: bytes) -> dict[str, Sheet]:
    """Those that hold something, by title."""
    import openpyxl

    try:
        parts = _unpacked(content)
        # A program that writes formulas without working them out stores 0 for each, and asks for a recalculation.
        are_results_void = any(map(_TO_BE_CALCULATED.search, parts.values()))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            has_formulas = any(map(_FORMULA.search, parts.values()))
            formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True) if has_formulas else book
            sheets = {
                # Read-only mode, which alone is safe on a huge merged range, drops what is hidden and merged.
                sheet.title: _sheet(
                    sheet, _rows(sheet, formulas[sheet.title], are_results_void), parts[sheet._worksheet_path]
                )
                for sheet in book.worksheets
            }
    except _Refused:
        raise
    except Exception:  # A damaged archive can fail in the zip, XML or workbook layer, each in many ways.
        raise ValueError("is damaged, or is not an .xlsx workbook. Save it again as .xlsx or CSV.") from None
    return {title: sheet for title, sheet in sheets.items() if sheet.rows}


def _unpacked(content: bytes) -> dict[str, bytes]:
    """Refuses a huge workbook before it is parsed."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        listed = archive.infolist()
        if len(listed) > _MOST_PARTS or sum(part.file_size for part in listed) > UNPACKED_BYTES:
            raise _Refused(f"unpacks to more than the limit of {UNPACKED_BYTES / 1e6:g} MB. Save the one table as CSV.")
        parts = {part.filename: archive.open(part).read(part.file_size) for part in listed}
    body = b"".join(parts.values())
    if body.count(b"<c ") + body.count(b"<c>") > MOST_CELLS or body.count(b"<") > 7 * MOST_CELLS:
        raise _Refused(f"has more than {MOST_CELLS:,} cells, the limit for a workbook. Save the one table as CSV.")
    return parts


def _sheet(sheet: Any, rows: list[Row], source: bytes) -> Sheet:
    hidden_lines, hidden_columns = set[int](), set[int]()
    for kind, written in _ROW_OR_COLUMN.findall(source):
        found = dict(re.findall(r"""(\w+)=["']([^"']*)""", written.decode()))
        if found.get("hidden") in ("1", "true") or float(found.get("ht") or found.get("width") or 1) == 0:
            if kind == b"row":
                hidden_lines.add(int(found["r"]))
            else:
                hidden_columns.update(range(int(found["min"]) - 1, min(int(found["max"]), MOST_COLUMNS)))
    filled = list(_fill_merged(rows, source))
    notes = (f"A merged cell's value holds for all of it: {', '.join(filled[:5])}.",) if filled else ()
    return Sheet(rows, sheet.sheet_state != "visible", hidden_lines, hidden_columns, notes)


def _fill_merged(rows: list[Row], source: bytes) -> Iterator[str]:
    """Gives the ranges that it has filled. Text is not spread across, since that is how titles are centred."""
    from openpyxl.utils import range_boundaries

    index, visited = {row.line: number for number, row in enumerate(rows)}, 0
    for merged in map(bytes.decode, _MERGED.findall(source)):
        left, top, right, bottom = range_boundaries(merged)
        if top not in index or not (value := rows[index[top]].cell(left - 1)):
            continue
        across = range(left - 1, min(right, MOST_COLUMNS) if isinstance(value, Stored) else left)
        covered = [row for row in rows[index[top] : index[top] + bottom - top + 1] if row.line <= bottom]
        if (visited := visited + len(covered) * len(across)) > MOST_VISITS:
            raise _Refused("has too many merged cells. Save the one table as CSV.")
        for row, position in itertools.product(covered, across):
            row.cells.extend([""] * (position + 1 - len(row.cells)))
            row.cells[position] = value
        if len(covered) * len(across) > 1:
            yield merged


def _rows(sheet: Any, formulas: Any, are_results_void: bool) -> list[Row]:
    # The size that a sheet declares is often wrong, and would cut rows off.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    sources = itertools.repeat(()) if formulas is sheet else formulas.iter_rows()
    rows, visited = [], 0
    for line, (cells, source) in enumerate(zip(sheet.iter_rows(), sources, strict=False), 1):
        visited += len(cells) + 1
        if visited > MOST_VISITS:
            raise _Refused(f'sheet "{sheet.title}" is too large. Save the one table as CSV.')
        texts = [_text(cell, formula, are_results_void) for cell, formula in itertools.zip_longest(cells, source)]
        if any(texts):
            rows.append(Row(line, texts))
    return rows


def _text(cell: Any, formula: Any, are_results_void: bool) -> str:
    value = cell.value
    if formula and formula.data_type == "f" and (are_results_void or (value is None and cell.data_type == "n")):
        return Uncalculated(getattr(formula.value, "text", None) or formula.value)
    if (
        isinstance(value, datetime.datetime)
        and _FIRST_DAYS[0] < value < _FIRST_DAYS[1]
        and "y" not in cell.number_format
    ):
        value -= _FIRST_DAYS[0]  # Excel holds 24:00 as a day in January 1900.
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.datetime):
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(_as_formatted(value, cell.number_format or ""))
    return "" if value is None else clean(str(value))


def _as_formatted(value: float, number_format: str) -> str:
    """With the sign of a percentage or the unit that its format adds, and every digit."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        return f"{100 * value:.15g} %"
    written = repr(value).removesuffix(".0")
    if number_format == "0000":
        return written.zfill(4)
    literal = re.search(r'[0#]((?:"[^"]*"|\\.| )+)$', number_format.split(";")[0])
    suffix = re.sub(r'["\\]', "", literal[1]).strip() if literal else ""
    return f"{written} {suffix}" if re.search(r"[^\W\d]|%", suffix) else written
