"""Giving inputs their distributions."""

from collections.abc import Mapping

import streamlit as st

from hydrorisk_core.decisions.uncertainty import range_of
from hydrorisk_core.study.describing.scenario_edits import with_uncertain_input
from hydrorisk_core.study.describing.screen_names import screen_name
from hydrorisk_core.study.paths import exists, locate

from . import session
from .editors import button, editor
from .fields import kept_text, scrap, typed_at
from .links import landing
from .text import heading, note

_FIELDS = {"lognormal": ["error_factor"], "normal": ["sd"]}


def uncertainty_editor(labels: Mapping[str, str]) -> None:
    """`labels` are the inputs on offer, by path."""
    study = session.stated_study()
    offered = [path for path in labels if exists(study, path)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        path = st.selectbox(
            "Give an input a distribution", offered, format_func=labels.__getitem__, key="uncertain-input"
        )
        is_level = locate(study, path).spec.is_level
        key = "new-metres" if is_level else "new-factor"
        if is_level:
            kept_text("Standard deviation (m)", key, width=190, help="Of a normal distribution about the level.")
        else:
            kept_text("Error factor", key, width=190, help="The 95th percentile over the median of a lognormal.")
        button("Add it", lambda now: with_uncertain_input(now, path, scrap(key)), "add-uncertain", [key])
    session.show_refusal("add-uncertain")
    for row in locate(study, "uncertainty").children():
        with landing(row.path, border=True):
            heading(screen_name(study, row.value.path))
            note(range_of(study, row.value.path))
            editor(
                row.path,
                only=["distribution", *_FIELDS.get(typed_at(f"{row.path}.distribution"), []), "minimum", "maximum"],
            )
            st.button(
                "Remove it",
                key=f"remove:{row.path}",
                type="tertiary",
                icon=":material/delete:",
                on_click=session.set_values,
                args=({row.path: None},),
            )
