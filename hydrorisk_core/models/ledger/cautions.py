"""What a reviewer should know beside a dam's verdict, though it moves no line."""

from collections.abc import Iterator
from contextlib import suppress

from ...study.model import Dam, Study
from ...study.step_gates import gates_in_use
from .. import findings
from ..findings import Finding
from ..floods import leaves_history_out
from ..pool.checks import entered_pool_findings, routing_findings
from ..sections.limit_state import section_model
from ..sections.load_cases import failed_cases
from ..sections.reliability import section_findings
from ..seepage import few_readings
from ..spillway.under_floods import SpillwayUnderFloods
from ..structures import structure_failures
from .double_counting import counted_twice
from .lines import Ledger
from .own_causes import computed_ledger
from .rulings import is_ruled_on
from .threats import Scope
from .tree_claims import TreeLinks


def design_checks(dam: Dam) -> Iterator[Finding]:
    """The deterministic checks that the dam fails."""
    with suppress(ValueError):
        if dam.floods and dam.spillway and (too_small := SpillwayUnderFloods.of(dam).below_check_flood):
            yield too_small
    for key, part in dam.structures.items():
        if part.section:
            for case, mode in failed_cases(section_model(dam, key)):
                required = getattr(case.required, mode)
                yield findings.LoadCaseFails(part.name or key, case.name, mode, case.smallest(mode), required)


def cautions(study: Study, key: str, ledgers: list[Ledger]) -> list[Finding]:
    """`ledgers` are the dam's, and then those of its structures."""
    dam, found = study.dams[key], list[Finding]()
    # A model that refuses has left its lines open, and they give its reason.
    for source in (_entered_figures, _from_the_models):
        with suppress(ValueError):
            found += source(dam, study.verdict_method)
    found += counted_twice(study, key, ledgers[0])
    closed = [line.key for ledger in ledgers for line in ledger.lines if line.reason]
    for row, ruling in enumerate(dam.ledger.ruled_out, 1):
        if not any(is_ruled_on(line, ruling) for line in closed):
            found.append(findings.IdleRuling(row))
    return list(dict.fromkeys(found))


def percentiles_in_use(dam: Dam) -> dict[str, Finding]:
    """Each range that is held at one percentile, by its path from the dam."""
    parts = {name: (name, getattr(dam, name)) for name in ("floods", "pool_frequency", "consequences")}
    for path, mode in dam.modes.items():
        parts |= {f"{path}.steps.{key}": (step.name or key, step) for key, step in mode.steps.items()}
    return {
        path: findings.PercentileInUse(name)
        for path, (name, part) in parts.items()
        if part and part.percentile is not None
    }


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
    if dam.floods and leaves_history_out(dam.floods):
        yield findings.HistoryLeftOut()
    if dam.pool_frequency:
        yield from entered_pool_findings(dam)
    elif dam.is_linked:
        yield from routing_findings(dam)
        if lone := SpillwayUnderFloods.of(dam).lone_common_cause:
            yield lone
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
        yield from filter(None, [few_readings(links.rest)])
        tree = links.whole.tree
        if tree.top in gates_in_use(dam.modes):
            yield findings.TopIsAlsoAStep(tree.name_of(tree.top))
        if dam.is_linked and (
            names := [tree.name_of(key) for key in links.taken_out if tree.events[key].link != "reservoir"]
        ):
            yield findings.LinksReplaced(tuple(names))
