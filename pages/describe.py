import streamlit as st

from hydrorisk_core.analyses.description.progress import PARTS, next_step, open_lines, part_of, progress_of
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study.describing.screen_names import in_screen_names
from pages.shared import render, session
from pages.shared.assumptions import assumed_mark
from pages.shared.awaited_mean import result_at_once
from pages.shared.dam_parts import part_editor
from pages.shared.following import following
from pages.shared.frame import PageEnd, require_frame
from pages.shared.ledger import links_to_fields, open_ledger
from pages.shared.links import go_to
from pages.shared.new_dam import new_dam_form
from pages.shared.page import choose_dam
from pages.shared.study_menu import workbook_template
from pages.shared.text import heading, note

COLOURS = {"done": "blue", "assumed": "blue", "optional": "gray"}
CURVE_HEIGHT = 250

require_frame()
study = session.stated_study()
title, tools = st.columns([1, 1], vertical_alignment="center")
title.title("Describe a dam", anchor=False)
if not study.dams or st.session_state.get("is_adding_a_dam"):
    new_dam_form()
    if not study.dams:
        st.page_link("pages/study.py", label="Or paste a list of dams", icon=":material/arrow_forward:")
        workbook_template("describe")
    raise PageEnd
with tools, st.container(horizontal=True, wrap=False, gap="xsmall"):
    dam = choose_dam(study)
    st.button("New dam", icon=":material/add:", on_click=st.session_state.update, kwargs={"is_adding_a_dam": True})

progress, step = progress_of(study, dam), next_step(study, dam)
if st.session_state.get("part") not in PARTS:
    st.session_state.part = part_of(step.path) if step.path else "river"
part = st.session_state.part
parts, fields, view = st.container(key="describing").columns([1, 2.6, 1.8], gap="small")

with parts, st.container(key="part", gap="xsmall"):
    st.radio(
        "Part",
        PARTS,
        list(PARTS).index(part),
        lambda key: PARTS[key].title,
        captions=[f":{COLOURS.get(each.state, 'orange')}[{each.words}]" for each in progress.values()],
        label_visibility="collapsed",
        **following("part-choice", lambda: st.session_state.part, lambda key: st.session_state.update(part=key)),
    )
    with st.container(border=True, gap="xxsmall"):
        heading("Next step")
        note(in_screen_names(study, step.words))
        if step.path:
            st.button("Go there", on_click=go_to, args=(step.path,), type="primary")
        else:
            st.page_link("pages/report.py", label="To the report", icon=":material/arrow_forward:")
    if lines := open_lines(study, dam):
        heading("Open lines")
        links_to_fields(lines, "describe")

with fields:
    st.subheader(PARTS[part].title, anchor=False)
    with st.container():
        part_editor(dam, part)
    for line in progress[part].open_lines:
        st.info(session.on_screen(f"“{line.name}” is not counted in full. {line.cause} {line.remedy}"))

with view, st.container(key="dam-view", gap="xsmall"):
    subject = Subject("description", dam)
    result = result_at_once(study, subject)
    render.dam_verdict(st.container(), result, is_brief=True)
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        st.button("Ledger", on_click=open_ledger, args=(dam, study))
        assumed_mark(result, subject)
    with st.container(key="dam-charts", gap="xsmall"):
        if drawing := result.chart("drawing"):
            render.chart(drawing, result)
        if curve := result.chart(part) or result.chart("structures") or result.chart("floods"):
            render.chart(curve, result, height=CURVE_HEIGHT)
        if not result.charts:
            note("Its drawing and its curves appear here as it is described.")
    render.warnings(result)
