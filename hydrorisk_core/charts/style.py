"""The palette, axes and layout that every chart shares."""

import html
import math
import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import notation

Plot = dict[str, Any]

# Okabe and Ito's colours. Each series also has its own dash and marker, for greyscale.
BLUE, ORANGE, GREEN, PURPLE, SKY, RED, GREY = (
    "#1f7fc4",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#85898f",
)
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, SKY, GREY)
DASHES = ("solid", "dot", "dashdot", "longdash", "longdashdot", "dash")
MARKERS = ("circle", "diamond-open", "square-open", "triangle-up-open", "x-thin-open", "cross-thin-open")
HEAT = [[0, "#f4f8fc"], [0.5, "#a9cdea"], [1, "#4b9bd5"]]
EARTH = "#b08d57"
INK = "#1c2026"
"""For text on a light fill. Other text takes the colour of the theme."""
GRID = "rgba(133,137,143,0.22)"
HEIGHT = 400
_MOST_DECADES = 12


def text(words: str, width: int = 0, most_lines: int = 3) -> str:
    """Text that Plotly shows as it is, with no markup or formulas, wrapped to `width` characters."""
    lines = textwrap.wrap(words, width, max_lines=most_lines, placeholder="…") if width else [words]
    escaped = (html.escape(line, quote=False).replace("$", "&#36;").replace("%{", "&#37;{") for line in lines)
    return "<br>".join(escaped)


def colour_of(turn: int) -> str:
    return COLOURS[turn % len(COLOURS)]


def faded(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*bytes.fromhex(colour[1:]), opacity)


def plain(values: ArrayLike, positive: bool = False) -> list[Any]:
    """A list for JSON, with a gap for whatever cannot be drawn."""
    array = np.asarray(values, dtype=float)
    drawable = np.isfinite(array) & (array > 0 if positive else True)
    return list(np.where(drawable, array, None).tolist())  # type: ignore[call-overload]


def linear_axis(title: str, **options: Any) -> Plot:
    return {
        "title": {"text": text(title, 60)},
        "automargin": True,
        "showgrid": True,
        "gridcolor": GRID,
        "zeroline": False,
        "exponentformat": "power",
        "separatethousands": True,
        **options,
    }


def log_axis(title: str, values: Iterable[ArrayLike], pad: tuple[float, float] = (0.04, 0.04)) -> Plot:
    """An axis that spans the values, or their top twelve decades, with every tick written in full."""
    everything = np.concatenate([np.ones(0), *(np.ravel(np.asarray(part, dtype=float)) for part in values)])
    logs = np.log10(everything[np.isfinite(everything) & (everything > 0)])
    high = float(logs.max()) if len(logs) else 0.0
    low = max(float(logs.min()), high - _MOST_DECADES) if len(logs) else -6.0
    span = max(high - low, 0.7)
    low, high = (low + high - span) / 2 - pad[0] * span, (low + high + span) / 2 + pad[1] * span
    decades = range(math.floor(low), math.ceil(high) + 1, 2 if span > 9 else 1)
    ticks = [(step, decade) for decade in decades for step in ((1,) if span > 2.2 else (1, 2, 5))]
    ordinary = low > -2.5 and high < 5.5

    def label(step: int, decade: int) -> str:
        if ordinary:
            return notation.number(step * 10.0**decade)
        return notation.power_of_ten(decade) if step == 1 else f"{step}×{notation.power_of_ten(decade)}"

    tickvals = [step * 10.0**decade for step, decade in ticks]
    ticktext = [label(*tick) for tick in ticks]
    return linear_axis(title, type="log", range=[low, high], tickvals=tickvals, ticktext=ticktext, hoverformat=".3~g")


def named_axis(title: str, names: list[str], width: int = 26, **options: Any) -> Plot:
    """Positions 0, 1, 2 and so on, so that two things of one name stay apart."""
    ticktext = [text(name, width, 2) for name in names]
    return linear_axis(title, tickvals=list(range(len(names))), ticktext=ticktext, **options)


def plot(traces: list[Plot], x: Plot, y: Plot, height: int = HEIGHT, **layout: Any) -> Plot:
    return {
        "data": traces,
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "height": height,
            "margin": {"l": 10, "r": 16, "t": 10, "b": 10},
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal"},
            "hovermode": "closest",
            **layout,
        },
    }


def drawing(traces: list[Plot], x: tuple[float, float], y: tuple[float, float], height: int, **layout: Any) -> Plot:
    """A diagram with no axes."""
    return plot(traces, {"visible": False, "range": list(x)}, {"visible": False, "range": list(y)}, height, **layout)


def with_a_film(plot: Plot, frames: list[Plot], labels: list[str], milliseconds: int) -> Plot:
    """A play button and a time slider, which the browser runs by itself. The plot shows the last frame."""

    def showing(names: list[str | None], duration: int = 0) -> Plot:
        how = {"mode": "immediate", "frame": {"duration": duration, "redraw": True}, "transition": {"duration": 0}}
        return {"method": "animate", "args": [names, how]}

    buttons = [
        {"label": "▶ Play", **showing([frame["name"] for frame in frames], milliseconds)},
        {"label": "Pause", **showing([None])},
    ]
    below = {"y": 0, "yanchor": "top", "xanchor": "left"}
    look = {"bgcolor": "#e6edf5", "font": {"color": INK}, "showactive": False, "pad": {"t": 30}}
    slider = {
        "active": len(frames) - 1,
        "steps": [{"label": label, **showing([frame["name"]])} for frame, label in zip(frames, labels, strict=True)],
        "currentvalue": {"xanchor": "right", "font": {"color": BLUE, "size": 14}},
        "font": {"color": "rgba(0,0,0,0)", "size": 1},
        "ticklen": 0,
        "minorticklen": 0,
        "pad": {"l": 150, "t": 4},
    }
    controls = {
        "updatemenus": [{"type": "buttons", "direction": "right", "buttons": buttons, "x": 0, **below, **look}],
        "sliders": [{**slider, "x": 0, "len": 1, **below}],
        "margin": plot["layout"]["margin"] | {"b": 70},
    }
    return plot | {"layout": plot["layout"] | controls, "frames": frames}


def is_empty(plot: Plot) -> bool:
    """It has axes, and no point to show on them."""

    def has_a_point(trace: Plot) -> bool:
        if trace["type"] not in ("scatter", "bar"):
            return True
        lengths = trace["x" if trace.get("orientation") == "h" else "y"]
        points = (None not in point for point in zip(trace["x"], trace["y"], strict=True))
        return any(lengths) if trace["type"] == "bar" else any(points)

    return plot["layout"]["xaxis"].get("visible", True) and not any(map(has_a_point, plot["data"]))


def without_its_film(plot: Plot) -> Plot:
    layout = {key: value for key, value in plot["layout"].items() if key not in ("updatemenus", "sliders")}
    return {"data": plot["data"], "layout": layout}
