"""The cost of measures, and the cheapest set of them that is enough."""

import heapq
from collections.abc import Iterator, Sequence

from .events import at_least_once


def annual_cost(cost: float, life: float, discount_rate: float, upkeep: float) -> float:
    """The level payment that repays the cost over the life, with the upkeep."""
    annuity = at_least_once(discount_rate / (1 + discount_rate), life) / discount_rate if discount_rate else life
    return cost / annuity + upkeep


def sets_by_cost(costs: Sequence[float]) -> Iterator[tuple[int, ...]]:
    """Every set of measures, from the cheapest up. Effects do not add, so each has to be tried."""
    order = sorted(range(len(costs)), key=costs.__getitem__)
    queue: list[tuple[float, tuple[int, ...]]] = [(0.0, ())]
    while queue:
        _, chosen = heapq.heappop(queue)
        yield tuple(sorted(order[place] for place in chosen))
        following = chosen[-1] + 1 if chosen else 0
        if following < len(order):
            for successor in {(*chosen, following), (*chosen[:-1], following)}:
                heapq.heappush(queue, (sum(costs[order[place]] for place in successor), successor))


def cost_per_life_saved(annual_cost: float, economic_risk_removed: float, lives_saved: float) -> float | None:
    """All three are a year's. None for a measure that saves no life."""
    return max(annual_cost - economic_risk_removed, 0.0) / lives_saved if lives_saved > 0 else None
