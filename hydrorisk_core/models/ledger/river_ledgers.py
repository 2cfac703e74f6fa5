"""Each dam's whole ledger: its own causes, basin-wide events and waves, from the headwaters down."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ...methods.cascade import headwaters_first
from ...methods.events import any_of
from ...study.placeholders import is_withheld
from .. import findings
from ..bounds import Bounds
from ..pool.breach_wave import breach_wave, outside_wave
from ..river import River, link_effect
from .hazard_claims import unattributed
from .joint_waves import joint_waves, shaken_wave
from .lines import Basis, Cause, Ledger, Line, LineKey, bounded, counted
from .own_causes import own_ledger
from .passing_waves import PassingWave, at_most, handed_on, thinned
from .rulings import ruled
from .threats import Scope


class RiverLedgers:
    def __init__(self, river: River) -> None:
        self.river, self.study = river, river.study
        self.dams: dict[str, Ledger] = {}
        self._arriving: dict[str, list[tuple[str, PassingWave]]] = {}
        """The waves from further up that reach each dam, each with the dam that it passed last."""
        self._overridden = self._overridden_links()
        leaving: dict[str, list[PassingWave]] = {}
        dams = [self.study.dams[key] for key in river.keys]
        has_waves = any(dam.is_linked or dam.hazards.outside_dam or breach_wave(dam) for dam in dams)
        for index in headwaters_first(river.downstream):
            key = river.keys[index]
            self._arriving[key] = [
                (up, wave) for up in self.study.feeders[key] for wave in self._on_the_link(up, leaving.pop(up, []))
            ]
            scope = Scope(self.study.dams[key], river.method)
            self.dams[key] = Ledger((*river.own[index].lines, *self._from_outside(key, scope)), river.failure_of(key))
            if has_waves and river.downstream[index] is not None:
                leaving[key] = thinned(list(self._leaving(key, scope)))

    def of_structure(self, dam: str, structure: str) -> Ledger:
        scope = Scope(self.study.dams[dam], self.river.method, structure)
        own, others = own_ledger(scope), list(self._from_outside(dam, scope))
        return Ledger((*own.lines, *others), any_of([own.probability, *(line.counted.probability for line in others)]))

    def _fails(self, key: str) -> Bounds:
        """A figure that earns its own dam no verdict cannot clear the next."""
        bounds = self.dams[key].bounds
        return Bounds(0.0, bounds.probability, 1.0) if is_withheld(self.study, key) else bounds

    def _on_the_link(self, above: str, waves: list[PassingWave]) -> list[PassingWave]:
        if waves and link_effect(self.study, above).basis is Basis.ROUTED:
            return [replace(wave, is_unspoken_for=True) for wave in waves]
        return waves

    def _from_outside(self, key: str, scope: Scope) -> Iterator[Line]:
        yield from self._basin_events(key, scope)
        rulings = scope.dam.ledger.ruled_out
        for above in self.study.feeders[key]:
            effect = link_effect(self.study, above, scope.structure)
            yield ruled(effect.line(LineKey("wave", item=above), self._fails(above)), rulings)
            yield from (ruled(line, rulings) for line in shaken_wave(self.study, above, self.dams[above], scope))
        for line in (*self._from_further_up(key, scope), *joint_waves(self.study, key, scope)):
            yield ruled(line, rulings)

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

    def _added_by(self, above: str, passing: PassingWave, scope: Scope) -> tuple[float, float]:
        """The most that it destroys this dam, and the part of that which the link from the dam above leaves out."""
        linked = link_effect(self.study, above, scope.structure).upper if passing.with_its_breach else 0.0
        try:
            destroys = max(at_most(scope, passing) or 0.0, linked)
        except ValueError:
            destroys = 1.0
        return destroys, destroys - linked

    def _from_further_up(self, key: str, scope: Scope) -> Iterator[Line]:
        by_origin: dict[LineKey, list[tuple[str, PassingWave]]] = {}
        for above, passing in self._arriving[key]:
            by_origin.setdefault(passing.origin, []).append((above, passing))
        for origin, waves in by_origin.items():
            if chance := sum(
                passing.probability * self._added_by(above, passing, scope)[1] for above, passing in waves
            ):
                is_routed = scope.dam.is_linked and all(passing.wave for _, passing in waves)
                yield bounded(origin, chance, findings.WavePassesOn(self.study.name_of(waves[0][0]), is_routed))
        for start, passage in self._overridden.get(key, {}).items():
            line_key, chance = LineKey("overridden_link", item=start), self.dams[start].bounds.upper * passage
            yield bounded(line_key, chance, findings.LinkOverridden(self.study.name_of(start)))

    def _overridden_links(self) -> dict[str, dict[str, float]]:
        """By dam and by origin: how much further the origin's own links carry its accident than the river's do."""
        found: dict[str, dict[str, float]] = {}
        for origin in (key for key in self.river.keys if self.study.dams[key].induced_overrides):
            overrides = {row.dam: row.probability for row in self.study.dams[origin].induced_overrides}
            usual = stated = 1.0
            for above, key in pairwise(key for key in (origin, *self.study.below(origin)) if key in self.river.index):
                link = float(self.river.induced[self.river.index[above]])
                usual, stated = usual * link, stated * overrides.get(key, link)
                if stated > usual:
                    found.setdefault(key, {})[origin] = stated - usual
        return found

    def _leaving(self, key: str, scope: Scope) -> Iterator[PassingWave]:
        dam = scope.dam
        struck = [(passing, self._added_by(above, passing, scope)[0]) for above, passing in self._arriving[key]]
        for above in self.study.feeders[key]:
            effect, chance = link_effect(self.study, above), self._fails(above).upper
            wave = PassingWave(
                LineKey("wave", item=above), chance, breach_wave(self.study.dams[above]), effect.basis is Basis.ROUTED
            )
            struck.append((wave, effect.upper))
        if (outside := dam.hazards.outside_dam) and (size := outside_wave(outside)):
            line = next(line for line in self.dams[key].lines if line.key == LineKey("outside_dam"))
            share = min(line.bounds.upper / outside.probability, 1.0) if outside.probability else 0.0
            struck.append((PassingWave(LineKey("outside_dam", item=key), outside.probability, size, True), share))
        for passing, destroys in struck:
            try:
                yield from list(handed_on(dam, passing, destroys))
            except ValueError:
                yield replace(passing, wave=None, is_unspoken_for=True, with_its_breach=False)
