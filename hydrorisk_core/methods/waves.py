"""A wave as the volume that has passed by each of `TIMES`, in m³. Its peak is at time 0. Each row is one wave."""

import numpy as np

from ._checks import Array
from .reach import Travel, muskingum

_FIRST_STEP, _WIDENING = 60.0, 1.15
_FINE_UNTIL, _FAST_WIDENING, _END = 30 * 86_400, 1.6, 2e8
"""In seconds. Beyond a month from the peak only the volume matters."""
_STEPS_A_REACH, _TRAVEL_TIMES = 24, 12


def _after_the_peak() -> Array:
    times, step = [0.0], _FIRST_STEP
    while times[-1] < _END:
        times.append(times[-1] + step)
        step *= _WIDENING if times[-1] < _FINE_UNTIL else _FAST_WIDENING
    return np.array(times)


LATER = _after_the_peak()
TIMES = np.concatenate([-LATER[:0:-1], LATER])
NO_WAVE = np.zeros((1, len(TIMES)))


def passed_by(volumes: Array, at: Array, times: Array = TIMES, rows: Array | None = None) -> Array:
    """Each wave's volume at times of its own. `rows` says which wave each row of `at` is for."""
    places = np.interp(at, times, np.arange(len(times)))
    before = np.minimum(places.astype(int), len(times) - 2)
    flat = before + len(times) * (np.arange(len(volumes)) if rows is None else rows)[:, None]
    earlier = volumes.take(flat)
    return earlier + (places - before) * (volumes.take(flat + 1) - earlier)


def flows(volumes: Array, times: Array = TIMES) -> Array:
    """The mean discharge of each step."""
    return np.diff(volumes) / np.diff(times)


def peaks(volumes: Array) -> Array:
    return flows(volumes).max(axis=-1)


def peak_times(volumes: Array, times: Array = TIMES) -> Array:
    return (times[1:] + times[:-1])[flows(volumes, times).argmax(axis=-1)] / 2


def centred(volumes: Array) -> Array:
    """With each peak moved to time 0."""
    return passed_by(volumes, TIMES + peak_times(volumes)[:, None])


def triangle(peak: float, volume: float) -> Array:
    """It rises for a third of its time."""
    duration = 2 * volume / peak
    risen, fallen = np.clip(1 + 3 * TIMES / duration, 0, 1), np.clip(1.5 * TIMES / duration, 0, 1)
    return volume * (risen**2 + 2 * fallen * (2 - fallen))[None] / 3


def down_a_reach(travel: Travel) -> Array:
    """The matrix that takes waves to the end of the reach, with time 0 one travel time later."""
    pulse = np.zeros(_STEPS_A_REACH * _TRAVEL_TIMES)
    pulse[1] = 1.0
    shares = muskingum(pulse, 1.0, _STEPS_A_REACH, travel.weight)[1:]
    delays = travel.time * (np.arange(len(shares)) / _STEPS_A_REACH - 1)
    count, places = len(TIMES), np.interp(TIMES[:, None] - delays, TIMES, np.arange(len(TIMES)))
    before = np.minimum(places.astype(int), count - 2)
    cells, later = (before * count + np.arange(count)[:, None]).ravel(), (places - before) * shares
    weights = np.bincount(cells, (shares - later).ravel(), count**2) + np.bincount(
        cells + count, later.ravel(), count**2
    )
    return weights.reshape(count, count) / shares.sum()
