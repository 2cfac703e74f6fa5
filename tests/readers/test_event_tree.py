import pytest

from hydrorisk_core.readers.answers import Ambiguous
from hydrorisk_core.readers.study_tables import read_for, template, with_table
from hydrorisk_core.study.paths import locate
from tests.models.trees import MODE, tree_study

STEPS = f"{MODE}.steps"
PASTED = """Step\tPool (ft)\tMin\tMost likely\tMax\tNotes
Flaw\t\t0,03\t0,095\t0,45\tTwo borings
Starts\t330\t0,01\t0,05\t0,1\t
\t340\t0,2\t0,6\t0,85\tSeen in 2013
Breach\t\t\t90 %\t\t
"""


def pasted(text, path=STEPS, study=None):
    study = study or tree_study({"breach": {"name": "Breach", "is_intervention": True}})
    return with_table(study, path, read_for(study, locate(study, path), text, "pasted"))


def test_a_workshops_table_becomes_a_tree_and_a_known_step_keeps_its_mark():
    flaw, starts, breach = locate(pasted(PASTED), STEPS).value.values()
    assert (flaw.lowest, flaw.likeliest, flaw.highest, flaw.evidence) == (0.03, 0.095, 0.45, "Two borings")
    assert [(round(row.load, 6), row.likeliest) for row in starts.levels] == [(100.584, 0.05), (103.632, 0.6)]
    assert (starts.evidence, breach.likeliest, breach.is_intervention) == ("Seen in 2013", 0.9, True)


def test_each_tree_of_the_example_is_read_back_from_its_template(river):
    trees = [
        f"dams.{key}.{path}.steps" for key, dam in river.dams.items() for path, mode in dam.modes.items() if mode.steps
    ]
    assert len(trees) == 3
    for path in trees:
        place = locate(river, path)
        assert locate(pasted(template(river, place), path, river), path).value == place.value


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,100,,0.1,,\nA,104,,0.2,,\nA,102,,0.3,,", "line 4: .*steps.a.levels.3.load is 102"),
        ("A,,0.2,0.1,0.3,", "line 2: .*steps.a.likeliest is 0.1, but must lie between"),
        ("A,,,0.7,,\nB,,,0.7,,A", "line 2: .*add up to 1.4"),
        ("A,,,0.7,,\nB,,,0.1,,C", "line 3: there is no step “C”"),
        ("A,100,,0.1,,\nA,,,0.2,,", "line 3: “A” has several rows, so each needs its level"),
        ("A,,,0.7,,\nSystem response probability,,,0.7,,", "line 3: .* seems to be a result"),
        (",100,,0.1,,\nA,104,,0.2,,", "line 2: the first row needs the name"),
    ],
)
def test_a_table_that_is_no_tree_names_its_line(rows, message):
    with pytest.raises(ValueError, match=message):
        pasted(f"Step,Level (m),Lowest,Likeliest,Highest,Branch of\n{rows}\n")


def test_levels_in_feet_with_no_unit_are_asked_about():
    with pytest.raises(Ambiguous, match="Is it in ft"):
        pasted("Step,Level,Likeliest\nA,380,0.1\nA,400,0.5\n")


def test_a_return_period_beside_the_aep_is_not_taken_for_a_percentile():
    path = "dams.d.pool_frequency.curve"
    study = pasted("Stage (m),AEP,Return period\n100,0.5,2\n104,0.01,100\n108,0.0001,10000\n", path)
    assert [(row.level, row.aep, row.aep_05) for row in locate(study, path).value][1] == (104, 0.01, None)
