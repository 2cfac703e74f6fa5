"""The rows and smaller parts of a gravity section."""

from typing import Any, Literal

from . import fields as f
from .part import Part
from .variable import Variable, require_possible


class Corner(Part):
    """In a file, [x, y] will do."""

    x: float = f.number("Downstream of the heel, x", "m", minimum=-1000, maximum=1000)
    y: float = f.number("Above the base, y", "m", maximum=1000)

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"x": data[0], "y": data[1]} if isinstance(data, list | tuple) and len(data) == 2 else data


class Gallery(Part):
    x: float = f.number("Upstream wall, from the heel", "m", minimum=-1000, maximum=1000)
    y: float = f.number("Floor, above the base", "m", maximum=1000)
    width: float = f.positive("Width", "m")
    height: float = f.positive("Height", "m")


class Joint(Part):
    level: float = f.level("Joint level")


class Zone(Part):
    """Concrete of one grade. It reaches from the top of the zone below up to its own."""

    name: str = f.text("Name")
    top_level: float = f.level("Top level")
    compressive_strength: Variable = f.variable("Compressive strength", "kPa", Variable(mean=10_000), assumed=True)
    friction: Variable = f.variable("Joint friction, tan φ", "", Variable(mean=0.8), slider=(0.3, 1.6), assumed=True)
    cohesion: Variable = f.variable("Joint cohesion", "kPa", Variable(mean=0), slider=(0, 2000))

    def check(self) -> None:
        require_possible(self)


class Tailwater(Part):
    pool_level: float = f.level("Pool level")
    tailwater_level: float = f.level("Tailwater level")


class Correlation(Part):
    first: str = f.text("One input", f.REQUIRED, help="Such as friction, or zones.KEY.friction.")
    second: str = f.text("The other input", f.REQUIRED)
    coefficient: float = f.number(
        "Correlation", minimum=-1, maximum=1, slider=(-1, 1), help="Between the standard normals behind the two inputs."
    )


def _required(mode: str, preset: float) -> Any:
    return f.positive(f"Required {mode} factor", "", preset, slider=(1, 4), assumed=True)


class UsualCase(Part):
    pool_level: float | None = f.level(
        "Pool level", None, help="Left empty: the median pool, or for the flood case the pool with an AEP of 0.1 %."
    )
    tailwater_level: float | None = f.level("Tailwater level", None, help="Left empty, it is the section's.")
    sliding: float = _required("sliding", 2.0)
    overturning: float = _required("overturning", 1.5)
    crushing: float = _required("crushing", 3.0)


class FloodCase(UsualCase):
    sliding: float = _required("sliding", 1.5)
    overturning: float = _required("overturning", 1.3)
    crushing: float = _required("crushing", 2.0)


class EarthquakeCase(UsualCase):
    sliding: float = _required("sliding", 1.1)
    overturning: float = _required("overturning", 1.1)
    crushing: float = _required("crushing", 1.1)
    acceleration: float | None = f.number(
        "Ground acceleration", "g", None, maximum=10, slider=(0, 1), help="Left empty, that with an AEP of 0.02 %."
    )


class LoadCases(Part):
    usual: UsualCase = f.part("Usual case", UsualCase())
    flood: FloodCase = f.part("Flood case", FloodCase())
    earthquake: EarthquakeCase = f.part("Earthquake case", EarthquakeCase())


class PrintedResult(Part):
    """What another assessment found, to be shown beside ours."""

    mode: Literal["sliding", "overturning", "crushing"] = f.choice("Mode")
    annual: float | None = f.annual("Printed probability", None)
    lifetime: float | None = f.probability("Printed probability over the life", None)
    remark: str = f.text("Why it may differ")
