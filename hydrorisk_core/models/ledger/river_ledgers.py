"""Each dam's whole ledger: its own causes, basin-wide events and waves, from the headwaters down."""

from collections.abc import Iterator
from itertools import pairwise

from ...methods.cascade import headwaters_first
from ...methods.events import any_of
from ...study.placeholders import is_withheld
from .. import findings
from ..bounds import Bounds
from ..river import River
from .hazard_claims import unattributed
from .lines import Basis, Cause, Ledger, Line, LineKey, bounded, counted
from .own_causes import own_ledger
from .rulings import ruled
from .threats import Scope
from .wave_lines import WaveLines, stated_wave


class RiverLedgers:
    def __init__(self, river: River) -> None:
        self.river, self.study = river, river.study
        self.dams: dict[str, Ledger] = {}
        self._overridden = self._overridden_links()
        for index in headwaters_first(river.downstream):
            key = river.keys[index]
            scope = Scope(self.study.dams[key], river.method)
            self.dams[key] = Ledger((*river.own[index].lines, *self._from_outside(key, scope)), river.failure_of(key))

    def of_structure(self, dam: str, structure: str) -> Ledger:
        scope = Scope(self.study.dams[dam], self.river.method, structure)
        own, others = own_ledger(scope), list(self._from_outside(dam, scope))
        return Ledger((*own.lines, *others), any_of([own.probability, *(line.counted.probability for line in others)]))

    def _fails(self, key: str) -> Bounds:
        """A figure that earns its own dam no verdict cannot clear the next."""
        bounds = self.dams[key].bounds
        return Bounds(0.0, bounds.probability, 1.0) if is_withheld(self.study, key) else bounds

    def _from_outside(self, key: str, scope: Scope) -> Iterator[Line]:
        yield from self._basin_events(key, scope)
        yield from (ruled(line, scope.dam.ledger.ruled_out) for line in self._waves(key, scope))

    def _waves(self, key: str, scope: Scope) -> Iterator[Line]:
        feeders = self.study.feeders[key]
        if feeders and self.river.strikes:
            waves = WaveLines(self.river.strikes, (key, scope.structure))
            yield from waves.by_origin()
            for above in feeders:
                yield from waves.onto_damaged_outlets(above, self.dams[above])
            yield from waves.for_other_correlations()
        else:
            yield from (stated_wave(self.study, above, self._fails(above), scope.structure) for above in feeders)
        for start, passage in self._overridden.get(key, {}).items():
            line_key, chance = LineKey("overridden_link", item=start), self.dams[start].bounds.upper * passage
            yield bounded(line_key, chance, findings.LinkOverridden(self.study.name_of(start)))

    def _basin_events(self, key: str, scope: Scope) -> Iterator[Line]:
        own = self.river.own[self.river.index[key]].probability
        for name, event in self.study.basin_events.items():
            for row in (row for row in event.failures if row.dam == key):
                chance = event.probability * row.probability
                line = counted(
                    LineKey("basin_event", item=name), chance, Basis.ENTERED, [Cause(event.name or name, chance)]
                )
                yield (
                    unattributed(scope, line)
                    if scope.structure
                    else line.with_upper(event.probability * own, findings.ReplacedByALowerFigure())
                )

    def _overridden_links(self) -> dict[str, dict[str, float]]:
        """By dam and by origin: how much further the origin's own links carry its accident than the river's do."""
        found: dict[str, dict[str, float]] = {}
        for origin in (key for key in self.river.keys if self.study.dams[key].induced_overrides):
            overrides = {row.dam: row.probability for row in self.study.dams[origin].induced_overrides}
            usual = stated = 1.0
            for above, key in pairwise(key for key in (origin, *self.study.below(origin)) if key in self.river.index):
                link = self.river.passage(origin, above, key)
                usual, stated = usual * link, stated * overrides.get(key, link)
                if stated > usual:
                    found.setdefault(key, {})[origin] = stated - usual
        return found
