"""The annual probability that a design combination is exceeded, by the published and by the exact method."""

from dataclasses import dataclass, replace

import numpy as np

from ...caching import cached_property
from ...methods import combinations as method
from ...methods._checks import Array
from ...methods.combinations import Combination
from ...methods.events import any_of
from ...study.classes import DESIGN_EVENTS
from ...study.hazards import Earthquake
from ...study.model import Dam
from ..earthquakes import Shaking, all_shaking, shaken_capacity, shaking_of_outlets
from .outlets import DAYS_A_YEAR
from .under_floods import SpillwayUnderFloods


@dataclass(frozen=True)
class Wave:
    """A breach upstream: its annual probability, and its peak discharge at this dam."""

    probability: float
    discharge: float


def overflow_after_quake(
    under_floods: SpillwayUnderFloods, earthquake: Earthquake, shaking: Shaking, floods: Array
) -> Array:
    """Annual probability of such an earthquake, then a flood above each of `floods` that is not passed."""
    capacity, years = shaken_capacity(under_floods.spillway, shaking), earthquake.window / DAYS_A_YEAR
    return shaking.probability * method.overflow(
        capacity, floods, under_floods.floods.curve, earthquake.drawdown, under_floods.floods.design, years
    )


@dataclass(frozen=True)
class DesignCombinations:
    dam: Dam
    waves: tuple[Wave, ...] = ()

    @cached_property
    def under_floods(self) -> SpillwayUnderFloods:
        return SpillwayUnderFloods.of(self.dam)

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
        """The AEP of each load: the study's, or else the class's. None for one that does not act."""
        weather, events = self.dam.hazards.weather, DESIGN_EVENTS[self.dam.consequence_class]
        presets = {
            "storm": ("has_waves", events.storm),
            "temperature": ("has_temperature", events.ice),
            "ice": ("has_ice", events.ice),
        }
        exceedances: dict[str, float | None] = dict.fromkeys(presets)
        for name, (switch, preset) in presets.items():
            if getattr(weather, switch, False):
                entered = getattr(weather, name)
                exceedances[name] = preset if entered is None else entered
        return exceedances

    @property
    def further(self) -> list[float]:
        return [hazard.probability for hazard in self.dam.hazards.further.values()]

    @property
    def required_after_quake(self) -> list[int]:
        floods, outlets, earthquake = self.under_floods.floods, self.under_floods.outlets, self.dam.hazards.earthquake
        drawdown = earthquake.drawdown if earthquake else 0.0
        return [
            outlets.count + 1 if flood >= floods.design * (1 - 1e-9) else outlets.required(flood + drawdown)
            for flood in floods.discharges
        ]

    @property
    def required_with_breach(self) -> list[int]:
        return [
            self.under_floods.outlets.required(flood + self.breach.discharge)
            for flood in self.under_floods.floods.discharges
        ]

    @cached_property
    def published(self) -> Combination:
        floods, outlets, earthquake = self.under_floods.floods, self.under_floods.outlets, self.dam.hazards.earthquake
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
        under_floods, earthquake, nothing = self.under_floods, self.dam.hazards.earthquake, np.zeros(1)
        shaken = 0.0
        if earthquake:
            shaken = overflow_after_quake(under_floods, earthquake, all_shaking(earthquake), nothing)[0]
        return method.combine(
            flood=under_floods.outlets_to_blame,
            above_normal_pool=under_floods.floods.design_aep * under_floods.capacity.any_loss,
            earthquake=float(shaken),
            upstream=any_of(wave.probability * self.wave_not_passed(wave) for wave in self.all_waves),
            further=any_of(self.further),
            **self.weather,
        )

    def wave_not_passed(self, wave: Wave) -> float:
        floods = self.under_floods.floods
        return float(method.overflow(self.under_floods.capacity, [0.0], floods.curve, wave.discharge, floods.check)[0])

    def with_beyond_capacity(self, combination: Combination) -> float:
        """Eq. 28 with the floods that no spillway state passes. They exclude those that the outlets are blamed for."""
        flood = min(combination.flood + self.under_floods.beyond_capacity, 1.0)
        return replace(combination, flood=flood).total

    @property
    def without_other_hazards(self) -> float:
        """Less what has a line of its own in the ledger: further hazards and waves, and once routed all but floods."""
        rest = replace(self.exact, further=0.0, upstream=0.0)
        return self.with_beyond_capacity(replace(rest, earthquake=0.0, weather=0.0) if self.dam.is_linked else rest)

    @cached_property
    def after_weaker_shaking(self) -> float:
        """What earthquakes below the design one add by jamming outlets. The paper's events leave them out."""
        earthquake, under_floods = self.dam.hazards.earthquake, self.under_floods
        if not earthquake or not (shaking := shaking_of_outlets(earthquake, below_design=True)):
            return 0.0
        years = earthquake.window / DAYS_A_YEAR
        damaged, whole = (
            float(method.overflow(capacity, [0.0], under_floods.floods.curve, years=years)[0])
            for capacity in (shaken_capacity(under_floods.spillway, shaking), under_floods.capacity)
        )
        return shaking.probability * max(damaged - whole, 0.0)

    def weather_with(self, above_surcharge: float) -> float:
        """Weather on top of a high pool, where routing gives the probability of exceeding the surcharge pool."""
        # The class's design flood, since declaring a rarer one changes no pool.
        design_aep = DESIGN_EVENTS[self.dam.consequence_class].design_flood
        return method.combine(
            flood=above_surcharge,
            above_normal_pool=design_aep * self.under_floods.capacity.any_loss,
            earthquake=0.0,
            upstream=0.0,
            further=0.0,
            **self.weather,
        ).weather
