"""Where routing has to assume something in the dam's favour, the same dam without that favour."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...study.model import Dam
from ...study.reservoir import HydrographPoint
from ...study.spillway import Outlets
from .. import findings
from ..findings import Finding
from ..spillway.under_floods import SpillwayUnderFloods
from .flood_shapes import flood_shapes
from .standing_pool import varying_pool

_SHARES_OF_THE_HEAD = np.linspace(0, 1, 9)
_BASE_FLOW = 0.2
"""As a share of the peak. A hydrograph that ends above it is taken to be cut short."""
_END_OF_A_TAIL = 0.05
"""As a share of the peak."""
_LONGEST_TAIL = 10
"""In lengths of the table, for one that hardly falls."""
_ROWS_OF_A_TAIL = 12
_STEEPER_OVER_THE_CREST = 1.5
"""A rating that rises this much faster in the metre above the crest than in the one below holds the crest's flow."""
_NEAR_THE_NORMAL_POOL = 0.1
"""In metres."""


@dataclass(frozen=True)
class Reading:
    dam: Dam
    gap: Finding


def _with_reservoir(dam: Dam, **changes: Any) -> Dam:
    assert dam.reservoir
    return dam.revised(reservoir=dam.reservoir.revised(**changes))


def with_ratings(dam: Dam) -> Reading | None:
    """An outlet with no rating is routed at its full capacity. Here it is a free weir at the normal pool."""
    assert dam.reservoir and dam.spillway
    low, high = dam.reservoir.normal_level, dam.reservoir.surcharge_level
    unrated = {key: row for key, row in dam.spillway.outlets.items() if row.count and not row.is_rated}
    if not unrated or high <= low:
        return None

    def rated(row: Outlets) -> Outlets:
        rating = [
            {"level": low + share * (high - low), "discharge": row.capacity * share**1.5}
            for share in _SHARES_OF_THE_HEAD.tolist()
        ]
        return row.revised(rating=rating)

    outlets = {**dam.spillway.outlets, **{key: rated(row) for key, row in unrated.items()}}
    names = [row.name or key for key, row in unrated.items()]
    return Reading(dam.revised(spillway=dam.spillway.revised(outlets=outlets)), findings.NoRating(names[0]))


def filled(dam: Dam) -> Reading | None:
    """Floods are routed from the normal pool. If the outlets cannot hold it there, the river raises it."""
    assert dam.reservoir and dam.spillway and dam.floods
    crest, usual = dam.reservoir.crest_level, dam.reservoir.usual_level
    rows = [row for row in dam.spillway.outlets.values() if row.count]
    capacity = sum(row.count * row.capacity for row in rows)
    flow = SpillwayUnderFloods.of(dam).floods.ordinary_flow
    if capacity < flow and usual < crest:
        full = _with_reservoir(dam, start_level=crest, pool_duration=None)
        return Reading(full, findings.OutletsBelowOrdinaryFlow(capacity, flow))
    sills = [usual if row.flows_from is None else row.flows_from for row in rows]
    if not dam.reservoir.pool_duration and usual < (sill := min([crest, *sills])):
        return Reading(_with_reservoir(dam, start_level=sill), findings.SillsAboveThePool(sill, usual))
    return None


def from_the_normal_pool(dam: Dam) -> Reading | None:
    """A duration curve that never reaches the normal pool is of another regime, or on another datum."""
    assert dam.reservoir
    varying, normal = varying_pool(dam.reservoir), dam.reservoir.normal_level
    if not varying or (highest := float(varying.levels[-1])) >= normal - _NEAR_THE_NORMAL_POOL:
        return None
    return Reading(_with_reservoir(dam, pool_duration=None), findings.PoolNeverNormal(highest, normal))


def with_brief_stands(dam: Dam) -> Reading | None:
    """A pool that is seldom high may yet be so in every year, for a day."""
    assert dam.reservoir
    varying = varying_pool(dam.reservoir)
    if not varying or varying.knows_its_years or varying.levels[-1] <= dam.reservoir.normal_level:
        return None
    rows = [row.revised(highest=varying.highest_in_a_year(row.share)) for row in dam.reservoir.pool_duration]
    return Reading(_with_reservoir(dam, pool_duration=rows), findings.YearsHighestUnknown())


def with_the_crest_counted_once(dam: Dam) -> Reading | None:
    """A rating of the whole dam often includes the flow over its crest."""
    assert dam.reservoir and dam.spillway
    if not dam.reservoir.crest_length:
        return None
    for key, row in dam.spillway.outlets.items():
        if row.count and row.rating:
            below, above = np.diff(row.rated_discharge(dam.reservoir.crest_level + np.array([-1, 0, 1])))
            if above > _STEEPER_OVER_THE_CREST * below:
                return Reading(_with_reservoir(dam, crest_length=None), findings.RatingHoldsTheCrest(row.name or key))
    return None


def routed_to_the_end(dam: Dam) -> Reading | None:
    assert dam.reservoir and dam.floods
    share = max(each.shape.largest_flow_cut_off for each in flood_shapes(dam.reservoir, dam.floods.duration))
    if share <= _BASE_FLOW:
        return None
    return Reading(_with_reservoir(dam, routed_for=None), findings.RoutingEndsEarly(share))


def with_a_recession(dam: Dam) -> Reading | None:
    """A flood is routed to its table's last row. Here it goes on falling at the rate that it has since its peak."""
    reservoir = dam.reservoir
    assert reservoir
    tables = {key: shape.hydrograph for key, shape in reservoir.shapes_in_use.items()} or {"": reservoir.hydrograph}
    if not (short := {key: rows for key, rows in tables.items() if rows and _last_share(rows) > _BASE_FLOW}):
        return None
    worst = max(short, key=lambda key: _last_share(short[key]))
    gap = findings.HydrographEndsHigh(_last_share(short[worst]), worst and (reservoir.shapes[worst].name or worst))
    if not reservoir.shapes:
        return Reading(_with_reservoir(dam, hydrograph=_receding(reservoir.hydrograph)), gap)
    longer = {key: reservoir.shapes[key].revised(hydrograph=_receding(rows)) for key, rows in short.items()}
    return Reading(_with_reservoir(dam, shapes={**reservoir.shapes, **longer}), gap)


def _last_share(rows: tuple[HydrographPoint, ...]) -> float:
    return rows[-1].discharge / max(row.discharge for row in rows)


def _receding(rows: tuple[HydrographPoint, ...]) -> list[dict[str, float]]:
    peak, last, share = max(rows, key=lambda row: row.discharge), rows[-1], _last_share(rows)
    rate = -math.log(share) / (last.time - peak.time) if share < 1 else 0.0
    hours = min(
        math.log(share / _END_OF_A_TAIL) / rate if rate else math.inf, _LONGEST_TAIL * (last.time - rows[0].time)
    )
    after = np.linspace(0, hours, _ROWS_OF_A_TAIL + 1)[1:]
    times = np.append([row.time for row in rows], last.time + after) - rows[0].time
    flows = [*(row.discharge for row in rows), *(last.discharge * np.exp(-rate * after[:-1])).tolist(), 0.0]
    return [{"time": time, "discharge": flow} for time, flow in zip(times.tolist(), flows, strict=True)]
