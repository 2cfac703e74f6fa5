"""Inputs that are stated with a range of their own. Their mean counts, and a percentile can take its place."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import notation
from ..methods.three_point import ThreePoints
from . import fields as f
from .part import Part, Problem


def percentile_input() -> Any:
    return f.share(
        "Percentile of its range",
        None,
        open_ends=True,
        slider=(0.01, 0.99),
        help="Such as 0.95, to try that in place of the mean. It is what an analysis of uncertainty draws.",
    )


def require_in_order(part: Part, lowest: str, likeliest: str, highest: str) -> None:
    low, middle, high = (getattr(part, name) for name in (lowest, likeliest, highest))
    if low is None and high is None:
        return
    for name in (name for name in (lowest, likeliest, highest) if getattr(part, name) is None):
        raise Problem(name, "is missing. A range needs its lowest, its likeliest and its highest value")
    if not low <= middle <= high:
        raise Problem(
            likeliest,
            f"is {notation.exact(middle)}, but must lie between the lowest value, {notation.exact(low)}, and the "
            f"highest, {notation.exact(high)}",
        )


def three_points(rows: Sequence[Part], lowest: str, likeliest: str, highest: str) -> ThreePoints:
    """A row with no range is certain, and an empty one is 0."""

    def column(name: str) -> Any:
        cells = [getattr(row, likeliest if getattr(row, name) is None else name) for row in rows]
        return np.array([cell or 0.0 for cell in cells], dtype=float)

    return ThreePoints(column(lowest), column(likeliest), column(highest))
