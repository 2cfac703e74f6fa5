import random

import pytest
from scipy import stats

from hydrorisk_core.analyses.description.progress import next_step, open_lines, progress_of
from hydrorisk_core.models.verdict.verdicts import verdicts_of
from hydrorisk_core.study import files
from hydrorisk_core.study.describing import new_parts
from hydrorisk_core.study.describing.entries import take_in
from hydrorisk_core.study.describing.new_parts import Site
from hydrorisk_core.study.describing.screen_names import in_screen_names
from hydrorisk_core.study.following import with_all_that_follows
from hydrorisk_core.study.model import STARTER
from hydrorisk_core.study.origins import marked_inputs, origin_of
from hydrorisk_core.study.part import StudyError
from hydrorisk_core.study.paths import exists, locate, with_values
from hydrorisk_core.study.placeholders import accepted, placeholders_of
from hydrorisk_core.study.workspace import Workspace
from tests.models.verdict.studies import embankment, random_river
from tests.samples import study_of

POOL, SECTION = "dams.d.reservoir", "dams.d.structures.gravity_dam.section"


def rows(names, *cells):
    return [dict(zip(names.split(), map(str, row), strict=True)) for row in cells]


def started(body="embankment", spillway="gated"):
    return new_parts.with_kind(new_parts.with_dam(files.empty_study(), "D", "II", Site()), "d", body, spillway)


def real_entries(datum):
    return {
        f"{POOL}.normal_level": str(datum + 32),
        f"{POOL}.surcharge_level": str(datum + 34),
        f"{POOL}.crest_level": str(datum + 36),
        f"{POOL}.rise_time": "24",
        f"{POOL}.storage": rows("level storage", (datum, 0), (datum + 20, 9), (datum + 40, 40)),
        "dams.d.floods.table": rows("aep discharge", (0.5, 200), (1e-6, 1500)),
        "dams.d.spillway.outlets.gated_bays.sill_level": str(datum + 25),
        "dams.d.spillway.outlets.gated_bays.count": "4",
        "dams.d.spillway.outlets.gated_bays.capacity": "300",
        "dams.d.spillway.outlets.gated_bays.hoist_failure_rate": "0.01",
        "dams.d.spillway.outlets.gated_bays.common_cause": "0",
        "dams.d.spillway.power_loss": "0",
        f"{SECTION}.base_level": str(datum),
        f"{SECTION}.upstream_face": rows("x y", (0, 0), (0, 36)),
        f"{SECTION}.downstream_face": rows("x y", (30, 0), (5, 30), (5, 36)),
        f"{SECTION}.friction.mean": "0.8",
        f"{SECTION}.cohesion.mean": "300",
    }


@pytest.mark.parametrize("datum", [-20, 10, 280, 1900])
def test_a_dam_comes_out_the_same_in_whatever_order_it_is_entered_and_no_entry_waits(datum):
    entries, outcomes = list(real_entries(datum).items()), set()
    for seed in range(25):
        workspace = Workspace(started("gravity"))
        for path, entry in random.Random(seed).sample(entries, len(entries)):
            workspace.enter(path, entry)
            assert not workspace.waiting, (seed, path)
        assert placeholders_of(workspace.study, "d") == []
        outcomes.add(workspace.study.dams["d"])
    (dam,) = outcomes
    assert (dam.reservoir.crest_level, dam.structures["gravity_dam"].section.top_level) == (datum + 36, datum + 36)


def test_real_levels_on_another_datum_wait_for_each_other_and_overwrite_nothing():
    workspace = Workspace(take_in(started("gravity"), real_entries(280)).study)
    workspace.enter(f"{POOL}.storage", real_entries(900)[f"{POOL}.storage"])
    assert workspace.study.dams["d"].reservoir.crest_level == 316 and workspace.waiting
    workspace.enter(f"{POOL}.rise_time", "a day")
    for path, entry in real_entries(900).items():
        if "level" in path:
            workspace.enter(path, entry)
    assert workspace.study.dams["d"].reservoir.storage[0].level == 900 and list(workspace.waiting) == [
        f"{POOL}.rise_time"
    ]


def test_a_storage_table_that_ends_at_the_crest_is_carried_on_and_marked():
    entries = [
        (f"{POOL}.crest_level", "316"),
        (f"{POOL}.storage", rows("level storage", (280, 0), (306, 10), (316, 30))),
    ]
    for order in (entries, entries[::-1]):
        workspace = Workspace(started())
        for entry in order:
            workspace.enter(*entry)
        table = locate(workspace.study, f"{POOL}.storage")
        assert (table.value[-1].level, table.value[-1].storage) == (319, 36)
        assert origin_of(workspace.study, table).origin == "assumed"


def test_an_offered_curve_follows_the_pool_and_the_crest_until_it_is_typed_over():
    study = take_in(started(), {f"{POOL}.normal_level": "310", f"{POOL}.crest_level": "316"}).study
    path = "dams.d.structures.embankment.modes.internal_erosion"
    mode = locate(study, path).value
    assert stats.norm(mode.median, mode.spread).cdf([310, 316]) == pytest.approx([1e-6, 1e-2], rel=0.01)
    assert origin_of(study, locate(study, f"{path}.median")).origin == "assumed"
    study = take_in(take_in(study, {f"{path}.median": "320"}).study, {f"{POOL}.crest_level": "317"}).study
    assert locate(study, f"{path}.median").value == 320


def test_a_real_curve_does_not_move_with_a_placeholder_crest():
    mode = "dams.d.structures.embankment.modes.overtopping"
    study = take_in(
        started(), {f"{POOL}.normal_level": "310", f"{mode}.measured_from": "datum", f"{mode}.median": "316.5"}
    ).study
    assert locate(take_in(study, {f"{POOL}.crest_level": "316"}).study, f"{mode}.median").value == 316.5


def test_the_fields_of_a_random_input_go_in_together():
    workspace, friction = Workspace(started("gravity")), f"{SECTION}.friction"
    for name, typed in (("distribution", "triangular"), ("mode", "0.8"), ("minimum", "0.6")):
        workspace.enter(f"{friction}.{name}", typed)
    assert locate(workspace.study, friction).value.given().keys() == {"distribution", "mean", "cov"}
    workspace.enter(f"{friction}.maximum", "1.1")
    expected = {"distribution": "triangular", "minimum": 0.6, "mode": 0.8, "maximum": 1.1}
    assert (locate(workspace.study, friction).value.given(), workspace.waiting) == (expected, {})


@pytest.mark.parametrize("body", new_parts.BODIES)
@pytest.mark.parametrize("spillway", new_parts.SPILLWAYS)
def test_placeholders_earn_no_verdict_for_their_dam_or_the_next_until_they_are_accepted(body, spillway):
    study = with_values(
        started(body, spillway), {"dams.e": {"prior": 1e-9}, "dams.d.downstream": "e", "dams.d.induced": 0.01}
    )
    assert [verdicts_of(study).of(dam).standing for dam in "de"] == ["unknown", "unknown"]
    assert (progress_of(study, "d")["floods"].state, next_step(study, "d").path) == (
        "placeholders",
        "dams.d.floods.table",
    )
    study = accepted(study, [place.path for place in placeholders_of(study, "d")])
    assert "unknown" not in [verdicts_of(study).of(dam).standing for dam in "de"]
    assert origin_of(study, locate(study, "dams.d.floods.table")).origin == "assumed"


def test_a_starter_mark_on_a_whole_part_does_not_spread_to_what_a_sweep_puts_there():
    study = study_of({"d": embankment()}, origins={"dams.d.hazards": {"origin": "assumed", "note": STARTER.note}})
    assert placeholders_of(with_all_that_follows(study, {"dams.d.hazards.earthquake.drawdown": 5}), "d") == []


def test_a_copy_is_assumed_throughout_and_has_no_verdict(river):
    study = new_parts.with_copy(river, "lower", "Twin", "II", Site(upstream="lower"))
    assert study.dams["twin"].reservoir == river.dams["lower"].reservoir and study.dams["lower"].downstream == "twin"
    assert origin_of(study, locate(study, "dams.twin.reservoir.storage")).note == "Copied from another dam."
    assert verdicts_of(study, with_mean=False).of("twin").is_withheld


def test_every_open_line_of_random_rivers_leads_to_an_input():
    found = [
        (study, line) for study in map(random_river, range(12)) for dam in study.dams for line in open_lines(study, dam)
    ]
    assert len(found) > 5 and all(exists(study, line.path) for study, line in found)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (
            {"dams.upper.reservoir.rise_time": None},
            "Upper Dam › Reservoir › Hydrograph shape or “Time to the flood's peak”",
        ),
        ({"dams.upper.reservoir.hydrograph": [{"time": -1, "discharge": 1}]}, "Hydrograph shape, row 1 › Time is -1"),
        ({"discount_rate": 7}, "Discount rate is 7"),
    ],
)
def test_an_error_is_told_in_the_names_on_the_screen(river, values, expected):
    with pytest.raises(StudyError) as refusal:
        with_values(river, values)
    assert expected in in_screen_names(river, str(refusal.value))


def test_what_fails_every_gate_at_once_is_asked_for():
    asked = {place.key for place in placeholders_of(started(), "d")}
    assert {"common_cause", "power_loss"} <= asked
    assert not {"common_cause", "power_loss"} & {place.key for place in placeholders_of(started(spillway="free"), "d")}


@pytest.mark.parametrize(
    ("outlets", "guessed"),
    [
        ({"count": 3, "hoist_failure_rate": 0.02}, {"common_cause", "power_loss"}),
        ({"count": 1, "hoist_failure_rate": 0.02}, {"power_loss"}),
        ({"count": 3, "hoist_failure_rate": 0.02, "common_cause": 0}, {"power_loss"}),
        ({"count": 3}, {"hoist_failure_rate", "power_loss"}),
        ({"count": 3, "needs_power": False}, set()),
    ],
)
def test_a_failure_of_gates_that_is_left_at_zero_is_marked_assumed(outlets, guessed):
    study = study_of({"d": {"spillway": {"outlets": {"o": {"capacity": 100, "test_interval": 30, **outlets}}}}})
    marks = marked_inputs(study, ["dams.d.spillway"])
    assert {place.key for place, mark in marks if mark.origin == "assumed"} == guessed


def test_an_outline_is_not_drawn_to_a_made_up_height():
    with pytest.raises(StudyError, match="Height is missing"):
        new_parts.with_plain_outline(started("gravity"), SECTION, "30", "5")
    drawn = new_parts.with_plain_outline(started("gravity"), SECTION, "30", "5", "36")
    assert locate(drawn, SECTION).value.outline.height == 36
    levels = take_in(started("gravity"), {f"{POOL}.crest_level": "321", f"{SECTION}.base_level": "280"}).study
    assert locate(new_parts.with_plain_outline(levels, SECTION, "30", "5"), SECTION).value.outline.height == 41
