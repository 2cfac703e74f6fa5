"""Floods combined with earthquakes and other loads. Equation numbers are those of the 2009 paper on floods."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as checks
from ._checks import Array
from .capacity import Capacity
from .events import any_of
from .exceedance import ExceedanceCurve
from .spillway import shortfall_bound

__all__ = ["complete_group", "upper_bound"]

COMPANION_LOAD = 0.5
"""The AEP of the storm, ice and temperature that are designed for at surcharge pool."""


def complete_group(exceedances: ArrayLike) -> Array:
    """Weights of floods as exclusive events, in the order given (eq. 8 to 10)."""
    floods = checks.probabilities("exceedances", exceedances)
    widths = group_widths(floods)
    return widths / widths.sum() * min(floods.sum(), 1.0) if floods.any() else widths


def group_widths(exceedances: Array) -> Array:
    """Eq. 8 and 9: from the rarest flood on, C(1) = 2 P(1) and C(j) = 2 P(j) - C(j - 1)."""
    widths, previous = np.zeros_like(exceedances), 0.0
    for flood in np.argsort(exceedances):
        previous = widths[flood] = 2 * exceedances[flood] - previous
    return widths


@dataclass(frozen=True)
class Combination:
    """Annual probabilities that each design combination is exceeded."""

    flood: float
    earthquake: float
    waves: float
    temperature: float
    ice: float
    weather: float
    """Waves, temperature and ice together."""
    upstream: float
    further: float
    above_normal_pool: float

    @property
    def others(self) -> float:
        """Everything but the flood alone."""
        return min(self.earthquake + self.weather + self.upstream + self.further, 1.0)

    @property
    def total(self) -> float:
        """Eq. 28."""
        return self.flood * (1 - self.others) + self.others


def upper_bound(
    *,
    outlets: ArrayLike,
    design_flood: float,
    check_flood: float,
    required_at_design: int,
    floods: ArrayLike = (),
    required_after_quake: Sequence[int] = (),
    required_with_breach: Sequence[int] = (),
    quake_return_period: float | None = None,
    quake_non_exceedance: float = 0.9,
    storm: float | None = None,
    temperature: float | None = None,
    ice: float | None = None,
    upstream_breach: float = 0.0,
    further_hazards: ArrayLike = (),
) -> Combination:
    """The published method (eq. 1 to 28). A load that is None does not act on the dam.

    `outlets` are failure probabilities; floods, storm, temperature and ice are annual exceedance probabilities.
    The two `required_` lists give the outlets needed in each of `floods`.
    """
    failing = checks.probabilities("outlets", outlets)
    design, check = checks.probability("design_flood", design_flood), checks.probability("check_flood", check_flood)
    if check > design:
        raise ValueError(f"check_flood is {check:g}, but must be no likelier than design_flood, {design:g}")
    weights = complete_group(checks.probabilities("floods", floods))

    def weighted_shortfall(name: str, required: Sequence[int]) -> float:
        if not len(weights):
            raise ValueError("floods is empty, but an earthquake or a breach upstream needs the complete group")
        checks.same_length(**{"floods": weights, name: checks.sequence(name, required)})
        bounds = [shortfall_bound(failing, checks.count(f"{name}[{j}]", m)) for j, m in enumerate(required)]
        return min(float(weights @ bounds), 1.0)

    any_outlet = any_of(failing)
    at_design = shortfall_bound(failing, checks.count("required_at_design", required_at_design))
    earthquake = upstream = 0.0
    if quake_return_period is not None:
        damage = damaging_earthquake(quake_return_period, quake_non_exceedance)
        earthquake = damage * weighted_shortfall("required_after_quake", required_after_quake)
    if breach := checks.probability("upstream_breach", upstream_breach):
        upstream = breach * (check + (1 - check) * weighted_shortfall("required_with_breach", required_with_breach))
    return combine(
        flood=design * at_design * (1 - check) + check * any_outlet,
        above_normal_pool=design * any_outlet,
        earthquake=earthquake,
        upstream=upstream,
        storm=storm,
        temperature=temperature,
        ice=ice,
        further=any_of(checks.probabilities("further_hazards", further_hazards)),
    )


def damaging_earthquake(return_period: float, non_exceedance: float) -> float:
    """Annual probability that the design acceleration is exceeded (eq. 7)."""
    exceedance = 1 - checks.probability("quake_non_exceedance", non_exceedance)
    return exceedance / checks.scalar("quake_return_period", return_period, 1)


def combine(
    *,
    flood: float,
    above_normal_pool: float,
    earthquake: float,
    upstream: float,
    storm: float | None,
    temperature: float | None,
    ice: float | None,
    further: float,
) -> Combination:
    """Add the weather loads (eq. 16 to 23) for the published and the exact method."""

    def load(name: str, exceedance: float | None) -> float:
        if exceedance is None:
            return 0.0
        x = checks.scalar(name, exceedance, 0, 1)
        return x * above_normal_pool + max(COMPANION_LOAD - x, 0.0) * COMPANION_LOAD * flood

    waves, heat, frost = load("storm", storm), load("temperature", temperature), load("ice", ice)
    weather = any_of([waves * (1 - frost) + frost * (1 - waves), heat])
    return Combination(flood, earthquake, waves, heat, frost, weather, upstream, further, above_normal_pool)


def overflow(
    capacity: Capacity,
    floods: ArrayLike,
    curve: ExceedanceCurve,
    extra: float = 0.0,
    ceiling: float = np.inf,
    years: float = 1.0,
) -> Array:
    """Exact probability, within `years`, of a flood above each of `floods` that the spillway does not pass.

    The outlets must also pass `extra`, a drawdown or a breach wave. A flood above `ceiling` is never passed.
    """
    passed = np.minimum(capacity.values - extra, ceiling)
    chances = np.minimum.outer(curve.exceedance(floods, years), curve.exceedance(passed, years))
    return np.minimum(chances @ capacity.probabilities, 1.0)


def gates_to_blame(capacity: Capacity, curve: ExceedanceCurve) -> float:
    """Exact annual probability of a flood that the full spillway would pass and the working outlets do not."""
    chances = curve.exceedance(capacity.values)
    return min(float(capacity.probabilities @ (chances - chances[-1])), 1.0)
