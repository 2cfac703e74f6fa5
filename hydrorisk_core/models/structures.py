"""How often a dam's structures fail under the pool and under shaking."""

from dataclasses import dataclass, replace

import numpy as np

from ..caching import cached, cached_property
from ..methods._checks import Array
from ..methods.events import any_of, at_least_once
from ..study.model import Dam
from .bounds import Bounds
from .failure_modes import AnnualLoad, Mode, modes_of
from .pool.annual_pool import annual_pool
from .pool.routed_dam import routed_dam
from .pool.standing_pool import pools_when_shaken
from .sections.fragility import SIDES
from .sections.limit_state import SectionModel, section_model
from .sections.reliability import NEGLIGIBLE, SectionFailure, annual_failure, lifetime_estimate
from .shaking import annual_shaking


@dataclass(frozen=True)
class StructureFailures:
    dam: Dam
    structures: tuple[str, ...]

    def modes_under(self, load: str) -> tuple[Mode, ...]:
        return tuple(mode for mode in modes_of(self.dam) if mode.load == load and mode.structure in self.structures)

    def load(self, name: str) -> AnnualLoad:
        if name == "pool":
            return annual_pool(self.dam)
        assert self.dam.hazards.earthquake
        return annual_shaking(self.dam.hazards.earthquake)

    def _under(self, load: str) -> list[tuple[Mode, Bounds]]:
        modes = self.modes_under(load)
        return list(zip(modes, self.load(load).bounded_failures(modes), strict=True)) if modes else []

    @cached_property
    def under_the_pool(self) -> list[tuple[Mode, Bounds]]:
        return self._under("pool")

    @cached_property
    def under_shaking(self) -> list[tuple[Mode, Bounds]]:
        return self._under("earthquake")

    @cached_property
    def after_damage(self) -> float:
        """What jammed outlets and lost power add, while they last, to the failures under the pool."""
        outlets = routed_dam(self.dam).damaged_outlets if self.dam.is_routed else None
        return outlets.added_failures(self.modes_under("pool")) if outlets else 0.0

    def when_shaken(self, structure: str) -> list[tuple[SectionModel, float]]:
        """Its section at each pool that an earthquake may find, with the share of that pool."""
        model = section_model(self.dam, structure)
        return [(model.holding(pool_level=level), share) for level, share in pools_when_shaken(self.dam).items()]

    @cached_property
    def by_intensity(self) -> dict[str, SectionFailure]:
        """Each section with an intensity distribution of its own, less its failure without shaking."""
        return {
            key: _mixed([(added_by_shaking(model), share) for model, share in self.when_shaken(key)])
            for key in self.structures
            if (section := self.dam.structures[key].section) and section.intensity
        }

    def pools_of_a_shaken(self, structure: str | None, mode: Mode | None) -> tuple[Array, Array]:
        """The levels at which an earthquake destroys it, and their shares. A section fails more often at the high."""
        pools = pools_when_shaken(self.dam)
        levels, shares = np.array(list(pools)), np.array(list(pools.values()))
        if len(pools) > 1 and mode and mode.computed:
            alone = tuple(replace(mode, pools=((level, 1.0),)) for level in pools)
            shares = shares * [self.load("earthquake").failures((each,))[0] for each in alone]
        elif len(pools) > 1 and structure and not mode and structure in self.by_intensity:
            shares = shares * [added_by_shaking(model).bounds.probability for model, _ in self.when_shaken(structure)]
        return levels, shares / shares.sum() if shares.any() else np.eye(len(levels))[-1]

    @cached_property
    def probability(self) -> float:
        pool, shaking = (
            sum(bounds.probability for _, bounds in each) for each in (self.under_the_pool, self.under_shaking)
        )
        sections = (each.bounds.probability for each in self.by_intensity.values())
        return any_of([min(pool + self.after_damage, 1.0), min(shaking, 1.0), *sections])

    def impossible_share(self, structure: str) -> float:
        """The share of a section's failures that need a physically impossible value."""
        parts = [
            (each.bounds.probability, each.bounds.probability * each.possible_share)
            for key, each in self.by_intensity.items()
            if key == structure
        ]
        for name in ("pool", "earthquake"):
            for mode in self.modes_under(name):
                if mode.structure == structure and mode.computed:
                    load = replace(self.load(name), fails_beyond=False)
                    parts.append((load.failures((mode,))[0], load.failures((mode.at("possible"),))[0]))
        total = sum(whole for whole, _ in parts)
        return float(1 - sum(possible for _, possible in parts) / total) if total > NEGLIGIBLE else 0.0

    def section_over(self, structure: str, years: float) -> float:
        """That a section loses its stability within `years`. Its strengths are drawn once, and only the loads recur."""
        parts = []
        for name in ("pool", "earthquake"):
            if modes := tuple(mode for mode in self.modes_under(name) if mode.structure == structure and mode.computed):
                load = self.load(name)
                recurring = np.array([at_least_once(each, years) for each in load.exceedances.tolist()])
                parts.append(min(float(replace(load, exceedances=recurring).failures(modes).sum()), 1.0))
        if structure in self.by_intensity:
            parts.append(sum(share * _shaken_over(model, years) for model, share in self.when_shaken(structure)))
        return any_of(parts)


def added_by_shaking(model: SectionModel) -> SectionFailure:
    shaken, still = annual_failure(model), annual_failure(model.holding(acceleration=0.0)).bounds
    ends = shaken.bounds
    added = (ends.lower - still.upper, ends.probability - still.probability, ends.upper - still.lower)
    return replace(shaken, bounds=Bounds(*(max(each, 0.0) for each in added)))


def _shaken_over(model: SectionModel, years: float) -> float:
    still = annual_failure(model.holding(acceleration=0.0)).bounds.probability
    return max(lifetime_estimate(model, years=years).probability - still, 0.0)


def _mixed(parts: list[tuple[SectionFailure, float]]) -> SectionFailure:
    *ends, possible = (sum(share * part.at(side) for part, share in parts) for side in (*SIDES, "possible"))
    doubt = next((part.doubt for part, _ in parts if part.doubt), None)
    return SectionFailure(Bounds(*ends), possible / ends[1] if ends[1] else 1.0, doubt)


@cached(512)
def structure_failures(dam: Dam, structure: str | None = None) -> StructureFailures:
    """Of one structure by itself, or of all those whose probability is not entered."""
    computed = tuple(key for key, part in dam.structures.items() if part.probability is None)
    return StructureFailures(dam, (structure,) if structure else computed)


def structure_failure(dam: Dam, structure: str) -> float:
    entered = dam.structures[structure].probability
    return structure_failures(dam, structure).probability if entered is None else entered


def any_structure_fails(dam: Dam) -> float:
    entered = (part.probability or 0.0 for part in dam.structures.values())
    return any_of([structure_failures(dam).probability, *entered])
