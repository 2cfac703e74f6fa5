"""The cells of an Excel workbook."""

import datetime
import io
import itertools
import re
import warnings
import zipfile
from typing import Any

from .. import size_limits
from .grid import MOST_COLUMNS, Row, Stored, clean

UNPACKED_BYTES = 20_000_000
MOST_CELLS = 200_000
_MOST_PARTS = 500
_UNCALCULATED = re.compile(rb"(</f>|<f [^<>]*/>)(<v ?/>|<v></v>)?</c>")


class _Refused(ValueError):
    pass


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without a password.")
    return content.startswith(b"PK\x03\x04")


def read_sheets(content: bytes) -> dict[str, list[Row]]:
    """The rows of each sheet that holds something."""
    import openpyxl

    try:
        has_uncalculated = _inspect(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True) if has_uncalculated else book
            sheets = {sheet.title: _rows(sheet, formulas[sheet.title]) for sheet in book.worksheets}
    except _Refused:
        raise
    except Exception:  # A damaged archive can fail in the zip, XML or workbook layer, each in many ways.
        raise ValueError("is damaged, or is not an .xlsx workbook. Save it again as .xlsx or CSV.") from None
    return {title: rows for title, rows in sheets.items() if rows}


def _inspect(content: bytes) -> bool:
    """Refuse a huge workbook before parsing it, and tell whether any formula lacks its result."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > UNPACKED_BYTES:
            raise _Refused(f"unpacks to more than the limit of {UNPACKED_BYTES / 1e6:g} MB. Save the one table as CSV.")
        body = b"".join(archive.open(part).read(part.file_size) for part in parts)
    if body.count(b"<c ") + body.count(b"<c>") > MOST_CELLS or body.count(b"<") > 7 * MOST_CELLS:
        raise _Refused(f"has more than {MOST_CELLS:,} cells, the limit for a workbook. Save the one table as CSV.")
    return bool(_UNCALCULATED.search(body))


def _rows(sheet: Any, formulas: Any) -> list[Row]:
    # The size that a sheet declares is often wrong, and would cut rows off.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    sources = itertools.repeat(()) if formulas is sheet else formulas.iter_rows(values_only=True)
    rows, visited = [], 0
    for line, (cells, source) in enumerate(zip(sheet.iter_rows(), sources, strict=False), 1):
        visited += len(cells) + 1
        if visited > MOST_COLUMNS * size_limits.ROWS / 2:
            raise _Refused(f'sheet "{sheet.title}" is too large. Save the one table as CSV.')
        texts = [_text(cell, formula) for cell, formula in itertools.zip_longest(cells, source)]
        if any(texts):
            rows.append(Row(line, texts))
    return rows


def _text(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:
        return formula if isinstance(formula, str) and cell.data_type == "n" else ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        is_percentage = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        return Stored(f"{100 * value:.15g} %" if is_percentage else repr(value).removesuffix(".0"))
    return clean(str(value))
