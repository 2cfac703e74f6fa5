import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.overview.linked_values import linked_values, with_overrides
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.methods.hydrology import Pools
from hydrorisk_core.models.sections import fragility
from hydrorisk_core.study import files
from hydrorisk_core.study.part import StudyError
from hydrorisk_core.study.paths import with_values
from tests.samples import HOIST, study_of

FLOOD, HOURS, AREA = stats.lognorm(0.5, scale=250), [0, 10, 30], 2e6
OVERVIEW = Subject("overview")
DAM = {
    "floods": {"table": [{"aep": aep, "discharge": FLOOD.isf(aep)} for aep in (0.5, 1e-6)]},
    "spillway": {
        "power_loss": 0.02,
        "outlets": {
            "bays": {"count": 3, "capacity": 160, "sill_level": 12, "mechanical_failure": 0.2, "common_cause": 0.1}
        },
    },
    "reservoir": {
        "normal_level": 16,
        "surcharge_level": 18,
        "crest_level": 19,
        "crest_length": 50,
        "storage": [{"level": 0, "storage": 0}, {"level": 30, "storage": 30 * AREA / 1e6}],
        "hydrograph": [{"time": time, "discharge": flow} for time, flow in zip(HOURS, [0, 1, 0], strict=True)],
    },
}
MODES = {
    "overtopping": {"median": 19.3, "spread": 0.3},
    "erosion": {"fragility": [{"load": 16, "probability": 0}, {"load": 26, "probability": 0.5}]},
}
SECTION = {
    "upstream_face": [[0, 0], [0, 30]],
    "downstream_face": [[40, 0], [40, 30]],
    "pool_level": 16,
    "friction": {"distribution": "lognormal", "mean": 0.08, "cov": 0.15},
    "target_cov": 0.01,
}
EMBANKMENT = DAM | {"structures": {"bank": {"modes": MODES}}}
PAIR = {
    "a": EMBANKMENT | {"downstream": "b", "breach": {"peak": 1500, "volume": 6}},
    "b": DAM | {"structures": {"wall": {"section": SECTION}}},
}


def highest_pools(generator, peaks, wave=0):
    """Small explicit steps, sharing nothing with the product."""
    years = len(peaks)
    all_fail = (generator.random(years) < 0.02) | (generator.random(years) < 0.1 * 0.2)
    gates = generator.binomial(3, 1 - 0.9 * 0.2, years) * ~all_fail
    pool = highest = np.full(years, 16.0)
    for second in np.arange(60, 30 * 3600, 120):
        inflow = peaks * np.interp(second / 3600, HOURS, [0, 1, 0])
        inflow += np.interp(second - 36_000, np.array([-1, 0, 2]) * 8000 / 3, [0, wave, 0])
        head, over = (pool - 12) / 6, np.maximum(pool - 19, 0)
        outflow = gates * 160 * head * np.sqrt(head) + 1.7 * 50 * over * np.sqrt(over)
        pool = np.maximum(pool + (inflow - outflow) * 120 / AREA, 16)
        highest = np.maximum(highest, pool)
    return highest


def test_the_whole_chain_agrees_with_a_year_by_year_simulation():
    generator, years = np.random.default_rng(0), 80_000

    def wall_slides(pools):
        friction = stats.lognorm(np.sqrt(np.log1p(0.15**2)), scale=0.08 / np.hypot(1, 0.15)).rvs(len(pools), generator)
        return friction * (24 * 40 * 30 - 9.8 * pools * 20) < 9.8 * pools**2 / 2

    floods = FLOOD.rvs(years, generator)
    pools = highest_pools(generator, floods)
    upper = (pools > generator.normal(19.3, 0.3, years)) | (generator.random(years) < (pools - 16) / 20)
    lower = wall_slides(highest_pools(generator, floods))
    lower[upper] = induced = wall_slides(highest_pools(generator, floods[upper], wave=1500))

    study = study_of(PAIR, flood_correlation=1)
    result, link = (
        analyse(study, OVERVIEW),
        next(v.computed for v in linked_values(study) if v.path == "dams.a.induced"),
    )
    for failed, integrated in (
        (upper, result.figure("failure.a").value),
        (induced, link),
        (lower, result.figure("failure.b").value),
    ):
        low, high = stats.binomtest(int(failed.sum()), len(failed)).proportion_ci(0.99)
        assert 0.02 < low < integrated < high < 0.98


def test_a_fragility_that_is_almost_a_step_gives_the_pools_exceedance():
    study = study_of({"a": DAM | {"structures": {"bank": {"modes": {"m": {"median": 19, "spread": 1e-4}}}}}})
    result = analyse(study, Subject("reservoir", "a"))
    assert result.figure("structures").value == pytest.approx(result.figure("above_crest").value, rel=1e-3)


def test_a_seismic_mode_matches_the_closed_form_for_two_lognormals():
    hazard = [{"aep": aep, "acceleration": stats.lognorm(0.8, scale=0.02).isf(aep)} for aep in (0.01, 1e-6)]
    modes = {"never": {"median": 900, "spread": 1}, "shaken": {"load": "earthquake", "median": 0.5, "spread": 0.4}}
    study = study_of(
        {"a": DAM | {"structures": {"bank": {"modes": modes}}, "hazards": {"earthquake": {"hazard": hazard}}}}
    )
    (shaken,) = (
        row[2] for row in analyse(study, Subject("reservoir", "a")).table("modes").rows if row[0] == "Earthquake"
    )
    assert shaken == pytest.approx(stats.norm.sf(np.log(25) / np.hypot(0.8, 0.4)), rel=1e-3)


def test_merged_outlet_states_err_toward_safety():
    def figure(outlets):
        dam = EMBANKMENT | {"spillway": {"outlets": outlets}}
        return analyse(study_of({"a": dam}), Subject("reservoir", "a")).figure("structures").value

    bay = {"capacity": 48, "sill_level": 12, "mechanical_failure": 0.2}
    assert 1 <= figure({f"b{i}": bay for i in range(10)}) / figure({"bays": bay | {"count": 10}}) < 1.05


def test_a_hoist_at_the_top_moves_the_bottom_dam_and_reroutes_nothing(river, monkeypatch):
    before = analyse(river, OVERVIEW).figure("failure.lower").value
    monkeypatch.setattr(fragility, "sample_fragility", None)
    assert (
        analyse(with_values(river, {"dams.middle.floods.size_factor": 1.07}), OVERVIEW).figure("failure.lower").value
        > before
    )
    monkeypatch.setattr(Pools, "route", None)
    worse = analyse(with_values(river, {HOIST: 2}), OVERVIEW).figure("failure.lower")
    assert before < worse.limit < worse.value


def test_a_linked_event_is_not_counted_twice():
    def own(events):
        tree = events and {"top": "t", "gates": {"t": {"inputs": list(events)}}, "events": events}
        return analyse(study_of({"a": EMBANKMENT | {"fault_tree": tree}}), OVERVIEW).figures[0].value

    events = {
        "pool": {"link": "reservoir", "structure": "bank"},
        "gates": {"link": "spillway"},
        "sabotage": {"probability": 0.01},
    }
    assert 1 - own(events) == pytest.approx((1 - own(None)) * 0.99)


def test_an_override_needs_a_reason_and_shows_which_value_is_in_use(river):
    with pytest.raises(ValueError, match="needs a note"):
        with_overrides(river, {"dams.upper.induced": ("0.2", "")})
    changed = files.loads(files.dumps(with_overrides(river, {"dams.upper.induced": ("0.2", "From a wave model")})))
    (link,) = (value for value in linked_values(changed) if value.path == "dams.upper.induced")
    assert (link.entered, link.in_use, link.note) == (0.2, "entered", "From a wave model") and link.computed > 0.2


def test_a_pool_above_the_table_is_reported():
    low = {"storage": [{"level": 0, "storage": 0}, {"level": 19.1, "storage": 38}]}
    result = analyse(study_of({"a": EMBANKMENT | {"reservoir": DAM["reservoir"] | low}}), OVERVIEW)
    assert any("above the storage table, which ends at 19.1 m" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"reservoir.storage.3.storage": 60}, "storage.3.storage is 60, but must rise"),
        ({"floods.record.2.year": 1961}, "record.2.year is 1961, the same as in row 1"),
        ({"floods.skew_ratio": -9}, "cannot be fitted"),
        ({"floods.record": [{"year": 1, "discharge": 5}]}, "record cannot be fitted"),
    ],
)
def test_bad_tables_are_named(river, change, named):
    with pytest.raises(StudyError, match=named):
        with_values(river, {f"dams.upper.{path}": value for path, value in change.items()})


SAFE = DAM | {"spillway": {"outlets": {"bays": {"capacity": 1e5, "sill_level": 12}}}}
SLIGHT = {"top": "t", "gates": {"t": {"inputs": ["e"]}}, "events": {"e": {"probability": 1e-6}}}
STRONG = SECTION | {"friction": 5}


@pytest.mark.parametrize(
    ("dam", "standing"),
    [
        ({"fault_tree": SLIGHT}, "within"),
        ({"fault_tree": SLIGHT, "hazards": {"further": {"slide": {"probability": 0.01}}}}, "above"),
        (DAM | {"fault_tree": SLIGHT}, "unknown"),
        (DAM | {"structures": {"wall": {"section": STRONG}}}, "unknown"),
        (SAFE | {"structures": {"bank": {"probability": 0.01}}}, "above"),
        (SAFE | {"reservoir": None, "structures": {"bank": {"modes": MODES}}}, "unknown"),
        ({"consequence_class": "IV", "structures": {"bank": {"probability": 1e-3, "consequence_class": "I"}}}, "above"),
    ],
)
def test_what_is_not_counted_never_clears_a_dam(dam, standing):
    assert analyse(study_of({"a": dam}), OVERVIEW).standing == standing


def test_a_sharp_peak_on_a_long_base_flow_is_not_stepped_over():
    shape = [
        {"time": time, "discharge": flow} for time, flow in ((0, 0.1), (100, 0.1), (102, 1), (106, 0.1), (720, 0.1))
    ]

    def overtopping(rows):
        dam = DAM | {
            "reservoir": DAM["reservoir"]
            | {"hydrograph": rows, "storage": [{"level": 0, "storage": 0}, {"level": 30, "storage": 6}]},
            "spillway": {"outlets": {"bays": {"capacity": 900, "sill_level": 12}}},
        }
        return analyse(study_of({"a": dam}), Subject("reservoir", "a")).figure("above_crest").value

    assert overtopping(shape) == pytest.approx(overtopping(shape[1:4]), rel=0.05)
