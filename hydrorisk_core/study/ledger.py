"""What the engineer says of a dam's ledger: threats that are ruled out, and those still to be assessed."""

from typing import Literal

from . import fields as f
from .part import Part, Problem


class Ruling(Part):
    """It closes what a line leaves unanswered. A probability that is counted stays counted."""

    threat: Literal[
        "overtopping",
        "pool",
        "earthquake",
        "outlets",
        "weather",
        "wave",
        "outside_dam",
        "shaken_wave",
        "filling",
    ] = f.choice(
        "Threat",
        help="Pool is failure under the pool. Outlets is earthquake damage, followed by a flood. "
        "A shaken wave meets damaged outlets. "
        "Filling is a pool that the listed outlets cannot hold at its normal level.",
    )
    structure: str | None = f.text(
        "For the structure", None, refers_to="dams.*.structures", help="Left empty, it holds for all of them."
    )
    from_dam: str | None = f.text(
        "Wave from", None, refers_to="dams", help="The dam upstream where the wave starts, or enters the study."
    )
    reason: str = f.text("Reason", f.REQUIRED, help="It goes into the report.")

    def check(self) -> None:
        if not self.reason.strip():
            raise Problem("reason", "is empty, but a threat is ruled out only with a reason")


class KnownThreat(Part):
    name: str = f.text("Threat", f.REQUIRED)


class LedgerNotes(Part):
    no_verdict: str = f.text(
        "Give no verdict, because", help="With a reason here, the dam is called neither within its limit nor above it."
    )
    ruled_out: tuple[Ruling, ...] = f.table("Threats ruled out", most=500)
    not_assessed: tuple[KnownThreat, ...] = f.table(
        "Threats not yet assessed", most=500, help="Each is an open line, which keeps the dam from being cleared."
    )
