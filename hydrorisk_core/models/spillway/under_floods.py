"""A dam's outlets against its floods: what the spillway and the combinations analyses both start from."""

from dataclasses import dataclass

from ... import notation
from ...caching import cached_property
from ...methods.capacity import ROUNDING, Capacity
from ...methods.combinations import gates_to_blame
from ...study.model import Dam
from ...study.part import StudyError
from ...study.spillway import Spillway
from ..floods import FloodSet, flood_set
from .outlets import IndependentOutlets, capacity_of, independent_outlets


@dataclass(frozen=True)
class SpillwayUnderFloods:
    spillway: Spillway
    floods: FloodSet

    @classmethod
    def of(cls, dam: Dam) -> "SpillwayUnderFloods":
        if dam.spillway is None or dam.floods is None:
            raise StudyError(f"{dam.name or 'The dam'} needs floods and a spillway for this analysis.")
        return cls(dam.spillway, flood_set(dam.floods, dam.consequence_class))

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

    def warnings(self) -> list[str]:
        capacity, curve, found = self.capacity, self.floods.curve, []
        full = f"{notation.number(capacity.full)} m³/s"
        if capacity.full < self.floods.check * (1 - ROUNDING):
            found.append(
                f"The full capacity, {full}, is less than the check flood, {notation.number(self.floods.check)} m³/s. "
                "The published methods assume that it is passed, and so understate."
            )
        if capacity.full > curve.largest * (1 + 1e-9):
            found.append(
                f"The flood curve ends at {notation.number(curve.largest)} m³/s and is extended along its last "
                f"segment to the full capacity, {full}. Add a rarer flood."
            )
        low = (capacity.values > 0) & (capacity.values < curve.smallest)
        if (
            extended := float(capacity.probabilities[low] @ curve.exceedance(capacity.values[low]))
        ) > 0.1 * self.not_passed:
            found.append(
                f"{notation.percent(extended / self.not_passed)} of the answer comes from floods below "
                f"{notation.number(curve.smallest)} m³/s, where the curve is extended. Add a more frequent flood."
            )
        if capacity.rounded_by:
            found.append(
                "There are too many capacity states to keep, so they are merged. Each is rounded down by at most "
                f"{notation.number(capacity.rounded_by, 2)} m³/s, which errs toward safety."
            )
        rows = self.spillway.outlets.items()
        if lone := [row.name or key for key, row in rows if row.count == 1 and row.common_cause > 0]:
            found.append(
                f"A common cause joins only the outlets of one row, so it does nothing for {notation.listing(lone)}. "
                "Enter like outlets as one row with a count."
            )
        return found
