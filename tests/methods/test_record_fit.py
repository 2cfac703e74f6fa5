import json

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from hydrorisk_core.analyses.floods.notes import notes_of
from hydrorisk_core.methods import bulletin17c
from hydrorisk_core.methods.bulletin17c import RegionalSkew
from hydrorisk_core.methods.flood_years import FloodYears, Interval, Threshold
from hydrorisk_core.methods.record_fit import BULLETIN, KRITSKY_MENKEL, RecordFit
from hydrorisk_core.methods.record_tests import closeness, likeliest_break, trend
from tests.samples import years_of_an_example

PEAKS = stats.gamma(4, scale=250).rvs(40, random_state=3)
HISTORY = {
    "historic": (Interval(1900, 2800, 3600), Interval(1920, 2600, 2600)),
    "thresholds": (Threshold(1850, 1949, 2500),),
}


FLOWFREQ = [(4225, 6902), (10290, 23364), (17592, 34699), (29536, 56841), (4023, 5704), (7885, 18022), (268814, 364452)]
"""The limits of each example's 1 % flood, by flowfreq 0.16."""


def record(peaks, **more):
    return FloodYears(tuple(range(1950, 1950 + len(peaks))), tuple(peaks), **more)


def expected_of(fitted):
    return fitted.allowed.expected(at_least=fitted.fit.curve)


@pytest.fixture
def bulletin(public_data):
    return json.loads((public_data / "bulletin17c.json").read_text())


@pytest.mark.parametrize("number", range(7))
def test_the_examples_of_the_bulletin(bulletin, number):
    example = list(bulletin["examples"].values())[number]
    years = years_of_an_example(example)
    assert RecordFit(years, BULLETIN).fit.coefficients[:3] == pytest.approx(example["expected"], abs=5e-5)
    assert np.ravel(RecordFit(years, BULLETIN).band([0.01])) == pytest.approx(FLOWFREQ[number], rel=0.01)
    assert years.low_count == example.get("low_outliers_by_the_test", years.low_count)


def test_big_sandy_with_its_regional_skew_matches_peakfq(bulletin):
    case = bulletin["regional skew: Big Sandy"]
    years = FloodYears(
        tuple(map(int, case["systematic_peaks"])),
        tuple(case["systematic_peaks"].values()),
        historic=tuple(Interval(int(year), flow, flow) for year, flow in case["historical_peaks"].items()),
        thresholds=(Threshold(1890, 1929, 18_000),),
    )
    fitted, printed = RecordFit(years, BULLETIN, regional=RegionalSkew(-0.5, 0.55)), case["peakfq 8.1"]
    quantiles, limits = printed["quantiles"], printed["confidence_intervals"]
    assert fitted.fit.discharge(list(map(float, quantiles))) == pytest.approx(list(quantiles.values()), rel=0.01)
    assert np.transpose(fitted.band(list(map(float, limits)))) == pytest.approx(
        np.array(list(limits.values())), rel=0.05
    )


def test_dry_years_do_not_bend_the_curve_below_the_largest_flood():
    dry = record([*PEAKS, 0.0, 2.0, 5.0])
    fit = RecordFit(dry, BULLETIN).fit
    assert dry.low_count >= 3
    assert RecordFit(dry, "log-pearson3").fit.discharge(1e-4) < PEAKS.max() < fit.discharge(1e-3)


def test_codes_make_intervals_or_set_a_peak_aside():
    codes = ("3", "O", "4", "8", *[""] * 36)
    years = record(PEAKS, codes=codes, low_threshold=0.0)
    assert (years.count, len(years.exact), years.set_aside) == (38, 36, [1950, 1951])
    assert years.floods[:2] == [Interval(1952, 0, PEAKS[2]), Interval(1953, PEAKS[3], np.inf)]


def test_historic_floods_with_no_threshold_are_given_one_and_that_is_said():
    fitted = RecordFit(record(PEAKS, historic=HISTORY["historic"]), BULLETIN)
    assert fitted.length == 90
    assert "assumed that every flood above 2,600" in " ".join(notes_of(fitted))
    assert "left out" in " ".join(notes_of(RecordFit(fitted.record, KRITSKY_MENKEL)))


@pytest.mark.parametrize("skew_ratio", [2.0, None])
def test_kritsky_menkel_with_history_is_the_likeliest_of_scipys_generalised_gamma(skew_ratio):
    def law(point):
        return stats.gengamma(np.exp(point[0]), 1.0 if skew_ratio else point[2], scale=np.exp(point[1]))

    def misfit(point):
        each = law(point)
        known = each.logpdf([*PEAKS, 2600]).sum() + np.log(each.sf(2800) - each.sf(3600))
        return -known - 98 * each.logcdf(2500)

    start = [1.4, 5.5] if skew_ratio else [1.4, 5.5, 1.0]
    best = law(optimize.minimize(misfit, start, method="BFGS").x)
    fitted, aeps = RecordFit(record(PEAKS, **HISTORY), KRITSKY_MENKEL, skew_ratio), [0.1, 1e-2, 1e-4]
    assert fitted.fit.discharge(aeps) == pytest.approx(best.isf(aeps), rel=2e-3)
    low, high = fitted.band(aeps)
    assert (low < best.isf(aeps)).all() and (best.isf(aeps) < high).all()


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"historic": (Interval(1900, 3000, 2000),)}, "flood of 1900 runs from 3000 to 2000"),
        ({"historic": (Interval(1960, 3000, 3000),)}, "1960 has two floods"),
        (
            {"thresholds": (Threshold(1850, 1900, 9), Threshold(1900, 1940, 9))},
            "1850 to 1900 and of 1900 to 1940 overlap",
        ),
        ({"low_threshold": 1e5}, "Fewer than 5 unlike floods"),
    ],
)
def test_years_that_cannot_be_get_a_message_and_no_curve(more, message):
    with pytest.raises(ValueError, match=message):
        _ = RecordFit(record(PEAKS, **more), BULLETIN).fit


def test_moments_that_do_not_settle_give_no_curve(monkeypatch):
    monkeypatch.setattr(bulletin17c, "_SETTLED", 0.0)
    monkeypatch.setattr(bulletin17c, "_ROUNDS", 1)
    with pytest.raises(ValueError, match="do not converge"):
        _ = RecordFit(record(PEAKS, **HISTORY), BULLETIN).fit


def test_the_expected_curve_of_a_lognormal_record_is_students():
    logs = stats.norm(3, 0.2).ppf((np.arange(25) + 0.5) / 25)
    fitted = RecordFit(record(10**logs), BULLETIN, regional=RegionalSkew(0.0, 0.01))
    aeps, scale = np.array([0.1, 1e-2, 1e-3, 1e-4]), logs.std(ddof=1) * np.sqrt(1 + 1 / 25)
    assert expected_of(fitted).exceedance(10 ** stats.t(24, logs.mean(), scale).isf(aeps)) == pytest.approx(
        aeps, rel=0.03
    )
    upper = logs.mean() + logs.std(ddof=1) * stats.nct(24, 5 * stats.norm.isf(0.01)).ppf(0.95) / 5
    assert fitted.allowed.percentile(0.95).size(0.01) == pytest.approx(10**upper, rel=0.01)


def test_the_expected_curve_of_a_gumbel_record_matches_quadrature():
    peaks, flood = stats.gumbel_r(1000, 300).ppf((np.arange(30) + 0.5) / 30), 4000
    location, log_scale = np.meshgrid(np.linspace(600, 1400, 161), np.linspace(4.8, 6.9, 161))
    law = stats.gumbel_r(location[..., None], np.exp(log_scale)[..., None])
    weights = np.exp(law.logpdf(peaks).sum(axis=-1) + 210)
    fitted = RecordFit(record(peaks), "gumbel")
    expected = np.average(law.sf(flood)[..., 0], weights=weights)
    assert expected_of(fitted).exceedance(flood) == pytest.approx(expected, rel=0.02)
    scores = np.linspace(-4.5, 4.5, 61)
    by_percentile = [fitted.allowed.percentile(share).exceedance(flood) for share in stats.norm.cdf(scores)]
    assert integrate.trapezoid(by_percentile * stats.norm.pdf(scores), scores) == pytest.approx(expected, rel=0.03)


def test_the_expected_curve_never_lies_below_a_fit_that_one_great_flood_has_raised():
    fitted, aeps = RecordFit(record([*PEAKS, 9000]), KRITSKY_MENKEL, 2.0), np.array([1e-2, 1e-4])
    assert fitted.allowed.percentile(0.5).size(1e-4) < 0.9 * fitted.fit.discharge(1e-4)
    assert expected_of(fitted).size(aeps) == pytest.approx(fitted.fit.discharge(aeps), rel=2e-3)


def test_one_dry_year_does_not_widen_the_expected_curve():
    wet, dry = (expected_of(RecordFit(record([*PEAKS, low]), KRITSKY_MENKEL, 4.0)).size(1e-4) for low in (300.0, 1.0))
    assert dry == pytest.approx(wet, rel=0.1)


def test_a_peak_that_is_only_less_than_a_large_value_hides_no_low_flood():
    dry = [*PEAKS, 150.0, 160.0]
    assert record([*dry, 9000], codes=(*[""] * 42, "4")).lowest_kept == record(dry).lowest_kept


def test_a_trend_and_a_break_match_their_definitions():
    years, peaks = np.arange(1950, 1990), PEAKS + 900 * (np.arange(40) >= 25)
    signs = np.sign(peaks[None, :] - peaks[:, None])
    score = np.triu(signs).sum() / np.sqrt(40 * 39 * 85 / 18)
    assert trend(years, peaks).p_value == pytest.approx(2 * stats.norm.sf(abs(score)))
    sums = [abs(signs[:count, count:].sum()) for count in range(1, 40)]
    found = likeliest_break(years[::-1], peaks[::-1])
    assert found.last_year == years[np.argmax(sums)]
    assert found.p_value == pytest.approx(2 * np.exp(-6 * max(sums) ** 2 / (40**3 + 40**2)))


def test_closeness_weighs_only_the_larger_floods():
    found = closeness(np.array([0.2, 0.4, 0.8]), np.array([200.0, 100, 10]), np.array([220.0, 90, 50]))
    assert found.error == pytest.approx(0.1)
