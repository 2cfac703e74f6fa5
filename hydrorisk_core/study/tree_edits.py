"""Adding, moving and removing the nodes of a fault tree, each as one valid change."""

from typing import Any

from .fault_tree import FaultTree
from .model import STARTER, Study
from .origins import ENTERED, edit, with_marks
from .part import StudyError
from .paths import mark_over
from .tables import new_key

_STARTER_PROBABILITY = 1e-5
_ROLES = {
    "inhibit": ("cause", "condition"),
    "partial inhibit": ("cause", "condition", "cause without the condition"),
    "not": ("event",),
}
_ANY_TWO = ("first cause", "second cause")
_TAKES_ANY_NUMBER = ("or", "and")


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
    added = edit(study, {f"{path}.events.{key}": event} | _plugged(study, dam, parent, key, kind == "condition"))
    made_up = {f"{path}.events.{key}.probability": STARTER} if kind != "house" and not probability.strip() else {}
    return with_marks(added, {f"{path}.events.{key}": ENTERED} | made_up)


def add_gate(study: Study, dam: str, parent: str, name: str, kind: str) -> Study:
    """A gate comes with as many placeholder events as it needs."""
    tree, path = _tree(study, dam)
    key = new_key(_required(name), tree.nodes)
    events: dict[str, Any] = {}
    for role in _ROLES.get(kind, _ANY_TWO):
        shape = "condition" if role == "condition" else "undeveloped"
        events[new_key(f"{key} {role}", {*tree.nodes, key, *events})] = {
            "name": f"{name}: {role}",
            "kind": shape,
            "probability": _STARTER_PROBABILITY,
        }
    changes = {f"{path}.events.{each}": event for each, event in events.items()}
    gate = {f"{path}.gates.{key}": {"name": name, "kind": kind, "inputs": list(events)}}
    return with_marks(
        edit(study, changes | gate | _plugged(study, dam, parent, key)),
        {f"{each}.probability": STARTER for each in changes},
    )


def _holds_a_place(study: Study, dam: str, key: str) -> bool:
    """It came with its gate, and has been given neither a name nor a probability."""
    tree, path = _tree(study, dam)
    role = tree.name_of(key).rpartition(": ")[2].lower()
    is_unnamed = role in (*_ANY_TWO, *(each for roles in _ROLES.values() for each in roles))
    is_made_up = key in tree.events and mark_over(study.origins, f"{path}.events.{key}.probability") == STARTER
    return is_unnamed and is_made_up and tree.events[key].source == "probability"


def _plugged(study: Study, dam: str, parent: str, node: str, is_condition: bool = False) -> dict[str, Any]:
    """The node as an input of a gate. It ousts the gate's placeholders, or one of them if their number is fixed."""
    tree, path = _tree(study, dam)
    gate = tree.gates[parent]
    inputs = [key for key in gate.inputs if key != node]
    ousted = [key for key in inputs if _holds_a_place(study, dam, key)]
    if gate.kind in _TAKES_ANY_NUMBER or not ousted:
        inputs = [*(key for key in inputs if key not in ousted), node]
    else:
        ousted = [min(ousted, key=lambda key: (tree.events[key].kind == "condition") != is_condition)]
        inputs[inputs.index(ousted[0])] = node
    elsewhere = {
        key for name, each in tree.gates.items() for key in (*(each.inputs if name != parent else ()), each.cap)
    }
    return {f"{path}.gates.{parent}.inputs": inputs} | {
        f"{path}.events.{key}": None for key in ousted if key not in elsewhere
    }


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
    is_condition = tree.nodes[node].kind == "condition"
    return edit(
        study, ({} if keep else _unplugged(tree, path, {node})) | _plugged(study, dam, parent, node, is_condition)
    )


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
