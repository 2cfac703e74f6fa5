"""Charts as static images, drawn by one run of a Chromium-family browser that fetches nothing."""

import asyncio
import importlib.util
import io
import os
import queue
import re
import shutil
import threading
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from functools import cache
from typing import Any

import psutil
from choreographer.browsers import Chromium
from kaleido import Kaleido
from PIL import Image

from ..charts import printing
from ..charts.style import Plot

INSTALL_A_BROWSER = (
    "PDF, Word and ZIP need Google Chrome, Chromium or Microsoft Edge to draw the charts. "
    "Install one, or set BROWSER_PATH to it. Excel, HTML, and each chart's own PNG and SVG work without."
)
NO_TYPST = (
    "PDF needs the package typst, which is not installed. It has no build for Windows on ARM: "
    "write Word or HTML, and print that as a PDF."
)
PATIENCE_SECONDS = 40
"""For the browser to start, or to draw one chart."""
_CLOSING_SECONDS = 10


class _Offline(Chromium):
    def get_cli(self) -> Sequence[str]:
        return [*super().get_cli(), "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]


class _Batch(Kaleido):
    async def _return_kaleido_tab(self, tab: Any) -> None:
        # Kaleido reloads Plotly after every chart, which takes five times as long as drawing it. SVG leaves nothing
        # behind in the page. Should kaleido rename this hook, the only loss is speed.
        await self.tabs_ready.put(tab)


def find_browser() -> str | None:
    if chosen := os.environ.get("BROWSER_PATH"):
        return shutil.which(chosen)
    return Chromium.find_browser(skip_local=False)


def has_typst() -> bool:
    return importlib.util.find_spec("typst") is not None


def why_no_pdf() -> str | None:
    return NO_TYPST if not has_typst() else None if find_browser() else INSTALL_A_BROWSER


def require_browser() -> str:
    if not (browser := find_browser()):
        raise ValueError(INSTALL_A_BROWSER)
    return browser


class Renderer:
    """The browser starts, and draws, in a thread of its own while the caller works out the next chart."""

    def __init__(self) -> None:
        self._browser = require_browser()
        self._jobs: queue.Queue[tuple[Plot, str, Future[bytes]] | None] = queue.Queue()
        self._kaleido: _Batch | None = None
        self._running = Future[None]()
        threading.Thread(target=self._run, daemon=True).start()

    def __enter__(self) -> "Renderer":
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(queue.Empty):
            while True:
                self._jobs.get_nowait()
        self._jobs.put(None)
        if not wait([self._running], _CLOSING_SECONDS).done:
            self._kill()
            wait([self._running], _CLOSING_SECONDS)

    def _kill(self) -> None:
        """With all that it has started, since any of them can hold the pipe open."""
        if process := getattr(self._kaleido, "subprocess", None):
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                for each in [*parent.children(recursive=True), parent]:
                    with suppress(psutil.Error):
                        each.kill()

    def _run(self) -> None:
        try:
            self._running.set_result(asyncio.run(self._serve()))
        except BaseException as error:
            self._running.set_exception(error)

    async def _serve(self) -> None:
        self._kaleido = _Batch(path=self._browser, mathjax=False, browser_cls=_Offline)
        async with self._kaleido as kaleido:
            while job := await asyncio.to_thread(self._jobs.get):
                plot, kind, image = job
                options: Any = {"format": kind, "width": plot["layout"]["width"], "height": plot["layout"]["height"]}
                image.set_result(
                    await kaleido.calc_fig(plot, options | {"scale": printing.SCALE if kind == "png" else 1})
                )

    def submit(self, plot: Plot, kind: str = "svg") -> Future[bytes]:
        """`plot` is at print size."""
        self._jobs.put((plot, kind, image := Future[bytes]()))
        return image

    def _drawn(self, image: Future[bytes]) -> bytes:
        either: list[Future[Any]] = [image, self._running]
        if not wait(either, PATIENCE_SECONDS, FIRST_COMPLETED).done:
            self._kill()
            raise ValueError(
                f"The browser {self._browser} did not answer within {PATIENCE_SECONDS} seconds. Set BROWSER_PATH to "
                "another, or write Excel or HTML, which need none."
            )
        if not image.done():
            raise ValueError(f"The browser could not draw the charts: {self._running.exception()}")
        return image.result()

    def svg(self, image: Future[bytes]) -> bytes:
        return _without_zero_widths(self._drawn(image))

    def png(self, plot: Plot, svg: bytes) -> bytes:
        """Typst makes it from the SVG in a fraction of the browser's time."""
        drawn = (
            _converted(svg, format="png", ppi=printing.DPI) if has_typst() else self._drawn(self.submit(plot, "png"))
        )
        picture, file = Image.open(io.BytesIO(drawn)), io.BytesIO()
        picture.convert("RGB").save(file, "png", dpi=(printing.DPI, printing.DPI), compress_level=3)
        return file.getvalue()


def _without_zero_widths(svg: bytes) -> bytes:
    """Plotly hangs an exponent on zero-width spaces, and a PDF that holds one yields it for every space on copying."""
    back_down = re.sub("\u200b</tspan>([^<]*)", r"\1</tspan>", svg.decode())
    return back_down.replace("\u200b", "").encode()


@cache
def fonts() -> Any:
    """Looking through the system's fonts takes longer than a chart."""
    import typst

    return typst.Fonts()


def _converted(svg: bytes, **options: Any) -> bytes:
    import typst

    source = (
        b'#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg), format: "svg", width: SIZE)'
    )
    width = re.search(rb'width="([\d.]+)"', svg)
    assert width
    points = f"{float(width[1]) * 72 / printing.PIXELS_PER_INCH}pt".encode()
    found = typst.compile(
        source.replace(b"SIZE", points), font_paths=fonts(), sys_inputs={"svg": svg.decode()}, **options
    )
    assert isinstance(found, bytes)
    return found


def svg_to_pdf(svg: bytes) -> bytes:
    return _converted(svg, format="pdf")


def chart_pdf(plot: Plot) -> bytes:
    with Renderer() as renderer:
        return svg_to_pdf(renderer.svg(renderer.submit(plot)))
