"""Nothing that is tried can change what is signed."""

import hashlib
import io
import json
import re
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from hydrorisk_core.study import files
from tests import driver
from tests.samples import HOIST, study_of

FIVE_TIMES_ITS_LIMIT = study_of(
    {"a": {"name": "Alder", "consequence_class": "II", "prior": 2.5e-3}},
    scenarios={"repair": {"name": "Repair", "cost": 1, "changes": {"dams.a.prior": 1e-4}}},
)


@pytest.fixture
def visitor(visit, tmp_path):
    (tmp_path / "study.toml").write_text(files.dumps(FIVE_TIMES_ITS_LIMIT), encoding="utf-8")
    visitor = visit()
    visitor.upload_study(tmp_path / "study.toml")
    return visitor


def switch_presenting(visitor):
    visitor.page.get_by_text("Present", exact=True).click()
    visitor.settle()


def first_pages_of_the_report(visitor):
    visitor.click("Write the report")
    pages = PdfReader(io.BytesIO(visitor.download("Download the report"))).pages
    return [" ".join(page.extract_text().split()) for page in pages[:2]]


def test_a_rehearsed_scenario_reaches_neither_the_saved_study_nor_the_report_unless_it_is_chosen(visitor):
    switch_presenting(visitor)
    visitor.click("Repair")
    expect(visitor.verdict).to_contain_text("Every dam is within its limit")
    switch_presenting(visitor)
    expect(visitor.bar).to_contain_text("What-if “Repair”, not the study. Alder › Own failure probability")
    assert files.loads(visitor.saved()) == FIVE_TIMES_ITS_LIMIT
    visitor.go("Report and presenting")
    title, summary = first_pages_of_the_report(visitor)
    assert "Alder misses its limit: its probability of failure is 5 times" in summary and "What-if" not in title
    visitor.pick("The what-if")
    title, summary = first_pages_of_the_report(visitor)
    assert "What-if “Repair”, not the study" in title and "Every dam is within its limit" in summary


def test_pressing_baseline_keeps_the_consequences_that_were_typed(visitor):
    visitor.go("Consequences and risk")
    visitor.fill({"Lives lost": "40", "Cost of failure": "600"})
    switch_presenting(visitor)
    visitor.click("Repair")
    visitor.click("Baseline")
    expect(visitor.headline).to_contain_text("0.1 lives a year")
    switch_presenting(visitor)
    assert files.to_data(files.loads(visitor.saved()).dams["a"].consequences) == {"lives": 40, "cost": 600}


def test_a_chart_and_a_table_that_are_exported_under_a_what_if_name_it(visitor):
    visitor.type("dams.a.prior", "1e-4")
    assert "What-if, not the study" in visitor.download("CSV").decode()
    visitor.click("Download")
    words = " ".join(" ".join(ET.fromstring(visitor.download("SVG")).itertext()).split())
    assert "What-if: The river" in words and "Own failure probability: 0.0025" in words


@pytest.mark.thorough
def test_undo_says_what_it_undid_and_removing_and_resetting_ask_first(visitor):
    visitor.type("dams.a.prior", "0.001")
    visitor.click("Keep in the study")
    visitor.click("Undo")
    expect(visitor.page.get_by_text("Undid keeping the what-if in the study.")).to_be_visible()
    expect(visitor.bar).to_be_visible()
    visitor.click("Redo")
    expect(visitor.bar).to_have_count(0)
    visitor.go("River and limits")
    for button in ("Reset", "Remove Alder"):
        visitor.click(button)
        visitor.click("Cancel")
        assert files.loads(visitor.saved()).dams["a"].prior == 0.001
    visitor.click("Remove Alder")
    visitor.click("Remove it")
    assert not files.loads(visitor.saved()).dams
    visitor.click("Undo")
    expect(visitor.page.get_by_text("Undid removing Alder.")).to_be_visible()


def test_a_printed_what_if_says_so_in_its_title_and_its_verdict(visitor):
    visitor.type("dams.a.prior", "1e-4")
    first = " ".join(PdfReader(io.BytesIO(visitor.page.pdf())).pages[0].extract_text().split())
    assert "not the study. Overview" in first and re.search("not the study. (Every dam|Alder) is within", first)


def test_presenting_shows_the_recommended_measures_before_and_after(visitor):
    switch_presenting(visitor)
    visitor.click("Recommended measures")
    row = visitor.page.get_by_role("row").filter(has_text="Alder")
    expect(row).to_contain_text(re.compile("2.50 × 10⁻³.*Above the limit.*1.00 × 10⁻⁴.*Within the limit"))


def test_a_measure_is_made_and_edited_by_the_names_of_its_inputs(visitor):
    visitor.go("Scenarios and measures")
    visitor.tab("Edit")
    visitor.fill({"Name of a new": "repair"})
    visitor.click("Add it")
    expect(visitor.page.get_by_text("Give this one a name of its own")).to_be_visible()
    visitor.fill({"Name of a new": "Buy out the valley"})
    visitor.click("Add it")
    visitor.fill({"Cost (million EUR)": "7"})
    visitor.choose("Change another input", "Alder › Class")
    visitor.choose("Alder › Class, in place of II", "III")
    measure = files.loads(visitor.saved()).scenarios["buy_out_the_valley"]
    assert (measure.cost, measure.changes) == (7, {"dams.a.consequence_class": "III"})


def test_a_draft_of_the_first_release_opens_with_its_sliders_as_a_what_if(chromium, tmp_path):
    draft, token = Path(__file__).parents[1] / "study" / "drafts" / "format_1.json", "0123456789abcdef" * 2
    (tmp_path / f"{hashlib.sha256(token.encode()).hexdigest()}.json").write_bytes(draft.read_bytes())
    kept = json.loads(draft.read_bytes())
    with driver.server(tmp_path) as url:
        cookie = {"name": "hydrorisk_browser", "value": token, "domain": "127.0.0.1", "path": "/", "expires": -1}
        visitor = driver.Visitor(chromium, url, storage_state={"cookies": [cookie]})
        expect(visitor.bar).to_contain_text(re.compile("What-if, not the study.*Crest: 54 m → 54.2 m.*failure rate"))
        assert files.to_data(files.loads(visitor.saved())) == kept["baseline"]
        visitor.click("Keep in the study")
        assert (
            files.to_data(files.loads(visitor.saved()))["dams"]["d"]["reservoir"]
            == kept["study"]["dams"]["d"]["reservoir"]
        )


@pytest.mark.parametrize(
    ("page", "path", "value", "label"),
    [
        ("cascade", HOIST, "0.05", "Hoist failure rate"),
        ("spillway", "dams.upper.spillway.power_loss", "0.001", "Loss of power"),
        ("combinations", "dams.upper.floods.size_factor", "1.2", "Flood size"),
        ("stability", "dams.middle.structures.monolith.section.friction.mean", "0.7", "Friction"),
    ],
)
def test_the_sensitivity_to_the_slider_last_moved_is_on_the_first_screen(visit, page, path, value, label):
    visitor = visit(page)
    visitor.box(path).fill(value)
    visitor.box(path).press("Enter")
    visitor.page.get_by_role("radiogroup").get_by_text("Sensitivity").click()
    chart = visitor.page.locator(".js-plotly-plot").filter(has_text=f"Now, at {value}")
    expect(chart.locator(".xtitle")).to_contain_text(label)
    expect(chart.locator(".legend")).to_contain_text("Limit")
    # The chart is drawn again once its break-even is known, so it is measured in one call.
    assert chart.evaluate("chart => chart.getBoundingClientRect().bottom") <= visitor.bar.bounding_box()["y"]
    expect(chart).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("how", ["box", "slider"])
def test_a_click_made_before_the_answer_arrives_does_not_take_a_change_back(chromium, url, how):
    visitor = driver.Visitor(chromium, url)
    with visitor.slow_line("spillway"):
        if how == "box":
            visitor.box(HOIST).fill("0.05")
            visitor.box(HOIST).press("Enter")
        else:
            visitor.hold_slider(HOIST, 0.2)
            visitor.page.mouse.up()
        moved_to = "0.05" if how == "box" else visitor.slider(HOIST).get_by_test_id("stSliderThumbValue").inner_text()
        visitor.page.wait_for_timeout(2000)
        visitor.page.get_by_role("radiogroup").get_by_text("Sensitivity").click()
        visitor.page.wait_for_timeout(500)
    expect(visitor.page.locator(".js-plotly-plot").first).to_contain_text(f"Now, at {moved_to}")
    expect(visitor.slider(HOIST).get_by_test_id("stSliderThumbValue")).to_have_text(moved_to)
    expect(visitor.bar).to_be_visible()
    visitor.page.context.close()


@pytest.mark.thorough
def test_a_click_made_before_the_answer_arrives_does_not_bring_a_discarded_what_if_back(chromium, url):
    visitor = driver.Visitor(chromium, url, "spillway")
    visitor.type(HOIST, "0.05")
    with visitor.slow_line("spillway"):
        visitor.bar.get_by_role("button", name="Discard").click()
        visitor.page.wait_for_timeout(2000)
        visitor.page.get_by_role("radiogroup").get_by_text("Sensitivity").click()
        visitor.page.wait_for_timeout(500)
    expect(visitor.page.locator(".js-plotly-plot").first).to_contain_text("Now, at 0.12")
    expect(visitor.bar).to_have_count(0)
    visitor.page.context.close()
