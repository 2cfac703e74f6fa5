"""The concrete of a gravity section, with its galleries, cut at horizontal joints."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ._checks import Array
from .outline import Outline, Point

SLICES = 100


@dataclass(frozen=True)
class Void:
    """A rectangular gallery, by its upstream lower corner."""

    x: float
    y: float
    width: float
    height: float

    def height_between(self, low: Array | float, high: Array | float) -> Array:
        return np.maximum(np.minimum(self.y + self.height, high) - np.maximum(self.y, low), 0.0)

    @property
    def corners(self) -> list[Point]:
        right, top = self.x + self.width, self.y + self.height
        return [(self.x, self.y), (right, self.y), (right, top), (self.x, top)]


@dataclass(frozen=True)
class Block:
    """All that stands on one joint. Its own coordinates start at the joint's upstream end."""

    height: float
    """Of the joint above the base."""
    offset: float
    """Of the joint's upstream end from the heel."""
    outline: Outline
    void_area: float
    void_centroid: Point

    @classmethod
    def above(cls, whole: Outline, voids: Sequence[Void], height: float) -> "Block":
        left, right = whole.edges_at(height)
        faces = (
            ((start - left, 0.0), *((x - left, y - height) for x, y in face if y > height))
            for start, face in ((left, whole.upstream), (right, whole.downstream))
        )
        area = about_heel = about_joint = 0.0
        for void in voids:
            part = float(void.height_between(height, np.inf))
            area += part * void.width
            about_heel += part * void.width * (void.x + void.width / 2 - left)
            about_joint += part * void.width * (void.y + void.height - part / 2 - height)
        return cls(height, left, Outline(*faces), area, (about_heel / (area or 1), about_joint / (area or 1)))

    @property
    def mass_moments(self) -> tuple[float, float]:
        """The area of concrete, and the height of its centroid."""
        area = self.outline.area - self.void_area
        return area, (self.outline.area * self.outline.centroid[1] - self.void_area * self.void_centroid[1]) / area


def slices(outline: Outline, voids: Sequence[Void]) -> tuple[Array, Array]:
    """The width, and the area of concrete, of each of the slices of equal height."""
    edges = np.linspace(0, outline.height, SLICES + 1)
    widths = np.array([right - left for left, right in map(outline.edges_at, (edges[:-1] + edges[1:]) / 2)])
    hollow = sum(void.width * void.height_between(edges[:-1], edges[1:]) for void in voids)
    return widths, np.maximum(widths * edges[1] - hollow, 1e-9)


def resultant_above(loads: Array, total_height: float, height: float) -> tuple[float, float]:
    """The sum of the slices' horizontal loads above `height`, and its arm from there."""
    tops = np.linspace(0, total_height, len(loads) + 1)[1:]
    parts = np.clip(tops - height, 0, tops[0])
    acting = loads * parts / tops[0]
    return float(acting.sum()), float(acting @ (tops - parts / 2 - height) / acting.sum())
