"""A message that names inputs by their paths, put into the names that the screen shows."""

import re
from dataclasses import replace

from ..fields import Spec
from ..model import Study
from ..part import StudyError
from ..paths import Place, locate

_ROOTS = "|".join(Study.specs())
_PATH = re.compile(rf"(?<![\w./“\"-])(?:{_ROOTS})(?:\.[\w-]+)+|^(?:{_ROOTS})(?= [a-z])", re.MULTILINE)
_FIELD_NAME = re.compile(r'(?<![\w."“])(?:[a-z]+(?:_[a-z]+)+|sd|cov)(?![\w"”])')


def screen_name(study: Study, path: str) -> str:
    """Also of an input that is not in the study, as long as it could be."""
    return _nearest(study, path)[0].full_label


def _nearest(study: Study, path: str) -> tuple[Place, Place]:
    """The place, and the one that holds it."""
    place = owner = locate(study)
    for step in path.split("."):
        try:
            place, owner = place.child(step), place
        except StudyError:
            if place.spec.kind != "table":
                break
            label = f"{place.spec.label}, row {step}" if step.isdecimal() and not place.is_keyed else step
            row = {"path": f"{place.path}.{step}", "value": None, "spec": Spec("part", label), "is_keyed": False}
            place, owner = replace(place, **row), place  # type: ignore[arg-type]
    return place, owner


def in_screen_names(study: Study, message: str) -> str:
    return "\n".join(_line_in_screen_names(study, line) for line in message.split("\n"))


def _line_in_screen_names(study: Study, line: str) -> str:
    if not (first := _PATH.search(line)):
        return line
    neighbours = _nearest(study, first[0])[1].kind.specs()
    named = _PATH.sub(lambda path: screen_name(study, path[0]), line)
    return _FIELD_NAME.sub(lambda name: f"“{neighbours[name[0]].label}”" if name[0] in neighbours else name[0], named)
