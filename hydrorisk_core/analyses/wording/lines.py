"""What the lines of a ledger, and the causes within them, are called."""

from ...models.ledger.lines import Basis, Cause, Line, LineKey
from ...study.model import Study

THREATS = {
    "overtopping": "Overtopping",
    "pool": "Failure under the pool",
    "stability": "Loss of stability",
    "earthquake": "Earthquake",
    "outlets": "Earthquake damage to the outlets",
    "weather": "Waves, temperature and ice",
    "gates": "Gates that jam",
    "rating": "Outlets without a rating",
    "filling": "A pool that the ordinary flow raises",
    "recession": "Flood after the hydrograph's end",
    "start": "Floods that start from the normal pool",
    "high_stands": "High pools that come in most years",
    "crest_flow": "Flow over the crest, counted once",
    "other_floods": "Floods by the source that is not in use",
    "refused": "A check that cannot be computed",
    "fault_tree": "Fault tree's causes",
    "loose_events": "Events cut off from the fault tree's top",
}
_HAZARDS = {
    "overtopping": "Flood",
    "pool": "Flood",
    "stability": "Pool and earthquake",
    "earthquake": "Earthquake",
    "outlets": "Earthquake",
    "weather": "Weather",
    "further": "Other",
    "fault_tree": "Fault tree",
    "entered": "Entered",
    "outside_dam": "Dam outside the study",
    "basin_event": "Basin-wide event",
    "wave": "Breach upstream",
}
_UNNAMED = {
    "failed_outlets": "Flood with failed outlets",
    "beyond_capacity": "Flood beyond full capacity",
    "outlets": "Earthquake, then flood",
    "weather": "Waves, temperature or ice at a high pool",
    "outside_dam": "Wave from a dam outside the study",
    "wave": "Wave from upstream",
}


def structure_name(study: Study, dam: str, structure: str) -> str:
    return study.dams[dam].structures[structure].name or structure


def line_name(study: Study, key: str, line: LineKey) -> str:
    dam, item = study.dams[key], line.item or ""
    structure = structure_name(study, key, line.structure) if line.structure else ""
    match line.threat:
        case "entered":
            return f"{structure}: as entered" if structure else "Its own causes"
        case "further":
            return dam.hazards.further[item].name or item
        case "basin_event":
            return f"Basin-wide event: {study.basin_events[item].name or item}"
        case "wave":
            return f"Wave from {study.name_of(item) if item else 'other dams further up'}"
        case "correlation":
            return f"Waves, at another correlation of the {item}"
        case "shaken_wave":
            return f"Wave from {study.name_of(item)}, onto outlets that the same earthquake has damaged"
        case "overridden_link":
            return f"Accident at {study.name_of(item)}, by its own links"
        case "outside_dam":
            return "Wave from a dam outside the study" + (f", above {study.name_of(item)}" if item else "")
        case "not_assessed":
            return f"Not assessed: {dam.ledger.not_assessed[int(item)].name}"
    threat = THREATS[line.threat]
    return f"{structure}: {threat[0].lower()}{threat[1:]}" if structure else threat


def hazard_name(line: Line) -> str:
    return _HAZARDS[line.key.threat]


def cause_name(study: Study, key: str, line: Line, cause: Cause) -> str:
    if line.key.threat == "entered":
        owner = structure_name(study, key, line.key.structure) if line.key.structure else "Own failure"
        return f"{owner}, as entered"
    if line.key.origin:
        return line_name(study, key, line.key)
    return cause.name or _UNNAMED[cause.kind or line.key.threat]


def page_of(study: Study, key: str, line: Line) -> str:
    """The page that gives a counted line, or where it is entered."""
    dam, threat = study.dams[key], line.key.threat
    if threat == "wave" or line.key.origin or line.basis is Basis.ENTERED:
        return "combinations" if threat == "further" and dam.spillway and dam.floods else "cascade"
    if line.causes and all(cause.mode and getattr(cause.mode.source, "steps", None) for cause in line.causes):
        return "event_trees"
    if line.basis is Basis.COMBINATIONS:
        return "spillway" if threat == "overtopping" else "combinations"
    if line.basis is Basis.TREE:
        return "fault_tree"
    return "stability" if line.basis is Basis.SECTION else "floods"
