import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.methods import marginals, monte_carlo


def test_the_interval_is_clopper_and_pearsons():
    assert monte_carlo.clopper_pearson(7, 1000) == pytest.approx(stats.binomtest(7, 1000).proportion_ci())
    assert monte_carlo.clopper_pearson(0, 10**6) == pytest.approx((0, 3e-6), rel=2e-3)


def test_a_seed_fixes_the_trials_whatever_the_number_of_threads(monkeypatch):
    def sums(threads):
        monkeypatch.setattr(monte_carlo, "_THREADS", threads)
        return list(monte_carlo.simulate(np.sum, 2, 200_000, seed=3))

    assert sums(1) == sums(3)


@pytest.mark.parametrize("family", ["normal", "lognormal", "gumbel"])
def test_a_distribution_has_the_moments_it_was_given(family):
    frozen = marginals.distribution(family, 10, 2, 0, 0, 0)
    assert (frozen.mean(), frozen.std()) == pytest.approx((10, 2))


def test_the_largest_of_100_gumbel_years_is_a_shifted_gumbel():
    normal = np.linspace(-6, 6, 31) + 1e-3
    expected = stats.gumbel_r(5 + 2 * np.log(100), 2).isf(stats.norm.sf(normal))
    assert marginals.largest_of(stats.gumbel_r(5, 2), 100)(normal) == pytest.approx(expected, rel=1e-6)


def test_truncation_matches_scipys_truncated_normal():
    normal = np.linspace(-4, 4, 17) + 1e-3
    expected = stats.truncnorm(-1, 2.5, 10, 2).ppf(stats.norm.cdf(normal))
    assert marginals.largest_of(stats.norm(10, 2), 1, 8, 15)(normal) == pytest.approx(expected, rel=1e-6)
