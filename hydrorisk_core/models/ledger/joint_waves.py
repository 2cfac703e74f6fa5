"""What one event does to several dams at once: waves that join, and a wave that meets damaged outlets."""

import math
from collections.abc import Iterable, Iterator
from functools import reduce

from ...study.model import Study
from .. import findings
from ..pool.breach_wave import BreachWave, breach_wave
from ..pool.routed_dam import routed_dam
from ..river import link_effect
from .lines import Basis, Ledger, Line, LineKey, bounded
from .passing_waves import PassingWave, at_most
from .structure_claims import unanswered_above
from .threats import Scope
from .wave_effects import modes_under_a_wave


def _two_or_more(chances: Iterable[float]) -> float:
    none, one, more = 1.0, 0.0, 0.0
    for chance in chances:
        none, one, more = none * (1 - chance), one * (1 - chance) + none * chance, more + one * chance
    return more


def joint_waves(study: Study, key: str, scope: Scope) -> Iterator[Line]:
    """As if all came peak upon peak."""
    upstream = set(study.above(key)) if study.basin_events else set()
    for name, event in study.basin_events.items():
        struck = {row.dam: row.probability for row in event.failures if row.dam in upstream}
        if not (chance := event.probability * _two_or_more(struck.values())):
            continue
        on_the_way = sorted(upstream & {dam for origin in struck for dam in (origin, *study.below(origin))})
        waves = [wave for dam in on_the_way if (wave := breach_wave(study.dams[dam]))]
        is_sized = len(waves) == len(on_the_way)
        line_key = LineKey("joint_waves", item=name)
        together = PassingWave(
            line_key,
            chance,
            reduce(BreachWave.joined, waves) if is_sized else None,
            is_unspoken_for=any(link_effect(study, dam).basis is Basis.ROUTED for dam in on_the_way),
            lost_its_size=bool(waves) and not is_sized,
        )
        try:
            destroys = at_most(scope, together)
        except ValueError:
            destroys = 1.0
        if destroys:
            yield bounded(line_key, chance * destroys, findings.WavesMayJoin())


def shaken_wave(study: Study, above: str, its_ledger: Ledger, scope: Scope) -> Iterator[Line]:
    """Both need the same earthquake, so they coincide at most as often as the rarer of the two occurs."""
    if not scope.dam.hazards.earthquake or link_effect(study, above).basis is not Basis.ROUTED:
        return
    wave, modes = breach_wave(study.dams[above]), modes_under_a_wave(scope)
    assert wave
    level, _ = unanswered_above(scope, scope.structures, modes) or (math.inf, None)
    lines = (line for line in its_ledger.lines if line.key.threat in ("earthquake", "stability", "basin_event"))
    if chance := min(
        sum(line.bounds.upper for line in lines), routed_dam(scope.dam).wave_meets_damage(wave, modes, level)
    ):
        yield bounded(LineKey("shaken_wave", item=above), chance, findings.WaveMeetsDamage())
