"""A storm followed down the river, with every dam on one clock."""

from dataclasses import dataclass, replace

import numpy as np

from ...caching import cached
from ...methods import waves
from ...methods._checks import Array
from ...methods.waves import NO_WAVE, TIMES
from ...study.model import Study
from ..basin.wave_effects import routes_waves
from ..pool.breach_wave import described_breach, outside_wave, sends_a_wave
from ..pool.reaches import at_the_next_dam, travel
from ..pool.routed_dam import routed_dam
from .one_dam import LIKELIER_THAN_NOT, AtADam, Fortune, in_a_storm

_A_WAVE = 0.5
"""In m³/s. Less is rounding."""
_HAS_ARRIVED = 0.05
"""As a share of the wave's peak."""


@dataclass(frozen=True)
class Storm:
    fortunes: tuple[tuple[str, Fortune], ...]
    """Of every dam that drains to one mouth, from the headwaters down."""
    course: tuple[str, ...]
    """The dams of one way down the river, which is the one to draw."""
    from_outside: str | None = None
    """The dam that the wave of a dam outside the study strikes."""


@dataclass(frozen=True, eq=False)
class Link:
    arriving: Array
    """At the next dam, with its peak at time 0."""
    travel_time: float
    between_peaks: float
    """From the peak of this dam's flood to that of the next one's."""


@dataclass(frozen=True, eq=False)
class Played:
    fortune: Fortune
    at_the_dam: AtADam
    wave: Array
    """What arrives from upstream."""
    link: Link
    by_a_link: float | None
    """The probability with which an entered or a certain link destroys it, if that decides."""
    flood_peaks_at: float = 0.0
    """On the common clock, in seconds."""

    @property
    def wave_arrives_at(self) -> float | None:
        flows = waves.flows(self.wave)
        if flows.max() < _A_WAVE:
            return None
        return self.flood_peaks_at + float(TIMES[np.argmax(flows > _HAS_ARRIVED * flows.max())])

    @property
    def breached_at(self) -> float | None:
        start = self.at_the_dam.breached_at
        return None if start is None else self.flood_peaks_at + start


def can_be_replayed(study: Study) -> bool:
    dams = study.dams.values()
    return any(map(sends_a_wave, dams)) and any(map(routes_waves, dams))


def river_of(study: Study, dam: str) -> list[str]:
    """Every dam that drains to the same mouth, from the headwaters down."""
    mouth = [dam, *study.below(dam)][-1]
    return [*reversed(study.above(mouth)), mouth]


def course_through(study: Study, dam: str) -> tuple[str, ...]:
    """From the furthest dam above it to the mouth."""
    top = [dam, *study.above(dam)][-1]
    return (top, *study.below(top))


def chosen_storm(study: Study, years: float, stuck: dict[str, tuple[int, ...]], dam: str, fails: bool) -> Storm:
    """Every dam has its own flood of this return period. `stuck` counts the outlets of each row that stay shut."""
    fortunes = []
    for key in river_of(study, dam):
        state = routed_dam(study.dams[key]).hydraulics.state_with(stuck[key]) if key in stuck else 0
        fortunes.append((key, Fortune(1 / years, state, True if fails and key == dam else None)))
    return Storm(tuple(fortunes), course_through(study, dam))


def link_into(study: Study, key: str, fallen: list[str]) -> float | None:
    """That the dams directly above, which have fallen, destroy it by links that are not routed."""
    stands, is_decided = 1.0, False
    for above in fallen:
        dam = study.dams[above]
        if dam.induced is not None or not (described_breach(dam) and routes_waves(study.dams[key])):
            stands, is_decided = stands * (0.0 if dam.induced is None else 1 - dam.induced), True
    return 1 - stands if is_decided else None


def onward(study: Study, key: str, at_the_dam: AtADam) -> Link:
    dam, leaving = study.dams[key], at_the_dam.leaving[None]
    if waves.peaks(leaving)[0] < _A_WAVE:
        flood = float(waves.flows(at_the_dam.released, at_the_dam.times).max())
        travel_time = travel(dam.reach, flood).time if dam.reach and (flood or dam.reach.travel_time) else 0.0
        return Link(NO_WAVE[0], travel_time, travel_time)
    travel_time = travel(dam.reach, float(waves.peaks(leaving)[0])).time if dam.reach else 0.0
    arriving, drawn_out = at_the_next_dam(leaving, dam.reach), 0.0
    if at_the_dam.breached_at is not None:
        # An attenuated wave rises more slowly, but starts no sooner.
        drawn_out = (at_the_dam.leaves_at - at_the_dam.breached_at) * (1 / dam.breach.attenuation - 1)
    between_peaks = at_the_dam.leaves_at + drawn_out + travel_time + float(waves.peak_times(arriving)[0])
    return Link(waves.centred(arriving)[0], travel_time, between_peaks)


@cached(32)
def played(study: Study, storm: Storm) -> dict[str, Played]:
    """Time 0 is the first breach, or else the peak of the first flood."""
    found: dict[str, Played] = {}
    for key, fortune in storm.fortunes:
        dam, feeders = study.dams[key], study.feeders[key]
        wave = sum((found[above].link.arriving for above in feeders), NO_WAVE[0])
        if key == storm.from_outside and dam.hazards.outside_dam and (outside := outside_wave(dam.hazards.outside_dam)):
            wave = wave + outside.volumes[1]
        by_a_link = link_into(study, key, [above for above in feeders if found[above].at_the_dam.falls])
        if by_a_link is not None and fortune.falls is None:
            by_itself = in_a_storm(dam, NO_WAVE[0], fortune).falls
            fortune = replace(fortune, falls=by_itself or by_a_link >= LIKELIER_THAN_NOT)
        at_the_dam = in_a_storm(dam, wave, fortune)
        found[key] = Played(fortune, at_the_dam, wave, onward(study, key, at_the_dam), by_a_link)
    clocks: dict[str | None, float] = {}
    for key in reversed(found):
        below = study.dams[key].downstream
        clocks[key] = clocks[below] - found[key].link.between_peaks if below else 0.0
    breaches = [
        clocks[key] + start for key, each in found.items() if (start := each.at_the_dam.breached_at) is not None
    ]
    zero = min(breaches, default=clocks[storm.course[0]])
    return {key: replace(each, flood_peaks_at=clocks[key] - zero) for key, each in found.items()}
