"""Entered curves that seem to say something other than was meant, in a way that would clear a dam."""

import re

from ..study.crest import is_named_overtopping
from ..study.failure_mode import FailureMode
from ..study.model import Dam
from . import findings
from .findings import Finding

_STRONGEST_SHAKING = 2.0
"""In g."""
_DEEP_OVERFLOW, _FAR_BELOW_A_MEDIAN, _MOST_FREEBOARD = 3.0, 10.0, 15.0
"""In metres."""
_SAYS_THE_LOAD = re.compile(
    r"\b(aep|annual(ly)?|per year|return period)\b"
    r"|\b(flood|pool|reservoir|earthquake|pga)\b.{0,20}\b(exceeds?|occurs?|reaches|rises)\b",
    re.IGNORECASE,
)
_SAYS_SUCCESS = re.compile(r"intervention (succeeds|is successful|works)|\bsuccessful intervention", re.IGNORECASE)
_SAYS_ANOTHER_CREST = re.compile(r"chute|wall|spillway|channel|basin|cofferdam", re.IGNORECASE)


def entry_doubt(dam: Dam, key: str, mode: FailureMode, threat: str) -> Finding | None:
    return _out_of_reach(dam, mode, threat) or _misworded(key, mode, threat)


def _start(mode: FailureMode) -> float | None:
    if mode.tree:
        return min(mode.tree.loads, default=None)
    if mode.fragility:
        return mode.fragility[0].load
    return (mode.median or 0.0) - 10 * (mode.spread or 0.0) - _FAR_BELOW_A_MEDIAN


def _out_of_reach(dam: Dam, mode: FailureMode, threat: str) -> Finding | None:
    """Such levels are likely in feet, or on another datum."""
    start, crest, highest = _start(mode), dam.crest_level, dam.span_of_the_pool[1]
    if threat == "earthquake":
        is_beyond = bool(mode.steps) and start is not None and start > _STRONGEST_SHAKING
        return findings.LevelsOutOfReach("g") if is_beyond else None
    if not (mode.steps or dam.pool_frequency):
        return None
    if threat == "overtopping" and crest is not None:
        if crest > highest + _MOST_FREEBOARD:
            return findings.CrestOutOfReach(crest, highest)
        reach = _DEEP_OVERFLOW + (0.0 if mode.measured_from == "crest" else crest)
    else:
        reach = highest if crest is None else max(highest, crest)
    return findings.LevelsOutOfReach("m") if start is not None and start > reach else None


def _misworded(key: str, mode: FailureMode, threat: str) -> Finding | None:
    if not mode.tree:
        return None
    is_by_its_name = not mode.threat and mode.measured_from == "datum" and is_named_overtopping(key, mode)
    if is_by_its_name and _SAYS_ANOTHER_CREST.search(f"{key} {mode.name}"):
        return findings.OvertoppingOfWhat()
    has_a_load = threat != "pool" or bool(mode.tree.loads)
    for each, step in mode.steps.items():
        words = (name := mode.tree.name_of(each)).replace("_", " ")
        if has_a_load and step.likeliest is not None and _SAYS_THE_LOAD.search(words):
            return findings.StepIsTheLoad(name)
        if _SAYS_SUCCESS.search(words) and not (step.ends_in or step.leads_to):
            return findings.SuccessLeadsToFailure(name)
    return None
