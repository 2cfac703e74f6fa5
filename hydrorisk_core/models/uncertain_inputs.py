"""The study's uncertain inputs as functions of a standard normal variable, and the dams that each can reach."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import stats
from scipy.special import ndtr

from ..caching import cached
from ..methods import marginals
from ..methods._checks import Array
from ..study.crest import on_one_crest
from ..study.decisions import Uncertain
from ..study.fields import Spec
from ..study.following import following_capacities, following_ratings
from ..study.model import CORRELATIONS, Study
from ..study.paths import exists, locate, with_values
from ..study.placeholders import with_narrow_marks

PERCENTILE_95 = 1.6448536269514722
_FURTHEST_DRAW = 6.0


@cached(512)
def _marginal(row: Uncertain, value: float, spec: Spec) -> marginals.Marginal | None:
    """Cut off where the input itself stops being valid. None if the distribution cannot describe the input."""
    low = max(spec.minimum, -math.inf if row.minimum is None else row.minimum)
    high = min(spec.maximum, math.inf if row.maximum is None else row.maximum)
    if low >= high or (row.distribution == "lognormal" and value < 0):
        return None
    if row.distribution == "lognormal" and value == 0:
        return np.zeros_like
    if row.distribution == "lognormal":
        frozen = stats.lognorm(math.log(row.error_factor or 1) / PERCENTILE_95, scale=value)
    elif row.distribution == "normal":
        frozen = stats.norm(value, row.sd)
    elif row.distribution == "log-uniform":
        frozen = stats.loguniform(low, high)
    else:
        frozen = marginals.distribution(row.distribution, 0, 0, low, min(max(value, low), high), high)
    if spec.open_ends:
        low, high = math.nextafter(low, high), math.nextafter(high, low)
    try:
        drawn = marginals.largest_of(frozen, 1, low, high)
    except ValueError:
        return None
    return (lambda normal: np.round(drawn(normal))) if spec.kind == "integer" else drawn


@cached(128)
def input_marginals(study: Study) -> dict[str, marginals.Marginal]:
    """By path, for the rows that can be used."""
    found, counts = {}, Counter(row.path for row in study.uncertainty)
    for row in (row for row in study.uncertainty if counts[row.path] == 1):
        place = locate(study, row.path) if exists(study, row.path) else None
        if (
            place
            and place.spec.is_numeric
            and place.value is not None
            and (marginal := _marginal(row, place.value, place.spec))
        ):
            found[row.path] = marginal
    return found


def stated_ranges(study: Study) -> list[str]:
    """The paths that draw from the ranges of steps, of entered pools, of lives lost and of fitted records."""
    found = []
    for key, dam in study.dams.items():
        ranged = {f"{path}.steps.{name}": step for path, mode in dam.modes.items() for name, step in mode.steps.items()}
        parts: dict[str, Any] = {path: step for path, step in ranged.items() if step.has_a_range}
        if dam.pool_frequency and dam.pool_frequency.has_a_range:
            parts["pool_frequency"] = dam.pool_frequency
        if dam.floods and dam.floods.has_a_range:
            parts["floods"] = dam.floods
        if dam.has_ranges_of_lives:
            parts["consequences"] = dam.consequences
        found += [f"dams.{key}.{path}.percentile" for path, part in parts.items() if part.percentile is None]
    return found


def fitted_records(study: Study) -> list[str]:
    """The paths of the flood curves whose sampling error is not in the figures as stated."""
    return [
        f"dams.{key}.floods"
        for key, dam in study.dams.items()
        if dam.floods and dam.floods.has_a_range and not dam.floods.is_expected and dam.floods.percentile is None
    ]


@cached(64)
def with_expected_floods(study: Study) -> Study:
    paths = fitted_records(study)
    return with_values(with_narrow_marks(study), {f"{path}.is_expected": True for path in paths}) if paths else study


def _percentile(normal: Array) -> Array:
    return ndtr(np.clip(normal, -_FURTHEST_DRAW, _FURTHEST_DRAW))


def all_marginals(study: Study) -> dict[str, marginals.Marginal]:
    return input_marginals(study) | dict.fromkeys(stated_ranges(study), _percentile)


def dams_reached(study: Study, path: str) -> list[str]:
    """Those whose verdict the input can change. A path that leads nowhere might have been meant for any."""
    part, key, field = [*path.split("."), "", ""][:3]
    if study.guideline.life_limits and part in ("dams", *CORRELATIONS):
        # A dam answers for the lives lost downstream too.
        return list(study.dams)
    if part == "dams" and key in study.dams:
        return [] if field == "consequences" else [key, *study.below(key)]
    if part in CORRELATIONS:
        return [key for key in study.dams if study.feeders[key]]
    return list(study.dams) if part == "basin_events" or not exists(study, path) else []


def rests_on_a_record(study: Study, dam: str) -> bool:
    """The sampling error of some fitted record reaches it."""
    return any(dam in dams_reached(study, path) for path in fitted_records(study))


def sampled_study(study: Study, drawn: Sequence[Mapping[str, float]]) -> Study:
    """With one draw of each uncertain input."""
    values = on_one_crest(study, drawn)
    sample = with_values(with_narrow_marks(study), values)
    return with_values(sample, following_capacities(study, sample, values.keys()) | following_ratings(study, values))
