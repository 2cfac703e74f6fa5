"""The probability that a limit state is negative, however small. See docs/reliability.md."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array, count, scalar, within
from .marginals import from_frozen
from .rare_events.form import form
from .rare_events.importance import importance
from .rare_events.model import LimitState, Model
from .rare_events.plain import plain
from .rare_events.products import transform
from .rare_events.result import Estimate as Estimate
from .rare_events.subset import subset

__all__ = ["failure_probability"]

_METHODS = {
    "auto": ("auto", "automatic"),
    "monte-carlo": ("montecarlo", "mc", "plain", "plainmontecarlo"),
    "form": ("form",),
    "importance": ("importance", "importancesampling"),
    "subset": ("subset", "subsetsimulation"),
}
_BUDGET = 2_000_000
_PLAIN_NUMBERS = 40_000_000
_ROUNDING = 1e-9
_AGREES_WITHIN = 3.5
"""Two estimates agree if their logarithms lie within this many standard errors of each other."""


def failure_probability(
    limit_state: LimitState,
    variables: Iterable[Any],
    method: str = "auto",
    target_cov: float = 0.05,
    seed: int = 0,
    *,
    correlation: ArrayLike | None = None,
    max_evaluations: int | None = None,
) -> Estimate:
    """The probability that `limit_state`, given an array of shape (variables, trials), is negative.

    `variables` are frozen SciPy distributions, and `correlation` is the matrix of their underlying normals.
    `method` is "auto", "monte-carlo", "form", "importance" or "subset". Sampling stops at the coefficient of
    variation `target_cov`, or after `max_evaluations`: by default 2 million, and for plain Monte Carlo
    40 million divided by the number of variables if that is more.
    """
    _check_callable(limit_state)
    if not isinstance(variables, Iterable) or isinstance(variables, str):
        raise ValueError(f"variables is {variables!r}, but must be a list of frozen SciPy distributions")
    marginals = [from_frozen(frozen, f"variables[{place}]") for place, frozen in enumerate(variables)]
    if not marginals:
        raise ValueError("variables is empty, but must hold at least one distribution")
    factor = None if correlation is None else correlation_factor(correlation)
    if factor is not None and len(factor) != len(marginals):
        raise ValueError(f"correlation has shape {factor.shape}, but there are {len(marginals)} variables")

    def of_normals(normals: Array) -> ArrayLike:
        values = normals if factor is None else transform(factor, normals)
        for row, marginal in zip(values, marginals, strict=True):
            row[:] = marginal(row)
        return limit_state(values)

    return estimate(of_normals, len(marginals), method, target_cov, seed, max_evaluations)


def estimate(
    limit_state: LimitState,
    dimension: int,
    method: str = "auto",
    target_cov: float = 0.05,
    seed: int = 0,
    max_evaluations: int | None = None,
) -> Estimate:
    """As `failure_probability`, for a limit state of independent standard normals."""
    _check_callable(limit_state)
    dimension, method = count("dimension", dimension), _method_named(method)
    target_cov = scalar("target_cov", target_cov)
    if not 1e-12 <= target_cov < 1:
        raise ValueError(f"target_cov is {target_cov:g}, but must lie between 1e-12 and 1. For 5 % write 0.05")
    if max_evaluations is None:
        max_evaluations = max(_BUDGET, _PLAIN_NUMBERS // max(dimension, 2)) if method == "monte-carlo" else _BUDGET
    model = Model(limit_state, dimension, count("max_evaluations", max_evaluations, 1))
    generator = np.random.Generator(np.random.SFC64(seed if type(seed) is int and seed >= 0 else count("seed", seed)))
    if dimension == 0:
        return _certain(model, method)
    if method == "monte-carlo":
        return plain(model, target_cov, generator)
    if method == "subset":
        return _checked_subset(model, target_cov, generator)
    if method == "form":
        return _form_or_sampled(model, target_cov, generator)
    return importance(model, target_cov, generator, allow_plain=method == "auto")


def correlation_factor(matrix: ArrayLike) -> Array:
    """L with L @ L.T equal to `matrix`. It is lower triangular unless the matrix is singular."""
    array = within("correlation", matrix, -1 - _ROUNDING, 1 + _ROUNDING)
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise ValueError(f"correlation has shape {array.shape}, but must be a square matrix")
    for row in np.flatnonzero(np.abs(array.diagonal() - 1) > _ROUNDING):
        raise ValueError(f"correlation[{row}][{row}] is {array[row, row]:g}, but the diagonal must be 1")
    for row, column in np.argwhere(np.abs(array - array.T) > _ROUNDING):
        raise ValueError(
            f"correlation[{row}][{column}] is {array[row, column]:g} and correlation[{column}][{row}] is "
            f"{array[column, row]:g}, but the matrix must be symmetric"
        )
    try:
        return np.linalg.cholesky(array)
    except np.linalg.LinAlgError:
        variances, axes = np.linalg.eigh(array)
    if variances[0] < -_ROUNDING:
        raise ValueError(
            f"correlation is not positive semi-definite (it has the eigenvalue {variances[0]:.3g}): "
            "no variables can have all these correlations at once"
        )
    return axes * np.sqrt(np.maximum(variances, 0)) @ axes.T


def _check_callable(limit_state: LimitState) -> None:
    if not callable(limit_state):
        raise ValueError(f"limit_state is {limit_state!r}, but must be a function")


def _method_named(name: str) -> str:
    letters = "".join(filter(str.isalnum, name.lower())) if isinstance(name, str) else ""
    for method, spellings in _METHODS.items():
        if letters in spellings:
            return method
    raise ValueError(f"method is {name!r}, but must be one of {', '.join(_METHODS)}")


def _certain(model: Model, method: str) -> Estimate:
    """With nothing random, one evaluation gives exactly 0 or 1."""
    failed = int(model(np.empty((0, 1)))[0] < 0)
    return Estimate(
        probability=float(failed),
        interval=None if method == "form" else (float(failed), float(failed)),
        evaluations=1,
        converged=True,
        cov=0.0,
        method="monte-carlo" if method == "auto" else method,
        message="",
        is_bound=False,
        failures=np.empty((0, failed)),
        weights=np.ones(failed),
        design_point=np.empty(0) if failed else None,
        importance=np.empty(0),
    )


def _form_or_sampled(model: Model, target_cov: float, generator: np.random.Generator) -> Estimate:
    if model.budget < 2:
        raise ValueError(f"max_evaluations is {model.budget}, but FORM needs more")
    model.budget -= 1  # Held back, so that there is always a trial left to sample with.
    result = form(model, generator)
    if result is not None:
        return result
    model.budget += 1
    sampled = importance(model, target_cov, generator, allow_plain=True)
    message = f"FORM found no design point, so this figure comes from sampling. {sampled.message}"
    return replace(sampled, converged=False, message=message.strip())


def _checked_subset(model: Model, target_cov: float, generator: np.random.Generator) -> Estimate:
    """Subset simulation cannot tell when the slope has led it past a region, so importance sampling checks it."""
    reserve = min(model.budget // 5, 200_000)
    model.budget -= reserve
    result = subset(model, target_cov, generator)
    if not reserve:
        return result
    model.budget = model.evaluations + reserve
    check = importance(model, 0.05, generator, allow_plain=True)
    result = replace(result, evaluations=model.evaluations)
    if check.is_bound or check.interval is None or result.interval is None:
        return result
    if result.is_bound:
        message = f"Subset simulation found no failure, so this figure comes from another method. {check.message}"
        return replace(check, converged=False, message=message.strip())
    if not check.converged:
        return result
    log_ratio = abs(np.log(check.probability / result.probability))
    if log_ratio < _AGREES_WITHIN * np.hypot(check.cov, result.cov):
        return result
    return replace(
        result,
        interval=(min(result.interval[0], check.interval[0]), max(result.interval[1], check.interval[1])),
        converged=False,
        message=f"Subset simulation may have missed a failure region: a second method gives {check.probability:.2g}.",
    )
