"""Linear interpolation as weights, so that it can share out a probability as well as read a table."""

import numpy as np

from ._checks import Array


def hat_weights(points: Array, nodes: Array) -> Array:
    """Each point's share of each of the rising `nodes`, along a last axis. Beyond the ends it goes to the end."""
    places = np.interp(points, nodes, np.arange(len(nodes)))
    return np.maximum(1 - np.abs(places[..., None] - np.arange(len(nodes))), 0.0)
