"""How failures spread among dams that share their loads: the figures of the whole river."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import reduce

import numpy as np

from ...caching import cached_property
from ...methods import risk
from ...methods._checks import Array
from ...methods.events import any_of
from ..years import Passages, mixed
from .course import Arrival
from .strikes import Strikes
from .walk import Fate, Flow, Tagging, Tags, joined

_MOST_TOLD_APART = 8
"""With more dams than this, one that falls in two episodes of one year is counted twice. That errs toward safety."""
_STEPS_OF_A_LONG_RIVER = 400
_LONGEST_RUN = 20
_NEVER_QUITE = 1e-200
"""Stands in for a probability of 0, so that what would follow from such a failure is still known."""


class _Tally(Tagging):
    """Each fate of a dam leaves a mark, and `combine` makes one of two."""

    blank = 0

    def __init__(self, marks: Mapping[tuple[str, Fate], int], combine: np.ufunc) -> None:
        self.marks, self.combine = marks, combine

    def after(self, tag: Hashable, dam: str, arrival: Arrival, fate: Fate) -> Tags:
        return self.joined(tag, self.marks.get((dam, fate), 0))

    def joined(self, first: Hashable, second: Hashable) -> Tags:
        return [(int(self.combine(first, second)), 1.0)]


class _Runs(Tagging):
    """The blank tag holds all the probability. Each other holds the part in which every dam since one has fallen.

    It is that dam, whether it failed by itself, and the number of dams lost.
    """

    def after(self, tag: Hashable, dam: str, arrival: Arrival, fate: Fate) -> Tags:
        if fate is Fate.STANDS:
            return [] if tag else [(None, 1.0)]
        if not isinstance(tag, tuple):
            return [(None, 1.0), ((dam, fate is Fate.FAILS_ALONE, 1), 1.0)]
        origin, is_alone, lost = tag
        return [((origin, is_alone, lost + 1), 1.0)] if lost < (_LONGEST_RUN if is_alone else 2) else []

    def joined(self, first: Hashable, second: Hashable) -> Tags:
        return [] if first and second else [(first or second, 1.0)]


class SharedSpreading:
    def __init__(self, strikes: Strikes) -> None:
        self.strikes, self.basin = strikes, strikes.basin
        self._are_told_apart = len(self.basin.keys) <= _MOST_TOLD_APART
        self.most_steps = 10_000 if self._are_told_apart else _STEPS_OF_A_LONG_RIVER
        self._numbers = {key: number for number, key in enumerate(self.basin.keys)}

    @cached_property
    def inherited(self) -> Array:
        return np.array([self.strikes.total((key, None), "probability") for key in self.basin.keys])

    @cached_property
    def _runs(self) -> dict[tuple[str, bool, int], float]:
        conditions, runs = self.basin.conditions, defaultdict[tuple[str, bool, int], float](float)
        chances = np.append(np.ones(conditions.shared_episodes), self.basin.chances_of_starts() + _NEVER_QUITE)
        for step in self.basin.walk(_Runs(), to_the_mouth=True):
            for (_, tag), by_kind in step.leaving.items():
                if isinstance(tag, tuple):
                    runs[tag] += float(conditions.by_episode(by_kind.sum(axis=1)) @ chances)
        return runs

    @cached_property
    def induced(self) -> Array:
        def link(key: str) -> float:
            stage = self.basin.stages[key]
            if (entered := self.basin.study.dams[key].induced) is not None or not stage.leaving:
                return 1.0 if entered is None else entered
            falls, with_the_next = (self._runs[key, True, lost] + self._runs[key, False, lost] for lost in (1, 2))
            return min(with_the_next / falls, 1.0)

        return np.array([link(key) for key in self.basin.keys])

    @cached_property
    def passages(self) -> Passages:
        found: Passages = {}
        for origin, number in self._numbers.items():
            found[number] = {}
            for lost, dam in zip(range(1, _LONGEST_RUN), self.basin.study.below(origin), strict=False):
                if dam in self._numbers and (so_far := self._runs[origin, True, lost]):
                    found[number][self._numbers[dam]] = min(self._runs[origin, True, lost + 1] / so_far, 1.0)
        return found

    @cached_property
    def any_failure(self) -> list[float]:
        """A wave needs a first failure, so this is the union of the dams' own."""
        basin, conditions, found = self.basin, self.basin.conditions, []
        for year in basin.years:
            owns = [basin.own(key) for key in basin.keys if key not in year.struck]
            flooded = [conditions.floods @ own.in_the_storm() for own in owns]
            shaken = [conditions.shakings @ own.in_the_earthquake() for own in owns]
            starts = np.zeros(len(conditions.starts))
            shared = [np.concatenate([*each, starts]) for each in zip(flooded, shaken, strict=True)]
            episodes = conditions.by_episode(risk.union(np.minimum([np.zeros(len(conditions)), *shared], 1.0)))
            apart = (own.total(episode) for own in owns for episode in ("alone", "outside_dam"))
            struck = (year.priors[number] for key, number in self._numbers.items() if key in year.struck)
            found.append(any_of([*episodes.tolist(), *apart, *struck]))
        return found

    def _tallied(self, tally: _Tally, most: int) -> list[Array]:
        """For each kind of year, the probability of each tally from 0 to `most`."""
        basin, conditions = self.basin, self.basin.conditions
        mouths = [step.leaving for step in basin.walk(tally, to_the_mouth=True) if not basin.stages[step.dam].leaving]
        river: Flow = reduce(lambda first, second: joined(first, second, np.ones((1, 1, 1)), tally), mouths)
        episodes = np.zeros((conditions.shared_episodes + len(conditions.starts), most + 1))
        for (_, tag), chances in river.items():
            assert isinstance(tag, int)
            episodes[:, tag] += conditions.by_episode(chances[:, 0])

        def together(first: Array, second: Array) -> Array:
            ours, theirs = np.flatnonzero(first), np.flatnonzero(second)
            tallies = np.minimum(tally.combine.outer(ours, theirs), most)
            return np.bincount(tallies.ravel(), np.outer(first[ours], second[theirs]).ravel(), most + 1)

        nothing, starts = np.eye(1, most + 1)[0], episodes[conditions.shared_episodes :]
        of_starts = list(zip(conditions.starts, basin.chances_of_starts(), starts, strict=True))
        found = []
        for year in basin.years:
            parts = list(episodes[: conditions.shared_episodes])
            for start, chance, tallies in of_starts:
                if start.kind == "basin_event":
                    parts += [tallies] if start.key == year.event else []
                elif start.kind != "alone" or start.key not in year.struck:
                    parts.append((1 - chance) * nothing + chance * tallies)
            found.append(reduce(together, parts))
        return found

    @cached_property
    def spread(self) -> list[float]:
        marks = {(key, Fate.DESTROYED): 1 for key in self.basin.keys}
        return [float(tallies[1]) for tallies in self._tallied(_Tally(marks, np.bitwise_or), 1)]

    def _marking(self, marks: Sequence[int], combine: np.ufunc) -> Array:
        fallen = {
            (key, fate): mark
            for key, mark in zip(self.basin.keys, marks, strict=True)
            for fate in (Fate.DESTROYED, Fate.FAILS_ALONE)
        }
        return mixed(self.basin.years, self._tallied(_Tally(fallen, combine), sum(marks)))

    @cached_property
    def _sets_of_dams(self) -> Array:
        """Element k is the probability that exactly the dams of k's bits fail."""
        return self._marking([1 << number for number in self._numbers.values()], np.bitwise_or)

    def losses(self, steps: Sequence[int]) -> Array:
        if not self._are_told_apart:
            return self._marking(steps, np.add)
        bits = np.arange(len(self._sets_of_dams))[:, None] >> np.arange(len(steps)) & 1
        return np.bincount(bits @ np.array(steps), self._sets_of_dams)

    def loss_by_origin(self, losses: Array) -> Array:
        basin = self.basin
        priors = mixed(basin.years, [year.priors for year in basin.years])
        found = priors * losses
        for key, loss in zip(basin.keys, losses, strict=True):
            by_origin = self.strikes.annual((key, None), "probability")
            named = {origin.item for origin in by_origin}
            for origin, chance in by_origin.items():
                dams = [origin.item] if origin.item else [up for up in basin.study.above(key) if up not in named]
                numbers = [self._numbers[dam] for dam in dams]
                weights = priors[numbers] + _NEVER_QUITE
                found[numbers] += chance * loss * weights / weights.sum()
        return found
