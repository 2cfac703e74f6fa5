import pytest

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study.paths import with_values
from tests.samples import study_of

PAIR = {"a": {"prior": 0.01, "downstream": "b", "induced": 0.5}, "b": {"prior": 0.02}}


def test_a_basin_wide_event_is_mixed_with_the_ordinary_year():
    event = {"probability": 0.1, "failures": [{"dam": "a", "probability": 0.4}]}
    result = analyse(study_of(PAIR, basin_events={"quake": event}), Subject("cascade"))
    assert result.figure("failure.b").value == pytest.approx(0.9 * (1 - 0.98 * 0.995) + 0.1 * (1 - 0.98 * 0.8))
    assert result.figure("spread").value == pytest.approx(0.9 * 0.005 + 0.1 * 0.2)


def test_a_link_can_be_overridden_for_one_origin():
    study = with_values(study_of(PAIR), {"dams.a.induced_overrides": [{"dam": "b", "probability": 0.1}]})
    exact = {(row[0], row[1]): row[4] for row in analyse(study, Subject("cascade")).table("scenarios").rows}
    assert exact == pytest.approx({("a", "a"): 0.01, ("a", "b"): 0.001, ("b", "b"): 0.02})


def test_no_dam_passes_while_one_above_it_is_unassessed():
    result = analyse(study_of({"a": {"downstream": "b"}, "b": {"prior": 1e-9}}), Subject("overview"))
    assert result.standing == "unknown"
    assert "Every dam" not in result.summary


def test_the_causes_of_a_dam_add_up_to_its_probability(river):
    result = analyse(river, Subject("overview"))
    for key in river.dams:
        parts = [row[3] for row in result.table("causes").rows if row[0] == river.name_of(key)]
        assert sum(parts) == pytest.approx(result.figure(f"failure.{key}").value)


def test_in_the_default_example_one_dam_misses_its_limit_and_monthly_tests_fix_it(river):
    missed = [figure.key for figure in analyse(river, Subject("overview")).figures if figure.value > figure.limit]
    assert missed == ["failure.upper"]
    mended = with_values(river, {"dams.upper.spillway.outlets.bays.test_interval": 30})
    assert analyse(mended, Subject("overview")).standing == "within"


def test_the_published_weights_never_clear_a_dam_that_fails_too_often_by_itself():
    study = study_of(
        {"a": {"prior": 4e-4}, "b": {"prior": 5e-3, "consequence_class": "IV"}}, verdict_method="published"
    )
    assert analyse(study, Subject("overview")).standing == "above"


def test_exact_figures_do_not_depend_on_the_method_behind_the_verdict(river):
    other = with_values(river, {"verdict_method": "published"})
    for subject, key in ((Subject("cascade"), "spread"), (Subject("combinations", "middle"), "exact")):
        assert analyse(other, subject).figure(key).value == analyse(river, subject).figure(key).value
