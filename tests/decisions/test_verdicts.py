"""Scenarios, measures and break-even values ask the changed study's own verdict."""

import pytest

from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.decisions.measures import cheapest_set
from hydrorisk_core.decisions.scenarios import compare_scenarios
from hydrorisk_core.decisions.sweep import sweep
from hydrorisk_core.decisions.target import Target
from hydrorisk_core.study.paths import locate
from hydrorisk_core.study.scenarios import what_if, with_scenarios
from tests.models.verdict.studies import CREST, bounds_of, embankment, line_of, verdict_of
from tests.samples import mean_over_median, study_of

FAILURE = Target(Subject("overview"), "failure.d")
UNCERTAIN = [{"path": "dams.d.prior", "error_factor": 8}]


def measure(cost, path, value):
    return {"cost": cost, "changes": {f"dams.d.{path}": value}}


def test_the_cheapest_set_brings_the_mean_within_the_limit():
    assert 4e-5 * mean_over_median(8) > 5e-5 > 1e-5 * mean_over_median(8)
    scenarios = {"cheap": measure(1, "prior", 4e-5), "dear": measure(5, "prior", 1e-5)}
    assert cheapest_set(study_of({"d": {"prior": 1e-4}}, scenarios=scenarios, uncertainty=UNCERTAIN)).keys == ["dear"]


def test_neither_cutting_the_crest_nor_deleting_a_mode_is_a_remedy():
    scenarios = {
        "cut": measure(1, "reservoir.crest_level", CREST - 1.4),
        "forget": measure(1, "structures.bank.modes.overtopping", ""),
        "raise": measure(9, "reservoir.crest_level", CREST + 2),
    }
    assert cheapest_set(study_of({"d": embankment(350)}, scenarios=scenarios)).keys == ["raise"]


def test_a_scenario_is_set_against_its_own_limit():
    scenarios = {"town": {"changes": {"dams.d.consequence_class": "II"}}}
    study = study_of({"d": {"consequence_class": "III", "prior": 2e-3}}, scenarios=scenarios)
    rows = compare_scenarios(study, FAILURE, ["town"]).table("scenarios").rows
    assert [row[1:3] for row in rows] == [("Within the limit", 3e-3), ("Above the limit", 5e-4)]


def test_the_break_even_value_allows_for_the_mean():
    found = sweep(study_of({"d": {"prior": 4e-5}}, uncertainty=UNCERTAIN), FAILURE, "dams.d.prior").break_even
    assert found == pytest.approx(5e-5 / mean_over_median(8), rel=0.03)


@pytest.mark.parametrize(("prior", "mean"), [(4e-5, 8e-5), (1e-7, 2e-7), (0, 0)])
def test_a_range_of_uncertainty_moves_with_the_input_that_a_scenario_changes(prior, mean):
    rows = [{"path": "dams.d.prior", "distribution": "uniform", "minimum": 0, "maximum": 8e-5}]
    study = study_of({"d": {"prior": 2e-5}}, uncertainty=rows, scenarios={"s": measure(1, "prior", prior)})
    assert verdict_of(with_scenarios(study, ["s"])).whole.mean.probability == pytest.approx(mean, rel=0.01)


def test_a_lower_surcharge_pool_does_not_enlarge_the_spillway():
    study = study_of({"d": embankment(350)}, scenarios={"s": measure(1, "reservoir.surcharge_level", 51.2)})
    assert bounds_of(with_scenarios(study, ["s"])).probability == pytest.approx(bounds_of(study).probability)


@pytest.mark.parametrize(
    ("outlet", "change", "capacity"),
    [
        ({}, {"sill_level": 51.5}, 400 * (1 / 2.5) ** 1.5),
        ({"flow": "orifice"}, {"sill_level": 42.5}, 800),
        ({"width": 50.6}, {"width": 75.9}, 600),
    ],
)
def test_an_outlets_capacity_and_its_range_follow_its_sill_and_its_size(outlet, change, capacity):
    path = "dams.d.spillway.outlets.weir"
    rows = [{"path": f"{path}.capacity", "distribution": "uniform", "minimum": 200, "maximum": 600}]
    dam = embankment(spillway={"outlets": {"weir": {"capacity": 400, "sill_level": 50, **outlet}}})
    changed = what_if(study_of({"d": dam}, uncertainty=rows), {f"{path}.{key}": new for key, new in change.items()})
    assert locate(changed, f"{path}.capacity").value == pytest.approx(capacity)
    assert changed.uncertainty[0].maximum == pytest.approx(1.5 * capacity)


def test_an_uncertain_weir_coefficient_does_not_withhold_a_sound_dams_verdict():
    rows = [
        {"path": "dams.d.spillway.outlets.o.coefficient", "distribution": "uniform", "minimum": 1.7, "maximum": 2.3}
    ]
    weir = {"capacity": 1186, "sill_level": 50, "width": 150, "coefficient": 2, "needs_power": False}
    assert (
        verdict_of(study_of({"d": embankment(spillway={"outlets": {"o": weir}})}, uncertainty=rows)).standing
        == "within"
    )


@pytest.mark.parametrize("change", [{"reservoir.surcharge_level": 53.9}, {"floods.design_aep": 1e-4}])
def test_a_change_on_paper_does_not_shrink_the_bound_on_weather(change):
    gates = {"outlets": {"gates": {"count": 3, "capacity": 300, "sill_level": 46, "hoist_failure_rate": 0.01}}}
    study = study_of({"d": embankment(spillway=gates, hazards={"weather": {}})})
    changed = what_if(study, {f"dams.d.{path}": value for path, value in change.items()})
    assert line_of(changed, "weather").bounds.upper == pytest.approx(line_of(study, "weather").bounds.upper)


def test_an_unrated_outlet_does_not_regain_its_capacity_when_the_surcharge_pool_comes_down_to_the_normal_one():
    study = study_of({"d": embankment(spillway={"outlets": {"o": {"capacity": 1500}}})})
    assert verdict_of(what_if(study, {"dams.d.reservoir.surcharge_level": 50})).standing == "above"


def test_an_uncertain_capacity_scales_a_sized_weir_and_two_ranges_for_it_withhold():
    row = {"path": "dams.d.spillway.outlets.o.capacity", "distribution": "uniform", "minimum": 1050, "maximum": 1320}
    dams = {"d": embankment(spillway={"outlets": {"o": {"capacity": 1186, "sill_level": 50, "width": 150}}})}
    assert verdict_of(study_of(dams, uncertainty=[row])).standing == "within"
    assert verdict_of(study_of(dams, uncertainty=[row, row])).standing == "unknown"
