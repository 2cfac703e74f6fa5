"""Small studies and strategies that several tests share."""

import math

from hypothesis import strategies as st
from scipy import stats

from hydrorisk_core.methods.flood_years import FloodYears, Interval, Threshold
from hydrorisk_core.study import files

probabilities = st.one_of(st.sampled_from([0.0, 1.0, 1e-15]), st.floats(1e-6, 1))
HOIST = "dams.upper.spillway.outlets.bays.hoist_failure_rate"
FLOODS = {"table": [{"aep": 0.5, "discharge": 100}, {"aep": 0.01, "discharge": 300}, {"aep": 1e-5, "discharge": 700}]}


def study_of(dams, **more):
    return files.from_data({"format": 1, "dams": dams, **more})


def mean_over_median(error_factor):
    """Of a lognormal distribution."""
    return math.exp((math.log(error_factor) / stats.norm.ppf(0.95)) ** 2 / 2)


def years_of_an_example(example):
    """Of Bulletin 17C, as the public data hold it."""
    return FloodYears(
        tuple(example["years"]),
        tuple(example["peaks"]),
        historic=tuple(Interval(*row) for row in example.get("intervals", [])),
        thresholds=tuple(Threshold(*row) for row in example.get("thresholds", [])),
        low_threshold=example.get("low"),
    )
