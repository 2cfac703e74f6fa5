import threading
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.methods import marginals
from hydrorisk_core.methods.reliability import correlation_factor, estimate, failure_probability
from tests.rare_problems import AWKWARD, NEEDLES, PUBLIC, normals, tail

METHODS = ["auto", "monte-carlo", "form", "importance", "subset"]


def solve(problem, *arguments, **options):
    return failure_probability(problem.limit_state, problem.variables, *arguments, **options)


def plane(x):
    return 2.5 - x[0]


@pytest.mark.parametrize("name", PUBLIC)
def test_auto_is_accurate_and_its_interval_holds_the_public_answer(name):
    problem = PUBLIC[name]
    runs = [solve(problem, seed=seed) for seed in range(25)]
    assert all(run.converged for run in runs)
    assert np.sqrt(np.mean([(run.probability / problem.probability - 1) ** 2 for run in runs])) < 0.07
    assert sum(run.interval[0] <= problem.probability <= run.interval[1] for run in runs) >= 21


@pytest.mark.parametrize("name", AWKWARD)
def test_auto_finds_every_region_of_an_awkward_problem(name):
    for seed in range(2):
        assert solve(AWKWARD[name], seed=seed).probability == pytest.approx(AWKWARD[name].probability, rel=0.2)


@pytest.mark.parametrize("method", ["Monte_Carlo", "MC", "plain", "importance_sampling", "Subset Simulation"])
def test_each_sampling_method_matches_the_normal_tail(method):
    result = estimate(plane, 3, method)
    assert result.converged and not result.message and result.cov <= 0.05
    assert result.probability == pytest.approx(tail(2.5), rel=0.15)
    assert result.weights.sum() == pytest.approx(result.probability)
    assert (plane(result.failures) < 0).all()


@pytest.mark.parametrize("name", ["hidden ball", "hidden channel"])
def test_a_narrow_region_that_no_slope_leads_to_is_usually_counted(name):
    errors = [solve(NEEDLES[name], seed=seed).probability / NEEDLES[name].probability - 1 for seed in range(10)]
    assert np.count_nonzero(np.abs(errors) < 0.15) >= 9


def test_form_is_exact_for_a_plane():
    result = estimate(lambda x: 20 - 3 * x[0] - 4 * x[1], 2, "form")
    assert result.converged and result.interval is None
    assert result.reliability_index == pytest.approx(4)
    assert result.design_point == pytest.approx([2.4, 3.2])
    assert result.importance == pytest.approx([0.36, 0.64])


def test_form_gives_more_than_a_half_when_the_median_fails():
    assert estimate(lambda x: x[0] - 1, 1, "form").probability == pytest.approx(tail(-1))


def test_form_says_when_there_are_several_design_points():
    assert "several design points" in solve(PUBLIC["RP75"], "form").message


def test_subset_simulation_does_not_vouch_for_an_answer_that_misses_a_region():
    problem = AWKWARD["misleading slope"]
    result = solve(problem, "subset")
    assert not result.converged
    assert result.interval[0] < problem.probability * 1.1 and problem.probability / 1.1 < result.interval[1]


def test_weights_split_the_answer_between_opposite_regions():
    result = solve(AWKWARD["opposite regions"], target_cov=0.02)
    assert result.weights[result.failures[0] < 0].sum() == pytest.approx(tail(5.45), rel=0.15)
    assert result.importance[0] > 0.95


def test_sampled_importance_matches_the_direction_cosines():
    assert estimate(lambda x: 20 - 3 * x[0] - 4 * x[1], 3).importance == pytest.approx([0.36, 0.64, 0], abs=0.03)


@pytest.mark.parametrize("correlation", [-0.5, 0.6, 1.0])
def test_correlation_sets_the_variance_of_a_sum(correlation):
    matrix = [[1, correlation], [correlation, 1]]
    result = failure_probability(lambda x: 6 - x.sum(axis=0), normals(2), correlation=matrix)
    assert result.probability == pytest.approx(tail(6 / np.sqrt(2 + 2 * correlation)), rel=0.15)


@pytest.mark.parametrize(
    "frozen",
    [
        stats.norm(3, 2),
        stats.lognorm(0.4, scale=5),
        stats.expon(scale=2),
        stats.weibull_min(c=1.7),
        stats.gumbel_r(4, 2),
        stats.gumbel_l(),
        stats.uniform(1, 2),
        stats.gamma(0.7),
        stats.t(3),
        stats.beta(2, 5),
        stats.triang(0.3),
        stats.poisson(4),
    ],
    ids=lambda frozen: frozen.dist.name,
)
def test_a_marginal_matches_scipy_far_into_both_tails(frozen):
    depths = np.linspace(0.013, 7.9, 200)
    marginal = marginals.from_frozen(frozen)
    assert marginal(-depths) == pytest.approx(frozen.ppf(stats.norm.sf(depths)), rel=1e-4, abs=0)
    assert marginal(depths) == pytest.approx(frozen.isf(stats.norm.sf(depths)), rel=1e-4, abs=0)


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_fixes_the_result_and_only_the_calling_thread_is_used(method):
    threads = set()

    def watched(x):
        threads.add(threading.get_ident())
        return plane(x)

    assert estimate(watched, 2, method, seed=4) == estimate(watched, 2, method, seed=4)
    assert threads == {threading.get_ident()}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "limit_state", [lambda x: np.ones(x.shape[1]), lambda x: 1 + x[0] ** 2, lambda x: np.exp(x[0])]
)
def test_no_failure_gives_a_bound_and_never_zero(method, limit_state):
    result = estimate(limit_state, 2, method, max_evaluations=200_000)
    assert result.is_bound and not result.converged and "upper bound" in result.message
    assert 0 < result.probability < 1e-3


@pytest.mark.parametrize("method", METHODS)
def test_certain_failure_gives_one(method):
    assert estimate(lambda x: -np.ones(x.shape[1]), 2, method).probability == 1


@pytest.mark.parametrize("margin", [-1.0, 1.0])
def test_with_nothing_random_the_answer_is_exact(margin):
    assert estimate(lambda x: np.full(x.shape[1], margin), 0).probability == (margin < 0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("budget", [2, 30, 999, 5000, 12_000, 60_000])
def test_a_run_keeps_to_its_budget_and_says_when_it_falls_short(method, budget):
    for name in ["RP25", "RP107"]:
        result = solve(PUBLIC[name], method, 0.001, max_evaluations=budget)
        assert result.evaluations <= budget
        assert result.method == "form" or (result.message and not result.converged)


def test_plain_monte_carlo_gives_the_exact_binomial_interval():
    result = estimate(plane, 1, "mc", max_evaluations=10_000)
    assert result.interval == pytest.approx(stats.binomtest(round(result.probability * 10_000), 10_000).proportion_ci())


def test_plain_monte_carlo_keeps_its_memory_flat():
    tracemalloc.start()
    estimate(lambda x: x[0], 2, "mc", 1e-6, max_evaluations=5_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"limit_state": lambda x: np.log(x[0]) * np.nan}, "NaN"),
        ({"limit_state": lambda x: x}, "shape"),
        ({"limit_state": lambda x: x[0] > 3}, "bool"),
        ({"limit_state": 3}, "limit_state is 3"),
        ({"variables": []}, "variables is empty"),
        ({"variables": [stats.norm(), 4]}, r"variables\[1\] is 4"),
        ({"variables": [stats.norm(0, -1)]}, r"variables\[0\]"),
        ({"variables": [stats.gamma(-1)]}, r"variables\[0\]"),
        ({"method": "guess"}, "method is 'guess'"),
        ({"target_cov": 0}, "target_cov is 0"),
        ({"seed": -1}, "seed is -1"),
        ({"max_evaluations": 0}, "max_evaluations is 0"),
        ({"correlation": np.eye(3)}, "2 variables"),
    ],
)
def test_a_bad_argument_is_named(changes, told):
    with pytest.raises(ValueError, match=told):
        failure_probability(**{"limit_state": plane, "variables": normals(2)} | changes)


@pytest.mark.parametrize(
    ("matrix", "told"),
    [
        ([1, 0], "square"),
        ([[1, 0.2], [0.3, 1]], "symmetric"),
        ([[0.5, 0], [0, 1]], "diagonal"),
        ([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]], "semi-definite"),
    ],
)
def test_an_impossible_correlation_matrix_is_refused(matrix, told):
    with pytest.raises(ValueError, match=told):
        correlation_factor(matrix)
