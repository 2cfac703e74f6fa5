"""What a failure at some pools takes, as a dam's tables of losses give it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods._checks import Array
from ...methods.life_loss import Deaths
from ...study.consequences import TIMES, Losses, lives_of, read_at
from ...study.failure_mode import FailureMode
from ...study.model import Dam
from .screening import screened

_SLICES = 8
"""A range of lives lost enters the F-N curve as this many equally likely values."""
_A_CENTIMETRE = 0.01


@dataclass(frozen=True)
class Leeway:
    """How far a toll may be out: by so many lives on average, all in this share of the failures."""

    lives: float
    share: float

    @classmethod
    def of(cls, lives: Array | float, shares: Array | float = 1.0) -> "Leeway":
        lives = np.maximum(lives, 0.0)
        return cls(float(np.sum(lives * shares)), float(np.sum((lives > 0) * shares)))

    def __add__(self, other: "Leeway") -> "Leeway":
        return Leeway(self.lives + other.lives, self.share + other.share)


_NONE = Leeway(0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Toll:
    """Given a failure. Deaths and cost are incremental: beyond what the same flood takes while the dam stands."""

    deaths: Deaths
    cost: float
    lives_anyway: float = 0.0
    cost_anyway: float = 0.0
    fewer: Leeway = _NONE
    more: Leeway = _NONE
    is_the_worst_row: bool = False
    """The pool is not known."""
    below_its_table: float = 0.0
    """The share of the failures that occur at pools below the first row."""
    beyond_its_table: float = 0.0
    """The share of the lives that are lost at pools above the last row."""

    @property
    def lives(self) -> float:
        return self.deaths.expected


@cached(256)
def _by_situation(rows: tuple[Losses, ...], percentile: float | None, slices: int) -> Array:
    """The lives lost in each row: by day in each slice of their range, and then by night."""
    if percentile is not None:
        return np.array([lives_of(rows, time).pert_quantile(percentile) for time in TIMES])
    if slices == 1:
        return np.array([lives_of(rows, time).pert_mean for time in TIMES])
    return np.vstack([lives_of(rows, time).pert_slices(slices) for time in TIMES])


@dataclass(frozen=True)
class LossTables:
    dam: Dam

    @cached_property
    def _situations(self) -> Array:
        """The probability of each."""
        stated = self.dam.consequences
        slices = _SLICES if self.dam.has_ranges_of_lives and stated.percentile is None else 1
        return np.repeat([stated.day_share, 1 - stated.day_share], slices) / slices

    @cached_property
    def _stated_lives(self) -> float:
        return self.dam.consequences.lives + sum(place.lives for place in screened(self.dam))

    def lives_at(self, levels: Array, rows: tuple[Losses, ...], is_a_failure: bool = True) -> Array:
        """By situation and level."""
        if not rows:
            return np.zeros((len(self._situations), len(levels)))
        by_row = _by_situation(rows, self.dam.consequences.percentile, len(self._situations) // len(TIMES))
        return np.array([read_at(levels, rows, values, is_a_failure) for values in by_row])

    def mean_lives_at(self, levels: Array, rows: tuple[Losses, ...], is_a_failure: bool = True) -> Array:
        return self._situations @ self.lives_at(levels, rows, is_a_failure)

    def _costs_at(self, levels: Array, rows: Sequence[Losses], is_a_failure: bool = True) -> Array | None:
        if not rows or rows[0].cost is None:
            return None
        return read_at(levels, rows, np.array([row.cost for row in rows]), is_a_failure)

    def _failure_table(self, mode: FailureMode | None) -> tuple[Losses, ...]:
        if mode and (mode.with_failure or mode.lives is not None):
            return mode.with_failure
        return self.dam.consequences.with_failure

    def _failure_costs(self, levels: Array, mode: FailureMode | None) -> Array:
        stated = self.dam.consequences
        sources = (
            self._costs_at(levels, mode.with_failure) if mode else None,
            mode.cost if mode else None,
            self._costs_at(levels, stated.with_failure),
            stated.cost,
        )
        return next(source for source in sources if source is not None) + 0 * levels

    def _further_deaths(self, levels: Array, rows: tuple[Losses, ...]) -> Array:
        """If the lives lost rose beyond the table as steeply as they do at its end."""
        if len(rows) < 2:
            return np.zeros(len(levels))
        ends = np.array([rows[-2].level, rows[-1].level])
        slope = float(np.diff(self.mean_lives_at(ends, rows))[0] / np.diff(ends)[0])
        return max(slope, 0.0) * np.maximum(levels - ends[1], 0.0)

    def _at(self, levels: Array, shares: Array, mode: FailureMode | None, is_a_flood: Array | bool = True) -> Toll:
        """`shares` of the failures occur at each level. What a flood would take anyway is left out."""
        rows, without = self._failure_table(mode), self.dam.consequences.without_failure
        constant = self._stated_lives if not mode or mode.lives is None else mode.lives
        lives = self.lives_at(levels, rows) + (0.0 if rows else constant)
        anyway = np.minimum(self.lives_at(levels, without, is_a_failure=False), lives) * is_a_flood
        costs, costs_anyway = self._failure_costs(levels, mode), self._costs_at(levels, without, is_a_failure=False)
        costs_anyway = np.minimum(0.0 if costs_anyway is None else costs_anyway, costs) * is_a_flood
        by_level = self._situations @ (lives - anyway)
        is_below = levels < (rows[0].level - _A_CENTIMETRE if len(rows) > 1 else -np.inf)
        is_beyond = levels > (rows[-1].level if len(rows) > 1 else np.inf)
        return Toll(
            Deaths.of(lives - anyway, np.outer(self._situations, shares)),
            float((costs - costs_anyway) @ shares),
            float(self._situations @ anyway @ shares),
            float(costs_anyway @ shares),
            fewer=Leeway.of(by_level * is_below, shares),
            more=Leeway.of(self._further_deaths(levels, rows), shares),
            below_its_table=float(is_below @ shares),
            beyond_its_table=float(by_level * is_beyond @ shares / (by_level @ shares or 1)),
        )
