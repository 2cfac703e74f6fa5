import streamlit as st

from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study.input_groups import consequence_groups
from pages.shared.editors import editor
from pages.shared.page import analysis_page, begin, require_dams

study = begin("Consequences and risk")
require_dams(study)


def edit() -> None:
    names = study.distinct_names()
    editor(f"dams.{st.selectbox('Consequences of', names, format_func=names.__getitem__)}.consequences")
    editor("", only=["currency", "risk_limits"])


analysis_page(Subject("risk"), consequence_groups(study), edit)
