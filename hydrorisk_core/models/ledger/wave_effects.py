"""What a breach wave does to the dam that it strikes."""

from dataclasses import dataclass, replace

from ...caching import cached
from .. import findings
from ..bounds import NOTHING, Bounds
from ..failure_modes import Mode, modes_of
from ..findings import Finding
from ..pool.breach_wave import BreachWave
from ..pool.checks import flood_doubt
from ..pool.routed_dam import routed_dam
from .lines import Basis, Line, LineKey, State, bounded, counted
from .routing_gaps import poorer_reading
from .structure_claims import high_start, section_doubt, unanswered_above
from .threats import Scope

_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class WaveEffect:
    """Probabilities of failure, given the wave."""

    destroys: Bounds
    basis: Basis | None
    """None if nothing is counted."""
    unanswered: float = 0.0
    gap: Finding | None = None
    doubt: Finding | None = None
    """Why the routing cannot be trusted."""

    @property
    def upper(self) -> float:
        return min(self.destroys.upper + self.unanswered, 1.0)

    def line(self, key: LineKey, arrives: Bounds) -> Line:
        if self.basis is None:
            return bounded(key, arrives.upper * self.unanswered, self.gap or findings.Unclaimed())
        ends = arrives.times(self.destroys)
        line = counted(key, replace(ends, upper=arrives.probability * self.destroys.upper), self.basis)
        if self.doubt:
            return replace(line, state=State.BOUNDED, gap=self.doubt, counted=ends)
        line = line.with_upper(ends.upper, findings.UpstreamInDoubt())
        return line.with_unanswered(arrives.upper * self.unanswered, self.gap) if self.gap else line


def stated_wave(probability: float, basis: Basis, structure: str | None) -> WaveEffect:
    """A link that is entered, or taken as certain, says that the dam fails but not which structure."""
    if structure:
        return WaveEffect(NOTHING, None, probability, findings.NotAttributed())
    return WaveEffect(Bounds.exactly(probability), basis)


def modes_under_a_wave(scope: Scope) -> tuple[Mode, ...]:
    """An entered annual probability says nothing of a wave, so here every structure keeps its curves."""
    return tuple(mode for mode in modes_of(scope.dam) if mode.load == "pool" and mode.structure in scope.structures)


@cached(2048)
def routed_wave(scope: Scope, wave: BreachWave) -> WaveEffect:
    routed = routed_dam(scope.dam)
    modes = modes_under_a_wave(scope)
    destroys = routed.wave_destroys(wave, modes)
    if doubt := flood_doubt(scope.dam) or section_doubt(scope, modes):
        return WaveEffect(Bounds(0.0, destroys.probability, 1.0), Basis.ROUTED, doubt=doubt)
    if routed.hydraulics.is_merged:
        destroys = replace(destroys, lower=0.0)
    effect = WaveEffect(destroys, Basis.ROUTED)
    if unknown := unanswered_above(scope, scope.structures, modes):
        level, gap = unknown
        effect = WaveEffect(destroys, Basis.ROUTED, min(routed.wave_exceeds(wave, level), 1 - destroys.upper), gap)
    if (start := high_start(modes)) and destroys.upper > destroys.probability:
        return WaveEffect(replace(destroys, upper=effect.upper), Basis.ROUTED, doubt=start)
    if reading := poorer_reading(scope.dam):
        upper = routed_wave(replace(scope, dam=reading.dam), wave).upper
        if upper > effect.upper + _NEGLIGIBLE:
            return WaveEffect(replace(destroys, upper=upper), Basis.ROUTED, doubt=reading.gap)
    return effect
