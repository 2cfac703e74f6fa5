"""The means of a costly function of independent standard normal variables, where a far tail may carry them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import stats
from scipy.special import ndtri

from ._checks import Array

Model = Callable[[Array], Array]
"""From one point to its outputs, none of them negative."""

_PROBES = np.linspace(-5, 5, 9)
"""Beyond 5 standard deviations lies a probability of 3e-7, far below any limit."""
_REACH, _FIRST_NODES, _MOST_NODES = 7.5, 13, 385
_BATCHES, _FIRST_BATCH, _USUAL_BATCH, _LARGEST_BATCH = 8, 8, 32, 256
_STANDARD_ERRORS = 4.0
"""On skewed functions the true mean lies above the margin about once in a hundred runs."""
_DECISIVE_POINTS = 2
_FAR = 3.0
"""In margins."""
_WIDENING = 0.3
"""Tails a little too heavy keep the weighted outputs bounded, where inputs that are high together multiply."""
_CLOSE, _CLOSE_ENOUGH = 0.02, 0.1
"""Margins, as shares of a mean or of its scale."""
_NEGLIGIBLE = 0.01
"""As a share of an output's scale."""


@dataclass(frozen=True)
class NormalMean:
    means: Array
    margins: Array
    """How far each mean may be out."""
    evaluations: int


def normal_mean(
    model: Model, dimension: int, scales: Array, must_decide: bool = True, only_sides_of: Array | None = None
) -> NormalMean:
    """It goes on until each mean is close, or its budget is spent.

    With `must_decide` each must also be known to lie on one side of its scale. With `only_sides_of`, a mask, it stops
    as soon as those outputs lie far to one side, however wide their margins are.
    """

    def is_settled(found: NormalMean, closeness: float | None) -> bool:
        is_far = np.abs(found.means - scales) > _FAR * found.margins
        if dimension > 1 and only_sides_of is not None and is_far[only_sides_of].all():
            return True
        if closeness is None:
            return False
        is_close = found.margins <= closeness * np.maximum(found.means, scales / 10)
        is_decided = np.abs(found.means - scales) >= found.margins
        return bool(is_close.all() and (is_decided.all() or not must_decide))

    if not dimension:
        return NormalMean(model(np.zeros(0)), np.zeros(len(scales)), 1)
    return _by_quadrature(model, is_settled) if dimension == 1 else _by_sampling(model, dimension, scales, is_settled)


def _by_quadrature(model: Model, is_settled: Callable[[NormalMean, float], bool]) -> NormalMean:
    """The trapezoidal rule, with its step halved until that no longer matters."""
    known: dict[float, Array] = {}

    def rule(count: int) -> Array:
        nodes = np.linspace(-_REACH, _REACH, count)
        known.update({node: model(np.array([node])) for node in nodes.tolist() if node not in known})
        return np.average([known[node] for node in nodes.tolist()], axis=0, weights=stats.norm.pdf(nodes))

    count, earlier, change = _FIRST_NODES, rule(_FIRST_NODES), 0.0
    while True:
        count = 2 * count - 1
        means = rule(count)
        # Across a step in the function, two rules in a row can agree by chance.
        change = np.maximum(np.abs(means - earlier), change / 4)
        found, earlier = NormalMean(means, change, count), means
        if is_settled(found, _CLOSE) or count >= _MOST_NODES:
            return found


def _proposal(model: Model, dimension: int, scales: Array) -> tuple[Array, Array]:
    """Along each axis, a normal distribution that spans the origin and the places where the means come from."""
    middle, floor = model(np.zeros(dimension)), _NEGLIGIBLE * np.where(np.isfinite(scales), scales, 1.0)
    ends = []
    for axis in np.eye(dimension):
        profile = np.array([model(axis * probe) if probe else middle for probe in _PROBES]) + floor
        weights = profile * stats.norm.pdf(_PROBES)[:, None]
        sides = [(np.maximum(sign * _PROBES, 0) @ weights) / weights.sum(axis=0) for sign in (-1, 1)]
        flat = np.maximum(_PROBES, 0) @ stats.norm.pdf(_PROBES) / stats.norm.pdf(_PROBES).sum()
        below, above = (max(float(side.max()) - flat, 0.0) for side in sides)
        ends.append((-below, above))
    low, high = np.array(ends).T
    return (low + high) / 2, np.hypot(1, (high - low) / 2) * (1 + _WIDENING / np.sqrt(dimension))


def _by_sampling(
    model: Model, dimension: int, scales: Array, is_settled: Callable[[NormalMean, float | None], bool]
) -> NormalMean:
    """Importance sampling on scrambled Sobol points. The spread between scramblings gives the error."""
    centre, spread = _proposal(model, dimension, scales)
    sequences = [stats.qmc.Sobol(dimension, rng=seed) for seed in range(_BATCHES)]
    sums, weights, size = np.zeros((_BATCHES, len(scales))), np.zeros((_BATCHES, 1)), 0
    middle, largest = model(np.zeros(dimension)), np.zeros(len(scales))
    while True:
        more = size or _FIRST_BATCH
        for batch, sequence in enumerate(sequences):
            for normals in ndtri(np.clip(sequence.random(more), 1e-12, 1 - 1e-12)):
                point = centre + spread * normals
                weight = np.exp((normals @ normals - point @ point) / 2)
                outputs = model(point)
                sums[batch] += weight * outputs
                largest = np.maximum(largest, weight * np.abs(outputs - middle))
                weights[batch] += weight
        size += more
        margins = _STANDARD_ERRORS * (sums / weights).std(axis=0, ddof=1) / np.sqrt(_BATCHES)
        # Across a step in the function the scramblings can agree by chance, though one point decides much.
        margins = np.maximum(margins, _DECISIVE_POINTS * largest / weights.sum())
        found = NormalMean(sums.sum(axis=0) / weights.sum(), margins, _BATCHES * size)
        closeness = None if size == _FIRST_BATCH else _CLOSE if size < _USUAL_BATCH else _CLOSE_ENOUGH
        if is_settled(found, closeness) or size >= _LARGEST_BATCH:
            return found
