"""The lines for the waves of the dams upstream."""

from collections.abc import Iterator
from itertools import takewhile

from ...methods._checks import Array
from ...study.model import Study
from .. import findings
from ..basin.basin import EXTREMES
from ..basin.course import link_basis
from ..basin.loads import EARTHQUAKE_CELLS
from ..basin.strikes import STATED, Account, Correlations, Strikes
from ..basin.wave_effects import WaveEffects, routes_waves, wave_effects
from ..bounds import Bounds
from ..findings import Finding
from ..pool.checks import breach_doubt
from .lines import Basis, Ledger, Line, LineKey, bounded, counted

_SHAKEN_APART = ("outlets", "stability", "basin_event")
"""Lines that may have an earthquake behind them, and are no part of the earthquake that the dams share."""


def stated_wave(study: Study, above: str, fails: Bounds, structure: str | None) -> Line:
    """A link that is entered, or taken as certain, says that the dam fails but not which structure."""
    key, entered = LineKey("wave", item=above), study.dams[above].induced
    ends = fails.times(Bounds.exactly(1.0 if entered is None else entered))
    if structure:
        return bounded(key, ends.upper, findings.NotAttributed())
    line = counted(key, Bounds(ends.lower, ends.probability, ends.probability), link_basis(study, above))
    return line.with_upper(ends.upper, findings.UpstreamInDoubt())


class WaveLines:
    """Of one dam or structure. Each holds only the years in which it would have stood."""

    def __init__(self, strikes: Strikes, account: Account) -> None:
        self.strikes, self.account, self.basin = strikes, account, strikes.basin
        self.study, self.key = self.basin.study, account[0]
        self.feeders = self.study.feeders[self.key]

    @property
    def _effects(self) -> WaveEffects | None:
        if not routes_waves(self.study.dams[self.key]):
            return None
        exposed = self.basin.exposure(self.basin.conditions, *self.account)
        return wave_effects(exposed.scope, exposed.arriving, exposed.loads)

    def _last_passed(self, origin: LineKey) -> str:
        course = (origin.item, *self.study.below(origin.item)) if origin.item else self.feeders
        return next(dam for dam in course if dam in self.feeders)

    def by_origin(self) -> Iterator[Line]:
        readings = ("lower", "probability", "upper_here", "upper", "at_most", "passing", "by_a_link", "unknown_size")
        found = {reading: self.strikes.annual(self.account, reading) for reading in readings}
        nearest = [LineKey("wave", item=above) for above in self.feeders]
        further = [origin for origin, chance in found["at_most"].items() if chance > 0]
        effects = self._effects
        for origin in dict.fromkeys([*nearest, *further]):
            yield self._line(origin, {reading: found[reading].get(origin, 0.0) for reading in readings}, effects)

    def _line(self, origin: LineKey, chances: dict[str, float], effects: WaveEffects | None) -> Line:
        through, figure = self._last_passed(origin), chances["probability"]
        here = max(chances["upper_here"], figure)
        upper, gap = max(chances["upper"], here), self._gap(origin, chances, effects)
        if not upper and chances["at_most"]:
            return bounded(origin, chances["at_most"], gap)
        is_routed = self.basin.stages[through].link.induced is None and effects and origin.item != through
        is_routed = is_routed and chances["by_a_link"] < upper / 2
        basis, doubt = Basis.ROUTED if is_routed else link_basis(self.study, through), effects and effects.doubt
        line = counted(origin, Bounds(min(chances["lower"], figure), figure, figure if doubt else here), basis)
        line = line.with_upper(upper, doubt if doubt and here > figure else findings.UpstreamInDoubt())
        return line.with_unanswered(chances["at_most"] - upper, gap)

    def _gap(self, origin: LineKey, chances: dict[str, float], effects: WaveEffects | None) -> Finding:
        """What leaves most of it unanswered."""
        name, is_sized = self.study.name_of(self._last_passed(origin)), len(self.basin.stages[self.key].arriving) > 1
        on_its_way = takewhile(self.key.__ne__, (origin.item, *self.study.below(origin.item)) if origin.item else ())
        doubt = next(filter(None, (breach_doubt(self.study, dam) for dam in on_its_way)), None)
        gaps: list[tuple[float, Finding]] = [
            (chances["passing"], findings.WavePassesOn(name, is_routed=bool(effects) and is_sized)),
            (chances["unknown_size"], doubt or findings.WavePassesOn(name, is_routed=False)),
            (chances["by_a_link"] if self.account[1] else 0.0, findings.NotAttributed()),
        ]
        if effects and (gap := effects.gap or effects.doubt):
            gaps.append((chances["at_most"] - chances["upper"] - sum(chance for chance, _ in gaps), gap))
        return max(gaps, key=lambda each: each[0])[1]

    def _upper_sum(self, correlations: Correlations) -> float:
        upper, at_most = (self.strikes.annual(self.account, each, correlations) for each in ("upper", "at_most"))
        return sum(
            upper[origin] if self.basin.is_ruled_out(self.key, origin) else chance for origin, chance in at_most.items()
        )

    def for_other_correlations(self) -> Iterator[Line]:
        """Where the study leaves one empty, what its worse extreme would add."""
        conditions, stated = self.basin.all_conditions, self._upper_sum(STATED)
        for load, correlations in (
            ("floods", conditions.flood_correlations),
            ("earthquakes", conditions.earthquake_correlations),
        ):
            others = [
                (self._upper_sum(Correlations(**{load: number})) - stated, correlations[number])
                for number in range(1, len(correlations))
            ]
            more, extreme = max(others, default=(0.0, EXTREMES[0]))
            if more > 0:
                yield bounded(LineKey("correlation", item=load), more, findings.CorrelationAssumed(load, extreme))

    def onto_damaged_outlets(self, above: str, its_ledger: Ledger) -> Iterator[Line]:
        """Both need the same earthquake, so they coincide at most as often as the rarer of the two occurs."""
        if link_basis(self.study, above) is not Basis.ROUTED or not (effects := self._effects):
            return
        shaken: Array = effects.at_most[self.basin.exposure(self.basin.conditions, self.key).loads.shaken]
        damaged = float((EARTHQUAKE_CELLS.chances @ (shaken - shaken[0])).max())
        upstream = sum(line.bounds.upper for line in its_ledger.lines if line.key.threat in _SHAKEN_APART)
        if (chance := min(upstream, damaged)) > 0:
            yield bounded(LineKey("shaken_wave", item=above), chance, findings.WaveMeetsDamage())
