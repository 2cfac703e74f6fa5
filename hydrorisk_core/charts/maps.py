"""A result over two inputs."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .. import notation
from . import style
from .curves import Axis
from .style import Plot


def _scale(logs: np.ndarray, title: str) -> Plot:
    """Colours for logarithms, with ticks that read as the values themselves."""
    known = logs[np.isfinite(logs)]
    ticks = style.log_axis("", [10.0**known], pad=(0, 0))
    return {
        "colorscale": style.HEAT,
        "zmin": ticks["range"][0],
        "zmax": ticks["range"][1],
        "colorbar": {
            "title": {"text": style.text(title, 40), "side": "right"},
            "tickvals": np.log10(ticks["tickvals"]).tolist(),
            "ticktext": ticks["ticktext"],
            "thickness": 14,
        },
    }


def _logs(values: ArrayLike) -> np.ndarray:
    array = np.asarray(values, dtype=float)
    return np.log10(np.where(array > 0, array, np.nan))


def contour_map(
    x: Axis,
    y: Axis,
    xs: ArrayLike,
    ys: ArrayLike,
    values: ArrayLike,
    title: str,
    limit: float | None,
    current: tuple[float, float],
) -> Plot:
    """`values` has a row for each y. The limit is drawn as a contour, and the present inputs as a point."""
    logs = _logs(values)
    grid = {"type": "contour", "x": style.plain(xs), "y": style.plain(ys), "z": style.plain(logs)}
    labels = [[notation.probability(value) for value in row] for row in np.asarray(values, dtype=float)]
    fill = {"text": labels, "hoverinfo": "x+y+text", "contours": {"coloring": "heatmap"}, "line": {"width": 0}}
    traces = [{**grid, **fill, **_scale(logs, title)}]
    if limit:
        level = math.log10(limit)
        side = "" if (logs < level).any() and (logs > level).any() else " (not crossed on this map)"
        traces.append(
            {
                **grid,
                "name": f"Limit, {notation.probability(limit)}{side}",
                "contours": {"coloring": "none", "start": level, "end": level, "size": 1},
                "line": {"color": style.RED, "width": 3, "dash": "dash"},
                "showscale": False,
                "showlegend": True,
                "hoverinfo": "skip",
            }
        )
    marker = {"color": style.ORANGE, "size": 13, "line": {"width": 2, "color": style.INK}}
    traces.append(
        {"type": "scatter", "mode": "markers", "name": "Now", "x": [current[0]], "y": [current[1]], "marker": marker}
    )
    axes = [
        style.log_axis(axis.title, [at], pad=(0, 0))
        if axis.log
        else style.linear_axis(axis.title, range=style.plain(at)[:: np.size(at) - 1])
        for axis, at in ((x, xs), (y, ys))
    ]
    return style.plot(traces, axes[0], axes[1], showlegend=True)


def heat_table(x: str, y: str, columns: Sequence[str], rows: Sequence[str], values: ArrayLike, title: str) -> Plot:
    """Cells coloured by probability, each with its value written in it."""
    logs = _logs(values)
    labels = [[notation.probability(v, 2).replace(" ", "") for v in row] for row in np.asarray(values, dtype=float)]
    trace = {
        "type": "heatmap",
        "z": style.plain(logs),
        "text": labels,
        "texttemplate": "%{text}",
        "textfont": {"color": style.INK, "size": 12},
        "hoverinfo": "text",
        "xgap": 2,
        "ygap": 2,
        **_scale(logs, title),
    }
    across = style.named_axis(x, list(columns), 11, showgrid=False, tickangle=0)
    return style.plot([trace], across, style.named_axis(y, list(rows), showgrid=False), max(360, 110 + 36 * len(rows)))
