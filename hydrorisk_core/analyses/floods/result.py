"""A dam's flood curve: fitted to its record or its moments, or drawn through a design table."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ... import notation
from ...methods.record_fit import NAMES
from ...models.floods import (
    FloodSet,
    contradiction,
    counted_curve,
    design_exceedances,
    expected_curve,
    flood_set,
    possible_fits,
    present_curve,
    record_in_use,
    shifted_fit,
)
from ...models.pool.flood_shapes import volume_of
from ...study.floods import Floods
from ...study.model import Study
from .. import result as r
from ..result import Chart, Column, Figure, Result, Rows, Step, Table
from ..wording.warnings import warnings_of
from .charts import TABULATED, compared_chart, expected_sizes, flow_name, limits_of, paper_chart, years_chart
from .choice import choice_tables
from .notes import notes_of

P, N = notation.probability, notation.number
_RARE, _HUNDRED_YEARS = 1e-4, np.array([0.01])
_WIDE_TAIL = 1.5
"""The expected 100-year flood over the fitted one, above which a warning is drawn."""
_MOST_RECORD_LENGTHS = 2
"""A return period that is longer than so many records draws a warning."""
_EXPECTED = "The expected curve allows for the record's sampling error, and the verdict's mean rests on it."
_FORMULAS = {
    "kritsky-menkel": "$$Q = a Z^b$$ with $Z$ gamma of shape $g$, and $a$, $b$ and $g$ matched to the mean, Cv and Cs.",
    "log-pearson3": r"$$\mathrm{log}_{10}\, Q = m + K(\gamma, \mathrm{AEP})\, s$$ for the mean $m$, the standard "
    r"deviation $s$ and the skew $\gamma$ of the logarithms.",
    "gev": r"$$Q = \xi + \alpha \frac{1 - (-\mathrm{ln}(1 - \mathrm{AEP}))^k}{k}$$ for location $\xi$, scale $\alpha$ "
    "and shape $k$.",
    "gumbel": r"$$Q = \xi - \alpha\, \mathrm{ln}(-\mathrm{ln}(1 - \mathrm{AEP}))$$ for location $\xi$ and scale "
    r"$\alpha$.",
}
_BANDS = {
    "bootstrap": "bootstrap interval",
    "expected moments": "confidence interval of the expected moments",
    "likelihood": "confidence interval, from the curvature of the likelihood",
}


def flood_frequency(study: Study, dam: str) -> Result:
    floods, consequence_class = study.dams[dam].floods, study.class_of(dam)
    assert floods
    listed, aeps = flood_set(floods, consequence_class), design_exceedances(floods, consequence_class)
    fitted = shifted_fit(floods)
    design, check = (fitted.size(aeps) * [1, 1 + floods.guarantee_correction]).tolist()
    summary = (
        f"For class {consequence_class}, the design flood is {N(design)} m³/s and the check flood {N(check)} m³/s."
    )
    if floods.duration:
        summary += f" Both are mean inflows over {N(floods.duration)} hours."
    if floods.guarantee_correction:
        summary += f" That includes a guarantee correction of {notation.percent(floods.guarantee_correction)}."
    if floods.is_shifted:
        summary += f" In the present climate they are {N(listed.design)} and {N(listed.check)} m³/s."
    return Result(
        study,
        f"Flood frequency: {study.name_of(dam)}",
        summary,
        [
            Figure(
                "design_flood",
                "Design flood",
                design,
                "number",
                "It must pass at normal pool.",
                f"m³/s, AEP {notation.percent(aeps[0])}",
            ),
            Figure(
                "check_flood",
                "Check flood",
                check,
                "number",
                "It must pass at surcharge pool.",
                f"m³/s, AEP {notation.percent(aeps[1])}",
            ),
            Figure(
                "check_aep",
                "Today's check flood is exceeded",
                listed.check_aep,
                help="With the shift in climate, and before any guarantee correction.",
            ),
        ],
        [f"dams.{dam}.floods", f"dams.{dam}.consequence_class"],
        caution=partial(_warnings, floods, aeps[1]),
        tables=[_quantile_table(floods), *choice_tables(study, dam)],
        charts=list(_charts(floods, aeps, (design, check))),
        explain=partial(_steps, floods, listed),
    )


def _warnings(floods: Floods, check_aep: float) -> list[str]:
    warnings, record = warnings_of(filter(None, [contradiction(floods)])), record_in_use(floods)
    if record:
        warnings += notes_of(record)
    elif floods.fit:
        warnings += floods.fit.notes
    for name in floods.idle_inputs:
        warnings.append(f"“{floods.specs()[name].label}” is given, but this fit does not use it.")
    if (
        record
        and (ratio := expected_sizes(floods, _HUNDRED_YEARS)[0] / record.fit.discharge(_HUNDRED_YEARS)[0]) > _WIDE_TAIL
    ):
        warnings.append(
            f"The record leaves the tail wide open: the expected 100-year flood is {N(ratio, 2)} times the fitted one. "
            "A regional skew or Cs/Cv, or historic floods, would narrow it."
        )
    if record and (lengths := 1 / check_aep / record.length) > _MOST_RECORD_LENGTHS:
        length = f"covers {record.length:,} years" if record.years else f"has {record.length} peaks"
        warnings.append(
            f"The record {length}. The check flood's return period is {N(lengths, 2)} times "
            "as long, so it rests on the choice of distribution."
        )
    if floods.curve_source == "table" and check_aep < (rarest := min(row.aep for row in floods.table)):
        warnings.append(
            f"The table ends at an AEP of {P(rarest)}, and is extended along its last segment to the check flood."
        )
    return warnings


def _charts(floods: Floods, aeps: tuple[float, float], design: tuple[float, float]) -> Iterator[Chart]:
    record = record_in_use(floods)
    note = ""
    if record:
        positions = "by how often each threshold is passed" if record.years else "at m / (n + 1)"
        note = f"The band is a 90 % {_BANDS[record.band_method]}. The record is plotted {positions}. {_EXPECTED}"
    elif floods.has_a_range:
        note = f"The band holds 90 % of the other fits. {_EXPECTED}"
    yield Chart("frequency", "Floods on probability paper", partial(paper_chart, floods, aeps, design), note)
    if len(possible_fits(floods)) > 1:
        yield Chart("distributions", "The distributions compared", partial(compared_chart, floods))
    if record:
        note = "A year under a threshold that shows no flood stayed below it." if floods.thresholds else ""
        yield Chart("years", "The floods, year by year", partial(years_chart, floods, record), note)


def _quantile_table(floods: Floods) -> Table:
    sources = {"In use": lambda: counted_curve(floods).size(TABULATED)}
    if floods.has_a_range:
        sources["5 %"] = lambda: limits_of(floods)[0][-len(TABULATED) :]
        sources["95 %"] = lambda: limits_of(floods)[1][-len(TABULATED) :]
        sources["Expected curve"] = lambda: expected_sizes(floods, TABULATED)
    if floods.is_shifted:
        sources["With the shift"] = partial(shifted_fit(floods).size, TABULATED)
    sources |= {NAMES[name]: partial(fit.discharge, TABULATED) for name, fit in possible_fits(floods).items()}

    columns = [r.annual("AEP"), r.RETURN_PERIOD, *(Column(name, "number", "m³/s") for name in sources)]
    if hours := floods.duration:
        columns.append(Column("Volume in use", "number", "10⁶ m³"))
        sources["Volume"] = lambda: volume_of(sources["In use"](), hours)

    def rows() -> Rows:
        return list(zip(TABULATED, 1 / TABULATED, *(source() for source in sources.values()), strict=True))

    return Table("quantiles", "Floods by probability", columns, rows, f"{flow_name(floods)}." if hours else "")


def _with_intervals(floods: Floods) -> Iterator[Step]:
    if not ((record := record_in_use(floods)) and (years := record.years)):
        return
    counts = f"n = {years.count:,} years, of which m = {len(years.exact):,} are known exactly"
    if record.band_method == "likelihood":
        formula = (
            r"$$L = \prod_i f(Q_i) \prod_j (F(b_j) - F(a_j))$$ is made its largest, over the exact years $i$ "
            "and the intervals $j$, each from $a_j$ to $b_j$."
        )
        yield Step("Maximum likelihood", formula, counts)
        return
    yield Step(
        "Expected moments",
        (
            "An interval adds to each moment its expectation under the fit, until the fit no longer changes. "
            "A regional skew is weighted with the station's by their mean square errors."
        ),
        counts,
    )


def _expected_step(floods: Floods) -> Iterator[Step]:
    if not floods.has_a_range:
        return
    flood = float(present_curve(floods).size(_RARE))
    try:
        expected = float(expected_curve(floods).exceedance(flood))
        working = f"AEP({N(flood)} m³/s) = {P(expected)}, against {P(_RARE)} on the fitted curve"
    except ValueError as error:
        working = str(error)
    formula = (
        r"$$\mathrm{AEP}(Q) = \int \mathrm{AEP}(Q \mid \theta)\, p(\theta \mid \text{record})\, d\theta$$ "
        r"over the fits $\theta$, and never below the fitted curve's."
    )
    yield Step("The expected curve", formula, working)


def _steps(floods: Floods, listed: FloodSet) -> list[Step]:
    if fit := floods.fit:
        numbers = ", ".join(f"{label} = {N(value)}" for label, value in fit.parameters.items() if math.isfinite(value))
        source = "moments of the logarithms" if floods.curve_source == "log_moments" else floods.curve_source
        curve = Step(f"{NAMES[floods.distribution_in_use]}, from the {source}", _FORMULAS[fit.distribution], numbers)
    else:
        points = "; ".join(f"{N(row.discharge)} m³/s at {P(row.aep)}" for row in floods.table)
        curve = Step(
            "The design table",
            "Straight lines join the rows, in log discharge against the normal quantile of AEP.",
            points,
        )
    shift = (
        f"s = {N(floods.size_factor)}, f = {N(floods.frequency_factor)}: today's design flood of "
        f"{N(listed.design)} m³/s has an AEP of {P(listed.design_aep)}"
    )
    return [
        curve,
        *_with_intervals(floods),
        *_expected_step(floods),
        Step(
            "The shift in climate",
            (
                r"$$\mathrm{AEP}_{\text{shifted}}(Q) = 1 - (1 - \mathrm{AEP}(Q / s))^f$$ for floods $s$ times as "
                "large and $f$ times as frequent."
            ),
            shift,
        ),
    ]
