import pytest

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.models import fault_tree as tree_model
from hydrorisk_core.study import files, tree_edits
from hydrorisk_core.study.part import StudyError
from hydrorisk_core.study.paths import with_values
from hydrorisk_core.study.starters import add_starter
from tests.samples import study_of

TRIBUTARY, FLOOD = Subject("fault_tree", "tributary"), "dams.tributary.fault_tree.events.flood.probability"


def test_the_tree_names_its_shared_event_and_feeds_the_cascade(river):
    study = with_values(river, {"basin_events": None, "origins": None, "dams.tributary.pool_frequency": None})
    result = analyse(study, TRIBUTARY)
    by_hand = 1 - (1 - 1.765e-4) * (1 - 0.002 * (1 - 0.85 * 0.9))
    assert result.figure("top").value == pytest.approx(by_hand, rel=1e-4)
    assert analyse(study, Subject("cascade")).figure("failure.tributary").value == result.figure("top").value
    assert "Shared here: Large flood" in result.table("comparison").rows[0][-1]


def test_a_slider_never_rebuilds_the_diagram(river, monkeypatch):
    assert analyse(river, TRIBUTARY).charts[0].plot
    monkeypatch.setattr(tree_model, "Solution", None)
    assert analyse(with_values(river, {FLOOD: 0.0123}), TRIBUTARY).charts[0].plot


def test_two_linked_results_are_flagged_as_sharing_a_flood():
    study, event = files.example("dniester"), "dams.dniester.fault_tree.events"
    linked = with_values(
        study, {f"{event}.left_slope": {"link": "combinations"}, f"{event}.right_slope": {"link": "spillway"}}
    )
    result = analyse(linked, Subject("fault_tree", "dniester"))
    assert any("independent" in warning for warning in result.warnings)
    by_name = {row[0]: row[-1] for row in result.table("events").rows}
    assert by_name["right_slope"] == analyse(study, Subject("spillway", "dniester")).figure("not_passed").value
    assert by_name["No design earthquake"] == pytest.approx(0.998)


def test_nodes_are_added_moved_and_removed():
    start = tree_edits.add_event(
        add_starter(study_of({"a": {}}), "dams.a.fault_tree"), "a", "accident", "Slide", "basic", "1e-4"
    )
    study = tree_edits.add_gate(start, "a", "accident", "Both", "and")
    study = tree_edits.add_event(study, "a", "accident", "Leak", "basic", "1 %")
    study = tree_edits.move(study, "a", "leak", "both")
    assert study.dams["a"].fault_tree.gates["both"].inputs == ("leak",)
    with pytest.raises(StudyError, match="its own cause"):
        tree_edits.move(study, "a", "accident", "both")
    assert tree_edits.remove(study, "a", "both").dams == start.dams


@pytest.mark.parametrize(("gate", "second"), [("and", "basic"), ("inhibit", "condition")])
def test_real_events_oust_the_placeholders_of_their_gate(gate, second):
    study = tree_edits.add_gate(add_starter(study_of({"a": {}}), "dams.a.fault_tree"), "a", "accident", "Both", gate)
    assert analyse(study, Subject("overview")).standing == "unknown"
    study = tree_edits.add_event(study, "a", "both", "No warning", second, "0.01")
    study = tree_edits.add_event(study, "a", "both", "Leak", "basic", "0.02")
    assert analyse(study, Subject("fault_tree", "a")).figure("top").value == pytest.approx(2e-4)
    assert analyse(study, Subject("overview")).standing == "above"
