import itertools
import math
import random

import pytest

from hydrorisk_core import size_limits
from hydrorisk_core.methods import randomisation
from hydrorisk_core.methods.fault_tree.circuit import Variable
from hydrorisk_core.methods.fault_tree.cut_sets import CutSets
from hydrorisk_core.methods.fault_tree.exact import Chances, Solution, variable_chances
from hydrorisk_core.methods.fault_tree.published import gate_by_gate, m_of_n_bound
from hydrorisk_core.methods.fault_tree.tree import INPUTS, Gate, Group, Tree, TreeError

KINDS = ("or", "and", "exclusive or", "inhibit", "partial inhibit", "m of n", "not", "xor")
EVENTS, STATES = tuple("abcdefg"), tuple("abc")


def random_tree(seed):
    generator = random.Random(seed)
    names, gates = [*EVENTS, "house"], []
    for index in range(generator.randint(1, 8)):
        kind = generator.choice(KINDS + ("or", "and") * 3)
        inputs = (
            generator.sample(STATES, 2)
            if kind == "exclusive or"
            else generator.sample(names[-8:], INPUTS.get(kind, generator.randint(2, 3)))
        )
        gates.append(Gate(f"g{index}", kind, tuple(inputs), 2))
        names.append(gates[-1].name)
    tree = Tree(names[-1], tuple(gates), EVENTS, (("house", seed % 2 == 0),), (Group("set", STATES),))
    return tree, {name: generator.uniform(0, 0.33 if name in STATES else 1) for name in EVENTS}


def truth(tree, occurring):
    on = {name: name in occurring for name in tree.events} | dict(tree.houses)
    for gate in tree.gates:
        x = [on[name] for name in gate.inputs]
        rules = {
            "and": all(x),
            "inhibit": all(x),
            "not": not x[0],
            "xor": sum(x) == 1,
            "m of n": sum(x) >= gate.minimum,
        }
        on[gate.name] = (x[0] if x[1] else x[2]) if gate.kind == "partial inhibit" else rules.get(gate.kind, any(x))
    return on


def worlds(chances):
    for state in (*STATES, None):
        first = chances[state] if state else 1 - sum(chances[name] for name in STATES)
        for rest in itertools.product([False, True], repeat=4):
            others = dict(zip(EVENTS[3:], rest, strict=True))
            weight = first * math.prod(chances[name] if on else 1 - chances[name] for name, on in others.items())
            yield frozenset(filter(None, [state, *(name for name, on in others.items() if on)])), weight


@pytest.mark.parametrize("batch", range(6))
def test_random_trees_equal_their_truth_tables(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        tree, events = random_tree(seed)
        chances = Chances(events, {})
        expected = {name: sum(w for world, w in worlds(events) if truth(tree, world)[name]) for name in tree.gate}
        assert Solution(tree, list(tree.gate)).probabilities(chances) == pytest.approx(expected), seed

        solution = Solution(tree)
        failing = [world for world, _ in worlds(events) if truth(tree, world)[tree.top]]
        minimal = {world for world in failing if not any(other < world for other in failing)}
        family = CutSets(solution.diagram)
        listed = list(family.likeliest(variable_chances(tree, chances)))
        assert {frozenset(event.name for event in each) for _, each in listed} == minimal, seed
        assert family.count == len(listed)
        assert [chance for chance, _ in listed] == pytest.approx(
            sorted((math.prod(events[n] for n in each) for each in minimal), reverse=True)
        )

        for event, found in solution.importance(chances).items():
            rivals = dict.fromkeys(STATES if event.name in STATES else (), 0)
            for value, changed in ((found.certain, rivals | {event.name: 1}), (found.impossible, {event.name: 0})):
                assert value == pytest.approx(sum(w for world, w in worlds(events | changed) if world in failing)), seed


def top(tree, events, betas=None):
    return Solution(tree).probabilities(Chances(events, betas or {}))[tree.top]


def test_a_beta_factor_pair_in_and():
    tree = Tree("t", (Gate("t", "and", ("a", "b")),), ("a", "b"), common_causes=(Group("g", ("a", "b")),))
    assert top(tree, {"a": 0.2, "b": 0.2}, {"g": 0.1}) == pytest.approx(0.051752)


def test_a_capped_gate_is_no_likelier_than_its_cause():
    tree = Tree("t", (Gate("c", "or", ("a", "b"), cap="flood"), Gate("t", "or", ("c", "d"))), ("a", "b", "d", "flood"))
    for flood, capped in ((0.1, 0.1), (0.9, 0.19)):
        events = {"a": 0.1, "b": 0.1, "d": 0.5, "flood": flood}
        assert top(tree, events) == pytest.approx(gate_by_gate(tree, events)["t"]) == 1 - 0.5 * (1 - capped)


def test_gate_by_gate_counts_a_shared_event_twice():
    tree = Tree(
        "t", (Gate("x", "or", ("a", "b")), Gate("y", "or", ("a", "c")), Gate("t", "and", ("x", "y"))), tuple("abc")
    )
    events = dict.fromkeys("abc", 0.1)
    assert (top(tree, events), gate_by_gate(tree, events)["t"]) == pytest.approx((0.109, 0.19**2))
    worth = Solution(tree).importance(Chances(events, {}))[Variable("event", "a")]
    assert (worth.birnbaum, worth.fussell_vesely, worth.achievement_worth, worth.reduction_worth) == pytest.approx(
        (0.99, 0.099 / 0.109, 1 / 0.109, 10.9)
    )


def test_the_published_two_of_three_by_hand():
    assert m_of_n_bound(0.1, 2, 3) == pytest.approx(0.271 * 0.19 + 0.001)


def test_exclusive_inputs_above_one_are_named():
    with pytest.raises(TreeError, match=r'"t" holds events .*\(a, b\).* 1.2'):
        top(Tree("t", (Gate("t", "exclusive or", ("a", "b")),), ("a", "b")), {"a": 0.6, "b": 0.6})


def test_a_tree_past_the_depth_or_the_node_budget_is_refused(monkeypatch):
    with pytest.raises(TreeError, match="200 gates deep"):
        Tree("g0", tuple(Gate(f"g{i}", "or", (f"g{i + 1}",)) for i in range(300)), ("g300",)).check()
    names = tuple(f"e{i}" for i in range(500))
    monkeypatch.setattr(size_limits, "DIAGRAM_NODES", 30_000)
    with pytest.raises(ValueError, match="budget of 30,000 nodes"):
        Solution(Tree("t", (Gate("t", "m of n", names, 250),), names))


def test_the_randomised_safety_factor_of_the_worked_example():
    found = randomisation.from_safety_factor(1.3, 0.95, 0.1)
    assert (found.sd, found.mean, found.probability) == pytest.approx((0.15559, 1.55593, 1.765e-4), rel=3e-4)
    assert randomisation.factor_cov(randomisation.combined_cov([1, 2], [0.03, 0.02]), 0.12, 0) == pytest.approx(0.13)


def test_seepage_readings_give_the_tail_of_their_lognormal():
    assert randomisation.from_readings([1 / math.e, 1, math.e], math.e**2).probability == pytest.approx(0.02275013)
