"""A column's unit, wherever the file states it: below the heading, in a column of its own, or in the text around."""

import re
from collections.abc import Iterator
from dataclasses import replace

from .. import notation
from . import units
from .answers import Ambiguous, Answers
from .grid import NUMERIC, Row, quoted
from .headers import Column, Field
from .layout import Layout

UNIT_HEADINGS = ("unit", "units", "unit_of_measure", "uom", "одиниця", "одиниці")
_PERIOD_HEADINGS = ("investigation_time", "exposure time", "exposure period", "time span")
_STATED_PERIOD = re.compile(
    r"(?:investigation|exposure)[ _](?:time|period)(?: \(\w+\))?\W{0,4}(?:of |is )?(\d+(?:\.\d+)?)"
    r"|(?:probabilit\w+|exceedance|poe|chance|ймовірн\w+|перевищення)[^\n.]{0,30}?\b(?:in|over|within|за) "
    r"(\d+(?:\.\d+)?)[ -]?(?:years|yrs?|років)"
    r"|(\d+)[ -](?:year|yr) (?:probabilit|exceedance|poe|exposure|period)",
    re.IGNORECASE,
)
_SAYS_RATES = re.compile(
    r"\b(?:annual|exceedance) (?:rates?|frequenc(?:y|ies))\b|\brates? of exceedance", re.IGNORECASE
)
_SAYS_A_SCALE = re.compile(r"\b(?:in )?(?:thousands|millions)\b|[x×] ?1,?000\b", re.IGNORECASE)
_INTRODUCES_A_UNIT = ("in", "unit", "units", "measure", "у", "в")
_LONGEST_UNIT = 5
"""In words."""


def choices_for(field: Field) -> list[str]:
    if field.kind == "probability":
        return [*units.alike("a year"), units.over_a_period(50)] if field.unit else ["a year", units.PERCENT]
    return units.alike(field.unit) if units.dimension(field.unit) not in (None, "probability") else []


def with_units(layout: Layout, answers: Answers) -> Layout:
    layout = _from_a_column(_from_rows_below_the_header(layout))
    columns, notes = [], list[str]()
    for column in layout.columns:
        if chosen := answers.get(f"unit:{column.field.name}"):
            column = replace(column, unit=chosen, is_confirmed=True)
        elif column.field.kind == "probability":
            column = _probability_unit(column, layout, notes)
        elif not column.unit and column.field.kind == "number" and choices_for(column.field):
            column = _from_the_text(column, layout.text, notes)
        columns.append(column)
    return replace(layout, columns=columns).noting(*notes)


def _with_unit(column: Column, unit: str) -> Column:
    if not units.key(unit) or column.field.kind not in ("number", "probability"):
        return column
    if column.unit and units.recognise(column.unit) != units.recognise(unit):
        if column.unit == units.RATE and units.recognise(unit) == "a year":
            return column
        if column.unit != units.SOME_PERIOD:
            raise ValueError(f"column {quoted(column.header)} is also said to be in {quoted(unit)}. Keep one unit.")
    return replace(column, unit=unit.strip("()[]"))


def _is_unit_row(row: Row, columns: list[Column]) -> bool:
    cells = [row.cell(column.position) for column in columns if column.field.kind != "text"]
    is_marked = units.key(row.cells[0]) in UNIT_HEADINGS
    return (is_marked or any(map(units.recognise, cells))) and not any(NUMERIC.fullmatch(cell) for cell in cells)


def _from_rows_below_the_header(layout: Layout) -> Layout:
    """HEC-DSSVue writes a row of units and one of data types."""
    columns, rows = layout.columns, layout.rows
    while len(rows) > 1:
        cells = {column: rows[0].cell(column.position) for column in columns}
        if any(re.fullmatch(r"(INST|PER)-(VAL|AVER|CUM|MAX|MIN)", cell) for cell in cells.values()):
            for cell in (cell for cell in cells.values() if cell.endswith(("CUM", "MIN"))):
                raise ValueError(f"line {rows[0].line}: values of the type {cell} are no flows at a time.")
        elif _is_unit_row(rows[0], columns):
            columns = [c if units.key(cell) in UNIT_HEADINGS else _with_unit(c, cell) for c, cell in cells.items()]
        else:
            break
        rows = rows[1:]
    return replace(layout, columns=columns, rows=rows)


def _from_a_column(layout: Layout) -> Layout:
    if (position := layout.position_of(*UNIT_HEADINGS)) is None:
        return layout
    written = {row.cell(position): row.line for row in reversed(layout.rows)}
    given = {units.recognise(cell) or cell: line for cell, line in written.items() if cell}
    measured = [c for c in layout.columns if c.field.kind == "number" and (c.field.name == "discharge" or c.field.unit)]
    if len(given) > 1 and measured:
        listed = notation.listing(f"{quoted(unit)} on line {line}" for unit, line in reversed(given.items()))
        raise ValueError(f"mixes units: {listed}. Convert them to one.")
    columns = layout.columns
    for unit in given:
        fitting = [column for column in measured if unit in units.alike(column.field.unit)]
        fitting = fitting or [column for column in measured if column.field.name != "time"][-1:]
        columns = [_with_unit(column, unit) if column in fitting else column for column in columns]
    return replace(layout, columns=columns)


def _stated_periods(layout: Layout) -> set[float]:
    if (position := layout.position_of(*_PERIOD_HEADINGS)) is not None:
        return {notation.parse_number(cell) for cell in set(layout.cells(position)) if cell}
    found = _STATED_PERIOD.finditer(layout.text)
    return {float(number) for each in found for number in each.groups() if number}


def _probability_unit(column: Column, layout: Layout, notes: list[str]) -> Column:
    field, unit = column.field, units.recognise(column.unit)
    if column.unit not in ("", units.SOME_PERIOD) and unit != units.PERCENT:
        return column
    is_percent = unit == units.PERCENT or bool(re.search(r"\bin (%|per ?cent)", layout.text, re.IGNORECASE))
    says_annual = re.search(r"annual|aep|річн", column.header, re.IGNORECASE)
    periods = _stated_periods(layout) if field.unit else set()
    doubt = ""
    if len(periods) > 1 or 0 in periods or (periods - {1} and says_annual):
        listed = notation.listing(f"{period:g}" for period in sorted(periods))
        doubt = f"the text speaks of {listed} years, which may not hold for column {quoted(column.header)}."
    elif periods:
        notes.append(f"{field.label} is for {min(periods):g} years, as the file says.")
        return replace(column, unit=units.over_a_period(min(periods), is_percent))
    elif column.unit == units.SOME_PERIOD:
        doubt = f"nothing says for how many years the probabilities of {quoted(column.header)} are."
    elif field.unit and not says_annual and not is_percent and _SAYS_RATES.search(layout.text):
        return replace(column, unit=units.RATE)
    if doubt:
        stated = [units.over_a_period(period, is_percent) for period in sorted(periods) if period]
        raise Ambiguous(
            f"{doubt} Say which.", f"unit:{field.name}", list(dict.fromkeys([*stated, *choices_for(field)]))
        )
    return replace(column, unit=units.PERCENT) if is_percent else column


def _mentions(text: str) -> Iterator[tuple[str, bool]]:
    """Each unit in a text, and whether it is stated as such, and not as a part of a quantity such as "120 ft"."""
    for line in re.sub(r"(?i)\b(thousand|million)s of\b", r"\1", text).split("\n"):
        words = list(re.finditer(r"\d{1,3},000|[^\s,;:=()\[\]'\"]+", line))
        start = 0
        while start < len(words):
            ends = range(min(start + _LONGEST_UNIT, len(words)), start, -1)
            spans = ((end, line[words[start].start() : words[end - 1].end()].rstrip(".")) for end in ends)
            end, written = next(((end, span) for end, span in spans if _is_a_unit(span)), (start + 1, ""))
            if unit := written and units.recognise(written):
                before = words[start - 1][0].casefold() if start else ""
                is_bracketed = line[: words[start].start()].rstrip().endswith(("(", "[", ",", ":", "="))
                is_introduced = before in _INTRODUCES_A_UNIT or is_bracketed
                if NUMERIC.fullmatch(before) and not is_bracketed:
                    yield unit, False
                elif is_introduced or len(written) > 1:
                    yield unit, is_introduced or units.dimension(unit) in ("discharge", "volume")
            start = end


def _is_a_unit(span: str) -> bool:
    # Without their punctuation, "a f" or "m, in" would pass for acre-feet and minutes.
    return bool(units.recognise(span)) and not re.search(r"[,;:()=] ?[^\d]|\b\w \w\b|^m in$", span)


def _from_the_text(column: Column, text: str, notes: list[str]) -> Column:
    field, wanted = column.field, units.dimension(column.field.unit)
    mentions = list(_mentions(text))
    own = [(unit, is_stated) for unit, is_stated in mentions if units.dimension(unit) == wanted]
    stated = {unit for unit, is_stated in own if is_stated}
    has_scale = _SAYS_A_SCALE.search(text) and not any(unit.startswith("10") for unit in stated)
    if len(stated) == 1 and not has_scale:
        notes.append(f"The unit of {field.label}, {min(stated)}, is taken from the text around the table.")
        return replace(column, unit=min(stated))
    others = {unit for unit, _ in own} - {field.unit}
    if wanted == "discharge" and not own and units.key(column.header) in ("", "value", "peak", "peaks", "max", "amax"):
        # They may be stages.
        others = {unit for unit, is_stated in mentions if is_stated and units.dimension(unit) == "length"}
    if wanted == "time" and not stated:
        others &= {"minutes", "seconds"}
    if others or has_scale:
        spoken = notation.listing(sorted(others | stated)) or "a scale"
        doubt = f"the text around the table speaks of {spoken}, but {field.label} has no unit of its own. Say which."
        raise Ambiguous(doubt, f"unit:{field.name}", choices_for(field))
    return column
