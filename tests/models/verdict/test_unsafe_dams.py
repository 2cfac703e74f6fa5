"""Ways in which an unsafe dam could be cleared. The figures come from quadrature on a pond that stores nothing."""

import math

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.models import findings
from hydrorisk_core.models.ledger import own_causes
from hydrorisk_core.models.ledger.lines import State
from hydrorisk_core.study.paths import with_values
from tests.models.verdict.studies import (
    CREST,
    EROSION,
    HAZARD,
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

FLOOD = stats.lognorm(math.log(1000 / 200) / stats.norm.isf(1e-4), scale=200)
POND = reservoir(1e-4)
SCOUR = stats.norm(OVERTOPPING["median"], OVERTOPPING["spread"]).cdf


def outflow(level, capacity, crest=CREST):
    return capacity * ((level - 50) / 2.5) ** 1.5 + 1.7 * 150 * np.maximum(level - crest, 0) ** 1.5


def failure_of_a_pond(capacity, fragility, crest=CREST):
    levels = np.linspace(50, 70, 40_001)
    return float(-np.diff(FLOOD.sf(outflow(levels, capacity, crest))) @ fragility((levels[1:] + levels[:-1]) / 2))


def pond(capacity, **modes):
    return embankment(capacity, reservoir=POND, structures={"bank": {"modes": modes}})


def test_a_sound_dam_is_cleared():
    study = study_of({"d": pond(900, overtopping=OVERTOPPING, erosion=EROSION)})
    either = failure_of_a_pond(900, lambda level: 1 - (1 - SCOUR(level)) * stats.norm.sf(level, 64, 2))
    assert bounds_of(study).probability == pytest.approx(either, rel=0.02)
    assert verdict_of(study).standing == "within"


def test_erosion_does_not_answer_for_overtopping():
    study = study_of({"d": pond(250, erosion={"median": 68, "spread": 2})})
    line = line_of(study, "overtopping")
    assert (line.state, verdict_of(study).standing) == (State.BOUNDED, "unknown")
    assert line.bounds.upper == pytest.approx(FLOOD.sf(outflow(CREST, 250)), rel=0.02)


def test_a_dam_that_is_never_overtopped_needs_no_curve_for_it():
    assert verdict_of(study_of({"d": pond(1500, erosion=EROSION)})).standing == "within"


def test_a_gravity_section_does_not_answer_for_scour():
    study = study_of({"d": embankment(250, reservoir=POND, structures={"block": {"section": section(width=40)}})})
    assert line_of(study, "overtopping").state is State.BOUNDED
    assert verdict_of(study).standing == "unknown"


def below_a_breach(dam):
    top = {"consequence_class": "II", "prior": 3e-4, "downstream": "d", "breach": {"peak": 9000, "volume": 150}}
    return study_of({"top": top, "d": dam})


def test_an_entered_annual_probability_says_nothing_of_a_wave():
    structures = {"block": {"section": section(width=40)}, "flank": {"probability": 1e-6}}
    study = below_a_breach(embankment(1500, structures=structures))
    assert line_of(study, "wave").bounds.upper == pytest.approx(3e-4)
    assert verdict_of(study).standing == "unknown"


def test_a_wave_does_not_end_at_a_weir():
    study = below_a_breach(embankment())
    assert bounds_of(study).probability == pytest.approx(3e-4, rel=0.01)
    weir = embankment(reservoir=reservoir(0.01), downstream="d", breach={"depth": 4})
    between = with_values(study, {"dams.weir": weir, "dams.top.downstream": "weir"})
    assert bounds_of(between).upper >= 3e-4
    assert verdict_of(between).standing != "within"


def test_a_section_that_tailwater_drowns_at_high_pools_still_fails_at_lower_ones():
    tailwater = [(50, 30), (52, 30), (56, 55), (70, 69.9)]
    table = [{"pool_level": pool, "tailwater_level": level} for pool, level in tailwater]

    def failure(**more):
        block = {"section": section(20, friction=0.55, cohesion=0, **more), "modes": {"overtopping": OVERTOPPING}}
        return bounds_of(study_of({"d": embankment(3000, reservoir=POND, structures={"block": block})})).probability

    # This pool passes 52 m less than once in a billion years, so the tailwater above that cannot matter.
    assert FLOOD.sf(outflow(52, 3000)) < 1e-7
    assert failure(tailwater_table=table) == pytest.approx(failure(), rel=0.15)
    assert failure(tailwater_table=table) > 1e-3


def test_no_gate_discounts_a_hazard_that_destroys_the_dam():
    tree = {
        "top": "top",
        "gates": {"top": {"kind": "inhibit", "inputs": ["exceeded", "breaks"]}},
        "events": {"exceeded": {"link": "combinations"}, "breaks": {"kind": "condition", "probability": 0.01}},
    }
    hazards = {"further": {"rockfall": {"probability": 7e-4}}}
    study = study_of({"d": {"floods": floods(), "spillway": free_crest(1500), "hazards": hazards, "fault_tree": tree}})
    assert bounds_of(study).lower >= 7e-4
    assert verdict_of(study).standing == "above"


@pytest.mark.parametrize("design_years", [100, 10_000])
def test_every_earthquake_can_jam_a_gate(design_years):
    gate = {"outlets": {"gate": {"capacity": 2000, "sill_level": 40}}}
    earthquake = {"hazard": HAZARD, "return_period": design_years, "jamming_median": 0.3, "jamming_spread": 0.3}
    dam = embankment(spillway=gate, reservoir=POND, hazards={"earthquake": earthquake})
    quantiles, logs = stats.norm.isf([row["aep"] for row in HAZARD]), np.log([row["acceleration"] for row in HAZARD])
    z = np.linspace(quantiles[0], quantiles[-1], 20_001)
    jammed = np.trapezoid(stats.norm.pdf(z) * stats.norm.cdf(np.interp(z, quantiles, logs), math.log(0.3), 0.3), z)
    expected = (jammed + HAZARD[-1]["aep"]) * failure_of_a_pond(0, SCOUR)
    assert line_of(study_of({"d": dam}), "outlets").counted.probability == pytest.approx(expected, rel=0.03)


def test_an_entered_probability_hides_no_structure():
    strict = {"gate_house": {"consequence_class": "I", "probability": 6e-4}}
    assert (
        verdict_of(study_of({"d": {"consequence_class": "III", "prior": 8e-4, "structures": strict}})).standing
        == "above"
    )
    assert bounds_of(study_of({"d": {"prior": 1e-6, "structures": {"s": {"probability": 6e-4}}}})).lower == 6e-4


def test_floods_that_nothing_passes_leave_no_verdict():
    study = study_of({"d": {"floods": floods(), "structures": {"bank": {"probability": 1e-7}}}})
    assert (line_of(study, "overtopping").state, verdict_of(study).standing) == (State.OPEN, "unknown")


def test_a_flood_curve_that_ends_below_its_own_record_leaves_no_verdict():
    peaks = [410, 395, 22, 430, 402, 388, 60, 415, 790, 399, 421, 407, 41, 392, 426, 404, 418, 397]
    record = [{"year": 2000 + i, "discharge": peak} for i, peak in enumerate(peaks)]
    logs = np.log(peaks)
    assert math.exp(logs.mean() - 2 * logs.std(ddof=1) / stats.skew(logs, bias=False)) < 790
    study = study_of({"d": embankment(floods={"record": record, "distribution": "log-pearson3"})})
    assert isinstance(line_of(study, "overtopping").gap, findings.RecordContradictsCurve)
    assert verdict_of(study).standing == "unknown"


def test_a_pool_drawn_down_for_floods_still_stands_at_its_normal_level():
    erosion = {"fragility": [{"load": load, "probability": p} for load, p in ((47, 1e-7), (50, 3e-4), (70, 1))]}
    dam = embankment(
        spillway={"outlets": {"gates": {"count": 4, "capacity": 900, "sill_level": 38}}},
        reservoir=reservoir(start_level=47),
        structures={"bank": {"modes": {"overtopping": OVERTOPPING, "erosion": erosion}}},
    )
    assert bounds_of(study_of({"d": dam})).probability == pytest.approx(3e-4, rel=0.01)


@pytest.mark.parametrize("crest", [52.8, 55.0])
def test_the_overtopping_curve_moves_with_the_crest(crest):
    study = with_values(study_of({"d": pond(400, overtopping=OVERTOPPING)}), {"dams.d.reservoir.crest_level": crest})
    expected = failure_of_a_pond(400, lambda level: SCOUR(level - crest + CREST), crest)
    assert bounds_of(study).probability == pytest.approx(expected, rel=0.02)


def test_the_wave_of_an_outside_dam_does_not_meet_the_flood_of_this_dams_own_breach():
    study = study_of({"d": embankment(600, hazards={"outside_dam": {"probability": 1e-3, "wave": 1000, "volume": 20}})})
    wave = line_of(study, "outside_dam").bounds
    assert 1e-5 < wave.probability < 0.99e-3
    assert line_of(with_values(study, {"dams.d.breach.concurrent_flood": 1e-4}), "outside_dam").bounds == wave
    rarer = with_values(study, {"dams.d.hazards.outside_dam.concurrent_flood": 1e-4})
    assert line_of(rarer, "outside_dam").bounds.probability > wave.probability


def test_an_earthquake_with_no_response_is_bounded_by_its_probability():
    study = study_of({"d": embankment(hazards={"earthquake": {"hazard": HAZARD}})})
    assert line_of(study, "earthquake").bounds.upper > HAZARD[0]["aep"]
    assert verdict_of(study).standing == "unknown"


def test_a_line_that_no_model_claims_withholds_the_verdict(monkeypatch):
    monkeypatch.setattr(
        own_causes, "CLAIMS", [each for each in own_causes.CLAIMS if each.__name__ != "further_hazards"]
    )
    study = study_of({"d": embankment(hazards={"further": {"forgotten": {"probability": 1e-9}}})})
    assert (line_of(study, "further").state, verdict_of(study).standing) == (State.OPEN, "unknown")


def test_a_ruling_closes_a_bounded_line_but_removes_nothing_that_is_counted():
    ledger = {"ruled_out": [{"threat": "overtopping", "reason": "A paved crest."}]}
    unanswered = study_of({"d": pond(250, erosion={"median": 68, "spread": 2}) | {"ledger": ledger}})
    assert (line_of(unanswered, "overtopping").state, verdict_of(unanswered).standing) == (State.RULED_OUT, "within")
    answered = study_of({"d": pond(250, overtopping=OVERTOPPING) | {"ledger": ledger}})
    assert bounds_of(answered).lower == pytest.approx(failure_of_a_pond(250, SCOUR), rel=0.02)


@pytest.mark.parametrize("ledger", [{"no_verdict": "Invented."}, {"not_assessed": [{"name": "Ship impact"}]}])
def test_the_engineer_can_withhold_a_verdict(ledger):
    assert verdict_of(study_of({"d": embankment(ledger=ledger)})).standing == "unknown"


@pytest.mark.parametrize("next_below_a", ["d", "b"], ids=["at a confluence", "in a row"])
def test_waves_that_one_event_sets_off_can_arrive_together(next_below_a):
    breach = {"peak": 1100, "volume": 400}
    dams = {
        "a": {"prior": 0, "downstream": next_below_a, "breach": breach, "induced": 0 if next_below_a == "b" else None}
    }
    dams |= {"b": {"prior": 0, "downstream": "d", "breach": breach}, "d": embankment(reservoir=POND)}
    event = {"probability": 1e-3, "failures": [{"dam": key, "probability": 0.7} for key in "ab"]}
    study = study_of(dams, basin_events={"quake": event})
    flood = FLOOD.isf(0.01)
    assert flood + 1100 < outflow(CREST, 1100) < outflow(CREST + 0.4, 1100) < flood + 2 * 1100
    assert bounds_of(study).probability > 0.4 * 1e-3 * 0.7**2
    assert verdict_of(study).standing == "above"


def test_a_weir_with_no_breach_of_its_own_does_not_swallow_a_wave():
    weir = {"prior": 0, "induced": 0.01, "downstream": "d"}
    study = with_values(below_a_breach(embankment()), {"dams.weir": weir, "dams.top.downstream": "weir"})
    assert bounds_of(study).upper >= 3e-4


def strict_gate(**event):
    gates = {"lost": {"inputs": ["cause"], "structure": "house"}}
    return {"top": "lost", "gates": gates, "events": {"cause": event}}


def test_a_structure_that_falls_with_another_keeps_that_link():
    dam = pond(400, overtopping=OVERTOPPING) | {"consequence_class": "IV"}
    dam["structures"]["house"] = {"consequence_class": "I"}
    verdict = verdict_of(study_of({"d": dam | {"fault_tree": strict_gate(link="reservoir", structure="bank")}}))
    assert verdict.parts[1].account.bounds.lower == pytest.approx(failure_of_a_pond(400, SCOUR), rel=0.02)
    assert verdict.standing == "above"


def test_an_entered_probability_hides_neither_a_structures_gate_nor_several_structures_together():
    strict = {"structures": {"house": {"consequence_class": "I"}}, "fault_tree": strict_gate(probability=7e-4)}
    assert verdict_of(study_of({"d": {"prior": 1e-5, **strict}})).standing == "above"
    several = {key: {"probability": 3e-5} for key in "abc"}
    assert bounds_of(study_of({"d": {"prior": 1e-5, "structures": several}})).upper == pytest.approx(9e-5)


def test_a_fragility_table_that_starts_high_is_bounded_below_its_first_row():
    rows = [{"load": CREST + 1.5, "probability": 0.8}, {"load": CREST + 2, "probability": 1}]
    study = study_of({"d": pond(400, overtopping={"fragility": rows})})
    expected = failure_of_a_pond(
        400, lambda level: np.interp(level, [CREST + 1.5, CREST + 2], [0.8, 1]) * (level > CREST)
    )
    assert bounds_of(study).probability < 5e-5
    assert bounds_of(study).upper == pytest.approx(expected, rel=0.03)


def test_an_outlet_with_no_sill_may_be_a_weir_at_the_normal_pool():
    erosion = {"median": 52.4, "spread": 0.2}
    unrated = {"outlets": {"gates": {"capacity": 700, "needs_power": False}}}
    study = study_of({"d": pond(700, overtopping=OVERTOPPING, erosion=erosion) | {"spillway": unrated}})
    assert (
        bounds_of(study).upper >= failure_of_a_pond(700, stats.norm(52.4, 0.2).cdf) > 1.3 * bounds_of(study).probability
    )


def test_a_short_record_does_not_silently_overrule_the_design_floods():
    record = [{"year": 2000 + i, "discharge": 150 + 12 * i} for i in range(12)]
    study = study_of({"d": embankment(400, floods=floods() | {"record": record})})
    assert isinstance(line_of(study, "overtopping").gap, findings.FloodSourcesDisagree)
    whole = verdict_of(with_values(study, {"dams.d.floods.source": "record"})).whole
    assert whole.account.bounds.upper < whole.account.limit < whole.mean.lower


@pytest.mark.parametrize(("friction", "standing"), [(0.6, "unknown"), (1.4, "within")])
def test_strengths_without_scatter_clear_only_a_section_that_meets_its_load_cases(friction, standing):
    block = {"section": section(cohesion=0) | {"friction": friction}}
    assert verdict_of(study_of({"d": {"structures": {"block": block}}})).standing == standing


@pytest.mark.parametrize("below", [{"prior": 1e-6}, {"floods": floods(), "spillway": free_crest(1500)}])
def test_a_wave_from_outside_goes_on_past_a_dam_that_passes_it(below):
    outside = {"outside_dam": {"probability": 8e-4, "wave": 3000}}
    wide = {"floods": floods(), "spillway": free_crest(9000), "hazards": outside, "downstream": "d"}
    assert bounds_of(study_of({"wide": wide, "d": below})).upper >= 8e-4 * 0.999


def test_a_withheld_verdict_upstream_clears_no_dam_below():
    top = {"prior": 1e-6, "downstream": "d", "ledger": {"no_verdict": "The survey is not finished."}}
    assert verdict_of(study_of({"top": top, "d": {"prior": 1e-6}})).standing == "unknown"


def test_a_joint_without_scatter_is_not_hidden_by_a_random_base():
    weak = {"joints": [{"level": 36}], "zones": {"body": {"top_level": 54, "friction": 0.5}}}
    assert verdict_of(study_of({"d": {"structures": {"block": {"section": section(**weak)}}}})).standing == "unknown"


def test_a_wave_may_find_an_unrated_outlet_to_be_a_weir():
    def wave(outlet):
        hazards = {"outside_dam": {"probability": 1e-3, "wave": 900, "volume": 30}}
        spillway = {"outlets": {"o": {"capacity": 1100, "needs_power": False, **outlet}}}
        erosion = {"bank": {"modes": {"overtopping": OVERTOPPING, "erosion": {"median": 52, "spread": 0.2}}}}
        dam = embankment(spillway=spillway, hazards=hazards, reservoir=reservoir(4), structures=erosion)
        return line_of(study_of({"d": dam}), "outside_dam").bounds

    assert wave({}).upper >= 0.99 * wave({"sill_level": 50}).probability > 10 * wave({}).probability


def test_a_gated_link_does_not_hide_a_crest_below_the_surcharge_pool():
    tree = {
        "top": "top",
        "gates": {"top": {"kind": "inhibit", "inputs": ["not_passed", "breaks"]}},
        "events": {"not_passed": {"link": "spillway"}, "breaks": {"kind": "condition", "probability": 0.5}},
    }
    dam = embankment(1500, structures={}, reservoir=POND | {"crest_level": 51.2}, fault_tree=tree)
    assert bounds_of(study_of({"d": dam})).upper == pytest.approx(FLOOD.sf(outflow(51.2, 1500)), rel=0.02)


def test_moments_that_a_record_overrules_leave_no_verdict():
    record = [{"year": 2000 + i, "discharge": 150 + 12 * i} for i in range(12)]
    study = study_of({"d": embankment(floods={"record": record, "moments": {"mean": 500, "cv": 0.6}})})
    assert verdict_of(study).standing == "unknown"


def shaken(outlet, **more):
    earthquake = {"hazard": HAZARD, "jamming_median": 0.3, "jamming_spread": 0.3}
    slump = {"load": "earthquake", "median": 5, "spread": 0.2}
    structures = {"bank": {"modes": {"overtopping": OVERTOPPING, "slump": slump}}}
    spillway = {"outlets": {"o": {"capacity": 2500, **outlet}}}
    return embankment(spillway=spillway, structures=structures, hazards={"earthquake": earthquake}, **more)


def test_a_gate_that_is_worked_by_hand_jams_like_any_other():
    powered, by_hand = (study_of({"d": shaken({"sill_level": 40, "needs_power": each})}) for each in (True, False))
    assert bounds_of(by_hand) == bounds_of(powered)
    unknown = study_of({"d": shaken({"sill_level": 50, "needs_power": False})})
    assert verdict_of(unknown).standing == "unknown"
    assert verdict_of(with_values(unknown, {"dams.d.spillway.outlets.o.gate": "no"})).standing == "within"


def test_a_large_reservoir_fills_while_its_gate_is_jammed():
    small, large = (study_of({"d": shaken({"sill_level": 40}, reservoir=each)}) for each in (POND, reservoir(60)))
    assert bounds_of(large).probability < 1e-6
    assert bounds_of(large).upper >= bounds_of(small).probability > 2e-4


def test_a_wave_may_meet_the_gates_that_its_earthquake_has_jammed():
    dam = shaken({"sill_level": 40}, reservoir=reservoir(8))
    dam["hazards"]["earthquake"]["window"] = 1
    top = {"prior": 0, "downstream": "d", "breach": {"peak": 1200, "volume": 80}}
    event = {"probability": 2e-4, "failures": [{"dam": "top", "probability": 0.8}]}
    study = study_of({"top": top, "d": dam}, basin_events={"quake": event})
    assert line_of(study, "wave").bounds.upper < 1e-7
    assert line_of(study, "shaken_wave").bounds.upper == pytest.approx(1.6e-4)


def test_an_unrouted_section_is_tried_at_the_reservoirs_normal_pool():
    def study(pool):
        block = {"section": section(20, friction=0.55, cohesion=0, pool_level=pool)}
        return study_of({"d": {"reservoir": reservoir(), "structures": {"block": block}}})

    assert bounds_of(study(44)).probability < 1e-6
    assert bounds_of(study(44)).upper >= bounds_of(study(50)).probability > 1e-3


def test_merged_states_of_the_outlets_bound_the_exact_figure_from_both_sides():
    gates = {"count": 8, "capacity": 110, "sill_level": 44, "gate_failure_rate": 0.05, "lift_steps": 4}
    bottom = {"count": 5, "capacity": 20, "sill_level": 32, "flow": "orifice", "gate_failure_rate": 0.1}
    trickle = {"capacity": 0.001, "sill_level": 52, "needs_power": False}
    exact, merged = (
        bounds_of(study_of({"d": embankment(spillway={"outlets": {"gates": gates, "bottom": bottom, **more}})}))
        for more in ({}, {"trickle": trickle})
    )
    assert merged.lower <= exact.probability < merged.upper
    assert merged.lower > exact.probability / 10


@pytest.mark.parametrize(
    "gates",
    [
        {"top": {"kind": "inhibit", "inputs": ["flood", "fails"]}, "fails": {"kind": "not", "inputs": ["half"]}},
        {"top": {"inputs": ["flood", "gated"]}, "gated": {"kind": "and", "inputs": ["flood", "half"]}},
        {"top": {"inputs": ["flood", "capped"]}, "capped": {"inputs": ["half"], "cap": "flood"}},
    ],
    ids=["not", "twice", "cap"],
)
def test_a_link_is_not_taken_out_of_a_branch_that_depends_on_it(gates):
    tree = {"top": "top", "gates": gates, "events": {"flood": {"link": "spillway"}, "half": {"probability": 0.5}}}
    assert bounds_of(study_of({"d": embankment(800, fault_tree=tree)})).probability >= 0.5 * FLOOD.sf(800)


def test_a_fuse_plug_under_a_not_gate_gets_its_credit():
    gates = {"top": {"kind": "and", "inputs": ["flood", "fails"]}, "fails": {"kind": "not", "inputs": ["works"]}}
    tree = {"top": "top", "gates": gates, "events": {"flood": {"link": "spillway"}, "works": {"probability": 0.97}}}
    study = study_of({"d": {"floods": floods(), "spillway": free_crest(800), "fault_tree": tree}})
    assert bounds_of(study).upper == pytest.approx(0.03 * FLOOD.sf(800))


def test_jammed_gates_leave_both_the_ordinary_flow_and_the_flood_unanswered():
    """With both gates shut the pond fills. With one shut, most years' floods top it."""
    gates = {"outlets": {"gate": {"count": 2, "capacity": 150, "sill_level": 40}}}
    earthquake = {"hazard": HAZARD, "jamming_median": 0.3, "jamming_spread": 0.3}
    dam = embankment(spillway=gates, reservoir=POND, hazards={"earthquake": earthquake})
    unknown = study_of({"d": dam | {"structures": {"bank": {"modes": {"erosion": EROSION}}}}})
    quantiles, logs = stats.norm.isf([row["aep"] for row in HAZARD]), np.log([row["acceleration"] for row in HAZARD])
    z = np.linspace(quantiles[0], quantiles[-1], 20_001)
    jams = stats.norm.cdf(np.interp(z, quantiles, logs), math.log(0.3), 0.3)
    one_passes, both_pass = (count * 150 * (14 / 12.5) ** 1.5 for count in (1, 2))
    tops = jams**2 + 2 * jams * (1 - jams) * (FLOOD.sf(one_passes) - FLOOD.sf(both_pass))
    assert line_of(unknown, "outlets").bounds.upper >= np.trapezoid(stats.norm.pdf(z) * tops, z)
