"""The fragility curves of a dam's structures, entered or computed, and their averages over bands of the load."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..caching import cached
from ..methods import risk
from ..methods._checks import Array
from ..methods.fragility import SampledFragility, lognormal_fragility, normal_fragility, sample_fragility
from ..study.model import Dam
from ..study.part import build
from ..study.reservoir import FailureMode
from ..study.section import GravitySection
from .sections.limit_state import SectionModel, section_model
from .sections.reliability import conditional_failure

_POINTS_A_BAND = 16
_ACCELERATIONS = (0.01, 3.0)


@dataclass(frozen=True)
class Mode:
    structure: str
    name: str
    load: str
    source: FailureMode | SectionModel
    span: tuple[float, float] = (0.0, 0.0)
    """The pool levels that a computed curve must cover."""

    @property
    def curve(self) -> Callable[[Array], Array]:
        if isinstance(source := self.source, SectionModel):
            if self.load == "pool":
                return _against_pool(source, *self.span)
            sampled = _against_shaking(source)
            return lambda accelerations: sampled(np.log(accelerations))
        if source.fragility:
            points = [row.load for row in source.fragility], [row.probability for row in source.fragility]
            return lambda loads: np.interp(loads, *points, left=0.0)
        shape = normal_fragility if self.load == "pool" else lognormal_fragility
        return lambda loads: shape(loads, source.median or 0.0, source.spread or 1.0)

    @property
    def last_point(self) -> float:
        """Beyond this load an entered curve is merely held level."""
        rows = () if isinstance(self.source, SectionModel) else self.source.fragility
        return rows[-1].load if rows and rows[-1].probability < 1 else math.inf


@cached(128)
def _against_pool(model: SectionModel, low: float, high: float) -> SampledFragility:
    return sample_fragility(lambda level: conditional_failure(model.holding(pool_level=level)), low, high)


@cached(128)
def _against_shaking(model: SectionModel) -> Callable[[Array], Array]:
    """Given that the section stands without shaking, since that failure is counted with the pool."""
    still = conditional_failure(model.holding(acceleration=0.0))
    sampled = sample_fragility(
        lambda log: conditional_failure(model.holding(acceleration=math.exp(log))), *np.log(_ACCELERATIONS)
    )
    floor = max(still, sampled.probabilities[0])
    return lambda logs: np.maximum(sampled(logs) - floor, 0.0) / max(1 - floor, 1e-12)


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


def modes_of(dam: Dam) -> tuple[Mode, ...]:
    """Those of a structure whose probability is entered are included."""
    assert dam.reservoir
    found, start = [], dam.reservoir.start
    for key, structure in dam.structures.items():
        owner = structure.name or key
        found += [Mode(key, f"{owner}: {mode.name or name}", mode.load, mode) for name, mode in structure.modes.items()]
        if structure.section:
            model = replace(section_model(dam, key), section=_under_a_given_pool(structure.section))
            calm = SectionModel(_unshaken(model.section)).holding(acceleration=0.0)
            found.append(Mode(key, f"{owner}: instability", "pool", calm, (start, dam.reservoir.storage[-1].level)))
            if model.hazard:
                shaken = replace(model, hazard=()).holding(pool_level=start)
                found.append(Mode(key, f"{owner}: instability when shaken", "earthquake", shaken))
    return tuple(found)


@cached(512)
def band_fragilities(modes: tuple[Mode, ...], low: float, high: float, bands: int, log: bool = False) -> Array:
    """Each mode's share of the modes' union: at `low`, and then averaged over each of equal bands up to `high`."""
    places = np.concatenate([[0.0], (np.arange(bands * _POINTS_A_BAND) + 0.5) / (bands * _POINTS_A_BAND)])
    loads = low * (high / low) ** places if log else low + (high - low) * places
    shares = risk.shared_out(np.array([mode.curve(loads) for mode in modes]))
    return np.concatenate([shares[:, :1], shares[:, 1:].reshape(len(modes), bands, -1).mean(axis=2)], axis=1)


def integrate(fragilities: Array, exceedances: Array, beyond: Array) -> Array:
    """Each mode's annual probability, from the AEP of each band's edge. `beyond` holds above the last edge."""
    weights = np.concatenate([[1 - exceedances[0]], -np.diff(exceedances)])
    return np.maximum((fragilities * weights).sum(axis=1) + beyond * exceedances[-1], 0.0)
