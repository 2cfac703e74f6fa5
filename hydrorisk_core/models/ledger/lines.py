"""A line of the ledger, the states that it can be in, and the sums of many lines."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum

from ...caching import cached_property
from ...methods.events import any_of
from ..bounds import NOTHING, Bounds
from ..failure_modes import Mode
from ..findings import Finding, Unclaimed

_WORTH_SHOWING = 0.01
"""A counted line is called bounded once what it leaves unanswered exceeds this share of it."""


class State(Enum):
    COUNTED = "counted"
    BOUNDED = "bounded"
    OPEN = "open"
    RULED_OUT = "ruled out"
    NOT_DESCRIBED = "not described"


class Basis(Enum):
    """How a probability was got."""

    ENTERED = "entered"
    ROUTED = "routed"
    POOL_CURVE = "pool curve"
    HAZARD_CURVE = "hazard curve"
    SECTION = "section"
    COMBINATIONS = "combinations"
    TREE = "tree"
    CERTAIN = "certain"


@dataclass(frozen=True)
class LineKey:
    threat: str
    structure: str | None = None
    """None for the dam as a whole."""
    item: str | None = None
    """Which hazard, event, or dam upstream."""

    @property
    def origin(self) -> str | None:
        """The dam upstream, for a wave."""
        return self.item if self.threat in ("wave", "outside_dam", "shaken_wave") else None


@dataclass(frozen=True)
class Cause:
    """A part of a line's probability."""

    name: str
    """The study's name for it, or empty."""
    probability: float
    kind: str = ""
    """For a part that the study does not name: section, failed_outlets or beyond_capacity."""
    mode: Mode | None = None
    """Whose curve gives it."""


@dataclass(frozen=True)
class Line:
    key: LineKey
    state: State = State.OPEN
    gap: Finding | None = Unclaimed()  # noqa: RUF009
    """What keeps it from being counted in full."""
    counted: Bounds = NOTHING
    basis: Basis | None = None
    causes: tuple[Cause, ...] = ()
    group: str = ""
    """Lines of one group exclude each other, and add up. All others are independent."""
    unanswered: float = 0.0
    """The probability of a load to which the response is not known."""
    load: str = ""
    """What is unanswered in lines of one load is the same years over again, so only the largest counts."""
    counted_in: LineKey | None = None
    reason: str = ""
    """The engineer's, for ruling out what was unanswered."""

    @property
    def bounds(self) -> Bounds:
        if self.state is State.OPEN:
            return Bounds(0.0, self.counted.probability, 1.0)
        return replace(self.counted, upper=min(self.counted.upper + self.unanswered, 1.0))

    def with_unanswered(self, probability: float, gap: Finding, load: str = "") -> "Line":
        if math.isnan(probability):
            return self.doubted(gap)
        if self.state is State.OPEN or not probability > self.unanswered:
            return self
        is_shown = probability > _WORTH_SHOWING * self.counted.probability
        shown = {"state": State.BOUNDED, "gap": gap} if is_shown else {}
        return replace(self, unanswered=probability, load=load, **shown)  # type: ignore[arg-type]

    def with_upper(self, upper: float, gap: Finding) -> "Line":
        """A doubt about what is counted, which no ruling can remove."""
        if math.isnan(upper):
            return self.doubted(gap)
        if self.state is State.OPEN or not upper > self.counted.upper:
            return self
        raised = replace(self, counted=replace(self.counted, upper=upper))
        is_shown = upper > (1 + _WORTH_SHOWING) * self.counted.probability
        return replace(raised, state=State.BOUNDED, gap=gap) if is_shown else raised

    def with_lower(self, lower: float, gap: Finding) -> "Line":
        """What is counted errs toward safety, so it cannot show by itself that the dam misses its limit."""
        if self.state is State.OPEN or not lower < self.counted.lower:
            return self
        lowered = replace(self, counted=replace(self.counted, lower=lower))
        is_shown = self.gap is None and lower < (1 - _WORTH_SHOWING) * self.counted.probability
        return replace(lowered, state=State.BOUNDED, gap=gap) if is_shown else lowered

    def doubted(self, doubt: Finding | None) -> "Line":
        return self if doubt is None else replace(self, state=State.OPEN, gap=doubt)


def counted(key: LineKey, bounds: Bounds | float, basis: Basis, causes: Iterable[Cause] = (), group: str = "") -> Line:
    bounds = bounds if isinstance(bounds, Bounds) else Bounds.exactly(float(bounds))
    return Line(key, State.COUNTED, None, bounds, basis, tuple(causes) or (Cause("", bounds.probability),), group)


def counted_in(key: LineKey, other: LineKey) -> Line:
    return Line(key, State.COUNTED, None, counted_in=other)


def bounded(key: LineKey, probability: float, gap: Finding, load: str = "") -> Line:
    if math.isnan(probability):
        return left_open(key, gap)
    return Line(key, State.BOUNDED, gap, unanswered=float(probability), load=load)


def left_open(key: LineKey, gap: Finding) -> Line:
    return Line(key, State.OPEN, gap)


def not_described(key: LineKey) -> Line:
    return Line(key, State.NOT_DESCRIBED, None)


def union(lines: Iterable[Line]) -> float:
    groups: dict[object, float] = {}
    for line in lines:
        group = line.group or line.key
        groups[group] = groups.get(group, 0.0) + line.counted.probability
    return any_of(min(total, 1.0) for total in groups.values())


@dataclass(frozen=True, eq=False)
class Ledger:
    lines: tuple[Line, ...]
    probability: float
    """That any counted line occurs. Lines can overlap, so it may be less than their sum."""

    @classmethod
    def of(cls, lines: Iterable[Line]) -> "Ledger":
        lines = tuple(lines)
        return cls(lines, union(lines))

    @cached_property
    def bounds(self) -> Bounds:
        """The lower and the upper sum."""
        less = more = surest = 0.0
        unanswered: dict[object, float] = {}
        for line in self.lines:
            if line.state is State.OPEN:
                less, more = less + line.counted.probability, more + 1.0
                continue
            less += line.counted.probability - line.counted.lower
            more += line.counted.upper - line.counted.probability
            surest = max(surest, line.counted.lower)
            if line.unanswered:
                load = line.load or line.key
                unanswered[load] = max(unanswered.get(load, 0.0), line.unanswered)
        lower = min(max(self.probability - less, surest), self.probability)
        return Bounds(lower, self.probability, min(self.probability + more + sum(unanswered.values()), 1.0))

    def in_state(self, *states: State) -> list[Line]:
        return [line for line in self.lines if line.state in states]
