"""Event trees that can be added by name. They have steps and no numbers."""

from dataclasses import dataclass, field
from typing import Any

from ..tables import new_key

_INTERVENTION = "Intervention fails"
_ERODES_ON = ("No filter stops it", "The pipe stays open and grows", _INTERVENTION, "The dam breaches")


@dataclass(frozen=True)
class Outline:
    name: str
    steps: tuple[str, ...]
    fields: dict[str, Any] = field(default_factory=lambda: {"threat": "other"})

    @property
    def mode(self) -> dict[str, Any]:
        steps = {
            new_key(name, ()): {"name": name, "is_intervention": name == _INTERVENTION or None} for name in self.steps
        }
        return {**self.fields, "steps": steps}


OUTLINES = {
    "embankment": Outline(
        "Erosion through the embankment", ("A crack or a loose zone exists", "Erosion starts", *_ERODES_ON)
    ),
    "foundation": Outline(
        "Erosion through the foundation", ("An erodible layer runs under the dam", "Sand starts to boil", *_ERODES_ON)
    ),
    "conduit": Outline("Erosion along a conduit", ("The fill beside it has a gap", "Erosion starts", *_ERODES_ON)),
    "overtopping": Outline(
        "Overtopping",
        ("The slope loses its cover", "The cut works back to the crest", _INTERVENTION, "The dam breaches"),
        {"threat": "overtopping", "measured_from": "crest"},
    ),
    "spillway": Outline(
        "Spillway erosion",
        (
            "The lining is torn away",
            "The ground below erodes",
            "The cut reaches the sill",
            _INTERVENTION,
            "The pool is lost",
        ),
    ),
    "liquefaction": Outline(
        "Liquefaction",
        (
            "A loose, wet layer exists",
            "It liquefies",
            "The slope slides",
            "The crest sinks below the pool",
            "The dam breaches",
        ),
        {"load": "earthquake"},
    ),
    "blank": Outline("A tree of your own", ("First step",)),
}
