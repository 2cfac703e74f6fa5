import numpy as np
import pytest
from scipy import optimize, stats

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.methods import cascade, level_pool
from hydrorisk_core.models import findings
from hydrorisk_core.models.consequences.river_risk import Risk
from hydrorisk_core.models.pool import breach_routing, wave_routing
from hydrorisk_core.models.pool.breach_wave import breach_wave
from hydrorisk_core.models.river import River
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.paths import with_values
from tests.models.basin.rivers import plain_dam, random_river
from tests.models.verdict.studies import bounds_of, line_of, verdict_of
from tests.samples import study_of

PAIR = {"top": plain_dam(700, 4, downstream="d", breach={"peak": 900, "volume": 5.2}), "d": plain_dam(950, 10)}
SHAKING = stats.lognorm(0.8, scale=0.02)
HAZARD = [{"aep": aep, "acceleration": SHAKING.isf(aep)} for aep in (0.01, 1e-6)]


def shaken_dam(median, **more):
    slump = {"load": "earthquake", "median": median, "spread": 0.4}
    return {"hazards": {"earthquake": {"hazard": HAZARD}}, "structures": {"bank": {"modes": {"slump": slump}}}, **more}


@pytest.mark.parametrize("correlation", [0, 0.6, 0.9, 1])
def test_two_dams_fall_to_one_earthquake_as_the_bivariate_normal_says(correlation):
    river = River(study_of({"a": shaken_dam(0.3), "b": shaken_dam(0.4)}, earthquake_correlation=correlation))
    scatter = np.hypot(0.8, 0.4)
    shared = correlation * 0.8**2 / scatter**2
    scores = -np.log(np.array([0.3, 0.4]) / 0.02) / scatter
    both = stats.multivariate_normal(cov=[[1, shared], [shared, 1]]).cdf(scores)
    assert river.dams_lost[2] == pytest.approx(both, rel=0.03)
    assert river.any_failure == pytest.approx(stats.norm.cdf(scores).sum() - both, rel=0.01)


def test_two_branches_that_one_earthquake_destroys_add_their_waves():
    breach = {"peak": 1100, "volume": 400}
    dams = {key: shaken_dam(0.3, downstream="d", breach=breach) for key in "ab"} | {"d": plain_dam(1400, 1)}
    river = River(study_of(dams, earthquake_correlation=1))
    score = -np.log(0.3 / 0.02) / np.hypot(0.8, 0.4)
    both = stats.multivariate_normal(cov=[[1, 0.8], [0.8, 1]]).cdf([score, score])
    inflow = 2 * 1100 + 300 * 5 ** (stats.norm.isf(0.01) / stats.norm.isf(1e-4))
    pool = optimize.brentq(lambda head: 1400 * (head / 2) ** 1.5 + 340 * (head - 3) ** 1.5 - inflow, 3, 9)
    assert river.inherited[2] == pytest.approx(both * stats.norm.cdf(pool, 3.3, 0.15), rel=0.05)


def test_entered_probabilities_are_not_moved_by_what_else_the_dams_describe(river):
    priors, links = [1e-3, 2e-3, 5e-4, 3e-4], [0.5, 0.1, 0.7]
    entered = {f"dams.{key}.prior": prior for key, prior in zip(river.dams, priors, strict=True)}
    entered |= {f"dams.{key}.induced": link for key, link in zip(river.dams, links, strict=False)}
    found = River(with_values(river, entered | {"basin_events": {}}))
    expected = cascade.propagate(priors, [2, 2, 3, None], [*links, 0])
    assert found.failure == pytest.approx(expected.failure, rel=1e-12)
    assert found.dams_lost == pytest.approx(expected.dams_lost, rel=1e-12)


def test_an_entered_link_replaces_the_routed_one():
    river = River(with_values(study_of(PAIR, flood_correlation=0), {"dams.top.induced": 0.25}))
    assert river.inherited[1] == pytest.approx(0.25 * river.priors[0], rel=1e-3)


def test_the_figures_of_the_river_agree_with_each_other(river):
    solved = River(river)
    risk, counts = Risk(solved), np.arange(len(solved.keys) + 1)
    assert solved.dams_lost.sum() == pytest.approx(1)
    assert solved.dams_lost[1:].sum() == pytest.approx(solved.any_failure, rel=1e-3)
    assert solved.dams_lost @ counts == pytest.approx(solved.failure.sum(), rel=1e-3)
    assert risk.deaths.expected == pytest.approx(risk.annual_lives, rel=1e-3)
    assert risk.by_origin(risk.lives).sum() == pytest.approx(risk.annual_lives)


def test_a_long_river_names_its_nearest_origins_and_loses_none():
    dams = {
        f"d{n}": {"prior": 1e-4, "downstream": f"d{n + 1}", "breach": {"peak": 9000, "volume": 90}} for n in range(24)
    }
    river = River(study_of(dams | {"d24": plain_dam(950, 10)}))
    assert river.inherited[-1] == pytest.approx(1 - (1 - 1e-4) ** 24, rel=1e-3)
    assert len(river.waves_by_origin("d24")) < 24
    assert river.dams_lost[25] == pytest.approx(1e-4, rel=0.02)
    assert river.spreading.loss_by_origin(np.ones(25)).sum() == pytest.approx(river.failure.sum())


def test_an_empty_correlation_must_also_hold_at_its_extremes():
    """At 0.9 the dam has 6.3e-5, and at 1 it has 9.6e-5."""
    study = study_of(PAIR, limits={"class_1": 8e-5})
    assert bounds_of(study).upper == pytest.approx(9.588e-5, rel=0.02)
    assert line_of(study, "correlation").gap == findings.CorrelationAssumed("floods", 1)
    assert verdict_of(study).standing == "unknown"
    assert verdict_of(with_values(study, {"flood_correlation": 0.9})).standing == "within"


def test_an_uncertain_correlation_reaches_the_mean():
    uncertain = [{"path": "flood_correlation", "distribution": "uniform", "minimum": 0.9, "maximum": 1}]
    mean = verdict_of(study_of(PAIR, flood_correlation=0.9, uncertainty=uncertain)).whole.mean
    assert 1.1 * 6.315e-5 < mean.probability < 0.9 * 9.588e-5


def test_rates_floods_curves_and_correlations_route_nothing_again(monkeypatch):
    study = Study.model_validate(random_river("a confluence", 1))
    before = bounds_of(study)
    for module in (level_pool, wave_routing, breach_routing):
        monkeypatch.setattr(module, "stored", None)
    for change in (
        {"dams.c.spillway.outlets.gates.mechanical_failure": 0.3},
        {"flood_correlation": 0.33},
        {"dams.a.floods.size_factor": 1.2},
        {"dams.c.structures.bank.modes.overtopping.median": 103.05},
    ):
        assert bounds_of(with_values(study, change)) != before


def test_an_attenuation_lowers_the_peak_and_keeps_the_volume():
    study = with_values(study_of(PAIR), {"dams.top.breach.attenuation": 0.5})
    wave = breach_wave(study.dams["top"], in_a_flood=True)
    assert (wave.peak, wave.volume) == pytest.approx((450, 5.2e6), rel=0.01)


def test_a_wave_that_leaves_the_storage_table_is_a_failure_and_is_reported():
    dams = {"top": {"prior": 1e-3, "downstream": "d", "breach": {"peak": 90_000, "volume": 900}}}
    study = study_of(dams | {"d": plain_dam(950, 10, strength=(140, 1))})
    result = analyse(study, Subject("overview"))
    assert result.figure("failure.d").value == pytest.approx(1e-3, rel=1e-3)
    assert any("beyond its storage table, which ends at 115 m" in warning for warning in result.warnings)
    assert verdict_of(study).standing == "unknown"


@pytest.mark.parametrize(
    ("depth", "words"),
    [
        (30, "(dams.top.breach.depth) reaches down to 73 m, below the reservoir's floor at 80 m"),
        (2, "releases nothing"),
    ],
)
def test_a_breach_below_the_floor_or_above_the_pool_is_named(depth, words):
    study = with_values(study_of(PAIR), {"dams.top.breach": {"depth": depth}})
    assert any(words in warning for warning in analyse(study, Subject("overview")).warnings)


@pytest.mark.parametrize(
    ("breach", "gap"),
    [
        ({"depth": 2.5}, findings.BreachAboveThePool("top", 100.5, 100)),
        ({"depth": 13, "volume": 0.1}, findings.BreachReleasesLittle("top", 0.1, 2)),
        ({"peak": 50, "volume": 0.1}, findings.BreachReleasesLittle("top", 0.1, 4)),
    ],
)
def test_a_breach_that_contradicts_its_reservoir_clears_no_dam_until_it_is_ruled_on(breach, gap):
    study = with_values(study_of(PAIR, flood_correlation=0), {"dams.top.breach": breach, "dams.top.prior": 1e-3})
    assert line_of(study, "wave").gap == gap
    assert (bounds_of(study).upper, verdict_of(study).standing) == (pytest.approx(1e-3, rel=0.01), "unknown")
    ruling = {"threat": "wave", "from_dam": "top", "reason": "Only the gate bay can wash out."}
    assert verdict_of(with_values(study, {"dams.d.ledger.ruled_out": [ruling]})).standing == "within"


def test_a_wave_that_ends_in_a_certain_link_is_not_called_routed():
    dams = PAIR | {"top": {"prior": 1e-3, "downstream": "weir", "breach": {"peak": 9000, "volume": 90}}}
    ledger = verdict_of(study_of(dams | {"weir": plain_dam(950, 1, downstream="d")})).whole.account.ledger
    assert {line.basis.value for line in ledger.lines if line.key.origin == "top"} == {"certain"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flood_correlation": 1.2}, "flood_correlation is 1.2, but must be at least 0 and at most 1"),
        ({"earthquake_correlation": -0.1}, "earthquake_correlation is -0.1"),
        ({"dams.top.reach": {"width": 100, "slope": 0.01, "roughness": 0.05}}, "dams.top.reach.length is missing"),
        ({"dams.top.reach": {"length": 0}}, "dams.top.reach.length is 0, but must be above 0"),
        ({"dams.top.reach": {"travel_time": 1, "slope": 0.01}}, "dams.top.reach.slope describes the valley"),
        ({"dams.top.reach": {"travel_time": 1}, "dams.top.breach.attenuation": 0.5}, "breach.attenuation lowers"),
        ({"dams.top.breach": {"kind": "concrete", "depth": 9}}, "dams.top.breach.bottom_width is missing"),
        ({"dams.top.breach": {"formation_time": 1}}, "dams.top.breach.depth is missing"),
    ],
)
def test_what_cannot_be_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        with_values(study_of(PAIR), change)
