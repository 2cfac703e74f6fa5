"""A fault tree in the standard symbols: from the top down while it is narrow, and otherwise a row to each node."""

from collections.abc import Sequence
from dataclasses import dataclass

from .. import notation
from . import style
from .style import Plot

_MOST_ACROSS = 6
_ROW, _LEVEL = 27, 132
_PALE = "#f4f8fc"
_OR = "M-10,-10Q0,-3 10,-10Q10,4 0,11Q-10,4 -10,-10Z"
_AND = "M-10,-10L10,-10L10,1Q10,11 0,11Q-10,11 -10,1Z"
_HEXAGON = "M0,11L10,5L10,-5L0,-11L-10,-5L-10,5Z"
_FOLDED = "M0,9L10,-9L-10,-9Z"
_SYMBOLS = {
    "or": _OR,
    "m of n": _OR,
    "exclusive or": _OR + "M-10,-10L0,11L10,-10",
    "xor": _OR + "M-10,-13Q0,-6 10,-13",
    "and": _AND,
    "inhibit": _HEXAGON,
    "partial inhibit": _HEXAGON + "M0,11L0,-11",
    "not": "M-9,-9L9,-9L9,9L-9,9ZM-9,-9L9,9",
    "basic": "M9,0C9,12 -9,12 -9,0C-9,-12 9,-12 9,0Z",
    "undeveloped": "M0,10L12,0L0,-10L-12,0Z",
    "condition": "M-6,7L6,7Q12,7 12,0Q12,-7 6,-7L-6,-7Q-12,-7 -12,0Q-12,7 -6,7Z",
    "house": "M-9,-9L9,-9L9,3L0,11L-9,3Z",
}


@dataclass(frozen=True)
class TreeNode:
    name: str
    probability: float
    kind: str
    rule: str
    """What a gate does, in words; empty for an event."""
    parent: int | None
    depth: int
    is_main: bool
    is_open: bool


def fault_tree_drawing(nodes: Sequence[TreeNode]) -> Plot:
    """`nodes` are in depth-first order."""
    leaves = sum(not node.is_open for node in nodes)
    return _top_down(nodes, leaves) if leaves <= _MOST_ACROSS else _in_rows(nodes)


def _symbol(node: TreeNode, x: float, y: float) -> Plot:
    colour = style.RED if node.is_main else style.BLUE if node.rule else style.GREY
    return {
        "type": "path",
        "path": _FOLDED if node.rule and not node.is_open else _SYMBOLS[node.kind],
        **{"xsizemode": "pixel", "ysizemode": "pixel", "xanchor": x, "yanchor": y},
        "line": {"color": colour, "width": 2.2 if node.is_main else 1.3},
        "fillcolor": _PALE,
        "fillrule": "nonzero",
    }


def _label(node: TreeNode, x: float, y: float, words: str, **place: object) -> Plot:
    """A gate's consequence stands in a rectangle."""
    box = {"bordercolor": style.GREY, "borderpad": 2, "bgcolor": _PALE, "font": {"color": style.INK, "size": 12}}
    return {
        "x": x,
        "y": y,
        "text": words,
        "showarrow": False,
        "font": {"size": 12},
        **(box if node.rule else {}),
        **place,
    }


def _lines(nodes: Sequence[TreeNode], elbows: Sequence[tuple[tuple[float, ...], tuple[float, ...]]]) -> list[Plot]:
    """Each node but the top has an elbow to its parent. The main path is drawn over the others."""

    def trace(is_main: bool) -> Plot:
        chosen = [elbow for node, elbow in zip(nodes[1:], elbows, strict=True) if node.is_main == is_main]
        return {
            "type": "scatter",
            "mode": "lines",
            "x": [value for xs, _ in chosen for value in (*xs, None)],
            "y": [value for _, ys in chosen for value in (*ys, None)],
            "line": {"color": style.RED if is_main else style.GREY, "width": 3 if is_main else 1},
            "hoverinfo": "skip",
        }

    return [trace(is_main=False), trace(is_main=True)]


def _top_down(nodes: Sequence[TreeNode], leaves: int) -> Plot:
    x, column = [0.0] * len(nodes), leaves
    for index in reversed(range(len(nodes))):
        below = [x[child] for child, node in enumerate(nodes) if node.parent == index]
        if below:
            x[index] = (below[0] + below[-1]) / 2
        else:
            column -= 1
            x[index] = column
    shapes, labels, elbows = [], [], []
    for node, at in zip(nodes, x, strict=True):
        y = -node.depth
        words = f"{style.text(node.name, min(96 // leaves, 40), 3)}<br><b>{notation.probability(node.probability)}</b>"
        # A gate's symbol hangs below its box, and an event's stands above its words.
        symbol_y = y - (0.62 if node.rule else 0.08)
        shapes.append(_symbol(node, at, symbol_y))
        labels.append(_label(node, at, y - (0 if node.rule else 0.18), words, yanchor="top"))
        if node.rule:
            labels.append(
                {"x": at, "y": symbol_y, "text": node.rule.upper(), "showarrow": False, "xanchor": "left", "xshift": 13}
            )
        if node.parent is not None:
            above = x[node.parent]
            elbows.append(((above, above, at, at), (y + 0.9, y + 0.14, y + 0.14, symbol_y)))
    levels = max(node.depth for node in nodes) + 0.8
    return style.drawing(
        _lines(nodes, elbows),
        (-0.55, leaves - 0.45),
        (-levels, 0.04),
        max(round(_LEVEL * levels) + 20, 260),
        shapes=shapes,
        annotations=labels,
        showlegend=False,
    )


def _in_rows(nodes: Sequence[TreeNode]) -> Plot:
    indent = min(0.04, 0.4 / max(node.depth for node in nodes))
    shapes, labels, elbows = [], [], []
    for row, node in enumerate(nodes):
        at = node.depth * indent
        name = style.text(node.name, int((0.8 - at) * 96) - len(node.rule), 1)
        shapes.append(_symbol(node, at, -row))
        labels.append(
            _label(node, at, -row, f"{name} · {node.rule.upper()}" if node.rule else name, xanchor="left", xshift=16)
        )
        if node.parent is not None:
            elbows.append(((at - indent, at - indent, at), (-node.parent, -row, -row)))
    values = {
        "type": "scatter",
        "mode": "text",
        "x": [1] * len(nodes),
        "y": [-row for row in range(len(nodes))],
        "text": [("<b>{}</b>" if node.rule else "{}").format(notation.probability(node.probability)) for node in nodes],
        "textposition": "middle left",
        "hovertext": [style.text(node.name, 60, 6) for node in nodes],
        "hoverinfo": "text",
    }
    stripes = {
        "type": "bar",
        "orientation": "h",
        "y": values["y"][::2],
        "x": [1.03] * len(nodes),
        "base": -0.03,
        "width": 1,
        "marker": {"color": style.faded(style.GREY, 0.09)},
        "hoverinfo": "skip",
    }
    return style.drawing(
        [stripes, *_lines(nodes, elbows), values],
        (-0.03, 1),
        (0.4 - len(nodes), 0.6),
        _ROW * len(nodes) + 26,
        shapes=shapes,
        annotations=labels,
        showlegend=False,
    )
