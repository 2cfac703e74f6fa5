from dataclasses import replace

import streamlit as st

from hydrorisk_core.analyses.fault_tree.drawing import tree_chart
from hydrorisk_core.analyses.fault_tree.result import slider_groups, tree_of
from hydrorisk_core.analyses.result import Chart, Result, Subject
from hydrorisk_core.exports.open_psa import open_psa
from hydrorisk_core.study.part import distinct_names
from pages.shared import session
from pages.shared.downloads import file_name
from pages.shared.editors import missing_parts
from pages.shared.frame import PageEnd
from pages.shared.page import analysis_page, begin_with_dam
from pages.shared.tree_editor import tree_editor, tree_upload

study, dam = begin_with_dam("Fault trees", "fault_tree")
if missing_parts(dam, ["fault_tree"]):
    tree_upload(dam)
    raise PageEnd

model = tree_of(study, dam)
gates = distinct_names(model.tree.gates)

# The sliders keep their order while they are moved, though the events' importance changes.
shape = (dam, model.tree.logic, tuple(event.source for event in model.tree.events.values()))
if st.session_state.get("tree-sliders", (None, None))[0] != shape:
    st.session_state["tree-sliders"] = (shape, slider_groups(study, dam))


def drawing(_: Result) -> Chart:
    left, right = st.columns(2)
    start = left.selectbox("Draw from", gates, list(gates).index(model.tree.top), format_func=gates.__getitem__)
    folded = right.multiselect("Fold", gates, format_func=gates.__getitem__, placeholder="Branches to fold")
    return tree_chart(model, start, folded)


def exchange(result: Result) -> None:
    name, what_if = f"{file_name(result, 'open-psa')}.xml", session.workspace().what_if
    named = replace(result, study=what_if.as_a_study) if what_if else result
    st.download_button("Download as Open-PSA XML", lambda: open_psa(model, named, dam), name, on_click="ignore")
    tree_upload(dam)


analysis_page(
    Subject("fault_tree", dam),
    st.session_state["tree-sliders"][1],
    lambda: tree_editor(dam),
    drawing,
    {"Open-PSA": exchange},
)
