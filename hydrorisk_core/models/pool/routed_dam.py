"""The linked assessment of one dam: floods, through the outlets and the pool, to its structures' failure."""

from dataclasses import dataclass

import numpy as np

from ... import notation
from ...caching import cached, cached_property
from ...methods import risk
from ...methods._checks import Array
from ...methods.events import any_of
from ...study.model import Dam
from ...study.reservoir import Reservoir
from ..earthquakes import all_shaking, hazard_curve
from ..failure_modes import Mode, band_fragilities, integrate, modes_of
from ..floods import FloodSet
from ..sections.limit_state import section_model
from ..sections.reliability import failure_estimate
from ..spillway.outlets import DAYS_A_YEAR
from ..spillway.under_floods import SpillwayUnderFloods
from .breach_wave import BreachWave
from .hydraulics import Hydraulics, hydraulics_of, rating

_SHAKING_BANDS, _WEAKEST, _STRONGEST = 500, 0.002, 5.0
_MATTERS = 0.05
_CREST_MISMATCH = 3.0
TOLERANCE = 0.01
"""Halving the number of bands may change the answer by this share."""


@dataclass(frozen=True)
class Cause:
    hazard: str
    mode: str
    probability: float
    analysis: str
    """The analysis that gives it, or "cascade" for a probability entered there."""
    structure: str | None = None


@cached(256)
def _exceedances(hydraulics: Hydraulics, floods: FloodSet, years: float) -> Array:
    return floods.curve.exceedance(hydraulics.floods_reaching, years)


@cached(512)
def _wave_levels(hydraulics: Hydraulics, floods: FloodSet, wave: BreachWave) -> Array:
    return hydraulics.peak_with_wave(float(floods.curve.size(wave.concurrent_aep)), wave.peak, wave.volume)


@cached(512)
def _wave_failures(hydraulics: Hydraulics, floods: FloodSet, wave: BreachWave, modes: tuple[Mode, ...]) -> Array:
    levels = _wave_levels(hydraulics, floods, wave)
    return np.where(np.isfinite(levels), risk.union([mode.curve(levels) for mode in modes]), 1.0)


class RoutedDam:
    def __init__(self, dam: Dam) -> None:
        assert dam.reservoir
        self.dam, self.under_floods = dam, SpillwayUnderFloods.of(dam)
        self.reservoir: Reservoir = dam.reservoir
        self.hydraulics = hydraulics_of(self.reservoir, self.under_floods.spillway)

    @cached_property
    def modes(self) -> tuple[Mode, ...]:
        return modes_of(self.dam)

    def modes_under(self, load: str, structure: str | None = None) -> tuple[Mode, ...]:
        """Of one structure, or of all those whose probability is not entered."""
        counted = (
            [structure] if structure else [key for key, part in self.dam.structures.items() if part.probability is None]
        )
        return tuple(mode for mode in self.modes if mode.load == load and mode.structure in counted)

    @cached_property
    def chances(self) -> Array:
        return self.hydraulics.chances(self.under_floods.spillway)

    def pool_exceedance(self, chances: Array | None = None, years: float = 1.0) -> Array:
        """The probability that each of the hydraulics' levels is exceeded."""
        by_state = _exceedances(self.hydraulics, self.under_floods.floods, years)
        return np.einsum("s,sl->l", self.chances if chances is None else chances, by_state)

    @property
    def with_all_working(self) -> Array:
        return _exceedances(self.hydraulics, self.under_floods.floods, 1.0)[0]

    def exceeded(self, level: float, exceedances: Array | None = None) -> float:
        logs = np.log(np.maximum(self.pool_exceedance() if exceedances is None else exceedances, 1e-300))
        found = float(np.exp(np.interp(level, self.hydraulics.levels, logs, left=0)))
        return found if found > 1e-290 else 0.0

    def _pool_failure(self, modes: tuple[Mode, ...], exceedances: Array) -> Array:
        """A pool that leaves the table is taken to destroy the dam."""
        if not modes:
            return np.zeros(0)
        levels = self.hydraulics.levels
        bands = band_fragilities(modes, levels[0], levels[-1], len(exceedances) - 1)
        at_top = bands[:, -1] + 1e-300
        return integrate(bands, exceedances, at_top / at_top.sum())

    def _after_damage(self, modes: tuple[Mode, ...]) -> float:
        """What jammed outlets and lost power add, while they last, to the failures counted with the floods."""
        earthquake = self.dam.hazards.earthquake
        if not (modes and earthquake and (earthquake.jamming_median or earthquake.power_loss_median)):
            return 0.0
        shaking, years = all_shaking(earthquake), earthquake.window / DAYS_A_YEAR
        damaged = self.hydraulics.chances(self.under_floods.spillway, shaking.situations(self.under_floods.spillway))
        with_damage, without = (
            self._pool_failure(modes, self.pool_exceedance(each, years)).sum() for each in (damaged, None)
        )
        return shaking.probability * max(float(with_damage - without), 0.0)

    def _seismic_failure(self, modes: tuple[Mode, ...], strongest: float = _STRONGEST) -> Array:
        if not modes:
            return np.zeros(0)
        assert self.dam.hazards.earthquake
        edges = np.geomspace(_WEAKEST, strongest, _SHAKING_BANDS + 1)
        bands = band_fragilities(modes, _WEAKEST, strongest, _SHAKING_BANDS, True)
        return integrate(
            bands, hazard_curve(self.dam.hazards.earthquake).exceedance(edges), bands[:, -1] * (strongest == _STRONGEST)
        )

    def _by_intensity(self, structure: str) -> float:
        """A section with an intensity distribution of its own, less its failure without shaking."""
        model = section_model(self.dam, structure).holding(pool_level=self.reservoir.start)
        still = model.holding(acceleration=0.0)
        return max(failure_estimate(model).probability - failure_estimate(still).probability, 0.0)

    def causes(self, structure: str | None = None) -> tuple[float, list[Cause]]:
        """The annual probability of the dam's structures, or of one of them by itself, and what it is made of."""
        pool, shaken = self.modes_under("pool", structure), self.modes_under("earthquake", structure)
        groups = [
            [
                Cause(hazard, mode.name, float(part), "reservoir", mode.structure)
                for mode, part in zip(modes, parts, strict=True)
            ]
            for hazard, modes, parts in (
                ("Flood", pool, self._pool_failure(pool, self.pool_exceedance())),
                ("Earthquake", shaken, self._seismic_failure(shaken)),
            )
        ]
        groups[0].append(Cause("Earthquake", "Outlets damaged, then flood", self._after_damage(pool), "reservoir"))
        for key, part in self.dam.structures.items():
            if structure is None and part.probability is not None:
                groups.append([Cause("Entered", f"{part.name or key}, as entered", part.probability, "reservoir", key)])
            elif structure in (None, key) and part.section and part.section.intensity:
                groups.append(
                    [
                        Cause(
                            "Earthquake",
                            f"{part.name or key}: instability when shaken",
                            self._by_intensity(key),
                            "stability",
                            key,
                        )
                    ]
                )
        total = any_of(min(sum(cause.probability for cause in group), 1.0) for group in groups)
        return total, [cause for group in groups for cause in group if cause.probability > 0]

    def structure_probability(self, structure: str) -> float:
        entered = self.dam.structures[structure].probability
        return self.causes(structure)[0] if entered is None else entered

    def induced_by(self, wave: BreachWave) -> float:
        """An entered annual probability says nothing of a wave, so here every structure keeps its curves."""
        modes = tuple(mode for mode in self.modes if mode.load == "pool")
        return min(float(self.chances @ _wave_failures(self.hydraulics, self.under_floods.floods, wave, modes)), 1.0)

    def wave_levels(self, wave: BreachWave) -> Array:
        return _wave_levels(self.hydraulics, self.under_floods.floods, wave)

    def warnings(self) -> list[str]:
        found = self._rating_warnings() + self._datum_warnings()
        pool, levels, exceedances = self.modes_under("pool"), self.hydraulics.levels, self.pool_exceedance()
        total = float(self._pool_failure(pool, exceedances).sum())
        if total > 0:
            if abs(self._pool_failure(pool, exceedances[::2]).sum() / total - 1) > TOLERANCE:
                found.append(
                    "The integral over the pool has not settled to 1 %. End the storage table nearer the crest."
                )
            unsure = exceedances[-1] * (1 - risk.union([mode.curve(levels[-1:]) for mode in pool])[0])
            if unsure > _MATTERS * total:
                found.append(
                    f"The pool rises above the storage table, which ends at {levels[-1]:g} m, with probability "
                    f"{notation.annual(exceedances[-1])}. That counts as failure. Extend the table."
                )
            for mode in (
                mode for mode in pool if np.interp(mode.last_point, levels, exceedances, right=0) > _MATTERS * total
            ):
                found.append(
                    f"The fragility of “{mode.name}” is held level above its last row, {mode.last_point:g} m, and "
                    "that part matters."
                )
            curve = self.under_floods.floods.curve
            if self._beyond_the_flood_curve(pool) > self.causes()[0] / 5:
                found.append(
                    "Much of the answer comes from floods beyond the end of the flood curve, "
                    f"{notation.number(curve.largest)} m³/s, where it is extended."
                )
        if (shaken := self.modes_under("earthquake")) and (earthquake := self.dam.hazards.earthquake):
            edge = min(max(row.acceleration for row in earthquake.hazard), *(mode.last_point for mode in shaken))
            beyond = self._seismic_failure(shaken).sum() - self._seismic_failure(shaken, max(edge, 2 * _WEAKEST)).sum()
            if beyond > 2 * _MATTERS * self.causes()[0]:
                found.append(
                    f"{notation.probability(beyond)} a year comes from earthquakes above {edge:g} g, beyond the "
                    "end of the hazard curve or of a fragility table."
                )
        return found

    def _beyond_the_flood_curve(self, modes: tuple[Mode, ...]) -> float:
        curve = self.under_floods.floods.curve
        by_state = np.minimum(
            _exceedances(self.hydraulics, self.under_floods.floods, 1.0), curve.exceedance(curve.largest)
        )
        without_a_flood = self._pool_failure(modes, np.zeros(by_state.shape[1])).sum()
        return float(self._pool_failure(modes, np.einsum("s,sl->l", self.chances, by_state)).sum() - without_a_flood)

    def _datum_warnings(self) -> list[str]:
        start, crest = self.reservoir.start, self.reservoir.crest_level
        found = [
            f"“{mode.name}” is likely to occur even at the starting pool, {start:g} m. Its levels must be "
            "elevations on the reservoir's datum."
            for mode in self.modes_under("pool")
            if mode.curve(np.array([start]))[0] > 0.5
        ]
        for key, part in self.dam.structures.items():
            if (
                part.section
                and abs((top := part.section.base_level + part.section.outline.height) - crest) > _CREST_MISMATCH
            ):
                found.append(
                    f"The section of “{part.name or key}” ends at {top:g} m, but the reservoir's crest is at "
                    f"{crest:g} m. Check its base level."
                )
        return found

    def _rating_warnings(self) -> list[str]:
        found, surcharge = [], np.array([self.reservoir.surcharge_level])
        for key, row in self.under_floods.spillway.outlets.items():
            if row.sill_level is None and not row.rating:
                found.append(
                    f"“{row.name or key}” has no sill level or rating, so it passes its full capacity at any pool."
                )
            elif abs((rated := rating(row, self.reservoir, surcharge)[0]) / row.capacity - 1) > _MATTERS:
                found.append(
                    f"The rating of “{row.name or key}” gives {notation.number(rated)} m³/s at surcharge pool, "
                    f"but its capacity is entered as {notation.number(row.capacity)}."
                )
        if self.hydraulics.is_merged:
            found.append(
                "There are too many states of the outlets to route each, so they are merged and rounded toward safety."
            )
        return found


@cached(512)
def routed_dam(dam: Dam) -> RoutedDam:
    return RoutedDam(dam)
