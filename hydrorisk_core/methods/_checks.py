"""Argument checks whose errors name the value at fault."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def within(name: str, values: ArrayLike, low: float = -np.inf, high: float = np.inf) -> Array:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} is {values!r}, but must hold numbers") from None
    good = (array >= low) & (array <= high) & np.isfinite(array)
    if not good.all():
        place = tuple(np.argwhere(~good)[0])
        index = "".join(f"[{i}]" for i in place)
        if np.isfinite(high):
            rule = f"lie between {low:g} and {high:g}"
        else:
            rule = f"be finite and at least {low:g}" if np.isfinite(low) else "be finite"
        raise ValueError(f"{name}{index} is {array[place]:g}, but must {rule}")
    return array


def sequence(name: str, values: ArrayLike, low: float = -np.inf, high: float = np.inf) -> Array:
    array = within(name, values, low, high)
    if array.ndim != 1:
        raise ValueError(f"{name} is {values!r}, but must be a flat list of numbers")
    return array


def probabilities(name: str, values: ArrayLike) -> Array:
    return sequence(name, values, 0, 1)


def scalar(name: str, value: float, low: float = -np.inf, high: float = np.inf) -> float:
    array = within(name, value, low, high)
    if array.ndim:
        raise ValueError(f"{name} is {value!r}, but must be one number")
    return float(array)


def positive(name: str, value: float) -> float:
    if (number := scalar(name, value)) <= 0:
        raise ValueError(f"{name} is {number:g}, but must be above 0")
    return number


def rising(name: str, values: Array, strictly: bool = True) -> None:
    if len(values) < 2:
        raise ValueError(f"{name} needs at least two values")
    for row in np.flatnonzero(np.diff(values) <= 0 if strictly else np.diff(values) < 0) + 1:
        raise ValueError(f"{name}[{row}] is {values[row]:g}, but must rise from the value before, {values[row - 1]:g}")


def probability(name: str, value: float) -> float:
    return scalar(name, value, 0, 1)


def count(name: str, value: float, low: int = 0) -> int:
    if not scalar(name, value, low).is_integer():
        raise ValueError(f"{name} is {value}, but must be a whole number")
    return int(value)


def same_length(**lists: Any) -> None:
    lengths = {name: np.size(values) for name, values in lists.items()}
    if len(set(lengths.values())) > 1:
        told = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise ValueError(f"The lists must be equally long, but {told}")
