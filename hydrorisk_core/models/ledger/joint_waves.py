"""The waves of several dams that one basin-wide event destroys. They are bounded, as if all came peak upon peak."""

from collections.abc import Iterable, Iterator
from functools import reduce

from ...study.model import Study
from .. import findings
from ..pool.breach_wave import BreachWave, breach_wave
from ..river import link_effect
from .lines import Basis, Line, LineKey, bounded
from .passing_waves import PassingWave, at_most
from .threats import Scope


def _two_or_more(chances: Iterable[float]) -> float:
    none, one, more = 1.0, 0.0, 0.0
    for chance in chances:
        none, one, more = none * (1 - chance), one * (1 - chance) + none * chance, more + one * chance
    return more


def joint_waves(study: Study, key: str, scope: Scope) -> Iterator[Line]:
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
