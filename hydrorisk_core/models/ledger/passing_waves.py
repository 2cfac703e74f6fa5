"""Waves that go on past the next dam, whether it falls or stands. They are bounded, and not counted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from ...study.model import Dam
from ..pool.breach_wave import BreachWave, breach_wave
from ..pool.checks import flood_doubt
from ..pool.routed_dam import routed_dam
from ..spillway.design_combinations import DesignCombinations, Wave
from .lines import LineKey
from .threats import Scope
from .wave_effects import routed_wave

_MOST_APART = 8
"""The rarer waves beyond this many go on as one that covers them all, so that work stays linear in the dams."""
_NOT_WORTH_ROUTING = 1e-12


@dataclass(frozen=True)
class PassingWave:
    origin: LineKey
    probability: float
    """At most."""
    wave: BreachWave | None
    """None if its size is not known."""
    is_unspoken_for: bool
    """An entered link speaks for any accident at its dam. It does not for a wave from outside the study, nor for one
    that has crossed a routed link, since routing knows only the wave of the dam next upstream."""
    with_its_breach: bool = False
    """The dam that it has just passed fell, so that dam's own link already counts a part of it."""
    lost_its_size: bool = False
    """It has been joined by a breach that is not described, so no link that is entered below can speak for it."""


def at_most(scope: Scope, passing: PassingWave) -> float | None:
    """The most that its probability of destroying this dam can be. None if entered links have said it all."""
    dam, wave = scope.dam, passing.wave
    if wave and dam.is_linked:
        return routed_wave(scope, wave).upper if passing.probability > _NOT_WORTH_ROUTING else 1.0
    if wave and dam.floods and dam.spillway and not flood_doubt(dam):
        return DesignCombinations(dam).wave_not_passed(Wave(1.0, wave.peak))
    return 1.0 if passing.is_unspoken_for or (passing.lost_its_size and dam.floods and dam.spillway) else None


def handed_on(dam: Dam, arriving: PassingWave, destroys: float) -> Iterator[PassingWave]:
    """If the dam falls its own breach is added, and if it stands its reservoir lowers the peak."""
    wave, own = arriving.wave, breach_wave(dam)
    joined = wave.joined(own) if wave and own else None
    falls = replace(arriving, probability=arriving.probability * destroys, wave=joined, with_its_breach=True)
    yield replace(falls, lost_its_size=True) if wave and not own else falls
    stands = replace(arriving, probability=arriving.probability * (1 - destroys), with_its_breach=False)
    if not (wave and dam.is_linked and stands.probability > _NOT_WORTH_ROUTING):
        yield stands
    elif released := routed_dam(dam).wave_released(wave):
        yield replace(stands, wave=released)


def thinned(waves: Sequence[PassingWave]) -> list[PassingWave]:
    ranked = sorted((each for each in waves if each.probability > 0), key=lambda each: -each.probability)
    if len(ranked) <= _MOST_APART:
        return ranked
    apart, rest = ranked[: _MOST_APART - 1], ranked[_MOST_APART - 1 :]
    sizes = [each.wave for each in rest if each.wave]
    origins = {each.origin for each in rest}
    merged = PassingWave(
        origins.pop() if len(origins) == 1 else LineKey("wave"),
        min(sum(each.probability for each in rest), 1.0),
        reduce(BreachWave.covering, sizes) if len(sizes) == len(rest) else None,
        len(sizes) not in (0, len(rest)) or any(each.is_unspoken_for for each in rest),
        all(each.with_its_breach for each in rest),
        any(each.lost_its_size for each in rest),
    )
    return [*apart, merged]
