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
