"""The study that one person has open, with its history, kept on disk as a draft."""

import json
from collections import deque
from pathlib import Path

from ..text_files import write_atomically
from . import files
from .model import Study

_UNDO_DEPTH = 50


class Workspace:
    def __init__(self, study: Study, draft: Path | None = None) -> None:
        self.study = study
        self.opened = study
        """What changes are measured from, and what a reset goes back to."""
        self._draft = draft
        self._kept = (study, study)
        self._history: deque[tuple[Study, Study]] = deque(maxlen=_UNDO_DEPTH)

    @classmethod
    def from_draft(cls, draft: Path) -> "Workspace | None":
        try:
            data = json.loads(draft.read_bytes())
            workspace = cls(files.from_data(data["opened"]), draft)
            workspace.study = files.from_data(data["study"])
        except (OSError, ValueError, KeyError, TypeError):
            return None
        return workspace

    @property
    def is_edited(self) -> bool:
        return self.study != self.opened

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def change(self, study: Study, opened: Study | None = None) -> None:
        following = (study, opened or self.opened)
        if following != (self.study, self.opened):
            self._history.append((self.study, self.opened))
            self.study, self.opened = following

    def open(self, study: Study) -> None:
        self.change(study, study)

    def reset(self) -> None:
        self.change(self.opened)

    def undo(self) -> None:
        if self._history:
            self.study, self.opened = self._history.pop()

    def keep_draft(self) -> bool:
        """False if the disk refuses."""
        state = (self.study, self.opened)
        if self._draft is None or state == self._kept:
            return True
        data = {"study": files.to_data(state[0]), "opened": files.to_data(state[1])}
        try:
            self._draft.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            write_atomically(self._draft, json.dumps(data).encode())
        except (OSError, ValueError):
            return False
        self._kept = state
        return True
