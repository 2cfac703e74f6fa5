"""The dashboard on a projector: the answer, the main chart, the pinned sliders and the scenarios."""

from functools import partial

import streamlit as st

from hydrorisk_core.analyses.result import Result
from hydrorisk_core.decisions.sweep import movable_inputs
from hydrorisk_core.study.part import distinct_names
from hydrorisk_core.study.paths import exists
from hydrorisk_core.study.scenarios import changes_of

from . import render, session
from .sliders import slider
from .text import literal

_CHART_HEIGHT = 330


def scenario_buttons() -> None:
    workspace = session.workspace()
    choices: dict[str | None, str] = {None: "Baseline"}
    choices.update(distinct_names(workspace.study.scenarios).items())
    with st.container(gap="xxsmall"):
        for key, name in choices.items():
            is_shown = workspace.moved == changes_of(workspace.baseline, [key] if key else []).values
            st.button(
                literal(name),
                key=f"present:{key}",
                type="primary" if is_shown else "secondary",
                width="stretch",
                on_click=session.act,
                args=(partial(workspace.show_scenario, key),),
            )


def present(result: Result, baseline: Result | None) -> None:
    render.dam_verdict(render.answer(result, baseline), result)
    inputs, chart = st.columns([1, 1.9], gap="medium")
    with inputs, st.container(key="sliders", gap="xsmall"):
        session.show_refusal("sliders")
        study = result.study
        for place in movable_inputs(study, [path for path in study.pinned if exists(study, path)]):
            slider(place, f"{place.context[0]}: {place.spec.label}" if place.context else place.spec.label)
        if not study.pinned:
            st.caption("No sliders are pinned. Choose some under Report and presenting.")
    with chart:
        main = result.charts[0]
        has_axes = main.plot["layout"]["xaxis"].get("visible", True)
        render.chart(main, result, downloadable=False, height=_CHART_HEIGHT if has_axes else None)
        render.warnings(result)
