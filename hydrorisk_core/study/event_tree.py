"""A failure mode as a risk workshop judges it: steps in order, each with its probability given those before it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from .. import notation
from ..caching import cached_property
from ..methods._checks import Array
from ..methods.event_tree import FAILURE, NO_FAILURE, Fork, failure_from
from ..methods.interpolation import in_the_logarithm
from ..methods.three_point import ThreePoints
from . import fields as f
from .part import Part, Problem, require_rising, suggestion
from .ranges import percentile_input, require_in_order, three_points

_STEPS = "dams.*.structures.*.modes.*.steps"
_RANGE = ("lowest", "likeliest", "highest")
_ENDS = {"failure": FAILURE, "no failure": NO_FAILURE}
_ROUNDING = 1e-9


class StepLevel(Part):
    load: float = f.number("Pool level (m) or acceleration (g)", minimum=-1000, maximum=10_000)
    lowest: float | None = f.probability("Lowest", None)
    likeliest: float = f.probability("Likeliest")
    highest: float | None = f.probability("Highest", None)

    def check(self) -> None:
        require_in_order(self, *_RANGE)


class Step(Part):
    """Its probability is a constant, a table by load, or a gate's. With none of them it is unfilled."""

    name: str = f.text("Name")
    lowest: float | None = f.probability("Lowest", None, movable=False)
    likeliest: float | None = f.probability(
        "Likeliest", None, help="Given the steps before it. With a lowest and a highest, their triangle's mean counts."
    )
    highest: float | None = f.probability("Highest", None, movable=False)
    evidence: str = f.text("Evidence", help="What the judgement rests on. It goes into the report.")
    levels: tuple[StepLevel, ...] = f.table("Step by load", most=200, help="In place of one probability for all loads.")
    gate: str | None = f.text(
        "Probability from the gate", None, refers_to="dams.*.fault_tree.gates", help="Of the dam's fault tree."
    )
    factor: float = f.number(
        "Factor",
        "× as judged",
        1.0,
        maximum=1e6,
        slider=(0.01, 100),
        log=True,
        help="Multiplies the step's probability at every load, up to 1.",
    )
    is_intervention: bool = f.flag(
        "It is the failure of intervention", False, help="Without intervention, this step is certain."
    )
    branch_of: str | None = f.text(
        "Another branch of", None, refers_to=_STEPS, help="It is another outcome of that step, and excludes it."
    )
    leads_to: str | None = f.text(
        "Leads to", None, refers_to=_STEPS, help="Left empty, it leads to the next step, and the last to failure."
    )
    ends_in: Literal["failure", "no failure"] | None = f.choice("Or ends in", None)
    otherwise: str | None = f.text(
        "Otherwise go to",
        None,
        refers_to=_STEPS,
        help="If neither this step nor another branch of it occurs. Left empty, there is then no failure.",
    )
    percentile: float | None = percentile_input()

    @property
    def is_filled(self) -> bool:
        return self.likeliest is not None or bool(self.levels or self.gate)

    @property
    def has_a_range(self) -> bool:
        return any(row.lowest != row.highest for row in self.levels or [self])

    def spec_of(self, name: str) -> f.Spec:
        """One slider moves a step: a lone probability itself, and anything else by its factor."""
        spec, is_lone = self.specs()[name], self.likeliest is not None and self.lowest is None
        if name == "likeliest":
            return replace(spec, movable=is_lone)
        if name == "factor":
            return replace(spec, movable=self.is_filled and (not is_lone or name in self.model_fields_set))
        return spec

    @cached_property
    def judged(self) -> ThreePoints:
        """At each of its levels, or its one probability."""
        return three_points(self.levels or [self], *_RANGE)

    def check(self) -> None:
        require_in_order(self, *_RANGE)
        require_rising(self.levels, "levels", "load")
        sources = [name for name in ("likeliest", "levels", "gate") if getattr(self, name) not in (None, ())]
        if len(sources) > 1:
            raise Problem(sources[1], f"is given as well as {sources[0]}. Keep one of them")
        if len(self.levels) == 1:
            raise Problem("levels", "needs at least two rows. For a constant, give the step's own likeliest value")
        if self.leads_to and self.ends_in:
            raise Problem("ends_in", "is given as well as leads_to. Keep one of them")
        if self.branch_of and self.otherwise:
            raise Problem("otherwise", "belongs to the step that this is a branch of")


@dataclass(frozen=True, eq=False)
class EventTree:
    steps: Mapping[str, Step]
    is_logarithmic: bool

    def name_of(self, key: str) -> str:
        return self.steps[key].name or key

    @cached_property
    def forks(self) -> tuple[Fork, ...]:
        firsts = [key for key, step in self.steps.items() if not step.branch_of]
        return tuple(
            Fork(
                first,
                tuple(
                    (key, _ENDS[step.ends_in] if step.ends_in else step.leads_to or following)
                    for key, step in self.steps.items()
                    if first in (key, step.branch_of)
                ),
                self.steps[first].otherwise or NO_FAILURE,
            )
            for first, following in zip(firsts, [*firsts[1:], FAILURE], strict=True)
        )

    @cached_property
    def loads(self) -> tuple[float, ...]:
        """Of all its steps. None of a tree of constants."""
        return tuple(sorted({row.load for step in self.steps.values() for row in step.levels}))

    @property
    def unfilled(self) -> tuple[str, ...]:
        return tuple(self.name_of(key) for key, step in self.steps.items() if not step.is_filled)

    def at(self, key: str, values: Array, loads: Array) -> Array:
        """One of a step's columns at these loads, with its factor. Beyond its own levels it is held."""
        step, values = self.steps[key], np.minimum(self.steps[key].factor * values, 1.0)
        if not step.levels:
            return np.full(len(loads), values[0])
        return (in_the_logarithm if self.is_logarithmic else np.interp)(
            loads, [row.load for row in step.levels], values
        )

    def chances(self, loads: Array, gates: Mapping[str, float], with_intervention: bool = True) -> dict[str, Array]:
        """Of each branch. One that is unfilled, or whose gate is not among the `gates`, has 0."""

        def counted(step: Step) -> Array:
            if step.gate:
                return np.array([gates.get(step.gate, 0.0)])
            judged = step.judged
            return judged.triangular_mean if step.percentile is None else judged.triangular_quantile(step.percentile)

        found = {key: self.at(key, counted(step), loads) for key, step in self.steps.items()}
        for fork in () if with_intervention else self.forks:
            if any(self.steps[key].is_intervention for key, _ in fork.branches):
                found |= {key: np.full(len(loads), float(self.steps[key].is_intervention)) for key, _ in fork.branches}
        return found

    def failure(self, loads: Array, gates: Mapping[str, float], with_intervention: bool = True) -> Array:
        return failure_from(self.forks, self.chances(loads, gates, with_intervention))[self.forks[0].key]

    def check(self) -> None:
        self._check_references()
        reached = {self.forks[0].key}
        for fork in self.forks:
            if fork.key not in reached:
                raise Problem(f"steps.{fork.key}", "is a step that no path leads to")
            reached |= {fork.otherwise, *(target for _, target in fork.branches)}
            if sum(self.steps[key].is_intervention for key, _ in fork.branches) > 1:
                raise Problem(f"steps.{fork.key}", "has two branches that are each the failure of intervention")
        if FAILURE not in reached:
            raise Problem("steps", "has no path that ends in failure")
        for problem in self.excesses({}):
            raise problem

    def _check_references(self) -> None:
        places = {key: place for place, key in enumerate(self.steps)}
        for key, step in self.steps.items():
            for field in ("branch_of", "leads_to", "otherwise"):
                if (other := getattr(step, field)) is None:
                    continue
                at = f"steps.{key}.{field}"
                if other not in self.steps:
                    raise Problem(at, f'is "{other}", but there is no such step.{suggestion(other, self.steps)}')
                if self.steps[other].branch_of:
                    raise Problem(at, f'is "{other}", which is itself a branch. Name the step that it is a branch of')
                if field == "branch_of" and places[other] >= places[key]:
                    raise Problem(at, f'is "{other}", but must be an earlier step')
                if field != "branch_of" and places[other] <= places.get(step.branch_of or key, 0):
                    raise Problem(at, f'is "{other}", but must be a later step')

    def excesses(self, gates: Mapping[str, float]) -> Iterator[Problem]:
        """The steps whose branches add up to more than 1."""
        loads = np.array(self.loads or [0.0])

        def column(key: str, name: str) -> Array:
            step = self.steps[key]
            return self.at(
                key, np.array([gates.get(step.gate, 0.0)]) if step.gate else getattr(step.judged, name), loads
            )

        for fork in (fork for fork in self.forks if len(fork.branches) > 1):
            for name, words in (("likeliest", "likeliest values"), ("triangular_mean", "means")):
                totals = np.sum([column(key, name) for key, _ in fork.branches], axis=0)
                if (total := totals.max()) > 1 + _ROUNDING:
                    names = notation.listing(f"“{self.name_of(key)}”" for key, _ in fork.branches)
                    where = f" at a load of {loads[totals.argmax()]:g}" if np.ptp(totals) else ""
                    yield Problem(
                        f"steps.{fork.key}",
                        f"has the branches {names}, which exclude each other, but their {words} add up to "
                        f"{total:.6g}{where}. They must not exceed 1",
                    )
