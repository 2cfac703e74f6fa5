"""The chart of a figure against the slider last moved, one click from a page's main chart."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from hydrorisk_core.analyses.result import Result, Subject
from hydrorisk_core.decisions.sweep import Sweep, curve, reaching_inputs, sweep_targets, with_break_even

from . import render, session
from .assumptions import assumed_mark
from .long_work import finished, long_work

_HEIGHT = 310
"""It fits the first screen, above the bar of a what-if."""
_VIEWS = ("Main chart", "Sensitivity")


def wants_sensitivity(result: Result, subject: Subject) -> bool:
    """Draws the switch, with the mark on assumed inputs beside it."""
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", gap="xsmall"):
        view = st.segmented_control(
            "Chart",
            _VIEWS,
            default=_VIEWS[0],
            required=True,
            key=f"view:{subject.analysis}",
            persist_state="session",
            label_visibility="collapsed",
        )
        assumed_mark(result, subject)
    return view == _VIEWS[1]


def sensitivity_chart(result: Result, subject: Subject, sliders: Sequence[str]) -> None:
    places = {place.path: place for place in reaching_inputs(result)}
    paths = list(dict.fromkeys([*(path for path in sliders if path in places), *places]))
    if not paths:
        st.caption("This result has no inputs to vary yet.")
        return
    last = session.workspace().last_slid
    left, right = st.columns([1, 1.7], gap="xsmall")
    # A key that holds the slider's name lets the choice follow it.
    path = right.selectbox(
        "Against",
        paths,
        paths.index(last) if last in places else 0,
        lambda path: f"against {places[path].full_label}",
        key=f"sweep-input:{subject.key}:{last}",
        label_visibility="collapsed",
    )
    targets = {
        f"{each.subject.key}:{each.figure}": (each, label)
        for each, label in sweep_targets(result, subject, path).items()
    }
    scope = subject.key if subject.dam else path
    chosen = left.selectbox(
        "Figure", targets, 0, lambda key: targets[key][1], key=f"sweep-figure:{scope}", label_visibility="collapsed"
    )
    job = (result.study, targets[chosen][0], path)
    place = st.container()
    if isinstance(done := finished("break-even", job), Sweep):
        with place:
            render.chart(done.chart, result, height=_HEIGHT)
    elif swept := long_work("sweep", job, partial(curve, *job)):
        with place:
            redraw = render.chart(swept.chart, result, height=_HEIGHT)
        if whole := long_work("break-even", job, partial(with_break_even, *job, swept)):
            redraw(whole.chart)
