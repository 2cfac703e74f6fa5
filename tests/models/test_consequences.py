import itertools
import json
import math

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.cli import main
from hydrorisk_core.decisions.measures import measures
from hydrorisk_core.models.consequences.river_risk import Risk
from hydrorisk_core.models.river import River
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import with_values
from tests.models.basin.rivers import plain_dam
from tests.models.trees import MODE, POOL, RISING, over_the_pool, rising, tree_dam, tree_study
from tests.models.verdict.studies import HAZARD, verdict_of
from tests.samples import mean_over_median, study_of

RISK, FOOT = Subject("risk"), 0.3048
STEPS = {"starts": {"levels": RISING}}
BY_POOL = {
    "day_share": 0.25,
    "with_failure": [
        {"level": 90, "day": 10, "night": 30, "cost": 100},
        {"level": 114, "day": 58, "night": 126, "cost": 340},
    ],
    "without_failure": [{"level": 102, "day": 0, "cost": 0}, {"level": 114, "day": 36, "cost": 120}],
}
USACE = {"kind": "USACE"}


def with_failure(level):
    return 0.25 * (10 + 2 * (level - 90).clip(0)) + 0.75 * (30 + 4 * (level - 90).clip(0))


def anyway(level):
    return 3 * (level - 102).clip(0)


def life_tests(study, dam="d"):
    return {test.account.test: test for test in verdict_of(study, dam).life_tests}


def test_the_worked_example_of_totalrisk_through_the_terminal(public_data, tmp_path, capsys):
    data = json.loads((public_data / "totalrisk.json").read_text())["example"]
    ends = ("lowest", "likeliest", "highest")

    def losses(table):
        columns = {
            f"{time}_{end}".removesuffix("_likeliest"): table[time][at]
            for time in ("day", "night")
            for at, end in enumerate(ends)
        }
        return [
            {"level": FOOT * stage, **{name: cells[row] for name, cells in columns.items()}}
            for row, stage in enumerate(table["stage"])
        ]

    steps = {
        name.replace(" ", "_"): {
            "levels": [
                {"load": FOOT * level, **dict(zip(ends, row, strict=True))}
                for level, row in zip(data["levels"], rows, strict=True)
            ],
            "is_intervention": name == "no intervention",
        }
        for name, rows in data["nodes"].items()
    }
    curve = zip(data["stage_ft"], data["aep50"], data["aep05"], data["aep95"], strict=True)
    pool = {
        "curve": [{"level": FOOT * stage, "aep": aep, "aep_05": low, "aep_95": high} for stage, aep, low, high in curve]
    }
    consequences = {
        "day_share": data["day"],
        "with_failure": losses(data["breach"]),
        "without_failure": losses(data["nonbreach"]),
    }
    (path := tmp_path / "study.toml").write_text(
        files.dumps(tree_study(steps, pool_frequency=pool, consequences=consequences)), "utf-8"
    )
    for counts, printed in (("true", "ex1"), ("false", "ex2_without")):
        main(["run", str(path), "--json", "--set", f"dams.d.counts_intervention={counts}"])
        results = json.loads(capsys.readouterr().out)["results"]
        found = [
            results[key]["figures"][figure]["value"] for key, figure in (("overview", "failure.d"), ("risk", "lives"))
        ]
        assert found == pytest.approx([data["printed"][printed][name] for name in ("apf", "aall")], rel=0.05)


def test_the_five_kinds_of_risk_match_quadrature():
    result = analyse(tree_study(STEPS, consequences=BY_POOL), RISK)
    expected = {
        "lives": lambda level: rising(level) * (with_failure(level) - anyway(level)),
        "background_lives": anyway,
        "failure_lives": lambda level: rising(level) * with_failure(level),
        "non_failure_lives": lambda level: (1 - rising(level)) * anyway(level),
        "total_lives": lambda level: rising(level) * with_failure(level) + (1 - rising(level)) * anyway(level),
        "cost": lambda level: rising(level) * (100 + 10 * (level - 90) - anyway(level) / 0.3),
    }
    for key, integrand in expected.items():
        assert result.figure(key).value == pytest.approx(over_the_pool(integrand), rel=1e-3), key


def test_the_f_n_curve_tells_the_night_from_the_day_and_a_high_pool_from_a_low_one():
    deaths = Risk(River(tree_study(STEPS, consequences=BY_POOL | {"without_failure": []}))).deaths
    for count in (40, 80):
        by_day, by_night = (
            over_the_pool(lambda level, least=least: rising(level) * (level > least))
            for least in (90 + (count - 10) / 2, 90 + (count - 30) / 4)
        )
        assert deaths.at_least(count) == pytest.approx(0.25 * by_day + 0.75 * by_night, rel=0.1)


def test_each_mode_has_its_own_lives_and_an_earthquake_finds_the_usual_pool():
    study = tree_study(STEPS, {"lives": 500}, consequences=BY_POOL, hazards={"earthquake": {"hazard": HAZARD}})
    study = with_values(
        study, {"dams.d.structures.bank.modes.slump": {"load": "earthquake", "median": 0.5, "spread": 0.3}}
    )
    piping, slump = analyse(study, RISK).table("by_mode").rows
    assert piping[2] == pytest.approx(over_the_pool(lambda level: rising(level) * (500 - anyway(level))), rel=1e-3)
    assert slump[2] / slump[1] == pytest.approx(with_failure(np.array(POOL.median())), rel=1e-3)


def test_a_failure_at_no_known_pool_takes_the_worst_row_and_cannot_condemn_by_it():
    table = [{"level": 90, "day": 5}, {"level": 100, "day": 300}]
    study = study_of({"d": {"prior": 1e-5, "consequences": {"with_failure": table}}}, guideline=USACE)
    bounds = life_tests(study)["lives"].account.bounds
    assert (bounds.lower, bounds.probability) == pytest.approx((5e-5, 3e-3))
    assert verdict_of(study).standing == analyse(study, RISK).standing == "unknown"
    assert verdict_of(with_values(study, {"dams.d.consequences.lives": 20})).standing == "within"


def steady(chance):
    return {"flaw": {"likeliest": chance}}


def rows_of(*pairs):
    return [{"level": level, "day": day} for level, day in pairs]


@pytest.mark.parametrize(
    "consequences",
    [
        {"with_failure": rows_of((328, 5), (348, 300))},
        {"with_failure": rows_of((2, 0), (9, 5))},
        {"lives": 100, "without_failure": rows_of((2, 0), (6, 99))},
    ],
)
def test_tables_of_lives_that_miss_the_pools_clear_no_dam(consequences):
    study = with_values(tree_study(steady(5e-5), consequences=consequences), {"guideline": USACE})
    assert verdict_of(study).standing == "unknown"
    assert any("do not cover the pools" in told for told in analyse(study, RISK).warnings)


def test_lives_may_rise_on_above_their_table():
    study = tree_study(steady(5e-5), consequences={"with_failure": rows_of((90, 0), (96, 18))})
    bounds = life_tests(with_values(study, {"guideline": USACE}))["lives"].account.bounds
    assert (bounds.probability, bounds.upper) == pytest.approx((5e-5 * 18, 5e-5 * 30), rel=0.01)


def test_years_below_an_entered_curve_lose_nothing_anyway_and_may_lose_the_most():
    pool = {"crest_level": 106, "curve": [{"level": 103, "aep": 1e-3}, {"level": 106, "aep": 1e-9}]}
    tables = {"with_failure": rows_of((100, 100), (103, 10), (106, 10)), "without_failure": rows_of((103, 9))}
    study = with_values(tree_study(steady(5e-5), pool_frequency=pool, consequences=tables), {"guideline": USACE})
    assert life_tests(study)["lives"].account.bounds.upper == pytest.approx(5e-5 * 100, rel=0.01)
    assert analyse(study, RISK).figure("background_lives").value == pytest.approx(9e-3)


@pytest.mark.parametrize("path", ["dams.d.prior", "dams.d.structures.bank.probability"])
def test_an_entered_probability_may_stand_for_the_worst_mode(path):
    study = with_values(tree_study(STEPS, {"lives": 500}, consequences={"lives": 1}), {"guideline": USACE, path: 5e-5})
    bounds = life_tests(study)["lives"].account.bounds
    assert (bounds.probability, bounds.upper) == pytest.approx((5e-5, 5e-5 * 500), rel=0.01)


def test_the_worst_row_of_a_dam_below_condemns_nothing():
    below = {"prior": 1e-9, "consequences": {"with_failure": rows_of((100, 1), (106, 300))}}
    dams = {"d": {"prior": 5e-5, "downstream": "e", "induced": 0.5, "consequences": {"lives": 1}}, "e": below}
    assert verdict_of(study_of(dams, guideline=USACE)).standing == "unknown"


def test_a_range_of_lives_counts_at_its_mean_and_gives_the_chart_its_range():
    table = [{"level": 90, "day": 20, "day_lowest": 10, "day_highest": 100}]
    result = analyse(tree_study(STEPS, consequences={"with_failure": table}), RISK)
    pert = stats.beta(1 + 4 / 9, 5 - 4 / 9, 10, 90)
    assert result.table("ranges").rows[0][4:] == pytest.approx([pert.mean(), *pert.ppf([0.05, 0.95])], rel=0.02)
    assert [trace.get("fill") for trace in result.chart("f_n").plot["data"]].count("tonexty") == 1


def test_those_whom_several_waves_reach_die_once():
    priors, lives, in_town = (0.1, 0.2, 0.05), (40, 20, 10), (0.5, 1, 0.8)
    dams = {
        key: {"prior": prior, "consequences": {"lives": count, "shared": [{"name": name, "share": share}]}}
        for key, prior, count, share, name in zip("abd", priors, lives, in_town, ("Town", "town ", "Town"), strict=True)
    }
    study = study_of(dams | {key: dams[key] | {"downstream": "d", "induced": 0.5} for key in "ab"})
    outcomes = []
    for own in itertools.product((0, 1), repeat=3):
        chance = math.prod(prior if fails else 1 - prior for prior, fails in zip(priors, own, strict=True))
        spared = 0.5 ** sum(own[:2]) * (1 - own[2])
        for fallen, share in (((*own[:2], 0), spared), ((*own[:2], 1), 1 - spared)):
            each = np.multiply(fallen, lives)
            outcomes.append((chance * share, (each * in_town).max() + each @ (1 - np.array(in_town))))
    result = analyse(study, RISK)
    assert result.figure("lives").value == pytest.approx(sum(chance * count for chance, count in outcomes))
    for count, at_least in result.table("f_n").rows:
        assert at_least == pytest.approx(sum(chance for chance, lost in outcomes if lost > count - 1e-9))
    assert life_tests(with_values(study, {"guideline": USACE}), "a")[
        "lives"
    ].account.bounds.probability == pytest.approx(0.1 * (40 + 0.5 * 2))


def test_screening_takes_grahams_rates_and_the_rivers_arrival_time_and_is_marked_assumed():
    people = [
        {"name": "Camp", "people": 100, "severity": "high"},
        {"name": "Village", "people": 1000, "severity": "medium", "distance": 15},
        {"name": "Town", "people": 10_000, "severity": "medium", "distance": 30, "understanding": "precise"},
        {"name": "Plain", "people": 20_000, "severity": "low", "warning_time": 15},
    ]
    dam = {"prior": 1e-4, "reach": {"travel_time": 3, "length": 30}, "consequences": {"people_at_risk": people}}
    result = analyse(study_of({"d": dam}), RISK)
    assert [row[5] for row in result.table("screening").rows] == [0, 30, 120, 15]
    assert result.figure("lives").value == pytest.approx(1e-4 * (75 + 40 + 100 + 140))
    assert {"fatality_rates", "warning_delay"} <= {place.key for place in result.assumed}


@pytest.mark.parametrize(
    ("prior", "lives", "guideline", "missed"),
    [
        (9e-5, 11, USACE, set()),
        (9e-5, 12, USACE, {"lives", "f_n"}),
        (2e-4, 1, USACE, {None, "individual"}),
        (4e-5, 10, {"kind": "own", "f_n": 1e-3, "f_n_slope": 2}, {"f_n"}),
        (9e-6, 10, {"kind": "own", "f_n": 1e-3, "f_n_slope": 2}, set()),
        (4e-5, 10, {"kind": "own", "individual": 1e-5}, {"individual"}),
        (6e-5, 1, {"kind": "own", "lives": 1}, {None}),
        (4e-5, 9000, {"kind": "class limits"}, set()),
    ],
)
def test_each_test_of_a_guideline_is_its_own(prior, lives, guideline, missed):
    study = study_of(
        {"d": {"prior": prior, "consequences": {"lives": lives, "most_exposed": 0.6}}}, guideline=guideline
    )
    verdict = verdict_of(study)
    assert {test.account.test for test in verdict.tests if test.standing != "within"} == missed
    assert verdict.standing == analyse(study, Subject("overview")).standing == ("above" if missed else "within")
    assert analyse(study, Subject("overview")).summary and analyse(study, RISK).summary


def test_a_dam_answers_for_the_lives_below_the_dam_that_it_destroys():
    dams = {"d": {"prior": 5e-5, "downstream": "e", "induced": 0.5, "consequences": {"lives": 0}}, "e": {"prior": 1e-9}}
    study = study_of(dams, guideline=USACE)
    assert verdict_of(study).standing == "unknown"
    assert "the lives lost are not stated for e" in analyse(study, Subject("overview")).summary
    study = with_values(study, {"dams.e.consequences.lives": 100})
    assert life_tests(study)["lives"].account.bounds.probability == pytest.approx(2.5e-3)
    assert verdict_of(study).standing == "above"


def test_a_dam_answers_for_a_wave_that_passes_the_next_dam_and_destroys_a_third():
    dams = {
        "d": {"prior": 5e-5, "downstream": "weir", "breach": {"peak": 5000, "volume": 90}},
        "weir": plain_dam(1500, 1, strength=(114.9, 0.01), downstream="town"),
        "town": plain_dam(1500, 1),
    }
    lives = {f"dams.{key}.consequences.lives": count for key, count in zip(dams, (1, 1, 500), strict=True)}
    study = with_values(study_of(dams, guideline=USACE), lives)
    assert River(study).failure_of("weir") < 1e-9
    assert life_tests(study)["lives"].account.bounds.probability == pytest.approx(5e-5 * 501, rel=0.01)


def test_a_wave_that_is_only_bounded_keeps_the_dam_above_it_from_passing():
    dams = {
        "d": {"prior": 5e-5, "downstream": "e", "induced": 0, "breach": {"peak": 9000, "volume": 90}},
        "e": {"prior": 1e-9, "downstream": "f", "induced": 0},
        "f": {
            "prior": 1e-9,
            "floods": {"moments": {"mean": 100, "cv": 0.4}},
            "spillway": {"outlets": {"weir": {"capacity": 900}}},
        },
    }
    lives = {f"dams.{key}.consequences.lives": count for key, count in zip("def", (1, 1, 500), strict=True)}
    bounds = life_tests(with_values(study_of(dams, guideline=USACE), lives))["lives"].account.bounds
    assert (bounds.probability, bounds.upper) == pytest.approx((5e-5, 5e-5 * 501), rel=0.01)


def test_the_mean_of_the_risk_to_life_counts_even_if_the_doubt_lies_downstream():
    dams = {
        "d": {"prior": 1e-5, "downstream": "e", "induced": 1, "consequences": {"lives": 0}},
        "e": {"prior": 1e-9, "consequences": {"lives": 80}},
    }
    study = study_of(dams, guideline=USACE, uncertainty=[{"path": "dams.e.consequences.lives", "error_factor": 5}])
    assert life_tests(study)["lives"].mean.probability == pytest.approx(8e-4 * mean_over_median(5), rel=0.02)
    assert "its mean incremental risk to life" in analyse(study, Subject("overview")).summary


def test_a_measure_must_pass_the_guideline_and_has_its_cost_per_life_saved():
    dams = {"d": {"prior": 9e-5, "consequences": {"lives": 100, "cost": 1000}}}
    scenarios = {
        "patch": {"cost": 0, "upkeep": 0.01, "changes": {"dams.d.prior": 4e-5}},
        "rebuild": {"cost": 0, "upkeep": 0.5, "changes": {"dams.d.prior": 5e-6}},
    }
    result = measures(study_of(dams, scenarios=scenarios, guideline=USACE))
    assert result.figure("cheapest").value == 0.5
    assert [row[-1] for row in result.table("ranking").rows] == pytest.approx([0, (0.5 - 0.085) / 8.5e-3])


def test_a_long_river_bounds_its_f_n_curve_and_condemns_nothing_by_that():
    dams = {f"d{n}": tree_dam(STEPS, consequences=BY_POOL) for n in range(9)}
    result = analyse(study_of(dams, flood_correlation=0), RISK)
    alone = analyse(tree_study(STEPS, consequences=BY_POOL), RISK).figure("lives").value
    assert result.figure("lives").value == pytest.approx(9 * alone)
    assert "F-N curve crosses" not in result.summary and "largest toll" in result.warnings[-1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"without_failure.2.day": 70}, "with_failure.2 gives 58 deaths by day with a failure at a pool of 114 m"),
        ({"without_failure.2.cost": 400}, "with_failure.2 gives a cost of 340"),
        ({"with_failure": None, "lives": 20}, "consequences.lives gives 20 deaths by day"),
        ({"with_failure.2.level": 80}, "with_failure.2.level is 80, but must rise"),
        ({"with_failure.1.day_lowest": 11, "with_failure.1.day_highest": 12}, "with_failure.1.day is 10, but must lie"),
        ({"with_failure.2.night": None}, "with_failure.2.night is missing"),
        ({"lives": 3}, "less than any row"),
        ({"people_at_risk": [{"people": 5, "severity": "low"}]}, "with_failure is given as well as people_at_risk"),
        ({"shared": [{"name": "A", "share": 0.7}, {"name": "B", "share": 0.7}]}, "add up to 1.4"),
    ],
)
def test_consequences_that_cannot_be_name_their_row(change, message):
    with pytest.raises(ValueError, match=message):
        with_values(
            tree_study(STEPS, consequences=BY_POOL),
            {f"dams.d.consequences.{path}": value for path, value in change.items()},
        )


def test_a_mode_with_fewer_deaths_than_the_flood_alone_is_named():
    with pytest.raises(ValueError, match=f"{MODE}.lives gives 7 deaths"):
        tree_study(STEPS, {"lives": 7}, consequences=BY_POOL)
