"""A dam's breach, and the reach of the river that carries its wave to the next dam."""

from typing import Literal

from . import fields as f
from .part import Part, Problem

_SHAPE = ("bottom_width", "side_slope", "formation_time")
_VALLEY = ("width", "slope", "roughness")


class Breach(Part):
    peak: float | None = f.positive(
        "Breach peak discharge",
        "m³/s",
        None,
        help="If given, the wave is a triangle with this peak. Left empty, the breach grows through the reservoir.",
    )
    volume: float | None = f.positive(
        "Volume released", "10⁶ m³", None, help="Left empty, it follows from the reservoir's storage."
    )
    depth: float | None = f.positive(
        "Depth of the breach", "m", None, maximum=1000, help="From the crest down to the breach's bottom."
    )
    kind: Literal["embankment", "concrete"] = f.choice(
        "What breaches",
        "embankment",
        help="An embankment erodes, after Froehlich (2008). A concrete dam loses the width that you state, with "
        "upright sides, in a tenth of an hour.",
    )
    bottom_width: float | None = f.positive(
        "Width at the breach's bottom", "m", None, maximum=1e5, help="Left empty, it is Froehlich's."
    )
    side_slope: float | None = f.number(
        "Slope of the breach's sides",
        "",
        None,
        maximum=10,
        slider=(0, 3),
        help="Horizontal to vertical. Left empty, it follows from what breaches.",
    )
    formation_time: float | None = f.number(
        "Time that the breach takes to form",
        "hours",
        None,
        maximum=1000,
        slider=(0, 12),
        help="Left empty, it follows from what breaches.",
    )
    attenuation: float = f.share(
        "Share of the peak that reaches the next dam",
        1.0,
        minimum=0.01,
        slider=(0.01, 1),
        help="In place of a reach. It acts on this dam's own breach, and keeps its volume. 1 errs toward safety.",
    )
    concurrent_flood: float = f.annual(
        "Flood at the next dam meanwhile (AEP)",
        0.01,
        open_ends=True,
        slider=(1e-4, 0.9),
        assumed=True,
        help="For a failure with no flood behind it. The wave's peak is taken to arrive with this flood's.",
    )

    def check(self) -> None:
        if self.peak:
            return
        if self.kind == "concrete" and not self.bottom_width:
            raise Problem("bottom_width", "is missing, but a concrete dam's breach needs the width that it loses")
        if not self.depth and any(getattr(self, name) is not None for name in _SHAPE):
            raise Problem("depth", "is missing, but a breach that has a shape needs its depth")


class Reach(Part):
    """Either a travel time, or the valley from which it follows."""

    travel_time: float | None = f.positive(
        "Travel time to the next dam", "hours", None, maximum=1000, slider=(0.1, 100), log=True
    )
    weight: float = f.share(
        "Muskingum's weight X",
        0.5,
        maximum=0.5,
        slider=(0, 0.5),
        help="With a travel time. At 0.5 the wave keeps its peak, which errs toward safety. Rivers have 0.1 to 0.3.",
    )
    length: float | None = f.positive("Length of the valley", "km", None, maximum=5000, slider=(1, 300), log=True)
    width: float | None = f.positive(
        "Width of the valley", "m", None, maximum=1e5, slider=(20, 5000), log=True, help="That the wave floods."
    )
    slope: float | None = f.positive(
        "Slope of the valley", "m/m", None, maximum=0.5, slider=(1e-4, 0.05), log=True, help="0.002 is 2 m in a km."
    )
    roughness: float | None = f.positive(
        "Roughness of the valley", "s/m^⅓", None, maximum=0.5, slider=(0.02, 0.15), help="Manning's n."
    )

    def check(self) -> None:
        if self.travel_time:
            for name in (name for name in _VALLEY if getattr(self, name)):
                raise Problem(name, "describes the valley, but a travel time is given too. Give one of them")
            return
        for name in (name for name in ("length", *_VALLEY) if not getattr(self, name)):
            raise Problem(name, "is missing. A reach needs a travel time, or its length, width, slope and roughness")
        if "weight" in self.given():
            raise Problem("weight", "goes with a travel time. For a valley it is computed")
