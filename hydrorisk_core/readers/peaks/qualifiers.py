"""What the columns beside a peak say of it."""

import re

from .. import units
from ..layout import Layout
from .record import HISTORIC, REJECTED

_WORDS = {
    "MAXDAILYMEAN": "1",
    "ESTIMATED": "2",
    "DAMFAILURE": "3",
    "LESSTHAN": "4",
    "UNKNOWNREGULATION": "5",
    "REGULATED": "6",
    "HISTORIC": HISTORIC,
    "GREATERTHAN": "8",
    "URBAN": "C",
    "OPPORTUNISTIC": "O",
}
"""The USGS's Water Data service spells its peak codes out."""
_OF_NO_WEIGHT = frozenset(("2", "9", "A", "B", "Bd", "Bm", "F", "R"))
_CODES = ("peakcd", "code", "codes", "qualificationcodes", "peakcodes")
_MARKS = ("qualifier", "qualifiers", "sym", "symbol", "flag", "quality")
_REMARKS = ("type", "note", "notes", "remark", "remarks", "comment", "comments", "source", "datatype", "примітка")
_SAYS_HISTORIC = re.compile(r"(?<!not )(?<!non-)histori|pala?eo|історичн", re.IGNORECASE)
_YES = ("true", "yes", "y", "1", "x", "так")


def usgs_codes(written: str) -> frozenset[str]:
    return frozenset(re.findall(r"B[dm]|[0-9A-Za-z]", written)) - _OF_NO_WEIGHT


def _codes_in(heading: str, cell: str) -> frozenset[str]:
    if heading in ("rejected", "historic", "historical"):
        return frozenset([REJECTED if heading == "rejected" else HISTORIC] if cell.casefold() in _YES else [])
    # A column called Code may hold anything; only a list such as "2,7" is taken for USGS codes.
    if heading == "peakcd" or (heading in (*_CODES, "qualifier") and re.fullmatch(r"(\w|B[dm])(, ?(\w|B[dm]))*", cell)):
        return usgs_codes(cell)
    if _SAYS_HISTORIC.search(cell) or re.search(r"\breject", cell, re.IGNORECASE):
        return frozenset([HISTORIC if _SAYS_HISTORIC.search(cell) else REJECTED])
    if heading in _MARKS:
        return frozenset(_WORDS.get(word.upper(), f'"{word}"') for word in re.findall(r"\w+", cell)) - _OF_NO_WEIGHT
    return frozenset()


def codes_by_row(layout: Layout) -> list[frozenset[str]]:
    used, headings = layout.used_positions, list(map(units.key, layout.headings))
    telling = {*_CODES, *_MARKS, *_REMARKS, "rejected", "historic", "historical"}
    # Canada's files have a second SYM, which is about the year's lowest flow.
    positions = {heading: headings.index(heading) for heading in telling & set(headings)}
    return [
        frozenset().union(*(_codes_in(heading, row.cell(at)) for heading, at in positions.items() if at not in used))
        for row in layout.rows
    ]
