import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrorisk_core.methods import cascade
from tests.samples import probabilities

PAPER = [0.00673, 0.00526, 0.00242, 0.0054, 0.0039, 0.00265]
CHAIN, LINKS = [1, 2, 3, 4, 5, None], [1, 0.003, 1, 0.5, 0.5, 0]


def test_the_six_dam_scenarios_follow_equations_8_and_9():
    union = [0.00907157728, 0.00554145952, 0.00117296056, 0.00584036778, 0.00304636467, 0.00140651518]
    summed = [0.00916923697, 0.00560111586, 0.00118558801, 0.00590324201, 0.00307916018, 0.00142165696]
    assert cascade.scenario_probabilities(PAPER) == pytest.approx(union, rel=1e-6)
    assert cascade.scenario_probabilities(PAPER, total="sum") == pytest.approx(summed, rel=1e-6)


def test_the_papers_printed_figures_come_back_to_their_digits():
    starts = cascade.scenario_probabilities(PAPER, total="sum")
    assert list(np.round(1000 * starts, 2)) == [9.17, 5.6, 1.19, 5.9, 3.08, 1.42]
    pairs = cascade.reaches(CHAIN, np.array(LINKS), {})
    reached = starts[0] * pairs.passage[pairs.origin == 0][1:]
    assert [f"{p:.2e}" for p in reached[:4]] + [f"{reached[4]:.1e}"] == [
        "9.17e-03",
        "2.75e-05",
        "2.75e-05",
        "1.38e-05",
        "6.9e-06",
    ]


@pytest.mark.parametrize(
    ("river", "failure", "lost", "spread"),
    [
        (
            (PAPER, CHAIN, LINKS),
            [0.00673, 0.0119546002, 0.00245577701, 0.00784251581, 0.007805965, 0.0065426396],
            [0.973920755, 0.0122726535, 0.011095259, 0.00202071528, 0.000656072387, 2.53781382e-05, 9.16667959e-06],
            0.013751588,
        ),
        (
            ([0.02, 0.1, 0.05, 0.01], [2, 2, 3, None], [0.9, 0.2, 0.6, 0]),
            [0.02, 0.1, 0.085758, 0.060940252],
            [0.829521, 0.1012707, 0.04331354, 0.024778568, 0.001116192],
            0.0665108,
        ),
    ],
)
def test_a_chain_and_a_tributary_match_the_reference_figures(river, failure, lost, spread):
    found = cascade.propagate(*river)
    assert [*found.failure, *found.dams_lost, found.spread] == pytest.approx([*failure, *lost, spread], rel=1e-6)


@st.composite
def rivers(draw):
    order = draw(st.permutations(range(draw(st.integers(1, 5)))))
    downstream = [None] * len(order)
    for place, dam in enumerate(order):
        downstream[dam] = draw(st.sampled_from([None, *order[place + 1 :]]))
    chances = st.lists(probabilities, min_size=len(order), max_size=len(order))
    return order, draw(chances), downstream, draw(chances)


@given(rivers())
def test_propagation_equals_the_enumeration_of_every_state(river):
    order, priors, downstream, induced = river
    n = len(order)
    failure, lost, spread = np.zeros(n), np.zeros(n + 1), 0.0
    for state in itertools.product([False, True], repeat=2 * n):
        chance = math.prod(p if on else 1 - p for p, on in zip(priors + induced, state, strict=True))
        failed, passed = list(state[:n]), False
        for dam in order:
            if failed[dam] and state[n + dam] and downstream[dam] is not None:
                failed[downstream[dam]] = passed = True
        failure += chance * np.array(failed)
        lost[sum(failed)] += chance
        spread += chance * passed
    found = cascade.propagate(priors, downstream, induced)
    assert [*found.failure, *found.dams_lost, found.spread] == pytest.approx(
        [*failure, *lost, spread], rel=1e-8, abs=1e-30
    )


@given(st.lists(probabilities, min_size=1, max_size=6))
def test_published_scenarios_are_probabilities(priors):
    found = cascade.scenario_probabilities(priors)
    assert (found >= 0).all() and found.sum() <= 1 + 1e-12


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (([0.1, 1.5], [1, None], [1, 1]), r"priors\[1\] is 1.5"),
        (([0.1, 0.1], [1, 0], [1, 1]), "loop"),
        (([0.1], [4], [1]), r"downstream\[0\] is 4"),
        (([0.1], [None], [1, 1]), "induced has 2"),
    ],
)
def test_bad_input_is_named(arguments, named):
    with pytest.raises(ValueError, match=named):
        cascade.propagate(*arguments)
