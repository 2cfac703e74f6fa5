"""Gaussian mixtures to sample from, and their fit to weighted failures."""

from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .products import summed_products, transform
from .result import squared_lengths
from .witnesses import Witnesses

_POINTS_PER_CLUSTER = 40
_LOG_NEGLECT = 6.0
_CLUSTERED_DIMENSIONS = 14


@dataclass(frozen=True)
class Mixture:
    """Round components, then shaped ones: as many as `axes` has entries."""

    shares: Array
    centres: Array
    """(components, dimension)"""
    spreads: Array
    """The standard deviation of each round component."""
    axes: Array | None = None
    """(shaped components, dimension, dimension), with a unit vector in each column."""
    lengths: Array | None = None
    """The standard deviation along each axis."""

    def sample(self, trials: int, generator: np.random.Generator) -> Array:
        counts = generator.multinomial(trials, self.shares)
        points = generator.standard_normal((trials, self.centres.shape[1]))
        rounds = self.spreads.size
        start = counts[:rounds].sum()
        points[:start] *= np.repeat(self.spreads, counts[:rounds])[:, None]
        if self.axes is not None and self.lengths is not None:
            for factor, size in zip(self.axes * self.lengths[:, None], counts[rounds:].tolist(), strict=True):
                points[start : start + size] = transform(factor, points[start : start + size].T).T
                start += size
        points += np.repeat(self.centres, counts, axis=0)
        return points.T

    def log_weights(self, points: Array, scale: float = 1.0) -> Array:
        """The log of the density of centred normals with deviation `scale`, over the mixture's density."""
        rounds, squares, dimension = self.spreads.size, squared_lengths(points), len(points)
        precisions = np.ones(self.shares.size)
        precisions[:rounds] = self.spreads**-2
        constants = (
            np.log(self.shares) + (dimension * np.log(precisions) - precisions * squared_lengths(self.centres.T)) / 2
        )
        if self.lengths is not None:
            constants[rounds:] -= np.log(self.lengths).sum(axis=1)
        extended = np.vstack([squares, points, np.ones(squares.size)])
        terms = transform(np.column_stack([-precisions / 2, self.centres * precisions[:, None], constants]), extended)
        if self.axes is not None and self.lengths is not None:
            # Most lengths are exactly 1, so only a few axes correct the round density.
            owners, columns = np.nonzero(self.lengths != 1)
            axes = self.axes[owners, :, columns]
            shifts = np.einsum("ij,ij->i", axes, self.centres[rounds + owners])
            along = transform(np.column_stack([axes, -shifts]), extended[1:])
            corrections = np.zeros((len(self.lengths), owners.size))
            corrections[owners, np.arange(owners.size)] = (1 - self.lengths[owners, columns] ** -2) / 2
            terms[rounds:] += transform(corrections, np.square(along, out=along))
        largest = terms.max(axis=0)
        terms -= largest
        # The floor spares exp its slow path for underflow.
        total = np.exp(np.maximum(terms, -60.0, out=terms), out=terms).sum(axis=0)
        return -squares / (2 * scale**2) - dimension * np.log(scale) - largest - np.log(total)


@dataclass(frozen=True)
class Clusters:
    shares: Array
    centres: Array
    members: Array
    """(clusters, points): each point's weight within its cluster."""

    def neglects(self, points: Array, log_probability: float) -> Array:
        """Whether each point's weight, in a sample about the centres, would dwarf the whole probability."""
        known = Mixture(self.shares, self.centres, np.ones(self.shares.size))
        return known.log_weights(points) > log_probability + _LOG_NEGLECT


def _most_clusters(dimension: int, count: int) -> int:
    """Enough for a failure region at both ends of every axis, if there are points enough to place them."""
    return min(6 + 2 * dimension, 32, 1 + count // dimension)


def _leading_coordinates(points: Array) -> Array:
    """The points along the few directions in which they reach farthest: the rest is noise that hides the regions."""
    if len(points) <= _CLUSTERED_DIMENSIONS:
        return points
    _, axes = np.linalg.eigh(summed_products(points, points))
    return transform(axes[:, -_CLUSTERED_DIMENSIONS:].T, points)


def cluster(points: Array, log_weights: Array) -> Clusters:
    """Failures grouped by place alone, so that a region is kept however little it seems to weigh so far."""
    count, most = log_weights.size, _most_clusters(*points.shape)
    places = _leading_coordinates(points)
    few = places[:, :: -(-count // (_POINTS_PER_CLUSTER * most))]
    centres = _far_apart(few, places[:, log_weights.argmax()], min(most, count))
    for _ in range(2):
        belongs = _nearest(centres, few)
        centres = summed_products(belongs, few) / belongs.sum(axis=1, keepdims=True)
    belongs = _nearest(centres, places)
    weights = np.exp(np.maximum(log_weights - log_weights.max(), -300.0))
    found = _weighed(belongs, points, weights)
    groups = _neighbourhoods(found)
    return found if len(groups) == len(belongs) else _weighed(transform(groups, belongs), points, weights)


def _weighed(belongs: Array, points: Array, weights: Array) -> Clusters:
    members = belongs * weights
    masses, sizes = members.sum(axis=1), belongs.sum(axis=1)
    # Capped, so that one lucky point cannot stand for its whole cluster.
    np.minimum(members, (masses / np.sqrt(sizes))[:, None], out=members)
    members /= members.sum(axis=1, keepdims=True)
    return Clusters(0.75 * masses / masses.sum() + 0.25 / masses.size, summed_products(members, points), members)


def _neighbourhoods(found: Clusters) -> Array:
    """(groups, clusters): pieces of one region are joined, since a centre fitted to few points is noisy."""
    products = found.centres @ found.centres.T
    excess = products.diagonal() - found.centres.shape[1] * np.minimum(squared_lengths(found.members.T), 0.3)
    # About the squared distance at which clustering leaves the pieces of one normal cloud.
    near = excess + excess[:, None] - 2 * products < 4 + min(found.centres.shape[1], 20) / 3
    free, groups = np.ones(len(near), dtype=bool), []
    for leader in np.argsort(-found.shares).tolist():
        if free[leader]:
            groups.append(near[leader] & free)
            free &= ~near[leader]
    return np.array(groups, dtype=float)


def fit(points: Array, log_weights: Array, witnesses: Witnesses, log_probability: float) -> Mixture:
    """A shaped and a round component for each cluster, and two about the origin for whatever they miss.

    Witnesses that no cluster accounts for get components of their own.
    """
    found = cluster(points, log_weights)
    clusters, dimension = found.centres.shape
    covariances = np.empty((clusters, dimension, dimension))
    for covariance, centre, weights in zip(covariances, found.centres, found.members, strict=True):
        own = np.flatnonzero(weights)
        offsets = points.take(own, axis=1) - centre[:, None]
        covariance[:] = summed_products(offsets * weights[own], offsets)
    variances, axes = np.linalg.eigh(covariances)
    # A variance departs from 1 only by more than sampling noise explains (the Marchenko–Pastur edges).
    noise = np.sqrt((dimension + 1) * squared_lengths(found.members.T))[:, None]
    variances = np.clip(1.0, variances / (1 + noise) ** 2, 1.2 * variances / np.maximum(1 - noise, 1e-3) ** 2)
    lengths = np.where(noise < 0.9, np.sqrt(np.maximum(variances, 1e-10)), 1.0)
    mean_square = np.einsum("k,kn,n->", found.shares, found.members, squared_lengths(points))
    reach = max(float(np.sqrt(mean_square / dimension)), 1.0)
    strays, stray_shares = _neglected(found, witnesses, log_probability)
    shares = np.concatenate([[0.07, 0.05], stray_shares, 0.38 * found.shares, 0.5 * found.shares])
    return Mixture(
        shares / shares.sum(),
        np.vstack([np.zeros((2, dimension)), strays, found.centres, found.centres]),
        np.concatenate(
            [[reach, max(reach, 2.5)], np.full(len(strays), 1.1), np.full(clusters, 1 + 0.5 / (dimension + 2))]
        ),
        axes,
        lengths,
    )


def _neglected(found: Clusters, witnesses: Witnesses, log_probability: float) -> tuple[Array, Array]:
    """Centres and shares for the witnesses that the clusters neglect."""
    lost = found.neglects(witnesses.points, log_probability)
    points, masses = witnesses.points[:, lost], witnesses.shares(log_probability)[lost]
    if not points.size:
        return points.T, masses
    centres = cluster(points, np.zeros(masses.size)).centres
    # A narrow region is a small part of any cluster, so the weightiest witnesses are centres themselves.
    heaviest = np.argsort(-masses)[: min(4, np.count_nonzero(masses > 1e-3))]
    shares = [np.full(len(centres), min(0.04, 0.3 / len(centres))), 0.4 * np.sqrt(masses[heaviest])]
    return np.vstack([centres, points.T[heaviest]]), np.concatenate(shares)


def _far_apart(points: Array, first: Array, count: int) -> Array:
    """Each next centre is the point farthest from those chosen."""
    halves = squared_lengths(points) / 2
    chosen = [first]
    distances = np.full(halves.size, np.inf)
    for _ in range(count - 1):
        np.minimum(distances, halves - chosen[-1] @ points + chosen[-1] @ chosen[-1] / 2, out=distances)
        chosen.append(points[:, distances.argmax()])
    return np.array(chosen)


def _nearest(centres: Array, points: Array) -> Array:
    """(centres, points) of ones and zeros, without the centres that no point is nearest to."""
    closeness = transform(centres, points)
    closeness -= squared_lengths(centres.T)[:, None] / 2
    belongs = closeness == closeness.max(axis=0)
    return belongs[belongs.any(axis=1)].astype(float)
