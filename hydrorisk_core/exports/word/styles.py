"""An empty document with the report's styles: ours, or as many of them as a firm's template leaves undefined."""

import copy
import io
import zipfile
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from ... import size_limits
from ...charts.printing import WIDTHS_MM
from ..document.material import PAPERS, ReportOptions
from .markup import element

_FONT = "Times New Roman"
"""Every system has it or a font of the same widths, on which the tables' columns rely."""
_HEADINGS = ("Title", "Subtitle", "Heading 1", "Heading 2", "Heading 3")
_BUILT_IN = (*_HEADINGS, "Caption", "TOC Heading", "Table Grid")
_OWN = {
    "Lead": (10.5, None),
    "Within": (10.5, "E8F1F8"),
    "Above": (10.5, "FBE0D0"),
    "Unknown": (10.5, "ECEDEE"),
    "Warning": (9.5, "FAF3E0"),
    "Formula": (11.5, None),
    "Working": (9, "F4F4F4"),
    "Note": (8.5, None),
    "Code": (9, "F4F4F4"),
    "Table Text": (8, None),
    "Table Number": (8, None),
    "toc 1": (10.5, None),
}
"""Sizes in points, and shading. An index in a formula is seven tenths of its size, and so still 8 pt."""
_KIND_OF_FILE = b"wordprocessingml.%s.main+xml"


def empty_document(options: ReportOptions) -> Any:
    ours = _ours(options.paper)
    if options.template is None:
        return ours
    theirs = _opened(options.template)
    for part in [part for part in theirs.element.body if part.tag != qn("w:sectPr")]:
        theirs.element.body.remove(part)
    defined = {style.name.casefold() for style in theirs.styles if style.name}
    for name in (name for name in (*_BUILT_IN, *_OWN) if name.casefold() not in defined):
        theirs.styles.element.append(lent := copy.deepcopy(ours.styles[name].element))
        for fonts in lent.xpath(".//w:rFonts") if name != "Code" else ():
            fonts.getparent().remove(fonts)
    section = theirs.sections[-1]
    for name in ("page_width", "page_height", "left_margin", "right_margin"):
        if getattr(section, name) is None:
            setattr(section, name, getattr(ours.sections[0], name))
    return theirs


def _opened(template: bytes) -> Any:
    """python-docx takes a .dotx only once it is told that it is a document."""
    file = io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(template)) as given, zipfile.ZipFile(file, "w") as relabelled:
            if sum(member.file_size for member in given.infolist()) > size_limits.TEMPLATE_BYTES:
                raise OverflowError
            for name in given.namelist():
                content = given.read(name)
                if name == "[Content_Types].xml":
                    content = content.replace(_KIND_OF_FILE % b"template", _KIND_OF_FILE % b"document")
                relabelled.writestr(name, content)
        return docx.Document(file)
    except OverflowError:
        raise ValueError(f"The template unpacks to more than {size_limits.TEMPLATE_BYTES / 1e6:g} MB.") from None
    except Exception:
        # A damaged archive or its XML can fail in any of several libraries.
        raise ValueError("The template cannot be opened. Save it in Word as .docx or .dotx, with no macros.") from None


def _ours(paper: str) -> Any:
    document: Any = docx.Document()
    section, styles, (width, height) = document.sections[0], document.styles, PAPERS[paper]
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.left_margin = section.right_margin = Mm((width - WIDTHS_MM["page"]) / 2)
    section.top_margin = section.bottom_margin = Mm(20)
    normal = styles["Normal"]
    normal.font.name, normal.font.size, normal.paragraph_format.space_after = _FONT, Pt(10.5), Pt(6)
    normal.paragraph_format.line_spacing = 1.0
    for name in _HEADINGS:
        # A theme's font would win over the one that is named.
        styles[name].element.rPr._remove_rFonts()
        styles[name].font.name = _FONT
    styles["Caption"].paragraph_format.space_before, styles["Caption"].paragraph_format.space_after = Pt(10), Pt(4)
    for name, (size, shade) in _OWN.items():
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size = normal, Pt(size)
        if shade:
            style.element.get_or_add_pPr().append(element("w:shd", val="clear", color="auto", fill=shade))
        if name.startswith(("Table", "toc")):
            style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(1.5)
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    for name in ("Within", "Above", "Unknown", "Lead", "Formula"):
        styles[name].paragraph_format.keep_with_next = True
    for name in ("Note", "Warning"):
        styles[name].paragraph_format.space_before = Pt(3)
    styles["Note"].font.color.rgb = RGBColor(0x5C, 0x62, 0x6B)
    styles["Code"].font.name = "Courier New"
    return document
