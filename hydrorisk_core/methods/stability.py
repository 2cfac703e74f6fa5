"""Sliding and overturning of a gravity section on a joint that takes no tension.

Equation numbers are those of Balabai (2015). Units are m, kN and kPa, per metre of dam.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as checks
from . import loads
from .loads import WATER, Force, Value
from .outline import Outline

__all__ = ["solve_section"]

_STRONG_ROCK = 20
"""Rock this many times as strong as the mean stress does not crush, and the dam turns about its toe."""
_TINY = 1e-30
_BELOW_ONE = 1 - 1e-9


@dataclass(frozen=True)
class Section:
    """A solved section. Without equilibrium the sliding factor is 0 and the overturning factor is below 1."""

    equilibrium: Value
    uplift: Value
    normal_force: Value
    shear_force: Value
    resultant_from_toe: Value
    contact_length: Value
    sliding_factor: Value
    overturning_factor: Value
    holding_moment: Value
    tipping_moment: Value
    pivot_from_toe: Value
    base_width: float
    forces: Sequence[Force]
    """Every force but uplift, the section's own weight first."""
    _static_contact: Value
    _moment: Value

    @property
    def weight(self) -> Value:
        return self.forces[0].size

    @property
    def crack_length(self) -> Value:
        """The length out of contact: at the heel, or at the toe if the resultant lies in the upstream third."""
        return self.base_width - self.contact_length

    @property
    def wet_crack_length(self) -> Value:
        """The part of the crack that carries the full headwater pressure. Shaking does not lengthen it."""
        return self.base_width - self._static_contact

    @property
    def uplift_moment(self) -> Value:
        return self._moment - sum(force.moment for force in self.forces)

    @property
    def peak_stress(self) -> Value:
        """The larger of the heel's and the toe's compression, linear over the length in contact."""
        contact = np.maximum(self.contact_length, _TINY)
        nearer_edge = np.minimum(self.resultant_from_toe, self.base_width - self.resultant_from_toe)
        return np.where(self.equilibrium, self.normal_force / contact * (4 - 6 * nearer_edge / contact), np.inf)[()]

    @property
    def toe_stress(self) -> Value:
        return self._edge_stress(self.resultant_from_toe <= self.base_width / 2)

    @property
    def heel_stress(self) -> Value:
        return self._edge_stress(self.resultant_from_toe > self.base_width / 2)

    def _edge_stress(self, is_peak: Value) -> Value:
        peak = self.peak_stress
        other = np.maximum(2 * self.normal_force / np.maximum(self.contact_length, _TINY) - peak, 0.0)
        return np.where(is_peak, peak, np.where(self.crack_length > 0, 0.0, other))[()]


def solve_section(
    *,
    upstream_face: ArrayLike,
    downstream_face: ArrayLike,
    concrete_unit_weight: ArrayLike,
    friction_coefficient: ArrayLike,
    cohesion: ArrayLike,
    headwater: ArrayLike,
    tailwater: ArrayLike = 0.0,
    drain_distance: ArrayLike | None = None,
    drain_effectiveness: ArrayLike = 0.0,
    silt_depth: ArrayLike = 0.0,
    silt_lateral_unit_weight: ArrayLike = 0.0,
    seismic_coefficient: ArrayLike = 0.0,
    crushing_strength: ArrayLike | None = None,
) -> Section:
    """Solve one section, or an array of trials of it. Faces are (x, y) points from the base up; depths are above it."""
    lists = {
        "headwater": headwater,
        "tailwater": tailwater,
        "friction_coefficient": friction_coefficient,
        "cohesion": cohesion,
    }
    checks.same_length(**{name: value for name, value in lists.items() if np.ndim(value) == 1 and np.size(value) > 1})
    outline = Outline.checked(upstream_face, downstream_face)
    unit_weight = checks.within("concrete_unit_weight", concrete_unit_weight, 0)[()]
    head, tail = checks.within("headwater", headwater, 0)[()], checks.within("tailwater", tailwater, 0)[()]
    shaking = checks.within("seismic_coefficient", seismic_coefficient, 0)[()]
    forces = [
        loads.own_weight(outline, unit_weight),
        *loads.water(outline, head, tail),
        loads.silt(
            checks.within("silt_depth", silt_depth, 0)[()],
            checks.within("silt_lateral_unit_weight", silt_lateral_unit_weight, 0)[()],
        ),
        loads.inertia(shaking, unit_weight * outline.area, outline.centroid[1]),
        loads.westergaard(shaking, head),
    ]
    drains_at = 0.0 if drain_distance is None else drain_distance
    section = balance(
        outline.base_width,
        forces,
        headwater=head,
        tailwater=tail,
        friction=checks.within("friction_coefficient", friction_coefficient, 0),
        cohesion=checks.within("cohesion", cohesion, 0),
        drain_distance=checks.within("drain_distance", drains_at, 0, outline.base_width),
        drain_effectiveness=checks.within("drain_effectiveness", drain_effectiveness, 0, 1),
        crushing_strength=None
        if crushing_strength is None
        else checks.within("crushing_strength", crushing_strength, 0),
    )
    values = {field.name: getattr(section, field.name) for field in fields(section)}
    single = {name: value for name, value in values.items() if isinstance(value, np.generic | np.ndarray)}
    return replace(section, **{name: value.item() for name, value in single.items() if value.ndim == 0})


def balance(
    width: float,
    forces: Sequence[Force],
    *,
    headwater: Value,
    tailwater: Value,
    friction: Value,
    cohesion: Value,
    drain_distance: Value = 0.0,
    drain_effectiveness: Value = 0.0,
    crushing_strength: Value | None = None,
) -> Section:
    """Find the crack, the uplift and both factors under the given forces."""
    downward = _sum(force.size for force in forces if force.vertical)
    holding = _sum(force.moment for force in forces if not force.tips)
    static_tipping = -_sum(force.moment for force in forces if force.tips and not force.seismic)
    tipping = static_tipping - _sum(force.moment for force in forces if force.seismic)
    static_shear = _sum(force.size for force in forces if not force.vertical and not force.seismic)
    shaking = _sum(force.size for force in forces if force.seismic)

    # Start from the full headwater under the whole base, and take off what the contact and the drains relieve.
    # The terms in L² then cancel, and 3 M(L) >= L N(L) is linear in the contact length L.
    drop = WATER * (headwater - tailwater)
    flooded_force = downward - (WATER * width) * headwater
    holding = holding - (WATER * width * width / 2) * headwater
    thrice_moment = 3 * (holding - static_tipping)
    to_drains = width - drain_distance
    relief = drop * (drain_effectiveness * (to_drains / 2 * (drain_distance > 0)))
    divisor = np.maximum(flooded_force, _TINY)
    with_drains = thrice_moment + relief * to_drains
    length = np.where(with_drains >= width * flooded_force, width, with_drains / divisor)
    drained = length >= to_drains
    length = np.where(drained, length, np.clip(thrice_moment / divisor, 0.0, to_drains))
    relief = relief * drained

    eased = drop / 2 * length
    normal = flooded_force + eased + relief
    holding = holding + (eased * length + relief * (to_drains + length)) / 3
    moment = holding - tipping
    resultant = moment / np.where(normal == 0, _TINY, normal)
    contact = np.minimum(length, 3 * np.minimum(resultant, width - resultant))
    equilibrium = (normal > 0) & (contact > 0)
    contact = contact * equilibrium

    pivot: Value = 0.0
    if crushing_strength is not None:
        crushes = crushing_strength <= (_STRONG_ROCK / width) * normal
        pivot = crushes * downward / (2 * np.maximum(crushing_strength, _TINY))
        holding = holding - normal * pivot
    with np.errstate(divide="ignore", invalid="ignore"):
        # The ground shakes both ways, so shaking never relieves the shear.
        # fmax turns the 0 / 0 of a section with neither load nor strength into 0.
        sliding = np.fmax(
            (normal * friction + cohesion * contact) * equilibrium / (np.abs(static_shear) + shaking), 0.0
        )
        overturning = np.fmax(holding / np.abs(tipping), 0.0)
    overturning = np.where(equilibrium, overturning, np.minimum(overturning, _BELOW_ONE))
    return Section(
        equilibrium,
        downward - normal,
        normal,
        static_shear + shaking,
        resultant,
        contact,
        sliding,
        overturning,
        holding,
        tipping,
        pivot,
        width,
        forces,
        length,
        moment,
    )


def uplift_diagram(
    section: Section, headwater: float, tailwater: float, drain_distance: float, drain_effectiveness: float
) -> list[tuple[float, float]]:
    """Distance from the heel and head in metres, at each corner of the uplift diagram of one trial."""
    crack, width = float(section.wet_crack_length), section.base_width
    corners = [(0.0, headwater), (crack, headwater)]
    if crack < drain_distance:
        share = (1 - drain_effectiveness) * (width - drain_distance) / (width - crack)
        corners.append((drain_distance, tailwater + share * (headwater - tailwater)))
    return [*corners, (width, tailwater)]


def _sum(terms: Iterable[Value]) -> Value:
    """Plain numbers are added first, so that each array is passed over only once."""
    ordered = sorted(terms, key=lambda term: isinstance(term, np.ndarray))
    return sum(ordered[1:], ordered[0]) if ordered else np.float64(0.0)
