"""One figure of one result, as the thing that a sweep, a tornado or a scenario watches."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..analyses.catalogue import analyse, compute
from ..analyses.result import Figure, Subject
from ..caching import cached
from ..study.following import with_all_that_follows
from ..study.model import Study


def figures_with(study: Study, subject: Subject, changes: Mapping[str, Any]) -> dict[str, Figure]:
    """A tornado and the ranking of the assumptions try the same changes, so they share them."""
    return _figures_with(study, subject, tuple(changes.items()))


@cached(1024)
def _figures_with(study: Study, subject: Subject, changes: tuple[tuple[str, Any], ...]) -> dict[str, Figure]:
    return {each.key: each for each in compute(with_all_that_follows(study, dict(changes)), subject).all_figures}


@dataclass(frozen=True)
class Target:
    """One figure of one result."""

    subject: Subject
    figure: str

    @property
    def failing_dam(self) -> str | None:
        """The dam, if the figure is its probability of failure."""
        kind, _, dam = self.figure.partition(".")
        return dam if kind == "failure" else None

    def of(self, study: Study) -> Figure:
        return analyse(study, self.subject).figure(self.figure)

    def value(self, study: Study, changes: Mapping[str, float]) -> float:
        """NaN where the changed study is not valid, as when one flood would overtake the next."""
        try:
            return figures_with(study, self.subject, changes)[self.figure].value
        except (ValueError, KeyError):
            return math.nan
