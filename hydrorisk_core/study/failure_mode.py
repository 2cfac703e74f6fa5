"""One way in which a structure can fail: a fragility curve or an event tree, and what that failure costs."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import numpy as np

from ..caching import cached_property
from . import fields as f
from .consequences import MOST_LIVES, Losses, check_losses
from .event_tree import EventTree, Step
from .part import Part, Problem, require_rising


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
        help="In place of a median and a spread. Below the first row it is 0. Above the last it is held level, and "
        "the verdict allows for anything up to 1.",
    )
    steps: Mapping[str, Step] = f.table(
        "Event tree", {}, 50, help="In place of a curve. Each step has its probability given those before it."
    )
    interpolation: Literal["linear", "logarithmic"] | None = f.choice(
        "Between the levels",
        None,
        help="Left empty, straight lines join the rows of a curve, and the logarithms of an event tree's.",
    )
    lives: int | None = f.integer(
        "Lives lost in this mode", None, 0, MOST_LIVES, slider=(0, 1000), help="Left empty, they are the dam's."
    )
    cost: float | None = f.number("Cost of this mode", "", None, help="Left empty, it is the dam's.")
    with_failure: tuple[Losses, ...] = f.table(
        "Losses in this mode", most=200, help="By the pool at which it fails, in place of the dam's."
    )

    @property
    def is_logarithmic(self) -> bool:
        return self.interpolation == "logarithmic" if self.interpolation else bool(self.steps)

    @cached_property
    def tree(self) -> EventTree | None:
        return EventTree(self.steps, self.is_logarithmic) if self.steps else None

    @property
    def has_consequences(self) -> bool:
        return self.lives is not None or self.cost is not None or bool(self.with_failure)

    def spec_of(self, name: str) -> f.Spec:
        """The median and the spread take their unit from the load."""
        spec = self.specs()[name]
        if self.load == "earthquake":
            if name == "median":
                return replace(spec, unit="g", minimum=0, open_ends=True, slider=(0.05, 3), log=True)
            return spec
        if name == "median" and self.measured_from == "crest":
            return replace(spec, label="Median depth over the crest", unit="m", slider=(0, 10))
        return replace(spec, unit="m") if name in ("median", "spread") else spec

    @property
    def half_load(self) -> float:
        """The load at which it fails half the time. Infinite for a table that never gets there."""
        if self.tree:
            loads = list(self.tree.loads)
            chances = self.tree.failure(np.array(loads), {}).tolist() if loads else []
        elif self.fragility:
            chances, loads = [row.probability for row in self.fragility], [row.load for row in self.fragility]
        else:
            return self.median or 0.0
        if (first := next((row for row, chance in enumerate(chances) if chance >= 0.5), None)) is None:
            return math.inf
        around = slice(max(first - 1, 0), first + 1)
        return float(np.interp(0.5, chances[around], loads[around]))

    def check(self) -> None:
        if self.load == "earthquake" and (self.threat == "overtopping" or self.measured_from == "crest"):
            raise Problem("load", "is earthquake, but only a mode under the pool can go by the crest")
        if self.measured_from == "crest" and self.threat == "other":
            raise Problem("measured_from", "is crest, but only overtopping goes by the crest")
        if self.tree:
            for rival in (name for name in ("median", "spread", "fragility") if getattr(self, name) not in (None, ())):
                raise Problem(rival, "is given as well as the steps of an event tree. Keep one of them")
            self.tree.check()
            if self.load == "earthquake" and min(self.tree.loads, default=0) < 0:
                raise Problem("steps", f"has a load of {min(self.tree.loads):g}, but no acceleration is below 0")
        elif not self.fragility and (self.median is None or self.spread is None):
            raise Problem("median", "and spread must be given, unless there is a fragility table or an event tree")
        if self.with_failure and self.lives is not None:
            raise Problem("lives", "is given as well as with_failure. Keep one of them")
        check_losses(self.with_failure, "with_failure")
        if self.load == "earthquake" and self.median is not None and self.median <= 0:
            raise Problem("median", f"is {self.median:g}, but an acceleration must be above 0")
        require_rising(self.fragility, "fragility", "load")
        require_rising(self.fragility, "fragility", "probability", strictly=False)
