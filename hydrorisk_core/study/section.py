"""A section through a concrete gravity dam."""

from functools import cached_property
from typing import Any, Literal

from .. import size_limits
from ..methods.outline import Outline
from . import fields as f
from .part import Part, Problem
from .variable import Variable, require_possible

ZERO = Variable(mean=0)


class Corner(Part):
    """In a file, [x, y] will do."""

    x: float = f.number("Downstream of the heel, x", "m", minimum=-1000, maximum=1000)
    y: float = f.number("Above the base, y", "m", maximum=1000)

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"x": data[0], "y": data[1]} if isinstance(data, list | tuple) and len(data) == 2 else data


class PrintedResult(Part):
    """What another assessment found, to be shown beside ours."""

    mode: Literal["sliding", "overturning"] = f.choice("Mode")
    annual: float | None = f.annual("Printed probability", None)
    lifetime: float | None = f.probability("Printed probability over the life", None)
    remark: str = f.text("Why it may differ")


class GravitySection(Part):
    pool_level: Variable = f.variable("Pool level", "m", minimum=-1000, maximum=10_000)
    friction: Variable = f.variable("Friction, tan φ", slider=(0.3, 1.6), help="Between the concrete and the rock.")
    cohesion: Variable = f.variable("Cohesion", "kPa", ZERO, slider=(0, 2000), help="Acts only where there is contact.")
    drain_effectiveness: Variable = f.variable(
        "Drain effectiveness", "", ZERO, maximum=1, slider=(0, 0.67),
        help="Share of the net head that the drains remove. Usually 0.25 to 0.5, and at most 0.67.",
    )  # fmt: skip
    drain_distance: Variable = f.variable("Drains, from the heel", "m", ZERO)
    crushing_strength: Variable | None = f.variable(
        "Rock crushing strength", "kPa", None,
        help="Sets the pivot of overturning. Left empty, the dam turns about its toe.",
    )  # fmt: skip
    intensity: Variable | None = f.variable(
        "Earthquake intensity", "MSK", None, slider=(2, 9),
        help="Intensity 6 is a ground acceleration of 0.05 g, and each degree doubles it.",
    )  # fmt: skip
    tailwater_level: Variable | None = f.variable(
        "Tailwater level", "m", None, minimum=-1000, maximum=10_000, help="Left empty, the toe is dry."
    )
    concrete_unit_weight: Variable = f.variable(
        "Concrete unit weight", "kN/m³", Variable(mean=24), slider=(20, 27), assumed=True
    )
    silt_depth: Variable = f.variable("Silt depth", "m", ZERO, slider=(0, 100))
    silt_lateral_unit_weight: Variable = f.variable(
        "Silt lateral unit weight", "kN/m³", ZERO, slider=(0, 10),
        help="Submerged unit weight times the coefficient of lateral pressure.",
    )  # fmt: skip
    base_level: float = f.level("Base level", 0.0)
    upstream_face: tuple[Corner, ...] = f.table("Upstream face", f.REQUIRED, 100, help="From the heel, (0, 0), up.")
    downstream_face: tuple[Corner, ...] = f.table("Downstream face", f.REQUIRED, 100, help="From the toe up.")
    service_life: float = f.number("Service life", "years", 100.0, minimum=1, maximum=10_000, slider=(1, 200))
    trials: int = f.integer("Monte Carlo trials", 100_000, 100, size_limits.TRIALS)
    target_cov: float = f.number(
        "Wanted precision", "CoV", 0.05, minimum=0.005, maximum=0.5,
        help="The standard error of the probability, as a share of the probability.",
    )  # fmt: skip
    seed: int = f.integer("Seed", 0, 0, 2**31, help="The same seed gives the same random numbers.")
    printed: tuple[PrintedResult, ...] = f.table("Published results", most=10)

    @cached_property
    def outline(self) -> Outline:
        faces = ([(corner.x, corner.y) for corner in face] for face in (self.upstream_face, self.downstream_face))
        return Outline.checked(*faces)

    def check(self) -> None:
        try:
            width = self.outline.base_width
        except ValueError as error:
            raise Problem(*str(error).split(" ", 1)) from None
        require_possible(self)
        if (self.drain_distance.mean or self.drain_distance.maximum or 0) >= width:
            raise Problem("drain_distance", f"must be less than the base width, {width:g} m")


STARTER = {
    "upstream_face": [[0, 0], [0, 50]],
    "downstream_face": [[40, 0], [6, 43], [6, 50]],
    "pool_level": {"distribution": "normal", "mean": 45, "sd": 1, "period": 1},
    "friction": {"distribution": "lognormal", "mean": 0.8, "cov": 0.15},
    "cohesion": {"distribution": "lognormal", "mean": 200, "cov": 0.4},
}
