"""The lines that the engineer can rule on."""

from collections.abc import Iterable

from ...models.ledger.lines import LineKey, State
from ...models.ledger.rulings import can_be_ruled_out
from ...models.verdict.verdicts import verdicts_of
from ...study.model import Study
from ...study.origins import edit
from ..wording.lines import line_name

_FIRST = (State.OPEN, State.BOUNDED, State.NOT_DESCRIBED)


def lines_to_rule_on(study: Study, dams: Iterable[str]) -> dict[tuple[str, LineKey], str]:
    """Each with its name, those that stand in the way of a verdict first."""
    verdicts, names = verdicts_of(study, with_mean=False), study.distinct_names()
    lines = [(dam, line) for dam in dams for part in verdicts.of(dam).parts for line in part.account.ledger.lines]
    return {
        (dam, line.key): f"{names[dam]} › {line_name(study, dam, line.key)} ({state.value})"
        for state in _FIRST
        for dam, line in lines
        if line.state is state and can_be_ruled_out(line)
    }


def with_ruling(study: Study, dam: str, line: LineKey, reason: str) -> Study:
    if not reason.strip():
        raise ValueError("A threat is ruled out only with a reason.")
    ruling = {"threat": line.threat, "structure": line.structure, "from_dam": line.origin, "reason": reason.strip()}
    return edit(study, {f"dams.{dam}.ledger.ruled_out": [*study.dams[dam].ledger.ruled_out, ruling]})
