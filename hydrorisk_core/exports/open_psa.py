"""A dam's fault tree in the Open-PSA Model Exchange Format, with the same probability in any exact solver.

The format has no exclusive events, partial inhibit or cap, so those are written out in plain gates.
"""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..analyses.result import Result
from ..methods.fault_tree.circuit import Circuit, Node, Variable, children_first
from ..models.fault_tree import TreeModel
from ..study.paths import is_within

_FLAVOURS = {"undeveloped": "undeveloped", "condition": "conditional"}
_SUFFIXES = {"state": "_given_no_earlier_state", "alone": "_alone", "common": "_common_cause", "cap": "_within_cap"}


def open_psa(model: TreeModel, result: Result, dam: str) -> bytes:
    tree, circuit = model.tree, Circuit(model.tree.logic, [model.tree.top])
    chances = model.solution.independent_chances(model.chances)
    keys = {node: key for key, node in circuit.nodes.items()}
    assumed = [place.path for place in result.assumed]
    names: dict[Node, str] = {}
    taken: set[str] = set()
    root = Element("opsa-mef")
    holder = SubElement(root, "define-fault-tree", name="HydroRisk")
    SubElement(holder, "label").text = " ".join(f"{result.study.title}. {result.title}. {result.caveat}".split())

    def define(node: Node, kind: str) -> Element:
        variable = node.variable or Variable("event", keys.get(node, "part"))
        stem = re.sub(r"^(?=\d)|[^A-Za-z0-9_Ѐ-ӿ]", "_", variable.name) + _SUFFIXES.get(variable.role, "")
        names[node] = next(name for n in range(len(taken) + 1) if (name := f"{stem}_{n}" if n else stem) not in taken)
        taken.add(names[node])
        element = SubElement(holder, f"define-{kind}", name=names[node])
        part = tree.nodes.get(variable.name) if node.variable or node in keys else None
        if part and part.name.strip():
            SubElement(element, "label").text = " ".join(part.name.split())
        if part and node.variable:
            is_assumed = any(is_within(path, f"dams.{dam}.fault_tree.events.{variable.name}") for path in assumed)
            is_linked = variable.name in model.linked and bool(assumed)
            marks = {"flavor": _FLAVOURS.get(part.kind), "origin": "assumed" if is_assumed or is_linked else None}
            if any(marks.values()):
                SubElement(element, "attributes").extend(
                    Element("attribute", name=n, value=v) for n, v in marks.items() if v
                )
        return element

    def kind_of(node: Node) -> str:
        return "basic-event" if node.variable else "gate" if node.inputs else "house-event"

    for node in children_first([circuit.nodes[tree.top]]):
        element, inputs = define(node, kind_of(node)), list(dict.fromkeys(node.inputs))
        if node.variable:
            SubElement(element, "float", value=repr(chances[node.variable]))
        elif not inputs:
            SubElement(element, "constant", value=str(node.operation == "and").lower())
        else:
            # SCRAM refuses an AND or OR of one input, and an at-least that is really one of those.
            operation = (
                {1: "or", len(inputs): "and"}.get(node.minimum, "atleast")
                if node.operation == "atleast"
                else node.operation
            )
            options = {"min": str(node.minimum)} if operation == "atleast" else {}
            formula = element if len(inputs) == 1 and operation != "not" else SubElement(element, operation, options)
            formula.extend(Element(kind_of(child), name=names[child]) for child in inputs)
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True))
