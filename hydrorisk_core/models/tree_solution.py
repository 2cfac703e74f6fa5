"""A fault tree's cached diagram, and the probabilities of the events that rest on no other result."""

import math
from collections.abc import Mapping

from ..caching import cached
from ..methods.fault_tree.budget import TooLarge
from ..methods.fault_tree.exact import Chances, Solution
from ..methods.fault_tree.tree import Tree
from ..study.fault_tree import Event, FaultTree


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


def unlinked_probability(event: Event) -> float | None:
    """What a failure rate or a fit gives."""
    if event.failure_rate is not None:
        return -math.expm1(-event.failure_rate * event.exposure)
    fitted = event.safety_factor or event.seepage
    return fitted.exceedance.probability if fitted else None


def event_chances(tree: FaultTree, known: Mapping[str, float]) -> Chances:
    """A linked event that is not `known` has 0."""
    events = dict(known)
    for key in tree.logic.events:
        event = tree.events[key]
        if key not in events and event.source != "equally_likely":
            events[key] = event.probability if event.probability is not None else unlinked_probability(event) or 0.0
    for group in tree.logic.states:
        alike = [key for key in group.members if key not in events]
        left = max(1 - sum(events.get(key, 0.0) for key in group.members), 0.0)
        events |= {key: left / len(alike) for key in alike}
    return Chances(events, {key: group.beta for key, group in tree.common_causes.items()})


@cached(64)
def gate_probabilities(tree: FaultTree, gates: tuple[str, ...]) -> dict[str, float]:
    """Of gates that have no linked event below them."""
    return solution(tree.logic, gates).probabilities(event_chances(tree, {}))
