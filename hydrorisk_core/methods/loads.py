"""Loads on a gravity section, in m, kN and kPa per metre of dam. Any quantity may be an array of trials."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from .outline import Face, Outline

Value = Any
"""A number, or an array with one element per trial."""

WATER = 9.8
"""Unit weight, kN/m³."""


@dataclass(frozen=True)
class Force:
    """A force and its moment about the toe, which is positive when it holds the dam up."""

    name: str
    size: Value
    """Positive downward for a vertical force, and downstream for a horizontal one."""
    moment: Value
    vertical: bool = False
    tips: bool = False
    """Counted as tipping in the overturning factor; every other force is summed as holding."""
    seismic: bool = False


def acts(value: Value) -> bool:
    return (isinstance(value, np.ndarray) and value.ndim > 0) or value != 0


def weight_at(name: str, size: Value, x: float, outline: Outline) -> Force:
    return Force(name, size, size * (outline.base_width - x), vertical=True)


def push_at(name: str, size: Value, height: Value, seismic: bool = False) -> Force:
    return Force(name, size, size * -height, tips=True, seismic=seismic)


def own_weight(outline: Outline, unit_weight: Value) -> Force:
    return weight_at("Own weight", unit_weight * outline.area, outline.centroid[0], outline)


def water(outline: Outline, headwater: Value, tailwater: Value) -> list[Force]:
    """Pressure normal to both faces, up to the crest and not on it."""
    push, moment = _thrust(headwater, outline.height)
    forces = [Force("Headwater, thrust", push, -moment, tips=True)]
    forces += _resting_water("Headwater, weight on the face", outline, outline.upstream, headwater, 1)
    if acts(tailwater):
        push, moment = _thrust(tailwater, outline.height)
        forces.append(Force("Tailwater, thrust", -push, moment))
        forces += _resting_water("Tailwater, weight on the face", outline, outline.downstream, tailwater, -1)
    return forces


def silt(depth: Value, lateral_unit_weight: Value) -> Force:
    return push_at("Silt, thrust", lateral_unit_weight / 2 * depth * depth, depth / 3)


def silt_shaking(coefficient: Value, depth: Value, unit_weight: Value) -> Force:
    """The usual simplification of Mononobe and Okabe's thrust: 3/8 k γ d² more, at 0.6 d."""
    return push_at("Earthquake, silt", 3 / 8 * unit_weight * depth * depth * coefficient, 0.6 * depth, seismic=True)


def wave_height(wind: Value, fetch: float) -> Value:
    """After Molitor, for wind in km/h and fetch in km."""
    return 0.032 * np.sqrt(wind * fetch) + (0.763 - 0.271 * fetch**0.25 if fetch < 32 else 0.0)


def waves(height: Value, headwater: Value) -> Force:
    return push_at("Waves", 2 * WATER * height * height * (headwater > 0), headwater + 3 / 8 * height)


def ice(thrust: Value, headwater: Value) -> Force:
    return push_at("Ice", thrust * (headwater > 0), headwater)


def anchors(force: Value, x: float, inclination: float, outline: Outline) -> list[Force]:
    """A tendon that crosses the joint at x, and pulls down and upstream at `inclination` degrees from the vertical."""
    angle = math.radians(inclination)
    pull = Force("Anchors, horizontal", -math.sin(angle) * force, 0.0)
    return [weight_at("Anchors, vertical", math.cos(angle) * force, x, outline), *([pull] if angle else [])]


def acceleration_of(intensity: Value) -> Value:
    """Ground acceleration in g for an MSK intensity: 0.05 at 6, doubling with each degree."""
    return 0.05 / 64 * np.exp2(intensity)


def intensity_of(acceleration: Value) -> Value:
    return 6 + np.log2(acceleration / 0.05)


def inertia(coefficient: Value, weight: Value, height: float) -> Force:
    return push_at("Earthquake, inertia", coefficient * weight, height, seismic=True)


def westergaard(coefficient: Value, headwater: Value) -> Force:
    return push_at("Earthquake, water", (7 / 12 * WATER) * coefficient * headwater * headwater, 0.4 * headwater, True)


def _thrust(depth: Value, height: float) -> tuple[Value, Value]:
    """The horizontal force, and its moment about the base."""
    square = depth * depth
    force, moment = WATER / 2 * square, WATER / 6 * square * depth
    if np.max(depth) > height:
        over = np.maximum(depth - height, 0.0)
        missing = WATER / 2 * over * over
        force, moment = force - missing, moment - missing * (height + over / 3)
    return force, moment


def _resting_water(name: str, outline: Outline, face: Face, depth: Value, side: int) -> list[Force]:
    size: Value = 0.0
    moment: Value = 0.0
    deepest = np.max(depth)
    for (x1, y1), (x2, y2) in pairwise(face):
        if x1 == x2 or deepest <= y1:
            continue
        lower = np.maximum(depth - y1, 0.0)
        upper = np.maximum(depth - y2, 0.0) if deepest > y2 else 0.0
        run = (x2 - x1) if y2 == y1 else (x2 - x1) / (y2 - y1) * (lower - upper)
        part = (side * WATER / 2) * run * (lower + upper)
        size = size + part
        moment = moment + part * (outline.base_width - x1) - (side * WATER / 6) * run * run * (lower + 2 * upper)
    return [Force(name, size, moment, vertical=True)] if acts(size) else []
