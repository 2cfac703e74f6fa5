"""What is typed into fields and tables. An entry that the study cannot take yet waits, and is tried with the next."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ... import notation
from .. import tables
from ..model import ACCEPTED, COPIED, OFFERED, STARTER, TIED, Study
from ..origins import ENTERED, keeps_old_rows, with_marks
from ..part import StudyError
from ..paths import Place, exists, is_within, locate, mark_over
from ..placeholders import is_placeholder
from ..variable import Variable, fields_used_by
from .stating import stated

Typed = Mapping[str, Any]
"""By path: a text, a flag or an option, or the rows of a table as texts."""
_OTHER_SPREAD = {"sd": "cov", "cov": "sd"}


@dataclass(frozen=True)
class Waiting:
    typed: Any
    reason: str


@dataclass(frozen=True)
class TakenIn:
    study: Study
    waiting: dict[str, Waiting] = field(default_factory=dict)


def as_typed(study: Study, place: Place) -> Any:
    """What an input's field shows. A placeholder's is empty, so that there is nothing to delete first."""
    if place.spec.kind == "table":
        return [] if is_placeholder(study, place) else tables.table_rows(study, place)
    if place.spec.is_numeric:
        is_blank = not place.is_given or place.value is None or is_placeholder(study, place)
        return "" if is_blank else notation.exact(place.value)
    return default_of(study, place) if place.value is None else place.value


def default_of(study: Study, place: Place) -> Any:
    """None for an input that has none."""
    declared = locate(study, place.path.rpartition(".")[0]).kind.model_fields[place.key]
    return None if declared.is_required() else declared.default


def take_in(study: Study, typed: Typed) -> TakenIn:
    """As many of the entries as the study can take: all together, or else by ever smaller parts of it."""
    left = {path: entry for path, entry in typed.items() if _is_an_entry(study, path, entry)}
    while left:
        reasons: dict[str, str] = {}
        for group in _groups(study, left):
            try:
                study = _with_entries(study, group)
            except StudyError as error:
                reasons |= dict.fromkeys(group, str(error))
                continue
            left = {path: entry for path, entry in left.items() if path not in group and exists(study, path)}
            break
        else:
            return TakenIn(study, {path: Waiting(entry, reasons[path]) for path, entry in left.items()})
    return TakenIn(study)


def _is_an_entry(study: Study, path: str, entry: Any) -> bool:
    """A field whose input is gone holds none, and neither does an empty one that has nothing real to clear."""
    if not exists(study, path):
        return False
    place = locate(study, path)
    is_blank = not tables.filled_rows(place, entry) if place.spec.kind == "table" else tables.is_empty(entry)
    is_shown = place.is_given or (place.spec.kind == "table" and bool(place.value))
    return not is_blank or (is_shown and not is_placeholder(study, place))


def _groups(study: Study, entries: Typed) -> Iterator[Typed]:
    """Each input comes last by itself, so that the reason which it is left with is its own."""
    inputs = list(dict.fromkeys(_whole_input(study, path) for path in entries))
    owners = {path[:end] for path in inputs for end in (0, *(at for at, mark in enumerate(path) if mark == "."))}
    by_owner = [
        [path for path in inputs if is_within(path, owner)] for owner in sorted(owners, key=lambda p: (len(p), p))
    ]
    all_but_one = [[path for path in inputs if path != slip] for slip in inputs]
    several = dict.fromkeys(tuple(group) for group in (*by_owner, *all_but_one) if len(group) > 1)
    for group in (*several, *zip(inputs)):
        yield {path: entry for path, entry in entries.items() if any(is_within(path, each) for each in group)}


def _whole_input(study: Study, path: str) -> str:
    """The fields of a random input mean something only together."""
    owner = path.rpartition(".")[0]
    return owner if locate(study, owner).spec.kind == "variable" else path


def _with_entries(study: Study, typed: Typed) -> Study:
    places = {path: locate(study, path) for path in typed}
    values = {path: _value(study, places[path], entry) for path, entry in typed.items()}
    edited = stated(study, _with_whole_variables(study, values))
    for place in (place for place in places.values() if place.spec.kind == "table"):
        edited = tables.following_rows(edited, place)
    real = [
        path for path in typed if values[path] is not None and _becomes_real(study, edited, places[path], values[path])
    ]
    return with_marks(edited, dict.fromkeys(real, ENTERED))


def _value(study: Study, place: Place, entry: Any) -> Any:
    if place.spec.kind == "table":
        return tables.listed_rows(study, place, entry)
    return None if tables.is_empty(entry) else entry


def _becomes_real(study: Study, edited: Study, place: Place, value: Any) -> bool:
    """Typing over an invented value states a fact, even if it is the same number. So does a whole new table."""
    mark = mark_over(study.origins, place.path)
    if place.spec.kind != "table":
        return (
            mark in (STARTER, OFFERED, TIED, COPIED, ACCEPTED) and place.spec.is_numeric and exists(edited, place.path)
        )
    is_as_typed = len(locate(edited, place.path).value) == len(value)
    return is_as_typed and mark is not None and (mark == STARTER or not keeps_old_rows(study, edited, place.path))


def _with_whole_variables(study: Study, values: dict[str, Any]) -> dict[str, Any]:
    """A new distribution drops the fields that it has no use for, and one measure of spread drops the other."""
    changes = dict(values)
    for path in {path.rpartition(".")[0] for path in values}:
        if (place := locate(study, path)).spec.kind != "variable":
            continue
        typed = {name: changes.pop(f"{path}.{name}") for name in Variable.specs() if f"{path}.{name}" in values}
        dropped = {_OTHER_SPREAD[name]: None for name in _OTHER_SPREAD if typed.get(name) is not None}
        data = (place.value.given() if place.value else {}) | dropped | typed
        used = fields_used_by(data.get("distribution") or "fixed")
        data = {name: value for name, value in data.items() if value is not None and name in (*used, "distribution")}
        changes[path] = None if data in ({}, {"distribution": "fixed"}) else data
    return changes
