"""A flood's way down a reach of the river, by the Muskingum method, in m, m³ and s."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from . import _checks as checks
from ._checks import Array

_MOST_VALUES = 50_000_000
"""Of all the parts of the reach and of the steps together."""
_ROUNDING = 1e-9


def muskingum(inflow: ArrayLike, time_step: float, travel_time: float, weight: float) -> Array:
    """The outflow at the times of the inflow, from a reach that starts in steady flow. Both times are in one unit.

    No coefficient is negative. A reach that is too long for the step is split, with the weight that keeps its
    spreading as far as one of 0 can. A step that is too long for the reach is split too.
    """
    flow, step = checks.sequence("inflow", inflow), checks.positive("time_step", time_step)
    travel, weight = checks.positive("travel_time", travel_time), checks.scalar("weight", weight, 0, 0.5)
    if not len(flow):
        raise ValueError("inflow needs at least one value")
    parts = math.ceil(travel / (step + travel * (1 - 2 * weight)) - _ROUNDING) or 1
    travel, weight = travel / parts, max(0.5 - parts * (0.5 - weight), 0.0)
    splits = math.ceil(step / (2 * travel * (1 - weight)) - _ROUNDING) or 1
    if parts * splits * len(flow) > _MOST_VALUES:
        raise ValueError(f"time_step is {step:g} and travel_time is {travel_time:g}, which are too far apart")
    step /= splits
    # With a weight near one half, no whole number of steps may suit it.
    weight = min(weight, step / (2 * travel))
    divisor = 2 * travel * (1 - weight) + step
    of_inflows = np.maximum([step - 2 * travel * weight, step + 2 * travel * weight], 0.0) / divisor
    of_outflow = max(1 - 2 * step / divisor, 0.0)
    rise = np.interp(np.arange((len(flow) - 1) * splits + 1) / splits, np.arange(len(flow)), flow - flow[0])
    for _ in range(parts):
        rise = scipy.signal.lfilter(of_inflows, [1, -of_outflow], rise)
    return flow[0] + rise[::splits]


@dataclass(frozen=True)
class Travel:
    time: float
    weight: float


def cunge(discharge: float, length: float, width: float, slope: float, roughness: float) -> Travel:
    """Muskingum's constants for a wide valley, with the speed of a flood wave by Manning's formula."""
    depth = (discharge * roughness / (width * math.sqrt(slope))) ** 0.6
    celerity = 5 / 3 * discharge / (width * depth)
    return Travel(length / celerity, max(0.5 * (1 - discharge / (width * slope * celerity * length)), 0.0))
