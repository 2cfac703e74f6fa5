"""The river's risk, and how it stands against the guideline and the limit lines."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from ... import notation
from ...models.consequences.risk_range import RiskRange, range_run
from ...models.consequences.river_risk import MOST_TOLD_APART, Loss, Risk
from ...models.event_trees import has_intervention
from ...models.verdict.river_lines import LineTest, limit_tests
from ...models.verdict.verdicts import Verdicts, worst
from ...study.guideline import LIFE_TESTS
from ...study.inputs_that_reach import risk_paths, river_paths
from ..result import Chart, Figure, Result, Step
from ..verdict.guideline import against_the_guideline, guideline_table
from ..verdict.sentences import river_warnings
from .charts import GiveRange, by_pool_chart, dams_chart, f_n_chart, points_chart
from .intervention import intervention_table
from .tables import KINDS, kinds_table, ranges_table, risk_tables, screening_table

P, N = notation.probability, notation.number
_WORTH_A_WARNING = 0.2
"""As a share of a dam's risk to life."""
_MOST_TERMS, _MOST_POINTS = 8, 6


def risk(verdicts: Verdicts) -> Result:
    study, found = verdicts.study, Risk(verdicts.river)
    tests, money = cache(partial(limit_tests, found, verdicts)), f"{study.currency} a year"
    intervened = [key for key, dam in study.dams.items() if has_intervention(dam)]
    is_screened = any(dam.consequences.people_at_risk for dam in study.dams.values())
    reads = [*river_paths(study), *risk_paths(study)]
    if study.river_lines:
        reads.append("risk_limits")

    @cache
    def give_range() -> RiskRange | None:
        return range_run(study).result() if verdicts.with_mean else None

    def standing() -> str:
        of_the_dams = [verdicts.standing] if study.guideline.life_limits else []
        return worst([*of_the_dams, *(test.standing for test in tests())])

    return Result(
        study,
        "Consequences and risk",
        lambda: _summary(verdicts, found, tests()),
        [
            Figure(
                "lives",
                "Risk to life",
                found.annual_lives,
                "number",
                "Probability times lives lost, summed over the dams. It leaves out what floods would take anyway.",
                "lives a year",
            ),
            Figure(
                "cost",
                "Economic risk",
                found.annual_cost,
                "number",
                "Probability times cost, summed over the dams.",
                money,
            ),
            Figure("any_death", "Any life is lost", float(found.deaths.at_least(1.0))),
        ],
        list(dict.fromkeys(reads)),
        standing,
        list(_kinds(found)),
        lambda: [*river_warnings(verdicts), *_warnings(found)],
        tables=[
            *risk_tables(found),
            guideline_table(verdicts),
            kinds_table(found),
            *([screening_table(found)] if is_screened else []),
            *([intervention_table(study, intervened)] if intervened else []),
            ranges_table(found, give_range),
        ],
        charts=list(_charts(found, give_range, money)),
        explain=partial(_steps, found),
    )


def _kinds(found: Risk) -> Iterator[Figure]:
    if not any(dam.tolls.dam.consequences.without_failure for dam in found.dams):
        return
    by_dam = [found.kinds(dam)[0] for dam in range(len(found.dams))]
    for kind in ("background", "total", "failure", "non_failure"):
        lives = sum(getattr(each, kind) for each in by_dam)
        if kind in ("total", "failure"):
            lives -= found.counted_twice
        yield Figure(f"{kind}_lives", f"{KINDS[kind]} risk to life", float(lives), "number", unit="lives a year")


def _charts(found: Risk, give_range: GiveRange, money: str) -> Iterator[Chart]:
    if found.deaths.most >= 1:
        yield Chart("f_n", "F-N curve", partial(f_n_chart, found, give_range))
    if found.annual_lives:
        yield Chart(
            "modes",
            "f-N chart: each way for an accident to start",
            partial(points_chart, found, give_range),
            "N is the mean of its deaths, with the dam's mean share of those downstream. A cross spans 5 to 95 %.",
        )
    yield Chart("origins", "Risk by dam", partial(dams_chart, found, bool(found.annual_lives), money))
    for number, dam in enumerate(found.dams[:MOST_TOLD_APART]):
        stated, modes = dam.tolls.dam.consequences, dam.tolls.dam.modes.values()
        if stated.with_failure or stated.without_failure or any(mode.with_failure for mode in modes):
            title = f"Lives lost below {found.river.names[number]}, by its pool"
            yield Chart(f"by_pool.{dam.key}", title, partial(by_pool_chart, found, number))


def _summary(verdicts: Verdicts, found: Risk, tests: list[LineTest]) -> str:
    study, lives, cost = verdicts.study, found.annual_lives, found.annual_cost
    judged = against_the_guideline(verdicts) if study.guideline.life_limits else ""
    if not (lives or cost):
        if any(dam.has_consequences for dam in study.dams.values()):
            return f"No failure that is counted takes a life or has a cost. {judged}".strip()
        return "No dam has consequences yet. Enter the lives lost and the cost of each one's failure."
    whose = "river's" if len(study.dams) > 1 else "dam's"
    sentences = [f"The {whose} risk is {N(lives, 3)} lives and {N(cost, 3)} {study.currency} a year."]
    if len(study.dams) > 1:
        origin = found.river.names[int(np.argmax(found.by_origin(found.lives if lives else found.costs)))]
        sentences.append(f"Accidents that start at {origin} carry the most.")
    return " ".join(filter(None, [*sentences, judged, _against_the_lines(tests, lives) if lives else ""]))


def _against_the_lines(tests: list[LineTest], lives: float) -> str:
    def names(chosen: list[LineTest]) -> str:
        return notation.listing(f"“{test.line.name or 'a limit line'}”" for test in chosen)

    sentences = []
    if exceeded := [test for test in tests if test.lives_a_year == "above"]:
        whose = "The risk to life" if lives > exceeded[0].line.probability else "The mean risk to life"
        sentences.append(f"{whose} is above {names(exceeded)}.")
    if crossed := [test for test in tests if test.f_n == "above"]:
        sentences.append(f"The F-N curve crosses {names(crossed)}.")
    if unsettled := [test for test in tests if test.standing == "unknown"]:
        sentences.append(
            f"It cannot be called within {names(unsettled)} while missing consequences, uncounted lines or the "
            "mean could take it above."
        )
    return " ".join(sentences) or ("It meets every limit line." if tests else "")


def _warnings(found: Risk) -> Iterator[str]:
    named = list(zip(found.river.names, found.dams, strict=True))
    if (guideline := found.river.study.guideline).kind == "own" and not (guideline.failure or guideline.life_limits):
        yield "Your own guideline states no limit, so only the class limits are tested."
    elif guideline.kind != "own" and {"failure", *LIFE_TESTS} & guideline.given().keys():
        yield f"The guideline is “{guideline.kind}”, so the limits beside it are not used. Choose “own” for them."
    if (blank := [name for name, dam in named if not dam.tolls.dam.has_consequences]) and len(blank) < len(named):
        yield f"No consequences are given for {notation.listing(blank)}, so they count as 0."
    if screened := [name for name, dam in named if dam.tolls.dam.consequences.people_at_risk]:
        yield (
            f"The lives lost below {notation.listing(screened)} are screened from the people at risk, and count as "
            "assumed. A flood study may give several times as many, or as few."
        )
    if found.is_bounded:
        yield (
            f"On a river of more than {MOST_TOLD_APART} dams the F-N curve takes each dam's largest toll, and the "
            "river's totals count a place at every dam that reaches it. A guideline's tests of each dam do neither."
        )
    elif found.unit and any(found.most % found.unit):
        yield f"On the F-N curve each dam's deaths are rounded up to a multiple of {found.unit:,}."
    for name, dam in named:
        if dam.tolls.is_constant:
            continue
        risks = np.array([way.probability * way.toll.lives for way in dam.ways])
        matters = _WORTH_A_WARNING * risks.sum()
        if (beyond := risks @ [way.toll.beyond_its_table for way in dam.ways]) > matters:
            yield (
                f"{notation.percent(beyond / risks.sum())} of the risk to life below {name} comes from pools above the "
                "last row of its lives lost, where they are held level. Carry that table further."
            )
        if sum(way.probability * way.toll.fewer.lives for way in dam.ways if way.toll.is_the_worst_row) > matters:
            yield (
                f"Some failures of {name} do not say how high its pool is, and are given the most lives that it can "
                "lose. Enter “Lives lost” for those."
            )
        if dam.misses_its_pools:
            yield (
                f"The tables of losses below {name} do not cover the pools at which it fails, so its risk may be far "
                "out. Give their levels in metres on the pool's datum, from its lowest pool up."
            )
        if not all(dam.tolls.states_lives_of(way.share.cause) for way in dam.ways):
            yield f"Failures of {name} that state no lives lost count as 0. Enter the lives lost for the dam."


def _steps(found: Risk) -> list[Step]:
    def working(loss: Loss, total: float) -> str:
        pairs = zip(found.river.failure[:_MOST_TERMS], loss.each, strict=False)
        terms = " + ".join(f"{P(chance)} · {N(each)}" for chance, each in pairs)
        if len(loss.each) > _MOST_TERMS:
            terms += " + …"
        twice = f" − {N(found.counted_twice, 3)} counted twice" if loss is found.lives and found.counted_twice else ""
        return f"{terms}{twice} = {N(total, 3)}"

    points = "; ".join(
        f"F({N(count)}) = {P(chance)}" for count, chance in list(zip(*found.f_n(), strict=True))[:_MOST_POINTS]
    )
    by_pool = [
        f"{name}: {N(lives, 3)} lives, beside {N(anyway, 3)} that are lost anyway"
        for name, dam, lives, anyway in zip(
            found.river.names, found.dams, found.lives.each, found.lives.anyway, strict=True
        )
        if not dam.tolls.is_constant
    ]
    toll = Step(
        "What a failure takes",
        (
            r"$$N = \frac{1}{P} \int \sum_i f_i(h)\, (C_i(h) - C_0(h))\, dF(h)$$ for each mode's share $f_i$ "
            "of the failures at the pool $h$, and the losses $C_i$ with that failure and $C_0$ with none. Day"
            " and night count by their shares of the time."
        ),
        "\n".join(by_pool[:_MOST_TERMS]),
    )
    return [
        *([toll] if by_pool else []),
        Step(
            "Annual risk",
            (
                r"$$R = \sum_i P_i\, N_i$$ over the dams, each with its probability of failure and its "
                "consequence."
            ),
            f"Lives: {working(found.lives, found.annual_lives)}\nCost: {working(found.costs, found.annual_cost)}",
        ),
        Step(
            "The F-N curve",
            (
                r"$$F(N) = \sum_S P(S)$$ over the sets $S$ of dams that fail together, and whose deaths add up to "
                "$N$ or more. The sets exclude each other."
            ),
            points or "No lives are at risk.",
        ),
    ]
