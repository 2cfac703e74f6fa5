"""docs/walkthrough.md, step by step. With HYDRORISK_SCREENSHOTS set, it also retakes the manual's pictures."""

import io
import os
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.driver import ROOT

TABLES = re.findall(r"```csv\n(.*?)```", (ROOT / "docs" / "walkthrough.md").read_text(encoding="utf-8"), re.DOTALL)


def test_from_an_empty_study_to_a_report(visit):
    visitor = visit()
    page = visitor.page

    def picture(name):
        if os.environ.get("HYDRORISK_SCREENSHOTS"):
            page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
            page.wait_for_timeout(1000)
            page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

    def paste(table, text):
        panel = page.get_by_test_id("stExpander").filter(has_text=f"{table}: upload or paste")
        panel.locator("summary").click()
        panel.get_by_label("Or paste it").fill(text)
        page.keyboard.press("Control+Enter")
        visitor.click(re.compile("Use th"), within=panel)

    picture("overview")
    visitor.open_example(None)
    paste("Dams", TABLES[0])
    visitor.go("Spillway reliability")
    visitor.click("Add: spillway")
    visitor.click("Add: floods")
    visitor.tab("Edit")
    paste("Outlets", TABLES[1])
    paste("Design floods", TABLES[2])
    visitor.go("Overview")
    expect(page.get_by_text(re.compile("Top and Foot miss their limits.*failed outlets"))).to_be_visible()
    picture("weak-point")
    visitor.type("dams.top.spillway.outlets.radial_gates.test_interval", "30")
    expect(page.get_by_text("Every dam is within its limit")).to_be_visible()
    visitor.go("Scenarios and measures")
    page.get_by_role("textbox", name="Name").fill("Monthly tests")
    page.get_by_role("textbox", name="Cost").fill("0.2")
    visitor.click("Save the scenario")
    expect(page.get_by_text("The limit is met under Monthly tests")).to_be_visible()
    picture("scenario")
    visitor.go("Report and presenting")
    visitor.click("Write the report")
    summary = PdfReader(io.BytesIO(visitor.download("Download the report"))).pages[1].extract_text()
    assert "Top and Foot miss their limits" in summary and "Monthly tests" in summary
