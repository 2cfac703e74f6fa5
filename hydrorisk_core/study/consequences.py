"""What a dam's failure costs in lives and money, and what a flood costs while the dam stands."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from .. import notation
from ..methods._checks import Array
from ..methods.three_point import ThreePoints
from . import fields as f
from .part import Part, Problem, require_rising
from .ranges import percentile_input, require_in_order, three_points

MOST_LIVES = 10_000_000
TIMES = ("day", "night")


def _lives(label: str, default: Any = None, **details: Any) -> Any:
    return f.number(label, "", default, maximum=MOST_LIVES, **details)


class Losses(Part):
    level: float = f.level("Pool level")
    day: float = _lives("Lives lost by day", f.REQUIRED, help="The likeliest number.")
    night: float | None = _lives("Lives lost by night", help="Left empty, they are the day's.")
    cost: float | None = f.number("Cost", "", None, help="In the study's currency.")
    day_lowest: float | None = _lives("By day, lowest")
    day_highest: float | None = _lives("By day, highest")
    night_lowest: float | None = _lives("By night, lowest")
    night_highest: float | None = _lives("By night, highest")

    def check(self) -> None:
        for time in TIMES:
            require_in_order(self, f"{time}_lowest", time, f"{time}_highest")


def lives_of(rows: Sequence[Losses], time: str) -> ThreePoints:
    time = "day" if rows[0].night is None else time
    return three_points(rows, f"{time}_lowest", time, f"{time}_highest")


def has_ranges(rows: Sequence[Losses]) -> bool:
    return any(row.day_lowest != row.day_highest or row.night_lowest != row.night_highest for row in rows)


def check_losses(rows: Sequence[Losses], table: str) -> None:
    require_rising(rows, table, "level")
    for column in ("night", "cost"):
        if any(getattr(row, column) is not None for row in rows):
            for number in (number for number, row in enumerate(rows, 1) if getattr(row, column) is None):
                raise Problem(f"{table}.{number}.{column}", "is missing, though other rows have it")


def read_at(levels: Array, rows: Sequence[Losses], values: Array, is_a_failure: bool) -> Array:
    """Held level beyond the rows. Below its first row, a flood that the dam stands costs nothing."""
    return np.interp(levels, [row.level for row in rows], values, left=None if is_a_failure else 0.0)


def _means(rows: Sequence[Losses], column: str) -> Array:
    return np.array([row.cost for row in rows]) if column == "cost" else lives_of(rows, column).pert_mean


def require_failure_is_worse(
    failure: Sequence[Losses], lives: float | None, without: Sequence[Losses], table: str, constant: str
) -> None:
    """`table` and `constant` are the paths of the two ways to give the losses of a failure."""
    if not without or not (failure or lives is not None):
        return
    levels = np.unique([row.level for row in (*failure, *without)])
    has_costs = failure and failure[0].cost is not None and without[0].cost is not None
    for column in (*TIMES, "cost") if has_costs else TIMES:
        with_it = read_at(levels, failure, _means(failure, column), True) if failure else np.full(len(levels), lives)
        anyway = read_at(levels, without, _means(without, column), False)
        for at in np.flatnonzero(with_it < anyway * (1 - 1e-9)):
            row = min(int(np.searchsorted([row.level for row in failure], levels[at])) + 1, len(failure))
            what = "a cost of {}" if column == "cost" else f"{{}} deaths by {column}"
            raise Problem(
                f"{table}.{row}" if failure else constant,
                f"gives {what.format(notation.number(with_it[at]))} with a failure at a pool of {levels[at]:g} m, "
                f"which is less than the {notation.number(anyway[at])} without one",
            )


class PeopleAtRisk(Part):
    name: str = f.text("Place", help="Those of one place die once, however many dams list it under this name.")
    people: int = f.integer("People at risk", f.REQUIRED, 0, MOST_LIVES)
    severity: Literal["high", "medium", "low"] = f.choice(
        "Severity",
        help="High sweeps the place clean. Medium destroys houses, with a discharge over width above 4.6 m²/s. "
        "Low leaves them standing.",
    )
    warning_time: float | None = f.number(
        "Warning time", "minutes", None, maximum=1e5, slider=(0, 180), help="Left empty, it follows from the distance."
    )
    distance: float | None = f.number(
        "Distance below the dam",
        "km",
        None,
        help="The wave's arrival then gives the warning time, which needs a reach with a length. With neither, there "
        "is no warning.",
    )
    understanding: Literal["vague", "precise"] = f.choice("Understanding of the danger", "vague")
    remaining: float = f.share("Share who remain", 1.0, help="After a warning of a flood of high severity.")


class SharedPlace(Part):
    name: str = f.text("Place", f.REQUIRED, help="Give it the same name at each dam whose wave reaches it.")
    share: float = f.probability("Share of the lives lost", help="Of this dam's, that are lost in that place.")


class Consequences(Part):
    """Of this dam's failure alone. A cascade adds up those of the dams that it destroys."""

    lives: int = f.integer(
        "Lives lost",
        0,
        0,
        MOST_LIVES,
        slider=(0, 1000),
        help="Beside a table by pool, it holds for the failures whose pool is not known, such as by a wave.",
    )
    cost: float = f.number("Cost of failure", "", 0.0, help="In the study's currency.")
    with_failure: tuple[Losses, ...] = f.table(
        "Losses with a failure", most=200, help="By the pool at which the dam fails. A failure mode may have its own."
    )
    without_failure: tuple[Losses, ...] = f.table(
        "Losses without a failure", most=200, help="What a flood takes while the dam stands, by its highest pool."
    )
    day_share: float = f.share("Share of the time that is day", 0.5)
    people_at_risk: tuple[PeopleAtRisk, ...] = f.table(
        "People at risk", most=200, help="Where no flood study gives the lives lost, Graham's rates screen them."
    )
    fatality_rates: Literal["Graham 1999"] = f.choice("Fatality rates", "Graham 1999", help="For the people at risk.")
    warning_delay: float = f.number(
        "Warning is given after",
        "minutes",
        60.0,
        -1e4,
        maximum=1e4,
        slider=(-240, 240),
        help="From the start of the breach. It is negative for a warning that comes before that.",
    )
    shared: tuple[SharedPlace, ...] = f.table(
        "Places that other waves reach", most=50, help="Those whom the waves of two dams reach die once."
    )
    most_exposed: float = f.probability(
        "The person most at risk dies", 1.0, lowest=1e-3, help="If the dam fails. It gives the individual risk."
    )
    percentile: float | None = percentile_input()

    @property
    def states_lives(self) -> bool:
        return "lives" in self.model_fields_set or bool(self.with_failure or self.people_at_risk)

    @property
    def is_warned_by_the_river(self) -> bool:
        return any(row.warning_time is None and row.distance is not None for row in self.people_at_risk)

    def guesses(self) -> tuple[str, ...]:
        has_nights = any(row.night is not None for row in (*self.with_failure, *self.without_failure))
        in_use = {
            "day_share": has_nights,
            "fatality_rates": bool(self.people_at_risk),
            "warning_delay": self.is_warned_by_the_river,
        }
        return tuple(name for name, is_used in in_use.items() if is_used)

    def spec_of(self, name: str) -> f.Spec:
        """A default that is not in use gets no slider."""
        is_plain = not (self.with_failure or self.people_at_risk)
        is_used = name in self.model_fields_set or name in self.guesses() or name == "cost"
        return self.specs()[name] if is_used or (name == "lives" and is_plain) else self.fixed_spec(name)

    def check(self) -> None:
        check_losses(self.with_failure, "with_failure")
        check_losses(self.without_failure, "without_failure")
        lives = self.lives if "lives" in self.model_fields_set else None
        for rival in ("lives", "with_failure", "without_failure", "shared") if self.people_at_risk else ():
            if rival in self.model_fields_set and getattr(self, rival) != ():
                raise Problem(rival, "is given as well as people_at_risk, which screens the lives lost. Keep one")
        require_failure_is_worse(self.with_failure, lives, self.without_failure, "with_failure", "lives")
        if self.with_failure and lives is not None:
            least = min(lives_of(self.with_failure, time).pert_mean.min() for time in TIMES)
            if lives < least:
                raise Problem("lives", f"is {lives}, which is less than any row of with_failure. Raise it, or clear it")
        if (total := sum(row.share for row in self.shared)) > 1 + 1e-9:
            raise Problem("shared", f"has shares that add up to {total:.6g}, but they must not exceed 1")
