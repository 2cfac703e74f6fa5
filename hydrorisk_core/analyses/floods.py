"""A dam's flood curve and design floods, as every analysis sees them."""

from dataclasses import dataclass

import numpy as np

from ..caching import cached
from ..methods._checks import Array
from ..methods.exceedance import ExceedanceCurve
from ..study.classes import DESIGN_EVENTS
from ..study.floods import Floods
from ..study.part import StudyError


@dataclass(frozen=True)
class FloodSet:
    """The floods keep the discharges that were designed for; a shift in the climate changes their AEP."""

    curve: ExceedanceCurve
    discharges: Array
    """The listed floods, from the largest down."""
    design: float
    check: float
    design_aep: float
    check_aep: float

    @property
    def exceedances(self) -> Array:
        return self.curve.exceedance(self.discharges)


@cached(512)
def flood_set(floods: Floods, consequence_class: str) -> FloodSet:
    events = DESIGN_EVENTS[consequence_class]
    design_aep, check_aep = floods.design_aep or events.design_flood, floods.check_aep or events.check_flood
    if check_aep > design_aep:
        raise StudyError(f"floods.check_aep is {check_aep:g}, but must not exceed the design flood's, {design_aep:g}.")
    discharges = np.array(sorted((flood.discharge for flood in floods.table), reverse=True))
    present = ExceedanceCurve.through([row.aep for row in floods.table], [row.discharge for row in floods.table])
    curve = present.shifted(floods.size_factor, floods.frequency_factor)
    design, check = present.size([design_aep, check_aep])
    shifted = curve.exceedance([design, check]).tolist()
    return FloodSet(curve, discharges, float(design), float(check * (1 + floods.guarantee_correction)), *shifted)
