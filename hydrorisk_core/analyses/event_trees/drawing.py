"""One event tree, drawn with its probabilities at one load."""

import math

import numpy as np

from ... import notation
from ...charts.event_tree import DrawnBranch, DrawnPath, event_tree_drawing
from ...charts.style import Plot
from ...methods.event_tree import FAILURE, NO_FAILURE, Turn
from ...models.event_trees import TreeMode
from ..result import Chart, written_level

OUTCOMES = {FAILURE: "Failure", NO_FAILURE: "No failure"}
_STOPS_BETWEEN_LEVELS = 4


def written_load(mode: TreeMode, load: float) -> str:
    if not mode.tree.loads:
        return "any load"
    if mode.mode.load == "earthquake":
        return f"{load:g} g"
    is_a_depth = mode.dam.modes[mode.path].measured_from == "crest"
    return f"{load:g} m over the crest" if is_a_depth else f"a pool of {written_level(load)} m"


def loads_to_draw(mode: TreeMode) -> list[float]:
    """Its own levels, and a few between them."""
    own = mode.tree.loads
    places = np.arange(0, len(own) - 1, 1 / _STOPS_BETWEEN_LEVELS)
    between = np.interp(places, range(len(own)), own).tolist() if own else []
    return sorted({*own, *(load for place, load in zip(places, between, strict=True) if place % 1)})


def _written(probability: float) -> str:
    return "?" if math.isnan(probability) else notation.number(probability, 3)


def _plot(mode: TreeMode, load: float) -> Plot:
    tree, columns = mode.tree, {fork.key: column for column, fork in enumerate(mode.tree.forks)}
    has_branches = {fork.key: len(fork.branches) > 1 for fork in tree.forks}

    def drawn(turn: Turn) -> DrawnBranch:
        if has_branches[turn.step]:
            name = tree.name_of(turn.branch) if turn.branch else "None of them"
        else:
            name = "Yes" if turn.branch else "No"
        return DrawnBranch(columns[turn.step], name, _written(turn.chance), turn.branch)

    paths = [
        DrawnPath(
            tuple(map(drawn, path.turns)),
            OUTCOMES.get(path.end, "Goes on"),
            _written(path.probability),
            path.end == FAILURE,
        )
        for path in mode.paths(load)
    ]
    headings = [", or ".join(tree.name_of(key) for key, _ in fork.branches) for fork in tree.forks]
    return event_tree_drawing(headings, paths)


def tree_chart(mode: TreeMode, load: float | None = None) -> Chart:
    """With no load, it is drawn at the level that matters most."""
    at = mode.typical_load if load is None else load
    failure = float(mode.failure(np.array([at]))[0])
    note = (
        "A question mark stands where a step has no probability yet."
        if math.isnan(failure)
        else f"At this load it fails with probability {notation.probability(failure)}. Each step is at its mean."
    )
    key = ".".join(["tree", *mode.path.split(".")[1::2]])
    return Chart(key, f"{mode.mode.name}, at {written_load(mode, at)}", lambda: _plot(mode, at), note, group="")
