"""What one dam's failure takes, by the way in which it fails and the pool that it fails at."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...caching import cached, cached_property
from ...methods._checks import Array
from ...methods.life_loss import Deaths, at_one_percentile
from ...study.failure_mode import FailureMode
from ...study.model import Dam
from ..failure_modes import Mode
from ..ledger.lines import Cause, Line
from ..pool.annual_pool import annual_pool
from ..structures import structure_failures
from .loss_tables import Leeway, LossTables, Toll
from .screening import screened


@dataclass(frozen=True)
class Tolls(LossTables):
    @property
    def is_constant(self) -> bool:
        """Every failure takes the same."""
        stated = self.dam.consequences
        by_mode = any(mode.has_consequences for mode in self.dam.modes.values())
        return not (stated.with_failure or stated.without_failure or by_mode)

    @cached_property
    def _modes_with_lives(self) -> list[FailureMode]:
        return [mode for mode in self.dam.modes.values() if mode.with_failure or mode.lives is not None]

    def _by_row(self, mode: FailureMode | None, is_a_flood: bool, up_to: float = np.inf) -> list[Toll]:
        tables = (*self._failure_table(mode), *self.dam.consequences.without_failure)
        levels = np.unique([row.level for row in tables] or [0.0])
        if without := self.dam.consequences.without_failure:
            levels = np.append(np.nextafter(without[0].level, -np.inf), levels)
        return [self._at(np.array([level]), np.ones(1), mode, is_a_flood) for level in np.minimum(levels, up_to)]

    def _at_the_worst_pool(self, mode: FailureMode | None, is_a_flood: bool) -> Toll:
        tolls = self._by_row(mode, is_a_flood)
        worst = max(tolls, key=lambda toll: toll.lives)
        fewer = Leeway.of(worst.lives - min(toll.lives for toll in tolls))
        cost = max(toll.cost for toll in tolls)
        return Toll(worst.deaths, cost, worst.lives_anyway, worst.cost_anyway, fewer, is_the_worst_row=True)

    def _of_the_worst_mode(self, is_a_flood: bool) -> Toll:
        tolls = [self._at_the_worst_pool(mode, is_a_flood) for mode in self._modes_with_lives]
        return max(tolls, key=lambda toll: toll.lives)

    def _with_no_known_pool(self, is_a_flood: bool) -> Toll:
        stated = self.dam.consequences
        if self.is_constant:
            return Toll(Deaths.certain(self._stated_lives), stated.cost)
        if not stated.states_lives and self._modes_with_lives:
            worst = self._of_the_worst_mode(is_a_flood)
            return replace(worst, fewer=Leeway.of(worst.lives))
        worst = self._at_the_worst_pool(None, is_a_flood)
        if "lives" not in stated.given():
            return worst
        return Toll(Deaths.certain(stated.lives), stated.cost if "cost" in stated.given() else worst.cost)

    @cached_property
    def at_any_pool(self) -> Toll:
        """For a cause that does not say how high the pool is."""
        return self._with_no_known_pool(is_a_flood=True)

    @cached_property
    def by_a_wave(self) -> Toll:
        """The flood that a wave brings would not have come anyway."""
        return self._with_no_known_pool(is_a_flood=False)

    @cached_property
    def most(self) -> float:
        """The deaths that no failure exceeds."""
        if self.is_constant:
            return self._stated_lives
        tables = (self.dam.consequences.with_failure, *(mode.with_failure for mode in self._modes_with_lives))
        top = np.array([self.dam.span_of_the_pool[1] if self.dam.has_a_pool else 0.0])
        by_table = [
            self.lives_at(np.array([row.level for row in rows]), rows).max() + self._further_deaths(top, rows)[0]
            for rows in tables
            if rows
        ]
        return float(max([self._stated_lives, *by_table, *(mode.lives or 0 for mode in self._modes_with_lives)]))

    def states_lives_of(self, cause: Cause) -> bool:
        return self.dam.consequences.states_lives or _own_mode(cause.mode) in self._modes_with_lives

    @cached_property
    def lies_below_the_pool(self) -> bool:
        """A table ends below every pool, so it is likely on another datum."""
        return any(
            len(rows) > 1 and rows[-1].level < self.dam.span_of_the_pool[0] for rows in self.dam.tables_of_losses
        )

    @cached_property
    def _is_a_flood(self) -> Array:
        """By band. The years below an entered curve are only counted at its first row, and may have any lower pool."""
        return np.arange(len(annual_pool(self.dam).chances)) >= bool(self.dam.pool_frequency)

    def _in_a_years_flood(self, shares: Array, mode: FailureMode | None) -> Toll:
        levels = annual_pool(self.dam).middles
        toll = self._at(levels, shares, mode, self._is_a_flood)
        if self._is_a_flood[0] or not shares[0]:
            return toll
        worst = max(each.lives for each in self._by_row(mode, is_a_flood=False, up_to=levels[0]))
        counted = self._at(levels[:1], np.ones(1), mode, is_a_flood=False).lives
        return replace(toll, more=toll.more + Leeway.of(worst - counted, shares[0]))

    @cached_property
    def _as_entered(self) -> Toll:
        """An entered probability may stand for the worst of the modes."""
        toll = self.at_any_pool
        if not self._modes_with_lives:
            return toll
        return replace(toll, more=Leeway.of(self._of_the_worst_mode(is_a_flood=True).lives - toll.lives))

    @cached_property
    def _under_the_pool(self) -> dict[Mode, Toll]:
        pool, modes = annual_pool(self.dam), structure_failures(self.dam).modes_under("pool")
        return {
            mode: self._in_a_years_flood(by_band / by_band.sum(), _own_mode(mode))
            for mode, by_band in zip(modes, pool.failures_by_band(modes), strict=True)
            if by_band.any()
        }

    def of(self, line: Line, cause: Cause) -> Toll:
        if self.is_constant:
            return self.at_any_pool
        if line.key.threat in ("wave", "outside_dam"):
            return self.by_a_wave
        if line.key.threat == "entered":
            return self._as_entered
        mode = _own_mode(cause.mode)
        if cause.mode and cause.mode.load == "pool":
            return self._under_the_pool.get(cause.mode, self.at_any_pool)
        if line.key.threat == "earthquake" and self.dam.usual_level is not None:
            return self._at(*structure_failures(self.dam).pools_of_a_shaken(line.key.structure, cause.mode), mode)
        return self._at_the_worst_pool(mode, True) if mode and mode.has_consequences else self.at_any_pool

    @cached_property
    def background(self) -> tuple[float, float]:
        """The lives and the cost that floods take in a year, if the dam cannot fail."""
        if not (rows := self.dam.consequences.without_failure):
            return 0.0, 0.0
        pool = annual_pool(self.dam)
        costs = self._costs_at(pool.middles, rows, is_a_failure=False)
        lives = self.mean_lives_at(pool.middles, rows, is_a_failure=False)
        chances = pool.chances * self._is_a_flood
        return float(lives @ chances), 0.0 if costs is None else float(costs @ chances)

    @cached_property
    def places(self) -> dict[str, float]:
        """The share of its lives lost that each named place holds."""
        shares = [(row.name, row.share) for row in self.dam.consequences.shared]
        shares += [(each.place.name, each.lives / (self._stated_lives or 1)) for each in screened(self.dam)]
        found: dict[str, float] = {}
        for name, share in shares:
            if place := " ".join(name.casefold().split()):
                found[place] = found.get(place, 0.0) + share
        return found


def _own_mode(mode: Mode | None) -> FailureMode | None:
    return mode.source if mode and isinstance(mode.source, FailureMode) else None


@cached(2048)
def tolls_of(dam: Dam) -> Tolls:
    return Tolls(dam)


def together(fallen: Sequence[tuple[Tolls, Deaths]]) -> Deaths:
    """Of dams that fail in one event. Their tolls are high together, and each place loses the largest of its own."""
    if len(fallen) == 1:
        return fallen[0][1]
    counts, chances = at_one_percentile([deaths for _, deaths in fallen])
    total = counts.sum(axis=0)
    for place in {place for tolls, _ in fallen for place in tolls.places}:
        there = np.array([tolls.places.get(place, 0.0) for tolls, _ in fallen])[:, None] * counts
        total -= there.sum(axis=0) - there.max(axis=0)
    return Deaths.of(total, chances)
