"""Building an event tree in the browser."""

from functools import partial

import streamlit as st

from hydrorisk_core.study.describing import new_parts
from hydrorisk_core.study.paths import exists, locate

from . import session
from .editors import add_a_row, button, chosen_rows, editor, offer_outlines, remove_button, upload_fold
from .links import landing
from .text import heading, literal, note

_MOST_CARDS = 12


def event_tree_editor(dam: str, mode: str) -> None:
    """`mode` is a path from the dam."""
    study, path = session.stated_study(), f"dams.{dam}.{mode}"
    if not exists(study, path):
        return
    steps = locate(study, f"{path}.steps")
    editor(path, only=["name", "load", "threat", "measured_from"])
    note("Give a row for each step, or for each level of a step. The template holds this tree as it stands.")
    upload_fold(steps)
    with landing(steps.path):
        for step in chosen_rows(steps, _MOST_CARDS):
            with st.container(border=True, gap="xsmall"):
                heading(f"Step {list(steps.value).index(step.key) + 1}")
                editor(step.path)
                with st.container(horizontal=True):
                    if step.key != steps.steps()[0]:
                        move = partial(new_parts.with_row_moved_up, path=step.path)
                        button("Move it up", move, f"up:{step.path}", type="tertiary", icon=":material/arrow_upward:")
                    remove_button(step)
    add_a_row(steps)
    heading("The whole tree")
    editor(path, only=["interpolation", "lives", "cost"])
    editor(f"dams.{dam}", only=["counts_intervention"])
    remove_button(locate(study, path))
    offer_event_trees(dam)


def offer_event_trees(dam: str) -> None:
    structures = locate(session.stated_study(), f"dams.{dam}.structures").children()
    with st.container(horizontal=True):
        for structure in structures:
            offer_outlines(structure.path, literal(f"Add an event tree to {structure.spec.label}"))
        if not structures:
            offer_outlines(f"dams.{dam}.structures.embankment", "Add an embankment with an event tree")
