"""The layout that every analysis page shares: the answer, the sliders and the main chart, then the detail."""

import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st

from hydrorisk_core.analyses.catalogue import analyse, subjects
from hydrorisk_core.analyses.result import Chart, Result, Subject
from hydrorisk_core.decisions.sweep import reaching_inputs, sweep
from hydrorisk_core.decisions.target import Target
from hydrorisk_core.study.model import Study

from . import render, session
from .awaited_mean import result_at_once
from .frame import PageEnd, require_frame
from .long_work import long_work
from .origins_editor import origins_editor
from .presenting import present
from .sliders import sliders
from .text import literal

_PAINT_SECONDS = 0.07


def begin(title: str) -> Study:
    require_frame()
    st.title(title, anchor=False)
    return session.current_study()


def begin_with_dam(title: str, analysis: str) -> tuple[Study, str]:
    """The page's title beside a choice of dam, which starts at one that has the analysis."""
    require_frame()
    left, right = st.columns([2, 1], vertical_alignment="center")
    with left:
        study = begin(title)
    require_dams(study)
    ready = [subject.dam for subject in subjects(study, analysis)]
    keys = sorted(study.dams, key=lambda key: key not in ready)
    if st.session_state.get(f"dam:{analysis}") not in keys:
        st.session_state[f"dam:{analysis}"] = keys[0]
    names = study.distinct_names()
    return study, right.selectbox(
        "Dam",
        keys,
        format_func=names.__getitem__,
        key=f"dam:{analysis}",
        persist_state="session",
        label_visibility="collapsed",
    )


def require_dams(study: Study) -> None:
    if not study.dams:
        st.info("The study has no dams yet.")
        st.page_link("pages/overview.py", label="Add them on the overview", icon=":material/arrow_forward:")
        raise PageEnd


def results(subject: Subject, earlier: Study) -> tuple[Result | None, Result | None]:
    """The result now, or None with a message; and that of an earlier study, if it differs and had one."""
    workspace = session.workspace()
    try:
        result = result_at_once(workspace.study, subject)
    except ValueError as error:
        st.error(literal(str(error)))
        return None, None
    try:
        had_one = earlier != workspace.study and subject in subjects(earlier)
        return result, analyse(earlier, subject) if had_one else None
    except ValueError:
        return result, None


def analysis_page(
    subject: Subject,
    groups: Mapping[str, Sequence[str]],
    edit: Callable[[], None],
    main_chart: Callable[[Result], Chart] = lambda result: result.charts[0],
    more_tabs: Mapping[str, Callable[[Result], None]] | None = None,
) -> None:
    if session.is_presenting():
        result, baseline = results(subject, session.workspace().baseline)
        if result:
            present(result, baseline)
        return
    inputs, answer = st.columns([1, 2.15], gap="medium")
    with answer:
        result, opened = results(subject, session.workspace().opened)
        if result:
            verdict_place = render.answer(result, opened)
            # A pause lets the browser paint the answer by itself, instead of in one batch with the whole page.
            time.sleep(_PAINT_SECONDS)
    with inputs:
        sliders(groups, subject.key)
    if result is None:
        edit()
        return
    with answer:
        render.chart(main_chart(result), result)
        render.warnings(result)
    render.dam_verdict(verdict_place, result)
    grouped = [table.group for table in result.tables] + [chart.group for chart in result.charts[1:]]
    views: dict[str, Callable[[Result], None]] = {
        **{group: partial(show_group, group) for group in grouped},
        **(more_tabs or {}),
        "Sensitivity": partial(_sensitivity, subject, [path for paths in groups.values() for path in paths]),
        "How this was computed": lambda shown: render.steps(shown.steps),
        "Inputs and assumptions": origins_editor,
        "Edit": partial(_edit, edit),
    }
    show_tabs(subject.analysis, {label: partial(view, result) for label, view in views.items()})


def show_tabs(key: str, views: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is computed."""
    for tab, view in zip(st.tabs(list(views), key=f"tabs:{key}", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                view()


def _edit(edit: Callable[[], None], _: Result) -> None:
    st.caption("Each box has its own Apply. What you type counts, and is kept, only once you press it.")
    edit()


def show_group(group: str, result: Result) -> None:
    tables = [table for table in result.tables if table.group == group]
    leading = 1 if group == "Summary" else 0
    for table in tables[:leading]:
        render.table(table, result)
    render.charts([chart for chart in result.charts[1:] if chart.group == group], result)
    for table in tables[leading:]:
        render.table(table, result)


def _sensitivity(subject: Subject, favourites: Sequence[str], result: Result) -> None:
    places = {place.path: place for place in reaching_inputs(result)}
    paths = list(dict.fromkeys([*(path for path in favourites if path in places), *places]))
    figures = {figure.key: figure for figure in result.all_figures}
    if not paths:
        st.caption("This result has no inputs to vary yet.")
        return
    left, right = st.columns([1, 2])
    figure = left.selectbox(
        "Result", figures, format_func=lambda key: figures[key].label, key=f"sweep-figure:{subject.key}"
    )
    path = right.selectbox(
        "Against", paths, format_func=lambda path: places[path].full_label, key=f"sweep-input:{subject.key}"
    )
    job = (result.study, Target(subject, figure), path)
    if swept := long_work("sweep", job, partial(sweep, *job)):
        render.chart(swept.chart, result)
