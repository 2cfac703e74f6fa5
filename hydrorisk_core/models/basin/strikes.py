"""How often waves destroy each dam, by the dam at which they start, with the least and the most that it can be."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np

from ...methods import risk
from ...methods._checks import Array
from ..ledger.lines import LineKey
from ..pool.breach_wave import described_breach, outside_wave
from .basin import Basin
from .course import Arrival, Effect
from .passage import Exposure
from .walk import Fate, Flow, Tagging, Tags

FURTHER_UP = LineKey("wave")
_MOST_APART = 20
"""Waves that have passed this many dams share one line, so that the work stays linear in the dams."""
_LEFT, _TINY = 1e-12, 1e-300

Account = tuple[str, str | None]
"""A dam, and perhaps one structure of it."""
ByOrigin = dict[LineKey, float]
Reading = Callable[[Exposure, Arrival], Array | None]


class _Origins(Tagging):
    """Where several dams fail by themselves in one event, they share its wave in proportion to their volumes."""

    def __init__(self, basin: Basin) -> None:
        self._volumes: dict[Hashable, float] = {}
        self._dams_below: dict[str | None, int] = {}
        for key in reversed(basin.stages):
            dam = basin.study.dams[key]
            self._dams_below[key] = self._dams_below.get(dam.downstream, -1) + 1
            if described := described_breach(dam):
                self._volumes[LineKey("wave", item=key)] = described.volume
            if dam.hazards.outside_dam and (wave := outside_wave(dam.hazards.outside_dam)):
                self._volumes[self.from_outside(key)] = wave.volume

    def from_outside(self, dam: str) -> LineKey:
        return LineKey("outside_dam", item=dam)

    def after(self, tag: Hashable, dam: str, arrival: Arrival, fate: Fate) -> Tags:
        if isinstance(tag, LineKey) and tag.item and self._dams_below[tag.item] - self._dams_below[dam] >= _MOST_APART:
            tag = FURTHER_UP
        if fate is not Fate.FAILS_ALONE or arrival.effect is Effect.FROM_OUTSIDE:
            return [(tag, 1.0)]
        return self.joined(None if arrival.effect is Effect.SPARED else tag, LineKey("wave", item=dam))

    def joined(self, first: Hashable, second: Hashable) -> Tags:
        if first is None or second is None:
            return [(first or second, 1.0)]
        volumes = self._volumes.get(first), self._volumes.get(second)
        share = volumes[0] / (volumes[0] + volumes[1]) if volumes[0] and volumes[1] else 0.5
        return [(first, share), (second, 1 - share)]


def _added(side: str, *effects: Effect) -> Reading:
    return lambda exposed, arrival: exposed.added(arrival, side) if not effects or arrival.effect in effects else None


_READINGS: dict[str, dict[str, Reading]] = {
    "lower": {"lower": _added("lower")},
    "probability": {
        "probability": _added("probability"),
        "upper_here": _added("upper"),
        "leaves_the_table": lambda exposed, arrival: exposed.leaves if arrival.effect is Effect.ROUTED else None,
    },
    "upper": {
        "upper": _added("upper"),
        "at_most": _added("at_most"),
        "passing": _added("at_most", Effect.BOUNDED),
        "by_a_link": _added("at_most", Effect.FATAL),
        "unknown_size": lambda exposed, arrival: (
            exposed.added(arrival, "at_most") if arrival.has_unknown_part and arrival.effect is Effect.ROUTED else None
        ),
    },
}
"""For each side of the dams upstream, what is read at a dam. `upper_here` allows only for this dam's own doubts."""
_PLACES = {name: (side, number) for side, readings in _READINGS.items() for number, name in enumerate(readings)}


@dataclass(frozen=True)
class Correlations:
    """Which of each that the conditions hold. The first is the study's."""

    floods: int = 0
    earthquakes: int = 0


STATED = Correlations()


@dataclass(frozen=True, eq=False)
class _Struck:
    origins: list[LineKey]
    chances: Array
    """By reading, origin and episode."""


class Strikes:
    def __init__(self, basin: Basin) -> None:
        self.basin = basin
        self._numbers = {key: number for number, key in enumerate(basin.keys)}
        self._walked: dict[str, dict[Account, _Struck]] = {}
        self._starts: dict[str, Array] = {}
        self._annual: dict[tuple[Account, str, Correlations], Array] = {}

    def _walk(self, side: str) -> dict[Account, _Struck]:
        if side not in self._walked:
            basin, found = self.basin, {}
            for step in (step for step in basin.walk(_Origins(basin), side) if basin.stages[step.dam].feeders):
                structures = basin.study.dams[step.dam].structures
                for structure in (None, *(key for key, part in structures.items() if part.consequence_class)):
                    exposed = basin.exposure(basin.conditions_of(side), step.dam, structure)
                    origins, chances = _read(step.arriving, exposed, list(_READINGS[side].values()))
                    found[step.dam, structure] = _Struck(origins, exposed.conditions.by_episode(chances))
            self._walked[side], self._starts[side] = found, basin.chances_of_starts(side)
        return self._walked[side]

    def annual(self, account: Account, reading: str, correlations: Correlations = STATED) -> ByOrigin:
        """A year, that it would have stood and a wave from there destroys it."""
        side, number = _PLACES[reading]
        if not (struck := self._walk(side).get(account)) or not struck.origins:
            return {}
        if (key := (account, side, correlations)) not in self._annual:
            self._annual[key] = self._over_the_years(struck, *key)
        return dict(zip(struck.origins, self._annual[key][number].tolist(), strict=True))

    def by_condition(self, dam: str) -> dict[LineKey, Array]:
        """That it would have stood and a wave from there destroys it, given each condition."""
        arriving = next(step.arriving for step in self.basin.walk(_Origins(self.basin)) if step.dam == dam)
        origins, chances = _read(arriving, self.basin.exposure(self.basin.conditions, dam), [_added("probability")])
        return dict(zip(origins, chances[0], strict=True))

    def total(self, account: Account, reading: str) -> float:
        return sum(self.annual(account, reading).values())

    def _over_the_years(self, struck: _Struck, account: Account, side: str, correlations: Correlations) -> Array:
        """By reading and origin."""
        (dam, structure), years, own = account, self.basin.years, self.basin.own(*account)
        conditions = self.basin.conditions_of(side)
        shared = [correlations.floods, len(conditions.flood_correlations) + correlations.earthquakes]
        stands = np.maximum([1 - own.total("storm"), 1 - own.total("earthquake")], _LEFT)
        of_starts = struck.chances[..., conditions.shared_episodes :]
        alone = of_starts.shape[2] - (len(years) - 1)
        episodes = struck.chances[..., shared] / stands, (of_starts * self._starts[side])[..., :alone]
        ordinary, total = _as_one_year(np.concatenate(episodes, axis=2)), np.zeros(struck.chances.shape[:2])
        for number, year in enumerate(years):
            prior, rest = own.probability if structure else year.priors[self._numbers[dam]], ordinary
            if year.event:
                # The event replaces the own probability of the dams that it strikes, but cannot lower an upper bound.
                is_replaced = [key.threat == "wave" and key.item in year.struck for key in struck.origins]
                rest = ordinary if side == "upper" else np.where(is_replaced, 0.0, ordinary)
                would_stand = 1.0 if dam in year.struck and not structure else 1 - prior
                in_the_event = would_stand * of_starts[..., alone + number - 1]
                total += year.probability * (1 - rest.sum(axis=1, keepdims=True)) * in_the_event
            total += year.probability * (1 - prior) * rest
        return total


def _read(arriving: Flow, exposed: Exposure, readings: list[Reading]) -> tuple[list[LineKey], Array]:
    """The origins, and the probabilities by reading, origin and condition."""
    waves = [key for key in arriving if key[0].effect not in (Effect.NONE, Effect.FROM_OUTSIDE)]
    origins = list(dict.fromkeys(origin for _, origin in waves if isinstance(origin, LineKey)))
    found = np.zeros((len(readings), len(origins), len(exposed.conditions)))
    for arrival, origin in waves:
        assert isinstance(origin, LineKey)
        for number, reading in enumerate(readings):
            if (table := reading(exposed, arrival)) is not None:
                found[number, origins.index(origin)] += np.einsum("ck,ck->c", arriving[arrival, origin], table)
    return origins, found


def _as_one_year(chances: Array) -> Array:
    """Origins exclude each other within an episode, and share the union of the episodes in proportion."""
    episodes = chances.sum(axis=1)
    union = risk.union(np.minimum(episodes.T, 1.0))
    return chances.sum(axis=2) * (union / np.maximum(episodes.sum(axis=1), _TINY))[:, None]
