"""The spread of a model's outputs over uncertain inputs, and each input's share of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats
from scipy.special import ndtri

from ._checks import Array
from .marginals import Marginal

Model = Callable[[Array], Array]
"""From inputs of shape (inputs, samples) to outputs of shape (outputs, samples)."""


@dataclass(frozen=True)
class SobolIndices:
    first: Array
    total: Array


def _unit_samples(dimension: int, samples: int, seed: int) -> Array:
    """Scrambled Sobol points. Their balance needs a power of two, and a shorter run takes the first of them."""
    return stats.qmc.Sobol(dimension, rng=seed).random_base2(int(np.ceil(np.log2(samples))))[:samples].T


def _inputs(marginals: Sequence[Marginal], uniform: Array) -> Array:
    return np.array([marginal(ndtri(row)) for marginal, row in zip(marginals, uniform, strict=True)])


def propagate(model: Model, marginals: Sequence[Marginal], samples: int, seed: int = 0) -> Array:
    return model(_inputs(marginals, _unit_samples(len(marginals), samples, seed)))


def sobol_indices(model: Model, marginals: Sequence[Marginal], samples: int, seed: int = 0) -> SobolIndices:
    """Of the first output. It takes `samples`, a power of two, times two more than there are inputs."""
    if len(marginals) == 1:
        # SciPy cannot take one input, and one is all of the spread.
        outputs = propagate(model, marginals, samples, seed)[0]
        share = np.array([float(np.ptp(outputs) > 0)])
        return SobolIndices(share, share)
    uniform = [stats.uniform()] * len(marginals)
    found = stats.sobol_indices(
        func=lambda points: model(_inputs(marginals, points))[:1], n=samples, dists=uniform, rng=seed
    )
    return SobolIndices(np.atleast_1d(found.first_order), np.atleast_1d(found.total_order))
