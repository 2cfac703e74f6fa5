"""Level-pool routing and outlet ratings, in m, m³ and s."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_trapezoid, odeint

from . import _checks as checks
from ._checks import Array
from .reach import muskingum

__all__ = ["muskingum", "route"]

GRAVITY = 9.81
_LONGEST_STEP = 0.2
"""As a share of the time in which the pool answers a change of inflow. The error of one such step is 0.3 %."""
_LOOKS_A_STEP = 100
_WINDOWS = 20_000


@dataclass(frozen=True)
class Routing:
    """One value for each value of the inflow."""

    level: Array
    outflow: Array
    storage: Array
    peak_level: float
    """On a small pond it can fall between the given times."""
    peak_outflow: float


def route(
    levels: ArrayLike, storages: ArrayLike, outflows: ArrayLike, inflow: ArrayLike, time_step: float, start_level: float
) -> Routing:
    """Route a flood through a reservoir whose table is interpolated linearly. A pool that leaves it is an error."""
    heights, volumes = checks.sequence("levels", levels), checks.sequence("storages", storages)
    releases, flood = checks.sequence("outflows", outflows, 0), checks.sequence("inflow", inflow, 0)
    checks.same_length(levels=heights, storages=volumes, outflows=releases)
    if len(heights) < 2 or not len(flood):
        raise ValueError("levels needs at least two values, and inflow at least one")
    checks.rising("levels", heights)
    checks.rising("storages", volumes)
    checks.rising("outflows", releases, strictly=False)
    checks.positive("time_step", time_step)
    start = checks.scalar("start_level", start_level, heights[0], heights[-1])
    pools = Pools(heights, volumes, releases[None])
    rows = pools.route(flood[:, None], time_step, pools.row_of(start), hold=False)[:, 0, 0]
    highest = rows.max()
    if _is_too_quick(volumes, releases, rows, time_step):
        finely = _in_short_steps(volumes, releases, flood, time_step, pools.row_of(start))
        rows, highest = finely[:, -1], finely.max()
        rows = np.where(np.isfinite(finely).all(axis=1), rows, np.where(finely.max(axis=1) == np.inf, np.inf, -np.inf))
    for step in np.flatnonzero(~np.isfinite(rows)):
        side, edge = ("rises above", heights[-1]) if rows[step] > 0 else ("falls below", heights[0])
        raise ValueError(
            f"At inflow[{step}] the pool {side} the table, which ends at level {edge:g}. Extend the table."
        )
    level, outflow, storage = (pools.read(column, rows) for column in (heights, releases, volumes))
    return Routing(level, outflow, storage, float(pools.read(heights, highest)), float(pools.read(releases, highest)))


def _is_too_quick(volumes: Array, releases: Array, rows: Array, time_step: float) -> bool:
    """The pool answers within a step somewhere in the rows that it visits, so one step at a time would overshoot."""
    visited = np.clip(rows, 0, len(volumes) - 1.5)
    rates = (np.diff(releases) / np.diff(volumes))[int(visited.min()) : int(visited.max()) + 1]
    return bool(rates.max() * time_step > _LONGEST_STEP)


def _in_short_steps(volumes: Array, releases: Array, flood: Array, time_step: float, start: float) -> Array:
    """The pools, as rows of the table, at several moments up to each given time. Outside it they are infinite."""
    places, times = np.arange(len(volumes)), time_step * np.arange(len(flood))
    within = np.arange(1, _LOOKS_A_STEP + 1) / _LOOKS_A_STEP
    slack = 1e-8 * np.ptp(volumes)
    storages = odeint(
        lambda storage, time: np.interp(time, times, flood) - np.interp(storage, volumes, releases),
        [np.interp(start, places, volumes)],
        np.append(0.0, (times[:-1, None] + time_step * within).ravel()),
        rtol=1e-10,
        atol=slack / 1000,
        hmax=time_step / 4,
        mxstep=100_000,
    )[:, 0]
    rows = np.interp(storages, volumes, places)
    rows[storages > volumes[-1] + slack], rows[storages < volumes[0] - slack] = np.inf, -np.inf
    return np.vstack([np.full(_LOOKS_A_STEP, rows[0]), rows[1:].reshape(-1, _LOOKS_A_STEP)])


@dataclass(frozen=True)
class Pools:
    """One reservoir with several sets of working outlets. A pool is a fractional row of the table."""

    levels: Array
    storages: Array
    outflows: Array
    """One row for each set of outlets."""

    def row_of(self, level: float) -> float:
        return float(np.interp(level, self.levels, np.arange(len(self.levels))))

    def read(self, column: Array, rows: Array) -> Array:
        """A pool that has left the table stays infinite."""
        return np.where(np.isfinite(rows), np.interp(rows, np.arange(len(column)), column), rows)

    def route(
        self,
        inflows: Iterable[Array],
        time_step: float,
        start: Array | float,
        hold: bool = True,
        peak_only: bool = False,
    ) -> Array:
        """Solve 2 S₂/Δt + O₂ = I₁ + I₂ + 2 S₁/Δt − O₁ for each time's inflows: (floods,) or (sets, floods).

        The pools have shape (times, sets, floods). With `hold`, gates throttle to keep the pool from falling below
        where it started. With `peak_only`, only the highest and the last pools are returned.
        """
        sets, size = self.outflows.shape
        indication = 2 * self.storages / time_step + self.outflows
        # Laid end to end, the sets' tables make one rising table, so one search serves them all.
        first = np.arange(sets)[:, None] * size
        offset = np.arange(sets)[:, None] * (np.ptp(indication) * 1.01 + 1)
        table, releases, positions = (
            (indication + offset).ravel(),
            self.outflows.ravel(),
            np.arange(sets * size, dtype=float),
        )
        bottom, top = indication[:, :1] + offset, indication[:, -1:] + offset
        first_inflow = next(inflows := iter(inflows))
        rows = np.broadcast_to(start, (sets, first_inflow.shape[-1])).astype(float)
        value = np.interp(np.minimum(rows, size - 1) + first, positions, table)
        lowest = np.interp(rows + first, positions, table)
        slack = 1e-12 * np.abs(top)
        escaped, history = np.where(np.isfinite(rows), 0.0, rows), [rows]
        for earlier, later in pairwise(chain([first_inflow], inflows)):
            release = np.interp(value, table, releases)
            if hold:
                # A held pool releases just its inflow.
                throttled = np.where(value <= lowest, np.maximum(release - earlier, 0.0), 0.0)
                value = np.maximum(value + (earlier + later) - 2 * release + throttled, lowest)
            else:
                value = value + (earlier + later) - 2 * release
                escaped[(value < bottom - slack) & (escaped == 0)] = -np.inf
            escaped[(value > top + slack) & (escaped == 0)] = np.inf
            value = np.clip(value, bottom, top)
            rows = np.interp(value, table, positions) - first + escaped
            if peak_only:
                history = [np.maximum(history[0], rows), rows]
            else:
                history.append(rows)
        return np.array(history)


def weir_flow(head: Array, width: float, coefficient: float) -> Array:
    return coefficient * width * np.maximum(head, 0.0) ** 1.5


def orifice_flow(head: Array, area: float, coefficient: float) -> Array:
    return coefficient * area * np.sqrt(2 * GRAVITY * np.maximum(head, 0.0))


def largest_mean(times: Array, flows: Array, duration: float) -> float:
    """Over any window of this length. Nothing flows outside the given times."""
    fine = np.unique([*times, *np.linspace(times[0], times[-1], _WINDOWS)])
    volumes = cumulative_trapezoid(np.interp(fine, times, flows), fine, initial=0)
    return float((np.interp(fine + duration, fine, volumes) - volumes).max() / duration)


def gamma_hydrograph(times: Array, rise_time: float, shape: float = 3.7) -> Array:
    """A single smooth peak of 1, at `rise_time`."""
    return (times / rise_time * np.exp(1 - times / rise_time)) ** shape
