"""The lines that a structure answers for: by an entered probability, its fragility curves, or its section."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from .. import findings
from ..bounds import Bounds
from ..failure_modes import AnnualLoad, Mode
from ..findings import Finding
from ..pool.annual_pool import annual_pool
from ..pool.checks import crest_mismatch, flood_doubt
from ..pool.routed_dam import DamagedOutlets, routed_dam
from ..sections.limit_state import SectionModel, section_model
from ..sections.reliability import annual_failure, pool_above
from ..shaking import harmful_shaking
from ..spillway.design_combinations import DesignCombinations
from ..structures import StructureFailures, structure_failures
from .lines import Basis, Cause, Line, LineKey, bounded, counted, counted_in, left_open
from .section_bounds import (
    failed_earthquake_case,
    in_the_design_earthquake,
    under_its_own_pool,
    under_the_dams_pools,
    with_its_doubts,
)
from .threats import Scope, structure_lines
from .tree_claims import TREE, TreeLinks

_REACH_OF_WAVES = 2.0
"""In metres. A pool this near the crest counts as high, wherever the surcharge pool is declared."""


def entered_structures(scope: Scope) -> Iterator[Line]:
    """The figure replaces what the structure's own curves give. With none for overtopping, it leaves that out."""
    for key in scope.structures:
        if (probability := scope.dam.structures[key].probability) is not None:
            entered = LineKey("entered", key)
            yield counted(entered, probability, Basis.ENTERED)
            for line in structure_lines(scope, key):
                is_covered = line.key.threat != "overtopping" or "overtopping" in scope.answered[key]
                if is_covered and line.key != entered:
                    yield counted_in(line.key, entered)


def overflow_level(scope: Scope, structure: str) -> float:
    """A section that ends below the crest is overtopped first. With no crest known, any pool may overtop it."""
    section, crest = scope.dam.structures[structure].section, scope.dam.crest_level
    return min(
        (level for level in (crest, section.top_level if section else None) if level is not None), default=-math.inf
    )


def unanswered_above(scope: Scope, structures: Sequence[str], modes: Sequence[Mode]) -> tuple[float, Finding] | None:
    """The lowest pool above which the response of some structure is not known, and why."""
    gaps: list[tuple[float, Finding]] = [
        (mode.last_point, findings.CurveEndsEarly(mode.name, mode.last_point, "m")) for mode in modes if mode.ends_early
    ]
    if lacking := [key for key in structures if "overtopping" not in scope.answered[key]]:
        level = min(overflow_level(scope, key) for key in lacking)
        gaps.append((level, findings.NoResponse("overtopping", tuple(map(scope.name_of, lacking)))))
    return min(gaps, key=lambda gap: gap[0], default=None)


def loose_stretch(modes: Sequence[Mode]) -> Finding | None:
    return next((mode.loose_stretch for mode in modes if mode.loose_stretch), None)


def curve_doubt(scope: Scope, modes: Sequence[Mode]) -> Finding | None:
    for mode in modes:
        if mode.doubt:
            return findings.AboutMode(mode.name, mode.doubt)
        if computed := mode.computed:
            mismatch = crest_mismatch(scope.dam, mode.structure)
            # A section that is set too high on the datum carries too little water.
            if doubt := computed.doubt or (mismatch if mismatch and mismatch.top > mismatch.crest else None):
                return doubt
    return None


def _from_curves(scope: Scope, key: LineKey, shares: list[tuple[Mode, Bounds]], load: AnnualLoad) -> Line | None:
    own = [(mode, share) for mode, share in shares if (mode.structure, mode.threat) == (key.structure, key.threat)]
    if not own:
        return None
    modes, load_name = [mode for mode, _ in own], own[0][0].load
    total = Bounds(*(sum(getattr(share, side) for _, share in own) for side in ("lower", "probability", "upper")))
    causes = [Cause(mode.name, share.probability, "section" if mode.computed else "", mode) for mode, share in own]
    of_the_pool = Basis.POOL_CURVE if scope.dam.pool_frequency else Basis.ROUTED
    basis = of_the_pool if load_name == "pool" else Basis.HAZARD_CURVE
    total = total.at_most(1.0)
    line = counted(key, total, basis, causes, group=load_name)
    if stretch := loose_stretch(modes):
        line = replace(line, counted=replace(total, upper=total.probability)).with_upper(total.upper, stretch)
    for mode in (mode for mode in modes if mode.ends_early):
        gap = findings.CurveEndsEarly(mode.name, mode.last_point, mode.unit)
        line = line.with_unanswered(load.exceeded(mode.last_point), gap, load_name)
    line = line.doubted(curve_doubt(scope, modes))
    if not any(mode.computed for mode in modes):
        return line
    return with_its_doubts(scope, under_its_own_pool(scope, line, shares) if load_name == "pool" else line)


def under_the_pool(scope: Scope) -> Iterator[Line]:
    if not scope.dam.is_linked:
        return
    doubt = flood_doubt(scope.dam) if scope.dam.is_routed else None
    yield from (line.doubted(None if scope.dam.pool_frequency else doubt) for line in _under_the_years_pool(scope))
    if scope.dam.is_routed:
        yield from (line.doubted(doubt) for line in _with_other_loads(scope))


def _failures(scope: Scope) -> StructureFailures:
    if scope.structure and not scope.computed_structures:
        return StructureFailures(scope.dam, ())
    return structure_failures(scope.dam, scope.structure)


def _under_the_years_pool(scope: Scope) -> Iterator[Line]:
    dam, pool, failures = scope.dam, annual_pool(scope.dam), _failures(scope)
    for key in scope.structures:
        for threat in ("overtopping", "pool"):
            if not (line := _from_curves(scope, LineKey(threat, key), failures.under_the_pool, pool)):
                continue
            if dam.pool_frequency:
                yield _beyond_the_entered_curve(line, pool)
            else:
                yield _at_best_if_merged(scope, line, failures) if routed_dam(dam).hydraulics.is_merged else line
        if "overtopping" not in scope.answered[key]:
            level, gap = overflow_level(scope, key), findings.NoResponse("overtopping", (scope.name_of(key),))
            yield bounded(
                LineKey("overtopping", key),
                pool.exceeded(level),
                gap if level > -math.inf else findings.NoCrest(),
                "pool",
            )


def _beyond_the_entered_curve(line: Line, pool: AnnualLoad) -> Line:
    """A pool above its last row may destroy the dam, and one below its first may be harmless."""
    modes = tuple(cause.mode for cause in line.causes if cause.mode)
    below, *_, above = pool.failures_by_band(modes).sum(axis=0).tolist()
    line = line.with_unanswered(float(pool.chances[-1]) - above, findings.PoolCurveEnds(pool.edges[-1]), "pool")
    return line.with_lower(max(line.counted.lower - below, 0.0), findings.PoolCurveStartsHigh(pool.edges[0]))


def _with_other_loads(scope: Scope) -> Iterator[Line]:
    routed, failures = routed_dam(scope.dam), _failures(scope)
    if routed.damaged_outlets:
        line = _after_damage(scope, routed.damaged_outlets, failures)
        yield line.with_lower(0.0, findings.StatesMerged()) if routed.hydraulics.is_merged else line
    if (weather := scope.dam.hazards.weather) and weather.acts:
        high_pool = min(routed.reservoir.surcharge_level, routed.reservoir.crest_level - _REACH_OF_WAVES)
        load = DesignCombinations(scope.dam).weather_with(annual_pool(scope.dam).exceeded(high_pool))
        yield bounded(LineKey("weather"), load, findings.NoResponse("weather"))


def _at_best_if_merged(scope: Scope, line: Line, failures: StructureFailures) -> Line:
    modes, pool = failures.modes_under("pool"), routed_dam(scope.dam, at_best=True).pool
    shares = zip(modes, pool.bounded_failures(modes), strict=True)
    own = (
        share.lower for mode, share in shares if (mode.structure, mode.threat) == (line.key.structure, line.key.threat)
    )
    return line.with_lower(sum(own), findings.StatesMerged())


def _after_damage(scope: Scope, outlets: DamagedOutlets, failures: StructureFailures) -> Line:
    modes, added = failures.modes_under("pool"), Bounds.exactly(failures.after_damage)
    if any(mode.has_sides for mode in modes):
        ends = [outlets.added_failures(tuple(mode.at(side) for mode in modes)) for side in ("lower", "upper")]
        added = Bounds(min(*ends, added.probability), added.probability, max(*ends, added.probability))
    line = counted(LineKey("outlets"), added, Basis.ROUTED, group="pool")
    fills = routed_dam(scope.dam).fills_while_damaged(outlets)
    gaps: dict[findings.Finding, float] = {findings.FillsWhileShut(): max(fills - added.upper, 0.0)}
    if unknown := unanswered_above(scope, scope.structures, modes):
        level, gap = unknown
        gaps[gap] = outlets.added_exceedance(level)
    # The ordinary flow and a flood are different events, so the two add up.
    return line.with_unanswered(sum(gaps.values()), max(gaps, key=gaps.__getitem__))


def unrouted_sections(scope: Scope) -> Iterator[Line]:
    """Without routing, a section stands under its own pool, and one figure covers that pool and its earthquakes."""
    if scope.dam.is_linked:
        return
    for key in scope.computed_structures:
        if not scope.dam.structures[key].section:
            continue
        model, line_key = section_model(scope.dam, key), LineKey("stability", key)
        failure, links = annual_failure(model), TreeLinks.of(scope)
        if links and links.overrides("stability", key):
            yield counted_in(line_key, TREE)
            continue
        if links and links.discounts_section(key):
            line = bounded(line_key, failure.bounds.upper, findings.DiscountedByTheTree())
        else:
            cause = Cause(f"{scope.name_of(key)}: instability", failure.bounds.probability, "section")
            line = counted(line_key, failure.bounds, Basis.SECTION, [cause])
        yield with_its_doubts(scope, under_the_dams_pools(scope, line.doubted(failure.doubt)))


def sections_overtopped(scope: Scope) -> Iterator[Line]:
    """Without floods, a section's own pool is all that says how often it is overtopped."""
    if scope.dam.floods or scope.dam.spillway or scope.dam.is_linked:
        return
    for key in scope.structures:
        if (section := scope.dam.structures[key].section) and "overtopping" not in scope.answered[key]:
            overtopped = pool_above(section_model(scope.dam, key), section.top_level)
            if overtopped or section.pool_level.is_random:
                gap = findings.NoResponse("overtopping", (scope.name_of(key),))
                yield bounded(LineKey("overtopping", key), overtopped, gap, "pool")


def shaking(scope: Scope) -> Iterator[Line]:
    earthquake, failures = scope.dam.hazards.earthquake, _failures(scope)
    if earthquake and not scope.structures:
        yield bounded(LineKey("earthquake"), harmful_shaking(earthquake), findings.NoResponse("earthquake"))
    for key in scope.computed_structures:
        line_key, line = LineKey("earthquake", key), None
        if failures.under_shaking:
            line = _from_curves(scope, line_key, failures.under_shaking, failures.load("earthquake"))
        if scope.dam.structures[key].section:
            line = _with_the_shaken_section(scope, key, failures, line)
        if line:
            yield line
        elif earthquake:
            gap = findings.NoResponse("earthquake", (scope.name_of(key),))
            line = bounded(line_key, harmful_shaking(earthquake), gap, "earthquake")
            yield in_the_design_earthquake(scope, line) if scope.dam.structures[key].section else line
        elif scope.dam.structures[key].section and (failed := failed_earthquake_case(scope, key)):
            yield left_open(line_key, failed)


def _with_the_shaken_section(scope: Scope, key: str, failures: StructureFailures, line: Line | None) -> Line | None:
    dam, line_key = scope.dam, LineKey("earthquake", key)
    model = section_model(dam, key)
    if not dam.is_linked:
        line = line or (counted_in(line_key, LineKey("stability", key)) if model.shakes else None)
    elif shaken := failures.by_intensity.get(key):
        cause = Cause(f"{scope.name_of(key)}: instability when shaken", shaken.bounds.probability, "section")
        if line:
            line = replace(line, counted=line.counted.plus(shaken.bounds), causes=(*line.causes, cause))
        line = (line or counted(line_key, shaken.bounds, Basis.SECTION, [cause])).doubted(shaken.doubt)
    if line and model.section.intensity and dam.hazards.earthquake and dam.hazards.earthquake.hazard:
        pools = failures.when_shaken(key) if dam.is_linked else [(model, 1.0)]
        by_curve = sum(share * _under_the_hazard_curve(scope, held) for held, share in pools)
        line = line.with_upper(by_curve, findings.TwoEarthquakeSources(scope.name_of(key)))
    return line


def _under_the_hazard_curve(scope: Scope, model: SectionModel) -> float:
    """A section's own intensity takes the place of the dam's hazard curve, but must not hide a harsher one."""
    assert scope.dam.hazards.earthquake
    pairs = [row for row in model.section.correlations if "intensity" not in (row.first, row.second)]
    section = model.section.revised(intensity=None, correlations=pairs)
    shaken = replace(model, section=section, hazard=scope.dam.hazards.earthquake.hazard)
    return annual_failure(shaken).bounds.upper
