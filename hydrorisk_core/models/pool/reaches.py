"""What the reach between two dams does to a wave."""

import numpy as np

from ...caching import cached
from ...methods import waves
from ...methods._checks import Array
from ...methods.reach import Travel, cunge
from ...study.breach import Reach
from .flood_shapes import HOUR

KILOMETRE = 1000.0
_LEAST_FLOW = 1.0
"""In m³/s. A wave that is smaller travels as fast as this."""
_BETWEEN_PEAKS = 1.5
"""A valley is routed for peaks that lie this factor apart, and interpolated between them."""


def travel(reach: Reach, peak: float) -> Travel:
    """A valley's constants are those at the wave's peak, where it is fastest and spreads least."""
    if reach.travel_time:
        return Travel(HOUR * reach.travel_time, reach.weight)
    assert reach.length and reach.width and reach.slope and reach.roughness
    return cunge(max(peak, _LEAST_FLOW), KILOMETRE * reach.length, reach.width, reach.slope, reach.roughness)


_down_a_reach = cached(256)(waves.down_a_reach)


def at_the_next_dam(leaving: Array, reach: Reach | None) -> Array:
    """Time 0 is one travel time later than it was."""
    if reach is None:
        return leaving
    if reach.travel_time:
        return leaving @ _down_a_reach(travel(reach, 0.0))
    places = np.log(np.maximum(waves.peaks(leaving), _LEAST_FLOW)) / np.log(_BETWEEN_PEAKS)
    arriving = np.zeros(leaving.shape)
    for place in np.unique([np.floor(places), np.ceil(places)]).tolist():
        near = np.flatnonzero(np.abs(places - place) < 1)
        routed = leaving[near] @ _down_a_reach(travel(reach, _BETWEEN_PEAKS**place))
        arriving[near] += (1 - np.abs(places[near] - place))[:, None] * routed
    return arriving
