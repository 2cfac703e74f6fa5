"""The distribution of the discharge capacity that a spillway has when a flood comes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array

ROUNDING = 1e-12
"""Totals closer than this share are one total: 0.1 + 0.2 passes a demand of 0.3."""
_GRID = 2**16


@dataclass(frozen=True)
class OutletGroup:
    """Like outlets. Each opens in `steps` equal lifts, and stays where it is when a lift fails."""

    count: int
    capacity: float
    failure: float
    """One outlet fails to open, independently of the others."""
    common_failure: float = 0.0
    """All of the group fail together."""
    needs_power: bool = False
    steps: int = 1
    step_failure: float = 0.0
    """Each lift after the first fails."""
    can_jam: bool = True

    def lifts_lost(self, jamming: Array, powered: Array) -> Array:
        """For each situation, the probability that the group as a whole falls 0, 1, 2, … lifts short of open."""
        failure = (self.failure + (1 - self.failure) * jamming * self.can_jam)[:, None]
        reached = (1 - failure) * (1 - self.step_failure) ** np.arange(self.steps)
        one = np.concatenate([failure, reached[:, :-1] * self.step_failure, reached[:, -1:]], axis=1)[:, ::-1]
        lost = np.ones_like(failure)
        for _ in range(self.count):
            lost = _add_shifted(lost, one, range(self.steps + 1))
        all_fail = np.where(powered | (not self.needs_power), self.common_failure, 1.0)
        lost *= 1 - all_fail[:, None]
        lost[:, -1] += all_fail
        return lost


def _add_shifted(weight: Array, chances: Array, shifts: Sequence[int]) -> Array:
    """Convolve each row of `weight` with the same row of `chances`, whose columns stand at `shifts`."""
    total = np.zeros((len(weight), weight.shape[1] + shifts[-1]))
    for column, shift in enumerate(shifts):
        total[:, shift : shift + weight.shape[1]] += chances[:, column, None] * weight
    return total


@dataclass(frozen=True)
class Situations:
    """Exclusive situations, within each of which the groups of outlets are independent."""

    chances: Array
    jamming: Array
    """An earthquake jams each outlet."""
    powered: Array

    @classmethod
    def of(cls, power_loss: ArrayLike, chances: ArrayLike = 1.0, jamming: ArrayLike = 0.0) -> "Situations":
        """Split each of some kinds of event by whether the power holds."""
        loss, chance, jams = np.broadcast_arrays(np.atleast_1d(power_loss), chances, jamming)
        split = np.concatenate([chance * (1 - loss), chance * loss])
        return cls(split[split > 0], np.tile(jams, 2)[split > 0], np.repeat([True, False], len(loss))[split > 0])


@dataclass(frozen=True)
class Capacity:
    """Capacity states in rising order. The last is the full capacity."""

    values: Array
    probabilities: Array
    rounded_by: float = 0.0
    """The most by which a state was rounded down to keep the states few."""

    @property
    def full(self) -> float:
        return float(self.values[-1])

    @property
    def any_loss(self) -> float:
        return min(float(self.probabilities[:-1].sum()), 1.0)

    def shortfall(self, demand: ArrayLike) -> Array:
        """Probability that the capacity is below `demand`."""
        below = np.minimum(np.concatenate([[0.0], np.cumsum(self.probabilities[:-1]), [1.0]]), 1.0)
        return below[np.searchsorted(self.values, np.asarray(demand) * (1 - ROUNDING))]


def available_capacity(
    groups: Sequence[OutletGroup], situations: Situations | None = None, most_states: int = 4096
) -> Capacity:
    """Convolve the groups within each situation, and mix the situations."""
    situations = situations or Situations.of(0.0)
    groups = [group for group in groups if group.capacity > 0]
    full = float(sum(group.count * group.capacity for group in groups))
    lost, weight = np.zeros(1), situations.chances[:, None]
    for group in groups:
        lifts = group.lifts_lost(situations.jamming, situations.powered)
        lost = np.add.outer(np.arange(lifts.shape[1]) * group.capacity / group.steps, lost).ravel()
        order = np.argsort(lost, kind="stable")
        starts = np.flatnonzero(np.diff(lost[order], prepend=-np.inf) > ROUNDING * full / 10)
        if len(starts) > most_states:
            return _on_a_grid(groups, situations, full, most_states)
        lost = lost[order[starts]]
        weight = np.add.reduceat((lifts[:, :, None] * weight[:, None, :]).reshape(len(weight), -1)[:, order], starts, 1)
    left = full - lost[::-1]
    return Capacity(np.where(left > ROUNDING * full, left, 0.0), weight.sum(axis=0)[::-1])


def _on_a_grid(groups: list[OutletGroup], situations: Situations, full: float, states: int) -> Capacity:
    """Round every loss up: first to a fine grid, so that little error builds up, then once to `states` states."""
    cells = max(_GRID // len(situations.chances), states)
    weight = situations.chances[:, None]
    for group in groups:
        lifts = group.lifts_lost(situations.jamming, situations.powered)
        shifts = np.ceil(np.arange(lifts.shape[1]) * group.capacity / group.steps / full * cells).astype(int)
        weight = _add_shifted(weight, lifts, shifts.tolist())
    coarse = np.minimum(np.ceil(np.arange(weight.shape[1]) * states / cells).astype(int), states)
    values = np.linspace(0, full, states + 1)
    return Capacity(values, np.bincount(coarse, weight.sum(axis=0))[::-1], full * (len(groups) / cells + 1 / states))


def state_probabilities(groups: Sequence[OutletGroup], situations: Situations) -> Array:
    """Every combination of the lifts that each group loses, with the last group's changing fastest."""
    weight = situations.chances[:, None]
    for group in groups:
        lifts = group.lifts_lost(situations.jamming, situations.powered)
        weight = (weight[:, :, None] * lifts[:, None, :]).reshape(len(weight), -1)
    return weight.sum(axis=0)
