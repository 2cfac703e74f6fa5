"""The lines for what a poorer reading of the routing's inputs would add."""

from collections.abc import Iterator
from dataclasses import replace

from ...caching import cached
from ...study.model import Dam
from .. import findings
from ..findings import Finding
from ..pool.poorer_readings import Reading, filled, with_a_recession, with_ratings
from .lines import Ledger, Line, LineKey, bounded, left_open, union
from .rulings import is_ruled_on, ruled
from .structure_claims import shaking, under_the_pool
from .threats import Scope

_THREATS: dict[type[Finding], str] = {
    findings.NoRating: "rating",
    findings.SillsAboveThePool: "filling",
    findings.OutletsBelowOrdinaryFlow: "filling",
    findings.HydrographEndsHigh: "recession",
}


def _is_filling_ruled_out(dam: Dam) -> bool:
    return any(is_ruled_on(LineKey("filling"), ruling) for ruling in dam.ledger.ruled_out)


@cached(128)
def poorer_reading(dam: Dam) -> Reading | None:
    """The first that applies. Ask again of its dam for the next."""
    return with_ratings(dam) or (None if _is_filling_ruled_out(dam) else filled(dam)) or with_a_recession(dam)


def _upper_sum(scope: Scope) -> float:
    lines = tuple(ruled(line, scope.dam.ledger.ruled_out) for line in (*under_the_pool(scope), *shaking(scope)))
    return Ledger(lines, union(lines)).bounds.upper


def routing_gaps(scope: Scope) -> Iterator[Line]:
    """Each reading comes on top of those before it, so the lines add up to what all of them do together."""
    if not (scope.dam.is_linked and scope.dam.is_routed):
        return
    if _is_filling_ruled_out(scope.dam) and (reading := filled(scope.dam)):
        # The ruling closes it, and gives it its reason.
        yield left_open(LineKey("filling"), reading.gap)
    while reading := poorer_reading(scope.dam):
        poorer = replace(scope, dam=reading.dam)
        if (more := _upper_sum(poorer) - _upper_sum(scope)) > 0:
            yield bounded(LineKey(_THREATS[type(reading.gap)]), more, reading.gap)
        scope = poorer
