"""A section and its dam can each say what the loads are. What one says must not hide the harsher word of the other."""

from collections.abc import Sequence

from .. import findings
from ..bounds import Bounds
from ..failure_modes import Mode
from ..findings import Finding
from ..pool.standing_pool import highest_standing_level, pools_when_shaken
from ..sections.fragility import at_the_worst_pool, calm_model
from ..sections.limit_state import SectionModel, section_model
from ..sections.load_cases import failed_cases, fails_without_scatter
from ..sections.reliability import annual_failure, conditional_failure, pool_above
from .lines import Line
from .threats import Scope

_OUT_OF_REACH = 1e-6
"""A distribution that reaches the flood load case's pool more rarely than this does not describe the floods."""


def _section_of(scope: Scope, line: Line) -> tuple[SectionModel, str]:
    assert line.key.structure
    return section_model(scope.dam, line.key.structure), scope.name_of(line.key.structure)


def _if_strengths_are_fixed(scope: Scope, line: Line) -> Line:
    """Without scatter in its strengths, a low figure cannot clear a section that lacks its margin of safety."""
    model, name = _section_of(scope, line)
    return line.with_upper(1.0, findings.FixedStrengths(name)) if fails_without_scatter(model) else line


def _if_a_zone_has_no_joint(scope: Scope, line: Line) -> Line:
    """Concrete slides only at the joints that are listed."""
    model, name = _section_of(scope, line)
    section = model.section
    checked = {section.zone_above(joint.level) for joint in section.joints}
    for key, zone in section.zones.items():
        if key not in checked and zone.given().keys() & {"friction", "cohesion"}:
            return line.with_upper(1.0, findings.ZoneWithoutJoint(name, zone.name or key))
    return line


def _in_failed_load_cases(scope: Scope, line: Line) -> Line:
    """A case that fails at a pool which nothing gives a probability may come in any year."""
    model, name = _section_of(scope, line)
    stated, failed = model.section.load_cases, {case.name for case, _ in failed_cases(model)}
    are_floods_counted = scope.dam.floods or scope.dam.pool_frequency or _pool_covers_floods(model)
    pools = {"Usual": stated.usual.pool_level, "Flood": None if are_floods_counted else stated.flood.pool_level}
    for case, pool in pools.items():
        if case in failed and pool is not None and pool > _usual_pool(scope, model):
            fails = conditional_failure(model.holding(pool_level=pool, acceleration=0.0)).bounds.upper
            line = line.with_upper(fails, findings.FailsAtAStatedPool(name, pool))
    return line


def _usual_pool(scope: Scope, model: SectionModel) -> float:
    return float(model.medians["pool_level"]) if (usual := scope.dam.usual_level) is None else usual


def with_its_doubts(scope: Scope, line: Line) -> Line:
    return _if_a_zone_has_no_joint(scope, _if_strengths_are_fixed(scope, _in_failed_load_cases(scope, line)))


def failed_earthquake_case(scope: Scope, structure: str) -> Finding | None:
    model = section_model(scope.dam, structure)
    acceleration = model.section.load_cases.earthquake.acceleration
    if acceleration and any(case.acceleration for case, _ in failed_cases(model)):
        return findings.FailsTheDesignEarthquake(scope.name_of(structure), acceleration)
    return None


def under_the_dams_pools(scope: Scope, line: Line) -> Line:
    """A section that is not routed is counted under its own pool, which may lie below those that the dam has."""
    (model, name), dam, structure = _section_of(scope, line), scope.dam, line.key.structure
    assert structure
    own_pool, top = model.medians["pool_level"], model.section.top_level
    if dam.reservoir and own_pool < (normal := highest_standing_level(dam.reservoir)):
        at_normal = annual_failure(model.holding(pool_level=normal)).bounds.upper
        line = line.with_upper(at_normal, findings.PoolBelowNormal(name, normal))
    if dam.floods and dam.spillway and own_pool < top and not _pool_covers_floods(model):
        in_floods = at_the_worst_pool(calm_model(dam, structure), own_pool, top)
        line = line.with_upper(min(line.counted.upper + in_floods, 1.0), findings.PoolWithoutFloods(name))
    return line


def _pool_covers_floods(model: SectionModel) -> bool:
    flood_pool = model.section.load_cases.flood.pool_level
    return model.section.pool_level.is_random and (flood_pool is None or pool_above(model, flood_pool) > _OUT_OF_REACH)


def under_its_own_pool(scope: Scope, line: Line, shares: Sequence[tuple[Mode, Bounds]]) -> Line:
    """A routed section is counted under the routed pool, though its own distribution may be the harsher one."""
    model, name = _section_of(scope, line)
    if not model.section.pool_level.is_random:
        return line
    routed = sum(share.upper for mode, share in shares if mode.computed and mode.structure == line.key.structure)
    own = annual_failure(model.holding(acceleration=0.0)).bounds.upper
    return line.with_upper(min(line.counted.upper + own - routed, 1.0), findings.TwoPoolSources(name))


def in_the_design_earthquake(scope: Scope, line: Line) -> Line:
    """With no hazard curve a structure is taken to stand the design earthquake, unless its own load case says not."""
    (model, _), earthquake = _section_of(scope, line), scope.dam.hazards.earthquake
    assert earthquake and line.gap and line.key.structure
    if not (acceleration := model.section.load_cases.earthquake.acceleration):
        return line
    if gap := failed_earthquake_case(scope, line.key.structure):
        return line.with_unanswered(1.0, gap, line.load)
    pools = pools_when_shaken(scope.dam) or {_usual_pool(scope, model): 1.0}
    fails = sum(
        share * conditional_failure(model.holding(pool_level=level, acceleration=acceleration)).bounds.upper
        for level, share in pools.items()
    )
    within_the_design = earthquake.non_exceedance / earthquake.return_period
    return line.with_unanswered(line.unanswered + within_the_design * fails, line.gap, line.load)
