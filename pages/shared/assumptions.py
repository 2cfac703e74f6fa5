"""The mark on assumed inputs, and the list that it opens."""

import time
from collections.abc import Sequence
from functools import partial

import streamlit as st

from hydrorisk_core.analyses.result import Result, Subject
from hydrorisk_core.decisions.assumptions import RULE, Assumption, ranked, weighed_assumptions
from hydrorisk_core.study.paths import exists

from . import session
from .dialogs import open_dialog
from .links import go_to
from .origins_editor import origins_grid
from .text import heading, note, tagged

_FIRST = 8
_INSTALMENT_SECONDS = 1.0


def assumed_mark(result: Result, subject: Subject) -> None:
    if result.caveat:
        st.button(
            result.caveat.rstrip("."),
            key=f"assumed-mark:{result.title}:{len(result.assumed)}",
            on_click=open_dialog,
            args=("Assumed inputs, those that matter most first", partial(_ranked, result, subject), "large"),
        )


class _Weighing:
    """A click in a dialog cannot interrupt work, so it is done in instalments, and clicks are taken between them."""

    def __init__(self, result: Result, subject: Subject) -> None:
        self.inputs, self._rest = (result.study, subject), weighed_assumptions(result, subject)
        self.found: list[Assumption] = []
        self.is_done = False

    def go_on(self) -> None:
        until = time.monotonic() + _INSTALMENT_SECONDS
        for each in self._rest:
            self.found = ranked(self.inputs[0], [*self.found, each])
            if time.monotonic() > until:
                return
        self.is_done = True


def _ranked(result: Result, subject: Subject) -> None:
    note(RULE)
    if not (weighing := st.session_state.get("weighing")) or weighing.inputs != (result.study, subject):
        weighing = st.session_state.weighing = _Weighing(result, subject)
        weighing.go_on()
    if not weighing.is_done:
        _while_weighing(weighing, len(result.assumed))
        return
    _first_few(weighing.found)
    if not session.is_presenting():
        heading("All of them")
        effects = {each.place.path: each.effect for each in weighing.found}
        origins_grid("ranked", [path for path in effects if exists(session.stated_study(), path)], effects)


@st.fragment(run_every=_INSTALMENT_SECONDS)
def _while_weighing(weighing: _Weighing, count: int) -> None:
    if weighing.is_done or not st.session_state.dialog:
        st.rerun()
    st.progress(len(weighing.found) / count, f"{len(weighing.found)} of {count} weighed. The order can still change.")
    _first_few(weighing.found)
    weighing.go_on()


def _first_few(found: Sequence[Assumption]) -> None:
    with st.container(gap="xxsmall"):
        for each in found[:_FIRST]:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.html(
                    tagged("heading", f"{each.place.full_label}: {each.place.written}") + tagged("note", each.effect)
                )
                if not session.is_presenting():
                    st.button("Go to it", key=f"go:{each.place.path}", on_click=go_to, args=(each.place.path,))
