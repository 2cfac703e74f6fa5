"""The river: its dams from the headwaters down, and the links between them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from .. import notation
from ..methods.cascade import headwaters_first
from . import style
from .style import Plot

_MOST_LABELLED = 24
_LOOKS = {
    "within": ("Within its limit", style.BLUE, "square"),
    "above": ("Above its limit", style.RED, "triangle-up"),
    "unknown": ("No verdict", style.GREY, "square-open"),
}


@dataclass(frozen=True)
class RiverDam:
    key: str
    name: str
    downstream: int | None
    probability: float
    induced: float
    standing: str
    """within, above or unknown."""


def positions(downstream: Sequence[int | None]) -> tuple[list[int], list[int]]:
    """Each dam's column and row. The longest branch keeps its column, and each tributary takes a new one."""
    order = headwaters_first(downstream)
    length, feeders = [0] * len(downstream), {index: list[int]() for index in [None, *order]}
    for index in order:
        feeders[below := downstream[index]].append(index)
        if below is not None:
            length[below] = max(length[below], length[index] + 1)
    columns, rows, column = [0] * len(downstream), [0] * len(downstream), 0
    pending = sorted(feeders[None], key=length.__getitem__)
    while pending:
        index = pending.pop()
        below = downstream[index]
        columns[index], rows[index] = column, 0 if below is None else rows[below] + 1
        pending += sorted(feeders[index], key=length.__getitem__)
        column += not feeders[index]
    return columns, rows


def _link_words(induced: float) -> str:
    how_often = {1.0: "always", 0.0: "never"}.get(induced) or f"in {notation.percent(induced)} of cases"
    return f"↓ destroys the next dam<br>{how_often}"


def river(dams: Sequence[RiverDam], highlighted: Collection[int] = ()) -> Plot:
    """The water flows down the page."""
    x, y = positions([dam.downstream for dam in dams])
    labelled = len(dams) <= _MOST_LABELLED and max(x) < 5
    links = [(index, dam.downstream) for index, dam in enumerate(dams) if dam.downstream is not None]

    def line(name: str, chosen: list[tuple[int, int]], colour: str, width: int) -> Plot:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": [value for a, b in chosen for value in (x[a], x[a], x[b], x[b], None)],
            "y": [value for a, b in chosen for value in (y[a], y[b] + 0.38, y[b] + 0.26, y[b], None)],
            "line": {"color": colour, "width": width},
            "hoverinfo": "skip",
        }

    def points(name: str, chosen: Collection[int], marker: Plot) -> Plot:
        hover = [f"{style.text(dams[i].name)}<br>{notation.annual(dams[i].probability)}" for i in chosen]
        at = {"x": [x[i] for i in chosen], "y": [y[i] for i in chosen]}
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            **at,
            "marker": marker,
            "text": hover,
            "customdata": [dams[i].key for i in chosen],
            "hoverinfo": "text",
        }

    traces = [line("River, flowing down", links, style.SKY, 4 if labelled else 1)]
    if highlighted:
        halo = style.faded(style.ORANGE, 0.6)
        chosen = set(highlighted)
        traces.append(line("", [link for link in links if chosen.issuperset(link)], halo, 12) | {"showlegend": False})
        traces.append(points("Chosen scenario", highlighted, {"color": halo, "size": 34 if labelled else 10}))
    for standing, (name, colour, symbol) in _LOOKS.items():
        if alike := [index for index, dam in enumerate(dams) if dam.standing == standing]:
            traces.append(points(name, alike, {"color": colour, "symbol": symbol, "size": 17 if labelled else 5}))

    def label(index: int, drop: float, words: str, shift: int) -> Plot:
        at = {"x": x[index], "y": y[index] - drop, "xanchor": "left", "xshift": shift}
        return {**at, "text": words, "showarrow": False, "align": "left", "font": {"size": 13 - 2 * bool(drop)}}

    names = [style.text(dam.name, 64 // (max(x) + 1), 2) for dam in dams] if labelled else []
    labels = []
    for index, dam in enumerate(dams if labelled else ()):
        chance = (
            "not assessed"
            if dam.standing == "unknown" and not dam.probability
            else f"{notation.probability(dam.probability)} a year"
        )
        labels.append(label(index, 0, f"<b>{names[index]}</b><br>{chance}", 19))
        if dam.downstream is not None:
            labels.append(label(index, 0.45, _link_words(dam.induced), 8))
    row = (104 if max(x) else 88) + 28 * any("<br>" in name for name in names)
    height = max(360 if links else 140, 50 + row * (max(y) + 1)) if labelled else 520
    return style.drawing(
        traces, (-0.25, max(x) + 0.95), (-0.35, max(y) + 0.35), height, annotations=labels, showlegend=True
    )
