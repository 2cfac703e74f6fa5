"""The study that one person has open, with a what-if on top, what waits to enter it, and its history."""

import time
from collections import deque
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .changes import change_of, edit_between
from .describing.entries import Typed, Waiting, take_in
from .describing.screen_names import screen_name
from .draft_file import Draft, State, read_draft, write_draft
from .model import Study
from .scenarios import with_new_scenario
from .served_file import ServedFile
from .what_if import WhatIf

_UNDO_DEPTH = 50
_TYPING_SECONDS = 4.0
"""Entries into one field that follow each other this closely are one entry, which is still being typed."""


@dataclass(frozen=True)
class _Step:
    state: State
    """On the far side of the step."""
    what: str


class Workspace:
    def __init__(self, study: Study, draft: Path | None = None, fingerprint: str = "") -> None:
        self._state = State(WhatIf(study), study, is_served=bool(fingerprint))
        self.fingerprint = fingerprint
        """Of the served file, as this workspace last read or wrote it."""
        self.scraps: dict[str, str] = {}
        """Text in a box that waits for its button, by the box's key."""
        self.last_slid: str | None = None
        self.last_taken_back = ""
        """What Undo or Redo did, until the next change."""
        self._path, self._kept = draft, self._as_a_draft()
        self._undone: list[_Step] = []
        self._done: deque[_Step] = deque(maxlen=_UNDO_DEPTH)
        self._typing: tuple[str, float, State] | None = None

    @classmethod
    def from_draft(cls, path: Path) -> "Workspace | None":
        if (draft := read_draft(path)) is None:
            return None
        workspace = cls(draft.state.opened, path, draft.fingerprint)
        workspace._state, workspace.scraps, workspace._kept = draft.state, dict(draft.scraps), draft
        workspace.last_slid = next(reversed(list(draft.state.what_if.values)), None)
        return workspace

    def _as_a_draft(self) -> Draft:
        return Draft(self._state, self.fingerprint, dict(self.scraps))

    def keep_draft(self) -> bool:
        """False if the disk refuses."""
        if self._path is None or (draft := self._as_a_draft()) == self._kept:
            return True
        if is_written := write_draft(self._path, draft):
            self._kept = draft
        return is_written

    @property
    def study(self) -> Study:
        """As the engineer states it."""
        return self._state.what_if.study

    @property
    def what_if(self) -> WhatIf:
        return self._state.what_if

    @property
    def shown(self) -> Study:
        return self._state.what_if.shown

    @property
    def opened(self) -> Study:
        return self._state.opened

    @property
    def waiting(self) -> Mapping[str, Waiting]:
        return self._state.waiting

    @property
    def is_served(self) -> bool:
        return self._state.is_served

    @property
    def is_edited(self) -> bool:
        return self.study != self.opened

    @property
    def has_work(self) -> bool:
        """Anything that a reset, or opening another study, would take away."""
        return bool(self.is_edited or self.what_if or self.waiting)

    # History

    @property
    def to_undo(self) -> str | None:
        return self._done[-1].what if self._done else None

    @property
    def to_redo(self) -> str | None:
        return self._undone[-1].what if self._undone else None

    def _become(self, state: State, what: str) -> None:
        self._typing = None
        if state != self._state:
            self._done.append(_Step(self._state, what))
            self._state, self._undone, self.last_taken_back = state, [], ""

    def undo(self) -> None:
        if self._done:
            self._undone.append(self._go_over(self._done.pop(), "Undid"))

    def redo(self) -> None:
        if self._undone:
            self._done.append(self._go_over(self._undone.pop(), "Redid"))

    def _go_over(self, step: _Step, verb: str) -> _Step:
        back = _Step(self._state, step.what)
        self._state, self._typing, self.last_taken_back = step.state, None, f"{verb} {step.what}."
        return back

    # The study

    def _with(self, study: Study, typed: Typed, void: Collection[str] = ()) -> State:
        waiting = {path: each.typed for path, each in self.waiting.items() if path not in void}
        taken = take_in(study, {**waiting, **typed})
        return replace(self._state, what_if=self.what_if.carried_to(taken.study), waiting=taken.waiting)

    def change(self, study: Study, what: str = "", replacing: Collection[str] = ()) -> None:
        """`replacing` are the paths whose waiting entries this change makes void."""
        self._become(self._with(study, {}, replacing), what or edit_between(self.study, study))

    def enter(self, path: str, entry: Any, is_typing: bool = False) -> None:
        """A field that reports while it is typed in starts each time from before its first keystroke."""
        if is_typing and self._typing and self._typing[0] == path and time.monotonic() < self._typing[1]:
            if self._state is not self._typing[2]:
                self._done.pop()
            self._state = self._typing[2]
        before, after = self._state, self._with(self.study, {path: entry})
        study = after.what_if.study
        is_taken = path not in after.waiting and study != self.study and not isinstance(entry, list)
        what = f"the change of {change_of(self.study, study, path)}" if is_taken else ""
        self._become(after, what or f"the entry for {screen_name(self.study, path)}")
        self._typing = (path, time.monotonic() + _TYPING_SECONDS, before) if is_typing else None

    def withdraw(self, path: str) -> None:
        self.change(self.study, f"withdrawing the entry for {screen_name(self.study, path)}", [path])

    # The what-if

    def _show(self, what_if: WhatIf, what: str) -> None:
        self._become(replace(self._state, what_if=what_if), what)

    def slide(self, values: Mapping[str, Any]) -> None:
        slid, self.last_slid = self.what_if.slid(values), list(values)[-1]
        self._show(slid, f"the what-if of {change_of(self.shown, slid.shown, self.last_slid)}")

    def show_scenarios(self, keys: Iterable[str]) -> None:
        what_if = WhatIf.of_scenarios(self.study, keys)
        self._show(what_if, f"showing “{what_if.name}”")

    def discard_what_if(self) -> None:
        self._show(WhatIf(self.study), "discarding the what-if")

    def keep_what_if(self) -> None:
        kept = self._with(self.shown, {})
        self._become(replace(kept, what_if=WhatIf(kept.what_if.study)), "keeping the what-if in the study")

    def save_scenario(self, name: str, **details: str) -> None:
        """The what-if becomes a scenario, and the pages return to the study."""
        saved = with_new_scenario(self.study, name, self.what_if.values, **details)
        self._show(WhatIf(saved), f"saving the scenario “{name.strip()}”")

    # Files

    def open(self, study: Study, is_served: bool = False) -> None:
        self._become(State(WhatIf(study), study, is_served=is_served), f"opening “{study.title}”")
        self.scraps, self.last_slid = {}, None

    def load_from(self, file: ServedFile) -> None:
        study, self.fingerprint = file.load()
        self.open(study, is_served=True)

    def save_to(self, file: ServedFile, overwrite: bool = False) -> None:
        self.fingerprint = file.save(self.study, file.fingerprint() if overwrite else self.fingerprint)
        self._state, self._typing = replace(self._state, opened=self.study), None
        # Going back in the history must not make the file look up to date.
        self._done = deque((self._after_saving(step) for step in self._done), _UNDO_DEPTH)
        self._undone = [self._after_saving(step) for step in self._undone]

    def _after_saving(self, step: _Step) -> _Step:
        return replace(step, state=replace(step.state, opened=self.study)) if step.state.is_served else step

    def reset(self) -> None:
        self._become(replace(self._state, what_if=WhatIf(self.opened), waiting={}), "the reset")
