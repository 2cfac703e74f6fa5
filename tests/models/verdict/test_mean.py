import math

import pytest
from scipy import stats

from hydrorisk_core.models.verdict.verdicts import Verdicts
from tests.models.verdict.studies import verdict_of
from tests.samples import mean_over_median, study_of


def uncertain_prior(prior, error_factor):
    return study_of({"d": {"prior": prior}}, uncertainty=[{"path": "dams.d.prior", "error_factor": error_factor}])


@pytest.mark.parametrize(("prior", "error_factor", "standing"), [(2e-5, 15, "above"), (2e-5, 3, "within")])
def test_the_mean_of_a_lognormal_input_is_judged(prior, error_factor, standing):
    verdict = verdict_of(uncertain_prior(prior, error_factor))
    assert verdict.whole.mean.probability == pytest.approx(prior * mean_over_median(error_factor), rel=0.01)
    assert verdict.standing == standing


def test_within_waits_for_the_mean_and_above_does_not():
    low, high = (Verdicts(uncertain_prior(prior, 3), with_mean=False).of("d") for prior in (1e-6, 1e-3))
    assert (low.standing, low.is_waiting) == ("unknown", True)
    assert (high.standing, high.is_waiting) == ("above", False)


def test_a_mean_below_the_limit_does_not_clear_a_figure_above_it():
    row = {"path": "dams.d.prior", "distribution": "uniform", "minimum": 0, "maximum": 6e-5}
    assert verdict_of(study_of({"d": {"prior": 6e-5}}, uncertainty=[row])).standing == "above"


def test_uncertainty_upstream_reaches_the_dam_below():
    dams = {"top": {"consequence_class": "IV", "prior": 1e-3, "induced": 0.02, "downstream": "d"}, "d": {"prior": 0}}
    rows = [{"path": "dams.top.prior", "error_factor": 10}, {"path": "dams.top.induced", "error_factor": 4}]
    verdict, expected = verdict_of(study_of(dams, uncertainty=rows)), 2e-5 * mean_over_median(10) * mean_over_median(4)
    assert verdict.whole.mean.lower <= expected * 1.001 and verdict.whole.mean.upper >= expected * 0.99
    assert verdict.standing == "above"


def test_a_range_that_cannot_be_used_withholds_the_verdict():
    row = {"path": "dams.d.floods.size_factor", "error_factor": 2}
    assert verdict_of(study_of({"d": {"prior": 1e-6}}, uncertainty=[row])).standing == "unknown"


def test_a_mean_is_found_where_a_far_tail_carries_it():
    row = {"path": "dams.d.prior", "error_factor": 300}
    spread = math.log(300) / stats.norm.ppf(0.95)
    cut = math.log(1e7) / spread
    expected = 1e-7 * mean_over_median(300) * stats.norm.cdf(cut - spread) / stats.norm.cdf(cut)
    mean = verdict_of(study_of({"d": {"prior": 1e-7}}, uncertainty=[row])).whole.mean
    assert mean.probability == pytest.approx(expected, rel=0.03)
