"""Where a command's result goes."""

import errno
import os
import sys
from pathlib import Path

from ..exports.study_workbook import study_bytes
from ..study import files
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
    """A study's TOML. A file is written in UTF-8, which a shell's own redirection may not do, or as a workbook."""
    if path is None:
        show(text.rstrip())
    else:
        is_workbook = path.suffix.lower() == ".xlsx"
        write_atomically(path, study_bytes(files.loads(text), ".xlsx") if is_workbook else text.encode())
        show(f"Wrote {path}")
