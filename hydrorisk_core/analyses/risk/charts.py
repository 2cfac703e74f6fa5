"""The F-N curve, the f-N chart, and the risk by dam."""

from collections.abc import Callable

import numpy as np

from ...charts.curves import Axis, Series, curves
from ...charts.rankings import bars
from ...charts.style import Plot
from ...methods._checks import Array
from ...models.consequences.risk_range import RiskRange
from ...models.consequences.river_risk import MOST_TOLD_APART, Risk, Start, f_n_of
from ...study.model import Study
from ..wording.lines import cause_name

GiveRange = Callable[[], RiskRange | None]
_MOST_CHARTED, _MOST_NAMED, _MOST_POINTS = 12, 5, 200
_FAINTEST = 1e-6
"""As a share of the largest. What lies below it would only stretch the axes."""
_BAND_POINTS = 150
_HEIGHT_WITH_A_LONG_LEGEND = 540
_DEATHS = Axis("Deaths, N", log=True)


def start_name(study: Study, start: Start) -> str:
    return f"{study.name_of(start.dam)}: {cause_name(study, start.dam, start.share.line, start.share.cause)}"


def _limit_lines(study: Study, most: float, of_points: bool) -> list[Series]:
    ends, guideline = np.array([1.0, max(2 * most, 10.0)]), study.guideline.in_force
    lines = [(line.name or "Limit", line.probability, line.slope) for line in study.river_lines]
    if of_points:
        lines += [("Limit of a dam's risk to life", guideline.lives, 1.0)] if guideline.lives else []
        lines += [("Limit of a dam's probability", guideline.failure, 0.0)] if guideline.failure else []
    elif guideline.f_n:
        lines.append(("The guideline's line, for each dam", guideline.f_n, guideline.f_n_slope))
    return [Series(name, ends, at_one * ends**-slope, "limit") for name, at_one, slope in lines]


def _stairs(counts: Array, chances: Array) -> tuple[Array, Array]:
    shown = chances >= _FAINTEST * chances[0]
    return np.append(1.0, counts[shown]), np.append(chances[shown], chances[shown][-1])


def f_n_chart(risk: Risk, give_range: GiveRange) -> Plot:
    study, (counts, chances), band = risk.river.study, _stairs(*risk.f_n()), None
    if ranges := give_range():
        steps = np.unique([*counts, *np.geomspace(1, counts[-1], _BAND_POINTS)])
        # A curve holds each value up to its number of deaths, so a step is drawn at that of the next.
        following = np.append(steps[1:], steps[-1])
        low, high = np.maximum(ranges.f_n(following), chances[-1] / 10)
        counts, chances, band = steps, risk.deaths.at_least(following), (low, high)
    name = "The river" if len(risk.dams) > 1 else risk.river.names[0]
    series = [Series(f"{name}, with its 5 to 95 % band" if band else name, counts, chances, "steps", band)]
    if study.guideline.in_force.f_n and 1 < len(risk.dams) <= MOST_TOLD_APART:
        for dam in risk.dams:
            if dam.deaths.most >= 1:
                series.append(Series(study.name_of(dam.key), *_stairs(*f_n_of(dam.deaths)), "faint steps"))
    return curves(
        _DEATHS,
        Axis("Probability of N or more (a year)", log=True),
        [*series, *_limit_lines(study, counts[-1], of_points=False)],
    )


def points_chart(risk: Risk, give_range: GiveRange) -> Plot:
    study, ranges = risk.river.study, give_range()
    starts = sorted((start for start in risk.starts() if start.lives > 0), key=lambda start: -start.lives)
    starts = [start for start in starts[:_MOST_POINTS] if start.lives > _FAINTEST * starts[0].lives]
    groups = [(start_name(study, start), [start]) for start in starts[:_MOST_NAMED]]
    groups += [("Others", starts[_MOST_NAMED:])] if starts[_MOST_NAMED:] else []
    series, least = [], min((start.share.cause.probability for start in starts), default=1.0) / 10
    for colour, (name, members) in enumerate(groups):
        chances = [start.share.cause.probability for start in members]
        deaths = [start.lives / start.share.cause.probability for start in members]
        labels = [start_name(study, start) for start in members]
        look = "points" if colour < _MOST_NAMED else "small points"
        series.append(Series(name, deaths, chances, look, labels=labels, colour=colour))
        for start, chance, count in zip(members, chances, deaths, strict=True):
            if ends := ranges and ranges.of(start):
                across, up = [*ends[1], np.nan, count, count], [chance, chance, np.nan, *np.maximum(ends[0], least)]
                series.append(Series(name, across, up, "whiskers", colour=colour))
    most = max((start.lives / start.share.cause.probability for start in starts), default=1.0)
    plot = curves(
        _DEATHS, Axis("Probability, f (a year)", log=True), [*series, *_limit_lines(study, most, of_points=True)]
    )
    return plot | {"layout": plot["layout"] | {"height": _HEIGHT_WITH_A_LONG_LEGEND}}


def dams_chart(risk: Risk, by_lives: bool, money: str) -> Plot:
    loss = risk.lives if by_lives else risk.costs
    here, started = risk.river.failure * loss.each, risk.by_origin(loss)
    shown = np.argsort(-np.maximum(here, started))[:_MOST_CHARTED]
    series = {"Where the accident starts": started[shown], "Where the loss falls": here[shown]}
    unit = "lives a year" if by_lives else money
    return bars([risk.river.names[dam] for dam in shown], series, f"Risk ({unit})", stacked=False)


def by_pool_chart(risk: Risk, dam: int) -> Plot:
    tolls = risk.dams[dam].tolls
    stated = tolls.dam.consequences
    tables = [("With a failure", stated.with_failure, True), ("Without a failure", stated.without_failure, False)]
    tables += [
        (mode.name or path.rpartition(".")[2], mode.with_failure, True) for path, mode in tolls.dam.modes.items()
    ]
    levels = np.unique([row.level for _, rows, _ in tables for row in rows])
    series = [
        Series(name, levels, tolls.mean_lives_at(levels, rows, is_a_failure), "dotted")
        for name, rows, is_a_failure in tables
        if rows
    ]
    return curves(Axis("Pool level (m)"), Axis("Lives lost, over day and night"), series)
