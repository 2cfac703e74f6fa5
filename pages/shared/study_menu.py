"""Open, save, undo, redo and reset."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from hydrorisk_core.exports.study_workbook import study_bytes
from hydrorisk_core.exports.text import file_stem
from hydrorisk_core.readers.study_workbook import read_study
from hydrorisk_core.study import files
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.served_file import ServedFile
from hydrorisk_core.study.workspace import Workspace

from . import session
from .dialogs import ask_first, close_dialog, open_dialog
from .text import heading, literal, note


def study_menu(workspace: Workspace) -> None:
    with st.container(border=True, key="study-menu", gap="xsmall"):
        heading(workspace.study.title)
        with st.container(horizontal=True, gap="xxsmall"):
            for label, action, what in (
                ("Undo", workspace.undo, workspace.to_undo),
                ("Redo", workspace.redo, workspace.to_redo),
            ):
                st.button(
                    label, key=label, on_click=action, disabled=not what, help=what and literal(f"{label} {what}.")
                )
            st.button("Reset", on_click=_ask_to_reset, args=(workspace,), disabled=not workspace.has_work)
        with st.container(horizontal=True, gap="xxsmall"):
            st.button("Open…", on_click=open_dialog, args=("Open a study", _open_dialog))
            _download(
                "Download" if session.served_file() else "Save",
                lambda: workspace.study,
                ".toml",
                "The study, without any what-if.",
            )
            _other_ways_to_save(workspace)
        if workspace.is_served and (file := session.served_file()):
            _file_menu(workspace, file)
        note(
            workspace.last_taken_back or ("Edited since it was opened." if workspace.is_edited else "As it was opened.")
        )


def _download(label: str, study: Callable[[], Study], suffix: str, told: str = "") -> None:
    """The study is asked for at the click, since a field that was just left may still be on its way."""
    name = file_stem(study().title) + suffix
    st.download_button(label, lambda: study_bytes(study(), suffix), name, on_click="ignore", help=told or None)


def _other_ways_to_save(workspace: Workspace) -> None:
    menu = st.popover("As", key="save-as", on_change="rerun", help="Save as an Excel workbook, or with the what-if.")
    if menu.open:
        with menu:
            _download("The study as an Excel workbook", lambda: workspace.study, ".xlsx")
            if workspace.what_if:
                _download("The what-if as a study of its own", lambda: workspace.what_if.as_a_study, ".toml")


def _ask_to_reset(workspace: Workspace) -> None:
    ask_first(
        "Reset the study?",
        "Every edit since it was opened goes, and so does any what-if. Undo can bring them back.",
        "Reset it",
        workspace.reset,
    )


def _file_menu(workspace: Workspace, file: ServedFile) -> None:
    name = literal(file.path.name)

    def button(label: str, action: Callable[[], None], **options: Any) -> None:
        st.button(label, on_click=session.act, args=(action, "file"), width="stretch", **options)

    if file.fingerprint() != workspace.fingerprint:
        st.warning(f"{name} has changed on disk.")
        button("Load it" + " and drop my edits" * workspace.has_work, partial(workspace.load_from, file))
        if session.may_save_in_place():
            button("Save over it", partial(workspace.save_to, file, overwrite=True))
    elif session.may_save_in_place():
        button(f"Save to {name}", partial(workspace.save_to, file), type="primary", disabled=not workspace.is_edited)
    session.show_refusal("file")


@st.cache_resource(show_spinner=False)
def _examples() -> dict[str, Study]:
    return {name: files.example(name) for name in files.example_names()}


def _open_dialog() -> None:
    workspace, locked = session.workspace(), False
    if workspace.has_work:
        st.warning("The open study has edits. Save it first if you want to keep them.")
        locked = not st.checkbox("Replace it all the same")

    def open_study(action: Callable[[], None]) -> None:
        if session.attempt(action, "open"):
            close_dialog()
            if not workspace.study.dams:
                st.switch_page("pages/describe.py")
            st.rerun()

    upload = st.file_uploader("Your own study, or its Excel workbook", ["toml", "xlsx"], disabled=locked)
    refusal = st.container()
    if upload and not locked:
        open_study(lambda: workspace.open(read_study(upload.getvalue(), upload.name)))

    if st.button("Start an empty study", disabled=locked, width="stretch", type="primary"):
        open_study(partial(workspace.open, files.empty_study()))
    if (file := session.served_file()) and st.button(literal(file.path.name), disabled=locked, width="stretch"):
        open_study(partial(workspace.load_from, file))
    st.caption("Examples")
    for name, example in _examples().items():
        if st.button(literal(example.title), key=f"example-{name}", disabled=locked, width="stretch"):
            open_study(partial(workspace.open, example))
    workbook_template("dialog")
    with refusal:
        session.show_refusal("open")


def workbook_template(where: str) -> None:
    st.download_button(
        "Excel template for a whole study",
        lambda: study_bytes(files.empty_study(), ".xlsx"),
        "study-template.xlsx",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
        key=f"workbook-template:{where}",
    )
