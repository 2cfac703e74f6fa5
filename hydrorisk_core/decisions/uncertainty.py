"""The range of a result when inputs are uncertain, and which inputs cause it."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from .. import notation
from ..analyses.catalogue import analyse, compute
from ..analyses.result import Chart, Column, Figure, Result, Step, Table
from ..charts.curves import Axis, Series, curves, limit_rule
from ..charts.rankings import bars
from ..methods import marginals
from ..methods import uncertainty as method
from ..methods._checks import Array
from ..models.uncertain_inputs import PERCENTILE_95, input_marginals, sampled_study
from ..models.verdict.verdicts import Verdicts, settled_verdicts
from ..progress import Progress, unwatched
from ..study.model import Study
from ..study.part import StudyError
from ..study.paths import locate
from .sweep import reaching_marginals
from .target import Target

N = notation.number
_MOST_FIGURES, _MOST_CHARTED, _RECORD_SAMPLES = 12, 12, 64


def uncertainty(
    study: Study, target: Target, samples: int = 1024, with_indices: bool = False, progress: Progress = unwatched
) -> Result:
    base, usable = analyse(study, target.subject), input_marginals(study)
    now = base.figure(target.figure)
    drawn = reaching_marginals(base)
    if not drawn:
        raise ValueError("No input with a distribution reaches this result. Give one a distribution first.")
    others = [figure for figure in base.figures if figure.key != now.key and not math.isnan(figure.value)]
    figures = [now, *others][:_MOST_FIGURES]
    dams = [Target(target.subject, figure.key).failing_dam for figure in figures]
    base_samples = 2 ** max(int(math.log2(samples)) - 1, 4)
    done, planned = 0, samples + with_indices * base_samples * (len(drawn) + 2)

    def model(inputs: Array, paths: Iterable[str] = drawn) -> Array:
        nonlocal done
        outputs = []
        for values in inputs.T.tolist():
            progress(min((done := done + 1) / planned, 1.0))
            try:
                sample = sampled_study(study, [{path: value} for path, value in zip(paths, values, strict=True)])
                result = compute(sample, target.subject)
            except StudyError as error:
                raise ValueError(f"A sample is not a valid study: {error} Narrow that input's distribution.") from None
            found = [result.figure(figure.key).value for figure in figures]
            outputs.append([*found, *_are_met(sample, dams, figures, found)])
        return np.array(outputs).T

    outputs, are_met = np.split(method.propagate(model, list(drawn.values()), samples), 2)
    verdicts = settled_verdicts(study, lambda _: progress(min(done / planned, 1.0))) if any(dams) else None
    # A dam has one mean: the verdict's, which gives the far tail its due.
    means = [
        verdicts.of(dam).whole.mean if verdicts and dam and verdicts.river.failure_of(dam) == figure.value else None
        for dam, figure in zip(dams, figures, strict=True)
    ]
    kind = "number" if now.kind == "number" else "probability"
    rows: list[tuple[Any, ...]] = [
        (
            figure.label,
            figure.value,
            mean.probability if mean else float(values.mean()),
            *np.quantile(values, [0.05, 0.5, 0.95]).tolist(),
            float(is_met.mean()) if figure.limit else None,
        )
        for figure, values, is_met, mean in zip(figures, outputs, are_met, means, strict=True)
    ]
    _, _, mean, low, _, high, met = rows[0]
    spread = [
        Figure(key, label, value, now.kind, unit=now.unit, limit=now.limit)
        for key, label, value in (
            ("mean", "Mean", mean),
            ("low", "5th percentile", low),
            ("high", "95th percentile", high),
        )
    ]
    summary = (
        f"“{now.label}” has a mean of {spread[0].written}, and nine times in ten lies between "
        f"{spread[1].short} and {spread[2].short}."
    )
    if met is not None:
        label = "The limit is met" if dams[0] else "It lies under the limit"
        spread.append(Figure("limit_met", label, 100 * met, "number", unit="% of samples"))
        summary += f" {label} in {notation.percent(met)} of {samples:,} samples."
    if (records := {path: each for path, each in drawn.items() if path.endswith(".floods.percentile")}) and high > low:
        alone = outputs[0]
        if len(records) < len(drawn):
            alone = method.propagate(partial(model, paths=records), list(records.values()), _RECORD_SAMPLES)[0]
        ends, share = np.quantile(alone, [0.05, 0.95]).tolist(), _share_of_the_spread(alone, outputs[0])
        told = "Of the variance of its logarithm, with every other input as entered."
        spread.append(
            Figure("record_share", "Caused by the flood record", 100 * share, "number", told, "% of the range")
        )
        written = notation.probability if kind == "probability" else N
        summary += f" The flood record's sampling error alone gives {written(ends[0])} to {written(ends[1])}."
    columns = [
        Column("Result"),
        *(Column(label, kind) for label in ("As entered", "Mean", "5 %", "Median", "95 %")),
        Column("Under the limit", "share"),
    ]
    tables = [Table("range", "The range under uncertainty", columns, lambda: rows), _inputs_table(study, drawn)]
    shares = np.linspace(0.005, 0.995, 100)
    curve = Series("Samples", np.quantile(outputs[0], shares), 100 * shares)
    charts = [
        Chart(
            "distribution",
            f"The distribution of “{now.label}”",
            partial(
                curves,
                Axis(now.axis_title, log=kind != "number"),
                Axis("Samples at or below (%)"),
                [curve],
                limit_rule(now.limit, "x"),
            ),
        )
    ]
    if with_indices and np.ptp(outputs[0]) > 0:
        table, chart = _sobol(study, list(drawn), method.sobol_indices(model, list(drawn.values()), base_samples))
        tables.append(table)
        charts.append(chart)
    ignored = [
        f"{row.path} has a distribution, but is no number that it can describe, so it is left out."
        for row in study.uncertainty
        if row.path not in usable
    ]
    step = Step(
        "Sampling",
        "Each uncertain input is drawn from its distribution, independently, and the whole analysis is repeated. Like "
        "outlets share one draw.",
        f"{samples:,} scrambled Sobol points of {len(drawn)} inputs, with seed 0",
    )
    return Result(
        study,
        f"Uncertainty: {now.label}",
        summary,
        spread,
        [*base.reads, "uncertainty"],
        verdicts.of(dams[0]).standing if verdicts and dams[0] else "unknown",
        caution=lambda: [*base.warnings, *ignored],
        tables=tables,
        charts=charts,
        explain=lambda: [step],
    )


def _sobol(study: Study, paths: list[str], indices: method.SobolIndices) -> tuple[Table, Chart]:
    names = [locate(study, path).full_label for path in paths]
    ranked = sorted(zip(names, indices.first.tolist(), indices.total.tolist(), strict=True), key=lambda row: -row[2])
    note = (
        "The share of the variance that an input causes alone, and with all its interactions. They are estimates, and "
        "a skewed result needs many samples."
    )
    columns = [Column("Input"), Column("Alone", "number"), Column("In total", "number")]
    shown = [row for row in ranked[:_MOST_CHARTED] if row[2] > 0]
    series = {"In total": [total for _, _, total in shown], "Alone": [max(alone, 0) for _, alone, _ in shown]}
    plot = partial(bars, [name for name, _, _ in shown], series, "Share of the variance", stacked=False)
    return Table("sobol", "Sobol indices", columns, lambda: ranked, note), Chart("sobol", "Sobol indices", plot, note)


def _share_of_the_spread(alone: Array, whole: Array) -> float:
    """Values that are 0, or next to it, count at a millionth of the 95th percentile."""
    floor = 1e-6 * abs(np.quantile(whole, 0.95))
    part, total = (float(np.log(np.maximum(each, floor)).var()) for each in (alone, whole))
    return min(part / total, 1.0) if total else 0.0


def _are_met(sample: Study, dams: list[str | None], figures: list[Figure], values: list[float]) -> Iterator[bool]:
    """A dam meets its limit in a sample only if its upper sums do."""
    verdicts = Verdicts(sample, with_mean=False)
    for dam, figure, value in zip(dams, figures, values, strict=True):
        yield verdicts.sums_are_within(dam) if dam else value <= (figure.limit or 0.0)


def _inputs_table(study: Study, drawn: dict[str, marginals.Marginal]) -> Table:
    kinds = {row.path: row.distribution for row in study.uncertainty}
    points = np.array([-PERCENTILE_95, 0, PERCENTILE_95])
    rows = [
        (
            locate(study, path).full_label,
            locate(study, path).spec.unit,
            kinds.get(path, "uniform"),
            *marginal(points).tolist(),
        )
        for path, marginal in drawn.items()
    ]
    columns = [
        Column("Input"),
        Column("Unit"),
        Column("Distribution"),
        *(Column(label, "number") for label in ("5 %", "Median", "95 %")),
    ]
    return Table("uncertain_inputs", "The uncertain inputs", columns, lambda: rows)


def range_of(study: Study, path: str) -> str:
    """In the input's own unit, so that a spread which is far too wide is seen."""
    if not (marginal := input_marginals(study).get(path)):
        return "This distribution cannot describe the input, or the input is gone."
    spec = locate(study, path).spec
    low, high = (notation.number(end, 6 if spec.is_level else 3) for end in marginal(np.array([-1, 1]) * PERCENTILE_95))
    return f"Nine times in ten it lies between {low} and {high} {spec.unit}".strip() + "."
