import datetime
import io

import pypdf
import pytest

from hydrorisk_core.exports.document.blocks import Heading, Paragraph
from hydrorisk_core.exports.document.material import ReportOptions
from hydrorisk_core.exports.document.outline import outline_of
from hydrorisk_core.exports.report import report
from hydrorisk_core.study.paths import with_values
from tests.exports import reading
from tests.models.verdict.studies import OVERTOPPING, embankment, section
from tests.samples import study_of

BLOCK = {"section": section(20, friction=0.8, cohesion=0), "modes": {"overtopping": OVERTOPPING}}
STUDY = study_of(
    {
        "d": embankment(650, name="Alder", consequence_class="II", structures={"block": BLOCK}),
        "e": {"name": "Birch", "prior": 0.01, "consequence_class": "I"},
    }
)
BRIEF = ReportOptions(("overview",), is_brief=True, date=datetime.date(2031, 3, 7))


def paragraphs(study, options):
    return [block for block in outline_of(study, options, ".html").blocks if isinstance(block, Paragraph)]


def test_the_brief_has_its_date_its_norm_and_a_failed_design_check():
    text = reading.html_text(report(STUDY, ".html", BRIEF))
    assert [words for words in ("7 March 2031", "DBN V.2.4-3", "sliding factor") if words not in text] == []


def test_a_failing_verdict_is_not_set_like_a_pass():
    styles = {
        name: [each.style for each in paragraphs(STUDY, BRIEF) if each.text.startswith(name)]
        for name in ("Alder", "Birch")
    }
    assert styles["Alder"][-1] == "within" and set(styles["Birch"]) == {"above"}


def test_a_comparison_is_a_chapter_and_a_sentence_of_the_brief():
    options = ReportOptions(("overview",), earlier=with_values(STUDY, {"dams.e.prior": 1e-6}))
    blocks = outline_of(STUDY, options, ".html").blocks
    chapter = blocks.index(Heading("Changes since the earlier study"))
    assert any("Birch goes from" in getattr(block, "text", "") for block in blocks[:chapter])


@pytest.mark.thorough
def test_the_brief_of_four_dams_has_at_most_eight_pages(river, browser_path):
    assert len(pypdf.PdfReader(io.BytesIO(report(river, ".pdf", ReportOptions(is_brief=True)))).pages) <= 8
