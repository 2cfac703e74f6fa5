"""The kinds of year, and how failures spread in them when nothing is shared and every link is a probability."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..caching import cached_property
from ..methods import cascade
from ..methods._checks import Array
from ..methods.events import any_of
from ..study.model import Study

Passages = dict[int, dict[int, float]]
"""By origin and dam: the link into that dam for an accident from that origin, where it is not the river's own."""


@dataclass(frozen=True, eq=False)
class Year:
    """An ordinary year, or one with a basin-wide event."""

    name: str
    probability: float
    priors: Array
    event: str | None = None
    struck: frozenset[str] = frozenset()


def kinds_of_year(study: Study, keys: Sequence[str], ordinary: Array) -> list[Year]:
    events = study.basin_events
    years = [Year("Ordinary year", max(1 - sum(event.probability for event in events.values()), 0.0), ordinary)]
    for key, event in events.items():
        struck = {row.dam: row.probability for row in event.failures}
        priors = np.array([struck.get(dam, prior) for dam, prior in zip(keys, ordinary, strict=True)])
        years.append(Year(event.name or key, event.probability, priors, key, frozenset(struck)))
    return years


def mixed(years: Sequence[Year], values: Sequence[Array] | Sequence[float]) -> Array:
    """Over the kinds of year, from the value in each."""
    return sum(year.probability * np.asarray(value) for year, value in zip(years, values, strict=True))  # type: ignore[return-value]


class Spreading(Protocol):
    """How the dams' own failures spread. Arrays have a value for each dam."""

    most_steps: int
    """That the losses of all the dams may be counted in."""

    @property
    def inherited(self) -> Array:
        """The dam would have stood, and a wave from upstream destroys it."""

    @property
    def induced(self) -> Array:
        """The next dam falls too, given that this one does."""

    @property
    def passages(self) -> Passages: ...

    @property
    def any_failure(self) -> list[float]:
        """In each kind of year."""

    @property
    def spread(self) -> list[float]:
        """One dam destroys another, in each kind of year."""

    def losses(self, steps: Sequence[int]) -> Array:
        """Element k is the probability that the whole-number losses of the dams that fail add up to k."""

    def loss_by_origin(self, losses: Array) -> Array:
        """The expected loss of the whole river, shared among the dams at which the accidents start."""


class IndependentSpreading:
    most_steps = 10_000

    def __init__(self, years: list[Year], downstream: list[int | None], induced: Array) -> None:
        self.years, self.downstream, self.induced = years, downstream, induced
        self.passages: Passages = {}
        self.propagations = [cascade.propagate(year.priors, downstream, induced) for year in years]

    @cached_property
    def inherited(self) -> Array:
        found = zip(self.years, self.propagations, strict=True)
        return mixed(self.years, [each.inherited * (1 - year.priors) for year, each in found])

    @property
    def any_failure(self) -> list[float]:
        return [any_of(year.priors) for year in self.years]

    @property
    def spread(self) -> list[float]:
        return [each.spread for each in self.propagations]

    def losses(self, steps: Sequence[int]) -> Array:
        by_year = [cascade.loss_distribution(year.priors, self.downstream, self.induced, steps) for year in self.years]
        return np.minimum(mixed(self.years, by_year), 1.0)

    def loss_by_origin(self, losses: Array) -> Array:
        return mixed(self.years, [cascade.loss_by_origin(each, losses) for each in self.propagations])
