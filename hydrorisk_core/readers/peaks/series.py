"""A series of daily or more frequent flows, reduced to the largest of each year."""

import datetime
import statistics
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from ... import notation
from .record import Peak, is_gap
from .years import year_of

ENOUGH_DAYS = 330


def usual_step(moments: Sequence[datetime.datetime]) -> datetime.timedelta:
    steps = sorted(later - earlier for earlier, later in pairwise(sorted(set(moments))))
    return steps[len(steps) // 2] if steps else datetime.timedelta.max


def running_means(
    moments: Sequence[datetime.datetime], flows: Sequence[float | None], window: datetime.timedelta
) -> list[float | None]:
    """Of the flows that are known in the window that ends at each moment. What is no flow stays as it is."""
    known = [row for row, flow in enumerate(flows) if flow is not None and flow >= 0 and not is_gap(flow)]
    known.sort(key=moments.__getitem__)
    times, sums = [moments[row] for row in known], [0.0, *accumulate(flows[row] or 0.0 for row in known)]
    means = list(flows)
    for last, row in enumerate(known, 1):
        first = bisect_right(times, moments[row] - window)
        means[row] = max((sums[last] - sums[first]) / (last - first), 0.0)
    return means


def yearly_maxima(
    moments: Sequence[datetime.datetime], flows: Sequence[float | None], lines: Sequence[int], first_month: int
) -> tuple[list[Peak], list[str]]:
    """A year with many days missing may have lost its flood, so it is kept only if it holds a large one."""
    largest: dict[int, tuple[float, int]] = {}
    days: dict[int, set[datetime.date]] = defaultdict(set)
    for moment, flow, line in zip(moments, flows, lines, strict=True):
        if flow is None or is_gap(flow):
            continue
        if flow < 0:
            raise ValueError(f"line {line}: the discharge is {flow:g}. If it marks a gap, write −999 or nothing.")
        year = year_of(moment.year, moment.month, first_month)
        days[year].add(moment.date())
        if year not in largest or flow > largest[year][0]:
            largest[year] = (flow, line)
    if not (whole := [year for year in largest if len(days[year]) >= ENOUGH_DAYS]):
        raise ValueError(f"is a series of flows, but no year of it has {ENOUGH_DAYS} days. Give the annual peaks.")
    usual = statistics.median(largest[year][0] for year in whole)
    partial = sorted(largest.keys() - set(whole))
    groups = {
        "Left out for missing days": [year for year in partial if largest[year][0] <= usual],
        "Kept in spite of missing days, since its flood is above the median": [
            year for year in partial if largest[year][0] > usual
        ],
    }
    notes = [f"The {len(lines):,} flows are reduced to the largest of each year."]
    for why, years in groups.items():
        if years:
            notes.append(f"{why}: {notation.listing(f'{year} ({len(days[year])} days)' for year in years)}.")
    kept = sorted(largest.keys() - set(groups["Left out for missing days"]))
    return [Peak(largest[year][1], year, largest[year][0]) for year in kept], notes
