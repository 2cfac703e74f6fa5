"""The one verdict, as the pages and the terminal give it."""

import json
import typing

import pytest

from hydrorisk_core.analyses.catalogue import analyse, subjects
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.analyses.verdict.guideline import guideline_table
from hydrorisk_core.analyses.verdict.ledger import short_ledger
from hydrorisk_core.analyses.verdict.rulings import lines_to_rule_on, with_ruling
from hydrorisk_core.analyses.wording.warnings import design_checks_failed, warning_of
from hydrorisk_core.cli import main
from hydrorisk_core.models import findings
from hydrorisk_core.models.verdict.verdicts import verdicts_of
from hydrorisk_core.study import files
from tests.models.verdict.studies import OVERTOPPING, embankment, section
from tests.samples import study_of

UNANSWERED = embankment(250, structures={"bank": {"modes": {"erosion": {"median": 68, "spread": 2}}}})


def test_every_page_of_a_dam_gives_the_same_sentence(river):
    for dam in river.dams:
        pages = [analyse(river, subject) for subject in subjects(river) if subject.dam == dam]
        assert len({page.verdict.paragraphs[0] for page in pages}) == 1
        assert not any("times the limit" in page.summary for page in pages)


def test_a_small_top_event_does_not_clear_a_dam_that_a_wave_destroys():
    tree = {"top": "top", "gates": {"top": {"inputs": ["x"]}}, "events": {"x": {"probability": 1e-6}}}
    study = study_of({"top": {"prior": 1e-3, "downstream": "d", "induced": 0.5}, "d": {"fault_tree": tree}})
    page = analyse(study, Subject("fault_tree", "d"))
    assert (page.figures[0].value, page.standing, page.verdict.standing) == (1e-6, "above", "above")


def test_failed_design_checks_stand_beside_a_dam_that_is_within_its_limit():
    block = {"section": section(20, friction=0.8, cohesion=0), "modes": {"overtopping": OVERTOPPING}}
    study = study_of({"d": embankment(650, consequence_class="II", structures={"block": block})})
    overview = analyse(study, Subject("overview"))
    (checks,) = (warning for warning in overview.warnings if "Design checks not met" in warning)
    assert overview.standing == "within"
    assert "spillway passes 650 m³/s" in checks and "sliding factor" in checks


def test_the_json_and_the_terminal_say_what_would_close_a_line(tmp_path, capsys):
    (path := tmp_path / "study.toml").write_text(files.dumps(study_of({"d": UNANSWERED})), encoding="utf-8")
    assert main(["run", str(path), "--json", "--check"]) == 1
    ledger = json.loads(capsys.readouterr().out)["ledgers"]["d"]
    (line,) = (line for line in ledger["lines"] if line["threat"] == "overtopping")
    assert (ledger["standing"], line["state"], line["lower"]) == ("unknown", "bounded", 0)
    assert line["to_close"] == "Give bank a failure mode for overtopping, or rule this line out with a reason."
    assert main(["run", str(path)]) == 0
    assert line["to_close"] in " ".join(capsys.readouterr().out.split())


def test_a_ruling_needs_a_reason_which_the_ledger_then_shows():
    study = study_of({"d": UNANSWERED})
    dam, line = next(iter(lines_to_rule_on(study, ["d"])))
    with pytest.raises(ValueError, match="only with a reason"):
        with_ruling(study, dam, line, " ")
    overview = analyse(files.loads(files.dumps(with_ruling(study, dam, line, "A paved crest."))), Subject("overview"))
    assert overview.standing == "within"
    assert ("bank: overtopping", "Ruled out", None, None, None, "A paved crest.") in overview.table("ledger.d").rows


def test_lives_a_year_can_miss_a_line_that_the_f_n_curve_stays_under():
    dams = {f"d{lives}": {"prior": 7e-4 / lives, "consequences": {"lives": lives}} for lives in (1, 20, 400)}
    risk = analyse(study_of(dams), Subject("risk"))
    assert all(chance <= 1e-3 / deaths for deaths, chance in risk.table("f_n").rows)
    assert (risk.figures[0].value, risk.standing) == (pytest.approx(2.1e-3), "above")


def test_an_example_of_a_real_dam_on_assumed_strengths_has_no_verdict_and_one_figure_for_its_life():
    study = files.example("renaissance-dam")
    overview, (subject,) = analyse(study, Subject("overview")), subjects(study, "stability")
    table = overview.tables[0]
    in_a_century = table.rows[0][[column.label for column in table.columns].index("In 100 years")]
    assert overview.standing == "unknown"
    assert in_a_century == pytest.approx(analyse(study, subject).figure("life").value)


@pytest.mark.parametrize("kind", findings.Finding.__subclasses__(), ids=lambda kind: kind.__name__)
def test_every_finding_has_a_sentence(kind):
    samples = {float: 0.5, int: 1, bool: True, tuple[str, ...]: ("floods",), findings.Finding: findings.StatesMerged()}
    samples[float | None] = None
    finding = kind(*(samples.get(each, "spillway") for each in typing.get_type_hints(kind).values()))
    sentence = design_checks_failed([finding]) if kind is findings.LoadCaseFails else warning_of(finding)
    assert sentence.endswith(".") and "{" not in sentence


def test_uncertain_lives_count_by_their_mean_and_missing_ones_withhold():
    rows = [{"path": "dams.d.consequences.lives", "distribution": "triangular", "minimum": 10, "maximum": 500}]
    dams = {"d": {"prior": 1e-5, "consequences": {"lives": 30}}}
    assert 30e-5 < 1e-3 < 1e-5 * (10 + 30 + 500) / 3
    assert analyse(study_of(dams), Subject("risk")).standing == "within"
    assert analyse(study_of(dams, uncertainty=rows), Subject("risk")).standing == "above"
    costly = dams | {"e": {"prior": 1e-5, "consequences": {"cost": 5}}}
    assert analyse(study_of(costly), Subject("risk")).standing == "unknown"


def test_a_structure_that_misses_its_own_limit_is_in_the_short_ledger_and_the_guidelines_table():
    gatehouse = {"name": "Gatehouse", "probability": 2e-4, "consequence_class": "I"}
    verdicts = verdicts_of(study_of({"d": {"consequence_class": "III", "structures": {"gatehouse": gatehouse}}}))
    for table in (short_ledger(verdicts, "d"), guideline_table(verdicts)):
        assert "Gatehouse" in table.rows[-1][0] and "Above the limit" in table.rows[-1]
