import io
import zipfile

import docx
import pytest
from docx.shared import Mm

from hydrorisk_core.exports.document.material import ReportOptions
from hydrorisk_core.exports.document.outline import outline_of
from hydrorisk_core.exports.mathematics import Piece
from hydrorisk_core.exports.word.equations import equation
from hydrorisk_core.exports.word.styles import empty_document
from hydrorisk_core.exports.word.writer import word
from tests.exports import reading
from tests.samples import study_of


def firms_template():
    template, saved, relabelled = docx.Document(), io.BytesIO(), io.BytesIO()
    template.styles["Normal"].font.name, template.sections[0].left_margin = "Garamond", Mm(50)
    template.sections[0].header.paragraphs[0].text = "The firm's letterhead"
    template.add_paragraph("Type your report here")
    template.save(saved)
    with zipfile.ZipFile(relabelled, "w") as dotx:
        for name, content in reading.members(saved.getvalue()).items():
            dotx.writestr(name, content.replace(b"document.main+xml", b"template.main+xml"))
    return relabelled.getvalue()


def test_a_template_gives_its_styles_margins_and_header_but_not_its_text():
    options = ReportOptions(("overview",), template=firms_template())
    outline = outline_of(study_of({"d": {"prior": 1e-5}}), options, ".docx")
    outline.blocks[:] = [block for block in outline.blocks if block not in outline.charts]
    written = word(empty_document(options), outline, {})
    document = docx.Document(io.BytesIO(written))
    assert (document.styles["Normal"].font.name, round(document.sections[0].left_margin.mm)) == ("Garamond", 50)
    assert document.sections[0].header.paragraphs[0].text == "The firm's letterhead"
    assert "Type your report" not in reading.word_text(written)


def test_a_file_that_is_no_template_is_refused():
    with pytest.raises(ValueError, match="template cannot be opened"):
        empty_document(ReportOptions(template=b"%PDF-1.7"))


def test_each_entry_of_the_contents_points_at_its_heading(exported):
    body = docx.Document(io.BytesIO(exported(".docx"))).element
    marked = {each.xpath("w:bookmarkStart/@w:name")[0]: each.text for each in body.xpath("//w:p[w:bookmarkStart]")}
    entries = body.xpath("//w:fldSimple[starts-with(@w:instr, 'REF')]")
    listed = {entry.values()[0].split()[1]: entry[0].text for entry in entries}
    assert listed == marked and len(listed) > 3


def test_a_formula_is_an_equation_of_words_own():
    tags = {each.tag.rpartition("}")[2] for each in equation(Piece(r"\frac{a_i}{\sqrt{b}}", True)).iter()}
    assert {"oMath", "f", "sSub", "rad"} <= tags
