import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrorisk_core.methods import spillway
from hydrorisk_core.methods.capacity import OutletGroup, Situations, available_capacity
from tests.samples import probabilities

TWELVE = [0.01] * 12
UNLIKE, SIZES = [0.002, 0.01, 0.03, 0.005, 0.08], [900, 900, 450, 300, 120]


@pytest.mark.parametrize(
    ("required", "exact", "like", "bound"),
    [
        (12, 0.113615128, 0.113615128, 0.113615128),
        (11, 0.00617453777, 0.00872181215, 0.113615128 * (1 - 0.99**11)),
        (9, 4.64228332e-06, 1.09195395e-05, 9.83315661e-05),
    ],
)
def test_twelve_like_gates_by_each_method(required, exact, like, bound):
    assert spillway.shortfall_probability(TWELVE, [1] * 12, required) == pytest.approx(exact, rel=1e-6)
    assert spillway.homogeneous_failure(0.01, 12, required) == pytest.approx(like, rel=1e-6)
    assert spillway.shortfall_bound(TWELVE, required) == pytest.approx(bound, rel=1e-6)


def test_all_twelve_gates_failing_is_1e_minus_24_and_not_0():
    assert spillway.shortfall_probability(TWELVE, [1] * 12, 1) == pytest.approx(1e-24, rel=1e-6, abs=0)


def test_unlike_outlets_match_the_reference_figures():
    found = [spillway.shortfall_probability(UNLIKE, SIZES, demand) for demand in (0, 1000, 2250, 2671)]
    assert found == pytest.approx([0, 2.014352e-05, 0.0416206, 1], rel=1e-6)
    assert [spillway.shortfall_bound(UNLIKE, m) for m in (0, 3, 6)] == pytest.approx([0, 0.00172915167, 1], rel=1e-6)
    assert spillway.shortfall_bound(TWELVE, 13) == 1
    assert [spillway.priority_failure(UNLIKE[:m]) for m in (5, 2)] == pytest.approx(
        [0.0957393964, 0.0104561615], rel=1e-6
    )


def test_capacities_that_add_up_to_the_demand_pass_it_despite_rounding():
    assert spillway.shortfall_probability([0, 0], [0.1, 0.7], 0.8) == 0


@given(st.lists(st.tuples(probabilities, st.integers(0, 9)), min_size=1, max_size=7), st.integers(0, 40))
def test_the_shortfall_equals_enumeration(outlets, demand):
    expected = sum(
        math.prod(1 - p if works else p for (p, _), works in zip(outlets, state, strict=True))
        for state in itertools.product([False, True], repeat=len(outlets))
        if sum(size * works for (_, size), works in zip(outlets, state, strict=True)) < demand
    )
    assert spillway.shortfall_probability(*zip(*outlets, strict=True), demand) == pytest.approx(
        expected, rel=1e-9, abs=0
    )


@given(st.lists(probabilities, min_size=1, max_size=8), st.integers(0, 9))
def test_the_bound_bounds_and_every_method_gives_a_probability(failures, required):
    exact = spillway.shortfall_probability(failures, [1] * len(failures), required)
    assert exact * (1 - 1e-9) <= spillway.shortfall_bound(failures, required) <= 1
    assert 0 <= spillway.priority_failure(failures) <= 1
    assert 0 <= spillway.homogeneous_failure(failures[0], len(failures), required) <= 1


@given(probabilities, probabilities, probabilities, probabilities)
def test_lifts_common_cause_and_power_equal_enumeration(alone, together, step, power):
    one = {0: alone, 5: (1 - alone) * step, 10: (1 - alone) * (1 - step)}
    shock = together + power * (1 - together)
    capacity = available_capacity(
        [OutletGroup(2, 10, alone, together, True, 2, step), OutletGroup(1, 3, 0)], Situations.of(power)
    )
    for demand in (4, 9, 14, 19):
        short = sum(one[a] * one[b] for a in one for b in one if a + b + 3 < demand)
        assert capacity.shortfall(demand) == pytest.approx(shock + (1 - shock) * short, rel=1e-9, abs=0)


def test_merged_states_err_toward_safety_by_no_more_than_they_say():
    groups = [OutletGroup(1, size, 0.1) for size in np.random.default_rng(1).uniform(50, 400, 14)]
    exact, merged = available_capacity(groups, most_states=2**15), available_capacity(groups, most_states=256)
    demands = np.linspace(1, exact.full, 300)
    assert merged.rounded_by > 0 == exact.rounded_by
    assert (merged.shortfall(demands) >= exact.shortfall(demands) * (1 - 1e-9)).all()
    assert (merged.shortfall(demands) <= exact.shortfall(demands + merged.rounded_by) * (1 + 1e-9)).all()
