"""The layout that every analysis page shares: the answer, the sliders and the main chart, then the detail."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st

from hydrorisk_core.analyses.catalogue import analyse, before_the_mean, subjects
from hydrorisk_core.analyses.result import Chart, Result, Subject
from hydrorisk_core.models.basin.course import route_the_river
from hydrorisk_core.study.model import Study

from . import render, session
from .awaited_mean import result_at_once
from .following import following
from .frame import PageEnd, require_frame
from .long_work import slow_progress
from .origins_editor import origins_editor
from .presenting import present
from .sensitivity_chart import sensitivity_chart, wants_sensitivity
from .sliders import sliders
from .text import literal

_MOST_SUGGESTED = 4


def begin(title: str) -> Study:
    """Returns the study as it is shown, with any what-if."""
    require_frame()
    st.title(title, anchor=False)
    return session.shown_study()


def begin_with_dam(title: str, *analyses: str) -> tuple[Study, str]:
    """The page's title beside the choice of dam, which holds from page to page."""
    require_frame()
    left, right = st.columns([2, 1], vertical_alignment="center")
    with left:
        study = begin(title)
    require_dams(study)
    ready = [subject.dam for subject in subjects(study) if subject.dam and subject.analysis in analyses]
    with right:
        dam = choose_dam(study, ready)
    if dam not in ready:
        with st.container(horizontal=True, gap="xsmall"):
            for key in list(dict.fromkeys(ready))[:_MOST_SUGGESTED]:
                st.button(
                    literal(f"Show {study.name_of(key)}"),
                    key=f"show:{key}",
                    on_click=st.session_state.update,
                    kwargs={"dam": key},
                )
    return study, dam


def choose_dam(study: Study, ready: Sequence[str] = ()) -> str:
    """Until a dam has been chosen or described, each page takes the first that is `ready` for it."""

    def chosen() -> str:
        return str(
            st.session_state.dam if st.session_state.get("dam") in study.dams else next(iter(ready or study.dams))
        )

    names, dam = study.distinct_names(), chosen()
    if not ready:
        st.session_state.dam = dam
    link = following("dam-choice", chosen, lambda key: st.session_state.update(dam=key))
    st.selectbox("Dam", names, list(names).index(dam), names.__getitem__, label_visibility="collapsed", **link)
    return dam


def require_dams(study: Study) -> None:
    if not study.dams:
        st.info("The study has no dams yet.")
        if not session.is_presenting():
            st.page_link("pages/describe.py", label="Describe the first one", icon=":material/arrow_forward:")
        raise PageEnd


def result_now(subject: Subject, awaits_the_mean: bool = True) -> Result | None:
    """None, with a message, if it cannot be computed."""
    study = session.shown_study()
    try:
        if subject.dam is None:
            with slow_progress("Routing the waves down the river") as progress:
                route_the_river(study, progress)
        return result_at_once(study, subject) if awaits_the_mean else before_the_mean(study, subject)
    except ValueError as error:
        st.error(session.on_screen(str(error)))
        return None


def results(subject: Subject, earlier: Study) -> tuple[Result | None, Result | None]:
    """The result now; and that of an earlier study, if it differs and had one."""
    study = session.shown_study()
    if not (result := result_now(subject)):
        return None, None
    try:
        had_one = earlier != study and subject in subjects(earlier)
        return result, analyse(earlier, subject) if had_one else None
    except ValueError:
        return result, None


def analysis_page(
    subject: Subject,
    groups: Mapping[str, Sequence[str]],
    edit: Callable[[], None],
    main_chart: Callable[[Result], Chart] = lambda result: result.charts[0],
    more_tabs: Mapping[str, Callable[[Result], None]] | None = None,
    lead: Callable[[Result], None] | None = None,
) -> None:
    """`lead` draws across the top of the page."""
    if session.is_presenting():
        result, baseline = results(subject, session.stated_study())
        if result:
            present(result, baseline, subject)
        return
    workspace = session.workspace()
    result, earlier = results(subject, workspace.study if workspace.what_if else workspace.opened)
    top = st.container() if lead else None
    inputs, answer = st.container(key="beside").columns([1, 2.15], gap="medium")
    if result is None:
        with inputs:
            sliders(groups, subject.key)
        edit()
        return
    with answer:
        verdict_place = render.answer(result, earlier)
    if lead and top:
        with top:
            lead(result)
    # The chart goes before the sliders, which the browser already shows as they were left.
    with answer:
        if not (is_sensitivity := wants_sensitivity(result, subject)):
            render.chart(main_chart(result), result)
    with inputs:
        on_screen = sliders(groups, subject.key)
    with answer:
        # The last verdict must not stand beside new figures for as long as a sweep takes.
        render.dam_verdict(verdict_place, result)
        if is_sensitivity:
            sensitivity_chart(result, subject, on_screen)
        render.warnings(result)
    grouped = [table.group for table in result.tables] + [chart.group for chart in result.charts[1:]]
    views: dict[str, Callable[[Result], None]] = {
        **{group: partial(show_group, group) for group in grouped if group},
        **(more_tabs or {}),
        "How this was computed": lambda shown: render.steps(shown.steps),
        "Inputs and assumptions": origins_editor,
        "Edit": lambda _: edit(),
    }
    show_tabs(subject.analysis, {label: partial(view, result) for label, view in views.items()})


def show_tabs(key: str, views: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is computed."""
    if st.session_state.get(f"labels:{key}") != list(views) and st.session_state.get(f"tabs:{key}") in views:
        # An edit that adds a tab would otherwise throw the user out of the one that is open.
        st.session_state[f"tabs:{key}"] = st.session_state[f"tabs:{key}"]
    st.session_state[f"labels:{key}"] = list(views)
    for tab, view in zip(st.tabs(list(views), key=f"tabs:{key}", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                view()


def show_group(group: str, result: Result) -> None:
    tables = [table for table in result.tables if table.group == group]
    leading = 1 if group == "Summary" else 0
    for table in tables[:leading]:
        render.table(table, result)
    render.charts([chart for chart in result.charts[1:] if chart.group == group], result)
    for table in tables[leading:]:
        render.table(table, result)
