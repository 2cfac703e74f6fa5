"""Where each input behind a result comes from."""

from collections.abc import Mapping, Sequence

import streamlit as st

from hydrorisk_core.analyses.result import Result
from hydrorisk_core.study.model import Origin, Study
from hydrorisk_core.study.origins import ENTERED, confirm, origin_of
from hydrorisk_core.study.part import build
from hydrorisk_core.study.paths import exists, locate
from hydrorisk_core.study.tables import Row

from . import session
from .downloads import table_download
from .grids import grid
from .text import note

_PATH_COLUMN = st.column_config.TextColumn("Name in the file", disabled=True, help="Also its name for --set.")


def origins_editor(result: Result) -> None:
    origins_grid("all", [place.path for place, _ in result.inputs if exists(session.stated_study(), place.path)])
    table_download("inputs", result.inputs_table, result)


def origins_grid(name: str, paths: Sequence[str], effects: Mapping[str, str] | None = None) -> None:
    def rows() -> list[Row]:
        study = session.stated_study()
        return [
            {"input": place.full_label, "value": place.written, "effect": (effects or {}).get(path)}
            | {"origin": mark.origin, "note": mark.note, "path": path}
            for path in paths
            for place in [locate(study, path)]
            for mark in [origin_of(study, place) or ENTERED]
        ]

    def marked(study: Study, edited: list[Row]) -> Study:
        """The grid holds every edit since it was drawn, so only those that the study lacks count."""
        marks = {}
        for old, first, new in zip(rows(), first_rows, edited, strict=True):
            told = new["note"] or ""
            # A note on why it was assumed does not outlive the assumption.
            told = "" if new["origin"] != first["origin"] and told == first["note"] else told
            if (new["origin"], told) != (old["origin"], old["note"]):
                marks[old["path"]] = build(
                    Origin, {"origin": new["origin"], "note": told or None}, f"origins.{old['path']}"
                )
        return confirm(study, marks)

    config = {
        "input": st.column_config.TextColumn("Input", disabled=True),
        "value": st.column_config.TextColumn("Value", disabled=True),
        "origin": st.column_config.SelectboxColumn("Origin", options=Origin.type_of("origin"), required=True),
        "note": st.column_config.TextColumn("Note"),
        "effect": st.column_config.TextColumn("Effect", disabled=True) if effects else None,
        "path": None if effects is not None else _PATH_COLUMN,
    }
    note(
        "An assumed input is flagged on the page and in every export. Once you have checked one, a class limit "
        "against your own norm for instance, mark it as entered and say how."
    )
    first_rows = grid(
        f"origins:{name}",
        rows,
        lambda edited: session.change(lambda study: marked(study, edited)),
        config,
        "Origins of the inputs",
    )
