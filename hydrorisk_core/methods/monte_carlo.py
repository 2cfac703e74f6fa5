"""Plain Monte Carlo: seeded blocks of trials, and what can be said of a count of failures."""

import math
import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from scipy.special import betaincinv

from ._checks import Array

_Summary = TypeVar("_Summary")

BLOCK = 16_384
"""Trials solved at once: few enough for the processor's cache, and enough to hide Python's overhead."""
_THREADS = min(os.cpu_count() or 1, 4)


def simulate(summarise: Callable[[Array], _Summary], dimension: int, trials: int, seed: int) -> Iterator[_Summary]:
    """Summaries of successive blocks of standard normal trials, each of shape (dimension, trials).

    Every block has its own random stream, so the result does not depend on the number of threads.
    """

    def solve(start: int) -> _Summary:
        generator = np.random.default_rng([seed, start // BLOCK])
        return summarise(generator.standard_normal((dimension, min(BLOCK, trials - start))))

    pending: deque[Future[_Summary]] = deque()
    with ThreadPoolExecutor(_THREADS) as pool:
        for start in range(0, trials, BLOCK):
            pending.append(pool.submit(solve, start))
            if len(pending) > 2 * _THREADS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def clopper_pearson(failures: int, trials: int) -> tuple[float, float]:
    """The 95 % interval. With no failures it is one-sided, and ends just below 3 / trials."""
    if failures == 0:
        return 0.0, -math.expm1(math.log(0.05) / trials)
    if failures == trials:
        return math.exp(math.log(0.05) / trials), 1.0
    return (
        float(betaincinv(failures, trials - failures + 1, 0.025)),
        float(betaincinv(failures + 1, trials - failures, 0.975)),
    )


def trials_needed(probability: float, cov: float) -> float:
    """Trials that bring the estimate's coefficient of variation down to `cov`."""
    return (1 - probability) / (probability * cov**2) if probability > 0 else math.inf
