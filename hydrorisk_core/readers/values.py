"""The cells of one column, as values in the wanted unit."""

import math
import re
from typing import Any

from .. import notation, size_limits
from . import dates, units
from .answers import Ambiguous
from .grid import Row, Stored, Uncalculated, quoted
from .headers import Column, Field
from .stated_units import choices_for

_EMPTY = {"", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "н/д", "немає"}
_WITH_A_UNIT = re.compile(r"([-+−]?[\d\s.,]+)([^\d\s.,].*)")
_PLAIN = re.compile(r"-?\d{1,15}(\.\d{1,15})?", re.ASCII)
_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x", "+", "так", "істина"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "0", "ні", "хибність"), False)


class NoProbability(ValueError):
    pass


def is_empty(cell: str) -> bool:
    return cell.casefold() in _EMPTY


def read_column(column: Column, rows: list[Row], decimal: str, notes: list[str]) -> tuple[list[Any], str | None]:
    """The values, and the unit that they were in, if that was said."""
    field, cells, unit = column.field, [row.cell(column.position) for row in rows], None
    if field.kind in ("number", "probability"):
        unit = _unit(column)
        if field.kind == "number" and units.dimension(field.unit):
            cells, unit = _without_units(field, rows, cells, unit)
        notes += _unit_note(field, unit, column.unit)
    if field.kind == "year" and (seasons := dates.seasons(cells)):
        return list(seasons), None
    values = []
    for row, cell in zip(rows, cells, strict=True):
        try:
            values.append(_value(field, cell, "." if isinstance(cell, Stored) else decimal, unit))
        except ValueError as error:
            told = f"line {row.line}, {field.label}: {error}"
            if isinstance(error, NoProbability):
                raise Ambiguous(f"{told} Say which unit it is in.", f"unit:{field.name}", choices_for(field)) from None
            raise ValueError(told) from None
    return values, unit


def _unit(column: Column) -> str | None:
    field, written = column.field, column.unit
    unit, choices = units.recognise(written), choices_for(field)
    if unit == units.RETURN_PERIOD and units.WHOLE_YEARS in choices:
        return units.WHOLE_YEARS
    if not written or unit in choices or (field.kind == "probability" and field.unit and units.period_of(unit)):
        return unit
    if units.key(written) == units.key(field.unit) or _are_its_last_words(written, field.label):
        return field.unit or None
    if field.kind == "number" and field.unit in ("", "a year") and unit in (units.PERCENT, "a year"):
        return unit
    if not field.unit and field.kind == "number":
        if field.name != "discharge" or units.dimension(unit) in (None, "discharge"):
            return None
        choices = units.alike("m³/s")
    raise Ambiguous(
        f"column {quoted(column.header)}: {quoted(written)} is not a known unit of {field.label}.",
        f"unit:{field.name}",
        choices or [field.unit],
    )


def _are_its_last_words(written: str, label: str) -> bool:
    """Whole words, or the m of "dam" would pass for a unit."""
    words = label.split()
    return units.key(written) in {units.key("".join(words[first:])) for first in range(len(words) + 1)}


def _unit_note(field: Field, unit: str | None, written: str) -> list[str]:
    if years := units.period_of(unit):
        return [f"{field.label} is made annual, by 1 − (1 − p)^(1/{years:g})."]
    if unit == units.RATE:
        return [f"{field.label} is worked out from annual rates, by 1 − exp(−rate)."]
    if field.kind == "probability" or unit == units.PERCENT:
        told = {units.PERCENT: "percentages", units.RETURN_PERIOD: "return periods"}.get(unit or "")
        return [f"{field.label} is converted from {told}."] if told else []
    if not field.unit:
        return (
            [f"{field.label} is left in {quoted(written)}, as written."]
            if written and written.casefold() not in field.label.casefold()
            else []
        )
    if unit is None:
        return [unit_assumed(field)]
    return [f"{field.label} is converted from {unit} to {field.unit}."] if unit != field.unit else []


def unit_assumed(field: Field) -> str:
    return f"No unit is given for {field.label}, so it is taken to be in {field.unit}."


def _without_units(field: Field, rows: list[Row], cells: list[str], unit: str | None) -> tuple[list[str], str | None]:
    bare: list[str] = []
    for row, cell in zip(rows, cells, strict=True):
        found = _WITH_A_UNIT.fullmatch(cell[:80])
        if found and (own := units.recognise(found[2])) in units.alike(field.unit):
            if unit not in (None, own) or (unit is None and not all(map(is_empty, bare))):
                raise ValueError(f"line {row.line}: {quoted(cell)} is not in the unit of the rows above. Use one unit.")
            cell, unit = type(cell)(found[1].strip()), own
        bare.append(cell)
    return bare, unit


def _value(field: Field, cell: str, decimal: str, unit: str | None) -> Any:
    if isinstance(cell, Uncalculated) or (cell.startswith("=") and field.kind != "text"):
        raise ValueError(f"{quoted(cell)} is a formula without its result. Open and save the file in a spreadsheet.")
    if field.kind == "text":
        if len(cell) > size_limits.TEXT:
            raise ValueError(f"{quoted(cell)} is too long. Shorten it to {size_limits.TEXT:,} characters.")
        return str(cell) or None
    if is_empty(cell):
        return None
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
    if unit == units.PERCENT or (unit == "a year" and not field.unit):
        value = _number(cell, decimal) if "%" in cell else units.convert(_number(cell, decimal), unit, "a year")
    else:
        value = units.convert(_number(cell, decimal), unit or field.unit, field.unit)
    if not math.isfinite(value):
        raise ValueError(f"{quoted(cell)} is too large. Check its exponent.")
    return value


def _number(cell: str, decimal: str) -> float:
    if decimal == "." and _PLAIN.fullmatch(cell):
        return float(cell)
    try:
        return notation.parse_number(re.sub(r"(?<=\d)['’](?=\d{3}(?!\d))", " ", cell), decimal)
    except ValueError as error:
        raise ValueError(f"{error}. Correct it, or leave the cell empty.") from None


def _probability(cell: str, decimal: str, unit: str | None) -> float:
    if over := re.fullmatch(r"(.*%) (in \d+ ?(?:years|yrs?))", cell[:80]):
        return _probability(over[1], decimal, units.recognise(over[2]))
    period = re.fullmatch(r"(.*\d)[ -]?(?:years?|yrs?|років|роки)", cell[:80], re.IGNORECASE)
    text = re.sub(r"^1 ?: ?", "1/", period[1] if period else cell)
    value = _number(text, decimal)
    if not re.search(r"%|/|in", text):
        if period or unit == units.RETURN_PERIOD:
            if value < 1:
                raise ValueError(f"{quoted(cell)} is not a return period, which is a year or more. Check the header.")
            value = 1 / value
        elif unit and unit.startswith(units.PERCENT):
            value = units.convert(value, units.PERCENT, "a year")
    if unit == units.RATE and value >= 0:
        return _tidy(-math.expm1(-value))
    if (years := units.period_of(unit)) and 0 <= value < 1:
        return _tidy(-math.expm1(math.log1p(-value) / years))
    if not 0 <= value <= 1:
        raise NoProbability(f"{quoted(cell)} is not a probability, which lies between 0 and 1.")
    return value


def _tidy(value: float) -> float:
    return float(f"{value:.9g}")
