import streamlit as st

from hydrorisk_core.analyses.cascade.result import highlighted_river
from hydrorisk_core.analyses.result import Chart, Result, Subject
from hydrorisk_core.study.input_groups import river_groups
from hydrorisk_core.study.model import CORRELATIONS
from pages.shared.editors import editor
from pages.shared.frame import require_frame
from pages.shared.page import analysis_page, begin, require_dams
from pages.shared.replay import replay

require_frame()
title, choice = st.columns([2, 1], vertical_alignment="center")
with title:
    study = begin("Cascade scenarios")
require_dams(study)
names = study.distinct_names()
view = choice.segmented_control(
    "View",
    ["Probabilities", "Replay a storm"],
    default="Probabilities",
    required=True,
    key="cascade-view",
    label_visibility="collapsed",
    persist_state="session",
)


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
    editor("", only=CORRELATIONS)
    editor("basin_events")
    origin = st.selectbox("Links that depend on where the accident starts", names, format_func=names.__getitem__)
    editor(f"dams.{origin}.induced_overrides")
    editor("", only=["published_total"])


if view == "Probabilities":
    analysis_page(Subject("cascade"), river_groups(study), edit, chosen_scenario)
else:
    replay()
