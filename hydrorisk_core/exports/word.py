"""The report as a Word document, with the real styles and fields that a firm's template can take over."""

import io
from collections.abc import Mapping
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from .. import __version__
from ..analyses.result import Step
from ..charts.printing import WIDTHS_MM
from . import table_layout
from .outline import PAPERS, Block, Heading, NumberedChart, NumberedTable, Outline

_TEXT_WIDTH = WIDTHS_MM["page"]
_FONT = "Times New Roman"
"""Every system has it or a font of the same widths, on which the tables' columns rely."""
_STYLES = {
    "Lead": (10.5, None),
    "Answer": (10.5, "E8F1F8"),
    "Warning": (9.5, "FAF3E0"),
    "Working": (9, "F4F4F4"),
    "Note": (8.5, None),
    "Code": (9, "F4F4F4"),
    "Table Text": (8, None),
    "Table Number": (8, None),
}


def word(outline: Outline, pngs: Mapping[int, bytes]) -> bytes:
    document = _styled_document(outline)
    document.add_paragraph("Probabilistic safety assessment", "Subtitle").paragraph_format.space_before = Mm(40)
    document.add_heading(outline.study.title, 0)
    document.add_paragraph(outline.study.description)
    if outline.caveat:
        document.add_paragraph(outline.caveat, "Warning")
    for role in ("Prepared by", "Checked by", "Approved by"):
        document.add_paragraph(f"{role}\t{'_' * 55}").paragraph_format.space_before = Mm(12)
    document.add_paragraph(f"HydroRisk {__version__}", "Note")
    _add_contents(document, outline)
    for block in outline.blocks:
        _add(document, block, pngs)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})


def _styled_document(outline: Outline) -> Any:
    document: Any = docx.Document()
    properties, section = document.core_properties, document.sections[0]
    properties.title, properties.author, properties.comments = outline.study.title[:255], "", ""
    width, height = PAPERS[outline.options.paper]
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.left_margin = section.right_margin = Mm((width - _TEXT_WIDTH) / 2)
    section.top_margin = section.bottom_margin = Mm(20)
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size, normal.paragraph_format.space_after = _FONT, Pt(10.5), Pt(6)
    normal.paragraph_format.line_spacing = 1.0
    for name in ("Title", "Subtitle", "Heading 1", "Heading 2", "Heading 3"):
        # A theme's font would win over the one that is named.
        document.styles[name].element.rPr._remove_rFonts()
        document.styles[name].font.name = _FONT
    document.styles["Caption"].paragraph_format.space_before = Pt(10)
    document.styles["Caption"].paragraph_format.space_after = Pt(4)
    for name, (size, shade) in _STYLES.items():
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size = normal, Pt(size)
        if shade:
            style.element.get_or_add_pPr().append(_element("w:shd", val="clear", color="auto", fill=shade))
        if name.startswith("Table"):
            style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(1.5)
    document.styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    for name in ("Answer", "Lead"):
        document.styles[name].paragraph_format.keep_with_next = True
    for name in ("Note", "Warning"):
        document.styles[name].paragraph_format.space_before = Pt(3)
    document.styles["Note"].font.color.rgb = RGBColor(0x5C, 0x62, 0x6B)
    document.styles["Code"].font.name = "Courier New"
    footer = section.footer.paragraphs[0]
    footer.style = "Note"
    _field(footer, "PAGE", "1")
    footer.add_run(f"   {outline.caveat}")
    return document


def _field(paragraph: Any, instruction: str, shown: str) -> None:
    field = _element("w:fldSimple", instr=instruction)
    field.append(paragraph.add_run(shown).element)
    paragraph._p.append(field)


def _add_contents(document: Any, outline: Outline) -> None:
    """A real table of contents. Only a word processor knows the pages, and adds them when the field is updated."""
    title = document.add_paragraph("Contents", "TOC Heading")
    title.paragraph_format.page_break_before = True
    entries = [block.text for block in outline.blocks if isinstance(block, Heading) and block.level == 1]
    for index, words in enumerate(entries):
        entry = document.add_paragraph()
        if not index:
            code = _element("w:instrText")
            code.text = r'TOC \o "1-1" \h'
            for part in (
                _element("w:fldChar", fldCharType="begin"),
                code,
                _element("w:fldChar", fldCharType="separate"),
            ):
                entry.add_run().element.append(part)
        entry.add_run(words)
    entry.add_run().element.append(_element("w:fldChar", fldCharType="end"))


def _caption(document: Any, label: str, number: int, title: str, keep_with_next: bool) -> None:
    caption = document.add_paragraph(f"{label} ", "Caption")
    _field(caption, f"SEQ {label} \\* ARABIC", str(number))
    caption.add_run(f". {title}")
    caption.paragraph_format.keep_with_next = keep_with_next


def _add(document: Any, block: Block, pngs: Mapping[int, bytes]) -> None:
    if isinstance(block, Heading):
        document.add_heading(block.text, block.level).paragraph_format.page_break_before = block.new_page or None
    elif isinstance(block, NumberedChart):
        holder = document.add_paragraph()
        holder.paragraph_format.keep_with_next = True
        picture = holder.add_run().add_picture(io.BytesIO(pngs[block.number]), Mm(_TEXT_WIDTH))
        picture._inline.docPr.set("descr", block.chart.title)
        _caption(document, "Figure", block.number, block.chart.title, bool(block.note))
        document.add_paragraph(block.note, "Note")
    elif isinstance(block, NumberedTable):
        _caption(document, "Table", block.number, block.table.title, True)
        _add_table(document, block)
        document.add_paragraph(block.note, "Note")
    elif isinstance(block, Step):
        document.add_heading(block.title, 3)
        document.add_paragraph(block.formula).paragraph_format.keep_with_next = True
        working = document.add_paragraph(table_layout.unbroken(block.numbers), "Working")
        if block.source:
            working.paragraph_format.keep_with_next = True
            document.add_paragraph(block.source, "Note")
    else:
        document.add_paragraph(
            table_layout.unbroken(block.text), None if block.style == "body" else block.style.capitalize()
        )


def _stays_with_the_next(row: int, last: int, has_note: bool) -> bool:
    return has_note if row == last else last <= table_layout.KEPT_WHOLE or row in (0, 1, last - 1)


def _add_table(document: Any, block: NumberedTable) -> None:
    columns, rows = block.table.columns, block.printed_rows()
    table = document.add_table(0, len(columns), "Table Grid")
    table.autofit = False
    margins = _element("w:tblCellMar")
    margins.extend(_element(f"w:{side}", w="50", type="dxa") for side in ("left", "right"))
    table._tbl.tblPr.insert_element_before(margins, "w:tblLook")
    for column, share in zip(table.columns, table_layout.widths(columns, rows), strict=True):
        column.width = Mm(share * _TEXT_WIDTH)
    # Looking a style up by name for every cell would take most of the export's time.
    styles = [document.styles["Table Text" if column.kind == "text" else "Table Number"].style_id for column in columns]
    for index, cells in enumerate([list(map(table_layout.heading, columns)), *rows]):
        row = table.add_row()
        row._tr.get_or_add_trPr().extend([_element("w:cantSplit"), *([] if index else [_element("w:tblHeader")])])
        for cell, words, style in zip(row.cells, cells, styles, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style
            paragraph.add_run(words).bold = not index or None
            if _stays_with_the_next(index, len(rows), bool(block.note)):
                paragraph.paragraph_format.keep_with_next = True
