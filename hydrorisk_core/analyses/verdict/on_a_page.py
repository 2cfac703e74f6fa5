"""The dam's one verdict beside a page's own figure, with the steps that lead from the one to the other."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ...models.ledger.lines import Ledger, Line, union
from ...models.pool.annual_pool import annual_pool
from ...models.verdict.verdicts import Verdicts, verdicts_of
from ...study.model import Dam
from ...study.placeholders import is_withheld
from ..result import DamVerdict, Result, Subject
from .sentences import failed_checks, verdict_sentence

_FLOOD_LINES = ("overtopping", "pool")
_OWN_FIGURES = {
    "spillway": "Flood not passed",
    "combinations": "Design combination exceeded",
    "stability": "Loss of stability under its own pool",
    "fault_tree": "Top event",
    "event_trees": "By its event trees",
}


def with_verdict(result: Result, verdicts: Verdicts, subject: Subject) -> Result:
    """A page's own figure can stand above the limit, but is never called within it unless the dam is."""
    dam = subject.dam
    assert dam

    @cache
    def verdict() -> DamVerdict:
        at_once = verdicts_of(verdicts.study, with_mean=False)
        needed = verdicts if at_once.of(dam).is_waiting else at_once
        of_the_dam = needed.of(dam)
        steps = tuple(_steps(result, subject, verdicts.study.dams[dam], of_the_dam.whole.account.ledger))
        return DamVerdict(
            of_the_dam.standing,
            verdict_sentence(needed, dam),
            steps,
            failed_checks(verdicts.study, dam),
            of_the_dam.is_waiting,
        )

    def standing() -> str:
        needs_the_dam = result.standing == "within" or is_withheld(verdicts.study, dam)
        return verdict().standing if needs_the_dam else result.standing

    return replace(result, judgement=standing, give_verdict=verdict)


def _steps(result: Result, subject: Subject, dam: Dam, ledger: Ledger) -> Iterator[tuple[str, float]]:
    def lines(*threats: str) -> list[Line]:
        return [line for line in ledger.lines if line.key.threat in threats and line.basis]

    if subject.analysis in _OWN_FIGURES and not math.isnan(result.figures[0].value):
        yield _OWN_FIGURES[subject.analysis], result.figures[0].value
    if dam.prior is not None:
        yield "Own causes, as entered", union(lines("entered"))
    elif subject.analysis == "stability":
        causes = (cause for line in ledger.lines if line.key.structure == subject.structure for cause in line.causes)
        if dam.is_linked and (parts := [cause.probability for cause in causes if cause.kind == "section"]):
            yield f"Under the {'entered' if dam.pool_frequency else 'routed'} pool", sum(parts)
    elif subject.analysis == "fault_tree":
        if dam.accident_tree and (counted := union(lines("fault_tree"))) != result.figures[0].value:
            is_published = result.study.verdict_method == "published"
            yield "As the paper's method counts it" if is_published else "Less what has a line of its own", counted
    elif dam.is_linked and lines(*_FLOOD_LINES) and subject.analysis != "event_trees":
        if dam.crest_level is not None and dam.crest_level <= (pool := annual_pool(dam)).edges[-1]:
            yield "Pool over the crest", pool.exceeded(dam.crest_level)
        if lines("overtopping"):
            yield "Breach by overtopping", union(lines("overtopping"))
    yield "The dam fails, from any cause counted", ledger.probability
