"""A page is drawn at once from the figures as stated. The mean comes last, and what it changes is then redrawn."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hydrorisk_core.analyses.catalogue import analyse, before_the_mean
from hydrorisk_core.analyses.result import Result, Subject
from hydrorisk_core.models.consequences.risk_range import range_run
from hydrorisk_core.models.verdict.verdicts import is_mean_pending, settled_verdicts
from hydrorisk_core.study.model import Study

_HEARTBEAT_SECONDS = 0.05
_DRAWING_SECONDS = 0.3
"""The browser gets the processor first, which on a small machine it would share with the mean."""


@dataclass
class _Awaited:
    result: Result
    subject: Subject
    redraws: list[Callable[[Result], object]] = field(default_factory=list)
    show_progress: Callable[[str], object] = lambda words: None


_awaited = ContextVar[list[_Awaited]]("awaited")


def _lacks_its_range(study: Study, subject: Subject) -> bool:
    return subject.analysis == "risk" and range_run(study).is_pending


def result_at_once(study: Study, subject: Subject) -> Result:
    if not (is_mean_pending(study) or _lacks_its_range(study, subject)):
        return analyse(study, subject)
    result = before_the_mean(study, subject)
    _awaited.get().append(_Awaited(result, subject))
    return result


def _entry(result: Result) -> _Awaited | None:
    return next((each for each in _awaited.get() if each.result is result), None)


def when_settled(result: Result, redraw: Callable[[Result], object]) -> None:
    """`redraw` is handed the result with its mean, if this one lacks it."""
    if entry := _entry(result):
        entry.redraws.append(redraw)


def show_progress_in(result: Result, element: DeltaGenerator, html: Callable[[str], str]) -> None:
    if entry := _entry(result):
        entry.show_progress = lambda words: element.html(html(words))


@contextmanager
def mean_afterwards() -> Iterator[None]:
    awaited: list[_Awaited] = []
    _awaited.set(awaited)
    yield
    for entry in awaited:
        if entry.redraws and (entry.result.verdict is None or entry.result.verdict.is_waiting):
            _settle(entry)


def _settle(entry: _Awaited) -> None:
    beat, shown, what = time.monotonic(), -1, "the mean"

    def progress(share: float) -> None:
        nonlocal beat, shown
        if time.monotonic() - beat < _HEARTBEAT_SECONDS:
            return
        beat = time.monotonic()
        # Streamlit ends a run that a slider has overtaken at its next use of the session, so the mean blocks nothing.
        st.session_state.get("workspace")
        if (tenths := int(10 * share)) != shown:
            shown = tenths
            entry.show_progress(f"Working out {what}: {tenths / 10:.0%}")

    time.sleep(_DRAWING_SECONDS)
    settled_verdicts(entry.result.study, progress)
    if _lacks_its_range(entry.result.study, entry.subject):
        what = "the band"
        range_run(entry.result.study).result(progress)
    settled = analyse(entry.result.study, entry.subject)
    for redraw in entry.redraws:
        redraw(settled)
