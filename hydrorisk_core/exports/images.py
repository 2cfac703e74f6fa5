"""Charts as static images, drawn by one run of a Chromium-family browser that fetches nothing."""

import asyncio
import io
import queue
import re
import threading
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from typing import Any

import psutil
from choreographer.browsers import Chromium
from kaleido import Kaleido
from PIL import Image

from ..charts import printing
from ..charts.style import Plot
from .needs import has_typst, require_browser
from .typesetting import svg_to_pdf, svg_to_png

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
        drawn = svg_to_png(svg) if has_typst() else self._drawn(self.submit(plot, "png"))
        picture, file = Image.open(io.BytesIO(drawn)), io.BytesIO()
        picture.convert("RGB").save(file, "png", dpi=(printing.DPI, printing.DPI), compress_level=3)
        return file.getvalue()


def _without_zero_widths(svg: bytes) -> bytes:
    """Plotly hangs an exponent on zero-width spaces, and a PDF that holds one yields it for every space on copying."""
    back_down = re.sub("\u200b</tspan>([^<]*)", r"\1</tspan>", svg.decode())
    return back_down.replace("\u200b", "").encode()


def chart_pdf(plot: Plot) -> bytes:
    with Renderer() as renderer:
        return svg_to_pdf(renderer.svg(renderer.submit(plot)))
