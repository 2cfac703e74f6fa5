"""Which column holds which field: as the user says, as its heading says, or as only it can. Anything else is asked."""

import re
from dataclasses import replace
from itertools import pairwise

from .. import notation
from . import dates, headers, units
from .answers import NO_COLUMN, Ambiguous, Answers, answer
from .frame import Frame
from .grid import NUMERIC, Row, quoted
from .headers import Column, Field

_FLOWS = {
    "inflow": re.compile(r"inflow|flow.?(in|combine)\b|приплив|притік", re.IGNORECASE),
    "outflow": re.compile(r"outflow|flow.?out|release|скид", re.IGNORECASE),
}
_SAME_QUANTITY = {
    "discharge": re.compile(r"flow|discharge|peak|instant|витрат", re.IGNORECASE),
    "storage": re.compile(r"storage|volume|capacity|об.єм", re.IGNORECASE),
}
_SAYS_PEAK = re.compile(r"peak|instant|max|макс|пік", re.IGNORECASE)
_SOMETHING_ELSE = re.compile(
    r"_(cd|tm|dt)$|since|date|time|year|code|rank|stage|level|height|base|direct|min|log", re.IGNORECASE
)
_ROWS_LOOKED_AT = 200


def known_columns(frame: Frame, fields: tuple[Field, ...], answers: Answers) -> list[Column]:
    """Those that the answers and the headings settle."""
    chosen = _chosen(frame, fields, answers)
    free = [
        _ranked_by_flow(column)
        for column in frame.candidates
        if f"column:{column.field.name}" not in answers and all(column.position != each.position for each in chosen)
        if _flow(column) in ("", column.field.flow or "inflow")
        if not (column.field.is_one_of_several and "total" in column.header.lower())
    ]
    headed = headers.assign(sorted(free, key=lambda column: column.rank))
    return [
        *chosen,
        *(column for column in headed if not _rivals(column, free, headed) and not _look_alikes(frame, column, headed)),
    ]


def columns_of(frame: Frame, fields: tuple[Field, ...], answers: Answers) -> list[Column]:
    columns = known_columns(frame, fields, answers)
    if not frame.header:
        columns += _deduced(frame, fields, columns, answers)
    taken = {column.position for column in columns}
    for field in (field for field in fields if all(field != column.field for column in columns)):
        own = [column for column in frame.candidates if column.field == field and column.position not in taken]
        named = sorted({*(c.position for c in own), *(at for c in own for at in _look_alikes(frame, c, columns))})
        if field.required or (len(named) > 1 and f"column:{field.name}" not in answers):
            free = [position for position in range(frame.width) if position not in taken]
            raise _question(frame, fields, field, named, free)
    return sorted(columns, key=lambda column: column.position)


def _chosen(frame: Frame, fields: tuple[Field, ...], answers: Answers) -> list[Column]:
    names, found = frame.names, list[Column]()
    for field in (field for field in fields if f"column:{field.name}" in answers):
        question = f"column:{field.name}"
        if answers[question] == NO_COLUMN:
            continue
        if (given := answers[question].strip()).isdecimal() and 0 < int(given) <= len(names):
            position = int(given) - 1
        else:
            position = names.index(answer(answers, question, names, f"Which column holds {field.label}?"))
        for other in (other for other in found if other.position == position):
            raise ValueError(
                f"column {quoted(names[position])} cannot hold both {other.field.label} and {field.label}."
            )
        heading = frame.headings[position]
        found.append(Column(field, position, heading, headers.unit_in(heading, field)))
    return found


def _flow(column: Column) -> str:
    is_a_flow = column.field.name == "discharge"
    return next((flow for flow, pattern in _FLOWS.items() if is_a_flow and pattern.search(column.header)), "")


def _ranked_by_flow(column: Column) -> Column:
    is_the_wanted_flow = column.field.flow and _flow(column) == column.field.flow
    return replace(column, rank=headers.PREFERRED) if is_the_wanted_flow else column


def _rivals(column: Column, candidates: list[Column], chosen: list[Column]) -> list[Column]:
    """At a reservoir, "discharge" beside "inflow" is what leaves it, and on a river what flows in it."""
    return [
        rival
        for rival in candidates
        if rival.field == column.field and all(rival.position != each.position for each in chosen)
        if rival.rank == column.rank
        or (not column.field.flow and _flow(rival) != _flow(column) and rival.rank <= headers.SYNONYM)
    ]


def _look_alikes(frame: Frame, column: Column, chosen: list[Column]) -> list[int]:
    """Other columns of numbers whose headings name the same quantity, such as "Peak flow" beside "Discharge"."""
    if not (pattern := _SAME_QUANTITY.get(column.field.name)) or (column.field.flow == _flow(column) == "inflow"):
        return []
    if _flow(column) == "outflow" and not column.field.is_one_of_several:
        return []
    taken, wanted = {column.position, *(each.position for each in chosen)}, column.field.flow or "inflow"
    is_a_peak = not column.field.flow and _SAYS_PEAK.search(column.header) and "daily" not in column.header.lower()
    return [
        position
        for position, heading in enumerate(frame.headings)
        if position not in taken and pattern.search(heading) and not _SOMETHING_ELSE.search(heading)
        if _flow(replace(column, header=heading)) in ("", wanted)
        if units.dimension(units.recognise(headers.unit_in(heading, column.field))) not in ("length", "time")
        if any(NUMERIC.fullmatch(row.cell(position)) for row in frame.body[:_ROWS_LOOKED_AT])
        if not is_a_peak or _SAYS_PEAK.search(heading)
    ]


def _question(frame: Frame, fields: tuple[Field, ...], field: Field, named: list[int], free: list[int]) -> ValueError:
    names, header = frame.names, frame.header
    listed = notation.listing(quoted(frame.headings[position]) for position in named)
    if len(named) > 1 and header:
        doubt, free = f"line {header.line}: each of {listed} could be {field.label}.", named
    elif named and header:
        wanted = {"inflow": "the flood that comes in", "outflow": "what one outlet passes"}[field.flow or "inflow"]
        doubt = f"line {header.line}: {listed} is the only flow, but {field.label} must be {wanted}."
    elif frame.candidates and header:
        seen = notation.listing((quoted(cell) for cell in header.cells if cell), 8)
        doubt = f"line {header.line} has the columns {seen}, but none is {quoted(field.label)}."
    else:
        row = header or frame.body[0]
        required = notation.listing((quoted(each.label) for each in fields if each.required), 12)
        doubt = (
            f"line {row.line}, {quoted(' '.join(row.cells))}: the columns cannot be told apart. It needs {required}."
        )
    if not free:
        return ValueError(f"{doubt} Add that column.")
    return Ambiguous(
        f"{doubt} Say which column holds {field.label}.", f"column:{field.name}", [names[each] for each in free]
    )


def _deduced(frame: Frame, fields: tuple[Field, ...], known: list[Column], answers: Answers) -> list[Column]:
    """Without a header, a field gets a column only if no other could hold it."""
    rows, found = frame.body[:_ROWS_LOOKED_AT], list[Column]()
    required = [field for field in fields if field.required]
    if frame.width > len(required) and not known:
        return []
    for _ in required:
        for field in required:
            taken = [*known, *found]
            if all(field != column.field for column in taken) and f"column:{field.name}" not in answers:
                free = [place for place in range(frame.width) if all(place != column.position for column in taken)]
                if len(possible := free if len(free) == 1 else _possible(field, required, rows, free)) == 1:
                    found.append(Column(field, possible[0]))
    return found


def _possible(field: Field, required: list[Field], rows: list[Row], free: list[int]) -> list[int]:
    cells = {position: [row.cell(position) for row in rows if row.width > 1] for position in free}
    if field.kind == "year":
        scores = {position: _yearliness(own) for position, own in cells.items()}
        return [position for position, score in scores.items() if score == max(scores.values())]
    if field.name == "time":
        return [position for position, own in cells.items() if _could_be_times(own)]
    # An acceleration or a depth may be as small as a probability. A flood is not.
    if field.kind == "probability" and any(each.name == "discharge" for each in required):
        return [position for position, own in cells.items() if all(map(_could_be_a_probability, own))]
    return free


def _yearliness(cells: list[str]) -> int:
    years = {dates.year(cell) or 0 for cell in cells} - {0}
    return len(years) + sum(year + 1 in years for year in years) + sum(bool(dates.moment(cell)) for cell in cells)


def _size(cell: str) -> float | None:
    try:
        return notation.parse_number(cell, "," if "," in cell and "." not in cell else ".")
    except ValueError:
        return None


def _could_be_times(cells: list[str]) -> bool:
    sizes = [size for cell in cells if NUMERIC.fullmatch(cell) and (size := _size(cell)) is not None]
    return all(a < b for a, b in pairwise(sizes)) or all(a > b for a, b in pairwise(sizes))


def _could_be_a_probability(cell: str) -> bool:
    return (_size(cell) or 0.0) <= 1
