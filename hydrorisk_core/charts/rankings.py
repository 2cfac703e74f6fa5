"""Named things compared side by side."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .. import notation
from . import style
from .curves import Axis, Rule, limit_rule, with_rules
from .style import Plot

_PATTERNS = ("", "/", ".", "x", "\\", "-")
_LONGEST_PATH = 62


def _rows(names: Sequence[str]) -> Plot:
    return style.named_axis("", list(names), 36, range=[len(names) - 0.45, -0.65])


def _keeping_its_end(path: str) -> str:
    """A long "dam › part › input" gives up the ends of its outer names, since the input tells the rows apart."""
    *outer, last = path.split(" › ")
    if len(path) <= _LONGEST_PATH or not outer:
        return path
    room = max((_LONGEST_PATH - len(last)) // len(outer) - 3, 10)
    return " › ".join([*(name if len(name) <= room else f"{name[: room - 1].rstrip()}…" for name in outer), last])


def _height(rows: int) -> int:
    return max(300, 110 + 42 * rows)


def dots(
    names: Sequence[str],
    series: Mapping[str, ArrayLike],
    title: str,
    limits: Sequence[float] = (),
    is_a_change: bool = False,
) -> Plot:
    """Probabilities on a log axis, where a bar would mislead. The first series is labelled, or all of a change."""
    axis = style.log_axis(title, [*series.values(), limits], pad=(0.08, 0.08))
    written = [[notation.probability(value) for value in np.asarray(values, dtype=float)] for values in series.values()]
    traces: list[Plot] = [
        {
            "type": "scatter",
            "name": style.text(name),
            "x": style.plain(values, positive=True),
            "y": list(range(len(names))),
            "yaxis": "y" if index else "y2",
            "mode": "markers",
            "text": written[index],
            "hoverinfo": "text+name",
            "marker": _dot(index),
        }
        for index, (name, values) in enumerate(series.items())
    ]
    if len(limits):
        traces.append(
            {
                "type": "scatter",
                "name": "Limit",
                "x": [value for limit in limits for value in (limit, limit, None)],
                "y": [value for row in range(len(names)) for value in (row - 0.5, row + 0.5, None)],
                "mode": "lines",
                "hoverinfo": "x+name",
                "line": {"color": style.RED, "width": 2, "dash": "dash"},
            }
        )
    # In a column of their own, the values can collide with nothing.
    labels = [" → ".join(row) for row in zip(*written, strict=True)] if is_a_change else written[0]
    values = _rows(labels) | {"overlaying": "y", "side": "right", "showgrid": False}
    return style.plot(traces, axis, _rows(names), _height(len(names)), showlegend=True, yaxis2=values)


def bars(names: Sequence[str], series: Mapping[str, ArrayLike], title: str, stacked: bool = True) -> Plot:
    """On a linear axis: parts that add up, or else side by side."""
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": style.text(name),
            "x": style.plain(values),
            "y": list(range(len(names))),
            "hoverinfo": "x+name",
            "marker": _fill(index),
        }
        for index, (name, values) in enumerate(series.items())
    ]
    axis = style.linear_axis(title, rangemode="tozero", hoverformat=".3~g")
    return style.plot(
        traces,
        axis,
        _rows(names),
        _height(len(names)),
        barmode="stack" if stacked else "group",
        bargap=0.35,
        showlegend=len(series) > 1,
    )


def tornado_bars(
    names: Sequence[str], at_low: ArrayLike, at_high: ArrayLike, now: float, title: str, limit: float | None, log: bool
) -> Plot:
    """A bar from the present result to that at each input's low and high value."""
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "base": now,
            "x": style.plain(np.maximum(values, now * 1e-12 if log else -np.inf) - now),
            "y": list(range(len(names))),
            "hoverinfo": "name",
            "marker": _fill(index),
        }
        for index, (name, values) in enumerate((("Input low", at_low), ("Input high", at_high)))
    ]
    axis = Axis(title, log).around([at_low, at_high, [now, limit or now]])
    rows = _rows([_keeping_its_end(name) for name in names])
    plot = style.plot(traces, axis, rows, max(300, 100 + 36 * len(names)), barmode="overlay", bargap=0.3)
    return with_rules(plot, [Rule("Now", x=now), *limit_rule(limit, "x")])


def columns(x: Axis, y: Axis, at: ArrayLike, series: Mapping[str, ArrayLike], rules: Sequence[Rule] = ()) -> Plot:
    """A histogram, or a distribution over whole numbers."""
    traces = [
        {
            "type": "bar",
            "name": style.text(name),
            "x": style.plain(at),
            "y": style.plain(values, y.log),
            "marker": _fill(i),
        }
        for i, (name, values) in enumerate(series.items())
    ]
    across = x.around([at])
    if np.asarray(at).dtype.kind == "i" and np.size(at) < 20:
        across["dtick"] = 1
    return with_rules(style.plot(traces, across, y.around(list(series.values())), bargap=0.12, showlegend=True), rules)


def _dot(index: int) -> Plot:
    dot = {"color": style.colour_of(index), "symbol": style.MARKERS[index % len(style.MARKERS)], "size": 12}
    return dot | {"line": {"width": 2}} if index else dot


def _fill(index: int) -> Plot:
    return {
        "color": style.colour_of(index),
        "pattern": {"shape": _PATTERNS[index % len(_PATTERNS)], "fillmode": "overlay"},
    }
