"""A dam's reservoir, and the fragility of its structures."""

import math
from bisect import bisect_left
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from . import fields as f
from .part import Part, Problem, require_rising


class StoragePoint(Part):
    level: float = f.level("Level")
    storage: float = f.number("Storage", "10⁶ m³")


class HydrographPoint(Part):
    time: float = f.number("Time", "hours", maximum=1e5)
    discharge: float = f.number("Discharge", help="In any unit: the shape is scaled to each flood's peak.")


class Reservoir(Part):
    start_level: float | None = f.level(
        "Starting level",
        None,
        help="Floods start here, and the gates hold it for as long as they can. Left empty, it is the normal pool.",
    )
    normal_level: float = f.level("Normal pool")
    surcharge_level: float = f.level(
        "Surcharge pool", help="The level at which the outlets have their stated capacity."
    )
    crest_level: float = f.level("Crest", help="Overtopping curves move with it.")
    crest_length: float = f.number("Length of crest that overflows", "m", 0.0)
    crest_coefficient: float = f.positive("Crest weir coefficient", "√m/s", 1.7, slider=(1.2, 2.2), assumed=True)
    rise_time: float | None = f.positive(
        "Time to the flood's peak",
        "hours",
        None,
        maximum=1e4,
        slider=(1, 500),
        log=True,
        help="Gives a smooth hydrograph, if there is no table of its shape.",
    )
    storage: tuple[StoragePoint, ...] = f.table(
        "Level and storage",
        f.REQUIRED,
        help="Carry it a few metres above the crest.",
    )
    hydrograph: tuple[HydrographPoint, ...] = f.table("Hydrograph shape")

    @property
    def start(self) -> float:
        return self.normal_level if self.start_level is None else self.start_level

    @property
    def usual_level(self) -> float:
        """The pool reaches this every year, however far it is drawn down before a flood."""
        return max(self.start, self.normal_level)

    def check(self) -> None:
        if len(self.storage) < 2:
            raise Problem("storage", "needs at least two rows")
        for column in ("level", "storage"):
            require_rising(self.storage, "storage", column)
        require_rising(self.hydrograph, "hydrograph", "time")
        if not (self.hydrograph or self.rise_time):
            raise Problem("hydrograph", "or rise_time must be given")
        if self.hydrograph and (len(self.hydrograph) < 3 or not any(row.discharge for row in self.hydrograph)):
            raise Problem("hydrograph", "needs at least three rows, and some flow")
        low, high = self.storage[0].level, self.storage[-1].level
        for name in ("normal_level", "start_level", "surcharge_level", "crest_level"):
            if (level := getattr(self, name)) is not None and not low <= level < high:
                raise Problem(
                    name,
                    f"is {level:g} m, but must lie within the storage table, from {low:g} m to below {high:g} m",
                )
        if self.surcharge_level < self.normal_level:
            raise Problem("surcharge_level", f"is {self.surcharge_level:g}, but must not lie below the normal pool")


STARTER: dict[str, Any] = {
    "normal_level": 45,
    "surcharge_level": 48,
    "crest_level": 50,
    "crest_length": 200,
    "rise_time": 24,
    "storage": [{"level": level, "storage": storage} for level, storage in ((0, 0), (30, 40), (45, 100), (60, 200))],
}


class FragilityPoint(Part):
    load: float = f.number("Pool level (m) or acceleration (g)", minimum=-1000, maximum=10_000)
    probability: float = f.probability("Probability of failure")


class FailureMode(Part):
    name: str = f.text("Name")
    load: Literal["pool", "earthquake"] = f.choice("Load", "pool")
    threat: Literal["overtopping", "other"] | None = f.choice(
        "Answers",
        None,
        help="For a mode under the pool. Left empty, it answers overtopping if its key or name says so, or if it "
        "reaches one half within 2 m above the crest and is not named for seepage or stability. An overtopping "
        "curve moves with the crest.",
    )
    measured_from: Literal["datum", "crest"] = f.choice(
        "Levels from", "datum", help="From the crest, the median and the curve's levels are depths of overflow."
    )
    median: float | None = f.number(
        "Median",
        "m or g",
        None,
        minimum=-1000,
        maximum=10_000,
        help="The pool level or the acceleration at which it fails half the time.",
    )
    spread: float | None = f.positive(
        "Spread",
        "",
        None,
        slider=(0.05, 3),
        help="The standard deviation: of the pool level in metres, or of the acceleration's logarithm.",
    )
    fragility: tuple[FragilityPoint, ...] = f.table(
        "Fragility curve",
        help="In place of a median and a spread. Straight lines join the rows; below the first it is 0. Above the "
        "last it is held level, and the verdict allows for anything up to 1.",
    )

    def spec_of(self, name: str) -> f.Spec:
        """The median and the spread take their unit from the load."""
        spec = self.specs()[name]
        if self.load == "pool":
            is_depth = name == "median" and self.measured_from == "crest"
            return (
                replace(spec, label="Median depth over the crest", unit="m", slider=(0, 10))
                if is_depth
                else replace(spec, unit="m")
            )
        return (
            replace(spec, unit="g", minimum=0, open_ends=True, slider=(0.05, 3), log=True) if name == "median" else spec
        )

    @property
    def half_load(self) -> float:
        """The load at which it fails half the time. Infinite for a table that never gets there."""
        if not self.fragility:
            return self.median or 0.0
        chances, loads = [row.probability for row in self.fragility], [row.load for row in self.fragility]
        first = bisect_left(chances, 0.5)
        if first == len(chances):
            return math.inf
        around = slice(max(first - 1, 0), first + 1)
        return float(np.interp(0.5, chances[around], loads[around]))

    def check(self) -> None:
        if self.load == "earthquake" and (self.threat == "overtopping" or self.measured_from == "crest"):
            raise Problem("load", "is earthquake, but only a mode under the pool can go by the crest")
        if self.measured_from == "crest" and self.threat == "other":
            raise Problem("measured_from", "is crest, but only overtopping goes by the crest")
        if not self.fragility and (self.median is None or self.spread is None):
            raise Problem("median", "and spread must be given, unless there is a fragility table")
        if self.load == "earthquake" and self.median is not None and self.median <= 0:
            raise Problem("median", f"is {self.median:g}, but an acceleration must be above 0")
        require_rising(self.fragility, "fragility", "load")
        require_rising(self.fragility, "fragility", "probability", strictly=False)
