"""Scenarios, measures and uncertain inputs, which name inputs by path and outlive them; and limit lines."""

from collections.abc import Mapping
from typing import Literal

from . import fields as f
from .part import Part, Problem


class Scenario(Part):
    """With a cost, it is a measure."""

    name: str = f.text("Name")
    cost: float | None = f.number(
        "Cost", "", None, help="Of building it, in the study's currency. A scenario with a cost is a measure."
    )
    life: float = f.positive("Life", "years", 30.0, maximum=1000, assumed=True)
    upkeep: float = f.number("Upkeep", "a year", 0.0)
    changes: Mapping[str, bool | int | float | str] = f.by_path(
        "Changed inputs", help="An empty text removes the value."
    )


class Uncertain(Part):
    path: str = f.text("Input", f.REQUIRED)
    distribution: Literal["lognormal", "normal", "uniform", "log-uniform", "triangular"] = f.choice(
        "Distribution",
        "lognormal",
        help="The study's value is the median of a lognormal or a normal, and the triangle's peak.",
    )
    error_factor: float | None = f.number(
        "Error factor",
        "",
        None,
        minimum=1,
        maximum=1e6,
        open_ends=True,
        help="For a lognormal: the 95th percentile over the median.",
    )
    sd: float | None = f.positive(
        "Standard deviation", "", None, help="For a normal, in the input's own unit. It suits a level."
    )
    minimum: float | None = f.number("Minimum", "", None, minimum=-1e30)
    maximum: float | None = f.number("Maximum", "", None, minimum=-1e30)

    def check(self) -> None:
        if self.distribution == "lognormal":
            if self.error_factor is None:
                raise Problem("error_factor", "is missing, and a lognormal needs one")
        elif self.distribution == "normal":
            if self.sd is None:
                raise Problem("sd", "is missing, and a normal needs one")
        elif self.minimum is None or self.maximum is None:
            raise Problem("minimum", f"and maximum must be given for a {self.distribution} input")
        elif self.distribution == "log-uniform" and self.minimum <= 0:
            raise Problem("minimum", f"is {self.minimum:g}, but must be above 0 for a log-uniform input")
        if self.minimum is not None and self.maximum is not None and self.minimum >= self.maximum:
            raise Problem("maximum", f"is {self.maximum:g}, but must exceed the minimum")


class RiskLimit(Part):
    name: str = f.text("Name")
    probability: float = f.annual("Limit at one death", open_ends=True, slider=(1e-7, 0.1))
    slope: float = f.number("Slope", "", 1.0, maximum=5, slider=(0, 3), help="The limit falls as N to this power.")
    caps_lives_a_year: bool = f.flag(
        "Also caps lives a year", True, help="With a slope of 1, the risk to life must stay below the limit too."
    )


USACE_GUIDELINE = RiskLimit(name="USACE guideline, 0.001 lives a year", probability=1e-3)
