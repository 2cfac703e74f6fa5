"""hydrorisk fault-tree"""

import argparse
import itertools
import json
from typing import Any

from .. import notation
from ..methods.fault_tree.cut_sets import CutSets
from ..methods.fault_tree.exact import Solution, variable_chances
from ..methods.fault_tree.published import gate_by_gate
from ..readers.open_psa.reader import read_open_psa
from ..text_files import read_bytes
from .output import progress_line, show


def execute(options: argparse.Namespace) -> None:
    if not 0 <= options.mission_time < 1e12:
        raise ValueError(f"--mission-time is {options.mission_time:g}, but must be a number of hours, 0 or more.")
    if not 0 <= (options.cut_sets or 0) <= 100_000:
        raise ValueError(f"--cut-sets is {options.cut_sets}, but must lie between 0 and 100,000.")
    sources = [(read_bytes(file), file.name) for file in options.files]
    model = read_open_psa(sources, options.top, options.mission_time)
    with progress_line("Solving"):
        tree, solution = model.tree, Solution(model.tree)
        family = None if options.cut_sets is None else CutSets(solution.diagram)
    exact, published = (
        solution.probabilities(model.chances)[tree.top],
        gate_by_gate(tree, model.chances.events)[tree.top],
    )
    data: dict[str, Any] = {"probability": exact, "gate_by_gate": published, "top": tree.top}
    lines = [
        f"{tree.top}: {notation.probability(exact, 6)} exactly, and {notation.probability(published, 6)} gate by gate"
    ]
    if family is not None:
        listed = itertools.islice(family.likeliest(variable_chances(tree, model.chances)), options.cut_sets)
        sets = [(chance, [event.name for event in events]) for chance, events in listed]
        data |= {"cut_set_count": family.count, "cut_sets": [{"probability": p, "events": names} for p, names in sets]}
        lines += [
            f"{family.count:,} minimal cut sets",
            *(f"  {notation.probability(p)}  {', '.join(names)}" for p, names in sets),
        ]
    show(json.dumps(data, ensure_ascii=False) if options.json else "\n".join(lines))
