"""One figure of one result, as the thing that a sweep, a tornado or a scenario watches."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..analyses.catalogue import analyse, compute
from ..analyses.result import Figure, Subject
from ..study.following import with_all_that_follows
from ..study.model import Study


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
            return compute(with_all_that_follows(study, changes), self.subject).figure(self.figure).value
        except ValueError:
            return math.nan
