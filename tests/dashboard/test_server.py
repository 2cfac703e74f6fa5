import contextlib
import http.client

import pytest
from playwright.sync_api import expect

from hydrorisk_core import notation
from hydrorisk_core.study import files
from tests import driver

STUDY = '# mine\nformat = 1\n\n[dams.a]\nname = "*b* <b>x</b> $a$ :red[c]"\nprior = 1e-4 # guessed\n'
PRIOR = "dams.a.prior"


def test_edits_survive_a_restart_and_are_saved_in_place(chromium, tmp_path):
    (path := tmp_path / "study.toml").write_text(STUDY)
    port = driver.free_port()
    with driver.server(tmp_path, path, port=port) as url:
        visitor = driver.Visitor(chromium, url)
        expect(visitor.page.get_by_test_id("stMetricLabel")).to_contain_text("*b* <b>x</b> $a$ :red[c] fails")
        visitor.type(PRIOR, "0.002")
    with driver.server(tmp_path, path, port=port):
        visitor.page.reload()
        expect(visitor.box(PRIOR)).to_have_value("0.002")
        expect(visitor.page.get_by_role("button", name="Save to study.toml")).to_be_disabled()
        visitor.click("Keep in the study")
        visitor.click("Save to study.toml")
        assert path.read_text() == STUDY.replace("1e-4", "0.002")
        path.write_text(STUDY)
        visitor.type(PRIOR, "0.003")
        expect(visitor.page.get_by_text("has changed on disk")).to_be_visible()
        visitor.click("Open…")
        expect(visitor.page.get_by_role("button", name="Start an empty study")).to_be_disabled()


@pytest.mark.thorough
def test_ten_visitors_get_their_own_answers_and_cannot_write_to_a_shared_server(chromium, tmp_path):
    (path := tmp_path / "study.toml").write_text(STUDY)
    with driver.server(tmp_path / "drafts", path, "--shared") as url:
        visitors = [driver.Visitor(chromium, url, size=(1100, 700)) for _ in range(10)]
        for number, visitor in enumerate(visitors, 2):
            visitor.box(PRIOR).fill(f"{number}e-3")
        for visitor in visitors:
            visitor.box(PRIOR).press("Enter")
        for number, visitor in enumerate(visitors, 2):
            expect(visitor.headline).to_contain_text(notation.probability(number / 1000))
            expect(visitor.page.get_by_role("button", name="Save to")).to_have_count(0)
        for address in ("app/static/study.toml", "study.toml", "media/study.toml"):
            assert "guessed" not in visitors[0].page.request.get(f"{url}/{address}").text()
        for visitor in visitors:
            visitor.page.context.close()
    assert path.read_text() == STUDY


@pytest.mark.thorough
def test_a_long_run_does_not_hold_up_another_visitor(visit):
    runner, other = visit("sensitivity"), visit("cascade")
    runner.tab("Uncertainty")
    runner.choose("Samples", "8192")
    runner.page.get_by_role("button", name="Sample the uncertain inputs").click()
    expect(runner.page.get_by_text("% done")).to_be_visible()
    other.type("dams.upper.spillway.outlets.bays.hoist_failure_rate", "0.01")
    expect(other.page.get_by_test_id("stMetricDelta").first).to_contain_text("▼")
    expect(runner.page.get_by_text("% done")).to_be_visible()
    runner.widget("stop:uncertainty").locator("button").click()
    expect(runner.page.get_by_text("Stopped.")).to_be_visible()


def test_presenting_hides_the_editing_and_switches_scenario_in_one_click(visit):
    visitor = visit(size=(1280, 720))
    visitor.page.get_by_text("Present", exact=True).click()
    visitor.click("Replace the hoists")
    expect(visitor.page.get_by_text("Every dam is within its limit")).to_be_in_viewport()
    expect(visitor.page.get_by_text("assumed inputs").first).to_be_in_viewport()
    expect(visitor.page.get_by_role("button", name="Keep in the study")).to_have_count(0)
    expect(visitor.page.get_by_role("tab")).to_have_count(0)
    expect(visitor.page.get_by_role("slider")).to_have_count(len(files.example().pinned))
    visitor.click("Baseline")
    expect(visitor.page.get_by_text("Upper Dam misses its limit")).to_be_visible()


def test_a_strange_name_is_answered_only_through_a_proxy_to_a_shared_server(chromium, tmp_path):
    """The browser takes any name under .localhost for 127.0.0.1."""
    (path := tmp_path / "study.toml").write_text(STUDY)
    (tmp_path / "secrets.py").write_text("raise SystemExit('imported from the current folder')")

    def handshake(url, host):
        connection = http.client.HTTPConnection(url.removeprefix("http://"), timeout=20)
        upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
        connection.request(
            "GET", "/_stcore/stream", headers={"Host": host, "Sec-WebSocket-Key": "A" * 22 + "==", **upgrade}
        )
        with contextlib.closing(connection):
            return connection.getresponse().status

    with driver.server(tmp_path, path, cwd=tmp_path) as url:
        assert (handshake(url, "localhost"), handshake(url, "dams.example.org")) == (101, 403)
    with driver.server(tmp_path, path, "--allow-host", "dams.example.org") as url:
        assert (handshake(url, "dams.example.org"), handshake(url, "other.example.org")) == (101, 403)
    with driver.server(tmp_path, path, "--shared") as url:
        named = url.replace("127.0.0.1", "dams.localhost")
        page = chromium.new_page()
        page.goto(named)
        expect(page.get_by_text("does not answer to that name")).to_be_visible()
        proxied = driver.Visitor(chromium, named, extra_http_headers={"X-Forwarded-For": "192.0.2.1"})
        expect(proxied.headline).to_contain_text("1.00 × 10⁻⁴")


@pytest.mark.thorough
def test_two_dashboards_keep_their_own_drafts_and_neither_lists_file_names(chromium, tmp_path):
    (path := tmp_path / "study.toml").write_text(STUDY)
    with driver.server(tmp_path, path) as first, driver.server(tmp_path, path) as second:
        visitor = driver.Visitor(chromium, first)
        visitor.type(PRIOR, "0.002")
        visitor.page.add_init_script(
            "window.menus = ''; new MutationObserver(() => menus += "
            "document.querySelector('[data-testid=stSidebarNav]')?.textContent ?? '')"
            ".observe(document, {childList: true, subtree: true})"
        )
        visitor.page.goto(second)
        expect(visitor.box(PRIOR)).to_have_value("1e-4")
        visitor.type(PRIOR, "0.003")
        menus = visitor.page.evaluate("menus")
        assert "Fault trees" in menus and "fault tree" not in menus
    with driver.server(tmp_path, path) as again:
        visitor.page.goto(again)
        expect(visitor.box(PRIOR)).to_have_value("0.002")
