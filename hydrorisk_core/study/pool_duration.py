"""How high a pool stands for how much of the time, month by month, and in which months the floods come."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, get_args

from .. import notation
from . import fields as f
from .part import Part, Problem

Month = Literal[
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
MONTHS: tuple[str, ...] = get_args(Month)
LEVEL_COLUMNS = ("level", "highest", *MONTHS)
_HIGH_ENOUGH = 0.01
"""The rare high pools are those that matter, so a curve must reach this share of the time."""


class PoolDuration(Part):
    share: float = f.probability("Time exceeded", help="The share of the time that the pool stands above the level.")
    level: float | None = f.level("Level", None, help="In every month that has no column of its own.")
    highest: float | None = f.level(
        "Year's highest", None, help="The level that the year's highest pool has exceeded in this share of the years."
    )
    january: float | None = f.level("January", None)
    february: float | None = f.level("February", None)
    march: float | None = f.level("March", None)
    april: float | None = f.level("April", None)
    may: float | None = f.level("May", None)
    june: float | None = f.level("June", None)
    july: float | None = f.level("July", None)
    august: float | None = f.level("August", None)
    september: float | None = f.level("September", None)
    october: float | None = f.level("October", None)
    november: float | None = f.level("November", None)
    december: float | None = f.level("December", None)


class FloodSeason(Part):
    month: Month = f.choice("Month")
    weight: float = f.number("Floods", help="How many of the annual floods came in this month, or their share.")


def filled_columns(rows: Sequence[PoolDuration]) -> list[str]:
    return [name for name in LEVEL_COLUMNS if any(getattr(row, name) is not None for row in rows)]


def check_durations(rows: Sequence[PoolDuration], floor: float, crest: float) -> None:
    columns = filled_columns(rows)
    if len(rows) < 2 or not set(columns) - {"highest"}:
        raise Problem("pool_duration", "needs at least two rows with a level")
    if "level" not in columns and (lacking := [month for month in MONTHS if month not in columns]):
        raise Problem(
            "pool_duration",
            f"has no levels for {notation.listing(map(str.capitalize, lacking))}. Give every month, or a column "
            "“Level” for the others",
        )
    ranked = sorted(enumerate(rows, 1), key=lambda numbered: -numbered[1].share)
    for (before, commoner), (number, rarer) in pairwise(ranked):
        if rarer.share == commoner.share:
            raise Problem(f"pool_duration.{number}.share", f"is {rarer.share:g}, the same as in row {before}")
    for column in columns:
        _check_column([(number, getattr(row, column)) for number, row in ranked], column, floor, crest)
    if (rarest := ranked[-1][1].share) > _HIGH_ENOUGH:
        raise Problem(
            "pool_duration",
            f"ends at the level that is exceeded {notation.percent(rarest)} of the time. Carry it on to "
            f"{notation.percent(_HIGH_ENOUGH)} or less, or add the highest pool with a share of 0",
        )


def _check_column(levels: list[tuple[int, float]], column: str, floor: float, crest: float) -> None:
    """From the level that is exceeded the longest."""
    for number, level in levels:
        if level is None:
            raise Problem(f"pool_duration.{number}.{column}", "is missing, though other rows have it")
        if not floor <= level <= crest:
            raise Problem(
                f"pool_duration.{number}.{column}",
                f"is {level:g} m, but must lie between the storage table's first level, {floor:g} m, and the crest, "
                f"{crest:g} m. Check its unit and its datum",
            )
    for (before, lower), (number, higher) in pairwise(levels):
        if higher < lower:
            raise Problem(
                f"pool_duration.{number}.{column}",
                f"is {notation.exact(higher)}, below the level in row {before} ({notation.exact(lower)}), though it is "
                "exceeded for less of the time. The shares must be those of the time above each level",
            )


def check_seasons(rows: Sequence[FloodSeason]) -> None:
    first_rows: dict[str, int] = {}
    for number, row in enumerate(rows, 1):
        if (first := first_rows.setdefault(row.month, number)) != number:
            raise Problem(f"flood_seasons.{number}.month", f"is {row.month}, the same as in row {first}")
    if not any(row.weight for row in rows):
        raise Problem("flood_seasons", "has weights that are all 0. Give some month a share of the floods")
