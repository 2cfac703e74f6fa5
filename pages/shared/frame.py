"""What surrounds every page: navigation, the open study and its history."""

import sys
from contextlib import suppress
from contextvars import ContextVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hydrorisk_core.exports import html_table
from hydrorisk_core.locations import ASSETS, DASHBOARD
from hydrorisk_core.study.workspace import Workspace

from . import session
from .awaited_mean import mean_afterwards
from .bars import waiting_bar, what_if_bar
from .dialogs import show_dialog
from .interactions import take_in_turn
from .links import arrival_script
from .long_solution import long_solutions
from .presenting import is_recommending, scenario_buttons, show_recommendation
from .study_menu import study_menu
from .text import literal

GROUPS = {
    "": {"overview": "Overview"},
    "Describe": {"describe": "Describe a dam", "study": "River and limits"},
    "Analyse": {
        "cascade": "Cascade scenarios",
        "floods": "Floods and reservoir",
        "spillway": "Spillway reliability",
        "combinations": "Flood and earthquake",
        "stability": "Monte Carlo stability",
        "fault_tree": "Fault trees",
        "event_trees": "Event trees",
        "risk": "Consequences and risk",
    },
    "Decide": {
        "sensitivity": "Sensitivity and uncertainty",
        "scenarios": "Scenarios and measures",
        "compare": "Compare two studies",
    },
    "Report": {"report": "Report and presenting"},
}
PAGES = {name: title for pages in GROUPS.values() for name, title in pages.items()}
_STYLE = f"<style>{(ASSETS / 'dashboard.css').read_text(encoding='utf-8')}{html_table.CSS}</style>"


_PRESENTING_STYLE = f"<style>{(ASSETS / 'presenting.css').read_text(encoding='utf-8')}</style>"
_is_framed = ContextVar("is_framed", default=False)
_SCRIPT = f"<script>{(ASSETS / 'dashboard.js').read_text(encoding='utf-8')}</script>"
_FOR_EDITING = ("describe", "study", "sensitivity", "scenarios", "compare", "report")
_WITHOUT_THE_WHAT_IF = ("describe", "study", "compare", "report")


# Each NumPy call gives up the interpreter. At the usual 5 ms, getting it back from another user's long run would add
# seconds to every slider.
sys.setswitchinterval(0.0002)
take_in_turn()


class PageEnd(Exception):
    """A page has nothing more to show. Unlike st.stop, it leaves the sidebar to be drawn."""


def _navigation() -> st.Page:
    hidden = _FOR_EDITING if session.is_presenting() else ()
    pages = {
        group: [
            st.Page(
                DASHBOARD / "pages" / f"{name}.py", title=title, visibility="hidden" if name in hidden else "visible"
            )
            for name, title in titles.items()
        ]
        for group, titles in GROUPS.items()
    }
    st.set_option("client.showSidebarNavigation", True)
    return st.navigation(pages, expanded=True)


def run_dashboard() -> None:
    with mean_afterwards():
        _draw()


def _draw() -> None:
    page = _navigation()
    if session.is_reached_by_a_strange_name():
        st.error("This server does not answer to that name. Start it with --allow-host and the name.")
        return
    st.set_page_config(f"{page.title} · HydroRisk", str(ASSETS / "logo.svg"), layout="wide", initial_sidebar_state=256)

    st.html(_STYLE + _PRESENTING_STYLE * session.is_presenting())
    try:
        workspace = session.workspace()
    except ValueError as error:
        st.error(literal(str(error)))
        return
    if session.is_presenting() and page.url_path in _FOR_EDITING:
        st.switch_page("pages/overview.py")
    if st.session_state.get("page") != page.url_path:
        st.session_state.update(page=page.url_path, is_recommending=False, dialog=None)
    session.recall_choices()
    framing = _is_framed.set(True)
    try:
        # These come before the page, since slow work on it must not leave a what-if unmarked or Undo out of date.
        with st.bottom:
            session.show_refusal()
            waiting_bar(workspace)
            what_if_bar(workspace, is_applied_here=page.url_path not in _WITHOUT_THE_WHAT_IF and not is_recommending())
            solving = st.empty()
        notices = _sidebar(workspace)
        with long_solutions(solving), suppress(PageEnd):
            show_recommendation() if is_recommending() else page.run()
        show_dialog()
    finally:
        _is_framed.reset(framing)
        session.remember_choices(workspace)
        is_kept = workspace.keep_draft()
    with notices:
        st.html(arrival_script() or "<span></span>", unsafe_allow_javascript=True)
        if not is_kept:
            st.warning("Edits cannot be kept on the server's disk. Save the study before it stops.")


def _sidebar(workspace: Workspace) -> DeltaGenerator:
    st.logo(str(ASSETS / "wordmark.svg"), size="large", icon_image=str(ASSETS / "logo.svg"))
    with st.sidebar, st.container(gap="xsmall"):
        st.toggle("Present", key="presenting", persist_state="session", help="Hide the editing, for a projector.")
        scenario_buttons() if session.is_presenting() else study_menu(workspace)
        st.html(session.cookie_script() + _SCRIPT, unsafe_allow_javascript=True)
        return st.container()


def require_frame() -> None:
    """A folder named pages makes a new server answer a deep link with the bare page, until navigation is declared."""
    if not _is_framed.get():
        _navigation()
        st.rerun()
