"""A dam's flood curve and design floods, as every analysis sees them."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..caching import cached
from ..methods._checks import Array
from ..methods.allowed_fits import AllowedFits
from ..methods.exceedance import ExceedanceCurve
from ..methods.flood_years import SIGNIFICANCE, FloodYears
from ..methods.frequency import Fit
from ..methods.record_fit import NAMES, RecordFit
from ..study.classes import DESIGN_EVENTS
from ..study.floods import Floods
from ..study.part import StudyError
from .findings import (
    CurveEndsAtRecord,
    DailyMeans,
    Finding,
    FloodSourcesDisagree,
    HistoryContradictsCurve,
    RecordContradictsCurve,
    Refused,
    ThresholdContradicted,
    ThresholdMissing,
)

_LISTED = (0.0001, 0.001, 0.01, 0.02, 0.03, 0.05, 0.1)
"""The floods of the 2009 paper's complete group, which stand in for a design table."""
_RARE = 1e-3
_VERY_RARE, _LEAST_HEADROOM = 1e-6, 1.25
"""A curve whose million-year flood is not a quarter above the largest on record says that no worse one can come."""
_ORDINARY_FLOW = 0.2
"""A generous guess at a river's mean flow, as a share of its median flood. The study has no figure for it."""


@dataclass(frozen=True, eq=False)
class FloodSet:
    """The floods keep the discharges that were designed for; a shift in the climate changes their AEP."""

    curve: ExceedanceCurve
    discharges: Array
    """The listed floods, from the largest down."""
    design: float
    check: float
    design_aep: float
    check_aep: float

    @property
    def exceedances(self) -> Array:
        return self.curve.exceedance(self.discharges)

    @property
    def ordinary_flow(self) -> float:
        return _ORDINARY_FLOW * float(self.curve.size(0.5))


def design_exceedances(floods: Floods, consequence_class: str) -> tuple[float, float]:
    """The AEPs of the design and the check flood: the study's own, or else the class's."""
    events = DESIGN_EVENTS[consequence_class]
    return floods.design_aep or events.design_flood, floods.check_aep or events.check_flood


def record_in_use(floods: Floods) -> RecordFit | None:
    return floods.record_fit(floods.distribution) if floods.curve_source == "record" else None


@cached(64)
def possible_fits(floods: Floods) -> dict[str, Fit]:
    """By each distribution that can be fitted."""
    found = {}
    for distribution in NAMES if floods.fit else ():
        with suppress(ValueError):
            found[distribution] = floods.fit_by(distribution)
    return found


def present_curve(floods: Floods) -> ExceedanceCurve:
    if fit := floods.fit:
        return fit.curve
    return ExceedanceCurve.through([row.aep for row in floods.table], [row.discharge for row in floods.table])


def shifted_fit(floods: Floods) -> ExceedanceCurve:
    return present_curve(floods).shifted(floods.size_factor, floods.frequency_factor)


def allowed_fits(floods: Floods) -> AllowedFits:
    """Of a curve that has a range."""
    if record := record_in_use(floods):
        return record.allowed
    assert floods.log_moments
    return floods.log_moments.allowed


def expected_curve(floods: Floods) -> ExceedanceCurve:
    """The fits centre on the likeliest, which can lie below a fit by moments. That is never taken for safety."""
    return allowed_fits(floods).expected(at_least=present_curve(floods))


def counted_curve(floods: Floods) -> ExceedanceCurve:
    """The fitted one, unless a percentile or the expected curve takes its place."""
    if floods.has_a_range and floods.percentile is not None:
        return allowed_fits(floods).percentile(floods.percentile)
    return expected_curve(floods) if floods.has_a_range and floods.is_expected else present_curve(floods)


@cached(512)
def flood_set(floods: Floods, consequence_class: str, peaks: tuple[tuple[float, float], ...] = ()) -> FloodSet:
    """`peaks` turn a curve of volumes into one of peaks. Each is a shape's peak over its mean, with its share."""
    design_aep, check_aep = design_exceedances(floods, consequence_class)
    if check_aep > design_aep:
        raise StudyError(f"floods.check_aep is {check_aep:g}, but must not exceed the design flood's, {design_aep:g}.")
    present, counted = present_curve(floods), counted_curve(floods)
    if peaks:
        present, counted = (each.scaled_by_one_of(*np.transpose(peaks)) for each in (present, counted))
    listed = present.size(_LISTED) if floods.fit or peaks else [flood.discharge for flood in floods.table]
    discharges = np.sort(listed)[::-1]
    curve = counted.shifted(floods.size_factor, floods.frequency_factor)
    design, check = present.size([design_aep, check_aep])
    shifted = curve.exceedance([design, check]).tolist()
    return FloodSet(curve, discharges, float(design), float(check * (1 + floods.guarantee_correction)), *shifted)


@cached(512)
def larger_unused_floods(floods: Floods, by: float = 1.0) -> tuple[FloodSourcesDisagree, ...]:
    """Until the study says which source holds, any that is not in use may be the right one. Each is given once."""
    if floods.source or not floods.fit:
        return ()
    unused = [("table", row.aep, row.discharge) for row in sorted(floods.table, key=lambda row: row.aep)]
    if floods.log_moments and floods.record:
        unused.append(("log_moments", _RARE, float(floods.log_moments.fit.discharge(_RARE))))
    if floods.moments and floods.curve_source != "moments":
        by_moments = floods.by_moments(floods.distribution)
        unused.append(("moments", _RARE, float(by_moments.discharge(_RARE))))
    larger: dict[str, FloodSourcesDisagree] = {}
    for source, aep, discharge in unused:
        if discharge > by * (in_use := float(present_curve(floods).size(aep))):
            larger.setdefault(source, FloodSourcesDisagree(source, aep, discharge, in_use))
    return tuple(larger.values())


def _doubtful_threshold(years: FloodYears) -> Finding | None:
    """Years that are wrongly taken to have had no flood lower the whole curve."""
    if guessed := years.guessed_thresholds:
        return ThresholdMissing(guessed[0].first_year, guessed[-1].last_year)
    contradicted = years.contradicted_thresholds
    return next((ThresholdContradicted(each.first_year, each.last_year, each.discharge) for each in contradicted), None)


def sampling_doubt(floods: Floods) -> Finding | None:
    """Why a record gives no expected curve."""
    try:
        allowed_fits(floods)
    except ValueError as error:
        return Refused(f"{error}.")
    return None


def leaves_history_out(floods: Floods) -> bool:
    record = record_in_use(floods)
    return bool(floods.historic) and not (record and record.years)


@cached(512)
def contradiction(floods: Floods) -> Finding | None:
    """Whatever the curve is drawn from, it must allow the largest flood on record, and larger ones."""
    if floods.are_unfit_daily_means:
        return DailyMeans(floods.duration)
    if rivals := larger_unused_floods(floods, _LEAST_HEADROOM):
        return rivals[0]
    if not (floods.record or floods.historic):
        return None
    curve, taken = present_curve(floods), (record := record_in_use(floods)) and record.years
    if taken and (doubt := _doubtful_threshold(taken)):
        return doubt
    gauged = float(max(taken.surest_peaks if taken else floods.years.peaks, default=0.0))
    if gauged and (chance := float(curve.exceedance(gauged, len(floods.record)))) < SIGNIFICANCE:
        return RecordContradictsCurve(gauged, chance)
    sizes = sorted({flood.discharge for flood in floods.historic}, reverse=True)
    for size in sizes:
        count, years, chance = floods.years.chance_of_reaching(size, float(curve.exceedance(size)))
        if chance < SIGNIFICANCE / len(sizes):
            return HistoryContradictsCurve(size, count, years)
    largest = max([gauged, *sizes])
    rarest = float(curve.size(_VERY_RARE))
    return CurveEndsAtRecord(largest, rarest) if rarest < _LEAST_HEADROOM * largest else None
