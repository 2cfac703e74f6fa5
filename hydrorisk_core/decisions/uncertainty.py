"""The range of a result when inputs are uncertain, and which inputs cause it."""

import math
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from .. import notation
from ..analyses import result as r
from ..analyses.catalogue import analyse, compute
from ..analyses.result import Chart, Column, Figure, Result, Step, Table
from ..charts.curves import Axis, Series, curves, limit_rule
from ..charts.rankings import bars
from ..methods import marginals
from ..methods import uncertainty as method
from ..methods._checks import Array
from ..progress import Progress, unwatched
from ..study.decisions import Uncertain
from ..study.model import Study
from ..study.part import StudyError
from ..study.paths import Place, exists, locate, with_values
from .sweep import Target, reaching_inputs

N = notation.number
_PERCENTILE_95 = 1.6448536269514722
_MOST_FIGURES = 12


def _marginal(row: Uncertain, place: Place) -> marginals.Marginal:
    """Cut off where the input itself stops being valid."""
    low = max(place.spec.minimum, -math.inf if row.minimum is None else row.minimum)
    high = min(place.spec.maximum, math.inf if row.maximum is None else row.maximum)
    if low >= high or (row.distribution == "lognormal" and place.value <= 0):
        raise StudyError(
            f"uncertainty: {row.path} is {place.written}, which its {row.distribution} distribution cannot describe."
        )
    if row.distribution == "lognormal":
        frozen = stats.lognorm(math.log(row.error_factor or 1) / _PERCENTILE_95, scale=place.value)
    elif row.distribution == "log-uniform":
        frozen = stats.loguniform(low, high)
    else:
        frozen = marginals.distribution(row.distribution, 0, 0, low, min(max(place.value, low), high), high)
    drawn = marginals.largest_of(frozen, 1, low, high)
    return (lambda normal: np.round(drawn(normal))) if place.spec.kind == "integer" else drawn


def input_marginals(study: Study) -> dict[str, marginals.Marginal]:
    places = ((row, locate(study, row.path)) for row in study.uncertainty if exists(study, row.path))
    return {
        row.path: _marginal(row, place) for row, place in places if place.spec.is_numeric and place.value is not None
    }


def uncertainty(
    study: Study, target: Target, samples: int = 1024, with_indices: bool = False, progress: Progress = unwatched
) -> Result:
    base, usable = analyse(study, target.subject), input_marginals(study)
    now = base.figure(target.figure)
    reaching = {place.path for place in reaching_inputs(base)}
    drawn = {path: marginal for path, marginal in usable.items() if path in reaching}
    if not drawn:
        raise ValueError("No input with a distribution reaches this result. Give one a distribution first.")
    figures = [now, *(figure for figure in base.figures if figure.key != now.key and not math.isnan(figure.value))][
        :_MOST_FIGURES
    ]
    base_samples = 2 ** max(int(math.log2(samples)) - 1, 4)
    done, planned = 0, samples + with_indices * base_samples * (len(drawn) + 2)

    def model(inputs: Array) -> Array:
        nonlocal done
        outputs = []
        for values in inputs.T.tolist():
            progress((done := done + 1) / planned)
            try:
                result = compute(with_values(study, dict(zip(drawn, values, strict=True))), target.subject)
            except StudyError as error:
                raise ValueError(f"A sample is not a valid study: {error} Narrow that input's distribution.") from None
            outputs.append([result.figure(figure.key).value for figure in figures])
        return np.array(outputs).T

    outputs = method.propagate(model, list(drawn.values()), samples)
    kind = "number" if now.kind == "number" else "probability"
    rows: list[tuple[Any, ...]] = [
        (
            figure.label,
            figure.value,
            float(values.mean()),
            *np.quantile(values, [0.05, 0.5, 0.95]).tolist(),
            float((values <= figure.limit).mean()) if figure.limit else None,
        )
        for figure, values in zip(figures, outputs, strict=True)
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
        spread.append(Figure("limit_met", "The limit is met", 100 * met, "number", unit="% of samples"))
        summary += f" The limit is met in {notation.percent(met)} of {samples:,} samples."
    columns = [
        Column("Result"),
        *(Column(label, kind) for label in ("As entered", "Mean", "5 %", "Median", "95 %")),
        Column("Limit met", "share"),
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
        indices, names = (
            method.sobol_indices(model, list(drawn.values()), base_samples),
            [locate(study, path).full_label for path in drawn],
        )
        ranked = sorted(
            zip(names, indices.first.tolist(), indices.total.tolist(), strict=True), key=lambda row: -row[2]
        )
        told = (
            "The share of the variance that an input causes alone, and with all its interactions. They are "
            "estimates, and a skewed result needs many samples."
        )
        tables.append(
            Table(
                "sobol",
                "Sobol indices",
                [Column("Input"), Column("Alone", "number"), Column("In total", "number")],
                lambda: ranked,
                told,
            )
        )
        shown = [row for row in ranked[:12] if row[2] > 0]
        series = {"In total": [row[2] for row in shown], "Alone": [max(row[1], 0) for row in shown]}
        charts.append(
            Chart(
                "sobol",
                "Sobol indices",
                partial(bars, [row[0] for row in shown], series, "Share of the variance", stacked=False),
                told,
            )
        )
    ignored = [
        f"{row.path} has a distribution, but is no number in the study, so it is left out."
        for row in study.uncertainty
        if row.path not in usable
    ]
    step = Step(
        "Sampling",
        "Each uncertain input is drawn from its distribution, independently, and the whole analysis is repeated. "
        "Like outlets share one draw",
        f"{samples:,} scrambled Sobol points of {len(drawn)} inputs, with seed 0",
    )
    return Result(
        study,
        f"Uncertainty: {now.label}",
        summary,
        spread,
        [*base.reads, "uncertainty"],
        r.standing(mean, now.limit) if now.limit and base.standing != "unknown" else "unknown",
        (),
        lambda: [*base.warnings, *ignored],
        tables,
        charts,
        [step].copy,
    )


def _inputs_table(study: Study, drawn: dict[str, marginals.Marginal]) -> Table:
    kinds = {row.path: row.distribution for row in study.uncertainty}
    points = np.array([-_PERCENTILE_95, 0, _PERCENTILE_95])
    rows = [
        (locate(study, path).full_label, locate(study, path).spec.unit, kinds[path], *marginal(points).tolist())
        for path, marginal in drawn.items()
    ]
    columns = [
        Column("Input"),
        Column("Unit"),
        Column("Distribution"),
        *(Column(label, "number") for label in ("5 %", "Median", "95 %")),
    ]
    return Table("uncertain_inputs", "The uncertain inputs", columns, lambda: rows)
