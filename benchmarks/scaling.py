"""Time and memory of a whole assessment from cold, for the default example and for ten of it."""

import time
import tracemalloc

from benchmarks.large_studies import repeated_river
from hydrorisk_core.analyses.catalogue import analyse, subjects
from hydrorisk_core.caching import clear_caches


def assess_from_cold(study):
    clear_caches()
    start = time.perf_counter()
    for subject in subjects(study):
        analyse(study, subject)
    return time.perf_counter() - start


def measure(study):
    seconds = assess_from_cold(study)
    tracemalloc.start()
    assess_from_cold(study)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return seconds, peak


if __name__ == "__main__":
    assess_from_cold(repeated_river(1))
    (one, small), (ten, large) = (measure(repeated_river(times)) for times in (1, 10))
    print(
        f"4 dams: {one:.2f} s and {small:.0f} MB. 40 dams: {ten / one:.1f} times the time and {large / small:.1f} "
        "times the memory."
    )
