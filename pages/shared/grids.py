"""Editable tables. Each cell counts as soon as it is left."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.study import tables
from hydrorisk_core.study.paths import Place
from hydrorisk_core.study.tables import Column, Row

from . import session
from .data_frames import data_frame
from .fields import typed_at, why_it_waits

_MOST_ROWS_SHOWN, _TALL = 8, 320


@dataclass
class _Mounted:
    """A grid holds its edits against the rows that it began with. New rows would take the cursor out of it."""

    version: int
    first_rows: list[Row]
    reported: list[Row]
    expected: list[Row]
    """What the study should hold now. Anything else means that it was changed from outside the grid."""


def _edited(rows: list[Row], edits: Any) -> list[Row]:
    changed = [row | edits["edited_rows"].get(number, {}) for number, row in enumerate(rows)]
    return [row for number, row in enumerate(changed) if number not in edits["deleted_rows"]] + list(
        edits["added_rows"]
    )


def grid(
    name: str,
    read: Callable[[], list[Row]],
    write: Callable[[list[Row]], object],
    config: dict[str, Any],
    alt: str,
    can_grow: bool = False,
) -> list[Row]:
    """Returns the rows that it began with."""
    rows, last = read(), st.session_state.get(f"mounted:{name}")
    if last is None or rows != last.expected or f"grid:{name}:{last.version}" not in st.session_state:
        st.session_state[f"mounted:{name}"] = _Mounted(last.version + 1 if last else 0, rows, rows, rows)
    mounted: _Mounted = st.session_state[f"mounted:{name}"]
    key = f"grid:{name}:{mounted.version}"

    def changed() -> None:
        if (
            key in st.session_state
            and (edited := _edited(mounted.first_rows, st.session_state[key])) != mounted.reported
        ):
            write(edited)
            mounted.reported, mounted.expected = edited, read()

    is_flag = {each: (column or {}).get("type_config", {}).get("type") == "checkbox" for each, column in config.items()}
    kinds = {each: "boolean" if flag else "string" for each, flag in is_flag.items()}
    st.data_editor(
        data_frame(mounted.first_rows, list(config)).astype(kinds),
        height=_TALL if len(mounted.first_rows) > _MOST_ROWS_SHOWN else "auto",
        column_config=config,
        hide_index=True,
        num_rows="dynamic" if can_grow else "fixed",
        placeholder="",
        key=key,
        on_change=changed,
        alt=alt,
    )
    return mounted.first_rows


def _column(column: Column) -> Any:
    told = column.spec.help
    if column.spec.kind == "flag":
        return st.column_config.CheckboxColumn(column.heading, help=told or None, default=column.default)
    if column.options is not None:
        return st.column_config.SelectboxColumn(
            column.heading, help=told or None, options=column.options, default=column.default
        )
    if column.spec.is_numeric and column.default is not None:
        told = f"{told} Left empty, it is {notation.exact(column.default)}."
    return st.column_config.TextColumn(column.heading, help=told.strip() or None)


def table_grid(place: Place) -> None:
    """For a table whose rows have no names, such as a curve."""
    path, columns = place.path, tables.columns(session.stated_study(), place.path, place.kind)
    grid(
        path,
        lambda: typed_at(path) or [],
        lambda rows: session.workspace().enter(path, rows),
        {column.name: _column(column) for column in columns},
        place.spec.label,
        can_grow=True,
    )
    why_it_waits(path)
