"""Every analysis that a study allows, behind one call."""

from collections.abc import Callable

from ..caching import cached
from ..study.model import Study
from .cascade import cascade
from .combinations import combinations
from .fault_tree.result import fault_tree
from .flood_frequency import flood_frequency
from .overview.result import overview
from .reservoir import reservoir
from .result import Result, Subject
from .risk import risk
from .spillway import spillway
from .stability.result import stability

_ANALYSES: dict[str, Callable[..., Result]] = {
    "overview": overview,
    "cascade": cascade,
    "spillway": spillway,
    "combinations": combinations,
    "floods": flood_frequency,
    "reservoir": reservoir,
    "stability": stability,
    "fault_tree": fault_tree,
    "risk": risk,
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
    "risk": "Consequences and risk",
}


def subjects(study: Study, analysis: str | None = None) -> list[Subject]:
    found = [Subject("overview"), Subject("cascade")] if study.dams else []
    for key, dam in study.dams.items():
        found += [Subject("floods", key)] * bool(dam.floods) + [Subject("reservoir", key)] * dam.is_routed
        if dam.spillway and dam.floods:
            found += [Subject("spillway", key), Subject("combinations", key)]
        found += [Subject("stability", key, name) for name, structure in dam.structures.items() if structure.section]
        if dam.fault_tree:
            found.append(Subject("fault_tree", key))
    if any(dam.consequences.given() for dam in study.dams.values()):
        found.append(Subject("risk"))
    return [subject for subject in found if analysis in (None, subject.analysis)]


def subject_title(study: Study, subject: Subject) -> str:
    """Without computing the result."""
    names = [study.name_of(subject.dam)] if subject.dam else []
    if subject.dam and subject.structure:
        names.append(study.dams[subject.dam].structures[subject.structure].name or subject.structure)
    return ": ".join(filter(None, [TITLES[subject.analysis], ", ".join(names)]))


def compute(study: Study, subject: Subject) -> Result:
    """For a study that is looked at once, as in a sweep. The costly steps inside have caches of their own."""
    return _ANALYSES[subject.analysis](study, *filter(None, [subject.dam, subject.structure]))


@cached(96)
def analyse(study: Study, subject: Subject) -> Result:
    return compute(study, subject)
