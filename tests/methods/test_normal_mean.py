import math

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.methods.normal_mean import normal_mean

LIMIT = np.array([5e-5])


def test_the_mean_of_a_lognormal():
    found = normal_mean(lambda z: 1e-6 * np.exp(2.5 * z), 1, LIMIT)
    assert found.means[0] == pytest.approx(1e-6 * math.exp(2.5**2 / 2), rel=1e-3)


def test_the_margin_covers_sums_of_lognormals_and_no_mean_is_put_on_the_wrong_side_of_its_limit():
    generator, missed = np.random.default_rng(5), 0
    for _ in range(100):
        spreads = generator.normal(0, generator.choice([0.3, 0.7]), (3, generator.integers(2, 8)))
        shares, mean = generator.dirichlet(np.ones(3)), 5e-5 * generator.choice([0.5, 0.95, 1.05])
        medians = mean * shares * np.exp(-(spreads**2).sum(axis=1) / 2)
        found = normal_mean(lambda z: np.array([medians @ np.exp(spreads @ z)]), spreads.shape[1], LIMIT)  # noqa: B023
        missed += abs(found.means[0] - mean) > found.margins[0]
        assert mean < 5e-5 or found.means[0] + found.margins[0] > 5e-5
    assert missed <= 3


@pytest.mark.parametrize("dimension", [1, 3])
def test_a_cliff_far_out_in_one_tail_is_not_missed(dimension):
    found = normal_mean(lambda z: np.array([float(z[0] < -3.6)]), dimension, LIMIT)
    assert abs(found.means[0] - stats.norm.cdf(-3.6)) <= found.margins[0]
    assert found.means[0] - found.margins[0] > 5e-5
