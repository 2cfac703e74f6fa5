"""Exact probabilities and importance, from a diagram that is built once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .budget import TimeBudget
from .circuit import Circuit, Variable
from .diagram import build
from .tree import Tree, TreeError

_MOST_CELLS = 8_000_000


@dataclass(frozen=True)
class Chances:
    """The probability of each basic event, and the beta factor of each common-cause group."""

    events: Mapping[str, float]
    betas: Mapping[str, float]


@dataclass(frozen=True)
class Importance:
    """From the top's probability P, with the event certain (P1) and with it impossible (P0)."""

    top: float
    certain: float
    impossible: float

    @property
    def birnbaum(self) -> float:
        return self.certain - self.impossible

    @property
    def fussell_vesely(self) -> float:
        return (self.top - self.impossible) / self.top if self.top else 0.0

    @property
    def achievement_worth(self) -> float:
        return self.certain / self.top if self.top else np.inf if self.certain else 1.0

    @property
    def reduction_worth(self) -> float:
        return self.top / self.impossible if self.impossible else np.inf if self.top else 1.0


def variable_chances(tree: Tree, chances: Chances) -> dict[Variable, float]:
    """The probability of each event that can stand in a cut set."""
    found = {Variable("event", name): chances.events[name] for name in tree.events}
    for group in tree.states:
        if (total := sum(chances.events[name] for name in group.members)) > 1 + 1e-12:
            members = ", ".join(group.members)
            raise TreeError(
                group.name,
                f"holds events that exclude each other ({members}), but their probabilities add up to {total:.6g}",
            )
        found |= {Variable("state", name): chances.events[name] for name in group.members}
    for group in tree.common_causes:
        # Members that differ can share no more than the least likely of them has.
        common = chances.betas[group.name] * min(chances.events[name] for name in group.members)
        found |= {Variable("alone", name): chances.events[name] - common for name in group.members}
        found[Variable("common", group.name)] = common
    return found


class Solution:
    def __init__(self, tree: Tree, gates: Sequence[str] = ()) -> None:
        """The diagram answers for the top and for `gates`."""
        self.tree = tree
        self.gates = list(dict.fromkeys([tree.top, *gates]))
        circuit = Circuit(tree, self.gates)
        self._capped = list(circuit.uncapped)
        self.diagram = build([*(circuit.nodes[name] for name in self.gates), *circuit.uncapped.values()])
        self.variables = [test for test in self.diagram.tests if isinstance(test, Variable) and test.role != "cap"]

    def probabilities(self, chances: Chances) -> dict[str, float]:
        values = self._evaluate(variable_chances(self.tree, chances), chances, 1)[0]
        return dict(zip(self.gates, values[:, 0].tolist(), strict=False))

    def independent_chances(self, chances: Chances) -> dict[Variable, float]:
        """The probability of each of the circuit's variables."""
        values = self._evaluate(variable_chances(self.tree, chances), chances, 1)[1]
        return {variable: float(np.ravel(value)[0]) for variable, value in values.items()}

    def _evaluate(
        self, marginals: Mapping[Variable, Array | float], chances: Chances, columns: int
    ) -> tuple[Array, dict[Variable, Array | float]]:
        values = dict(marginals) | {Variable("cap", name): 1.0 for name in self._capped}
        for group in self.tree.states:
            left: Array | float = 1.0
            for state in (Variable("state", name) for name in group.members):
                values[state] = np.minimum(marginals[state] / np.maximum(left, 1e-300), 1.0)
                left = left - marginals[state]
        for index, name in enumerate(self._capped, len(self.gates)):
            uncapped, cap = self.diagram.evaluate(values.__getitem__, columns)[index], self.tree.gate[name].cap or ""
            ceiling = marginals.get(Variable("state", cap), marginals[Variable("event", cap)])
            values[Variable("cap", name)] = np.minimum(ceiling / np.maximum(uncapped, 1e-300), 1.0)
        return self.diagram.evaluate(values.__getitem__, columns), values

    def importance(self, chances: Chances) -> dict[Variable, Importance]:
        """P0 is evaluated, not got by subtraction, so it stays accurate however small it is."""
        marginals, top = variable_chances(self.tree, chances), self.probabilities(chances)[self.tree.top]
        rivals = {name: group.members for group in self.tree.states for name in group.members}
        found: dict[Variable, Importance] = {}
        step = max(_MOST_CELLS // len(self.diagram.level) // 2, 1)
        budget = TimeBudget("Ranking the events")
        for start in range(0, len(self.variables), step):
            budget.check(start / len(self.variables))
            batch = self.variables[start : start + step]
            varied: dict[Variable, Array] = {}
            for column, variable in enumerate(batch):
                for each in (
                    [Variable("state", name) for name in rivals.get(variable.name, ())]
                    if variable.role == "state"
                    else [variable]
                ):
                    varied.setdefault(each, np.full(2 * len(batch), marginals[each]))[2 * column] = each == variable
                varied[variable][2 * column + 1] = 0.0
            pairs = self._evaluate({**marginals, **varied}, chances, 2 * len(batch))[0][0].reshape(-1, 2)
            found |= {variable: Importance(top, *pair) for variable, pair in zip(batch, pairs.tolist(), strict=True)}
        return found
