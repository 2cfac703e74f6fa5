"""The whole river against the study's limit lines. It is a check beside the dams' verdicts."""

from dataclasses import dataclass

import numpy as np

from ...study.decisions import RiskLimit
from ..bounds import Bounds
from ..consequences.river_risk import Risk
from .life_tests import river_lives, touching_line
from .verdicts import Verdicts, worst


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


def limit_tests(risk: Risk, verdicts: Verdicts) -> list[LineTest]:
    """As for a dam, a line is met only if the upper sums and their means meet it."""
    study, failure = verdicts.study, risk.river.failure
    wholes = [verdicts.of(key).whole for key in study.dams]
    lower, upper = (np.array([getattr(each, side) for each in wholes]) for side in ("lower", "upper"))
    lives = river_lives(risk, lower, upper)
    if means := verdicts.means:
        lives = Bounds(max(lives.lower, means.lives.lower), lives.probability, max(lives.upper, means.lives.upper))
    is_withheld = any(verdicts.of(key).is_withheld for key in study.dams)
    is_complete = (
        all(dam.consequences.states_lives for dam in study.dams.values())
        and bool(risk.most.any())
        and not any(dam.misses_its_pools for dam in risk.dams)
        and not any(each.is_mean_missing for each in wholes)
        and (means is not None or not verdicts.has_mean)
    )
    are_lives_uncertain = any(".consequences." in row.path or row.path.endswith(".lives") for row in study.uncertainty)
    at_a_milder_pool = sum(dam.fewer.share for dam in risk.dams)
    less = 1.0 if risk.is_bounded else np.maximum(failure - lower, 0.0).sum() + at_a_milder_pool
    more = np.maximum(upper - failure, 0.0).sum() + sum(dam.more.share for dam in risk.dams)

    def judged(is_above: bool, is_within: bool) -> str:
        if is_withheld:
            return "unknown"
        if is_above:
            return "above"
        return "within" if is_within and is_complete else "unknown"

    tests = []
    for line in study.river_lines:
        touched = touching_line(risk.deaths, line.slope, less, more, risk.most.sum(), lives.upper)
        # With uncertain lives any N may occur, and only the bound by the lives lost in a year holds for all.
        by_the_lives = line.slope <= 1 and lives.upper <= line.probability
        is_met = by_the_lives or (touched.upper <= line.probability and not are_lives_uncertain)
        caps_lives = line.slope == 1 and line.caps_lives_a_year
        by_year = judged(lives.lower > line.probability, lives.upper <= line.probability) if caps_lives else None
        tests.append(LineTest(line, judged(touched.lower > line.probability, is_met), by_year))
    return tests
