"""A dam from the side, with its levels. The heights are to scale, and so is the outline of a gravity section."""

from collections.abc import Mapping, Sequence

from .. import notation
from ..methods.outline import Point
from . import style
from .style import Plot

_SLOPES = 2.5, 2.0
_CREST_SHARE = 0.25
_LABEL_GAP = 0.11
"""Between two labels, as a share of the dam's height."""


def embankment_outline(floor: float, crest: float) -> list[Point]:
    height = crest - floor
    shoulder = _SLOPES[0] * height
    return [
        (0.0, floor),
        (shoulder, crest),
        (shoulder + _CREST_SHARE * height, crest),
        (shoulder + (_CREST_SHARE + _SLOPES[1]) * height, floor),
    ]


def dam_drawing(outline: Sequence[Point], is_concrete: bool, pool: float, levels: Mapping[str, float]) -> Plot:
    """`outline` runs from the heel over the crest to the toe, in elevations."""
    xs, ys = zip(*outline, strict=True)
    floor, top = min(ys), max(*ys, *levels.values())
    height, width = top - floor, max(xs) - min(xs)
    left, right = min(xs) - (1.0 if is_concrete else 0.25) * width, max(xs) + (2.6 if is_concrete else 1.35) * width
    summit, label_x = xs[ys.index(max(ys))], max(xs)

    def area(points: Sequence[Point], colour: str, opacity: float) -> Plot:
        across, up = zip(*points, points[0], strict=True)
        look = {"fill": "toself", "fillcolor": style.faded(colour, opacity), "line": {"color": colour, "width": 1}}
        return {"type": "scatter", "mode": "lines", "x": list(across), "y": list(up), "hoverinfo": "skip", **look}

    traces = [
        area([(left, floor), (left, pool), (summit, pool), (summit, floor)], style.SKY, 0.35),
        area(outline, style.GREY if is_concrete else style.EARTH, 1.0),
    ]
    labels, lowest_label = list[Plot](), top + 2 * _LABEL_GAP * height
    for name, level in sorted(levels.items(), key=lambda named: -named[1]):
        lowest_label = min(level + _LABEL_GAP * height * (not labels), lowest_label - _LABEL_GAP * height)
        leader = {"x": [left, summit + 0.1 * width, label_x], "y": [level, level, lowest_label], "hoverinfo": "skip"}
        traces.append(
            {"type": "scatter", "mode": "lines", "line": {"color": style.GREY, "width": 1, "dash": "dot"}, **leader}
        )
        words = style.text(f"{name} {notation.number(level, 6)} m")
        labels.append({"x": label_x, "y": lowest_label, "text": words, "xanchor": "left", "showarrow": False})
    up = style.linear_axis("Level (m)", showgrid=False, range=[min(floor, lowest_label), top + 2 * _LABEL_GAP * height])
    across = {"visible": False, "range": [left, right]}
    return style.plot(traces, across, up | {"exponentformat": "none"}, 220, annotations=labels, showlegend=False)
