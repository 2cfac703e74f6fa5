"""Loads that several dams share: each has the normal score √ρ Z + √(1 − ρ) ε, with one Z for the river."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ..caching import cached, cached_property
from ._checks import Array

_LOWEST, _HIGHEST = -3.0, 8.0
_POINTS_A_CELL = 8
_RANGE_OF_Z = 0.4
"""As a share of a dam's own scatter."""


@dataclass(frozen=True, eq=False)
class Cells:
    """Ranges of a normal score. The first and the last also take in the tails beyond them."""

    edges: Array

    @classmethod
    def narrowing(cls, widest: float, narrowest: float) -> "Cells":
        """Narrower in the upper tail, so that no cell holds much of what lies above its start."""
        edges = [_LOWEST]
        while (score := edges[-1]) < _HIGHEST:
            edges.append(score + max(widest / max(score, 1.0), narrowest) * (2 if score < -1 or score > 6 else 1))
        return cls(np.array(edges))

    def __len__(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def chances(self) -> Array:
        return self._within(np.zeros(1), 1.0)[0]

    @property
    def middles(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    def _within(self, means: Array, spread: float) -> Array:
        bounds = (np.array([-np.inf, *self.edges[1:-1], np.inf]) - means[:, None]) / spread
        tails = ndtr(-np.abs(bounds))
        below, above = np.where(bounds < 0, tails, 1 - tails), np.where(bounds < 0, 1 - tails, tails)
        return np.where(bounds[:, :-1] < 0, np.diff(below), -np.diff(above))

    def filled_to(self, shares: Array, total: float) -> Array:
        """Shares of the cells that add up to `total`: these scaled down, or with the rest in the highest cells."""
        if (present := float(self.chances @ shares)) >= total:
            return shares * (total / present if present else 0.0)
        room = self.chances * (1 - shares)
        in_higher_cells = np.append(np.cumsum(room[:0:-1])[::-1], 0.0)
        return shares + np.clip(total - present - in_higher_cells, 0, room) / self.chances


@dataclass(frozen=True, eq=False)
class Sharing:
    """Given the river's Z, the dams' scores are independent."""

    chances: Array
    """Of each range of Z."""
    scores: Array
    """For each range of Z, the probability of each cell of a dam's score."""


@cached(32)
def sharing(cells: Cells, correlation: float) -> Sharing:
    if correlation == 0:
        return Sharing(np.ones(1), cells.chances[None])
    if correlation == 1:
        return Sharing(cells.chances, np.eye(len(cells)))
    above = np.cumsum(cells.chances[::-1])[::-1]
    places = (np.arange(_POINTS_A_CELL) + 0.5) / _POINTS_A_CELL
    shared = -ndtri(above[:, None] - cells.chances[:, None] * places).ravel()
    # Where each dam's own scatter is wide, Z needs fewer ranges. What varies within one is no longer shared, and a
    # slightly higher correlation makes up for that.
    width = _RANGE_OF_Z * math.sqrt(1 - correlation)
    correlation /= 1 - width**2 / 12
    scores = cells._within(math.sqrt(correlation) * shared, math.sqrt(1 - correlation))
    by_cell = cells.chances[:, None] * scores.reshape(len(cells), _POINTS_A_CELL, -1).mean(axis=1)
    firsts = np.flatnonzero(np.diff(np.floor(cells.middles / width), prepend=-np.inf))
    chances = np.add.reduceat(cells.chances, firsts)
    return Sharing(chances, np.add.reduceat(by_cell, firsts) / chances[:, None])
