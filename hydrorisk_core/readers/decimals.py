"""Whether a table's decimal mark is a point or a comma."""

import re

from .answers import Ambiguous
from .grid import Stored, quoted
from .layout import Layout

_CHOICES = (".", ",")
_GRDC_HEADINGS = ["YYYY-MM-DD", "hh:mm"]
"""Its files part columns by semicolons, and give every flow three decimals after a point."""
_DIGITS = re.compile(r"[.,]?\d[\d.,]*(?:\s\d{3}[\d.,]*)*(e)?", re.IGNORECASE)


def decide(layout: Layout, given: str | None, notes: list[str]) -> str:
    if given is not None:
        if given not in _CHOICES:
            raise ValueError(f'the decimal mark is {quoted(given)}, but must be "." or ",".')
        return given
    if layout.headings[:2] == _GRDC_HEADINGS:
        return "."
    numeric = [column.position for column in layout.columns if column.field.kind in ("number", "probability")]
    cells = [(row.line, position, row.cell(position)) for row in layout.rows for position in numeric]
    signs = [(_sign(cell), line, position, cell) for line, position, cell in cells]
    proofs = {sign: f"{quoted(cell)} on line {line}" for sign, line, _, cell in reversed(signs) if sign in _CHOICES}
    if len(proofs) == 2:
        raise ValueError(
            f"has a decimal point in {proofs['.']}, but a comma in {proofs[',']}. Use one mark throughout."
        )
    if proofs:
        if "," in proofs:
            notes.append(f"The decimal mark is a comma, as in {proofs[',']}.")
        return min(proofs)
    doubts = [entry for entry in signs if entry[0]]
    if not doubts:
        return "."
    sign, line, position, cell = min(doubts)
    mark = sign[0]
    whole = [text for _, place, text in cells if place == position and text.isdigit() and text != "0"]
    if mark == "." and layout.separator != ";" and (layout.separator == "," or not whole):
        if layout.separator != ",":
            notes.append(f"The point in {quoted(cell)} on line {line} is read as a decimal point.")
        return "."
    if mark == "," and all(entry[0] == sign for entry in doubts):
        elsewhere = _marks_elsewhere(layout)
        if not elsewhere and layout.separator == "," and len(doubts) > 1 and all(len(text) < 4 for text in whole):
            elsewhere = {"."}
        if len(elsewhere) == 1:
            meaning = cell.replace(",", "" if "." in elsewhere else ".")
            notes.append(f"{quoted(cell)} on line {line} is read as {meaning}, and the other numbers likewise.")
            return min(elsewhere)
    raise Ambiguous(
        f"line {line}: {quoted(cell)} may mean {cell.replace(mark, '')} or {cell.replace(mark, '.')}. "
        "Say whether the decimal mark is a point or a comma.",
        "decimal",
        _CHOICES,
    )


def _sign(cell: str) -> str:
    """The mark that a cell proves, that mark and "?" if it may set off thousands, or nothing."""
    if isinstance(cell, Stored) or ("." not in cell and "," not in cell):
        return ""
    found = None if re.search(r"/|:|\d ?in ?\d", cell) else _DIGITS.search(cell[:80])
    marks = re.findall("[.,]", found[0]) if found else []
    if not found or not marks:
        return ""
    if len(marks) == 1:
        return marks[0] + ("?" if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", found[0]) else "")
    if len(set(marks)) == 2:
        return str(marks[-1])
    return ("," if marks[0] == "." else ".") if re.fullmatch(r"\d{1,3}([.,]\d{3})+", found[0]) else ""


def _marks_elsewhere(layout: Layout) -> set[str]:
    used, marks = layout.used_positions, set()
    for row in layout.rows:
        for position, cell in enumerate(row.cells):
            # 12.05 may be a day and a month.
            if position not in used and re.fullmatch(r"(?![0-3]?\d\.(0\d|1[012])$)\d+[.,]\d+", cell):
                marks.add(_sign(cell))
    return marks & set(_CHOICES)
