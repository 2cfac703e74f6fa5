"""Subset simulation: a small probability as a product of larger, conditional ones."""

import math
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .model import Model
from .result import Estimate, from_failures, log_interval, shortfall, upper_bound

_CHAIN = 10
_FIRST_POPULATION = 4000
_MOST_NUMBERS = 4_000_000
_LOWEST_LEVEL = 1e-20


@dataclass(frozen=True)
class Descent:
    probability: float
    """An upper bound if there are no failures."""
    cov: float
    failures: Array


def subset(model: Model, target_cov: float, generator: np.random.Generator) -> Estimate:
    """A small run sizes a larger one, which stands alone."""
    population = min(_FIRST_POPULATION, max(model.remaining // 10, min(model.remaining, 100)))
    cost_before = model.evaluations
    run = descend(model, population, generator)
    if not run.failures.size:
        return upper_bound("subset", run.probability, model.dimension, model.evaluations)
    while run.cov > target_cov:
        affordable = 0.8 * population * model.remaining / (model.evaluations - cost_before)
        wanted = 1.5 * population * (run.cov / target_cov) ** 2
        larger = int(min(wanted, affordable, _MOST_NUMBERS / model.dimension))
        if larger < 1.2 * population:
            break
        population, cost_before = larger, model.evaluations
        rerun = descend(model, population, generator)
        if not rerun.failures.size:
            break
        run = rerun
    interval = log_interval(run.probability, run.cov)
    weights = np.ones(run.failures.shape[1])
    message = shortfall(run.cov, target_cov, model.evaluations)
    return from_failures(
        "subset", run.probability, interval, run.cov, model.evaluations, run.failures, weights, message
    )


def descend(model: Model, population: int, generator: np.random.Generator, lowest: float = _LOWEST_LEVEL) -> Descent:
    """One run, which gives up on a plateau, at the level `lowest` or at the end of the budget."""
    points = generator.standard_normal((model.dimension, population))
    margins = model(points)
    ancestors = np.arange(population)
    level, step, independent = 1.0, 0.6, population
    while True:
        threshold = np.partition(margins, margins.size // _CHAIN)[margins.size // _CHAIN]
        inside = margins < threshold
        if not inside.any() and margins.max() > threshold:
            inside, threshold = margins == threshold, np.nextafter(threshold, np.inf)
        if threshold <= 0 or not inside.any() or level < 2 * lowest or model.remaining < population:
            break
        level *= inside.mean()
        independent = int(inside.sum())
        chains = max(population // _CHAIN, 1)
        starts = np.resize(generator.permutation(np.flatnonzero(inside)), chains)
        points, margins, step = _walk(model, points[:, starts], margins[starts], threshold, step, generator)
        ancestors = np.tile(ancestors[starts], _CHAIN)
        independent = min(independent, chains)
    failed = margins < 0
    if not failed.any():
        return Descent(max(level * min(3 / independent, 1.0), lowest), math.inf, points[:, failed])
    # Failures with one first-level ancestor count as one draw, which covers correlation within and between levels.
    families = np.bincount(ancestors[failed]) / failed.sum()
    cov = math.sqrt(max(np.square(families).sum() - 1 / population, 2.5 / population**2))
    return Descent(level * failed.mean(), cov, points[:, failed])


def _walk(
    model: Model, points: Array, margins: Array, threshold: float, step: float, generator: np.random.Generator
) -> tuple[Array, Array, float]:
    """Markov chains that keep the normal distribution below `threshold`, and the step tuned on the way."""
    visited, visited_margins = [points], [margins]
    for _ in range(_CHAIN - 1):
        proposed = math.sqrt(1 - step**2) * points + step * generator.standard_normal(points.shape)
        proposed_margins = model(proposed)
        accepted = proposed_margins < threshold
        points, margins = np.where(accepted, proposed, points), np.where(accepted, proposed_margins, margins)
        step = min(step * math.exp(accepted.mean() - 0.4), 1.0)
        visited.append(points)
        visited_margins.append(margins)
    return np.hstack(visited), np.concatenate(visited_margins), step
