"""Loads that one part of a study states, or leaves room for, and that the counted figure does not meet."""

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.models import findings
from hydrorisk_core.models.ledger.cautions import cautions
from hydrorisk_core.models.ledger.lines import Basis, LineKey, bounded, counted
from hydrorisk_core.models.ledger.own_causes import own_ledger
from hydrorisk_core.models.ledger.threats import Scope
from hydrorisk_core.models.sections.fragility import against_shaking
from hydrorisk_core.models.sections.limit_state import section_model
from hydrorisk_core.models.sections.reliability import conditional_failure
from hydrorisk_core.study.paths import with_values
from tests.models.verdict.studies import (
    CREST,
    OVERTOPPING,
    bounds_of,
    embankment,
    floods,
    free_crest,
    line_of,
    reservoir,
    section,
    verdict_of,
)
from tests.samples import study_of

WEIGHT = 24 * (5 * 24 + (20 - 5) * 21 / 2)
"""Of `section(20)`, in kN a metre."""


def slides(pool, friction, shaking=0.0):
    """In closed form, with triangular uplift, no cohesion, and Westergaard's force."""
    head = np.asarray(pool) - 30
    push = 9.81 * head**2 / 2 + shaking * (WEIGHT + 7 / 12 * 9.81 * head**2)
    spread = np.sqrt(np.log1p(0.1**2))
    needed = push / (WEIGHT - 9.81 * head * 20 / 2)
    return stats.lognorm(spread, scale=friction * np.exp(-(spread**2) / 2)).cdf(needed)


def block(friction, **more):
    return {"block": {"section": section(20, friction, cohesion=0, **more), "modes": {}}}


def unrouted(structures):
    return study_of({"d": {"floods": floods(), "spillway": free_crest(1500), "structures": structures}})


def test_floods_raise_the_pool_of_a_section_that_has_no_reservoir():
    study = unrouted(block(0.66))
    assert bounds_of(study).probability < 5e-5 < slides(51, 0.66)
    assert bounds_of(study).upper >= slides(52.5, 0.66)
    assert line_of(study, "stability").gap == findings.PoolWithoutFloods("block")


def test_a_section_that_stands_any_pool_needs_no_reservoir():
    assert verdict_of(unrouted({"block": {"section": section(40)}})).standing == "within"


@pytest.mark.parametrize(("flood_pool", "standing"), [(48.3, "within"), (52.5, "unknown")])
def test_a_distribution_of_the_pool_covers_the_floods_if_it_reaches_the_flood_case(flood_pool, standing):
    pool = {"distribution": "normal", "mean": 48, "sd": 0.1, "period": 1}
    structures = block(0.66, pool_level=pool, load_cases={"flood": {"pool_level": flood_pool}})
    assert verdict_of(unrouted(structures)).standing == standing


def test_routed_floods_do_not_hide_a_sections_harsher_pool():
    def study(pool):
        structures = block(0.75, pool_level=pool)
        structures["block"]["modes"] = {"overtopping": OVERTOPPING}
        return study_of({"d": embankment(4000, structures=structures)})

    assert verdict_of(study(50)).standing == "within"
    gauged = study({"distribution": "normal", "mean": 52, "sd": 0.4, "period": 1})
    levels = np.linspace(49, 54, 2001)
    expected = np.trapezoid(slides(levels, 0.75) * stats.norm.pdf(levels, 52, 0.4), levels)
    assert bounds_of(gauged).upper == pytest.approx(expected, rel=0.15)
    assert verdict_of(gauged).standing == "unknown"


def shaken(friction, acceleration):
    structures = block(friction, load_cases={"earthquake": {"acceleration": acceleration}})
    return study_of({"d": {"hazards": {"earthquake": {"return_period": 5000}}, "structures": structures}})


def test_a_section_that_fails_its_earthquake_case_is_not_taken_to_stand_that_earthquake():
    assert slides(50, 0.75, 0.3) > 0.9
    assert line_of(shaken(0.75, 0.3), "earthquake").bounds.upper == 1


def test_a_section_that_passes_its_earthquake_case_may_still_slide_in_it():
    expected = (0.1 + 0.9 * slides(50, 0.75, 0.1)) / 5000
    assert line_of(shaken(0.75, 0.1), "earthquake").bounds.upper == pytest.approx(expected, rel=0.02)
    assert expected > 1.1 * 0.1 / 5000
    assert verdict_of(shaken(1.2, 0.05)).standing == "within"


@pytest.mark.parametrize(
    "outlet",
    [
        {"sill_level": 51.5},
        {
            "rating": [
                {"level": 50, "discharge": 0},
                {"level": 51.5, "discharge": 0},
                {"level": 52.5, "discharge": 1100},
            ]
        },
    ],
    ids=["sill", "rating"],
)
def test_a_pool_that_no_outlet_holds_fills_to_the_lowest_sill(outlet):
    spillway = {"outlets": {"weir": {"capacity": 1100, "needs_power": False, **outlet}}}
    modes = {"overtopping": OVERTOPPING, "piping": {"median": 55, "spread": 1}}
    study = study_of(
        {"d": embankment(spillway=spillway, reservoir=reservoir(200), structures={"bank": {"modes": modes}})}
    )
    assert bounds_of(study).probability < 5e-5 < stats.norm.cdf(51.5, 55, 1) < bounds_of(study).upper
    assert line_of(study, "filling").gap == findings.SillsAboveThePool(51.5, 50)
    held = with_values(study, {"dams.d.spillway.outlets.intake": {"capacity": 40, "sill_level": 40}})
    assert verdict_of(held).standing == "within"


def with_hydrograph(points, capacity=150, million_a_metre=3.0):
    rows = [{"time": time, "discharge": flow} for time, flow in points]
    return study_of({"d": embankment(capacity, reservoir=reservoir(million_a_metre, hydrograph=rows))})


def test_a_hydrograph_that_is_cut_short_is_bounded_by_its_own_recession():
    start = [(0, 0), (2, 1), (4, 0.8)]
    whole = with_hydrograph([*start, *((2 + 2 * step, 0.8**step) for step in range(2, 25))])
    cut = with_hydrograph(start)
    assert bounds_of(cut).probability < 5e-5 < bounds_of(whole).probability
    assert bounds_of(cut).upper == pytest.approx(bounds_of(whole).probability, rel=0.05)


def test_a_hydrograph_that_ends_at_its_peak_matters_only_where_storage_does():
    rising = [(0, 0), (1, 0.5), (2, 1)]
    assert verdict_of(with_hydrograph(rising)).standing == "unknown"
    assert verdict_of(with_hydrograph(rising, 1100, 1e-2)).standing == "within"


def test_a_check_that_cannot_be_computed_withholds_the_verdict():
    # Its tail would end past the longest time that a hydrograph may have.
    study = with_hydrograph([(0, 0), (4e4, 0.5), (9e4, 1)], 1100)
    assert isinstance(line_of(study, "refused").gap, findings.Refused)
    assert verdict_of(study).standing == "unknown"


@pytest.mark.parametrize("name", ["Sliding on the foundation", "Зсув укосу", "Backward erosion", "Gate collapse"])
def test_a_higher_crest_does_not_cure_another_mode_that_lies_near_it(name):
    modes = {"overtopping": OVERTOPPING, "other": {"name": name, "median": CREST, "spread": 1}}
    study = study_of({"d": embankment(structures={"bank": {"modes": modes}})})
    raised = with_values(study, {"dams.d.reservoir.crest_level": CREST + 1.5})
    assert bounds_of(raised).probability == pytest.approx(bounds_of(study).probability, rel=0.01)
    assert verdict_of(raised).standing == "above"


def test_a_higher_crest_leaves_a_lower_saddle_dam_where_it_is():
    saddle = {"modes": {"overtopping": {"median": 52, "spread": 0.1}}}
    study = study_of({"d": embankment(structures={"bank": {"modes": {"overtopping": OVERTOPPING}}, "saddle": saddle})})
    raised = with_values(study, {"dams.d.reservoir.crest_level": CREST + 1.5})
    medians = [part.modes["overtopping"].median for part in raised.dams["d"].structures.values()]
    assert medians == [OVERTOPPING["median"] + 1.5, 52]
    assert verdict_of(raised).standing == "above"


def test_outlets_that_cannot_pass_the_ordinary_flow_let_the_reservoir_fill():
    spillway = {"outlets": {"bottom": {"capacity": 10, "sill_level": 32, "flow": "orifice"}}}
    study = study_of({"d": embankment(spillway=spillway, reservoir=reservoir(60))})
    assert bounds_of(study).probability < 5e-5
    assert line_of(study, "filling").gap == findings.OutletsBelowOrdinaryFlow(10, pytest.approx(200 / 5))
    assert verdict_of(study).standing == "unknown"
    ruling = {"threat": "filling", "reason": "The wadi is dry between floods."}
    ruled = with_values(study, {"dams.d.ledger.ruled_out": [ruling]})
    assert line_of(ruled, "filling").reason == ruling["reason"]
    assert verdict_of(ruled).standing == "within"


@pytest.mark.parametrize(("rated", "standing"), [(500, "unknown"), (1600, "within")])
def test_without_a_reservoir_a_capacity_must_be_one_that_its_rating_reaches(rated, standing):
    rating = [{"level": 50, "discharge": 0}, {"level": 53, "discharge": rated}]
    spillway = {"outlets": {"weir": {"capacity": 1600, "needs_power": False, "rating": rating}}}
    assert verdict_of(study_of({"d": {"floods": floods(), "spillway": spillway}})).standing == standing


def cautions_of(study):
    return cautions(study, "d", [own_ledger(Scope(study.dams["d"]))])


def with_seepage(gradients):
    seepage = {"critical_gradient": 0.6, "readings": [{"gradient": each} for each in gradients]}
    tree = {"top": "top", "gates": {"top": {"inputs": ["core"]}}, "events": {"core": {"seepage": seepage}}}
    return study_of({"d": {"fault_tree": tree}})


def test_a_gradient_that_its_fit_rules_out_withholds_the_verdict():
    usual = [0.29, 0.3, 0.31] * 10
    assert verdict_of(with_seepage(usual)).standing == "within"
    assert bounds_of(with_seepage([*usual, 0.62])).probability < 5e-5
    assert verdict_of(with_seepage([*usual, 0.62])).standing == "unknown"


def test_few_readings_draw_a_warning_with_the_predictive_figure():
    logs = np.log([0.5, 0.51, 0.52])
    expected = stats.t.sf(np.log(0.6), 2, logs.mean(), logs.std(ddof=1) * np.sqrt(4 / 3))
    study = with_seepage([0.5, 0.51, 0.52])
    assert findings.FewReadings(3, pytest.approx(expected)) in cautions_of(study)


def test_a_common_cause_on_a_lone_gate_of_a_routed_dam_draws_a_warning():
    gate = {"capacity": 600, "sill_level": 45, "hoist_failure_rate": 1e-3, "common_cause": 0.1}
    study = study_of({"d": embankment(spillway={"outlets": {"left": gate, "right": gate}})})
    assert findings.LoneCommonCause(("left", "right")) in cautions_of(study)


def test_a_section_that_ends_below_the_crest_of_its_overtopping_curve_draws_a_warning():
    scour = {"measured_from": "crest", "median": 0.4, "spread": 0.2}
    structures = {"block": {"section": section(40), "modes": {"scour": scour}}}
    study = study_of({"d": embankment(reservoir=reservoir(crest_level=56), structures=structures)})
    assert findings.TopBelowTheCrest("block", 54, 56) in cautions_of(study)


@pytest.mark.parametrize("main", [OVERTOPPING, OVERTOPPING | {"threat": "overtopping"}], ids=["named", "marked"])
def test_a_higher_crest_leaves_a_lower_wall_where_it_is(main):
    modes = {"overtopping": main, "wall": {"name": "Spillway wall overtopping", "median": 52, "spread": 0.1}}
    study = study_of({"d": embankment(structures={"bank": {"modes": modes}})})
    raised = with_values(study, {"dams.d.reservoir.crest_level": CREST + 3})
    assert [mode.median for mode in raised.dams["d"].structures["bank"].modes.values()] == [main["median"] + 3, 52]


@pytest.mark.parametrize("case", ["usual", "flood"])
def test_a_load_case_that_fails_at_a_pool_of_its_own_bounds_the_section(case):
    study = study_of({"d": {"structures": block(0.66, pool_level=47, load_cases={case: {"pool_level": 52}})}})
    assert bounds_of(study).probability < 1e-6
    assert bounds_of(study).upper == pytest.approx(slides(52, 0.66), rel=0.15)


def test_a_failed_earthquake_case_describes_an_earthquake():
    study = with_values(shaken(0.75, 0.3), {"dams.d.hazards.earthquake": None})
    assert line_of(study, "earthquake").gap == findings.FailsTheDesignEarthquake("block", 0.3)
    assert verdict_of(study).standing == "unknown"


def test_a_zones_joint_strengths_need_a_joint():
    zones = {"body": {"top_level": 54, "friction": {"distribution": "lognormal", "mean": 0.45, "cov": 0.2}}}
    without, listed = (
        study_of({"d": {"structures": block(1.0, zones=zones, joints=joints)}}) for joints in ([], [{"level": 30.5}])
    )
    assert [verdict_of(each).standing for each in (without, listed)] == ["unknown", "above"]


def test_design_floods_a_little_above_the_fitted_ones_bound_the_dam():
    table = [{"aep": 1e-2, "discharge": 700}, {"aep": 1e-3, "discharge": 950}, {"aep": 1e-4, "discharge": 1180}]
    both = {"moments": {"mean": 300, "cv": 0.4}, "table": table}
    study = study_of({"d": {"floods": both, "spillway": free_crest(1020)}})
    score = np.interp(np.log(1020), np.log([950, 1180]), stats.norm.isf([1e-3, 1e-4]))
    assert bounds_of(study).probability < 5e-5
    assert bounds_of(study).upper == pytest.approx(stats.norm.sf(score), rel=0.01)
    assert verdict_of(with_values(study, {"dams.d.floods.source": "moments"})).standing == "within"


def test_one_unused_source_of_floods_hides_no_other():
    record = [{"year": 1950 + i, "discharge": stats.gumbel_r.ppf((i + 0.5) / 60, 250, 90)} for i in range(60)]
    stated = {"record": record, "distribution": "gumbel", "moments": {"mean": 340, "cv": 0.4}}
    stated["table"] = [{"aep": 0.1, "discharge": 460}, {"aep": 0.01, "discharge": 670}]
    scale = 340 * 0.4 * np.sqrt(6) / np.pi
    by_the_moments = stats.gumbel_r.sf(1200, 340 - np.euler_gamma * scale, scale)
    study = study_of({"d": {"floods": stated, "spillway": free_crest(1200)}})
    assert bounds_of(study).upper == pytest.approx(by_the_moments, rel=0.02)


def test_the_weakest_shaking_counts_on_the_upper_side():
    dam = study_of({"d": embankment(structures={"block": {"section": section(20, friction=0.5, cohesion=0)}})}).dams[
        "d"
    ]
    model = section_model(dam, "block")
    upper = against_shaking(model).curves["upper"](np.array([0.01]))[0]
    still, shaken = (conditional_failure(model.holding(acceleration=g)).bounds.upper for g in (0.0, 0.01))
    assert upper == pytest.approx(shaken - still) and upper > 0.1 * still


def test_a_doubt_that_is_no_number_leaves_its_line_open():
    line, gap = counted(LineKey("pool"), 1e-6, Basis.ENTERED), findings.FillsWhileShut()
    doubted = [line.with_upper(np.nan, gap), line.with_unanswered(np.nan, gap), bounded(line.key, np.nan, gap)]
    assert [each.bounds.upper for each in doubted] == [1, 1, 1]
