"""An outlet with no rating is routed at its full capacity. It may pass far less until the surcharge pool."""

from collections.abc import Iterator

import numpy as np

from ...study.model import Dam
from ...study.part import build
from ...study.spillway import Outlets, Spillway
from .. import findings
from .lines import Ledger, Line, LineKey, bounded, union
from .rulings import ruled
from .structure_claims import routed_pool
from .threats import Scope

_SHARES_OF_THE_HEAD = np.linspace(0, 1, 9)


def _at_their_poorest(dam: Dam) -> Dam:
    """Each as a free weir at the normal pool, which passes no more than its capacity."""
    assert dam.reservoir and dam.spillway
    low, high = dam.reservoir.normal_level, dam.reservoir.surcharge_level

    def rated(row: Outlets) -> Outlets:
        rating = [
            {"level": low + share * (high - low), "discharge": row.capacity * share**1.5}
            for share in _SHARES_OF_THE_HEAD.tolist()
        ]
        return row if row.is_rated else build(Outlets, row.given() | {"rating": rating})

    outlets = {key: rated(row) for key, row in dam.spillway.outlets.items()}
    return build(Dam, dam.given() | {"spillway": build(Spillway, dam.spillway.given() | {"outlets": outlets})})


def _upper_sum(scope: Scope) -> float:
    lines = tuple(ruled(line, scope.dam.ledger.ruled_out) for line in routed_pool(scope))
    return Ledger(lines, union(lines)).bounds.upper


def unrated_outlets(scope: Scope) -> Iterator[Line]:
    dam = scope.dam
    if not (dam.is_linked and dam.spillway and dam.reservoir):
        return
    unrated = [row.name or key for key, row in dam.spillway.outlets.items() if row.count and not row.is_rated]
    if unrated and dam.reservoir.surcharge_level > dam.reservoir.normal_level:
        poorest = Scope(_at_their_poorest(dam), scope.method, scope.structure)
        if (more := _upper_sum(poorest) - _upper_sum(scope)) > 0:
            yield bounded(LineKey("rating"), more, findings.NoRating(unrated[0]))
