"""A dam's annual probability of failing from its own causes, without a breach of another dam of the study."""

from dataclasses import dataclass

from .. import notation
from ..caching import cached
from ..methods.events import any_of
from ..study.model import Dam
from .combined_loads import CombinedLoads
from .fault_tree import tree_warnings
from .section_model import section_model
from .section_reliability import failure_estimate
from .tree_model import TreeModel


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
    """A dam that cannot be computed gets no verdict, and leaves the rest of the study usable."""
    try:
        return (
            _from_tree(TreeModel(dam, dam.fault_tree), verdict_method)
            if dam.fault_tree
            else _from_analyses(dam, verdict_method)
        )
    except ValueError as error:
        return OwnProbability(warnings=(str(error),))


def _from_tree(model: TreeModel, verdict_method: str) -> OwnProbability:
    dam, tree = model.dam, model.tree
    values = model.published if verdict_method == "published" else model.exact
    causes = [
        Cause("Fault tree", tree.name_of(key), values[key], "fault_tree") for key in model.branches if values[key] > 0
    ]
    links = {(tree.events[key].link, tree.events[key].structure) for key in model.linked}
    unlinked = [
        f"the stability of {part.name or key}"
        for key, part in dam.structures.items()
        if part.section and ("stability", key) not in links
    ]
    if dam.spillway and dam.floods and all(link == "stability" for link, _ in links):
        unlinked.append("its spillway")
    warnings = [f"Its fault tree gives its probability, and does not link to {notation.listing(unlinked)}."] * bool(
        unlinked
    )
    return OwnProbability(values[tree.top], tuple(causes), "computed", (*warnings, *tree_warnings(model)))


def _from_analyses(dam: Dam, verdict_method: str) -> OwnProbability:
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
