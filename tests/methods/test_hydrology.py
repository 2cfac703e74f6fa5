import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrorisk_core.methods import breach, hydrology

FOOT, ACRE_FOOT, CFS = 0.3048, 1233.48183754752, 0.028316846592
TABLE = ([0, 1, 4, 10], [0, 1e6, 6e6, 2e7], [0, 10, 150, 900])


def test_routing_matches_hec_hms_to_a_millimetre(public_data):
    def columns(name):
        return np.loadtxt(public_data / "routing" / f"cherry_cricket_{name}.csv", delimiter=",", skiprows=1).T

    levels, storages, outflows = columns("resmodel")
    routed = hydrology.route(
        levels * FOOT, storages * ACRE_FOOT, outflows * CFS, columns("inflow")[1] * CFS, 3600, 5565 * FOOT
    )
    assert routed.level == pytest.approx(columns("hms_results")[2] * FOOT, abs=1e-3, rel=0)
    assert routed.outflow.max() == pytest.approx(1617.8195 * CFS, rel=1e-3)


def test_a_linear_reservoir_fills_exponentially():
    routed = hydrology.route([0, 10], [0, 1e6], [0, 100], np.full(301, 50.0), 60, 0)
    assert routed.outflow == pytest.approx(50 * -np.expm1(-np.arange(301) * 60 / 1e4), abs=1e-3)


@given(st.lists(st.floats(0, 800), min_size=2, max_size=60), st.floats(0, 9))
def test_routing_conserves_volume(inflow, start):
    routed = hydrology.route(*TABLE, inflow, 1800, start)
    assert routed.storage[-1] - routed.storage[0] == pytest.approx(
        np.trapezoid(inflow - routed.outflow, dx=1800), abs=1e-3
    )


def test_a_pool_that_leaves_the_table_is_reported():
    with pytest.raises(ValueError, match=r"inflow\[\d+\] the pool rises above the table, which ends at level 10"):
        hydrology.route(*TABLE, [5000] * 20, 3600, 1)


def test_a_storage_that_does_not_rise_is_named():
    with pytest.raises(ValueError, match=r"storages\[2\] is 1"):
        hydrology.route([0, 1, 2], [0, 5, 1], [0, 1, 2], [1, 1], 60, 1)


def test_froehlichs_peak():
    assert breach.empirical_peak(357.98e6, 44.26) == pytest.approx(22_265, rel=1e-4)


@pytest.mark.parametrize(
    ("inflow", "start", "level", "outflow"),
    [
        ([0, 100, 100, 100, 100, 50, 20, 20], 0, 2.915, 100.0),
        ([10, 100, 60, 30, 10, 10], 0.5, 2.856, 97.2),
        ([0, 80, 40, 0, 0, 0], 0, 2.434, 77.4),
    ],
)
def test_a_small_pond_does_not_overshoot(inflow, start, level, outflow):
    routed = hydrology.route(range(5), np.arange(5) * 1e4, [0, 20, 57, 104, 160], inflow, 3600, start)
    assert (routed.peak_level, routed.peak_outflow) == (
        pytest.approx(level, abs=1e-3),
        pytest.approx(outflow, abs=0.05),
    )
    assert len(routed.level) == len(inflow) and routed.outflow.max() <= max(inflow) + 1e-6


def test_a_linear_pond_lags_a_rising_flood_by_its_own_time_whatever_the_step():
    routed = hydrology.route([0, 10], [0, 6e4], [0, 100], [0, 30, 60], 3600, 0)
    times = np.array([0, 3600, 7200])
    assert routed.outflow == pytest.approx(30 / 3600 * (times + 600 * np.expm1(-times / 600)), rel=1e-6)
