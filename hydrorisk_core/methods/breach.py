"""A breach that grows through a reservoir, in m, m³ and s."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as checks
from ._checks import Array
from .hydrology import GRAVITY
from .level_pool import stored

__all__ = ["froehlich", "hydrograph"]

_THROUGH_THE_BOTTOM, _THROUGH_THE_SIDES = 1.7, 1.35
"""Weir coefficients, in √m/s."""
_ROWS = 1000
_STEPS_OF_GROWTH, _STEPS_AFTER = 300, 700
_DRAININGS = 2000
"""The hydrograph lasts this many times as long as its first full flow would need. By then a millionth is left."""


@dataclass(frozen=True)
class Opening:
    """The finished breach."""

    bottom_width: float
    side_slope: float
    """Horizontal to vertical."""
    formation_time: float

    def flow(self, levels: Array, times: Array | float, start_level: float, bottom_level: float) -> Array:
        """The bottom sinks from `start_level` and widens from nothing, both evenly over the formation time."""
        grown = np.minimum(times / self.formation_time, 1.0) if self.formation_time else np.ones_like(times)
        head = np.maximum(levels - start_level + grown * (start_level - bottom_level), 0.0)
        width = _THROUGH_THE_BOTTOM * grown * self.bottom_width + _THROUGH_THE_SIDES * self.side_slope * head
        return width * head * np.sqrt(head)


def froehlich(volume: float, height: float, overtopping: bool = True) -> Opening:
    """The breach of an embankment after Froehlich (2008), from the volume above its bottom and its height.

    Where the sides would meet above the bottom they are steepened, which keeps the average width.
    """
    volume, height = checks.positive("volume", volume), checks.positive("height", height)
    average_width = 0.27 * (1.3 if overtopping else 1.0) * volume**0.32 * height**0.04
    side_slope = min(1.0 if overtopping else 0.7, average_width / height)
    formation_time = 63.2 * math.sqrt(volume / (GRAVITY * height**2))
    return Opening(max(average_width - side_slope * height, 0.0), side_slope, formation_time)


def empirical_peak(volume: float, depth: float) -> float:
    """The peak outflow from a breached embankment, by the regression of Froehlich (1995)."""
    return 0.607 * math.pow(volume, 0.295) * math.pow(depth, 1.24)


@dataclass(frozen=True)
class Hydrograph:
    """From the start of the breach until the pool has drained. The steps are not equal."""

    time: Array
    outflow: Array
    level: Array
    released: Array


def hydrograph(
    levels: ArrayLike,
    storages: ArrayLike,
    start_level: float,
    bottom_level: float,
    bottom_width: float,
    side_slope: float,
    formation_time: float,
) -> Hydrograph:
    """The outflow through a growing breach from a level pool, with no inflow and no tailwater."""
    heights, volumes = checks.sequence("levels", levels), checks.sequence("storages", storages)
    checks.same_length(levels=heights, storages=volumes)
    checks.rising("levels", heights)
    checks.rising("storages", volumes)
    start, bottom = checks.scalar("start_level", start_level, heights[0], heights[-1]), bottom_level
    if checks.scalar("bottom_level", bottom) < heights[0]:
        raise ValueError(f"bottom_level is {bottom:g}, which lies below the reservoir's floor at {heights[0]:g}")
    if bottom >= start:
        raise ValueError(f"bottom_level is {bottom:g}, but must lie below start_level, {start:g}")
    opening = Opening(
        checks.scalar("bottom_width", bottom_width, 0),
        checks.scalar("side_slope", side_slope, 0),
        checks.scalar("formation_time", formation_time, 0),
    )
    if not (bottom_width or side_slope):
        raise ValueError("bottom_width and side_slope are both 0, so there is no breach")

    # The rows close up toward the bottom, where the last of the water runs out under a small head.
    rows = bottom + (start - bottom) * np.linspace(0, 1, _ROWS) ** 2
    rows = np.unique([*rows, *heights[(heights > bottom) & (heights < start)]])
    held = np.interp(rows, heights, volumes) - np.interp(bottom, heights, volumes)
    draining = float(held[-1] / opening.flow(rows[-1], opening.formation_time, start, bottom))
    after = formation_time + draining * (np.geomspace(1, 1 + 10 * _DRAININGS, _STEPS_AFTER) - 1) / 10
    growing = np.linspace(0, formation_time, _STEPS_OF_GROWTH if formation_time else 0, endpoint=False)
    times = np.append(growing, after)
    outflows = opening.flow(rows, times[:, None, None], start, bottom)
    storage = stored(times, np.zeros((len(times), 1)), held, outflows, np.zeros(1, dtype=int), held[-1])[:, 0]
    level = np.interp(storage, held, rows)
    return Hydrograph(times, opening.flow(level, times, start, bottom), level, held[-1] - storage)
