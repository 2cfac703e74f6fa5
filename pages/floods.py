from functools import partial

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.analyses.result import Result, Subject
from hydrorisk_core.analyses.routed_flood import routing_charts, shapes_to_try, starts_to_try
from hydrorisk_core.models.pool.one_flood import Trial
from hydrorisk_core.study.input_groups import flood_paths, reservoir_groups
from hydrorisk_core.study.paths import locate
from pages.shared import render
from pages.shared.dam_parts import part_editors
from pages.shared.editors import missing_parts
from pages.shared.page import analysis_page, begin_with_dam
from pages.shared.text import literal

VIEWS = {"floods": "Flood frequency", "reservoir": "Reservoir and pool"}
FLOODS = (0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7)

study, dam = begin_with_dam("Floods and reservoir", "floods", "reservoir")
path, is_entered = f"dams.{dam}", bool(study.dams[dam].pool_frequency)
view = "reservoir"
if study.dams[dam].floods or not is_entered:
    view = st.segmented_control(
        "View",
        VIEWS,
        default="floods",
        format_func=VIEWS.__getitem__,
        required=True,
        key="floods-view",
        persist_state="session",
        label_visibility="collapsed",
    )


def show_routing(result: Result) -> None:
    with st.container(horizontal=True):
        aep = st.select_slider("Flood (AEP)", FLOODS, 1e-4, format_func=notation.exact_typeset)
        shut = {
            row.key: st.number_input(
                literal(f"{row.spec.label}: out of service"), 0, row.value.count, key=f"shut:{row.path}"
            )
            for row in locate(study, f"{path}.spillway.outlets").children()
            if row.value.count
        }
        shapes, starts = shapes_to_try(study, dam), starts_to_try(study, dam)
        shape = (
            st.selectbox("Shape", shapes, None, shapes.__getitem__, placeholder="The harshest")
            if len(shapes) > 1
            else None
        )
        start = st.selectbox("Starting pool", starts, format_func=starts.__getitem__) if starts else None
    render.charts(routing_charts(study, dam, Trial(aep, shut, shape, start)), result)


if is_entered and view == "reservoir":
    edit = partial(part_editors, dam, "floods", "structures", "earthquake")
    analysis_page(Subject("reservoir", dam), reservoir_groups(study, dam), edit)
elif view == "floods":
    if not missing_parts(dam, ["floods"]):
        analysis_page(Subject("floods", dam), {"Floods": flood_paths(study, dam)}, partial(part_editors, dam, "floods"))
elif not missing_parts(dam, ["floods", "spillway", "reservoir"]):
    analysis_page(
        Subject("reservoir", dam),
        reservoir_groups(study, dam),
        partial(part_editors, dam, "reservoir", "structures", "outlets", "earthquake"),
        more_tabs={"Routing": show_routing},
    )
