"""A whole study as an Excel workbook that reads back as the very same study."""

import io
import json
from collections.abc import Iterator, Mapping
from typing import Any

from ..readers.grid import clean
from ..readers.study_workbook import change_value, key_list, plain_text
from ..readers.workbook import MOST_CELLS
from ..study import files, sheets
from ..study.crest import levels_that_move_together
from ..study.fields import Spec
from ..study.model import Study
from ..study.part import Part
from ..study.sheets import ANY_ROW, SheetLayout

_GUIDE = (
    "Each sheet holds one kind of part or table, under its headings. Most studies need only the blue ones.",
    "Leave a cell empty for its default. Numbers are in the units of the headings; 1e-4 and 1/10000 will do.",
    "A row says whose it is in its first columns, by name or by key. A new row needs no key.",
    "Point at a heading for its meaning. A sheet or a column of your own must have a name that begins with #.",
    "“Origins” marks values as assumed or published. When you replace such a value, change or delete its row there.",
)
_BLUE, _PALE = "1B6CA8", "E8F1F8"
_ROWS_WITH_LISTS = 2000


def study_bytes(study: Study, suffix: str) -> bytes:
    return _workbook(study) if suffix.lower() == ".xlsx" else files.dumps(study).encode()


def _text(words: str) -> str:
    is_safe = words and plain_text(clean(words)) == words and "\r" not in words and "_x" not in words
    return words if is_safe else json.dumps(words).replace("_x", "\\u005fx")


def _cell(spec: Spec, value: Any) -> Any:
    if spec.kind == "flag":
        return "yes" if value else "no"
    if spec.kind == "keys":
        joined = ", ".join(value)
        return joined if _text(joined) == joined and key_list(joined) == list(value) else json.dumps(list(value))
    return _text(value) if isinstance(value, str) else value


def _change(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    return _text(value) if change_value(_text(value)) == value else json.dumps(value)


def _held(content: Any, route: tuple[str, ...], owners: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Whatever the study gives at a route, each with the keys of its owners."""
    if not route:
        yield owners, content
    elif route[0] == ANY_ROW:
        for key, row in content.items():
            yield from _held(row, route[1:], (*owners, _text(key)))
    elif route[0] in content.given():
        yield from _held(getattr(content, route[0]), route[1:], owners)


def _rows(study: Study, layout: SheetLayout) -> Iterator[list[Any]]:
    def cells(part: Part) -> list[Any]:
        given = part.given()
        return [_cell(spec, given[name]) if name in given else None for name, spec in layout.fields.items()]

    for owners, content in _held(study, layout.route):
        if layout.shape == "part":
            rows = [cells(content)] if layout.fields.keys() & content.given() else []
        elif layout.shape == "rows":
            rows = [cells(row) for row in content]
        elif layout.shape == "keyed":
            rows = [[_text(key), *cells(row)] for key, row in content.items()]
        elif layout.shape == "changes":
            rows = [[_text(path), _change(value)] for path, value in content.items()]
        else:
            given = content.given()
            rows = [[heading, *cells(given[name])] for name, heading in layout.variables.items() if name in given]
        yield from ([*owners, *row] for row in rows)


def _left_empty(part: Part, path: str = "") -> Iterator[str]:
    """Parts and tables that are given with nothing in them, which is not the same as leaving them out."""
    for name, value in part.given().items():
        at = f"{path}{name}"
        if part.specs()[name].kind not in ("part", "table", "paths"):
            continue
        if not (value.given() if isinstance(value, Part) else value):
            yield at
        elif isinstance(value, Part):
            yield from _left_empty(value, f"{at}.")
        elif isinstance(value, Mapping):
            yield from (
                each for key, row in value.items() if isinstance(row, Part) for each in _left_empty(row, f"{at}.{key}.")
            )


def _workbook(study: Study) -> bytes:
    from openpyxl import Workbook

    order = {title: rank for rank, title in enumerate(sheets.USUAL)}
    layouts = sorted(sheets.layouts(), key=lambda layout: order.get(layout.title, len(order)))
    content = {layout.title: list(_rows(study, layout)) for layout in layouts}
    # A twentieth is left for the headings and the contents.
    if (
        count := sum(cell is not None for rows in content.values() for row in rows for cell in row)
    ) > 0.95 * MOST_CELLS:
        raise ValueError(
            f"The study needs {count:,} cells, but a workbook is read up to {MOST_CELLS:,}. Save it as TOML."
        )
    book = Workbook()
    _contents(book.worksheets[0], {layout.title: (len(content[layout.title]), layout.help) for layout in layouts})
    for layout in layouts:
        sheet = _sheet(book, layout.title, layout.headings, content[layout.title])
        _explain(sheet, layout)
    if empty := [[path] for path in _left_empty(study)]:
        _sheet(book, sheets.LEFT_EMPTY, [sheets.PATH], empty)
    if levels := [list(pair) for pair in levels_that_move_together(study).items()]:
        _sheet(book, sheets.LEVELS_AS_SAVED, [sheets.PATH, sheets.VALUE], levels)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _sheet(book: Any, title: str, headings: list[str], rows: list[list[Any]]) -> Any:
    from openpyxl.styles import Alignment, Font, PatternFill

    sheet = book.create_sheet(title)
    sheet.freeze_panes, sheet.row_dimensions[1].height = "A2", 48
    sheet.sheet_properties.tabColor = _BLUE if title in sheets.USUAL else None
    for column, heading in enumerate(headings, 1):
        head = sheet.cell(1, column, heading)
        head.font, head.fill = Font(bold=True), PatternFill("solid", fgColor=_PALE)
        head.alignment = Alignment(wrap_text=True, vertical="top")
        longest = max((len(str(row[column - 1] or "")) for row in rows[:200]), default=0)
        sheet.column_dimensions[head.column_letter].width = min(max(longest + 2, 18), 60)
    for line, row in enumerate(rows, 2):
        for column, value in ((column, value) for column, value in enumerate(row, 1) if value is not None):
            is_number = type(value) in (int, float)
            # Left to itself, openpyxl would drop a number's last digit, and take "=…" for a formula.
            cell = sheet.cell(line, column, repr(value).removesuffix(".0") if is_number else value)
            if is_number:
                cell.data_type = "n"
            elif isinstance(value, str):
                cell.data_type, cell.quotePrefix = "s", True
    return sheet


def _explain(sheet: Any, layout: SheetLayout) -> None:
    """A note on each heading, and a list to choose from where there is one."""
    from openpyxl.comments import Comment
    from openpyxl.worksheet.datavalidation import DataValidation

    if layout.shape == "variables":
        sheet.cell(1, len(layout.owner_headings) + 1).comment = Comment(
            "\n".join(layout.variables.values()), "", 380, 320
        )
    for column, (name, spec) in enumerate(layout.fields.items(), len(layout.headings) - len(layout.fields) + 1):
        head, declared = sheet.cell(1, column), layout.row_kind.model_fields[name]
        default = (
            ""
            if declared.is_required() or declared.default in (None, "", ())
            else f"Left empty: {spec.write(declared.default)}."
        )
        if told := f"{'Needed.' * declared.is_required()} {spec.help} {default}".strip():
            head.comment = Comment(told, "", 120, 320)
        if spec.kind in ("flag", "choice"):
            options = ("yes", "no") if spec.kind == "flag" else layout.row_kind.type_of(name)
            choice = DataValidation("list", formula1=f'"{",".join(options)}"', allow_blank=True)
            choice.add(f"{head.column_letter}2:{head.column_letter}{_ROWS_WITH_LISTS}")
            sheet.add_data_validation(choice)


def _contents(sheet: Any, listed: Mapping[str, tuple[int, str]]) -> None:
    from openpyxl.styles import Font
    from openpyxl.worksheet.hyperlink import Hyperlink

    sheet.title, sheet.column_dimensions["A"].width = sheets.CONTENTS, 32
    for line in ("A HydroRisk study", *_GUIDE, ""):
        sheet.append([line])
    sheet.append(["Sheet", "Rows"])
    for cell in (sheet["A1"], *sheet[sheet.max_row]):
        cell.font = Font(bold=True)
    for title, (count, told) in listed.items():
        sheet.append([title, count or None, told or None])
        link = sheet.cell(sheet.max_row, 1)
        link.hyperlink = Hyperlink(link.coordinate, location=f"'{title}'!A1")
        link.font = Font(color=_BLUE, underline="single", bold=title in sheets.USUAL)
