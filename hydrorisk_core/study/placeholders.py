"""The made-up values that still stand in for a dam's own. No verdict rests on one."""

from collections.abc import Iterable

from ..caching import cached
from .model import ACCEPTED, STARTER, Study
from .origins import markable, marked_inputs, with_marks, with_origins
from .paths import Place, exists, locate, mark_over


def _is_a_quantity(place: Place) -> bool:
    return place.spec.is_numeric or (place.spec.kind in ("table", "variable") and not place.is_keyed)


def is_placeholder(study: Study, place: Place) -> bool:
    """A name or a choice is none, and neither is a preset that the study merely repeats."""
    if not (_is_a_quantity(place) and place.is_given and mark_over(study.origins, place.path) == STARTER):
        return False
    owner = locate(study, place.path.rpartition(".")[0])
    return not (place.spec.assumed and place.value == owner.kind.model_fields[place.key].default)


def _is_in_use(study: Study, place: Place) -> bool:
    dam = study.dams[place.path.split(".")[1]]
    part, name = [*place.path.split(".")[2:], ""][:2]
    if part == "floods" and name in ("table", "moments", "log_moments"):
        return bool(dam.floods and dam.floods.curve_source == name)
    return not (name == "rise_time" and dam.reservoir and (dam.reservoir.hydrograph or dam.reservoir.shapes))


@cached(128)
def _by_dam(study: Study) -> dict[str, list[Place]]:
    found: dict[str, list[Place]] = {}
    marked = [path for path, mark in study.origins.items() if mark == STARTER and path.startswith("dams.")]
    for place, _ in marked_inputs(study, (path for path in marked if exists(study, path))):
        if is_placeholder(study, place) and _is_in_use(study, place):
            found.setdefault(place.path.split(".")[1], []).append(place)
    return found


def placeholders_of(study: Study, dam: str) -> list[Place]:
    return _by_dam(study).get(dam, [])


def is_withheld(study: Study, dam: str) -> bool:
    """Whatever its figures, the dam is called neither within its limit nor above it."""
    return bool(study.dams[dam].ledger.no_verdict.strip() or placeholders_of(study, dam))


def accepted(study: Study, paths: Iterable[str]) -> Study:
    """The placeholders stay as the engineer's own assumptions."""
    return with_marks(study, dict.fromkeys(paths, ACCEPTED))


def _holds_inputs(place: Place) -> bool:
    return place.spec.kind == "part" or place.is_keyed


@cached(128)
def with_narrow_marks(study: Study) -> Study:
    """A mark on a whole part would also make a placeholder of whatever is put into the part later."""
    broad = [
        path
        for path, mark in study.origins.items()
        if mark == STARTER and exists(study, path) and _holds_inputs(locate(study, path))
    ]
    narrow = {
        place.path: STARTER
        for path in broad
        for place in markable(locate(study, path))
        if place.is_given and _is_a_quantity(place) and mark_over(study.origins, place.path) == STARTER
    }
    return with_origins(study, {path: mark for path, mark in study.origins.items() if path not in broad} | narrow)
