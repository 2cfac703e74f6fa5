"""Building a fault tree in the browser."""

import streamlit as st

from hydrorisk_core.readers.open_psa.to_study import with_imported_tree
from hydrorisk_core.study import tree_edits
from hydrorisk_core.study.fault_tree import Event, FaultTree, Gate
from hydrorisk_core.study.origins import edit
from hydrorisk_core.study.part import distinct_names
from hydrorisk_core.study.paths import locate

from . import session
from .editors import apply_button, editor, remove_button, table_editor
from .text import heading


def tree_upload(dam: str) -> None:
    with st.form("tree-upload"):
        uploads = st.file_uploader(
            "Open a tree from another tool: Open-PSA XML, in one file or several. It replaces this dam's tree.",
            "xml",
            accept_multiple_files=True,
        )
        sources = [(upload.getvalue(), upload.name) for upload in uploads]
        top = st.text_input("Top gate", help="Needed only if the model has several.").strip() or None
        apply_button(
            "tree-upload",
            lambda study: with_imported_tree(study, dam, sources, top) if sources else study,
            "Open the tree",
        )


def tree_editor(dam: str) -> None:
    study, path = session.current_study(), f"dams.{dam}.fault_tree"
    tree: FaultTree = locate(study, path).value
    names = distinct_names(tree.nodes)
    node = st.selectbox("Gate or event to work on", names, format_func=names.__getitem__, key=f"tree-node:{dam}")
    if node in tree.gates:
        _add_below(dam, node)
        _inputs(path, tree, node, names)
    editor(f"{path}.{'gates' if node in tree.gates else 'events'}.{node}")
    if node != tree.top:
        _move_or_remove(dam, tree, node, names)
    table_editor(locate(study, f"dams.{dam}.structures"), with_children=False)
    editor(path, only=["top", "common_causes"])
    remove_button(locate(study, path))


def _add_below(dam: str, parent: str) -> None:
    left, right = st.columns(2)
    with left, st.form("add-event", clear_on_submit=True):
        heading("Add an event below it")
        name, kind = st.text_input("Name of the event"), st.selectbox("Kind of event", Event.type_of("kind"))
        probability = st.text_input("Its probability", help="Select the event afterwards to give it another source.")
        apply_button(
            "add-event",
            lambda study: tree_edits.add_event(study, dam, parent, name, kind, probability),
            "Add the event",
        )
    with right, st.form("add-gate", clear_on_submit=True):
        heading("Add a gate below it")
        title, rule = st.text_input("Name of the gate"), st.selectbox("Kind of gate", Gate.type_of("kind"))
        apply_button("add-gate", lambda study: tree_edits.add_gate(study, dam, parent, title, rule), "Add the gate")


def _inputs(path: str, tree: FaultTree, gate: str, names: dict[str, str]) -> None:
    with st.form("gate-inputs"):
        chosen = st.multiselect("Its inputs, in order", names, tree.gates[gate].inputs, format_func=names.__getitem__)
        apply_button("gate-inputs", lambda study: edit(study, {f"{path}.gates.{gate}.inputs": chosen}))


def _move_or_remove(dam: str, tree: FaultTree, node: str, names: dict[str, str]) -> None:
    with st.form("move-node"):
        heading("Move or remove it")
        parent = st.selectbox("Gate", [key for key in tree.gates if key != node], format_func=names.__getitem__)
        with st.container(horizontal=True):
            apply_button("move", lambda study: tree_edits.move(study, dam, node, parent), "Move it under that gate")
            apply_button(
                "share", lambda study: tree_edits.move(study, dam, node, parent, keep=True), "Feed that gate too"
            )
            apply_button("remove", lambda study: tree_edits.remove(study, dam, node), "Remove it")
