"""Charts as static images, drawn by one run of a Chromium-family browser that fetches nothing."""

import asyncio
import io
import os
import queue
import re
import shutil
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import cache
from typing import Any

import typst
from choreographer.browsers import Chromium
from kaleido import Kaleido
from PIL import Image

from ..charts import printing
from ..charts.style import Plot

INSTALL_A_BROWSER = (
    "PDF, Word and ZIP need Google Chrome, Chromium or Microsoft Edge to draw the charts. "
    "Install one, or set BROWSER_PATH to it. Excel, HTML, and each chart's own PNG and SVG work without."
)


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


def require_browser() -> str:
    if not (browser := find_browser()):
        raise ValueError(INSTALL_A_BROWSER)
    return browser


class Renderer:
    """The browser starts, and draws, in a thread of its own while the caller works out the next chart."""

    def __init__(self) -> None:
        self._browser = require_browser()
        self._jobs: queue.Queue[tuple[Plot, Future[bytes]] | None] = queue.Queue()
        self._thread = ThreadPoolExecutor(1)
        self._running = self._thread.submit(asyncio.run, self._serve())

    def __enter__(self) -> "Renderer":
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(queue.Empty):
            while True:
                self._jobs.get_nowait()
        self._jobs.put(None)
        self._thread.shutdown()

    async def _serve(self) -> None:
        async with _Batch(path=self._browser, mathjax=False, browser_cls=_Offline) as kaleido:
            while job := await asyncio.to_thread(self._jobs.get):
                plot, image = job
                options: Any = {"format": "svg", "width": plot["layout"]["width"], "height": plot["layout"]["height"]}
                image.set_result(await kaleido.calc_fig(plot, options))

    def submit(self, plot: Plot) -> Future[bytes]:
        """`plot` is at print size."""
        self._jobs.put((plot, image := Future[bytes]()))
        return image

    def svg(self, image: Future[bytes]) -> bytes:
        either: list[Future[Any]] = [image, self._running]
        wait(either, return_when=FIRST_COMPLETED)
        if not image.done():
            raise ValueError(f"The browser could not draw the charts: {self._running.exception()}")
        return _without_zero_widths(image.result())


def _without_zero_widths(svg: bytes) -> bytes:
    """Plotly hangs an exponent on zero-width spaces, and a PDF that holds one yields it for every space on copying."""
    back_down = re.sub("\u200b</tspan>([^<]*)", r"\1</tspan>", svg.decode())
    return back_down.replace("\u200b", "").encode()


@cache
def fonts() -> typst.Fonts:
    """Looking through the system's fonts takes longer than a chart."""
    return typst.Fonts()


def _converted(svg: bytes, **options: Any) -> bytes:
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


def svg_to_png(svg: bytes) -> bytes:
    picture, file = Image.open(io.BytesIO(_converted(svg, format="png", ppi=printing.DPI))), io.BytesIO()
    picture.convert("RGB").save(file, "png", dpi=(printing.DPI, printing.DPI), compress_level=3)
    return file.getvalue()


def chart_pdf(plot: Plot) -> bytes:
    with Renderer() as renderer:
        return svg_to_pdf(renderer.svg(renderer.submit(plot)))
