"""Damaging earthquakes at a dam, and what they do to its outlets."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import ndtr

from ..caching import cached
from ..methods._checks import Array
from ..methods.capacity import Capacity, Situations, available_capacity
from ..methods.combinations import damaging_earthquake
from ..methods.exceedance import ExceedanceCurve
from ..methods.fragility import lognormal_fragility
from ..study.hazards import Earthquake
from ..study.spillway import Spillway
from .spillway.outlets import outlet_groups

WEAKEST_SHAKING = 0.002
"""In g."""
_HARMLESS_SPREADS = 6.0
"""Shaking this many spreads below its median jams one outlet in a billion."""
_MOST_BANDS = 5
_MOST_PANELS = 60
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_LAST_QUANTILE = 7.0
"""Earthquakes rarer than this, at about 1e-12 a year, are counted with the others of the last band."""


@dataclass(frozen=True, eq=False)
class Shaking:
    """Damaging earthquakes within a range of accelerations, as quadrature points across it."""

    low: float | None
    high: float | None
    probability: float
    shares: Array
    jamming: Array
    blackout: Array

    def situations(self, spillway: Spillway) -> Situations:
        return Situations.of(self.blackout + spillway.power_loss * (1 - self.blackout), self.shares, self.jamming)


@cached(64)
def hazard_curve(earthquake: Earthquake) -> ExceedanceCurve:
    rows = earthquake.hazard
    return ExceedanceCurve.through([row.aep for row in rows], [row.acceleration for row in rows])


@cached(64)
def shaking_bands(earthquake: Earthquake) -> tuple[Shaking, ...]:
    damaging = damaging_earthquake(earthquake.return_period, earthquake.non_exceedance)
    if not earthquake.hazard or not 1e-11 < damaging < 1:
        return (Shaking(None, None, damaging, np.ones(1), np.zeros(1), np.zeros(1)),)
    start = float(hazard_curve(earthquake).size(damaging))
    listed = sorted(row.acceleration for row in earthquake.hazard if row.acceleration > start * 1.02)
    edges = [start, *listed[:: 1 + len(listed) // _MOST_BANDS], None]
    return tuple(_band(earthquake, low or start, high) for low, high in pairwise(edges))


@cached(64)
def all_shaking(earthquake: Earthquake) -> Shaking:
    bands = shaking_bands(earthquake)
    if len(bands) == 1:
        return bands[0]
    total = sum(band.probability for band in bands)
    points = ((band.shares * band.probability / total, band.jamming, band.blackout) for band in bands)
    return Shaking(bands[0].low, None, total, *map(np.concatenate, zip(*points, strict=True)))


@cached(64)
def shaking_of_outlets(earthquake: Earthquake, below_design: bool = False) -> Shaking | None:
    """Every earthquake that can jam an outlet or cut the power, whatever the dam was designed for.

    With `below_design`, only those that `all_shaking` leaves out.
    """
    if not (medians := [each for each in (earthquake.jamming_median, earthquake.power_loss_median) if each]):
        return None
    weakest = max(min(medians) * math.exp(-_HARMLESS_SPREADS * earthquake.jamming_spread), WEAKEST_SHAKING)
    design = all_shaking(earthquake).low if below_design else None
    if design is not None and design <= weakest:
        return None
    return _band(earthquake, weakest, design)


@cached(256)
def shaken_capacity(spillway: Spillway, shaking: Shaking) -> Capacity:
    return available_capacity(outlet_groups(spillway), shaking.situations(spillway))


def _band(earthquake: Earthquake, low: float, high: float | None) -> Shaking:
    curve, medians = hazard_curve(earthquake), (earthquake.jamming_median, earthquake.power_loss_median)
    first = max(float(curve.quantile(low)), -_LAST_QUANTILE)
    last = max(float(curve.quantile(high)), first) if high else max(first + 1, _LAST_QUANTILE)
    probability = float(ndtr(-first) - (ndtr(-last) if high else 0.0))
    if not any(medians):
        return Shaking(low, high, probability, np.ones(1), np.zeros(1), np.zeros(1))
    # A panel spans neither more than the fragility's spread nor more than one standard deviation of the hazard.
    spreads = math.log(curve.size_at_quantile(last) / low) / earthquake.jamming_spread
    panels = min(math.ceil(max(spreads, last - first, 1)), _MOST_PANELS)
    quantiles = first + (last - first) * np.add.outer(np.arange(panels), (_NODES + 1) / 2).ravel() / panels
    weights = np.tile(_WEIGHTS, panels) * np.exp((first**2 - quantiles**2) / 2)
    return Shaking(
        low, high, probability, weights / weights.sum(), *_damage(earthquake, curve.size_at_quantile(quantiles))
    )


def _damage(earthquake: Earthquake, accelerations: Array) -> list[Array]:
    """At each acceleration, the probability that an outlet jams, and that the power is cut."""
    return [
        lognormal_fragility(accelerations, median, earthquake.jamming_spread) if median else 0 * accelerations
        for median in (earthquake.jamming_median, earthquake.power_loss_median)
    ]


def shaking_at(earthquake: Earthquake, acceleration: float) -> Shaking:
    """Given that it occurs."""
    return Shaking(acceleration, acceleration, 1.0, np.ones(1), *_damage(earthquake, np.array([acceleration])))
