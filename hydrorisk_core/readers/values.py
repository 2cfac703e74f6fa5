"""The cells of one column, as values in the wanted unit."""

import math
import re
from typing import Any

from .. import notation, size_limits
from . import dates, units
from .grid import Row, Stored, quoted
from .headers import Column, Field

_EMPTY = {"", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "н/д", "немає"}
_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x", "+", "так", "істина"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "0", "ні", "хибність"), False)


def is_empty(cell: str) -> bool:
    return cell.casefold() in _EMPTY


def read_column(
    column: Column, rows: list[Row], decimal: str, supplied: str | None, notes: list[str]
) -> tuple[list[Any], str | None]:
    """The values, and the unit that the file gave."""
    field, cells = column.field, [row.cell(column.position) for row in rows]
    given = unit = None
    if field.kind in ("number", "probability"):
        given = _unit(field, column.unit, f"column {quoted(column.header)}")
        if field.kind == "number" and units.dimension(field.unit) == "time" and dates.moment(cells[0]):
            notes.append(f"{field.label} is counted in {field.unit} from {cells[0]}.")
            return _elapsed(field, rows, cells), field.unit
        if field.kind == "number" and units.dimension(field.unit):
            cells, given = _without_units(field, rows, cells, given)
        unit = given or _unit(field, supplied or "", "the unit chosen")
        notes += _unit_note(field, unit, column.unit)
    elif field.kind == "year" and (dated := next((c for c in cells if len(c) > 6 and dates.year(c)), None)):
        notes.append(f"Dates are read as years: {quoted(dated)} as {dates.year(dated)}.")
    values = []
    for row, cell in zip(rows, cells, strict=True):
        try:
            values.append(_value(field, cell, "." if isinstance(cell, Stored) else decimal, unit))
        except ValueError as error:
            raise ValueError(f"line {row.line}, {field.label}: {error}") from None
    return values, given


def _unit(field: Field, written: str, where: str) -> str | None:
    wanted = "a year" if field.kind == "probability" else field.unit
    if not written or not wanted:
        return None
    unit = units.recognise(written)
    if unit in units.alike(wanted):
        return unit
    if units.key(written) == units.key(field.unit) or units.key(field.label).endswith(units.key(written)):
        return wanted
    raise ValueError(
        f"{where}: {quoted(written)} is not a known unit of {field.label}. Use one of {', '.join(units.alike(wanted))}."
    )


def _unit_note(field: Field, unit: str | None, written: str) -> list[str]:
    if field.kind == "probability":
        told = {units.PERCENT: "percentages", units.RETURN_PERIOD: "return periods"}.get(unit or "")
        return [f"{field.label} is converted from {told}."] if told else []
    if not field.unit:
        return [f"{field.label} is left in {quoted(written)}, as written."] if written else []
    if unit is None:
        return [unit_assumed(field)]
    return [f"{field.label} is converted from {unit} to {field.unit}."] if unit != field.unit else []


def unit_assumed(field: Field) -> str:
    return f"No unit is given for {field.label}, so it is taken to be in {field.unit}."


def _without_units(field: Field, rows: list[Row], cells: list[str], unit: str | None) -> tuple[list[str], str | None]:
    bare: list[str] = []
    for row, cell in zip(rows, cells, strict=True):
        found = re.fullmatch(r"([-+−]?[\d\s.,]+)([^\d\s.,].*)", cell[:80])
        if found and (own := units.recognise(found[2])) in units.alike(field.unit):
            if unit not in (None, own) or (unit is None and not all(map(is_empty, bare))):
                raise ValueError(f"line {row.line}: {quoted(cell)} is not in the unit of the rows above. Use one unit.")
            cell, unit = found[1].strip(), own
        bare.append(cell)
    return bare, unit


def _elapsed(field: Field, rows: list[Row], cells: list[str]) -> list[float | None]:
    start, times = dates.moment(cells[0]), list[float | None]()
    for row, cell in zip(rows, cells, strict=True):
        moment = dates.moment(cell)
        if not moment and not is_empty(cell):
            raise ValueError(f"line {row.line}: {quoted(cell)} is not a date. Write it as 2024-03-31 18:00.")
        times.append(
            units.convert((moment - start).total_seconds(), "seconds", field.unit) if moment and start else None
        )
    return times


def _value(field: Field, cell: str, decimal: str, unit: str | None) -> Any:
    if field.kind == "text":
        if len(cell) > size_limits.TEXT:
            raise ValueError(f"{quoted(cell)} is too long. Shorten it to {size_limits.TEXT:,} characters.")
        return str(cell) or None
    if is_empty(cell):
        return None
    if cell.startswith("="):
        raise ValueError(f"{quoted(cell)} is a formula without its result. Open and save the file in a spreadsheet.")
    if field.kind == "flag":
        if cell.casefold() not in _FLAGS:
            raise ValueError(f"{quoted(cell)} is neither yes nor no. Write one of them.")
        return _FLAGS[cell.casefold()]
    if field.kind == "year":
        if (year := dates.year(cell)) is None:
            raise ValueError(f"{quoted(cell)} is not a year or a date. Write the year in full, as 1987 or 1987-04-23.")
        return year
    if field.kind == "probability":
        return _probability(cell, decimal, unit)
    # parse_number would take 120/130 for a fraction, and 5 % for 0.05.
    if field.unit and re.search(r"/|%|in", cell):
        if field.unit != "%" or not cell.endswith("%"):
            raise ValueError(f"{quoted(cell)} is not a number of {field.unit}. Write one plain number.")
        cell = cell[:-1]
    value = units.convert(_number(cell, decimal), unit or field.unit, field.unit)
    if not math.isfinite(value):
        raise ValueError(f"{quoted(cell)} is too large. Check its exponent.")
    return value


def _number(cell: str, decimal: str) -> float:
    try:
        return notation.parse_number(re.sub(r"(?<=\d)['’](?=\d{3}(?!\d))", " ", cell), decimal)
    except ValueError as error:
        raise ValueError(f"{error}. Correct it, or leave the cell empty.") from None


def _probability(cell: str, decimal: str, unit: str | None) -> float:
    period = re.fullmatch(r"(.*\d)[ -]?(?:years?|yrs?|років|роки)", cell[:80], re.IGNORECASE)
    text = re.sub(r"^1 ?: ?", "1/", period[1] if period else cell)
    value = _number(text, decimal)
    if not re.search(r"%|/|in", text):
        if period or unit == units.RETURN_PERIOD:
            if value < 1:
                raise ValueError(f"{quoted(cell)} is not a return period, which is a year or more. Check the header.")
            value = 1 / value
        elif unit == units.PERCENT:
            value = units.convert(value, units.PERCENT, "a year")
    if not 0 <= value <= 1:
        raise ValueError(
            f"{quoted(cell)} is not a probability, which lies between 0 and 1. "
            'Put "%" in the header for percentages, or head return periods "Return period".'
        )
    return value
