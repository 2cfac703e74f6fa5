"""A dam's fault tree with a probability for every event, and its cached diagram."""

import math
from dataclasses import dataclass

from .. import notation
from ..caching import cached, cached_property
from ..methods.fault_tree.cut_sets import CutSets
from ..methods.fault_tree.diagram import TooLarge
from ..methods.fault_tree.exact import Chances, Solution
from ..methods.fault_tree.published import gate_by_gate, require_exclusive_sums
from ..methods.fault_tree.tree import Tree
from ..study.fault_tree import Event, FaultTree
from ..study.model import Dam
from .pool.routed_dam import routed_dam
from .sections.limit_state import section_model
from .sections.reliability import failure_estimate
from .spillway.design_combinations import DesignCombinations


@cached(24)
def _attempt(tree: Tree, gates: tuple[str, ...]) -> Solution | str:
    # A refusal is kept too, since it takes far longer than a solution.
    try:
        return Solution(tree, gates)
    except TooLarge as error:
        return str(error)


def solution(tree: Tree, gates: tuple[str, ...] = ()) -> Solution:
    if isinstance(found := _attempt(tree, gates), str):
        raise TooLarge(found)
    return found


@cached(8)
def cut_sets(solved: Solution) -> CutSets | str:
    try:
        return CutSets(solved.diagram)
    except TooLarge as error:
        return str(error)


def linked_probability(dam: Dam, event: Event) -> float:
    if event.link == "stability":
        return failure_estimate(section_model(dam, event.structure or "")).probability
    if event.link == "reservoir":
        return routed_dam(dam).structure_probability(event.structure or "")
    loads = DesignCombinations(dam)
    return loads.under_floods.not_passed if event.link == "spillway" else loads.with_beyond_capacity(loads.exact)


def computed_probability(dam: Dam, event: Event) -> float | None:
    """What the event's own source gives, whether or not an entered probability overrides it."""
    if event.link:
        return linked_probability(dam, event)
    if event.failure_rate is not None:
        return -math.expm1(-event.failure_rate * event.exposure)
    fitted = event.safety_factor or event.seepage
    return fitted.exceedance.probability if fitted else None


@dataclass(frozen=True)
class TreeModel:
    dam: Dam
    tree: FaultTree
    without: tuple[str, ...] = ()
    """Events that are counted elsewhere, and taken here as impossible."""

    @cached_property
    def chances(self) -> Chances:
        events = {}
        for key in self.tree.logic.events:
            event = self.tree.events[key]
            if key in self.without:
                events[key] = 0.0
            elif event.source != "equally_likely":
                events[key] = (
                    event.probability if event.probability is not None else computed_probability(self.dam, event) or 0.0
                )
        for group in self.tree.logic.states:
            alike = [key for key in group.members if key not in events]
            left = max(1 - sum(events.get(key, 0.0) for key in group.members), 0.0)
            events |= {key: left / len(alike) for key in alike}
        return Chances(events, {key: group.beta for key, group in self.tree.common_causes.items()})

    @property
    def branches(self) -> tuple[str, ...]:
        """What the top's probability is shared among."""
        top = self.tree.gates[self.tree.top]
        return (
            tuple(dict.fromkeys(top.inputs))
            if top.kind in ("or", "exclusive or") and len(top.inputs) <= 12
            else (self.tree.top,)
        )

    @cached_property
    def solution(self) -> Solution:
        gates = self.tree.gates
        judged = [key for key, gate in gates.items() if gate.structure]
        exclusive = [name for key, gate in gates.items() if gate.kind == "exclusive or" for name in (key, *gate.inputs)]
        return solution(self.tree.logic, tuple(key for key in (*self.branches, *judged, *exclusive) if key in gates))

    @cached_property
    def exact(self) -> dict[str, float]:
        """Every event, and the gates that the verdicts need."""
        houses = {name: float(occurs) for name, occurs in self.tree.logic.houses}
        values = {**houses, **self.chances.events, **self.solution.probabilities(self.chances)}
        require_exclusive_sums(self.tree.logic, values)
        return values

    @cached_property
    def published(self) -> dict[str, float]:
        return gate_by_gate(self.tree.logic, self.chances.events)

    @property
    def linked(self) -> list[str]:
        return [
            key
            for key, event in self.tree.events.items()
            if event.source == "link" and key in self.tree.logic.routes and key not in self.without
        ]

    def beside_the_chain(self) -> "TreeModel":
        """The tree's other causes: without the linked results that the dam's pool and earthquakes already count.

        Those are its structures' results, and a spillway or combination result that is an accident by itself.
        """

        def is_counted(key: str) -> bool:
            if self.tree.events[key].link in ("reservoir", "stability"):
                return True
            alone = Chances(
                {name: float(name == key) for name in self.tree.logic.events},
                dict.fromkeys(self.tree.common_causes, 0.0),
            )
            return self.solution.probabilities(alone)[self.tree.top] == 1

        return TreeModel(self.dam, self.tree, tuple(filter(is_counted, self.linked)))


def tree_warnings(model: TreeModel) -> list[str]:
    tree, found = model.tree, []
    if len(model.linked) > 1:
        found.append(
            f"{notation.listing(map(tree.name_of, model.linked))} are results of other pages, and share this "
            "dam's floods. The tree treats them as independent, which they are not: it overstates under an OR "
            "gate, and understates under an AND gate."
        )
    for key, gate in tree.gates.items():
        if gate.kind == "exclusive or" and gate.cap is None:
            total = sum(model.exact[name] for name in gate.inputs)
            if total > model.exact[key] * (1 + 1e-3):
                found.append(
                    f"The inputs of “{tree.name_of(key)}” can occur together, so the exact figure is below their "
                    "sum. Put the situations that exclude each other in one exclusive set."
                )
    caps = {gate.cap for gate in tree.gates.values()}
    if loose := [
        tree.name_of(key)
        for key in tree.nodes
        if key not in tree.logic.routes and key not in caps and not getattr(tree.nodes[key], "exclusive_set", "")
    ]:
        found.append(f"Not connected to the top, and so not counted: {notation.listing(loose)}.")
    return found
