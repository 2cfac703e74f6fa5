"""The logic of a fault tree. It holds no probabilities, so one solution serves every change of them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from ... import size_limits
from ...caching import cached_property

INPUTS = {"not": 1, "xor": 2, "inhibit": 2, "partial inhibit": 3}
"""The gates that take a set number of inputs. Inhibit: cause, condition. Partial inhibit: B1, condition, B2."""


class TreeError(ValueError):
    """`node` is the gate or event at fault, and `told` continues the sentence."""

    def __init__(self, node: str, told: str) -> None:
        super().__init__(f'"{node}" {told}.')
        self.node, self.told = node, told


@dataclass(frozen=True)
class Gate:
    name: str
    kind: str
    inputs: tuple[str, ...]
    minimum: int = 0
    cap: str | None = None
    """An event that is the common cause of the inputs: the gate is no likelier than it."""


@dataclass(frozen=True)
class Group:
    name: str
    members: tuple[str, ...]


@dataclass(frozen=True)
class Tree:
    top: str
    gates: tuple[Gate, ...]
    events: tuple[str, ...]
    houses: tuple[tuple[str, bool], ...] = ()
    exclusive: tuple[Group, ...] = ()
    common_causes: tuple[Group, ...] = ()

    @cached_property
    def gate(self) -> dict[str, Gate]:
        return {gate.name: gate for gate in self.gates}

    @cached_property
    def _hash(self) -> int:
        return hash((self.top, self.gates, self.events))

    def __hash__(self) -> int:
        return self._hash

    def check(self) -> None:
        names = [*(gate.name for gate in self.gates), *self.events, *(name for name, _ in self.houses)]
        if len(names) > size_limits.TREE_NODES:
            raise TreeError(
                self.top, f"has {len(names):,} gates and events, but the limit is {size_limits.TREE_NODES:,}"
            )
        known: set[str] = set()
        for name in names:
            if name in known:
                raise TreeError(name, "is defined twice")
            known.add(name)
        if self.top not in self.gate:
            raise TreeError(self.top, "is named as the top, but is not a gate")
        for gate in self.gates:
            self._check_gate(gate, known)
        self.bottom_up(self.gate)
        shared = {member for group in self.common_causes for member in group.members}
        for member in (member for group in self.states for member in group.members if member in shared):
            raise TreeError(member, "is an exclusive state, and so cannot also be in a common-cause group")

    def _check_gate(self, gate: Gate, known: set[str]) -> None:
        count = len(gate.inputs)
        for name in (name for name in gate.inputs if name not in known):
            raise TreeError(gate.name, f'has the input "{name}", which is not defined')
        if not count:
            raise TreeError(gate.name, "has no inputs")
        if len(set(gate.inputs)) < count and gate.kind not in ("or", "and"):
            raise TreeError(gate.name, "lists an input twice")
        if INPUTS.get(gate.kind, count) != count:
            raise TreeError(gate.name, f"has {count} inputs, but a gate of kind {gate.kind} takes {INPUTS[gate.kind]}")
        if gate.kind == "m of n" and not 1 <= gate.minimum <= count:
            raise TreeError(gate.name, f"needs {gate.minimum} of its {count} inputs; that must be from 1 to {count}")
        if gate.cap is not None and gate.cap not in self.events:
            raise TreeError(gate.name, f'is capped by "{gate.cap}", which is not a basic event')

    def bottom_up(self, roots: Iterable[str]) -> list[Gate]:
        """The gates at and below the roots, each after its inputs. Refuses a cycle, or a tree that is too deep."""
        heights: dict[str, int] = {}
        path: list[str] = []

        def visit(name: str) -> int:
            if name not in self.gate or name in heights:
                return heights.get(name, 0)
            if name in path:
                raise TreeError(name, f"is its own cause: {' → '.join([*path[path.index(name) :], name])}")
            path.append(name)
            too_deep = len(path) > size_limits.TREE_DEPTH
            if too_deep or (height := 1 + max(map(visit, self.gate[name].inputs))) > size_limits.TREE_DEPTH:
                raise TreeError(path[0], f"is more than {size_limits.TREE_DEPTH} gates deep, which is the limit")
            heights[path.pop()] = height
            return height

        for root in roots:
            visit(root)
        return [self.gate[name] for name in heights]

    def below(self, kinds: Collection[str]) -> set[str]:
        """Everything that feeds a gate of these kinds, by any way."""
        gates = self.bottom_up(gate.name for gate in self.gates if gate.kind in kinds)
        return {name for gate in gates for name in gate.inputs}

    @cached_property
    def negated(self) -> set[str]:
        """What can bring the top about by not occurring."""
        return self.below(("not", "xor"))

    @cached_property
    def states(self) -> list[Group]:
        """Sets of events that exclude each other: those declared so, and those under one exclusive OR, joined."""
        events = set(self.events)
        under_gates = (
            Group(g.name, tuple(n for n in g.inputs if n in events)) for g in self.gates if g.kind == "exclusive or"
        )
        joined: list[Group] = []
        for group in (*self.exclusive, *(group for group in under_gates if len(group.members) > 1)):
            touching = [other for other in joined if set(other.members) & set(group.members)]
            members = dict.fromkeys(member for each in (*touching, group) for member in each.members)
            joined = [other for other in joined if other not in touching] + [Group(group.name, tuple(members))]
        return joined

    @cached_property
    def routes(self) -> dict[str, int]:
        """For everything below the top, the number of ways that lead from it to the top."""
        counts = {self.top: 1}
        for gate in reversed(self.bottom_up([self.top])):
            for name in gate.inputs:
                counts[name] = counts.get(name, 0) + counts[gate.name]
        return counts
