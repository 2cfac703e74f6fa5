"""Where routing has to assume something in the dam's favour, the same dam without that favour."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...study.model import Dam
from ...study.spillway import Outlets
from .. import findings
from ..findings import Finding
from ..floods import flood_set

_SHARES_OF_THE_HEAD = np.linspace(0, 1, 9)
_BASE_FLOW = 0.2
"""As a share of the peak. A hydrograph that ends above it is taken to be cut short."""
_END_OF_A_TAIL = 0.05
"""As a share of the peak."""
_LONGEST_TAIL = 10
"""In lengths of the table, for one that hardly falls."""
_ROWS_OF_A_TAIL = 12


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
    flow = flood_set(dam.floods, dam.consequence_class).ordinary_flow
    if capacity < flow and usual < crest:
        return Reading(_with_reservoir(dam, start_level=crest), findings.OutletsBelowOrdinaryFlow(capacity, flow))
    sills = [usual if row.flows_from is None else row.flows_from for row in rows]
    if usual < (sill := min([crest, *sills])):
        return Reading(_with_reservoir(dam, start_level=sill), findings.SillsAboveThePool(sill, usual))
    return None


def with_a_recession(dam: Dam) -> Reading | None:
    """A flood is routed to the table's last row. Here it goes on falling at the rate that it has since its peak."""
    assert dam.reservoir
    if not (rows := dam.reservoir.hydrograph):
        return None
    peak, last = max(rows, key=lambda row: row.discharge), rows[-1]
    if (share := last.discharge / peak.discharge) <= _BASE_FLOW:
        return None
    rate = -math.log(share) / (last.time - peak.time) if share < 1 else 0.0
    hours = min(
        math.log(share / _END_OF_A_TAIL) / rate if rate else math.inf, _LONGEST_TAIL * (last.time - rows[0].time)
    )
    after = np.linspace(0, hours, _ROWS_OF_A_TAIL + 1)[1:]
    times = np.append([row.time for row in rows], last.time + after) - rows[0].time
    flows = [*(row.discharge for row in rows), *(last.discharge * np.exp(-rate * after[:-1])).tolist(), 0.0]
    table = [{"time": time, "discharge": flow} for time, flow in zip(times.tolist(), flows, strict=True)]
    return Reading(_with_reservoir(dam, hydrograph=table), findings.HydrographEndsHigh(share))
