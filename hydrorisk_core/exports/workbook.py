"""The report as a workbook: a sheet for each table, with numbers stored as numbers."""

import io
import re
import textwrap
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink

from ..analyses.result import Column, Table
from .document.blocks import Heading, Paragraph, TableBlock
from .document.outline import Outline
from .text import plain_cell

_FORMATS = {"probability": "0.00E+00", "share": "0.0%", "period": "#,##0", "level": "0.00"}
_FIRST_ROW = 5
_WIDEST = 70
_LINE_POINTS = 13.5
_PLAIN, _BOLD = Font("Arial", 10), Font("Arial", 10, bold=True)
_LINK = Font("Arial", 10, color="1B6CA8", underline="single")


def _put(sheet: Any, row: int, column: int, value: Any, kind: str = "text", bold: bool = False) -> Any:
    cell = sheet.cell(row, column, "∞" if value == float("inf") else None if value == "" else plain_cell(value))
    if isinstance(cell.value, str):
        # openpyxl would take text that starts with = for a formula.
        cell.data_type, cell.quotePrefix = "s", True
    elif cell.value is not None:
        size = abs(cell.value)
        general = "0.00E+00" if 0 < size < 1e-3 else "#,##0" if size >= 1000 or size == int(size) else "0.000"
        cell.number_format = _FORMATS.get(kind, general)
    cell.font = _BOLD if bold else _PLAIN
    return cell


def _wrap(cell: Any) -> None:
    """The row's height is set here, since not every spreadsheet works it out on opening."""
    sheet = cell.parent
    lines = len(textwrap.wrap(cell.value or "", int(sheet.column_dimensions[cell.column_letter].width)))
    cell.alignment, row = Alignment(wrap_text=True), sheet.row_dimensions[cell.row]
    row.height = max(row.height or 0, max(lines, 1) * _LINE_POINTS)


def _print_one_page_wide(sheet: Any) -> None:
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0


def _add_sheet(book: Workbook, name: str, table: Table, lines: Sequence[str]) -> None:
    sheet = book.create_sheet(name)
    for row, line in enumerate(lines, 1):
        _put(sheet, row, 1, line or None, bold=row == 1)
    for index, column in enumerate(table.columns, 1):
        longest = max((len(str(row[index - 1])) for row in table.rows[:200]), default=0) if column.kind == "text" else 0
        sheet.column_dimensions[get_column_letter(index)].width = min(max(longest + 2, 16), _WIDEST)
        _wrap(head := _put(sheet, _FIRST_ROW, index, column.heading, bold=True))
        head.alignment = Alignment("left" if column.kind == "text" else "right", wrap_text=True)
    for row, cells in enumerate(table.rows, _FIRST_ROW + 1):
        for index, (column, value) in enumerate(zip(table.columns, cells, strict=True), 1):
            cell = _put(sheet, row, index, value, column.kind)
            if isinstance(value, str) and len(value) > _WIDEST:
                _wrap(cell)
    sheet.freeze_panes = f"A{_FIRST_ROW + 1}"


def all_figures(outline: Outline) -> Table:
    rows = [
        (
            result.title,
            figure.label,
            figure.value,
            "a year" if figure.kind == "annual" else figure.unit,
            figure.limit,
            *(figure.interval or (None, None)),
            "upper bound" * figure.is_bound,
            result.caveat,
        )
        for result in outline.material.results.values()
        for figure in result.all_figures
    ]
    chances = [Column(label, "probability") for label in ("Limit", "95 % from", "95 % to")]
    columns = [
        Column("Analysis"),
        Column("Figure"),
        Column("Value", "number"),
        Column("Unit"),
        *chances,
        Column("Remark"),
        Column("Caveat"),
    ]
    return Table("all-figures", "Every figure", columns, lambda: rows)


def workbook(outline: Outline) -> bytes:
    book = Workbook()
    contents: Any = book.worksheets[0]
    contents.title, contents.column_dimensions["A"].width = "Contents", 100
    _put(contents, 1, 1, outline.study.title, bold=True)
    _wrap(_put(contents, 2, 1, f"{outline.options.written_date}. {outline.study.description} {outline.caveat}".strip()))
    _add_sheet(book, "Figures", all_figures(outline), ["Every figure", outline.study.title, outline.caveat])
    chapter = ""
    for block in outline.blocks:
        row = contents.max_row + 1
        if isinstance(block, Heading) and block.level == 1:
            _put(contents, row + 1, 1, chapter := block.text, bold=True)
        elif isinstance(block, Heading | Paragraph):
            _wrap(_put(contents, row, 1, block.text))
        elif isinstance(block, TableBlock) and block.table.key != "figures":
            name = re.sub(r"[^\w -]+", "", f"{block.number} {block.table.title}")[:31].strip()
            title = f"Table {block.number}. {block.table.title}"
            _add_sheet(book, name, block.table, [title, chapter, f"{block.caveat} {block.table.note}".strip()])
            link = _put(contents, row, 1, title)
            link.hyperlink, link.font = Hyperlink(link.coordinate, location=f"'{name}'!A1"), _LINK
    for sheet in book:
        _print_one_page_wide(sheet)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
