"""The outline, written with Word's real styles and fields."""

import io
from collections.abc import Mapping
from typing import Any

from docx.enum.table import WD_TABLE_ALIGNMENT
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Emu, Mm

from ... import __version__
from ...analyses.result import Step
from ...charts.printing import WIDTHS_MM
from .. import table_layout
from ..document.blocks import Block, ChartBlock, Heading, TableBlock
from ..document.outline import ROLES, Outline
from ..mathematics import paragraphs
from .equations import equation
from .markup import element, field

_AFTER_UPDATE_FIELDS = (
    *("w:hdrShapeDefaults", "w:footnotePr", "w:endnotePr", "w:compat", "w:docVars", "w:rsids", "m:mathPr"),
    *("w:themeFontLang", "w:clrSchemeMapping", "w:shapeDefaults", "w:decimalSymbol", "w:listSeparator"),
)
"""Word wants its settings in the order of its schema."""


def word(document: Any, outline: Outline, pngs: Mapping[int, bytes]) -> bytes:
    """`document` is an empty one, with its styles."""
    properties = document.core_properties
    properties.title, properties.author, properties.comments = outline.study.title[:255], "", ""
    _add_footer(document, outline.caveat)
    _add_title(document, outline)
    if outline.contents:
        _add_contents(document, outline)
        _add_signatures(document)
    chapters = dict(outline.contents)
    for at, block in enumerate(outline.blocks):
        _add(document, block, pngs)
        if at in chapters:
            _mark_as_a_chapter(document.paragraphs[-1], at)
    if not outline.contents:
        _add_signatures(document)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _text_width(document: Any) -> int:
    section = document.sections[-1]
    return int(section.page_width - section.left_margin - section.right_margin)


def _add_footer(document: Any, caveat: str) -> None:
    footer = document.sections[-1].footer
    has_page_numbers = "PAGE" in footer._element.xml
    line = footer.add_paragraph(style="Note")
    if not has_page_numbers:
        field(line, "PAGE", "1")
    line.add_run(f"   {caveat}")


def _add_title(document: Any, outline: Outline) -> None:
    document.add_paragraph("Probabilistic safety assessment", "Subtitle")
    document.add_heading(outline.study.title, 0)
    document.add_paragraph(f"{outline.options.written_date} · HydroRisk {__version__}", "Note")
    document.add_paragraph(outline.study.description)
    if outline.caveat:
        document.add_paragraph(outline.caveat, "Warning")


def _add_signatures(document: Any) -> None:
    for role in ROLES:
        document.add_paragraph(f"{role}\t{'_' * 55}").paragraph_format.space_before = Mm(9)


def _add_contents(document: Any, outline: Outline) -> None:
    """Only a word processor knows the pages. Each is a field that it works out as it opens the file."""
    document.add_paragraph("Contents", "TOC Heading")
    for at, heading in outline.contents:
        entry = document.add_paragraph(style="toc 1")
        entry.paragraph_format.tab_stops.add_tab_stop(_text_width(document), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        field(entry, rf"REF chapter{at} \h \* CHARFORMAT", heading.text)
        entry.add_run("\t")
        field(entry, rf"PAGEREF chapter{at} \h", "")
    settings = document.settings.element
    for earlier in settings.xpath("w:updateFields"):
        settings.remove(earlier)
    settings.insert_element_before(element("w:updateFields", val="true"), *_AFTER_UPDATE_FIELDS)


def _mark_as_a_chapter(heading: Any, at: int) -> None:
    heading.paragraph_format.page_break_before = at == 0 or None
    heading.runs[0].element.addprevious(element("w:bookmarkStart", id=str(at), name=f"chapter{at}"))
    heading._p.append(element("w:bookmarkEnd", id=str(at)))


def _caption(document: Any, label: str, number: int, title: str, keep_with_next: bool) -> None:
    caption = document.add_paragraph(f"{label} ", "Caption")
    field(caption, f"SEQ {label} \\* ARABIC", str(number))
    caption.add_run(f". {title}")
    caption.paragraph_format.keep_with_next = keep_with_next


def _add(document: Any, block: Block, pngs: Mapping[int, bytes]) -> None:
    if isinstance(block, Heading):
        document.add_heading(block.text, block.level)
    elif isinstance(block, ChartBlock):
        holder = document.add_paragraph()
        holder.paragraph_format.keep_with_next = True
        width = min(_text_width(document), Mm(WIDTHS_MM["page"]))
        picture = holder.add_run().add_picture(io.BytesIO(pngs[block.number]), width)
        picture._inline.docPr.set("descr", block.chart.title)
        _caption(document, "Figure", block.number, block.chart.title, bool(block.note))
        document.add_paragraph(block.note, "Note")
    elif isinstance(block, TableBlock):
        _caption(document, "Table", block.number, block.table.title, True)
        _add_table(document, block)
        document.add_paragraph(block.note, "Note")
    elif isinstance(block, Step):
        _add_step(document, block)
    else:
        style = None if block.style == "body" else block.style.capitalize()
        document.add_paragraph(table_layout.unbroken(block.text), style)


def _add_step(document: Any, step: Step) -> None:
    document.add_heading(step.title, 3)
    for pieces in paragraphs(step.formula):
        paragraph = document.add_paragraph(style="Formula")
        for piece in pieces:
            paragraph._p.append(equation(piece)) if piece.is_mathematics else paragraph.add_run(piece.source)
    working = document.add_paragraph(table_layout.unbroken(step.numbers), "Working")
    if step.source:
        working.paragraph_format.keep_with_next = True
        document.add_paragraph(step.source, "Note")


def _stays_with_the_next(row: int, last: int, is_whole: bool, has_note: bool) -> bool:
    return has_note if row == last else is_whole or row in (0, 1, last - 1)


def _add_table(document: Any, block: TableBlock) -> None:
    columns, rows = block.table.columns, block.printed_rows()
    table = document.add_table(0, len(columns), "Table Grid")
    table.autofit = False
    margins = element("w:tblCellMar", *(element(f"w:{side}", w="50", type="dxa") for side in ("left", "right")))
    table._tbl.tblPr.insert_element_before(margins, "w:tblLook")
    # Under a template's wide margins, a table reaches into them rather than break its figures.
    page = Mm(WIDTHS_MM["page"])
    width = max(_text_width(document), table_layout.room_needed(columns, rows) * page)
    if width > _text_width(document):
        table.alignment = WD_TABLE_ALIGNMENT.CENTER
    for column, share in zip(table.columns, table_layout.widths(columns, rows, width / page), strict=True):
        column.width = Emu(int(share * width))
    # Looking a style up by name for every cell would take most of the export's time.
    styles = [document.styles["Table Text" if column.kind == "text" else "Table Number"].style_id for column in columns]
    is_whole = table_layout.is_kept_whole(columns, rows)
    for index, cells in enumerate([list(map(table_layout.heading, columns)), *rows]):
        row = table.add_row()
        row._tr.get_or_add_trPr().extend([element("w:cantSplit"), *([] if index else [element("w:tblHeader")])])
        for cell, words, style in zip(row.cells, cells, styles, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style
            paragraph.add_run(words).bold = not index or None
            if _stays_with_the_next(index, len(rows), is_whole, bool(block.note)):
                paragraph.paragraph_format.keep_with_next = True
