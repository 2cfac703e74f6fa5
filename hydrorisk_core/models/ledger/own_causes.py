"""The lines of a dam's own causes: all but the waves from other dams of the study, and basin-wide events."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ...caching import cached
from ...study.model import Dam
from .. import findings
from ..floods import larger_unused_floods
from . import hazard_claims, structure_claims, tree_claims
from .lines import Basis, Ledger, Line, LineKey, State, bounded, counted, counted_in, left_open
from .routing_gaps import routing_gaps
from .rulings import ruled
from .threats import Scope, described_lines

Claim = Callable[[Scope], Iterable[Line]]
CLAIMS: tuple[Claim, ...] = (
    structure_claims.under_the_pool,
    routing_gaps,
    structure_claims.unrouted_sections,
    structure_claims.sections_overtopped,
    structure_claims.shaking,
    structure_claims.entered_structures,
    hazard_claims.design_combinations,
    hazard_claims.nothing_to_jam,
    hazard_claims.further_hazards,
    hazard_claims.outside_dam,
    tree_claims.fault_tree,
)
WHOLE_DAM = LineKey("entered")
_NOT_ITS_OWN = ("outside_dam", "wave", "basin_event")


@cached(4096)
def own_ledger(scope: Scope) -> Ledger:
    return _ledger(scope, is_entered=scope.dam.prior is not None and not scope.structure)


@cached(512)
def computed_ledger(dam: Dam, method: str) -> Ledger:
    """What the dam's description gives, whether or not an entered probability replaces it."""
    return own_ledger(Scope(dam, method)) if dam.prior is None else _ledger(Scope(dam, method), is_entered=False)


def is_assessed(ledger: Ledger) -> bool:
    """Something is counted for the dam's own causes."""
    return any(line.basis and line.key.threat not in _NOT_ITS_OWN for line in ledger.lines)


def _ledger(scope: Scope, is_entered: bool) -> Ledger:
    lines = {line.key: line for line in described_lines(scope)}
    if is_entered:
        lines = {line.key: line for line in _under_an_entered_probability(scope, lines.values())}
    refusal = None
    for claim in (hazard_claims.outside_dam,) if is_entered else CLAIMS:
        try:
            lines |= {line.key: line for line in claim(scope)}
        except ValueError as error:
            # Its lines stay open, and the rest of the study stays usable.
            refusal = findings.Refused(str(error))
    found = [line.doubted(refusal) if line.gap == findings.Unclaimed() else line for line in lines.values()]
    if refusal and all(line.gap != refusal for line in found):
        found.append(left_open(LineKey("refused"), refusal))
    found = [ruled(line, scope.dam.ledger.ruled_out) for line in found]
    found += [
        left_open(LineKey("not_assessed", item=str(row)), findings.ListedAsNotAssessed())
        for row in range(len(scope.dam.ledger.not_assessed))
    ]
    ledger = Ledger.of(found)
    if not (is_entered or ledger.in_state(State.OPEN)):
        ledger = replace(ledger, lines=(*found, *_by_the_other_floods(scope, ledger)))
    if scope.structure or is_assessed(ledger) or ledger.in_state(State.OPEN):
        return ledger
    return replace(ledger, lines=(left_open(WHOLE_DAM, findings.NothingToAssess()), *found))


def _by_the_other_floods(scope: Scope, ledger: Ledger) -> Iterator[Line]:
    """A few percent more discharge can be ten times the probability."""
    if not (floods := scope.dam.floods):
        return

    def upper_sum_by(rival: findings.FloodSourcesDisagree) -> float:
        other = scope.dam.revised(floods=floods.revised(source=rival.unused))
        return _ledger(replace(scope, dam=other), is_entered=False).bounds.upper

    more = {rival: upper_sum_by(rival) - ledger.bounds.upper for rival in larger_unused_floods(floods)}
    if more and more[worst := max(more, key=more.__getitem__)] > 0:
        yield bounded(LineKey("other_floods"), more[worst], worst)


def _under_an_entered_probability(scope: Scope, described: Iterable[Line]) -> Iterator[Line]:
    """It covers the dam's own causes, but cannot be less than what is entered for one of them."""
    dam = scope.dam
    assert dam.prior is not None
    structures = [part.probability or 0.0 for part in dam.structures.values()]
    entered = max([dam.prior, *structures])
    together = min(sum(structures) + sum(hazard.probability for hazard in dam.hazards.further.values()), 1.0)
    doubt = findings.EnteredBelowDescribed(dam.prior, together)
    yield counted(WHOLE_DAM, entered, Basis.ENTERED).with_upper(together, doubt)
    for line in described:
        if line.key.threat == "outside_dam":
            yield line
        elif line.state is not State.NOT_DESCRIBED:
            yield counted_in(line.key, WHOLE_DAM)
