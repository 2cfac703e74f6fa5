"""Tables from a user's own file or clipboard, with a preview of what was understood."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from hydrorisk_core import size_limits
from hydrorisk_core.analyses.preview import heading_of, preview_chart
from hydrorisk_core.readers.answers import Answers
from hydrorisk_core.readers.dates import MONTHS
from hydrorisk_core.readers.headers import Field
from hydrorisk_core.readers.peaks import reader as peaks
from hydrorisk_core.readers.peaks.record import PeakRecord
from hydrorisk_core.readers.study_tables import (
    added_rows,
    as_entry,
    critical_duration,
    fields_in,
    fields_of,
    losses,
    read_for,
    template,
    with_record,
    with_table,
)
from hydrorisk_core.readers.tabular import Glance, ReadTable, glance
from hydrorisk_core.study.paths import Place
from hydrorisk_core.study.placeholders import is_placeholder

from . import session
from .data_frames import data_frame
from .file_questions import ask, file_from_the_user, forget_the_file, read_with_answers
from .ready_figure import ReadyFigure
from .render import PLOTLY
from .text import heading, literal, note


def _preview(key: str, fields: Sequence[Field], rows: Sequence[Mapping[str, Any]], notes: Sequence[str]) -> None:
    heading("As it is read")
    plot = preview_chart(fields, rows)
    beside = st.grid(2 if plot else 1, min_column_width=240)
    frame = data_frame(rows, [field.name for field in fields])
    beside.dataframe(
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
    if plot:
        beside.plotly_chart(ReadyFigure(plot), key=f"preview:{key}", config=PLOTLY, alt="The table as it is read")
    note("\n".join(notes))


def _use(source: str, where: str, take: Callable[[], None]) -> None:
    if session.attempt(take, where):
        forget_the_file(source)


def _take_record(dam: str, record: PeakRecord) -> None:
    session.workspace().change(with_record(session.stated_study(), dam, record), "taking in the record of peaks")


def _take_table(place: Place, read: ReadTable) -> None:
    """A curve that does not fit the dam yet can wait, as if it had been typed."""
    workspace, what = session.workspace(), f"taking in the table “{place.spec.label}”"
    try:
        workspace.change(with_table(workspace.study, place.path, read), what, replacing=[place.path])
    except ValueError:
        if place.is_keyed:
            raise
        workspace.enter(place.path, as_entry(workspace.study, place.path, read))


def record_upload(dam: str) -> None:
    with st.container(border=True):
        heading("A record of annual peaks or daily flows")
        note("Your own table of years and peaks, or a file of the USGS, NRFA, GRDC or Canada.")
        reading = file_from_the_user(f"dams.{dam}.floods.record", ["Year", "Peak discharge (m³/s)"])
        duration = critical_duration(session.stated_study(), f"dams.{dam}")
        reader = partial(peaks.read_peaks_with_a_unit, duration=duration)
        if reading and (record := read_with_answers(reading, peaks.FIELDS, reader, peaks.glance_at_peaks, duration)):
            if record.first_month and "year-start" not in reading.asked:
                ask(reading, "year-start", MONTHS, MONTHS[record.first_month - 1])
            flows = zip(record.years, record.in_cubic_metres(), strict=True)
            _preview(dam, peaks.FIELDS, [{"year": year, "discharge": flow} for year, flow in flows], record.notes)
            st.button(
                "Use this record",
                type="primary",
                on_click=_use,
                args=(f"dams.{dam}.floods.record", "record", lambda: _take_record(dam, record)),
            )
        session.show_refusal("record")


def table_upload(place: Place) -> None:
    study, where = session.stated_study(), f"upload:{place.path}"
    fields = fields_of(study, place)
    reading = file_from_the_user(place.path, [heading_of(field) for field in fields if field.required])
    reader = partial(read_for, study, place)
    wanted = fields_in(study, place, reading.content, reading.answers) if reading else fields

    def look(content: bytes | str, answers: Answers) -> Glance | None:
        return glance(content, wanted, answers, size_limits.SERIES_ROWS)

    duration = critical_duration(study, place.path) if place.key == "table" else None
    if reading and (read := read_with_answers(reading, wanted, reader, look, duration)):
        _preview(place.path, [field for field in fields if field.name in read.headers], read.rows, read.notes)
        for told in [*losses(place, read), *added_rows(study, place.path, read)]:
            st.warning(literal(told))
        replaces = place.value and not is_placeholder(study, place)
        st.button(
            f"Use these {len(read.rows):,} rows"
            + (f", in place of the present {len(place.value):,}" if replaces else ""),
            key=f"use:{place.path}",
            type="primary",
            on_click=_use,
            args=(place.path, where, partial(_take_table, place, read)),
        )
    session.show_refusal(where)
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
