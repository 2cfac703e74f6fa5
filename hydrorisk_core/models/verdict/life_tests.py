"""The least and the most that the risk to life can be, for each test of a guideline."""

from collections.abc import Iterator

import numpy as np

from ...caching import cached_property
from ...methods._checks import Array
from ...methods.life_loss import Deaths
from ...study.consequences import MOST_LIVES
from ..bounds import Bounds
from ..consequences.dam_risk import DamRisk
from ..consequences.river_risk import Risk, f_n_of
from ..consequences.tolls import tolls_of
from ..ledger.lines import Line
from ..ledger.river_ledgers import RiverLedgers

_BY_WAVES = ("wave", "correlation", "shaken_wave", "overridden_link", "outside_dam")


class LifeTests:
    """Of one dam. What its ledger and those below leave uncounted is taken to cost the most lives, or none."""

    def __init__(self, ledgers: RiverLedgers, key: str) -> None:
        self.ledgers, self.study, self.key = ledgers, ledgers.study, key
        self.risk, self.failure = DamRisk(ledgers.river, key), ledgers.dams[key].bounds

    def _its_waves_at(self, dam: str) -> Iterator[Line]:
        for line in self.ledgers.dams[dam].lines:
            is_its_own = line.key.threat == "outside_dam" and not line.key.item
            if line.key.threat in _BY_WAVES and not is_its_own and line.key.origin in self._origins:
                yield line

    @cached_property
    def _origins(self) -> set[str | None]:
        return {None, self.key, *self.study.above(self.key)}

    @cached_property
    def _doubts_below(self) -> dict[str, tuple[float, float]]:
        """For each dam below: how much less often, and how much more often, it may fall with this one."""
        found, unattributed = {}, self.risk.annual(self.risk.may_fall_too) - self.risk.annual(self.risk.falls_too)
        for dam, more in zip(self.risk.below, unattributed.tolist(), strict=True):
            sums = [line.bounds for line in self._its_waves_at(dam)]
            more += sum(each.upper - each.probability for each in sums)
            found[dam] = sum(each.probability - each.lower for each in sums), min(more, self.failure.upper)
        return found

    @cached_property
    def _falls_with_it(self) -> dict[str, float]:
        """The dams below that it may destroy, each with the annual probability that is counted."""
        is_unknown = self.failure.upper > self.failure.probability
        counted = zip(self.risk.below, self.risk.annual(self.risk.falls_too).tolist(), strict=True)
        return {dam: chance for dam, chance in counted if chance or is_unknown or self._doubts_below[dam][1]}

    @cached_property
    def lacking(self) -> tuple[str, ...]:
        """The dams whose lives lost are needed, and not stated."""
        is_stated = all(self.risk.tolls.states_lives_of(way.share.cause) for way in self.risk.ways if way.probability)
        is_stated = is_stated and not self.risk.misses_its_pools
        has_some = self.study.dams[self.key].consequences.states_lives or bool(self.risk.ways)
        below = (
            dam
            for dam in self._falls_with_it
            if not self.study.dams[dam].consequences.states_lives or tolls_of(self.study.dams[dam]).lies_below_the_pool
        )
        return (*([] if is_stated and has_some else [self.key]), *below)

    @cached_property
    def _most(self) -> dict[str, float]:
        dams = (self.key, *self._falls_with_it)
        return {dam: MOST_LIVES if dam in self.lacking else tolls_of(self.study.dams[dam]).most for dam in dams}

    @property
    def _more_often(self) -> float:
        """The probability of the years that may take more lives than is counted."""
        if self.lacking:
            return self.failure.upper
        below = sum(more for _, more in self._doubts_below.values())
        return min(self.failure.upper - self.failure.probability + below + self.risk.more.share, self.failure.upper)

    @property
    def _less_often(self) -> float:
        at_a_milder_pool = self.risk.fewer.share + sum(
            falls_too * tolls_of(self.study.dams[dam]).by_a_wave.fewer.share
            for dam, falls_too in self._falls_with_it.items()
        )
        below = sum(less for less, _ in self._doubts_below.values())
        return self.failure.probability - self.failure.lower + below + at_a_milder_pool

    def lives(self) -> Bounds:
        counted, most, failure = self.risk.deaths.expected, sum(self._most.values()), self.failure
        less = (failure.probability - failure.lower) * self.risk.deaths.most
        less += self.risk.fewer.lives
        more = (failure.upper if self.lacking else failure.upper - failure.probability) * most + self.risk.more.lives
        for dam, falls_too in self._falls_with_it.items():
            by_a_wave = tolls_of(self.study.dams[dam]).by_a_wave
            less += self._doubts_below[dam][0] * by_a_wave.lives + falls_too * by_a_wave.fewer.lives
            more += self._doubts_below[dam][1] * self._most[dam]
        return Bounds(max(counted - less, 0.0), counted, max(min(counted + more, failure.upper * most), counted))

    def individual(self) -> Bounds:
        counted, dams = self.risk.individual, self.study.dams
        own, most = (max(dams[dam].consequences.most_exposed for dam in each) for each in ([self.key], self._most))
        more = (self.failure.upper - self.failure.probability) * most
        more += sum(more for _, more in self._doubts_below.values()) * (most - own)
        upper = max(min(counted + more, self.failure.upper * most), counted)
        # Unless the study says how likely that person is to die, certainty is only a bound.
        is_stated = "most_exposed" in dams[self.key].consequences.given()
        return Bounds(min(self.failure.lower * own, counted) if is_stated else 0.0, counted, upper)

    def f_n(self) -> Bounds:
        """The line of the guideline's slope that the curve touches, as its probability at one death."""
        slope = self.study.guideline.in_force.f_n_slope
        return touching_line(
            self.risk.deaths, slope, self._less_often, self._more_often, sum(self._most.values()), self.lives().upper
        )


def touching_line(deaths: Deaths, slope: float, less: float, more: float, most: float, most_lives: float) -> Bounds:
    """The curve may lie lower by `less`, or higher by `more` as far as `most` deaths."""
    counts, chances = f_n_of(deaths)
    if most >= 1:
        counts, chances = np.append(counts, most), np.append(chances, deaths.at_least(most))
    # No more than the lives lost in a year, over N, can be the probability of N or more.
    at_most = np.minimum(chances + more, most_lives / counts) if slope >= 1 else chances + more
    lower, figure, upper = (
        float((each * counts**slope).max(initial=0.0)) for each in (chances - less, chances, at_most)
    )
    return Bounds(lower, figure, max(upper, figure))


def river_lives(risk: Risk, lower: Array, upper: Array) -> Bounds:
    """The lives lost in a year on the whole river, from the least and the most that each dam's probability can be."""
    counted, failure = risk.annual_lives, risk.river.failure
    less = float(np.maximum(failure - lower, 0.0) @ risk.most) + sum(dam.fewer.lives for dam in risk.dams)
    least = 0.0 if risk.is_bounded and risk.shared_places else max(counted - less, 0.0)
    more = float(np.maximum(upper - failure, 0.0) @ risk.most) + sum(dam.more.lives for dam in risk.dams)
    return Bounds(least, counted, counted + more)
