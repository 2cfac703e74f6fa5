"""What is doubtful in a routed dam's description, and where its answer rests on the end of a curve."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ... import size_limits
from ...caching import cached
from ...methods import risk
from ...study.crest import NEAR_THE_CREST, half_depth, is_stated_overtopping
from ...study.failure_mode import FailureMode
from ...study.model import Dam, Study
from ...study.reservoir import Reservoir
from .. import findings
from ..failure_modes import modes_of
from ..findings import Finding
from ..floods import contradiction
from ..sections.reliability import WORTH_A_WARNING
from ..shaking import failures_above
from ..structures import StructureFailures, any_structure_fails, structure_failures
from .annual_pool import annual_pool
from .breach_wave import described_breach
from .flood_shapes import MILLION
from .hydraulics import rating
from .routed_dam import RoutedDam, routed_dam
from .standing_pool import storage_table

TOLERANCE = 0.01
"""Halving the number of bands may change the answer by this share."""
_MATTERS, _MUCH = 0.05, 0.2
"""As shares of the answer, or of an outlet's capacity."""
_CREST_MISMATCH = 3.0
_A_CENTIMETRE = 0.01
_LEAST_RELEASED_WITH_A_DEPTH, _LEAST_RELEASED_WITHOUT = 0.5, 0.1
"""Of the storage at the usual pool: above the breach's bottom if its depth is known, and otherwise of it all."""


@cached(512)
def flood_doubt(dam: Dam) -> Finding | None:
    """A contradiction in the data that everything about this dam's floods rests on."""
    if dam.floods and (doubt := contradiction(dam.floods)):
        return doubt
    if reservoir := dam.reservoir:
        table = [row.level for row in reservoir.storage], [row.storage for row in reservoir.storage]
        if (storage := float(np.interp(reservoir.crest_level, *table))) > size_limits.STORAGE:
            return findings.ImpossibleStorage(storage)
        return next((each for each in _rating_mismatches(dam) if each.rated > each.capacity), None)
    return next(_ratings_that_fall_short(dam), None)


def _ratings_that_fall_short(dam: Dam) -> Iterator[Finding]:
    """Without a reservoir it is the capacity that counts, which must be one that the rating reaches."""
    if not dam.spillway:
        return
    for key, row in dam.spillway.outlets.items():
        if row.count and row.rating and (rated := float(row.rated_discharge(np.inf))) < (1 - _MATTERS) * row.capacity:
            yield findings.RatingNeverReaches(row.name or key, rated, row.capacity)


def _rating_mismatches(dam: Dam) -> Iterator[findings.RatingMismatch]:
    if not (dam.spillway and dam.reservoir):
        return
    for key, row in dam.spillway.outlets.items():
        if row.count and (row.rating or row.width or row.area):
            rated = float(rating(row, dam.reservoir, np.array([dam.reservoir.surcharge_level]))[0])
            if abs(rated / row.capacity - 1) > _MATTERS:
                yield findings.RatingMismatch(row.name or key, rated, row.capacity)


def crest_mismatch(dam: Dam, structure: str) -> findings.SectionMissesCrest | None:
    part = dam.structures[structure]
    if not part.section or (crest := dam.crest_level) is None:
        return None
    top = part.section.top_level
    return (
        findings.SectionMissesCrest(part.name or structure, top, crest) if abs(top - crest) > _CREST_MISMATCH else None
    )


def breach_doubt(study: Study, key: str) -> Finding | None:
    """A breach that releases so little of its reservoir that its wave cannot clear the dams below."""
    dam, name = study.dams[key], study.name_of(key)
    if not (dam.reservoir and (described := described_breach(dam))):
        return None
    if not dam.breach.peak and described.bottom >= (pool := described.start_level(in_a_flood=False)):
        return findings.BreachAboveThePool(name, described.bottom, pool)
    bottom = described.stated_bottom if dam.breach.depth else -np.inf
    stored = float(np.diff(np.interp([bottom, dam.reservoir.usual_level], *storage_table(dam.reservoir)))[0]) / MILLION
    least_share = _LEAST_RELEASED_WITH_A_DEPTH if dam.breach.depth else _LEAST_RELEASED_WITHOUT
    if dam.breach.volume and dam.breach.volume < least_share * stored:
        return findings.BreachReleasesLittle(name, dam.breach.volume, stored)
    return None


def breach_findings(study: Study, key: str) -> Iterator[Finding]:
    dam, name = study.dams[key], study.name_of(key)
    if not (described := described_breach(dam)):
        return
    yield from filter(None, [breach_doubt(study, key)])
    if dam.breach.peak:
        return
    if described.stated_bottom < described.bottom - _A_CENTIMETRE:
        yield findings.BreachBelowTheFloor(name, key, described.stated_bottom, described.bottom)
    if dam.structures and all(part.section for part in dam.structures.values()) and "kind" not in dam.breach.given():
        yield findings.ErodingConcrete(name)


def routing_findings(dam: Dam) -> Iterator[Finding]:
    routed, failures = routed_dam(dam), structure_failures(dam)
    for key, row in routed.under_floods.spillway.outlets.items():
        if row.count and not row.is_rated:
            yield findings.NoRating(row.name or key)
    yield from _rating_mismatches(dam)
    if routed.hydraulics.is_merged:
        yield findings.StatesMerged()
    yield from _reservoir_findings(routed.reservoir)
    yield from _pool_findings(routed, failures)
    yield from _structure_findings(dam)


def _reservoir_findings(reservoir: Reservoir) -> Iterator[Finding]:
    if reservoir.shapes and reservoir.hydrograph:
        yield findings.SingleShapeIsIdle()
    if reservoir.is_by_month and not reservoir.flood_seasons:
        yield findings.NoFloodSeasons()
    if not reservoir.is_by_month and (reservoir.pool_duration or reservoir.flood_seasons):
        yield findings.PoolWithoutSeasons(bool(reservoir.pool_duration))


def entered_pool_findings(dam: Dam) -> Iterator[Finding]:
    modes = structure_failures(dam).modes_under("pool")
    if dam.is_routed:
        entered, routed = (float(pool.failures(modes).sum()) for pool in (annual_pool(dam), routed_dam(dam).pool))
        if routed > (1 + _MUCH) * entered:
            yield findings.RoutedPoolIsHarsher(entered, routed)
    yield from _structure_findings(dam)


def _structure_findings(dam: Dam) -> Iterator[Finding]:
    failures = structure_failures(dam)
    yield from filter(None, (crest_mismatch(dam, key) for key in dam.structures))
    yield from _mode_findings(dam)
    yield from _section_findings(failures)
    if (shaken := failures.modes_under("earthquake")) and (earthquake := dam.hazards.earthquake):
        edge = min(max(row.acceleration for row in earthquake.hazard), *(mode.last_point for mode in shaken))
        if (beyond := failures_above(earthquake, shaken, edge)) > WORTH_A_WARNING * any_structure_fails(dam):
            yield findings.ShakingBeyondCurve(beyond, edge)


def _mode_findings(dam: Dam) -> Iterator[Finding]:
    usual, crest = dam.usual_level, dam.crest_level
    assert usual is not None
    for mode in modes_of(dam):
        if mode.load == "pool" and mode.curve(np.array([usual]))[0] > 0.5:
            yield findings.FailsAtUsualPool(mode.name, usual)
        if mode.threat == "overtopping" and crest is not None and isinstance(source := mode.source, FailureMode):
            structure = dam.structures[mode.structure]
            if not any(is_stated_overtopping(key, each) for key, each in structure.modes.items() if each == source):
                yield findings.TakenAsOvertopping(mode.name)
            if structure.section and source.measured_from == "crest" and (top := structure.section.top_level) < crest:
                yield findings.TopBelowTheCrest(structure.name or mode.structure, top, crest)
            if not (structure.section or source.steps) and (depth := half_depth(source, crest)) > NEAR_THE_CREST:
                yield findings.DeepOvertopping(mode.name, depth)


def _pool_findings(routed: RoutedDam, failures: StructureFailures) -> Iterator[Finding]:
    modes, pool = failures.modes_under("pool"), routed.pool
    if not (total := float(pool.failures(modes).sum())):
        return
    every_other = [*range(0, len(pool.edges) - 1, 2), -1]
    coarse = replace(
        pool, edges=tuple(pool.edges[edge] for edge in every_other), exceedances=pool.exceedances[every_other]
    )
    if abs(coarse.failures(modes).sum() / total - 1) > TOLERANCE:
        yield findings.IntegralUnsettled()
    top, leaves = pool.edges[-1], float(pool.exceedances[-1])
    if leaves * (1 - risk.union([mode.curve(np.array([top])) for mode in modes])[0]) > _MATTERS * total:
        yield findings.PoolLeavesTable(top, leaves)
    for mode in modes:
        if mode.last_point < top and pool.exceeded(mode.last_point) > _MATTERS * total:
            yield findings.CurveEndsEarly(mode.name, mode.last_point, "m")
    curve = routed.floods.curve
    extended = routed.chances @ np.minimum(routed.by_state(), curve.exceedance(curve.largest))
    with_them, without = (routed.pool_with(each).failures(modes).sum() for each in (extended, 0 * extended))
    if with_them - without > _MUCH * any_structure_fails(routed.dam):
        yield findings.FloodsBeyondCurve(curve.largest)


def _section_findings(failures: StructureFailures) -> Iterator[Finding]:
    for key in failures.structures:
        if (share := failures.impossible_share(key)) > WORTH_A_WARNING:
            yield findings.AboutStructure(failures.dam.structures[key].name or key, findings.ImpossibleValues(share))
