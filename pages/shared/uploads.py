"""Tables from a user's own file or clipboard, with a preview of what was understood."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from hydrorisk_core.analyses.preview import heading_of, preview_chart
from hydrorisk_core.readers.dates import MONTHS
from hydrorisk_core.readers.headers import Field
from hydrorisk_core.readers.peaks import reader as peaks
from hydrorisk_core.readers.study_tables import (
    fields_of,
    losses,
    moved_levels,
    read_for,
    template,
    with_record,
    with_table,
)
from hydrorisk_core.readers.tabular import glance
from hydrorisk_core.study.paths import Place

from . import session
from .file_questions import ask, file_from_the_user, read_with_answers
from .render import PLOTLY
from .text import heading, literal, note


def _preview(key: str, fields: Sequence[Field], rows: Sequence[Mapping[str, Any]], notes: Sequence[str]) -> None:
    heading("As it is read")
    plot = preview_chart(fields, rows)
    left, right = st.columns([2, 3]) if plot else (st.container(), None)
    frame = pd.DataFrame(rows, columns=[field.name for field in fields])
    left.dataframe(
        frame.rename(columns={field.name: heading_of(field) for field in fields}),
        hide_index=True,
        placeholder="",
        height=280 if len(rows) > 7 else "auto",
        column_config={
            heading_of(field): st.column_config.NumberColumn(format="%.6g")
            for field in fields
            if field.kind in ("probability", "year")
        },
    )
    if plot and right:
        right.plotly_chart(
            go.Figure(plot, _validate=False), key=f"preview:{key}", config=PLOTLY, alt="The table as it is read"
        )
    note("\n".join(notes))


def record_upload(dam: str) -> None:
    with st.container(border=True):
        heading("A record of annual peaks or daily flows: your own table, or a file of the USGS, NRFA, GRDC or Canada")
        reading = file_from_the_user(f"peaks:{dam}")
        if reading and (
            record := read_with_answers(reading, peaks.FIELDS, peaks.read_peaks_with_a_unit, peaks.glance_at_peaks)
        ):
            if record.first_month and "year-start" not in reading.asked:
                ask(reading, "year-start", MONTHS, MONTHS[record.first_month - 1])
            flows = zip(record.years, record.in_cubic_metres(), strict=True)
            _preview(dam, peaks.FIELDS, [{"year": year, "discharge": flow} for year, flow in flows], record.notes)
            st.button(
                "Use this record",
                type="primary",
                on_click=session.change,
                args=(lambda study: with_record(study, dam, record), "record"),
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
        fields, reading = fields_of(study, place), file_from_the_user(place.path)
        reader = partial(read_for, study, place)
        if reading and (
            read := read_with_answers(
                reading, fields, reader, lambda content, answers: glance(content, fields, answers)
            )
        ):
            _preview(place.path, [field for field in fields if field.name in read.headers], read.rows, read.notes)
            for told in [*losses(place, read), *moved_levels(study, place.path, read)]:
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
