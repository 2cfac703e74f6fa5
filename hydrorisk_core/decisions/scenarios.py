"""Saved scenarios beside the baseline."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from .. import notation
from ..analyses import result as r
from ..analyses.catalogue import analyse
from ..analyses.result import Chart, Column, Result, Step, Table
from ..charts.rankings import bars, dots
from ..models.verdict.verdicts import standing_of
from ..progress import Progress, tracked, unwatched
from ..study.model import Study
from ..study.scenarios import changes_of, described, what_if
from .target import Target


def compare_scenarios(
    study: Study,
    target: Target,
    keys: Sequence[str],
    sliders: Mapping[str, Any] | None = None,
    progress: Progress = unwatched,
) -> Result:
    """`study` is the baseline, and `sliders` the changes of a what-if."""
    base, now = analyse(study, target.subject), target.of(study)
    changes = [(study.scenarios[key].name or key, changes_of(study, [key])) for key in keys]
    warnings = [told for _, each in changes for told in each.skipped]
    cases = [(name, each.values) for name, each in changes]
    if sliders:
        cases.append(("The what-if", dict(sliders)))
    figures = [now, *(figure for figure in base.figures if figure.key != now.key)]
    outcomes, inputs = [("Baseline", [figure.value for figure in figures])], list[tuple[str, ...]]()
    studies = [study]
    for name, values in tracked(cases, progress):
        try:
            changed = what_if(study, values)
            outcomes.append((name, [analyse(changed, target.subject).figure(figure.key).value for figure in figures]))
        except ValueError as error:
            warnings.append(f"“{name}” cannot be applied: {error}")
            continue
        studies.append(changed)
        inputs += [(name, *described(study, changed, path)) for path in values]
    names, values_of = [name for name, _ in outcomes], [values[0] for _, values in outcomes]
    best = min(range(len(names)), key=lambda i: math.inf if math.isnan(values_of[i]) else values_of[i])
    summary = f"In the baseline, “{now.label}” is {now.written}."
    dam, verdicts = target.failing_dam or target.subject.dam, [list[Any]() for _ in studies]
    if dam:
        standings = [standing_of(each, dam, progress) for each in studies]
        verdicts = [
            [r.VERDICTS[standing], each.limit_of(dam)] for standing, each in zip(standings, studies, strict=True)
        ]
        passing = [name for name, standing in zip(names[1:], standings[1:], strict=True) if standing == "within"]
        if len(names) > 1:
            outcome = (
                f"the limit is met under {notation.listing(passing, 20)}"
                if passing
                else "no scenario by itself meets the limit"
            )
            summary += f" For {study.name_of(dam)}, {outcome}."
    columns = [
        Column("Scenario"),
        *([Column("Verdict"), r.annual("Limit")] if dam else []),
        Column("Against the baseline", "share"),
        *(
            Column(
                f.label, "number" if f.kind == "number" else "probability", "a year" if f.kind == "annual" else f.unit
            )
            for f in figures
        ),
    ]
    rows = [
        (name, *verdict, r.share(values[0], now.value), *values)
        for (name, values), verdict in zip(outcomes, verdicts, strict=True)
    ]
    series = {now.label: values_of}
    plot = (
        partial(bars, names, series, now.axis_title)
        if now.kind == "number"
        else partial(
            dots,
            names,
            series,
            now.axis_title,
            [target.of(each).limit or now.limit for each in studies] if now.limit else [],
        )
    )
    lowest = r.Figure(
        "lowest",
        f"Lowest: {names[best]}",
        values_of[best],
        now.kind,
        unit=now.unit,
        limit=target.of(studies[best]).limit,
    )
    return Result(
        study,
        "Scenarios",
        summary,
        [
            r.Figure("baseline", "Baseline", now.value, now.kind, unit=now.unit, limit=now.limit),
            *([lowest] if best else []),
        ],
        base.reads,
        caution=lambda: warnings,
        tables=[
            Table("scenarios", "Each scenario against the baseline", columns, lambda: rows),
            Table(
                "differences",
                "The inputs that differ",
                [Column(label) for label in ("Scenario", "Input", "Baseline", "In the scenario")],
                lambda: inputs,
            ),
        ],
        charts=[Chart("scenarios", f"“{now.label}” in each scenario", plot)],
        explain=lambda: [
            Step(
                "A scenario",
                "The whole analysis is repeated with the scenario's inputs in place of the baseline's.",
                f"{len(names) - 1} scenarios",
            )
        ],
    )
