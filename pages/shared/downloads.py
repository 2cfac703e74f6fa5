"""A download for every chart and table."""

from collections.abc import Callable

import streamlit as st

from hydrorisk_core.analyses.result import Chart, Result, Table
from hydrorisk_core.charts import printing
from hydrorisk_core.charts.style import Plot
from hydrorisk_core.exports.needs import why_no_pdf
from hydrorisk_core.exports.text import file_stem, table_csv
from hydrorisk_core.locations import ASSETS

from . import session

_BUTTONS = """<button value="png">PNG, 300 dpi</button>
<button value="svg">SVG</button><p role="alert"></p>"""
_CSS = """button { font: inherit; color: var(--st-text-color); background: none; cursor: pointer;
  padding: 0.4rem 0.8rem;
  border: 1px solid var(--st-border-color); border-radius: var(--st-button-radius); margin-right: 0.4rem; }
button:hover { border-color: var(--st-primary-color); }
p { margin: 0; }"""
_image_buttons = st.components.v2.component(
    "chart_download", html=_BUTTONS, css=_CSS, js=(ASSETS / "chart_download.js").read_text(encoding="utf-8")
)


def what_if_of(result: Result) -> str:
    """The words that name the what-if, if the result is of one."""
    what_if = session.workspace().what_if
    return what_if.caption if what_if and result.study == what_if.shown else ""


def file_name(result: Result, key: str) -> str:
    return file_stem(f"{'What-if ' * bool(what_if_of(result))}{result.title} {key}")


def _as_pdf(plot: Plot) -> bytes:
    # Kaleido would add to the wait for the first page.
    from hydrorisk_core.exports.images import chart_pdf

    return chart_pdf(plot)


def chart_download(chart: Chart, result: Result) -> None:
    menu = st.popover("Download", type="tertiary", key=f"download:{chart.key}", on_change="rerun")
    if not menu.open:
        return
    with menu:
        widths = ["page", "column"] if printing.fits_a_column(chart.plot) else ["page"]
        width = st.radio(
            "Width",
            widths,
            format_func=lambda each: f"{each}, {printing.WIDTHS_MM[each]} mm",
            horizontal=True,
            key=f"width:{chart.key}",
        )
        look = printing.PrintStyle(width, st.checkbox("Greyscale", key=f"grey:{chart.key}"))
        plot, name = result.for_print(chart, look, what_if_of(result)), file_name(result, chart.key)
        data = {
            "plot": plot,
            "name": name,
            "dpi": printing.DPI,
            "scale": printing.SCALE,
        }
        _image_buttons(data=data, key=f"image-{abs(hash(chart.key))}")
        obstacle = why_no_pdf()
        st.download_button(
            "PDF",
            lambda: _as_pdf(plot),
            f"{name}.pdf",
            "application/pdf",
            key=f"pdf:{chart.key}",
            on_click="ignore",
            disabled=bool(obstacle),
            help=obstacle,
        )


def table_download(key: str, table: Callable[[], Table], result: Result) -> None:
    """The table is asked for at the click, since the mean may have come after the button."""
    caveat = f"{what_if_of(result)} {result.caveat}".strip()
    st.download_button(
        "CSV",
        lambda: table_csv(table(), caveat),
        f"{file_name(result, key)}.csv",
        "text/csv",
        key=f"csv:{key}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
