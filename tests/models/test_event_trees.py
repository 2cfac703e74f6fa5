import itertools
import math

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.decisions.target import Target
from hydrorisk_core.decisions.tornado import tornado
from hydrorisk_core.decisions.uncertainty import uncertainty
from hydrorisk_core.models import findings
from hydrorisk_core.models.event_trees import tree_modes
from hydrorisk_core.models.ledger.lines import State
from hydrorisk_core.study.describing.new_parts import with_event_tree
from hydrorisk_core.study.describing.outlines import OUTLINES
from hydrorisk_core.study.paths import with_values
from hydrorisk_core.study.scenarios import what_if
from tests.models.trees import MODE, POOL, RISING, entered_pool, over_the_pool, rising, tree_dam, tree_study
from tests.models.verdict.studies import HAZARD, Dice, bounds_of, embankment, line_of, section, verdict_of
from tests.samples import study_of

LEVELS = (95, 102, 110)
FAILURE = Target(Subject("overview"), "failure.d")
DRAWDOWN = {
    "top": "stuck",
    "top_is_an_accident": False,
    "gates": {"stuck": {"inputs": ["hoist", "power"]}},
    "events": {"hoist": {"probability": 0.1}, "power": {"probability": 0.2}},
}


def judged(dice, most):
    return dict(zip(("lowest", "likeliest", "highest"), sorted(dice.between(0.001, most) for _ in "abc"), strict=True))


def random_steps(dice):
    """The first branch of each step goes straight on, so that every step is reached."""
    count, steps = dice.one_of(1, 2, 3, 4, 5), {}
    for number in range(count):
        later, branches = [f"s{each}" for each in range(number + 1, count)], dice.one_of(1, 1, 2, 3)
        for branch in range(branches):
            by_level = {"levels": [{"load": level, **judged(dice, 1 / branches - 0.001)} for level in LEVELS]}
            step = dice.one_of(by_level, judged(dice, 1 / branches - 0.001))
            if branch:
                ends = [{}, {"ends_in": "failure"}, {"ends_in": "no failure"}, *({"leads_to": key} for key in later)]
                step |= {"branch_of": f"s{number}", **dice.one_of(*ends)}
            elif later and dice.chance(0.4):
                step["otherwise"] = dice.one_of(*later)
            steps[f"s{number}" + f"b{branch}" * bool(branch)] = step
    return steps


def by_enumeration(steps, row):
    """Over every joint outcome of all the steps, whether or not they are reached."""
    firsts = [key for key in steps if "b" not in key]
    cells = {key: step["levels"][row] if "levels" in step else step for key, step in steps.items()}
    means = {key: (cell["lowest"] + cell["likeliest"] + cell["highest"]) / 3 for key, cell in cells.items()}
    outcomes = [{key: mean for key, mean in means.items() if key.startswith(first)} for first in firsts]
    total = 0.0
    for joint in itertools.product(*([*each.items(), (None, 1 - sum(each.values()))] for each in outcomes)):
        at = firsts[0]
        while at in firsts:
            key, following = joint[firsts.index(at)][0], [*firsts, "failure"][firsts.index(at) + 1]
            at = steps[key].get("ends_in", steps[key].get("leads_to", following)) if key else steps[at].get("otherwise")
        total += math.prod(chance for _, chance in joint) * (at == "failure")
    return total


@pytest.mark.parametrize("seed", range(60))
def test_a_random_tree_equals_the_enumeration_of_its_paths(seed):
    steps = random_steps(Dice(seed))
    (tree,) = tree_modes(tree_study(steps).dams["d"])
    expected = [by_enumeration(steps, row) for row in range(len(LEVELS))]
    assert tree.mode.curve(np.array(LEVELS, dtype=float)) == pytest.approx(expected, rel=1e-10)
    drawn = tree.paths(LEVELS[1])
    assert sum(path.probability for path in drawn) == pytest.approx(1)


@pytest.mark.parametrize("interpolation", ["linear", "logarithmic"])
@pytest.mark.parametrize("load", ["pool", "earthquake"])
def test_a_tree_of_one_step_equals_the_same_table(interpolation, load):
    rows = [(50, 0), (52, 1e-3), (54, 0.2), (60, 0.9)] if load == "pool" else [(0.1, 1e-3), (0.5, 0.3), (2, 1)]
    table = {"fragility": [{"load": at, "probability": chance} for at, chance in rows]}
    tree = {"steps": {"fails": {"levels": [{"load": at, "likeliest": chance} for at, chance in rows]}}}
    found = []
    for mode in (table, tree):
        modes = {"piping": mode | {"load": load, "interpolation": interpolation}}
        dam = embankment(hazards={"earthquake": {"hazard": HAZARD}})
        dam["structures"]["bank"]["modes"] |= modes
        above = {"prior": 1e-3, "downstream": "d", "breach": {"peak": 900, "volume": 9}}
        found.append(bounds_of(study_of({"a": above, "d": dam})))
    assert found[1].probability == pytest.approx(found[0].probability, rel=1e-12)
    assert found[1].upper >= found[0].upper * (1 - 1e-12)


def test_a_tree_under_an_entered_pool_matches_quadrature_with_intervention_and_without():
    unaided = {"is_intervention": True, "lowest": 0.1, "likeliest": 0.2, "highest": 0.6}
    result = analyse(tree_study({"starts": {"levels": RISING}, "unaided": unaided}), Subject("event_trees", "d"))
    assert result.figure("without_intervention").value == pytest.approx(over_the_pool(rising), rel=1e-3)
    assert result.figure("trees").value == pytest.approx(0.3 * over_the_pool(rising), rel=1e-3)


def test_a_tree_of_constants_holds_from_the_crest_up_or_in_any_harmful_earthquake():
    steps = {"cut": {"likeliest": 0.5}, "breach": {"likeliest": 0.4}}
    overtopped = tree_study(steps, {"threat": "overtopping"}, pool_frequency=entered_pool(crest_level=106))
    assert bounds_of(overtopped).probability == pytest.approx(0.2 * POOL.sf(106), rel=0.01)
    hazard = [{"aep": 0.05, "acceleration": 0.02}, *HAZARD]
    shaken = tree_study(steps, {"load": "earthquake"}, hazards={"earthquake": {"hazard": hazard}}, pool_frequency=None)
    assert bounds_of(shaken).probability == pytest.approx(0.2 * 0.05, rel=0.01)


def test_a_step_takes_a_gate_and_that_gate_is_no_accident():
    study = tree_study({"starts": {"levels": RISING}, "stuck": {"gate": "stuck"}}, fault_tree=DRAWDOWN)
    assert bounds_of(study).upper == pytest.approx(0.28 * over_the_pool(rising), rel=1e-3)
    as_an_accident = with_values(study, {"dams.d.fault_tree.top_is_an_accident": True})
    assert bounds_of(as_an_accident).probability > 0.28
    assert any("is also a step" in warning for warning in analyse(as_an_accident, Subject("overview")).warnings)


def test_a_gate_beside_the_top_serves_a_step_and_leaves_no_loose_events():
    tree = {
        "top": "accident",
        "gates": DRAWDOWN["gates"] | {"accident": {"inputs": ["sabotage"]}},
        "events": DRAWDOWN["events"] | {"sabotage": {"probability": 1e-6}},
    }
    study = tree_study({"starts": {"levels": RISING}, "stuck": {"gate": "stuck"}}, fault_tree=tree)
    assert bounds_of(study).upper == pytest.approx(1e-6 + 0.28 * over_the_pool(rising), rel=1e-3)


def test_a_gate_that_takes_branches_above_1_opens_the_line():
    steps = {"stuck": {"gate": "stuck"}, "free": {"likeliest": 0.9, "branch_of": "stuck"}}
    assert line_of(tree_study(steps, fault_tree=DRAWDOWN), "pool").state is State.OPEN


@pytest.mark.parametrize("outline", OUTLINES)
def test_an_outline_has_no_numbers_and_keeps_its_dam_and_the_next_from_being_cleared(outline):
    hazards = {"earthquake": {"hazard": HAZARD}}
    dams = {
        key: embankment(3000, hazards=hazards, ledger={"ruled_out": [{"threat": "earthquake", "reason": "None."}]})
        for key in "ad"
    }
    study = study_of(dams | {"a": dams["a"] | {"downstream": "d", "induced": 1}}, flood_correlation=0.5)
    assert verdict_of(study).standing == "within"
    outlined = with_event_tree(study, "dams.a.structures.bank", outline)
    (tree,) = tree_modes(outlined.dams["a"])
    assert not any(step.is_filled for step in tree.tree.steps.values())
    assert [verdict_of(outlined, key).standing for key in "ad"] == ["unknown", "unknown"]
    result = analyse(outlined, Subject("event_trees", "a"))
    assert math.isnan(result.figure("trees").value) and "no probability is given" in result.warnings[0]
    assert result.charts[0].plot and all(table.rows for table in result.tables)


def test_an_unfilled_tree_leaves_a_wave_unanswered_even_under_an_entered_probability():
    below = embankment(3000, prior=1e-6)
    below["structures"]["bank"]["modes"]["piping"] = {"steps": {"starts": {}}}
    study = study_of({"a": {"prior": 1e-3, "downstream": "d", "breach": {"peak": 50, "volume": 1}}, "d": below})
    assert bounds_of(study).upper == pytest.approx(1e-3, rel=0.01)


@pytest.mark.parametrize(
    ("rows", "gap", "most"),
    [
        ([(90, 0), (114, 1)], findings.CurveLeaps, lambda level: (level - 90).clip(0) / 24),
        ([(108, 0.005), (109, 1)], findings.CurveStartsHigh, lambda level: 0.005 ** (109 - level).clip(0, 1)),
        ([(90, 1e-9), (102, 1e-8)], findings.CurveEndsEarly, lambda level: level > 102),
    ],
)
def test_what_a_tree_leaves_unsaid_is_bounded(rows, gap, most):
    study = tree_study({"fails": {"levels": [{"load": load, "likeliest": chance} for load, chance in rows]}})
    assert isinstance(line_of(study, "pool").gap, gap)
    assert bounds_of(study).upper == pytest.approx(over_the_pool(most), rel=0.01)
    assert verdict_of(study).standing == "unknown"


def by_load(*loads):
    return {"starts": {"levels": [{"load": load, "likeliest": row} for row, load in enumerate(loads)]}}


@pytest.mark.parametrize(
    ("steps", "mode", "more", "doubt"),
    [
        (by_load(328, 348), {}, {}, findings.LevelsOutOfReach),
        (by_load(120, 121), {"measured_from": "crest", "threat": "overtopping"}, {}, findings.LevelsOutOfReach),
        (
            by_load(10, 60),
            {"load": "earthquake"},
            {"hazards": {"earthquake": {"hazard": HAZARD}}},
            findings.LevelsOutOfReach,
        ),
        (
            by_load(0, 1),
            {"measured_from": "crest", "threat": "overtopping"},
            {"pool_frequency": entered_pool(crest_level=342)},
            findings.CrestOutOfReach,
        ),
        (
            by_load(0, 1),
            {"measured_from": "crest", "threat": "overtopping"},
            {"pool_frequency": entered_pool(crest_level=None)},
            findings.NoCrest,
        ),
        ({"flaw": {"likeliest": 0.01}}, {"name": "Chute wall overtopping"}, {}, findings.OvertoppingOfWhat),
        ({"flood_exceeds_the_crest": {"likeliest": 1e-3}}, {"threat": "overtopping"}, {}, findings.StepIsTheLoad),
        ({"intervention_succeeds": {"likeliest": 1e-6}}, {}, {}, findings.SuccessLeadsToFailure),
    ],
)
def test_a_tree_that_looks_like_a_slip_opens_its_line(steps, mode, more, doubt):
    study = tree_study(steps, mode, **more)
    lines = verdict_of(study).whole.account.ledger.in_state(State.OPEN)
    assert doubt in {type(line.gap.finding) for line in lines if isinstance(line.gap, findings.AboutMode)}
    assert "has no verdict" in analyse(study, Subject("overview")).summary


def test_one_percentile_clears_no_dam():
    study = tree_study({"flaw": {"lowest": 1e-7, "likeliest": 1e-6, "highest": 1e-5}})
    assert verdict_of(study).standing == "within"
    assert verdict_of(with_values(study, {f"{MODE}.steps.flaw.percentile": 0.01})).standing == "unknown"


def test_a_what_if_cannot_clear_a_dam_by_taking_a_branch_away():
    study = tree_study({"thin": {"likeliest": 1e-7}, "thick": {"likeliest": 0.1, "branch_of": "thin"}})
    assert verdict_of(what_if(study, {f"{MODE}.steps.thick": None})).standing == "unknown"


def test_an_overtopping_tree_in_elevations_moves_with_the_crest():
    steps = {"cut": {"levels": [{"load": 106, "likeliest": 0.001}, {"load": 107, "likeliest": 1}]}}
    study = tree_study(steps, {"threat": "overtopping"}, pool_frequency=entered_pool(crest_level=106))
    lowered = with_values(study, {"dams.d.pool_frequency.crest_level": 104})
    expected = over_the_pool(lambda level: (level > 104) * 0.001 ** (105 - level).clip(0, 1))
    assert bounds_of(lowered).probability == pytest.approx(expected, rel=0.01)


def test_one_draw_of_a_step_serves_all_levels():
    rows = [
        {"load": 85, "lowest": 0, "likeliest": 0, "highest": 1e-4},
        {"load": 115, "lowest": 0, "likeliest": 0, "highest": 0.1},
    ]
    study, triangle = tree_study({"starts": {"levels": rows}}), stats.triang(0)
    highest = over_the_pool(lambda level: 0.1 * 1e-3 ** ((115 - level) / 30))
    sampled = uncertainty(study, FAILURE, 256)
    found = [sampled.figure(key).value for key in ("low", "mean", "high")]
    assert found == pytest.approx(highest * np.array([triangle.ppf(0.05), 1 / 3, triangle.ppf(0.95)]), rel=0.04)
    (swing,) = tornado(study, FAILURE).swings
    assert [swing.at_low, swing.at_high] == pytest.approx(highest * triangle.ppf([0.05, 0.95]), rel=0.01)
    assert "in place of the mean" in analyse(with_values(study, {swing.place.path: 0.05}), FAILURE.subject).warnings[-1]


def test_the_mean_of_an_entered_pool_matches_the_closed_form():
    """The mean of Φ(z + σ u) over a standard normal u is Φ(z / √(1 + σ²))."""
    shift, levels = 1.6448536 * 0.4, np.array([92.0, 112.0])
    by_aep = [{"aep_05": POOL.sf(level + 2 * shift), "aep_95": POOL.sf(level - 2 * shift)} for level in levels]
    by_level = [{"level_05": level - 2 * shift, "level_95": level + 2 * shift} for level in levels]
    for ends in (by_aep, by_level):
        curve = [{"level": level, "aep": POOL.sf(level), **each} for level, each in zip(levels, ends, strict=True)]
        study = study_of({"d": {"pool_frequency": {"curve": curve, "crest_level": 108}}})
        result = analyse(study, Subject("reservoir", "d"))
        assert result.figure("above_crest").value == pytest.approx(stats.norm.sf(4 / np.hypot(1, 0.4)), rel=1e-3)
        assert "gate rates and waves do not move it" in result.summary and verdict_of(study).standing == "unknown"


def test_pools_beyond_an_entered_curve_may_destroy_the_dam_and_those_before_it_may_not():
    curve = [{"level": 104, "aep": 0.01}, {"level": 106, "aep": 1e-3}]
    study = tree_study({"starts": {"levels": RISING}}, pool_frequency={"curve": curve, "crest_level": 120})
    assert line_of(study, "pool").bounds.upper == pytest.approx(1e-3 + bounds_of(study).probability, rel=0.01)
    assert bounds_of(study).lower < 0.01 * rising(106) < 0.99 * rising(104) < bounds_of(study).probability


def test_with_no_crest_overtopping_is_unanswered():
    study = tree_study({"starts": {"levels": RISING}}, pool_frequency=entered_pool(crest_level=None))
    assert line_of(study, "overtopping").gap == findings.NoCrest() and bounds_of(study).upper == 1


def test_an_entered_pool_replaces_the_routed_one_but_waves_are_still_routed():
    curve = [{"level": 50, "aep": 0.9}, {"level": 52, "aep": 1e-9}]
    above = {"prior": 1e-3, "downstream": "d", "breach": {"peak": 1200, "volume": 9}}
    routed, entered = (
        study_of({"a": above, "d": embankment(500, pool_frequency=pool)}) for pool in (None, {"curve": curve})
    )
    assert line_of(entered, "overtopping").counted.probability < 1e-9
    assert line_of(entered, "wave").counted.probability == pytest.approx(
        line_of(routed, "wave").counted.probability, rel=0.02
    )
    assert any("Its routed floods" in warning for warning in analyse(entered, Subject("overview")).warnings)


@pytest.mark.parametrize(
    "hazards",
    [
        {"weather": {}},
        {"earthquake": {"hazard": HAZARD, "jamming_median": 0.3}},
        {"outside_dam": {"probability": 0.01, "wave": 900}},
    ],
)
def test_what_an_entered_pool_cannot_answer_is_not_cleared(hazards):
    more = {"floods": embankment()["floods"], "spillway": embankment()["spillway"], "consequence_class": "IV"}
    more["ledger"] = {"ruled_out": [{"threat": "earthquake", "reason": "It stands them."}]}
    assert verdict_of(tree_study({"starts": {"levels": RISING}}, **more)).standing == "within"
    assert verdict_of(tree_study({"starts": {"levels": RISING}}, hazards=hazards, **more)).standing == "unknown"


def test_a_gravity_section_stands_under_an_entered_pool():
    pool = stats.norm(51, 1)
    curve = [{"level": level, "aep": pool.sf(level)} for level in (46, 57)]
    block = section(17, cohesion=20, pool_level={"distribution": "normal", "mean": 51, "sd": 1, "period": 1})
    own, entered = (
        study_of({"d": {"structures": {"block": {"section": block}}, "pool_frequency": each}})
        for each in (None, {"curve": curve, "crest_level": 54})
    )
    assert bounds_of(entered).probability == pytest.approx(bounds_of(own).probability, rel=0.25)


def test_dams_with_entered_pools_share_their_floods():
    step = {"fails": {"levels": [{"load": 105, "likeliest": 1}, {"load": 106, "likeliest": 1}]}}
    study = study_of({key: tree_dam(step) for key in "ad"}, flood_correlation=0.7)
    both = stats.multivariate_normal(cov=[[1, 0.7], [0.7, 1]]).cdf([-2.5, -2.5])
    assert analyse(study, Subject("cascade")).figure("any_failure").value == pytest.approx(
        2 * POOL.sf(105) - both, rel=0.02
    )


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        (
            {"a": {"likeliest": 0.7}, "b": {"likeliest": 0.4, "branch_of": "a"}},
            "steps.a has the branches “a” and “b”, which exclude each other, but their likeliest values add up to 1.1",
        ),
        (
            {"a": {"lowest": 0.5, "likeliest": 0.5, "highest": 0.8}, "b": {"likeliest": 0.5, "branch_of": "a"}},
            "their means add up to 1.1",
        ),
        ({"a": {"levels": RISING}, "b": {"likeliest": 0.5, "branch_of": "a"}}, "1.5 at a load of 115"),
        ({"a": {"levels": RISING[::-1]}}, "steps.a.levels.2.load is 85, but must rise above the row before"),
        ({"a": {"lowest": 0.1, "likeliest": 0.6, "highest": 0.5}}, "steps.a.likeliest is 0.6, but must lie between"),
        ({"a": {"levels": [RISING[0] | {"lowest": 0.1, "highest": 0.2}, RISING[1]]}}, "steps.a.levels.1.likeliest"),
        ({"a": {"likeliest": 0.6, "highest": 0.7}}, "steps.a.lowest is missing"),
        ({"a": {"likeliest": 0.6, "levels": RISING}}, "steps.a.levels is given as well as likeliest"),
        ({"a": {}, "b": {"leads_to": "a"}}, "steps.b.leads_to is .a., but must be a later step"),
        ({"a": {"ends_in": "failure"}, "b": {}}, "steps.b is a step that no path leads to"),
        ({"a": {"ends_in": "no failure"}}, "has no path that ends in failure"),
        ({"a": {"otherwise": "c"}}, "there is no such step"),
        ({"a": {"gate": "jammed"}}, "no fault tree with such a gate"),
        ({"a": {"gate": "stuck"}, "b": {"gate": "stuck"}}, "steps.b.gate shares events with the gate of “a”"),
    ],
)
def test_a_tree_that_cannot_be_names_its_step(steps, message):
    with pytest.raises(ValueError, match=message):
        tree_study(steps, fault_tree=DRAWDOWN | {"top_is_an_accident": True})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dams.d.pool_frequency.curve.2.level": 80}, "curve.2.level is 80, but must exceed"),
        (
            {"dams.d.pool_frequency.curve.2.aep_05": 1e-13, "dams.d.pool_frequency.curve.2.aep_95": 1e-9},
            "curve.1.aep_05 is missing",
        ),
        ({f"{MODE}.median": 3}, "median is given as well as the steps"),
        ({"dams.d.fault_tree": DRAWDOWN}, "no step of an event tree takes the top gate"),
    ],
)
def test_an_entered_pool_or_a_mode_that_cannot_be_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        with_values(tree_study({"a": {"levels": RISING}}), change)
