"""A slider and a box for each input. They make a what-if, and never change the study."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from hydrorisk_core import notation
from hydrorisk_core.decisions.sweep import movable_inputs
from hydrorisk_core.study.describing.forms import unit_of
from hydrorisk_core.study.origins import origin_of
from hydrorisk_core.study.paths import Place, exists, locate
from hydrorisk_core.study.scales import stops

from . import session
from .following import following
from .text import literal

_MOST_SLIDERS = 40
_ROWS_ON_SCREEN = 8


def sliders(groups: Mapping[str, Sequence[str]], key: str) -> list[str]:
    """`groups` names sets of paths, of which one is shown at a time. Returns the paths that have a slider."""
    chosen = _choose_group(groups, key) if len(groups) > 1 else next(iter(groups), "")
    session.show_refusal("sliders")
    places = movable_inputs(session.shown_study(), list(groups.get(chosen, ())))[:_MOST_SLIDERS]
    if not places:
        st.caption("There is nothing to move here yet. Enter its inputs under Edit, below.")
    is_mixed = len({place.context for place in places}) > 1
    has_several_dams = len({place.context[:1] for place in places}) > 1
    with st.container(
        key="sliders", gap="xsmall", height=660 if len(places) > _ROWS_ON_SCREEN else "content", border=False
    ):
        for place in places:
            slider(place, _label(place, is_mixed, has_several_dams))
    return [place.path for place in places]


def _label(place: Place, is_mixed: bool, has_several_dams: bool) -> str:
    """With as much of its context as tells it from the other sliders."""
    path = place.path
    if ".fault_tree." in path:
        owner = place.context[2:3]
    elif ".people_at_risk." in path or ".shared." in path:
        owner = (locate(session.shown_study(), path.rpartition(".")[0]).value.name or place.context[-1],)
    elif ".modes." in path:
        owner = place.context[-1:]
    elif has_several_dams:
        owner = place.context[:1]
    else:
        owner = place.context[-1:] if is_mixed and ".outlets." in path else ()
    is_a_step = ".steps." in path and place.key in ("factor", "likeliest")
    return owner[0] if is_a_step else ": ".join([*owner, place.spec.label])


def _choose_group(groups: Mapping[str, Sequence[str]], key: str) -> str:
    """Where the groups are the dams, the choice is that of the dam, which holds from page to page."""
    dams = {name: dam for dam, name in session.shown_study().distinct_names().items() if name in groups}
    widget, dam = f"group:{key}", st.session_state.get("dam")
    if st.session_state.get(f"dam-of:{widget}") != dam and dam in dams.values():
        st.session_state[widget] = next(name for name, each in dams.items() if each == dam)
    st.session_state[f"dam-of:{widget}"] = dam

    def choose_its_dam() -> None:
        if (name := st.session_state.get(widget)) in dams:
            st.session_state.dam = dams[name]

    return st.selectbox(
        "Inputs", groups, key=widget, on_change=choose_its_dam, label_visibility="collapsed", persist_state="session"
    )


def slider(place: Place, label: str) -> None:
    workspace, path = session.workspace(), place.path
    stated = locate(workspace.study, path) if exists(workspace.study, path) else None
    origin = origin_of(workspace.shown, place)
    label = literal(f"{label} ({unit})" if (unit := unit_of(workspace.study, place)) else label)
    mark = " ·\u00a0assumed" if origin and origin.origin == "assumed" else ""
    row = st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="bottom")
    row.select_slider(
        label + mark,
        stops(place, stated if stated and stated.value is not None else None),
        float(place.value),
        format_func=notation.exact_typeset,
        help=place.spec.help or None,
        **_moving("slider", path, float),
    )
    row.text_input(
        f"{label}, exact value",
        notation.exact(place.value),
        label_visibility="collapsed",
        width=76,
        **_moving("box", path, notation.exact),
    )


def _moving(widget: str, path: str, written: Callable[[float], float | str]) -> dict[str, Any]:
    def read() -> float | str | None:
        shown = session.shown_study()
        value = locate(shown, path).value if exists(shown, path) else None
        return None if value is None else written(value)

    def move(typed: float | str) -> None:
        session.act(lambda: session.workspace().slide({path: typed}), "sliders")

    link = following(f"{widget}:{path}", read, move)
    # An entry that was refused, or written another way, gives way to the value that counts.
    if st.session_state.get(link["key"], now := read()) != now:
        st.session_state[link["key"]] = now
    return link
