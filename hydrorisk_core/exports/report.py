"""A study as a file of any of the report formats."""

import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass

from ..charts.printing import PrintStyle
from ..charts.style import Plot
from ..progress import Progress, tracked, unwatched
from ..study import files
from ..study.model import Study
from .html_report import html_report
from .images import Renderer, has_typst, svg_to_pdf, why_no_pdf
from .outline import NumberedChart, Outline, ReportOptions, outline_of
from .pdf import pdf
from .text import file_stem, table_csv
from .word import word
from .workbook import all_figures, workbook


@dataclass(frozen=True)
class Format:
    label: str
    mime: str
    needs_browser: bool


FORMATS = {
    ".pdf": Format("PDF", "application/pdf", True),
    ".docx": Format("Word", "application/vnd.openxmlformats-officedocument.wordprocessingml.document", True),
    ".xlsx": Format("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", False),
    ".html": Format("HTML", "text/html", False),
    ".zip": Format("ZIP of charts and tables", "application/zip", True),
}


def report(study: Study, suffix: str, options: ReportOptions, progress: Progress = unwatched) -> bytes:
    def stage(start: float, end: float) -> Progress:
        return lambda share: progress(start + share * (end - start))

    if not FORMATS[suffix].needs_browser:
        outline = outline_of(study, options, suffix, stage(0, 0.7))
        return workbook(outline) if suffix == ".xlsx" else html_report(outline)
    if suffix == ".pdf" and (reason := why_no_pdf()):
        raise ValueError(reason)
    printed: Callable[[NumberedChart], Plot] = _standing_alone if suffix == ".zip" else NumberedChart.printed
    with Renderer() as renderer:
        plots, images = {}, {}

        def draw(chart: NumberedChart) -> None:
            plots[chart.number] = printed(chart)
            images[chart.number] = renderer.submit(plots[chart.number])

        outline = outline_of(study, options, suffix, stage(0, 0.5), draw)
        svgs = {number: renderer.svg(images[number]) for number in tracked(list(images), stage(0.5, 0.7))}
        as_pixels = [] if suffix == ".pdf" else list(svgs)
        pngs = {number: renderer.png(plots[number], svgs[number]) for number in tracked(as_pixels, stage(0.7, 0.95))}
    if suffix == ".pdf":
        return pdf(outline, svgs)
    return word(outline, pngs) if suffix == ".docx" else _archive(outline, svgs, pngs)


def _standing_alone(block: NumberedChart) -> Plot:
    return block.result.for_print(block.chart, PrintStyle())


def _archive(outline: Outline, svgs: dict[int, bytes], pngs: dict[int, bytes]) -> bytes:
    """File names are a number and a title stripped to letters, so no name in the study can steer them."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("study.toml", files.dumps(outline.study))
        archive.writestr("tables/000-every-figure.csv", table_csv(all_figures(outline)))
        for table in outline.tables:
            archive.writestr(
                f"tables/{table.number:03}-{file_stem(table.table.title)}.csv", table_csv(table.table, table.caveat)
            )
        for chart in outline.charts:
            svg, stem = (
                svgs[chart.number],
                f"charts/{chart.number:03}-{file_stem(f'{chart.result.title} {chart.chart.key}')}",
            )
            versions = {".svg": svg, ".png": pngs[chart.number]} | ({".pdf": svg_to_pdf(svg)} if has_typst() else {})
            for suffix, content in versions.items():
                archive.writestr(stem + suffix, content)
    return file.getvalue()
