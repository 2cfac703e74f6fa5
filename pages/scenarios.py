from functools import partial

import streamlit as st

from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.decisions.measures import CRITERIA, measure_costs, measures
from hydrorisk_core.decisions.scenarios import compare_scenarios
from hydrorisk_core.study.input_groups import by_dam
from hydrorisk_core.study.part import distinct_names
from pages.shared import render, session
from pages.shared.editors import editor
from pages.shared.long_work import long_work
from pages.shared.page import begin, require_dams, show_tabs
from pages.shared.scenario_editor import scenario_editor
from pages.shared.sliders import sliders
from pages.shared.targets import choose_target
from pages.shared.text import literal, note

shown = begin("Scenarios and measures")
require_dams(shown)
workspace = session.workspace()
study = workspace.study
names = distinct_names(study.scenarios)


def try_scenario() -> None:
    session.act(partial(workspace.show_scenarios, [st.session_state["try-scenario"]]))


def show_scenarios() -> None:
    inputs, answer = st.container(key="beside").columns([1, 2.15], gap="medium")
    with inputs:
        note("Move the sliders, and save the what-if from the bar below.")
        if names:
            st.menu_button(
                "Show a scenario as a what-if",
                list(names),
                key="try-scenario",
                on_click=try_scenario,
                format_func=lambda key: literal(names[key]),
            )
        sliders(by_dam(shown), "scenarios")
    with answer:
        target, _ = choose_target(study)
        keys = st.multiselect("Compare with the baseline", names, list(names), format_func=names.__getitem__)
        job = (study, target, keys, {} if workspace.what_if.name else workspace.what_if.values)
        if compared := long_work("scenarios", job, partial(compare_scenarios, *job)):
            render.whole(compared, target.subject)


def show_measures() -> None:
    if not measure_costs(study):
        st.info("A measure is a scenario with a cost. Add one under Edit, or save a what-if with a cost.")
        return
    note("Measures are weighed against the study, without any what-if. They can be changed under Edit.")
    criterion = st.segmented_control("Rank by", CRITERIA, format_func=CRITERIA.__getitem__)
    if ranked := long_work("measures", (study, criterion), partial(measures, study, criterion)):
        render.whole(ranked, Subject("overview"))
        render.steps(ranked.steps)


def edit() -> None:
    scenario_editor()
    editor("", only=["currency", "discount_rate"])


show_tabs("scenarios", {"Scenarios": show_scenarios, "Measures": show_measures, "Edit": edit})
