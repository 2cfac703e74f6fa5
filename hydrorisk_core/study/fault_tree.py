"""A dam's fault tree: its gates, its events, and where each event's probability comes from."""

from collections.abc import Mapping
from typing import Literal

from .. import size_limits
from ..caching import cached_property
from ..methods import randomisation
from ..methods.fault_tree import tree as logic
from . import fields as f
from .part import Part, Problem

_STRUCTURES = "dams.*.structures"


class Parameter(Part):
    name: str = f.text("Parameter")
    side: Literal["resistance", "load"] = f.choice("Side", "resistance")
    weight: float = f.number("Weight", "", 1.0, slider=(0, 2), help="Its relative effect on the factor.")
    cov: float = f.number("CoV", slider=(0, 0.6), help="Coefficient of variation.")


class SafetyFactor(Part):
    factor: float = f.positive("Safety factor", slider=(0.8, 3), help="As an existing deterministic check gives it.")
    assurance: float = f.share(
        "Assurance",
        0.95,
        open_ends=True,
        assumed=True,
        help="The probability that the true factor exceeds it: 0.95 for an ultimate limit state, 0.5 for "
        "serviceability.",
    )
    correlation: float = f.number("Correlation of resistance and load", "", 0.0, -1, maximum=1, slider=(-1, 1))
    parameters: tuple[Parameter, ...] = f.table("Parameters of the factor", f.REQUIRED, 50)

    def side_cov(self, side: str) -> float:
        rows = [row for row in self.parameters if row.side == side]
        return randomisation.combined_cov([row.weight for row in rows], [row.cov for row in rows])

    @property
    def cov(self) -> float:
        return randomisation.factor_cov(self.side_cov("resistance"), self.side_cov("load"), self.correlation)

    @cached_property
    def exceedance(self) -> randomisation.Exceedance:
        return randomisation.from_safety_factor(self.factor, self.assurance, self.cov)

    def check(self) -> None:
        try:
            _ = self.exceedance
        except ValueError as error:
            raise Problem("factor", str(error)) from None


class Reading(Part):
    gradient: float = f.positive("Measured gradient")


class Seepage(Part):
    critical_gradient: float = f.positive("Critical gradient")
    readings: tuple[Reading, ...] = f.table("Seepage readings", f.REQUIRED, help="The largest gradient of each year.")

    @cached_property
    def exceedance(self) -> randomisation.Exceedance:
        return randomisation.from_readings([row.gradient for row in self.readings], self.critical_gradient)

    def check(self) -> None:
        try:
            _ = self.exceedance
        except ValueError as error:
            raise Problem("readings", str(error)) from None


class Event(Part):
    name: str = f.text("Name")
    kind: Literal["basic", "undeveloped", "condition", "house"] = f.choice("Kind", "basic")
    probability: float | None = f.probability(
        "Probability",
        None,
        lowest=1e-8,
        help="In a year, or given its cause for a condition. It overrides any other source.",
    )
    failure_rate: float | None = f.number("Failure rate", "a year", None, slider=(1e-8, 10), log=True)
    exposure: float = f.positive("Time exposed", "years", 1.0, slider=(0.01, 100), log=True, help="For a failure rate.")
    link: Literal["spillway", "combinations", "stability", "reservoir"] | None = f.choice(
        "Result of the page", None, help="Reservoir gives a structure's failure modes, under floods and earthquakes."
    )
    structure: str | None = f.text("Of the structure", None, refers_to=_STRUCTURES, help="For a structure's result.")
    exclusive_set: str = f.text("Exclusive set", help="Events with the same word here exclude each other.")
    equally_likely: bool = f.flag(
        "Equally likely",
        False,
        help="It takes an equal share of the probability that the rest of its exclusive set leaves.",
    )
    common_cause: str | None = f.text("Common-cause group", None, refers_to="dams.*.fault_tree.common_causes")
    occurs: bool = f.flag("House event occurs", False)
    safety_factor: SafetyFactor | None = f.part(
        "Safety factor", starter={"factor": 1.3, "parameters": [{"name": "Strength", "cov": 0.1}]}
    )
    seepage: Seepage | None = f.part(
        "Seepage", starter={"critical_gradient": 1, "readings": [{"gradient": g} for g in (0.3, 0.4, 0.5)]}
    )

    @property
    def computed_sources(self) -> list[str]:
        names = ("failure_rate", "link", "equally_likely", "safety_factor", "seepage")
        return [name for name in names if getattr(self, name) is not None and getattr(self, name) is not False]

    @property
    def source(self) -> str:
        """The field that gives the probability."""
        if self.kind == "house":
            return "occurs"
        return "probability" if self.probability is not None else self.computed_sources[0]

    def check(self) -> None:
        if len(sources := self.computed_sources) > 1:
            raise Problem(sources[1], f"is given as well as {sources[0]}. Keep one of them")
        if self.kind == "house" and (
            sources or self.probability is not None or self.exclusive_set or self.common_cause
        ):
            raise Problem("kind", "is house, which either occurs or does not. Clear its probability and its groups")
        if self.kind != "house" and not sources and self.probability is None:
            raise Problem("probability", "is missing, and the event has no other source for one")
        if self.link not in (None, "spillway", "combinations") and not self.structure:
            raise Problem("structure", f"is missing, and a link to {self.link} needs one")


class Gate(Part):
    name: str = f.text("Name")
    kind: Literal["or", "and", "exclusive or", "inhibit", "partial inhibit", "m of n", "not", "xor"] = f.choice(
        "Gate",
        "or",
        help="Inhibit takes a cause and a condition; partial inhibit a cause, a condition and the cause without it.",
    )
    inputs: tuple[str, ...] = f.keys("Inputs")
    minimum: int = f.integer("M, for M of N", 1, 1, size_limits.TREE_NODES)
    cap: str | None = f.text("Capped by the common cause", None, refers_to="dams.*.fault_tree.events")
    structure: str | None = f.text(
        "Is the accident of",
        None,
        refers_to=_STRUCTURES,
        help="It is then judged against that structure's class limit.",
    )


class CommonCause(Part):
    name: str = f.text("Name")
    beta: float = f.share("Beta factor", help="The share of a member's failures that strike all members at once.")


class FaultTree(Part):
    top: str = f.text(
        "Top gate", f.REQUIRED, refers_to="dams.*.fault_tree.gates", help="An accident anywhere on the dam's front."
    )
    top_is_an_accident: bool = f.flag(
        "The top is an accident", True, help="Clear it for a tree that only gives event trees their steps."
    )
    gates: Mapping[str, Gate] = f.table("Gates", f.REQUIRED, size_limits.TREE_NODES)
    events: Mapping[str, Event] = f.table("Events", f.REQUIRED, size_limits.TREE_NODES)
    common_causes: Mapping[str, CommonCause] = f.table("Common-cause groups", {}, size_limits.TREE_NODES)

    @cached_property
    def nodes(self) -> dict[str, Gate | Event]:
        return {**self.gates, **self.events}

    def name_of(self, key: str) -> str:
        return self.nodes[key].name or key

    def events_below(self, gate: str) -> set[str]:
        gates = self.logic.bottom_up([gate])
        return {key for each in gates for key in (*each.inputs, each.cap) if key and key in self.events}

    def _groups(self, field: str) -> tuple[logic.Group, ...]:
        members: dict[str, list[str]] = {}
        for key, event in self.events.items():
            if name := getattr(event, field):
                members.setdefault(name, []).append(key)
        return tuple(logic.Group(name, tuple(keys)) for name, keys in members.items())

    @cached_property
    def logic(self) -> logic.Tree:
        return logic.Tree(
            self.top,
            tuple(
                # A minimum that the gate does not use must not make it another tree, to be solved again.
                logic.Gate(key, gate.kind, gate.inputs, gate.minimum if gate.kind == "m of n" else 1, gate.cap)
                for key, gate in self.gates.items()
            ),
            tuple(key for key, event in self.events.items() if event.kind != "house"),
            tuple((key, event.occurs) for key, event in self.events.items() if event.kind == "house"),
            self._groups("exclusive_set"),
            self._groups("common_cause"),
        )

    def check(self) -> None:
        try:
            self.logic.check()
        except logic.TreeError as error:
            place = "gates" if error.node in self.gates else "events" if error.node in self.events else ""
            raise (Problem(f"{place}.{error.node}", error.told) if place else Problem("top", str(error))) from None
        exclusive = {name: group for group in self.logic.states for name in group.members}
        for key, event in self.events.items():
            if event.common_cause and event.common_cause not in self.common_causes:
                raise Problem(f"events.{key}.common_cause", f'is "{event.common_cause}", but there is no such group')
            if event.equally_likely and key not in exclusive:
                raise Problem(f"events.{key}.equally_likely", "needs an exclusive set, or an exclusive OR above it")
        for group in self.logic.states:
            if (total := sum(self.events[key].probability or 0 for key in group.members)) > 1 + 1e-12:
                raise Problem("events", f"{', '.join(group.members)} exclude each other, but add up to {total:.6g}")


STARTER = {
    "top": "accident",
    "gates": {"accident": {"name": "Accident at the dam", "inputs": ["first_cause"]}},
    "events": {"first_cause": {"name": "First cause", "kind": "undeveloped", "probability": 1e-5}},
}
