"""Failure modes that can be added by name. Their numbers are invented, and are marked so."""

from dataclasses import dataclass
from typing import Any

from scipy.special import ndtri

_AT_NORMAL_POOL, _AT_THE_CREST = 1e-6, 1e-2
_LEAST_FREEBOARD = 0.5
_OVER_THE_CREST = {"threat": "overtopping", "measured_from": "crest"}
_UNDER_THE_POOL = "The curve gives 1 in a million at the normal pool and 1 in 100 at the crest, and follows both."


@dataclass(frozen=True)
class OfferedMode:
    name: str
    fields: dict[str, Any]
    help: str

    @property
    def is_tied(self) -> bool:
        return "median" not in self.fields


OFFERED_MODES = {
    "overtopping": OfferedMode(
        "Overtopping",
        _OVER_THE_CREST | {"median": 0.5, "spread": 0.25},
        "An embankment washes out. It fails half the time under 0.5 m of overflow.",
    ),
    "scour": OfferedMode(
        "Scour at the toe",
        _OVER_THE_CREST | {"median": 3, "spread": 1},
        "Overflow undermines a concrete dam. It fails half the time under 3 m.",
    ),
    "erosion": OfferedMode("Internal erosion", {"threat": "other"}, _UNDER_THE_POOL),
    "foundation": OfferedMode("Piping through the foundation", {"threat": "other"}, _UNDER_THE_POOL),
    "slope": OfferedMode("Slope failure", {"threat": "other"}, _UNDER_THE_POOL),
    "shaking": OfferedMode(
        "Failure in an earthquake",
        {"load": "earthquake", "median": 0.6, "spread": 0.5},
        "By slumping, cracking or liquefaction. It fails half the time at 0.6 g, and needs a hazard curve.",
    ),
}


def tied_curve(normal_level: float, crest_level: float) -> dict[str, float]:
    """The median and the spread of a normal fragility through the two points."""
    freeboard = max(crest_level - normal_level, _LEAST_FREEBOARD)
    spread = freeboard / float(ndtri(_AT_THE_CREST) - ndtri(_AT_NORMAL_POOL))
    median = normal_level - spread * float(ndtri(_AT_NORMAL_POOL))
    return {"median": round(median, 3), "spread": round(spread, 3)}
