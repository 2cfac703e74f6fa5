"""What must move along with an input that a what-if changes, if the dam is to stay the same dam."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from .model import Dam, Study
from .part import StudyError
from .paths import exists, is_within, locate, with_values
from .placeholders import with_narrow_marks
from .reservoir import Reservoir
from .spillway import Outlets

_ALMOST_NOTHING = 1e-6
"""A capacity must be above 0."""
_SETS_A_CAPACITY = re.compile(r"\.(surcharge_level|sill_level|width|area|coefficient|rating|rating_of)(\.|$)")


def with_all_that_follows(study: Study, values: Mapping[str, Any]) -> Study:
    return followed(study, with_values(with_narrow_marks(study), values), values.keys())


def followed(before: Study, after: Study, stated: Collection[str]) -> Study:
    """`stated` are the paths that were changed. What lies at or below one of them stays as it is stated."""
    _require_the_same_duration(before, after, stated)
    capacities = following_capacities(before, after, stated)
    after = with_values(after, capacities | _unstated(_gates(before, stated), stated))
    return with_values(after, _unstated(_ranges(before, after, {*stated, *capacities}), stated))


def _require_the_same_duration(before: Study, after: Study, stated: Collection[str]) -> None:
    """No curve can follow its critical duration."""
    for floods, _, name in (path.rpartition(".") for path in stated):
        if name != "duration" or not floods.endswith(".floods") or not exists(before, floods):
            continue
        old, new = (locate(study, floods).value for study in (before, after))
        if old and new and old.duration and old.duration != new.duration and old.revised(duration=new.duration) == new:
            raise StudyError(
                f"{floods}.duration says what the flood curve is of. Give the curve of the new duration too."
            )


def following_capacities(before: Study, after: Study, stated: Collection[str]) -> dict[str, Any]:
    """A capacity is the discharge at the surcharge pool, so it follows that pool, the sill and the outlet's size."""
    dams = {path.split(".")[1] for path in stated if _SETS_A_CAPACITY.search(path)} & {*before.dams} & {*after.dams}
    return _unstated((change for key in dams for change in _capacities(key, before.dams[key], after.dams[key])), stated)


def following_ratings(before: Study, values: Mapping[str, Any]) -> dict[str, Any]:
    """An outlet that has a size or a rating is routed by that, so an uncertain capacity must scale it."""
    changes: dict[str, Any] = {}
    for outlet, _, name in (path.rpartition(".") for path in values):
        if name == "capacity" and isinstance(row := locate(before, outlet).value, Outlets):
            ratio = values[f"{outlet}.capacity"] / row.capacity
            changes |= {
                f"{outlet}.rating.{n}.discharge": each.discharge * ratio for n, each in enumerate(row.rating, 1)
            }
            if row.width or row.area:
                changes[f"{outlet}.coefficient"] = (
                    values.get(f"{outlet}.coefficient", row.discharge_coefficient) * ratio
                )
    return changes


def _unstated(changes: Iterable[tuple[str, Any]], stated: Collection[str]) -> dict[str, Any]:
    return {path: new for path, new in changes if not any(is_within(path, at) for at in stated)}


def _tidy(value: float) -> float:
    # Rounding lets a change that is taken back restore the very same numbers.
    return float(f"{value:.12g}")


def _ranges(before: Study, after: Study, stated: Collection[str]) -> Iterator[tuple[str, Any]]:
    """An input's uncertainty moves with it, or else the mean would not see the change."""
    for number, row in enumerate(before.uncertainty, 1):
        if row.path not in stated or not (exists(before, row.path) and exists(after, row.path)):
            continue
        place, new, at = locate(before, row.path), locate(after, row.path).value, f"uncertainty.{number}"
        if not place.spec.is_numeric or None in (place.value, new) or place.value == new:
            continue
        is_scaled = place.spec.minimum >= 0 and place.value > 0
        if is_scaled and new == 0:
            yield at, {"path": row.path, "error_factor": 2}  # A lognormal about 0 is 0.
            continue
        for end in ("minimum", "maximum"):
            if (old := getattr(row, end)) is not None:
                yield f"{at}.{end}", _tidy(old * new / place.value if is_scaled else old + new - place.value)


def _capacities(key: str, old: Dam, new: Dam) -> Iterator[tuple[str, float]]:
    if not (old.reservoir and new.reservoir and old.spillway and new.spillway):
        return
    for name, row in new.spillway.outlets.items():
        if (was := old.spillway.outlets.get(name)) and _description(was) == _description(row):
            earlier, later = _relative_discharge(was, old.reservoir), _relative_discharge(row, new.reservoir)
            ratio = max(later / earlier, _ALMOST_NOTHING) if earlier > 0 else 1.0
            # With no rating, nothing shows that a higher pool passes more.
            if ratio < 1 or (ratio > 1 and row.is_rated):
                yield f"dams.{key}.spillway.outlets.{name}.capacity", _tidy(row.capacity * ratio)


def _gates(before: Study, stated: Collection[str]) -> Iterator[tuple[str, str]]:
    """A gate that no longer needs power can still jam."""
    for outlet, _, name in (path.rpartition(".") for path in stated):
        if name == "needs_power" and exists(before, outlet):
            row = locate(before, outlet).value
            if row.needs_power and not row.gate:
                yield f"{outlet}.gate", "yes"


def _description(row: Outlets) -> tuple[object, ...]:
    return row.flow, bool(row.rating), row.sill_level is None, bool(row.width or row.area)


def _relative_discharge(row: Outlets, reservoir: Reservoir) -> float:
    """At the surcharge pool, but for a factor that stays as long as the outlet is described in the same way."""
    level = reservoir.surcharge_level
    if row.rating:
        return float(row.rated_discharge(level))
    size = row.width or row.area
    head = level - (reservoir.normal_level if row.sill_level is None else row.sill_level)
    return (size * row.discharge_coefficient if size else 1.0) * float(max(head, 0.0) ** row.exponent)
