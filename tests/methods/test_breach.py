import numpy as np
import pytest

from hydrorisk_core.methods import breach

VALLEY = np.linspace(0, 42.9, 11)


def test_froehlich_gives_the_example_of_the_hec_ras_manual():
    opening = breach.froehlich(357.98e6, 42.9)
    assert opening.bottom_width == pytest.approx(179.9, abs=0.05)
    assert opening.side_slope == 1
    assert opening.formation_time / 3600 == pytest.approx(2.47, abs=0.005)


def test_a_breach_that_is_not_overtopped_is_narrower_and_steeper():
    opening = breach.froehlich(357.98e6, 42.9, overtopping=False)
    assert opening.side_slope == 0.7
    assert opening.bottom_width == pytest.approx((179.9 + 42.9) / 1.3 - 0.7 * 42.9, abs=0.05)


def test_a_tall_dam_on_a_pond_keeps_its_average_width():
    opening = breach.froehlich(1e5, 40)
    assert opening.bottom_width == 0
    assert opening.side_slope * 40 == pytest.approx(0.27 * 1.3 * 1e5**0.32 * 40**0.04)


def test_an_instant_breach_between_upright_shores_follows_the_closed_form():
    found = breach.hydrograph([0, 20], [0, 40e6], 20, 0, bottom_width=50, side_slope=0, formation_time=0)
    first_day = found.time < 86_400
    assert found.level[first_day] == pytest.approx((20**-0.5 + 1.7 * 50 * found.time[first_day] / 4e6) ** -2, rel=1e-3)
    assert found.outflow.max() == pytest.approx(1.7 * 50 * 20**1.5)


@pytest.mark.parametrize(
    ("levels", "storages", "start", "shape", "peak", "after_two_hours"),
    [
        (VALLEY, 357.98e6 * (VALLEY / 42.9) ** 2.5, 42.9, (179.9, 1, 8892), 60_598.2, 37.2568),
        ([10, 14, 18], [0, 1e5, 4e5], 17, (20, 0.7, 3600), 164.003, 10.0951),
    ],
    ids=["a growing trapezoid", "a pond that empties before the breach is whole"],
)
def test_a_growing_breach_matches_the_reference(levels, storages, start, shape, peak, after_two_hours):
    found = breach.hydrograph(levels, storages, start, levels[0], *shape)
    assert found.outflow.max() == pytest.approx(peak, rel=1e-3)
    assert np.interp(7200, found.time, found.level) == pytest.approx(after_two_hours, rel=1e-3)
    assert np.trapezoid(found.outflow, found.time) == pytest.approx(np.interp(start, levels, storages), rel=1e-3)


@pytest.mark.parametrize(("power", "peak"), [(2, 35_000), (3, 39_000)])
def test_banqiao_by_the_shape_of_its_valley(power, peak):
    opening, levels = breach.froehlich(607.5e6, 24.5), np.linspace(0, 24.5, 50)
    found = breach.hydrograph(
        levels, 607.5e6 * (levels / 24.5) ** power, 24.5, 0, opening.bottom_width, 1, opening.formation_time
    )
    assert found.outflow.max() == pytest.approx(peak, rel=0.01)
    assert breach.empirical_peak(607.5e6, 24.5) == pytest.approx(12_500, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bottom_level": 9}, "bottom_level is 9, which lies below the reservoir's floor at 10"),
        ({"bottom_level": 17}, "bottom_level is 17, but must lie below start_level"),
        ({"start_level": 19}, "start_level is 19"),
        ({"bottom_width": 0}, "there is no breach"),
        ({"formation_time": -1}, "formation_time is -1"),
        ({"storages": [0, 0]}, r"storages\[1\] is 0, but must rise"),
    ],
)
def test_a_breach_that_cannot_be_is_named(changes, message):
    sound = {"levels": [10, 18], "storages": [0, 4e5], "start_level": 17, "bottom_level": 10}
    with pytest.raises(ValueError, match=message):
        breach.hydrograph(**sound | {"bottom_width": 20, "side_slope": 0, "formation_time": 60} | changes)
