"""A workspace's state as a file. Its keys are released, and only optional ones may be added."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..text_files import write_atomically
from . import files
from .describing.entries import Waiting
from .model import Study
from .paths import value_at
from .what_if import WhatIf


@dataclass(frozen=True)
class State:
    what_if: WhatIf
    """With the study beneath it."""
    opened: Study
    """What a reset goes back to, and what figures are compared with."""
    waiting: Mapping[str, Waiting] = field(default_factory=dict)
    is_served: bool = False
    """It came from the served file, and so may be saved over it."""


@dataclass(frozen=True)
class Draft:
    state: State
    fingerprint: str
    scraps: Mapping[str, str]


def read_draft(path: Path) -> Draft | None:
    try:
        data = json.loads(path.read_bytes())
        shown, study, opened = (files.from_data(data[name]) for name in ("study", "baseline", "opened"))
        values = data.get("what_if")
        if values is None:
            moved = ((each, value_at(shown, each)) for each in data["moved"])
            values = {each: value for each, value in moved if value != value_at(study, each)}
        what_if = WhatIf(study, values, data.get("scenario", "")).checked()
        waiting = {each: Waiting(*entry) for each, entry in data.get("waiting", {}).items()}
        return Draft(State(what_if, opened, waiting, data["is_served"]), data["fingerprint"], data.get("scraps", {}))
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        # Set aside, so that the next edit does not write over what might yet be rescued.
        with suppress(OSError):
            path.replace(path.with_suffix(".unreadable"))
        return None


def write_draft(path: Path, draft: Draft) -> bool:
    """False if the disk refuses."""
    state, what_if = draft.state, draft.state.what_if
    data = {
        "study": what_if.shown,
        "baseline": what_if.study,
        "opened": state.opened,
        "moved": list(what_if.values),
        "is_served": state.is_served,
        "fingerprint": draft.fingerprint,
        "what_if": what_if.values,
        "scenario": what_if.name,
        "waiting": {each: [entry.typed, entry.reason] for each, entry in state.waiting.items()},
        "scraps": draft.scraps,
    }
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        write_atomically(path, json.dumps(files.to_data(data)).encode())
    except (OSError, ValueError):
        return False
    return True
