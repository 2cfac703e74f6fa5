"""Made-up levels and shapes move to fit the real ones, so that a dam can be described in any order."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .. import reservoir, section
from ..paths import locate
from .offered_modes import tied_curve
from .proposal import Proposal

_STARTER_LEVELS = {name: reservoir.STARTER[name] for name in ("normal_level", "surcharge_level", "crest_level")}
_SHARES_OF_A_TABLE = (0.75, 0.8, 0.85)
"""Where the three levels go in a real storage table, while none of them is known."""
_FLOOR, _ROOF = reservoir.STARTER["storage"][0]["level"], reservoir.STARTER["storage"][-1]["level"]
_GATE_HEIGHT = 5.0
_FACES = ("upstream_face", "downstream_face")
_STARTER_HEIGHT = section.STARTER["upstream_face"][-1][1]


def following_the_real_levels(proposal: Proposal, dam: str) -> dict[str, Any]:
    """New values for the made-up inputs of a dam, given as its path."""
    moved: dict[str, Any] = {}
    for follow in (_pool_levels, _storage, _sills, _capacities, _sections, _tied_modes, _breach):
        so_far = replace(proposal, values={**proposal.values, **moved})
        moved |= {path: value for path, value in follow(so_far, proposal, dam) if proposal.is_made_up(path)}
    return moved


def _rows(proposal: Proposal, table: str) -> list[str]:
    return [f"{table}.{key}" for key in proposal.value(table) or ()]


def _sections_of(proposal: Proposal, dam: str) -> list[str]:
    paths = (f"{structure}.section" for structure in _rows(proposal, f"{dam}.structures"))
    return [path for path in paths if proposal.value(path)]


def _real_height(stated: Proposal, path: str) -> float | None:
    return next((heights[-1] for face in _FACES if (heights := stated.real_column(f"{path}.{face}", "y"))), None)


def _real_sills(stated: Proposal, dam: str) -> list[float]:
    sills = (stated.real_number(f"{row}.sill_level") for row in _rows(stated, f"{dam}.spillway.outlets"))
    return [sill for sill in sills if sill is not None]


def _anchors(stated: Proposal, dam: str) -> dict[float, float]:
    """Real levels, each under the starter level that it takes the place of."""
    normal, _, crest = _STARTER_LEVELS.values()
    real = {starter: stated.real_number(f"{dam}.reservoir.{name}") for name, starter in _STARTER_LEVELS.items()}
    if known := {starter: level for starter, level in real.items() if level is not None}:
        return known
    if (start := stated.real_number(f"{dam}.reservoir.start_level")) is not None:
        return {normal: start}
    if sills := _real_sills(stated, dam):
        return {normal: max(sills)}
    for path in _sections_of(stated, dam):
        if (base := stated.real_number(f"{path}.base_level")) is not None:
            return {crest: base + (_real_height(stated, path) or _STARTER_HEIGHT)}
    return {}


def _pool_levels(_: Proposal, stated: Proposal, dam: str) -> Iterator[tuple[str, Any]]:
    anchors, table = _anchors(stated, dam), stated.real_column(f"{dam}.reservoir.storage", "level")
    if table and not any(table[0] <= level <= table[-1] for level in anchors.values()):
        inside = (table[0] + share * (table[-1] - table[0]) for share in _SHARES_OF_A_TABLE)
        anchors = dict(zip(_STARTER_LEVELS.values(), inside, strict=True))
    if not anchors:
        return
    lowest, highest = min(anchors), max(anchors)
    floor, roof = anchors[lowest] - (lowest - _FLOOR), anchors[highest] + (_ROOF - highest)
    if table and table[0] <= anchors[lowest] and anchors[highest] < table[-1]:
        floor, roof = max(floor, table[0]), min(roof, table[-1])
    starters, levels = zip(*sorted({_FLOOR: floor, **anchors, _ROOF: roof}.items()), strict=True)
    placed = {name: round(float(np.interp(starter, starters, levels)), 3) for name, starter in _STARTER_LEVELS.items()}
    highest_sill = max(_real_sills(stated, dam), default=-np.inf)
    if placed["surcharge_level"] <= highest_sill:
        placed["surcharge_level"] = highest_sill + 1
        placed["crest_level"] = max(placed["crest_level"], highest_sill + 2)
    yield from ((f"{dam}.reservoir.{name}", level) for name, level in placed.items())


def _levels(now: Proposal, dam: str) -> Mapping[str, float]:
    """Empty unless all three are numbers."""
    found = {name: now.number(f"{dam}.reservoir.{name}") for name in _STARTER_LEVELS}
    return {name: level for name, level in found.items() if level is not None} if None not in found.values() else {}


def _storage(now: Proposal, _: Proposal, dam: str) -> Iterator[tuple[str, Any]]:
    if levels := list(_levels(now, dam).values()):
        if (start := now.number(f"{dam}.reservoir.start_level")) is not None:
            levels.append(start)
        normal, _surcharge, crest = _STARTER_LEVELS.values()
        rows = []
        for row in reservoir.STARTER["storage"]:
            rise = max(levels) - crest if row["level"] == _ROOF else min(levels) - normal
            rows.append(row | {"level": round(row["level"] + rise, 3)})
        yield f"{dam}.reservoir.storage", rows


def _sills(now: Proposal, stated: Proposal, dam: str) -> Iterator[tuple[str, Any]]:
    if not (levels := _levels(now, dam)):
        return
    for row in _rows(stated, f"{dam}.spillway.outlets"):
        depth = _GATE_HEIGHT if now.value(f"{row}.needs_power") is not False else 0.0
        yield f"{row}.sill_level", round(min(levels["normal_level"] - depth, levels["surcharge_level"] - 0.1), 3)


def _capacities(now: Proposal, stated: Proposal, dam: str) -> Iterator[tuple[str, Any]]:
    """A real rating says what an outlet passes at the surcharge pool."""
    if not (levels := _levels(now, dam)):
        return
    for row in _rows(stated, f"{dam}.spillway.outlets"):
        table = [stated.real_column(f"{row}.rating", name) for name in ("level", "discharge")]
        if all(table) and (together := np.interp(levels["surcharge_level"], table[0], table[1], left=0.0)) > 0:
            yield f"{row}.capacity", float(f"{together / max(stated.number(f'{row}.rating_of') or 1, 1):.6g}")


def _sections(now: Proposal, stated: Proposal, dam: str) -> Iterator[tuple[str, Any]]:
    levels, table = _levels(now, dam), stated.real_column(f"{dam}.reservoir.storage", "level")
    for path in _sections_of(stated, dam):
        height, base = _real_height(stated, path), stated.real_number(f"{path}.base_level")
        if levels and base is None:
            crest = levels["crest_level"]
            base = table[0] if table and not height else round(crest - (height or _STARTER_HEIGHT), 3)
            yield f"{path}.base_level", base
        if levels and base is not None:
            height = height or round(levels["crest_level"] - base, 3)
            yield f"{path}.pool_level.mean", levels["normal_level"]
        if height and height > 0:
            for face in _FACES:
                *lower, top = (np.array(section.STARTER[face]) * height / _STARTER_HEIGHT).round(3).tolist()
                yield f"{path}.{face}", [*lower, [top[0], height]]


def _breach(now: Proposal, _: Proposal, dam: str) -> Iterator[tuple[str, Any]]:
    """From the crest down to the reservoir's floor."""
    floor = now.number(f"{dam}.reservoir.storage.1.level")
    if (levels := _levels(now, dam)) and floor is not None and levels["crest_level"] > floor:
        yield f"{dam}.breach.depth", round(levels["crest_level"] - floor, 3)


def _tied_modes(now: Proposal, stated: Proposal, dam: str) -> Iterator[tuple[str, Any]]:
    if not (levels := _levels(now, dam)):
        return
    curve = tied_curve(levels["normal_level"], levels["crest_level"])
    for structure in locate(stated.study, f"{dam}.structures").children():
        for mode in structure.child("modes").children():
            if (mode.value.load, mode.value.measured_from) == ("pool", "datum") and not stated.touches(mode.path):
                yield from ((f"{mode.path}.{name}", value) for name, value in curve.items())
