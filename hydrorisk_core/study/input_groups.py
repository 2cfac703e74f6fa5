"""Which inputs go together on a page of sliders."""

from collections.abc import Iterator

from .crest import crest_path
from .floods import SOURCES
from .inputs_that_reach import correlation_paths
from .log_moments import LogFit
from .model import Study
from .paths import Place, locate

Groups = dict[str, list[str]]
_DAMS_A_GROUP = 4
_MOST_KEY_EVENTS = 6
_MOST_MAIN_INPUTS = 8
_MOST_FAVOURED_DAMS = 50
_CENTRES = ("mean", "mode", "minimum")
_RATES = ("mechanical_failure", "hoist_failure_rate", "gate_failure_rate", "drive_failure_rate")


def main_rate(study: Study, dam: str) -> Place:
    """The first failure rate that is in use, in the order of opening."""
    rows = [row for row in locate(study, f"dams.{dam}.spillway.outlets").children() if row.value.count]
    rates = [row.child(name) for row in rows for name in _RATES]
    return next((rate for rate in rates if rate.value), rates[1] if rates[0].value is None else rates[0])


def outlet_inputs(study: Study, dam: str) -> list[str]:
    rate = main_rate(study, dam).path
    row = rate.rpartition(".")[0]
    return [rate, f"{row}.test_interval", f"{row}.common_cause", f"dams.{dam}.spillway.power_loss"]


def flood_inputs(dam: str) -> list[str]:
    return [f"dams.{dam}.floods.frequency_factor", f"dams.{dam}.floods.size_factor"]


def key_inputs(study: Study, key: str) -> list[str]:
    """The few inputs of a dam that an engineer reaches for first."""
    dam, path = study.dams[key], f"dams.{key}"
    found = [f"{path}.prior"]
    if dam.prior is None:
        if dam.spillway and dam.floods:
            found += outlet_inputs(study, key) + flood_inputs(key)
        if dam.is_routed:
            start = "normal_level" if dam.reservoir and dam.reservoir.start_level is None else "start_level"
            found.append(f"{path}.reservoir.{start}")
        events = list(dam.fault_tree.events.items()) if dam.fault_tree and not dam.is_routed else []
        found += [f"{path}.fault_tree.events.{name}.probability" for name, _ in events[:_MOST_KEY_EVENTS]]
        found += [f"{path}.{name}.steps" for name, mode in dam.modes.items() if mode.steps and not dam.is_routed]
        for name, structure in dam.structures.items():
            if structure.section:
                found += [f"{path}.structures.{name}.section.friction.mean"]
    if dam.downstream:
        found.append(f"{path}.induced")
    return found + _wave_inputs(study, key)


def _wave_inputs(study: Study, key: str) -> list[str]:
    dam = study.dams[key]
    if not dam.downstream or dam.induced is not None:
        return []
    if not dam.reach:
        return [f"dams.{key}.breach.attenuation"]
    return [f"dams.{key}.reach.{'travel_time' if dam.reach.travel_time else 'length'}"]


def _link_inputs(study: Study, key: str) -> list[str]:
    """What moves a dam's place in the cascade when its probabilities are computed."""
    dam = study.dams[key]
    rate = [main_rate(study, key).path] if dam.prior is None and dam.spillway and dam.floods else []
    return rate + _wave_inputs(study, key)


def _distinct(pairs: Iterator[tuple[str, list[str]]]) -> Groups:
    groups: Groups = {}
    for label, paths in pairs:
        groups[label if label not in groups else f"{label} ({len(groups) + 1})"] = paths
    return groups


def by_dam(study: Study) -> Groups:
    dams = {name: key_inputs(study, key) for key, name in study.distinct_names().items()}
    trees = _distinct(
        (f"{study.name_of(key)}: {mode.name or path.rpartition('.')[2]}", [f"dams.{key}.{path}.steps"])
        for key, dam in study.dams.items()
        for path, mode in dam.modes.items()
        if mode.steps
    )
    limits = {"Class limits": ["limits"]} | ({"Guideline": ["guideline"]} if study.guideline.kind == "own" else {})
    shared = correlation_paths(study, study.dams)
    return dams | trees | ({"Shared floods and earthquakes": shared} if shared else {}) | limits


def river_groups(study: Study) -> Groups:
    def batches() -> Iterator[tuple[str, list[str]]]:
        keys, shared = list(study.dams), correlation_paths(study, study.dams)
        for start in range(0, len(keys), _DAMS_A_GROUP):
            batch = keys[start : start + _DAMS_A_GROUP]
            label = " to ".join(dict.fromkeys([study.name_of(batch[0]), study.name_of(batch[-1])]))
            links = [(key, name) for key in batch for name in ("prior", "induced")]
            yield (
                label,
                shared
                + [f"dams.{key}.{name}" for key, name in links if name == "prior" or study.dams[key].downstream]
                + [path for key in batch for path in _link_inputs(study, key)],
            )
        for key, dam in study.dams.items():
            if dam.downstream and dam.breach.given():
                yield f"Wave from {study.name_of(key)}", [f"dams.{key}.breach", f"dams.{key}.reach"]
        for key, event in study.basin_events.items():
            yield f"Event: {event.name or key}", [f"basin_events.{key}"]

    return _distinct(batches())


def spillway_groups(study: Study, dam: str) -> Groups:
    rows = locate(study, f"dams.{dam}.spillway.outlets").children()
    main = [*outlet_inputs(study, dam), *flood_inputs(dam)]
    outlets = _distinct((f"Outlets: {row.spec.label}", [row.path]) for row in rows)
    return {"Main inputs": main, **outlets, "Floods": flood_paths(study, dam)}


def flood_paths(study: Study, dam: str) -> list[str]:
    floods = locate(study, f"dams.{dam}.floods")
    unused = {*SOURCES} - {floods.value.curve_source} | {"record", "log_moments", "historic", "thresholds"}
    paths = [child.path for child in floods.children() if child.key not in unused]
    if floods.value.curve_source == "log_moments":
        paths += [f"{floods.path}.log_moments.{name}" for name in LogFit.specs()]
    return paths


def reservoir_groups(study: Study, dam: str) -> Groups:
    path = f"dams.{dam}"
    levels = [
        f"{path}.reservoir.{name}"
        for name in ("start_level", "normal_level", "rise_time", "crest_level", "crest_length")
    ]
    modes = _distinct(
        (f"Fragility: {part.spec.label}", [f"{part.path}.modes"])
        for part in locate(study, f"{path}.structures").children()
        if part.value.modes
    )
    if study.dams[dam].pool_frequency:
        return modes | {"Crest": [crest_path(study, dam)]}
    main = [*outlet_inputs(study, dam), *flood_inputs(dam), *levels[:3]]
    weights = [f"{shape.path}.weight" for shape in locate(study, f"{path}.reservoir.shapes").children()]
    shapes = {"Shapes of the floods": weights} if len(weights) > 1 else {}
    return spillway_groups(study, dam) | {"Main inputs": main, "Reservoir": levels, **shapes, **modes}


def step_groups(study: Study, dam: str, mode: str) -> Groups:
    """`mode` is a path from the dam. The events below a step's gate move it too."""
    found = study.dams[dam]
    gates = [step.gate for step in found.modes[mode].steps.values() if step.gate]
    events = sorted({key for gate in gates for key in found.fault_tree.events_below(gate)} if found.fault_tree else ())
    return {"Steps": [f"dams.{dam}.{mode}.steps", *(f"dams.{dam}.fault_tree.events.{key}" for key in events)]}


def combination_groups(study: Study, dam: str) -> Groups:
    hazards = locate(study, f"dams.{dam}.hazards")
    quake = [f"{hazards.path}.earthquake.{name}" for name in ("return_period", "window")]
    main = [*outlet_inputs(study, dam)[:2], *flood_inputs(dam), *(quake if hazards.value.earthquake else [])]
    parts = {child.spec.label: [child.path] for child in hazards.children() if child.value}
    return spillway_groups(study, dam) | {"Main inputs": main} | parts


def section_groups(study: Study, path: str) -> Groups:
    variables = [child for child in locate(study, path).children() if child.spec.kind == "variable" and child.value]
    centres = [
        next(each.path for name in _CENTRES if (each := child.child(name)).value is not None) for child in variables
    ]
    main = [
        centre
        for centre, child in zip(centres, variables, strict=True)
        if child.is_given or child.key == "anchor_force"
    ][:_MOST_MAIN_INPUTS]
    random = {child.spec.label: [child.path] for child in variables if child.value.distribution != "fixed"}
    zones = {f"Zone: {zone.spec.label}": [zone.path] for zone in locate(study, f"{path}.zones").children()}
    settings = [child.path for child in locate(study, path).children() if child.spec.is_numeric]
    others = [*(centre for centre in centres if centre not in main), *settings, f"{path}.correlations"]
    return {"Main inputs": main, **random, **zones, "All other inputs": others}


def consequence_groups(study: Study) -> Groups:
    """Consequences get sliders once they are stated, so that nobody takes a slider for the place to state them."""
    keys = [key for key, dam in study.dams.items() if dam.consequences.given()]
    batches = (keys[start : start + _DAMS_A_GROUP] for start in range(0, len(keys), _DAMS_A_GROUP))
    groups = _distinct(
        (f"Consequences from {study.name_of(batch[0])} on", [f"dams.{key}.consequences" for key in batch])
        for batch in batches
    )
    return groups | by_dam(study) | ({"Limit lines": ["risk_limits"]} if study.river_lines else {})


def favourites_first(study: Study, places: list[Place]) -> list[Place]:
    favourites = [path for key in list(study.dams)[:_MOST_FAVOURED_DAMS] for path in key_inputs(study, key)]
    rank = {path: index for index, path in enumerate(favourites)}
    return sorted(places, key=lambda place: rank.get(place.path, len(rank)))
