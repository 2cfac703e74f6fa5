"""What routing the waves costs: an input that needs it, and a long chain of linked dams."""

import resource
import time

from benchmarks.large_studies import linked_chain
from benchmarks.scaling import assess_from_cold
from hydrorisk_core.analyses.catalogue import before_the_mean
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.caching import clear_caches
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import locate, with_values

ROUTED_ANEW = ("dams.upper.breach.depth", "dams.upper.reach.length", "dams.upper.reservoir.rise_time")


def to_the_verdicts(study):
    start = time.perf_counter()
    assert before_the_mean(study, Subject("overview")).summary
    return time.perf_counter() - start


def chain_from_cold(count):
    clear_caches()
    return to_the_verdicts(linked_chain(count))


def main():
    study = files.example()
    # With every link entered, no wave is routed for a figure.
    unrouted = {f"dams.{key}.{part}": None for key in study.dams for part in ("breach", "reach")}
    unrouted |= {f"dams.{key}.induced": 0.5 for key, dam in study.dams.items() if dam.downstream}
    unit = min(assess_from_cold(with_values(study, unrouted)) for _ in range(3))
    print(f"one uncached assessment with no waves: {unit:.2f} s")
    print(f"the same with its waves: {min(assess_from_cold(study) for _ in range(2)) / unit:.2f} times")
    for path in ROUTED_ANEW:
        moves = (with_values(study, {path: locate(study, path).value * share}) for share in (0.9, 0.95, 1.05))
        print(f"{path}: {sorted(map(to_the_verdicts, moves))[1] / unit:.2f} assessments (target 2)")
    four = min(chain_from_cold(4) for _ in range(3))
    print(f"a chain of 4: {four:.2f} s. A chain of 40: {chain_from_cold(40) / four:.1f} times that (target 15)")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB (target 1,000)")


if __name__ == "__main__":
    main()
