"""Two searches for failure regions: one follows the limit state's slope, the other ignores it."""

import math
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .mixture import Mixture, cluster
from .model import Model
from .products import transform
from .result import squared_lengths
from .witnesses import Witnesses

_SCALES = (2.0, 3.0, 4.5, 7.0, 11.0)
_ENOUGH_FAILURES = 120
_COOLING = 1.6
_ISLANDS, _PARENTS, _CHILDREN = 8, 6, 12
_GENERATIONS = 16
_WITNESSES = 600
_STRAIGHTENED = 100
_ORDINARY = 1.36
"""Where the standard density equals the first sweep's, so that a variable leaves a weight unchanged."""
_FIRST_SWEEP = 12_000
"""Trials at the first scale, which is the one that meets narrow regions."""


@dataclass(frozen=True)
class Regions:
    centres: Array
    shares: Array
    witnesses: Witnesses


def search_widely(model: Model, trials: int, rare: bool, generator: np.random.Generator) -> Regions:
    """The regions that scaled-up normals fall into. Only the margin's sign is used.

    The scale rises until failures are common, then falls towards 1 while the centres follow the failures inwards.
    """
    found: list[Array] = []
    sizes: list[int] = []
    for scale in _SCALES if rare else _SCALES[:1]:
        sizes.append(2 * trials if found else min(_FIRST_SWEEP, model.remaining // 10))
        points = scale * generator.standard_normal((model.dimension, sizes[-1]))
        found.append(points[:, model(points) < 0])
        failures = np.hstack(found)
        if failures.shape[1] >= max(_ENOUGH_FAILURES, 12 * model.dimension):
            break
    if not failures.size:
        return Regions(failures.T, np.empty(0), Witnesses(failures, np.empty(0)))
    sweeps = Mixture(
        np.array(sizes) / sum(sizes), np.zeros((len(sizes), model.dimension)), np.array(_SCALES[: len(sizes)])
    )
    nearest = failures[:, squared_lengths(failures).argsort()[:_WITNESSES]]
    witnesses = Witnesses(nearest, sweeps.log_weights(nearest) - math.log(sum(sizes)))
    regions = cluster(failures[:, -trials:], np.zeros(min(failures.shape[1], trials)))
    while (scale := scale / _COOLING) > 1.2:
        clusters = regions.shares.size
        mixture = Mixture(
            np.append(0.85 * regions.shares, 0.15),
            np.vstack([regions.centres, np.zeros(model.dimension)]),
            np.append(np.full(clusters, scale), scale * _COOLING),
        )
        points = mixture.sample(trials, generator)
        failures = points[:, model(points) < 0]
        if failures.shape[1] < clusters:
            break
        regions = cluster(failures, mixture.log_weights(failures, scale))
    return Regions(regions.centres, regions.shares, witnesses)


def search_downhill(model: Model, points: Array, margins: Array, generator: np.random.Generator) -> Array:
    """Failing points (one a row) bred from the lowest margins of a plain sample. This finds narrow regions.

    The islands start in different directions and never compete, so the steepest mode does not take them all.
    """
    dimension = model.dimension
    directions = generator.standard_normal((_ISLANDS // 2, dimension))
    outermost = margins.size // _ISLANDS
    homes = np.argpartition(transform(np.vstack([directions, -directions]), points), outermost)[:, :outermost]
    brood, margins = points.T[homes], margins[homes]
    steps, records = np.full(_ISLANDS, 0.8), np.full(_ISLANDS, np.inf)
    found = []
    for generation in range(_GENERATIONS + 1):
        islands = np.arange(steps.size)[:, None]
        best = margins.argsort(axis=1)[:, :_PARENTS]
        parents, lowest = brood[islands, best], margins[islands, best]
        arrived = lowest[:, 1 if generation < _GENERATIONS else 0] < 0
        for island in np.flatnonzero(arrived):
            failures = brood[island, margins[island] < 0]
            found.append(failures[squared_lengths(failures.T).argmin()])
        steps = np.where(lowest[:, -1] < records, steps, 0.55 * steps)
        going = ~arrived & (steps > 0.01)
        if not going.any() or generation == _GENERATIONS or model.remaining < model.budget / 2:
            break
        parents, steps, records = parents[going], steps[going], lowest[going, -1]
        # Averaging parents cancels their drift in the variables that do not matter.
        parents = (parents + parents.mean(axis=1, keepdims=True)) / 2
        noise = generator.standard_normal((steps.size, _PARENTS * _CHILDREN, dimension))
        spread = steps[:, None, None]
        brood = np.repeat(parents, _CHILDREN, axis=1) * (1 - spread**2 / 10) + spread * noise
        margins = model(brood.reshape(-1, dimension).T).reshape(steps.size, -1)
    return np.array(found).reshape(-1, dimension)


def straighten(model: Model, witnesses: Witnesses, suspects: Array) -> Witnesses:
    """Pull in the variables that the `suspects` among the witnesses fail without.

    Scaled-up values of variables that play no part make a witness of a likely region look very unlikely.
    """
    chosen = np.flatnonzero(suspects)[:_STRAIGHTENED]
    if not chosen.size or chosen.size * (model.dimension + 1) > model.remaining / 4:
        return witnesses
    before = witnesses.points[:, chosen]
    ordinary = np.clip(before, -_ORDINARY, _ORDINARY)
    one_at_a_time = np.where(np.eye(model.dimension, dtype=bool)[:, :, None], ordinary[:, None], before[:, None])
    idle = model(one_at_a_time.reshape(model.dimension, -1)).reshape(before.shape) < 0
    after = np.where(idle, ordinary, before)
    after = np.where(model(after) < 0, after, before)
    points, log_masses = witnesses.points.copy(), witnesses.log_masses.copy()
    points[:, chosen] = after
    log_masses[chosen] += (squared_lengths(before) - squared_lengths(after)) * (1 - _SCALES[0] ** -2) / 2
    return Witnesses(points, log_masses)


def first_mixture(regions: Regions, seeds: Array) -> Mixture:
    """Components on both searches' finds. A seed also gets tight ones, as its region may be narrow."""
    centres, shares = regions.centres, regions.shares
    tight = 0.5 / math.sqrt(centres.shape[1])
    seed_shares = np.full(3 * len(seeds), 0.15 / max(len(seeds), 1))
    shares = np.concatenate([shares, seed_shares])
    return Mixture(
        shares / shares.sum(),
        np.vstack([centres, seeds, seeds, seeds]),
        np.concatenate([np.ones(len(centres)), np.repeat([1.0, 0.5, tight], len(seeds))]),
    )
