import pytest

from hydrorisk_core.study import files, origins, tables
from hydrorisk_core.study.part import StudyError
from hydrorisk_core.study.paths import exists, inputs, locate, with_values
from hydrorisk_core.study.scales import stops
from hydrorisk_core.study.starters import add_starter
from hydrorisk_core.study.workspace import Workspace
from tests.samples import HOIST, study_of


def origin(study, path):
    return origins.origin_of(study, locate(study, path)).origin


def test_an_override_changes_one_input_and_leaves_the_original(river):
    changed = with_values(river, {HOIST: "1/1000"})
    pairs = zip(inputs(locate(river)), inputs(locate(changed)), strict=True)
    assert [(new.path, new.value) for old, new in pairs if old.value != new.value] == [(HOIST, 0.001)]
    assert river == files.example()


def test_a_sliders_stops_hold_the_stored_value_even_outside_its_range(river):
    assert 123.456789 in stops(locate(with_values(river, {HOIST: 123.456789}), HOIST))


def test_an_edited_published_value_is_no_longer_published_and_an_assumed_one_stays_assumed(river):
    edited = origins.edit(files.example("six-dam-cascade"), {"dams.dam1.prior": 0.001})
    assert (origin(edited, "dams.dam1.prior"), origin(edited, "dams.dam2.prior")) == ("entered", "published")
    assert origin(origins.edit(river, {HOIST: 0.01}), HOIST) == "assumed"


def test_starter_values_are_assumed_until_each_is_replaced():
    study = add_starter(add_starter(study_of({"a": {}}), "dams.a.spillway"), "dams.a.floods")
    study = origins.edit(study, {"dams.a.spillway.outlets.bays.count": 2, "dams.a.floods.table.1.discharge": 500})
    paths = ("spillway.outlets.bays.count", "spillway.outlets.bays.capacity", "floods.table")
    assert [origin(study, f"dams.a.{path}") for path in paths] == ["entered", "assumed", "assumed"]


def test_a_class_limit_is_assumed_until_it_is_confirmed(river):
    assert origin(river, "limits.class_1") == "assumed"
    confirmed = origins.confirm(river, {"limits.class_1": origins.Origin(origin="entered", note="Our norm")})
    assert origin(files.loads(files.dumps(confirmed)), "limits.class_1") == "entered"


@pytest.mark.parametrize(
    "path",
    ["dams", "dams.upper.spillway.outlets", "dams.upper.floods.table", "dams.upper.floods.record", "basin_events"],
)
def test_applying_an_untouched_table_changes_nothing(river, path):
    place = locate(river, path)
    assert tables.with_rows(river, place, tables.table_rows(river, place)) == river


def test_renaming_a_dam_keeps_its_parts_and_the_links_to_it(river):
    rows = tables.table_rows(river, locate(river, "dams"))
    rows[2]["name"] = "Середня"
    renamed = tables.with_rows(river, locate(river, "dams"), rows)
    assert renamed.name_of(renamed.dams["upper"].downstream) == "Середня"
    assert renamed.dams["middle"].spillway == river.dams["middle"].spillway


def test_removing_a_dam_joins_the_river_across_it(river):
    rows = [
        row for row in tables.table_rows(river, locate(river, "dams")) if row["_key"] not in ("middle", "tributary")
    ]
    shorter = tables.with_rows(river, locate(river, "dams"), rows)
    assert shorter.dams["upper"].downstream == "lower"
    assert files.loads(files.dumps(shorter)) == shorter


def test_new_dams_may_drain_into_each_other_by_name():
    empty = files.empty_study()
    built = tables.with_rows(
        empty, locate(empty, "dams"), [{"name": "Top", "downstream": "Foot"}, {"name": "Foot"}, {}]
    )
    assert list(built.below("top")) == ["foot"]
    with pytest.raises(StudyError, match="Row 1 needs a name"):
        tables.with_rows(empty, locate(empty, "dams"), [{"prior": "0.1"}])


def test_a_workspace_undoes_resets_and_comes_back_from_its_draft(river, tmp_path):
    workspace, edited = Workspace(river, tmp_path / "draft"), with_values(river, {HOIST: 0.5})
    workspace.change(edited)
    workspace.keep_draft()
    restored = Workspace.from_draft(tmp_path / "draft")
    assert (restored.study, restored.opened) == (edited, river)
    workspace.reset()
    assert workspace.study == river
    workspace.undo()
    assert workspace.study == edited


def test_a_path_through_a_missing_part_does_not_exist(river):
    assert not exists(river, "dams.lower.fault_tree.events.leak.probability")
