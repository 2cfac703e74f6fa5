"""Choosing any figure of any result."""

import streamlit as st

from hydrorisk_core.analyses.catalogue import analyse, subject_title, subjects
from hydrorisk_core.analyses.result import Result
from hydrorisk_core.decisions.assessment import main_target
from hydrorisk_core.decisions.target import Target
from hydrorisk_core.study.model import Study

from . import session
from .frame import PageEnd


def choose_target(study: Study) -> tuple[Target, Result]:
    left, right = st.columns(2)
    options = {subject.key: subject for subject in subjects(study)}
    subject = options[
        left.selectbox(
            "Analysis",
            options,
            format_func=lambda key: subject_title(study, options[key]),
            key="target-analysis",
            persist_state="session",
        )
    ]
    try:
        result = analyse(study, subject)
    except ValueError as error:
        st.error(session.on_screen(str(error)))
        raise PageEnd from None
    labels = {figure.key: figure.label for figure in result.all_figures}
    first = list(labels).index(main_target(study).figure) if subject.analysis == "overview" else 0
    figure = right.selectbox(
        "Result", labels, first, format_func=labels.__getitem__, key=f"target:{subject.key}", persist_state="session"
    )
    return Target(subject, figure), result
