"""A chart as Streamlit takes it. The tests validate every chart; doing it again would cost more than the analysis."""

from functools import cache
from typing import Any

import plotly.graph_objects as go
import plotly.io

from hydrorisk_core.charts.style import Plot


@cache
def _theme() -> dict[str, Any]:
    """Streamlit's own, whose colours the browser fills in."""
    return dict(plotly.io.templates[plotly.io.templates.default].to_plotly_json())


class ReadyFigure(go.Figure):
    """Streamlit asks a figure only for its dictionary, so none of Plotly's objects is built."""

    def __init__(self, plot: Plot) -> None:
        self._plot = plot

    def to_dict(self) -> Plot:
        return self._plot | {"layout": {"template": _theme()} | self._plot["layout"]}
