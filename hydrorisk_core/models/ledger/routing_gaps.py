"""The lines for what a poorer reading of the routing's inputs would add."""

from collections.abc import Iterator
from dataclasses import replace

from ...caching import cached
from ...study.model import Dam
from .. import findings
from ..findings import Finding
from ..pool import poorer_readings as readings
from ..pool.poorer_readings import Reading
from .lines import Ledger, Line, LineKey, bounded, left_open
from .rulings import is_ruled_on, ruled
from .structure_claims import shaking, under_the_pool
from .threats import Scope

_THREATS: dict[type[Finding], str] = {
    findings.NoRating: "rating",
    findings.SillsAboveThePool: "filling",
    findings.OutletsBelowOrdinaryFlow: "filling",
    findings.HydrographEndsHigh: "recession",
    findings.RoutingEndsEarly: "recession",
    findings.PoolNeverNormal: "start",
    findings.YearsHighestUnknown: "high_stands",
    findings.RatingHoldsTheCrest: "crest_flow",
}


def _is_filling_ruled_out(dam: Dam) -> bool:
    return any(is_ruled_on(LineKey("filling"), ruling) for ruling in dam.ledger.ruled_out)


@cached(128)
def poorer_reading(dam: Dam) -> Reading | None:
    """The first that applies. Ask again of its dam for the next."""
    return (
        readings.with_ratings(dam)
        or readings.from_the_normal_pool(dam)
        or (None if _is_filling_ruled_out(dam) else readings.filled(dam))
        or readings.with_brief_stands(dam)
        or readings.with_the_crest_counted_once(dam)
        or readings.with_a_recession(dam)
        or readings.routed_to_the_end(dam)
    )


def _upper_sum(scope: Scope) -> float:
    lines = (ruled(line, scope.dam.ledger.ruled_out) for line in (*under_the_pool(scope), *shaking(scope)))
    return Ledger.of(lines).bounds.upper


def routing_gaps(scope: Scope) -> Iterator[Line]:
    """Each reading comes on top of those before it, so the lines add up to what all of them do together."""
    if not (scope.dam.is_linked and scope.dam.is_routed):
        return
    if _is_filling_ruled_out(scope.dam) and (reading := readings.filled(scope.dam)):
        # The ruling closes it, and gives it its reason.
        yield left_open(LineKey("filling"), reading.gap)
    added: dict[str, list[tuple[float, Finding]]] = {}
    while reading := poorer_reading(scope.dam):
        poorer = replace(scope, dam=reading.dam)
        if (more := _upper_sum(poorer) - _upper_sum(scope)) > 0:
            added.setdefault(_THREATS[type(reading.gap)], []).append((more, reading.gap))
        scope = poorer
    for threat, parts in added.items():
        yield bounded(LineKey(threat), sum(more for more, _ in parts), max(parts, key=lambda part: part[0])[1])
