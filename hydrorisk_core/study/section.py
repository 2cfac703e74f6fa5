"""A section through a concrete gravity dam."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from .. import size_limits
from ..caching import cached_property
from ..methods.gravity_body import Void
from ..methods.outline import Outline
from ..methods.reliability import correlation_factor
from . import fields as f
from .part import Part, Problem, require_rising, suggestion
from .section_parts import Corner, Correlation, Gallery, Joint, LoadCases, PrintedResult, Tailwater, Zone
from .variable import Variable, require_possible

ZERO = Variable(mean=0)


class GravitySection(Part):
    pool_level: Variable = f.variable("Pool level", "m", minimum=-1000, maximum=10_000)
    friction: Variable = f.variable("Friction, tan φ", slider=(0.3, 1.6), help="Between the concrete and the rock.")
    cohesion: Variable = f.variable("Cohesion", "kPa", ZERO, slider=(0, 2000), help="Acts only where there is contact.")
    drain_effectiveness: Variable = f.variable(
        "Drain effectiveness",
        "",
        ZERO,
        maximum=1,
        slider=(0, 0.67),
        help="Share of the net head that the drains remove. Usually 0.25 to 0.5, and at most 0.67.",
    )
    drain_distance: Variable = f.variable("Drains, from the heel", "m", ZERO)
    crushing_strength: Variable | None = f.variable(
        "Rock crushing strength",
        "kPa",
        None,
        help="Sets the pivot of overturning. Left empty, the dam turns about its toe.",
    )
    intensity: Variable | None = f.variable(
        "Earthquake intensity",
        "MSK",
        None,
        slider=(2, 9),
        help="Intensity 6 is a ground acceleration of 0.05 g, and each degree doubles it. "
        "Left empty, the dam's hazard curve is used, if it has one.",
    )
    anchor_force: Variable = f.variable(
        "Anchor force", "kN/m", ZERO, slider=(0, 10_000), help="Post-tensioned into the rock."
    )
    tailwater_level: Variable | None = f.variable(
        "Tailwater level",
        "m",
        None,
        minimum=-1000,
        maximum=10_000,
        help="Left empty, it follows the tailwater table, or the toe is dry.",
    )
    concrete_unit_weight: Variable = f.variable(
        "Concrete unit weight", "kN/m³", Variable(mean=24), slider=(20, 27), assumed=True
    )
    silt_depth: Variable = f.variable("Silt depth", "m", ZERO, slider=(0, 100))
    silt_lateral_unit_weight: Variable = f.variable(
        "Silt lateral unit weight",
        "kN/m³",
        ZERO,
        slider=(0, 10),
        help="Submerged unit weight times the coefficient of lateral pressure.",
    )
    silt_unit_weight: Variable = f.variable(
        "Silt unit weight, submerged",
        "kN/m³",
        Variable(mean=9),
        slider=(4, 14),
        assumed=True,
        help="For its pressure in an earthquake.",
    )
    compressive_strength: Variable | None = f.variable(
        "Rock compressive strength",
        "kPa",
        None,
        help="Set against the stress at the toe. Left empty, only the concrete is.",
    )
    wind_speed: Variable | None = f.variable(
        "Wind speed", "km/h", None, slider=(0, 200), help="Left empty, there are no waves."
    )
    ice_thrust: Variable = f.variable(
        "Ice thrust", "kN/m", ZERO, slider=(0, 500), help="At pool level. Of ice and waves, only the larger acts."
    )
    bridge_load: Variable = f.variable("Bridge weight", "kN/m", ZERO, slider=(0, 1000))
    live_load: Variable = f.variable("Live load on the crest", "kN/m", ZERO, slider=(0, 1000))
    fetch: float = f.number("Fetch", "km", 0.0, maximum=1000, slider=(0, 50))
    anchor_distance: float = f.number(
        "Anchors, from the heel", "m", 2.0, assumed=True, help="Where they cross the base."
    )
    anchor_inclination: float = f.number(
        "Anchor inclination", "°", 0.0, maximum=60, slider=(0, 45), help="From the vertical, pulling upstream."
    )
    intensity_cap: float | None = f.number(
        "Intensity cap",
        "MSK",
        None,
        minimum=1,
        maximum=12,
        slider=(5, 12),
        help="A stronger earthquake counts as this one.",
    )
    intensity_data_limit: float = f.number(
        "Strongest intensity that the site's data support",
        "MSK",
        9.0,
        minimum=1,
        maximum=12,
        slider=(5, 12),
        assumed=True,
    )
    seismic_method: Literal["pseudo-static", "spectral"] = f.choice(
        "Earthquake method", "pseudo-static", help="Both are shown; this one drives the answer."
    )
    elastic_modulus: float = f.positive(
        "Concrete modulus", "MPa", 25_000.0, slider=(5000, 45_000), assumed=True, help="For the spectral method."
    )
    damage_factor: float = f.share(
        "Tolerated-damage factor K", 0.25, assumed=True, help="Scales the spectral method's loads."
    )
    corner_period: float = f.number(
        "Corner period of the spectrum", "s", 0.4, minimum=0.1, slider=(0.1, 1.5), assumed=True, help="0.4 s on rock."
    )
    drains_reach_joints: bool = f.flag("Drains also relieve the joints", False)
    base_level: float = f.level("Base level", 0.0)
    upstream_face: tuple[Corner, ...] = f.table(
        "Upstream face",
        f.REQUIRED,
        100,
        help="From the heel, (0, 0), up. Both faces end at the same height.",
    )
    downstream_face: tuple[Corner, ...] = f.table("Downstream face", f.REQUIRED, 100, help="From the toe up.")
    service_life: float = f.number("Service life", "years", 100.0, minimum=1, maximum=10_000, slider=(1, 200))
    trials: int = f.integer("Trials of the confirming run", 10_000_000, 100, size_limits.TRIALS)
    target_cov: float = f.number(
        "Wanted precision",
        "CoV",
        0.05,
        minimum=0.005,
        maximum=0.5,
        help="The standard error of the probability, as a share of the probability.",
    )
    seed: int = f.integer("Seed", 0, 0, 2**31, help="The same seed gives the same random numbers.")
    galleries: tuple[Gallery, ...] = f.table("Galleries", most=50)
    joints: tuple[Joint, ...] = f.table(
        "Joints", most=200, help="Checked as well as the base. Each takes the strength of its zone."
    )
    zones: Mapping[str, Zone] = f.table("Concrete zones", {}, 20)
    tailwater_table: tuple[Tailwater, ...] = f.table("Tailwater against the pool", most=200)
    correlations: tuple[Correlation, ...] = f.table("Correlations", most=100)
    load_cases: LoadCases = f.part("Load cases", LoadCases())
    printed: tuple[PrintedResult, ...] = f.table("Published results", most=10)

    @cached_property
    def outline(self) -> Outline:
        faces = ([(corner.x, corner.y) for corner in face] for face in (self.upstream_face, self.downstream_face))
        return Outline.checked(*faces)

    @property
    def top_level(self) -> float:
        return self.base_level + self.outline.height

    @property
    def voids(self) -> list[Void]:
        return [Void(gallery.x, gallery.y, gallery.width, gallery.height) for gallery in self.galleries]

    @cached_property
    def variables(self) -> dict[str, tuple[Variable, f.Spec]]:
        """Every input that may be random, by its path from the section."""
        parts: dict[str, Part] = {"": self, **{f"zones.{key}.": zone for key, zone in self.zones.items()}}
        return {
            prefix + name: (value, spec)
            for prefix, part in parts.items()
            for name, spec in part.specs().items()
            if isinstance(value := getattr(part, name), Variable)
        }

    def zone_above(self, level: float) -> str | None:
        above = [key for key, zone in self.zones.items() if zone.top_level > level]
        return min(above, key=lambda key: self.zones[key].top_level, default=None)

    def correlation_matrix(self, names: list[str]) -> np.ndarray:
        matrix = np.eye(len(names))
        for row in self.correlations:
            if row.first in names and row.second in names:
                first, second = names.index(row.first), names.index(row.second)
                matrix[first, second] = matrix[second, first] = row.coefficient
        return matrix

    def check(self) -> None:
        try:
            width = self.outline.base_width
        except ValueError as error:
            raise Problem(*str(error).split(" ", 1)) from None
        require_possible(self)
        if (self.drain_distance.mean or self.drain_distance.maximum or 0) >= width:
            raise Problem("drain_distance", f"must be less than the base width, {width:g} m")
        if self.anchor_force.mean != 0 and self.anchor_distance >= width:
            raise Problem("anchor_distance", f"must be less than the base width, {width:g} m")
        if self.tailwater_table and self.tailwater_level:
            raise Problem("tailwater_level", "is given as well as tailwater_table. Keep one of them")
        if self.wind_speed and not self.fetch:
            raise Problem("fetch", "is 0, but waves need one")
        require_rising(self.tailwater_table, "tailwater_table", "pool_level")
        self._check_geometry()
        self._check_correlations()

    def _check_geometry(self) -> None:
        outline = self.outline
        for row, joint in enumerate(self.joints, 1):
            if not 0 < joint.level - self.base_level < outline.height:
                raise Problem(f"joints.{row}.level", f"is {joint.level:g}, but must lie between the base and the crest")
            if self.zone_above(joint.level) is None:
                raise Problem(f"joints.{row}.level", f"is {joint.level:g}, but no concrete zone reaches above it")
        for row, void in enumerate(self.voids, 1):
            if not all(
                y < outline.height and outline.edges_at(y)[0] < x < outline.edges_at(y)[1] for x, y in void.corners
            ):
                raise Problem(f"galleries.{row}", "does not lie inside the section")
            for other in self.voids[: row - 1]:
                if other.height_between(void.y, void.y + void.height) and -other.width < other.x - void.x < void.width:
                    raise Problem(f"galleries.{row}", "overlaps another gallery")

    def _check_correlations(self) -> None:
        pairs = set()
        for row, pair in enumerate(self.correlations, 1):
            for field, name in (("first", pair.first), ("second", pair.second)):
                if name not in self.variables:
                    raise Problem(
                        f"correlations.{row}.{field}",
                        f'is "{name}", which is no input of the section.{suggestion(name, self.variables)}',
                    )
            if pair.first == pair.second or frozenset((pair.first, pair.second)) in pairs:
                raise Problem(f"correlations.{row}", "must join two different inputs that no other row joins")
            pairs.add(frozenset((pair.first, pair.second)))
        if self.correlations:
            try:
                correlation_factor(self.correlation_matrix(list(self.variables)))
            except ValueError:
                raise Problem(
                    "correlations", "cannot all hold at once: their matrix is not positive semi-definite"
                ) from None


STARTER: dict[str, Any] = {
    "base_level": 0,
    "upstream_face": [[0, 0], [0, 50]],
    "downstream_face": [[40, 0], [6, 43], [6, 50]],
    "pool_level": {"distribution": "normal", "mean": 45, "sd": 1, "period": 1},
    "friction": {"distribution": "lognormal", "mean": 0.8, "cov": 0.15},
    "cohesion": {"distribution": "lognormal", "mean": 200, "cov": 0.4},
}
