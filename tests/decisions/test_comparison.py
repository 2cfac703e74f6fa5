import json

import pytest

from hydrorisk_core.cli import main
from hydrorisk_core.decisions.comparison import compare_studies
from hydrorisk_core.exports.text import result_text
from hydrorisk_core.notation import probability
from hydrorisk_core.study import files
from hydrorisk_core.study.comparing import changes_between
from hydrorisk_core.study.paths import with_values
from tests.models.verdict.studies import EROSION, OVERTOPPING, bounds_of, embankment, floods, section
from tests.samples import study_of

DAMS = {
    "a": {"name": "Alder", "prior": 1e-5, "downstream": "b", "induced": 0.5, "consequence_class": "II"},
    "b": {"name": "Birch", "prior": 2e-5, "consequence_class": "I"},
}
EARLIER = study_of(DAMS, limits={"class_1": 5e-5, "class_2": 5e-4})
LATER = with_values(EARLIER, {"dams.a.prior": 1e-4, "dams.b.prior": 2.5e-5, "title": "This year"})


def birch(alder, own):
    return 1 - (1 - own) * (1 - 0.5 * alder)


def test_each_change_is_taken_back_by_itself_and_the_largest_comes_first():
    rows = compare_studies(EARLIER, LATER).table("effects").rows
    assert [row[1] for row in rows] == ["Birch", "Birch"] and "Alder" in rows[0][0]
    assert [row[2] for row in rows] == pytest.approx([birch(1e-5, 2.5e-5), birch(1e-4, 2e-5)])
    assert [row[3] for row in rows] == pytest.approx([birch(1e-4, 2.5e-5)] * 2)


def test_the_terminal_gives_the_inputs_and_the_verdict_that_changed(tmp_path, capsys):
    for name, study in (("earlier", EARLIER), ("later", LATER)):
        (tmp_path / f"{name}.toml").write_text(files.dumps(study), encoding="utf-8")
    assert main(["compare", str(tmp_path / "earlier.toml"), str(tmp_path / "later.toml"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [found["figures"][key]["value"] for key in ("inputs_changed", "verdicts_changed")] == [3, 1]
    assert "Birch goes from “Within" in found["summary"] and found["standing"] == "above"


def test_a_verdict_that_turns_by_its_limit_alone_is_put_down_to_the_limit():
    summary = compare_studies(LATER, with_values(LATER, {"limits.class_1": 1e-3})).summary
    assert "Birch goes from “Above" in summary and "It moves the limit of Birch" in summary


def test_a_study_does_not_differ_from_itself_saved_or_reordered():
    assert changes_between(EARLIER, files.loads(files.dumps(EARLIER))) == []
    assert changes_between(study_of(DAMS), study_of(dict(reversed(DAMS.items())))) == []


def test_a_table_and_an_added_dam_are_one_change_each():
    earlier = study_of({"d": embankment()})
    later = study_of({"d": embankment(floods=floods(250, 1400)), "e": {"prior": 1e-6}})
    assert [change.path for change in changes_between(earlier, later)] == ["dams.d.floods.table", "dams.e"]
    assert compare_studies(earlier, later).table("verdicts").rows[1][4] == "Not in the study"


def test_studies_with_no_dam_in_common_are_refused():
    with pytest.raises(ValueError, match="no dam in common"):
        compare_studies(EARLIER, study_of({"z": {"prior": 1e-5}}))


def test_two_changes_that_each_suffice_outrank_a_small_one_elsewhere():
    earlier = with_values(LATER, {"dams.side": {"name": "Side", "prior": 1e-5}})
    later = with_values(earlier, {"dams.a.prior": 1e-6, "dams.a.induced": 0.005, "dams.side.prior": 1.2e-5})
    rows = compare_studies(earlier, later).table("effects").rows
    assert [row[1] for row in rows] == ["Birch", "Birch", "Side"]
    assert rows[0][2] == pytest.approx(birch(1e-4, 2.5e-5))


def test_a_mode_that_replaces_another_is_weighed_with_it():
    earlier, later = (
        study_of({"d": embankment(structures={"bank": {"modes": modes}})})
        for modes in ({"overtopping": OVERTOPPING}, {"erosion": EROSION})
    )
    (row,) = compare_studies(earlier, later).table("effects").rows
    assert row[2:4] == tuple(bounds_of(study).probability for study in (earlier, later))


def test_a_verdict_that_turns_by_the_risk_to_life_says_so():
    dam = {"name": "Alder", "prior": 2e-5, "consequences": {"lives": 500}}
    earlier = study_of({"d": dam}, guideline={"kind": "own", "lives": 1e-3})
    summary = compare_studies(earlier, with_values(earlier, {"dams.d.consequences.lives": 5})).summary
    assert f"Alder (incremental risk to life) from {probability(1e-2)} to {probability(1e-4)}" in summary


def test_a_design_check_that_no_longer_fails_is_reported():
    earlier, later = (
        study_of({"d": embankment(structures={"block": {"section": section(20, friction, cohesion=0)}})})
        for friction in (0.7, 2)
    )
    assert "Now: None fails." in compare_studies(earlier, later).warnings[0]


def test_the_terminal_gives_the_row_of_a_table_that_changed():
    earlier, later = (study_of({"d": embankment(floods=floods(200, rare))}) for rare in (1000, 1400))
    assert "1,400 m³/s" in " ".join(result_text(compare_studies(earlier, later)).split())
