"""From a figure on the overview to the page behind it, and overriding what that page hands on."""

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.analyses.overview.linked_values import linked_values, with_overrides
from hydrorisk_core.analyses.result import Result
from hydrorisk_core.analyses.wording.lines import cause_name, page_of
from hydrorisk_core.models.verdict.verdicts import verdicts_of

from . import render, session
from .editors import button
from .fields import kept_text, scrap
from .frame import PAGES
from .text import heading, literal, note

_MOST_TRACED = 12


def trace(result: Result) -> None:
    study = result.study
    river, names = verdicts_of(study).river, study.distinct_names()
    keys = list(names) if len(names) <= _MOST_TRACED else [st.selectbox("Dam", names, format_func=names.__getitem__)]
    for key in keys:
        heading(f"{names[key]}: {notation.annual(river.failure_of(key))}")
        with st.container(gap=None):
            for number, share in enumerate(river.shares(river.index[key])):
                page, name = page_of(study, key, share.line), cause_name(study, key, share.line, share.cause)
                label = literal(f"{notation.probability(share.cause.probability)}  {name}: see {PAGES[page]}")
                if st.button(label, key=f"trace:{key}:{number}", type="tertiary", icon=":material/arrow_forward:"):
                    st.session_state.update(
                        {"dam": key, "floods-view": "reservoir", "structure": share.line.key.structure}
                    )
                    st.switch_page(f"pages/{page}.py")


def overrides(result: Result) -> None:
    render.table(result.table("linked"), result)
    if not (labels := {value.path: value.label for value in linked_values(session.stated_study())}):
        return
    note("Enter a value, and why, to override a computed one. With no value, the computed one is used again.")
    path = st.selectbox(
        "Value to override", labels, format_func=labels.__getitem__, key="override", persist_state="session"
    )
    keys = [f"override:{path}", f"override-why:{path}"]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        value = kept_text("Entered value", keys[0])
        kept_text("Why", keys[1])
        label = "Override it" if value.strip() else "Use the computed one"
        button(
            label,
            lambda study: with_overrides(study, {path: (scrap(keys[0]).strip(), scrap(keys[1]))}),
            "set-override",
            keys,
        )
    session.show_refusal("set-override")
