"""Lives and cost, summed along the cascade."""

import math
from dataclasses import dataclass

import numpy as np

from ..methods._checks import Array
from ..study.decisions import RiskLimit
from .bounds import Bounds
from .river import River, Share
from .verdict.verdicts import Verdicts, worst


@dataclass(frozen=True)
class Start:
    """A way for an accident to start, with the annual lives and cost that follow from it."""

    dam: str
    share: Share
    lives: float
    cost: float


@dataclass(frozen=True)
class LineTest:
    """The river against one limit line."""

    line: RiskLimit
    f_n: str
    lives_a_year: str | None
    """None if the line does not cap them."""

    @property
    def standing(self) -> str:
        return worst(filter(None, [self.f_n, self.lives_a_year]))


class Risk:
    def __init__(self, river: River) -> None:
        self.river, study = river, river.study
        self.lives = np.array([dam.consequences.lives for dam in study.dams.values()])
        self.costs = np.array([dam.consequences.cost for dam in study.dams.values()])

    def annual(self, losses: Array) -> float:
        return float(self.river.failure @ losses)

    def by_origin(self, losses: Array) -> Array:
        return self.river.spreading.loss_by_origin(losses)

    def starts(self) -> list[Start]:
        river, lives, costs = self.river, self.by_origin(self.lives), self.by_origin(self.costs)
        return [
            Start(key, share, part * lives[dam], part * costs[dam])
            for dam, key in enumerate(river.keys)
            for share in river.shares(dam)
            if not share.is_inherited
            for part in [share.cause.probability / river.priors[dam]]
        ]

    @property
    def unit(self) -> int:
        """Deaths are counted in steps of this many, rounded up."""
        return max(math.gcd(*self.lives.tolist()), math.ceil(self.lives.sum() / self.river.spreading.most_steps), 1)

    def f_n(self) -> tuple[Array, Array]:
        """Each possible number of deaths, and the annual probability of that many or more."""
        exactly = self.river.spreading.losses((-(-self.lives // self.unit)).tolist())
        possible = np.flatnonzero(exactly[1:]) + 1
        return possible * self.unit, np.cumsum(exactly[::-1])[::-1][possible]


def limit_tests(risk: Risk, verdicts: Verdicts) -> list[LineTest]:
    """As for a dam, a line is met only if the upper sums and their means meet it."""
    study, (deaths, chances) = verdicts.study, risk.f_n()
    wholes = [verdicts.of(key).whole for key in study.dams]
    lower, upper = (np.array([getattr(each, side) for each in wholes]) for side in ("lower", "upper"))
    lives = Bounds(float(lower @ risk.lives), risk.annual(risk.lives), float(upper @ risk.lives))
    if means := verdicts.means:
        lives = Bounds(max(lives.lower, means.lives.lower), lives.probability, max(lives.upper, means.lives.upper))
    is_withheld = any(verdicts.of(key).is_withheld for key in study.dams)
    is_whole = all("lives" in dam.consequences.given() for dam in study.dams.values())
    is_whole = is_whole and not any(each.is_mean_missing for each in wholes)
    are_lives_uncertain = any(row.path.endswith(".consequences.lives") for row in study.uncertainty)
    is_whole = is_whole and bool(risk.lives.any()) and (means is not None or not verdicts.has_mean)
    failure = risk.river.failure
    at_least = chances - np.maximum(failure - lower, 0.0).sum()
    counts = np.append(deaths, risk.lives.sum()).astype(float)
    # No more than the lives lost in a year, over N, can be the probability of N or more.
    at_most = np.minimum(
        np.append(chances, 0.0) + np.maximum(upper - failure, 0.0).sum(), lives.upper / np.maximum(counts, 1)
    )

    def judged(is_above: bool, is_within: bool) -> str:
        return "unknown" if is_withheld else "above" if is_above else "within" if is_within and is_whole else "unknown"

    tests = []
    for line in study.risk_limits:
        allowed = line.probability * np.maximum(counts, 1) ** -line.slope
        is_met = bool((at_most <= allowed).all())
        if are_lives_uncertain:
            # Any N may then occur, and only the bound by the lives lost in a year holds for all.
            is_met = line.slope <= 1 and lives.upper <= line.probability
        f_n = judged(bool((at_least > allowed[:-1]).any()), is_met)
        caps_lives = line.slope == 1 and line.caps_lives_a_year
        tests.append(
            LineTest(
                line,
                f_n,
                judged(lives.lower > line.probability, lives.upper <= line.probability) if caps_lives else None,
            )
        )
    return tests
