"""A gravity section's fragility against the pool and against shaking, with the doubt that sampling leaves."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...caching import cached
from ...methods._checks import Array
from ...methods.fragility import SampledFragility, sample_fragility
from ...study.model import Dam
from ...study.part import build
from ...study.section import GravitySection
from ..findings import Finding
from .limit_state import SectionModel, section_model
from .reliability import SectionFailure, conditional_failure

SIDES = ("lower", "probability", "upper")
_WEAKEST_SHAKING = 0.01
_LOG_ACCELERATIONS = (math.log(_WEAKEST_SHAKING), math.log(3.0))
_CLOSE_ABOVE_THE_TOP = 15.0
_SCANNED_LEVELS, _MOST_TURNS = 200, 12


@dataclass(frozen=True, eq=False)
class SectionFragility:
    curves: Mapping[str, Callable[[Array], Array]]
    """By side."""
    doubt: Finding | None
    """Why some point of it cannot be trusted."""


def _sampled(
    failure_at: Callable[[float], SectionFailure], knots: list[float]
) -> tuple[dict[str, SampledFragility], Finding | None]:
    loads = sample_fragility(lambda load: failure_at(load).bounds.probability, knots).loads.tolist()
    points = {load: failure_at(load) for load in loads}
    curves = {
        side: SampledFragility.rising_through({load: point.at(side) for load, point in points.items()})
        for side in (*SIDES, "possible")
    }
    return curves, next((point.doubt for point in points.values() if point.doubt), None)


def _turning_levels(model: SectionModel, low: float, high: float) -> list[float]:
    """Pools at which the section is weaker than just above and below, as where rising tailwater starts to prop it."""
    section = model.section
    corners = [row.pool_level for row in section.tailwater_table if low < row.pool_level < high]
    levels = np.unique([*np.linspace(low, high, _SCANNED_LEVELS), *corners])
    held = model.holding(pool_level=low)
    values = held.medians | {"pool_level": levels}
    if section.tailwater_table:
        values["tailwater_level"] = held.tailwater_at(levels)
    turns: dict[float, float] = {}
    for block in held.blocks:
        for factor in held.check(values, block).factors.values():
            factors = np.minimum(np.broadcast_to(factor, levels.shape), 1e9)
            before, here, after = factors[:-2], factors[1:-1], factors[2:]
            dips = np.flatnonzero((here < before) & (here <= after) & (here > 0)) + 1
            turns |= dict(zip(levels[dips].tolist(), factors[dips].tolist(), strict=True))
    # The median section may turn elsewhere than the weak ones that fail, but those turn at a corner of the table too.
    return [*sorted(turns, key=turns.__getitem__)[:_MOST_TURNS], *corners[:: 1 + len(corners) // _MOST_TURNS]]


@cached(128)
def against_pool(model: SectionModel, low: float, top: float, high: float) -> SectionFragility:
    """From the pool `low` to `high`, for a section that ends at `top`."""
    close = min(max(top, low) + _CLOSE_ABOVE_THE_TOP, high)
    knots = sorted({low, close, high, *_turning_levels(model, low, close)})
    return SectionFragility(*_sampled(lambda level: conditional_failure(model.holding(pool_level=level)), knots))


@cached(128)
def at_the_worst_pool(model: SectionModel, low: float, high: float) -> float:
    """The most that the probability of failure can be, under any one pool between the two."""
    levels = [high, *_turning_levels(model, low, high)]
    return max(conditional_failure(model.holding(pool_level=level)).bounds.upper for level in levels)


@cached(128)
def against_shaking(model: SectionModel) -> SectionFragility:
    """Given that the section stands without shaking, since that failure is counted with the pool."""
    still = conditional_failure(model.holding(acceleration=0.0))
    curves, doubt = _sampled(
        lambda log: conditional_failure(model.holding(acceleration=math.exp(log))), list(_LOG_ACCELERATIONS)
    )

    def beyond_the_pool(side: str) -> Callable[[Array], Array]:
        floor = max(still.at(side), curves[side].probabilities[0])
        # The curve starts from 0 at its weakest shaking. What that shaking adds itself is kept on the upper side.
        weakest = floor - still.at(side) if side == "upper" else 0.0

        def curve(shaking: Array) -> Array:
            stronger = np.maximum(curves[side](np.log(shaking)) - floor, 0.0) / max(1 - floor, 1e-12)
            return stronger + (1 - stronger) * weakest * np.minimum(shaking / _WEAKEST_SHAKING, 1.0)

        return curve

    return SectionFragility({side: beyond_the_pool(side) for side in curves}, doubt)


@cached(128)
def against_shaking_at(model: SectionModel, pools: tuple[tuple[float, float], ...]) -> SectionFragility:
    """Over the pools that the earthquake may find: their levels, each with its share."""
    parts = [(against_shaking(model.holding(pool_level=level)), share) for level, share in pools]

    def mixed(side: str) -> Callable[[Array], Array]:
        return lambda shaking: np.sum([share * part.curves[side](shaking) for part, share in parts], axis=0)

    doubt = next((part.doubt for part, _ in parts if part.doubt), None)
    return SectionFragility({side: mixed(side) for side in parts[0][0].curves}, doubt)


def calm_model(dam: Dam, structure: str) -> SectionModel:
    section = section_model(dam, structure).section
    return SectionModel(_unshaken(_under_a_given_pool(section))).holding(acceleration=0.0)


def shaken_model(dam: Dam, structure: str) -> SectionModel | None:
    """None unless the dam's hazard curve is what shakes it."""
    model = section_model(dam, structure)
    if not model.hazard:
        return None
    return replace(model, section=_under_a_given_pool(model.section), hazard=())


@cached(256)
def _under_a_given_pool(section: GravitySection) -> GravitySection:
    """The section without what cannot change a fragility curve, so that such a change does not recompute one."""
    idle = {"load_cases", "printed", "service_life", "trials", "intensity", "intensity_cap", "intensity_data_limit"}
    if section.seismic_method != "spectral":
        idle |= {"elastic_modulus", "damage_factor", "corner_period"}
    if section.anchor_force.mean == 0 and not section.anchor_force.is_random:
        idle |= {"anchor_distance", "anchor_inclination"}
    kept = {name: value for name, value in section.given().items() if name not in idle}
    pairs = [row for row in section.correlations if not {row.first, row.second} & {"intensity", "pool_level"}]
    return build(GravitySection, kept | {"pool_level": section.base_level, "correlations": pairs})


@cached(256)
def _unshaken(section: GravitySection) -> GravitySection:
    seismic = {"seismic_method", "elastic_modulus", "damage_factor", "corner_period"}
    seismic |= set() if section.silt_unit_weight.is_random else {"silt_unit_weight"}
    return build(GravitySection, {name: value for name, value in section.given().items() if name not in seismic})
