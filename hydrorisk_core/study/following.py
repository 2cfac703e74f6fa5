"""What must move along with an input that a what-if changes, if the dam is to stay the same dam."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from .model import Study
from .paths import exists, is_within, locate, with_values


def with_all_that_follows(study: Study, values: Mapping[str, Any]) -> Study:
    return followed(study, with_values(study, values), values.keys())


def followed(before: Study, after: Study, stated: Collection[str]) -> Study:
    """`stated` are the paths that were changed. What lies at or below one of them stays as it is stated."""
    further = {**dict(_ranges(before, after, stated)), **dict(_capacities(before, after, stated))}
    return with_values(
        after, {path: new for path, new in further.items() if not any(is_within(path, at) for at in stated)}
    )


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


def _capacities(before: Study, after: Study, stated: Collection[str]) -> Iterator[tuple[str, float]]:
    """A capacity is stated at the surcharge pool, so a lower one must not make the outlets larger."""
    for key in {path.split(".")[1] for path in stated if path.endswith(".reservoir.surcharge_level")} & set(
        before.dams
    ):
        old, new = before.dams[key], after.dams[key]
        if not (old.reservoir and new.reservoir and new.spillway):
            continue
        for name, row in new.spillway.outlets.items():
            if row.sill_level is not None and not row.rating and row.sill_level < old.reservoir.surcharge_level:
                heads = [each.surcharge_level - row.sill_level for each in (old.reservoir, new.reservoir)]
                capacity = row.capacity * (heads[1] / heads[0]) ** row.exponent
                yield f"dams.{key}.spillway.outlets.{name}.capacity", _tidy(capacity)
