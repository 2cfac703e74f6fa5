"""Every dam's own probability carried down the river, in the ordinary year and in each basin-wide event."""

from dataclasses import dataclass

import numpy as np

from .. import notation
from ..caching import cached_property
from ..methods import cascade
from ..methods._checks import Array
from ..methods.cascade import Propagation
from ..study.model import Study
from .own_probability import OwnProbability, own_probability
from .pool.breach_wave import breach_wave
from .pool.routed_dam import Cause, routed_dam


def routed_link(study: Study, key: str) -> float | None:
    """The induced probability from routing the dam's breach through the next reservoir, where that can be done."""
    dam = study.dams[key]
    if dam.downstream is None or not study.dams[dam.downstream].is_linked or not (wave := breach_wave(dam)):
        return None
    return routed_dam(study.dams[dam.downstream]).induced_by(wave)


def induced_probability(study: Study, key: str) -> float:
    if (entered := study.dams[key].induced) is not None:
        return entered
    return 1.0 if (routed := routed_link(study, key)) is None else routed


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
        self.study = study
        self.keys = tuple(study.dams) if keys is None else keys
        self.index = {key: position for position, key in enumerate(self.keys)}
        self.names = [study.name_of(key) for key in self.keys]
        dams = [study.dams[key] for key in self.keys]
        self.downstream = [self.index.get(dam.downstream or "") for dam in dams]
        self.own: list[OwnProbability] = [own_probability(dam, method) for dam in dams]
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
        return [name for name, own in zip(self.names, self.own, strict=True) if own.source == "none"]

    @cached_property
    def weak_structures(self) -> dict[int, str]:
        """For each dam that has one, a structure that misses the limit of its own class."""
        return {
            dam: self.study.dams[key].structures[name].name or name
            for dam, (key, own) in enumerate(zip(self.keys, self.own, strict=True))
            for name, probability in own.structures.items()
            if probability > self.study.limit_of(key, name)
        }

    @cached_property
    def standings(self) -> list[str]:
        """A dam is not called within its limit if what is left out, at it or upstream, could take it above."""
        unsure = [1.0 if own.source == "none" else min(own.left_out, 1.0) for own in self.own]
        for dam in cascade.headwaters_first(self.downstream):
            if (below := self.downstream[dam]) is not None:
                unsure[below] += unsure[dam] * self.induced[dam]
        return [
            "above" if dam in self.weak_structures else standing_within((failure, failure + unsure[dam]), limit)
            for dam, (failure, limit) in enumerate(zip(self.failure.tolist(), self.limits.tolist(), strict=True))
        ]

    def warnings(self) -> list[str]:
        found = []
        if self.unassessed:
            found.append(
                f"There is nothing to assess {notation.listing(self.unassessed)} by. It counts as 0, so neither it "
                "nor a dam below it can be called within its limit. Enter a probability, or add floods and a spillway."
            )
        open_links = [
            key for key in self.keys if self.study.dams[key].downstream and self.study.dams[key].induced is None
        ]
        for key in [key for key in open_links if routed_link(self.study, key) is None][:5]:
            dam = self.study.dams[key]
            lacking = [] if breach_wave(dam) else ["its breach (a depth or a peak, with a volume or a reservoir)"]
            if not self.study.dams[below := dam.downstream or ""].is_linked:
                lacking.append(f"floods, a spillway, a reservoir and a failure mode at {self.study.name_of(below)}")
            found.append(
                f"{self.study.name_of(key)} is taken to destroy the next dam for certain. Enter an induced "
                f"probability; or, to have it routed, give {', and '.join(lacking)}."
            )
        return found


def standing_within(interval: tuple[float, float], limit: float) -> str:
    return "within" if interval[1] <= limit else "above" if interval[0] > limit else "unknown"


def causes_of(river: River, dam: int) -> list[Cause]:
    """Parts of the dam's probability that add up to it, the largest first."""
    own, key = river.own[dam], river.keys[dam]
    striking = {
        year.name: year.probability * year.priors[dam]
        for year, event in zip(river.years[1:], river.study.basin_events.values(), strict=True)
        if any(row.dam == key for row in event.failures)
    }
    # Overlapping causes share their union in proportion.
    scale = (river.priors[dam] - sum(striking.values())) / (sum(cause.probability for cause in own.causes) or 1)
    causes = [Cause(c.hazard, c.mode, c.probability * scale, c.analysis, c.structure) for c in own.causes]
    causes += [Cause("Basin-wide event", name, probability, "cascade") for name, probability in striking.items()]
    causes.append(Cause("Breach upstream", "Wave from upstream", river.inherited[dam], "cascade"))
    return sorted((cause for cause in causes if cause.probability > 0), key=lambda cause: -cause.probability)
