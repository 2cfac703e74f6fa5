from functools import partial

import streamlit as st

from hydrorisk_core.analyses.catalogue import subjects
from hydrorisk_core.analyses.result import Result, Subject
from hydrorisk_core.analyses.stability.confirmation import confirmation
from hydrorisk_core.analyses.stability.load_cases import forces_table
from hydrorisk_core.models.sections.limit_state import section_model
from hydrorisk_core.study.describing.new_parts import with_structure
from hydrorisk_core.study.input_groups import section_groups
from hydrorisk_core.study.part import distinct_names
from pages.shared import render, session
from pages.shared.dam_parts import part_editors
from pages.shared.editors import button, editor
from pages.shared.frame import PageEnd
from pages.shared.long_work import long_work
from pages.shared.page import analysis_page, begin_with_dam, show_group
from pages.shared.text import literal

study, dam = begin_with_dam("Monte Carlo stability", "stability")
sections = [subject.structure for subject in subjects(study, "stability") if subject.dam == dam and subject.structure]


if not sections:
    st.info(literal(f"{study.name_of(dam)} has no gravity section."))
    if not session.is_presenting():
        button("Add: gravity section", partial(with_structure, dam=dam, body="gravity"), "new-section")
    raise PageEnd

names = distinct_names(study.dams[dam].structures)
structure = (
    st.selectbox("Structure", sections, format_func=names.__getitem__, key="structure")
    if len(sections) > 1
    else sections[0]
)
path = f"dams.{dam}.structures.{structure}"


def show_load_cases(result: Result) -> None:
    model = section_model(study.dams[dam], structure)
    render.table(result.table("load_cases"), result)
    render.table(result.table("stresses"), result)
    joint = st.selectbox("Forces on", range(len(model.blocks)), format_func=lambda i: model.joint_name(model.blocks[i]))
    render.table(forces_table(model, joint), result)
    editor(f"{path}.section.load_cases")


def show_plain_run(result: Result) -> None:
    editor(f"{path}.section", only=["trials", "seed", "target_cov"])
    job = (study, dam, structure)
    if confirmed := long_work("confirmation", job, partial(confirmation, *job), "Confirm with a long plain run"):
        render.whole(confirmed, Subject("stability", dam, structure))
    show_group("Plain Monte Carlo", result)


analysis_page(
    Subject("stability", dam, structure),
    section_groups(study, f"{path}.section"),
    partial(part_editors, dam, "structures", "earthquake"),
    more_tabs={"Load cases": show_load_cases, "Plain Monte Carlo": show_plain_run},
)
