"""The mark on assumed inputs, and the list that it opens."""

from functools import partial

import streamlit as st

from hydrorisk_core.analyses.result import Result, Subject
from hydrorisk_core.decisions.assumptions import RULE, weighed_assumptions
from hydrorisk_core.study.paths import exists

from . import session
from .dialogs import open_dialog
from .links import go_to
from .long_work import long_work
from .origins_editor import origins_grid
from .text import heading, note, tagged

_FIRST = 8


def assumed_mark(result: Result, subject: Subject) -> None:
    if result.caveat:
        st.button(
            result.caveat.rstrip("."),
            key=f"assumed-mark:{result.title}:{len(result.assumed)}",
            on_click=open_dialog,
            args=("Assumed inputs, those that matter most first", partial(_ranked, result, subject), "large"),
        )


def _ranked(result: Result, subject: Subject) -> None:
    note(RULE)
    found = long_work("assumptions", (result.study, subject), partial(weighed_assumptions, result, subject))
    with st.container(gap="xxsmall"):
        for each in (found or [])[:_FIRST]:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.html(
                    tagged("heading", f"{each.place.full_label}: {each.place.written}") + tagged("note", each.effect)
                )
                if not session.is_presenting():
                    st.button("Go to it", key=f"go:{each.place.path}", on_click=go_to, args=(each.place.path,))
    if not session.is_presenting():
        heading("All of them")
        places = [each.place for each in found] if found else result.assumed
        effects = {each.place.path: each.effect for each in found or ()}
        origins_grid("ranked", [place.path for place in places if exists(session.stated_study(), place.path)], effects)
