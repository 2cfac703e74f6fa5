"""Mathematics as Word's own equations, which can be edited there."""

from typing import Any

from ..mathematics import Node, Piece
from .markup import element, text

_LARGE_OPERATORS = ("∑", "∏", "∫")


def equation(piece: Piece) -> Any:
    found = element("m:oMath", *_row([piece.tree]))
    return element("m:oMathPara", found) if piece.stands_alone else found


def _holding(tag: str, *nodes: Node | None) -> Any:
    return element(tag, *_row([node for node in nodes if node]))


def _row(nodes: list[Node]) -> list[Any]:
    found: list[Any] = []
    for at, node in enumerate(nodes):
        if (sign := node.get("base", node).get("text")) in _LARGE_OPERATORS:
            # In Word a sum holds what follows it.
            return [*found, _large_operator(sign, node, nodes[at + 1 :])]
        found += _row(node["parts"]) if node["kind"] == "row" else [_single(node)]
    return found


def _large_operator(sign: str, node: Node, rest: list[Node]) -> Any:
    hidden = [
        element(f"m:{tag}Hide", val="1") for tag, side in (("sub", "below"), ("sup", "above")) if side not in node
    ]
    return element(
        "m:nary",
        element("m:naryPr", element("m:chr", val=sign), element("m:limLoc", val="undOvr"), *hidden),
        _holding("m:sub", node.get("below")),
        _holding("m:sup", node.get("above")),
        _holding("m:e", *rest),
    )


def _single(node: Node) -> Any:
    match node["kind"]:
        case "fraction":
            return element("m:f", _holding("m:num", node["parts"][0]), _holding("m:den", node["parts"][1]))
        case "root":
            no_degree = element("m:radPr", element("m:degHide", val="1"))
            return element("m:rad", no_degree, element("m:deg"), _holding("m:e", *node["parts"]))
        case "brackets":
            return element("m:d", _holding("m:e", *node["parts"]))
        case "scripts":
            sides = {tag: node[side] for tag, side in (("Sub", "below"), ("Sup", "above")) if side in node}
            scripts = (_holding(f"m:{tag.lower()}", script) for tag, script in sides.items())
            return element(f"m:s{''.join(sides)}", _holding("m:e", node["base"]), *scripts)
    as_text = [element("m:rPr", element("m:nor"))] if node["kind"] in ("upright", "space") else []
    return element("m:r", *as_text, text("m:t", node["text"]))
