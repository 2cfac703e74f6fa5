"""A real server and a real browser, for the tests and the benchmarks."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
import zlib
from contextlib import contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", "msedge"])), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
expect.set_options(timeout=30_000)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Address(str):
    """A server's address, with a way to make the server as slow as the busiest machine would."""

    def __new__(cls, url, process):
        address = super().__new__(cls, url)
        address.process = process
        return address

    @contextmanager
    def stalled(self):
        processes = [parent := psutil.Process(self.process.pid), *parent.children(recursive=True)]
        for process in processes:
            process.suspend()
        try:
            yield
        finally:
            for process in processes:
                process.resume()


@contextmanager
def server(drafts, *arguments, port=None, command=None, cwd=None):
    port = port or free_port()
    command = command or [
        sys.executable,
        "-m",
        "hydrorisk_core",
        "serve",
        "--no-browser",
        *map(str, arguments),
        "--port",
    ]
    environment = {**os.environ, "HYDRORISK_DRAFTS": str(drafts)}
    process = subprocess.Popen([*command, str(port)], env=environment, cwd=cwd or ROOT, stdout=subprocess.DEVNULL)
    url = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        for _ in range(600):
            assert process.poll() is None, "the server stopped"
            try:
                direct.open(f"{url}/_stcore/health", timeout=1).close()
                break
            except OSError:
                time.sleep(0.1)
        yield Address(url, process)
    finally:
        process.kill()
        process.wait()


@contextmanager
def browser():
    with sync_playwright() as playwright:
        # The same engine without a browser's own windows, for a third less of the processor.
        program = shutil.which("chromium-headless-shell") or BROWSER
        yield playwright.chromium.launch(executable_path=program, args=[*QUIET, "--font-render-hinting=none"])


def _class_of(key):
    return "st-key-" + "".join(c if c.isalnum() or c in "_-" else "-" for c in key)


class Visitor:
    """One person at the dashboard, with cookies of their own."""

    def __init__(self, chromium, url, path="", size=(1440, 900), **options):
        self.url = url
        self.page = chromium.new_context(**options).new_page()
        self.page.on("request", lambda request: self.requested.append(request.url))
        self.page.on("websocket", self._listen)
        self.arrive(path, size)

    def arrive(self, path="", size=(1440, 900)):
        self.requested, self.is_answered = [], True
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.goto(f"{self.url}/{path}")
        self.settle()

    def leave(self):
        """The next to arrive is a stranger, but is spared compiling the page's scripts, which takes seconds."""
        self.page.goto(f"{self.url}/_stcore/health")
        self.page.evaluate("localStorage.clear()")
        self.page.context.clear_cookies()

    def _listen(self, connection):
        """The page looks at rest until a busy server has begun to answer, so the traffic is watched too."""
        connection.on("framesent", lambda _: setattr(self, "is_answered", False))
        connection.on("framereceived", lambda _: setattr(self, "is_answered", True))

    @contextmanager
    def slow_line(self, path=""):
        """Opens a page. The server works on, but its answers arrive only when the block ends."""
        held, is_held = [], False

        def relay(line):
            line.connect_to_server().on_message(
                lambda frame: held.append((line, frame)) if is_held else line.send(frame)
            )

        self.page.route_web_socket("**/_stcore/stream", relay)
        self.arrive(path)
        is_held = True
        yield
        is_held = False
        for line, frame in held:
            line.send(frame)
        self.settle()

    def settle(self):
        self.page.locator("h1").first.wait_for(timeout=90_000)
        calm = 0
        for _ in range(1500):
            state = self.page.get_by_test_id("stApp").get_attribute("data-test-script-state")
            is_calm = state == "notRunning" and self.is_answered and not self.page.get_by_test_id("stSkeleton").count()
            calm = calm + 1 if is_calm else 0
            if calm == 4:
                return
            self.page.wait_for_timeout(60)
        raise TimeoutError("the page never came to rest")

    def go(self, title):
        self.page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()
        expect(self.page).to_have_title(f"{title} · HydroRisk")
        self.settle()

    def click(self, name, role="button", within=None):
        (within or self.page).get_by_role(role, name=name).first.click()
        self.settle()

    def tab(self, name):
        self.click(name, "tab")

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).first.click()
        self.click(option, "option")

    def pick(self, label):
        """An option of a radio group or of a segmented control."""
        self.page.get_by_test_id("stMain").get_by_role("radiogroup").get_by_text(label, exact=True).first.click()
        self.settle()

    def field(self, label, within=None):
        """The first whose label begins so."""
        return (within or self.page).get_by_role("textbox", name=re.compile("^" + re.escape(label))).first

    def fill(self, values, within=None):
        """As a person does, with no Enter and no button."""
        for label, value in values.items():
            self.field(label, within).fill(value)
        self.page.keyboard.press("Tab")
        self.settle()

    def place(self, path):
        return self.page.locator(f".st-key-at-{zlib.crc32(path.encode()):x}")

    def paste_box(self, path):
        return self.page.locator(f'[class*="st-key-kept-paste-{path.replace(".", "-")}-"] textarea')

    def paste(self, path, text):
        self.paste_box(path).fill(text)
        expect(self.page.get_by_role("button", name=re.compile("^Use th"))).to_be_enabled()
        self.settle()
        self.click(re.compile("^Use th"))

    def saved(self):
        return self.download(re.compile("^(Save|Download)$"), self.page.get_by_test_id("stSidebar"))

    def widget(self, key):
        return self.page.locator("." + _class_of(key))

    def _any_version_of(self, key):
        """The one before stays in the page, hidden, until the run ends."""
        return self.page.locator(f'[class*="{_class_of(key)}-"]').filter(visible=True)

    def slider(self, path):
        return self._any_version_of(f"slider:{path}")

    def box(self, path):
        return self._any_version_of(f"box:{path}").locator("input")

    def type(self, path, value):
        self.box(path).fill(value)
        self.box(path).press("Enter")
        self.settle()

    def hold_slider(self, path, share):
        """Drag a slider to a share of its track, without letting go."""
        slider = self.slider(path)
        thumb, track = slider.get_by_test_id("stSliderThumbValue").bounding_box(), slider.bounding_box()
        y = thumb["y"] + thumb["height"] + 6
        self.page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + share * track["width"], y, steps=3)

    def fill_row(self, table, cells):
        """Add a row to an editable table. None skips a cell."""
        canvas = table.get_by_test_id("data-grid-canvas").last
        canvas.scroll_into_view_if_needed()
        area = canvas.bounding_box()
        self.page.mouse.click(area["x"] + 80, area["y"] + area["height"] - 22)
        self.page.wait_for_timeout(400)
        area = canvas.bounding_box()
        self.page.mouse.click(area["x"] + 60, area["y"] + area["height"] - 55)
        for cell in cells:
            self.page.wait_for_timeout(250)
            if cell is not None:
                if not self.page.locator("#portal textarea").count():
                    self.page.keyboard.press("Enter")
                self.page.locator("#portal textarea").fill(cell)
                self.page.wait_for_timeout(150)
            self.page.keyboard.press("Tab")
        self.page.wait_for_timeout(400)

    @property
    def headline(self):
        return self.page.get_by_test_id("stMetricValue").first

    @property
    def verdict(self):
        return self.page.locator(".verdict:not(.own)").first

    @property
    def bar(self):
        return self.widget("bar-what-if")

    @property
    def errors(self):
        return self.page.locator('[data-testid="stException"], [data-testid="stAlertContentError"]').all_inner_texts()

    def _open_dialog(self):
        self.click("Open…")
        if self.page.get_by_text("Replace it all the same").count():
            self.page.get_by_text("Replace it all the same").click()
            self.settle()

    def open_example(self, name):
        self._open_dialog()
        self.click("Start an empty study") if name is None else self.widget(f"example-{name}").locator(
            "button"
        ).first.click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        self.settle()

    def upload_study(self, path):
        self._open_dialog()
        self.page.get_by_role("dialog").locator("input[type=file]").set_input_files(path)
        self.page.wait_for_timeout(500)
        self.settle()

    def download(self, name, within=None):
        with self.page.expect_download(timeout=120_000) as started:
            (within or self.page).get_by_role("button", name=name).first.click()
        return Path(started.value.path()).read_bytes()
