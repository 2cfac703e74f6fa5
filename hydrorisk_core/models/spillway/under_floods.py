"""A dam's outlets against its floods: what the spillway and the combinations analyses both start from."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...caching import cached_property
from ...methods.capacity import ROUNDING, Capacity
from ...methods.combinations import gates_to_blame
from ...study.model import Dam
from ...study.part import StudyError
from ...study.spillway import Spillway
from .. import findings
from ..findings import Finding
from ..floods import FloodSet, flood_set
from ..pool.flood_shapes import flood_shapes
from .outlets import IndependentOutlets, capacity_of, independent_outlets, with_gates_marked

_WORTH_A_WARNING = 0.1


@dataclass(frozen=True)
class SpillwayUnderFloods:
    spillway: Spillway
    floods: FloodSet
    """Of peaks, also where the study gives volumes."""

    @classmethod
    def of(cls, dam: Dam) -> "SpillwayUnderFloods":
        if dam.spillway is None or dam.floods is None:
            raise StudyError(f"{dam.name or 'The dam'} needs floods and a spillway for this analysis.")
        spillway, earthquake = dam.spillway, dam.hazards.earthquake
        if dam.reservoir and earthquake and earthquake.jamming_median:
            spillway = with_gates_marked(spillway, dam.reservoir.normal_level)
        if not dam.floods.duration:
            return cls(spillway, flood_set(dam.floods, dam.consequence_class))
        if not dam.reservoir:
            raise StudyError(
                f"{dam.name or 'The dam'} has a flood curve of volumes, which needs a reservoir with the floods' shape."
            )
        peaks = tuple((each.shape.peak, each.share) for each in flood_shapes(dam.reservoir, dam.floods.duration))
        return cls(spillway, flood_set(dam.floods, dam.consequence_class, peaks))

    @property
    def capacity(self) -> Capacity:
        return capacity_of(self.spillway)

    @property
    def outlets(self) -> IndependentOutlets:
        return independent_outlets(self.spillway)

    @cached_property
    def outlets_to_blame(self) -> float:
        return gates_to_blame(self.capacity, self.floods.curve)

    @cached_property
    def beyond_capacity(self) -> float:
        return float(self.floods.curve.exceedance(self.capacity.full))

    @property
    def not_passed(self) -> float:
        return min(self.outlets_to_blame + self.beyond_capacity, 1.0)

    @property
    def below_check_flood(self) -> Finding | None:
        full, check = self.capacity.full, self.floods.check
        return findings.SpillwayBelowCheckFlood(full, check) if full < check * (1 - ROUNDING) else None

    @property
    def lone_common_cause(self) -> Finding | None:
        rows = self.spillway.outlets.items()
        lone = tuple(row.name or key for key, row in rows if row.count == 1 and row.common_cause > 0)
        return findings.LoneCommonCause(lone) if lone else None

    def findings(self) -> Iterator[Finding]:
        capacity, curve = self.capacity, self.floods.curve
        if too_small := self.below_check_flood:
            yield too_small
        if capacity.full > curve.largest * (1 + 1e-9):
            yield findings.CapacityBeyondCurve(curve.largest, capacity.full)
        low = (capacity.values > 0) & (capacity.values < curve.smallest)
        extended = float(capacity.probabilities[low] @ curve.exceedance(capacity.values[low]))
        if extended > _WORTH_A_WARNING * self.not_passed:
            yield findings.FloodsBelowCurve(extended / self.not_passed, curve.smallest)
        if capacity.rounded_by:
            yield findings.CapacitiesRounded(capacity.rounded_by)
        if lone := self.lone_common_cause:
            yield lone
