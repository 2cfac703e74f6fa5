"""A dam's flood curve: fitted to its record or its moments, or drawn through a design table."""

import math
from contextlib import suppress
from functools import partial

import numpy as np
from scipy.special import ndtr

from .. import notation
from ..caching import cached
from ..charts.curves import Axis, Series, curves
from ..charts.style import Plot
from ..methods import frequency
from ..methods._checks import Array
from ..models.floods import FloodSet, contradiction, design_exceedances, flood_set, present_curve
from ..study.floods import Floods, Peak, fitted
from ..study.model import Study
from . import result as r
from .result import Chart, Column, Figure, Result, Rows, Step, Table
from .wording.warnings import warnings_of

P, N = notation.probability, notation.number
_DRAWN = ndtr(-np.linspace(-2.33, 4.76, 60))
_TABULATED = np.array([0.5, 0.1, 0.05, 0.03, 0.01, 0.005, 0.001, 0.0001, 0.00001, 0.000001])
_PAPER = Axis("Annual exceedance probability (AEP)", paper=True, ends=(0.99, 1e-6))
_FLOW = Axis("Peak discharge (m³/s)")


def flood_frequency(study: Study, dam: str) -> Result:
    floods, consequence_class = study.dams[dam].floods, study.class_of(dam)
    assert floods
    found, aeps = flood_set(floods, consequence_class), design_exceedances(floods, consequence_class)
    design, check = (found.curve.size(aeps) * [1, 1 + floods.guarantee_correction]).tolist()
    is_shifted = (floods.size_factor, floods.frequency_factor) != (1, 1)
    summary = (
        f"For class {consequence_class}, the design flood is {N(design)} m³/s and the check flood {N(check)} m³/s."
    )
    if floods.guarantee_correction:
        summary += f" That includes a guarantee correction of {notation.percent(floods.guarantee_correction)}."
    if is_shifted:
        summary += f" In the present climate they are {N(found.design)} and {N(found.check)} m³/s."
    has_record = floods.curve_source == "record"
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
                found.check_aep,
                help="With the shift in climate, and before any guarantee correction.",
            ),
        ],
        [f"dams.{dam}.floods", f"dams.{dam}.consequence_class"],
        caution=partial(_warnings, floods, aeps[1]),
        tables=[_quantile_table(floods, found, is_shifted)],
        charts=[
            Chart(
                "frequency",
                "Floods on probability paper",
                partial(_paper, floods, found, is_shifted, aeps, (design, check)),
                "The band is a 90 % bootstrap interval. The record is plotted at m / (n + 1)." * has_record,
            ),
            *(
                [Chart("distributions", "The four distributions compared", partial(_compared, floods))]
                if floods.fit
                else []
            ),
        ],
        explain=partial(_steps, floods, found),
    )


def _warnings(floods: Floods, check_aep: float) -> list[str]:
    found = [*warnings_of(filter(None, [contradiction(floods)])), *(floods.fit.notes if floods.fit else ())]
    if floods.curve_source == "record" and (reach := 1 / check_aep / len(floods.record)) > 2:
        found.append(
            f"The record has {len(floods.record)} peaks. The check flood's return period is {N(reach, 2)} times "
            "as long, so it rests on the choice of distribution."
        )
    if floods.curve_source == "table" and check_aep < (rarest := min(row.aep for row in floods.table)):
        found.append(
            f"The table ends at an AEP of {P(rarest)}, and is extended along its last segment to the check flood."
        )
    return found


@cached(32)
def _band(record: tuple[Peak, ...], distribution: str, skew_ratio: float | None) -> tuple[Array, Array]:
    peaks = [peak.discharge for peak in record]
    ratio = skew_ratio if distribution == "kritsky-menkel" else None
    return frequency.confidence_band(peaks, distribution, ratio, np.concatenate([_DRAWN, _TABULATED]))


def _fits(floods: Floods) -> dict[str, frequency.Fit]:
    found = {}
    for distribution in frequency.DISTRIBUTIONS if floods.fit else ():
        with suppress(ValueError):
            found[frequency.NAMES[distribution]] = fitted(
                getattr(floods, floods.curve_source), distribution, floods.skew_ratio
            )
    return found


def _observed(floods: Floods) -> list[Series]:
    if floods.curve_source == "record":
        return [Series("Record", *frequency.plotting_positions([peak.discharge for peak in floods.peaks]), "points")]
    rows = floods.table if floods.curve_source == "table" else ()
    return [Series("Design table", [row.aep for row in rows], [row.discharge for row in rows], "points")] * bool(rows)


def _paper(
    floods: Floods, found: FloodSet, is_shifted: bool, aeps: tuple[float, float], design: tuple[float, float]
) -> Plot:
    band = None
    if floods.curve_source == "record":
        low, high = _band(floods.peaks, floods.distribution, floods.skew_ratio)
        band = (low[: len(_DRAWN)], high[: len(_DRAWN)])
    name = frequency.NAMES[floods.distribution] if floods.fit else "Flood curve"
    series = [Series(name, _DRAWN, present_curve(floods).size(_DRAWN), band=band), *_observed(floods)]
    series += [Series("With the shift in climate", _DRAWN, found.curve.size(_DRAWN))] * is_shifted
    return curves(_PAPER, _FLOW, [*series, Series("Design and check floods", aeps, design, "current")])


def _compared(floods: Floods) -> Plot:
    return curves(
        _PAPER,
        _FLOW,
        [*(Series(name, _DRAWN, fit.discharge(_DRAWN)) for name, fit in _fits(floods).items()), *_observed(floods)],
    )


def _quantile_table(floods: Floods, found: FloodSet, is_shifted: bool) -> Table:
    sources = {"In use": lambda: present_curve(floods).size(_TABULATED)}
    if floods.curve_source == "record":
        for side, label in enumerate(("5 %", "95 %")):
            sources[label] = partial(
                lambda i: _band(floods.peaks, floods.distribution, floods.skew_ratio)[i][len(_DRAWN) :], side
            )
    if is_shifted:
        sources["With the shift"] = partial(found.curve.size, _TABULATED)
    sources |= {name: partial(fit.discharge, _TABULATED) for name, fit in _fits(floods).items()}

    def rows() -> Rows:
        return list(zip(_TABULATED, 1 / _TABULATED, *(source() for source in sources.values()), strict=True))

    return Table(
        "quantiles",
        "Floods by probability",
        [r.annual("AEP"), r.RETURN_PERIOD, *(Column(name, "number", "m³/s") for name in sources)],
        rows,
    )


def _steps(floods: Floods, found: FloodSet) -> list[Step]:
    if fit := floods.fit:
        numbers = ", ".join(f"{label} = {N(value)}" for label, value in fit.parameters.items() if math.isfinite(value))
        curve = Step(f"{frequency.NAMES[floods.distribution]}, from the {floods.curve_source}", fit.formula, numbers)
    else:
        points = "; ".join(f"{N(row.discharge)} m³/s at {P(row.aep)}" for row in floods.table)
        curve = Step(
            "The design table",
            "Straight lines join the rows, in log discharge against the normal quantile of AEP",
            points,
        )
    shift = (
        f"s = {N(floods.size_factor)}, f = {N(floods.frequency_factor)}: today's design flood of "
        f"{N(found.design)} m³/s has an AEP of {P(found.design_aep)}"
    )
    return [
        curve,
        Step(
            "The shift in climate",
            "AEP′(Q) = 1 − (1 − AEP(Q / s))ᶠ, for floods s times as large and f times as frequent",
            shift,
        ),
    ]
