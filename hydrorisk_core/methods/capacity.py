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

    def lifts_lost(self, powered: bool = True) -> Array:
        """Element k is the probability that the group as a whole falls k lifts short of fully open."""
        reached = (1 - self.failure) * (1 - self.step_failure) ** np.arange(self.steps)
        one = np.concatenate([[self.failure], reached[:-1] * self.step_failure, reached[-1:]])[::-1]
        lost = np.ones(1)
        for _ in range(self.count):
            lost = np.convolve(lost, one)
        all_fail = self.common_failure if powered or not self.needs_power else 1.0
        lost *= 1 - all_fail
        lost[-1] += all_fail
        return lost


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


def available_capacity(groups: Sequence[OutletGroup], power_loss: float = 0.0, most_states: int = 4096) -> Capacity:
    """Convolve the groups, with and without power, and mix the two."""
    groups = [group for group in groups if group.capacity > 0]
    full = float(sum(group.count * group.capacity for group in groups))
    if full == 0:
        return Capacity(np.zeros(1), np.ones(1))
    supplies = [(True, 1 - power_loss)] + ([(False, power_loss)] if power_loss > 0 else [])
    losses, weights = [], []
    for powered, chance in supplies:
        lost, weight = np.zeros(1), np.array([chance])
        for group in groups:
            lifts = group.lifts_lost(powered)
            lost, weight = _merge(
                np.add.outer(np.arange(len(lifts)) * group.capacity / group.steps, lost).ravel(),
                np.outer(lifts, weight).ravel(),
                full,
            )
            if len(lost) > most_states:
                return _on_a_grid(groups, supplies, full, most_states)
        losses.append(lost)
        weights.append(weight)
    lost, weight = _merge(np.concatenate(losses), np.concatenate(weights), full)
    left = full - lost[::-1]
    return Capacity(np.where(left > ROUNDING * full, left, 0.0), weight[::-1])


def _merge(lost: Array, weight: Array, full: float) -> tuple[Array, Array]:
    order = np.argsort(lost, kind="stable")
    lost, weight = lost[order], weight[order]
    starts = np.concatenate([[0], np.flatnonzero(lost[1:] - lost[:-1] > ROUNDING * full / 10) + 1])
    return lost[starts], np.add.reduceat(weight, starts)


def _on_a_grid(groups: list[OutletGroup], supplies: list[tuple[bool, float]], full: float, states: int) -> Capacity:
    """Round every loss up: first to a fine grid, so that little error builds up, then once to `states` states."""
    cells = max(_GRID, states)
    mixed = np.zeros(cells + len(groups) + 1)
    for powered, chance in supplies:
        weight = np.array([chance])
        for group in groups:
            lifts = group.lifts_lost(powered)
            shifts = np.ceil(np.arange(len(lifts)) * group.capacity / group.steps / full * cells).astype(int)
            before, weight = weight, np.zeros(len(weight) + shifts[-1])
            for shift, probability in zip(shifts, lifts, strict=True):
                weight[shift : shift + len(before)] += probability * before
        mixed[: len(weight)] += weight
    coarse = np.minimum(np.ceil(np.arange(len(mixed)) * states / cells).astype(int), states)
    values = np.linspace(0, full, states + 1)
    return Capacity(values, np.bincount(coarse, mixed)[::-1], full * (len(groups) / cells + 1 / states))
