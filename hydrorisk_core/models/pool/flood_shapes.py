"""The courses that a reservoir's floods may take, scaled so that a flood's size is 1, and the peaks that they bring."""

import math
from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods import hydrology
from ...methods._checks import Array
from ...study.reservoir import HydrographPoint, Reservoir

HOUR, MILLION = 3600.0, 1e6
_STEPS_TO_PEAK = 30
_MOST_STEPS = 3000


@dataclass(frozen=True)
class FloodShape:
    rows: tuple[HydrographPoint, ...]
    rise_time: float | None
    """In hours, of a smooth shape that serves where there are no rows."""
    duration: float | None
    """In hours. With it a flood's size is its largest mean over that time, and otherwise its peak."""
    routed_for: float | None = None

    @cached_property
    def _given(self) -> tuple[Array, Array]:
        """In seconds, with a peak of 1."""
        if self.rise_time and not self.rows:
            times = np.linspace(0, 4 * self.rise_time * HOUR, 4 * _STEPS_TO_PEAK + 1)
            return times, hydrology.gamma_hydrograph(times, self.rise_time * HOUR)
        flows = np.array([row.discharge for row in self.rows])
        return HOUR * np.array([row.time - self.rows[0].time for row in self.rows]), flows / flows.max()

    @cached_property
    def peak(self) -> float:
        return 1 / hydrology.largest_mean(*self._given, HOUR * self.duration) if self.duration else 1.0

    @property
    def volume(self) -> float:
        times, flows = self.in_steps
        return float(np.trapezoid(flows, times))

    @property
    def largest_flow_cut_off(self) -> float:
        """By the end of the routing, as a share of the peak."""
        times, flows = self._given
        return float(flows[times > HOUR * self.routed_for].max(initial=0.0)) if self.routed_for else 0.0

    @cached_property
    def in_steps(self) -> tuple[Array, Array]:
        """At equal steps of time, in seconds."""
        given, flows = self._given
        end = HOUR * self.routed_for if self.routed_for else math.inf
        if self.rows:
            # A flood that starts near its peak would jolt a small pool into overshooting, so it is given a short rise.
            if flows[0] > 1 / 5:
                rise = given[-1] / 30
                given, flows, end = np.append(0.0, given + rise), np.append(0.0, flows), end + rise
            given, flows = _in_equal_steps(given, flows)
        steps = max(int(np.searchsorted(given, end)) + 1, 2)
        return given[:steps], self.peak * flows[:steps]


def _in_equal_steps(given: Array, flows: Array) -> tuple[Array, Array]:
    peak, dense = given[flows.argmax()], np.interp(np.linspace(0, given[-1], 50_000), given, flows)
    near_the_peak = given[-1] * np.mean(dense > 0.8)
    step = max(min(near_the_peak / 12, given[-1] / 100), given[-1] / _MOST_STEPS)
    # A step falls on the peak.
    step = peak / math.ceil(peak / step) if peak > step else step
    times = np.arange(math.ceil(given[-1] / step) + 1) * step
    return times, np.interp(times, given, flows)


def volume_of(mean_inflow: Array, hours: float) -> Array:
    """In million m³."""
    return mean_inflow * hours * HOUR / MILLION


_shape = cached(256)(FloodShape)


@dataclass(frozen=True)
class WeightedShape:
    key: str
    """Empty for a reservoir's single shape."""
    share: float
    shape: FloodShape


@cached(256)
def flood_shapes(reservoir: Reservoir, duration: float | None) -> tuple[WeightedShape, ...]:
    if not (shapes := reservoir.shapes_in_use):
        single = _shape(reservoir.hydrograph, reservoir.rise_time, duration, reservoir.routed_for)
        return (WeightedShape("", 1.0, single),)
    total = sum(shape.weight for shape in shapes.values())
    return tuple(
        WeightedShape(key, shape.weight / total, _shape(shape.hydrograph, None, duration, reservoir.routed_for))
        for key, shape in shapes.items()
    )
