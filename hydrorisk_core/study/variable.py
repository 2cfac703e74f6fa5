"""An input that may be fixed or random."""

import math
from typing import Any, Literal

from .. import notation
from . import fields as f
from .part import Part, Problem

_ANY = -math.inf
_MOST_DEVIATIONS = 6
"""A mean that lies further outside its own ends leaves next to nothing of the distribution between them."""
IN_OWN_UNIT = ("mean", "sd", "minimum", "mode", "maximum")


def fields_used_by(distribution: str) -> tuple[str, ...]:
    if distribution == "fixed":
        return ("mean",)
    if distribution == "uniform":
        return ("minimum", "maximum", "period")
    if distribution == "triangular":
        return ("minimum", "mode", "maximum", "period")
    return ("mean", "sd", "cov", "minimum", "maximum", "period")


class Variable(Part):
    """In a file, a plain number stands for a fixed value."""

    distribution: Literal["fixed", "normal", "lognormal", "uniform", "triangular", "gumbel"] = f.choice(
        "Distribution", "fixed"
    )
    mean: float | None = f.number("Mean", "", None, _ANY, help="Before any truncation. For a fixed input, its value.")
    sd: float | None = f.number("Standard deviation", "", None)
    cov: float | None = f.number(
        "CoV", "", None, slider=(0, 1), help="Coefficient of variation: the standard deviation over the mean."
    )
    minimum: float | None = f.number("Minimum", "", None, _ANY, help="Truncates the distribution.")
    mode: float | None = f.number("Mode", "", None, _ANY, help="The peak of a triangular distribution.")
    maximum: float | None = f.number("Maximum", "", None, _ANY, help="Truncates the distribution.")
    period: float | None = f.number(
        "Largest in",
        "years",
        None,
        minimum=1,
        maximum=1e6,
        help="For a load that recurs: the distribution is that of the largest value in this many years. "
        "Left empty, one value holds for the year and for the whole life.",
    )

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"mean": data} if isinstance(data, int | float | str) else data

    @property
    def used(self) -> tuple[str, ...]:
        return fields_used_by(self.distribution)

    @property
    def spread(self) -> float:
        return self.sd if self.sd is not None else abs((self.cov or 0) * (self.mean or 0))

    @property
    def is_random(self) -> bool:
        return self.distribution in ("uniform", "triangular") or (self.distribution != "fixed" and self.spread > 0)

    def check(self) -> None:
        by_ends = self.distribution in ("uniform", "triangular")
        for name in self.used[:-1] if by_ends else ("mean",):
            if getattr(self, name) is None:
                raise Problem(name, f"is missing, and a {self.distribution} input needs it")
        for name in [name for name in self.given() if name not in (*self.used, "distribution")]:
            raise Problem(name, f"is given, but a {self.distribution} input has no use for it. Remove it")
        if "sd" in self.used and (self.sd is None) == (self.cov is None):
            raise Problem("sd", "or cov must be given" if self.sd is None else "and cov are both given. Remove one")
        if self.distribution == "lognormal" and (self.mean or 0) <= 0:
            raise Problem("mean", f"is {notation.exact(self.mean or 0)}, but a lognormal input needs one above 0")
        low, high = self.ends
        if low >= high:
            raise Problem("maximum", f"is {notation.exact(high)}, but must exceed the minimum")
        if self.mode is not None and not low <= self.mode <= high:
            raise Problem("mode", f"is {notation.exact(self.mode)}, but must lie between the minimum and the maximum")
        margin = _MOST_DEVIATIONS * self.spread
        if self.mean is not None and not low - margin <= self.mean <= high + margin:
            raise Problem("mean", f"is {notation.exact(self.mean)}, far outside its own minimum and maximum")

    @property
    def ends(self) -> tuple[float, float]:
        return -math.inf if self.minimum is None else self.minimum, math.inf if self.maximum is None else self.maximum

    def describe(self) -> str:
        shown = [f"{name} {notation.number(value)}" for name, value in self.given().items() if name in self.used]
        return (
            notation.number(self.mean or 0)
            if self.distribution == "fixed"
            else f"{self.distribution}: " + ", ".join(shown)
        )


def require_possible(part: Part) -> None:
    """The centre of every variable of a part must be physically possible, though its tails need not be."""
    for name, spec in part.specs().items():
        if isinstance(variable := getattr(part, name), Variable):
            for field in ("mean", "mode") if variable.mean is not None else ("minimum", "maximum"):
                if (value := getattr(variable, field)) is not None and not spec.allows(value):
                    raise Problem(f"{name}.{field}", f"is {notation.exact(value)}, but must be {spec.range_text()}")
