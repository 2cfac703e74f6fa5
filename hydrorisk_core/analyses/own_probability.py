"""A dam's annual probability of failing from its own causes, without a breach of another dam of the study."""

from dataclasses import dataclass

from ..caching import cached
from ..methods.events import any_of
from ..study.model import Dam
from .combined_loads import CombinedLoads
from .section_model import section_model
from .section_reliability import failure_estimate


@dataclass(frozen=True)
class Cause:
    hazard: str
    mode: str
    probability: float
    analysis: str
    """The analysis that gives it, or "cascade" for a probability entered there."""
    structure: str | None = None


@dataclass(frozen=True)
class OwnProbability:
    probability: float = 0.0
    causes: tuple[Cause, ...] = ()
    source: str = "none"
    """entered, computed or none."""
    warnings: tuple[str, ...] = ()
    is_partial: bool = False
    """A hazard that the study names could not be counted."""


def own_probability(dam: Dam, verdict_method: str) -> OwnProbability:
    if dam.prior is not None:
        return OwnProbability(
            dam.prior, (Cause("Entered", "Own failure, as entered", dam.prior, "cascade"),), "entered"
        )
    return computed_probability(dam, verdict_method)


@cached(512)
def computed_probability(dam: Dam, verdict_method: str) -> OwnProbability:
    causes: list[Cause] = []
    independent: list[float] = []
    warnings: list[str] = []
    if dam.spillway and dam.floods:
        loads = CombinedLoads(dam)
        parts = loads.published if verdict_method == "published" else loads.exact
        causes += [
            Cause("Flood", "Flood with failed outlets", parts.flood, "spillway"),
            Cause("Flood", "Flood beyond full capacity", loads.scheme.beyond_capacity, "spillway"),
            Cause("Earthquake", "Earthquake, then flood", parts.earthquake, "combinations"),
            Cause("Weather", "Waves, temperature or ice at a high pool", parts.weather, "combinations"),
            Cause("Dam outside the study", "Breach wave not passed", parts.upstream, "combinations"),
            Cause("Other", "Further hazards", parts.further, "combinations"),
        ]
        independent.append(loads.with_beyond_capacity(parts))
        warnings += loads.scheme.warnings()
    else:
        for key, hazard in dam.hazards.further.items():
            causes.append(Cause("Other", hazard.name or key, hazard.probability, "cascade"))
            independent.append(hazard.probability)
    for key, structure in dam.structures.items():
        if structure.section:
            found = failure_estimate(section_model(dam, key))
            causes.append(
                Cause(
                    "Pool and earthquake", f"Instability: {structure.name or key}", found.probability, "stability", key
                )
            )
            independent.append(found.probability)
            warnings += [] if found.converged else [f"Stability of {structure.name or key}: {found.message}"]
    if not causes:
        return OwnProbability()
    is_partial = False
    if not (dam.spillway and dam.floods):
        is_partial = bool(dam.hazards.outside_dam or dam.hazards.weather or dam.hazards.earthquake)
        left_out = "overtopping and its other hazards" if is_partial else "overtopping"
        warnings.append(f"Its probability leaves out {left_out}, since it has no floods or no spillway.")
    return OwnProbability(
        any_of(independent),
        tuple(cause for cause in causes if cause.probability > 0),
        "computed",
        tuple(warnings),
        is_partial,
    )
