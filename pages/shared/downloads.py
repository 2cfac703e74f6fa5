"""A download for every chart and table."""

import streamlit as st

from hydrorisk_core.analyses.result import Chart, Result, Table
from hydrorisk_core.charts import printing
from hydrorisk_core.exports.text import file_stem, table_csv
from hydrorisk_core.locations import ASSETS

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


def chart_download(chart: Chart, result: Result) -> None:
    menu = st.popover("Download", type="tertiary", key=f"download:{chart.key}", on_change="rerun")
    if not menu.open:
        return
    with menu:
        look = printing.PrintStyle()
        data = {
            "plot": result.for_print(chart, look),
            "name": file_stem(f"{result.title} {chart.key}"),
            "dpi": printing.DPI,
            "scale": printing.SCALE,
        }
        _image_buttons(data=data, key=f"image-{file_stem(chart.key)}")


def table_download(table: Table, result: Result) -> None:
    st.download_button(
        "CSV", lambda: table_csv(table, result.caveat), f"{file_stem(f'{result.title} {table.key}')}.csv", "text/csv",
        key=f"csv:{table.key}", on_click="ignore", type="tertiary", icon=":material/download:",
    )  # fmt: skip
