"""The lines for what a poorer reading of the routing's inputs would add."""

from collections.abc import Iterator
from dataclasses import replace

from .. import findings
from ..findings import Finding
from ..pool.poorer_readings import filled, is_filling_ruled_out, poorer_reading
from .lines import Ledger, Line, LineKey, bounded, left_open, union
from .rulings import ruled
from .structure_claims import routed_pool, shaking
from .threats import Scope

_THREATS: dict[type[Finding], str] = {
    findings.NoRating: "rating",
    findings.SillsAboveThePool: "filling",
    findings.OutletsBelowOrdinaryFlow: "filling",
    findings.HydrographEndsHigh: "recession",
}


def _upper_sum(scope: Scope) -> float:
    lines = tuple(ruled(line, scope.dam.ledger.ruled_out) for line in (*routed_pool(scope), *shaking(scope)))
    return Ledger(lines, union(lines)).bounds.upper


def routing_gaps(scope: Scope) -> Iterator[Line]:
    """Each reading comes on top of those before it, so the lines add up to what all of them do together."""
    if not scope.dam.is_linked:
        return
    if is_filling_ruled_out(scope.dam) and (reading := filled(scope.dam)):
        # The ruling closes it, and gives it its reason.
        yield left_open(LineKey("filling"), reading.gap)
    while reading := poorer_reading(scope.dam):
        poorer = replace(scope, dam=reading.dam)
        if (more := _upper_sum(poorer) - _upper_sum(scope)) > 0:
            yield bounded(LineKey(_THREATS[type(reading.gap)]), more, reading.gap)
        scope = poorer
