"""A table that has just been read, drawn so that a wrong reading is seen."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..charts.curves import Axis, Series, curves
from ..charts.style import Plot
from ..readers.headers import Field

_HEIGHT = 280
_MOST_POINTS_MARKED = 60


def heading_of(field: Field) -> str:
    return f"{field.label} ({field.unit})" if field.unit else field.label


def preview_chart(fields: Sequence[Field], rows: Sequence[Mapping[str, Any]]) -> Plot | None:
    """None unless the table is a curve of two quantities."""
    if len(fields) != 2 or any(field.kind in ("text", "flag") for field in fields):
        return None
    # Levels are drawn upward, and a hazard curve against its acceleration.
    is_turned = fields[0].name == "level" or fields[1].name == "acceleration"
    x, y = reversed(fields) if is_turned else fields
    points = [(row[x.name], row[y.name]) for row in rows if None not in (row[x.name], row[y.name])]
    if not points:
        return None
    across, up = zip(*(sorted(points) if "aep" in (x.name, y.name) else points), strict=True)
    look = "points" if x.kind == "year" else "dotted" if len(points) <= _MOST_POINTS_MARKED else "line"
    x_axis, y_axis = (Axis(heading_of(field), log=field.name in ("aep", "acceleration")) for field in (x, y))
    plot = curves(x_axis, y_axis, [Series("As read", across, up, look)])
    layout = plot["layout"] | {"height": _HEIGHT, "showlegend": False}
    if x.kind == "year":
        layout["xaxis"] = layout["xaxis"] | {"tickformat": "d"}
    return plot | {"layout": layout}
