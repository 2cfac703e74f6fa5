"""Tables from a user's own file or clipboard, with a preview of what was understood."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from hydrorisk_core.readers.peaks import read_peaks
from hydrorisk_core.readers.study_tables import losses, read_for, template, with_record, with_table
from hydrorisk_core.readers.tabular import Ambiguous
from hydrorisk_core.study.paths import Place
from hydrorisk_core.study.tables import columns

from . import session
from .text import heading, literal, note

_Read = TypeVar("_Read")
_QUESTIONS = {"decimal": "Which mark sets off decimals in this file?", "sheet": "Which sheet?"}
_MARKS = {".": "a point: 1,234 is above a thousand", ",": "a comma: 1,234 is below two"}


def _read(key: str, reader: Callable[..., _Read]) -> _Read | None:
    """Ask for a file or pasted text, and for whatever it leaves in doubt."""
    left, right = st.columns(2)
    upload = left.file_uploader("A CSV, Excel or text file", key=f"file:{key}")
    pasted = right.text_area("Or paste it, and press Ctrl+Enter", key=f"paste:{key}", height=96)
    if not upload and not pasted.strip():
        return None
    source, answers = (upload.getvalue(), upload.name) if upload else (pasted, "The pasted text"), dict[str, Any]()
    while True:
        try:
            return reader(*source, **answers)
        except Ambiguous as doubt:
            st.info(literal(str(doubt)))
            if doubt.option in answers:
                return None
            answers[doubt.option] = st.radio(
                _QUESTIONS[doubt.option],
                doubt.choices,
                None,
                format_func=lambda choice: literal(_MARKS.get(choice, str(choice))),
                key=f"{doubt.option}:{key}:{hash(source)}",
            )
            if answers[doubt.option] is None:
                return None
        except ValueError as error:
            st.error(literal(str(error)))
            return None


def record_upload(dam: str) -> None:
    with st.container(border=True):
        heading("A record of annual peaks: a year and a discharge to each row, or a USGS or WATSTORE file")
        if not (record := _read(f"peaks:{dam}", read_peaks)):
            return
        note("\n".join(record.notes))
        unit = record.unit or st.radio(
            "The file gives no unit. Its discharges are in", ["m³/s", "ft³/s"], None, horizontal=True
        )
        if unit:
            discharges = record.in_cubic_metres(unit)
            st.dataframe(
                pd.DataFrame({"Year": list(map(str, record.years)), "Peak discharge (m³/s)": discharges}),
                hide_index=True,
                height=200,
            )
            st.button(
                "Use this record",
                type="primary",
                on_click=session.change,
                args=(lambda study: with_record(study, dam, record.years, discharges), "record"),
            )
        session.show_refusal("record")


def table_upload(place: Place) -> None:
    panel = st.expander(f"{place.spec.label}: upload or paste", key=f"upload:{place.path}", on_change="rerun")
    if not panel.open:
        return
    study, where = session.current_study(), f"upload:{place.path}"
    with panel:
        st.download_button(
            "Template (CSV)",
            lambda: template(study, place),
            f"{place.key}.csv",
            "text/csv",
            key=f"template:{place.path}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
        if read := _read(place.path, partial(read_for, study, place)):
            note("\n".join(read.notes))
            headings = {column.name: column.heading for column in columns(study, place.path, place.kind)}
            st.dataframe(
                pd.DataFrame(read.rows)[list(read.headers)].rename(columns=headings),
                hide_index=True,
                placeholder="",
                height=220,
            )
            for told in losses(place, read):
                st.warning(literal(told))
            replaced = f", in place of the present {len(place.value):,}" * bool(place.value)
            st.button(
                f"Use these {len(read.rows):,} rows{replaced}",
                key=f"use:{place.path}",
                type="primary",
                on_click=session.change,
                args=(lambda now: with_table(now, place.path, read), where),
            )
        session.show_refusal(where)
