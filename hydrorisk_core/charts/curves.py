"""Lines and points against two numeric axes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from .. import notation
from . import style
from .style import Plot

_MODES = {"points": "markers", "small points": "markers", "current": "markers", "dotted": "lines+markers"}


@dataclass(frozen=True)
class Axis:
    title: str
    log: bool = False
    ends: tuple[float, float] | None = None

    paper: bool = False
    """Probability paper: exceedance probabilities, spaced by their normal quantile."""

    def place(self, values: ArrayLike) -> list[float | None]:
        return style.plain(-ndtri(np.asarray(values, dtype=float)) if self.paper else values, self.log)

    def around(self, values: list[ArrayLike]) -> Plot:
        if self.paper:
            ticks = [0.99, 0.9, 0.5, 0.1, 0.01, *(10.0**-power for power in range(3, 10))]
            labels = [str(tick) if tick >= 0.01 else notation.power_of_ten(round(np.log10(tick))) for tick in ticks]
            span = {"range": self.place(self.ends)} if self.ends else {}
            return style.linear_axis(self.title, tickvals=self.place(ticks), ticktext=labels, **span)
        if self.log:
            return style.log_axis(self.title, [self.ends] if self.ends else values)
        axis = style.linear_axis(self.title, **({"range": list(self.ends)} if self.ends else {}))
        largest = max((abs(value) for part in values for value in style.plain(np.ravel(part)) if value), default=0)
        # A discharge reads better as 15,000 than as 1.5×10⁴.
        return axis | {"exponentformat": "none"} if 1 < largest < 1e7 else axis


@dataclass(frozen=True)
class Series:
    name: str
    x: ArrayLike
    y: ArrayLike
    look: str = "line"
    """line, steps, either of them faint, whiskers, points, small points, dotted, current or limit."""
    band: tuple[ArrayLike, ArrayLike] | None = None
    """Lower and upper y."""
    labels: Sequence[str] = ()
    colour: int | None = None
    """Its turn in the palette, if that is not its place among the series."""


@dataclass(frozen=True)
class Rule:
    """A straight line across the chart, at one x or one y."""

    name: str
    x: float | None = None
    y: float | None = None
    is_limit: bool = False


def limit_rule(limit: float | None, axis: str = "y") -> list[Rule]:
    return [] if limit is None else [Rule("Limit", is_limit=True, **{axis: limit})]


def curves(x: Axis, y: Axis, series: Sequence[Series], rules: Sequence[Rule] = ()) -> Plot:
    traces: list[Plot] = []
    for index, one in enumerate(series):
        traces += _band(one, index, x, y) if one.band else []
        traces.append(_trace(one, index, x, y))
    xs = [one.x for one in series] + [rule.x for rule in rules if rule.x is not None]
    ys = [one.y for one in series] + [rule.y for rule in rules if rule.y is not None]
    ys += [edge for one in series for edge in one.band or ()]
    return with_rules(style.plot(traces, x.around(xs), y.around(ys), showlegend=True), rules)


def with_rules(plot: Plot, rules: Sequence[Rule]) -> Plot:
    shapes = plot["layout"].setdefault("shapes", [])
    for index, rule in enumerate(sorted(rules, key=lambda rule: rule.is_limit)):
        at, across = ("x", "y") if rule.x is not None else ("y", "x")
        value = float(rule.x if rule.x is not None else rule.y or 0)
        line = {"color": style.GREY, "width": 1.5, "dash": ("dot", "dashdot", "solid", "longdash")[index % 4]}
        shapes.append(
            {
                "type": "line",
                "name": style.text(rule.name),
                "showlegend": True,
                "line": {"color": style.RED, "width": 2, "dash": "dash"} if rule.is_limit else line,
                **{f"{at}0": value, f"{at}1": value, f"{across}ref": "paper", f"{across}0": 0, f"{across}1": 1},
            }
        )
    return plot


def _trace(series: Series, index: int, x: Axis, y: Axis) -> Plot:
    turn = (index if series.colour is None else series.colour) % len(style.COLOURS)
    line: Plot = {"color": style.COLOURS[turn], "dash": style.DASHES[turn], "width": 2.4}
    marker = {"color": style.COLOURS[turn], "symbol": style.MARKERS[turn], "size": 7, "line": {"width": 1.5}}
    if series.look == "current":
        marker = {"color": style.ORANGE, "symbol": "circle", "size": 13, "line": {"width": 2, "color": style.INK}}
    elif series.look == "small points":
        marker |= {"symbol": "circle", "size": 5, "line": {"width": 0}}
    elif series.look == "limit":
        line = {"color": style.RED, "dash": ("dash", "longdashdot", "dot")[turn % 3], "width": 2}
    elif series.look == "whiskers":
        line |= {"dash": "solid", "width": 1}
    elif series.look.startswith("faint"):
        line["width"] = 1.1
    if series.look.endswith("steps"):
        line["shape"] = "hv"
    return {
        "type": "scatter",
        "name": style.text(series.name, 45, 2),
        "x": x.place(series.x),
        "y": style.plain(series.y, y.log),
        "mode": _MODES.get(series.look, "lines"),
        "line": line,
        "marker": marker,
        **({"hoverinfo": "y+name"} if x.paper else {}),
        **({"hoverinfo": "skip", "showlegend": False} if series.look == "whiskers" else {}),
        **({"hovertext": [style.text(label) for label in series.labels]} if series.labels else {}),
    }


def _band(series: Series, index: int, x: Axis, y: Axis) -> list[Plot]:
    line = {"width": 0, **({"shape": "hv"} if series.look == "steps" else {})}
    shared = {"type": "scatter", "x": x.place(series.x), "mode": "lines", "line": line}
    low, high = (style.plain(np.maximum(edge, 1e-300) if y.log else edge) for edge in series.band or ())
    fill = style.faded(style.colour_of(index), 0.2)
    hidden = {"showlegend": False, "hoverinfo": "skip"}
    return [{**shared, **hidden, "y": low}, {**shared, **hidden, "y": high, "fill": "tonexty", "fillcolor": fill}]
