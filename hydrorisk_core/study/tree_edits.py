"""Adding, moving and removing the nodes of a fault tree, each as one valid change."""

from typing import Any

from .fault_tree import FaultTree
from .model import STARTER, Origin, Study
from .origins import edit, with_marks
from .part import StudyError
from .tables import new_key

_STARTER_PROBABILITY = 1e-5


def _tree(study: Study, dam: str) -> tuple[FaultTree, str]:
    tree = study.dams[dam].fault_tree
    assert tree
    return tree, f"dams.{dam}.fault_tree"


def add_event(study: Study, dam: str, parent: str, name: str, kind: str, probability: str) -> Study:
    tree, path = _tree(study, dam)
    key = new_key(_required(name), tree.nodes)
    event: dict[str, Any] = {"name": name, "kind": kind}
    if kind != "house":
        event["probability"] = probability.strip() or _STARTER_PROBABILITY
    added = edit(
        study, {f"{path}.events.{key}": event, f"{path}.gates.{parent}.inputs": (*tree.gates[parent].inputs, key)}
    )
    return with_marks(added, {f"{path}.events.{key}": Origin(origin="entered") if probability.strip() else STARTER})


def add_gate(study: Study, dam: str, parent: str, name: str, kind: str) -> Study:
    """A gate comes with as many placeholder events as it needs."""
    tree, path = _tree(study, dam)
    key = new_key(_required(name), tree.nodes)
    roles = {
        "inhibit": ["cause", "condition"],
        "partial inhibit": ["cause", "condition", "cause without the condition"],
        "not": ["event"],
    }
    events: dict[str, Any] = {}
    for role in roles.get(kind, ["first cause", "second cause"]):
        shape = "condition" if role == "condition" else "undeveloped"
        events[new_key(f"{key} {role}", {*tree.nodes, key, *events})] = {
            "name": f"{name}: {role}",
            "kind": shape,
            "probability": _STARTER_PROBABILITY,
        }
    changes = {f"{path}.events.{each}": event for each, event in events.items()}
    gates = {
        f"{path}.gates.{key}": {"name": name, "kind": kind, "inputs": list(events)},
        f"{path}.gates.{parent}.inputs": (*tree.gates[parent].inputs, key),
    }
    return with_marks(edit(study, changes | gates), dict.fromkeys(changes, STARTER))


def _required(name: str) -> str:
    if not name.strip():
        raise StudyError("The new gate or event needs a name.")
    return name


def _unplugged(tree: FaultTree, path: str, gone: set[str]) -> dict[str, Any]:
    return {
        f"{path}.gates.{key}.inputs": tuple(name for name in gate.inputs if name not in gone)
        for key, gate in tree.gates.items()
        if key not in gone and gone.intersection(gate.inputs)
    }


def move(study: Study, dam: str, node: str, parent: str, keep: bool = False) -> Study:
    """With `keep`, the node goes on feeding its present gates as well."""
    tree, path = _tree(study, dam)
    inputs = (*(name for name in tree.gates[parent].inputs if name != node), node)
    return edit(study, ({} if keep else _unplugged(tree, path, {node})) | {f"{path}.gates.{parent}.inputs": inputs})


def remove(study: Study, dam: str, node: str) -> Study:
    """The node goes, and with it whatever fed nothing else."""
    tree, path = _tree(study, dam)
    if node == tree.top:
        raise StudyError("The top gate cannot be removed. Remove the whole tree, or name another top gate.")
    gone = {node}
    for gate in reversed(tree.logic.bottom_up([node])):
        if gate.name in gone:
            used = {name for key, other in tree.gates.items() if key not in gone for name in (*other.inputs, other.cap)}
            gone |= set(gate.inputs) - used - {tree.top}
    removals = {f"{path}.{'gates' if key in tree.gates else 'events'}.{key}": None for key in gone}
    return edit(study, _unplugged(tree, path, gone) | removals)
