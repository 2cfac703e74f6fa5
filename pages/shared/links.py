"""Going to the field of an input, on whichever page it is entered."""

import zlib

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hydrorisk_core.analyses.description.progress import part_of
from hydrorisk_core.study.paths import is_within

_TABS = {
    "uncertainty": ("sensitivity", "Uncertainty"),
    "scenarios": ("scenarios", "Edit"),
    "discount_rate": ("scenarios", "Edit"),
}


def go_to(path: str) -> None:
    root, dam, part = [*path.split("."), "", ""][:3]
    page, tab = _TABS.get(root, ("study", None))
    if root == "dams":
        page, tab = ("fault_tree", "Edit") if part == "fault_tree" else ("describe", None)
        st.session_state.update(dam=dam, part=part_of(path))
        if path.split(".")[4:7:2] == ["modes", "steps"]:
            page, tab, st.session_state.event_tree = "event_trees", "Edit", ".".join(path.split(".")[2:6])
    if tab:
        st.session_state[f"tabs:{page}"] = tab
    st.session_state.update(sought=path, dialog=None, is_adding_a_dam=False)
    st.switch_page(f"pages/{page}.py")


def is_sought(path: str) -> bool:
    """A link leads to this place, or to one below it."""
    return bool(sought := st.session_state.get("sought")) and is_within(str(sought), path)


def _name(path: str) -> str:
    return f"at-{zlib.crc32(path.encode()):x}"


def landing(path: str, border: bool = False) -> DeltaGenerator:
    """The container of an input, a row or a part, which a link can lead to."""
    if is_sought(path) and len(path) > len(st.session_state.get("found", "")):
        st.session_state.found = path
    return st.container(key=_name(path), border=border, gap="small" if border else "xsmall")


def arrival_script() -> str:
    """For the end of the page. It scrolls to the place that has come nearest to what was sought."""
    st.session_state.pop("sought", None)
    if not (found := st.session_state.pop("found", None)):
        return ""
    st.session_state.arrivals = st.session_state.get("arrivals", 0) + 1
    return f'<script>/* {st.session_state.arrivals} */ hydroriskShow("{_name(found)}")</script>'
