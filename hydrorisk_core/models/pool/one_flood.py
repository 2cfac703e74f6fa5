"""One chosen flood through a dam's reservoir."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from .hydraulics import RoutedFlood
from .routed_dam import RoutedDam


@dataclass(frozen=True)
class Trial:
    aep: float
    shut: Mapping[str, int] = field(default_factory=dict)
    """How many outlets of each row are out of service."""
    shape: str | None = None
    """Its key. Left empty, it is the harshest."""
    start: float | None = None
    """Left empty, it is the reservoir's starting level, or else its normal pool."""

    def shape_number(self, routed: RoutedDam) -> int:
        keys = [each.key for each in routed.cases.shapes]
        return keys.index(self.shape) if self.shape in keys else routed.cases.harshest_shape

    def start_level(self, routed: RoutedDam) -> float:
        return routed.reservoir.start if self.start is None else self.start

    def size(self, routed: RoutedDam) -> float:
        return float(routed.floods.curve.size(self.aep))

    def through(self, routed: RoutedDam) -> RoutedFlood:
        rows = routed.under_floods.spillway.outlets.items()
        open_shares = np.array([1 - self.shut.get(key, 0) / row.count for key, row in rows if row.count])
        shape = routed.cases.shapes[self.shape_number(routed)].shape
        return routed.cases.case(shape, self.start_level(routed)).one_flood(self.size(routed), open_shares)
