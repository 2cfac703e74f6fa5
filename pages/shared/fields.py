"""A field for one input of the study. What is typed enters the study by itself, or waits there with its reason."""

from typing import Any

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.study import tables
from hydrorisk_core.study.describing.entries import as_typed, default_of
from hydrorisk_core.study.describing.forms import unit_of
from hydrorisk_core.study.origins import origin_of
from hydrorisk_core.study.paths import Place, exists, locate
from hydrorisk_core.study.placeholders import is_placeholder
from hydrorisk_core.study.variable import fields_used_by

from . import session
from .following import following
from .links import landing
from .text import heading, literal, note

TYPING_PAUSE = "600ms"
_NARROWEST = 150
_OF_A_VARIABLE = {"mean": "Mean", "sd": "Standard deviation", "cov": "or CoV", "period": "Largest in (years)"}


def typed_at(path: str) -> Any:
    workspace = session.workspace()
    if path in workspace.waiting:
        return workspace.waiting[path].typed
    return as_typed(workspace.study, locate(workspace.study, path)) if exists(workspace.study, path) else None


def why_it_waits(*paths: str) -> None:
    place, waiting = st.empty(), session.workspace().waiting
    if reasons := dict.fromkeys(waiting[path].reason for path in paths if path in waiting):
        place.warning(session.on_screen("\n".join(reasons)) + "  \nYour entry is kept, and goes in as soon as it fits.")


def label_of(place: Place, label: str = "") -> str:
    study, label = session.stated_study(), label or place.spec.label
    origin = origin_of(study, place) if place.spec.kind != "text" else None
    is_assumed = origin and origin.origin == "assumed" and (place.spec.is_numeric or place.spec.assumed)
    mark = " · placeholder" if is_placeholder(study, place) else " · assumed" if is_assumed else ""
    unit = unit_of(study, place)
    return literal(f"{label} ({unit}){mark}" if unit else label + mark)


def input_widget(place: Place, label: str, value: Any, hint: str = "", **options: Any) -> None:
    """The widget that suits an input's kind."""
    study, spec = session.stated_study(), place.spec
    options["help"] = spec.help or None
    if spec.kind == "flag":
        st.checkbox(label, bool(value), **options)
    elif spec.kind == "choice" or spec.refers_to:
        names = tables.row_names(study, place.path, spec) if spec.refers_to else {each: each for each in place.kind}
        if place.key == "downstream":
            names.pop(place.path.split(".")[1])
        choices = [*([] if place.is_required or default_of(study, place) else [""]), *names]
        index = choices.index(value or "") if (value or "") in choices else None
        st.selectbox(label, choices, index, lambda key: names.get(key, "(none)"), **options)
    elif place.key == "description":
        st.text_area(label, value or "", **options)
    else:
        st.text_input(label, value or "", placeholder=hint or None, live=TYPING_PAUSE, **options)


def _widget(place: Place, label: str) -> None:
    study, path, hint = session.stated_study(), place.path, ""
    if is_placeholder(study, place):
        hint = f"made up: {notation.exact(place.value)}"
    elif (
        place.spec.is_numeric
        and (usual := default_of(study, place) if place.value is None else place.value) is not None
    ):
        hint = "" if place.is_given else notation.exact(usual)
    elif place.key == "name":
        hint = path.split(".")[-2]
    is_typed = place.spec.kind not in ("flag", "choice") and not place.spec.refers_to
    link = following(
        f"field:{path}", lambda: typed_at(path), lambda typed: session.workspace().enter(path, typed, is_typed)
    )
    input_widget(place, label, typed_at(path), hint, **link)


def fields(places: list[Place]) -> None:
    """Side by side, with the reasons below them."""
    if not places:
        return
    columns = 1 if places[0].key in ("description", "no_verdict") else max(len(places), 3) if len(places) <= 5 else 4
    with st.grid(columns, min_column_width=_NARROWEST, gap="xsmall", vertical_alignment="bottom"):
        for place in places:
            with landing(place.path):
                _widget(place, label_of(place))
    why_it_waits(*(place.path for place in places))


def variable_fields(place: Place) -> None:
    """An input that may be random. Its fields follow the distribution that is chosen."""
    distribution = typed_at(f"{place.path}.distribution") or "fixed"
    used = [place.child(name) for name in fields_used_by(distribution)]
    with landing(place.path):
        heading(f"{place.spec.label} ({place.spec.unit})" if place.spec.unit else place.spec.label)
        note(place.spec.help)
        with st.grid(4, min_column_width=110, gap="xsmall", vertical_alignment="bottom"):
            for child in (place.child("distribution"), *used):
                short = "Value" if (distribution, child.key) == ("fixed", "mean") else _OF_A_VARIABLE.get(child.key)
                mark = label_of(child).partition(" · ")
                _widget(child, f"{short or child.key.capitalize()}{mark[1]}{mark[2]}")
        why_it_waits(*(child.path for child in place.children() or map(place.child, place.kind.specs())))


def kept_text(label: str, key: str, is_long: bool = False, **options: Any) -> str:
    """A box whose text waits for a button. It outlasts a page switch and a reload."""
    scraps = session.workspace().scraps
    link = following(f"kept:{key}", lambda: scrap(key), lambda text: session.workspace().scraps.update({key: text}))
    if is_long:
        st.text_area(label, scraps.get(key, ""), **link, **options)
    else:
        st.text_input(label, scraps.get(key, ""), live=TYPING_PAUSE, **link, **options)
    return scrap(key)


def scrap(key: str) -> str:
    return session.workspace().scraps.get(key, "")
