"""A dam's annual probability of failing from its own causes, without a breach of another dam of the study."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .. import notation
from ..caching import cached
from ..methods.events import any_of
from ..study.model import Dam
from .chain import BreachWave, Cause, chain_of
from .combined_loads import CombinedLoads
from .fault_tree import tree_warnings
from .hydraulics import MILLION
from .section_model import section_model
from .section_reliability import failure_estimate
from .tree_model import TreeModel

_A_LONG_WAVE = 30 * 86_400
"""In seconds: long enough that storage does not lower the pool."""


@dataclass(frozen=True)
class OwnProbability:
    probability: float = 0.0
    causes: tuple[Cause, ...] = ()
    source: str = "none"
    """entered, computed or none."""
    warnings: Callable[[], Sequence[str]] = tuple
    """Worked out only when they are shown."""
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
        if dam.is_linked:
            return _from_chain(dam, verdict_method)
        if dam.fault_tree:
            return _from_tree(TreeModel(dam, dam.fault_tree), verdict_method)
        return _from_analyses(dam, verdict_method)
    except ValueError as error:
        return OwnProbability(warnings=[str(error)].copy)


def _from_chain(dam: Dam, verdict_method: str) -> OwnProbability:
    chain = chain_of(dam)
    total, causes = chain.causes()
    others = [
        Cause("Other", hazard.name or key, hazard.probability, "combinations")
        for key, hazard in dam.hazards.further.items()
    ]
    if (outside := dam.hazards.outside_dam) and outside.wave:
        volume = outside.volume * MILLION if outside.volume else outside.wave * _A_LONG_WAVE
        induced = chain.induced_by(BreachWave(outside.wave, volume, dam.breach.concurrent_flood))
        others.append(Cause("Dam outside the study", "Its breach wave", outside.probability * induced, "reservoir"))
    total = any_of([total, *(cause.probability for cause in others)])
    if not dam.fault_tree:
        return OwnProbability(total, (*causes, *others), "computed", chain.warnings)
    rest = _from_tree(TreeModel(dam, dam.fault_tree).beside_the_chain(), verdict_method)
    return OwnProbability(
        any_of([total, rest.probability]),
        (*causes, *others, *rest.causes),
        "computed",
        lambda: [*chain.warnings(), *rest.warnings()],
    )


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
        unlinked and not dam.is_linked
    )
    return OwnProbability(values[tree.top], tuple(causes), "computed", lambda: [*warnings, *tree_warnings(model)])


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
    if any(structure.modes or structure.probability is not None for structure in dam.structures.values()):
        warnings.append(
            "Its structures' failure modes do not count until it has floods, a spillway, a reservoir and a mode "
            "under the pool."
        )
    if not causes:
        return OwnProbability(warnings=warnings.copy)
    is_partial = False
    if not (dam.spillway and dam.floods):
        is_partial = bool(dam.hazards.outside_dam or dam.hazards.weather or dam.hazards.earthquake)
        left_out = "overtopping and its other hazards" if is_partial else "overtopping"
        warnings.append(f"Its probability leaves out {left_out}, since it has no floods or no spillway.")
    return OwnProbability(
        any_of(independent),
        tuple(cause for cause in causes if cause.probability > 0),
        "computed",
        warnings.copy,
        is_partial,
    )
