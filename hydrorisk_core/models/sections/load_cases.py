"""The usual, flood and earthquake load cases of a gravity section."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ...caching import cached
from ...study.section_parts import UsualCase
from .limit_state import Check, SectionModel

_FLOOD_AEP = 1e-3
_EARTHQUAKE_AEP = 2e-4


@dataclass(frozen=True)
class LoadCase:
    name: str
    required: UsualCase
    pool_level: float
    acceleration: float
    checks: list[Check]

    def smallest(self, mode: str) -> float:
        return min(float(check.factors[mode]) for check in self.checks)


def load_cases(model: SectionModel) -> list[LoadCase]:
    """Every other input stands at its median."""
    cases = model.section.load_cases

    def rare(name: str, exceedance: float) -> float:
        return float(model.values_at(np.full(len(model.random), -ndtri(exceedance))).get(name, 0.0))

    def solve(name: str, case: UsualCase, pool: float, acceleration: float = 0.0) -> LoadCase:
        pool = pool if case.pool_level is None else case.pool_level
        tail = {} if case.tailwater_level is None else {"tailwater_level": case.tailwater_level}
        held = model.holding(pool_level=pool, acceleration=acceleration, **tail)
        return LoadCase(name, case, pool, acceleration, [held.check(held.medians, block) for block in held.blocks])

    usual = solve("Usual", cases.usual, model.medians["pool_level"])
    shaking = (
        rare("acceleration", _EARTHQUAKE_AEP)
        if cases.earthquake.acceleration is None
        else cases.earthquake.acceleration
    )
    return [
        usual,
        solve("Flood", cases.flood, rare("pool_level", _FLOOD_AEP)),
        solve("Earthquake", cases.earthquake, usual.pool_level, shaking),
    ]


@cached(128)
def failed_cases(model: SectionModel) -> tuple[tuple[LoadCase, str], ...]:
    """Each with the mode whose factor falls short."""
    return tuple(
        (case, mode)
        for case in load_cases(model)
        for mode in model.modes
        if case.smallest(mode) < getattr(case.required, mode)
    )


@cached(128)
def fails_without_scatter(model: SectionModel) -> bool:
    """Some joint misses a required factor, and neither its friction nor its cohesion is random."""
    section = model.section

    def is_fixed(height: float) -> bool:
        zone = section.zone_above(section.base_level + height) if height else None
        strengths = section.zones[zone] if zone else section
        return not (strengths.friction.is_random or strengths.cohesion.is_random)

    fixed = [index for index, block in enumerate(model.blocks) if is_fixed(block.height)]
    return any(
        case.checks[index].factors[mode] < getattr(case.required, mode)
        for case in (load_cases(model) if fixed else ())
        for index in fixed
        for mode in model.modes
    )
