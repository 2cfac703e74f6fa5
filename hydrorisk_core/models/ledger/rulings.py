"""What the engineer's rulings do to a line."""

from collections.abc import Iterable
from dataclasses import replace

from ...study.ledger import Ruling
from .lines import Line, LineKey, State


def is_ruled_on(key: LineKey, ruling: Ruling) -> bool:
    return (ruling.threat, ruling.from_dam) == (key.threat, key.origin) and ruling.structure in (None, key.structure)


def _has_figure(line: Line) -> bool:
    return line.basis is not None or line.counted_in is not None


def can_be_ruled_out(line: Line) -> bool:
    """A ruling closes what is unanswered. It removes no counted probability, nor the doubt about one."""
    if line.key.threat not in Ruling.type_of("threat") or line.reason:
        return False
    if not _has_figure(line):
        return True
    return line.state is not State.OPEN and line.unanswered > 0


def ruled(line: Line, rulings: Iterable[Ruling]) -> Line:
    reason = next((ruling.reason for ruling in rulings if is_ruled_on(line.key, ruling)), "")
    if not reason or not can_be_ruled_out(line):
        return line
    if not _has_figure(line):
        return Line(line.key, State.RULED_OUT, None, reason=reason)
    return replace(line, state=State.COUNTED, gap=None, unanswered=0.0, reason=reason)
