"""The river from above, flowing from left to right, with each dam's verdict in words and colour."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from . import style
from .river import positions
from .style import Plot

_MOST_IN_A_ROW, _MOST_BRANCHES = 7, 3
_ROOMY = 3
"""Up to so many dams in a row, all their labels fit on one side."""
_BRANCH, _LABEL = 58, 74
"""In pixels: between two branches, and for a label beyond the outermost."""
_COLOURS = {"within": "#1b6ca8", "above": "#b84f00", "unknown": "#666a70"}
"""Darker than the palette's, so that white words can be read on them."""
_LAKE = "M0,-13 C-14,-17 -26,-5 -46,-2 L-46,2 C-26,5 -14,17 0,13 Z"
_WALL = "M-1,-17 L7,-14 L7,14 L-1,17 Z"


@dataclass(frozen=True)
class MappedDam:
    key: str
    name: str
    downstream: int | None
    standing: str
    verdict: str


def fits_a_map(downstream: Sequence[int | None]) -> bool:
    branches, steps = positions(downstream)
    return max(steps) < _MOST_IN_A_ROW and max(branches) < _MOST_BRANCHES


def river_map(dams: Sequence[MappedDam]) -> Plot:
    """A click on a dam or on its label gives the dam's key."""
    branches, steps = positions([dam.downstream for dam in dams])
    length, outermost = max(steps) + 1, max(branches)
    # A label between two branches needs the room of one.
    gap = _BRANCH if outermost < 2 else _BRANCH + _LABEL
    x, y = [-float(step) for step in steps], [float(branch * gap) for branch in branches]
    alternates = not outermost and length > _ROOMY
    sides = [1 if branch or (alternates and step % 2) else -1 for branch, step in zip(branches, steps, strict=True)]
    characters = max(56 // length * (2 if alternates else 1), 10)
    shapes, labels = list[Plot](), list[Plot]()
    for dam, across, up, side in zip(dams, x, y, sides, strict=True):
        anchor = {"type": "path", "xsizemode": "pixel", "ysizemode": "pixel", "xanchor": across, "yanchor": up}
        shapes.append({**anchor, "path": _LAKE, "fillcolor": style.SKY, "line": {"width": 0}})
        shapes.append({**anchor, "path": _WALL, "fillcolor": _COLOURS[dam.standing], "line": {"width": 0}})
        at = {"x": across, "y": up, "showarrow": False, "yanchor": "bottom" if side > 0 else "top"}
        pill = {"bgcolor": _COLOURS[dam.standing], "borderpad": 2, "font": {"color": "#ffffff", "size": 12}}
        labels.append({**at, **pill, "text": f" {dam.verdict} ", "yshift": 21 * side})
        name = f"<b>{style.text(dam.name, characters, 2)}</b>"
        labels.append({**at, "text": name, "font": {"size": 14}, "yshift": 42 * side})
    two_lines = 18 * any("<br>" in label["text"] for label in labels)
    low, high = -_LABEL + 8 - two_lines, max(y) + (_LABEL - 8 + two_lines if 1 in sides else 24)
    plot = style.drawing(
        [_water(dams, x, y), _targets(dams, x, y, sides)],
        (0.4 - length, 0.6),
        (low, high),
        int(high - low) + 8,
        shapes=shapes,
        annotations=[
            *labels,
            {"x": 0.6, "y": 0, "text": "flow →", "showarrow": False, "xanchor": "right", "yshift": 14},
        ],
        showlegend=False,
        margin={"l": 4, "r": 4, "t": 4, "b": 4},
    )
    for axis in ("xaxis", "yaxis"):
        plot["layout"][axis]["fixedrange"] = True
    return plot


def _water(dams: Sequence[MappedDam], x: list[float], y: list[float]) -> Plot:
    """Each reach bends smoothly into the next dam's lake, or runs off the map."""
    along = np.linspace(0, 1, 24)
    bend = 0.5 - 0.5 * np.cos(np.pi * np.clip((along - 0.15) / 0.6, 0, 1))
    fed = {dam.downstream for dam in dams}
    across: list[float | None] = []
    up: list[float | None] = []
    for index, dam in enumerate(dams):
        end_x, end_y = (x[index] + 0.6, y[index]) if dam.downstream is None else (x[dam.downstream], y[dam.downstream])
        source = x[index] - 0.55 * (index not in fed)
        across += [source, *(x[index] + along * (end_x - x[index])).tolist(), None]
        up += [y[index], *(y[index] + bend * (end_y - y[index])).tolist(), None]
    line = {"color": style.SKY, "width": 4}
    return {"type": "scatter", "mode": "lines", "x": across, "y": up, "line": line, "hoverinfo": "skip"}


def _targets(dams: Sequence[MappedDam], x: list[float], y: list[float], sides: list[int]) -> Plot:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": x,
        "y": [up + 26 * side for up, side in zip(y, sides, strict=True)],
        "marker": {"size": 84, "color": "rgba(0,0,0,0)"},
        "customdata": [dam.key for dam in dams],
        "text": [f"Ledger of {style.text(dam.name)}" for dam in dams],
        "hoverinfo": "text",
    }
