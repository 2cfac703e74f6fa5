"""A step's formula, cut into words and mathematics, and that mathematics as a tree that each format can set."""

import re
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from defusedxml.ElementTree import fromstring
from latex2mathml.converter import convert

_MATHEMATICS = re.compile(r"(\$\$.+?\$\$|\$.+?\$)")
_SCRIPTS = {
    "msub": ("below",),
    "munder": ("below",),
    "msup": ("above",),
    "msubsup": ("below", "above"),
    "munderover": ("below", "above"),
}
Node = dict[str, Any]
"""Its `kind` is letter, upright, operator or space, with a `text`; row, brackets, root or fraction, with `parts`; or
scripts, with a `base` and what stands `below` and `above` it."""


@dataclass(frozen=True)
class Piece:
    source: str
    is_mathematics: bool = False
    stands_alone: bool = False

    @property
    def mathml(self) -> str:
        return convert(self.source, display="block" if self.stands_alone else "inline")

    @property
    def tree(self) -> Node:
        return _node(fromstring(self.mathml))


def paragraphs(formula: str) -> list[list[Piece]]:
    """Each is one equation that stands alone, or words with mathematics among them."""
    found: list[list[Piece]] = []
    pieces = (
        Piece(part.strip("$"), part.startswith("$"), part.startswith("$$")) for part in _MATHEMATICS.split(formula)
    )
    for stands_alone, run in groupby(pieces, lambda piece: piece.stands_alone):
        line = list(run)
        if stands_alone:
            found += [[piece] for piece in line]
        elif any(piece.source.strip() for piece in line):
            found.append([Piece(line[0].source.lstrip()), *line[1:]])
    return found


def _node(element: Any) -> Node:
    tag, parts = element.tag.rpartition("}")[2], [_node(child) for child in element]
    if tag in _SCRIPTS:
        return {"kind": "scripts", "base": parts[0], **dict(zip(_SCRIPTS[tag], parts[1:], strict=True))}
    if tag in ("math", "mrow", "msqrt", "mfrac"):
        kind = {"msqrt": "root", "mfrac": "fraction"}.get(tag, "row")
        return {"kind": kind, "parts": parts if kind == "fraction" else _bracketed(_joined(parts))}
    if tag == "mspace":
        return {"kind": "space", "text": "\u2003" if element.get("width") == "1em" else "\u2009"}
    is_upright = element.get("mathvariant") == "normal"
    kinds = {"mi": "upright" if is_upright else "letter", "mn": "upright", "mtext": "upright", "mo": "operator"}
    return {"kind": kinds[tag], "text": element.text}


def _joined(parts: list[Node]) -> list[Node]:
    """The letters of a name come one by one."""
    joined: list[Node] = []
    for is_upright, run in groupby(parts, lambda part: part["kind"] == "upright"):
        alike = list(run)
        joined += [{"kind": "upright", "text": "".join(part["text"] for part in alike)}] if is_upright else alike
    return joined


def _bracketed(parts: list[Node]) -> list[Node]:
    """Brackets become nodes, so that they can grow with what they hold. A script on one belongs to them both."""
    rows: list[list[Node]] = [[]]
    for part in parts:
        closes = part.get("base", part).get("text") == ")"
        if part.get("text") == "(":
            rows.append([])
        elif closes:
            brackets = {"kind": "brackets", "parts": rows.pop()}
            rows[-1].append(part | {"base": brackets} if "base" in part else brackets)
        else:
            rows[-1].append(part)
    (row,) = rows
    return row
