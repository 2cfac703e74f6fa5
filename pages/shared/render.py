"""The pieces of a result on the screen."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from html import escape
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hydrorisk_core import notation
from hydrorisk_core.analyses.result import Chart, Figure, Result, Step, Subject, Table
from hydrorisk_core.charts.style import Plot
from hydrorisk_core.exports.html_table import table_html, working_html
from hydrorisk_core.exports.mathematics import Piece, paragraphs
from hydrorisk_core.study.describing.screen_names import in_screen_names

from . import session
from .assumptions import assumed_mark
from .awaited_mean import show_progress_in, when_settled
from .data_frames import data_frame
from .downloads import chart_download, table_download
from .ready_figure import ReadyFigure
from .text import heading, literal, note, tagged

_MOST_HTML_ROWS = 150
_TALLEST_CHART = 640
_NARROWEST_FIGURE = 150
PLOTLY = {"displaylogo": False, "modeBarButtonsToRemove": ["toImage", "select2d", "lasso2d", "sendChartToCloud"]}
_FORMATS = {"probability": "%.2e", "share": "percent", "period": "%.3g", "number": "localized", "level": "%.2f"}


def answer(result: Result, opened: Result | None = None) -> DeltaGenerator:
    """The headline figures, each with its change since the study was opened, and the one sentence.

    Returns the place for the dam's verdict, which can take longer than the page's own figure.
    """
    before = {figure.key: figure for figure in opened.all_figures} if opened else {}
    row = st.grid(max(len(result.figures), 3), min_column_width=_NARROWEST_FIGURE, gap="xsmall")
    for figure in result.figures:
        _metric(row, result, figure, figure.change_from(before[figure.key]) if figure.key in before else None)

    def html(shown: Result, progress: str = "") -> str:
        if shown.give_verdict:
            return _box(shown.summary, "own", _marks(shown))
        return _box(shown.summary, shown.standing, [*_marks(shown), progress])

    element = st.html(html(result))
    if not result.give_verdict:
        show_progress_in(result, element, partial(html, result))
        when_settled(result, lambda settled: element.html(html(settled)))
    return st.container() if result.give_verdict else element


def _metric(column: DeltaGenerator, result: Result, figure: Figure, change: str | None) -> None:
    def draw(place: DeltaGenerator, shown: Result) -> DeltaGenerator:
        return place.metric(
            literal(figure.label),
            _value(figure, shown.remarks.get(figure.key, "")),
            change,
            "off" if figure.kind == "number" else "orange" if change and change[0] == "▲" else "blue",
            delta_arrow="off",
            help=figure.help or None,
        )

    element = draw(column, result)
    if figure.key in result.remarks:
        when_settled(result, partial(draw, element))


def dam_verdict(place: DeltaGenerator, result: Result, is_brief: bool = False) -> None:
    def html(shown: Result, progress: str = "") -> str:
        assert shown.verdict
        sentence, *details = shown.verdict.paragraphs
        return _box(
            sentence, shown.verdict.standing, [progress], [shown.verdict.failed_checks] if is_brief else details
        )

    if result.verdict:
        element = place.html(html(result))
        show_progress_in(result, element, partial(html, result))
        when_settled(result, lambda settled: element.html(html(settled)))


def _marks(result: Result) -> list[str]:
    warned = len(result.warnings)
    return [f"{warned} warning{'s' * (warned > 1)} below" if warned else ""]


def _box(words: str, style: str, marks: Sequence[str], details: Sequence[str] = ()) -> str:
    badges = "".join(f' <span class="mark">{escape(mark)}</span>' for mark in marks if mark)
    body = (
        escape(in_screen_names(session.stated_study(), words))
        + badges
        + "".join(tagged("detail", detail) for detail in details)
    )
    return f'<div class="verdict {style}">{body.replace(" × ", "&nbsp;×&nbsp;")}</div>'


def standing_box(words: str, standing: str) -> None:
    st.html(_box(words, standing, []))


def _value(figure: Figure, remark: str) -> str:
    lines = [
        figure.suffix,
        f"95 %: {figure.written_interval}" if figure.interval and not figure.is_bound else "",
        *remark.split(". "),
    ]
    return " ".join([figure.short, *(f":small[{literal(line)}]" for line in lines if line)])


def warnings(result: Result) -> None:
    place = st.container()

    def draw(told: Iterable[str]) -> None:
        for warning in told:
            place.warning(session.on_screen(warning))

    draw(result.warnings)
    when_settled(result, lambda settled: draw(each for each in settled.warnings if each not in result.warnings))


def chart(
    shown: Chart,
    result: Result,
    downloadable: bool = True,
    height: int | None = None,
    on_click: Callable[[str], None] | None = None,
) -> Callable[[Chart], None]:
    """`on_click` is handed the key of the point clicked. Returns a way to draw a later version in the chart's place."""

    def draw(place: DeltaGenerator, plot: Plot, key: str) -> DeltaGenerator:
        sized = plot | {"layout": plot["layout"] | {"height": height}} if height else plot
        options = _clickable(key, on_click) if on_click else {"key": key, "config": PLOTLY}
        drawn = place.plotly_chart(ReadyFigure(sized), alt=shown.title, **options)
        return place if on_click else drawn

    def redraw(later: Chart) -> None:
        if (plot := later.build()) != shown.plot:
            draw(element, plot, f"later-chart:{shown.key}")
        if later.note != shown.note:
            footnote.html(tagged("note", later.note))

    def settle(settled: Result) -> None:
        own = (later for earlier, later in zip(result.charts, settled.charts, strict=True) if earlier is shown)
        redraw(next(own, shown))

    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            heading(shown.title)
            if downloadable:
                chart_download(shown, result)
        is_tall = (height or shown.plot["layout"]["height"]) > _TALLEST_CHART
        frame = st.container(height=_TALLEST_CHART if is_tall else "content", border=is_tall)
        # A chart that takes clicks returns its selection, and not its place.
        element = draw(frame.empty() if on_click else frame, shown.plot, f"chart:{shown.key}")
        footnote = st.html(tagged("note", shown.note)) if shown.note else st.empty()
    if not result.give_verdict:
        when_settled(result, settle)
    return redraw


def _clickable(key: str, on_click: Callable[[str], None]) -> dict[str, Any]:
    """A new key after each click clears the selection, so that the same point can be clicked again."""
    key = f"{key}:{st.session_state.get('clicks', 0)}"

    def clicked() -> None:
        st.session_state.clicks = st.session_state.get("clicks", 0) + 1
        for point in st.session_state[key].selection.points[:1]:
            if point.get("customdata"):
                on_click(point["customdata"])

    return {"key": key, "config": PLOTLY | {"displayModeBar": False}, "on_select": clicked, "selection_mode": "points"}


def charts(shown: Sequence[Chart], result: Result) -> None:
    for first in range(0, len(shown), 2):
        for column, one in zip(st.columns(min(len(shown), 2), gap="medium"), shown[first:], strict=False):
            with column:
                chart(one, result)


def table(shown: Table, result: Result, once_settled: Callable[[Result], Table] | None = None) -> None:
    """`once_settled` gives the table with the mean in it, if it is not one of the result's own."""

    def redraw(settled: Result) -> None:
        nonlocal shown
        earlier, shown = shown, once_settled(settled) if once_settled else settled.table(shown.key)
        if shown.rows != earlier.rows:
            _rows(element, shown, is_long, "settled-table")

    is_long = len(shown.rows) > _MOST_HTML_ROWS
    # The browser redraws every element at each move of a slider, so a table is made of as few as will do.
    frame = st.container(gap=None, key=f"titled-{abs(hash((result.title, shown.key)))}")
    with frame:
        if is_long:
            heading(shown.title)
        element = _rows(frame, shown, is_long, "table")
        if is_long:
            note(shown.note)
        table_download(shown.key, lambda: shown, result)
    if not result.give_verdict:
        when_settled(result, redraw)


def _rows(place: DeltaGenerator, shown: Table, is_long: bool, key: str) -> DeltaGenerator:
    if not is_long:
        return place.html(tagged("heading", shown.title) + table_html(shown) + tagged("note", shown.note))
    numeric = [column for column in shown.columns if column.kind != "text"]
    formats = {column.heading: st.column_config.NumberColumn(format=_FORMATS[column.kind]) for column in numeric}
    return place.dataframe(
        data_frame(shown.rows, [column.heading for column in shown.columns]),
        hide_index=True,
        column_config=formats,
        key=f"{key}:{shown.key}",
        placeholder=notation.BLANK,
    )


def steps(shown: Sequence[Step]) -> None:
    for step in shown:
        with st.container(gap="xxsmall"):
            heading(step.title)
            st.markdown("\n\n".join("".join(map(_markdown, pieces)) for pieces in paragraphs(step.formula)))
            st.html(working_html(step))


def _markdown(piece: Piece) -> str:
    if not piece.is_mathematics:
        return literal(piece.source)
    return f"$$\n{piece.source}\n$$" if piece.stands_alone else f"${piece.source}$"


def whole(result: Result, subject: Subject) -> None:
    """A small result from top to bottom. Its assumed inputs are weighed by their effect on `subject`."""
    dam_verdict(answer(result), result)
    assumed_mark(result, subject)
    warnings(result)
    charts(result.charts, result)
    for shown in result.tables:
        table(shown, result)
