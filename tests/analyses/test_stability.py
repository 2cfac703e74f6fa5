import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.methods import cantilever
from hydrorisk_core.models.sections.limit_state import section_model
from hydrorisk_core.models.sections.load_cases import load_cases
from hydrorisk_core.models.sections.plain_run import plain_run
from hydrorisk_core.models.sections.reliability import failure_estimate, pool_fragility
from hydrorisk_core.study import files
from hydrorisk_core.study.part import StudyError
from tests.samples import study_of

# A 30 m wide, 20 m high block never cracks here, so its sliding has a closed form.
BLOCK = {"upstream_face": [[0, 0], [0, 20]], "downstream_face": [[30, 0], [30, 20]], "pool_level": 18, "friction": 0.8}
WEIGHT, UPLIFT, THRUST = 24 * 600, 9.8 * 18 * 15, 9.8 * 18**2 / 2


def study_with(hazards=None, **changes):
    return study_of({"a": {"structures": {"s": {"section": BLOCK | changes}}, "hazards": hazards}})


def model_with(**changes):
    return section_model(study_with(**changes).dams["a"], "s")


def result_with(**changes):
    return analyse(study_with(**changes), Subject("stability", "a", "s"))


def forces(model, case=0, joint=0):
    return {force.name: (force.size, force.moment) for force in load_cases(model)[case].checks[joint].solved.forces}


def test_each_further_load_matches_a_hand_calculation():
    model = model_with(
        galleries=[{"x": 4, "y": 2, "width": 2, "height": 3}],
        bridge_load=150,
        wind_speed=100,
        fetch=4,
        anchor_force=1000,
        anchor_distance=3,
        anchor_inclination=30,
        silt_depth=5,
        silt_lateral_unit_weight=3,
        load_cases={"earthquake": {"acceleration": 0.2}},
    )
    wave = 0.032 * 20 + 0.763 - 0.271 * math.sqrt(2)
    expected = {
        "Galleries": (-144, -144 * 25),
        "Bridge": (150, 150 * 15),
        "Waves": (19.6 * wave**2, -19.6 * wave**2 * (18 + 0.375 * wave)),
        "Anchors, vertical": (500 * math.sqrt(3), 500 * math.sqrt(3) * 27),
        "Anchors, horizontal": (-500, 0),
        "Earthquake, inertia": (0.2 * (WEIGHT - 144), -0.2 * (WEIGHT * 10 - 144 * 3.5)),
        "Earthquake, silt": (0.375 * 0.2 * 9 * 25, -0.375 * 0.2 * 9 * 25 * 3),
    }
    for name, pair in expected.items():
        assert forces(model, case=2)[name] == pytest.approx(pair), name


def test_of_ice_and_waves_only_the_larger_acts():
    found = forces(model_with(wind_speed=100, fetch=4, ice_thrust=150))
    assert (found["Ice"], found["Waves"]) == ((150, -150 * 18), (0, 0))


def test_a_joint_carries_what_stands_on_it_with_the_strength_of_its_zone():
    zones = {"low": {"top_level": 8, "friction": 5}, "high": {"top_level": 20, "friction": 0.6, "cohesion": 10}}
    factors = load_cases(model_with(joints=[{"level": 8}], zones=zones))[0].checks[1].factors
    normal = 24 * 30 * 12 - 9.8 * 10 * 15
    assert factors["sliding"] == pytest.approx((0.6 * normal + 10 * 30) / 490)
    moment_about_centre = 490 * 10 / 3 + 9.8 * 10 * 15 * 5
    assert factors["crushing"] == pytest.approx(10_000 / (normal / 30 + 6 * moment_about_centre / 900))


def test_tailwater_follows_the_pool():
    table = [{"pool_level": 10, "tailwater_level": 0}, {"pool_level": 20, "tailwater_level": 5}]
    assert forces(model_with(tailwater_table=table))["Tailwater, thrust"][0] == pytest.approx(-9.8 * 16 / 2)


def test_a_slender_uniform_cantilever_has_the_closed_form_period_and_shape():
    height, modulus, slices = 100.0, 3e7, 100
    mode = cantilever.first_mode(height, np.ones(slices), np.full(slices, 24.0), modulus)
    root = 1.8751041
    assert mode.period == pytest.approx(
        2 * math.pi / root**2 * math.sqrt(24 / 9.81 * height**4 * 12 / modulus), rel=1e-3
    )
    x = root * mode.heights / height
    shape = np.cosh(x) - np.cos(x) - 0.7340955 * (np.sinh(x) - np.sin(x))
    assert mode.shape == pytest.approx(shape / shape[-1], abs=1e-3)


def test_a_squat_uniform_cantilever_is_a_shear_beam():
    mode = cantilever.first_mode(1.0, np.full(100, 500.0), np.full(100, 24 * 5.0), 3e7)
    assert mode.period == pytest.approx(4 / math.sqrt(5 / 6 * 3e7 / 2.4 / (24 / 9.81)), rel=1e-3)
    assert mode.shape == pytest.approx(np.sin(math.pi * mode.heights / 2), abs=1e-3)


def test_a_real_sections_period_is_near_the_rule_of_thumb():
    model = section_model(files.example("renaissance-dam").dams["gerd"], "main")
    assert model.vibration[0].period == pytest.approx(0.38 * 142 / math.sqrt(25_000), rel=0.15)


def test_the_spectral_load_on_a_shear_beam_is_its_effective_weight():
    wide = {"downstream_face": [[900, 0], [900, 20]], "load_cases": {"earthquake": {"acceleration": 0.1}}}
    model = model_with(**wide, seismic_method="spectral")
    expected = 0.25 * 0.1 * (1 + 15 * model.vibration[0].period) * 8 / math.pi**2 * 24 * 900 * 20
    assert forces(model, case=2)["Earthquake, inertia"][0] == pytest.approx(expected, rel=2e-3)


def test_a_1e_minus_7_probability_with_correlation_matches_its_closed_form():
    normal = {"distribution": "normal"}
    pair = [{"first": "friction", "second": "cohesion", "coefficient": -0.4}]
    model = model_with(
        friction=normal | {"mean": 0.2, "sd": 0.025}, cohesion=normal | {"mean": 22, "sd": 2}, correlations=pair
    )
    a, b = 0.025 * (WEIGHT - UPLIFT), 2 * 30
    expected = stats.norm.cdf(THRUST, 0.2 * (WEIGHT - UPLIFT) + 22 * 30, math.sqrt(a**2 + b**2 - 0.8 * a * b))
    assert expected < 1e-6
    assert failure_estimate(model).probability == pytest.approx(expected, rel=0.2)
    assert pool_fragility(model, np.array([18.0]))[0] == pytest.approx(expected, rel=0.4)


def test_a_year_and_the_life_follow_from_the_hazard_curve():
    shaking = stats.lognorm(0.8, scale=0.02)
    hazard = [{"aep": aep, "acceleration": shaking.isf(aep)} for aep in (0.01, 1e-4)]
    critical = (0.6 * (WEIGHT - UPLIFT) - THRUST) / (WEIGHT + 7 / 12 * 9.8 * 18**2)
    result = result_with(hazards={"earthquake": {"hazard": hazard}}, friction=0.6)
    assert result.figure("annual").value == pytest.approx(shaking.sf(critical), rel=0.2)
    assert result.figure("life").value == pytest.approx(1 - shaking.cdf(critical) ** 100, rel=0.2)


def test_negative_strengths_fail_and_are_warned_of():
    result = result_with(cohesion={"distribution": "normal", "mean": 100, "cov": 0.3})
    assert result.figure("annual").value == pytest.approx(stats.norm.cdf(-1 / 0.3), rel=0.2)
    assert any("physically impossible" in warning for warning in result.warnings)


def test_a_cap_removes_the_warning_about_intensities_beyond_the_data():
    intensity = {"distribution": "lognormal", "mean": 4.95, "sd": 1.16, "period": 100}
    assert any("beyond the hazard data" in warning for warning in result_with(intensity=intensity).warnings)
    assert not any("beyond" in warning for warning in result_with(intensity=intensity, intensity_cap=9).warnings)


def test_the_engine_agrees_with_plain_trials_on_the_published_section():
    model = replace(section_model(files.example("renaissance-dam").dams["gerd"], "main"), years=100.0)
    (low, high), (plain_low, plain_high) = (
        failure_estimate(model).interval,
        plain_run(model, 400_000).estimate("either").interval,
    )
    assert low <= plain_high and plain_low <= high


def test_an_impossible_set_of_correlations_is_named():
    pairs = [("friction", "cohesion", 0.9), ("friction", "silt_depth", 0.9), ("cohesion", "silt_depth", -0.9)]
    with pytest.raises(StudyError, match="correlations cannot all hold"):
        study_with(correlations=[{"first": a, "second": b, "coefficient": c} for a, b, c in pairs])
