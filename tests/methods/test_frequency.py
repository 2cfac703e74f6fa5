import json

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.methods import frequency
from hydrorisk_core.methods.frequency import DISTRIBUTIONS, confidence_band, fit, from_moments
from hydrorisk_core.methods.kritsky_menkel import skew_range

AEPS = np.array([0.9999, 0.9, 0.5, 0.01, 1e-4, 1e-8, 1e-14])
PEAKS = np.random.default_rng(1).lognormal(7, 0.5, 150)


def test_kritsky_menkel_matches_the_reference_quantiles(public_data):
    for case in json.loads((public_data.parent / "reference" / "kritsky-menkel.json").read_text())["cases"]:
        curve = from_moments(1, case["cv"], case["cs"] / case["cv"], "kritsky-menkel")
        assert curve.discharge(case["exceedance"]) == pytest.approx(case["expected"], rel=1e-4)


@pytest.mark.parametrize(("g", "b"), [(4, 1), (0.3, 0.2), (0.5, 2), (30, -3), (2, -0.5), (900, 10)])
def test_kritsky_menkel_recovers_a_generalised_gamma(g, b):
    law = stats.gengamma(g, 1 / b)
    mean, variance, skew = law.stats("mvs")
    cv = variance**0.5 / mean
    assert from_moments(mean, cv, skew / cv, "kritsky-menkel").discharge(AEPS) == pytest.approx(law.isf(AEPS), rel=1e-6)


@pytest.mark.parametrize("distribution", ["kritsky-menkel", "log-pearson3"])
@pytest.mark.parametrize("offset", [-1e-2, -1e-4, -1e-8, 0, 1e-8, 1e-4, 1e-2])
def test_the_lognormal_line_is_crossed_smoothly(distribution, offset):
    lognormal = stats.lognorm(np.sqrt(np.log(1.25)), scale=1.25**-0.5).isf(AEPS)
    found = from_moments(1, 0.5, 3.25 + offset, distribution).discharge(AEPS)
    assert found == pytest.approx(lognormal, rel=2 * abs(offset) + 1e-7)


@pytest.mark.parametrize("cv", [0.01, 0.1, 0.5, 0.58, 1, 3, 9])
def test_kritsky_menkel_rises_over_its_whole_range_of_skew(cv):
    low, high = skew_range(cv)
    for share in (1e-4, 0.02, 0.5, 0.9999):
        cs = low + share * (min(high, 50 * cv + 3) - low)
        flows = from_moments(1, cv, cs / cv, "kritsky-menkel").discharge(np.geomspace(0.9999, 1e-14, 60))
        assert np.isfinite(flows).all() and (np.diff(flows) >= 0).all()


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize("ratio", [1, 3.8, 6])
def test_a_curve_from_moments_integrates_back_to_them(distribution, ratio):
    z = np.linspace(-7, 12, 4001)
    flows = from_moments(100, 0.25, ratio, distribution).discharge(stats.norm.sf(z))
    weights = stats.norm.pdf(z) * (z[1] - z[0])
    found = [flows @ weights, (flows - 100) ** 2 @ weights, (flows - 100) ** 3 @ weights / 25**3]
    assert found == pytest.approx([100, 625, 1.139547 if distribution == "gumbel" else ratio / 4], rel=1e-4)


@pytest.mark.parametrize("distribution", ["gev", "gumbel"])
def test_extreme_value_fits_have_the_l_moments_of_the_record(distribution):
    curve = fit(PEAKS, distribution)
    location, scale, shape = curve.coefficients
    assert curve.discharge(AEPS[1:]) == pytest.approx(stats.genextreme(shape, location, scale).isf(AEPS[1:]))
    orders = [1, 2, 3] if distribution == "gev" else [1, 2]
    even = curve.discharge((np.arange(200_000) + 0.5) / 200_000)
    assert stats.lmoment(even, orders) == pytest.approx(stats.lmoment(PEAKS, orders), rel=1e-3)


def test_zero_flows_stay_out_of_the_logarithms_and_scale_the_probability():
    logs = np.log10(PEAKS)
    law = stats.pearson3(stats.skew(logs, bias=False), logs.mean(), logs.std(ddof=1))
    curve = fit([*PEAKS, *[0] * 50], "log-pearson3")
    assert curve.discharge([0.0075, 0.8]) == pytest.approx([10 ** law.isf(0.01), 0])
    assert "50 of 200" in curve.notes[0]


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize("peaks", [PEAKS, PEAKS[:10], [0, 0, 0, *PEAKS[:10]], [5] * 8 + [4, 7]])
def test_the_band_surrounds_the_curve(distribution, peaks):
    # The short records have a negative Cs that Kritsky–Menkel refuses.
    ratio = 2 if 10 <= len(peaks) < 20 and max(peaks) > 10 else None
    low, high = confidence_band(peaks, distribution, ratio, [0.1, 0.01])
    flows = fit(peaks, distribution, ratio).discharge([0.1, 0.01])
    assert (low <= flows).all() and (flows <= high).all()


def test_the_gumbel_band_is_as_wide_as_the_scatter_between_records():
    records = stats.gumbel_r(1000, 200).rvs((300, 150), random_state=2)
    scatter = np.ptp(np.quantile([fit(record, "gumbel").discharge(0.01) for record in records], [0.05, 0.95]))
    widths = [np.ptp(confidence_band(record, "gumbel", None, 0.01)) for record in records[:20]]
    assert np.mean(widths) == pytest.approx(scatter, rel=0.15)


def test_a_curve_that_cannot_reach_an_observed_flood_says_so():
    assert "was observed" in fit([1, *range(100, 120), 200], "log-pearson3").notes[-1]


@pytest.mark.parametrize(
    ("peaks", "ratio", "told"),
    [(PEAKS[:9], None, "9 peaks"), ([5] * 12, None, "no spread"), (PEAKS, -3, "Cs/Cv is -3 .* between")],
)
def test_an_unfit_record_is_refused_with_the_reason(peaks, ratio, told):
    with pytest.raises(ValueError, match=told):
        fit(peaks, "kritsky-menkel", ratio)


def test_plotting_positions_are_rank_over_n_plus_one():
    assert np.array(frequency.plotting_positions([2, 9, 4])).tolist() == [[0.25, 0.5, 0.75], [9, 4, 2]]
