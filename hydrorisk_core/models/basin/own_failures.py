"""A dam's own causes, sorted by what stands behind them: the storm, the earthquake, or neither."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from ...caching import cached, cached_property
from ...methods import risk
from ...methods._checks import Array
from ..bounds import Bounds
from ..earthquakes import hazard_curve
from ..ledger.lines import Basis, Ledger, Line, State
from ..ledger.own_causes import own_ledger
from ..ledger.threats import Scope
from ..ledger.tree_claims import TREE, TreeLinks
from ..pool.annual_pool import annual_pool
from ..pool.breach_wave import CALM_RIVER
from ..pool.routed_dam import routed_dam
from ..pool.standing_pool import varying_pool
from ..pool.under_waves import STORM_CELLS, FloodCases, Response, mixed_failures
from ..spillway.under_floods import SpillwayUnderFloods
from ..structures import structure_failures
from .loads import EARTHQUAKE_CELLS

_OF_A_FLOOD = (
    "overtopping",
    "pool",
    "outlets",
    "weather",
    "rating",
    "filling",
    "recession",
    "other_floods",
    "crest_flow",
    "start",
)
"""The pool's own high stands need no flood, and so are not among them."""


def _episode(line: Line) -> str:
    threat = line.key.threat
    if threat in ("earthquake", "outside_dam"):
        return threat
    # The paper's combinations with an earthquake or with weather need only an ordinary flood.
    is_ordinary = line.basis is Basis.COMBINATIONS and threat != "overtopping"
    return "storm" if threat in _OF_A_FLOOD and not is_ordinary else "alone"


@dataclass(frozen=True)
class OwnFailures:
    scope: Scope
    is_withheld: bool
    """A figure that earns its own dam no verdict cannot clear the next."""

    @cached_property
    def _sums(self) -> dict[str, Bounds]:
        ledger, sums = own_ledger(self.scope), {}
        for episode in ("storm", "earthquake", "alone", "outside_dam"):
            sums[episode] = Ledger.of(line for line in ledger.lines if _episode(line) == episode).bounds
        links = TreeLinks.of(self.scope) if self.scope.dam.prior is None else None
        if links and links.rests_on_floods:
            tree = sum(line.bounds.upper for line in ledger.lines if line.key == TREE)
            sums["storm"] = sums["storm"].plus(Bounds(0.0, 0.0, tree))
        if varying_pool(self.scope.dam.reservoir):
            # Such a breach is routed from the highest pool, which can clear a dam below but not condemn it.
            sums |= {episode: replace(sums[episode], lower=0.0) for episode in ("earthquake", "alone")}
        if self.is_withheld:
            sums = {episode: replace(bounds, lower=0.0) for episode, bounds in sums.items()}
        if self.is_withheld or ledger.in_state(State.OPEN):
            # What is not known at all may strike in any year, with a flood or without.
            sums |= {episode: replace(sums[episode], upper=1.0) for episode in ("storm", "alone")}
        return sums

    @property
    def probability(self) -> float:
        return own_ledger(self.scope).probability

    def total(self, episode: str, side: str = "probability") -> float:
        return float(getattr(self._sums[episode], side))

    @cached_property
    def _by_flood(self) -> Array:
        dam = self.scope.dam
        if not self.total("storm"):
            return np.zeros(len(STORM_CELLS))
        modes = structure_failures(dam, self.scope.structure).modes_under("pool")
        if dam.pool_frequency and dam.is_linked:
            pool = annual_pool(dam)
            levels = np.interp(-ndtr(-STORM_CELLS.middles), -pool.exceedances, pool.edges)
            return risk.union([0 * levels, *(mode.curve(levels) for mode in modes)])
        under_floods, cases = SpillwayUnderFloods.of(dam), FloodCases(with_storm=True)
        if not dam.is_linked:
            return under_floods.capacity.shortfall(cases.sizes(under_floods.floods)).mean(axis=0)
        routed = routed_dam(dam)
        by_state = mixed_failures(routed.cases, CALM_RIVER, routed.floods, cases, Response(modes))["probability"]
        return routed.chances_in_a_flood @ by_state[..., 0]

    @cached_property
    def _by_shaking(self) -> Array:
        dam, cells = self.scope.dam, EARTHQUAKE_CELLS
        earthquake = dam.hazards.earthquake
        if not (self.total("earthquake") and earthquake and earthquake.hazard):
            return np.zeros(len(cells))
        loads = hazard_curve(earthquake).size_at_quantile(cells.middles)
        modes = structure_failures(dam, self.scope.structure).modes_under("earthquake")
        return risk.union([0 * loads, *(mode.curve(loads) for mode in modes)])

    def in_the_storm(self, side: str = "probability") -> Array:
        """For each cell of its flood. What no curve accounts for is put on the largest floods."""
        return STORM_CELLS.filled_to(self._by_flood, self.total("storm", side))

    def in_the_earthquake(self, side: str = "probability") -> Array:
        return EARTHQUAKE_CELLS.filled_to(self._by_shaking, self.total("earthquake", side))


@cached(2048)
def own_failures(scope: Scope, is_withheld: bool = False) -> OwnFailures:
    return OwnFailures(scope, is_withheld)
