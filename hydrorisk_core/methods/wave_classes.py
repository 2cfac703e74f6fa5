"""A few waves that stand in for many.

Waves are compared by the peak that each leaves after linear reservoirs of several sizes, since a pond feels a wave's
peak and a lake its volume. The classes are real waves, each as unlike the others as can be. Every other wave is shared
among the classes around it, so that on average they leave the same peaks as it does.
"""

from dataclasses import dataclass

import numpy as np

from ..caching import cached
from ._checks import Array
from .waves import NO_WAVE, TIMES, centred

_ALIKE = 0.015
"""Waves that differ by less than this share need no classes of their own."""
_RESPONSE_TIMES = 3600 * np.array([0.05, 0.2, 0.6, 2, 6, 24, 200])
_SMALL = 0.3
"""Waves below this share of the median one are told apart less and less."""
_MOST_SHARES = 6
_AGAINST_SCATTER = 0.015
"""A far class adds scatter that the wave does not have. This weighs that against a misfit."""


@dataclass(frozen=True, eq=False)
class Classes:
    waves: Array
    """The first is no wave at all."""
    priorities: Array
    shares: Array
    """For each wave that was classed, each class's share."""


def classed(waves: Array, priorities: Array, most: int) -> Classes:
    """The waves need not have their peaks at time 0. Those of the classes do.

    The classes lie closer together among waves of a high priority. An ordinary one is 1.
    """
    waves, priorities = np.vstack([NO_WAVE, waves]), np.append(1.0, priorities)
    marks = _marks(waves)
    chosen, from_any = [0], np.abs(marks - marks[:, :1]).max(axis=0)
    while len(chosen) < most and (need := from_any * priorities).max() > _ALIKE:
        chosen.append(int(need.argmax()))
        from_any = np.minimum(from_any, np.abs(marks - marks[:, chosen[-1], None]).max(axis=0))
    shares = _shared_out(marks.T[1:], marks.T[chosen])
    return Classes(centred(waves[chosen]), priorities[chosen], shares)


@cached(1)
def _stored_shares() -> Array:
    """By reservoir, time and step: the share of that step's volume that the reservoir still holds at that time."""
    steps, times = np.diff(TIMES) / _RESPONSE_TIMES[:, None], TIMES[1:, None]
    since = (times - TIMES[1:]) / _RESPONSE_TIMES[:, None, None]
    return np.exp(-np.abs(since)) * (since >= 0) * (-np.expm1(-steps) / steps)[:, None]


def _marks(waves: Array) -> Array:
    """By reservoir and wave: the logarithm of the most that it holds."""
    volumes = np.diff(waves).T.astype(np.float32)
    most = np.array([(shares @ volumes).max(axis=0) for shares in _stored_shares().astype(np.float32)], dtype=float)
    real = most[:, most[-1] > 1.0]
    return np.log(np.maximum(most, 0) + (_SMALL * np.median(real, axis=1, keepdims=True) if real.size else 0.0) + 1.0)


def _shared_out(marks: Array, of_classes: Array) -> Array:
    """From the nearest class, a few steps of Frank and Wolfe's method toward the mixture with the wave's own marks."""
    waves, sizes = np.arange(len(marks)), np.square(of_classes).sum(axis=1)
    distances = sizes - 2 * marks @ of_classes.T
    shares = np.eye(len(of_classes))[distances.argmin(axis=1)]
    for _ in range(_MOST_SHARES - 1):
        mixture = shares @ of_classes
        misfit = marks - mixture
        lengths = sizes - 2 * mixture @ of_classes.T + np.square(mixture).sum(axis=1)[:, None] + 1e-12
        scatter = distances - (shares * distances).sum(axis=1)[:, None]
        gains = misfit @ of_classes.T - (misfit * mixture).sum(axis=1)[:, None] - _AGAINST_SCATTER * scatter / 2
        steps = np.clip(gains / lengths, 0, 1)
        best = (steps * (2 * gains - steps * lengths)).argmax(axis=1)
        shares *= 1 - steps[waves, best][:, None]
        shares[waves, best] += steps[waves, best]
    return shares
