"""How an input is declared: its label, unit, valid range and slider scale, in one place."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, cast

from pydantic import Field

from .. import notation, size_limits

REQUIRED: Any = ...


@dataclass(frozen=True)
class Spec:
    kind: str
    """number, probability, integer, text, keys, paths, choice, flag, variable, part or table."""
    label: str
    help: str = ""
    unit: str = ""
    minimum: float = -math.inf
    maximum: float = math.inf
    open_ends: bool = False
    """The minimum and the maximum themselves are not allowed."""
    slider: tuple[float, float] | None = None
    log: bool = False
    assumed: bool = False
    """The default is a guess, and counts as an assumption until the study gives a value."""
    refers_to: str = ""
    """The value is the key of a row in this table. Each * stands for that step of the value's own path."""
    movable: bool = True
    """A slider or a tornado may move it by itself."""
    starter: Any = None
    """What a part holds when it is first added."""

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "probability", "integer")

    @property
    def is_level(self) -> bool:
        """Its zero is arbitrary, so it varies by metres and never by a factor."""
        return self.unit == "m" and self.minimum < 0

    def referred_table(self, holder: str) -> str:
        """The path of the table that the value at `holder` refers to."""
        steps = holder.split(".")
        return ".".join(steps[at] if step == "*" else step for at, step in enumerate(self.refers_to.split(".")))

    def read(self, value: Any) -> float:
        """The value as a number within the valid range."""
        if isinstance(value, str):
            try:
                value = notation.parse_number(value)
            except ValueError as error:
                raise ValueError(f"cannot be read: {error}") from None
        if isinstance(value, bool) or not isinstance(value, Real | int | float):
            raise ValueError(f"is {str(value)[:40]}, but must be a number")
        if not abs(cast(float, value)) <= 1e30:
            raise ValueError(f"is {str(value)[:40]}, but must be a finite number below 1e30")
        value = float(value)
        written = notation.exact(value)
        if not self.allows(value):
            if self.kind == "probability" and not 0 <= value <= 1:
                hint = f' For a percentage write "{written} %".' if 1 < value <= 100 else ""
                raise ValueError(f"is {written}, but a probability lies between 0 and 1.{hint}")
            raise ValueError(f"is {written}, but must be {self.range_text()}")
        if self.kind != "integer":
            return float(value)
        if value != int(value):
            raise ValueError(f"is {written}, but must be a whole number")
        return int(value)

    def allows(self, value: float) -> bool:
        return self.minimum < value < self.maximum if self.open_ends else self.minimum <= value <= self.maximum

    def range_text(self) -> str:
        words = ("above", "below") if self.open_ends else ("at least", "at most")
        ends = zip(words, (self.minimum, self.maximum), strict=True)
        return " and ".join(f"{word} {notation.number(end)}" for word, end in ends if math.isfinite(end))

    def write(self, value: Any) -> str:
        """The value as a reader sees it, without its unit."""
        if value is None:
            return "–"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if self.kind == "paths":
            return f"{len(value)} changed"
        if self.kind == "keys":
            return ", ".join(value)
        if self.kind == "probability":
            return notation.probability(value)
        return notation.number(value, 6) if self.is_numeric else str(value)


def _declare(default: Any, spec: Spec, **options: Any) -> Any:
    return Field(default, json_schema_extra={"spec": spec}, **options)  # type: ignore[dict-item]


def number(label: str, unit: str = "", default: Any = REQUIRED, minimum: float = 0, **details: Any) -> Any:
    return _declare(default, Spec("number", label, unit=unit, minimum=minimum, **details))


def positive(label: str, unit: str = "", default: Any = REQUIRED, **details: Any) -> Any:
    return number(label, unit, default, open_ends=True, **details)


def level(label: str, default: Any = REQUIRED, **details: Any) -> Any:
    return number(label, "m", default, minimum=-1000, maximum=10_000, **details)


def share(label: str, default: Any = REQUIRED, **details: Any) -> Any:
    return number(label, "", default, **{"maximum": 1, "slider": (0, 1), **details})


def probability(label: str, default: Any = REQUIRED, unit: str = "", lowest: float = 1e-6, **details: Any) -> Any:
    details = {"minimum": 0, "maximum": 1, "slider": (lowest, 1), "log": True, **details}
    return _declare(default, Spec("probability", label, unit=unit, **details))


def annual(label: str, default: Any = REQUIRED, **details: Any) -> Any:
    return probability(label, default, "a year", 1e-8, **details)


def integer(label: str, default: Any, minimum: int, maximum: int, **details: Any) -> Any:
    return _declare(default, Spec("integer", label, minimum=minimum, maximum=maximum, **details))


def text(label: str, default: Any = "", **details: Any) -> Any:
    return _declare(default, Spec("text", label, **details), max_length=size_limits.TEXT)


def keys(label: str, default: Any = REQUIRED, **details: Any) -> Any:
    return _declare(default, Spec("keys", label, **details))


def by_path(label: str, **details: Any) -> Any:
    return _declare({}, Spec("paths", label, **details), max_length=size_limits.ROWS)


def choice(label: str, default: Any = REQUIRED, **details: Any) -> Any:
    return _declare(default, Spec("choice", label, **details))


def flag(label: str, default: bool, **details: Any) -> Any:
    return _declare(default, Spec("flag", label, **details))


def variable(label: str, unit: str = "", default: Any = REQUIRED, minimum: float = 0, **details: Any) -> Any:
    """An input that may be fixed or random. A value outside its range is physically impossible."""
    return _declare(default, Spec("variable", label, unit=unit, minimum=minimum, **details))


def part(label: str, default: Any = None, starter: Mapping[str, Any] | None = None, **details: Any) -> Any:
    return _declare(default, Spec("part", label, starter=starter, **details))


def table(label: str, default: Any = (), most: int = size_limits.ROWS, **details: Any) -> Any:
    """Rows in order: a tuple of them, or a dictionary if each has a key."""
    return _declare(default, Spec("table", label, maximum=most, **details))
