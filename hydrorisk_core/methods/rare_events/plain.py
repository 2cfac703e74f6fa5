"""Plain Monte Carlo, run until it reaches a precision."""

import math

import numpy as np

from ..monte_carlo import BLOCK, clopper_pearson, trials_needed
from .model import Model
from .result import KEPT_FAILURES, Estimate, from_failures, shortfall, upper_bound

_FEWEST_TRIALS = 2000


def plain(model: Model, target_cov: float, generator: np.random.Generator, guess: float = 1.0) -> Estimate:
    """`guess` only sets the size of the first block."""
    trials = failed = 0
    kept = []
    cov = math.inf
    while model.remaining and cov > target_cov:
        size = int(min(max(1.1 * trials_needed(guess, target_cov) - trials, _FEWEST_TRIALS), BLOCK, model.remaining))
        points = generator.standard_normal((model.dimension, size))
        failures = points[:, model(points) < 0]
        if failures.size and failed < KEPT_FAILURES:
            kept.append(failures)
        trials += size
        failed += failures.shape[1]
        guess = failed / trials
        if failed:
            # Half a survivor keeps a short run of nothing but failures from looking exact.
            cov = math.sqrt(max(trials - failed, 0.5) / (trials * failed))
    interval = clopper_pearson(failed, trials)
    if not failed:
        return upper_bound("monte-carlo", interval[1], model.dimension, model.evaluations)
    failures = np.hstack(kept)[:, :KEPT_FAILURES]
    message = shortfall(cov, target_cov, model.evaluations)
    weights = np.ones(failures.shape[1])
    return from_failures("monte-carlo", failed / trials, interval, cov, model.evaluations, failures, weights, message)
