"""What surrounds every page: navigation, the open study and its history."""

import sys
from contextlib import suppress
from contextvars import ContextVar

import streamlit as st

from hydrorisk_core.exports import html_table
from hydrorisk_core.locations import ASSETS, DASHBOARD

from . import session
from .awaited_mean import mean_afterwards
from .presenting import scenario_buttons
from .study_menu import study_menu
from .text import literal

PAGES = {
    "overview": "Overview",
    "cascade": "Cascade scenarios",
    "floods": "Floods and reservoir",
    "spillway": "Spillway reliability",
    "combinations": "Flood and earthquake",
    "stability": "Monte Carlo stability",
    "fault_tree": "Fault trees",
    "sensitivity": "Sensitivity and uncertainty",
    "scenarios": "Scenarios and measures",
    "risk": "Consequences and risk",
    "report": "Report and presenting",
}
_STYLE = f"<style>{(ASSETS / 'dashboard.css').read_text(encoding='utf-8')}{html_table.CSS}</style>"


_PRESENTING_STYLE = f"<style>{(ASSETS / 'presenting.css').read_text(encoding='utf-8')}</style>"
_is_framed = ContextVar("is_framed", default=False)
_FOR_EDITING = ("sensitivity", "scenarios", "report")


# Each NumPy call gives up the interpreter. At the usual 5 ms, getting it back from another user's long run would add
# seconds to every slider.
sys.setswitchinterval(0.0002)


class PageEnd(Exception):
    """A page has nothing more to show. Unlike st.stop, it leaves the sidebar to be drawn."""


def _navigation() -> st.Page:
    hidden = _FOR_EDITING if session.is_presenting() else ()
    pages = [
        st.Page(DASHBOARD / "pages" / f"{name}.py", title=title, visibility="hidden" if name in hidden else "visible")
        for name, title in PAGES.items()
    ]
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
    with st.container():
        session.show_refusal()
    # The page comes before the sidebar and the draft, so that nothing delays its answer.
    framing = _is_framed.set(True)
    try:
        with suppress(PageEnd):
            page.run()
    finally:
        _is_framed.reset(framing)
        is_kept = workspace.keep_draft()
    with st.sidebar:
        st.logo(str(ASSETS / "logo.svg"))
        st.toggle("Present", key="presenting", persist_state="session", help="Hide the editing, for a projector.")
        if session.is_presenting():
            scenario_buttons()
        else:
            study_menu(workspace)
        if not is_kept:
            st.warning("Edits cannot be kept on the server's disk. Save the study before it stops.")
        st.html(session.cookie_script(), unsafe_allow_javascript=True)


def require_frame() -> None:
    """A folder named pages makes a new server answer a deep link with the bare page, until navigation is declared."""
    if not _is_framed.get():
        _navigation()
        st.rerun()
