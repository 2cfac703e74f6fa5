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


def brief_text(dams, **more):
    options = ReportOptions(is_brief=True)
    return " ".join(reading.html_text(report(study_of(dams, **more), ".html", options)).split())


def test_a_structure_that_misses_its_own_limit_is_the_cause_and_not_the_larger_one():
    bank, lock = {"name": "Bank", "probability": 1e-3}, {"name": "Lock", "probability": 1e-4, "consequence_class": "I"}
    text = brief_text({"d": {"name": "Delta", "consequence_class": "III", "structures": {"bank": bank, "lock": lock}}})
    assert "Root cause: Lock" in text and "Delta: Lock, by its own class" in text
    assert "largest contributor" not in text and "The worst test of Delta: 0.67 to 6 times" in text


def test_failed_design_checks_keep_a_dam_in_the_brief_of_a_long_river():
    others = {f"d{i}": {"prior": 4e-4, "consequence_class": "II"} for i in range(8)}
    alder = embankment(650, name="Alder", consequence_class="IV", structures={"block": BLOCK})
    assert "sliding factor" in brief_text(others | {"alder": alder})


def test_a_measure_that_only_loosens_the_limit_is_called_so():
    measure = {"name": "Reclassify", "cost": 1, "changes": {"dams.d.consequence_class": "IV"}}
    text = brief_text({"d": {"name": "Alder", "prior": 1e-3, "consequence_class": "I"}}, scenarios={"m": measure})
    assert "raises the limit of Alder" in text and "makes no dam safer" in text


def test_a_verdict_that_hangs_on_a_ruling_says_so():
    ruling = {"ruled_out": [{"threat": "overtopping", "reason": "The owner says so."}]}
    modes = {"erosion": {"median": 75, "spread": 2}}
    dam = embankment(250, name="Alder", structures={"bank": {"modes": modes}}, ledger=ruling)
    assert "Alder is within its limit only because the study rules out" in brief_text({"d": dam})
