"""Every dam's own probability carried down the river, in the ordinary year and in each basin-wide event."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..caching import cached_property
from ..methods import cascade
from ..methods._checks import Array
from ..methods.cascade import Propagation
from ..study.model import Study
from .findings import Finding, LinkTakenAsCertain
from .ledger.lines import Basis, Cause, Line, LineKey, counted
from .ledger.own_causes import is_assessed, own_ledger
from .ledger.threats import Scope
from .ledger.wave_effects import WaveEffect, routed_wave, stated_wave
from .pool.breach_wave import breach_wave


def routed_link(study: Study, key: str, structure: str | None = None) -> WaveEffect | None:
    """The dam's breach routed through the next reservoir, where that can be done."""
    dam = study.dams[key]
    if dam.downstream is None or not study.dams[dam.downstream].is_linked or not (wave := breach_wave(dam)):
        return None
    try:
        return routed_wave(Scope(study.dams[dam.downstream], structure=structure), wave)
    except ValueError:
        # The next dam's own lines give the reason.
        return None


def link_effect(study: Study, key: str, structure: str | None = None) -> WaveEffect:
    """What this dam's failure does to the next dam, or to one structure of it."""
    if (entered := study.dams[key].induced) is not None:
        return stated_wave(entered, Basis.ENTERED, structure)
    return routed_link(study, key, structure) or stated_wave(1.0, Basis.CERTAIN, structure)


def induced_probability(study: Study, key: str) -> float:
    return link_effect(study, key).destroys.probability


@dataclass(frozen=True)
class Share:
    """A part of a dam's probability. The parts add up to it."""

    line: Line
    cause: Cause


@dataclass(frozen=True)
class Year:
    """An ordinary year, or one with a basin-wide event."""

    name: str
    probability: float
    priors: Array
    propagation: Propagation


class River:
    def __init__(self, study: Study, keys: tuple[str, ...] | None = None, method: str = "exact") -> None:
        """`keys` keeps the work to some dams, and must hold every dam upstream of each.

        `method` is that of each dam's own probability. It is always carried downstream exactly, since the published
        scenarios can give a dam less than it has by itself.
        """
        self.study, self.method = study, method
        self.keys = tuple(study.dams) if keys is None else keys
        self.index = {key: position for position, key in enumerate(self.keys)}
        self.names = [study.name_of(key) for key in self.keys]
        dams = [study.dams[key] for key in self.keys]
        self.downstream = [self.index.get(dam.downstream or "") for dam in dams]
        self.own = [own_ledger(Scope(dam, method)) for dam in dams]
        self.induced = np.array([induced_probability(study, key) for key in self.keys])
        self.limits = np.array([study.limits.of(dam.consequence_class) for dam in dams])

    @cached_property
    def years(self) -> list[Year]:
        events = self.study.basin_events
        ordinary = np.array([own.probability for own in self.own])
        kinds = [("Ordinary year", max(1 - sum(event.probability for event in events.values()), 0.0), ordinary)]
        for key, event in events.items():
            struck = {row.dam: row.probability for row in event.failures}
            priors = np.array([struck.get(dam, prior) for dam, prior in zip(self.keys, ordinary, strict=True)])
            kinds.append((event.name or key, event.probability, priors))
        return [Year(*kind, cascade.propagate(kind[2], self.downstream, self.induced)) for kind in kinds]

    def mixed(self, field: str) -> Array:
        return np.minimum(sum(year.probability * getattr(year.propagation, field) for year in self.years), 1.0)

    @cached_property
    def priors(self) -> Array:
        """Each dam fails by itself, basin-wide events included."""
        return np.minimum(sum(year.probability * year.priors for year in self.years), 1.0)

    @cached_property
    def failure(self) -> Array:
        return self.mixed("failure")

    @cached_property
    def inherited(self) -> Array:
        """The dam would have stood, and a wave from upstream destroys it."""
        parts = (year.probability * year.propagation.inherited * (1 - year.priors) for year in self.years)
        return sum(parts, np.zeros(len(self.keys)))

    @cached_property
    def starts(self) -> Array:
        """The published probability that the accident starts at each dam."""
        return cascade.scenario_probabilities(self.priors, self.study.published_total)

    @cached_property
    def published(self) -> Array:
        """The sum of the published scenarios that destroy each dam."""
        total = self.starts.copy()
        for dam in cascade.headwaters_first(self.downstream):
            if (below := self.downstream[dam]) is not None:
                total[below] += total[dam] * self.induced[dam]
        return total

    def reaches(self) -> cascade.Reaches:
        overrides = {
            self.index[key]: {self.index[row.dam]: row.probability for row in self.study.dams[key].induced_overrides}
            for key in self.keys
        }
        return cascade.reaches(self.downstream, self.induced, overrides)

    def failure_of(self, key: str) -> float:
        return float(self.failure[self.index[key]])

    @property
    def unassessed(self) -> list[str]:
        return [name for name, own in zip(self.names, self.own, strict=True) if not is_assessed(own)]

    def findings(self) -> Iterator[Finding]:
        for key in self.keys:
            dam = self.study.dams[key]
            if dam.downstream and link_effect(self.study, key).basis is Basis.CERTAIN:
                unrouted = None if self.study.dams[dam.downstream].is_linked else self.study.name_of(dam.downstream)
                yield LinkTakenAsCertain(self.study.name_of(key), not breach_wave(dam), unrouted)

    def shares(self, dam: int) -> list[Share]:
        """The largest first. Causes that overlap share their union in proportion."""
        key, found = self.keys[dam], []
        for (name, event), year in zip(self.study.basin_events.items(), self.years[1:], strict=True):
            if any(row.dam == key for row in event.failures):
                cause = Cause(year.name, year.probability * year.priors[dam])
                found.append(Share(counted(LineKey("basin_event", item=name), cause.probability, Basis.ENTERED), cause))
        own = [(line, cause) for line in self.own[dam].lines for cause in line.causes]
        left = self.priors[dam] - sum(share.cause.probability for share in found)
        scale = left / (sum(cause.probability for _, cause in own) or 1)
        found += [Share(line, replace(cause, probability=cause.probability * scale)) for line, cause in own]
        waves = counted(LineKey("wave"), self.inherited[dam], Basis.ROUTED)
        found.append(Share(waves, waves.causes[0]))
        return sorted(
            (share for share in found if share.cause.probability > 0), key=lambda share: -share.cause.probability
        )
