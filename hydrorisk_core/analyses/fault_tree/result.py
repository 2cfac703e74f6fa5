"""A dam's fault tree: each structure and the whole front against the limit, and the events that matter."""

import itertools
from dataclasses import replace
from functools import partial

from ... import notation
from ...caching import cached
from ...charts.rankings import bars
from ...charts.style import Plot
from ...methods.fault_tree.budget import TooLarge
from ...methods.fault_tree.circuit import Variable
from ...methods.fault_tree.exact import Importance, variable_chances
from ...models.fault_tree import TreeModel, computed_probability, cut_sets
from ...study.fault_tree import FaultTree
from ...study.inputs_that_reach import tree_paths
from ...study.model import Study
from .. import result as r
from ..result import Chart, Column, Figure, Result, Rows, Table
from ..wording.lines import structure_name
from ..wording.roles import role_of_a_part
from ..wording.warnings import warnings_of
from .drawing import tree_chart
from .steps import tree_steps

P = notation.probability
_LISTED_CUT_SETS = 50
_LISTED_EVENTS = 100
_SLIDERS_A_GROUP = 8
_MOST_RANKED_AT_ONCE = 150
_IMPORTANCE_TAB = "Importance and cut sets"
_SOURCES = {
    "probability": "entered",
    "failure_rate": "failure rate",
    "equally_likely": "equal likelihood",
    "safety_factor": "safety factor",
    "seepage": "seepage readings",
    "occurs": "house event",
}


def tree_of(study: Study, dam: str) -> TreeModel:
    tree = study.dams[dam].fault_tree
    assert tree
    return TreeModel(study.dams[dam], tree)


def fault_tree(study: Study, dam: str) -> Result:
    model, limit = tree_of(study, dam), study.limit_of(dam)
    tree, exact, published = model.tree, model.exact, model.published
    values = published if study.verdict_method == "published" else exact
    judged = [(key, gate.structure) for key, gate in tree.gates.items() if gate.structure]
    structures = [
        Figure(f"gate.{key}", tree.name_of(key), exact[key], limit=study.limit_of(dam, structure))
        for key, structure in judged
    ]
    apart = [figure for figure in structures if figure.short != notation.probability(exact[tree.top])]
    above = [tree.name_of(key) for key, structure in judged if values[key] > study.limit_of(dam, structure)]
    method = ", by the paper's method" if study.verdict_method == "published" else ""
    top = notation.annual(values[tree.top])
    summary = f"The tree's top event has probability {top}{method}. {role_of_a_part(study.dams[dam])}"
    return Result(
        study,
        f"Fault tree: {study.name_of(dam)}",
        summary,
        [
            Figure(
                "top",
                "An accident in the tree",
                exact[tree.top],
                limit=limit,
                help="The top event, with every shared event counted once.",
            ),
            Figure(
                "published",
                "By the paper's method",
                published[tree.top],
                limit=limit,
                help="The paper goes gate by gate, and takes each gate's inputs as unrelated.",
            ),
            *sorted(apart, key=lambda figure: -figure.value / (figure.limit or 1))[:1],
        ],
        tree_paths(study, dam),
        "above" if above else r.standing(values[tree.top], limit),
        structures,
        lambda: warnings_of(model.findings()),
        tables=[
            _structures_table(study, dam, model, judged),
            replace(r.comparison(partial(_comparison, model)), group=r.SCENARIO_TABLES),
            _events_table(model),
            _importance_table(model),
            _cut_set_table(model),
        ],
        charts=[
            tree_chart(model),
            Chart(
                "importance",
                "The events that matter",
                partial(_importance_chart, model),
                group=_IMPORTANCE_TAB,
            ),
        ],
        explain=partial(tree_steps, model),
    )


def _structures_table(study: Study, dam: str, model: TreeModel, judged: list[tuple[str, str]]) -> Table:
    values = model.published if study.verdict_method == "published" else model.exact

    def row(gate: str, structure: str | None) -> tuple[object, ...]:
        limit = study.limit_of(dam, structure)
        return (
            structure_name(study, dam, structure) if structure else "Whole front",
            study.class_of(dam, structure),
            model.published[gate],
            model.exact[gate],
            r.period(model.exact[gate]),
            limit,
            r.share(values[gate], limit),
        )

    rows = [*(row(gate, structure) for gate, structure in judged), row(model.tree.top, None)]
    columns = [
        Column("Structure"),
        Column("Class"),
        r.annual("Gate by gate"),
        r.annual("Exact"),
        r.RETURN_PERIOD,
        r.annual("Limit"),
        Column("Share of the limit", "share"),
    ]
    return Table(
        "structures",
        "Each structure and the whole front against the class limit",
        columns,
        lambda: rows,
        "The tree alone. The ledger on the overview adds every other threat, and gives the verdict.",
    )


@cached(16)
def _importance(model: TreeModel) -> dict[Variable, Importance] | str:
    solved = model.solution
    try:
        return solved.importance(model.chances)
    except TooLarge as error:
        return str(error)


def ranking(model: TreeModel) -> list[tuple[Variable, Importance]]:
    """Empty if it would take too long."""
    found = _importance(model)
    return [] if isinstance(found, str) else sorted(found.items(), key=lambda pair: -abs(pair[1].fussell_vesely))


def _name(tree: FaultTree, variable: Variable) -> str:
    if variable.role == "common":
        return f"Common cause: {tree.common_causes[variable.name].name or variable.name}"
    return tree.name_of(variable.name) + (" (alone)" if variable.role == "alone" else "")


def _comparison(model: TreeModel) -> Rows:
    tree, logic = model.tree, model.tree.logic
    exact, published = model.exact[tree.top], model.published[tree.top]
    reasons = []
    if shared := [key for key in logic.events if logic.routes.get(key, 0) > 1]:
        # Ranking a large tree's events takes too long to do at every move of a slider.
        order = (
            [variable.name for variable, _ in ranking(model)] if len(logic.events) <= _MOST_RANKED_AT_ONCE else shared
        )
        names = [tree.name_of(key) for key in dict.fromkeys([*order, *shared]) if key in set(shared)]
        reasons.append(
            "Gate by gate, an event that feeds several gates counts as several. Shared here: "
            f"{notation.listing(names, 8)}."
        )
    if logic.common_causes:
        reasons.append("It leaves out common-cause groups.")
    if logic.states:
        reasons.append("It knows that events exclude each other only at an exclusive OR.")
    if any(gate.kind == "m of n" for gate in logic.gates):
        reasons.append("Its formula for M of N is a bound, and takes the likeliest input for all.")
    why = " ".join(reasons) if abs(published - exact) > 1e-9 * exact else "They agree."
    return [(tree.name_of(tree.top), published, exact, why)]


def _events_table(model: TreeModel) -> Table:
    def rows() -> Rows:
        found = []
        for key, event in model.tree.events.items():
            source = f"the {event.link} analysis" if event.source == "link" else _SOURCES[event.source]
            if event.source == "probability" and (replaced := computed_probability(model.dam, event)) is not None:
                source = f"entered, in place of {P(replaced)}"
            found.append((model.tree.name_of(key), event.kind, source, model.exact[key]))
        return found

    return Table(
        "events",
        "Events",
        [Column("Event"), Column("Kind"), Column("Source"), Column("Probability", "probability")],
        rows,
    )


def _importance_table(model: TreeModel) -> Table:
    def rows() -> Rows:
        if isinstance(refusal := _importance(model), str):
            return [(refusal, None, None, None, None, None)]
        chances = variable_chances(model.tree.logic, model.chances)
        return [
            (
                _name(model.tree, event),
                chances[event],
                each.birnbaum,
                each.fussell_vesely,
                each.achievement_worth,
                each.reduction_worth,
            )
            for event, each in ranking(model)
        ]

    columns = [
        Column("Event"),
        Column("Probability", "probability"),
        Column("Birnbaum", "number"),
        Column("Fussell–Vesely", "share"),
        Column("Achievement worth", "number"),
        Column("Reduction worth", "number"),
    ]
    note = (
        "With the top's probability P, and P1 and P0 when the event is certain and impossible: Birnbaum is P1 "
        "− P0, Fussell–Vesely (P − P0) / P, achievement worth P1 / P, and reduction worth P / P0."
    )
    return Table("importance", "Importance of each event", columns, rows, note, _IMPORTANCE_TAB)


def _importance_chart(model: TreeModel) -> Plot:
    first = ranking(model)[:10]
    shares = {"Fussell–Vesely": [100 * each.fussell_vesely for _, each in first]}
    return bars(
        [_name(model.tree, event) for event, _ in first],
        shares,
        "Share of the probability that goes if the event cannot occur (%)",
    )


def _cut_set_table(model: TreeModel) -> Table:
    def rows() -> Rows:
        if isinstance(family := cut_sets(model.solution), str):
            return [(family, None, None)]
        chances = model.solution.independent_chances(model.chances) | variable_chances(model.tree.logic, model.chances)
        top = model.exact[model.tree.top]
        listed = [
            (
                " and ".join(_name(model.tree, event) for event in events) or "No event is needed",
                chance,
                r.share(chance, top),
            )
            for chance, events in itertools.islice(family.likeliest(chances), _LISTED_CUT_SETS)
        ]
        return [(f"All {family.count:,} minimal cut sets together", top, r.share(top, top)), *listed]

    columns = [Column("Events"), r.annual("Probability"), Column("Against the top", "share")]
    note = (
        f"A minimal cut set is a smallest set of events that causes the accident. At most {_LISTED_CUT_SETS} "
        "are listed. They can overlap, so they do not add up."
    )
    return Table(
        "cut_sets",
        "Scenarios: minimal cut sets, from the likeliest down",
        columns,
        rows,
        note,
        _IMPORTANCE_TAB,
    )


def slider_groups(study: Study, dam: str) -> dict[str, list[str]]:
    """The input behind each event, the most important first, in groups."""
    model, path = tree_of(study, dam), f"dams.{dam}.fault_tree"
    try:
        ranked = [event for event, _ in ranking(model)]
    except ValueError:
        ranked = []
    ranked = ranked or [Variable("event", key) for key in model.tree.events]
    fields = {
        "probability": "probability",
        "failure_rate": "failure_rate",
        "safety_factor": "safety_factor.factor",
        "seepage": "seepage.critical_gradient",
    }
    paths = []
    for event in ranked[:_LISTED_EVENTS]:
        if event.role == "common":
            paths.append(f"{path}.common_causes.{event.name}.beta")
        elif field := fields.get(model.tree.events[event.name].source):
            paths.append(f"{path}.events.{event.name}.{field}")
    groups = {}
    for start in range(0, len(paths), _SLIDERS_A_GROUP):
        group = paths[start : start + _SLIDERS_A_GROUP]
        groups[f"Events {start + 1} to {start + len(group)}" if start else "Most important events"] = group
    return groups
