"""Causes that may have been entered twice. Only names can tell, so this warns and takes nothing away."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, combinations, islice

from ...study.model import Dam, Study
from ...study.step_gates import gates_in_use
from .. import findings
from ..findings import Finding
from .lines import Basis, Ledger
from .threats import Scope
from .tree_claims import FLOOD_LINKS, TreeLinks

_TOPICS = {
    "floods": r"flood|overtop|spillway|паводок|повінь|перелив",
    "earthquakes": r"quake|seism|землетрус|сейсм",
    "erosion": r"erosion|piping|seepage|суфоз|фільтрац",
    "landslide": r"landslide|зсув",
    "stability": r"\bslid|overturn|stability|стійк",
}
_MOST_WARNINGS = 10
_OF_A_CURVE = ("load", "median", "spread", "fragility", "steps")


@dataclass(frozen=True)
class _NamedCause:
    place: str
    """Where it is entered: event, hazard, structure or tree."""
    name: str
    topics: set[str]


def counted_twice(study: Study, key: str, ledger: Ledger) -> list[Finding]:
    dam, events = study.dams[key], list(_basin_events(study, key))
    causes = [*_own_causes(dam), *events] if dam.prior is None else events
    found = chain(
        _repeated_loads(causes, _counted_loads(ledger)),
        _twins(causes),
        _like_modes(dam) if dam.prior is None else (),
        _outside_dam_listed(study, key),
    )
    return list(islice(found, _MOST_WARNINGS))


def _topics(*words: str) -> set[str]:
    text = " ".join(words).lower().replace("_", " ")
    return {topic for topic, pattern in _TOPICS.items() if re.search(pattern, text)}


def _counted_loads(ledger: Ledger) -> set[str]:
    loads = set()
    for line in ledger.lines:
        if line.basis in (Basis.ROUTED, Basis.COMBINATIONS) and line.key.threat not in ("wave", "outside_dam"):
            loads.add("floods")
        if line.basis is Basis.POOL_CURVE and line.key.threat == "overtopping":
            loads.add("floods")
        if line.key.threat in ("earthquake", "outlets") and (line.basis or line.counted_in):
            loads.add("earthquakes")
    return loads


def _basin_events(study: Study, dam: str) -> Iterator[_NamedCause]:
    for key, event in study.basin_events.items():
        if any(row.dam == dam for row in event.failures):
            # One whose name does not say may be either.
            yield _NamedCause("event", event.name or key, _topics(key, event.name) or {"floods", "earthquakes"})


def _own_causes(dam: Dam) -> Iterator[_NamedCause]:
    for key, hazard in dam.hazards.further.items():
        yield _NamedCause("hazard", hazard.name or key, _topics(key, hazard.name))
    for key, part in dam.structures.items():
        for name, mode in part.modes.items():
            yield _NamedCause("structure", mode.name or name, _topics(name, mode.name) - {"floods", "earthquakes"})
        if part.section:
            yield _NamedCause("structure", f"{part.name or key}: instability", {"stability"})
    if links := TreeLinks.of(Scope(dam)):
        tree, gates = links.whole.tree, gates_in_use(dam.modes)
        for_steps = {key for gate in gates for key in tree.events_below(gate)} - tree.logic.routes.keys()
        for key, event in tree.events.items():
            if not event.link and key not in for_steps and event.kind in ("basic", "undeveloped"):
                yield _NamedCause("tree", event.name or key, _topics(key, event.name))
            elif dam.is_linked and event.link in FLOOD_LINKS and key in links.kept:
                yield _NamedCause("tree", event.name or key, {"floods"})


def _repeated_loads(causes: list[_NamedCause], loads: set[str]) -> Iterator[Finding]:
    for cause in causes:
        if cause.place != "structure":
            yield from (findings.LoadMayCountTwice(cause.name, load) for load in sorted(loads & cause.topics))


def _twins(causes: list[_NamedCause]) -> Iterator[Finding]:
    """Within one tree, or among the structures, a name may well recur."""
    for one in (cause for cause in causes if cause.place != "tree"):
        for other in causes:
            is_a_pair = one.place < other.place or (one.place == other.place == "hazard" and one.name < other.name)
            if is_a_pair and (one.name.lower() == other.name.lower() or one.topics & other.topics):
                yield findings.MayCountTwice(one.name, other.name)


def _like_modes(dam: Dam) -> Iterator[Finding]:
    for part in dam.structures.values():
        for (first, one), (second, other) in combinations(part.modes.items(), 2):
            if all(getattr(one, name) == getattr(other, name) for name in _OF_A_CURVE) and not (
                one.tree and one.tree.unfilled
            ):
                yield findings.MayCountTwice(one.name or first, other.name or second)


def _outside_dam_listed(study: Study, key: str) -> Iterator[Finding]:
    if outside := study.dams[key].hazards.outside_dam:
        for above in study.above(key):
            if study.dams[above].prior == outside.probability or study.dams[above].hazards.outside_dam:
                yield findings.OutsideDamMayBeListed(study.name_of(above))
