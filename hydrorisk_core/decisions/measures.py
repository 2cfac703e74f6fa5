"""Measures ranked by the risk that they remove for their cost, and the cheapest set that meets every limit."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from .. import notation, size_limits
from ..analyses import result as r
from ..analyses.result import Chart, Column, Figure, Result, Step, Table
from ..analyses.verdict.sentences import river_warnings
from ..charts.rankings import bars
from ..methods.measures import annual_cost, cost_per_life_saved, sets_by_cost
from ..models.consequences.river_risk import Risk
from ..models.ledger.lines import State
from ..models.verdict.verdicts import Verdicts, settled_verdicts, standing_of, verdicts_of
from ..progress import Progress, stage, tracked, unwatched
from ..study.inputs_that_reach import risk_paths, river_paths
from ..study.model import Study
from ..study.scenarios import changes_of, with_scenarios

N = notation.number
CRITERIA = {"lives": "Risk to life", "cost": "Economic risk", "failures": "Dam failures"}
_WORTH = 5
"""The column of the ranking that holds the risk removed for the cost."""


def measure_costs(study: Study) -> dict[str, float]:
    priced = {key: each for key, each in study.scenarios.items() if each.cost is not None}
    return {
        key: annual_cost(each.cost or 0, each.life, study.discount_rate, each.upkeep) for key, each in priced.items()
    }


def _with_measures(study: Study, keys: list[str]) -> Study | None:
    """None for measures that cannot stand together."""
    try:
        return with_scenarios(study, keys)
    except ValueError:
        return None


def _open_lines(study: Study) -> int:
    return sum(len(ledger.in_state(State.OPEN)) for ledger in verdicts_of(study).ledgers.dams.values())


def _leaves_its_limit_uncounted(verdicts: Verdicts, dam: str) -> bool:
    account = verdicts.of(dam).whole.account
    return account.bounds.upper - account.bounds.probability > account.limit


def _totals(study: Study) -> dict[str, float]:
    risk = Risk(verdicts_of(study).river)
    return {
        "lives": risk.annual_lives,
        "cost": risk.annual_cost,
        "failures": float(risk.river.failure.sum()),
    }


@dataclass(frozen=True)
class CheapestSet:
    keys: list[str]
    verdicts: Verdicts


def cheapest_set(study: Study, progress: Progress = unwatched) -> CheapestSet | None:
    costs = measure_costs(study)
    if len(costs) > size_limits.MEASURES:
        raise ValueError(
            f"There are {len(costs)} measures, but the search for the cheapest set takes at most "
            f"{size_limits.MEASURES}."
        )
    for tried, chosen in enumerate(sets_by_cost(list(costs.values()))):
        share = tried / 2 ** len(costs)
        progress(share)
        keys = [list(costs)[index] for index in chosen]
        changed = _with_measures(study, keys)
        meanwhile = stage(progress, share, share)
        if changed and _all_are_within(changed, meanwhile):
            verdicts = settled_verdicts(changed, meanwhile)
            if verdicts.standing == "within":
                return CheapestSet(keys, verdicts)
    return None


def _all_are_within(study: Study, progress: Progress) -> bool:
    """The dam nearest its limit is asked first, since its mean alone often settles it."""
    at_once = verdicts_of(study, with_mean=False)
    if not all(map(at_once.sums_are_within, study.dams)):
        return False
    nearest_first = sorted(study.dams, key=lambda dam: -at_once.of(dam).worst_ratio)
    return all(standing_of(study, dam, progress) == "within" for dam in nearest_first)


def measures(study: Study, criterion: str | None = None, progress: Progress = unwatched) -> Result:
    costs, before, money = measure_costs(study), settled_verdicts(study, progress), f"{study.currency} a year"
    totals = _totals(study)
    criterion = criterion or next(name for name in CRITERIA if totals[name] or name == "failures")
    names = {key: study.scenarios[key].name or key for key in costs}
    rows: list[tuple[Any, ...]] = []
    warnings = [told for key in costs for told in changes_of(study, [key]).skipped]
    for key in tracked(list(costs), progress):
        if not (after := _with_measures(study, [key])):
            warnings.append(f"“{names[key]}” does not give a valid study, and is left out.")
            continue
        if _open_lines(after) > _open_lines(study):
            warnings.append(f"“{names[key]}” leaves a threat open that is counted now, so it is not ranked.")
            continue
        removed = {name: totals[name] - value for name, value in _totals(after).items()}
        worth = removed[criterion] / costs[key] if costs[key] else float("inf") if removed[criterion] > 0 else 0.0
        per_life = cost_per_life_saved(costs[key], removed["cost"], removed["lives"])
        rows.append(
            (
                names[key],
                costs[key],
                *removed.values(),
                worth,
                "Yes" if _all_are_within(after, progress) else "No",
                per_life,
            )
        )
    rows.sort(key=lambda row: -row[_WORTH])
    best = cheapest_set(study, progress)
    if best is None:
        summary = "No set of these measures brings every dam within its limit."
        if uncounted := [study.name_of(key) for key in study.dams if _leaves_its_limit_uncounted(before, key)]:
            summary += f" First close the lines that are open or only bounded, at {notation.listing(uncounted)}."
    elif best.keys:
        summary = (
            "The cheapest way to bring every dam within its limit is "
            f"{notation.listing([f'“{names[key]}”' for key in best.keys], 20)}."
        )
    else:
        summary = "Every dam is within its limit without any measure."
    if rows and rows[0][_WORTH] > 0:
        summary += f" “{rows[0][0]}” removes the most risk for its cost."
    removed_columns = [
        Column("Risk to life removed", "number", "lives a year"),
        Column("Economic risk removed", "number", money),
        r.annual("Failures removed"),
    ]
    worth_label = f"{CRITERIA[criterion]} removed per {study.currency}"
    tables = [
        Table(
            "ranking",
            "Measures, ranked",
            [
                Column("Measure"),
                Column("Annual cost", "number", money),
                *removed_columns,
                Column(worth_label, "number"),
                Column("Brings every dam within its limit"),
                Column("Cost per statistical life saved", "number", study.currency),
            ],
            lambda: rows,
            "Each by itself, with the benefit to the dams downstream. Effects do not add, so sets are recomputed. The "
            "cost per life saved is 0 for a measure that pays for itself in economic risk.",
        )
    ]
    figures = [
        Figure(
            "above",
            "Dams above the limit",
            sum(before.of(key).standing == "above" for key in study.dams),
            "number",
            unit="in the baseline",
        )
    ]
    if best and best.keys:
        outcome = [
            (
                study.name_of(key),
                before.river.failure_of(key),
                whole.account.bounds.probability,
                whole.account.limit,
                whole.account.bounds.upper,
                whole.mean.probability if whole.mean else None,
            )
            for key in best.verdicts.study.dams
            for whole in [best.verdicts.of(key).whole]
        ]
        tables.append(
            Table(
                "cheapest",
                "Each dam with the cheapest set",
                [
                    Column("Dam"),
                    r.annual("Baseline"),
                    r.annual("With the set"),
                    r.annual("Limit"),
                    r.annual("At most"),
                    r.annual("Mean"),
                ],
                lambda: outcome,
            )
        )
        figures.insert(
            0, Figure("cheapest", "The cheapest set costs", sum(costs[key] for key in best.keys), "number", unit=money)
        )
    lines = [
        f"{names[key]}: C = {N(each.cost or 0)}, n = {N(each.life)}, U = {N(each.upkeep)} give {N(costs[key])}"
        for key in costs
        for each in [study.scenarios[key]]
    ]
    return Result(
        study,
        "Measures",
        summary,
        figures,
        list(dict.fromkeys([*river_paths(study), *risk_paths(study), "scenarios", "discount_rate"])),
        "within" if best else before.standing,
        caution=lambda: [*river_warnings(before), *warnings],
        tables=tables,
        charts=[
            Chart(
                "ranking",
                "Risk removed for the cost",
                partial(bars, [row[0] for row in rows], {worth_label: [row[_WORTH] for row in rows]}, worth_label),
            )
        ],
        explain=[
            Step(
                "Annual cost",
                (
                    r"$$A = \frac{C r}{1 - (1 + r)^{-n}} + U$$ for cost $C$, life $n$, upkeep $U$ and a discount rate "
                    "$r$ of "
                    f"{notation.percent(study.discount_rate)}"
                    "."
                ),
                "\n".join(lines),
            ),
            Step(
                "Cost per statistical life saved",
                (r"$$\frac{A - \text{economic risk removed}}{\text{lives saved a year}}$$ and never below 0."),
                "\n".join(
                    f"{name}: ({N(cost)} − {N(money_saved)}) / {N(lives)} gives {N(per_life)}"
                    for name, cost, lives, money_saved, *_, per_life in rows
                    if per_life is not None
                )
                or "No measure saves a life.",
            ),
        ].copy,
    )
