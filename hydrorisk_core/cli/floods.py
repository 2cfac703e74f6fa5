"""hydrorisk floods"""

import argparse
import json
from typing import Any

from .. import notation, size_limits
from ..methods import frequency
from ..readers.answers import naming
from ..readers.peaks.reader import read_peaks
from ..text_files import read_bytes
from .output import show
from .questions import answers_of, asking_by_flags

_USUAL_AEPS = (0.1, 0.01, 0.001, 0.0001)
_LARGEST_CORRECTION = 0.2


def execute(options: argparse.Namespace) -> None:
    aeps = [_number("--aep", text, 1e-14, 0.9999) for text in options.aep] or list(_USUAL_AEPS)
    correction = _number("--guarantee-correction", options.guarantee_correction or "0", 0, _LARGEST_CORRECTION)
    if correction and not options.consequence_class:
        raise ValueError("--guarantee-correction raises the check flood, so it needs --class.")
    if options.skew_ratio is not None and options.distribution != "kritsky-menkel":
        raise ValueError(f"--skew-ratio serves only kritsky-menkel, not {options.distribution}. Leave it out.")
    with asking_by_flags():
        record = read_peaks(read_bytes(options.file, size_limits.TABLE_BYTES), options.file.name, answers_of(options))
    with naming(options.file.name):
        fit = frequency.fit(record.discharges, options.distribution, options.skew_ratio)
        band = frequency.confidence_band(record.discharges, options.distribution, options.skew_ratio, aeps)
    count = len(record.years)
    data: dict[str, Any] = {
        "peaks": count,
        "first_year": record.years[0],
        "last_year": record.years[-1],
        "unit": record.unit,
        "daily_means": record.are_daily_means,
        "distribution": options.distribution,
        "parameters": fit.parameters,
        "quantiles": [
            {"aep": aep, "discharge": flow, "low": low, "high": high, "record_lengths": 1 / (aep * count)}
            for aep, flow, low, high in zip(aeps, fit.discharge(aeps), *band, strict=True)
        ],
        "notes": [*record.notes, *fit.notes],
    }
    if options.consequence_class:
        data |= _class_floods(fit, options.consequence_class, correction, count)
    show(json.dumps(data, ensure_ascii=False) if options.json else "\n".join(_lines(data)))


def _number(flag: str, text: str, low: float, high: float) -> float:
    with naming(flag):
        value = notation.parse_number(text)
    if not low <= value <= high:
        raise ValueError(f'{flag} is {text}, but must lie between {low:g} and {high:g}. Write 1 % as 0.01 or "1%".')
    return value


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
        if "low" in flood:
            text += f", 90 % band {notation.number(flood['low'])} to {notation.number(flood['high'])}"
        if flood["record_lengths"] > 1:
            text += f"; extrapolated to {notation.number(flood['record_lengths'], 2)} times the record's length"
        return text

    lines = [
        f"{frequency.NAMES[data['distribution']]} fitted to {data['peaks']} peaks, "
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
