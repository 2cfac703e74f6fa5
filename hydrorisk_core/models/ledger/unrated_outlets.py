"""An outlet with no rating is routed at its full capacity. It may pass far less until the surcharge pool."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...caching import cached
from ...study.model import Dam
from ...study.part import build
from ...study.spillway import Outlets, Spillway
from .. import findings
from ..findings import Finding
from .lines import Ledger, Line, LineKey, bounded, union
from .rulings import ruled
from .structure_claims import routed_pool
from .threats import Scope

_SHARES_OF_THE_HEAD = np.linspace(0, 1, 9)


@cached(128)
def at_their_poorest(dam: Dam) -> tuple[Dam, Finding] | None:
    """The dam with each such outlet as a free weir at the normal pool, and the gap. None if it has none."""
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
        return build(Outlets, row.given() | {"rating": rating})

    outlets = {**dam.spillway.outlets, **{key: rated(row) for key, row in unrated.items()}}
    spillway = build(Spillway, dam.spillway.given() | {"outlets": outlets})
    names = [row.name or key for key, row in unrated.items()]
    return build(Dam, dam.given() | {"spillway": spillway}), findings.NoRating(names[0])


def _upper_sum(scope: Scope) -> float:
    lines = tuple(ruled(line, scope.dam.ledger.ruled_out) for line in routed_pool(scope))
    return Ledger(lines, union(lines)).bounds.upper


def unrated_outlets(scope: Scope) -> Iterator[Line]:
    if scope.dam.is_linked and (poorest := at_their_poorest(scope.dam)):
        dam, gap = poorest
        if (more := _upper_sum(replace(scope, dam=dam)) - _upper_sum(scope)) > 0:
            yield bounded(LineKey("rating"), more, gap)
