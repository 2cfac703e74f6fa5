"""The kinds of wave that can reach and leave each dam, and how each link speaks for them."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from ...methods.cascade import headwaters_first
from ...progress import Progress, tracked, unwatched
from ...study.model import Dam, Study
from ..ledger.lines import Basis
from ..pool.breach_wave import CALM_RIVER, Waves, described_breach, outside_wave, sends_a_wave
from ..pool.checks import breach_doubt
from ..pool.leaving_waves import MOST_KINDS, Confluence, Leaving, Onward, confluence, leaving_a_pool, leaving_unrouted
from .wave_effects import routes_waves, routings_by_shape

_FAR_DOWN, _KINDS_FAR_DOWN = 6, 26
"""Below this many dams in a row, waves are sorted into fewer kinds, which keeps a long river quick."""
_FOR_SEVERAL_SHAPES = 6
"""So many times the kinds, since a long flood's breach and a sharp one's look alike until they fill a lake."""


class Effect(IntEnum):
    """What decides whether a wave destroys the next dam. Where waves join, the highest holds."""

    NONE = 0
    """There is no wave."""
    SPARED = 1
    """An entered link says that it does not."""
    FROM_OUTSIDE = 2
    """The dam's own line for the dam outside the study."""
    BOUNDED = 3
    """It cannot be routed, or it brings more water than the entered link speaks for."""
    ROUTED = 4
    FATAL = 5
    """A link that is entered, or taken as certain, says that it does."""


class Arrival(NamedTuple):
    effect: Effect
    has_unknown_part: bool = False
    """A breach that has no size, or one in doubt, has joined it."""

    def joined(self, other: "Arrival") -> "Arrival":
        are_both_spared = self.effect is other.effect is Effect.SPARED
        effect = Effect.BOUNDED if are_both_spared else max(self.effect, other.effect)
        return Arrival(effect, self.has_unknown_part or other.has_unknown_part)


QUIET = Arrival(Effect.NONE)


def link_basis(study: Study, key: str) -> Basis:
    """How it is known what this dam's failure does to the next."""
    dam = study.dams[key]
    if dam.induced is not None:
        return Basis.ENTERED
    is_routed = dam.downstream and described_breach(dam) and routes_waves(study.dams[dam.downstream])
    return Basis.ROUTED if is_routed else Basis.CERTAIN


@dataclass(frozen=True)
class Link:
    induced: float | None
    is_breach_sized: bool
    does_the_next_route: bool
    is_breach_in_doubt: bool = False

    def arrivals(self, arrival: Arrival, falls: bool) -> list[tuple[Arrival, float]]:
        """What reaches the next dam, with its shares, from what reached this one."""
        if arrival == QUIET and not falls:
            return [(QUIET, 1.0)]
        is_unknown = arrival.has_unknown_part or (falls and (self.is_breach_in_doubt or not self.is_breach_sized))
        passing = Effect.ROUTED if self.induced is None and self.does_the_next_route else Effect.BOUNDED
        if not falls or (passing is Effect.ROUTED and self.is_breach_sized):
            return [(Arrival(passing, is_unknown), 1.0)]
        fatal = 1.0 if self.induced is None else self.induced
        spared = Effect.SPARED if arrival == QUIET else Effect.BOUNDED
        return [(Arrival(Effect.FATAL, is_unknown), fatal), (Arrival(spared, is_unknown), 1 - fatal)]


MOUTH = Link(0.0, is_breach_sized=True, does_the_next_route=False)


@dataclass(frozen=True, eq=False)
class Stage:
    """One dam's place on the river."""

    feeders: list[str]
    dams_above: int
    """In a row, on its longest branch."""
    confluences: list[Confluence]
    """One for each feeder in turn, and a last one for a dam outside the study."""
    arriving: Waves
    leaving: Leaving | None
    """None at the lowest dam."""
    link: Link
    is_spoken_for: bool
    """Every link above it is entered or certain, so they speak for whatever wave cannot be judged here."""
    usual_aep: float
    """The largest of the concurrent floods that the dams above it name."""


def _link(study: Study, key: str, below: Dam) -> Link:
    dam = study.dams[key]
    return Link(dam.induced, described_breach(dam) is not None, routes_waves(below), bool(breach_doubt(study, key)))


def _leaving(dam: Dam, arriving: Waves, dams_above: int) -> Leaving:
    described = described_breach(dam)
    onward = Onward(dam.reach, MOST_KINDS if dams_above < _FAR_DOWN else _KINDS_FAR_DOWN)
    if (described or len(arriving) > 1) and routes_waves(dam):
        by_shape = routings_by_shape(dam, arriving)
        if len(by_shape) > 1:
            onward = replace(onward, most_kinds=_FOR_SEVERAL_SHAPES * onward.most_kinds)
        return leaving_a_pool(by_shape, described, onward)
    return leaving_unrouted(arriving, described, onward)


def course(study: Study, keys: tuple[str, ...], progress: Progress = unwatched) -> dict[str, Stage]:
    """From the headwaters down. This is where all the routing is done, unless it is remembered."""
    index, stages = {key: number for number, key in enumerate(keys)}, dict[str, Stage]()
    for number in tracked(headwaters_first([index.get(study.dams[key].downstream or "") for key in keys]), progress):
        key = keys[number]
        dam, feeders = study.dams[key], study.feeders[key]
        outside = outside_wave(dam.hazards.outside_dam) if dam.hazards.outside_dam else None
        branches = [each.waves for up in feeders if (each := stages[up].leaving)]
        arriving, confluences = CALM_RIVER, []
        for waves in (*branches, *filter(None, [outside])):
            confluences.append(confluence(arriving, waves))
            arriving = confluences[-1].waves
        below = study.dams[dam.downstream] if dam.downstream and dam.downstream in index else None
        named = [aep for up in feeders for aep in _named_floods(study.dams[up], stages[up])]
        dams_above = max((stages[up].dams_above + 1 for up in feeders), default=0)
        stages[key] = Stage(
            feeders,
            dams_above,
            confluences,
            arriving,
            _leaving(dam, arriving, dams_above) if below else None,
            _link(study, key, below) if below else MOUTH,
            not outside
            and all(stages[up].is_spoken_for and link_basis(study, up) is not Basis.ROUTED for up in feeders),
            min(named, default=dam.breach.concurrent_flood),
        )
    return stages


def _named_floods(dam: Dam, stage: Stage) -> list[float]:
    return [dam.breach.concurrent_flood, *([stage.usual_aep] if stage.feeders else [])]


def route_the_river(study: Study, progress: Progress) -> None:
    """Ahead of the figures that need it, so that it can show its progress."""
    if any(map(sends_a_wave, study.dams.values())):
        course(study, tuple(study.dams), progress)
