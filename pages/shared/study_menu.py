"""Open, save, undo and reset."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from hydrorisk_core.exports.text import file_stem
from hydrorisk_core.study import files
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.workspace import Workspace

from . import session
from .text import heading, literal


def study_menu(workspace: Workspace) -> None:
    with st.container(border=True):
        heading(workspace.study.title)
        st.caption("Edited since it was opened." if workspace.is_edited else "As it was opened.")
        with st.container(horizontal=True):
            st.button("Undo", on_click=workspace.undo, disabled=not workspace.can_undo)
            st.button(
                "Reset", on_click=workspace.reset, disabled=not workspace.is_edited, help="Back to the study as opened."
            )
        with st.container(horizontal=True):
            if st.button("Open…"):
                _open_dialog(workspace)
            st.download_button(
                "Save",
                lambda: files.dumps(workspace.study),
                f"{file_stem(workspace.study.title)}.toml",
                "application/toml",
                on_click="ignore",
                help="Download the study as a TOML file.",
            )


@st.cache_resource(show_spinner=False)
def _examples() -> dict[str, Study]:
    return {name: files.example(name) for name in files.example_names()}


@st.dialog("Open a study")
def _open_dialog(workspace: Workspace) -> None:
    locked = False
    if workspace.is_edited:
        st.warning("The open study has edits. Save it first if you want to keep them.")
        locked = not st.checkbox("Replace it all the same")

    def open_study(read: Callable[[], Study]) -> None:
        if session.attempt(lambda: workspace.open(read()), "open"):
            st.rerun()

    upload = st.file_uploader("Your own study", "toml", disabled=locked)
    if upload and not locked:
        open_study(partial(files.loads, upload.getvalue(), upload.name))
    session.show_refusal("open")
    if st.button("Start an empty study", disabled=locked, width="stretch"):
        open_study(files.empty_study)
    st.caption("Examples")
    for name, example in _examples().items():
        if st.button(literal(example.title), key=f"example-{name}", disabled=locked, width="stretch"):
            open_study(partial(_examples().__getitem__, name))
