"""The likeliest way to lose a dam: the largest part of its probability, and a typical year of that part."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from ...methods._checks import Array
from ...methods.waves import NO_WAVE
from ..basin.basin import Basin
from ..basin.loads import Loads, outlet_chances
from ..basin.strikes import Strikes
from ..basin.wave_effects import modes_under_a_wave, routes_waves, routing_of
from ..ledger.threats import Scope
from ..pool.breach_wave import Waves, outside_wave
from ..pool.routed_dam import routed_dam
from ..pool.under_waves import STORM_CELLS, Response, failures
from .one_dam import Fortune, in_a_storm
from .storm import Storm, course_through, link_into, onward, river_of

_MOST_BRANCHES = 3
_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Way:
    origin: str
    episode: str
    """storm, earthquake, alone, outside_dam or basin_event."""
    probability: float
    """A year, that the dam is lost in an accident that starts so."""
    chances: Array
    """Of the episode's conditions, given that loss. Not scaled."""
    event: str | None = None


@dataclass(frozen=True, eq=False)
class _Branch:
    fortunes: dict[str, Fortune]
    probability: float
    wave: Array
    has_fallen: bool


def _ways(strikes: Strikes, dam: str) -> Iterator[Way]:
    basin = strikes.basin
    conditions, own = basin.conditions, basin.own(dam)
    storm, shaken = len(conditions.floods), len(conditions.floods) + len(conditions.shakings)
    weights = conditions.chances
    yield Way(dam, "storm", own.total("storm"), weights[:storm] * (conditions.floods @ own.in_the_storm()))
    by_shaking = weights[storm:shaken] * (conditions.shakings @ own.in_the_earthquake())
    yield Way(dam, "earthquake", own.total("earthquake"), by_shaking)
    yield from (Way(dam, episode, own.total(episode), np.ones(1)) for episode in ("alone", "outside_dam"))
    for key, event in basin.study.basin_events.items():
        for row in (row for row in event.failures if row.dam == dam):
            yield Way(dam, "basin_event", event.probability * row.probability, np.ones(1), key)
    for origin, by_condition in strikes.by_condition(dam).items():
        start, chances = origin.item or basin.study.above(dam)[-1], weights * by_condition
        yield Way(start, "storm", float(chances[:storm].sum()), chances[:storm])
        yield Way(start, "earthquake", float(chances[storm:shaken].sum()), chances[storm:shaken])
        for each, chance in zip(conditions.starts, basin.chances_of_starts() * chances[shaken:], strict=True):
            if each.kind == "basin_event":
                yield Way(start, each.kind, float(chance), np.ones(1), each.key)
            else:
                yield Way(each.key, each.kind, float(chance), np.ones(1))


def _median(chances: Array) -> int:
    return int(np.searchsorted(np.cumsum(chances), chances.sum() / 2))


def _aep(cell: int) -> float:
    return float(ndtr(-STORM_CELLS.middles[cell]))


class _Search:
    def __init__(self, basin: Basin, way: Way, target: str) -> None:
        self.basin, self.study, self.way, self.target = basin, basin.study, way, target
        self.floods = basin.conditions.floods
        start = self.study.dams[way.origin]
        outside = start.hazards.outside_dam if way.episode == "outside_dam" else None
        self.outside = outside_wave(outside) if outside else None
        self.aep = outside.concurrent_flood if outside else start.breach.concurrent_flood
        self.cells: Array | None = None
        """In a storm, the probability of each cell of any other dam's flood."""

    def _loads(self, key: str) -> Loads:
        return Loads((self.aep,), self.aep)

    def _failures(self, key: str, wave: Array) -> Array:
        """By state, and by cell of the storm with the concurrent flood last."""
        dam = self.study.dams[key]
        routing, floods = routing_of(dam, Waves.of(wave[None])), routed_dam(dam).floods
        return failures(routing, floods, self._loads(key).cases, Response(modes_under_a_wave(Scope(dam))))[..., 1]

    def _states(self, key: str) -> Array:
        loads = self._loads(key)
        chances = outlet_chances(self.study.dams[key], loads)
        if self.way.episode != "earthquake":
            return chances[0 if self.way.episode == "storm" else -1]
        return self.way.chances @ self.basin.conditions.shakings @ chances[loads.shaken] / self.way.chances.sum()

    def first(self) -> Fortune:
        """The origin's. In a storm this also settles how large the other floods are."""
        key = self.way.origin
        if self.way.episode != "storm":
            return Fortune(None, falls=True)
        by_state = self.basin.own(key).in_the_storm()[None]
        if routes_waves(self.study.dams[key]):
            by_state = self._states(key)[:, None] * self._failures(key, NO_WAVE[0])[:, :-1]
        of_conditions = self.way.chances / np.maximum(self.floods @ by_state.sum(axis=0), _TINY)
        state = int((by_state @ (of_conditions @ self.floods)).argmax())
        cell = _median(by_state[state] * (of_conditions @ self.floods))
        self.cells = self.floods[_median(of_conditions * self.floods[:, cell])]
        return Fortune(_aep(cell), state, falls=True)

    @property
    def usual(self) -> Fortune:
        return Fortune(self.aep if self.cells is None else _aep(_median(self.cells)))

    def _fates(self, key: str, branch: _Branch, above: str | None) -> Iterator[tuple[Fortune, float]]:
        by_a_link = link_into(self.study, key, [above] if above and branch.has_fallen else [])
        if by_a_link is not None or not routes_waves(self.study.dams[key]):
            chance = 1.0 if above is None else by_a_link or 0.0
            yield from ((replace(self.usual, falls=True), chance), (replace(self.usual, falls=False), 1 - chance))
            return
        destroys, weights = self._failures(key, branch.wave), self._states(key)[:, None]
        destroys, weights = (
            (destroys[:, -1:], weights) if self.cells is None else (destroys[:, :-1], weights * self.cells)
        )
        for falls, chances in ((True, weights * destroys), (False, weights * (1 - destroys))):
            state = int(chances.sum(axis=1).argmax())
            aep = self.aep if self.cells is None else _aep(_median(chances[state]))
            yield Fortune(aep, state, falls), float(chances.sum())

    def _grown(self, key: str, branch: _Branch, fortune: Fortune, chance: float) -> _Branch:
        at_the_dam = in_a_storm(self.study.dams[key], branch.wave, fortune)
        wave = onward(self.study, key, at_the_dam).arriving
        return _Branch(branch.fortunes | {key: fortune}, branch.probability * chance, wave, at_the_dam.falls)

    def fortunes(self) -> dict[str, Fortune]:
        """From the origin to the target. Each dam between may stand or fall, and the likeliest few go on."""
        course = [self.way.origin, *self.study.below(self.way.origin)]
        course, above = course[: course.index(self.target) + 1], None
        branches = [_Branch({}, 1.0, (self.outside.volumes[1] if self.outside else NO_WAVE[0]), False)]
        if not self.outside:
            above = course.pop(0)
            branches = [self._grown(above, branches[0], self.first(), 1.0)]
        for key in course:
            grown = [
                self._grown(key, branch, fortune, max(chance, _TINY))
                for branch in branches
                for fortune, chance in self._fates(key, branch, above)
                if fortune.falls or key != self.target
            ]
            likeliest = sorted(grown, key=lambda each: -each.probability)
            # The first has lost every dam so far, which is the surest way to lose the next.
            branches, above = list(dict.fromkeys([grown[0], *likeliest[:_MOST_BRANCHES]])), key
        return max(branches, key=lambda each: each.probability).fortunes


def likeliest_way(strikes: Strikes, dam: str) -> tuple[Way, Storm] | None:
    """None if nothing is counted against the dam."""
    way, study = max(_ways(strikes, dam), key=lambda each: each.probability), strikes.basin.study
    if not way.probability > 0:
        return None
    search = _Search(strikes.basin, way, dam)
    fortunes, below = search.fortunes(), set(study.below(dam))
    others = {key: replace(search.usual, falls=None if key in below else False) for key in river_of(study, dam)}
    from_outside = way.origin if way.episode == "outside_dam" else None
    return way, Storm(tuple((others | fortunes).items()), course_through(study, way.origin), from_outside)
