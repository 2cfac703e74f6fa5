import streamlit as st

from hydrorisk_core.analyses.catalogue import subjects
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study.input_groups import section_groups
from hydrorisk_core.study.part import distinct_names
from hydrorisk_core.study.tables import with_new_section
from pages.shared import session
from pages.shared.editors import editor
from pages.shared.frame import PageEnd
from pages.shared.page import analysis_page, begin_with_dam
from pages.shared.text import literal

study, dam = begin_with_dam("Monte Carlo stability", "stability")
sections = [subject.structure for subject in subjects(study, "stability") if subject.dam == dam and subject.structure]


def offer_section() -> None:
    st.button(
        "Add: gravity section",
        on_click=session.change,
        args=(lambda now: with_new_section(now, dam),),
        key="new-section",
    )


if not sections:
    st.info(literal(f"{study.name_of(dam)} has no gravity section yet."))
    offer_section()
    raise PageEnd

names = distinct_names(study.dams[dam].structures)
structure = st.selectbox("Structure", sections, format_func=names.__getitem__) if len(sections) > 1 else sections[0]
path = f"dams.{dam}.structures.{structure}"


def edit() -> None:
    editor(path, only=["name", "section"])
    offer_section()


analysis_page(Subject("stability", dam, structure), section_groups(study, f"{path}.section"), edit)
