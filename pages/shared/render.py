"""The pieces of a result on the screen."""

from collections.abc import Sequence
from html import escape

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.analyses.result import Chart, Figure, Result, Step, Table
from hydrorisk_core.exports.html_table import step_html, table_html

from .downloads import chart_download, table_download
from .text import heading, literal, note, tagged

_MOST_HTML_ROWS = 150
_TALLEST_CHART = 640
_PLOTLY = {"displaylogo": False, "modeBarButtonsToRemove": ["toImage", "select2d", "lasso2d", "sendChartToCloud"]}
_FORMATS = {"probability": "%.2e", "share": "percent", "period": "%.3g", "number": "localized", "level": "%.2f"}


def answer(result: Result, opened: Result | None = None) -> None:
    """The headline figures, each with its change since the study was opened, and the one sentence."""
    before = {figure.key: figure for figure in opened.all_figures} if opened else {}
    for column, figure in zip(st.columns(max(len(result.figures), 3)), result.figures, strict=False):
        change = figure.change_from(before[figure.key]) if figure.key in before else None
        column.metric(
            literal(figure.label),
            _value(figure),
            change,
            "off" if figure.kind == "number" else "orange" if change and change[0] == "▲" else "blue",
            delta_arrow="off",
            help=figure.help or None,
        )
    sentence(result.summary, result, result.standing, len(result.warnings))


def sentence(words: str, result: Result, standing: str = "unknown", warned: int = 0) -> None:
    marks = [result.caveat.rstrip("."), f"{warned} warning{'s' * (warned > 1)} below" if warned else ""]
    badges = "".join(f' <span class="mark">{escape(mark)}</span>' for mark in marks if mark)
    st.html(f'<div class="verdict {standing}">{escape(words).replace(" × ", "&nbsp;×&nbsp;")}{badges}</div>')


def _value(figure: Figure) -> str:
    lines = [figure.suffix, f"95 %: {figure.written_interval}" if figure.interval and not figure.is_bound else ""]
    return " ".join([figure.short, *(f":small[{literal(line)}]" for line in lines if line)])


def warnings(result: Result) -> None:
    for warning in result.warnings:
        st.warning(literal(warning))


def chart(shown: Chart, result: Result, downloadable: bool = True) -> None:
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            heading(shown.title)
            if downloadable:
                chart_download(shown, result)
        # The tests validate every chart. Doing it again here would cost more than the analysis.
        figure = go.Figure(shown.plot, _validate=False)
        is_tall = shown.plot["layout"]["height"] > _TALLEST_CHART
        frame = st.container(height=_TALLEST_CHART if is_tall else "content", border=is_tall)
        frame.plotly_chart(figure, key=f"chart:{shown.key}", config=_PLOTLY, alt=shown.title)
        note(shown.note)


def charts(shown: Sequence[Chart], result: Result) -> None:
    for first in range(0, len(shown), 2):
        for column, one in zip(st.columns(min(len(shown), 2), gap="medium"), shown[first:], strict=False):
            with column:
                chart(one, result)


def table(shown: Table, result: Result) -> None:
    # The browser redraws every element at each move of a slider, so a table is made of as few as will do.
    with st.container(gap=None, key=f"titled-{abs(hash((result.title, shown.key)))}"):
        if len(shown.rows) <= _MOST_HTML_ROWS:
            st.html(tagged("heading", shown.title) + table_html(shown) + tagged("note", shown.note))
        else:
            heading(shown.title)
            numeric = [column for column in shown.columns if column.kind != "text"]
            formats = {
                column.heading: st.column_config.NumberColumn(format=_FORMATS[column.kind]) for column in numeric
            }
            frame = pd.DataFrame(shown.rows, columns=[column.heading for column in shown.columns])
            st.dataframe(
                frame, hide_index=True, column_config=formats, key=f"table:{shown.key}", placeholder=notation.BLANK
            )
            note(shown.note)
        table_download(shown, result)


def steps(shown: Sequence[Step]) -> None:
    st.html("".join(map(step_html, shown)))


def whole(result: Result) -> None:
    """A small result from top to bottom."""
    answer(result)
    warnings(result)
    charts(result.charts, result)
    for shown in result.tables:
        table(shown, result)
