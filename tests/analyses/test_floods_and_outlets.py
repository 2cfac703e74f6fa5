import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import quad

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.decisions.sweep import sweep
from hydrorisk_core.decisions.target import Target
from hydrorisk_core.models.verdict.verdicts import verdicts_of
from hydrorisk_core.study.paths import with_values
from tests.samples import FLOODS, HOIST, study_of

# Two points of a lognormal give that lognormal everywhere, so SciPy can stand in for the flood curve.
FLOOD = stats.lognorm(0.5, scale=100)
BAYS = {"count": 3, "capacity": 150, "mechanical_failure": 0.1}
DAM = {
    "floods": {"table": [{"aep": aep, "discharge": FLOOD.isf(aep)} for aep in (0.5, 1e-4)]},
    "spillway": {"outlets": {"bays": BAYS}},
}
WORKING = stats.binom(3, 0.9).pmf(np.arange(4))
CAPACITY = 150 * np.arange(4)


def figure(dam, analysis, key):
    return analyse(study_of({"a": dam}), Subject(analysis, "a")).figure(key).value


def test_the_annual_shortfall_is_a_binomial_sum_over_the_flood_curve():
    assert figure(DAM, "spillway", "not_passed") == pytest.approx(WORKING @ FLOOD.sf(CAPACITY))
    assert figure(DAM, "spillway", "beyond_capacity") == pytest.approx(FLOOD.sf(450))


def test_rates_become_a_probability_by_equation_c5():
    rates = {"count": 1, "capacity": 1e6, "gate_failure_rate": 0.02, "hoist_failure_rate": 0.03, "test_interval": 73}
    dam = DAM | {"spillway": {"outlets": {"bay": rates | {"repair_rate": 0.1, "repair_time": 5}}}}
    assert figure(dam, "spillway", "outlets_to_blame") == pytest.approx(1 - math.exp(-0.05 * 0.2 * math.exp(-0.5)))


def test_a_flood_counts_only_within_the_window_after_an_earthquake():
    dam = DAM | {"hazards": {"earthquake": {"return_period": 100, "drawdown": 100, "window": 73}}}
    passed = np.minimum(CAPACITY - 100, FLOOD.isf(0.001))
    assert figure(dam, "combinations", "earthquake") == pytest.approx(0.001 * WORKING @ (1 - FLOOD.cdf(passed) ** 0.2))


@pytest.mark.parametrize(("median", "spread"), [(0.3, 0.5), (0.3, 0.05), (2, 0.2)])
def test_jamming_is_integrated_over_the_hazard_curve(median, spread):
    shaking = stats.lognorm(0.8, scale=0.01)
    hazard = [{"aep": aep, "acceleration": shaking.isf(aep)} for aep in (0.01, 1e-4, 1e-6)]
    dam = DAM | {
        "hazards": {
            "earthquake": {"return_period": 100, "jamming_median": median, "jamming_spread": spread, "hazard": hazard}
        }
    }

    def not_passed(acceleration):
        works = 0.9 * stats.lognorm(spread, scale=median).sf(acceleration)
        return stats.binom(3, works).pmf(np.arange(4)) @ FLOOD.sf(CAPACITY)

    expected = quad(lambda a: not_passed(a) * shaking.pdf(a), shaking.isf(0.001), 10, points=[median], epsabs=0)[0]
    assert figure(dam, "combinations", "earthquake") == pytest.approx(expected, rel=1e-3)


def test_the_flood_and_earthquake_cells_add_up_to_their_contributions(river):
    result = analyse(river, Subject("combinations", "upper"))
    parts = sum(result.figure(key).value for key in ("flood", "beyond_capacity", "earthquake"))
    assert sum(row[4] for row in result.table("scenarios").rows) == pytest.approx(parts, rel=1e-3)


@given(st.sampled_from([0, 1e-15, 1e-3, 0.1, 1, 10]), st.floats(1, 50), st.floats(0, 1))
def test_the_probability_rises_with_the_failure_rate(rate, factor, beta):
    def total(hoist):
        bays = {"count": 4, "capacity": 200, "hoist_failure_rate": hoist, "common_cause": beta}
        return figure(
            {"floods": FLOODS, "spillway": {"outlets": {"bays": bays}}, "hazards": {"weather": {}}},
            "combinations",
            "total",
        )

    assert 0 <= total(rate) <= total(rate * factor) * (1 + 1e-12) <= 1 + 1e-12


def test_forty_unlike_outlets_are_merged_and_say_so():
    outlets = {f"o{i}": {"capacity": 10 + math.sqrt(i + 2), "hoist_failure_rate": 0.1} for i in range(40)}
    result = analyse(study_of({"a": DAM | {"spillway": {"outlets": outlets}}}), Subject("spillway", "a"))
    assert any("toward safety" in warning for warning in result.warnings)


def test_the_break_even_value_put_back_in_gives_the_limit(river):
    certain = {"uncertainty": [], "dams.upper.floods.is_expected": True}
    river, target = with_values(river, certain), Target(Subject("overview"), "failure.upper")
    crossing = sweep(river, target, HOIST).break_even
    upper_sum = verdicts_of(with_values(river, {HOIST: crossing})).of("upper").whole.upper
    assert upper_sum == pytest.approx(5e-5, rel=1e-5)
