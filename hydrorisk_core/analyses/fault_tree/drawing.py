"""Which nodes of a fault tree are drawn, with what on them."""

from collections.abc import Collection

from ...charts.fault_tree import TreeNode, fault_tree_drawing
from ...charts.style import Plot
from ...methods.fault_tree.budget import TooLarge
from ...models.fault_tree import TreeModel, solution
from ...study.fault_tree import Event, FaultTree, Gate
from ..result import Chart

MOST_DRAWN = 260
_SOLVED_WHOLE = 150


def _opened(tree: FaultTree, start: str, folded: Collection[str], most: int) -> set[str]:
    """The gates whose inputs are drawn: level by level, for as long as they fit."""
    opened, queue = set[str](), [start]
    for key in queue:
        inputs = tree.gates[key].inputs if key in tree.gates else ()
        if inputs and key not in folded and key not in opened and (key == start or len(queue) + len(inputs) <= most):
            opened.add(key)
            queue += inputs
    return opened


def tree_chart(
    model: TreeModel, start: str | None = None, folded: Collection[str] = (), most: int = MOST_DRAWN
) -> Chart:
    note = (
        "The heavy line follows the likeliest input of each gate. A triangle marks a branch that is folded, "
        "or drawn elsewhere."
    )
    start = start or model.tree.top
    title = f"Fault tree: {model.tree.name_of(start)}"
    return Chart(f"tree-{start}", title, lambda: _plot(model, start, folded, most), note)


def _rule(part: Event | Gate) -> str:
    if isinstance(part, Event):
        return ""
    return f"{part.minimum} of {len(part.inputs)}" if part.kind == "m of n" else part.kind


def _plot(model: TreeModel, start: str, folded: Collection[str], most: int) -> Plot:
    tree, opened = model.tree, _opened(model.tree, start, folded, most)
    # A small tree is solved once for all its gates, so that folding rebuilds nothing.
    visible = {start, *(name for key in opened for name in tree.gates[key].inputs)}
    gates = tuple(key for key in tree.gates if key in visible or len(tree.gates) <= _SOLVED_WHOLE)
    try:
        values = model.exact | solution(tree.logic, gates).probabilities(model.chances)
    except TooLarge:
        # Each gate that is shown enlarges the diagram. The top is known without them.
        values, opened, start = model.exact, set(), tree.top
    nodes: list[TreeNode] = []

    def add(key: str, parent: int | None, depth: int, is_main: bool) -> None:
        part, index = tree.nodes[key], len(nodes)
        inputs = () if isinstance(part, Event) or key not in opened else part.inputs
        opened.discard(key)
        is_shared = isinstance(part, Event) and tree.logic.routes.get(key, 0) > 1
        label = tree.name_of(key) + (" (shared)" if is_shared else "")
        nodes.append(TreeNode(label, values[key], part.kind, _rule(part), parent, depth, is_main, bool(inputs)))
        causes = [name for name in inputs if tree.nodes[name].kind not in ("condition", "house")] or inputs
        main = max(causes, key=values.__getitem__, default=None)
        for name in inputs:
            add(name, index, depth + 1, is_main and name == main)

    add(start, None, 0, True)
    return fault_tree_drawing(nodes)
