"""Where the rest of a file says that a column is not what its heading suggests."""

import re
from typing import Any

from .. import notation
from .answers import Ambiguous, Answers
from .frame import column_names
from .grid import quoted
from .headers import RETURN_PERIODS, Column
from .layout import Layout

_NO_FLOOD = r"mean annual|annual (mean|average|minim\w+)|minima|low.?flows?|monthly|середньорічн\w+|мінімальн\w+"
_OTHER_FLOW = {"": f"{_NO_FLOOD}|outflow", "inflow": "outflow", "outflow": "inflow"}
_OWN_FLOW = {"": r"peak|inflow|annual max", "inflow": "inflow", "outflow": "outflow"}
_MOST_APART = 1.3
"""A rate and a probability differ by a fifth at a return period of two years."""


def require_the_right_quantity(layout: Layout, column: Column, answers: Answers) -> None:
    field = column.field
    if field.kind == "probability" and re.search(r"non.?exceed", column.header, re.IGNORECASE):
        raise ValueError(f"column {quoted(column.header)} is not of exceedance. Give one minus each of its values.")
    if field.name != "discharge" or f"column:{field.name}" in answers:
        return
    other = re.search(_OTHER_FLOW[field.flow], layout.text, re.IGNORECASE)
    if other and not re.search(_OWN_FLOW[field.flow], f"{column.header} {layout.text}", re.IGNORECASE):
        name = column_names(layout.headings)[column.position]
        doubt = (
            f"the text around the table says {quoted(other[0])}, so {quoted(name)} may not be the flow that is wanted."
        )
        raise Ambiguous(f"{doubt} Confirm the column if it is.", f"column:{field.name}", [name])


def require_agreeing_return_periods(layout: Layout, column: Column, chances: list[Any], answers: Answers) -> None:
    names = RETURN_PERIODS.split("|")
    position = layout.position_of(*(f"{name} {unit}" for name in names for unit in ("", "years", "yr", "yrs")), "years")
    if (
        position is None
        or f"column:{column.field.name}" in answers
        or column.is_confirmed
        or len(set(layout.cells(position))) < 2
    ):
        return
    for row, chance in zip(layout.rows, chances, strict=True):
        written = re.sub(r"[ ,](?=\d{3})", "", row.cell(position))
        digits = re.fullmatch(r"\d+(\.\d{1,2})?", written)
        if chance and digits and float(written) >= 2 and not 1 / _MOST_APART < chance * float(written) < _MOST_APART:
            raise Ambiguous(
                f"line {row.line}: a probability of {notation.probability(chance)} a year does not go with a return "
                f"period of {written} years. Say which column holds {column.field.label}.",
                f"column:{column.field.name}",
                [column_names(layout.headings)[each] for each in (position, column.position)],
            )
