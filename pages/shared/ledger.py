"""Each dam's ledger, the ways to close its lines, and ruling a threat out."""

from collections.abc import Sequence

import streamlit as st

from hydrorisk_core.analyses.description.progress import OpenLine, open_lines
from hydrorisk_core.analyses.result import Result, Table
from hydrorisk_core.analyses.verdict.ledger import ledger_tables_of
from hydrorisk_core.analyses.verdict.rulings import lines_to_rule_on, with_ruling
from hydrorisk_core.analyses.verdict.sentences import verdict_sentence
from hydrorisk_core.exports.html_table import table_html
from hydrorisk_core.models.verdict.verdicts import settled_verdicts, verdicts_so_far
from hydrorisk_core.study.model import Study

from . import render, session
from .dialogs import open_dialog
from .editors import button
from .fields import kept_text, scrap
from .links import go_to
from .text import heading, literal, note, tagged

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
        links_to_fields(open_lines(study, dam), f"ledger:{dam}")
    rule_out([dam for dam in shown if dam in session.stated_study().dams])


def open_ledger(dam: str, study: Study) -> None:
    st.session_state.dam = dam
    open_dialog(f"Ledger of {study.name_of(dam)}", lambda: _one_ledger(study, dam), "large")


def _one_ledger(study: Study, dam: str) -> None:
    if (what_if := session.workspace().what_if) and study == what_if.shown:
        st.warning(literal(what_if.caption))
    verdicts = settled_verdicts(study)
    render.standing_box(verdict_sentence(verdicts, dam), verdicts.of(dam).standing)
    for number, table in enumerate(ledger_tables_of(verdicts, dam)):
        st.html(tagged("heading", table.title if number else "") + table_html(table) + tagged("note", table.note))
    links_to_fields(open_lines(study, dam), "dialog")
    if not session.is_presenting():
        st.button("Describe this dam", on_click=go_to, args=(f"dams.{dam}",))


def links_to_fields(lines: Sequence[OpenLine], where: str) -> None:
    with st.container(gap=None):
        for line in () if session.is_presenting() else lines:
            st.button(
                literal(f"Close “{line.name}”"),
                key=f"close:{where}:{line.name}",
                type="tertiary",
                icon=":material/arrow_forward:",
                help=session.on_screen(f"{line.cause} {line.remedy}"),
                on_click=go_to,
                args=(line.path,),
            )


def rule_out(dams: list[str], threat: str | None = None) -> None:
    """For one threat, or for any line."""
    lines = {
        key: name
        for key, name in lines_to_rule_on(session.stated_study(), dams).items()
        if threat in (None, key[1].threat)
    }
    if not lines:
        return
    with st.container(border=True):
        heading("Rule a threat out")
        note("The reason goes into the report. A probability that is counted stays counted.")
        key = f"reason:{dams[0]}:{threat or 'any'}"
        chosen = st.selectbox("Line", lines, format_func=lines.__getitem__, key=f"line:{key}")
        kept_text("Reason", key)
        button("Rule it out", lambda study: with_ruling(study, *chosen, scrap(key)), f"rule-out:{key}", [key])
        session.show_refusal(f"rule-out:{key}")
