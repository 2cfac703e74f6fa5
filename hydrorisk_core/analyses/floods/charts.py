"""The flood curve on probability paper, and the record by year."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from ... import notation
from ...caching import cached
from ...charts.curves import Axis, Series, curves
from ...charts.style import Plot
from ...methods._checks import Array
from ...methods.flood_years import Interval, Threshold, middle_of
from ...methods.record_fit import NAMES, RecordFit
from ...models.floods import allowed_fits, expected_curve, possible_fits, present_curve, record_in_use, shifted_fit
from ...study.floods import Floods

_DRAWN = ndtr(-np.linspace(-2.33, 4.76, 60))
"""AEPs from 0.99 to 10⁻⁶, evenly spaced on probability paper."""
TABULATED = np.array([0.5, 0.1, 0.05, 0.03, 0.01, 0.005, 0.001, 0.0001, 0.00001, 0.000001])
_PAPER = Axis("Annual exceedance probability (AEP)", paper=True, ends=(0.99, 1e-6))
_HEADROOM, _STEEP = 1.6, 6.0
_EXPECTED = 4
"""Its turn in the palette, on probability paper."""
_THRESHOLD, _GAUGED, _HISTORIC, _ASSUMED, _LOW = range(5)
"""Turns in the palette, on the chart by year."""


@cached(32)
def band_of(record: RecordFit) -> tuple[Array, Array]:
    """At the AEPs that are drawn, and then at those that are tabulated."""
    return record.band(np.concatenate([_DRAWN, TABULATED]))


def limits_of(floods: Floods) -> tuple[Array, ...]:
    """The 5 % and the 95 % curve, laid out as in `band_of`."""
    if record := record_in_use(floods):
        return band_of(record)
    return tuple(allowed_fits(floods).percentile(share).size([*_DRAWN, *TABULATED]) for share in (0.05, 0.95))


def flow_name(floods: Floods) -> str:
    return f"Mean inflow over {notation.number(floods.duration)} hours" if floods.duration else "Peak discharge"


def expected_sizes(floods: Floods, aeps: Array) -> Array:
    """Blank if there is no such curve. The verdict and the working say why."""
    try:
        return expected_curve(floods).size(aeps)
    except ValueError:
        return np.full(len(aeps), np.nan)


def _strokes(name: str, strokes: Iterable[tuple[float, float, float, float]], look: str, colour: int) -> list[Series]:
    """Each runs from one x and y to another."""
    points = [point for x0, y0, x1, y1 in strokes for point in ((x0, y0), (x1, y1), (np.nan, np.nan))]
    return [Series(name, [x for x, _ in points], [y for _, y in points], look, colour=colour)] if points else []


def _floods(name: str, places: Sequence[float], floods: Sequence[Interval], colour: int) -> list[Series]:
    if not floods:
        return []
    spans = (
        (x, each.low, x, each.high) for x, each in zip(places, floods, strict=True) if each.low < each.high < np.inf
    )
    points = Series(name, places, [middle_of(each) for each in floods], "points", colour=colour)
    return [points, *_strokes(name, spans, "whiskers", colour)]


def _observed(floods: Floods, first_colour: int) -> list[Series]:
    if not (record := record_in_use(floods)):
        if floods.curve_source != "table" or not (rows := floods.table):
            return []
        return [Series("Design table", [row.aep for row in rows], [row.discharge for row in rows], "points")]
    plotted, historic, series = list(zip(*record.plotting_positions(), strict=True)), set(record.record.historic), []
    for turn, name in enumerate(("Record", "Historic floods")):
        chosen = [(aep, flood) for aep, flood in plotted if (flood in historic) == bool(turn)]
        series += _floods(name, [aep for aep, _ in chosen], [flood for _, flood in chosen], first_colour + turn)
    return series


def paper_chart(floods: Floods, aeps: tuple[float, float], design: tuple[float, float]) -> Plot:
    band = None
    if floods.has_a_range:
        low, high = limits_of(floods)
        band = (low[: len(_DRAWN)], high[: len(_DRAWN)])
    name = NAMES[floods.distribution_in_use] if floods.fit else "Flood curve"
    series = [Series(name, _DRAWN, present_curve(floods).size(_DRAWN), band=band), *_observed(floods, _GAUGED)]
    if floods.has_a_range:
        series.append(Series("Expected curve", _DRAWN, expected_sizes(floods, _DRAWN), colour=_EXPECTED))
    if floods.is_shifted:
        series.append(Series("With the shift in climate", _DRAWN, shifted_fit(floods).size(_DRAWN)))
    series.append(Series("Design and check floods", aeps, design, "current"))
    return curves(_PAPER, _flow_axis(floods, [*design, *shifted_fit(floods).size(_PAPER.ends or ())]), series)


def _flow_axis(floods: Floods, flows: list[float]) -> Axis:
    """It spans these and the curve. The far end of a band would squeeze the record into a corner."""
    axis = Axis(f"{flow_name(floods)} (m³/s)")
    if not floods.has_a_range:
        return axis
    lowest, highest = present_curve(floods).size(_PAPER.ends or ())
    top = _HEADROOM * max(*flows, highest, floods.largest)
    if top < _STEEP * floods.largest:
        return replace(axis, ends=(0.0, top))
    return replace(axis, log=True, ends=(max(lowest / _HEADROOM, top / 1e4), top))


def compared_chart(floods: Floods) -> Plot:
    fitted = [Series(NAMES[name], _DRAWN, fit.discharge(_DRAWN)) for name, fit in possible_fits(floods).items()]
    flows = [float(fit.discharge(1e-4)) for fit in possible_fits(floods).values()]
    return curves(_PAPER, _flow_axis(floods, flows), [*fitted, *_observed(floods, len(fitted))])


def _thresholds(name: str, thresholds: Iterable[Threshold], colour: int) -> list[Series]:
    spans = ((each.first_year - 0.5, each.discharge, each.last_year + 0.5, each.discharge) for each in thresholds)
    return _strokes(name, spans, "line", colour)


def years_chart(floods: Floods, fitted: RecordFit) -> Plot:
    record, taken = fitted.record, fitted.years
    series = [Series("Gauged peaks", record.years, record.peaks, "small points", colour=_GAUGED)]
    series += _floods("Historic floods", [each.year for each in record.historic], record.historic, _HISTORIC)
    series += _thresholds("Threshold of perception", record.thresholds, _THRESHOLD)
    if taken:
        series += _thresholds("Threshold, assumed", taken.guessed_thresholds, _ASSUMED)
        if taken.low_count:
            low = Threshold(min(record.years), max(record.years), taken.lowest_kept)
            series += _thresholds("Low floods lie below", [low], _LOW)
    plot = curves(Axis("Year"), Axis(f"{flow_name(floods)} (m³/s)"), series)
    plot["layout"]["xaxis"]["tickformat"] = "d"
    return plot
