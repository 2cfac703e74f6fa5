"""A column's unit, wherever the file states it: below the heading, in a column of its own, or in the text around."""

import re
from collections.abc import Iterator
from dataclasses import replace

from .. import notation
from . import units
from .answers import Ambiguous, Answers
from .frame import DSS_TYPE, gives_only_units
from .grid import NUMERIC, Row, quoted
from .headers import Column, Field
from .layout import Layout

UNIT_HEADINGS = ("unit", "units", "unit_of_measure", "units_en", "uom", "одиниця", "одиниці")
_PERIOD_HEADINGS = ("investigation_time", "exposure time", "exposure period", "time span")
_STATED_PERIOD = re.compile(
    r"(?:investigation|exposure)[ _](?:time|period)(?: \(\w+\))?\W{0,4}(?:of |is )?(\d+(?:\.\d+)?)"
    r"|(?:probabilit\w+|exceedance|poe|chance|ймовірн\w+|перевищення)[^\n.]{0,30}?\b(?:in|over|within|за) "
    r"(\d+(?:\.\d+)?)[ -]?(?:years|yrs?|років)"
    r"|\bpoe\W{1,3}(\d+)[ -]?(?:years|yrs?)"
    r"|(\d+)[ -](?:year|yr) (?:probabilit|exceedance|poe|exposure|period)",
    re.IGNORECASE,
)
_SAYS_RATES = re.compile(
    r"\b(?:annual|exceedance) (?:rates?|frequenc(?:y|ies))\b|\brates? of exceedance", re.IGNORECASE
)
_SAYS_A_SCALE = re.compile(r"\b(?:in )?(?:thousands|millions)\b|[x×] ?1,?000\b", re.IGNORECASE)
_INTRODUCES_A_UNIT = ("in", "unit", "units", "measure", "у", "в")
_MEASURED = ("length", "volume", "discharge", "time", "acceleration")
_NAMES_A_UNIT = {
    dimension: re.compile(
        rf"(?i:{words})s?(?: are| is)?(?: in | ?\()((?!\d{{4}})[A-Za-z]{{1,4}}(?:[/\d³]\w*)*)(?![\w ]*[a-z]{{3}})"
    )
    for dimension, words in (
        ("volume", "storage|volume|capacity"),
        ("discharge", "flow|discharge"),
        ("length", "level|elevation"),
    )
}
"""Such as "Storage in XY", whether or not XY is known."""
_LONGEST_UNIT = 5
"""In words."""


def choices_for(field: Field) -> list[str]:
    if field.kind == "probability":
        return (
            [*units.alike("a year"), units.over_a_period(50), units.over_a_period(50, True)]
            if field.unit
            else ["a year", units.PERCENT]
        )
    if field.unit in ("a year", units.AN_HOUR):
        return ["a year", units.AN_HOUR]
    return units.alike(field.unit) if units.dimension(field.unit) not in (None, "probability") else []


def with_units(layout: Layout, answers: Answers) -> Layout:
    layout = _from_a_column(_from_rows_below_the_header(layout))
    columns, notes = [], list[str]()
    for column in layout.columns:
        if chosen := answers.get(f"unit:{column.field.name}"):
            column = replace(column, unit=chosen, is_confirmed=True)
        elif column.field.kind == "probability":
            column = _probability_unit(column, layout, notes)
        elif units.dimension(column.field.unit) in _MEASURED:
            column = (
                _checked_against(column, layout.text) if column.unit else _from_the_text(column, layout.text, notes)
            )
        columns.append(column)
    _require_units_beside_feet(columns, layout)
    return replace(layout, columns=columns).noting(*notes)


def _require_units_beside_feet(columns: list[Column], layout: Layout) -> None:
    """A table that has feet or acres anywhere is unlikely to be metric elsewhere."""
    written = [column.unit for column in columns] + [unit for unit, _ in _mentions("\n".join(layout.headings))]
    if not any(units.recognise(unit) in units.CUSTOMARY for unit in written) and not re.search(
        r"\bacres?\b", " ".join(layout.headings), re.I
    ):
        return
    for column in (column for column in columns if not column.unit):
        choices, first = choices_for(column.field), layout.rows[0].cell(column.position)
        if (likely := [unit for unit in choices if unit in units.CUSTOMARY]) and NUMERIC.fullmatch(first):
            doubt = (
                f"{column.field.label} has no unit, and the table has feet or acres elsewhere. Say which unit it is in."
            )
            raise Ambiguous(doubt, f"unit:{column.field.name}", list(dict.fromkeys([*likely, *choices])))


def _checked_against(column: Column, text: str) -> Column:
    own, wanted = units.recognise(column.unit), units.dimension(column.field.unit)
    stated = {unit for unit, is_stated in _mentions(text) if is_stated and units.dimension(unit) == wanted}
    if stated and own and own not in stated and wanted != "time" and units.dimension(own) == wanted:
        doubt = (
            f"{column.field.label} is headed {own}, but the text around the table speaks of {min(stated)}. Say which."
        )
        raise Ambiguous(doubt, f"unit:{column.field.name}", list(dict.fromkeys([own, *choices_for(column.field)])))
    return column


def _with_unit(column: Column, unit: str) -> Column:
    if not units.key(unit) or column.field.kind not in ("number", "probability"):
        return column
    if column.unit and units.recognise(column.unit) != units.recognise(unit):
        if column.unit == units.RATE and units.recognise(unit) == "a year":
            return column
        if column.unit != units.SOME_PERIOD:
            raise ValueError(f"column {quoted(column.header)} is also said to be in {quoted(unit)}. Keep one unit.")
    return replace(column, unit=unit.strip("()[]"))


def _from_rows_below_the_header(layout: Layout) -> Layout:
    columns, rows = layout.columns, layout.rows
    while len(rows) > 1 and _is_a_row_of_units(rows[0], layout):
        cells = {column: rows[0].cell(column.position) for column in columns}
        for cell in (cell for cell in cells.values() if DSS_TYPE.fullmatch(cell) and cell.endswith(("CUM", "MIN"))):
            raise ValueError(f"line {rows[0].line}: values of the type {cell} are no flows at a time.")
        columns = [
            column
            if DSS_TYPE.fullmatch(cell) or cell == column.header or units.key(cell) in (*UNIT_HEADINGS, "type")
            else _with_unit(column, cell)
            for column, cell in cells.items()
        ]
        rows = rows[1:]
    return replace(layout, columns=columns, rows=rows)


def _is_a_row_of_units(row: Row, layout: Layout) -> bool:
    cells = [row.cell(column.position) for column in layout.columns if column.field.kind != "text"]
    if any(NUMERIC.fullmatch(cell) or units.period_of(cell) for cell in cells):
        return False
    is_marked = units.key(row.cells[0]) in UNIT_HEADINGS
    return is_marked or any(map(units.recognise, cells)) or gives_only_units(row, layout.headings)


def _from_a_column(layout: Layout) -> Layout:
    if (position := layout.position_of(*UNIT_HEADINGS)) is None:
        return layout
    written = {row.cell(position).removeprefix("in "): row.line for row in reversed(layout.rows)}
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
    position = layout.position_of(*_PERIOD_HEADINGS, "years")
    if position is not None and (layout.position_of("years") != position or len(set(layout.cells(position))) == 1):
        return {notation.parse_number(cell) for cell in set(layout.cells(position)) if cell}
    found = _STATED_PERIOD.finditer(layout.text)
    return {float(number) for each in found for number in each.groups() if number}


def _probability_unit(column: Column, layout: Layout, notes: list[str]) -> Column:
    field, unit = column.field, units.recognise(column.unit)
    if " in " in (first := layout.rows[0].cell(column.position)) and first.endswith(("years", "yr", "yrs")):
        return replace(column, unit="")
    if column.unit not in ("", units.SOME_PERIOD) and unit != units.PERCENT:
        return column
    is_percent = unit == units.PERCENT or bool(re.search(r"(\bin |\(|, )(%|per ?cent)", layout.text, re.IGNORECASE))
    says_annual = re.search(r"annual|aep|річн", column.header, re.IGNORECASE)
    periods = _stated_periods(layout) if field.unit else set()
    doubt, is_a_hazard_curve = "", any(each.field.name == "acceleration" for each in layout.columns)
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
    elif is_a_hazard_curve and not says_annual and (spans := re.findall(r"(\d+)[ -](?:years?|yrs?)\b", layout.text)):
        periods, doubt = (
            set(map(float, spans)),
            f"the text speaks of {spans[0]} years, so the probabilities may not be annual.",
        )
    elif (
        units.key(column.header) == "забезпеченість"
        and not is_percent
        and "%" not in layout.rows[0].cell(column.position)
    ):
        raise Ambiguous(
            f"{quoted(column.header)} is usually in per cent. Say which.",
            f"unit:{field.name}",
            [units.PERCENT, "a year"],
        )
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
    if not own and wanted in _NAMES_A_UNIT:
        others |= {quoted(found[1]) for found in _NAMES_A_UNIT[wanted].finditer(text) if not units.recognise(found[1])}
    if wanted == "time" and not stated:
        others &= {"minutes", "seconds"}
    if others or has_scale:
        spoken = notation.listing(sorted(others | stated)) or "a scale"
        doubt = f"the text around the table speaks of {spoken}, but {field.label} has no unit of its own. Say which."
        raise Ambiguous(doubt, f"unit:{field.name}", choices_for(field))
    return column
