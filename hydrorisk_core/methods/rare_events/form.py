"""The first-order reliability method: Hasofer–Lind steps with a line search, from several starts at once."""

import numpy as np
from scipy.special import ndtr

from .._checks import Array
from .model import Model
from .result import Estimate, normalised, squared_lengths

_DIFFERENCE = 1e-2
_STEP_LENGTHS = 0.5 ** np.arange(10)
_ITERATIONS = 100
_STARTS = 8
_REACH = 37.0
"""Beyond this index the probability underflows."""


def form(model: Model, generator: np.random.Generator) -> Estimate | None:
    """The estimate from the nearest design point, or None if no start leads to one."""
    sign = -1.0 if model(np.zeros((model.dimension, 1)))[0] < 0 else 1.0
    # The origin alone is not enough: the slope vanishes there when the problem is symmetric.
    starts = np.vstack([np.zeros(model.dimension), generator.standard_normal((_STARTS - 1, model.dimension))])
    with np.errstate(all="ignore"):
        found = [each for start in starts if (each := _descend(model, start)) is not None]
    if not found:
        return None
    point, normal = min(found, key=lambda each: round(float(np.linalg.norm(each[0])), 3))
    index = float(np.linalg.norm(point))
    probability = float(ndtr(-sign * index))
    rival = any(
        np.linalg.norm(other - point) > 0.5 and ndtr(-np.linalg.norm(other)) > 0.1 * ndtr(-index) for other, _ in found
    )
    message = "There are several design points and FORM counts only the nearest. Use the automatic method."
    return Estimate(
        probability=probability,
        interval=None,
        evaluations=model.evaluations,
        converged=not rival,
        cov=np.inf,
        method="form",
        message=message if rival else "",
        is_bound=False,
        failures=point[:, None],
        weights=np.array([probability]),
        design_point=point,
        importance=normalised(normal**2),
    )


def _descend(model: Model, point: Array) -> tuple[Array, Array] | None:
    """A design point and the unit normal there."""
    dimension = model.dimension
    for iteration in range(_ITERATIONS):
        if model.remaining < 2 * dimension + 1 + _STEP_LENGTHS.size:
            break
        # Wide enough to step over the nodes of a tabulated variable.
        offsets = _DIFFERENCE * np.hstack([np.zeros((dimension, 1)), np.eye(dimension), -np.eye(dimension)])
        margins = model(point[:, None] + offsets)
        gradient = (margins[1 : dimension + 1] - margins[dimension + 1 :]) / (2 * _DIFFERENCE)
        slope = np.linalg.norm(gradient)
        if not 0 < slope < np.inf:
            break
        normal, gap = gradient / slope, margins[0] / slope
        step = (normal @ point - gap) * normal - point
        length = np.linalg.norm(step)
        if abs(gap) < 1e-6 and length < (1e-4 if iteration < 20 else 1e-2):
            return (point, normal) if np.linalg.norm(point) < _REACH else None
        if not np.isfinite(length):
            break
        step *= min(1.0, 10 / length)
        trials = point[:, None] + step[:, None] * _STEP_LENGTHS
        penalty = 2 * max(np.linalg.norm(point), np.linalg.norm(point + step)) + 1
        point = trials[:, (squared_lengths(trials) / 2 + penalty * np.abs(model(trials)) / slope).argmin()]
        if np.linalg.norm(point) > 2 * _REACH:
            break
    return None
