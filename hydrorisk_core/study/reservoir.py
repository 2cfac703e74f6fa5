"""A dam's reservoir."""

from collections.abc import Mapping, Sequence
from typing import Any

from . import fields as f
from .part import Part, Problem, require_rising
from .pool_duration import MONTHS, FloodSeason, PoolDuration, check_durations, check_seasons, filled_columns

_MOST_SHAPES = 20


class StoragePoint(Part):
    level: float = f.level("Level")
    storage: float = f.number("Storage", "10⁶ m³")


class HydrographPoint(Part):
    time: float = f.number("Time", "hours", maximum=1e5)
    discharge: float = f.number("Discharge", help="In any unit: the shape is scaled to each flood's size.")


def _check_hydrograph(rows: Sequence[HydrographPoint]) -> None:
    require_rising(rows, "hydrograph", "time")
    if len(rows) < 3 or not any(row.discharge for row in rows):
        raise Problem("hydrograph", "needs at least three rows, and some flow")


class Shape(Part):
    """One of the courses that a flood may take."""

    name: str = f.text("Name")
    weight: float = f.number(
        "Weight", "", 1.0, slider=(0, 10), help="A shape's share of the floods is its share of the weights."
    )
    hydrograph: tuple[HydrographPoint, ...] = f.table("Course of the flood", f.REQUIRED)

    def check(self) -> None:
        _check_hydrograph(self.hydrograph)


class Reservoir(Part):
    start_level: float | None = f.level(
        "Starting level",
        None,
        help="Floods start here, and the gates hold it for as long as they can. Left empty, it is the normal pool.",
    )
    normal_level: float = f.level("Normal pool")
    surcharge_level: float = f.level(
        "Surcharge pool", help="The level at which the outlets have their stated capacity."
    )
    crest_level: float = f.level("Crest", help="Overtopping curves move with it.")
    crest_length: float = f.number("Length of crest that overflows", "m", 0.0)
    crest_coefficient: float = f.positive("Crest weir coefficient", "√m/s", 1.7, slider=(1.2, 2.2), assumed=True)
    rise_time: float | None = f.positive(
        "Time to the flood's peak",
        "hours",
        None,
        maximum=1e4,
        slider=(1, 500),
        log=True,
        help="Gives a smooth hydrograph, if there is no table of its shape.",
    )
    storage: tuple[StoragePoint, ...] = f.table(
        "Level and storage",
        f.REQUIRED,
        help="Carry it a few metres above the crest.",
    )
    hydrograph: tuple[HydrographPoint, ...] = f.table("Hydrograph shape")
    shapes: Mapping[str, Shape] = f.table(
        "Several shapes", {}, _MOST_SHAPES, help="Each flood takes one of them. They replace the single shape."
    )
    routed_for: float | None = f.positive(
        "Floods are routed for",
        "hours",
        None,
        maximum=1e5,
        movable=False,
        help="From the start of each shape. Left empty, each is routed to its end.",
    )
    pool_duration: tuple[PoolDuration, ...] = f.table(
        "Duration curve of the pool",
        most=1100,
        help="Floods, earthquakes and waves then meet a pool that is drawn from it. Give it for the whole year or by "
        "month, or open a file of daily levels.",
    )
    flood_seasons: tuple[FloodSeason, ...] = f.table(
        "Floods by month",
        most=12,
        help="They weight the months of the duration curve. Without them, floods meet the highest month's pools.",
    )

    @property
    def start(self) -> float:
        return self.normal_level if self.start_level is None else self.start_level

    @property
    def usual_level(self) -> float:
        """The pool reaches this every year, however far it is drawn down before a flood."""
        return max(self.start, self.normal_level)

    @property
    def shapes_in_use(self) -> dict[str, Shape]:
        return {key: shape for key, shape in self.shapes.items() if shape.weight}

    @property
    def is_by_month(self) -> bool:
        return not set(filled_columns(self.pool_duration)).isdisjoint(MONTHS)

    def spec_of(self, name: str) -> f.Spec:
        is_idle = (name == "start_level" and self.pool_duration) or (name == "rise_time" and self.shapes)
        return self.fixed_spec(name) if is_idle else self.specs()[name]

    def check(self) -> None:
        if len(self.storage) < 2:
            raise Problem("storage", "needs at least two rows")
        for column in ("level", "storage"):
            require_rising(self.storage, "storage", column)
        self._check_shapes()
        low, high = self.storage[0].level, self.storage[-1].level
        for name in ("normal_level", "start_level", "surcharge_level", "crest_level"):
            if (level := getattr(self, name)) is not None and not low <= level < high:
                raise Problem(
                    name,
                    f"is {level:g} m, but must lie within the storage table, from {low:g} m to below {high:g} m",
                )
        if self.surcharge_level < self.normal_level:
            raise Problem("surcharge_level", f"is {self.surcharge_level:g}, but must not lie below the normal pool")
        if self.pool_duration and self.start_level is not None:
            raise Problem("start_level", "is given, and so is the pool's duration curve. Keep one of them")
        if self.pool_duration:
            check_durations(self.pool_duration, low, self.crest_level)
        if self.flood_seasons:
            check_seasons(self.flood_seasons)

    def _check_shapes(self) -> None:
        if not (self.hydrograph or self.rise_time or self.shapes):
            raise Problem("hydrograph", "or rise_time must be given")
        if self.hydrograph:
            _check_hydrograph(self.hydrograph)
        if self.shapes and not self.shapes_in_use:
            raise Problem("shapes", "have weights that are all 0. Give at least one shape a weight")


STARTER: dict[str, Any] = {
    "normal_level": 45,
    "surcharge_level": 48,
    "crest_level": 50,
    "crest_length": 200,
    "rise_time": 24,
    "storage": [{"level": level, "storage": storage} for level, storage in ((0, 0), (30, 40), (45, 100), (60, 200))],
}
