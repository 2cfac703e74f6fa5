"""A dam's reservoir."""

from typing import Any

from . import fields as f
from .part import Part, Problem, require_rising


class StoragePoint(Part):
    level: float = f.level("Level")
    storage: float = f.number("Storage", "10⁶ m³")


class HydrographPoint(Part):
    time: float = f.number("Time", "hours", maximum=1e5)
    discharge: float = f.number("Discharge", help="In any unit: the shape is scaled to each flood's peak.")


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

    @property
    def start(self) -> float:
        return self.normal_level if self.start_level is None else self.start_level

    @property
    def usual_level(self) -> float:
        """The pool reaches this every year, however far it is drawn down before a flood."""
        return max(self.start, self.normal_level)

    def check(self) -> None:
        if len(self.storage) < 2:
            raise Problem("storage", "needs at least two rows")
        for column in ("level", "storage"):
            require_rising(self.storage, "storage", column)
        require_rising(self.hydrograph, "hydrograph", "time")
        if not (self.hydrograph or self.rise_time):
            raise Problem("hydrograph", "or rise_time must be given")
        if self.hydrograph and (len(self.hydrograph) < 3 or not any(row.discharge for row in self.hydrograph)):
            raise Problem("hydrograph", "needs at least three rows, and some flow")
        low, high = self.storage[0].level, self.storage[-1].level
        for name in ("normal_level", "start_level", "surcharge_level", "crest_level"):
            if (level := getattr(self, name)) is not None and not low <= level < high:
                raise Problem(
                    name,
                    f"is {level:g} m, but must lie within the storage table, from {low:g} m to below {high:g} m",
                )
        if self.surcharge_level < self.normal_level:
            raise Problem("surcharge_level", f"is {self.surcharge_level:g}, but must not lie below the normal pool")


STARTER: dict[str, Any] = {
    "normal_level": 45,
    "surcharge_level": 48,
    "crest_level": 50,
    "crest_length": 200,
    "rise_time": 24,
    "storage": [{"level": level, "storage": storage} for level, storage in ((0, 0), (30, 40), (45, 100), (60, 200))],
}
