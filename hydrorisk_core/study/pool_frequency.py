"""A pool-frequency curve as a hydrologist gives it, in place of floods and routing."""

from itertools import pairwise

from .. import notation
from ..caching import cached_property
from ..methods.pool_frequency import PoolBand, PoolLine
from . import fields as f
from .part import Part, Problem, require_rarer_is_larger
from .ranges import percentile_input, require_in_order

_AEP = {"open_ends": True, "slider": (1e-8, 0.99)}
_PERCENTILES = {"aep": ("aep_05", "aep_95"), "level": ("level_05", "level_95")}


class PoolPoint(Part):
    level: float = f.level("Pool level")
    aep: float = f.annual("Probability (AEP)", **_AEP, help="That the year's highest pool exceeds the level.")
    aep_05: float | None = f.annual("AEP, 5th percentile", None, **_AEP)
    aep_95: float | None = f.annual("AEP, 95th percentile", None, **_AEP)
    level_05: float | None = f.level("Level, 5th percentile", None)
    level_95: float | None = f.level("Level, 95th percentile", None)

    def check(self) -> None:
        for middle, (low, high) in _PERCENTILES.items():
            require_in_order(self, low, middle, high)


class PoolFrequency(Part):
    crest_level: float | None = f.level(
        "Crest", None, help="For a dam with no reservoir described. Overtopping curves move with it."
    )
    curve: tuple[PoolPoint, ...] = f.table(
        "Pool-frequency curve",
        f.REQUIRED,
        2000,
        help="With percentiles, of the AEP or of the level, the curve is the median, and the mean is worked out. "
        "Enter an expected curve without them.",
    )
    percentile: float | None = percentile_input()

    @cached_property
    def rows(self) -> list[PoolPoint]:
        """From the lowest pool up."""
        return sorted(self.curve, key=lambda row: row.level)

    @property
    def has_a_range(self) -> bool:
        return self.curve[0].aep_05 is not None or self.curve[0].level_05 is not None

    @cached_property
    def band(self) -> PoolBand:
        def line(end: str) -> PoolLine:
            cells = [(getattr(row, f"level{end}"), getattr(row, f"aep{end}"), row) for row in self.rows]
            levels = [row.level if level is None else level for level, _, row in cells]
            return PoolLine.through(levels, [aep or row.aep for _, aep, row in cells])

        return PoolBand(line("_05"), line(""), line("_95"))

    def check(self) -> None:
        require_rarer_is_larger(self.curve, "curve", "level")
        given = [low for low, _ in _PERCENTILES.values() if any(getattr(row, low) is not None for row in self.curve)]
        if len(given) > 1:
            raise Problem("curve", "has percentiles both of the AEP and of the level. Keep one kind")
        for column in (each for pair in _PERCENTILES.values() if pair[0] in given for each in pair):
            self._check_percentile(column)

    def _check_percentile(self, column: str) -> None:
        numbered = sorted(enumerate(self.curve, 1), key=lambda each: each[1].level)
        for number in (number for number, row in numbered if getattr(row, column) is None):
            raise Problem(f"curve.{number}.{column}", "is missing, though other rows have it")
        for (before, lower), (number, higher) in pairwise(numbered):
            earlier, later = getattr(lower, column), getattr(higher, column)
            if later > earlier if column.startswith("aep") else later <= earlier:
                rule = "not exceed" if column.startswith("aep") else "exceed"
                raise Problem(
                    f"curve.{number}.{column}",
                    f"is {notation.exact(later)}, but must {rule} that of the lower pool in row {before} "
                    f"({notation.exact(earlier)})",
                )
