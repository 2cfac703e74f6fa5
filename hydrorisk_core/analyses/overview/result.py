"""The whole study at a glance: each dam's verdict, its ledger, and what drives it."""

from functools import partial

import numpy as np

from ... import notation
from ...charts.flows import flow_diagram
from ...charts.rankings import dots
from ...charts.river_map import MappedDam, fits_a_map, river_map
from ...charts.style import Plot
from ...models.ledger.own_causes import is_assessed
from ...models.river import River
from ...models.verdict.verdicts import Verdicts
from ...study.inputs_that_reach import river_paths
from .. import result as r
from ..cascade.result import dam_figures, river_drawing
from ..cascade.steps import propagation_steps
from ..result import Chart, Figure, Result, Step
from ..verdict.guideline import guideline_table
from ..verdict.ledger import ledger_tables
from ..verdict.sentences import caution_warnings, how_it_misses, not_described, verdict_warnings, why_no_verdict
from ..wording.warnings import warnings_of
from .linked_values import linked_table
from .tables import causes_table, contents_table, named_shares, verdict_table

P = notation.probability

_MOST_HEADLINES = 4
_MOST_CHARTED = 20
_MOST_IN_THE_FLOWS = 8
_SMALLEST_FLOW = 0.02
_MOST_WARNINGS = 24
_FURTHER_TESTS = "A dam inside this limit can still miss another, on lives or of a structure's class. See its ledger."
_CLEARLY_APART = 1.5
"""A bound nearer than this ratio to its figure would only hide it."""


def overview(verdicts: Verdicts) -> Result:
    study, river = verdicts.study, verdicts.river
    figures = dam_figures(river)
    worst_first = np.argsort(-river.failure / river.limits, kind="stable").tolist()
    # A small study keeps its figures in place while a slider moves.
    shown = list(range(len(figures))) if len(figures) <= _MOST_HEADLINES else worst_first[:_MOST_HEADLINES]
    headline = [figures[dam] for dam in shown]
    return Result(
        study,
        "Overview",
        partial(_summary, verdicts, worst_first),
        [_blank(figures[dam]) if _is_blank(river, dam) else figures[dam] for dam in shown],
        river_paths(study),
        lambda: verdicts.standing,
        [figure for figure in figures if figure not in headline],
        partial(_warnings, verdicts, worst_first),
        tables=[
            verdict_table(verdicts),
            *([guideline_table(verdicts)] if study.guideline.life_limits else []),
            *ledger_tables(verdicts),
            causes_table(river),
            linked_table(study),
            contents_table(study),
        ],
        charts=[
            Chart("river", "The river, with each dam's verdict", partial(_river_chart, verdicts)),
            Chart(
                "limits",
                "Each dam against its limit",
                partial(_limits_chart, verdicts, sorted(worst_first[:_MOST_CHARTED])),
                _FURTHER_TESTS if study.has_further_tests else "",
                group="",
            ),
            Chart(
                "flows",
                "From hazard to failure mode to dam",
                partial(_flow_chart, river, worst_first),
                "Widths are annual probabilities. Parts below 2 % of a dam's total are left off.",
                "Summary",
            ),
        ],
        explain=partial(_steps, river),
        give_remarks=lambda: {figures[dam].key: _remark(verdicts, river.keys[dam]) for dam in shown},
    )


def _is_blank(river: River, dam: int) -> bool:
    return river.failure[dam] == 0 and not is_assessed(river.own[dam])


def _blank(figure: Figure) -> Figure:
    return Figure(figure.key, figure.label, float("nan"), limit=figure.limit)


def _remark(verdicts: Verdicts, dam: str) -> str:
    verdict = verdicts.of(dam)
    whole, words = verdict.whole, r.verdict_word(verdict.standing, verdict.is_waiting)
    if verdict.standing == "unknown" and whole.account.bounds.upper > whole.account.limit and not verdict.is_withheld:
        return f"No verdict: up to {P(whole.account.bounds.upper)}"
    if verdict.standing != whole.standing and any(test.standing == verdict.standing for test in verdict.life_tests):
        return f"{words}. For its risk to life"
    if verdict.standing != whole.standing and any(part.standing == verdict.standing for part in verdict.parts):
        return f"{words}. For a structure's own class"
    return f"{words}. Mean {P(whole.mean.probability)}" if whole.mean and not verdict.is_withheld else words


def _warnings(verdicts: Verdicts, worst_first: list[int]) -> list[str]:
    river = verdicts.river
    dams = [
        (river.names[dam], river.keys[dam])
        for dam in sorted(worst_first, key=lambda dam: verdicts.of(river.keys[dam]).standing != "unknown")
    ]
    warnings = [f"{name}: {warning}" for name, key in dams for warning in verdict_warnings(verdicts, key)]
    warnings += warnings_of(river.findings())
    warnings += [f"{name}: {warning}" for name, key in dams for warning in caution_warnings(verdicts, key)]
    if (left := len(warnings) - _MOST_WARNINGS) > 1:
        more = f"There are {left:,} more warnings. Each dam's ledger and pages give its own."
        return [*warnings[:_MOST_WARNINGS], more]
    return warnings


def _river_chart(verdicts: Verdicts) -> Plot:
    river = verdicts.river
    if not fits_a_map(river.downstream):
        return river_drawing(river, verdicts)
    found = zip(river.keys, river.names, river.downstream, map(verdicts.of, river.keys), strict=True)
    return river_map(
        [
            MappedDam(key, name, below, verdict.standing, r.verdict_word(verdict.standing, verdict.is_waiting))
            for key, name, below, verdict in found
        ]
    )


def _flow_chart(river: River, shown: list[int]) -> Plot:
    return flow_diagram(
        [
            (hazard, name, river.keys[dam], river.names[dam], probability)
            for dam in shown[:_MOST_IN_THE_FLOWS]
            for hazard, name, probability in named_shares(river, dam)
            if probability > _SMALLEST_FLOW * river.failure[dam]
        ]
    )


def _driver(river: River, dam: int) -> str:
    if not (shares := named_shares(river, dam)):
        return ""
    _, name, probability = shares[0]
    return f" Its largest contributor is “{name}”, at {notation.percent(probability / river.failure[dam])}."


def _summary(verdicts: Verdicts, worst_first: list[int]) -> str:
    study, river = verdicts.study, verdicts.river
    by_dam = {dam: verdicts.of(river.keys[dam]) for dam in worst_first}
    above = [dam for dam, verdict in by_dam.items() if verdict.standing == "above"]
    waiting = [dam for dam, verdict in by_dam.items() if verdict.only_waits]
    unknown = [dam for dam, verdict in by_dam.items() if verdict.standing == "unknown" and dam not in waiting]

    def names(dams: list[int]) -> str:
        return notation.listing(river.names[dam] for dam in sorted(dams))

    without = f"{names(unknown)} {'has' if len(unknown) == 1 else 'have'} no verdict."
    if above:
        worst = max(above, key=lambda dam: max(test.least_ratio for test in by_dam[dam].tests))
        missed = by_dam[worst].first_missed
        # The dam's largest contributor may be no part of the structure that misses.
        driver = "" if missed and missed.account.structure else _driver(river, worst)
        how = f"{how_it_misses(study, by_dam[worst])}.{driver}{f' {without}' if unknown else ''}"
        if len(above) == 1:
            return f"{river.names[worst]} misses its limit: {how}"
        return f"{names(above)} miss their limits. The worst is {river.names[worst]}: {how}"
    if unknown:
        whose = f" For {river.names[unknown[0]]}:" if len(unknown) > 1 else ""
        return f"{without}{whose} {why_no_verdict(study, by_dam[unknown[0]])}"
    if waiting:
        return "No dam misses its limit by the figures as stated. The mean counts too, and is being worked out."
    nearest = max(by_dam, key=lambda dam: by_dam[dam].worst_ratio)
    silent = dict.fromkeys(threat for verdict in by_dam.values() for threat in not_described(verdict.whole))
    summary = (
        f"Every dam is within its limit. The nearest to it is {river.names[nearest]}, at no more than "
        f"{notation.percent(max(by_dam[nearest].worst_ratio, 1e-4))} of its limit.{_driver(river, nearest)}"
    )
    if silent:
        for_some = " for some" if len(by_dam) > 1 else ""
        summary += f" Not described{for_some}, and so not counted: {notation.listing(silent)}."
    return summary


def _limits_chart(verdicts: Verdicts, shown: list[int]) -> Plot:
    river = verdicts.river
    wholes = [verdicts.of(river.keys[dam]).whole for dam in shown]
    series = {"Failure, from any cause": river.failure[shown], "From its own causes": river.priors[shown]}
    if any(whole.mean for whole in wholes):
        series["Mean"] = np.array([whole.mean.probability if whole.mean else 0.0 for whole in wholes])
    uppers = np.array([whole.account.bounds.upper for whole in wholes])
    if (is_apart := uppers > _CLEARLY_APART * river.failure[shown]).any():
        series["At most"] = np.where(is_apart, uppers, 0.0)
    return dots(
        [river.names[dam] for dam in shown], series, "Probability of failure (a year)", river.limits[shown].tolist()
    )


def _steps(river: River) -> list[Step]:
    lines = [
        f"{name}: p = {P(own.probability)}, from "
        + (", ".join(P(line.counted.probability) for line in own.lines if line.basis) or "nothing")
        for name, own in list(zip(river.names, river.own, strict=True))[:_MOST_CHARTED]
    ]
    formula = (
        r"$$p = 1 - \prod_i (1 - p_i)$$ over the counted lines of its ledger. Lines under one load exclude"
        " each other, and add up."
    )
    return [Step("Each dam's own probability", formula, "\n".join(lines)), *propagation_steps(river)]
