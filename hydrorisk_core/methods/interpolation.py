"""Interpolation: linear as weights, which can share out a probability too, and in the logarithm."""

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array


def hat_weights(points: Array, nodes: Array) -> Array:
    """Each point's share of each of the rising `nodes`, along a last axis. Beyond the ends it goes to the end."""
    places = np.interp(points, nodes, np.arange(len(nodes)))
    return np.maximum(1 - np.abs(places[..., None] - np.arange(len(nodes))), 0.0)


_STANDS_FOR_ZERO = 1e-16
"""Under a logarithm. With it, the worked example of the USACE's RMC-TotalRisk is met."""


def in_the_logarithm(loads: ArrayLike, known_loads: ArrayLike, probabilities: ArrayLike) -> Array:
    """Straight lines between the logarithms of probabilities, held level beyond both ends."""
    logs = np.interp(np.asarray(loads), np.asarray(known_loads), np.log(np.maximum(probabilities, _STANDS_FOR_ZERO)))
    # No point of such a line lies above the chord, and between two zeros that is 0.
    return np.minimum(np.exp(logs), np.interp(np.asarray(loads), np.asarray(known_loads), np.asarray(probabilities)))
