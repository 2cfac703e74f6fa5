"""Every analysis that a study allows, behind one call."""

from collections.abc import Callable

from ..caching import cached
from ..models.verdict.verdicts import Verdicts, verdicts_of
from ..study.model import Study
from .cascade.result import cascade
from .combinations import combinations
from .description.result import description
from .event_trees.result import event_trees
from .fault_tree.result import fault_tree
from .floods.result import flood_frequency
from .overview.result import overview
from .reservoir import reservoir
from .result import Result, Subject
from .risk.result import risk
from .spillway import spillway
from .stability.result import stability
from .verdict.on_a_page import with_verdict
from .wording.lines import structure_name

_OF_THE_RIVER: dict[str, Callable[[Verdicts], Result]] = {"overview": overview, "cascade": cascade, "risk": risk}
_OF_A_DAM: dict[str, Callable[..., Result]] = {
    "spillway": spillway,
    "combinations": combinations,
    "floods": flood_frequency,
    "reservoir": reservoir,
    "stability": stability,
    "fault_tree": fault_tree,
    "event_trees": event_trees,
}
TITLES = {
    "overview": "Overview",
    "cascade": "Cascade scenarios",
    "spillway": "Spillway reliability",
    "combinations": "Flood and earthquake combinations",
    "floods": "Flood frequency",
    "reservoir": "Reservoir",
    "stability": "Stability",
    "fault_tree": "Fault tree",
    "event_trees": "Event trees",
    "risk": "Consequences and risk",
}


def subjects(study: Study, analysis: str | None = None) -> list[Subject]:
    found = [Subject("overview"), Subject("cascade")] if study.dams else []
    for key, dam in study.dams.items():
        if dam.floods:
            found.append(Subject("floods", key))
        if dam.has_a_pool:
            found.append(Subject("reservoir", key))
        if all(getattr(dam, part) for part in dam.parts_for_its_peaks):
            found += [Subject("spillway", key), Subject("combinations", key)]
        found += [Subject("stability", key, name) for name, structure in dam.structures.items() if structure.section]
        if dam.fault_tree:
            found.append(Subject("fault_tree", key))
        if any(mode.steps for mode in dam.modes.values()):
            found.append(Subject("event_trees", key))
    if study.dams and (study.guideline.life_limits or any(dam.has_consequences for dam in study.dams.values())):
        found.append(Subject("risk"))
    return [subject for subject in found if analysis in (None, subject.analysis)]


def subject_title(study: Study, subject: Subject) -> str:
    """Without computing the result."""
    names = [study.name_of(subject.dam)] if subject.dam else []
    if subject.dam and subject.structure:
        names.append(structure_name(study, subject.dam, subject.structure))
    return ": ".join(filter(None, [TITLES[subject.analysis], ", ".join(names)]))


def _result(verdicts: Verdicts, subject: Subject) -> Result:
    if subject.dam is None:
        return _OF_THE_RIVER[subject.analysis](verdicts)
    if subject.analysis == "description":
        return with_verdict(description(verdicts, subject.dam), verdicts, subject)
    result = _OF_A_DAM[subject.analysis](verdicts.study, *filter(None, [subject.dam, subject.structure]))
    return with_verdict(result, verdicts, subject)


def compute(study: Study, subject: Subject) -> Result:
    """For the figures of a study that is looked at once, as in a sweep. The costly steps have caches of their own."""
    return _result(Verdicts(study, with_mean=False), subject)


@cached(96)
def analyse(study: Study, subject: Subject) -> Result:
    return _result(verdicts_of(study), subject)


@cached(96)
def before_the_mean(study: Study, subject: Subject) -> Result:
    """The same figures, but no part of it waits for the mean, and so no verdict that needs one is “within”."""
    return _result(verdicts_of(study, with_mean=False), subject)
