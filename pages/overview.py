import streamlit as st

from hydrorisk_core.analyses.result import Chart, Result, Subject
from hydrorisk_core.study.input_groups import by_dam
from hydrorisk_core.study.paths import locate
from pages.shared import render, session
from pages.shared.editors import editor, table_editor
from pages.shared.ledger import ledgers
from pages.shared.linked import overrides, trace
from pages.shared.long_work import finished
from pages.shared.page import analysis_page, begin
from pages.shared.text import note

study = begin("Overview")
if not session.is_presenting():
    note(study.description)


def edit() -> None:
    table_editor(locate(study, "dams"), with_children=False)
    editor("", only=["title", "verdict_method", "description", "limits"])


def main_chart(result: Result) -> Chart:
    sampled = finished("uncertainty")
    if isinstance(sampled, Result) and sampled.study == study:
        render.table(sampled.table("range"), sampled)
    return result.charts[0]


if study.dams:
    analysis_page(
        Subject("overview"),
        by_dam(study),
        edit,
        main_chart,
        more_tabs={"Ledger": ledgers, "Where it comes from": trace, "Linked values": overrides},
    )
else:
    st.info(
        "List your dams and press Apply. A name and a class will do; the other pages add floods, outlets "
        "and structures."
    )
    edit()
