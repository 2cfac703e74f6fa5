"""What is known of each year's flood: a value, or an interval that holds it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np
from scipy import special, stats

from ..caching import cached_property
from ._checks import Array
from .low_floods import low_floods

LESS_THAN, GREATER_THAN = "4", "8"
SIGNIFICANCE = 0.01
_NOT_OF_THE_RIVER = ("3", "O")
"""The USGS's codes for a dam's failure, and for a peak that was measured because it was large."""


def latest_year() -> int:
    """A water year is named for its end."""
    return date.today().year + 1


@dataclass(frozen=True)
class Interval:
    """A year's flood lay between these. They are equal for a flood that is known."""

    year: int
    low: float
    high: float


@dataclass(frozen=True)
class Threshold:
    """In these years any flood above this would be known, so a year without one stayed below it."""

    first_year: int
    last_year: int
    discharge: float

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)


@dataclass(frozen=True, eq=False)
class FloodYears:
    years: tuple[int, ...]
    peaks: tuple[float, ...]
    """Of the gauged years."""
    codes: tuple[str, ...] = ()
    """The USGS's, for each peak."""
    historic: tuple[Interval, ...] = ()
    thresholds: tuple[Threshold, ...] = ()
    low_threshold: float | None = None
    """Peaks below it are low floods. With None, the test finds them."""

    def __post_init__(self) -> None:
        gauged = set(self.years)
        for year in (*(each.year for each in self.historic), *(each.last_year for each in self.thresholds)):
            if year > latest_year():
                raise ValueError(f"The year {year} has not come yet, so nothing is known of its flood")
        for flood, repeats in zip(self.historic, _repeats(each.year for each in self.historic), strict=True):
            if not 0 < flood.low <= flood.high:
                raise ValueError(
                    f"The flood of {flood.year} runs from {flood.low:g} to {flood.high:g}, but its lower end must lie "
                    "above 0, and not above its upper end"
                )
            if repeats or flood.year in gauged:
                raise ValueError(f"The year {flood.year} has two floods. Keep one of them")
        for each in self.thresholds:
            if each.last_year < each.first_year or not each.discharge > 0:
                raise ValueError(
                    f"The threshold from {each.first_year} to {each.last_year} needs its years in order, and a "
                    "discharge above 0"
                )
        for earlier, later in pairwise(sorted(self.thresholds, key=lambda each: each.first_year)):
            if later.first_year <= earlier.last_year:
                raise ValueError(
                    f"The thresholds of {earlier.first_year} to {earlier.last_year} and of {later.first_year} to "
                    f"{later.last_year} overlap. A year has one threshold"
                )

    @property
    def has_history(self) -> bool:
        return bool(self.historic or self.thresholds)

    @cached_property
    def _codes(self) -> list[set[str]]:
        return [set(each.replace(",", " ").split()) for each in self.codes or [""] * len(self.peaks)]

    def _has(self, *codes: str) -> Array:
        return np.array([not each.isdisjoint(codes) for each in self._codes], dtype=bool)

    @cached_property
    def set_aside(self) -> list[int]:
        """The years whose peaks are no annual floods of the river."""
        return np.array(self.years)[self._has(*_NOT_OF_THE_RIVER)].tolist()

    @cached_property
    def _gauged(self) -> Array:
        return np.array(self.peaks, dtype=float)[~self._has(*_NOT_OF_THE_RIVER)]

    @cached_property
    def lowest_kept(self) -> float:
        """Any flood below it is known only to be so. It is 0 if there is none."""
        # A peak that is only less than some large value says nothing of how low it was.
        is_a_bound = self._has(LESS_THAN)[~self._has(*_NOT_OF_THE_RIVER)]
        ordered = np.sort(self._gauged[~is_a_bound | (self._gauged <= self._gauged[~is_a_bound].min(initial=np.inf))])
        if self.low_threshold is None:
            count = low_floods(ordered)
        elif self.low_threshold:
            return self.low_threshold
        else:
            count = int((ordered == 0).sum())
        return float(ordered[min(count, len(ordered) - 1)]) if count else 0.0

    @property
    def low_count(self) -> int:
        return int((self._gauged < self.lowest_kept).sum())

    @cached_property
    def assumed_threshold(self) -> tuple[Threshold, ...]:
        """Historic floods that no threshold covers are taken as all of their size, in the ungauged years since."""
        covered = {year for each in self.thresholds for year in each.years}
        if not (loose := [flood for flood in self.historic if flood.year not in covered]):
            return ()
        first_year = min(flood.year for flood in loose)
        last = max(min(self.years, default=first_year) - 1, *(flood.year for flood in loose))
        free = np.array(sorted(set(range(first_year, last + 1)) - covered - set(self.years)))
        runs = np.split(free, np.flatnonzero(np.diff(free) > 1) + 1)
        return tuple(Threshold(int(run[0]), int(run[-1]), min(flood.low for flood in loose)) for run in runs)

    @property
    def guessed_thresholds(self) -> list[Threshold]:
        """Those of the assumed ones that speak for some year without a flood."""
        with_a_flood = {flood.year for flood in self.historic}
        return [each for each in self.assumed_threshold if not with_a_flood.issuperset(each.years)]

    @cached_property
    def floods(self) -> list[Interval]:
        """Each year that has a flood of its own."""
        found = []
        for year, peak, code in zip(self.years, self.peaks, self._codes, strict=True):
            if not any(each in code for each in _NOT_OF_THE_RIVER):
                found.append(Interval(year, peak * (LESS_THAN not in code), np.inf if GREATER_THAN in code else peak))
        lowest = self.lowest_kept
        return [Interval(each.year, 0.0, lowest) if each.high < lowest else each for each in (*found, *self.historic)]

    @cached_property
    def _perceived(self) -> dict[int, float]:
        thresholds = (*self.thresholds, *self.assumed_threshold)
        return {year: max(each.discharge, self.lowest_kept) for each in thresholds for year in each.years}

    @cached_property
    def intervals(self) -> "CountedIntervals":
        counts = Counter((each.low, each.high) for each in self.floods if each.low < each.high)
        with_a_flood = {each.year for each in self.floods} | set(self.years)
        counts.update((0.0, flow) for year, flow in self._perceived.items() if year not in with_a_flood)
        ends = np.array(list(counts), dtype=float).reshape(-1, 2)
        return CountedIntervals(ends[:, 0], ends[:, 1], np.array(list(counts.values()), dtype=float))

    @cached_property
    def exact(self) -> Array:
        return np.array([each.low for each in self.floods if each.low == each.high])

    @property
    def count(self) -> int:
        """Of all the years that say something."""
        return len(self.exact) + int(self.intervals.counts.sum())

    @cached_property
    def perception(self) -> Counter[float]:
        """How many years have each threshold, below which their floods would not be known."""
        by_year = dict(self._perceived)
        for each in self.floods:
            if each.high < by_year.get(each.year, np.inf):
                by_year[each.year] = each.high if each.low == 0 else self.lowest_kept
        return Counter(flow for year, flow in by_year.items() if year not in self.set_aside)

    @cached_property
    def contradicted_thresholds(self) -> list[Threshold]:
        """Their ungauged years list far fewer floods above them than the gauged years have, by Fisher's exact test."""
        found = []
        for each in self.thresholds:
            years, gauged = set(each.years) - set(self.years), int((self._gauged > each.discharge).sum())
            listed = sum(flood.year in years and flood.high >= each.discharge for flood in self.historic)
            if (
                gauged
                and stats.hypergeom.cdf(listed, len(years) + len(self._gauged), listed + gauged, len(years))
                < SIGNIFICANCE
            ):
                found.append(each)
        return found

    @property
    def surest_peaks(self) -> Array:
        """Those of the gauged years that the river is known to have reached."""
        return np.array(self.peaks, dtype=float)[~self._has(LESS_THAN, *_NOT_OF_THE_RIVER)]

    def chance_of_reaching(self, flow: float, aep: float) -> tuple[int, int, float]:
        """How many floods reached `flow`, of how many years that would show one, and the chance of so many."""
        historic = {flood.year for flood in self.historic if flood.low >= flow}
        spans = (*self.thresholds, *self.assumed_threshold)
        watched = (each for each in spans if each.discharge <= flow or not historic.isdisjoint(each.years))
        years = len({*self.years, *historic, *(year for each in watched for year in each.years)})
        count = len(historic) + int((self.surest_peaks >= flow).sum())
        return count, years, float(special.bdtrc(count - 1, years, aep))

    def plotting_positions(self) -> tuple[Array, list[Interval]]:
        """Each flood's AEP, from the largest down, by how often each threshold is passed (Hirsch and Stedinger)."""
        floods = sorted((each for each in self.floods if each.low > 0), key=lambda each: -middle_of(each))
        sizes, found, above = np.array([middle_of(each) for each in floods]), np.zeros(len(floods)), 0.0
        thresholds = sorted({*self.perception, min(*self.perception, sizes.min())}, reverse=True)
        for upper, lower in pairwise([np.inf, *thresholds]):
            between = (sizes >= lower) & (sizes < upper)
            seen_by = np.array([self._perceived.get(each.year, 0.0) <= lower for each in floods])
            years = (
                sum(count for flow, count in self.perception.items() if flow <= lower)
                - (seen_by & (sizes >= upper)).sum()
            )
            added = (1 - above) * min(between.sum() / max(years, 1), 1.0)
            found[between] = above + added * np.arange(1, between.sum() + 1) / (between.sum() + 1)
            above += added
        return found, floods


@dataclass(frozen=True, eq=False)
class CountedIntervals:
    """Like intervals stand once, with their number of years."""

    lows: Array
    highs: Array
    counts: Array


def middle_of(flood: Interval) -> float:
    return float(np.sqrt(flood.low * flood.high)) if np.isfinite(flood.high) else flood.low


def _repeats(years: Iterator[int]) -> Iterator[bool]:
    seen = set()
    for year in years:
        yield year in seen
        seen.add(year)
