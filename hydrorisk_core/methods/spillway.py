"""Whether a spillway passes a flood.

Plain equation numbers are those of Romanchuk and Stefanyshyn (2015); C3 to C5 are from the 2009 paper on floods.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as checks
from ._checks import Array
from .capacity import ROUNDING, OutletGroup, available_capacity
from .events import any_of, at_least_once

__all__ = ["homogeneous_failure", "priority_failure", "shortfall_bound", "shortfall_probability"]

_MOST_STATES = 2**20


def mechanical_failure(failure_rate: float, test_interval: float, repair_rate: float, repair_time: float) -> float:
    """Eq. C5. Each rate is in the inverse unit of the time that follows it."""
    return -math.expm1(-failure_rate * test_interval * math.exp(-repair_rate * repair_time))


def shortfall_probability(probabilities: ArrayLike, capacities: ArrayLike, demand: float) -> float:
    """Exact probability that the capacity of the independent outlets that work is below `demand`.

    Past about a million distinct totals the capacities are rounded down, which can only raise the result.
    """
    failing = checks.probabilities("probabilities", probabilities)
    sizes = checks.sequence("capacities", capacities, 0)
    checks.same_length(probabilities=failing, capacities=sizes)
    needed = checks.scalar("demand", demand, 0)
    groups = [OutletGroup(1, size, probability) for probability, size in zip(failing, sizes, strict=True)]
    return float(available_capacity(groups, most_states=_MOST_STATES).shortfall(needed))


def shortfall_bound(probabilities: ArrayLike, required: int) -> float:
    """Published upper bound on fewer than `required` independent outlets working (eq. C4)."""
    failing = np.sort(checks.probabilities("probabilities", probabilities))[::-1]
    required = checks.count("required", required)
    if required == 0:
        return 0.0
    return float(_running_unions(failing)[required - 1 :].prod())


def homogeneous_failure(probability: float, outlets: int, required: int) -> float:
    """Published estimate for like outlets, with the factor m! / (n! (n - m)!) as printed (eq. 4). It is no bound."""
    probability = checks.probability("probability", probability)
    outlets, required = checks.count("outlets", outlets), checks.count("required", required)
    if required > outlets:
        return 1.0
    factor = math.lgamma(required + 1) - math.lgamma(outlets + 1) - math.lgamma(outlets - required + 1)
    return math.exp(factor) * at_least_once(probability, required)


def priority_failure(probabilities: ArrayLike) -> float:
    """Published estimate for operations that must all succeed, in the order given (eq. 10 to 23)."""
    failing = checks.probabilities("probabilities", probabilities)
    if not failing.any():
        return 0.0
    squares = (failing / failing.max()) ** 2
    remaining = np.cumsum(squares[::-1])[::-1]
    shares = np.divide(squares, remaining, out=np.zeros_like(squares), where=remaining > 0)
    starts = _running_unions(failing[::-1])[::-1] * shares
    return min(float(starts[0] + ((1 - starts[:-1]) * starts[1:]).sum()), 1.0)


def outlets_required(capacities: ArrayLike, demand: float) -> int:
    """How many outlets, taken in the order given, pass `demand`; one more than there are if all of them do not."""
    if demand <= 0:
        return 0
    return int(np.searchsorted(np.cumsum(capacities), demand * (1 - ROUNDING))) + 1


def flood_bands(exceedances: Array) -> Array:
    """Annual probability of each band, for floods ranked from the largest down (eq. 5)."""
    return np.diff(exceedances, prepend=0.0)


def marginal_failure(group: OutletGroup, power_loss: float) -> float:
    """Probability that one outlet does not open at all, whatever the cause."""
    return any_of([group.failure, group.common_failure, power_loss if group.needs_power else 0.0])


def _running_unions(probabilities: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.abs(np.expm1(np.cumsum(np.log1p(-probabilities))))
