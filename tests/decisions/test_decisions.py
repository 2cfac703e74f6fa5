import itertools
import math

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.decisions.assumptions import ranked, weighed_assumptions
from hydrorisk_core.decisions.measures import cheapest_set, measure_costs
from hydrorisk_core.decisions.scenarios import compare_scenarios
from hydrorisk_core.decisions.sweep import sweep_targets
from hydrorisk_core.decisions.target import Target
from hydrorisk_core.decisions.tornado import tornado
from hydrorisk_core.decisions.uncertainty import range_of, uncertainty
from hydrorisk_core.methods.uncertainty import sobol_indices
from hydrorisk_core.study import files, tables
from hydrorisk_core.study.describing.scenario_edits import with_uncertain_input
from hydrorisk_core.study.origins import edit
from hydrorisk_core.study.paths import locate, with_values
from hydrorisk_core.study.scenarios import with_scenarios
from tests.samples import HOIST, study_of

UPPER = Target(Subject("overview"), "failure.upper")
PRIORS, LINKS, LIVES = (
    {"a": 0.02, "b": 0.1, "c": 0.05, "d": 0.01},
    {"a": 0.9, "b": 0.2, "c": 0.6},
    {"a": 7, "b": 0, "c": 30, "d": 11},
)
BELOW = {"a": "c", "b": "c", "c": "d"}
DAMS = {
    key: {"prior": p, "induced": LINKS.get(key), "downstream": BELOW.get(key), "consequences": {"lives": LIVES[key]}}
    for key, p in PRIORS.items()
}


def test_sobol_indices_of_the_ishigami_function():
    def ishigami(x):
        return (np.sin(x[0]) + 7 * np.sin(x[1]) ** 2 + 0.1 * x[2] ** 4 * np.sin(x[0]))[None]

    found = sobol_indices(ishigami, [lambda normal: math.pi * (2 * stats.norm.cdf(normal) - 1)] * 4, 4096)
    first, second, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.08 * math.pi**8 / 225
    assert found.first[:3] == pytest.approx(np.array([first, second, 0]) / (first + second + joint), abs=0.02)
    assert found.total[:3] == pytest.approx(
        np.array([first + joint, second, joint]) / (first + second + joint), abs=0.02
    )
    assert found.first[3] == found.total[3] == 0


def test_the_range_of_a_product_of_lognormals():
    dams = {"a": {"prior": 1e-2, "induced": 2e-3, "downstream": "b"}, "b": {"prior": 0}}
    study = study_of(
        dams, uncertainty=[{"path": "dams.a.prior", "error_factor": 3}, {"path": "dams.a.induced", "error_factor": 2}]
    )
    product = stats.lognorm(math.hypot(math.log(3), math.log(2)) / stats.norm.ppf(0.95), scale=2e-5)
    found = [figure.value for figure in uncertainty(study, Target(Subject("overview"), "failure.b"), 2048).figures]
    assert found == pytest.approx([product.mean(), *product.ppf([0.05, 0.95]), 100 * product.cdf(5e-5)], rel=0.02)


def test_the_f_n_curve_and_the_risk_equal_enumeration():
    deaths = {}
    for own, passed in itertools.product(itertools.product([0, 1], repeat=4), itertools.product([0, 1], repeat=3)):
        chance = math.prod(
            p if on else 1 - p for p, on in zip([*PRIORS.values(), *LINKS.values()], own + passed, strict=True)
        )
        failed = dict(zip(PRIORS, own, strict=True))
        for key, on in zip(LINKS, passed, strict=True):
            failed[BELOW[key]] |= failed[key] & on
        total = sum(LIVES[key] for key in failed if failed[key])
        deaths[total] = deaths.get(total, 0) + chance
    result = analyse(study_of(DAMS), Subject("risk"))
    assert dict(result.table("f_n").rows) == pytest.approx(
        {n: sum(p for m, p in deaths.items() if m >= n) for n in deaths if n}
    )
    expected = sum(n * p for n, p in deaths.items())
    for key, column in (("by_dam", 4), ("by_origin", 2), ("by_mode", 2)):
        assert sum(row[column] for row in result.table(key).rows) == pytest.approx(expected)
    assert ("a", "d", pytest.approx(0.02 * 0.9 * 0.6), 48, 0) in result.table("scenarios").rows


@pytest.mark.parametrize("seed", range(5))
def test_the_cheapest_set_equals_enumeration(seed):
    generator = np.random.default_rng(seed)
    paths = [f"dams.{key}.prior" for key in "abc"] + [f"dams.{key}.induced" for key in LINKS]
    scenarios = {
        f"m{i}": {"cost": generator.uniform(1, 9), "changes": {path: generator.uniform(0, 0.02)}}
        for i, path in enumerate(paths)
    }
    study = study_of(DAMS, scenarios=scenarios, limits={"class_1": 0.055})
    costs = measure_costs(study)
    sets = (keys for size in range(7) for keys in itertools.combinations(costs, size))
    enough = [keys for keys in sets if analyse(with_scenarios(study, keys), Subject("overview")).standing == "within"]
    assert tuple(cheapest_set(study).keys) == min(enough, key=lambda keys: sum(map(costs.get, keys)))


def test_an_annual_cost_repays_the_capital():
    study = study_of(DAMS, scenarios={"m": {"cost": 100, "life": 10, "upkeep": 1}}, discount_rate=0.05)
    assert sum((measure_costs(study)["m"] - 1) / 1.05**year for year in range(1, 11)) == pytest.approx(100)


@pytest.mark.thorough
def test_inputs_that_cannot_reach_a_result_show_no_bar(river):
    assert all(swing.place.path.startswith(("dams.upper.", "basin")) for swing in tornado(river, UPPER).swings)
    section = "dams.middle.structures.monolith.section"
    paths = [f"{section}.{name}" for name in ("service_life", "zones.body.compressive_strength.mean", "friction.mean")]
    swings = tornado(river, Target(Subject("stability", "middle", "monolith"), "annual"), paths).swings
    assert [swing.place.path for swing in swings if swing.size] == paths[-1:]


def test_assumed_inputs_are_ranked_by_how_far_they_move_a_dam_against_its_limit():
    dams = {
        "a": {"prior": 1e-5},
        "b": {"prior": 1e-3, "consequence_class": "II"},
        "c": {"prior": 1e-4, "consequence_class": "IV"},
    }
    marks = {f"dams.{key}.prior": {"origin": "assumed"} for key in dams} | {"limits": {"origin": "entered"}}
    dams["a"]["consequence_class"] = "I"
    study = study_of(dams, origins=marks, limits={"class_1": 5e-5, "class_2": 5e-4, "class_4": 6e-3})
    first = ranked(study, weighed_assumptions(analyse(study, Subject("overview")), Subject("overview")))[:3]
    assert [each.place.path for each in first] == ["dams.b.prior", "dams.a.prior", "dams.c.prior"]
    assert [each.weight for each in first] == pytest.approx([(3 - 1 / 3) * ratio for ratio in (2, 0.2, 1 / 60)])


def test_a_level_is_uncertain_by_metres(river):
    crest = "dams.upper.reservoir.crest_level"
    study = files.loads(files.dumps(with_uncertain_input(river, crest, "0.2")))
    assert range_of(study, crest) == "Nine times in ten it lies between 414.671 and 415.329 m."


def test_a_scenario_follows_a_rename_and_survives_a_removal(river):
    rows = [
        row | {"name": "Top"} if row["_key"] == "upper" else row
        for row in tables.table_rows(river, locate(river, "dams"))
    ]
    study = tables.with_rows(river, locate(river, "dams"), [*rows[:3], {"name": "Lower"}])
    result = compare_scenarios(files.loads(files.dumps(study)), UPPER, ["climate"])
    assert [row[1].split(" › ")[0] for row in result.table("differences").rows] == ["Top", "Middle Dam"]
    assert 'the dam "lower" is no longer in the study' in result.warnings[0]
    assert study.scenarios == river.scenarios


def test_a_scenario_follows_its_row_when_another_is_inserted(river):
    table = "dams.middle.floods.table"
    study = edit(river, {"scenarios.rare": {"changes": {f"{table}.6.discharge": 6000}}})
    rows = [{"aep": "0.9", "discharge": "300"}, *tables.table_rows(study, locate(study, table))]
    assert tables.with_rows(study, locate(study, table), rows).scenarios["rare"].changes == {
        f"{table}.7.discharge": 6000
    }


def test_one_uncertain_input_is_all_of_the_spread():
    found = sobol_indices(lambda x: x**2, [np.exp], 64)
    assert (found.first.tolist(), found.total.tolist()) == ([1], [1])


def test_a_sensitivity_chart_starts_with_the_failure_of_the_inputs_own_dam(river):
    repaired = with_values(river, {HOIST: 1e-3})
    for subject in (Subject("overview"), Subject("spillway", "upper")):
        assert next(iter(sweep_targets(analyse(repaired, subject), subject, HOIST))).figure == "failure.upper"
