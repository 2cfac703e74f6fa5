"""From loads and fragilities to an annual probability of failure, and to annual consequences."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from ._checks import Array

__all__ = ["annual_consequences", "annual_failure_probability"]

Fragility = Callable[[Any], Any]
_FIRST_PANELS = 2400
_REACH = 12.0
_MOST_HALVINGS = 40
_MOST_PANELS = 200_000
_MATTERS = 1e-3
"""As a share of the incremental risk."""


@dataclass(frozen=True)
class AnnualConsequences:
    """The five kinds of risk, each in the unit of the consequences a year."""

    incremental: float
    """What failures add to what the same loads take anyway."""
    background: float
    """If it could not fail."""
    failure: float

    @property
    def total(self) -> float:
        return self.incremental + self.background

    @property
    def non_failure(self) -> float:
        return max(self.total - self.failure, 0.0)


def annual_failure_probability(load: Any, fragilities: Sequence[Fragility], tolerance: float = 1e-6) -> float:
    """∫ (1 − ∏(1 − fᵢ(h))) dF(h), to a relative `tolerance`. `load` is the year's highest, as a frozen distribution."""
    curves = _listed(fragilities)
    return min(float(_means(load, lambda loads: union(_chances(curves, loads))[None], tolerance)[0]), 1.0)


def annual_consequences(
    load: Any,
    fragilities: Sequence[Fragility],
    consequences: Sequence[Fragility],
    background: Fragility | None = None,
    tolerance: float = 1e-6,
) -> AnnualConsequences:
    """Each mode has a fragility and a consequence, and `background` is the consequence with no failure.

    All are functions of the load. The modes share each load's failures in proportion to their fragilities.
    """
    curves, losses = _listed(fragilities), _listed(consequences)
    if len(losses) != len(curves):
        raise ValueError(f"there are {len(curves)} fragilities but {len(losses)} consequences. Each mode needs one")

    def integrands(loads: Array) -> Array:
        anyway = 0 * loads if background is None else _evaluate(background, "background", loads, np.inf)
        lost = [_evaluate(loss, f"consequences[{index}]", loads, np.inf) for index, loss in enumerate(losses)]
        shares, with_failure = shared_out(_chances(curves, loads)), np.array(lost or [anyway])
        sums = [(shares * each).sum(axis=0) for each in (np.maximum(with_failure - anyway, 0.0), with_failure)]
        return np.vstack([anyway, *sums, shares * np.maximum(anyway - with_failure, 0.0)])

    anyway, added, failure, *spared = _means(load, integrands, tolerance).tolist()
    if sum(spared) > _MATTERS * added:
        raise ValueError(
            f"consequences[{np.argmax(spared)}] is less than background at loads that matter, but a failure cannot "
            "take less than the same load does without one"
        )
    return AnnualConsequences(added - sum(spared), anyway, failure)


def _listed(functions: Any) -> list[Any]:
    return [functions] if callable(functions) else list(functions)


def _chances(curves: Sequence[Fragility], loads: Array) -> Array:
    found = [_evaluate(curve, f"fragilities[{index}]", loads, 1.0) for index, curve in enumerate(curves)]
    return np.array(found or [np.zeros(len(loads))])


def _means(load: Any, integrands: Callable[[Array], Array], tolerance: float) -> Array:
    """Of several functions of the load, along a first axis. None of them is negative."""
    if not (hasattr(load, "ppf") and hasattr(load, "isf")):
        raise ValueError(f"load is {load!r}, but must be a frozen SciPy distribution")
    if not 1e-12 <= tolerance < 1:
        raise ValueError(f"tolerance is {tolerance!r}, but must lie between 1e-12 and 1")

    def at(quantiles: Array) -> Array:
        with np.errstate(all="ignore"):
            loads = np.where(quantiles < 0, load.ppf(ndtr(quantiles)), load.isf(ndtr(-quantiles)))
        if np.isnan(loads).any():
            raise ValueError("load gives NaN, so its parameters are not valid")
        return integrands(loads)

    # Panels in the load's normal quantile are halved wherever that changes their sum, which finds any step.
    edges = np.linspace(-_REACH, _REACH, _FIRST_PANELS + 1)
    values = at(edges)
    low, high, at_low, at_high = edges[:-1], edges[1:], values[:, :-1], values[:, 1:]
    settled = (values[:, 0] + values[:, -1]) * ndtr(-_REACH)
    for _ in range(_MOST_HALVINGS):
        middle = (low + high) / 2
        at_middle, left, right = at(middle), _mass(low, middle), _mass(middle, high)
        fine = (left * (at_low + at_middle) + right * (at_middle + at_high)) / 2
        coarse = (left + right) * (at_low + at_high) / 2
        totals = settled + fine.sum(axis=1)
        rough = (np.abs(fine - coarse) > tolerance * totals[:, None] / _FIRST_PANELS).any(axis=0)
        if not rough.any() or rough.sum() > _MOST_PANELS:
            break
        settled = settled + fine[:, ~rough].sum(axis=1)
        low, high, at_low, at_high = (
            np.concatenate([first[..., rough], second[..., rough]], axis=-1)
            for first, second in ((low, middle), (middle, high), (at_low, at_middle), (at_middle, at_high))
        )
    return totals


def _mass(low: Array, high: Array) -> Array:
    return np.where(low < 0, ndtr(high) - ndtr(low), ndtr(-low) - ndtr(-high))


def _evaluate(function: Fragility, name: str, loads: Array, most: float) -> Array:
    if not callable(function):
        raise ValueError(f"{name} is {function!r}, but must be a function of the load")
    try:
        values = np.broadcast_to(np.asarray(function(loads), dtype=float), loads.shape)
    except (TypeError, ValueError):
        # A function of one number at a time.
        values = np.array([function(float(each)) for each in loads], dtype=float)
    for bad in np.flatnonzero(~((values >= 0) & (values <= most) & np.isfinite(values))):
        rule = "lie between 0 and 1" if most == 1 else "be finite, and not below 0"
        raise ValueError(f"{name} is {values[bad]:g} at a load of {loads[bad]:g}, but must {rule}")
    return values


def union(fragilities: Sequence[Array] | Array) -> Array:
    """At each load, the probability that any mode fails."""
    with np.errstate(divide="ignore"):
        return np.abs(np.expm1(np.log1p(-np.asarray(fragilities)).sum(axis=0)))


def shared_out(fragilities: Array) -> Array:
    """The union at each load, shared among the modes in proportion to their fragilities."""
    return fragilities * (union(fragilities) / np.maximum(fragilities.sum(axis=0), 1e-300))
