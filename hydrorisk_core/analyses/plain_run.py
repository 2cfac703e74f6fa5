"""A plain Monte Carlo run on a gravity section."""

from dataclasses import dataclass

import numpy as np

from ..caching import cached
from ..methods import monte_carlo
from ..methods._checks import Array
from ..study.section import GravitySection
from .progress import Progress, unwatched
from .random_section import RandomSection

MODES = ("sliding", "overturning")
FACTOR_EDGES = np.linspace(0, 8, 161)
_HISTOGRAM_TRIALS = 10**6
_CHECKPOINTS = 60


@dataclass(frozen=True)
class Count:
    failures: int
    trials: int

    @property
    def interval(self) -> tuple[float, float]:
        return monte_carlo.clopper_pearson(self.failures, self.trials)

    @property
    def value(self) -> float:
        """With no failure seen, the upper bound: never 0."""
        return self.failures / self.trials if self.failures else self.interval[1]


@dataclass(frozen=True)
class PlainRun:
    trials: int
    failures: dict[str, int]
    """By mode, for "either", and for failures with an "impossible" value."""
    histograms: dict[str, Array]
    convergence: list[Count]

    def estimate(self, mode: str) -> Count:
        return Count(self.failures[mode], self.trials)


@cached(64)
def plain_run(section: GravitySection, years: float) -> PlainRun:
    return run_trials(section, years, section.trials)


def run_trials(section: GravitySection, years: float, trials: int, progress: Progress = unwatched) -> PlainRun:
    model = RandomSection(section, years)
    histograms = {mode: np.zeros(len(FACTOR_EDGES) - 1) for mode in MODES}

    def summarise(normals: Array) -> tuple[dict[str, Array], dict[str, Array]]:
        solved = model.solve(normals)
        factors = {mode: np.broadcast_to(factor, normals.shape[1]) for mode, factor in solved.factors.items()}
        failed = {mode: factor < 1 for mode, factor in factors.items()}
        failed["either"] = np.logical_or.reduce(list(failed.values()))
        failed["impossible"] = failed["either"] & solved.impossible
        return failed, factors

    failures = dict.fromkeys((*MODES, "either", "impossible"), 0)
    checkpoints = np.unique(np.geomspace(100, trials, _CHECKPOINTS).round().astype(int)).tolist()
    convergence, done = [], 0
    for failed, factors in monte_carlo.simulate(summarise, len(model.random), trials, section.seed):
        size = len(failed["either"])
        while checkpoints and checkpoints[0] <= done + size:
            at = checkpoints.pop(0)
            convergence.append(Count(failures["either"] + int(np.count_nonzero(failed["either"][: at - done])), at))
        for mode in failures:
            failures[mode] += int(np.count_nonzero(failed[mode]))
        if done < _HISTOGRAM_TRIALS:
            for mode, counts in histograms.items():
                bins = np.minimum(factors[mode] / FACTOR_EDGES[1], len(counts) - 1).astype(int)
                counts += np.bincount(bins, minlength=len(counts))
        done += size
        progress(done / trials)
    return PlainRun(trials, failures, {mode: counts / counts.sum() for mode, counts in histograms.items()}, convergence)
