"""Which inputs can reach a result."""

from collections.abc import Iterable

from .classes import limit_field
from .model import CORRELATIONS, Study
from .step_gates import gates_in_use


def limit_path(study: Study, dam: str, structure: str | None = None) -> str:
    if study.goes_by_its_class(dam, structure):
        return f"limits.{limit_field(study.class_of(dam, structure))}"
    return "guideline.failure" if study.guideline.kind == "own" else "guideline.kind"


def dam_paths(study: Study, dam: str, *parts: str) -> list[str]:
    """Some parts of a dam, with its class and the limit that follows from it."""
    return [*(f"dams.{dam}.{part}" for part in (*parts, "consequence_class")), limit_path(study, dam)]


def failure_paths(study: Study, dam: str) -> list[str]:
    """All that reaches a dam's probability of failure: its own inputs, and those of the dams upstream."""
    keys = [dam, *study.above(dam)]
    return [*(path for key in keys for path in own_paths(study, key)), *correlation_paths(study, keys), "basin_events"]


def correlation_paths(study: Study, keys: Iterable[str]) -> list[str]:
    """Those of the loads that two of these dams have, if one of them can fail by that load."""
    dams = [study.dams[key] for key in keys]
    flooded = [dam for dam in dams if dam.floods or dam.pool_frequency]
    shaken = [
        dam
        for dam in dams
        if dam.hazards.earthquake or any(part.section and part.section.intensity for part in dam.structures.values())
    ]
    return [
        path
        for path, loaded in zip(CORRELATIONS, (flooded, shaken), strict=True)
        if len(loaded) > 1 and any(dam.prior is None for dam in loaded)
    ]


def own_paths(study: Study, key: str) -> list[str]:
    """A dam whose probability is entered still takes waves through its reservoir, and sends its own."""
    dam = study.dams[key]
    parts = ["prior", "induced", "downstream", "consequence_class", "induced_overrides"]
    meets_waves = dam.floods and (study.feeders[key] or dam.hazards.outside_dam)
    if dam.prior is None or meets_waves or any(part.consequence_class for part in dam.structures.values()):
        parts += ["spillway", "floods", "reservoir", "structures", "hazards", "fault_tree", "breach", "reach"]
        parts += ["pool_frequency", "counts_intervention"]
    else:
        parts += [f"structures.{name}.probability" for name in dam.structures]
        parts += [f"hazards.{name}" for name in ("further", "outside_dam") if getattr(dam.hazards, name)]
        if dam.induced is None or dam.breach.given():
            parts += ["breach", "reach", "reservoir"]
    return [f"dams.{key}.{part}" for part in parts]


def river_paths(study: Study) -> list[str]:
    limits = dict.fromkeys(
        limit_path(study, key, structure) for key, dam in study.dams.items() for structure in (None, *dam.structures)
    )
    own = (path for dam in study.dams for path in own_paths(study, dam))
    judged = risk_paths(study) if study.guideline.life_limits else []
    return [*own, *correlation_paths(study, study.dams), "basin_events", *limits, *judged]


def risk_paths(study: Study) -> list[str]:
    """What the risk to life takes beside the probabilities."""
    paths = ["guideline"]
    for key, dam in study.dams.items():
        parts = ["consequences", *(["reach", "breach"] if dam.consequences.is_warned_by_the_river else [])]
        parts += ["pool_frequency"] if dam.consequences.without_failure else []
        paths += [f"dams.{key}.{part}" for part in parts]
    return paths


def section_paths(study: Study, dam: str, structure: str) -> list[str]:
    section = study.dams[dam].structures[structure].section
    uses_curve = section and not section.intensity and study.dams[dam].hazards.earthquake
    parts = [
        f"structures.{structure}.section",
        "consequence_class",
        *(["hazards.earthquake.hazard"] if uses_curve else []),
    ]
    return [*(f"dams.{dam}.{part}" for part in parts), limit_path(study, dam, structure)]


def tree_paths(study: Study, dam: str) -> list[str]:
    tree = study.dams[dam].fault_tree
    assert tree
    paths = dam_paths(study, dam, "fault_tree")
    for event in tree.events.values():
        if event.source == "link" and event.link == "stability":
            paths += section_paths(study, dam, event.structure or "")
        elif event.source == "link" and event.link == "reservoir":
            paths += chain_paths(study, dam)
        elif event.source == "link":
            hazards = ["hazards"] if event.link == "combinations" else []
            paths += dam_paths(study, dam, "spillway", "floods", *hazards)
    return paths + [limit_path(study, dam, gate.structure) for gate in tree.gates.values() if gate.structure]


def chain_paths(study: Study, dam: str) -> list[str]:
    parts = ["spillway", "floods", "reservoir", "pool_frequency", "structures", "hazards.earthquake"]
    uses_gates = gates_in_use(study.dams[dam].modes)
    return dam_paths(study, dam, *parts, "counts_intervention", *(["fault_tree"] if uses_gates else []))
