"""Editing a scenario or a measure, and giving an input its uncertainty."""

from typing import Any

from ..model import Study
from ..origins import edit
from ..paths import Place, inputs, locate
from ..scenarios import with_scenarios

_NOT_THE_DAMS = ("scenarios", "uncertainty", "origins", "format", "title", "description", "currency", "pinned")
_LONG_TABLES = ("record", "readings", "hydrograph", "fits", "pool_duration", "printed", "ruled_out", "not_assessed")


def changeable_inputs(study: Study, owner: str) -> list[Place]:
    """Every single input at or below a path that a scenario can set, be it a number, a choice or still empty."""
    found = (
        place for place in inputs(locate(study, owner), _LONG_TABLES) if place.path.split(".")[0] not in _NOT_THE_DAMS
    )
    return [
        place
        for place in found
        if place.spec.is_numeric or place.spec.kind in ("choice", "flag") or place.spec.refers_to
    ]


def with_change(study: Study, scenario: str, path: str, value: Any) -> Study:
    """None takes the change out of the scenario, and an empty text makes it remove the input."""
    changes = {
        each: given for each, given in study.scenarios[scenario].changes.items() if value is not None or each != path
    }
    if value is not None:
        spec = locate(study, path).spec
        if spec.is_numeric and value != "":
            try:
                value = spec.read(value)
            except ValueError as error:
                raise ValueError(f"{path} {error}.") from None
        changes[path] = value
    return edit(study, {f"scenarios.{scenario}.changes": changes or None})


def why_not_applicable(study: Study, scenario: str) -> str:
    """Its changes are entered one at a time, and need be valid only together."""
    try:
        with_scenarios(study, [scenario])
    except ValueError as error:
        return str(error)
    return ""


def with_uncertain_input(study: Study, path: str, spread: str) -> Study:
    """A level gets a standard deviation in metres, and anything else an error factor."""
    is_level = locate(study, path).spec.is_level
    row = (
        {"distribution": "normal", "sd": spread.strip() or None}
        if is_level
        else {"error_factor": spread.strip() or None}
    )
    others = [each for each in study.uncertainty if each.path != path]
    return edit(study, {"uncertainty": [*others, {"path": path, **row}]})
