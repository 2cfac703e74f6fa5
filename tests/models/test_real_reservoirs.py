import numpy as np
import pytest
from scipy import optimize, stats

import hydrorisk_core as hr
from hydrorisk_core.analyses.catalogue import analyse, subjects
from hydrorisk_core.models import findings
from hydrorisk_core.models.consequences.tolls import tolls_of
from hydrorisk_core.models.pool.one_flood import Trial
from hydrorisk_core.models.pool.routed_dam import routed_dam
from hydrorisk_core.models.spillway.under_floods import SpillwayUnderFloods
from hydrorisk_core.models.structures import structure_failures
from hydrorisk_core.study import files
from hydrorisk_core.study.part import StudyError
from hydrorisk_core.study.paths import with_values
from tests.models.verdict.studies import (
    CREST,
    HAZARD,
    OVERTOPPING,
    bounds_of,
    embankment,
    floods,
    line_of,
    reservoir,
    section,
    verdict_of,
)
from tests.samples import study_of

AREA, MEAN = 4e6, stats.lognorm(0.5, scale=230)
SHAPES = {"sharp": ((0, 6, 24), 1), "long": ((0, 30, 50), 3)}
"""Triangles: their hours, and their weights. Over 12 hours, one of length L has a mean of 1 − 6 / L of its peak."""
SHARES, WET, DRY = (1, 0.3, 0), (12, 16, 18), (6, 9, 16)
YEARS = 100_000


def triangle(hours):
    return [{"time": time, "discharge": flow} for time, flow in zip(hours, (0, 1, 0), strict=True)]


DAM = {
    "floods": {"duration": 12, "table": [{"aep": aep, "discharge": MEAN.isf(aep)} for aep in (0.5, 1e-6)]},
    "spillway": {"outlets": {"bays": {"count": 3, "capacity": 120, "sill_level": 12, "mechanical_failure": 0.2}}},
    "reservoir": {
        "normal_level": 16,
        "surcharge_level": 18,
        "crest_level": 19,
        "crest_length": 50,
        "storage": [{"level": 0, "storage": 0}, {"level": 40, "storage": 40 * AREA / 1e6}],
        "shapes": {key: {"weight": weight, "hydrograph": triangle(hours)} for key, (hours, weight) in SHAPES.items()},
        "pool_duration": [{"share": s, "may": w, "level": d} for s, w, d in zip(SHARES, WET, DRY, strict=True)],
        "flood_seasons": [{"month": "may", "weight": 3}, {"month": "july", "weight": 1}],
    },
    "structures": {"bank": {"modes": {"overtopping": {"median": 19.3, "spread": 0.3}}}},
}


def highest_pools(generator, means, wet_share, wave=0):
    """Small explicit steps, sharing nothing with the product. The wave lasts 8,000 s, and peaks with the flood."""
    years, (sharp, long) = len(means), (hours for hours, _ in SHAPES.values())
    is_sharp, share = generator.random(years) < 1 / 4, generator.random(years)
    start = np.where(
        generator.random(years) < wet_share, *(np.interp(-share, -np.array(SHARES), each) for each in (WET, DRY))
    )
    gates, pool, highest = generator.binomial(3, 0.8, years), start, start
    for hour in np.arange(-30, 20, 0.05) + 0.025:
        flows = (np.interp(hour + each[1], each, [0, 1, 0]) / (1 - 6 / each[2]) for each in (sharp, long))
        inflow = means * np.where(is_sharp, *flows) + np.interp(
            hour * 3600, np.array([-1, 0, 2]) * 8000 / 3, [0, wave, 0]
        )
        head, over = np.maximum(pool - 12, 0) / 6, np.maximum(pool - 19, 0)
        outflow = gates * 120 * head * np.sqrt(head) + 1.7 * 50 * over * np.sqrt(over)
        unreleased = pool + inflow * 180 / AREA
        pool = np.maximum(unreleased - outflow * 180 / AREA, np.minimum(unreleased, np.maximum(start, 16)))
        highest = np.maximum(highest, pool)
    return highest


def assert_agrees(figure, happened, at_most_too_high=0.0):
    low, high = stats.binomtest(int(happened.sum()), len(happened)).proportion_ci(0.99)
    assert 0.005 < low < figure < high * (1 + at_most_too_high)


@pytest.fixture(scope="module")
def simulated():
    generator = np.random.default_rng(0)
    means = MEAN.rvs(YEARS, generator)
    return generator, means, highest_pools(generator, means, 3 / 4)


def test_volumes_shapes_seasons_and_failed_gates_agree_with_a_simulation(simulated):
    generator, _, pools = simulated
    study = study_of({"d": DAM})
    for level in (17, 18, 19, 20.5):
        assert_agrees(routed_dam(study.dams["d"]).pool.exceeded(level), pools > level)
    assert_agrees(bounds_of(study).probability, pools > generator.normal(19.3, 0.3, YEARS))


def test_a_shared_storms_wave_meets_the_pool_of_the_flood_season(simulated):
    generator, means, pools = simulated
    pool = [{"level": level, "aep": aep} for level, aep in ((1, 0.999), (3, 0.2), (9, 1e-9))]
    above = {
        "pool_frequency": {"curve": pool, "crest_level": 3},
        "structures": {"bank": {"modes": {"overtopping": {"median": 3, "spread": 0.001}}}},
        "downstream": "d",
        "breach": {"peak": 2500, "volume": 10},
    }
    is_struck, pools = means > MEAN.isf(0.2), pools.copy()
    pools[is_struck] = highest_pools(generator, means[is_struck], 3 / 4, wave=2500)
    bounds = bounds_of(study_of({"top": above, "d": DAM}, flood_correlation=1))
    assert_agrees(bounds.probability, pools > generator.normal(19.3, 0.3, YEARS), at_most_too_high=0.03)
    assert bounds.lower < bounds.probability < bounds.upper


def test_a_wave_with_no_storm_behind_it_meets_the_pool_of_any_month(simulated):
    generator = simulated[0]
    above = {"prior": 1e-3, "downstream": "d", "breach": {"peak": 5000, "volume": 20, "concurrent_flood": 0.5}}
    wave = line_of(study_of({"top": above, "d": DAM}), "wave").bounds
    pools = highest_pools(generator, np.full(20_000, MEAN.median()), 1 / 12, wave=5000)
    simulated_share = np.mean(pools > generator.normal(19.3, 0.3, len(pools)))
    assert wave.lower < 1e-3 * simulated_share < wave.upper
    assert wave.probability == pytest.approx(1e-3 * simulated_share, rel=0.15)


def test_the_spillway_meets_the_peaks_that_the_shapes_give_a_volume():
    peaks = SpillwayUnderFloods.of(study_of({"d": DAM}).dams["d"]).floods.curve
    for flow in (360, 2000):
        expected = MEAN.sf(flow * (1 - 6 / 24)) / 4 + MEAN.sf(flow * (1 - 6 / 50)) * 3 / 4
        assert peaks.exceedance(flow) == pytest.approx(expected, rel=2e-3)


def test_a_curve_of_volumes_with_no_reservoir_gives_no_figure_for_the_spillway():
    study = study_of({"d": {name: DAM[name] for name in ("floods", "spillway")}})
    assert verdict_of(study).standing == "unknown"
    assert isinstance(line_of(study, "overtopping").gap, findings.Refused)
    assert set(hr.assess(study)) == {"overview", "floods.d"}


def test_one_flood_first_fills_the_room_below_the_normal_pool():
    flood = Trial(0.5, {"bays": 3}, "sharp", start=8).through(routed_dam(study_of({"d": DAM}).dams["d"]))
    volume = MEAN.median() / (1 - 6 / 24) * 12 * 3600
    assert (flood.levels[0], flood.levels[-1]) == pytest.approx((8, 8 + volume / AREA), abs=0.01)
    assert not flood.outflows.any()


def test_one_shape_and_a_pool_that_never_moves_are_the_plain_reservoir():
    plain = embankment(700, reservoir=reservoir(3, hydrograph=triangle((0, 9, 30))))
    shapes = {key: {"hydrograph": triangle((0, 9, 30))} for key in "ab"}
    real = plain | {"reservoir": reservoir(3, shapes=shapes, pool_duration=[{"share": s, "level": 50} for s in (1, 0)])}
    assert bounds_of(study_of({"d": real})).upper == pytest.approx(bounds_of(study_of({"d": plain})).upper, rel=1e-6)


def test_one_rating_for_the_whole_spillway_is_shared_among_its_gates():
    def dam(gates_in_the_table):
        rating = [
            {"level": level, "discharge": flow * gates_in_the_table}
            for level, flow in ((47, 0), (52.5, 300), (60, 900))
        ]
        row = {
            "count": 4,
            "capacity": 300,
            "rating": rating,
            "rating_of": gates_in_the_table,
            "mechanical_failure": 0.1,
        }
        return study_of({"d": embankment(spillway={"outlets": {"gates": row}})})

    assert bounds_of(dam(4)).upper == pytest.approx(bounds_of(dam(1)).upper, rel=1e-9)
    misread = with_values(dam(4), {"dams.d.spillway.outlets.gates.rating_of": 1})
    assert isinstance(line_of(misread, "overtopping").gap, findings.RatingMismatch)


def test_flow_over_the_crest_is_not_credited_twice():
    rating = [{"level": level, "discharge": flow} for level, flow in ((50, 0), (52.5, 400), (CREST, 700), (56, 1900))]
    study = study_of({"d": embankment(spillway={"outlets": {"all": {"capacity": 400, "rating": rating}}})})
    once = hr.change(study, {"dams.d.reservoir.crest_length": 0})
    assert line_of(study, "crest_flow").gap == findings.RatingHoldsTheCrest("all")
    assert bounds_of(study).upper == pytest.approx(bounds_of(once).upper, rel=0.01)


def standing_between(low, high):
    return [{"share": 1, "level": low}, {"share": 0, "level": high}]


@pytest.mark.parametrize(
    ("favour", "threat"),
    [
        ({"pool_duration": standing_between(31, 33)}, "start"),
        ({"routed_for": 12}, "recession"),
        (
            {"shapes": {"cut": {"hydrograph": [*triangle((0, 9, 30))[:2], {"time": 10, "discharge": 0.98}]}}},
            "recession",
        ),
    ],
)
def test_a_favour_that_the_study_may_not_mean_cannot_clear_a_dam(favour, threat):
    assert verdict_of(study_of({"d": embankment(250, reservoir=reservoir(6))})).standing == "above"
    study = study_of({"d": embankment(250, reservoir=reservoir(6, **favour))})
    assert bounds_of(study).probability < study.limit_of("d") < line_of(study, threat).bounds.upper
    assert verdict_of(study).standing == "unknown"


def test_without_seasons_floods_meet_the_highest_month():
    def over_the_crest(seasons):
        return routed_dam(
            hr.change(study_of({"d": DAM}), {"dams.d.reservoir.flood_seasons": seasons}).dams["d"]
        ).pool.exceeded(19)

    assert over_the_crest(None) == pytest.approx(over_the_crest([{"month": "may", "weight": 1}]))


def test_a_month_with_no_floods_still_brings_its_high_pools():
    study = hr.change(
        study_of({"d": DAM}),
        {"dams.d.reservoir.flood_seasons": [{"month": "july", "weight": 1}], "dams.d.floods.size_factor": 0.3},
    )
    assert routed_dam(study.dams["d"]).pool.exceeded(17) == pytest.approx(0.15, rel=0.01)


def test_an_earthquake_meets_the_pool_of_any_day():
    wall = {"wall": {"section": section(22, 0.75, 0, target_cov=0.05)}}
    losses = {"with_failure": [{"level": 30, "day": 0}, {"level": 70, "day": 400}]}

    def shaken(**pool):
        dam = embankment(structures=wall, reservoir=reservoir(**pool), hazards={"earthquake": {"hazard": HAZARD}})
        return study_of({"d": dam | {"consequences": losses}})

    def fails(study):
        return structure_failures(study.dams["d"]).under_shaking[0][1].probability

    levels, weights = 46 + 6 * np.polynomial.legendre.leggauss(6)[0], np.polynomial.legendre.leggauss(6)[1] / 2
    at_each = np.array([fails(shaken(normal_level=level)) for level in levels.tolist()])
    study = shaken(pool_duration=standing_between(40, 52))
    assert 0.97 < fails(study) / (weights @ at_each) < 1.15
    tolls, line = tolls_of(study.dams["d"]), line_of(study, "earthquake")
    assert tolls.of(line, line.causes[0]).lives == pytest.approx(
        np.average(10 * (levels - 30), weights=weights * at_each), rel=0.02
    )


def test_other_fits_give_the_expected_curve_and_reach_the_verdict():
    means = stats.norm(2.3, 0.1).ppf((np.arange(2000) + 0.5) / 2000)
    fits = [{"mean": mean, "deviation": 0.19, "skew": 0} for mean in means.tolist()]
    moments = {"mean": 2.3, "deviation": 0.19, "skew": 0}
    capacity = optimize.brentq(lambda flow: stats.norm.sf(np.log10(flow), 2.3, 0.19) - 1e-5, 100, 1e4)
    spillway = {"outlets": {"weir": {"capacity": capacity, "needs_power": False}}}
    assert verdict_of(study_of({"d": {"floods": {"log_moments": moments}, "spillway": spillway}})).standing == "within"
    verdict = verdict_of(study_of({"d": {"floods": {"log_moments": moments | {"fits": fits}}, "spillway": spillway}}))
    assert verdict.whole.mean.probability == pytest.approx(
        stats.norm.sf(np.log10(capacity), 2.3, np.hypot(0.19, 0.1)), rel=0.03
    )
    assert verdict.standing == "above"


@pytest.mark.parametrize(
    ("path", "value", "told"),
    [
        ("shapes", {"a": {"weight": 0, "hydrograph": triangle((0, 1, 2))}}, "shapes have weights that are all 0"),
        ("flood_seasons", [{"month": "may", "weight": 0}], "flood_seasons has weights that are all 0"),
        ("flood_seasons.2.month", "may", r"flood_seasons.2.month is may, the same as in row 1"),
        ("pool_duration", standing_between(17, 8), "pool_duration.2.level is 8, below the level in row 1"),
        ("pool_duration", standing_between(30, 55), "pool_duration.1.level is 30 m, but must lie between"),
        ("pool_duration", [{"share": share, "may": 9} for share in (1, 0)], "has no levels for January"),
        ("pool_duration.3.share", 0.1, "ends at the level that is exceeded 10 % of the time"),
        ("pool_duration.2.may", None, "pool_duration.2.may is missing"),
        ("start_level", 12, "start_level is given, and so is the pool's duration curve"),
    ],
)
def test_what_cannot_be_meant_is_refused_by_name(path, value, told):
    with pytest.raises(StudyError, match=told.replace(" %", r"\s%")):
        hr.change(study_of({"d": DAM}), {f"dams.d.reservoir.{path}": value})


def test_it_is_saved_whole_and_every_result_can_be_shown():
    study = study_of({"top": DAM | {"downstream": "d", "breach": {"depth": 15}}, "d": DAM})
    assert files.loads(files.dumps(study)) == study
    for result in (analyse(study, subject) for subject in subjects(study)):
        assert result.summary and result.steps
        assert all(chart.plot["data"] for chart in result.charts)
        assert all(len(row) == len(table.columns) for table in result.tables for row in table.rows)


def test_the_waves_that_leave_a_dam_follow_each_of_its_shapes():
    def lower_dam(**weights):
        shapes = {
            key: {"weight": weight, "hydrograph": triangle((0, 2, 13) if key == "sharp" else (0, 60, 200))}
            for key, weight in weights.items()
        }
        above = DAM | {"downstream": "d", "breach": {"depth": 15}}
        above["reservoir"] = DAM["reservoir"] | {"shapes": shapes, "pool_duration": []}
        below = embankment(300, floods=floods(20, 100), reservoir=reservoir(11))
        return bounds_of(study_of({"top": above, "d": below}, flood_correlation=0)).probability

    alone = {key: lower_dam(**{key: 1}) for key in ("sharp", "long")}
    assert alone["long"] > 2 * alone["sharp"] > 1e-4
    assert lower_dam(sharp=1, long=1) == pytest.approx(sum(alone.values()) / 2, rel=0.05)


def test_a_pool_that_is_seldom_high_may_still_be_so_in_every_year():
    piping = {
        "fragility": [
            {"load": load, "probability": p} for load, p in ((50, 0), (51.9, 0), (52, 2e-4), (60, 2e-4), (61, 1))
        ]
    }
    rows = [{"share": share, "level": level} for share, level in ((1, 45), (0.02, 50), (0.01, 52.2), (0, 52.3))]

    def dam(durations):
        modes = {"bank": {"modes": {"overtopping": OVERTOPPING, "piping": piping}}}
        return study_of({"d": embankment(3000, structures=modes, reservoir=reservoir(pool_duration=durations))})

    assert bounds_of(dam(rows)).probability < 5e-5 < 2e-4 < 1.01 * bounds_of(dam(rows)).upper
    assert line_of(dam(rows), "high_stands").gap == findings.YearsHighestUnknown()
    assert bounds_of(dam([row | {"highest": 52.3} for row in rows])).lower == pytest.approx(2e-4, rel=0.02)


def test_one_deep_drawdown_does_not_flatter_all_the_other_days():
    def dam(lowest):
        storage = [{"level": level, "storage": stored} for level, stored in ((0, 0), (50, 2000), (70, 2040))]
        rows = [{"share": share, "level": level} for share, level in ((1, lowest), (0.999, 49), (0, 50))]
        return bounds_of(study_of({"d": embankment(500, reservoir=reservoir(storage=storage, pool_duration=rows))}))

    assert dam(1).probability == pytest.approx(dam(48.99).probability, rel=0.02)


def test_a_what_if_cannot_change_the_duration_under_its_curve():
    with pytest.raises(StudyError, match="Give the curve of the new duration too"):
        hr.change(study_of({"d": DAM}), {"dams.d.floods.duration": 6})
