import pytest

from hydrorisk_core.study.crest import answers_overtopping
from hydrorisk_core.study.paths import with_values
from hydrorisk_core.study.scenarios import with_scenarios
from tests.models.verdict.studies import CREST, embankment
from tests.samples import study_of

CREST_LEVEL, MODES = "dams.d.reservoir.crest_level", "dams.d.structures.bank.modes"


def median(study, mode):
    return study.dams["d"].structures["bank"].modes[mode].median


@pytest.mark.parametrize(
    ("key", "mode", "answers"),
    [
        ("overtopping", {"median": CREST + 5}, True),
        ("m", {"name": "Перелив через гребінь", "median": CREST + 5}, True),
        ("m", {"median": CREST + 2}, True),
        ("m", {"median": CREST + 2.1}, False),
        ("m", {"median": CREST - 0.5}, False),
        ("m", {"name": "Piping without overtopping", "median": CREST + 5}, False),
        ("piping", {"median": CREST + 1}, False),
        ("piping", {"median": 9, "measured_from": "crest"}, False),
        ("m", {"threat": "other", "median": CREST + 0.5}, False),
    ],
)
def test_which_modes_answer_overtopping(key, mode, answers):
    dam = study_of({"d": embankment(structures={"bank": {"modes": {key: mode | {"spread": 0.3}}}})}).dams["d"]
    assert answers_overtopping(dam, key, dam.structures["bank"].modes[key]) is answers


def test_only_the_overtopping_curve_moves_and_it_comes_back():
    study = study_of({"d": embankment()})
    raised = with_values(study, {CREST_LEVEL: CREST + 1.3})
    assert (median(raised, "overtopping"), median(raised, "erosion")) == (55.7, 64)
    assert with_values(raised, {CREST_LEVEL: CREST}) == study


def test_a_scenario_that_moves_the_curve_itself_does_not_move_it_twice():
    scenario = {"changes": {CREST_LEVEL: CREST + 1, f"{MODES}.overtopping.median": 55.4}}
    assert (
        median(with_scenarios(study_of({"d": embankment()}, scenarios={"s": scenario}), ["s"]), "overtopping") == 55.4
    )


def test_armour_and_a_higher_crest_add_up():
    scenarios = {
        "raise": {"changes": {CREST_LEVEL: CREST + 1}},
        "armour": {"changes": {f"{MODES}.overtopping.median": 55}},
    }
    assert median(with_scenarios(study_of({"d": embankment()}, scenarios=scenarios), scenarios), "overtopping") == 56


def test_a_mode_that_is_marked_as_the_crest_moves_goes_by_its_new_mark():
    study = study_of({"d": embankment(structures={"bank": {"modes": {"m": {"median": CREST + 1, "spread": 0.3}}}})})
    assert median(with_values(study, {CREST_LEVEL: CREST + 1, f"{MODES}.m.threat": "other"}), "m") == CREST + 1
