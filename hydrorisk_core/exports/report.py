"""A study as a file of any of the report formats."""

import io
import zipfile
from dataclasses import dataclass

from ..charts.printing import PrintStyle
from ..progress import Progress, stage, tracked, unwatched
from ..study.model import Study
from .document.blocks import ChartBlock
from .document.material import ReportOptions
from .document.outline import Outline, outline_of
from .html_report import html_report
from .needs import has_typst, why_no_pdf
from .pdf import pdf
from .text import file_stem, table_csv
from .typesetting import svg_to_pdf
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
    if options.template is not None and suffix != ".docx":
        raise ValueError("A template serves only a report in Word.")
    if not FORMATS[suffix].needs_browser:
        outline = outline_of(study, options, suffix, stage(progress, 0, 0.9))
        return workbook(outline) if suffix == ".xlsx" else html_report(outline)
    if suffix == ".pdf" and (reason := why_no_pdf()):
        raise ValueError(reason)
    # Both take long to load, and most runs need neither.
    from .images import Renderer
    from .word.styles import empty_document
    from .word.writer import word

    # A template that will not do is refused before the long work.
    document = empty_document(options) if suffix == ".docx" else None
    with Renderer() as renderer:
        plots, images = {}, {}

        def draw(block: ChartBlock) -> None:
            plots[block] = block.result.for_print(block.chart, PrintStyle()) if suffix == ".zip" else block.printed
            images[block] = renderer.submit(plots[block])

        outline = outline_of(study, options, suffix, stage(progress, 0, 0.8), draw)
        svgs = {
            block.number: renderer.svg(images[block]) for block in tracked(outline.charts, stage(progress, 0.8, 0.87))
        }
        as_pixels = tracked([] if suffix == ".pdf" else outline.charts, stage(progress, 0.87, 0.97))
        pngs = {block.number: renderer.png(plots[block], svgs[block.number]) for block in as_pixels}
    if suffix == ".pdf":
        return pdf(outline, svgs)
    return word(document, outline, pngs) if document else _archive(outline, svgs, pngs)


def _archive(outline: Outline, svgs: dict[int, bytes], pngs: dict[int, bytes]) -> bytes:
    """File names are a number and a title stripped to letters, so no name in the study can steer them."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in outline.studies.items():
            archive.writestr(name, text)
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
