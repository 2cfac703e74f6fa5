"""A slider and a box for each input. The study is the only state; the widgets follow it."""

from collections.abc import Mapping, Sequence

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.decisions.sweep import movable_inputs
from hydrorisk_core.study.origins import origin_of
from hydrorisk_core.study.paths import Place, exists, locate
from hydrorisk_core.study.scales import stops

from . import session
from .text import literal

_MOST_SLIDERS = 40
_ROWS_ON_SCREEN = 8


def sliders(groups: Mapping[str, Sequence[str]], key: str) -> None:
    """`groups` names sets of paths, of which one is shown at a time."""
    chosen = next(iter(groups), "")
    if len(groups) > 1:
        chosen = st.selectbox(
            "Inputs", groups, key=f"group:{key}", label_visibility="collapsed", persist_state="session"
        )
    with st.container():
        session.show_refusal("sliders")
    places = movable_inputs(session.current_study(), list(groups.get(chosen, ())))[:_MOST_SLIDERS]
    if not places:
        st.caption("There is nothing to move here yet. Add inputs under Edit, below.")
    is_mixed = len({place.context for place in places}) > 1
    dams = {place.context[:1] for place in places}
    with st.container(
        key="sliders", gap="xsmall", height=660 if len(places) > _ROWS_ON_SCREEN else "content", border=False
    ):
        for place in places:
            context = (
                place.context[:1]
                if len(dams) > 1
                else place.context[-1:]
                if is_mixed and ".outlets." in place.path
                else ()
            )
            if ".modes." in place.path:
                context = place.context[-1:]
            if ".fault_tree." in place.path:
                context = place.context[2:3]
            slider(place, ": ".join([*context, place.spec.label]))


def slider(place: Place, label: str) -> None:
    workspace, path = session.workspace(), place.path
    opened = locate(workspace.opened, path) if exists(workspace.opened, path) else None
    origin = origin_of(workspace.study, place)
    label = literal(f"{label} ({place.spec.unit})" if place.spec.unit else label)
    mark = " :gray[·\u00a0assumed]" if origin and origin.origin == "assumed" else ""
    for key, value in ((f"slider:{path}", float(place.value)), (f"box:{path}", notation.exact(place.value))):
        if st.session_state.get(key, value) != value:
            st.session_state[key] = value
    row = st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="bottom")
    row.select_slider(
        label + mark,
        stops(place, opened if opened and opened.value is not None else None),
        float(place.value),
        format_func=notation.exact_typeset,
        key=f"slider:{path}",
        on_change=_moved,
        args=("slider", path),
        help=place.spec.help or None,
    )
    row.text_input(
        f"{label}, exact value",
        notation.exact(place.value),
        key=f"box:{path}",
        on_change=_moved,
        args=("box", path),
        label_visibility="collapsed",
        width=76,
    )


def _moved(widget: str, path: str) -> None:
    typed = st.session_state[f"{widget}:{path}"]
    session.act(lambda: session.workspace().slide({path: typed}), "sliders")
