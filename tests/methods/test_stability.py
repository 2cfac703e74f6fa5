import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrorisk_core.methods.stability import solve_section

TALL = {
    "upstream_face": [[0, 0], [0, 142]],
    "downstream_face": [[109.6, 0], [8, 127], [8, 142]],
    "concrete_unit_weight": 24,
    "friction_coefficient": 0.95,
    "cohesion": 400,
    "tailwater": 15,
}
LOW = {
    "upstream_face": [[0, 0], [0, 50]],
    "downstream_face": [[37, 0], [5, 43], [5, 50]],
    "concrete_unit_weight": 23.5,
    "friction_coefficient": 0.8,
    "cohesion": 200,
    "tailwater": 3,
}
BATTERED = LOW | {"upstream_face": [[0, 0], [3, 20], [3, 50]], "downstream_face": [[41, 0], [8, 43], [8, 50]]}
FIELDS = (
    "weight",
    "uplift",
    "normal_force",
    "shear_force",
    "resultant_from_toe",
    "crack_length",
    "sliding_factor",
    "overturning_factor",
)
BY_QUADRATURE = [
    (
        TALL,
        {"headwater": 137, "drain_distance": 10, "drain_effectiveness": 0.67},
        (182102.4, 41737.6904, 141246.71, 90865.6, 44.5153922, 0.0, 1.9592054, 2.49710416),
    ),
    (
        TALL,
        {"headwater": 137, "drain_distance": 10, "drain_effectiveness": 0.67, "seismic_coefficient": 0.1},
        (182102.4, 41737.6904, 141246.71, 119805.452, 34.3414229, 6.57573125, 1.46399082, 1.86050826),
    ),
    (
        TALL,
        {"headwater": 137, "drain_distance": 10, "drain_effectiveness": 0.67, "crushing_strength": 8000},
        (182102.4, 41737.6904, 141246.71, 90865.6, 44.5153922, 0.0, 1.9592054, 2.11248059),
    ),
    (LOW, {"headwater": 45}, (22043.0, 8702.4, 13373.4186, 9878.4, 14.2734451, 0, 1.83215246, 2.28250445)),
    (
        LOW,
        {"headwater": 47.2},
        (22043.0, 9348.45464, 12727.364, 10872.316, 11.9528817, 1.14135489, 1.59612912, 1.88574817),
    ),
    (
        LOW,
        {"headwater": 50, "drain_distance": 9, "drain_effectiveness": 0.5},
        (22043.0, 8218.11579, 13857.7028, 12205.9, 9.6796703, 7.96098911, 1.38408183, 1.65700242),
    ),
    (
        LOW,
        {"headwater": 49.5, "drain_distance": 9, "drain_effectiveness": 0.3},
        (22043.0, 15047.0177, 7028.80086, 11962.125, 4.24501829, 24.2649451, 0.682993336, 1.15061575),
    ),
    (
        BATTERED,
        {"headwater": 45, "silt_depth": 12, "silt_lateral_unit_weight": 3.6},
        (23253.25, 9643.2, 14672.8942, 10137.6, 16.2553734, 0, 1.9667688, 2.59142277),
    ),
]


@pytest.mark.parametrize(("section", "loads", "expected"), BY_QUADRATURE)
def test_a_section_matches_quadrature_and_root_finding(section, loads, expected):
    solved = solve_section(**section, **loads)
    assert solved.equilibrium is True
    assert [getattr(solved, field) for field in FIELDS] == pytest.approx(expected, rel=1e-6)


def test_a_deeply_overtopped_section_has_no_equilibrium_and_fails_both_checks():
    solved = solve_section(**LOW, headwater=58)
    assert not solved.equilibrium
    assert solved.sliding_factor < 1 and solved.overturning_factor < 1


@given(st.floats(30, 49.9), st.floats(0.5, 15), st.floats(0, 0.67))
def test_the_crack_is_the_smallest_that_a_search_finds(head, drains, effect):
    width, height, weight = 36.0, 50.0, 23.5 * 36 * 25
    cracks = np.linspace(0, width, 7201)[:-1]
    # Uplift as three trapezoids under a triangular section with a dry toe.
    at = np.maximum(cracks, drains)
    at_drains = np.where(cracks < drains, (1 - effect) * head * (width - drains) / (width - cracks), head)
    force, moment = weight, weight * 2 * width / 3 - 9.8 * head**3 / 6
    for x1, h1, x2, h2 in [(0, head, cracks, head), (cracks, head, at, at_drains), (at, at_drains, width, 0)]:
        force = force - 9.8 * (h1 + h2) / 2 * (x2 - x1)
        moment = moment - 9.8 * (x2 - x1) / 6 * (h1 * (3 * width - 2 * x1 - x2) + h2 * (3 * width - x1 - 2 * x2))
    holds = (force > 0) & (3 * moment >= (width - cracks) * force)
    solved = solve_section(
        upstream_face=[[0, 0], [0, height]],
        downstream_face=[[width, 0], [0, height]],
        concrete_unit_weight=23.5,
        friction_coefficient=1,
        cohesion=0,
        headwater=head,
        drain_distance=drains,
        drain_effectiveness=effect,
    )
    assert solved.wet_crack_length == pytest.approx(cracks[holds][0] if holds.any() else width, abs=0.006)


def test_an_array_of_trials_equals_the_trials_one_by_one():
    heads = np.linspace(0, 60, 25)
    together = solve_section(**BATTERED, headwater=heads, drain_distance=9, drain_effectiveness=0.3)
    alone = [solve_section(**BATTERED, headwater=h, drain_distance=9, drain_effectiveness=0.3) for h in heads]
    for field in FIELDS[1:]:
        assert getattr(together, field) == pytest.approx([getattr(one, field) for one in alone])


def test_an_empty_rectangle_presses_evenly_on_its_base():
    solved = solve_section(**LOW | {"downstream_face": [[10, 0], [10, 50]], "tailwater": 0}, headwater=0)
    assert (solved.heel_stress, solved.toe_stress) == pytest.approx((23.5 * 50, 23.5 * 50))
    assert solved.sliding_factor == np.inf


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"downstream_face": [[37, 0], [-5, 43], [5, 50]]}, "downstream_face crosses"),
        ({"upstream_face": [[0, 0], [0, 60], [0, 50]]}, "upstream_face falls"),
        ({"cohesion": -1}, "cohesion is -1"),
        ({"drain_effectiveness": 1.5}, "drain_effectiveness is 1.5"),
        ({"tailwater": float("nan")}, "tailwater is nan"),
    ],
)
def test_bad_input_is_named(change, named):
    with pytest.raises(ValueError, match=named):
        solve_section(**LOW | change, headwater=40)
