"""Forms and editable tables for any part of the study, drawn from its declarations.

Each applies its edits together, since a row such as a flood is valid only as a whole and beside its neighbours.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

import pandas as pd
import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.study import tables
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.paths import Place, locate
from hydrorisk_core.study.starters import add_starter
from hydrorisk_core.study.tables import Column, Row
from hydrorisk_core.study.variable import Variable

from . import session
from .text import heading, literal, note
from .uploads import table_upload


def editor(path: str, only: Sequence[str] = (), skip: Sequence[str] = ()) -> None:
    """Everything at or below `path`. `only` and `skip` choose among a part's own fields."""
    place = locate(session.current_study(), path)
    if place.spec.kind == "table":
        table_editor(place)
    elif place.value is None:
        offer(path)
    else:
        _part_editor(place, [name for name in only or place.steps() if name not in skip])


def offer(path: str) -> None:
    label = locate(session.current_study(), path).spec.label
    st.button(
        f"Add: {label.lower()}",
        key=f"add:{path}",
        on_click=session.change,
        args=(partial(add_starter, path=path),),
        help="It starts with made-up values, which stay marked as assumed until you replace them.",
    )


def _part_editor(place: Place, names: Sequence[str]) -> None:
    study = session.current_study()
    columns = [column for column in tables.columns(study, place.path, place.kind) if column.name in names]
    children = [place.child(name) for name in names]
    if columns:
        _form(place, columns)
    if any(child.spec.kind == "variable" for child in children):
        _variables_editor(place)
    for child in children:
        if child.spec.kind in ("part", "table"):
            editor(child.path)
    if place.spec.starter is not None and len(names) == len(place.steps()):
        remove_button(place)


def remove_button(place: Place) -> None:
    st.button(
        f"Remove: {place.spec.label.lower()}",
        key=f"remove:{place.path}",
        type="tertiary",
        icon=":material/delete:",
        on_click=session.set_values,
        args=({place.path: None},),
    )


def apply_button(where: str, make: Callable[[Study], Study], label: str = "Apply") -> None:
    if st.form_submit_button(label, key=f"apply:{where}") and session.attempt(
        lambda: session.workspace().change(make(session.current_study())), where
    ):
        st.rerun()
    session.show_refusal(where)


def _form(place: Place, columns: Sequence[Column]) -> None:
    (row,) = tables.cells(session.current_study(), place.path, [place.value], place.kind)
    where = f"{place.path}:{columns[0].name}:{len(columns)}"
    with st.form(f"form:{where}"):
        heading(place.spec.label)
        with st.grid(3) if len(columns) > 1 else st.container():
            # A key that holds the value makes the widget follow a slider or an undo.
            typed = {
                c.name: _field(c, row[c.name], f"field:{place.path}.{c.name}:{hash(row[c.name])}") for c in columns
            }
        apply_button(where, lambda study: tables.with_cells(study, locate(study, place.path), typed))


def _field(column: Column, value: Any, key: str) -> Any:
    shared: dict[str, Any] = {"key": key, "help": column.spec.help or None}
    if column.spec.kind == "flag":
        return st.checkbox(column.heading, value, **shared)
    if column.options is not None:
        options = [*([] if column.is_required or column.default else [None]), *column.options]
        index = options.index(value) if value in options else None
        return st.selectbox(column.heading, options, index, format_func=lambda option: option or "none", **shared)
    if column.name == "description":
        return st.text_area(column.heading, value or "", **shared)
    preset = notation.exact(column.default) if column.spec.is_numeric and column.default is not None else None
    return st.text_input(column.heading, value or "", placeholder=preset, **shared)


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
    return st.column_config.TextColumn(column.heading, help=told.strip() or None, pinned=column.name == "name" or None)


def grid(rows: Sequence[Row], config: dict[str, Any], key: str, can_grow: bool = True) -> list[Row]:
    """An editable table inside a form. It keeps refused edits, and starts afresh when its rows change."""
    is_flag = {name: (column or {}).get("type_config", {}).get("type") == "checkbox" for name, column in config.items()}
    frame = pd.DataFrame(rows, columns=list(config)).astype(
        {name: "boolean" if flag else "string" for name, flag in is_flag.items()}
    )
    edited = st.data_editor(
        frame,
        column_config=config,
        hide_index=True,
        num_rows="dynamic" if can_grow else "fixed",
        placeholder="",
        key=f"grid:{key}:{hash(repr(rows))}",
    )
    return cast(list[Row], edited.astype(object).where(edited.notna(), None).to_dict("records"))


def table_editor(place: Place, with_children: bool = True) -> None:
    study = session.current_study()
    config = {tables.KEY_COLUMN: None} if place.is_keyed else {}
    config |= {column.name: _column(column) for column in tables.columns(study, place.path, place.kind)}
    with st.form(f"form:{place.path}"):
        heading(place.spec.label)
        note(f"{place.spec.help} Type in the last row to add one; tick a row and press Delete to remove it.")
        rows = grid(tables.table_rows(study, place), config, place.path)
        apply_button(place.path, lambda study: tables.with_rows(study, locate(study, place.path), rows))
    # A record of peaks has a reader of its own, which also knows the USGS formats.
    if place.key != "record":
        table_upload(place)
    nested = [name for name, spec in place.kind.specs().items() if spec.kind in ("part", "table", "variable")]
    if with_children and nested and place.value:
        rows_by_key = {row.key: row for row in place.children()}
        key = st.selectbox(
            f"{place.spec.label}: details of", rows_by_key, format_func=lambda key: rows_by_key[key].spec.label
        )
        editor(rows_by_key[key].path, only=nested)


def _variables_editor(place: Place) -> None:
    study, where = session.current_study(), f"{place.path}:variables"
    config = {"input": st.column_config.TextColumn("Input", disabled=True, pinned=True)}
    config |= {column.name: _column(column) for column in tables.columns(study, place.path, Variable)}
    with st.form(f"form:{where}"):
        heading("Fixed and random inputs")
        note(
            "Normal, lognormal and Gumbel take a mean, and a standard deviation or a CoV; a minimum or a "
            "maximum truncates "
            "them. Uniform takes a minimum and a maximum, and triangular a mode as well."
        )
        rows = grid(tables.variable_rows(study, place), config, where, can_grow=False)
        apply_button(where, lambda study: tables.with_variables(study, locate(study, place.path), rows))


def missing_parts(dam: str, parts: Sequence[str]) -> bool:
    """Offer to add those of a dam's parts that it lacks."""
    study = session.current_study()
    lacking = [place for part in parts if (place := locate(study, f"dams.{dam}.{part}")).value is None]
    if lacking:
        names = notation.listing(place.spec.label.lower() for place in lacking)
        st.info(literal(f"This page needs more about {study.name_of(dam)}: {names}."))
        for place in () if session.is_presenting() else lacking:
            offer(place.path)
    return bool(lacking)
