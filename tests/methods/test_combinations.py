import numpy as np
import pytest
from hypothesis import given

from hydrorisk_core.methods import combinations
from tests.samples import probabilities

FLOODS = [0.0001, 0.001, 0.01, 0.02, 0.03, 0.05, 0.1]
DAM = {
    "outlets": [0.01] * 12,
    "design_flood": 0.001,
    "check_flood": 0.0001,
    "required_at_design": 10,
    "floods": FLOODS,
    "required_after_quake": [13, 13, 11, 10, 9, 8, 7],
    "required_with_breach": [13, 13, 12, 12, 11, 11, 10],
    "quake_return_period": 150,
    "quake_non_exceedance": 0.9,
    "storm": 0.01,
    "temperature": 0.02,
    "ice": 0.01,
    "upstream_breach": 0.0005,
}


def test_the_complete_group_matches_the_reference_figures_in_any_order():
    expected = [0.000150678087, 0.00135610278, 0.0137117059, 0.0164239115, 0.0287795146, 0.0465595289, 0.104118558]
    assert combinations.complete_group(FLOODS) == pytest.approx(expected, rel=1e-6)
    assert combinations.complete_group(FLOODS[::-1]) == pytest.approx(expected[::-1], rel=1e-6)
    assert combinations.complete_group([0.1, 0.5, 0.8]) == pytest.approx([1 / 9, 4 / 9, 4 / 9])


def test_the_papers_printed_weights_come_back_to_their_digits():
    assert 100 * combinations.group_widths(np.array(FLOODS)) == pytest.approx(
        [0.02, 0.18, 1.82, 2.18, 3.82, 6.18, 13.82]
    )
    weights = 100 * combinations.complete_group(FLOODS)
    # The paper cuts the second weight short instead of rounding it.
    assert [round(weights[0], 3), int(1000 * weights[1]), *weights[2:].round(2)] == [
        0.015,
        135,
        1.37,
        1.64,
        2.88,
        4.66,
        10.41,
    ]
    assert weights.sum() == pytest.approx(21.11)


def test_the_upper_bound_matches_the_reference_figures():
    found = combinations.upper_bound(**DAM)
    expected = [1.24984069e-05, 1.12782694e-06, 1.36683627e-05, 3.02215024e-06, 3.03165241e-05]
    assert [found.flood, found.earthquake, found.weather, found.upstream, found.total] == pytest.approx(
        expected, rel=1e-6
    )


@given(probabilities, probabilities, probabilities)
def test_the_total_is_a_probability_no_smaller_than_its_flood(outlet, storm, breach):
    found = combinations.upper_bound(**DAM | {"outlets": [outlet] * 12, "storm": storm, "upstream_breach": breach})
    assert 0 <= found.flood <= found.total <= 1


def test_a_list_of_the_wrong_length_is_named():
    with pytest.raises(ValueError, match="required_after_quake has 1"):
        combinations.upper_bound(**DAM | {"required_after_quake": [1]})
