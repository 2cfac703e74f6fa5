"""Every dam's own probability carried down the river, in the ordinary year and in each basin-wide event."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..caching import cached_property
from ..methods import cascade
from ..methods._checks import Array
from ..study.model import Study
from ..study.paths import with_values
from . import findings
from .basin.basin import Basin
from .basin.course import link_basis
from .basin.spreading import SharedSpreading
from .basin.strikes import Strikes
from .basin.wave_effects import routes_waves
from .findings import Finding
from .ledger.lines import Basis, Cause, Line, LineKey, counted
from .ledger.own_causes import is_assessed, own_ledger
from .ledger.threats import Scope
from .pool.breach_wave import described_breach
from .pool.checks import breach_findings
from .years import IndependentSpreading, Passages, Spreading, kinds_of_year, mixed

_WORTH_A_WARNING = 0.01
"""As a share of a dam's probability."""


@dataclass(frozen=True)
class Share:
    """A part of a dam's probability. The parts add up to it."""

    line: Line
    cause: Cause

    @property
    def is_inherited(self) -> bool:
        return self.line.key.threat == "wave" or self.line.key.origin is not None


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
        self.years = kinds_of_year(study, self.keys, np.array([own.probability for own in self.own]))
        self._basin = Basin(study, self.keys, method, self.years)
        self.limits = np.array([study.limit_of(key) for key in self.keys])

    def _sends_a_wave(self, key: str) -> bool:
        dam = self.study.dams[key]
        return dam.downstream in self.index and bool(described_breach(dam) or dam.hazards.outside_dam)

    @cached_property
    def is_shared(self) -> bool:
        """Some dams fail in the same floods or earthquakes, or a wave is routed from one to another."""
        computed = [key for key in self.keys if self.study.dams[key].prior is None]
        for episode in ("storm", "earthquake"):
            if sum(self._basin.own(key).total(episode) > 0 for key in computed) > 1:
                return True
        has_a_wave = {key: self._sends_a_wave(key) for key in self.keys}
        for number in cascade.headwaters_first(self.downstream):
            key, below = self.keys[number], self.downstream[number]
            if has_a_wave[key] and below is not None:
                has_a_wave[self.keys[below]] = True
                if self.study.dams[key].induced is None and routes_waves(self.study.dams[self.keys[below]]):
                    return True
        return False

    @cached_property
    def strikes(self) -> Strikes | None:
        """None if the links' probabilities say all there is to say."""
        return Strikes(self._basin) if self.is_shared or any(map(self._sends_a_wave, self.keys)) else None

    @cached_property
    def spreading(self) -> Spreading:
        if self.strikes and self.is_shared:
            return SharedSpreading(self.strikes)
        entered = (self.study.dams[key].induced for key in self.keys)
        links = np.array([1.0 if induced is None else induced for induced in entered])
        return IndependentSpreading(self.years, self.downstream, links)

    @cached_property
    def priors(self) -> Array:
        """Each dam fails by itself, basin-wide events included."""
        return np.minimum(mixed(self.years, [year.priors for year in self.years]), 1.0)

    @cached_property
    def failure(self) -> Array:
        return np.minimum(self.priors + self.inherited, 1.0)

    @property
    def inherited(self) -> Array:
        return self.spreading.inherited

    @property
    def induced(self) -> Array:
        return self.spreading.induced

    @property
    def any_failure(self) -> float:
        return min(float(mixed(self.years, self.spreading.any_failure)), 1.0)

    @property
    def spread(self) -> float:
        return min(float(mixed(self.years, self.spreading.spread)), 1.0)

    @cached_property
    def dams_lost(self) -> Array:
        """Element k is the probability that exactly k dams fail."""
        return self.spreading.losses([1] * len(self.keys))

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

    def passage(self, origin: str, above: str, dam: str) -> float:
        """That an accident from `origin`, which has come as far as `above`, destroys the next dam too."""
        of_the_origin = self.spreading.passages.get(self.index[origin], {})
        return of_the_origin.get(self.index[dam], float(self.induced[self.index[above]]))

    def reaches(self, published: bool = False) -> cascade.Reaches:
        """The paper has one link for each dam. Exactly, a link depends on the wave that has come so far."""
        computed: Passages = {} if published else self.spreading.passages
        overrides = {
            number: computed.get(number, {})
            | {self.index[row.dam]: row.probability for row in self.study.dams[key].induced_overrides}
            for key, number in self.index.items()
        }
        return cascade.reaches(self.downstream, self.induced, overrides)

    def waves_by_origin(self, dam: str) -> dict[LineKey, float]:
        """They add up to what the dam inherits."""
        if self.strikes and self.is_shared:
            return self.strikes.annual((dam, None), "probability")
        return {LineKey("wave"): float(self.inherited[self.index[dam]])}

    @property
    def likeliest_start(self) -> int:
        """The dam whose failure destroys another most often."""
        if not self.is_shared:
            return int(np.argmax(self.priors * self.induced * [below is not None for below in self.downstream]))
        destroys = np.zeros(len(self.keys))
        for origin, chance in (wave for key in self.keys for wave in self.waves_by_origin(key).items()):
            if origin.item:
                destroys[self.index[origin.item]] = max(destroys[self.index[origin.item]], chance)
        return int(np.argmax(destroys))

    def failure_of(self, key: str) -> float:
        return float(self.failure[self.index[key]])

    @property
    def unassessed(self) -> list[str]:
        return [name for name, own in zip(self.names, self.own, strict=True) if not is_assessed(own)]

    def findings(self) -> Iterator[Finding]:
        for key, name, failure in zip(self.keys, self.names, self.failure.tolist(), strict=True):
            dam = self.study.dams[key]
            leaves = self.strikes.total((key, None), "leaves_the_table") if self.strikes else 0.0
            if dam.reservoir and leaves > _WORTH_A_WARNING * failure:
                yield findings.WaveLeavesTable(name, dam.reservoir.storage[-1].level, leaves)
            if not dam.downstream:
                continue
            yield from breach_findings(self.study, key)
            if link_basis(self.study, key) is Basis.CERTAIN:
                below = self.study.dams[dam.downstream]
                unrouted = None if below.is_linked and below.is_routed else self.study.name_of(dam.downstream)
                yield findings.LinkTakenAsCertain(name, not described_breach(dam), unrouted)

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
        waves = (counted(origin, chance, Basis.ROUTED) for origin, chance in self.waves_by_origin(key).items())
        found += [Share(line, line.causes[0]) for line in waves]
        return sorted(
            (share for share in found if share.cause.probability > 0), key=lambda share: -share.cause.probability
        )


def routed_link(study: Study, key: str) -> float | None:
    """The induced probability that routing gives, whether or not an entered one replaces it."""
    if not (below := study.dams[key].downstream):
        return None
    if study.dams[key].induced is not None:
        study = with_values(study, {f"dams.{key}.induced": None})
    if link_basis(study, key) is not Basis.ROUTED:
        return None
    river = River(study, (*study.above(below), below), study.verdict_method)
    return float(river.induced[river.index[key]])
