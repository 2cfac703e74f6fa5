"""The annual probability that a design combination is exceeded, by the published and by the exact method."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.special import ndtr

from ..caching import cached
from ..methods import combinations as method
from ..methods._checks import Array
from ..methods.combinations import Combination
from ..methods.events import any_of
from ..methods.exceedance import ExceedanceCurve
from ..methods.fragility import lognormal_fragility
from ..study.classes import DESIGN_EVENTS
from ..study.hazards import Earthquake
from ..study.model import Dam
from .outlets import DAYS_A_YEAR, capacity_of
from .scheme import Scheme

_MOST_BANDS = 5
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_TAIL = 3.0
"""The last band is integrated this many standard deviations on, where a thousandth or less of it is left."""


@dataclass(frozen=True)
class Wave:
    """A breach upstream: its annual probability, and its peak discharge at this dam."""

    probability: float
    discharge: float


@dataclass(frozen=True)
class ShakingBand:
    """Damaging earthquakes within a range of accelerations, and what they do to the outlets."""

    low: float | None
    high: float | None
    states: tuple[tuple[float, float, float], ...]
    """Annual probability, jamming of each outlet and loss of power, at points across the band."""

    @property
    def probability(self) -> float:
        return sum(state[0] for state in self.states)


@cached(64)
def hazard_curve(earthquake: Earthquake) -> ExceedanceCurve:
    rows = earthquake.hazard
    return ExceedanceCurve.through([row.aep for row in rows], [row.acceleration for row in rows])


@cached(64)
def shaking_bands(earthquake: Earthquake) -> tuple[ShakingBand, ...]:
    damaging = method.damaging_earthquake(earthquake.return_period, earthquake.non_exceedance)
    if not earthquake.hazard or not 0 < damaging < 1:
        return (ShakingBand(None, None, ((damaging, 0.0, 0.0),)),)
    curve = hazard_curve(earthquake)
    start = float(curve.size(damaging))
    listed = sorted(row.acceleration for row in earthquake.hazard if row.acceleration > start * 1.02)
    edges = [start, *listed[:: 1 + len(listed) // _MOST_BANDS], None]
    return tuple(_band(earthquake, curve, low or start, high) for low, high in pairwise(edges))


def _band(earthquake: Earthquake, curve: ExceedanceCurve, low: float, high: float | None) -> ShakingBand:
    first = float(curve.quantile(low))
    last = float(curve.quantile(high)) if high else max(first, 0.0) + _TAIL
    probability = float(ndtr(-first) - (ndtr(-last) if high else 0.0))
    if not (earthquake.jamming_median or earthquake.power_loss_median):
        return ShakingBand(low, high, ((probability, 0.0, 0.0),))
    quantiles = first + (last - first) * (_NODES + 1) / 2
    weights = _WEIGHTS * np.exp((first**2 - quantiles**2) / 2)
    accelerations = curve.size_at_quantile(quantiles)
    jamming, blackout = (
        lognormal_fragility(accelerations, median, earthquake.jamming_spread) if median else np.zeros(len(weights))
        for median in (earthquake.jamming_median, earthquake.power_loss_median)
    )
    shares = probability * weights / weights.sum()
    return ShakingBand(low, high, tuple(zip(shares.tolist(), jamming.tolist(), blackout.tolist(), strict=True)))


def overflow_after_quake(scheme: Scheme, earthquake: Earthquake, band: ShakingBand, floods: Array) -> Array:
    """Annual probability of an earthquake in the band, then a flood above each of `floods` that is not passed."""
    total = np.zeros(len(floods))
    for probability, jamming, blackout in band.states:
        total += probability * method.overflow(
            capacity_of(scheme.spillway, jamming, blackout), floods, scheme.floods.curve,
            earthquake.drawdown, scheme.floods.design, earthquake.window / DAYS_A_YEAR,
        )  # fmt: skip
    return total


@dataclass(frozen=True)
class CombinedLoads:
    dam: Dam
    waves: tuple[Wave, ...] = ()

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme.of(self.dam)

    @property
    def all_waves(self) -> list[Wave]:
        outside = self.dam.hazards.outside_dam
        return [*self.waves, *([Wave(outside.probability, outside.wave)] if outside else [])]

    @property
    def breach(self) -> Wave:
        """The published method knows one breach: any of them, with the largest wave."""
        waves = self.all_waves
        return Wave(any_of(wave.probability for wave in waves), max((wave.discharge for wave in waves), default=0.0))

    @property
    def weather(self) -> dict[str, float | None]:
        weather, events = self.dam.hazards.weather, DESIGN_EVENTS[self.dam.consequence_class]
        presets = {
            "storm": ("has_waves", events.storm),
            "temperature": ("has_temperature", events.ice),
            "ice": ("has_ice", events.ice),
        }
        return {
            name: None
            if not getattr(weather, acts, False)
            else preset
            if getattr(weather, name) is None
            else getattr(weather, name)
            for name, (acts, preset) in presets.items()
        }

    @property
    def further(self) -> list[float]:
        return [hazard.probability for hazard in self.dam.hazards.further.values()]

    @property
    def required_after_quake(self) -> list[int]:
        floods, outlets, earthquake = self.scheme.floods, self.scheme.outlets, self.dam.hazards.earthquake
        drawdown = earthquake.drawdown if earthquake else 0.0
        return [
            outlets.count + 1 if flood >= floods.design * (1 - 1e-9) else outlets.required(flood + drawdown)
            for flood in floods.discharges
        ]

    @property
    def required_with_breach(self) -> list[int]:
        return [self.scheme.outlets.required(flood + self.breach.discharge) for flood in self.scheme.floods.discharges]

    @cached_property
    def published(self) -> Combination:
        floods, outlets, earthquake = self.scheme.floods, self.scheme.outlets, self.dam.hazards.earthquake
        return method.upper_bound(
            outlets=outlets.failures,
            design_flood=floods.design_aep,
            check_flood=floods.check_aep,
            required_at_design=outlets.required(floods.design),
            floods=floods.exceedances,
            required_after_quake=self.required_after_quake,
            required_with_breach=self.required_with_breach,
            quake_return_period=earthquake.return_period if earthquake else None,
            quake_non_exceedance=earthquake.non_exceedance if earthquake else 1.0,
            upstream_breach=self.breach.probability,
            further_hazards=self.further,
            **self.weather,
        )

    @cached_property
    def exact(self) -> Combination:
        scheme, earthquake, nothing = self.scheme, self.dam.hazards.earthquake, np.zeros(1)
        shaken = 0.0
        if earthquake:
            shaken = sum(
                overflow_after_quake(scheme, earthquake, band, nothing)[0] for band in shaking_bands(earthquake)
            )
        return method.combine(
            flood=scheme.outlets_to_blame,
            above_normal_pool=scheme.floods.design_aep * scheme.capacity.any_loss,
            earthquake=float(shaken),
            upstream=any_of(wave.probability * self.wave_not_passed(wave) for wave in self.all_waves),
            further=any_of(self.further),
            **self.weather,
        )

    def wave_not_passed(self, wave: Wave) -> float:
        floods = self.scheme.floods
        return float(method.overflow(self.scheme.capacity, [0.0], floods.curve, wave.discharge, floods.check)[0])

    def with_beyond_capacity(self, combination: Combination) -> float:
        """Eq. 28 with the floods that no spillway state passes. They exclude those that the outlets are blamed for."""
        flood = min(combination.flood + self.scheme.beyond_capacity, 1.0)
        return replace(combination, flood=flood).total
