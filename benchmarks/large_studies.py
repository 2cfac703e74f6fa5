"""Invented studies far larger than the examples."""

import numpy as np

from hydrorisk_core.study import files
from tests.models.basin.rivers import plain_dam
from tests.samples import FLOODS, study_of


def long_cascade(count):
    dams = {
        f"d{i}": {"prior": 1e-7 * (1 + i % 7), "induced": 0.5, "downstream": f"d{i + 1}" if i + 1 < count else None}
        for i in range(count)
    }
    return study_of(dams)


def linked_chain(count):
    """Gated embankments with growing breaches and valleys between them. No two are alike."""
    valley = {"length": 20, "width": 500, "slope": 0.002, "roughness": 0.05}
    dams = {f"d{i}": plain_dam(330 + 7 * i, 8 + i % 5, gates=(4, 0.01)) for i in range(count)}
    for i in range(count - 1):
        dams[f"d{i}"] |= {"downstream": f"d{i + 1}", "breach": {"depth": 12 + i % 4}, "reach": valley}
    return study_of(dams)


def unlike_outlets(count):
    sizes = np.random.default_rng(0).uniform(5, 20, count) * [5, *[1] * (count - 1)]
    outlets = {f"o{i}": {"capacity": float(size), "hoist_failure_rate": 0.02} for i, size in enumerate(sizes)}
    return study_of({"a": {"floods": FLOODS, "spillway": {"outlets": outlets, "power_loss": 1e-6}}})


def repeated_river(times):
    """The default example laid end to end. Every copy differs, so that none is answered from another's cache."""
    dams = {}
    for copy in range(times):
        for key, dam in files.to_data(files.example().dams).items():
            below = (
                f"{dam['downstream']}{copy}"
                if "downstream" in dam
                else f"middle{copy + 1}"
                if copy + 1 < times
                else None
            )
            dams[f"{key}{copy}"] = dam | {"downstream": below}
            if "reservoir" in dam:
                dam["reservoir"]["rise_time"] += copy / 100
            if key == "middle":
                dam["structures"]["monolith"]["section"]["seed"] = copy
    return study_of(dams)
