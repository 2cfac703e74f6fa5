from functools import partial

import streamlit as st

from hydrorisk_core.decisions.sweep import reaching_inputs, sweep
from hydrorisk_core.decisions.tornado import tornado, two_input_map
from hydrorisk_core.decisions.uncertainty import uncertainty
from hydrorisk_core.study.input_groups import favourites_first
from pages.shared import render
from pages.shared.assumptions import assumed_mark
from pages.shared.frame import PageEnd
from pages.shared.long_work import long_work
from pages.shared.page import begin, require_dams, show_tabs
from pages.shared.targets import choose_target
from pages.shared.uncertainty_editor import uncertainty_editor

study = begin("Sensitivity and uncertainty")
require_dams(study)
target, result = choose_target(study)
labels = {place.path: place.full_label for place in favourites_first(study, reaching_inputs(result, target.figure))}
with st.container(horizontal=True, vertical_alignment="center"):
    render.standing_box(f"“{target.of(study).label}” is {target.of(study).written} now.", "unknown")
    assumed_mark(result, target.subject)
if not labels:
    st.info("This result has no inputs to vary yet.")
    raise PageEnd


def show_tornado() -> None:
    if found := long_work("tornado", (study, target), partial(tornado, study, target, None)):
        render.chart(found.chart, result)
        render.table(found.table, result)


def show_map() -> None:
    left, right = st.columns(2)
    across = left.selectbox("Across", labels, format_func=labels.__getitem__)
    up = right.selectbox("Up", [path for path in labels if path != across], format_func=labels.__getitem__)
    if up and (
        chart := long_work("map", (study, target, across, up), partial(two_input_map, study, target, across, up))
    ):
        render.chart(chart, result)


def show_break_even() -> None:
    path = st.selectbox("Input", labels, format_func=labels.__getitem__)
    if swept := long_work("sweep", (study, target, path), partial(sweep, study, target, path)):
        st.text(swept.chart.note)
        render.chart(swept.chart, result)


def show_uncertainty() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        samples = st.selectbox("Samples", [256, 1024, 2048, 8192], 1, width=160)
        with_indices = st.checkbox("With Sobol indices, which take longer")
    job = (study, target, samples, with_indices)
    if found := long_work("uncertainty", job, partial(uncertainty, *job), "Sample the uncertain inputs"):
        render.whole(found, target.subject)
    uncertainty_editor(labels)


show_tabs(
    "sensitivity",
    {
        "What matters most": show_tornado,
        "Two inputs": show_map,
        "Break-even": show_break_even,
        "Uncertainty": show_uncertainty,
    },
)
