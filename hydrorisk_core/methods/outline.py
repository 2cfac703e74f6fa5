"""The outline of a gravity section: metres, with the heel at the origin and x pointing downstream."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..caching import cached_property
from . import _checks as checks

Point = tuple[float, float]
Face = tuple[Point, ...]


@dataclass(frozen=True)
class Outline:
    upstream: Face
    downstream: Face

    @classmethod
    def checked(cls, upstream_face: ArrayLike, downstream_face: ArrayLike) -> "Outline":
        upstream, downstream = _face("upstream_face", upstream_face), _face("downstream_face", downstream_face)
        if upstream[0] != (0, 0):
            raise ValueError(f"upstream_face starts at {upstream[0]}, but must start at the heel, (0, 0)")
        if downstream[0][1] != 0 or downstream[0][0] <= 0:
            raise ValueError(f"downstream_face starts at {downstream[0]}, but must start at the toe, (base width, 0)")
        if upstream[-1][1] != downstream[-1][1]:
            raise ValueError(
                f"downstream_face ends at height {downstream[-1][1]:g}, but must end at the crest, "
                f"where the upstream face ends ({upstream[-1][1]:g})"
            )
        heights = sorted({y for _, y in upstream + downstream})
        for low, high in pairwise(heights):
            for y, above in ((low, True), (high, False)):
                width = _x_at(downstream, y, above) - _x_at(upstream, y, above)
                steps_over = 0 < y < heights[-1] and _x_at(downstream, y, above) <= _x_at(upstream, y, not above)
                if width < 0 or (width == 0 and y < heights[-1]) or steps_over:
                    raise ValueError(f"downstream_face crosses the upstream face at or below height {y:g}")
        return cls(upstream, downstream)

    @property
    def base_width(self) -> float:
        return self.downstream[0][0]

    @property
    def height(self) -> float:
        return self.upstream[-1][1]

    @property
    def corners(self) -> Face:
        """Anticlockwise from the toe to the heel."""
        return self.downstream + self.upstream[::-1]

    @cached_property
    def _moments(self) -> tuple[float, float, float]:
        x, y = np.array(self.corners).T
        next_x, next_y = np.roll(x, -1), np.roll(y, -1)
        cross = x * next_y - next_x * y
        return float(cross.sum() / 2), float((x + next_x) @ cross / 6), float((y + next_y) @ cross / 6)

    @property
    def area(self) -> float:
        return self._moments[0]

    @property
    def centroid(self) -> Point:
        area, about_heel, about_base = self._moments
        return about_heel / area, about_base / area

    def edges_at(self, height: float) -> Point:
        """The x of the upstream and of the downstream face just above `height`, or at the crest."""
        above = height < self.height
        height = min(max(height, 0.0), self.height)
        return _x_at(self.upstream, height, above), _x_at(self.downstream, height, above)


def _face(name: str, points: ArrayLike) -> Face:
    array = checks.within(name, points)
    if array.ndim != 2 or array.shape[1] != 2 or len(array) < 2:
        raise ValueError(f"{name} is {points!r}, but must list two or more (x, y) points")
    falls = np.flatnonzero(np.diff(array[:, 1]) < 0)
    if len(falls):
        raise ValueError(f"{name} falls from height {array[falls[0], 1]:g}, but must be listed from the base up")
    if array[0, 1] == array[1, 1] or array[-2, 1] == array[-1, 1]:
        raise ValueError(f"{name} runs level along the base or the crest, but must rise from one to the other")
    return tuple((float(x), float(y)) for x, y in array)


def _x_at(face: Face, height: float, above: bool) -> float:
    """Where a face steps, its x just above and just below a height differ."""
    for (x1, y1), (x2, y2) in pairwise(face):
        if (y1 <= height < y2) if above else (y1 < height <= y2):
            return x2 if height == y2 else x1 + (x2 - x1) * (height - y1) / (y2 - y1)
    raise ValueError(f"height {height:g} lies outside the section")
