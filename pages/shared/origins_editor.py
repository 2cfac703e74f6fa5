"""Where each input behind a result comes from."""

import streamlit as st

from hydrorisk_core.analyses.result import Result
from hydrorisk_core.study.model import Origin, Study
from hydrorisk_core.study.origins import confirm
from hydrorisk_core.study.part import build

from .downloads import table_download
from .editors import apply_button, grid
from .text import note


def origins_editor(result: Result) -> None:
    rows = [
        {
            "input": place.full_label,
            "value": place.written,
            "origin": mark.origin,
            "note": mark.note,
            "path": place.path,
        }
        for place, mark in result.inputs
    ]
    config = {
        "input": st.column_config.TextColumn("Input", disabled=True),
        "value": st.column_config.TextColumn("Value", disabled=True),
        "origin": st.column_config.SelectboxColumn("Origin", options=Origin.type_of("origin"), required=True),
        "note": st.column_config.TextColumn("Note"),
        "path": st.column_config.TextColumn("Path", disabled=True, help="Its name in the study file, and for --set."),
    }
    with st.form("origins"):
        note(
            "An assumed input is flagged on the page and in every export. Once you have checked one, a class limit "
            "against your own norm for instance, mark it as entered and say how."
        )
        edited = grid(rows, config, "origins", can_grow=False)

        def marked(study: Study) -> Study:
            changed = [
                (old, new)
                for old, new in zip(rows, edited, strict=True)
                if (old["origin"], old["note"]) != (new["origin"], new["note"] or "")
            ]
            marks = {
                old["path"]: {"origin": new["origin"], "note": new["note"] if new["note"] != old["note"] else None}
                for old, new in changed
            }
            return confirm(study, {path: build(Origin, mark, f"origins.{path}") for path, mark in marks.items()})

        apply_button("origins", marked)
    table_download("inputs", result.inputs_table, result)
