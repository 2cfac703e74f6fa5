"""A file from the user, with its columns to be named and its questions to be answered."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import streamlit as st

from hydrorisk_core.readers.answers import NO_COLUMN, Ambiguous, Answers
from hydrorisk_core.readers.headers import Field
from hydrorisk_core.readers.stated_units import choices_for
from hydrorisk_core.readers.tabular import Glance

from . import session
from .data_frames import data_frame
from .fields import kept_text
from .text import literal

_Read = TypeVar("_Read")
_QUESTIONS = {
    "decimal": "Which mark sets off decimals?",
    "sheet": "Which sheet?",
    "hidden": "What is hidden",
    "site": "Which site?",
    "clock": "Times such as 0100 are",
    "dates": "Dates such as 6/2/2001 have",
    "year-start": "The year begins in",
    "column": "Which column is it?",
    "unit": "Which unit is it in?",
}
_CHOICES = {
    "decimal": {".": "a point: 1,234 is above a thousand", ",": "a comma: 1,234 is below two"},
    "hidden": {"keep": "is read too", "skip": "is left out"},
    "clock": {"hhmm": "times of day", "number": "plain numbers"},
    "dates": {"day-first": "the day first", "month-first": "the month first"},
}
_UNITS = {"years": "return periods, in years", "a year": "a probability, 0 to 1"}
_MOST_IN_A_ROW, _MOST_COLUMNS = 7, 24


@dataclass
class Reading(Generic[_Read]):
    """What is known of one file. It lasts until the file is replaced."""

    key: str
    content: bytes | str
    name: str
    answers: dict[str, str] = field(default_factory=dict)
    asked: dict[str, Sequence[str]] = field(default_factory=dict)
    outcome: tuple[object, Glance | None, _Read | ValueError] | None = None
    """With what it was read for, since a long record takes seconds to read."""

    def widget_key(self, name: str) -> str:
        """It changes with the answers, so that each widget starts from them."""
        return f"{name}:{self.key}:{hash((self.content, *self.answers.items()))}"


def forget_the_file(key: str) -> None:
    session.workspace().scraps.pop(f"paste:{key}", None)
    st.session_state[f"files-used:{key}"] = st.session_state.get(f"files-used:{key}", 0) + 1


def file_from_the_user(key: str, headings: Sequence[str]) -> Reading[Any] | None:
    """`key` is the path of the table."""
    with st.grid(2, min_column_width=220, gap="xsmall"):
        pasted = kept_text(
            "Paste it, with its headings", f"paste:{key}", True, height=96, placeholder=", ".join(headings)
        )
        upload = st.file_uploader(
            "Or open a CSV, Excel or text file", key=f"file:{key}:{st.session_state.get(f'files-used:{key}', 0)}"
        )
    if not upload and not pasted.strip():
        st.session_state.pop(f"reading:{key}", None)
        return None
    source = (upload.getvalue(), upload.name) if upload else (pasted, "The pasted text")
    reading: Reading[Any] | None = st.session_state.get(f"reading:{key}")
    if reading is None or (reading.content, reading.name) != source:
        reading = st.session_state[f"reading:{key}"] = Reading(key, *source)
    return reading


def read_with_answers(
    reading: Reading[_Read],
    fields: Sequence[Field],
    read: Callable[[bytes | str, str, Answers], _Read],
    look: Callable[[bytes | str, Answers], Glance | None],
    setting: object = None,
) -> _Read | None:
    """`setting` is whatever else the reading depends on."""
    purpose = (tuple(fields), setting, *reading.answers.items())
    if reading.outcome is None or reading.outcome[0] != purpose:
        try:
            found: _Read | ValueError = read(reading.content, reading.name, reading.answers)
        except ValueError as error:
            found = error
        reading.outcome = purpose, look(reading.content, reading.answers), found
    _, glance, found = reading.outcome
    if glance:
        _columns(reading, glance, fields)
    pending = found.question if isinstance(found, Ambiguous) else None
    for question, choices in reading.asked.items():
        if question != pending and question in reading.answers and not (glance and ":" in question):
            ask(reading, question, choices, reading.answers[question])
    if isinstance(found, Ambiguous):
        reading.asked[found.question] = found.choices
        st.info(literal(str(found)))
        ask(reading, found.question, found.choices, None)
    elif isinstance(found, ValueError):
        st.error(literal(str(found)))
    return None if isinstance(found, ValueError) else found


def ask(reading: Reading[Any], question: str, choices: Sequence[str], chosen: str | None) -> None:
    kind, key = question.partition(":")[0], reading.widget_key(f"ask:{question}")
    names = _UNITS if kind == "unit" else _CHOICES.get(kind, {})

    def answered() -> None:
        reading.answers[question] = st.session_state[key]
        if kind in ("sheet", "hidden", "site"):
            # They were about another table.
            reading.answers = {each: value for each, value in reading.answers.items() if ":" not in each}

    index = choices.index(chosen) if chosen in choices else None
    if len(choices) > _MOST_IN_A_ROW:
        st.selectbox(_QUESTIONS[kind], choices, index, lambda each: names.get(each, each), key=key, on_change=answered)
    else:
        written = {
            each: literal(names.get(each, f"column {each}" if kind == "column" and each.isdigit() else each))
            for each in choices
        }
        st.radio(_QUESTIONS[kind], choices, index, written.__getitem__, key=key, on_change=answered, horizontal=True)


def _columns(reading: Reading[Any], glance: Glance, fields: Sequence[Field]) -> None:
    st.dataframe(data_frame(glance.rows, glance.names), hide_index=True)
    with st.grid(4, min_column_width=150):
        for position, name in enumerate(glance.names[:_MOST_COLUMNS]):
            with st.container(gap="xxsmall"):
                _meaning(reading, glance, fields, position, name)
                if (meaning := glance.meanings.get(position)) and choices_for(meaning):
                    _unit(reading, meaning)


def _meaning(reading: Reading[Any], glance: Glance, fields: Sequence[Field], position: int, name: str) -> None:
    labels = {NO_COLUMN: "Not used"} | {each.name: each.label for each in fields}
    key, present = reading.widget_key(f"meaning-{position + 1}"), glance.meanings.get(position)

    def chosen() -> None:
        reading.answers |= {f"column:{each.name}": str(at + 1) for at, each in glance.meanings.items()}
        if present:
            reading.answers[f"column:{present.name}"] = NO_COLUMN
        if (meaning := st.session_state[key]) != NO_COLUMN:
            reading.answers[f"column:{meaning}"] = str(position + 1)
            reading.answers.pop(f"unit:{meaning}", None)

    index = list(labels).index(present.name if present else NO_COLUMN)
    label = literal(f"Column {name} holds" if name.isdigit() else f"“{name[:40]}” holds")
    st.selectbox(label, labels, index, labels.__getitem__, key=key, on_change=chosen)


def _unit(reading: Reading[Any], meaning: Field) -> None:
    question, key = f"unit:{meaning.name}", reading.widget_key(f"unit-{meaning.name}")
    answered = reading.answers.get(question, "")
    options = list(dict.fromkeys(["", *choices_for(meaning), answered]))

    def chosen() -> None:
        reading.answers[question] = st.session_state[key].strip()

    st.selectbox(
        f"Unit of {meaning.label}",
        options,
        options.index(answered),
        lambda unit: f"Unit: {_UNITS.get(unit, unit) or 'as in the file'}",
        key=key,
        on_change=chosen,
        label_visibility="collapsed",
        accept_new_options=meaning.kind == "probability",
    )
