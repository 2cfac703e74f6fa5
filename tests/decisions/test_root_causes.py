from hydrorisk_core.decisions.root_causes import root_cause
from tests.models.verdict.studies import HAZARD, embankment, section
from tests.samples import study_of

GATES = {"outlets": {"gates": {"count": 2, "capacity": 900, "sill_level": 44, "mechanical_failure": 0.01}}}


def test_ample_gates_that_lose_their_power_are_the_cause_and_not_the_overtopping():
    told = root_cause(study_of({"d": embankment(spillway=GATES | {"power_loss": 0.02})}), "d")
    assert told.startswith("Root cause: gates that fail to open") and "Without the loss of power" in told


def test_the_gates_of_the_dam_above_are_named_as_its_own_are():
    above = embankment(spillway=GATES | {"power_loss": 0.02}, name="Alder", downstream="d", induced=1)
    assert "upstream at Alder" in root_cause(study_of({"up": above, "d": {"prior": 1e-9}}), "d")


def test_a_weir_that_is_too_small_does_not_blame_the_gates():
    assert root_cause(study_of({"d": embankment(300)}), "d").startswith("Root cause: floods that are more than")


def test_a_section_that_fails_when_shaken_has_earthquakes_for_its_cause():
    def cause(**shaking):
        block = {"section": section(20, friction=0.8, cohesion=0)}
        return root_cause(study_of({"d": {"structures": {"block": block}, **shaking}}), "d")

    assert cause(hazards={"earthquake": {"hazard": HAZARD}}).startswith("Root cause: earthquakes")
    assert cause().startswith("Root cause: the section's own stability")
