"""Slow work that shows its progress and can be stopped."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar, cast

import streamlit as st

from hydrorisk_core.progress import Progress

from . import session

_Outcome = TypeVar("_Outcome")
_QUIET_SECONDS, _REMEMBERED_SECONDS = 0.3, 0.04


def finished(name: str, inputs: object = None) -> object | None:
    """The outcome of the latest work of this name; with `inputs`, only if it was done on those very inputs."""
    done_for, outcome = st.session_state.get(f"work:{name}", (None, None))
    return outcome if inputs in (None, done_for) else None


def long_work(
    name: str, inputs: object, work: Callable[[Progress], _Outcome], start: str | None = None
) -> _Outcome | None:
    """Work with a `start` label waits for its button. Only the latest outcome under each name is kept."""
    if (outcome := finished(name, inputs)) is not None:
        return cast(_Outcome, outcome)
    was_stopped = st.session_state.get(f"stopped:{name}") == inputs
    if (start or was_stopped) and not st.button(start or "Start again", key=f"start:{name}", type="primary"):
        if was_stopped:
            st.caption("Stopped.")
        return None
    st.session_state.pop(f"stopped:{name}", None)
    slot, bar, shown_at = st.empty(), None, time.monotonic()

    def progress(share: float) -> None:
        nonlocal bar, shown_at
        if time.monotonic() - shown_at < _QUIET_SECONDS:
            return
        if bar is None:
            row = slot.container(horizontal=True, vertical_alignment="center")
            bar = row.progress(0.0)
            row.button(
                "Stop", key=f"stop:{name}", on_click=st.session_state.update, args=({f"stopped:{name}": inputs},)
            )
        # Streamlit ends a run that has been overtaken at its next call, which is how the button stops the work.
        bar.progress(min(share, 1.0), f"{share:.0%} done")
        shown_at = time.monotonic()

    try:
        result = work(progress)
    except ValueError as error:
        slot.error(session.on_screen(str(error)))
        return None
    slot.empty()
    st.session_state[f"work:{name}"] = (inputs, result)
    return result


@contextmanager
def slow_progress(words: str) -> Iterator[Progress]:
    """For work that a page cannot do without. It is usually remembered, and then nothing is shown."""
    slot, started = st.empty(), time.monotonic()

    def progress(share: float) -> None:
        if time.monotonic() - started > _REMEMBERED_SECONDS:
            slot.progress(min(share, 1.0), words)

    yield progress
    slot.empty()
