"""Each dam before and after the cheapest set of measures."""

from functools import partial

from .. import notation
from ..analyses import result as r
from ..analyses.result import Chart, Column, Figure, Result, Table
from ..analyses.verdict.guideline import what_is_tested
from ..analyses.verdict.sentences import river_warnings, verdict_warnings
from ..charts.rankings import dots
from ..models.verdict.verdicts import Verdicts, settled_verdicts
from ..progress import Progress, unwatched
from ..study.inputs_that_reach import river_paths
from ..study.model import Study
from ..study.scenarios import changes_of, described, with_scenarios
from .measures import cheapest_set, looser_limits, measure_costs, measures

_MOST_CHARTED = 12
_COLUMNS = [
    Column("Dam"),
    r.annual("Limit"),
    r.annual("Before"),
    r.annual("Mean before"),
    Column("Verdict before"),
    r.annual("After"),
    r.annual("Mean after"),
    Column("Verdict after"),
]


def _costs(study: Study, keys: list[str]) -> Table:
    annual, money = measure_costs(study), f"{study.currency} a year"

    def row(key: str) -> tuple[object, ...]:
        measure, changed = study.scenarios[key], with_scenarios(study, [key])
        changes = (described(study, changed, path) for path in changes_of(study, [key]).values)
        told = "; ".join(f"{label}: from {before} to {after}" for label, before, after in changes)
        return measure.name or key, told, measure.cost, measure.upkeep, measure.life, annual[key]

    columns = [
        Column("Measure"),
        Column("What it changes", is_remark=True),
        Column("Cost", "number", study.currency),
        Column("Upkeep", "number", money),
        Column("Life", "number", "years"),
        Column("In all", "number", money),
    ]
    note = f"The cost is repaid over the life at {notation.percent(study.discount_rate)} a year."
    return Table("costs", "The measures and their cost", columns, lambda: list(map(row, keys)), note)


def _before_and_after(before: Verdicts, after: Verdicts, dam: str) -> tuple[object, ...]:
    def figures(verdicts: Verdicts) -> tuple[float, float | None]:
        mean = verdicts.of(dam).whole.mean
        return verdicts.river.failure_of(dam), mean.probability if mean else None

    name, limit = before.study.name_of(dam), before.study.limit_of(dam)
    outcome = "Within a looser limit" if after.study.limit_of(dam) > limit else r.VERDICTS[after.of(dam).standing]
    return name, limit, *figures(before), r.VERDICTS[before.of(dam).standing], *figures(after), outcome


def _further_tests(before: Verdicts, after: Verdicts) -> str:
    """Those that a dam does not pass now, which its probability of failure does not show."""
    study, sentences = before.study, ["The limits are those that hold now."]
    for dam in after.study.dams:
        later = {test.account.key: test.account for test in after.of(dam).tests}
        for account in (test.account for test in before.of(dam).further_tests_not_passed):
            if account.key in later:
                figures = [notation.probability(each.bounds.probability) for each in (account, later[account.key])]
                sentences.append(
                    f"At {study.name_of(dam)}, {what_is_tested(study, account)}: from {figures[0]} to {figures[1]}, "
                    f"against {notation.probability(account.limit)}."
                )
    return " ".join(sentences)


def recommendation(study: Study, progress: Progress = unwatched) -> Result:
    """Where no set is needed or none will do, the ranking of the measures says so."""
    best = cheapest_set(study, progress)
    if best is None or not best.keys:
        return measures(study, progress=progress)
    before, after = settled_verdicts(study, progress), best.verdicts
    keys = sorted(study.dams, key=lambda key: -before.of(key).worst_ratio)
    names = notation.listing([f"“{study.scenarios[key].name or key}”" for key in best.keys], 20)
    cost, worst = sum(measure_costs(study)[key] for key in best.keys), study.name_of(keys[0])
    rows = [_before_and_after(before, after, key) for key in study.dams]
    charted = [key for key in study.dams if key in keys[:_MOST_CHARTED]]
    dams, limits = list(map(study.name_of, charted)), list(map(study.limit_of, charted))
    series = {name: list(map(each.river.failure_of, charted)) for name, each in (("Before", before), ("After", after))}
    plot = partial(dots, dams, series, "Probability of failure (a year)", limits, is_a_change=True)
    return Result(
        study,
        "Recommended measures",
        f"The cheapest way to bring every dam within its limit is {names}, at {notation.number(cost, 3)} "
        f"{study.currency} a year. That is a proposal, and the verdict as it stands does not count it."
        + looser_limits(before, after),
        [
            Figure("before", f"{worst} fails, as it stands", before.river.failure_of(keys[0])),
            Figure("after", f"{worst} fails, with the measures", after.river.failure_of(keys[0])),
            Figure("cost", "The measures cost", cost, "number", unit=f"{study.currency} a year"),
        ],
        [*river_paths(study), *(f"scenarios.{key}" for key in best.keys), "discount_rate"],
        caution=lambda: [
            *river_warnings(after),
            *(f"{study.name_of(key)}: {told}" for key in keys[:_MOST_CHARTED] for told in verdict_warnings(after, key)),
        ],
        tables=[
            Table(
                "before_and_after", "Each dam before and after", _COLUMNS, lambda: rows, _further_tests(before, after)
            ),
            _costs(study, best.keys),
        ],
        charts=[
            Chart("before_and_after", "Each dam against its limit, before and after", plot, r.NO_VERDICT_IN_THE_CHART)
        ],
    )
