"""What surrounds every page: navigation, the open study and its history."""

import streamlit as st

from hydrorisk_core.exports import html_table
from hydrorisk_core.locations import ASSETS, DASHBOARD

from . import session
from .study_menu import study_menu
from .text import literal

PAGES = {
    "overview": "Overview",
    "cascade": "Cascade scenarios",
    "spillway": "Spillway reliability",
    "combinations": "Flood and earthquake",
    "stability": "Monte Carlo stability",
}
_STYLE = f"<style>{(ASSETS / 'dashboard.css').read_text(encoding='utf-8')}{html_table.CSS}</style>"


def _navigation() -> st.Page:
    pages = [st.Page(DASHBOARD / "pages" / f"{name}.py", title=title) for name, title in PAGES.items()]
    return st.navigation(pages, position="hidden")


def run_dashboard() -> None:
    page = _navigation()
    st.set_page_config(f"{page.title} · HydroRisk", str(ASSETS / "logo.svg"), layout="wide", initial_sidebar_state=236)
    st.session_state.is_framed = True
    st.html(_STYLE)
    try:
        workspace = session.workspace()
    except ValueError as error:
        st.error(literal(str(error)))
        return
    session.attempt(workspace.keep_draft)
    with st.sidebar:
        st.logo(str(ASSETS / "logo.svg"))
        with st.container(gap="xsmall"):
            for name, title in PAGES.items():
                st.page_link(f"pages/{name}.py", label=title)
        study_menu(workspace)
        st.html(session.cookie_script(), unsafe_allow_javascript=True)
    with st.container():
        session.show_refusal()
    page.run()


def require_frame() -> None:
    """A folder named pages makes a new server answer a deep link with the bare page, until navigation is declared."""
    if not st.session_state.get("is_framed"):
        _navigation()
        st.rerun()
