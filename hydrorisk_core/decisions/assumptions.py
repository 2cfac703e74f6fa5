"""The assumed inputs behind a result, those that matter most first."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from .. import notation
from ..analyses.catalogue import analyse
from ..analyses.result import Column, Figure, Result, Subject, Table
from ..models.verdict.verdicts import Verdicts, verdicts_of
from ..progress import Progress
from ..study.classes import DESIGN_EVENTS
from ..study.following import with_all_that_follows
from ..study.model import Study
from ..study.paths import Place
from ..study.placeholders import is_placeholder
from .sweep import is_movable
from .target import figures_with
from .tornado import trial_ends

RULE = (
    "Each is moved by itself, down and up: a rate, a probability or an interval by a factor of 3, a level by 0.5 m, a "
    "class or a count by one, and anything else, a table's values too, by 10 %. In place of 0, a common-cause share is "
    "tried at 0.1, a loss of power at 0.01 and a hoist failure rate at 0.02. Placeholders come first. The "
    "ranges leave out the mean and what is only bounded, so one below 1 does not show that a dam would pass."
)
_SCALED_COLUMNS = ("discharge", "storage", "acceleration", "probability")
_IN_PLACE_OF_ZERO = {"common_cause": 0.1, "power_loss": 0.01, "hoist_failure_rate": 0.02}
_NOTICEABLE = 0.005
_MAIN, _MOST_UNMEASURED = 10, 3
_NOT_MEASURED = "Not measured."
Changes = Mapping[str, Any]
Ratios = dict[tuple[str, str, str], float]
"""By the key of what is watched, its name, and what it is set against."""


@dataclass(frozen=True)
class Assumption:
    place: Place
    weight: float
    """The largest swing of a figure, as a share of its limit or else of itself."""
    effect: str


def weighed_assumptions(result: Result, subject: Subject) -> Iterator[Assumption]:
    """One at a time. A gravity section's come last, since each has to be sampled afresh."""
    study = result.study
    stated = analyse(study, subject)
    watched = [each for each in stated.all_figures if each.key.startswith("failure.")] or stated.figures[:1]
    ratios_with = partial(_figures_against_limits, study, subject, watched)
    if subject.analysis == "overview" and study.has_further_tests:
        ratios_with = partial(_worst_tests, study)
    now, at_once = ratios_with({}), verdicts_of(study, with_mean=False)
    averaged = {f"failure.{key}" for key in study.dams if at_once.of(key).whole.is_mean_missing}
    for place in sorted(result.assumed, key=lambda place: ".section." in place.path):
        yield _weighed(place, now, ratios_with, averaged)


def ranked(study: Study, found: Iterable[Assumption]) -> list[Assumption]:
    return sorted(found, key=lambda each: (not is_placeholder(study, each.place), -each.weight))


def main_assumptions(overview: Result, progress: Progress) -> Table:
    """Those that move a dam furthest against its limit."""
    weighed: list[Assumption] = []
    for assumption in weighed_assumptions(overview, Subject("overview")):
        progress(len(weighed) / len(overview.assumed))
        weighed.append(assumption)
    rows = [
        (each.place.full_label, each.place.written, each.effect)
        for each in ranked(overview.study, weighed)[:_MAIN]
        if each.weight > _NOTICEABLE or is_placeholder(overview.study, each.place) or len(weighed) <= _MAIN
    ]
    columns = [Column("Assumed input"), Column("Value"), Column("Moved down and up, it gives", is_remark=True)]
    note = RULE
    if unmeasured := [each.place.full_label for each in weighed if each.effect == _NOT_MEASURED]:
        note += f" These cannot be moved so, and are not ranked: {notation.listing(unmeasured, _MOST_UNMEASURED)}."
    return Table("assumptions", "The assumptions that matter most", columns, lambda: rows, note)


def _trials(place: Place) -> Iterator[dict[str, Any]]:
    if place.spec.kind == "variable":
        centre = next(child for child in map(place.child, ("mean", "mode", "minimum")) if child.value is not None)
        yield from _trials(centre)
    elif place.value == 0 and place.key in _IN_PLACE_OF_ZERO:
        yield {place.path: _IN_PLACE_OF_ZERO[place.key]}
    elif is_movable(place):
        yield from ({place.path: end} for end in trial_ends(place) if end != place.value)
    elif place.key == "consequence_class":
        classes = list(DESIGN_EVENTS)
        yield from (
            {place.path: each} for each in classes if abs(classes.index(each) - classes.index(place.value)) == 1
        )
    elif place.spec.kind == "table":
        for column in [name for name in _SCALED_COLUMNS if name in place.kind.specs()][:1]:
            for factor in (0.9, 1.1):
                with suppress(ValueError):
                    yield {
                        place.path: tuple(row.revised(**{column: getattr(row, column) * factor}) for row in place.value)
                    }


def _figures_against_limits(study: Study, subject: Subject, watched: Sequence[Figure], changes: Changes) -> Ratios:
    figures = figures_with(study, subject, changes) if changes else {}
    ratios = {}
    for stated in watched:
        figure = figures.get(stated.key, stated)
        against = "its limit" if stated.limit else "its present value"
        ratios[stated.key, f"“{stated.label}”", against] = figure.value / (figure.limit or stated.value or math.inf)
    return ratios


def _worst_tests(study: Study, changes: Changes) -> Ratios:
    """Where a structure's own class or a limit on lives can decide, each dam is watched by its worst test."""
    verdicts = Verdicts(with_all_that_follows(study, changes), with_mean=False)
    return {
        (f"failure.{key}", f"The worst test of {study.name_of(key)}", "its limit"): max(
            test.account.bounds.probability / test.account.limit for test in verdicts.of(key).tests
        )
        for key in study.dams
    }


def _weighed(place: Place, now: Ratios, ratios_with: Callable[[Changes], Ratios], averaged: set[str]) -> Assumption:
    outcomes = []
    for changes in _trials(place):
        with suppress(ValueError):
            outcomes.append(ratios_with(changes))
    if not outcomes:
        return Assumption(place, _NOTICEABLE, _NOT_MEASURED)
    spans = {watched: [ratio, *(each[watched] for each in outcomes)] for watched, ratio in now.items()}
    (key, name, against), span = max(spans.items(), key=lambda item: max(item[1]) - min(item[1]))
    if not (weight := max(span) - min(span)) > _NOTICEABLE:
        return Assumption(place, 0.0 if math.isnan(weight) else weight, "Hardly any effect.")
    low, high = (notation.number(end, 3 if weight < 0.1 * max(span) else 2) for end in (min(span), max(span)))
    aside = ", before the mean" if key in averaged else ""
    return Assumption(place, weight, f"{name}: {low} to {high} times {against}{aside}.")
