"""John Martin Dam from cold, against the default example: python -m benchmarks.real_reservoir FOLDER"""

import resource
import sys
import time
from pathlib import Path
from unittest import mock

from benchmarks.scaling import assess_from_cold
from hydrorisk_core.analyses.catalogue import analyse, subjects
from hydrorisk_core.methods.hydrology import Pools
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import with_values
from tests.john_martin import DAM, john_martin

OVERTOPPING = {"bank": {"modes": {"overtopping": {"measured_from": "crest", "median": 0.5, "spread": 0.3}}}}
"""Invented, so that the dam has a verdict to work out."""


def main():
    example = files.example_text(files.DEFAULT_EXAMPLE)
    saved = files.dumps(with_values(john_martin(Path(sys.argv[1])), {f"{DAM}.structures": OVERTOPPING}))
    unit = min(assess_from_cold(files.loads(example)) for _ in range(3))
    cold = min(assess_from_cold(study := files.loads(saved)) for _ in range(3))
    print(f"one uncached assessment of the default example: {unit:.2f} s")
    print(f"John Martin from cold, with its expected curve: {cold / unit:.2f} times that (target 3)")
    moved = with_values(study, {f"{DAM}.spillway.outlets.free_crest.hoist_failure_rate": 0.01})
    with mock.patch.object(Pools, "route", autospec=True, side_effect=Pools.route) as route:
        start = time.perf_counter()
        for subject in subjects(moved):
            analyse(moved, subject)
    print(f"a gate rate: {(time.perf_counter() - start) / unit:.2f} times, and {route.call_count} routings (target 0)")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB (target 1,000)")


if __name__ == "__main__":
    main()
