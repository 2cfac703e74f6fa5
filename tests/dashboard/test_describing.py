"""Describing a dam in a browser: nothing typed is lost, and every open line leads to its field."""

import re

import pytest
from playwright.sync_api import expect

from hydrorisk_core.readers.study_workbook import read_study
from hydrorisk_core.study import files
from tests.models.verdict.studies import embankment
from tests.samples import study_of


@pytest.mark.thorough
def test_typing_outlasts_a_reload_and_a_page_switch_even_if_it_does_not_fit_yet(visit):
    visitor = visit("describe")
    visitor.pick("Reservoir")
    visitor.field("Time to the flood").fill("31")
    expect(visitor.page.get_by_text("Edited since it was opened.")).to_be_visible()
    visitor.field("Normal pool").fill("414")
    expect(visitor.widget("bar-waiting")).to_contain_text("Upper Dam › Reservoir › Surcharge pool is 413")
    visitor.page.reload()
    visitor.settle()
    visitor.go("Overview")
    visitor.click("Go to it")
    expect(visitor.field("Normal pool")).to_have_value("414")
    expect(visitor.field("Normal pool")).to_be_focused()
    visitor.fill({"Surcharge pool": "414.5"})
    expect(visitor.widget("bar-waiting")).to_have_count(0)
    pool = files.loads(visitor.saved()).dams["upper"].reservoir
    assert (pool.normal_level, pool.surcharge_level, pool.rise_time) == (414, 414.5, 31)


def test_an_entry_and_a_click_are_not_lost_to_the_next_click_while_the_server_is_busy(visit, url):
    visitor = visit("describe")
    sidebar = visitor.page.get_by_test_id("stSidebar")
    with url.stalled():
        visitor.field("Name").clear()
        visitor.field("Name").press_sequentially("Renamed")
        sidebar.get_by_role("link", name="River and limits").click()
        visitor.page.wait_for_timeout(500)
    expect(visitor.page).to_have_title("River and limits · HydroRisk")
    expect(visitor.field("Name")).to_have_value("Renamed")
    visitor.settle()
    with url.stalled():
        visitor.page.get_by_role("button", name="Undo").first.click()
        sidebar.get_by_role("link", name="Describe a dam").click()
    expect(visitor.page.get_by_text("Undid the change of Upper Dam › Name")).to_be_visible()


@pytest.mark.thorough
def test_a_curve_is_typed_cell_by_cell(visit):
    visitor = visit("describe")
    visitor.choose("Dam", "Lower Dam")
    visitor.pick("Earthquake")
    table = visitor.place("dams.lower.hazards.earthquake.hazard")
    visitor.fill_row(table, ["0.01", "0.05"])
    expect(visitor.widget("bar-waiting")).to_contain_text("needs at least two rows")
    visitor.fill_row(table, ["1e-4", "0.3"])
    expect(visitor.widget("bar-waiting")).to_have_count(0)
    hazard = files.loads(visitor.saved()).dams["lower"].hazards.earthquake.hazard
    assert [(row.aep, row.acceleration) for row in hazard] == [(0.01, 0.05), (1e-4, 0.3)]


def test_a_click_on_the_river_opens_the_ledger_whose_open_line_leads_to_its_field(visit, tmp_path):
    shaken = {"earthquake": {"hazard": [{"aep": 0.01, "acceleration": 0.1}, {"aep": 1e-5, "acceleration": 0.5}]}}
    (tmp_path / "study.toml").write_text(files.dumps(study_of({"d": embankment(hazards=shaken)})), encoding="utf-8")
    visitor = visit()
    visitor.upload_study(tmp_path / "study.toml")
    label = visitor.page.locator(".js-plotly-plot").first.get_by_text("No verdict").bounding_box()
    visitor.page.mouse.move(label["x"] + 20, label["y"])
    visitor.page.wait_for_timeout(300)
    visitor.page.mouse.click(label["x"] + 25, label["y"] + 5)
    visitor.click(re.compile("Close “.*earthquake”"), within=visitor.page.get_by_role("dialog"))
    expect(visitor.page.get_by_role("button", name="Add a failure mode")).to_be_in_viewport()
    visitor.click("Add a failure mode")
    visitor.click("Failure in an earthquake", "menuitem")
    expect(visitor.verdict).not_to_contain_text("no verdict")
    expect(visitor.field("Median (g) · assumed")).to_have_value("0.6")


@pytest.mark.thorough
def test_the_chosen_dam_holds_from_page_to_page_and_sliders_have_plain_names(visit):
    visitor = visit()
    visitor.go("Fault trees")
    expect(visitor.verdict).to_contain_text("Tributary Dam")
    visitor.go("Describe a dam")
    visitor.choose("Dam", "Middle Dam")
    visitor.pick("Outlets")
    visitor.page.reload()
    visitor.settle()
    expect(visitor.page.get_by_role("heading", name="Outlets", exact=True)).to_be_visible()
    visitor.go("Overview")
    expect(visitor.box("dams.middle.floods.size_factor")).to_be_visible()
    for title in ("Spillway reliability", "Monte Carlo stability"):
        visitor.go(title)
        expect(visitor.verdict).to_contain_text("Middle Dam")
    names = [slider.get_attribute("aria-label") for slider in visitor.page.get_by_role("slider").all()]
    assert "Pool level, mean (m) ·\u00a0assumed" in names and not re.search(r"[\\\[]", "".join(names))


def test_the_mark_on_assumed_inputs_opens_them_and_leads_to_each(visit):
    visitor = visit("spillway")
    visitor.click(re.compile("Rests on \\d+ assumed inputs"))
    visitor.click("Go to it", within=visitor.page.get_by_role("dialog"))
    expect(visitor.page).to_have_title(re.compile("Describe a dam|River and limits"))
    expect(visitor.page.locator("input:focus")).to_have_count(1)


@pytest.mark.thorough
def test_a_study_goes_out_as_a_workbook_and_comes_back(visit, lighter_river, tmp_path):
    visitor = visit()
    visitor.click(re.compile("^As"))
    (tmp_path / "study.xlsx").write_bytes(content := visitor.download("The study as an Excel workbook"))
    assert read_study(content, "study.xlsx") == lighter_river
    visitor.page.keyboard.press("Escape")
    visitor.open_example(None)
    visitor.upload_study(tmp_path / "study.xlsx")
    assert files.loads(visitor.saved()) == lighter_river


@pytest.mark.parametrize("page", ["", "stability", "combinations"])
def test_no_headline_figure_is_cut_off_on_a_narrow_screen(visit, page):
    visitor = visit(page, size=(820, 900))
    is_whole = """metric => [metric, ...metric.querySelectorAll('div, p')].every(
        each => each.scrollWidth <= each.clientWidth + 1 && each.getBoundingClientRect().right <= innerWidth)"""
    metrics = visitor.page.get_by_test_id("stMetric").all()
    assert len(metrics) >= 3 and all(metric.evaluate(is_whole) for metric in metrics)


@pytest.mark.thorough
def test_an_assumed_input_leads_to_its_field_while_the_rest_are_still_being_weighed(visit):
    visitor = visit()
    visitor.page.get_by_role("button", name="Rests on").click()
    dialog = visitor.page.get_by_role("dialog")
    expect(dialog).to_contain_text("The order can still change")
    dialog.get_by_role("button", name="Go to it").first.click()
    expect(visitor.page).to_have_title("Describe a dam · HydroRisk")
    expect(dialog).to_have_count(0)
