"""Fields and tables for any part of the study, drawn from its declarations."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.analyses.verdict.guideline import guideline_note
from hydrorisk_core.study.describing import new_parts
from hydrorisk_core.study.describing.forms import first_inputs
from hydrorisk_core.study.describing.offered_modes import OFFERED_MODES
from hydrorisk_core.study.describing.outlines import OUTLINES
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.origins import origin_of
from hydrorisk_core.study.part import distinct_names
from hydrorisk_core.study.paths import Place, exists, locate
from hydrorisk_core.study.placeholders import is_placeholder
from hydrorisk_core.study.starters import add_starter

from . import session
from .fields import fields, kept_text, scrap, variable_fields
from .grids import table_grid
from .links import go_to, is_sought, landing
from .text import heading, literal, note
from .uploads import table_upload

_MOST_CARDS = 6
_NOT_SINGLE = ("part", "table", "variable", "keys", "paths")
_SPILLWAYS = {"gated": "Add gated outlets", "free": "Add a free crest"}


def editor(path: str, only: Sequence[str] = ()) -> None:
    """Everything at or below `path`. `only` chooses among a part's own inputs."""
    place = locate(session.stated_study(), path)
    if only:
        inputs([place.child(name) for name in only])
    elif place.key == "steps" and place.is_keyed:
        if place.value:
            st.button(
                "Edit its event tree", key=f"to:{path}", on_click=go_to, args=(path,), icon=":material/arrow_forward:"
            )
    elif place.is_keyed:
        _rows_editor(place)
    elif place.spec.kind == "table":
        _table_editor(place)
    elif place.spec.kind == "variable":
        variable_fields(place)
    else:
        with landing(path):
            _part_editor(place) if place.value is not None else offer(path)


def inputs(places: Sequence[Place]) -> None:
    fields([place for place in places if place.spec.kind not in _NOT_SINGLE])
    for place in places:
        if place.spec.kind == "part" and place.value is not None:
            heading(place.spec.label)
        if place.spec.kind in ("part", "table", "variable"):
            editor(place.path)


def fold(label: str, key: str, paths: Sequence[str], is_open: bool = False) -> Any:
    """An expander that opens by itself for a link to one of the paths. Draw in it only if it is open."""
    if any(map(is_sought, paths)):
        st.session_state[f"fold:{key}"] = True
    # Its first state is kept, or it would shut under the user's hands once it has served.
    first = st.session_state.setdefault(f"first:{key}", is_open)
    if f"fold:{key}" not in st.session_state:
        first = st.session_state[f"first:{key}"] = is_open
    return st.expander(literal(label), first, key=f"fold:{key}", on_change="rerun")


def _part_editor(place: Place) -> None:
    first = first_inputs(place)
    inputs([place.child(name) for name in first])
    if place.key == "section":
        _plain_outline(place)
    if others := [child for child in place.children() if child.key not in first]:
        panel = fold(f"More on {place.spec.label}", place.path, [child.path for child in others])
        if panel.open:
            with panel:
                inputs(others)
    if place.spec.starter is not None:
        remove_button(place)


def button(label: str, make: Callable[[Study], Study], key: str, clearing: Sequence[str] = (), **options: Any) -> None:
    """It changes the study. A refusal is shown at the place named `key`, or else at the foot of the page."""
    where = key if clearing else "page"
    st.button(literal(label), key=key, on_click=session.change, args=(make, where, clearing), **options)


def offer(path: str) -> None:
    place = locate(session.stated_study(), path)
    make = partial(add_starter, path=path)
    button(
        f"Add: {place.spec.label.lower()}",
        partial(new_parts.with_section, structure=path.rpartition(".")[0]) if place.key == "section" else make,
        f"add:{path}",
        help="It starts with made-up placeholders. The dam has no verdict until you replace or accept them.",
    )


def remove_button(place: Place) -> None:
    st.button(
        literal(f"Remove {place.spec.label}" if place.spec.starter is None else f"Remove: {place.spec.label.lower()}"),
        key=f"remove:{place.path}",
        type="tertiary",
        icon=":material/delete:",
        on_click=session.set_values,
        args=({place.path: None},),
    )


def _plain_outline(section: Place) -> None:
    is_made_up = is_placeholder(session.stated_study(), section.child("downstream_face"))
    panel = fold("Or draw both faces from two widths", f"outline:{section.path}", [], is_made_up)
    if not panel.open:
        return
    keys = [f"{name}:{section.path}" for name in ("base-width", "crest-width", "height")]
    with panel:
        note("The upstream face is vertical, and the downstream one straight.")
        height = new_parts.known_height(session.stated_study(), section.path)
        with _row():
            kept_text("Base width (m)", keys[0])
            kept_text("Crest width (m)", keys[1])
            kept_text("Height (m)", keys[2], placeholder=notation.exact(height) if height else None)
            button(
                "Draw it",
                lambda study: new_parts.with_plain_outline(study, section.path, *map(scrap, keys)),
                f"draw:{section.path}",
                keys,
            )
        session.show_refusal(f"draw:{section.path}")


def _row() -> AbstractContextManager[Any]:
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")


def _table_editor(place: Place) -> None:
    study = session.stated_study()
    origin, is_made_up = origin_of(study, place), is_placeholder(study, place)
    mark = (
        " · placeholder"
        if is_made_up
        else " · assumed"
        if origin and origin.origin == "assumed" and place.value
        else ""
    )
    with landing(place.path):
        heading(place.spec.label + mark)
        standing_in = "A made-up table stands in until you give your own. " * is_made_up
        note(f"{standing_in}{origin.note if origin and mark == ' · assumed' else ''} {place.spec.help}".strip() or " ")
        # A record of peaks has a reader of its own, which also knows the agencies' formats.
        if place.key != "record":
            upload_fold(
                place,
                is_open=(place.key in ("table", "storage", "hazard", "curve") and (is_made_up or not place.value))
                or (place.key == "hydrograph" and is_made_up),
            )
        table_grid(place)


def upload_fold(place: Place, is_open: bool = False) -> None:
    is_open = is_open or bool(scrap(f"paste:{place.path}"))
    panel = fold(f"{place.spec.label}: upload or paste", f"upload:{place.path}", [], is_open)
    if panel.open:
        with panel:
            table_upload(place)


def _rows_editor(place: Place) -> None:
    with landing(place.path):
        if place.key != "structures":
            heading(place.spec.label)
        note(place.spec.help)
        with st.container():
            for row in chosen_rows(place):
                with landing(row.path, border=True):
                    _part_editor(row)
                    remove_button(row)
        add_a_row(place)
        if place.key not in ("structures", "modes", "shapes"):
            upload_fold(place)


def chosen_rows(place: Place, most: int = _MOST_CARDS) -> list[Place]:
    """All the rows of a short table, or the one that is chosen from a long one."""
    names = distinct_names(place.value or {})
    if len(names) <= most:
        return place.children()
    for key in (key for key in names if is_sought(f"{place.path}.{key}")):
        st.session_state[f"row:{place.path}"] = key
    return [
        place.child(st.selectbox(f"{place.spec.label}: which", names, 0, names.__getitem__, key=f"row:{place.path}"))
    ]


def add_a_row(place: Place) -> None:
    path, dam = place.path, [*place.path.split("."), ""][1]
    with _row():
        if place.key == "outlets":
            offer_outlets(dam, path)
        elif place.key == "structures":
            for body, name in new_parts.BODIES.items():
                button(
                    f"Add: {name.lower()}", partial(new_parts.with_structure, dam=dam, body=body), f"add:{path}:{body}"
                )
        elif place.key == "modes":
            _offer_modes(path)
            offer_outlines(path.rpartition(".")[0])
        else:
            kept_text("Name of a new one", f"new:{path}")
            button(
                "Add it",
                lambda study: new_parts.with_row(study, path, scrap(f"new:{path}")),
                f"add:{path}",
                [f"new:{path}"],
            )
    session.show_refusal(f"add:{path}")


def offer_outlets(dam: str, path: str) -> None:
    for kind, label in _SPILLWAYS.items():
        button(label, partial(new_parts.with_outlets, dam=dam, kind=kind), f"add:{path}:{kind}")


def _offer_modes(path: str) -> None:
    def add() -> None:
        offered = st.session_state[f"offered:{path}"]
        session.change(partial(new_parts.with_mode, structure=path.rpartition(".")[0], offered=offered))

    st.menu_button(
        "Add a failure mode",
        list(OFFERED_MODES),
        key=f"offered:{path}",
        on_click=add,
        format_func=lambda key: OFFERED_MODES[key].name,
        help="Its numbers are invented, and stay marked as assumed until you replace them.\n\n"
        + "\n\n".join(f"{mode.name}. {mode.help}" for mode in OFFERED_MODES.values()),
    )


def offer_outlines(structure: str, label: str = "Add an event tree") -> None:
    def add() -> None:
        session.change(partial(new_parts.with_event_tree, structure=structure, outline=st.session_state[key]))
        if exists(study := session.stated_study(), structure) and locate(study, f"{structure}.modes").value:
            _, _, within_the_dam = structure.split(".", 2)
            st.session_state.event_tree = f"{within_the_dam}.modes.{new_parts.last_key(study, f'{structure}.modes')}"
            st.session_state["tabs:event_trees"] = "Edit"

    key = f"outline:{structure}"
    st.menu_button(
        label,
        list(OUTLINES),
        key=key,
        on_click=add,
        format_func=lambda outline: OUTLINES[outline].name,
        help="An outline of steps, with no numbers. The dam cannot be cleared until each is filled in.",
    )


def guideline_editor() -> None:
    guideline = locate(session.stated_study(), "guideline")
    with landing(guideline.path):
        inputs([guideline.child(name) for name in first_inputs(guideline)])
        note(guideline_note(session.stated_study()))


def missing_parts(dam: str, parts: Sequence[str]) -> bool:
    """Offer to add those of a dam's parts that it lacks."""
    study, stated = session.shown_study(), session.stated_study()
    lacking = [place for part in parts if (place := locate(study, f"dams.{dam}.{part}")).value is None]
    if not lacking:
        return False
    names = notation.listing(place.spec.label.lower() for place in lacking)
    addable = [place for place in lacking if locate(stated, place.path).value is None]
    st.info(
        literal(
            f"This page needs more about {study.name_of(dam)}{'' if addable else ' than the what-if leaves'}: {names}."
        )
    )
    with _row():
        if addable and not session.is_presenting():
            for place in addable:
                offer(place.path)
            if addable[0].key != "fault_tree":
                st.button("Describe this dam", on_click=go_to, args=(addable[0].path,), type="primary")
    return True
