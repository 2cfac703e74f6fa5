"""Starting a dam from a kind, or from a copy of another."""

from typing import Any

import streamlit as st

from hydrorisk_core.study.classes import DESIGN_EVENTS
from hydrorisk_core.study.describing import new_parts
from hydrorisk_core.study.describing.new_parts import Site
from hydrorisk_core.study.model import Dam, Study

from . import session
from .fields import kept_text, scrap
from .text import heading, note

_KINDS = {**new_parts.BODIES, "copy": "A copy of another", "plain": "Only its probability is known"}
_SPILLWAYS = {"gated": "Gated", "free": "Free crest"}
_WITH_A_CURVE = "It takes the place of floods, outlets and a reservoir."
_NAME = "new-dam-name"
_CHOICES = ("new-kind", "new-spillway", "new-source", "new-class", "new-site")


def _sites(study: Study) -> dict[Site, str]:
    names = study.distinct_names()
    below = {Site(upstream=key): f"Next below {name}" for key, name in names.items()}
    above = {Site(downstream=key): f"Above {name}" for key, name in names.items()}
    return {**below, **above, Site(): "On a river of its own"}


def new_dam_form() -> None:
    study = session.stated_study()
    kinds = {kind: label for kind, label in _KINDS.items() if kind != "copy" or study.dams}
    kept: dict[str, Any] = {"required": True, "persist_state": "session"}
    with st.container(border=True, width=720):
        heading("A new dam")
        kept_text("Name of the dam", _NAME)
        kind = st.segmented_control("Kind", kinds, format_func=kinds.__getitem__, key="new-kind", **kept)
        if kind == "copy":
            names = study.distinct_names()
            st.selectbox("Copy of", names, format_func=names.__getitem__, key="new-source")
        elif kind != "plain" and not st.checkbox("I have its pool-frequency curve", key="new-pool", help=_WITH_A_CURVE):
            st.segmented_control("Spillway", _SPILLWAYS, format_func=_SPILLWAYS.__getitem__, key="new-spillway", **kept)
        st.segmented_control(
            "Class", DESIGN_EVENTS, key="new-class", help=Dam.specs()["consequence_class"].help, **kept
        )
        if study.dams:
            sites = _sites(study)
            st.selectbox(
                "Place on the river", list(sites), None, sites.__getitem__, key="new-site", persist_state="session"
            )
        note("Its parts start as made-up placeholders, and it has no verdict until you have replaced or accepted them.")
        with st.container(horizontal=True):
            st.button("Start this dam", type="primary", on_click=session.act, args=(_start, "new-dam"))
            if study.dams:
                st.button("Cancel", on_click=st.session_state.update, kwargs={"is_adding_a_dam": False})
        session.show_refusal("new-dam")


def _chosen(key: str, question: str) -> Any:
    if (answer := st.session_state.get(key)) is None:
        raise ValueError(f"Choose {question}.")
    return answer


def _start() -> None:
    workspace, name = session.workspace(), scrap(_NAME)
    study, kind = workspace.study, _chosen("new-kind", "the kind of dam")
    has_a_curve = kind in new_parts.BODIES and st.session_state.get("new-pool")
    spillway = _chosen("new-spillway", "its spillway") if kind in new_parts.BODIES and not has_a_curve else ""
    consequence_class = _chosen("new-class", "its class")
    site = _chosen("new-site", "its place on the river") if study.dams else Site()
    if kind == "copy":
        study = new_parts.with_copy(study, _chosen("new-source", "the dam to copy"), name, consequence_class, site)
    else:
        study = new_parts.with_dam(study, name, consequence_class, site)
    dam = new_parts.last_key(study, "dams")
    if has_a_curve:
        study = new_parts.with_structure(study, dam, kind)
        st.session_state[f"fold:dams.{dam}.pool_frequency"] = True
    workspace.change(new_parts.with_kind(study, dam, kind, spillway) if spillway else study)
    workspace.scraps.pop(_NAME, None)
    st.session_state.update(
        dict.fromkeys(_CHOICES), dam=dam, part="floods" if spillway or has_a_curve else "river", is_adding_a_dam=False
    )
