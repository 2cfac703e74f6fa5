"""A fault tree as plain Boolean operations on independent variables, simplified and split into modules."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .tree import Gate, Tree


@dataclass(frozen=True)
class Variable:
    role: str
    """event; state (given that no earlier one of its set occurs); alone or common (of a group); cap (of a gate)."""
    name: str


@dataclass(eq=False)
class Node:
    operation: str
    """variable, or, and, not, xor or atleast. An empty AND is true, and an empty OR false."""
    inputs: list["Node"] = field(default_factory=list)
    variable: Variable | None = None
    minimum: int = 0


class Circuit:
    """Nodes for the gates of a tree, and for each capped gate also the node before its cap."""

    def __init__(self, tree: Tree, roots: Sequence[str]) -> None:
        self.nodes = {name: Node("variable", variable=Variable("event", name)) for name in tree.events}
        self.nodes |= {name: Node("and" if occurs else "or") for name, occurs in tree.houses}
        self.uncapped: dict[str, Node] = {}
        for group in tree.states:
            none_before: list[Node] = []
            for name in group.members:
                chosen = Node("variable", variable=Variable("state", name))
                self.nodes[name] = Node("and", [*none_before, chosen])
                none_before = [*none_before, Node("not", [chosen])]
        for group in tree.common_causes:
            common = Node("variable", variable=Variable("common", group.name))
            for name in group.members:
                self.nodes[name] = Node("or", [Node("variable", variable=Variable("alone", name)), common])
        for gate in tree.bottom_up(roots):
            node = self._operation(gate)
            if gate.cap is not None:
                # A further independent condition thins the gate down to the probability of its common cause.
                self.uncapped[gate.name] = node
                node = Node("and", [node, Node("variable", variable=Variable("cap", gate.name))])
            self.nodes[gate.name] = node

    def _operation(self, gate: Gate) -> Node:
        inputs = [self.nodes[name] for name in gate.inputs]
        if gate.kind == "partial inhibit":
            first, condition, second = inputs
            return Node("or", [Node("and", [first, condition]), Node("and", [second, Node("not", [condition])])])
        operation = {"exclusive or": "or", "inhibit": "and", "m of n": "atleast"}.get(gate.kind, gate.kind)
        return Node(operation, inputs, minimum=gate.minimum)


def children_first(roots: Iterable[Node]) -> list[Node]:
    order: dict[Node, None] = {}

    def visit(node: Node) -> None:
        if node not in order:
            for child in node.inputs:
                visit(child)
            order[node] = None

    for root in roots:
        visit(root)
    return list(order)


def simplify(roots: Sequence[Node]) -> set[Node]:
    """Merge nested gates of one kind, gather their private inputs, and return the modules.

    A module shares nothing with the rest, so it is solved apart and enters its parents as one variable.
    """
    order = children_first(roots)
    parents = Counter([*roots, *(child for node in order for child in node.inputs)])
    for node in order:
        if node.operation in ("or", "and"):
            merged = (
                child.inputs if child.operation == node.operation and parents[child] == 1 else [child]
                for child in node.inputs
            )
            node.inputs = list(dict.fromkeys(child for inputs in merged for child in inputs))
    order = children_first(roots)
    modules = _independent(roots, order) - _true_without_events(order)
    # Inputs that only ever occur together, under gates of one kind, act as one.
    users: dict[Node, list[Node]] = {}
    for node in order:
        for child in node.inputs:
            users.setdefault(child, []).append(node)
    companions: dict[tuple[Node, ...], list[Node]] = {}
    for child, gates in users.items():
        if (
            (child.variable or child in modules)
            and child not in roots
            and {gate.operation for gate in gates} in ({"or"}, {"and"})
        ):
            companions.setdefault(tuple(gates), []).append(child)
    for shared_by, together in companions.items():
        if len(together) > 1 and (len(shared_by) > 1 or len(together) < len(shared_by[0].inputs)):
            modules.add(gathered := Node(shared_by[0].operation, together))
            members = set(together)
            for gate in shared_by:
                gate.inputs = [*(child for child in gate.inputs if child not in members), gathered]
    return modules


def _independent(roots: Sequence[Node], order: list[Node]) -> set[Node]:
    """Gates whose descendants are all visited, every time, between the first entry to the gate and its exit."""
    first: dict[Node, int] = {}
    last: dict[Node, int] = {}
    left: dict[Node, int] = {}
    clock = 0

    def visit(node: Node) -> None:
        nonlocal clock
        clock += 1
        if node not in first:
            first[node] = clock
            for child in node.inputs:
                visit(child)
            left[node] = clock = clock + 1
        last[node] = clock

    for root in roots:
        # A root's probability is read off the finished diagram, so a second look at it shares nothing.
        if root not in first:
            visit(root)
    earliest: dict[Node, int] = {}
    latest: dict[Node, int] = {}
    found = set()
    for node in order:
        below = (
            min((earliest[child] for child in node.inputs), default=clock),
            max((latest[child] for child in node.inputs), default=0),
        )
        if node.inputs and first[node] < below[0] and below[1] < left[node]:
            found.add(node)
        earliest[node], latest[node] = min(first[node], below[0]), max(last[node], below[1])
    return found


def _true_without_events(order: list[Node]) -> set[Node]:
    """These stay in their parents' diagrams, so that no module has an empty cut set."""
    true: set[Node] = set()
    for node in order:
        count = sum(child in true for child in node.inputs)
        holds = {
            "or": count > 0,
            "and": count == len(node.inputs),
            "not": count == 0,
            "xor": count == 1,
            "atleast": count >= node.minimum,
        }
        if holds.get(node.operation):
            true.add(node)
    return true
