"""Lives and cost, summed along the cascade."""

import math

import numpy as np

from ..methods import cascade
from ..methods._checks import Array
from ..study.model import Study
from .river import River, causes_of

_MOST_STEPS = 10_000


class Risk:
    def __init__(self, study: Study) -> None:
        self.river = River(study, method=study.verdict_method)
        self.lives = np.array([dam.consequences.lives for dam in study.dams.values()])
        self.costs = np.array([dam.consequences.cost for dam in study.dams.values()])

    def annual(self, losses: Array) -> float:
        return float(self.river.failure @ losses)

    def by_origin(self, losses: Array) -> Array:
        return sum(year.probability * cascade.loss_by_origin(year.propagation, losses) for year in self.river.years)  # type: ignore[return-value]

    def modes(self) -> list[tuple[str, float, float, float]]:
        """Each way for an accident to start: its name, its probability, and the annual lives and cost that follow."""
        river, lives, costs = self.river, self.by_origin(self.lives), self.by_origin(self.costs)
        return [
            (f"{name}: {cause.mode}", cause.probability, part * lives[dam], part * costs[dam])
            for dam, name in enumerate(river.names)
            for cause in causes_of(river, dam)
            if cause.hazard != "Breach upstream"
            for part in [cause.probability / river.priors[dam]]
        ]

    @property
    def unit(self) -> int:
        """Deaths are counted in steps of this many, rounded up."""
        return max(math.gcd(*self.lives.tolist()), math.ceil(self.lives.sum() / _MOST_STEPS), 1)

    def f_n(self) -> tuple[Array, Array]:
        """Each possible number of deaths, and the annual probability of that many or more."""
        river, steps = self.river, (-(-self.lives // self.unit)).tolist()
        exactly = sum(
            year.probability * cascade.loss_distribution(year.priors, river.downstream, river.induced, steps)
            for year in river.years
        )
        possible = np.flatnonzero(np.asarray(exactly)[1:]) + 1
        return possible * self.unit, np.cumsum(np.asarray(exactly)[::-1])[::-1][possible]
