"""Invented studies far larger than the examples."""

import numpy as np

from tests.samples import FLOODS, study_of


def long_cascade(count):
    dams = {
        f"d{i}": {"prior": 1e-7 * (1 + i % 7), "induced": 0.5, "downstream": f"d{i + 1}" if i + 1 < count else None}
        for i in range(count)
    }
    return study_of(dams)


def unlike_outlets(count):
    sizes = np.random.default_rng(0).uniform(5, 20, count) * [5, *[1] * (count - 1)]
    outlets = {f"o{i}": {"capacity": float(size), "hoist_failure_rate": 0.02} for i, size in enumerate(sizes)}
    return study_of({"a": {"floods": FLOODS, "spillway": {"outlets": outlets, "power_loss": 1e-6}}})
