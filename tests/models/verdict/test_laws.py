"""What holds for every study, tried on seeded random rivers."""

import os
from collections import Counter

import pytest

from hydrorisk_core.models import findings
from hydrorisk_core.models.ledger.cautions import cautions
from hydrorisk_core.models.ledger.lines import State, union
from hydrorisk_core.study.crest import answers_overtopping
from hydrorisk_core.study.paths import with_values
from hydrorisk_core.study.scenarios import what_if
from tests.models.verdict.studies import CREST, bounds_of, embankment, random_river, reservoir, verdict_of

SEEDS = range(int(os.environ.get("HYDRORISK_LAW_SEEDS", "40")))
ROUTING = 0.01
"""Two routings of one reservoir on other bands of the pool may differ by this share."""
NEGLIGIBLE = 1e-12


@pytest.fixture(params=SEEDS)
def study(request):
    return random_river(request.param)


def lines_of(study, dam="d"):
    return verdict_of(study, dam).whole.account.ledger.lines


def cleared(study):
    return {key for key in study.dams if verdict_of(study, key).standing == "within"}


def test_the_rivers_have_every_verdict_and_every_state_and_no_line_is_forgotten():
    dams = [(study, key) for study in map(random_river, SEEDS) for key in study.dams]
    standings = Counter(verdict_of(*dam).standing for dam in dams)
    assert min(standings[standing] for standing in ("within", "above", "unknown")) >= 4
    lines = [line for dam in dams for line in lines_of(*dam)]
    assert {line.state for line in lines} >= {State.COUNTED, State.BOUNDED, State.NOT_DESCRIBED}
    assert [line for line in lines if isinstance(line.gap, findings.Unclaimed | findings.Refused)] == []


def responses(study):
    for key, dam in study.dams.items():
        yield from (f"dams.{key}.{part}" for part in ("spillway", "reservoir", "fault_tree") if getattr(dam, part))
        for name, structure in dam.structures.items():
            path = f"dams.{key}.structures.{name}"
            yield from (f"{path}.modes.{mode}" for mode in structure.modes)
            if structure.section:
                yield f"{path}.section"


def without(study, path, remove):
    try:
        return remove(study, {path: None})
    except ValueError:
        # A fault tree links to it, so the study refuses to lose it.
        return study


def test_taking_a_response_away_never_clears_a_dam(study):
    for path in responses(study):
        assert cleared(without(study, path, what_if)) <= cleared(study), path


def test_nor_does_leaving_the_response_to_a_described_load_out_of_the_file(study):
    for path in responses(study):
        if not path.endswith(("erosion", "section", "fault_tree")):
            assert cleared(without(study, path, with_values)) <= cleared(study), path


@pytest.mark.parametrize("rise", [0.3, 2.5])
def test_a_higher_crest_never_raises_overtopping(study, rise):
    def overtopping(each):
        return union(line for line in lines_of(each) if line.key.threat == "overtopping")

    raised = with_values(study, {"dams.d.reservoir.crest_level": CREST + rise})
    assert overtopping(raised) <= overtopping(study) + NEGLIGIBLE
    for key, structure in study.dams["d"].structures.items():
        for name, mode in structure.modes.items():
            moved = raised.dams["d"].structures[key].modes[name]
            assert answers_overtopping(raised.dams["d"], name, moved) == answers_overtopping(
                study.dams["d"], name, mode
            )


def test_more_outlets_and_lower_rates_never_raise_a_probability(study):
    for key, dam in study.dams.items():
        # The paper's weather term grows with the chance that any outlet is lost, and so with their number.
        if dam.spillway and (dam.is_linked or not dam.hazards.weather):
            gates, path = dam.spillway.outlets["gates"], f"dams.{key}.spillway"
            for better in (
                {f"{path}.outlets.gates.count": gates.count + 1},
                {f"{path}.outlets.gates.hoist_failure_rate": gates.hoist_failure_rate / 5},
                {f"{path}.power_loss": 0},
            ):
                improved = with_values(study, better)
                for each in (key, *study.below(key)):
                    before, after = bounds_of(study, each), bounds_of(improved, each)
                    # The waves that reach the dams below are routed anew.
                    allowed = 1e-6 if each == key else ROUTING
                    assert after.probability <= before.probability * (1 + allowed) + NEGLIGIBLE, (better, each)


def test_carrying_the_storage_table_further_changes_nothing(study):
    area = study.dams["d"].reservoir.storage[-1].storage / 40
    longer = with_values(study, {"dams.d.reservoir.storage": reservoir(area, top=140)["storage"]})
    before, after = bounds_of(study), bounds_of(longer)
    assert after.probability == pytest.approx(before.probability, rel=ROUTING, abs=NEGLIGIBLE)
    assert after.upper == pytest.approx(before.upper, rel=ROUTING, abs=NEGLIGIBLE)
    assert cleared(longer) == cleared(study)


@pytest.mark.parametrize("years", [50, 10_000])
def test_the_design_earthquake_does_not_move_a_routed_dam(study, years):
    shaken = [key for key, dam in study.dams.items() if dam.hazards.earthquake and dam.is_linked]
    other = with_values(study, {f"dams.{key}.hazards.earthquake.return_period": years for key in shaken})
    for key in study.dams:
        assert bounds_of(other, key).probability == pytest.approx(bounds_of(study, key).probability, rel=1e-9)
    assert cleared(other) == cleared(study)


@pytest.mark.parametrize("capacity", [1100, 30_000])
def test_a_small_weir_between_two_dams_does_not_lower_the_risk_to_the_second(study, capacity):
    if "b" not in study.dams:
        big = {"prior": 3e-4, "downstream": "d", "breach": {"peak": 12_000, "volume": 300}}
        study = with_values(study, {"dams.b": big})
    direct = with_values(study, {"dams.b.induced": None})
    weir = embankment(capacity, reservoir=reservoir(0.01), downstream="d", breach={"depth": 4})
    between = with_values(direct, {"dams.weir": weir, "dams.b.downstream": "weir"})
    assert bounds_of(between).upper >= bounds_of(direct).probability * (1 - ROUTING)
    assert "d" in cleared(direct) or "d" not in cleared(between)


@pytest.mark.parametrize(
    "again",
    [
        {"dams.d.hazards.further.x": {"name": "Overtopping in a flood", "probability": 1e-5}},
        {
            "basin_events.x": {
                "name": "Great flood",
                "probability": 1e-3,
                "failures": [{"dam": "d", "probability": 0.1}],
            }
        },
        {
            "dams.d.fault_tree": {
                "top": "top",
                "gates": {"top": {"inputs": ["x"]}},
                "events": {"x": {"name": "The dam is overtopped", "probability": 1e-5}},
            }
        },
        {
            "dams.d.fault_tree": {
                "top": "top",
                "gates": {"top": {"inputs": ["x"]}},
                "events": {"x": {"link": "spillway"}},
            }
        },
        {
            "dams.d.fault_tree": {
                "top": "top",
                "gates": {"top": {"inputs": ["x"]}},
                "events": {"x": {"link": "reservoir", "structure": "bank"}},
            }
        },
        {
            "dams.d.fault_tree": {
                "top": "top",
                "gates": {"top": {"kind": "inhibit", "inputs": ["x", "breaks"]}},
                "events": {"x": {"link": "spillway"}, "breaks": {"kind": "condition", "probability": 0.3}},
            }
        },
    ],
    ids=["hazard", "basin event", "event of a tree", "link to the spillway", "link to the reservoir", "gated link"],
)
def test_a_flood_entered_a_second_time_is_counted_once_or_draws_a_warning(study, again):
    once = with_values(study, {"dams.d.fault_tree": None, "dams.d.structures.bank.probability": None})
    twice = with_values(once, again)

    def warnings(each):
        found = cautions(each, "d", [verdict_of(each).whole.account.ledger])
        return {one for one in found if isinstance(one, findings.LoadMayCountTwice | findings.MayCountTwice)}

    is_counted_once = bounds_of(twice).probability == pytest.approx(bounds_of(once).probability, rel=1e-9)
    assert is_counted_once or warnings(twice) - warnings(once)
