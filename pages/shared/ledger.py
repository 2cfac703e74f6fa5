"""Each dam's ledger, and ruling a threat out."""

import streamlit as st

from hydrorisk_core.analyses.result import Result, Table
from hydrorisk_core.analyses.verdict.ledger import ledger_tables_of
from hydrorisk_core.analyses.verdict.rulings import lines_to_rule_on, with_ruling
from hydrorisk_core.models.verdict.verdicts import verdicts_so_far
from hydrorisk_core.study.model import Study

from . import render
from .editors import apply_button, editor
from .text import heading, note

_MOST_AT_ONCE = 6


def _tables(study: Study, dam: str) -> list[Table]:
    return ledger_tables_of(verdicts_so_far(study), dam)


def ledgers(result: Result) -> None:
    study, names = result.study, result.study.distinct_names()
    shown = list(names)
    if len(names) > _MOST_AT_ONCE:
        shown = [st.selectbox("Ledger of", names, format_func=names.__getitem__, key="ledger-dam")]
    for dam in shown:
        for number, table in enumerate(_tables(study, dam)):
            render.table(table, result, lambda _, dam=dam, number=number: _tables(study, dam)[number])  # type: ignore[misc]
    _rule_out(study, shown)
    panel = st.expander(
        "Change a ruling, list a threat as not yet assessed, or withhold a verdict",
        key="ledger-notes",
        on_change="rerun",
    )
    if panel.open:
        with panel:
            editor(f"dams.{st.selectbox('For the dam', shown, format_func=names.__getitem__)}.ledger")


def _rule_out(study: Study, dams: list[str]) -> None:
    if not (lines := lines_to_rule_on(study, dams)):
        return
    with st.form("rule-out"):
        heading("Rule a threat out")
        note("The reason goes into the report. A probability that is counted stays counted.")
        chosen = st.selectbox("Line", lines, format_func=lines.__getitem__)
        reason = st.text_input("Reason", key=f"reason:{len(lines)}")
        apply_button("rule-out", lambda now: with_ruling(now, *chosen, reason), "Rule it out")
