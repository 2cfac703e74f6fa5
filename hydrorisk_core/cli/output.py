"""Where a command's result goes."""

import errno
import os
import sys
from pathlib import Path

from ..text_files import write_atomically


def show(text: str) -> None:
    """A reader that stops early, as `head` does, must not change the exit status."""
    try:
        print(text, flush=True)
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def show_or_write(text: str, path: Path | None) -> None:
    """A file is written in UTF-8, which a shell's own redirection may not do."""
    if path is None:
        show(text.rstrip())
    else:
        write_atomically(path, text.encode())
        show(f"Wrote {path}")
