"""Editing a scenario or a measure: its name, its cost, and what it changes."""

from functools import partial
from typing import Any

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.study.describing import new_parts
from hydrorisk_core.study.describing.scenario_edits import changeable_inputs, why_not_applicable, with_change
from hydrorisk_core.study.describing.screen_names import screen_name
from hydrorisk_core.study.paths import exists, locate

from . import session
from .editors import button, chosen_rows, editor, remove_button
from .fields import input_widget, kept_text, scrap
from .following import following
from .links import landing
from .text import heading, literal, note

_NEW = "new-measure"


def scenario_editor() -> None:
    note("A scenario with a cost is a measure.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kept_text("Name of a new scenario or measure", _NEW, width=360)
        st.button("Add it", on_click=_add)
    session.show_refusal(_NEW)
    for row in chosen_rows(locate(session.stated_study(), "scenarios"), most=1):
        with landing(row.path, border=True):
            editor(row.path, only=["name", "cost", "life", "upkeep"])
            heading("What it changes")
            with st.container(gap="xsmall"):
                for path in row.value.changes:
                    _change(row.key, path)
            session.show_refusal("change")
            if reason := why_not_applicable(session.stated_study(), row.key):
                st.warning("As it stands, it cannot be applied. " + session.on_screen(reason))
            _add_a_change(row.key)
            remove_button(row)


def _add() -> None:
    before = set(session.stated_study().scenarios)
    session.change(lambda study: new_parts.with_row(study, "scenarios", scrap(_NEW)), _NEW, [_NEW])
    for key in set(session.stated_study().scenarios) - before:
        st.session_state["row:scenarios"] = key


def _change(scenario: str, path: str) -> None:
    study = session.stated_study()

    def read() -> Any:
        value = session.stated_study().scenarios[scenario].changes.get(path)
        return notation.exact(value) if isinstance(value, int | float) and not isinstance(value, bool) else value

    def write(value: Any) -> None:
        session.change(partial(with_change, scenario=scenario, path=path, value=value), "change")

    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        if exists(study, path) and (place := locate(study, path)).spec.kind not in ("part", "table"):
            label = literal(f"{place.full_label}, in place of {place.written_exactly}")
            input_widget(
                place, label, read(), "left empty, it is removed", **following(f"change:{scenario}:{path}", read, write)
            )
        else:
            st.text(
                f"{screen_name(study, path)}: {'removed' if exists(study, path) else 'no longer in the study'}",
                width="stretch",
            )
        button(
            "Take out", partial(with_change, scenario=scenario, path=path, value=None), f"take-out:{scenario}:{path}"
        )


def _add_a_change(scenario: str) -> None:
    study = session.stated_study()
    owners = {f"dams.{key}": name for key, name in study.distinct_names().items()}
    owners |= {"basin_events": "Basin-wide events", "limits": "Class limits"}
    left, right = st.columns([1, 2.5])
    owner = left.selectbox("Of", owners, format_func=owners.__getitem__, key="change-owner")
    places = {
        place.path: place
        for place in changeable_inputs(study, owner)
        if place.path not in study.scenarios[scenario].changes
    }

    def add() -> None:
        if path := st.session_state[key]:
            value = "" if places[path].value is None else places[path].value
            session.change(partial(with_change, scenario=scenario, path=path, value=value), "change")

    key = f"further-change:{scenario}:{len(study.scenarios[scenario].changes)}"
    right.selectbox(
        "Change another input",
        places,
        None,
        lambda path: places[path].full_label,
        key=key,
        on_change=add,
        placeholder="Type to search",
    )
