"""A column that is implausibly large or small is probably in another unit, so the user is asked."""

from dataclasses import dataclass

from .. import notation, size_limits
from . import units
from .answers import Ambiguous
from .headers import Column


@dataclass(frozen=True)
class _Range:
    """Of a column's largest value."""

    unit: str
    least: float
    usual: float
    """Above this, a column with no unit is asked about."""
    most: float
    likely: tuple[str, ...]
    """The units that it is most often mistaken for, the likeliest first."""


# The upper ends lie above the largest reservoir, river flood and ground motion known, and the highest dam site.
_RANGES = {
    "volume": _Range("10⁶ m³", 1e-3, 5000, size_limits.STORAGE, ("m³", "10³ m³", "acre-ft", "km³")),
    "discharge": _Range("m³/s", 1e-2, 60_000, 400_000, ("ft³/s", "l/s", "10³ m³/s")),
    "length": _Range("m", -1000, 3000, 5500, ("ft", "cm", "mm")),
    "acceleration": _Range("g", 5e-3, 4, 10, ("m/s²", "% g", "cm/s²")),
    "time": _Range("hours", 0.05, 24 * 120, 24 * 3650, ("minutes", "seconds")),
}
_NEAR = 10.0
"""In metres."""


def require_plausible(column: Column, unit: str | None, values: list[float | None], lines: list[int]) -> None:
    """`values` are in the field's unit, and `unit` is the one that the file gave."""
    field, numbered = column.field, [(value, line) for value, line in zip(values, lines, strict=True) if value]
    if numbered and field.floor is not None and max(numbered)[0] < field.floor:
        raise ValueError(
            f"line {max(numbered)[1]}: the levels end at {max(numbered)[0]:g} m, below the reservoir's floor at "
            f"{field.floor:g} m. Give elevations on its datum, and not heads or depths."
        )
    limits = _RANGES.get(units.dimension(field.unit) or "")
    # Other times are intervals between tests or repairs, which have no usual size.
    if not limits or not numbered or column.is_confirmed or (limits.unit == "hours" and field.name != "time"):
        return
    (largest, line), given = max(numbered), unit or field.unit
    if largest < 0 < limits.least:
        return
    written = units.convert(largest, field.unit, given)

    def fits(other: str, most: float) -> bool:
        return limits.least <= units.convert(written, other, limits.unit) <= most

    if fits(given, limits.most if unit else limits.usual):
        if unit or not field.level or not _reaches_only_in_feet(field.level, [value for value, _ in numbered]):
            return
        doubt = f"the levels end at {written:g}, but the dam's crest is at {field.level:g} m."
    else:
        size = "small" if units.convert(written, given, limits.unit) < limits.least else "large"
        doubt = f"{notation.number(written)} {given.replace('10⁶', 'million')} is implausibly {size} for {field.label}."
    likely = [
        each for each in dict.fromkeys([*limits.likely, limits.unit]) if each != given and fits(each, limits.usual)
    ]
    offer = f" Is it in {likely[0]}?" if likely else ""
    choices = dict.fromkeys([*likely, given, *units.alike(field.unit)])
    raise Ambiguous(f"line {line}: {doubt}{offer} Say which unit it is in.", f"unit:{field.name}", list(choices))


def _reaches_only_in_feet(level: float, values: list[float]) -> bool:
    """The table is about the dam's levels if it is read in feet, and lies wholly above them in metres."""
    low, high = (units.convert(end, "ft", "m") for end in (min(values), max(values)))
    return min(values) > level + _NEAR and low - _NEAR <= level <= high + _NEAR
