"""An Open-PSA model as a dam's fault tree."""

from collections.abc import Sequence

from ... import notation
from ...study.model import Origin, Study
from ...study.origins import edit, with_marks
from ...study.part import KEY
from ...study.tables import new_key
from .reader import Source, read_open_psa

_KINDS = {"undeveloped": "undeveloped", "conditional": "condition"}


def with_imported_tree(study: Study, dam: str, sources: Sequence[Source], top: str | None = None) -> Study:
    model, name = read_open_psa(sources, top), notation.listing(name for _, name in sources)
    tree, chances = model.tree, model.chances
    names = [
        *tree.gate,
        *tree.events,
        *(house for house, _ in tree.houses),
        *(group.name for group in tree.common_causes),
    ]
    keys, taken = {}, set(names)
    for each in names:
        keys[each] = each if KEY.fullmatch(each) else new_key(each, taken)
        taken.add(keys[each])
    groups = {member: keys[group.name] for group in tree.common_causes for member in group.members}

    def named(each: str) -> dict[str, str]:
        return {"name": model.labels.get(each) or each}

    events = {
        keys[each]: {
            **named(each),
            "kind": _KINDS.get(model.flavours.get(each, "")),
            "probability": chance,
            "common_cause": groups.get(each),
        }
        for each, chance in chances.events.items()
    }
    data = {
        "top": keys[tree.top],
        "gates": {
            keys[gate.name]: {
                **named(gate.name),
                "kind": gate.kind,
                "inputs": [keys[each] for each in gate.inputs],
                "minimum": gate.minimum or None,
            }
            for gate in tree.gates
        },
        "events": events
        | {keys[each]: {**named(each), "kind": "house", "occurs": occurs} for each, occurs in tree.houses},
        "common_causes": {keys[each]: {**named(each), "beta": beta} for each, beta in chances.betas.items()} or None,
    }
    path = f"dams.{dam}.fault_tree"
    marks = {path: Origin(origin="entered", note=f"From {name}, for a mission time of one year.")}
    marks |= {
        f"{path}.events.{keys[each]}": Origin(origin="assumed", note=f"Marked so in {name}.") for each in model.assumed
    }
    return with_marks(edit(study, {path: data}), marks)
