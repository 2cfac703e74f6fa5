"""The study that one person has open, with its history, kept on disk as a draft."""

import json
from collections import deque
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..text_files import write_atomically
from . import files
from .crest import crest_path
from .following import followed, with_all_that_follows
from .model import Study
from .origins import edit, with_origins
from .part import StudyError
from .paths import exists, is_within, locate, with_curves_on_the_crest
from .scenarios import changes_of, what_if, with_new_scenario
from .served_file import ServedFile

_UNDO_DEPTH = 50


@dataclass(frozen=True)
class _State:
    study: Study
    baseline: Study
    """The study without what the sliders have done to it. Scenarios are changes from here."""
    opened: Study
    """What a reset goes back to, and what figures are compared with."""
    moved: tuple[str, ...] = ()
    is_served: bool = False
    """It came from the served file, and so may be saved over it."""


class Workspace:
    def __init__(self, study: Study, draft: Path | None = None, fingerprint: str = "") -> None:
        self._state = self._kept = _State(study, study, study, is_served=bool(fingerprint))
        self.fingerprint = fingerprint
        """Of the served file, as this workspace last read or wrote it."""
        self._draft = draft
        self._history: deque[_State] = deque(maxlen=_UNDO_DEPTH)

    @classmethod
    def from_draft(cls, draft: Path) -> "Workspace | None":
        try:
            data = json.loads(draft.read_bytes())
            study, baseline, opened = (files.from_data(data[name]) for name in ("study", "baseline", "opened"))
            # In an older draft, a slider has moved a crest without its overtopping curves.
            left_behind = [
                key
                for key, dam in study.dams.items()
                if crest_path(key) in data["moved"] and dam.structures == baseline.dams[key].structures
            ]
            study = with_curves_on_the_crest(baseline, study, left_behind, data["moved"])
            state = _State(study, baseline, opened, tuple(data["moved"]), data["is_served"])
            workspace = cls(opened, draft, data["fingerprint"])
        except (OSError, ValueError, KeyError, TypeError):
            # Set aside, so that the next edit does not write over what might yet be rescued.
            with suppress(OSError):
                draft.replace(draft.with_suffix(".unreadable"))
            return None
        workspace._state = workspace._kept = state
        return workspace

    @property
    def study(self) -> Study:
        return self._state.study

    @property
    def baseline(self) -> Study:
        return self._state.baseline

    @property
    def opened(self) -> Study:
        return self._state.opened

    @property
    def moved(self) -> dict[str, Any]:
        """The inputs that sliders have taken away from the baseline, with their present values."""
        now = {path: locate(self.study, path).value for path in self._state.moved if exists(self.study, path)}
        return {path: value for path, value in now.items() if value != locate(self.baseline, path).value}

    @property
    def is_edited(self) -> bool:
        return self.study != self.opened

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def _become(self, state: _State) -> None:
        if state != self._state:
            self._history.append(self._state)
            self._state = state

    def slide(self, values: Mapping[str, Any]) -> None:
        moved = tuple(dict.fromkeys([*self._state.moved, *values]))
        self._become(replace(self._state, study=followed(self.study, edit(self.study, values), values), moved=moved))

    def change(self, study: Study) -> None:
        """An edit changes the baseline too. Sliders that it did not touch stay apart from the baseline."""
        apart = [
            path for path, value in self.moved.items() if exists(study, path) and locate(study, path).value == value
        ]
        before = {path: place.value if (place := locate(self.baseline, path)).is_given else None for path in apart}
        marks = {
            path: mark for path, mark in study.origins.items() if not any(is_within(moved, path) for moved in apart)
        }
        marks |= {
            path: mark for path, mark in self.baseline.origins.items() if any(is_within(moved, path) for moved in apart)
        }
        try:
            self._become(
                replace(
                    self._state,
                    study=study,
                    baseline=with_origins(with_all_that_follows(study, before), marks),
                    moved=tuple(apart),
                )
            )
        except StudyError:
            self._settle(study)

    def show_scenario(self, key: str | None) -> None:
        """Set the sliders to a scenario, or to the baseline."""
        values = changes_of(self.baseline, [key] if key else []).values
        self._become(replace(self._state, study=what_if(self.baseline, values), moved=tuple(values)))

    def save_scenario(self, name: str, paths: Collection[str], **details: str) -> None:
        """The moved inputs among `paths` become the scenario. The others are facts, and join the baseline."""
        moved = self.moved
        baseline = what_if(self.baseline, {path: value for path, value in moved.items() if path not in paths})
        self._settle(with_new_scenario(baseline, name, {path: moved[path] for path in paths}, **details))

    def adopt_sliders(self) -> None:
        self._settle(self.study)

    def _settle(self, study: Study) -> None:
        self._become(replace(self._state, study=study, baseline=study, moved=()))

    @property
    def is_served(self) -> bool:
        return self._state.is_served

    def load_from(self, file: ServedFile) -> None:
        study, self.fingerprint = file.load()
        self._become(_State(study, study, study, is_served=True))

    def save_to(self, file: ServedFile, overwrite: bool = False) -> None:
        self.fingerprint = file.save(self.study, file.fingerprint() if overwrite else self.fingerprint)
        self._state = replace(self._state, opened=self.study)

    def open(self, study: Study) -> None:
        self._become(_State(study, study, study))

    def reset(self) -> None:
        self._settle(self.opened)

    def undo(self) -> None:
        if self._history:
            self._state = self._history.pop()

    def keep_draft(self) -> bool:
        """False if the disk refuses."""
        state = self._state
        if self._draft is None or state is self._kept:
            return True
        data = {
            name: files.to_data(getattr(state, name)) for name in ("study", "baseline", "opened", "moved", "is_served")
        }
        data["fingerprint"] = self.fingerprint
        try:
            self._draft.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            write_atomically(self._draft, json.dumps(data).encode())
        except (OSError, ValueError):
            return False
        self._kept = state
        return True
