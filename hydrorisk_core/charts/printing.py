"""A chart as it is exported: alone on white, at print size, with its title and its caveats."""

import copy
import html
import math
import re
import unicodedata
from dataclasses import dataclass, replace
from typing import Any

from . import style
from .style import Plot

WIDTHS_MM = {"page": 170, "column": 85}
DPI = 300
PIXELS_PER_INCH = 96
SCALE = DPI / PIXELS_PER_INCH
_SMALLEST_TEXT = 11
"""In pixels: 8.25 pt."""
_LINE = 15
_TALLEST = 760
_MOST_FOOTER_LINES = 30
_PIXELS_PER_CHARACTER = 6.1
_RAISED = f'<sup><span style="font-size:{_SMALLEST_TEXT}px">{{}}</span></sup>'
"""Left to Plotly, an exponent would be under 6 pt."""
_POWER = re.compile("(?<=10)⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")


@dataclass(frozen=True)
class PrintStyle:
    width: str = "page"
    greyscale: bool = False

    @property
    def pixels(self) -> int:
        return round(WIDTHS_MM[self.width] / 25.4 * PIXELS_PER_INCH)


def fits_a_column(plot: Plot) -> bool:
    """Drawings and tables of cells need the page's width to keep their text at 8 pt."""
    return plot["layout"]["xaxis"].get("visible", True) and all(trace["type"] != "heatmap" for trace in plot["data"])


def page_lengths(plot: Plot) -> list[Plot]:
    """A tall drawing as several, each showing some whole rows of it. Any other chart is squeezed instead."""
    layout = plot["layout"]
    if layout["height"] <= _TALLEST:
        return [plot]
    if layout["yaxis"].get("visible", True):
        return [plot | {"layout": layout | {"height": _TALLEST}}]
    low, high = layout["yaxis"]["range"]
    rows = math.ceil((high - low) / math.ceil(layout["height"] / _TALLEST))
    parts = []
    for top in (high - start for start in range(0, math.ceil(high - low - 0.5), rows)):
        bottom = max(top - rows, low)
        inside = {
            key: [item for item in layout.get(key, []) if bottom < item.get("y", item.get("yanchor")) < top]
            for key in ("annotations", "shapes")
        }
        size = {
            "height": round(20 + (layout["height"] - 20) * (top - bottom) / (high - low)),
            "yaxis": layout["yaxis"] | {"range": [bottom, top]},
        }
        parts.append(plot | {"layout": layout | inside | size})
    return parts


def _wrapped(words: str, width: int, lines: int) -> str:
    return style.text(html.unescape(words.replace("<br>", " ")), width, lines)


def _has_rows(axis: Plot) -> bool:
    return "ticktext" in axis and axis.get("type") != "log"


def _plot_height(plot: Plot) -> int:
    """Lower than on a screen, so that a page holds more than two charts."""
    up = plot["layout"]["yaxis"]
    if _has_rows(up):
        row = max(30, 8 + 14 * max(map(_lines, up["ticktext"]), default=1))
        return int(min(max(row * len(up["ticktext"]), 90), _TALLEST))
    return 280 if "scaleanchor" in up else 235


def _depth_of_labels(axis: Plot) -> int:
    ticks = max(map(_lines, axis.get("ticktext", [])), default=1)
    return 21 + _LINE * (ticks + _lines(axis["title"]["text"]))


def _thin_ticks(axis: Plot) -> None:
    low, high = sorted(axis.get("range", (-math.inf, math.inf)))
    place = math.log10 if axis.get("type") == "log" else float
    ticks = [tick for tick in zip(axis["tickvals"], axis["ticktext"], strict=True) if low <= place(tick[0]) <= high]
    ticks = ticks[:: max(math.ceil(len(ticks) / (3 if any("×" in words for _, words in ticks) else 4)), 1)]
    axis.update(tickvals=[value for value, _ in ticks], ticktext=[words for _, words in ticks], tickangle=0)


def _narrow(plot: Plot) -> None:
    """Wrap the labels again for a column."""
    layout = plot["layout"]
    across, up = layout["xaxis"], layout["yaxis"]
    across["title"]["text"] = _wrapped(across["title"]["text"], 32, 3)
    if "ticktext" in across:
        _thin_ticks(across)
    if _has_rows(up):
        up["ticktext"] = [_wrapped(words, 21, 4) for words in up["ticktext"]]
    for trace in plot["data"]:
        if "name" in trace:
            trace["name"] = _wrapped(trace["name"], 42, 2)


def for_print(plot: Plot, title: str, footer: str, look: PrintStyle) -> Plot:
    plot = copy.deepcopy(style.without_its_film(plot))
    look = look if fits_a_column(plot) else replace(look, width="page")
    if look.width == "column":
        _narrow(plot)
    layout, width = plot["layout"], look.pixels
    characters = int((width - 16) / _PIXELS_PER_CHARACTER)
    heading = style.text(title, int(characters * 0.8), 4)
    notes = style.text(footer, characters, _MOST_FOOTER_LINES)
    above = _lines(heading) * (_LINE + 3) + 10 * bool(heading)
    legend = _legend_lines(plot, characters) * (_LINE + 6)
    is_drawing = layout["xaxis"].get("visible") is False
    under_axis = 18 if is_drawing else _depth_of_labels(layout["xaxis"])
    area = layout["height"] - 18 if is_drawing else _plot_height(plot)
    below = under_axis + _lines(notes) * _LINE + 6 * bool(notes)
    if "title" in layout["yaxis"]:
        upright = layout["yaxis"]["title"]
        upright["text"] = _wrapped(upright["text"], int(area / _PIXELS_PER_CHARACTER) + 4, 3)
    # Wide enough that Plotly need not widen it, since the footer can only be placed from the plot's corner.
    right = 100 if any("colorbar" in trace for trace in plot["data"]) else 80 if "yaxis2" in layout else 16
    font = {"family": "Arial, Liberation Sans, DejaVu Sans, sans-serif", "size": _SMALLEST_TEXT, "color": style.INK}
    layout.update(
        template={},
        width=width,
        height=above + legend + 6 + area + below,
        font=font,
        paper_bgcolor="#ffffff",
        plot_bgcolor="#ffffff",
        margin={"l": 12, "r": right, "t": above + legend + 6, "b": below, "autoexpand": True},
    )
    layout["legend"].update(xref="container", yref="container", x=0.01, y=1 - above / layout["height"], yanchor="top")
    layout["title"] = {
        "text": f"<b>{heading}</b>" if heading else "",
        "font": {"size": 13},
        "x": 0.015,
        "xanchor": "left",
        "y": 1 - 20 / layout["height"],
        "yanchor": "bottom" if "<br>" not in heading else "top",
    }
    for axis in (layout["xaxis"], layout["yaxis"]):
        # Ticks that Plotly words itself get no raised exponent, which would be too small.
        axis.update(showline=True, linecolor=style.GREY, ticklabelstandoff=3, exponentformat="e", minexponent=6)
        if "title" in axis:
            axis["title"].update(font={"size": _SMALLEST_TEXT + 1}, standoff=8)
    if notes:
        corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "xanchor": "right", "yanchor": "bottom"}
        layout.setdefault("annotations", []).append(
            {**corner, "text": notes, "showarrow": False, "align": "right", "xshift": right - 10, "yshift": 4 - below}
        )
    plot = _with_raised_powers(plot)
    return _without_colour(plot) if look.greyscale else plot


def _lines(wrapped: str) -> int:
    return wrapped.count("<br>") + 1 if wrapped else 0


def _legend_lines(plot: Plot, characters: int) -> int:
    """Plotly lays a horizontal legend out in columns as wide as its longest entry."""
    entries = [*plot["data"], *plot["layout"].get("shapes", [])]
    names = [entry["name"].split("<br>") for entry in entries if entry.get("name") and entry.get("showlegend", True)]
    if not names or plot["layout"].get("showlegend") is False:
        return 0
    widths = [max(map(len, lines)) + 8 for lines in names]
    rows = 1 if sum(widths) <= characters else math.ceil(len(names) / max(characters // max(widths), 1))
    return rows * max(map(len, names))


def _with_raised_powers(value: Any, key: str = "") -> Any:
    """Arial lacks ⁻, so Typst would set the whole label in a wider font than the browser left room for."""
    if isinstance(value, dict):
        return {name: _with_raised_powers(item, name) for name, item in value.items()}
    if key not in ("data", "shapes", "annotations", "text", "ticktext", "name"):
        return value
    if isinstance(value, list):
        return [_with_raised_powers(item, key) for item in value]
    if not isinstance(value, str):
        return value
    return _POWER.sub(lambda power: _RAISED.format(unicodedata.normalize("NFKC", power[0])), value)


def _without_colour(value: Any, key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _without_colour(item, name) for name, item in value.items()}
    if not key.endswith(("color", "colorscale")) and key not in ("data", "shapes", "annotations"):
        return value
    if isinstance(value, list):
        return [_without_colour(item, key) for item in value]
    if not isinstance(value, str):
        return value
    channels = list(bytes.fromhex(value[1:])) if value[0] == "#" else [float(n) for n in re.findall(r"[\d.]+", value)]
    grey = round(0.299 * channels[0] + 0.587 * channels[1] + 0.114 * channels[2])
    return f"rgba({grey},{grey},{grey},{[*channels, 1][3]})"
