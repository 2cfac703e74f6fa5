"""From loads and fragilities to an annual probability of failure."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr

from ._checks import Array

__all__ = ["annual_failure_probability"]

Fragility = Callable[[Any], Any]
_FIRST_PANELS = 2400
_REACH = 12.0
_MOST_HALVINGS = 40
_MOST_PANELS = 200_000


def annual_failure_probability(load: Any, fragilities: Sequence[Fragility], tolerance: float = 1e-6) -> float:
    """∫ (1 − ∏(1 − fᵢ(h))) dF(h), to a relative `tolerance`. `load` is the year's highest, as a frozen distribution."""
    if not (hasattr(load, "ppf") and hasattr(load, "isf")):
        raise ValueError(f"load is {load!r}, but must be a frozen SciPy distribution")
    if not 1e-12 <= tolerance < 1:
        raise ValueError(f"tolerance is {tolerance!r}, but must lie between 1e-12 and 1")
    curves: list[Any] = [fragilities] if callable(fragilities) else list(fragilities)

    def fails(quantiles: Array) -> Array:
        with np.errstate(all="ignore"):
            loads = np.where(quantiles < 0, load.ppf(ndtr(quantiles)), load.isf(ndtr(-quantiles)))
        if np.isnan(loads).any():
            raise ValueError("load gives NaN, so its parameters are not valid")
        return union([_evaluate(curve, index, loads) for index, curve in enumerate(curves)] or [np.zeros(len(loads))])

    # Panels in the load's normal quantile are halved wherever that changes their sum, which finds any step.
    edges = np.linspace(-_REACH, _REACH, _FIRST_PANELS + 1)
    values = fails(edges)
    low, high, at_low, at_high = edges[:-1], edges[1:], values[:-1], values[1:]
    settled = float((values[0] + values[-1]) * ndtr(-_REACH))
    for _ in range(_MOST_HALVINGS):
        middle = (low + high) / 2
        at_middle, left, right = fails(middle), _mass(low, middle), _mass(middle, high)
        fine = (left * (at_low + at_middle) + right * (at_middle + at_high)) / 2
        coarse = (left + right) * (at_low + at_high) / 2
        total = settled + float(fine.sum())
        rough = np.abs(fine - coarse) > tolerance * total / _FIRST_PANELS
        if not rough.any() or rough.sum() > _MOST_PANELS:
            break
        settled += float(fine[~rough].sum())
        low, high, at_low, at_high = (
            np.concatenate([first[rough], second[rough]])
            for first, second in ((low, middle), (middle, high), (at_low, at_middle), (at_middle, at_high))
        )
    return min(total, 1.0)


def _mass(low: Array, high: Array) -> Array:
    return np.where(low < 0, ndtr(high) - ndtr(low), ndtr(-low) - ndtr(-high))


def _evaluate(curve: Fragility, index: int, loads: Array) -> Array:
    if not callable(curve):
        raise ValueError(f"fragilities[{index}] is {curve!r}, but must be a function of the load")
    try:
        values = np.broadcast_to(np.asarray(curve(loads), dtype=float), loads.shape)
    except (TypeError, ValueError):
        # A function of one number at a time.
        values = np.array([curve(float(each)) for each in loads], dtype=float)
    for bad in np.flatnonzero(~((values >= 0) & (values <= 1))):
        raise ValueError(
            f"fragilities[{index}] is {values[bad]:g} at a load of {loads[bad]:g}, but must lie between 0 and 1"
        )
    return values


def union(fragilities: Sequence[Array] | Array) -> Array:
    """At each load, the probability that any mode fails."""
    with np.errstate(divide="ignore"):
        return np.abs(np.expm1(np.log1p(-np.asarray(fragilities)).sum(axis=0)))


def shared_out(fragilities: Array) -> Array:
    """The union at each load, shared among the modes in proportion to their fragilities."""
    return fragilities * (union(fragilities) / np.maximum(fragilities.sum(axis=0), 1e-300))
