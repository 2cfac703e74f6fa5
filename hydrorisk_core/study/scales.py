"""The values that an input is tried at: the stops of its slider, and the points of a sweep."""

import math

from .paths import Place

_LOG_STOPS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8)
_LEVEL_SWING = 10.0


def span(place: Place) -> tuple[float, float]:
    """The declared slider range, or one about the value that stays put while the slider moves within it."""
    spec, value = place.spec, float(place.value or 0)
    if spec.slider:
        return spec.slider
    if spec.minimum < 0:
        centre = round(value / _LEVEL_SWING) * _LEVEL_SWING
        low, high = centre - 1.5 * _LEVEL_SWING, centre + 1.5 * _LEVEL_SWING
    else:
        low, high = 0.0, _round_up(2 * value) if value > 0 else 10.0
    return max(low, spec.minimum), min(high, spec.maximum)


def stops(place: Place, around: Place | None = None) -> list[float]:
    """Round values across the range of `around`, with the input's own value among them exactly as it is."""
    spec = place.spec
    low, high = span(around or place)
    if spec.log:
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        values = [float(f"{stop}e{decade}") for decade in decades for stop in _LOG_STOPS]
        values = [0.0, high, *(value for value in values if low <= value <= high)]
    else:
        step = max(_round_up((high - low) / 150), 1 if spec.kind == "integer" else 0)
        values = [float(f"{i * step:.12g}") for i in range(math.ceil(low / step - 1e-9), int(high / step + 1e-9) + 1)]
    own = [float(point.value) for point in (place, around) if point and point.value is not None]
    return sorted({*own, *(float(value) for value in values if spec.allows(value))})


def sweep_points(place: Place, count: int) -> list[float]:
    """About `count` of the stops, evenly spread, and the present value."""
    values = [value for value in stops(place) if value > 0 or not place.spec.log]
    chosen = {values[round(i * (len(values) - 1) / (count - 1))] for i in range(count)}
    if place.value is not None and (place.value > 0 or not place.spec.log):
        chosen.add(float(place.value))
    return sorted(chosen)


def _round_up(value: float) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value * (1 - 1e-12))
