"""What lies behind a dam's probability of failure, found by taking each cause away in turn."""

from collections.abc import Iterator, Mapping
from typing import Any

from .. import notation
from ..analyses.overview.tables import named_shares
from ..analyses.wording.lines import cause_name, structure_name
from ..models.river import River, Share
from ..models.sections.limit_state import section_model
from ..models.sections.reliability import annual_failure
from ..models.verdict.accounts import Account
from ..models.verdict.verdicts import verdicts_of
from ..study.model import Study
from ..study.paths import with_values

P = notation.probability
_MOST, _WORTH_NAMING, _SMALLEST_PART = 0.5, 0.1, 0.02
"""As shares of the dam's probability."""
_MOST_DAMS_ABOVE, _MOST_PARTS = 8, 3
_FAULTS = ("mechanical_failure", "blockage", "repair_outage", "step_failure")
_BY_THREAT = {
    "pool": "how the structure itself stands the pool",
    "stability": "the section's own stability",
    "earthquake": "the shaking of an earthquake",
    "outlets": "an earthquake that damages the outlets, and the flood that follows",
    "fault_tree": "the events of its fault tree",
    "basin_event": "an event that strikes the whole basin",
    "outside_dam": "the failure of a dam outside the study",
}


def _failure_with(study: Study, dam: str, changes: Mapping[str, Any]) -> float:
    return River(with_values(study, changes), (*study.above(dam), dam), study.verdict_method).failure_of(dam)


def _without_faults(study: Study, owner: str) -> dict[str, float]:
    spillway, path = study.dams[owner].spillway, f"dams.{owner}.spillway"
    assert spillway
    faults = (f"{path}.outlets.{key}.{fault}" for key in spillway.outlets for fault in _FAULTS)
    return dict.fromkeys([f"{path}.power_loss", *faults], 0.0)


def _faults(study: Study, owner: str) -> Iterator[tuple[str, str]]:
    """Each way in which its outlets fail, in words, with the input that removes it."""
    spillway, path = study.dams[owner].spillway, f"dams.{owner}.spillway"
    assert spillway
    yield "the loss of power", f"{path}.power_loss"
    for key, row in spillway.outlets.items():
        name, at = f"“{row.name or key}”", f"{path}.outlets.{key}"
        if row.count > 1:
            yield f"the faults that strike all of {name} at once", f"{at}.common_cause"
        yield f"the blockage of {name}", f"{at}.blockage"
        yield f"the time that {name} is out for repair", f"{at}.repair_outage"


def _of_the_outlets(study: Study, dam: str, owner: str, now: float, left: float) -> str:
    whose = "its" if owner == dam else f"{study.name_of(owner)}'s"
    told = (
        f"If {whose} outlets always opened, the probability would fall by {notation.percent(1 - left / now)}, to "
        f"{P(left)} a year."
    )
    removed = {words: 1 - _failure_with(study, dam, {path: 0}) / now for words, path in _faults(study, owner)}
    fault = max(removed, key=removed.__getitem__)
    if removed[fault] > _MOST * (1 - left / now):
        return f"{told} Without {fault}, it would fall by {notation.percent(removed[fault])}."
    return f"{told} Most of that is outlets that fail one by one."


def _without_the_outlets(study: Study, dam: str, share: Share) -> str:
    line = share.line.key
    if origin := line.origin if line.threat == "wave" else None:
        return f"the failure of {study.name_of(origin)}, whose wave destroys it"
    if line.threat == "overtopping":
        return "floods that are more than the dam can pass" if study.dams[dam].spillway else "the highest pools"
    if line.threat == "entered":
        return "not known, since the probability is entered as one figure"
    if line.threat == "stability" and line.structure and _is_mostly_seismic(study, dam, line.structure):
        return "earthquakes, under which the section loses its stability"
    return _BY_THREAT.get(line.threat, f"“{cause_name(study, dam, share.line, share.cause)}”")


def _is_mostly_seismic(study: Study, dam: str, structure: str) -> bool:
    """One figure covers a section's own pool and its earthquakes."""
    model = section_model(study.dams[dam], structure)
    unshaken, whole = (annual_failure(each).bounds.probability for each in (model.holding(acceleration=0.0), model))
    return unshaken < (1 - _MOST) * whole


def _of_a_structure(study: Study, account: Account) -> str:
    assert account.structure
    causes = [(line, cause) for line in account.ledger.lines for cause in line.causes]
    name = structure_name(study, account.dam, account.structure)
    if not causes:
        return f"Root cause: {name}, which misses the limit of its own class."
    line, cause = max(causes, key=lambda each: each[1].probability)
    return (
        f"Root cause: {name}, which misses the limit of its own class. Its largest part is "
        f"“{cause_name(study, account.dam, line, cause)}”."
    )


def root_cause(study: Study, dam: str) -> str:
    """A few sentences. Empty if nothing is counted for the dam."""
    river = verdicts_of(study).river
    number, now = river.index[dam], river.failure_of(dam)
    if not (shares := named_shares(river, number)):
        return ""
    largest = [(name, chance) for _, name, chance in shares[:_MOST_PARTS] if chance > _SMALLEST_PART * now]
    parts = [f"“{name}” ({notation.percent(chance / now)})" for name, chance in largest]
    made_of = f"The dam's probability comes chiefly from {notation.listing(parts)}." if parts else ""
    if (missed := verdicts_of(study).of(dam).first_missed) and missed.account.structure:
        return f"{_of_a_structure(study, missed.account)} {made_of}".strip()
    owners = [key for key in (dam, *study.above(dam)[:_MOST_DAMS_ABOVE]) if study.dams[key].spillway]
    left = {owner: _failure_with(study, dam, _without_faults(study, owner)) for owner in owners}
    owner = min(left, key=left.__getitem__, default=dam)
    removed = 1 - left.get(owner, now) / now
    if removed > _MOST:
        cause = "gates that fail to open in a flood" + ("" if owner == dam else f", upstream at {study.name_of(owner)}")
    else:
        cause = _without_the_outlets(study, dam, river.shares(number)[0])
    outlets = _of_the_outlets(study, dam, owner, now, left[owner]) if removed > _WORTH_NAMING else ""
    return " ".join(filter(None, [f"Root cause: {cause}.", made_of, outlets]))
