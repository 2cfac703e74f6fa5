"""The seven examples of Bulletin 17C, with the test for low floods and the limits, against flowfreq.

python -m benchmarks.bulletin17c bulletin17c.json
"""

import json
import logging
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from flowfreq import Bulletin17C

from hydrorisk_core.methods.record_fit import BULLETIN, RecordFit
from tests.samples import years_of_an_example

AEPS = np.array([0.5, 0.1, 0.02, 0.01, 0.002])


def ours(example):
    return RecordFit(years_of_an_example(example), BULLETIN).band(AEPS)


def theirs(example):
    fit = Bulletin17C(
        np.array(example["peaks"], dtype=float),
        np.array(example["years"]),
        historical_interval_peaks=list(map(tuple, example.get("intervals", []))) or None,
        perception_thresholds={(first, last): flow for first, last, flow in example.get("thresholds", [])} or None,
        user_low_outlier_threshold=example.get("low"),
    )
    fit.run_analysis(method="ema")
    return fit.compute_confidence_limits(aep=AEPS)


def seconds(fit, example):
    start = time.perf_counter()
    fit(example)
    return time.perf_counter() - start


def main():
    warnings.simplefilter("ignore")
    logging.disable(logging.CRITICAL)
    examples, totals = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))["examples"], np.zeros(2)
    for name, example in examples.items():
        pair = [seconds(fit, example) for fit in (ours, theirs)]
        print(f"{name}: {1000 * pair[0]:.0f} ms, and flowfreq {1000 * pair[1]:.0f} ms", flush=True)
        totals += pair
    print(f"All seven: {totals[1] / totals[0]:.1f} times as fast as flowfreq (target 20)")


if __name__ == "__main__":
    main()
