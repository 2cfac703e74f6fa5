"""Building a fault tree in the browser."""

from functools import partial

import streamlit as st

from hydrorisk_core.readers.open_psa.to_study import with_imported_tree
from hydrorisk_core.study import tree_edits
from hydrorisk_core.study.fault_tree import Event, FaultTree, Gate
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.part import distinct_names
from hydrorisk_core.study.paths import locate

from . import session
from .editors import button, editor, remove_button
from .fields import kept_text, scrap, typed_at, why_it_waits
from .following import following
from .links import is_sought
from .text import heading


def tree_upload(dam: str) -> None:
    if session.is_presenting():
        return
    with st.container(border=True):
        uploads = st.file_uploader(
            "Open a tree from another tool: Open-PSA XML, in one file or several. It replaces this dam's tree.",
            "xml",
            accept_multiple_files=True,
        )
        sources = [(upload.getvalue(), upload.name) for upload in uploads]
        kept_text("Top gate", "top-gate", help="Needed only if the model has several.")
        button(
            "Open the tree",
            lambda study: with_imported_tree(study, dam, sources, scrap("top-gate").strip() or None),
            "open-tree",
            ["top-gate"],
            disabled=not sources,
        )
        session.show_refusal("open-tree")


def tree_editor(dam: str) -> None:
    study, path = session.stated_study(), f"dams.{dam}.fault_tree"
    tree: FaultTree = locate(study, path).value
    names = distinct_names(tree.nodes)
    paths = {key: f"{path}.{'gates' if key in tree.gates else 'events'}.{key}" for key in names}
    for key in (key for key in names if is_sought(paths[key])):
        st.session_state[f"tree-node:{dam}"] = key
    node = st.selectbox("Gate or event to work on", names, format_func=names.__getitem__, key=f"tree-node:{dam}")
    if node in tree.gates:
        _add_below(dam, node)
        _inputs(f"{paths[node]}.inputs", names)
    editor(paths[node])
    if node != tree.top:
        _move_or_remove(dam, tree, node, names)
    editor(path, only=["top", "common_causes"])
    remove_button(locate(study, path))


def _add_below(dam: str, parent: str) -> None:
    def add_event(study: Study) -> Study:
        kind = st.session_state["event-kind"]
        return tree_edits.add_event(study, dam, parent, scrap("event-name"), kind, scrap("event-probability"))

    def add_gate(study: Study) -> Study:
        return tree_edits.add_gate(study, dam, parent, scrap("gate-name"), st.session_state["gate-kind"])

    left, right = st.columns(2, border=True)
    with left:
        heading("Add an event below it")
        kept_text("Name of the event", "event-name")
        st.selectbox("Kind of event", Event.type_of("kind"), key="event-kind")
        kept_text("Its probability", "event-probability", help="Select the event afterwards to give it another source.")
        button("Add the event", add_event, "add-event", ["event-name", "event-probability"])
        session.show_refusal("add-event")
    with right:
        heading("Add a gate below it")
        kept_text("Name of the gate", "gate-name")
        st.selectbox("Kind of gate", Gate.type_of("kind"), key="gate-kind")
        button("Add the gate", add_gate, "add-gate", ["gate-name"])
        session.show_refusal("add-gate")


def _inputs(path: str, names: dict[str, str]) -> None:
    def chosen() -> list[str]:
        return [key for key in typed_at(path) or () if key in names]

    link = following(f"field:{path}", chosen, lambda keys: session.workspace().enter(path, keys))
    st.multiselect("Its inputs, in order", names, chosen(), format_func=names.__getitem__, **link)
    why_it_waits(path)


def _move_or_remove(dam: str, tree: FaultTree, node: str, names: dict[str, str]) -> None:
    with st.container(border=True):
        heading("Move or remove it")
        st.selectbox("Gate", [key for key in tree.gates if key != node], format_func=names.__getitem__, key="to-gate")
        with st.container(horizontal=True):
            for label, keep in (("Move it under that gate", False), ("Feed that gate too", True)):
                button(label, partial(_moved, dam=dam, node=node, keep=keep), f"move:{keep}")
            button("Remove it", partial(tree_edits.remove, dam=dam, node=node), "remove-node")


def _moved(study: Study, dam: str, node: str, keep: bool) -> Study:
    return tree_edits.move(study, dam, node, st.session_state["to-gate"], keep)
