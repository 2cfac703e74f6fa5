"""Where a command's result goes."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ..progress import Progress, watched_by
from ..text_files import write_atomically

_PROGRESS_WIDTH = 64


def show(text: str) -> None:
    """A reader that stops early, as `head` does, must not change the exit status."""
    try:
        print(text, flush=True)
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def show_progress(doing: str, share: float) -> None:
    """On a terminal alone. The cursor stays at the line's start. Ctrl+C stops the work."""
    _on_the_terminal(f"{doing}: {share:.0%}")


def _on_the_terminal(words: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{words:<{_PROGRESS_WIDTH}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def progress_line(doing: str) -> Iterator[Progress]:
    """It is wiped afterwards."""
    try:
        with watched_by(show_progress):
            yield partial(show_progress, doing)
    finally:
        _on_the_terminal("")


def show_or_write(text: str, path: Path | None) -> None:
    """A study's TOML. A file is written in UTF-8, which a shell's own redirection may not do, or as a workbook."""
    if path is None:
        show(text.rstrip())
    else:
        from ..exports.study_workbook import study_bytes
        from ..study import files

        is_workbook = path.suffix.lower() == ".xlsx"
        write_atomically(path, study_bytes(files.loads(text), ".xlsx") if is_workbook else text.encode())
        show(f"Wrote {path}")
