"""A probability, with the least and the most that it can be."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Bounds:
    lower: float
    probability: float
    upper: float

    @classmethod
    def exactly(cls, probability: float) -> "Bounds":
        return cls(probability, probability, probability)

    def plus(self, other: "Bounds") -> "Bounds":
        total = Bounds(self.lower + other.lower, self.probability + other.probability, self.upper + other.upper)
        return total.at_most(1.0)

    def times(self, other: "Bounds") -> "Bounds":
        return Bounds(self.lower * other.lower, self.probability * other.probability, self.upper * other.upper)

    def at_most(self, ceiling: float) -> "Bounds":
        return Bounds(min(self.lower, ceiling), min(self.probability, ceiling), min(self.upper, ceiling))

    def standing(self, limit: float) -> str:
        """within, above or unknown. Anything that is not a number is unknown."""
        return "within" if self.upper <= limit else "above" if self.lower > limit else "unknown"


NOTHING = Bounds.exactly(0.0)
