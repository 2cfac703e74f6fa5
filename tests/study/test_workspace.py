import pytest

from hydrorisk_core.study import files
from hydrorisk_core.study.describing.new_parts import without_dam
from hydrorisk_core.study.paths import locate, with_values
from hydrorisk_core.study.workspace import Workspace
from tests.samples import HOIST

CREST, MEDIAN = "dams.upper.reservoir.crest_level", "dams.upper.structures.embankment.modes.overtopping.median"
LIVES = "dams.lower.consequences.lives"


def test_a_slider_that_is_moved_back_leaves_no_trace(river):
    study = with_values(
        river, {"uncertainty": [{"path": HOIST, "distribution": "uniform", "minimum": 0.1, "maximum": 0.2}]}
    )
    workspace = Workspace(study)
    for values in ({HOIST: 0}, {"dams.upper.reservoir.surcharge_level": 411}, {CREST: 413}):
        workspace.slide(values)
    for path in list(workspace.what_if.values):
        workspace.slide({path: locate(study, path).value})
    assert workspace.shown == study and not workspace.what_if


def test_a_curve_that_a_slider_has_moved_still_follows_the_crest(river):
    workspace = Workspace(river)
    workspace.slide({MEDIAN: 416})
    workspace.slide({CREST: 414})
    assert locate(workspace.shown, MEDIAN).value == 415


def test_an_entry_under_a_what_if_goes_into_the_study_and_outlasts_it(river):
    workspace = Workspace(river)
    workspace.slide({HOIST: 0.01, LIVES: 100})
    workspace.enter(LIVES, "9")
    assert workspace.what_if.values == {HOIST: 0.01}
    workspace.show_scenarios(["climate"])
    workspace.discard_what_if()
    assert workspace.study.dams == with_values(river, {LIVES: 9}).dams == workspace.shown.dams


def test_a_what_if_forgets_the_inputs_of_a_removed_dam_and_the_rows_of_a_changed_table(river):
    workspace, table = Workspace(river), "dams.middle.floods.table"
    workspace.slide({HOIST: 0.01, LIVES: 100, f"{table}.1.discharge": 1000})
    workspace.change(without_dam(river, "lower"))
    workspace.enter(table, [{"aep": "0.5", "discharge": "300"}, {"aep": "1e-4", "discharge": "4000"}])
    assert workspace.what_if.values == {HOIST: 0.01}


def test_a_saved_scenario_holds_the_what_if_and_the_dams_stay_as_stated(river):
    workspace = Workspace(river)
    workspace.slide({HOIST: 0.01})
    with pytest.raises(ValueError, match="a name of its own"):
        workspace.save_scenario("replace the hoists")
    workspace.save_scenario("Better hoists", cost="2")
    saved = files.loads(files.dumps(workspace.study))
    assert (saved.scenarios["better_hoists"].changes, saved.dams) == ({HOIST: 0.01}, river.dams)
    assert not workspace.what_if


def test_the_keystrokes_of_one_entry_are_one_step_and_move_nothing_on_their_way(river):
    workspace = Workspace(river)
    for typed in ("4", "41", "416", "416.", "416.5"):
        workspace.enter(CREST, typed, is_typing=True)
    assert (locate(workspace.study, MEDIAN).value, workspace.waiting) == (416.9, {})
    workspace.undo()
    assert (workspace.study, workspace.to_undo) == (river, None)
    assert workspace.last_taken_back == "Undid the change of Upper Dam › Reservoir › Crest: 415 m → 416.5 m."
    workspace.redo()
    assert locate(workspace.study, CREST).value == 416.5


def test_a_draft_keeps_the_what_if_and_what_waits(river, tmp_path):
    workspace = Workspace(river, tmp_path / "draft")
    workspace.show_scenarios(["climate"])
    workspace.enter(CREST, "high")
    workspace.scraps["reason"] = "Half a sen"
    workspace.keep_draft()
    restored = Workspace.from_draft(tmp_path / "draft")
    assert (restored.study, restored.what_if, restored.scraps) == (river, workspace.what_if, {"reason": "Half a sen"})
    assert restored.waiting[CREST].typed == "high"


def test_keeping_a_what_if_loses_no_entry_that_waits(river):
    workspace, pool = Workspace(river), "dams.upper.reservoir.normal_level"
    workspace.slide({pool: 408})
    workspace.enter(pool, "414")
    workspace.keep_what_if()
    assert (workspace.study.dams["upper"].reservoir.normal_level, workspace.waiting[pool].typed) == (408, "414")
