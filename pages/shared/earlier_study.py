"""The earlier study that the open one is compared with, on its page and in the report."""

import streamlit as st

from hydrorisk_core.readers.study_workbook import read_study
from hydrorisk_core.study.model import Study

from . import session
from .text import literal


def earlier_study() -> Study | None:
    found: Study | None = st.session_state.get("earlier_study")
    return found


def choose_earlier_study() -> Study | None:
    def take() -> None:
        if upload := st.session_state["earlier-file"]:
            session.act(
                lambda: st.session_state.update(earlier_study=read_study(upload.getvalue(), upload.name)), "earlier"
            )

    if earlier := earlier_study():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(literal(f"The earlier study is “{earlier.title}”."))
            st.button("Choose another", on_click=st.session_state.update, kwargs={"earlier_study": None})
    else:
        st.file_uploader("The earlier study, as a TOML file or a workbook", key="earlier-file", on_change=take)
    session.show_refusal("earlier")
    return earlier
