import csv
import io
import xml.etree.ElementTree as ET

import pytest
from PIL import Image
from playwright.sync_api import expect

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import locate, with_values
from tests.methods.test_tree_budget import tangled_study
from tests.models.verdict.studies import embankment
from tests.samples import HOIST, study_of


def spillway_figure(study):
    return analyse(study, Subject("spillway", "upper")).figures[0].short


def test_a_slider_gives_the_cores_figure_and_survives_a_page_switch_and_a_reload(visit, lighter_river):
    visitor, other = visit("spillway"), visit("spillway")
    visitor.hold_slider(HOIST, 0.25)
    visitor.page.mouse.up()
    expect(visitor.box(HOIST)).not_to_have_value("0.12")
    moved = visitor.box(HOIST).input_value()
    expected = spillway_figure(with_values(lighter_river, {HOIST: moved}))
    expect(visitor.headline).to_contain_text(expected)
    visitor.go("Overview")
    expect(visitor.box(HOIST)).to_have_value(moved)
    visitor.go("Spillway reliability")
    for each, figure in ((visitor, expected), (other, spillway_figure(lighter_river))):
        each.page.reload()
        expect(each.headline).to_contain_text(figure)
    visitor.click("Undo")
    expect(visitor.box(HOIST)).to_have_value("0.12")


def test_a_bad_value_is_named_and_the_study_stays_as_it_was(visit, lighter_river):
    visitor = visit("spillway")
    visitor.type("dams.upper.spillway.power_loss", "1.5")
    expect(visitor.page.get_by_text("Upper Dam › Spillway › Loss of power is 1.5")).to_be_visible()
    assert files.loads(visitor.saved()) == lighter_river


def test_a_saved_study_reopens_equal_and_a_broken_one_is_refused(visit, tmp_path):
    visitor, other = visit("spillway"), visit("spillway")
    visitor.type(HOIST, "0,0123456")
    visitor.click("Keep in the study")
    saved = files.loads(content := visitor.saved())
    assert locate(saved, HOIST).value == 0.0123456
    (tmp_path / "saved.toml").write_bytes(content)
    other.upload_study(tmp_path / "saved.toml")
    expect(other.box(HOIST)).to_have_value("0.0123456")
    (tmp_path / "broken.toml").write_text("format = 1\ncolour = 3")
    other.upload_study(tmp_path / "broken.toml")
    expect(other.page.get_by_text("colour is not a known key")).to_be_visible()
    other.page.keyboard.press("Escape")
    assert files.loads(other.saved()) == saved


def test_a_chart_downloads_as_real_images_and_a_table_as_csv(visit):
    visitor = visit("spillway")
    rows = list(csv.reader(io.StringIO(visitor.download("CSV").decode("utf-8-sig"))))
    assert 0 < float(rows[1][2]) < 1 and "assumed" in rows[1][-1]
    visitor.click("Download")
    image = Image.open(io.BytesIO(visitor.download("PNG")))
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert image.width / 300 * 25.4 == pytest.approx(170, abs=0.5)
    assert image.getpixel((0, 0))[:3] == (255, 255, 255) and len(image.getcolors(10**6)) > 100
    assert visitor.download("PDF").startswith(b"%PDF")
    words = " ".join(ET.fromstring(visitor.download("SVG")).itertext())
    assert "Discharge (m³/s)" in words and "assumed" in words


def test_a_fault_tree_is_built_without_a_file(visit):
    visitor = visit("fault_tree")
    visitor.choose("Dam", "Lower Dam")
    visitor.click("Add: fault tree")
    visitor.tab("Edit")
    expect(visitor.verdict).to_contain_text("no verdict")
    visitor.fill({"Name of the event": "Piping", "Its probability": "1/500"})
    visitor.click("Add the event")
    expect(visitor.headline).to_contain_text("2.00 × 10⁻³")


@pytest.mark.thorough
def test_the_overview_shows_a_sampled_range_and_never_a_stale_one(visit):
    visitor = visit("sensitivity")
    visitor.tab("Uncertainty")
    visitor.choose("Samples", "256")
    visitor.click("Sample the uncertain inputs")
    visitor.go("Overview")
    expect(visitor.page.get_by_text("The range under uncertainty")).to_be_visible()
    visitor.type(HOIST, "0.01")
    expect(visitor.page.get_by_text("The range under uncertainty")).to_have_count(0)


@pytest.mark.thorough
def test_a_table_is_pasted_with_a_question_about_its_comma_and_a_report_is_downloaded(visit):
    visitor = visit("spillway")
    visitor.choose("Dam", "Middle Dam")
    visitor.tab("Edit")
    visitor.page.get_by_text("Design floods: upload or paste").click()
    visitor.paste_box("dams.middle.floods.table").fill("Return period;Discharge (m3/s)\n10;1,380\n1000;2,800")
    visitor.page.get_by_text("1,234 is above a thousand").click()
    visitor.click("Use these 2 rows")
    assert [row.discharge for row in files.loads(visitor.saved()).dams["middle"].floods.table] == [1380, 2800]
    visitor.open_example("six-dam-cascade")
    visitor.go("Report and presenting")
    visitor.click("Write the report")
    assert visitor.download("Download the report").startswith(b"%PDF")


def test_a_figure_comes_at_once_and_within_waits_for_the_mean(visit):
    visitor = visit()
    figure_before = visitor.headline.inner_text().splitlines()[0]
    interval = visitor.box("dams.upper.spillway.outlets.bays.test_interval")
    cleared = visitor.page.get_by_text("Every dam is within its limit")
    interval.fill("29")
    interval.press("Enter")
    expect(visitor.headline).to_contain_text("Waiting for the mean")
    assert not cleared.count() and figure_before not in visitor.headline.inner_text()
    expect(cleared).to_be_visible()
    expect(visitor.headline).to_contain_text("Mean")


def test_a_threat_is_ruled_out_on_the_overview(visit, tmp_path):
    study = study_of({"d": embankment(hazards={"earthquake": {}})})
    (tmp_path / "study.toml").write_text(files.dumps(study), encoding="utf-8")
    visitor = visit()
    visitor.upload_study(tmp_path / "study.toml")
    expect(visitor.headline).to_contain_text("No verdict")
    visitor.tab("Ledger")
    visitor.page.get_by_role("textbox", name="Reason").fill("Checked for the *largest* credible earthquake.")
    visitor.click("Rule it out")
    expect(visitor.page.get_by_role("cell", name="Checked for the *largest* credible earthquake.")).to_be_visible()
    expect(visitor.headline).to_contain_text("Within the limit")


@pytest.mark.thorough
def test_the_columns_and_units_of_any_table_can_be_set_and_its_curve_is_drawn(visit):
    visitor = visit("spillway")
    visitor.choose("Dam", "Middle Dam")
    visitor.tab("Edit")
    visitor.page.get_by_text("Design floods: upload or paste").click()
    visitor.paste_box("dams.middle.floods.table").fill("HQ;Pegel;Jährlichkeit\n10000;3;10\n50000;5;1000")
    visitor.choose("“HQ” holds", "Peak discharge")
    visitor.choose("“Jährlichkeit” holds", "Flood probability (AEP)")
    visitor.page.get_by_test_id("stRadio").get_by_text("return periods, in years").click()
    visitor.settle()
    visitor.choose("Unit of Peak discharge", "Unit: ft³/s")
    expect(visitor.widget("preview:dams.middle.floods.table").locator(".point")).to_have_count(2)
    visitor.click("Use these 2 rows")
    table = files.loads(visitor.saved()).dams["middle"].floods.table
    assert [(row.aep, row.discharge) for row in table] == [
        pytest.approx((0.1, 283.168466)),
        pytest.approx((0.001, 1415.84233)),
    ]


@pytest.mark.thorough
def test_a_storm_is_replayed_played_and_presented(visit):
    visitor = visit("cascade")
    visitor.pick("Replay a storm")
    film = visitor.page.locator(".js-plotly-plot").first
    expect(visitor.page.get_by_text("The likeliest way to lose Middle Dam starts at Upper Dam")).to_be_in_viewport()
    film.get_by_text("▶ Play").click(force=True)
    expect(film).to_contain_text("hours before the first breach")
    expect(film).to_contain_text("breached")
    visitor.page.get_by_text("Present", exact=True).click()
    visitor.settle()
    visitor.choose("Replay", "A storm of your choice")
    visitor.choose("Dam that fails", "None, down to Lower Dam")
    expect(visitor.page.get_by_text("Every dam stands.")).to_be_visible()
    visitor.click("Gates that are stuck")
    visitor.page.get_by_role("slider", name="Upper Dam: Gated bays").press("End")
    expect(visitor.page.get_by_text("Upper Dam falls in a 1,000-year flood, with outlets shut")).to_be_visible()
    assert not visitor.errors


def test_an_earlier_study_is_compared_with_the_open_one(visit, tmp_path):
    for name, prior in (("earlier", 1e-6), ("later", 1e-2)):
        study = study_of({"d": {"name": "Alder", "prior": prior, "consequence_class": "I"}})
        (tmp_path / f"{name}.toml").write_text(files.dumps(study), encoding="utf-8")
    visitor = visit("compare")
    visitor.upload_study(tmp_path / "later.toml")
    visitor.widget("earlier-file").locator("input[type=file]").set_input_files(tmp_path / "earlier.toml")
    expect(visitor.verdict).to_contain_text("Alder goes from")
    expect(visitor.page.get_by_role("cell", name="Above the limit").first).to_be_visible()
    assert not visitor.errors


def test_a_tangled_tree_shows_its_progress_and_is_stopped(visit, tmp_path):
    (tmp_path / "study.toml").write_text(files.dumps(tangled_study()), encoding="utf-8")
    visitor = visit("fault_tree")
    visitor.click("Open…")
    visitor.page.get_by_role("dialog").locator("input[type=file]").set_input_files(tmp_path / "study.toml")
    expect(visitor.page.get_by_text("for 20 seconds at most")).to_be_in_viewport()
    visitor.click("Stop", within=visitor.widget("stop-solving"))
    expect(visitor.page.get_by_text("Solving the fault tree was stopped")).to_be_in_viewport()
    expect(visitor.headline).to_have_count(0)
