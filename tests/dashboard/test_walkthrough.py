"""docs/walkthrough.md, step by step. With HYDRORISK_SCREENSHOTS set, it also retakes the manual's pictures."""

import io
import os
import re
from functools import partial

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from hydrorisk_core.study import files
from hydrorisk_core.study.placeholders import placeholders_of
from tests.driver import ROOT, Visitor, server

TABLES = re.findall(r"```csv\n(.*?)```", (ROOT / "docs" / "walkthrough.md").read_text(encoding="utf-8"), re.DOTALL)
MOST_STEPS = 30


def start_a_dam(visitor, name, choices, place=None):
    visitor.fill({"Name of the dam": name})
    for choice in choices:
        visitor.pick(choice)
    if place:
        visitor.choose("Place on the river", place)
    visitor.click("Start this dam")


def fill_the_section(visitor):
    section = "dams.foot.structures.gravity_dam.section"
    visitor.fill({"Base level": "115"})
    visitor.fill({"Mean": "0.85"}, visitor.place(f"{section}.friction"))
    visitor.fill({"Mean": "400"}, visitor.place(f"{section}.cohesion"))
    visitor.fill({"Base width": "34", "Crest width": "5"})


def levels(normal, surcharge, crest, hours):
    return {"Normal pool": normal, "Surcharge pool": surcharge, "Crest (m)": crest, "Time to the flood": hours}


def steps_to_a_verdict(visitor, picture):
    """Each is a click, a filled form or a pasted table."""
    yield visitor.open_example(None)
    yield start_a_dam(visitor, "Top", ["Embankment", "Gated", "II"])
    expect(visitor.verdict).to_contain_text("Top has no verdict. Made-up placeholders")
    yield visitor.paste("dams.top.floods.record", TABLES[0])
    yield visitor.pick("Outlets")
    gates = {"Number": "4", "Capacity": "300", "Sill level": "305", "Hoist": "0.04"}
    yield visitor.fill(gates | {"Common-cause": "0.05", "Loss of power": "0"})
    yield visitor.pick("Reservoir")
    yield visitor.fill(levels("312", "314", "316", "18"))
    yield visitor.paste("dams.top.reservoir.storage", TABLES[1])
    expect(visitor.verdict).to_contain_text("Top misses its limit")
    picture("describe")
    yield visitor.pick("Consequences")
    yield visitor.fill({"Lives lost": "12", "Cost of failure": "80"})
    yield visitor.click("New dam")
    yield start_a_dam(visitor, "Foot", ["Gravity dam", "Free crest", "II"], "Next below Top")
    yield visitor.paste("dams.foot.floods.table", TABLES[2])
    yield visitor.pick("Outlets")
    yield visitor.fill({"Capacity": "1500", "Sill level": "150"})
    yield visitor.pick("Reservoir")
    yield visitor.fill(levels("150", "154", "155", "20"))
    yield visitor.paste("dams.foot.reservoir.storage", TABLES[3])
    yield visitor.pick("Structures and failure modes")
    yield fill_the_section(visitor)
    yield visitor.click("Draw it")
    yield visitor.pick("Earthquake")
    yield visitor.paste("dams.foot.hazards.earthquake.hazard", TABLES[4])
    yield visitor.go("Overview")


def take_a_picture(page, name):
    if os.environ.get("HYDRORISK_SCREENSHOTS"):
        page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
        page.mouse.move(0, 0)
        page.wait_for_timeout(1000)
        page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")


@pytest.mark.thorough
def test_the_whole_example_opens_with_its_means(chromium, tmp_path):
    with server(tmp_path) as url:
        visitor = Visitor(chromium, url)
        expect(visitor.headline).to_contain_text("Mean")
        take_a_picture(visitor.page, "overview")


def test_from_an_empty_study_to_a_report(visit):
    visitor = visit()
    page, picture = visitor.page, partial(take_a_picture, visitor.page)
    errors_by_step = [visitor.errors for _ in steps_to_a_verdict(visitor, picture)]
    assert len(errors_by_step) <= MOST_STEPS and not any(errors_by_step)
    picture("weak-point")
    study = files.loads(visitor.saved())
    assert [placeholders_of(study, dam) for dam in study.dams] == [[], []]
    assert (study.dams["top"].reservoir.crest_level, study.dams["top"].downstream) == (316, "foot")
    expect(visitor.headline).to_contain_text("Above the limit")
    expect(page.get_by_test_id("stMetricValue").nth(1)).to_contain_text("Within the limit")
    visitor.choose("Inputs", "Top")
    visitor.type("dams.top.spillway.outlets.gated_bays.test_interval", "30")
    expect(visitor.verdict).to_contain_text("Every dam is within its limit")
    visitor.pick("Sensitivity")
    expect(page.get_by_text("To meet the limit, “Test interval” must stay at or below")).to_be_visible()
    picture("what-if")
    visitor.click("Save as a scenario")
    visitor.fill({"Name": "Monthly tests", "Cost": "0.2"}, page.get_by_role("dialog"))
    visitor.click("Save the scenario")
    expect(visitor.verdict).to_contain_text("Top misses its limit")
    visitor.go("Report and presenting")
    visitor.click("Write the report")
    pages = PdfReader(io.BytesIO(visitor.download("Download the report"))).pages
    brief = " ".join(" ".join(each.extract_text() for each in pages[1:5]).split())
    assert "Top misses its limit" in brief and "Monthly tests" in brief.partition("Recommended measures")[2]
