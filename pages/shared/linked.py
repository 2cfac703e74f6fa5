"""From a figure on the overview to the page behind it, and overriding what that page hands on."""

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.analyses.overview.linked_values import linked_values, with_overrides
from hydrorisk_core.analyses.result import Result
from hydrorisk_core.analyses.wording.lines import cause_name, page_of
from hydrorisk_core.models.verdict.verdicts import verdicts_of

from . import render
from .editors import apply_button, grid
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
                        {f"dam:{page}": key, "floods-view": "reservoir", "structure": share.line.key.structure}
                    )
                    st.switch_page(f"pages/{page}.py")


def overrides(result: Result) -> None:
    render.table(result.table("linked"), result)
    values = linked_values(result.study)
    rows = [
        {"value": v.label, "entered": None if v.entered is None else notation.exact(v.entered), "why": v.note or None}
        for v in values
    ]
    config = {
        "value": st.column_config.TextColumn("Value", disabled=True),
        "entered": st.column_config.TextColumn("Entered"),
        "why": st.column_config.TextColumn("Why"),
    }
    with st.form("overrides"):
        note("Enter a value, and why, to override the computed one. Clear it to go back.")
        edited = grid(rows, config, "overrides", can_grow=False)
        changed = {
            v.path: (new["entered"], new["why"]) for v, old, new in zip(values, rows, edited, strict=True) if new != old
        }
        apply_button("overrides", lambda study: with_overrides(study, changed))
