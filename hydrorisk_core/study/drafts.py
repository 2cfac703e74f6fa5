"""Where a browser's draft is kept. A browser sends one cookie to every port, so each server has its own place."""

import hashlib
import threading
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

_claiming = threading.Lock()
_held: dict[tuple[Path, str], tuple[int, BaseFileLock]] = {}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _place(folder: Path, served: str) -> int:
    """The first that no running server of this study holds, so that a restart finds its drafts on any port."""
    with _claiming:
        if (folder, served) in _held:
            return _held[folder, served][0]
        number = 1
        while True:
            lock = FileLock(folder / f"{_digest(served)[:16]}-{number}.lock", thread_local=False)
            try:
                folder.mkdir(parents=True, exist_ok=True, mode=0o700)
                lock.acquire(blocking=False)
            except Timeout:
                number += 1
                continue
            except OSError:
                # No draft can be written there either, and the page says so.
                return 1
            _held[folder, served] = number, lock
            return number


def draft_path(folder: Path, token: str, served: str) -> Path:
    place = _place(folder, served)
    suffix = f"-{place}" if place > 1 else ""
    return folder / f"{_digest(token + served)}{suffix}.json"
