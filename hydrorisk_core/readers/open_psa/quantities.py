"""Numbers of an Open-PSA model with their units. Everything is brought to hours, and a doubtful mix is refused."""

from collections.abc import Callable
from dataclasses import dataclass

_A_YEAR = 8760.0
# For each unit: its size in hours, and its power of time.
_UNITS = {
    "hours": (1.0, 1),
    "hours-1": (1.0, -1),
    "years": (_A_YEAR, 1),
    "years-1": (1 / _A_YEAR, -1),
    "fit": (1e-9, -1),
}
_PLAIN_UNITS = ("bool", "int", "float", "demands")
_CONVERSIONS = (24.0, 365.0, 365.25, 8760.0, 8766.0, 1e9)
_POWERS_WANTED = {
    "exponential": (-1, 1),
    "GLM": (0, -1, -1, 1),
    "Weibull": (1, 0, 1, 1),
    "periodic-test": (-1, 1, 1, 1),
}
_OF_ONE_UNIT = ("add", "sub", "min", "max", "mean", "neg", "abs", "uniform-deviate", "normal-deviate")


@dataclass(frozen=True)
class Quantity:
    value: float
    power: int = 0
    """Of time. A number without a unit has 0."""
    converted_from: str = ""
    """A unit other than hours. Beside it, a bare rate or time could be in either."""
    declared_in: str = ""
    """Its own unit, until it is joined with another value."""


def in_unit(inner: Quantity, unit: str | None) -> Quantity:
    if unit is None or unit in _PLAIN_UNITS:
        return inner
    if unit not in _UNITS:
        raise ValueError(f'the unit "{unit}" is not one of {", ".join([*_UNITS, *_PLAIN_UNITS])}')
    size, power = _UNITS[unit]
    if not inner.converted_from:
        return Quantity(inner.value * size, power, "" if size == 1 else unit, unit)
    if unit != inner.converted_from:
        raise ValueError(f"a value in {inner.converted_from} is said to be in {unit} too")
    return inner


def combined(tag: str, operation: Callable[..., float], arguments: list[Quantity]) -> Quantity:
    powers = [each.power for each in arguments]
    unit = next((each.converted_from for each in arguments if each.converted_from), "")
    power = 0
    if tag in ("mul", "div"):
        power = sum(powers) if tag == "mul" else powers[0] - sum(powers[1:])
        is_sound = not any(_converts(each.value) for each in arguments if not each.power)
    elif tag in _POWERS_WANTED:
        wanted = zip(arguments, _POWERS_WANTED[tag], strict=True)
        is_sound = all(each.power == own or each.value == 0 for each, own in wanted)
    elif tag == "lognormal-deviate" and len(arguments) == 3:
        power, is_sound = powers[0], not any(powers[1:])
    elif tag in _OF_ONE_UNIT:
        power, is_sound = powers[0], len(set(powers)) == 1
    else:
        is_sound = not any(powers)
    if unit and not is_sound:
        raise ValueError(
            f"<{tag}> joins a value in {unit} with one that has no unit, or a wrong one. Give each its unit"
        )
    try:
        value = operation(*(each.value for each in arguments))
    except (ArithmeticError, ValueError):
        raise ValueError(f"<{tag}> has no value for {[each.value for each in arguments]}") from None
    return Quantity(value, power, unit if power else "")


def _converts(factor: float) -> bool:
    """The model converts the unit itself, so converting it here would do so twice."""
    return any(abs(ratio - 1) < 1e-3 for size in _CONVERSIONS for ratio in (factor / size, factor * size))


def as_probability(quantity: Quantity) -> float:
    if unit := quantity.converted_from or quantity.declared_in:
        raise ValueError(f"a value in {unit} stands for a probability. Put it into an <exponential>")
    return quantity.value
