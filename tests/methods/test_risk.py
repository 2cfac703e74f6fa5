import math

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.methods import risk

SPREAD = math.sqrt(math.log1p((20 / 85) ** 2))
LOAD = stats.lognorm(SPREAD, scale=85 * math.exp(-(SPREAD**2) / 2))
CURVES = [stats.norm(*pair).cdf for pair in [(140, 30), (160, 10), (150, 20), (130, 35), (160, 15)]]


def test_two_and_five_modes_match_the_usace_verification_cases():
    found = [risk.annual_failure_probability(LOAD, CURVES[:count]) for count in (2, 5)]
    assert found == pytest.approx([0.066862, 0.181713], rel=1e-4)


@pytest.mark.parametrize("level", [60, 151.37, 400])
def test_a_step_gives_the_loads_own_exceedance(level):
    for curve in (stats.norm(level, 1e-4).cdf, lambda load: 1.0 if load > level else 0.0):
        assert risk.annual_failure_probability(LOAD, [curve]) == pytest.approx(LOAD.sf(level), rel=1e-5, abs=0)


def test_modes_share_their_union_in_proportion():
    assert risk.shared_out(np.array([[0.25], [0.35], [0.5]])).ravel() == pytest.approx([0.171875, 0.240625, 0.34375])


def test_a_fragility_above_one_is_named():
    with pytest.raises(ValueError, match=r"fragilities\[0\] is 2"):
        risk.annual_failure_probability(LOAD, [lambda load: 2])


STAGES = [60, 100, 140, 200, 250]


def losses(factor):
    return lambda load: np.interp(load, STAGES, factor * np.array([0, 1, 10, 100, 150]))


@pytest.mark.parametrize(
    ("count", "printed"),
    [(2, (1.655845, 1.427955, 3.0838, 2.115712, 0.968088)), (5, (2.715177, 1.427955, 4.143132, 3.494614, 0.648518))],
)
def test_the_five_kinds_of_risk_match_the_tables_of_totalrisk(count, printed):
    found = risk.annual_consequences(
        LOAD, CURVES[:count], [losses(each) for each in (5, 3, 10, 2, 8)][:count], losses(1)
    )
    kinds = (found.incremental, found.background, found.total, found.failure, found.non_failure)
    assert kinds == pytest.approx(printed, rel=0.003)


def test_steps_in_a_fragility_and_a_consequence_give_the_loads_own_exceedances():
    found = risk.annual_consequences(
        LOAD, [lambda load: float(load > 200)], [lambda load: 50], lambda load: 5 * (load > 150)
    )
    assert (found.incremental, found.background) == pytest.approx((45 * LOAD.sf(200), 5 * LOAD.sf(150)), rel=1e-5)


@pytest.mark.parametrize(
    ("consequences", "message"),
    [
        ([losses(5)], "2 fragilities but 1 consequences"),
        ([losses(5), losses(-1)], r"consequences\[1\] is -"),
        ([losses(0.5), losses(5)], r"consequences\[0\] is less than background"),
    ],
)
def test_consequences_that_cannot_be_are_named(consequences, message):
    with pytest.raises(ValueError, match=message):
        risk.annual_consequences(LOAD, CURVES[:2], consequences, losses(1))
