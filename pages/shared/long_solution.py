"""Progress and a Stop button for a fault tree that is slow to solve, on whichever page needs it."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hydrorisk_core.progress import watched_by

from . import session

_STOPPED = "solution-stopped-for"


class _Stopped(Exception):
    """Not a ValueError, which a model would take for a verdict on the tree."""


@contextmanager
def long_solutions(slot: DeltaGenerator) -> Iterator[None]:
    bar = None

    def show(doing: str, share: float) -> None:
        nonlocal bar
        study = session.shown_study()
        if st.session_state.get(_STOPPED) == study:
            raise _Stopped
        if bar is None:
            row = slot.container(horizontal=True, vertical_alignment="center")
            bar = row.progress(0.0)
            row.button("Stop", key="stop-solving", on_click=st.session_state.update, args=({_STOPPED: study},))
        bar.progress(min(share, 1.0), doing)

    try:
        with watched_by(show):
            yield
    except _Stopped:
        with slot.container(horizontal=True, vertical_alignment="center"):
            st.info("Solving the fault tree was stopped, so this page is incomplete.")
            st.button("Start again", key="solve-again", on_click=st.session_state.pop, args=(_STOPPED, None))
    else:
        if bar is not None:
            slot.empty()
