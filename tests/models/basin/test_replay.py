from dataclasses import replace

import numpy as np
import pytest

from hydrorisk_core.analyses.cascade.replay import chosen_replay, likeliest_replay, parts_of
from hydrorisk_core.methods import waves
from hydrorisk_core.models.replay.storm import chosen_storm, played
from hydrorisk_core.models.river import River
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.paths import with_values
from tests.models.basin import simulation
from tests.models.basin.rivers import plain_dam, random_river
from tests.models.verdict import studies
from tests.samples import study_of

VALLEY = {"length": 20, "width": 300, "slope": 0.002, "roughness": 0.05}
ROW = {
    "a": plain_dam(700, 20, downstream="b", breach={"depth": 13}, reach=VALLEY),
    "b": plain_dam(5000, 6, strength=(114, 0.1), downstream="c", reach={"travel_time": 2, "weight": 0.2}),
    "c": plain_dam(1000, 2, downstream="d", breach={"depth": 8, "attenuation": 0.6}),
    "d": plain_dam(9000, 30),
}


def volume(wave):
    return wave[-1] - wave[0]


def test_the_water_that_the_breaches_release_all_leaves_the_lowest_dam():
    study = study_of(ROW)
    storm = played(study, chosen_storm(study, 10_000, {}, "a", fails=True))
    assert [each.at_the_dam.falls for each in storm.values()] == [True, False, True, False]
    # Had they stood, both would have ended at their normal pool: 10 m of 1 km², and 5 m of 0.1 km².
    assert volume(storm["c"].wave) == pytest.approx(10e6, rel=1e-3)
    assert volume(storm["d"].at_the_dam.leaving) == pytest.approx(10.5e6, rel=1e-3)


def test_every_kind_of_wave_past_a_dam_that_stands_has_the_volume_that_came():
    top = {"prior": 1e-3, "downstream": "b", "breach": {"peak": 3000, "volume": 7}, "reach": VALLEY}
    stages = River(study_of({"a": top, "b": ROW["b"], "c": plain_dam(700, 2)})).strikes.basin.stages
    # With its outlet shut, the pool keeps what fits below the crest: 3 m of 0.6 km².
    kept = {round((7e6 - volume(wave)) / 1e4) for wave in stages["c"].arriving.volumes[1:]}
    assert 0 in kept and kept <= {0, 180}


def test_a_replay_finds_the_pools_of_the_simulation():
    data = random_river("three in a row", 0)
    study = Study.model_validate(data)
    storm = played(study, chosen_storm(study, 200, {"a": (1,)}, "a", fails=True))
    first, second = (simulation.SimulatedDam(data["dams"][key]) for key in "ab")
    flood, gates = first.flood(2.5758) * first.shape[:, None], first.gates["count"] - 1
    at_the_first = storm["a"].at_the_dam
    strength = np.interp([at_the_first.breached_at], at_the_first.times, at_the_first.levels)
    wave = first.at_the_next_dam(first.route(flood, gates, strength)[0] - first.route(flood, gates)[0])
    inflow = second.flood(2.5758) * second.shape[:, None] + wave
    assert waves.peaks(storm["b"].wave) == pytest.approx(wave.max(), rel=0.05)
    standing = played(study, without_falls(chosen_storm(study, 200, {"a": (1,)}, "a", fails=True), "b"))["b"]
    assert standing.at_the_dam.levels.max() == pytest.approx(
        second.route(inflow, second.gates["count"])[1][0], abs=0.06
    )


def without_falls(storm, key):
    fortunes = tuple((dam, replace(each, falls=False) if dam == key else each) for dam, each in storm.fortunes)
    return replace(storm, fortunes=fortunes)


def test_a_wave_arrives_one_travel_time_after_it_leaves():
    top = plain_dam(700, 20, downstream="d", breach={"kind": "concrete", "depth": 13, "bottom_width": 40})
    study = study_of({"a": top | {"reach": {"travel_time": 5}}, "d": ROW["d"]})
    storm = played(study, chosen_storm(study, 100, {}, "a", fails=True))
    assert storm["a"].breached_at == pytest.approx(0, abs=1)
    assert storm["d"].wave_arrives_at == pytest.approx(5 * 3600, abs=200)


def test_the_likeliest_way_to_lose_the_middle_dam_starts_with_the_upper_dams_hoists(river):
    replay = likeliest_replay(River(river), "middle")
    assert "starts at Upper Dam, in a flood" in replay.sentence
    assert "Gated bays: 6 of 6" in replay.sentence
    assert [row[-1].split()[0] for row in replay.rows()] == ["Falls"] * 3


def test_the_likeliest_way_may_pass_a_dam_that_stands():
    replay = likeliest_replay(River(study_of(ROW)), "c")
    assert {row[0]: row[-1].split()[0] for row in replay.rows()} == {
        "a": "Falls",
        "b": "Stands",
        "c": "Falls",
        "d": "Stands",
    }


@pytest.mark.parametrize("seed", range(1, 40, 3))
def test_any_river_can_be_replayed_and_the_chosen_dam_falls(seed):
    study = studies.random_river(seed)
    if len(study.dams) == 1:
        study = with_values(study, {"dams.b": {"prior": 3e-4, "downstream": "d", "breach": {"depth": 9, "volume": 30}}})
    for key in study.dams:
        for replay in (likeliest_replay(River(study), key), chosen_replay(study, 500, {}, key, fails=True)):
            parts = parts_of(lambda shown=replay: shown)
            assert next(row for row in parts.table.rows if row[0] == key)[-1].startswith("Falls")
            assert parts.profile.plot["frames"] and parts.hydrographs.plot["data"] and replay.sentence
