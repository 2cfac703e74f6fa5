"""hydrorisk floods"""

import argparse
import json
import math
import re
from typing import Any

from .. import notation, size_limits
from ..analyses.floods.notes import notes_of
from ..methods import frequency
from ..methods._checks import Array
from ..methods.bulletin17c import RegionalSkew
from ..methods.flood_years import FloodYears, Interval, Threshold
from ..methods.record_fit import BULLETIN, KRITSKY_MENKEL, NAMES, RecordFit
from ..readers.answers import naming
from ..readers.peaks.reader import read_peaks
from ..readers.peaks.record import PeakRecord
from ..text_files import read_bytes
from .output import show
from .questions import answers_of, asking_by_flags

_USUAL_AEPS = (0.1, 0.01, 0.001, 0.0001)
_LARGEST_CORRECTION, _LARGEST_SKEW, _LARGEST_FLOW = 0.2, 3, 1e15
_MOST_PARTS = 3


def execute(options: argparse.Namespace) -> None:
    aeps = [_number("--aep", text, 1e-14, 0.9999) for text in options.aep] or list(_USUAL_AEPS)
    correction = _number("--guarantee-correction", options.guarantee_correction or "0", 0, _LARGEST_CORRECTION)
    if correction and not options.consequence_class:
        raise ValueError("--guarantee-correction raises the check flood, so it needs --class.")
    if options.skew_ratio is not None and options.distribution != "kritsky-menkel":
        raise ValueError(f"--skew-ratio serves only kritsky-menkel, not {options.distribution}. Leave it out.")
    with asking_by_flags():
        record = read_peaks(read_bytes(options.file, size_limits.TABLE_BYTES), options.file.name, answers_of(options))
    fitted = RecordFit(_years(record, options), options.distribution, options.skew_ratio, _regional_skew(options))
    with naming(options.file.name):
        fit, band = fitted.fit, fitted.band(aeps)
    count = fitted.length
    data: dict[str, Any] = {
        "peaks": len(record.years),
        "first_year": record.years[0],
        "last_year": record.years[-1],
        "unit": record.unit,
        "daily_means": record.are_daily_means,
        "distribution": options.distribution,
        "parameters": fit.parameters,
        "quantiles": [
            {"aep": aep, "discharge": flow, "low": low, "high": high, "record_lengths": 1 / (aep * count)}
            for aep, flow, low, high in zip(aeps, fit.discharge(aeps), *map(_known, band), strict=True)
        ],
        "notes": [*record.notes, *notes_of(fitted)],
    }
    if any(None in (row["low"], row["high"]) for row in data["quantiles"]):
        data["notes"].append("The years leave the curve too loose for confidence limits.")
    if years := fitted.years:
        data |= {"years": count, "low_outliers": years.low_count, "low_threshold": years.lowest_kept}
    if options.consequence_class:
        data |= _class_floods(fit, options.consequence_class, correction, count)
    show(json.dumps(data, ensure_ascii=False) if options.json else "\n".join(_lines(data)))


def _number(flag: str, text: str, low: float, high: float) -> float:
    with naming(flag):
        value = notation.parse_number(text)
    if not low <= value <= high:
        raise ValueError(f'{flag} is {text}, but must lie between {low:g} and {high:g}. Write 1 % as 0.01 or "1%".')
    return value


def _known(values: Array) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _parts(flag: str, text: str, years: int, form: str) -> list[Any]:
    """`years` of them are years, and then come the flows that `form` shows."""
    parts = text.split(":")
    has_years = all(re.fullmatch(r"-?1?\d{1,4}", part) for part in parts[:years])
    if not (has_years and years < len(parts) <= _MOST_PARTS):
        raise ValueError(f"{flag} is {text}, but must be written as {form}.")
    return [*map(int, parts[:years]), *(_flow(flag, part) for part in parts[years:])]


def _flow(flag: str, text: str) -> float:
    with naming(flag):
        if not 0 <= (flow := notation.parse_number(text)) <= _LARGEST_FLOW:
            raise ValueError(f"{text} is no flow.")
    return flow


def _years(record: PeakRecord, options: argparse.Namespace) -> FloodYears:
    given = {"--historic": options.historic, "--threshold": options.threshold, "--low-threshold": options.low_threshold}
    if options.distribution != BULLETIN and not (options.distribution == KRITSKY_MENKEL and options.threshold):
        for flag in (flag for flag, value in given.items() if value):
            raise ValueError(f"{flag} serves only {BULLETIN}, or {KRITSKY_MENKEL} with a --threshold.")
    floods = (_parts("--historic", text, 1, "YEAR:FLOW or YEAR:LOWEST:HIGHEST") for text in options.historic)
    historic = [Interval(year, flows[0], flows[-1]) for year, *flows in floods]
    stated = {flood.year for flood in historic}
    historic += [Interval(year, flow, flow) for year, flow in record.historic if year not in stated]
    return FloodYears(
        tuple(record.years),
        tuple(record.discharges),
        record.codes,
        tuple(historic),
        tuple(Threshold(*_parts("--threshold", text, 2, "FIRST:LAST:FLOW")) for text in options.threshold),
        None if options.low_threshold is None else _flow("--low-threshold", options.low_threshold),
    )


def _regional_skew(options: argparse.Namespace) -> RegionalSkew | None:
    skew, error = options.regional_skew, options.regional_skew_error
    if skew is None and error is None:
        return None
    if skew is None or error is None or options.distribution != BULLETIN:
        raise ValueError(f"--regional-skew and --regional-skew-error go together, and serve only {BULLETIN}.")
    if not abs(skew) <= _LARGEST_SKEW:
        raise ValueError(f"--regional-skew is {skew:g}, but must lie between {-_LARGEST_SKEW} and {_LARGEST_SKEW}.")
    return RegionalSkew(skew, _number("--regional-skew-error", error, 0.01, _LARGEST_SKEW))


def _class_floods(fit: frequency.Fit, consequence_class: str, correction: float, count: int) -> dict[str, Any]:
    from ..study.classes import DESIGN_EVENTS

    def flood(aep: float, factor: float) -> dict[str, float]:
        return {"aep": aep, "discharge": float(fit.discharge(aep)) * factor, "record_lengths": 1 / (aep * count)}

    events = DESIGN_EVENTS[consequence_class]
    return {
        "class": consequence_class,
        "guarantee_correction": correction,
        "design_flood": flood(events.design_flood, 1),
        "check_flood": flood(events.check_flood, 1 + correction),
    }


def _lines(data: dict[str, Any]) -> list[str]:
    def told(flood: dict[str, float]) -> str:
        text = f"AEP {flood['aep']:g}{notation.one_in(flood['aep'])}: {notation.number(flood['discharge'])}"
        if None not in (flood.get("low"), flood.get("high")):
            text += f", 90 % band {notation.number(flood['low'])} to {notation.number(flood['high'])}"
        if flood["record_lengths"] > 1:
            text += f"; extrapolated to {notation.number(flood['record_lengths'], 2)} times the record's length"
        return text

    lines = [
        f"{NAMES[data['distribution']]} fitted to {data['peaks']} peaks, "
        f"{data['first_year']} to {data['last_year']}, in {data['unit'] or 'the unit of the file'}",
        "; ".join(f"{label} = {notation.number(value)}" for label, value in data["parameters"].items()),
        *(f"  {told(flood)}" for flood in data["quantiles"]),
    ]
    if "class" in data:
        share = data["guarantee_correction"]
        corrected = f" with a guarantee correction of {notation.percent(share)}" if share else ""
        lines += [
            f"Class {data['class']} design flood, {told(data['design_flood'])}",
            f"Class {data['class']} check flood{corrected}, {told(data['check_flood'])}",
        ]
    return [*lines, "", *data["notes"]]
