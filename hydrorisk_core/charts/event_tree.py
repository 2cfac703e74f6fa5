"""An event tree from left to right, with a column for each step and a row for each path."""

from collections.abc import Sequence
from dataclasses import dataclass

from . import style
from .style import Plot

_ROW, _HEADING_LINE, _HEADING_LINES = 34, 14, 5
_CHARACTERS_ACROSS = 108
_OUTCOME = 1.25
"""The width of the last column, in steps."""


@dataclass(frozen=True)
class DrawnBranch:
    column: int
    name: str
    probability: str
    key: str | None
    """It tells like branches apart."""


@dataclass(frozen=True)
class DrawnPath:
    branches: tuple[DrawnBranch, ...]
    outcome: str
    probability: str
    fails: bool


def event_tree_drawing(steps: Sequence[str], paths: Sequence[DrawnPath]) -> Plot:
    """Paths that begin alike follow each other."""
    width = max(int(_CHARACTERS_ACROSS / (len(steps) + _OUTCOME)), 6)
    headings = [style.text(name, width, _HEADING_LINES) for name in steps]
    labels = [_label(column + 0.5, 0.8, f"<b>{words}</b>", "bottom") for column, words in enumerate(headings)]
    lines: dict[bool, list[tuple[float | None, float | None]]] = {False: [], True: []}
    first_rows: dict[tuple[DrawnBranch, ...], int] = {}
    for row, path in enumerate(paths):
        corners: list[tuple[float | None, float | None]] = []
        for depth, branch in enumerate(path.branches):
            came_from = first_rows.setdefault(path.branches[:depth], row)
            at = first_rows.setdefault(path.branches[: depth + 1], row)
            if at == row or path.fails:
                corners += [(branch.column, -came_from), (branch.column, -at)]
            if at == row:
                labels.append(_label(branch.column + 0.5, -row, style.text(branch.name, width, 2), "bottom"))
                labels.append(_label(branch.column + 0.5, -row, branch.probability, "top"))
        lines[path.fails] += [*corners, (len(steps), -row), (None, None)]
        outcome = f"{path.outcome}<br>{path.probability}"
        labels.append(_label(len(steps) + 0.06, -row, f"<b>{outcome}</b>" if path.fails else outcome, xanchor="left"))
    is_wrapped = any(len(branch.name) > width for path in paths for branch in path.branches)
    height = _ROW + _HEADING_LINE * is_wrapped
    above = _HEADING_LINE * max(words.count("<br>") + 1 for words in headings) + 8
    return style.drawing(
        [*(_lines(corners, fails) for fails, corners in lines.items()), _hover(steps)],
        (-0.03, len(steps) + _OUTCOME),
        (0.4 - len(paths), 0.8 + above / height),
        round(height * (len(paths) + 0.4)) + above + 20,
        shapes=[_stripe(column) for column in range(0, len(steps), 2)],
        annotations=labels,
        showlegend=False,
    )


def _label(x: float, y: float, words: str, yanchor: str = "middle", xanchor: str = "center") -> Plot:
    place = {"x": x, "y": y, "xanchor": xanchor, "yanchor": yanchor, "borderpad": 0}
    return {**place, "text": words, "showarrow": False, "font": {"size": 11}, "align": xanchor}


def _lines(corners: Sequence[tuple[float | None, float | None]], fails: bool) -> Plot:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [x for x, _ in corners],
        "y": [y for _, y in corners],
        "line": {"color": style.RED if fails else style.GREY, "width": 2.6 if fails else 1},
        "hoverinfo": "skip",
    }


def _hover(steps: Sequence[str]) -> Plot:
    """A long name is cut short in its heading."""
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [column + 0.5 for column in range(len(steps))],
        "y": [1.0] * len(steps),
        "marker": {"size": 30, "opacity": 0},
        "hovertext": [style.text(name, 60, 6) for name in steps],
        "hoverinfo": "text",
    }


def _stripe(column: int) -> Plot:
    look = {"fillcolor": style.faded(style.GREY, 0.08), "line": {"width": 0}, "layer": "below"}
    return {"type": "rect", "x0": column, "x1": column + 1, "yref": "paper", "y0": 0, "y1": 1, **look}
