"""Whether an input is published, assumed or entered, and how edits change that."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .model import RATED, STARTER, TIED, Origin, Study
from .part import build
from .paths import Place, differences, is_within, locate, mark_over, value_at, with_values

_DEFAULT = Origin(origin="assumed", note="A preset, not confirmed for this study.")
ENTERED = Origin(origin="entered")


def origin_of(study: Study, place: Place) -> Origin | None:
    """None for an input that the study leaves at a default which assumes nothing, such as no silt."""
    if not place.is_given:
        return _DEFAULT if place.spec.assumed else None
    return mark_over(study.origins, place.path) or ENTERED


def markable(place: Place) -> Iterator[Place]:
    """The inputs at or below a place that carry an origin. A variable or a list of rows carries one as a whole."""
    if place.spec.kind == "part" or place.is_keyed:
        for child in place.children():
            yield from markable(child)
    elif place.value not in (None, ()) and (place.spec.kind != "text" or place.spec.refers_to):
        yield place


def marked_inputs(study: Study, paths: Iterable[str]) -> Iterator[tuple[Place, Origin]]:
    """Every input below the paths that has an origin, once each."""
    seen = set()
    for path in paths:
        for whole in markable(locate(study, path)):
            split = whole.spec.kind == "variable" and any(
                f"{whole.path}.{step}" in study.origins for step in whole.steps()
            )
            for place in whole.children() if split else [whole]:
                if place.path not in seen and (origin := origin_of(study, place)):
                    seen.add(place.path)
                    yield place, origin


def with_marks(study: Study, marks: Mapping[str, Origin]) -> Study:
    """Each mark replaces those at and below its path."""
    kept = {path: mark for path, mark in study.origins.items() if not any(is_within(path, new) for new in marks)}
    return with_origins(study, {**kept, **marks})


def with_origins(study: Study, origins: Mapping[str, Origin]) -> Study:
    if origins == study.origins:
        return study
    return build(Study, {**study.given(), "origins": origins or None})


def confirm(study: Study, marks: Mapping[str, Origin]) -> Study:
    """Set origins. A preset that gets one is written into the study, and so stops being a mere default."""
    places = [locate(study, path) for path in marks]
    return with_marks(with_values(study, {place.path: place.value for place in places if not place.is_given}), marks)


def edit(study: Study, values: Mapping[str, Any]) -> Study:
    """Override paths as a user does: a changed value is no longer the published one, nor a starter value.

    A value that was marked assumed stays so, since moving a slider does not make an invented number real.
    """
    edited = with_values(study, values)
    if not study.origins:
        return edited
    marks = dict(study.origins)
    for before, after in differences(locate(study), locate(edited)):
        if before and (after is None or after.spec.kind in ("part", "table") or after.value is None):
            gone = {path for path in marks if is_within(path, before.path) and value_at(edited, path) is None}
            marks = {path: mark for path, mark in marks.items() if path not in gone}
        if after is None or not after.is_given or (after.spec.kind == "text" and not after.spec.refers_to):
            continue
        path = carrier(edited, after.path)
        mark = mark_over(marks, path)
        if mark == STARTER:
            if not keeps_old_rows(study, edited, path):
                marks[path] = ENTERED
        elif mark == RATED:
            marks[path] = ENTERED
        elif mark == TIED:
            marks[path] = Origin(origin="assumed")
        elif mark and mark.origin == "published":
            was = f" ({before.written})" if before and before.is_given and before.path == path else ""
            marks[path] = Origin(origin="entered", note=f"Changed from what was published{was}.")
    return with_origins(edited, marks)


def keeps_old_rows(study: Study, edited: Study, path: str) -> bool:
    """One row may stay by right, as the heel of a section does."""
    rows = locate(edited, path).value
    before = value_at(study, path)
    return isinstance(rows, tuple) and len(set(rows) & set(before or ())) > 1


def carrier(study: Study, path: str) -> str:
    """The path itself, or that of the list of rows which holds it."""
    place = locate(study)
    for step in path.split("."):
        place = place.child(step)
        if place.spec.kind == "table" and not place.is_keyed:
            break
    return place.path
