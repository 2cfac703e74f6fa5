"""Open, save, undo and reset."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from hydrorisk_core.exports.text import file_stem
from hydrorisk_core.study import files
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.served_file import ServedFile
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
                "Download" if session.served_file() else "Save",
                lambda: files.dumps(workspace.study),
                f"{file_stem(workspace.study.title)}.toml",
                "application/toml",
                on_click="ignore",
                help="Download the study as a TOML file.",
            )
        if workspace.is_served and (file := session.served_file()):
            _file_menu(workspace, file)


def _file_menu(workspace: Workspace, file: ServedFile) -> None:
    name = literal(file.path.name)

    def button(label: str, action: Callable[[], None], **options: Any) -> None:
        st.button(label, on_click=session.act, args=(action, "file"), width="stretch", **options)

    if file.fingerprint() != workspace.fingerprint:
        st.warning(f"{name} has changed on disk.")
        button("Load it" + " and drop my edits" * workspace.is_edited, partial(workspace.load_from, file))
        if session.may_save_in_place():
            button("Save over it", partial(workspace.save_to, file, overwrite=True))
    elif session.may_save_in_place():
        button(f"Save to {name}", partial(workspace.save_to, file), type="primary", disabled=not workspace.is_edited)
    session.show_refusal("file")


@st.cache_resource(show_spinner=False)
def _examples() -> dict[str, Study]:
    return {name: files.example(name) for name in files.example_names()}


@st.dialog("Open a study")
def _open_dialog(workspace: Workspace) -> None:
    locked = False
    if workspace.is_edited:
        st.warning("The open study has edits. Save it first if you want to keep them.")
        locked = not st.checkbox("Replace it all the same")

    def open_study(action: Callable[[], None]) -> None:
        if session.attempt(action, "open"):
            st.rerun()

    upload = st.file_uploader("Your own study", "toml", disabled=locked)
    refusal = st.container()
    if upload and not locked:
        open_study(lambda: workspace.open(files.loads(upload.getvalue(), upload.name)))

    if st.button("Start an empty study", disabled=locked, width="stretch"):
        open_study(partial(workspace.open, files.empty_study()))
    if (file := session.served_file()) and st.button(literal(file.path.name), disabled=locked, width="stretch"):
        open_study(partial(workspace.load_from, file))
    st.caption("Examples")
    for name, example in _examples().items():
        if st.button(literal(example.title), key=f"example-{name}", disabled=locked, width="stretch"):
            open_study(partial(workspace.open, example))
    with refusal:
        session.show_refusal("open")
