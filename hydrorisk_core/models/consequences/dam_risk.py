"""The lives that one dam's failure takes, with those at the dams downstream that fall with it."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np

from ...caching import cached_property
from ...methods._checks import Array
from ...methods.life_loss import Deaths
from ..ledger.lines import LineKey
from ..river import River, Share
from .loss_tables import Leeway, Toll
from .tolls import Tolls, together, tolls_of

_LONGEST_RUN = 20
"""An accident that comes this far is taken to destroy every dam below."""
_NEGLIGIBLE = 0.01


@dataclass(frozen=True, eq=False)
class Way:
    """One cause of the dam's failure."""

    share: Share
    toll: Toll

    @property
    def probability(self) -> float:
        return self.share.cause.probability


class DamRisk:
    def __init__(self, river: River, key: str) -> None:
        self.river, self.key, self.tolls = river, key, tolls_of(river.study.dams[key])
        self._falls_too: dict[str, Array] = {}

    @cached_property
    def ways(self) -> list[Way]:
        shares = self.river.shares(self.river.index[self.key])
        return [Way(share, self.tolls.of(share.line, share.cause)) for share in shares]

    @property
    def own_ways(self) -> list[Way]:
        """Those that need no wave from a dam upstream."""
        return [way for way in self.ways if not way.share.is_inherited]

    def _leeway(self, side: str) -> Leeway:
        parts = [(way.probability, getattr(way.toll, side)) for way in (() if self.tolls.is_constant else self.ways)]
        return sum((Leeway(chance * each.lives, chance * each.share) for chance, each in parts), Leeway(0.0, 0.0))

    @cached_property
    def fewer(self) -> Leeway:
        """In a year, below this dam alone."""
        return self._leeway("fewer")

    @cached_property
    def more(self) -> Leeway:
        return self._leeway("more")

    @cached_property
    def misses_its_pools(self) -> bool:
        """Its tables of losses do not cover the pools at which it fails."""
        if self.tolls.is_constant:
            return False
        below = sum(way.probability * way.toll.below_its_table for way in self.ways)
        return self.tolls.lies_below_the_pool or below > _NEGLIGIBLE * sum(way.probability for way in self.ways)

    @cached_property
    def below(self) -> list[str]:
        return list(self.river.study.below(self.key))

    @cached_property
    def _by_waves(self) -> list[dict[LineKey, float]]:
        """For each dam below, that the wave of each origin destroys it, whether the dams between fall or stand."""
        return [self.river.waves_by_origin(dam) if self.river.is_shared else {} for dam in self.below]

    def _of_a_failure(self, origin: LineKey, probability: float) -> Array:
        return np.minimum([waves.get(origin, 0.0) / probability for waves in self._by_waves], 1.0)

    def falls_too(self, way: Way) -> Array:
        """For each dam below, given that this one fails in this way."""
        if (origin := way.share.line.key.origin or self.key) not in self._falls_too:
            links = islice(pairwise([self.key, *self.below]), _LONGEST_RUN)
            passages = np.ones(len(self.below))
            passages[:_LONGEST_RUN] = [self.river.passage(origin, above, dam) for above, dam in links]
            alone = float(self.river.priors[self.river.index[self.key]]) or 1.0
            past_others = self._of_a_failure(LineKey("wave", item=self.key), alone)
            self._falls_too[origin] = np.maximum(np.cumprod(passages), past_others)
        return self._falls_too[origin]

    def may_fall_too(self, way: Way) -> Array:
        """A wave from upstream may destroy a dam below just in the years in which it destroys this one."""
        found = self.falls_too(way)
        if not way.share.is_inherited:
            return found
        return np.maximum(found, self._of_a_failure(way.share.line.key, way.probability))

    @cached_property
    def _tolls_below(self) -> list[Tolls]:
        return [tolls_of(self.river.study.dams[key]) for key in self.below]

    def deaths_in(self, way: Way) -> Deaths:
        """Given that it fails in this way. A dam below falls only where every likelier one does."""
        chances = self.falls_too(way)
        order = np.argsort(-chances, kind="stable")
        below = [(tolls, tolls.by_a_wave.deaths) for tolls in map(self._tolls_below.__getitem__, order)]
        fallen, stops = [(self.tolls, way.toll.deaths), *below], -np.diff([1.0, *chances[order], 0.0])
        return Deaths.mixture([(stop, together(fallen[:count])) for count, stop in enumerate(stops, 1) if stop > 0])

    def counted_twice(self, way: Way) -> float:
        """Given that it fails in this way: the lives that a plain sum over the dams holds more than once."""
        below = float(self.falls_too(way) @ [tolls.by_a_wave.lives for tolls in self._tolls_below])
        return max(way.toll.lives + below - self.deaths_in(way).expected, 0.0)

    @cached_property
    def deaths(self) -> Deaths:
        """With annual probabilities."""
        return Deaths.mixture([(way.probability, self.deaths_in(way)) for way in self.ways])

    def annual(self, given: Callable[[Way], Array]) -> Array:
        """For each dam below, from its probability given each way."""
        return sum((way.probability * given(way) for way in self.ways), start=np.zeros(len(self.below)))

    @cached_property
    def individual(self) -> float:
        """That the person most at risk dies of this dam's failure, below it or below a dam that it destroys."""
        own = self.tolls.dam.consequences.most_exposed
        further = np.array([tolls.dam.consequences.most_exposed for tolls in self._tolls_below]) - own
        probability = sum(way.probability for way in self.ways)
        return float(probability * own + (self.annual(self.falls_too) * further).max(initial=0.0))
