import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrorisk_core.methods import hydrology, reach


def test_muskingum_gives_ponces_example():
    inflow = [352, 587, 1353, 2725, 4408.5, 5987, 6704, 6951, 6839, 6207, 5346, 4560]
    printed = [352, 382.7, 571.4, 1090.2, 2020.6, 3264.7, 4541.8, 5514.1, 6124.2, 6352.6, 6177.0, 5713.2]
    assert hydrology.muskingum(inflow, time_step=1, travel_time=2, weight=0.1) == pytest.approx(printed, abs=0.06)


@given(st.floats(0.05, 60), st.floats(0, 0.5))
def test_a_pulse_keeps_its_volume_never_dips_and_arrives_after_the_travel_time(travel_time, weight):
    pulse = np.zeros(2000)
    pulse[5] = 1
    outflow = hydrology.muskingum(pulse, 1, travel_time, weight)
    assert outflow.min() >= 0
    assert outflow.sum() == pytest.approx(1)
    assert outflow @ np.arange(2000) - 5 == pytest.approx(travel_time)


def test_a_reach_that_is_split_spreads_a_wave_as_much_as_it_would_whole():
    pulse = np.eye(1, 600, 1)[0]
    outflow = hydrology.muskingum(pulse, 1, 40, 0.45)
    assert outflow @ (np.arange(600) - 41) ** 2 == pytest.approx(40**2 * (1 - 2 * 0.45))


def test_cunge_by_hand():
    # 4 m deep at 2 m/s: Manning's n is 4^(2/3) √0.001 / 2.
    found = reach.cunge(800, length=30_000, width=100, slope=0.001, roughness=4 ** (2 / 3) * 0.001**0.5 / 2)
    assert found.time == pytest.approx(9000)
    assert found.weight == pytest.approx(0.5 * (1 - 8 / (0.001 * 10 / 3 * 30_000)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2], 0, 1, 0.2), "time_step is 0"),
        (([1, 2], 1, 0, 0.2), "travel_time is 0"),
        (([1, 2], 1, 1, 0.6), "weight is 0.6"),
        (([], 1, 1, 0.2), "inflow needs"),
        (([1, 2], 1, 1e-9, 0.2), "too far apart"),
    ],
)
def test_muskingum_names_what_is_wrong(arguments, message):
    with pytest.raises(ValueError, match=message):
        hydrology.muskingum(*arguments)
