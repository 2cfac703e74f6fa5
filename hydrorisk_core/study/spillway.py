"""A dam's outlets."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .. import size_limits
from ..methods._checks import Array
from . import fields as f
from .part import Part, Problem, require_rising

_RATE: dict[str, Any] = {"slider": (1e-4, 10), "log": True}


class RatingPoint(Part):
    level: float = f.level("Pool level")
    discharge: float = f.number("Discharge of one outlet", "m³/s", help="Or of all those that the rating is for.")


class Outlets(Part):
    """One or more like outlets: gated bays, bottom outlets, turbines or a free crest."""

    name: str = f.text("Name")
    count: int = f.integer("Number of outlets", 1, 0, size_limits.OUTLETS, slider=(0, 24))
    capacity: float = f.positive("Capacity of each", "m³/s", help="Discharge of one outlet at surcharge pool.")
    hoist_failure_rate: float = f.number("Hoist failure rate", "a year", 0.0, **_RATE)
    gate_failure_rate: float = f.number("Gate failure rate", "a year", 0.0, **_RATE)
    drive_failure_rate: float = f.number("Drive failure rate", "a year", 0.0, **_RATE)
    test_interval: float = f.number(
        "Test interval",
        "days",
        365.0,
        slider=(1, 3650),
        log=True,
        assumed=True,
        help="Time since the outlet was last proved to work. The whole interval is used, which is the worst moment.",
    )
    common_cause: float = f.share(
        "Common-cause share β",
        0.0,
        slider=(0, 0.3),
        help="Share of mechanical failures that strike every outlet of this row at once. Left empty, it is "
        "assumed to be 0, which flatters a row of like gates.",
    )
    repair_rate: float = f.number(
        "Repair rate", "an hour", 0.0, slider=(1e-3, 1), log=True, help="One over the slowest part's mean repair time."
    )
    repair_time: float = f.number(
        "Time available for repair",
        "hours",
        0.0,
        slider=(0, 120),
        help="Time between finding the fault and needing the outlet.",
    )
    blockage: float = f.probability("Blockage", 0.0, help="Debris or ice blocks one outlet during a flood.")
    repair_outage: float = f.probability("Out for repair", 0.0, help="Share of the time that one outlet is out.")
    mechanical_failure: float | None = f.probability(
        "Mechanical failure, entered", None, help="If given, it replaces the probability worked out from the rates."
    )
    needs_power: bool = f.flag("Needs power", True, help="A free crest does not.")
    gate: Literal["yes", "no"] | None = f.choice(
        "Has a gate",
        None,
        help="Only a gate can jam in an earthquake. Left empty, it has one if it needs power, can fail mechanically, "
        "opens in lifts, is an orifice, or would drain the normal pool.",
    )
    lift_steps: int = f.integer(
        "Lifts to open", 1, 1, size_limits.LIFT_STEPS, help="The gate opens in this many equal steps."
    )
    step_failure: float = f.probability(
        "Failure of each further lift",
        0.0,
        help="The gate sticks where it is at a lift after the first. Each does so by itself: β does not apply.",
    )

    flow: Literal["weir", "orifice"] = f.choice(
        "Flow", "weir", help="Discharge grows with the head to the power 1.5, or 0.5."
    )
    sill_level: float | None = f.level(
        "Sill level",
        None,
        help="A weir's crest or an orifice's centre. Without a width or an area, the formula is scaled to "
        "the capacity.",
    )
    width: float | None = f.positive("Weir width", "m", None)
    area: float | None = f.positive("Orifice area", "m²", None)
    coefficient: float | None = f.positive(
        "Discharge coefficient", "", None, help="Left empty: 2.0 √m/s for a weir, and 0.65 for an orifice."
    )
    rating: tuple[RatingPoint, ...] = f.table(
        "Rating", help="In place of a formula. Above the last row it is held level."
    )
    rating_of: int = f.integer(
        "Outlets in the rating",
        1,
        1,
        size_limits.OUTLETS,
        movable=False,
        help="The rating is that of so many outlets together. For one table of the whole spillway, enter the number "
        "of its gates.",
    )

    def rated_discharge(self, levels: ArrayLike) -> Array:
        """Of one outlet, by the table."""
        listed, together = zip(*((row.level, row.discharge) for row in self.rating), strict=True)
        return np.interp(np.asarray(levels), listed, together, left=0.0) / self.rating_of

    @property
    def is_rated(self) -> bool:
        return bool(self.rating) or self.sill_level is not None

    @property
    def flows_from(self) -> float | None:
        """The pool above which it passes water. None if it is not rated."""
        if self.rating:
            return max((row.level for row in self.rating if not row.discharge), default=self.rating[0].level)
        return self.sill_level

    @property
    def discharge_coefficient(self) -> float:
        return self.coefficient or (2.0 if self.flow == "weir" else 0.65)

    @property
    def exponent(self) -> float:
        """The discharge grows with the head to this power."""
        return 1.5 if self.flow == "weir" else 0.5

    def guesses(self) -> tuple[str, ...]:
        rates = (self.hoist_failure_rate, self.gate_failure_rate, self.drive_failure_rate)
        if self.mechanical_failure or any(rates):
            return ("common_cause",) if self.count > 1 else ()
        is_gated = self.gate == "yes" or (self.gate is None and self.needs_power)
        return ("hoist_failure_rate",) if is_gated and self.mechanical_failure is None else ()

    def check(self) -> None:
        require_rising(self.rating, "rating", "level")
        require_rising(self.rating, "rating", "discharge", strictly=False)
        if (self.width or self.area) and self.sill_level is None:
            raise Problem("sill_level", "is missing, and a width or an area needs one")
        if self.area if self.flow == "weir" else self.width:
            raise Problem("flow", f"is {self.flow}, but a weir takes a width and an orifice an area")


class Spillway(Part):
    outlets: Mapping[str, Outlets] = f.table(
        "Outlets", f.REQUIRED, size_limits.OUTLETS, help="Outlets are opened in the order of the rows."
    )
    power_loss: float = f.probability(
        "Loss of power",
        0.0,
        help="Every outlet that needs power fails together, backup supply included. Left empty, it is assumed to be 0.",
    )

    def guesses(self) -> tuple[str, ...]:
        return ("power_loss",) if any(row.needs_power and row.count for row in self.outlets.values()) else ()

    def check(self) -> None:
        total = sum(outlets.count for outlets in self.outlets.values())
        if not 1 <= total <= size_limits.OUTLETS:
            raise Problem("outlets", f"counts {total} outlets, but a spillway has 1 to {size_limits.OUTLETS}")


STARTER = {"outlets": {"bays": {"name": "Gated bays", "count": 4, "capacity": 600, "hoist_failure_rate": 0.02}}}
