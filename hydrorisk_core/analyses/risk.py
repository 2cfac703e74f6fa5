"""Consequences and risk: lives and cost, summed along the cascade."""

from functools import cache, partial

import numpy as np

from .. import notation
from ..charts.curves import Axis, Series, curves
from ..charts.rankings import bars
from ..charts.style import Plot
from ..methods._checks import Array
from ..models.risk import LineTest, Risk, limit_tests
from ..models.verdict.verdicts import Verdicts, worst
from ..study.inputs_that_reach import river_paths
from ..study.model import Study
from . import result as r
from .result import Chart, Column, Figure, Result, Rows, Step, Table
from .verdict.sentences import river_warnings
from .wording.lines import cause_name

P, N = notation.probability, notation.number
_MOST_CHARTED = 12
_MOST_SCENARIOS = 2000


def risk(verdicts: Verdicts) -> Result:
    study = verdicts.study
    found, money = Risk(verdicts.river), f"{study.currency} a year"
    lives, cost = found.annual(found.lives), found.annual(found.costs)
    deaths, chances = found.f_n()
    tests = cache(partial(limit_tests, found, verdicts))

    def summary() -> str:
        if not (lives or cost):
            return "No dam has consequences yet. Enter the lives lost and the cost of each one's failure."
        origin = found.river.names[int(np.argmax(found.by_origin(found.lives if lives else found.costs)))]
        return (
            f"The river's risk is {N(lives, 3)} lives and {N(cost, 3)} {money}. Accidents that start at "
            f"{origin} carry the most. {_against_the_lines(tests(), lives) if lives else ''}"
        ).strip()

    blank = [
        name for name, dam in zip(found.river.names, study.dams.values(), strict=True) if not dam.consequences.given()
    ]
    warnings = [f"No consequences are given for {notation.listing(blank)}, so they count as 0."] * bool(
        blank and (lives or cost)
    )
    if any(found.lives % found.unit):
        warnings.append(f"On the F-N curve each dam's deaths are rounded up to a multiple of {found.unit:,}.")
    charts = [
        Chart("f_n", "F-N curve", partial(_f_n_chart, study, deaths, chances)),
        Chart(
            "modes",
            "f-N chart: each way for an accident to start",
            partial(_points_chart, study, found),
            "N is the mean number of deaths, downstream dams included.",
        ),
    ]
    return Result(
        study,
        "Consequences and risk",
        summary,
        [
            Figure(
                "lives",
                "Risk to life",
                lives,
                "number",
                "Probability times lives lost, summed over the dams.",
                "lives a year",
            ),
            Figure("cost", "Economic risk", cost, "number", "Probability times cost, summed over the dams.", money),
            Figure("any_death", "Any life is lost", float(chances[0]) if len(chances) else 0.0),
        ],
        [*river_paths(study), *(f"dams.{key}.consequences" for key in study.dams), "risk_limits"],
        lambda: worst(test.standing for test in tests()),
        caution=lambda: [*river_warnings(verdicts), *warnings],
        tables=_tables(study, found, deaths, chances),
        charts=[
            *(charts if lives else []),
            Chart("origins", "Risk by dam", partial(_dams_chart, found, bool(lives), money)),
        ],
        explain=partial(_steps, found),
    )


def _against_the_lines(tests: list[LineTest], lives: float) -> str:
    def names(chosen: list[LineTest]) -> str:
        return notation.listing(f"“{test.line.name or 'a limit line'}”" for test in chosen)

    told = []
    if exceeded := [test for test in tests if test.lives_a_year == "above"]:
        whose = "The risk to life" if lives > exceeded[0].line.probability else "The mean risk to life"
        told.append(f"{whose} is above {names(exceeded)}.")
    if crossed := [test for test in tests if test.f_n == "above"]:
        told.append(f"The F-N curve crosses {names(crossed)}.")
    if unsettled := [test for test in tests if test.standing == "unknown"]:
        told.append(
            f"It cannot be called within {names(unsettled)} while missing consequences, uncounted lines or the "
            "mean could take it above."
        )
    return " ".join(told) or ("It meets every limit line." if tests else "")


def _starts(found: Risk) -> list[tuple[str, float, float, float]]:
    """Each way for an accident to start: its name, its probability, and the annual lives and cost that follow."""
    study = found.river.study
    return [
        (
            f"{study.name_of(start.dam)}: {cause_name(study, start.dam, start.share.line, start.share.cause)}",
            start.share.cause.probability,
            start.lives,
            start.cost,
        )
        for start in found.starts()
    ]


def _limit_lines(study: Study, most: float) -> list[Series]:
    ends = np.array([1.0, max(2 * most, 10.0)])
    return [
        Series(line.name or "Limit", ends, line.probability * ends**-line.slope, "limit") for line in study.risk_limits
    ]


def _f_n_chart(study: Study, deaths: Array, chances: Array) -> Plot:
    curve = Series("The river", [1, *deaths], [*chances, chances[-1]], "steps")
    return curves(
        Axis("Deaths, N", log=True),
        Axis("Probability of N or more (a year)", log=True),
        [curve, *_limit_lines(study, deaths[-1])],
    )


def _points_chart(study: Study, found: Risk) -> Plot:
    modes = sorted((mode for mode in _starts(found) if mode[2] > 0), key=lambda mode: -mode[2])
    points = [Series(name, [lives / chance], [chance], "points") for name, chance, lives, _ in modes[:5]]
    if rest := [mode for mode in modes[5:200] if mode[2] > 1e-4 * modes[0][2]]:
        points.append(
            Series("Others", [m[2] / m[1] for m in rest], [m[1] for m in rest], "points", labels=[m[0] for m in rest])
        )
    most = max(lives / chance for _, chance, lives, _ in modes)
    return curves(
        Axis("Deaths, N", log=True), Axis("Probability, f (a year)", log=True), [*points, *_limit_lines(study, most)]
    )


def _dams_chart(found: Risk, by_lives: bool, money: str) -> Plot:
    losses = found.lives if by_lives else found.costs
    here, started = found.river.failure * losses, found.by_origin(losses)
    shown = np.argsort(-np.maximum(here, started))[:_MOST_CHARTED]
    series = {"Where the accident starts": started[shown], "Where the loss falls": here[shown]}
    return bars(
        [found.river.names[dam] for dam in shown],
        series,
        f"Risk ({'lives a year' if by_lives else money})",
        stacked=False,
    )


def _tables(study: Study, found: Risk, deaths: Array, chances: Array) -> list[Table]:
    river, lives, cost = (
        found.river,
        Column("Risk to life", "number", "lives a year"),
        Column("Economic risk", "number", f"{study.currency} a year"),
    )
    losses = [Column("Lives lost", "number"), Column("Cost", "number", study.currency)]

    def by_dam() -> Rows:
        return list(
            zip(
                river.names,
                river.failure,
                found.lives.tolist(),
                found.costs,
                river.failure * found.lives,
                river.failure * found.costs,
                strict=True,
            )
        )

    def by_origin() -> Rows:
        return list(
            zip(river.names, river.priors, found.by_origin(found.lives), found.by_origin(found.costs), strict=True)
        )

    def scenarios() -> Rows:
        pairs = river.reaches()
        chance, first = river.priors[pairs.origin] * pairs.passage, np.arange(len(pairs.last)) - pairs.dams + 1
        totals = [np.cumsum(each[pairs.last]) for each in (found.lives, found.costs)]
        summed = [
            total - (total - each[pairs.last])[first]
            for total, each in zip(totals, (found.lives, found.costs), strict=True)
        ]
        shown = np.sort(np.argsort(-chance, kind="stable")[:_MOST_SCENARIOS])
        return [
            (river.names[pairs.origin[i]], river.names[pairs.last[i]], chance[i], int(summed[0][i]), summed[1][i])
            for i in shown
        ]

    return [
        Table("by_dam", "Risk by dam", [Column("Dam"), r.annual("Failure"), *losses, lives, cost], by_dam),
        Table(
            "by_origin",
            "Risk by the dam where the accident starts",
            [Column("Starts at"), r.annual("Probability"), lives, cost],
            by_origin,
            "With all that follows downstream.",
        ),
        Table(
            "by_mode",
            "Risk by failure mode",
            [Column("Starts as"), r.annual("Probability"), lives, cost],
            lambda: sorted(_starts(found), key=lambda mode: (-mode[2], -mode[3])),
        ),
        Table(
            "scenarios",
            "Cascade scenarios and their consequences",
            [Column("Starts at"), Column("Spreads at least to"), r.annual("Probability"), *losses],
            scenarios,
        ),
        Table(
            "f_n",
            "The F-N curve",
            [Column("Deaths, N", "number"), r.annual("N or more")],
            lambda: list(zip(deaths.tolist(), chances, strict=True)),
        ),
    ]


def _steps(found: Risk) -> list[Step]:
    def working(losses: Array) -> str:
        terms = [f"{P(chance)} · {N(loss)}" for chance, loss in zip(found.river.failure[:8], losses, strict=False)]
        return f"{' + '.join(terms)}{' + …' * (len(losses) > 8)} = {N(found.annual(losses), 3)}"

    deaths, chances = found.f_n()
    points = "; ".join(f"F({count:,}) = {P(chance)}" for count, chance in zip(deaths[:6], chances, strict=False))
    return [
        Step(
            "Annual risk",
            "R = Σ P(dam fails) · its consequence",
            f"Lives: {working(found.lives)}\nCost: {working(found.costs)}",
        ),
        Step(
            "The F-N curve",
            "F(N) = Σ P(exactly this set of dams fails), over the sets whose deaths add up to N or more. The "
            "sets exclude each other",
            points or "No lives are at risk.",
        ),
    ]
