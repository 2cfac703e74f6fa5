"""Many weighted thresholds of flood size, gathered onto a few, so that any flood curve is quick to apply."""

from dataclasses import dataclass

import numpy as np

from ._checks import Array
from .exceedance import ExceedanceCurve

_NODES = 64
_WIDEST_RANGE = 300.0
"""A threshold this many times below the largest is taken to be passed in every year."""


@dataclass(frozen=True, eq=False)
class Thresholds:
    """The last axis holds the thresholds of one event, which occurs if the flood passes the one that is drawn."""

    sizes: Array
    weights: Array

    def passed(self, floods: ExceedanceCurve, years: float = 1.0) -> Array:
        return (floods.exceedance(self.sizes, years) * self.weights).sum(axis=-1)


def gathered(sizes: Array, weights: Array) -> Thresholds:
    """`sizes` are by event and case, and `weights` by case.

    Each weight is shared between the two nearest nodes, which are evenly spaced in the logarithm. Where a flood curve
    bends as a tail does, that errs toward safety.
    """
    largest = np.maximum(sizes.max(axis=1, keepdims=True), 1e-300)
    is_sure = sizes < largest / _WIDEST_RANGE
    logs = np.log(np.where(is_sure, largest, sizes))
    lowest = logs.min(axis=1, keepdims=True)
    step = np.maximum(np.log(largest) - lowest, 1e-12) / (_NODES - 1)
    places = np.clip((logs - lowest) / step, 0, _NODES - 1 - 1e-9)
    below, first = places.astype(int), _NODES * np.arange(len(sizes))[:, None]
    unsure = weights * ~is_sure
    on_nodes = sum(
        np.bincount((first + below + up).ravel(), (unsure * share).ravel(), len(sizes) * _NODES)
        for up, share in enumerate((1 - (places - below), places - below))
    )
    return Thresholds(
        np.hstack([np.zeros((len(sizes), 1)), np.exp(lowest + step * np.arange(_NODES))]),
        np.hstack([(is_sure @ weights)[:, None], np.reshape(on_nodes, (-1, _NODES))]),
    )
