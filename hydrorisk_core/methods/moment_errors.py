"""How the expected moments of a Pearson III law scatter from record to record. Its mean is 0, and its deviation 1.

A threshold is a standard value below which a year's flood is not seen, with its number of years.
"""

from itertools import product

import numpy as np
from scipy import optimize

from . import pearson
from ._checks import Array

FAR = 60.0
"""In standard deviations. It stands for an open end."""
_NUDGE = 1e-4
_LARGEST_SKEW = 1.5
_EITHER_SIDE = np.array([-1.0, 1.0])
_VARIANCE_FIRST = [1, 0, 2]
_LOWER = np.tril_indices(3)


def within(low: Array, high: Array, skew: float) -> Array:
    """The first three moments of the standard law within each interval. One that it cannot reach has its nearer end."""
    moments = pearson.partial_moments(low, high, skew, 3)
    nearer, is_reached = np.where(abs(low) < abs(high), low, high), moments[0] > 1e-250
    return np.where(is_reached, moments[1:] / np.where(is_reached, moments[0], 1.0), nearer ** np.arange(1, 4)[:, None])


def _equations(skew: float) -> Array:
    """What a year adds to the mean, the deviation and the skew, as polynomials in its standard value up to the cube."""
    return np.array([[0, 1, 0, 0], [-0.5, 0, 0.5, 0], [skew / 2, -3, -1.5 * skew, 1]])


def slopes(skew: float, thresholds: list[tuple[float, int]]) -> Array:
    """How strongly the years pull a wrong fit back. A year below its threshold follows the fit, and pulls less."""
    cuts, counts = np.array(thresholds).T
    unseen, far = counts * pearson.tail(cuts, skew, is_upper=False), np.full(len(cuts), -FAR)

    def followed(fit: Array) -> Array:
        mean, deviation = fit[:2]
        first, second, third = within(far, (cuts - mean) / deviation, fit[2]) * deviation ** np.arange(1, 4)[:, None]
        powers = (
            first + mean,
            second + 2 * mean * first + mean**2,
            third + 3 * mean * second + 3 * mean**2 * first + mean**3,
        )
        return _equations(skew)[:, 1:] @ (np.array(powers) @ unseen)

    standard = np.array([0.0, 1.0, skew])
    changes = [followed(standard + step) - followed(standard - step) for step in _NUDGE * np.eye(3)]
    return counts.sum() * np.eye(3) - np.array(changes).T / (2 * _NUDGE)


def _in_a_long_record(skew: float, thresholds: list[tuple[float, int]]) -> Array:
    """The covariance of the mean, the variance and the skew, to first order."""
    cuts, counts = np.array(thresholds).T
    far, powers = np.full(len(cuts), FAR), np.add.outer(range(4), range(4))
    seen = (pearson.partial_moments(cuts, far, skew, 6) @ counts)[powers]
    below = np.vstack([np.ones(len(cuts)), within(-far, cuts, skew)])
    products = seen + below * counts * pearson.tail(cuts, skew, is_upper=False) @ below.T
    effects = np.diag([1.0, 2.0, 1.0]) @ np.linalg.solve(slopes(skew, thresholds), _equations(skew))
    return effects @ products @ effects.T


def _root(scatter: Array) -> Array:
    """The variance comes first, since it is gamma. The mean and the skew are normal given it."""
    return np.linalg.cholesky(scatter[np.ix_(_VARIANCE_FIRST, _VARIANCE_FIRST)])


def _points(skew: float, root: Array) -> tuple[Array, Array]:
    of_a_gamma = abs(root[0, 0]) + _EITHER_SIDE * np.sqrt(1 + root[0, 0] ** 2)
    scores = np.array(list(product(of_a_gamma * np.sign(root[0, 0]), _EITHER_SIDE, _EITHER_SIDE)))
    moments = np.array([0.0, 1.0, skew]) + (scores @ root.T)[:, _VARIANCE_FIRST]
    return moments, np.repeat(abs(of_a_gamma[::-1]) / np.ptp(of_a_gamma) / 4, 4)


def scattered(skew: float, scatter: Array) -> tuple[Array, Array]:
    """Eight sets of the mean, the variance and the skew, with weights that give them this covariance."""
    return _points(skew, _root(scatter))


def covariance(skew: float, thresholds: list[tuple[float, int]]) -> Array:
    """Of the mean, the variance and the skew.

    The moments about 0 are sums over the years, so first order holds for them in a short record too. As in PeakFQ, this
    is the scatter that gives them theirs.
    """
    skew = float(np.clip(skew, -_LARGEST_SKEW, _LARGEST_SKEW))
    first_order, to_raw = _in_a_long_record(skew, thresholds), np.array([[1, 0, 0], [0, 1, 0], [3, 1.5 * skew, 1]])
    wanted = to_raw @ first_order @ to_raw.T
    scales = np.sqrt(np.outer(np.diag(wanted), np.diag(wanted)))

    def unpacked(entries: Array) -> Array:
        root = np.zeros((3, 3))
        root[_LOWER] = entries
        return root

    def misfit(entries: Array) -> Array:
        moments, weights = _points(skew, unpacked(entries))
        mean, variance, shape = moments.T
        raw = np.array([mean, variance + mean**2, shape * variance**1.5 + 3 * mean * variance + mean**3])
        raw -= (raw @ weights)[:, None]
        return ((raw * weights @ raw.T - wanted) / scales)[_LOWER]

    found = optimize.root(misfit, _root(first_order)[_LOWER])
    root = unpacked(found.x)[_VARIANCE_FIRST]
    return root @ root.T if found.success else first_order
