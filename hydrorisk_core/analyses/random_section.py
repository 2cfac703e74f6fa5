"""A study's gravity section as a function of standard normal variables."""

from dataclasses import dataclass

import numpy as np

from ..caching import cached
from ..methods import loads, marginals
from ..methods._checks import Array
from ..methods.loads import Value
from ..methods.stability import Section, balance
from ..study.fields import Spec
from ..study.section import GravitySection
from ..study.variable import Variable

Values = dict[str, Value]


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


@dataclass(frozen=True)
class Trials:
    values: Values
    solved: Section
    factors: dict[str, Value]
    impossible: Value


class RandomSection:
    def __init__(self, section: GravitySection, years: float) -> None:
        self.section = section
        self.specs: dict[str, Spec] = {
            name: spec for name, spec in section.specs().items() if spec.kind == "variable" and getattr(section, name)
        }
        variables: dict[str, Variable] = {name: getattr(section, name) for name in self.specs}
        self.random = {name: marginal(variable, years) for name, variable in variables.items() if variable.is_random}
        self.fixed = {name: variable.mean for name, variable in variables.items() if not variable.is_random}

    def solve(self, normals: Array) -> Trials:
        section, outline = self.section, self.section.outline
        drawn = {name: transform(row) for (name, transform), row in zip(self.random.items(), normals, strict=True)}
        possible = {
            name: np.clip(value, self.specs[name].minimum, self.specs[name].maximum) for name, value in drawn.items()
        }
        outside = {name: drawn[name] != possible[name] for name in drawn}
        values: Values = {**self.fixed, **possible}
        head = np.maximum(values["pool_level"] - section.base_level, 0.0)
        tail = np.maximum(values.get("tailwater_level", -np.inf) - section.base_level, 0.0)
        forces = [loads.own_weight(outline, values["concrete_unit_weight"]), *loads.water(outline, head, tail)]
        forces.append(loads.silt(values["silt_depth"], values["silt_lateral_unit_weight"]))
        if "intensity" in values:
            shaking = 0.05 * np.exp2(values["intensity"] - 6)
            forces += [
                loads.inertia(outline, values["concrete_unit_weight"], shaking),
                loads.westergaard(shaking, head),
            ]
        solved = balance(
            outline.base_width, forces, headwater=head, tailwater=tail, friction=values["friction"],
            cohesion=values["cohesion"], drain_distance=np.minimum(values["drain_distance"], outline.base_width),
            drain_effectiveness=values["drain_effectiveness"], crushing_strength=values.get("crushing_strength"),
        )  # fmt: skip
        sound = ~(outside.get("friction", np.False_) | outside.get("cohesion", np.False_))
        factors = {"sliding": solved.sliding_factor * sound, "overturning": solved.overturning_factor}
        return Trials(values | {"head": head, "tail": tail}, solved, factors, sum(outside.values()) > 0)
