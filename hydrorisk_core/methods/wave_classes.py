"""A few waves that stand in for many.

Waves are compared by the most water that they bring within each of several durations, since a pond feels the shortest
and a large reservoir the longest. The classes are real waves, each as unlike the others as can be. Every other wave is
shared between the two that it lies nearest between.
"""

from dataclasses import dataclass

import numpy as np

from ._checks import Array
from .waves import NO_WAVE, TIMES, passed_by, peak_times

_MOST_CLASSES = 32
_ALIKE = 0.02
"""Waves that differ by less than this share need no classes of their own."""
_DURATIONS = 3600 * np.array([0.5, 2, 6, 18, 54, 500])
_BEFORE_THE_PEAK = np.array([0.1, 0.3, 0.5])
"""The shares of a duration that are tried."""
_SMALL = 0.1
"""Waves below this share of the median one are told apart less and less."""
_AGAINST_SCATTER = 4.0


@dataclass(frozen=True, eq=False)
class Classes:
    waves: Array
    """The first is no wave at all."""
    nearest: Array
    other: Array
    share_of_other: Array

    def shares(self, which: Array) -> Array:
        """For some of the waves that were classed, each class's share along a last axis."""
        classes, share = np.arange(len(self.waves)), self.share_of_other[which][..., None]
        return (self.nearest[which][..., None] == classes) * (1 - share) + (
            self.other[which][..., None] == classes
        ) * share


def classed(waves: Array) -> Classes:
    """The waves need not have their peaks at time 0. Those of the classes do."""
    waves = np.vstack([NO_WAVE, waves])
    peaks_at = peak_times(waves)[:, None]
    marks = _marks(waves, peaks_at)
    chosen, distances = [0], [np.abs(marks - marks[0]).max(axis=1)]
    from_any = distances[0]
    while len(chosen) < _MOST_CLASSES and from_any.max() > _ALIKE:
        chosen.append(int(from_any.argmax()))
        distances.append(np.abs(marks - marks[chosen[-1]]).max(axis=1))
        from_any = np.minimum(from_any, distances[-1])
    nearest = np.argmin(distances, axis=0)
    other, share = _toward_another(marks, marks[chosen], nearest)
    return Classes(passed_by(waves[chosen], TIMES + peaks_at[chosen]), nearest[1:], other[1:], share[1:])


def _marks(waves: Array, peaks_at: Array) -> Array:
    starts = -np.outer(_BEFORE_THE_PEAK, _DURATIONS)
    before, after = (passed_by(waves, peaks_at + times.ravel()) for times in (starts, starts + _DURATIONS))
    volumes = np.maximum((after - before).reshape(len(waves), *starts.shape).max(axis=1), 0.0)
    real = volumes[volumes[:, 0] > 1.0]
    return np.log(volumes + (_SMALL * np.median(real, axis=0) if len(real) else 0.0) + 1.0)


def _toward_another(marks: Array, of_classes: Array, nearest: Array) -> tuple[Array, Array]:
    """The class such that the line to it from the nearest passes closest to the wave, and how far along that is."""
    waves, offsets = np.arange(len(marks)), marks - of_classes[nearest]
    lengths = np.square(of_classes[:, None] - of_classes).sum(axis=2)[nearest] + 1e-12
    along = offsets @ of_classes.T
    along -= along[waves, nearest][:, None]
    shares = np.clip(along / lengths, 0, 1)
    # A far class would add scatter that the wave does not have, so it must earn its place.
    misfit = shares * (shares * lengths - 2 * along) + (shares * (1 - shares) * lengths) ** 2 * _AGAINST_SCATTER
    other = misfit.argmin(axis=1)
    return other, shares[waves, other]
