"""A circuit's binary decision diagram: built by oxidd, then held as arrays that NumPy evaluates level by level."""

import operator
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from pathlib import Path

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from ... import size_limits
from .._checks import Array
from .budget import TimeBudget, TooLarge
from .circuit import Node, Variable, children_first, simplify

FALSE, TRUE = 0, 1
_BUDGETS = (30_000, 300_000)


@dataclass(frozen=True)
class Diagram:
    """Nodes 0 and 1 are false and true. Every node comes after its children, and after the module that it tests."""

    tests: list[Variable | int]
    """What each level tests: a variable, or the node at the root of a module."""
    level: Array
    high: Array
    low: Array
    roots: list[int]
    spans: list[tuple[int, int, int]]
    """A level, with its first node and the one after its last, from the bottom up."""

    def evaluate(self, probability: Callable[[Variable], Array | float], columns: int = 1) -> Array:
        """The probability of each root, for each of `columns` sets of probabilities."""
        values = np.empty((len(self.level), columns))
        values[FALSE], values[TRUE] = 0.0, 1.0
        for level, start, end in self.spans:
            test = self.tests[level]
            chance = values[test] if isinstance(test, int) else probability(test)
            values[start:end] = chance * values[self.high[start:end]] + (1 - chance) * values[self.low[start:end]]
        return np.clip(values[self.roots], 0.0, 1.0)


def build(roots: Sequence[Node]) -> Diagram:
    return TimeBudget("Solving the fault tree").wait_for(partial(_first_that_fits, roots))


def _first_that_fits(roots: Sequence[Node], check: Callable[[], None]) -> Diagram:
    """No one order of variables suits every tree, so a few are tried under a rising budget of nodes."""
    modules = simplify(roots)
    orders = _orders(roots, modules)
    attempts = [
        (order, budget)
        for budget in (*_BUDGETS, size_limits.DIAGRAM_NODES)
        for order in orders
        if budget <= size_limits.DIAGRAM_NODES
    ]
    for order, budget in attempts:
        try:
            return _build(roots, modules, order, budget, check)
        except DDMemoryError:
            continue
    raise TooLarge(
        f"The tree's decision diagram outgrows the budget of {size_limits.DIAGRAM_NODES:,} nodes. Split the tree, "
        "or share fewer events between distant branches."
    )


def _orders(roots: Sequence[Node], modules: set[Node]) -> list[list[Node]]:
    nodes = children_first(roots)
    parents = Counter(child for node in nodes for child in node.inputs)
    support: dict[Node, int] = {}
    for index, node in enumerate(nodes):
        is_leaf = node.variable or node in modules
        support[node] = 1 << index if is_leaf else reduce(operator.or_, map(support.__getitem__, node.inputs), 0)
    size = {node: bits.bit_count() for node, bits in support.items()}

    def depth_first(key: Callable[[Node], object]) -> list[Node]:
        seen: dict[Node, None] = {}

        def visit(node: Node) -> None:
            if node not in seen:
                seen[node] = None
                for child in sorted(node.inputs, key=key):  # type: ignore[arg-type]
                    visit(child)

        for root in roots:
            visit(root)
        return [node for node in seen if node.variable or node in modules]

    keys: list[Callable[[Node], object]] = [
        lambda node: (-size[node], -parents[node]),
        lambda node: (size[node], -parents[node]),
        lambda node: -parents[node],
    ]
    return [list(order) for order in dict.fromkeys(tuple(depth_first(key)) for key in keys)]


def _build(
    roots: Sequence[Node], modules: set[Node], order: list[Node], budget: int, check: Callable[[], None]
) -> Diagram:
    manager = BDDManager(budget, max(budget // 8, 1024), 1)
    manager.add_vars(len(order))
    level = {node: index for index, node in enumerate(order)}
    # What a node is to its parents, and what it is in itself. They differ for a module.
    outside = {node: manager.var(index) for node, index in level.items()}
    inside: dict[Node, BDDFunction] = {}
    nodes, kept = children_first(roots), {*roots, *modules}
    waiting = Counter(child for node in nodes for child in node.inputs)
    for node in nodes:
        if node.variable:
            inside[node] = outside[node]
            continue
        check()
        function = _apply(node, [outside[child] for child in node.inputs], manager)
        outside.setdefault(node, function)
        if node in kept:
            inside[node] = function
        for child in node.inputs:
            waiting[child] -= 1
            if not waiting[child]:
                del outside[child]
    wanted = [*roots, *(node for node in order if node in modules)]
    levels, high, low, positions = _as_arrays(manager, [inside[node] for node in wanted])
    position = dict(zip(wanted, positions, strict=True))
    starts = (np.flatnonzero(np.diff(levels[1:])) + 2).tolist()
    spans = [(int(levels[start]), start, end) for start, end in zip(starts, [*starts[1:], len(levels)], strict=False)]
    return Diagram(
        [node.variable or position[node] for node in order], levels, high, low, positions[: len(roots)], spans
    )


def _apply(node: Node, inputs: list[BDDFunction], manager: BDDManager) -> BDDFunction:
    if node.operation == "not":
        return ~inputs[0]
    # From the bottom of the diagram up, so that each step adds nodes only on top.
    inputs.sort(key=lambda function: -(function.node_level() or 0))
    if node.operation != "atleast":
        combine = {"or": operator.or_, "and": operator.and_, "xor": operator.xor}[node.operation]
        return reduce(combine, inputs, manager.true() if node.operation == "and" else manager.false())
    at_least = [manager.true()] + [manager.false()] * node.minimum
    for function in inputs:
        at_least[1:] = [function.ite(at_least[k], at_least[k + 1]) for k in range(node.minimum)]
    return at_least[-1]


def _as_arrays(manager: BDDManager, functions: list[BDDFunction]) -> tuple[Array, Array, Array, list[int]]:
    """Through oxidd's DDDMP export, which is tens of times quicker than walking the nodes from Python."""
    with tempfile.TemporaryDirectory() as folder:
        manager.export_dddmp(
            path := Path(folder) / "diagram", [manager.false(), manager.true(), *functions], ascii=True
        )
        header, body = path.read_text().split(".nodes\n")
    fields = {line.split()[0]: line.split()[1:] for line in header.splitlines()}
    support, roots = np.array([*fields[".ids"], manager.num_vars()], dtype=int), np.array(fields[".rootids"], dtype=int)
    numbers = body.removesuffix(".end\n").replace("F", "-1").replace("T", "-1")
    rows = np.fromstring(numbers, dtype=np.int64, sep=" ").reshape(-1, 4)
    levels = support[rows[:, 1]]
    order = np.lexsort((rows[:, 0] != roots[FALSE], -levels))
    position = np.zeros(len(rows) + 1, dtype=np.int32)
    position[rows[order, 0]] = np.arange(len(rows))
    return levels[order], position[rows[order, 2]], position[rows[order, 3]], position[roots[2:]].tolist()
