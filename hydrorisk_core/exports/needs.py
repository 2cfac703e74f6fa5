"""The programs that printed formats need, looked for without loading them."""

import importlib.util
import os
import shutil

INSTALL_A_BROWSER = (
    "PDF, Word and ZIP need Google Chrome, Chromium or Microsoft Edge to draw the charts. "
    "Install one, or set BROWSER_PATH to it. Excel, HTML, and each chart's own PNG and SVG work without."
)
NO_TYPST = (
    "PDF needs the package typst, which is not installed. It has no build for Windows on ARM: "
    "write Word or HTML, and print that as a PDF."
)


def find_browser() -> str | None:
    if chosen := os.environ.get("BROWSER_PATH"):
        return shutil.which(chosen)
    from choreographer.browsers import Chromium

    return Chromium.find_browser(skip_local=False)


def has_typst() -> bool:
    return importlib.util.find_spec("typst") is not None


def why_no_pdf() -> str | None:
    return NO_TYPST if not has_typst() else None if find_browser() else INSTALL_A_BROWSER


def require_browser() -> str:
    if not (browser := find_browser()):
        raise ValueError(INSTALL_A_BROWSER)
    return browser
