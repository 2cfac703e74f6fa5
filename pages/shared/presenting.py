"""The dashboard on a projector: the answer, the main chart, the pinned sliders and the scenarios."""

from functools import partial
from typing import Literal

import streamlit as st

from hydrorisk_core.analyses.result import Result, Subject
from hydrorisk_core.decisions.measures import measure_costs
from hydrorisk_core.decisions.recommendation import recommendation
from hydrorisk_core.decisions.sweep import movable_inputs
from hydrorisk_core.study.part import distinct_names
from hydrorisk_core.study.paths import exists

from . import render, session
from .assumptions import assumed_mark
from .long_work import long_work
from .sensitivity_chart import sensitivity_chart, wants_sensitivity
from .sliders import slider
from .text import literal

_CHART_HEIGHT = 330


def is_recommending() -> bool:
    return session.is_presenting() and bool(st.session_state.get("is_recommending"))


def _show(keys: list[str] | None) -> None:
    """Scenarios as a what-if, or with None the recommended measures."""
    workspace = session.workspace()
    st.session_state.is_recommending = keys is None
    if keys is not None:
        session.act(partial(workspace.show_scenarios, keys) if keys else workspace.discard_what_if)


def scenario_buttons() -> None:
    workspace = session.workspace()

    def button(label: str, key: str, keys: list[str] | None, is_shown: bool) -> None:
        look: Literal["primary", "secondary"] = "primary" if is_shown else "secondary"
        st.button(literal(label), key=f"present:{key}", type=look, width="stretch", on_click=_show, args=(keys,))

    with st.container(gap="xxsmall"):
        button("Baseline", "baseline", [], not workspace.what_if and not is_recommending())
        for key, name in distinct_names(workspace.study.scenarios).items():
            is_shown = workspace.what_if.name == (workspace.study.scenarios[key].name or key)
            button(name, f"scenario:{key}", [key], is_shown and not is_recommending())
        if measure_costs(workspace.study):
            button("Recommended measures", "recommended", None, is_recommending())


def show_recommendation() -> None:
    st.title("Recommended measures", anchor=False)
    study = session.stated_study()
    if found := long_work("recommendation", study, partial(recommendation, study)):
        render.answer(found)
        assumed_mark(found, Subject("overview"))
        render.table(found.tables[0], found)
        render.chart(found.charts[0], found, downloadable=False, height=_CHART_HEIGHT)
        render.warnings(found)


def present(result: Result, baseline: Result | None, subject: Subject) -> None:
    render.dam_verdict(render.answer(result, baseline), result)
    inputs, chart = st.container(key="beside").columns([1, 1.9], gap="medium")
    study = result.study
    places = movable_inputs(study, [path for path in study.pinned if exists(study, path)])
    with inputs, st.container(key="sliders", gap="xsmall"):
        session.show_refusal("sliders")
        for place in places:
            slider(place, f"{place.context[0]}: {place.spec.label}" if place.context else place.spec.label)
        if not study.pinned:
            st.caption("No sliders are pinned. Choose some under Report and presenting.")
    with chart:
        if wants_sensitivity(result, subject):
            sensitivity_chart(result, subject, [place.path for place in places])
        else:
            main = result.charts[0]
            has_axes = main.plot["layout"]["xaxis"].get("visible", True)
            render.chart(main, result, downloadable=False, height=_CHART_HEIGHT if has_axes else None)
            if limits := result.chart("limits"):
                render.chart(limits, result, downloadable=False)
        render.warnings(result)
