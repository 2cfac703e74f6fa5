"""A plain Monte Carlo run on a gravity section."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from ...caching import cached
from ...methods import monte_carlo
from ...methods._checks import Array
from ...progress import Progress, unwatched
from .limit_state import SectionModel

_QUICK_TRIALS = 100_000
_BINS = 120
_HISTOGRAM_TRIALS = 250_000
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
    bin_widths: dict[str, float]
    convergence: list[Count]

    def estimate(self, mode: str) -> Count:
        return Count(self.failures[mode], self.trials)


@cached(32)
def quick_run(model: SectionModel) -> PlainRun:
    return plain_run(model, _QUICK_TRIALS)


def plain_run(model: SectionModel, trials: int, progress: Progress = unwatched) -> PlainRun:
    histograms = {mode: np.zeros(_BINS) for mode in model.modes}
    # A whole number of bins lies below 1, so that no bar mixes trials that fail with trials that hold.
    widths = {
        mode: 1 / max(round(_BINS / 3 / np.clip(median, 1, 1000)), 1)
        for mode, median in model.factors(model.medians).items()
    }

    def summarise(normals: Array) -> tuple[dict[str, Array], dict[str, Array]]:
        values = model.draw(normals)
        factors = {mode: np.broadcast_to(factor, normals.shape[1]) for mode, factor in model.factors(values).items()}
        failed = {mode: factor < 1 for mode, factor in factors.items()}
        failed["either"] = reduce(np.logical_or, failed.values())
        failed["impossible"] = failed["either"] & model.impossible(values)
        return failed, factors

    failures = dict.fromkeys((*model.modes, "either", "impossible"), 0)
    checkpoints = np.unique(np.geomspace(100, trials, _CHECKPOINTS).round().astype(int)).tolist()
    convergence, done = [], 0
    for failed, factors in monte_carlo.simulate(summarise, len(model.random), trials, model.section.seed):
        size = len(failed["either"])
        while checkpoints and checkpoints[0] <= done + size:
            at = checkpoints.pop(0)
            convergence.append(Count(failures["either"] + int(np.count_nonzero(failed["either"][: at - done])), at))
        for mode in failures:
            failures[mode] += int(np.count_nonzero(failed[mode]))
        if done < _HISTOGRAM_TRIALS:
            for mode, counts in histograms.items():
                bins = np.minimum(factors[mode] / widths[mode], len(counts) - 1).astype(int)
                counts += np.bincount(bins, minlength=len(counts))
        done += size
        progress(done / trials)
    return PlainRun(
        trials, failures, {mode: counts / counts.sum() for mode, counts in histograms.items()}, widths, convergence
    )
