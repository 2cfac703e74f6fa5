"""A dam's fault tree with a probability for every event, and its cached diagram."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..caching import cached, cached_property
from ..methods.fault_tree.budget import TooLarge
from ..methods.fault_tree.cut_sets import CutSets
from ..methods.fault_tree.exact import Chances, Solution
from ..methods.fault_tree.published import gate_by_gate, require_exclusive_sums
from ..study.fault_tree import Event, FaultTree
from ..study.model import Dam
from ..study.step_gates import gates_in_use
from .findings import DependentLinks, Finding, LooseEvents, OverlappingInputs
from .sections.limit_state import section_model
from .sections.reliability import failure_estimate
from .spillway.design_combinations import DesignCombinations
from .structures import structure_failure
from .tree_solution import event_chances, solution, unlinked_probability

_OR_GATES = ("or", "exclusive or")
_MOST_BRANCHES = 12
"""A top with more inputs than this is shown as one cause."""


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
        return structure_failure(dam, event.structure or "")
    loads = DesignCombinations(dam)
    return loads.under_floods.not_passed if event.link == "spillway" else loads.with_beyond_capacity(loads.exact)


def computed_probability(dam: Dam, event: Event) -> float | None:
    """What the event's own source gives, whether or not an entered probability overrides it."""
    return linked_probability(dam, event) if event.link else unlinked_probability(event)


@dataclass(frozen=True)
class TreeModel:
    dam: Dam
    tree: FaultTree
    held: tuple[tuple[str, float], ...] = ()
    """Events that are held at a probability, as those which are counted elsewhere are at 0."""

    @cached_property
    def chances(self) -> Chances:
        held, events = dict(self.held), self.tree.events.items()
        linked = {
            key: linked_probability(self.dam, each) for key, each in events if each.source == "link" and key not in held
        }
        return event_chances(self.tree, held | linked)

    @property
    def branches(self) -> tuple[str, ...]:
        """What the top's probability is shared among."""
        top = self.tree.gates[self.tree.top]
        if top.kind in _OR_GATES and len(top.inputs) <= _MOST_BRANCHES:
            return tuple(dict.fromkeys(top.inputs))
        return (self.tree.top,)

    @cached_property
    def unattributed(self) -> tuple[str, ...]:
        """The branches that reach the top without passing a gate which is marked as one structure's accident."""
        gates, holds_a_mark = self.tree.gates, set[str]()
        for gate in self.tree.logic.bottom_up([self.tree.top]):
            if gates[gate.name].structure or holds_a_mark.intersection(gate.inputs):
                holds_a_mark.add(gate.name)
        pending, found = [self.tree.top], []
        for key in pending:
            if key not in holds_a_mark:
                found.append(key)
            elif not gates[key].structure:
                if gates[key].kind in _OR_GATES:
                    pending += [name for name in gates[key].inputs if name not in pending]
                else:
                    found.append(key)
        return tuple(found)

    @cached_property
    def solution(self) -> Solution:
        gates = self.tree.gates
        judged = [key for key, gate in gates.items() if gate.structure]
        exclusive = [name for key, gate in gates.items() if gate.kind == "exclusive or" for name in (key, *gate.inputs)]
        return solution(
            self.tree.logic,
            tuple(key for key in (*self.branches, *judged, *exclusive, *self.unattributed) if key in gates),
        )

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
        """The events that take another analysis's result, and lead to the top."""
        routes = self.tree.logic.routes
        return [key for key, event in self.tree.events.items() if event.source == "link" and key in routes]

    def holding(self, events: Mapping[str, float]) -> "TreeModel":
        return TreeModel(self.dam, self.tree, tuple({**dict(self.held), **events}.items()))

    def top_if_only(self, event: str) -> float:
        """The top's probability when this event is certain, and no other cause occurs. A negated event is no cause."""
        logic, chances = self.tree.logic, self.chances.events
        alone = {name: chances[name] if name in logic.negated else 0.0 for name in logic.events}
        return self.top_with(alone | {event: 1.0})

    def top_with(self, events: Mapping[str, float]) -> float:
        """A state that is certain shuts out the others of its exclusive set."""
        rivals = {
            name: 0.0
            for group in self.tree.logic.states
            if any(events.get(member) == 1 for member in group.members)
            for name in group.members
        }
        chances = Chances({**self.chances.events, **rivals, **events}, self.chances.betas)
        return self.solution.probabilities(chances)[self.tree.top]

    def leads_astray(self, gate: str) -> bool:
        """It does not reach the top through OR gates alone, so the top need not occur with it."""
        return gate not in self._enough_for_the_top

    @cached_property
    def _enough_for_the_top(self) -> set[str]:
        gates, enough = self.tree.gates, {self.tree.top}
        for gate in reversed(self.tree.logic.bottom_up([self.tree.top])):
            if gate.name in enough and gates[gate.name].kind in _OR_GATES:
                enough.update(gate.inputs)
        return enough

    @property
    def loose(self) -> list[str]:
        """Gates and events that lead neither to the top nor to a step of an event tree."""
        tree, caps = self.tree, {gate.cap for gate in self.tree.gates.values()}
        states = {
            name
            for group in tree.logic.states
            if any(each in tree.logic.routes for each in group.members)
            for name in group.members
        }
        gates = tree.logic.bottom_up(gates_in_use(self.dam.modes))
        for_steps = {name for gate in gates for name in (gate.name, *gate.inputs)}
        in_use = {*tree.logic.routes, *caps, *states, *for_steps}
        return [key for key in tree.nodes if key not in in_use]

    def findings(self) -> Iterator[Finding]:
        tree = self.tree
        if len(linked := [key for key in self.linked if self.chances.events[key] > 0]) > 1:
            yield DependentLinks(tuple(map(tree.name_of, linked)))
        for key, gate in tree.gates.items():
            is_a_sum = gate.kind == "exclusive or" and gate.cap is None
            if is_a_sum and sum(self.exact[name] for name in gate.inputs) > self.exact[key] * (1 + 1e-3):
                yield OverlappingInputs(tree.name_of(key))
        if self.loose:
            yield LooseEvents(tuple(map(tree.name_of, self.loose)))
