"""A study's gravity section as a function of standard normal variables."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from ...caching import cached, cached_property
from ...methods import cantilever, gravity_body, loads, marginals
from ...methods._checks import Array
from ...methods.gravity_body import Block
from ...methods.loads import Force, Value
from ...methods.reliability import correlation_factor
from ...methods.stability import Section, balance
from ...study.hazards import Earthquake, GroundMotion
from ...study.model import Dam
from ...study.section import GravitySection
from ...study.variable import Variable
from ..earthquakes import hazard_curve

Values = dict[str, Value]
MODES = ("sliding", "overturning", "crushing")
_LARGEST_ACCELERATION = 100.0


@cached(256)
def marginal(variable: Variable, years: float) -> marginals.Marginal:
    """For a load that recurs, the largest in `years`: F(years) = F(period) ^ (years / period)."""
    repeats, (low, high) = years / variable.period if variable.period else 1.0, variable.ends
    mean, sd = variable.mean or 0.0, variable.spread
    if repeats == 1 and variable.minimum is None and variable.maximum is None:
        if variable.distribution == "normal":
            return lambda normal: mean + sd * normal
        if variable.distribution == "lognormal":
            centre, spread = marginals.lognormal_parameters(mean, sd)
            return lambda normal: np.exp(centre + spread * normal)
    frozen = marginals.distribution(variable.distribution, mean, sd, low, variable.mode or 0.0, high)
    return marginals.largest_of(frozen, repeats, low, high)


@cached(64)
def _ground_motion(hazard: tuple[GroundMotion, ...], years: float) -> marginals.Marginal:
    curve = hazard_curve(Earthquake(hazard=hazard))
    return marginals.tabulated(lambda normal: curve.size_at_quantile(normal, years))


@dataclass(frozen=True)
class Check:
    """One joint, solved."""

    block: Block
    solved: Section
    factors: dict[str, Value]
    headwater: Value
    tailwater: Value
    friction: Value
    cohesion: Value
    strength: Value | None
    drains: tuple[Value, Value]


@dataclass(frozen=True)
class SectionModel:
    section: GravitySection
    hazard: tuple[GroundMotion, ...] = ()
    years: float = 1.0
    given: tuple[tuple[str, float], ...] = ()
    """Inputs held at a value, as for a fragility curve. An acceleration replaces the earthquake."""
    spectral: bool = False

    def holding(self, **values: float) -> "SectionModel":
        return replace(self, given=tuple({**dict(self.given), **values}.items()))

    @cached_property
    def _inputs(self) -> tuple[dict[str, marginals.Marginal], Values]:
        given = dict(self.given)
        replaced = {*given, *(["intensity"] if "acceleration" in given else [])}
        variables = {name: variable for name, (variable, _) in self.section.variables.items() if name not in replaced}
        random = {name: marginal(variable, self.years) for name, variable in variables.items() if variable.is_random}
        if self.hazard and "acceleration" not in given:
            random["acceleration"] = _ground_motion(self.hazard, self.years)
        return random, {name: variable.mean for name, variable in variables.items() if name not in random} | given

    @property
    def random(self) -> list[str]:
        return list(self._inputs[0])

    @property
    def shakes(self) -> bool:
        return bool(self.hazard or self.section.intensity)

    @cached_property
    def _mixing(self) -> dict[int, list[tuple[int, float]]]:
        """For each correlated input, the independent normals that it is made of, with their weights."""
        if not (self.section.correlations and self.random):
            return {}
        factor = correlation_factor(self.section.correlation_matrix(self.random))
        terms = {index: [(int(j), row[j]) for j in np.flatnonzero(row)] for index, row in enumerate(factor)}
        return {index: row for index, row in terms.items() if row != [(index, 1.0)]}

    @cached_property
    def _ranges(self) -> dict[str, tuple[float, float]]:
        """The physical range of each random input that can leave it."""
        found = {}
        for name, (variable, spec) in self.section.variables.items():
            low, high = variable.ends
            low = max(low, 0.0) if variable.distribution == "lognormal" else low
            if name in self.random and not name.endswith("level") and (low < spec.minimum or high > spec.maximum):
                found[name] = (spec.minimum, spec.maximum)
        return found

    @cached_property
    def blocks(self) -> list[Block]:
        section = self.section
        heights = sorted({0.0, *(joint.level - section.base_level for joint in section.joints)})
        return [Block.above(section.outline, section.voids, height) for height in heights]

    @cached_property
    def modes(self) -> tuple[str, ...]:
        return MODES if self.section.compressive_strength or self.section.zones else MODES[:2]

    @cached_property
    def vibration(self) -> tuple[cantilever.Mode, Array]:
        """The first mode with an empty reservoir, and each slice's area times its share of the ground acceleration."""
        section, weight = self.section, self.section.concrete_unit_weight
        widths, areas = gravity_body.slices(section.outline, section.voids)
        unit_weight = max(weight.mean or sum(weight.ends) / 2, 1e-9)
        mode = cantilever.first_mode(
            section.outline.height, widths, areas * unit_weight, 1000 * section.elastic_modulus
        )
        scale = section.damage_factor * cantilever.dynamic_factor(mode.period, section.corner_period)
        return mode, max(scale, 1e-12) * areas * cantilever.modal_shares(mode, areas)

    @cached_property
    def _inertia(self) -> dict[float, tuple[float, float]]:
        """For each joint, the area that the ground acceleration acts on, and the height at which it does."""
        if not self.spectral:
            return {block.height: block.mass_moments for block in self.blocks}
        shaken, height = self.vibration[1], self.section.outline.height
        return {block.height: gravity_body.resultant_above(shaken, height, block.height) for block in self.blocks}

    def draw(self, normals: Array) -> Values:
        """The inputs of each trial, from independent normals. Some may be impossible."""
        rows = list(normals)
        # Few inputs are correlated, and a matrix product would wake the BLAS threads for every block.
        for index, terms in self._mixing.items():
            rows[index] = sum(weight * normals[column] for column, weight in terms)
        return self.values_at(rows)

    def values_at(self, rows: Iterable[Value]) -> Values:
        """Each random input at its own normal quantile, with the ground acceleration and tailwater that follow."""
        random, fixed = self._inputs
        values = fixed | {name: transform(row) for (name, transform), row in zip(random.items(), rows, strict=True)}
        if "intensity" in values:
            values["intensity"] = np.minimum(
                values["intensity"], self.section.intensity_cap or loads.intensity_of(_LARGEST_ACCELERATION)
            )
            values["acceleration"] = loads.acceleration_of(values["intensity"])
        if self.section.tailwater_table and "tailwater_level" not in values:
            values["tailwater_level"] = self.tailwater_at(values["pool_level"])
        return values

    def tailwater_at(self, pool_level: Value) -> Value:
        table = self.section.tailwater_table
        return np.interp(pool_level, [row.pool_level for row in table], [row.tailwater_level for row in table])

    @cached_property
    def medians(self) -> Values:
        return {name: float(value) for name, value in self.draw(np.zeros(len(self.random))).items()}

    def impossible(self, values: Values) -> Value:
        outside = ((values[name] < low) | (values[name] > high) for name, (low, high) in self._ranges.items())
        return reduce(np.logical_or, outside, np.False_)

    def check(self, drawn: Values, block: Block) -> Check:
        """An impossible value is taken at the edge of its range, and a negative strength fails the check it enters."""
        section = self.section
        values = drawn | {name: np.clip(drawn[name], *ends) for name, ends in self._ranges.items()}
        level, width = section.base_level + block.height, block.outline.base_width
        head = np.maximum(values["pool_level"] - level, 0.0)
        tail = np.maximum(values.get("tailwater_level", -math.inf) - level, 0.0)
        zone = section.zone_above(level)
        prefix = f"zones.{zone}." if block.height else ""
        strengths = [
            values.get(f"zones.{zone}.compressive_strength"),
            None if block.height else values.get("compressive_strength"),
        ]
        known = [strength for strength in strengths if strength is not None]
        strength = reduce(np.minimum, known) if known else None
        drained = not block.height or section.drains_reach_joints
        drains = (np.minimum(values["drain_distance"], width), values["drain_effectiveness"]) if drained else (0.0, 0.0)
        friction, cohesion = values[f"{prefix}friction"], values[f"{prefix}cohesion"]
        solved = balance(
            width,
            self._forces(values, block, head, tail),
            headwater=head,
            tailwater=tail,
            friction=friction,
            cohesion=cohesion,
            drain_distance=drains[0],
            drain_effectiveness=drains[1],
            crushing_strength=strength if block.height else values.get("crushing_strength"),
        )
        factors = {"sliding": solved.sliding_factor, "overturning": solved.overturning_factor}
        for name in {f"{prefix}friction", f"{prefix}cohesion"} & self._ranges.keys():
            factors["sliding"] = np.where(drawn[name] < 0, 0.0, factors["sliding"])
        if "crushing" in self.modes:
            factors["crushing"] = math.inf if strength is None else strength / solved.peak_stress
        return Check(block, solved, factors, head, tail, friction, cohesion, strength, drains)

    def _forces(self, values: Values, block: Block, head: Value, tail: Value) -> list[Force]:
        section, outline, unit_weight = self.section, block.outline, values["concrete_unit_weight"]
        forces = [loads.own_weight(outline, unit_weight)]
        if block.void_area:
            forces.append(loads.weight_at("Galleries", -unit_weight * block.void_area, block.void_centroid[0], outline))
        crest = (outline.upstream[-1][0] + outline.downstream[-1][0]) / 2
        for label, name in (("Bridge", "bridge_load"), ("Live load", "live_load")):
            if loads.acts(values[name]):
                forces.append(loads.weight_at(label, values[name], crest, outline))
        tendon = (
            section.anchor_distance + block.height * math.tan(math.radians(section.anchor_inclination)) - block.offset
        )
        if loads.acts(values["anchor_force"]) and 0 <= tendon < outline.base_width:
            forces += loads.anchors(values["anchor_force"], tendon, section.anchor_inclination, outline)
        forces += [*loads.water(outline, head, tail), *self._surface_forces(values, head)]
        silt = np.clip(values["silt_depth"] - block.height, 0.0, outline.height)
        if loads.acts(silt):
            forces.append(loads.silt(silt, values["silt_lateral_unit_weight"]))
        if loads.acts(shaking := values.get("acceleration", 0.0)):
            area, arm = self._inertia[block.height]
            forces += [loads.inertia(shaking, unit_weight * area, arm), loads.westergaard(shaking, head)]
            if loads.acts(silt):
                forces.append(loads.silt_shaking(shaking, silt, values["silt_unit_weight"]))
        return forces

    def _surface_forces(self, values: Values, head: Value) -> list[Force]:
        ice = values["ice_thrust"]
        if "wind_speed" not in values:
            return [loads.ice(ice, head)] if loads.acts(ice) else []
        height = loads.wave_height(values["wind_speed"], self.section.fetch)
        if not loads.acts(ice):
            return [loads.waves(height, head)]
        frozen = ice > loads.waves(height, 1.0).size
        return [loads.waves(np.where(frozen, 0.0, height), head), loads.ice(ice * frozen, head)]

    def factors(self, values: Values, joint: int | None = None) -> dict[str, Value]:
        """The smallest factor of each mode over every joint, or at one."""
        checks = [
            self.check(values, block).factors for block in (self.blocks if joint is None else [self.blocks[joint]])
        ]
        return {mode: reduce(np.minimum, (check[mode] for check in checks)) for mode in self.modes}

    def margin(self, normals: Array, mode: str | None = None, joint: int | None = None) -> Array:
        """The limit state: negative if any mode fails at any joint."""
        factors = self.factors(self.draw(normals), joint)
        smallest = factors[mode] if mode else reduce(np.minimum, factors.values())
        return np.broadcast_to(smallest - 1, normals.shape[1:])

    def label(self, name: str) -> tuple[str, str]:
        """An input's name and unit for a reader."""
        if name == "acceleration":
            return "Ground acceleration", "g"
        spec = self.section.variables[name][1]
        zone = name.split(".")[1] if "." in name else None
        return f"{self.section.zones[zone].name or zone}: {spec.label.lower()}" if zone else spec.label, spec.unit

    def joint_name(self, block: Block) -> str:
        return f"Joint at {self.section.base_level + block.height:g}\u00a0m" if block.height else "Base"


def section_model(dam: Dam, structure: str) -> SectionModel:
    section, earthquake = dam.structures[structure].section, dam.hazards.earthquake
    assert section
    hazard = earthquake.hazard if earthquake and not section.intensity else ()
    return SectionModel(section, hazard, spectral=section.seismic_method == "spectral")
