import pytest

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.charts.printing import PrintStyle, for_print
from hydrorisk_core.charts.rankings import dots, tornado_bars
from hydrorisk_core.exports.document.material import ReportOptions
from hydrorisk_core.exports.document.outline import outline_of
from hydrorisk_core.exports.images import Renderer
from tests.exports.awkward import STUDY

_LABELS = """() => [...document.querySelectorAll("text")].filter(label => label.textContent).map(label => {
    const {left, top, right, bottom} = label.getBoundingClientRect()
    const parts = [label, ...label.querySelectorAll("tspan")].filter(part => !part.childElementCount)
    const pixels = Math.min(...parts.map(part => parseFloat(getComputedStyle(part).fontSize)))
    return {words: label.textContent, left, top, right, bottom, pixels}
})"""


@pytest.mark.parametrize("look", [PrintStyle("column", greyscale=True), PrintStyle("page")], ids=["column", "page"])
def test_a_printed_charts_text_is_whole_and_at_least_8_pt(chromium, look):
    result, page = analyse(STUDY, Subject("cascade")), chromium.new_page()
    plots = [result.for_print(chart, look) for chart in result.charts]
    with Renderer() as renderer:
        svgs = [renderer.svg(renderer.submit(plot)) for plot in plots]
    for plot, svg in zip(plots, svgs, strict=True):
        page.set_content(f'<body style="margin: 0">{svg.decode()}</body>')
        for label in page.evaluate(_LABELS):
            assert 0 <= label["left"] < label["right"] <= plot["layout"]["width"], label
            assert 0 <= label["top"] < label["bottom"] <= plot["layout"]["height"], label
            assert label["pixels"] * 72 / 96 >= 8, label


def test_a_column_keeps_enough_ticks_to_read_a_short_log_axis():
    plot = dots(["a", "b"], {"Failure": [2.4e-3, 1.2e-2]}, "Probability")
    axis = for_print(plot, "", "", PrintStyle("column"))["layout"]["xaxis"]
    assert sum(10 ** axis["range"][0] <= tick <= 10 ** axis["range"][1] for tick in axis["tickvals"]) >= 2


def test_a_long_label_of_a_tornado_keeps_the_inputs_name():
    name = "Grand Ethiopian Renaissance Dam › Non-overflow section › Rock crushing strength, mean"
    [label] = tornado_bars([name], [1], [3], 2, "", None, False)["layout"]["yaxis"]["ticktext"]
    assert label.replace("<br>", " ").endswith("Rock crushing strength, mean")


def test_a_chart_that_two_chapters_share_is_printed_once():
    titles = [block.chart.title for block in outline_of(STUDY, ReportOptions(("overview", "cascade")), ".pdf").charts]
    assert len(titles) == len(set(titles))
