from functools import partial

import streamlit as st

from hydrorisk_core.decisions.measures import CRITERIA, measure_costs, measures
from hydrorisk_core.decisions.scenarios import compare_scenarios
from hydrorisk_core.study.input_groups import by_dam
from hydrorisk_core.study.part import distinct_names
from hydrorisk_core.study.paths import locate
from hydrorisk_core.study.scenarios import described
from pages.shared import render, session
from pages.shared.editors import editor, table_editor
from pages.shared.long_work import long_work
from pages.shared.page import begin, require_dams, show_tabs
from pages.shared.sliders import sliders
from pages.shared.targets import choose_target
from pages.shared.text import heading, literal, note

study = begin("Scenarios and measures")
require_dams(study)
workspace = session.workspace()
baseline, names = workspace.baseline, distinct_names(study.scenarios)


def _is_ticked(path: str) -> bool:
    """Consequences and limits are more often facts being entered than part of a scenario."""
    label = "{}: from {} to {}".format(*described(baseline, study, path))
    return st.checkbox(literal(label), ".consequences." not in path and "limits." not in path, key=f"include:{path}")


def save_form() -> None:
    with st.form("save-scenario", clear_on_submit=True):
        heading("Save the present sliders as a scenario")
        note(
            "Ticked changes go into the scenario, and their sliders back to the baseline. Unticked ones become "
            "part of the baseline. With a cost, a scenario is a measure."
        )
        paths = [path for path in workspace.moved if _is_ticked(path)]
        with st.container(horizontal=True):
            name, cost = st.text_input("Name"), st.text_input("Cost", help="In the study's currency.")
            life = st.text_input("Life (years)")
        if st.form_submit_button("Save the scenario") and session.attempt(
            lambda: workspace.save_scenario(name, paths, cost=cost, life=life), "scenario"
        ):
            st.rerun()
        session.show_refusal("scenario")


def show_scenarios() -> None:
    inputs, answer = st.columns([1, 2.15], gap="medium")
    with answer:
        target, _ = choose_target(baseline)
        keys = st.multiselect("Compare with the baseline", names, list(names), format_func=names.__getitem__)
        job = (baseline, target, keys, workspace.moved)
        if compared := long_work("scenarios", job, partial(compare_scenarios, *job)):
            render.whole(compared)
    with inputs:
        sliders(by_dam(study), "scenarios")
        save_form()
        chosen = st.selectbox(
            "Set the sliders to", [None, *names], format_func=lambda key: names.get(key or "", "Baseline")
        )
        with st.container(horizontal=True):
            st.button("Set them", on_click=session.act, args=(partial(workspace.show_scenario, chosen),))
            st.button("Make these the baseline", on_click=workspace.adopt_sliders, disabled=not workspace.moved)


def show_measures() -> None:
    if not measure_costs(baseline):
        st.info("A measure is a scenario with a cost. Save one, or give a scenario a cost under Edit.")
        return
    criterion = st.segmented_control("Rank by", CRITERIA, format_func=CRITERIA.__getitem__)
    if ranked := long_work("measures", (baseline, criterion), partial(measures, baseline, criterion)):
        render.whole(ranked)
        render.steps(ranked.steps)


def edit() -> None:
    table_editor(locate(study, "scenarios"))
    editor("", only=["currency", "discount_rate"])


show_tabs("scenarios", {"Scenarios": show_scenarios, "Measures": show_measures, "Edit": edit})
