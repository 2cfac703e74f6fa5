"""The study file that `hydrorisk serve STUDY` was given: saved in place, with its comments and its layout."""

import hashlib
import threading
import tomllib
from collections.abc import MutableMapping, MutableSequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from ..text_files import decode, read_bytes, write_atomically
from . import files
from .model import Study
from .part import StudyError

_SAVING = threading.Lock()


@dataclass(frozen=True)
class ServedFile:
    path: Path

    def fingerprint(self) -> str:
        """Empty if the file is gone."""
        try:
            return hashlib.sha256(read_bytes(self.path)).hexdigest()
        except ValueError:
            return ""

    def load(self) -> tuple[Study, str]:
        content = read_bytes(self.path)
        return files.loads(content, self.path.name), hashlib.sha256(content).hexdigest()

    def save(self, study: Study, fingerprint: str) -> str:
        """`fingerprint` is that of the file as it was last seen. Returns the new one."""
        with _SAVING:
            if self.fingerprint() != fingerprint:
                raise StudyError(f"{self.path.name} has changed on disk since it was opened, so it was not saved.")
            before = read_bytes(self.path) if fingerprint else b""
            text = rewritten(before, study)
            write_atomically(self.path, (text.replace("\n", "\r\n") if b"\r\n" in before else text).encode())
            return self.fingerprint()


def rewritten(before: bytes, study: Study) -> str:
    """Only what differs is touched. Should that not read back equal, the file is written afresh below its comments."""
    fresh, text = files.dumps(study), ""
    with suppress(ValueError, TOMLKitError, TypeError):
        text = decode(before)
        document = tomlkit.parse(text)
        _update(
            document, files.to_data(files.from_data(tomllib.loads(text))), files.to_data(study), tomlkit.parse(fresh)
        )
        if files.loads(updated := tomlkit.dumps(document)) == study:
            return updated
    return "".join(f"{line}\n" for line in _comments(text)) + fresh


def _update(target: Any, old: Any, new: Any, written: Any) -> None:
    """`old` and `new` are plain data, `target` is the file's own version, and `written` a fresh one of `new`."""
    is_table = isinstance(new, dict)
    for key in [key for key in target if key not in new] if is_table else ():
        del target[key]
    for key in new if is_table else range(len(new)):
        if is_table and key not in old:
            target[key] = written[key]
        elif old[key] != new[key]:
            tables = (
                isinstance(target[key], MutableMapping) and isinstance(old[key], dict) and isinstance(new[key], dict)
            )
            lists = (
                isinstance(target[key], MutableSequence)
                and isinstance(new[key], list)
                and len(old[key]) == len(new[key])
            )
            if tables or lists:
                _update(target[key], old[key], new[key], written[key])
            else:
                target[key] = written[key]


def _comments(text: str) -> list[str]:
    found = []
    for line in text.splitlines():
        quotes, mark, comment = line.rpartition("#")
        if line.lstrip().startswith("#"):
            found.append(line.strip())
        elif mark and quotes.count('"') % 2 == 0:
            found.append(f"# {quotes.partition('=')[0].strip()}:{comment}")
    return found
