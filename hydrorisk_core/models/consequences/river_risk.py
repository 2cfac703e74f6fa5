"""Lives and cost, summed along the cascade."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...caching import cached_property
from ...methods._checks import Array
from ...methods.life_loss import Deaths
from ...methods.risk import AnnualConsequences
from ..river import River, Share
from .dam_risk import DamRisk
from .tolls import together

MOST_TOLD_APART = 8
"""On a river of more dams, the F-N curve takes each dam's largest toll, and a shared place counts at each."""


@dataclass(frozen=True)
class Start:
    """A way for an accident to start, with the annual lives and cost that follow from it."""

    dam: str
    share: Share
    lives: float
    cost: float


@dataclass(frozen=True, eq=False)
class Loss:
    """Incremental lives, or cost. Each array has a value for each dam."""

    each: Array
    """Of a failure, on average."""
    by_itself: Array
    """Of a failure from its own causes."""
    by_a_wave: Array
    anyway: Array
    """What the flood of a failure would have taken had the dam stood, on average."""


class Risk:
    def __init__(self, river: River) -> None:
        self.river = river
        self.dams = [DamRisk(river, key) for key in river.keys]

    def _loss(self, quantity: str) -> Loss:
        def of(dam: DamRisk) -> tuple[float, ...]:
            by_a_wave = getattr(dam.tolls.by_a_wave, quantity)
            if dam.tolls.is_constant:
                return by_a_wave, by_a_wave, by_a_wave, 0.0

            def mean(name: str, is_own: bool = False, otherwise: float = by_a_wave) -> float:
                ways = dam.own_ways if is_own else dam.ways
                values, weights = [getattr(way.toll, name) for way in ways], [way.probability for way in ways]
                return float(np.average(values, weights=weights)) if ways else otherwise

            return mean(quantity), mean(quantity, is_own=True), by_a_wave, mean(f"{quantity}_anyway", otherwise=0.0)

        return Loss(*np.array([of(dam) for dam in self.dams], dtype=float).T)

    @cached_property
    def lives(self) -> Loss:
        return self._loss("lives")

    @cached_property
    def costs(self) -> Loss:
        return self._loss("cost")

    @cached_property
    def shared_places(self) -> list[str]:
        uses = Counter(place for dam in self.dams for place in dam.tolls.places)
        return [place for place, count in uses.items() if count > 1]

    @property
    def _is_a_sum(self) -> bool:
        """Each dam has one whole number of deaths, and they add up."""
        is_whole = all(dam.tolls.is_constant and float(dam.tolls.most).is_integer() for dam in self.dams)
        return is_whole and not self.shared_places

    @property
    def is_bounded(self) -> bool:
        """The river's F-N curve, and with a shared place its risk to life, are only upper bounds."""
        return len(self.dams) > MOST_TOLD_APART and not self._is_a_sum

    @cached_property
    def _by_set(self) -> list[tuple[float, list[Deaths], Deaths]]:
        """For each set of dams that can fail in one year: its probability, each dam's deaths, and all of them."""
        river, found = self.river, []
        sets = river.spreading.losses([1 << number for number in range(len(self.dams))])
        every, deaths = np.arange(len(sets)), []
        above = [sum(1 << river.index[key] for key in river.study.above(dam.key)) for dam in self.dams]
        for number, dam in enumerate(self.dams):
            # Even with a dam above, it sometimes falls from its own causes.
            with_one_above = sets[(every >> number & 1 > 0) & (every & above[number] > 0)].sum()
            by_a_wave, by_itself = min(river.inherited[number] / (with_one_above or 1.0), 1.0), self._by_itself(dam)
            either = Deaths.mixture([(by_a_wave, dam.tolls.by_a_wave.deaths), (1 - by_a_wave, by_itself)])
            deaths.append({False: by_itself, True: either})
        for bits in (np.flatnonzero(sets[1:]) + 1).tolist():
            fallen = [number for number in range(len(self.dams)) if bits >> number & 1]
            tolls = [(self.dams[number].tolls, deaths[number][bool(bits & above[number])]) for number in fallen]
            found.append((float(sets[bits]), [each for _, each in tolls], together(tolls)))
        return found

    def _by_itself(self, dam: DamRisk) -> Deaths:
        own = dam.own_ways
        total = sum(way.probability for way in own)
        parts = [(way.probability / total, way.toll.deaths) for way in own]
        return Deaths.mixture(parts) if parts else dam.tolls.by_a_wave.deaths

    @cached_property
    def counted_twice(self) -> float:
        """The lives a year that a plain sum over the dams holds more than once."""
        if not self.shared_places or self.is_bounded:
            return 0.0
        return sum(
            chance * (sum(each.expected for each in parts) - whole.expected) for chance, parts, whole in self._by_set
        )

    @property
    def annual_lives(self) -> float:
        return float(self.river.failure @ self.lives.each) - self.counted_twice

    @property
    def annual_cost(self) -> float:
        return float(self.river.failure @ self.costs.each)

    def kinds(self, dam: int) -> tuple[AnnualConsequences, AnnualConsequences]:
        """Of lives and of cost, below this dam alone."""
        failure = float(self.river.failure[dam])
        lives, costs = (
            AnnualConsequences(failure * loss.each[dam], background, failure * (loss.each[dam] + loss.anyway[dam]))
            for loss, background in zip((self.lives, self.costs), self.dams[dam].tolls.background, strict=True)
        )
        return lives, costs

    def _downstream(self, loss: Loss) -> Array:
        """What is lost a year at the dams below, by the dam at which the accident starts."""
        return np.maximum(self.river.spreading.loss_by_origin(loss.by_a_wave) - self.river.priors * loss.by_a_wave, 0.0)

    def by_origin(self, loss: Loss) -> Array:
        found = self.river.priors * loss.by_itself + self._downstream(loss)
        if loss is self.lives and self.shared_places:
            twice = [sum(way.probability * dam.counted_twice(way) for way in dam.own_ways) for dam in self.dams]
            return np.maximum(found - twice, 0.0)
        return found

    def starts(self) -> list[Start]:
        lives, costs, found = self._downstream(self.lives), self._downstream(self.costs), []
        for number, dam in enumerate(self.dams):
            for way in dam.own_ways:
                part, twice = way.probability / self.river.priors[number], 0.0
                if self.shared_places:
                    twice = min(way.probability * dam.counted_twice(way), part * lives[number])
                found.append(
                    Start(
                        dam.key,
                        way.share,
                        way.probability * way.toll.lives + part * lives[number] - twice,
                        way.probability * way.toll.cost + part * costs[number],
                    )
                )
        return found

    @cached_property
    def most(self) -> Array:
        """The deaths that no failure of each dam exceeds."""
        return np.array([dam.tolls.most for dam in self.dams])

    @cached_property
    def unit(self) -> int:
        """Deaths are counted in steps of this many, rounded up. It is 0 where they are not counted in steps."""
        if not (self._is_a_sum or self.is_bounded):
            return 0
        whole = np.ceil(self.most).astype(int)
        return max(math.gcd(*whole.tolist()), math.ceil(whole.sum() / self.river.spreading.most_steps), 1)

    @cached_property
    def deaths(self) -> Deaths:
        """On the whole river, with annual probabilities."""
        if not self.unit:
            return Deaths.mixture([(chance, whole) for chance, _, whole in self._by_set])
        exactly = self.river.spreading.losses(np.ceil(self.most / self.unit).astype(int).tolist())
        possible = np.flatnonzero(exactly[1:]) + 1
        return Deaths(possible * self.unit, exactly[possible])

    def f_n(self) -> tuple[Array, Array]:
        return f_n_of(self.deaths)


def f_n_of(deaths: Deaths) -> tuple[Array, Array]:
    """Each possible number of deaths from 1 up, and the probability of that many or more."""
    counts = deaths.counts[deaths.counts >= 1]
    return counts, deaths.at_least(counts)
