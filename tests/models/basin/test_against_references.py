import os

import numpy as np
import pytest

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.models.river import River
from hydrorisk_core.study.model import Study
from tests.models.basin.rivers import SHAPES, plain_dam, random_river
from tests.models.basin.simulation import simulate
from tests.samples import study_of

BELOW, ABOVE = 0.95, 1.2
YEARS = 2 ** int(os.environ.get("HYDRORISK_RIVER_YEARS_LOG2", "15"))
SEEDS = range(int(os.environ.get("HYDRORISK_RIVER_SEEDS", "3")))
FREE = {
    "top": plain_dam(700, 4, downstream="foot", breach={"peak": 900, "volume": 5.2}),
    "foot": plain_dam(950, 10),
}
GATED = {
    "top": plain_dam(300, 8, (3, 0.02), downstream="foot", breach={"peak": 1200, "volume": 10}),
    "foot": plain_dam(280, 10, (4, 0.01)),
}
PAST_A_DAM = {
    "top": plain_dam(700, 4, downstream="middle", breach={"peak": 1200, "volume": 8}),
    "middle": plain_dam(1000, 6, strength=(114.5, 0.05), downstream="foot"),
    "foot": plain_dam(1000, 10),
}


@pytest.mark.parametrize(
    ("dams", "correlation", "expected"),
    [
        (FREE, 1, (1.08175e-4, 9.58770e-5, 1.08244e-4)),
        (FREE, 0.9, (1.08175e-4, 6.31483e-5, 1.10028e-4)),
        (FREE, 0.7, (1.08175e-4, 2.66500e-5, 1.12916e-4)),
        (FREE, 0, (1.08175e-4, 6.04332e-6, 1.14151e-4)),
        (GATED, 1, (1.39007e-3, 1.23815e-3, 1.41655e-3)),
        (GATED, 0.6, (1.39007e-3, 7.62986e-4, 1.52257e-3)),
        (PAST_A_DAM, 1, (1.08175e-4, 1.04586e-4)),
    ],
)
def test_the_reference_rivers_by_small_steps_and_quadrature(dams, correlation, expected):
    result = analyse(study_of(dams, flood_correlation=correlation), Subject("cascade"))
    found = [result.figure(key).value for key in ("failure.top", "failure.foot", "any_failure")]
    assert found[: len(expected)] == pytest.approx(expected, rel=0.02)


def test_a_wave_from_a_large_dam_destroys_the_town_below_a_weir():
    dams = {
        "big": {"prior": 4e-4, "downstream": "weir", "breach": {"peak": 20_000, "volume": 500}},
        "weir": plain_dam(1500, 1, downstream="town", breach={"depth": 10}),
        "town": plain_dam(1500, 30),
    }
    result = analyse(study_of(dams), Subject("overview"))
    assert result.figure("failure.town").value == pytest.approx(4.0e-4, rel=0.002)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_river_agrees_with_a_year_by_year_simulation(seed):
    data = random_river(list(SHAPES)[seed % len(SHAPES)], seed)
    river, fallen = River(Study.model_validate(data)), np.array(list(simulate(data, YEARS).values()))
    lost = fallen.sum(axis=0)
    counted = np.array([*fallen.sum(axis=1), (lost >= 1).sum(), (lost >= 2).sum()])
    solved = YEARS * np.array([*river.failure, river.any_failure, river.dams_lost[2:].sum()])
    error = 2 * np.sqrt(counted)
    assert (solved >= BELOW * (counted - error)).all() and (solved <= ABOVE * (counted + error)).all()
