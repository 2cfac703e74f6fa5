"""The one dialog that can be open. A callback opens it, so that a busy page cannot lose the click."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from . import session
from .text import literal


def open_dialog(title: str, draw: Callable[[], None], width: Literal["small", "large"] = "small") -> None:
    st.session_state.dialog = title, draw, width


def close_dialog() -> None:
    st.session_state.dialog = None


def show_dialog() -> None:
    if dialog := st.session_state.get("dialog"):
        title, draw, width = dialog

        @st.dialog(literal(title), width=width, on_dismiss=close_dialog)
        def drawn() -> None:
            # A button in it has closed it, and the page behind must follow.
            if st.session_state.dialog is None:
                st.rerun()
            try:
                draw()
            finally:
                session.workspace().keep_draft()

        drawn()


def ask_first(question: str, consequence: str, yes: str, action: Callable[[], object]) -> None:
    def agree() -> None:
        close_dialog()
        session.act(action)

    def draw() -> None:
        st.text(consequence)
        with st.container(horizontal=True):
            st.button(yes, type="primary", on_click=agree)
            st.button("Cancel", on_click=close_dialog)

    open_dialog(question, draw)
