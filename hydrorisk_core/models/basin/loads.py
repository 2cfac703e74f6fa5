"""The loads that a wave may find at a dam, and the state of its outlets under each."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached, cached_property
from ...methods._checks import Array
from ...methods.shared_scores import Cells
from ...study.model import Dam
from ..earthquakes import hazard_curve, shaking_at
from ..pool.routed_dam import routed_dam
from ..pool.under_waves import FloodCases

EARTHQUAKE_CELLS = Cells.narrowing(0.4, 0.15)


@dataclass(frozen=True)
class Loads:
    """What one dam may meet: each cell of its flood, each cell of its shaking, and each single flood."""

    aeps: tuple[float, ...]
    usual_aep: float
    """Of the flood that meets the waves of an earthquake or of a basin-wide event."""
    is_shared: bool = True
    """Otherwise it meets the single floods alone."""

    @classmethod
    def single(cls, aep: float) -> "Loads":
        return cls((aep,), aep, is_shared=False)

    @property
    def cases(self) -> FloodCases:
        return FloodCases(self.is_shared, self.aeps)

    @property
    def shaken(self) -> slice:
        cells = len(EARTHQUAKE_CELLS) if self.is_shared else 0
        return slice(self.cases.storm, self.cases.storm + cells)

    @cached_property
    def flood_cases(self) -> Array:
        """The case of each load's flood."""
        storm, shaken = self.cases.storm, self.shaken
        usual = np.full(shaken.stop - shaken.start, storm + self.aeps.index(self.usual_aep))
        return np.concatenate([np.arange(storm), usual, storm + np.arange(len(self.aeps))])

    def __len__(self) -> int:
        return len(self.flood_cases)


@cached(128)
def outlet_chances(dam: Dam, loads: Loads, meets_waves: bool = True) -> Array:
    """By load and state of the outlets. The wave of an earthquake finds them as that earthquake has left them."""
    routed, earthquake = routed_dam(dam), dam.hazards.earthquake
    chances = np.tile(routed.chances, (len(loads), 1))
    chances[: loads.cases.storm] = routed.chances_in_a_flood
    if meets_waves and loads.is_shared and earthquake and routed.damaged_outlets:
        spillway = routed.under_floods.spillway
        chances[loads.shaken] = [
            routed.hydraulics.chances(spillway, shaking_at(earthquake, acceleration).situations(spillway))
            for acceleration in hazard_curve(earthquake).size_at_quantile(EARTHQUAKE_CELLS.middles).tolist()
        ]
    return chances
