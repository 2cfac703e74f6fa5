"""Minimal cut sets, held as a zero-suppressed diagram: counted without listing, and listed from the likeliest down.

With NOT gates, a cut set is a smallest set of events that causes the top while no other event occurs.
"""

import heapq
import itertools
import math
import sys
from collections.abc import Iterator, Mapping

from ... import size_limits
from .budget import TimeBudget, TooLarge
from .circuit import Variable
from .diagram import FALSE, TRUE, Diagram


class CutSets:
    """Node 0 is the empty family, and node 1 the family of just the empty set. Children precede their parents."""

    def __init__(self, diagram: Diagram) -> None:
        self._tests = diagram.tests
        bottom = len(diagram.tests)
        self._nodes: list[tuple[int, int, int]] = [(bottom, 0, 0), (bottom, 1, 1)]
        self._unique: dict[tuple[int, int, int], int] = {}
        self._done: dict[tuple[int, int], int] = {}
        # _without descends one level a call. Calls between Python functions take no room on the C stack.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 2 * bottom + 1000))
        families, budget = [FALSE, TRUE], TimeBudget("Finding the cut sets")
        for level, high, low in zip(
            *(column[2:].tolist() for column in (diagram.level, diagram.high, diagram.low)), strict=True
        ):
            budget.check()
            families.append(self._node(level, self._without(families[high], families[low]), families[low]))
        self._root = families[diagram.roots[0]]
        self._modules = {level: families[test] for level, test in enumerate(diagram.tests) if isinstance(test, int)}
        self._unique, self._done = {}, {}

    def _node(self, level: int, high: int, low: int) -> int:
        if high == FALSE:
            return low
        if (found := self._unique.get(key := (level, high, low))) is None:
            found = self._unique[key] = len(self._nodes)
            self._nodes.append(key)
        return found

    def _without(self, family: int, subsets: int) -> int:
        """The sets of `family` that contain none of `subsets`."""
        if FALSE in (family, subsets):
            return family
        if subsets in (TRUE, family):
            return FALSE
        if family == TRUE:
            # A minimal family that holds the empty set holds nothing else.
            return TRUE
        if (found := self._done.get((family, subsets))) is None:
            if len(self._done) > size_limits.CUT_SET_STEPS:
                raise TooLarge(
                    f"Finding the cut sets takes more than {size_limits.CUT_SET_STEPS:,} steps, which is the limit."
                )
            (level, high, low), (other_level, other_high, other_low) = self._nodes[family], self._nodes[subsets]
            if level > other_level:
                found = self._without(family, other_low)
            elif level < other_level:
                found = self._node(level, self._without(high, subsets), self._without(low, subsets))
            else:
                kept = self._without(self._without(high, other_high), other_low)
                found = self._node(level, kept, self._without(low, other_low))
            self._done[family, subsets] = found
        return found

    @property
    def count(self) -> int:
        counts = [0, 1]
        for level, high, low in self._nodes[2:]:
            counts.append(counts[self._modules.get(level, TRUE)] * counts[high] + counts[low])
        return counts[self._root]

    def likeliest(self, chances: Mapping[Variable, float]) -> Iterator[tuple[float, tuple[Variable, ...]]]:
        """Every cut set that can occur, with the product of its events' probabilities, the largest first."""
        weights = [1.0 if isinstance(test, int) else chances[test] for test in self._tests]
        best = [0.0, 1.0]
        for level, high, low in self._nodes[2:]:
            best.append(max(weights[level] * best[self._modules.get(level, TRUE)] * best[high], best[low]))
        ticket = itertools.count()
        # Each entry is a partial set, with the families that have yet to add to it and the best that it can become.
        queue: list[tuple[float, int, float, tuple[int, ...], tuple[int, ...]]] = [
            (-best[self._root], 0, 1.0, (), (self._root,))
        ]
        while queue:
            bound, _, chance, chosen, pending = heapq.heappop(queue)
            if not bound:
                return
            # Follow the best completion to its end, so that ties do not fan out.
            while pending := tuple(node for node in pending if node != TRUE):
                (level, high, low), rest = self._nodes[pending[0]], pending[1:]
                options = [
                    (chance * weights[level], (*chosen, level), (self._modules.get(level, TRUE), high, *rest)),
                    (chance, chosen, (low, *rest)),
                ]
                bounds = [so_far * math.prod(best[node] for node in to_come) for so_far, _, to_come in options]
                better = int(bounds[1] > bounds[0])
                heapq.heappush(queue, (-bounds[1 - better], next(ticket), *options[1 - better]))
                chance, chosen, pending = options[better]
            tests = (self._tests[level] for level in chosen)
            yield chance, tuple(test for test in tests if isinstance(test, Variable) and test.role != "cap")
