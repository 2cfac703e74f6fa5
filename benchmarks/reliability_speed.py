"""The automatic method beside OpenTURNS's fastest right one: python -m benchmarks.reliability_speed"""

import contextlib
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import openturns as ot

from hydrorisk_core.methods.reliability import failure_probability
from tests.rare_problems import PUBLIC

TARGET_COV = 0.05
SEEDS = 10
RIGHT_RMS_ERROR = 0.10
"""Twice the target, so that ten seeds do not reject a sound method by chance."""
PATIENCE = 1.0
"""Seconds after which an OpenTURNS run is cut short."""


@dataclass(frozen=True)
class Timing:
    method: str
    seconds: float
    rms_error: float


@dataclass(frozen=True)
class Comparison:
    ours: Timing
    theirs: Timing | None
    """The fastest OpenTURNS method that is right, if any is."""

    @property
    def speed_up(self) -> float:
        return self.theirs.seconds / self.ours.seconds if self.theirs else np.nan


def compare(limit_state: Callable, variables: list, probability: float, seeds: int = SEEDS) -> Comparison:
    """Median times for one vectorised limit state. `variables` are frozen SciPy distributions."""
    ot.Log.Show(ot.Log.NONE)
    function = ot.PythonFunction(
        len(variables), 1, func_sample=lambda points: np.asarray(limit_state(np.asarray(points).T))[:, None]
    )
    joint = ot.JointDistribution([_native(frozen) for frozen in variables])
    event = ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(joint)), ot.Less(), 0.0)

    def theirs(method: Callable, seed: int) -> float:
        ot.RandomGenerator.SetSeed(seed)
        with contextlib.suppress(RuntimeError, TypeError, ValueError):  # A method that gives up is simply not right.
            return method(event)
        return np.inf

    def ours(seed: int) -> float:
        return failure_probability(limit_state, variables, "auto", TARGET_COV, seed).probability

    best = None
    for name, method in _METHODS.items():
        timing = _time(name, partial(theirs, method), probability, seeds, best.seconds if best else np.inf)
        if timing.rms_error < RIGHT_RMS_ERROR and (best is None or timing.seconds < best.seconds):
            best = timing
    return Comparison(_time("auto", ours, probability, seeds), best)


def _time(name: str, run: Callable, probability: float, seeds: int, to_beat: float | None = None) -> Timing:
    seconds, squares = [], 0.0
    for seed in range(seeds):
        start = time.perf_counter()
        squares += (run(seed) / probability - 1) ** 2
        seconds.append(time.perf_counter() - start)
        if to_beat and (not squares < seeds * RIGHT_RMS_ERROR**2 or (seed and min(seconds) > 2 * to_beat)):
            return Timing(name, min(seconds), np.inf)
    return Timing(name, float(np.median(seconds)), float(np.sqrt(squares / seeds)))


def _native(frozen: Any) -> Any:
    """OpenTURNS's own distribution where there is one, since its SciPy wrapper is slow."""
    mean, sd, (low, high) = frozen.mean(), frozen.std(), frozen.support()
    match frozen.dist.name:
        case "norm":
            return ot.Normal(mean, sd)
        case "lognorm":
            return ot.LogNormalMuSigma(mean, sd, low).getDistribution()
        case "expon":
            return ot.Exponential(1 / sd, low)
        case "gumbel_r":
            return ot.GumbelMuSigma(mean, sd).getDistribution()
        case "uniform":
            return ot.Uniform(low, high)
        case "triang":
            return ot.Triangular(low, 3 * mean - low - high, high)
    return ot.Distribution(ot.SciPyDistribution(frozen))


def _sample(algorithm: Any, block: int) -> float:
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(10**6)
    algorithm.setMaximumCoefficientOfVariation(TARGET_COV)
    algorithm.setMaximumTimeDuration(PATIENCE)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def _form_then_importance(solver_type: type, event: Any) -> float:
    solver = solver_type()
    solver.setStartingPoint(event.getAntecedent().getDistribution().getMean())
    solver.setMaximumCallsNumber(2000)
    solver.setMaximumTimeDuration(PATIENCE)
    form = ot.FORM(solver, event)
    form.run()
    centre = form.getResult().getStandardSpaceDesignPoint()
    experiment = ot.ImportanceSamplingExperiment(ot.Normal(centre, ot.Point(len(centre), 1.0)))
    return _sample(ot.ProbabilitySimulationAlgorithm(ot.StandardEvent(event), experiment), 500)


def _directional(strategy: type, event: Any) -> float:
    return _sample(ot.DirectionalSampling(event, strategy(), ot.RandomDirection()), 10)


def _monte_carlo(event: Any) -> float:
    return _sample(ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment()), 5000)


def _by_levels(algorithm_type: type, population: int, event: Any) -> float:
    algorithm = algorithm_type(event)
    algorithm.setBlockSize(population)
    algorithm.setMaximumOuterSampling(1)
    algorithm.setMaximumTimeDuration(PATIENCE)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


_METHODS = {
    "FORM (Abdo–Rackwitz) + importance": partial(_form_then_importance, ot.AbdoRackwitz),
    "FORM (Cobyla) + importance": partial(_form_then_importance, ot.Cobyla),
    **{f"subset, {size:,}": partial(_by_levels, ot.SubsetSampling, size) for size in (4000, 10_000, 40_000)},
    **{
        f"cross-entropy, {size:,}": partial(_by_levels, ot.StandardSpaceCrossEntropyImportanceSampling, size)
        for size in (2000, 10_000)
    },
    "NAIS, 1,000": partial(_by_levels, ot.NAIS, 1000),
    "directional, risky": partial(_directional, ot.RiskyAndFast),
    "directional, safe": partial(_directional, ot.SafeAndSlow),
    "Monte Carlo": _monte_carlo,
}


def main() -> None:
    print("| Problem | Ours, ms | OpenTURNS, ms | Its method | Speed-up |\n| --- | ---: | ---: | --- | ---: |")
    speed_ups = []
    for name, problem in PUBLIC.items():
        result = compare(problem.limit_state, problem.variables, problem.probability)
        theirs = f"{1000 * result.theirs.seconds:.1f} | {result.theirs.method}" if result.theirs else "| none is right"
        print(f"| {name} | {1000 * result.ours.seconds:.1f} | {theirs} | {result.speed_up:.2f} |", flush=True)
        speed_ups.append(result.speed_up)
    print(f"Geometric mean of the speed-ups: {np.exp(np.nanmean(np.log(speed_ups))):.2f}")


if __name__ == "__main__":
    main()
