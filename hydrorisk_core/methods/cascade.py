"""How a dam break spreads down a river. Equation numbers are those of Romanchuk and Stefanyshyn (2015)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..caching import cached_property
from . import _checks as checks
from ._checks import Array
from .events import any_of

__all__ = ["propagate", "scenario_probabilities"]


def scenario_probabilities(priors: ArrayLike, total: str = "union") -> Array:
    """Published probability that the accident starts at each dam (eq. 8 and 9).

    `total="sum"` adds the priors where eq. 8 takes their union, as the paper's printed figures do.
    """
    own = checks.probabilities("priors", priors)
    if total not in ("union", "sum"):
        raise ValueError(f'total is {total!r}, but must be "union" or "sum"')
    if not own.any():
        return np.zeros_like(own)
    weights = (own / own.max()) ** 2
    return (any_of(own) if total == "union" else min(own.sum(), 1.0)) * weights / weights.sum()


@dataclass(frozen=True)
class Propagation:
    """Annual probabilities for a river whose links pass a failure on independently."""

    failure: Array
    """Each dam fails, from any cause."""
    inherited: Array
    """A wave from upstream destroys each dam, whether or not it also fails by itself."""
    spread: float
    """A failure is passed on somewhere."""
    _priors: Array
    _downstream: Sequence[int | None]
    _induced: Array

    @cached_property
    def dams_lost(self) -> Array:
        """Element k is the probability that exactly k dams fail."""
        return loss_distribution(self._priors, self._downstream, self._induced, [1] * len(self._priors))


def propagate(priors: ArrayLike, downstream: Sequence[int | None], induced: ArrayLike) -> Propagation:
    """Exact spread of failures. Dam i drains to dam `downstream[i]` and destroys it with probability `induced[i]`."""
    own = checks.probabilities("priors", priors)
    links = checks.probabilities("induced", induced)
    checks.same_length(priors=own, downstream=np.empty(len(downstream)), induced=links)
    failure, inherited, passes_on = own.tolist(), [0.0] * len(own), links.tolist()
    order = headwaters_first(downstream)
    for dam in order:
        failure[dam] += inherited[dam] * (1 - failure[dam])
        if (below := downstream[dam]) is not None:
            inherited[below] += failure[dam] * passes_on[dam] * (1 - inherited[below])
    spread = any_of(own[dam] * links[dam] for dam in order if downstream[dam] is not None)
    return Propagation(np.array(failure), np.array(inherited), spread, own.copy(), tuple(downstream), links.copy())


def headwaters_first(downstream: Sequence[int | None]) -> list[int]:
    """The dams in an order in which each follows all that lie upstream of it."""
    waiting = [0] * len(downstream)
    for dam, below in enumerate(downstream):
        if below is None:
            continue
        if not isinstance(below, int | np.integer) or not 0 <= below < len(downstream):
            raise ValueError(f"downstream[{dam}] is {below!r}, but must be None or an index below {len(downstream)}")
        waiting[below] += 1
    order = [dam for dam, upstream in enumerate(waiting) if upstream == 0]
    for dam in order:
        if (below := downstream[dam]) is not None:
            waiting[below] -= 1
            if waiting[below] == 0:
                order.append(below)
    if len(order) < len(downstream):
        raise ValueError(f"downstream makes a loop through dams {[dam for dam, left in enumerate(waiting) if left]}")
    return order


def loss_distribution(priors: Array, downstream: Sequence[int | None], induced: Array, losses: Sequence[int]) -> Array:
    """Element k is the probability that the whole-number losses of the dams that fail add up to k."""
    river = np.ones(1)
    # For each dam, the losses upstream of it: when no wave destroys it, and when one does.
    quiet, struck = [np.ones(1)] * len(priors), [np.zeros(1)] * len(priors)
    for dam in headwaters_first(downstream):
        padding = np.zeros(losses[dam])
        stands = np.concatenate([quiet[dam] * (1 - priors[dam]), padding])
        fails = np.concatenate([padding, struck[dam] + quiet[dam] * priors[dam]])
        if (below := downstream[dam]) is None:
            river = np.convolve(river, stands + fails)
        else:
            struck[below] = np.convolve(struck[below], stands + fails) + np.convolve(quiet[below], fails * induced[dam])
            quiet[below] = np.convolve(quiet[below], stands + fails * (1 - induced[dam]))
        quiet[dam] = struck[dam] = padding
    return np.minimum(river, 1.0)


@dataclass(frozen=True)
class Reaches:
    """Every pair of an origin and a dam at or below it, with the product of the links between them (eq. 11)."""

    origin: NDArray[np.intp]
    last: NDArray[np.intp]
    dams: NDArray[np.intp]
    passage: Array


def reaches(downstream: Sequence[int | None], induced: Array, overrides: dict[int, dict[int, float]]) -> Reaches:
    """`overrides[i][j]` replaces the link into dam j for the accident that starts at dam i."""
    courses: list[NDArray[np.intp]] = [np.empty(0, dtype=np.intp)] * len(downstream)
    for dam in reversed(headwaters_first(downstream)):
        below = downstream[dam]
        courses[dam] = np.array([dam]) if below is None else np.concatenate([[dam], courses[below]])
    passages = []
    for origin, course in enumerate(courses):
        links = np.concatenate([[1.0], induced[course[:-1]]])
        for dam, probability in overrides.get(origin, {}).items():
            links[course == dam] = probability
        passages.append(np.cumprod(links))
    lengths = [len(course) for course in courses]
    return Reaches(
        origin=np.repeat(np.arange(len(courses)), lengths),
        last=np.concatenate(courses),
        dams=np.concatenate([np.arange(1, length + 1) for length in lengths]),
        passage=np.concatenate(passages),
    )


def loss_by_origin(propagation: Propagation, losses: Array) -> Array:
    """The expected loss of the whole river, shared among the dams at which the accidents start."""
    priors, downstream, failure = propagation._priors, propagation._downstream, propagation.failure
    order, waves = headwaters_first(downstream), failure * propagation._induced
    arriving = np.zeros(len(priors))
    for dam in order:
        if (below := downstream[dam]) is not None:
            arriving[below] += waves[dam]
    own_share = np.divide(priors, failure, out=np.ones(len(priors)), where=failure > 0)
    carried = failure * losses
    for dam in reversed(order):
        if (below := downstream[dam]) is not None and waves[dam] > 0:
            carried[dam] += carried[below] * (1 - own_share[below]) * waves[dam] / arriving[below]
    return carried * own_share
