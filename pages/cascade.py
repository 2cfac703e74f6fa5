import streamlit as st

from hydrorisk_core.analyses.cascade.result import highlighted_river
from hydrorisk_core.analyses.result import Chart, Result, Subject
from hydrorisk_core.study.input_groups import river_groups
from pages.shared.editors import editor
from pages.shared.page import analysis_page, begin, require_dams

study = begin("Cascade scenarios")
require_dams(study)
names = study.distinct_names()


def chosen_scenario(_: Result) -> Chart:
    left, right = st.columns(2)
    origin = left.selectbox("Scenario: starts at", names, format_func=names.__getitem__)
    course = [*reversed([*study.below(origin)]), origin]
    last = right.selectbox("Spreads to", course, format_func=names.__getitem__)
    return highlighted_river(study, origin, last)


def edit() -> None:
    st.page_link(
        "pages/study.py", label="The dams and their links are under River and limits", icon=":material/arrow_forward:"
    )
    editor("basin_events")
    origin = st.selectbox("Links that depend on where the accident starts", names, format_func=names.__getitem__)
    editor(f"dams.{origin}.induced_overrides")
    editor("", only=["published_total"])


analysis_page(Subject("cascade"), river_groups(study), edit, chosen_scenario)
