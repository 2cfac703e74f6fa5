"""A dam's event trees: what they give with intervention and without, and the evidence for each step."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ... import notation
from ...charts.curves import Axis, Series, curves
from ...charts.style import Plot
from ...methods.event_tree import FAILURE, NO_FAILURE, Fork
from ...models import findings
from ...models.event_trees import TreeMode, by_any_tree, has_intervention, tree_modes
from ...models.ledger.cautions import percentiles_in_use
from ...study.inputs_that_reach import chain_paths
from ...study.model import Study
from .. import result as r
from ..result import Chart, Column, Figure, Result, Rows, Step, Table
from ..risk.intervention import intervention_table
from ..wording.roles import role_of_a_part
from ..wording.warnings import warnings_of
from .drawing import OUTCOMES, tree_chart, written_load

P = notation.probability
_POINTS = 120


def event_trees(study: Study, dam: str) -> Result:
    trees, limit = tree_modes(study.dams[dam]), study.limit_of(dam)
    counted = by_any_tree(trees)
    figures = [
        Figure("trees", "An event tree ends in failure", counted, limit=limit, help="In a year, over all loads."),
    ]
    if has_intervention(study.dams[dam]):
        figures += [
            Figure(key, label, by_any_tree([tree.with_intervention(counts) for tree in trees]), help=help)
            for key, label, counts, help in (
                ("with_intervention", "With intervention", True, "Intervention fails as often as its step says."),
                ("without_intervention", "Without intervention", False, "Nobody notices, or nothing is done."),
            )
            if counts != study.dams[dam].counts_intervention
        ]
    return Result(
        study,
        f"Event trees: {study.name_of(dam)}",
        _summary(trees, counted),
        figures,
        chain_paths(study, dam),
        "unknown" if math.isnan(counted) else r.standing(counted, limit),
        caution=partial(_warnings, trees),
        tables=[
            _modes_table(trees),
            *([intervention_table(study, [dam])] if has_intervention(study.dams[dam]) else []),
            *map(_steps_table, trees),
        ],
        charts=[*map(tree_chart, trees), *_curve_charts(trees)],
        explain=lambda: [_tree_step(tree) for tree in trees if not tree.mode.doubt],
    )


def _curve_charts(trees: list[TreeMode]) -> Iterator[Chart]:
    for load in ("pool", "earthquake"):
        if drawn := [tree for tree in trees if tree.mode.load == load and tree.tree.loads and not tree.mode.doubt]:
            title = f"What the trees give under the {load}"
            yield Chart(f"{load}_fragility", title, partial(_curves, drawn), group="Curves")


def _summary(trees: list[TreeMode], counted: float) -> str:
    unknown = [tree.mode.name for tree in trees if math.isnan(tree.probability)]
    waiting = f"There is no figure yet for {notation.listing(f'“{name}”' for name in unknown)}." if unknown else ""
    if math.isnan(counted):
        return waiting
    largest = max((tree for tree in trees if tree.mode.name not in unknown), key=lambda tree: tree.probability)
    subject = "Its event trees end" if len(trees) > 1 else f"“{largest.mode.name}” ends"
    lead = f" The largest is “{largest.mode.name}”." if len(trees) > 1 else ""
    role = waiting or role_of_a_part(trees[0].dam)
    return f"{subject} in failure with probability {notation.annual(counted)}.{lead} {role}"


def _warnings(trees: list[TreeMode]) -> list[str]:
    dam, found = trees[0].dam, list[findings.Finding]()
    for mode in (tree.mode for tree in trees):
        if mode.doubt:
            found.append(findings.AboutMode(mode.name, mode.doubt))
        elif mode.load == "pool" and not dam.is_linked:
            found.append(findings.AboutMode(mode.name, findings.NoPool()))
        elif mode.loose_stretch:
            found.append(mode.loose_stretch)
    return warnings_of([*found, *percentiles_in_use(dam).values()])


def _modes_table(trees: list[TreeMode]) -> Table:
    def rows() -> Rows:
        return [
            (
                tree.mode.name,
                "Flood" if tree.mode.load == "pool" else "Earthquake",
                *(tree.with_intervention(counts).probability for counts in (True, False)),
            )
            for tree in trees
        ]

    columns = [
        Column("Failure mode"),
        Column("Hazard"),
        r.annual("With intervention"),
        r.annual("Without intervention"),
    ]
    note = "Modes under one load share each level's failures in proportion, so no flood counts twice."
    return Table("modes", "Each tree in a year", columns, rows, note, "Summary")


def _step_rows(mode: TreeMode, fork: Fork, key: str, target: str) -> Iterator[tuple[Any, ...]]:
    """One for each of its levels. The first has its words."""
    tree, step, fault_tree = mode.tree, mode.tree.steps[key], mode.dam.fault_tree
    name = f"or: {tree.name_of(key)}" if step.branch_of else tree.name_of(key)
    if step.factor != 1:
        name += f" (× {notation.number(step.factor)})"
    leads = OUTCOMES.get(target) or tree.name_of(target)
    if key == fork.key and fork.otherwise != NO_FAILURE:
        leads += f"; otherwise {tree.name_of(fork.otherwise)}"
    source = f"From the gate “{fault_tree.name_of(step.gate)}”. " if step.gate and fault_tree else ""
    counted = mode.chances(np.array([row.load for row in step.levels] or [0.0]))[key].tolist()
    judged: list[tuple[Any, ...]] = [(row.load, row.lowest, row.likeliest, row.highest) for row in step.levels]
    first, *further = judged or [("any", step.lowest, step.likeliest, step.highest)]
    yield name, *first, counted[0], leads, f"{source}{step.evidence}".strip()
    yield from (("", *row, chance, "", "") for row, chance in zip(further, counted[1:], strict=True))


def _steps_table(mode: TreeMode) -> Table:
    def rows() -> Rows:
        return [row for fork in mode.tree.forks for each in fork.branches for row in _step_rows(mode, fork, *each)]

    is_a_depth = mode.dam.modes[mode.path].measured_from == "crest"
    load = "Acceleration" if mode.mode.load == "earthquake" else "Over the crest" if is_a_depth else "Pool"
    columns = [
        Column("Step"),
        Column(load, "level" if mode.mode.load == "pool" else "number", mode.mode.unit),
        *(Column(label, "number") for label in ("Lowest", "Likeliest", "Highest", "Counted")),
        Column("Leads to"),
        Column("Evidence", is_remark=True),
    ]
    key = ".".join(["steps", *mode.path.split(".")[1::2]])
    note = "What is counted is the mean of the triangle, times the step's factor."
    return Table(key, f"Steps of “{mode.mode.name}”", columns, rows, note, "Steps and evidence")


def _curves(trees: list[TreeMode]) -> Plot:
    series = []
    for colour, tree in enumerate(trees):
        mode = tree.mode
        loads = mode.datum + np.linspace(tree.tree.loads[0], tree.tree.loads[-1], _POINTS)
        series.append(Series(mode.name, loads, mode.curve(loads), colour=colour))
        if (unaided := tree.with_intervention(False).mode).points != mode.points:
            series.append(
                Series(f"{mode.name}, without intervention", loads, unaided.curve(loads), "faint", colour=colour)
            )
    across = Axis("Pool level (m)" if trees[0].mode.load == "pool" else "Peak ground acceleration (g)")
    return curves(across, Axis("Probability of failure, given the load", log=True, ends=(1e-9, 1)), series)


def _tree_step(tree: TreeMode) -> Step:
    load = tree.typical_load
    products = [" · ".join(P(turn.chance) for turn in path.turns) for path in tree.paths(load) if path.end == FAILURE]
    failure = float(tree.failure(np.array([load]))[0])
    annual = "" if math.isnan(tree.probability) else f"\nOver all loads: {notation.annual(tree.probability)}"
    return Step(
        tree.mode.name,
        (
            r"$$f(h) = \sum \prod_j p_j(h)$$ over the paths to failure and the steps $j$ on each, where $p_j$ "
            "is the mean of the lowest, the likeliest and the highest value. Between levels, "
            f"{'its logarithm' if tree.tree.is_logarithmic else 'it'}"
            r" runs straight. In a year: $$P = \int f(h)\, dF(h)$$"
        ),
        f"At {written_load(tree, load)}: {' + '.join(products)} = {P(failure)}{annual}",
    )
