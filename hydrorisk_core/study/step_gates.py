"""The gates of a fault tree that give event trees their steps."""

from collections.abc import Mapping
from itertools import combinations

from .failure_mode import FailureMode
from .fault_tree import FaultTree
from .part import Problem, suggestion


def gates_in_use(modes: Mapping[str, FailureMode]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(step.gate for mode in modes.values() for step in mode.steps.values() if step.gate))


def check_step_gates(modes: Mapping[str, FailureMode], tree: FaultTree | None) -> None:
    """`modes` are by their paths. Steps multiply, so their gates must be independent of the load and of each other."""
    for path, mode in modes.items():
        sources: dict[str, set[str]] = {}
        for key, gate in ((key, step.gate) for key, step in mode.steps.items() if step.gate):
            at = f"{path}.steps.{key}.gate"
            if not tree or gate not in tree.gates:
                hint = suggestion(gate, tree.gates if tree else ())
                raise Problem(at, f'is "{gate}", but the dam has no fault tree with such a gate.{hint}')
            for event in (event for event in sorted(tree.events_below(gate)) if tree.events[event].link):
                raise Problem(at, f"rests on “{tree.name_of(event)}”, which is an annual result and no step's chance")
            sources[key] = _with_their_groups(tree, tree.events_below(gate))
        for first, second in combinations(sources, 2):
            are_branches = (mode.steps[first].branch_of or first) == mode.steps[second].branch_of
            if sources[first] & sources[second] and not are_branches:
                raise Problem(
                    f"{path}.steps.{second}.gate",
                    f"shares events with the gate of “{mode.steps[first].name or first}”. Join the two in one gate",
                )
    if tree and not tree.top_is_an_accident:
        if tree.top not in gates_in_use(modes):
            raise Problem(
                "fault_tree.top_is_an_accident", "is cleared, but no step of an event tree takes the top gate"
            )
        for key in (key for key, gate in tree.gates.items() if gate.structure):
            raise Problem("fault_tree.top_is_an_accident", f"is cleared, but “{tree.name_of(key)}” is an accident")


def _with_their_groups(tree: FaultTree, events: set[str]) -> set[str]:
    groups = (*tree.logic.states, *tree.logic.common_causes)
    return events.union(*(group.members for group in groups if events.intersection(group.members)))
