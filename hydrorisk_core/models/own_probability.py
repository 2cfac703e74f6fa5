"""A dam's annual probability of failing from its own causes, without a breach of another dam of the study."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from .. import notation
from ..caching import cached
from ..methods.events import any_of
from ..study.model import Dam
from .fault_tree import TreeModel, tree_warnings
from .pool.breach_wave import BreachWave
from .pool.hydraulics import MILLION
from .pool.routed_dam import Cause, routed_dam
from .sections.limit_state import section_model
from .sections.reliability import failure_estimate
from .spillway.design_combinations import DesignCombinations

_A_LONG_WAVE = 30 * 86_400
"""In seconds: long enough that storage does not lower the pool."""


@dataclass
class OwnProbability:
    source: str = "computed"
    """entered, computed or none."""
    probability: float = 0.0
    causes: list[Cause] = field(default_factory=list)
    structures: dict[str, float] = field(default_factory=dict)
    """Each structure by itself, for its own class limit."""
    left_out: float = 0.0
    """About how much the study describes but this figure does not count; infinite if that cannot be said."""
    _warnings: list[Callable[[], Sequence[str]]] = field(default_factory=list)

    def add(self, probability: float, *causes: Cause) -> None:
        """An independent part, and what it is made of."""
        self.probability = any_of([self.probability, probability])
        self.causes += [cause for cause in causes if cause.probability > 0]

    def add_alone(self, cause: Cause) -> None:
        self.add(cause.probability, cause)
        if cause.structure:
            self.structures[cause.structure] = any_of([self.structures.get(cause.structure, 0.0), cause.probability])

    def warn(self, told: str | Callable[[], Sequence[str]], left_out: float = 0.0) -> None:
        """A function is called only when the warnings are shown."""
        self._warnings.append([told].copy if isinstance(told, str) else told)
        self.left_out += left_out

    def warnings(self) -> list[str]:
        return [told for source in self._warnings for told in source()]


def own_probability(dam: Dam, verdict_method: str) -> OwnProbability:
    if dam.prior is None:
        return computed_probability(dam, verdict_method)
    return OwnProbability("entered", dam.prior, [Cause("Entered", "Own failure, as entered", dam.prior, "cascade")])


@cached(512)
def computed_probability(dam: Dam, verdict_method: str) -> OwnProbability:
    """A dam that cannot be computed gets no verdict, and leaves the rest of the study usable."""
    own = OwnProbability()
    try:
        if dam.is_linked:
            _add_chain(own, dam, verdict_method)
        else:
            _add_unlinked(own, dam, verdict_method)
    except ValueError as error:
        own = OwnProbability("none")
        own.warn(str(error))
    return own


def _add_further_hazards(own: OwnProbability, dam: Dam) -> None:
    page = "combinations" if dam.spillway and dam.floods else "cascade"
    for key, hazard in dam.hazards.further.items():
        own.add_alone(Cause("Other", hazard.name or key, hazard.probability, page))


def _add_tree(own: OwnProbability, model: TreeModel, verdict_method: str) -> None:
    tree, values = model.tree, model.published if verdict_method == "published" else model.exact
    own.add(
        values[tree.top], *(Cause("Fault tree", tree.name_of(key), values[key], "fault_tree") for key in model.branches)
    )
    for key, gate in tree.gates.items():
        if gate.structure:
            own.structures[gate.structure] = any_of([own.structures.get(gate.structure, 0.0), values[key]])
    own.warn(partial(tree_warnings, model))


def _add_chain(own: OwnProbability, dam: Dam, verdict_method: str) -> None:
    chain, hazards = routed_dam(dam), dam.hazards
    total, causes = chain.causes()
    own.add(total, *causes)
    own.warn(chain.warnings)
    # A structure of the dam's own class cannot miss its limit unless the dam does.
    own.structures = {
        key: chain.structure_probability(key) for key, part in dam.structures.items() if part.consequence_class
    }
    _add_further_hazards(own, dam)
    if (outside := hazards.outside_dam) and outside.wave:
        volume = outside.volume * MILLION if outside.volume else outside.wave * _A_LONG_WAVE
        induced = chain.induced_by(BreachWave(outside.wave, volume, dam.breach.concurrent_flood))
        own.add_alone(Cause("Dam outside the study", "Its breach wave", outside.probability * induced, "reservoir"))
    if not any(mode.load == "pool" for part in dam.structures.values() for mode in part.modes.values()):
        overtopped = chain.exceeded(chain.reservoir.crest_level)
        if overtopped > total:
            own.warn(
                f"It is overtopped with probability {notation.annual(overtopped)}, and only its stability is "
                "checked then. Add a failure mode for scour or erosion.",
                overtopped,
            )
    if hazards.weather:
        own.warn(
            "Its weather loads count in the combinations alone. In the verdict, the structures' fragility "
            "must allow for them."
        )
    if (
        hazards.earthquake
        and not any(mode.load == "earthquake" for mode in chain.modes)
        and not any(part.section and part.section.intensity for part in dam.structures.values())
    ):
        own.warn(
            "It has an earthquake, but no structure that one can destroy.", DesignCombinations(dam).exact.earthquake
        )
    if dam.fault_tree:
        rest = TreeModel(dam, dam.fault_tree).beside_the_chain()
        _add_tree(own, rest, verdict_method)
        if replaced := [rest.tree.name_of(key) for key in rest.without if rest.tree.events[key].link != "reservoir"]:
            own.warn(
                "In the verdict, the routed floods and the fragility curves stand in for "
                f"{notation.listing(replaced)} of its fault tree."
            )


def _add_unlinked(own: OwnProbability, dam: Dam, verdict_method: str) -> None:
    """The fault tree speaks for the analyses if there is one; otherwise they are added up."""
    model = TreeModel(dam, dam.fault_tree) if dam.fault_tree else None
    links = {(event.link, event.structure) for event in model.tree.events.values()} if model else set()
    pages, hazards = {link for link, _ in links}, dam.hazards
    loads = DesignCombinations(dam) if dam.spillway and dam.floods else None
    if model:
        _add_tree(own, model, verdict_method)
    if loads and not model:
        _add_combinations(own, loads, verdict_method)
    elif "combinations" not in pages:
        _add_further_hazards(own, dam)
        if loads:
            exact = loads.exact
            unlinked = (
                exact.earthquake
                + exact.weather
                + exact.upstream
                + loads.under_floods.not_passed * ("spillway" not in pages)
            )
            if unlinked:
                own.warn(
                    f"Its fault tree gives its probability, and does not link to the {notation.annual(unlinked)} "
                    "of its spillway and combinations.",
                    unlinked,
                )
        elif hazards.outside_dam or hazards.weather:
            own.warn(
                "Its weather loads and any dam outside the study do not count until it has floods and a spillway.",
                math.inf,
            )
    for key, part in dam.structures.items():
        name = part.name or key
        if part.probability is not None:
            own.add_alone(Cause("Entered", f"{name}, as entered", part.probability, "cascade", key))
            continue
        if part.modes:
            own.warn(
                f"The failure modes of {name} do not count until the dam has floods, a spillway, a reservoir and "
                "a mode under the pool.",
                math.inf,
            )
        if part.section and ("stability", key) not in links:
            found = failure_estimate(section_model(dam, key))
            if model:
                own.warn(
                    f"Its fault tree does not link to the stability of {name}, {notation.annual(found.probability)}.",
                    found.probability,
                )
            else:
                own.add_alone(Cause("Pool and earthquake", f"{name}: instability", found.probability, "stability", key))
                own.warn(([] if found.converged else [f"Stability of {name}: {found.message}"]).copy)
    sections = any(part.section for part in dam.structures.values())
    if not (model or loads or sections or own.structures or hazards.further):
        own.source = "none"
    elif not (model or loads):
        is_shaken = hazards.earthquake and not sections
        own.warn(
            f"Its probability leaves out overtopping{' and earthquakes' if is_shaken else ''}, since it has no "
            "floods or no spillway.",
            math.inf if is_shaken else 0.0,
        )


def _add_combinations(own: OwnProbability, loads: DesignCombinations, verdict_method: str) -> None:
    parts = loads.published if verdict_method == "published" else loads.exact
    own.add(
        loads.with_beyond_capacity(parts),
        Cause("Flood", "Flood with failed outlets", parts.flood, "spillway"),
        Cause("Flood", "Flood beyond full capacity", loads.under_floods.beyond_capacity, "spillway"),
        Cause("Earthquake", "Earthquake, then flood", parts.earthquake, "combinations"),
        Cause("Weather", "Waves, temperature or ice at a high pool", parts.weather, "combinations"),
        Cause("Dam outside the study", "Breach wave not passed", parts.upstream, "combinations"),
        Cause("Other", "Further hazards", parts.further, "combinations"),
    )
    own.warn(loads.under_floods.warnings)
