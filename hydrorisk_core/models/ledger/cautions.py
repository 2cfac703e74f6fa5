"""What a reviewer should know beside a dam's verdict, though it moves no line."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from ...study.model import Dam, Study
from .. import findings
from ..findings import Finding
from ..pool.checks import routing_findings
from ..sections.limit_state import section_model
from ..sections.load_cases import load_cases
from ..sections.reliability import section_findings
from ..spillway.under_floods import SpillwayUnderFloods
from ..structures import structure_failures
from .lines import Basis, Ledger, State
from .own_causes import computed_ledger, is_ruled_on
from .threats import Scope
from .tree_claims import TreeLinks

_TOPICS = {
    "floods": r"flood|overtop|spillway|паводок|повінь|перелив",
    "earthquakes": r"quake|seism|землетрус|сейсм",
    "erosion": r"erosion|piping|seepage|суфоз|фільтрац",
    "landslide": r"landslide|зсув",
    "stability": r"\bslid|overturn|stability|стійк",
}
_MOST_TWINS = 5


def design_checks(dam: Dam) -> Iterator[Finding]:
    """The deterministic checks that the dam fails."""
    with suppress(ValueError):
        if dam.floods and dam.spillway and (too_small := SpillwayUnderFloods.of(dam).below_check_flood):
            yield too_small
    for key, part in dam.structures.items():
        if part.section:
            model = section_model(dam, key)
            for case in load_cases(model):
                for mode in model.modes:
                    if (factor := case.smallest(mode)) < (required := getattr(case.required, mode)):
                        yield findings.LoadCaseFails(part.name or key, case.name, mode, factor, required)


def cautions(study: Study, key: str, ledgers: list[Ledger]) -> list[Finding]:
    """`ledgers` are the dam's, and then those of its structures."""
    dam, found = study.dams[key], list[Finding]()
    # A model that refuses has left its lines open, and they give its reason.
    for source in (_entered_figures, _from_the_models):
        with suppress(ValueError):
            found += source(dam, study.verdict_method)
    found += _counted_twice(study, key, ledgers[0])
    closed = [line.key for ledger in ledgers for line in ledger.lines if line.reason]
    for row, ruling in enumerate(dam.ledger.ruled_out, 1):
        if not any(is_ruled_on(line, ruling) for line in closed):
            found.append(findings.IdleRuling(row))
    return list(dict.fromkeys(found))


def _entered_figures(dam: Dam, method: str) -> Iterator[Finding]:
    if dam.prior is not None:
        described = computed_ledger(dam, method).bounds.lower
        if described > dam.prior:
            yield findings.EnteredBelowDescribed(dam.prior, described)
    for key, part in dam.structures.items():
        if (
            part.probability is not None
            and dam.is_linked
            and (described := structure_failures(dam, key).probability) > part.probability
        ):
            yield findings.EnteredBelowDescribed(part.probability, described, part.name or key)


def _from_the_models(dam: Dam, method: str) -> Iterator[Finding]:
    if dam.prior is not None:
        return
    if dam.floods and (fit := dam.floods.fit) and fit.is_bounded:
        yield findings.BoundedFloodCurve()
    if dam.is_linked:
        yield from routing_findings(dam)
    elif dam.floods and dam.spillway:
        yield from (
            each
            for each in SpillwayUnderFloods.of(dam).findings()
            if not isinstance(each, findings.SpillwayBelowCheckFlood)
        )
    for key, part in dam.structures.items():
        if part.section and part.probability is None and not dam.is_linked:
            yield from (
                findings.AboutStructure(part.name or key, each) for each in section_findings(section_model(dam, key))
            )
        if part.section and part.section.intensity and dam.hazards.earthquake and dam.hazards.earthquake.hazard:
            yield findings.TwoEarthquakeSources(part.name or key)
    if links := TreeLinks.of(Scope(dam, method)):
        yield from links.rest.findings()
        tree = links.whole.tree
        if dam.is_linked and (
            names := [tree.name_of(key) for key in links.taken_out if tree.events[key].link != "reservoir"]
        ):
            yield findings.LinksReplaced(tuple(names))


def _topics(*words: str) -> set[str]:
    text = " ".join(words).lower().replace("_", " ")
    return {topic for topic, pattern in _TOPICS.items() if re.search(pattern, text)}


def _counted_twice(study: Study, key: str, ledger: Ledger) -> list[Finding]:
    """Only names can tell that two entries are one cause, so this warns and takes nothing away."""
    dam, loads = study.dams[key], set[str]()
    for line in ledger.in_state(State.COUNTED, State.BOUNDED, State.OPEN):
        if line.basis in (Basis.ROUTED, Basis.COMBINATIONS) and line.key.threat not in ("wave", "outside_dam"):
            loads.add("floods")
        if line.key.threat in ("earthquake", "outlets") and (line.basis or line.counted_in):
            loads.add("earthquakes")
    found: list[Finding] = []
    named = list(_named_causes(dam)) if dam.prior is None else []
    for name, event in study.basin_events.items():
        if any(row.dam == key for row in event.failures):
            topics = _topics(name, event.name)
            found += [
                findings.LoadMayCountTwice(event.name or name, load)
                for load in sorted(loads & topics if topics else loads)
            ]
            named.append(("event", event.name or name, topics))
    for place, name, topics in named:
        if place in ("hazard", "tree"):
            found += [findings.LoadMayCountTwice(name, load) for load in sorted(loads & topics)]
    found += _twins(named)
    for part in dam.structures.values() if dam.prior is None else ():
        for (first, one), (second, other) in combinations(part.modes.items(), 2):
            if (one.load, one.median, one.spread, one.fragility) == (
                other.load,
                other.median,
                other.spread,
                other.fragility,
            ):
                found.append(findings.MayCountTwice(one.name or first, other.name or second))
    if outside := dam.hazards.outside_dam:
        found += [
            findings.OutsideDamMayBeListed(study.name_of(above))
            for above in study.above(key)
            if study.dams[above].prior == outside.probability or study.dams[above].hazards.outside_dam
        ]
    return found[: 2 * _MOST_TWINS]


def _named_causes(dam: Dam) -> Iterator[tuple[str, str, set[str]]]:
    """Where each cause is entered, its name, and what it is about."""
    for key, hazard in dam.hazards.further.items():
        yield "hazard", hazard.name or key, _topics(key, hazard.name)
    for key, part in dam.structures.items():
        yield from (
            ("structure", mode.name or name, _topics(name, mode.name) - {"floods", "earthquakes"})
            for name, mode in part.modes.items()
        )
        if part.section:
            yield "structure", f"{part.name or key}: instability", {"stability"}
    for key, event in dam.fault_tree.events.items() if dam.fault_tree else ():
        if not event.link and event.kind in ("basic", "undeveloped"):
            yield "tree", event.name or key, _topics(key, event.name)


def _twins(named: list[tuple[str, str, set[str]]]) -> Iterator[Finding]:
    """Within one tree, or among the structures, a name may well recur."""
    for place, name, topics in (each for each in named if each[0] != "tree"):
        for other_place, other, other_topics in named:
            is_a_pair = place < other_place or (place == other_place == "hazard" and name < other)
            if is_a_pair and (name.lower() == other.lower() or topics & other_topics):
                yield findings.MayCountTwice(name, other)
