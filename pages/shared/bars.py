"""The bars at the foot of every page: a what-if, and entries that are not in the study yet."""

from functools import partial
from html import escape

import streamlit as st

from hydrorisk_core.study.describing.screen_names import in_screen_names, screen_name
from hydrorisk_core.study.paths import exists
from hydrorisk_core.study.workspace import Workspace

from . import session
from .dialogs import close_dialog, open_dialog
from .fields import kept_text, scrap
from .links import go_to
from .text import literal, note

_MOST_IN_THE_BAR = 2
_OF_A_SCENARIO = {"name": "scenario-name", "cost": "scenario-cost", "life": "scenario-life"}


def _words(lead: str, rest: str, look: str = "") -> None:
    st.html(f'<div class="bar-words {look}" role="status"><b>{escape(lead)}</b> {escape(rest)}</div>')


def what_if_bar(workspace: Workspace, is_applied_here: bool) -> None:
    if not (what_if := workspace.what_if):
        return
    name = f" “{what_if.name}”" if what_if.name else ""
    lead = (
        f"What-if{name}, not the study." if is_applied_here else f"A what-if{name} is open. This page shows the study."
    )
    changes = what_if.changes
    with st.container(key="bar-what-if", horizontal=True, vertical_alignment="center", gap="xsmall"):
        listed = "; ".join(changes[:_MOST_IN_THE_BAR]) + "; …" * (len(changes) > _MOST_IN_THE_BAR)
        _words(lead, listed, "applied" if is_applied_here else "")
        if len(changes) > _MOST_IN_THE_BAR:
            with st.popover(f"All {len(changes)} changes", type="tertiary"):
                st.text("\n".join(changes))
        if not session.is_presenting():
            st.button("Keep in the study", on_click=session.act, args=(workspace.keep_what_if,))
            st.button("Save as a scenario", on_click=open_dialog, args=("Save as a scenario", _scenario_form))
        st.button(
            "Discard", on_click=workspace.discard_what_if, help="Back to the study. Nothing that it states is lost."
        )


def _scenario_form() -> None:
    workspace = session.workspace()
    st.text("\n".join(workspace.what_if.changes))
    kept_text("Name", _OF_A_SCENARIO["name"])
    with st.container(horizontal=True):
        kept_text(literal(f"Cost ({workspace.study.currency})"), _OF_A_SCENARIO["cost"])
        kept_text("Life (years)", _OF_A_SCENARIO["life"], placeholder="30")
    note("With a cost, it is a measure. The study stays as it is, and the pages return to it.")
    if st.button("Save the scenario", type="primary"):
        typed = {field: scrap(key) for field, key in _OF_A_SCENARIO.items()}
        if session.attempt(partial(workspace.save_scenario, **typed), "scenario"):
            for key in _OF_A_SCENARIO.values():
                workspace.scraps.pop(key, None)
            close_dialog()
            st.rerun()
    session.show_refusal("scenario")


def waiting_bar(workspace: Workspace) -> None:
    study = workspace.study
    pasted = [
        key.removeprefix("paste:")
        for key, text in workspace.scraps.items()
        if key.startswith("paste:") and text.strip()
    ]
    left_out = {path: in_screen_names(study, each.reason).split("\n")[0] for path, each in workspace.waiting.items()}
    left_out |= {
        path: f"The table pasted for {screen_name(study, path)} is not used yet."
        for path in pasted
        if exists(study, path)
    }
    if not left_out:
        return
    path, reason = next(iter(left_out.items()))
    count = "One entry is" if len(left_out) == 1 else f"{len(left_out)} entries are"
    with st.container(key="bar-waiting", horizontal=True, vertical_alignment="center", gap="xsmall"):
        _words(f"{count} not in the study yet, and so in no figure.", reason)
        if not session.is_presenting():
            st.button("Go to it", on_click=go_to, args=(path,))
            st.button("Withdraw it", on_click=_withdraw, args=(path,))


def _withdraw(path: str) -> None:
    workspace = session.workspace()
    if path in workspace.waiting:
        workspace.withdraw(path)
    else:
        workspace.scraps.pop(f"paste:{path}", None)
