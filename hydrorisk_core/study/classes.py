"""Consequence classes: the events that each is designed for, and the probability that each is allowed."""

from dataclasses import dataclass
from typing import Literal

from . import fields as f
from .part import Part

ConsequenceClass = Literal["I", "II", "III", "IV"]


@dataclass(frozen=True)
class DesignEvents:
    """Annual exceedance probabilities."""

    design_flood: float
    check_flood: float
    storm: float
    ice: float


# The 2009 paper gives ice only as 1 to 4 % by class; the steps between are ours, and serve for temperature too.
DESIGN_EVENTS = {
    "I": DesignEvents(0.001, 0.0001, 0.01, 0.01),
    "II": DesignEvents(0.01, 0.001, 0.01, 0.02),
    "III": DesignEvents(0.03, 0.005, 0.04, 0.03),
    "IV": DesignEvents(0.05, 0.01, 0.04, 0.04),
}

_LIMIT = {
    "assumed": True,
    "open_ends": True,
    "slider": (1e-7, 0.1),
    "help": "Allowable probability of an accident. The preset is recalled from DBN V.2.4-3:2010, not "
    "checked against it.",
}


class Limits(Part):
    class_1: float = f.annual("Limit for class I (CC3)", 5e-5, **_LIMIT)
    class_2: float = f.annual("Limit for class II (CC2-1)", 5e-4, **_LIMIT)
    class_3: float = f.annual("Limit for class III (CC2-2)", 3e-3, **_LIMIT)
    class_4: float = f.annual("Limit for class IV (CC1)", 6e-3, **_LIMIT)

    def of(self, consequence_class: str) -> float:
        return float(getattr(self, limit_field(consequence_class)))


def limit_field(consequence_class: str) -> str:
    return f"class_{list(DESIGN_EVENTS).index(consequence_class) + 1}"
