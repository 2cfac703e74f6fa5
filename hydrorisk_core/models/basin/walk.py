"""The probability of each kind of wave, carried from the headwaters down, with a tag that keeps count on the way."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ...methods._checks import Array
from .course import QUIET, Arrival, Effect, Stage
from .passage import Exposure, passage

_Key = tuple[Arrival, Hashable]
Flow = dict[_Key, Array]
"""For each arrival and tag, the probability by condition and kind of wave. A quiet river has one kind."""
Tags = Iterable[tuple[Hashable, float]]
"""Each with its share."""


class Fate(Enum):
    STANDS = auto()
    FAILS_ALONE = auto()
    """With a wave or without."""
    DESTROYED = auto()
    """It would have stood."""


class Tagging:
    """What a walk keeps count of."""

    blank: Hashable = None

    def from_outside(self, dam: str) -> Hashable:
        return self.blank

    def after(self, tag: Hashable, dam: str, arrival: Arrival, fate: Fate) -> Tags:
        raise NotImplementedError

    def joined(self, first: Hashable, second: Hashable) -> Tags:
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Step:
    dam: str
    arriving: Flow
    leaving: Flow


def _add(flow: Flow, arrival: Arrival, tag: Hashable, chances: Array) -> None:
    if (arrival, tag) in flow:
        flow[arrival, tag] = flow[arrival, tag] + chances
    elif chances.any():
        flow[arrival, tag] = chances


def _stacked(flow: Flow, group: Callable[[Arrival, Hashable], Hashable]) -> Iterator[tuple[list[_Key], Array]]:
    """The keys of each group, with their probabilities by condition, key and kind of wave."""
    groups: dict[Hashable, list[_Key]] = {}
    for key in flow:
        groups.setdefault(group(*key), []).append(key)
    for keys in groups.values():
        yield keys, np.stack([flow[key] for key in keys], axis=1)


def _together(first: Array, second: Array, table: Array) -> Array:
    """By condition, row of `first`, and kind. Most conditions have a wave on one branch at most, which is quicker."""
    if second.shape[1] == 1:
        return first @ table[:, 0] * second[:, None]
    if first.shape[2] == 1:
        return first * (second @ table[0])[:, None]
    found, both = np.zeros((*first.shape[:2], table.shape[2])), first.any(axis=(1, 2)) & second.any(axis=1)
    found[both] = first[both] @ np.tensordot(second[both], table, axes=(1, 1))
    return found


def joined(first: Flow, second: Flow, shares: Array, tagging: Tagging) -> Flow:
    """`shares` is a confluence's."""
    flow: Flow = {}
    for keys, chances in _stacked(first, lambda arrival, _: arrival):
        arrival, kinds = keys[0][0], chances.shape[2]
        for (other, other_tag), others in second.items():
            together = arrival.joined(other)
            table = shares[:kinds, : others.shape[1], : 1 if together == QUIET else None]
            both = _together(chances, others, table)
            for row, (_, tag) in enumerate(keys):
                for new_tag, share in tagging.joined(tag, other_tag):
                    _add(flow, together, new_tag, share * both[:, row])
    return flow


def _from_outside(dam: str, exposed: Exposure, tagging: Tagging) -> Flow:
    wave = np.zeros((len(exposed.conditions), 2))
    wave[exposed.conditions.number_of("outside_dam", dam), 1] = 1.0
    return {(QUIET, tagging.blank): 1 - wave[:, 1:], (Arrival(Effect.FROM_OUTSIDE), tagging.from_outside(dam)): wave}


def walk(
    stages: Mapping[str, Stage],
    exposures: Mapping[str, Exposure],
    tagging: Tagging,
    side_at: Callable[[str, Hashable], str],
    to_the_mouth: bool = False,
) -> Iterator[Step]:
    """`side_at` gives the side of a dam's bounds for a tag. Nothing leaves the lowest dams, unless `to_the_mouth`."""
    leaving: dict[str, Flow] = {}
    for dam, stage in stages.items():
        exposed = exposures[dam]
        branches = [leaving.pop(feeder) for feeder in stage.feeders]
        if len(stage.confluences) > len(branches):
            branches.append(_from_outside(dam, exposed, tagging))
        arriving = branches[0] if branches else {(QUIET, tagging.blank): np.ones((len(exposed.conditions), 1))}
        for branch, confluence in zip(branches[1:], stage.confluences[1:], strict=True):
            arriving = joined(arriving, branch, confluence.shares, tagging)
        leaving[dam] = (
            _through(dam, stage, exposed, arriving, tagging, side_at) if stage.leaving or to_the_mouth else {}
        )
        yield Step(dam, arriving, leaving[dam])


def _through(
    dam: str, stage: Stage, exposed: Exposure, arriving: Flow, tagging: Tagging, side_at: Callable[[str, Hashable], str]
) -> Flow:
    flow: Flow = {}
    for keys, chances in _stacked(arriving, lambda arrival, tag: (arrival, side_at(dam, tag))):
        arrival, tag = keys[0]
        through = passage(exposed, stage.leaving, arrival, side_at(dam, tag))
        alone = through.share_alone[:, None]
        if arrival == QUIET:
            fates = {Fate.STANDS: chances * through.stands, Fate.FAILS_ALONE: chances * through.falls}
        else:
            fallen = np.split(np.hstack([chances * alone, chances * (1 - alone)]) @ through.falls, 2, axis=1)
            fates = {Fate.STANDS: chances @ through.stands, Fate.FAILS_ALONE: fallen[0], Fate.DESTROYED: fallen[1]}
        for fate, goes_on in fates.items():
            arrivals = stage.link.arrivals(arrival, falls=fate is not Fate.STANDS) if stage.leaving else [(QUIET, 1.0)]
            for row, (_, tag) in enumerate(keys):
                for new_tag, share in tagging.after(tag, dam, arrival, fate):
                    for next_arrival, chance in arrivals:
                        _add(flow, next_arrival, new_tag, share * chance * goes_on[:, row])
    return flow
