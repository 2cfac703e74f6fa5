"""Error and interval coverage over many seeds: python -m benchmarks.reliability_accuracy [group] [seeds] [method]"""

import argparse
import time

import numpy as np

from hydrorisk_core.methods.reliability import failure_probability
from tests.rare_problems import AWKWARD, NEEDLES, PROBLEMS, PUBLIC

GROUPS = {"public": PUBLIC, "awkward": AWKWARD, "needles": NEEDLES, "all": PROBLEMS}


def main(group: str, seeds: int, method: str) -> None:
    print("| Problem | Probability | RMS error | Worst | Covered | Converged | Evaluations | ms |")
    print("| --- |" + " ---: |" * 7)
    for name, problem in GROUPS[group].items():
        start = time.perf_counter()
        runs = [failure_probability(problem.limit_state, problem.variables, method, seed=seed) for seed in range(seeds)]
        milliseconds = 1000 * (time.perf_counter() - start) / seeds
        errors = np.array([run.probability / problem.probability - 1 for run in runs])
        covered = sum(run.interval[0] <= problem.probability <= run.interval[1] for run in runs if run.interval)
        print(
            f"| {name} | {problem.probability:.2e} | {np.sqrt(np.mean(errors**2)):.1%} | {np.abs(errors).max():.0%} "
            f"| {covered} | {sum(run.converged for run in runs)} "
            f"| {np.median([run.evaluations for run in runs]):,.0f} | {milliseconds:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("group", nargs="?", default="public", choices=GROUPS)
    parser.add_argument("seeds", nargs="?", default=100, type=int)
    parser.add_argument("method", nargs="?", default="auto")
    main(**vars(parser.parse_args()))
