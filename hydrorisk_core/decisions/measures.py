"""Measures ranked by the risk that they remove for their cost, and the cheapest set that meets every limit."""

from dataclasses import dataclass
from functools import partial

from .. import notation, size_limits
from ..analyses import result as r
from ..analyses.result import Chart, Column, Figure, Result, Step, Table
from ..analyses.verdict.guideline import what_is_tested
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

N, P = notation.number, notation.probability
CRITERIA = {"lives": "Risk to life", "cost": "Economic risk", "failures": "Dam failures"}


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


@dataclass(frozen=True)
class _Weighed:
    """One measure by itself."""

    name: str
    annual_cost: float
    removed: dict[str, float]
    """By criterion."""
    suffices: bool

    def worth(self, criterion: str) -> float:
        if self.annual_cost:
            return self.removed[criterion] / self.annual_cost
        return float("inf") if self.removed[criterion] > 0 else 0.0

    @property
    def per_life(self) -> float | None:
        return cost_per_life_saved(self.annual_cost, self.removed["cost"], self.removed["lives"])


def _name(study: Study, key: str) -> str:
    return study.scenarios[key].name or key


def _each_by_itself(study: Study, progress: Progress) -> tuple[list[_Weighed], list[str]]:
    """With the warnings on those that cannot be weighed."""
    costs, totals, weighed = measure_costs(study), _totals(study), []
    warnings = [told for key in costs for told in changes_of(study, [key]).skipped]
    for key in tracked(list(costs), progress):
        name = _name(study, key)
        if not (after := _with_measures(study, [key])):
            warnings.append(f"“{name}” does not give a valid study, and is left out.")
        elif _open_lines(after) > _open_lines(study):
            warnings.append(f"“{name}” leaves a threat open that is counted now, so it is not ranked.")
        else:
            removed = {criterion: totals[criterion] - left for criterion, left in _totals(after).items()}
            weighed.append(_Weighed(name, costs[key], removed, _all_are_within(after, progress)))
    return weighed, warnings


def measures(study: Study, criterion: str | None = None, progress: Progress = unwatched) -> Result:
    before, totals = settled_verdicts(study, progress), _totals(study)
    ranked_by = criterion or next(name for name in CRITERIA if totals[name] or name == "failures")
    ranked, warnings = _each_by_itself(study, progress)
    ranked.sort(key=lambda each: -each.worth(ranked_by))
    best = cheapest_set(study, progress)
    summary = _on_the_cheapest_set(before, best)
    if ranked and ranked[0].worth(ranked_by) > 0:
        summary += f" “{ranked[0].name}” removes the most risk for its cost."
    above = sum(before.of(key).standing == "above" for key in study.dams)
    figures = [Figure("above", "Dams above the limit", above, "number", unit="in the baseline")]
    worth_label = f"{CRITERIA[ranked_by]} removed per {study.currency}"
    tables = [_ranking_table(study, ranked, ranked_by, worth_label)]
    if best and best.keys:
        cost = sum(measure_costs(study)[key] for key in best.keys)
        figures.insert(0, Figure("cheapest", "The cheapest set costs", cost, "number", unit=f"{study.currency} a year"))
        tables.append(_cheapest_table(before, best.verdicts))
    worths = {worth_label: [each.worth(ranked_by) for each in ranked]}
    plot = partial(bars, [each.name for each in ranked], worths, worth_label)
    return Result(
        study,
        "Measures",
        summary,
        figures,
        list(dict.fromkeys([*river_paths(study), *risk_paths(study), "scenarios", "discount_rate"])),
        "within" if best else before.standing,
        caution=lambda: [*river_warnings(before), *warnings],
        tables=tables,
        charts=[Chart("ranking", "Risk removed for the cost", plot)],
        explain=partial(_steps, study, ranked),
    )


def _on_the_cheapest_set(before: Verdicts, best: CheapestSet | None) -> str:
    study = before.study
    if best and best.keys:
        names = notation.listing([f"“{_name(study, key)}”" for key in best.keys], size_limits.MEASURES)
        return f"The cheapest way to bring every dam within its limit is {names}.{looser_limits(before, best.verdicts)}"
    if best:
        return "Every dam is within its limit without any measure."
    sentence = "No set of these measures brings every dam within its limit."
    if uncounted := [study.name_of(key) for key in study.dams if _leaves_its_limit_uncounted(before, key)]:
        sentence += f" First close the lines that are open or only bounded, at {notation.listing(uncounted)}."
    return sentence


def looser_limits(before: Verdicts, after: Verdicts) -> str:
    """A sentence to append, if measures raise or drop a limit."""
    study, loosened = before.study, []
    for dam in after.study.dams:
        limits = {test.account.key: test.account.limit for test in after.of(dam).tests}
        for account in (test.account for test in before.of(dam).tests):
            whose = f"{study.name_of(dam)} ({what_is_tested(study, account)})"
            if account.key not in limits:
                loosened.append(f"drops the limit of {whose}")
            elif limits[account.key] > account.limit:
                loosened.append(f"raises the limit of {whose} from {P(account.limit)} to {P(limits[account.key])}")
    return f" The set {notation.listing(loosened)}, which makes no dam safer." if loosened else ""


def _ranking_table(study: Study, ranked: list[_Weighed], criterion: str, worth_label: str) -> Table:
    money = f"{study.currency} a year"
    columns = [
        Column("Measure"),
        Column("Annual cost", "number", money),
        Column("Risk to life removed", "number", "lives a year"),
        Column("Economic risk removed", "number", money),
        r.annual("Failures removed"),
        Column(worth_label, "number"),
        Column("Brings every dam within its limit"),
        Column("Cost per statistical life saved", "number", study.currency),
    ]
    rows = [
        (
            each.name,
            each.annual_cost,
            *each.removed.values(),
            each.worth(criterion),
            "Yes" if each.suffices else "No",
            each.per_life,
        )
        for each in ranked
    ]
    note = (
        "Each by itself, with the benefit to the dams downstream. Effects do not add, so sets are recomputed. The "
        "cost per life saved is 0 for a measure that pays for itself in economic risk."
    )
    return Table("ranking", "Measures, ranked", columns, lambda: rows, note)


def _cheapest_table(before: Verdicts, after: Verdicts) -> Table:
    def row(dam: str) -> tuple[object, ...]:
        whole = after.of(dam).whole
        bounds, mean = whole.account.bounds, whole.mean.probability if whole.mean else None
        name, baseline = before.study.name_of(dam), before.river.failure_of(dam)
        return name, baseline, bounds.probability, whole.account.limit, bounds.upper, mean

    columns = [Column("Dam"), *map(r.annual, ("Baseline", "With the set", "Limit", "At most", "Mean"))]
    return Table("cheapest", "Each dam with the cheapest set", columns, lambda: list(map(row, after.study.dams)))


def _steps(study: Study, ranked: list[_Weighed]) -> list[Step]:
    costs = []
    for key, annual in measure_costs(study).items():
        each = study.scenarios[key]
        stated = f"C = {N(each.cost or 0)}, n = {N(each.life)}, U = {N(each.upkeep)}"
        costs.append(f"{_name(study, key)}: {stated} give {N(annual)}")
    per_life = [
        f"{each.name}: ({N(each.annual_cost)} − {N(each.removed['cost'])}) / {N(each.removed['lives'])} gives "
        f"{N(each.per_life)}"
        for each in ranked
        if each.per_life is not None
    ]
    return [
        Step(
            "Annual cost",
            r"$$A = \frac{C r}{1 - (1 + r)^{-n}} + U$$ for cost $C$, life $n$, upkeep $U$ and a discount rate $r$ of "
            f"{notation.percent(study.discount_rate)}.",
            "\n".join(costs),
        ),
        Step(
            "Cost per statistical life saved",
            r"$$\frac{A - \text{economic risk removed}}{\text{lives saved a year}}$$ and never below 0.",
            "\n".join(per_life) or "No measure saves a life.",
        ),
    ]
