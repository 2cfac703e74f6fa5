"""The value of one input at which a dam's verdict turns, or at which any other figure reaches the limit."""

import math
from bisect import bisect_left
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import cache
from itertools import pairwise, takewhile

from scipy.optimize import brentq

from .. import notation
from ..models.verdict.verdicts import Verdicts, verdicts_of
from ..progress import Progress
from ..study.following import with_all_that_follows
from ..study.model import Study
from ..study.paths import Place
from .target import Target

Excess = Callable[[float], float]
"""The logarithm of a figure over its limit, at a value of the input. NaN where the study is not valid."""
_NO_VERDICT = 50.0
"""Stands for the excess of a dam that is not cleared, though no sum of its says by how much."""
_TOLERANCE, _TOLERANCE_WITH_THE_MEAN = 1e-7, 1e-2
_MOST_STEPS_BACK = 8


def break_even(
    study: Study, target: Target, place: Place, xs: list[float], progress: Progress
) -> tuple[float | None, str]:
    """The crossing nearest to the present value, and a sentence on it."""
    dam, limit = target.failing_dam, target.of(study).limit or 0.0
    if dam is None:
        return _of_a_figure(cache(lambda x: _log(target.value(study, {place.path: x}) / limit)), place, xs)

    def excess(x: float, with_mean: bool) -> float:
        try:
            verdicts = Verdicts(with_all_that_follows(study, {place.path: x}), with_mean=False)
        except ValueError:
            return math.nan
        verdict = verdicts.of(dam)
        if with_mean and verdict.is_waiting:
            verdict = verdicts.roughly(dam, progress)
        is_barred = verdict.standing != "within" and not verdict.is_waiting and verdict.worst_ratio <= 1
        return _NO_VERDICT if is_barred else _log(verdict.worst_ratio)

    as_stated = cache(lambda x: excess(x, with_mean=False))
    if not verdicts_of(study, with_mean=False).of(dam).whole.is_mean_missing:
        return _of_a_verdict(as_stated, as_stated, place, xs, _TOLERANCE)
    return _of_a_verdict(as_stated, cache(lambda x: excess(x, with_mean=True)), place, xs, _TOLERANCE_WITH_THE_MEAN)


def _log(ratio: float) -> float:
    return ratio if math.isnan(ratio) else math.log(max(ratio, 1e-300))


def _brackets(excess: Excess, place: Place, xs: list[float]) -> list[tuple[float, float]]:
    """Neighbours of which the first meets the limit and the second does not, the nearest to the present value first."""
    pairs = [(a, b) if excess(a) <= 0 else (b, a) for a, b in pairwise(xs) if (excess(a) > 0) != (excess(b) > 0)]
    return sorted(pairs, key=lambda pair: abs(sum(pair) - 2 * place.value))


def _crossing(excess: Excess, place: Place, met: float, missed: float, tolerance: float) -> tuple[float, str]:
    """With the words for it. The written value is rounded to the side that meets the limit, and is tried."""
    is_rising = met < missed
    if place.spec.kind == "integer":
        toward_met = -1 if is_rising else 1
        crossing = float(next(x for x in range(int(missed), int(met) + toward_met, toward_met) if excess(x) <= 0))
    else:
        crossing = brentq(
            excess,
            met,
            missed,
            xtol=1e-300,
            rtol=tolerance if place.spec.minimum >= 0 else tolerance / 100,
            maxiter=40,
            disp=False,
        )
    digits = 3 if place.spec.minimum >= 0 else 6
    rounding = Context(digits, ROUND_FLOOR if is_rising else ROUND_CEILING)
    backwards = (crossing + (met - crossing) * (2**step - 1) / 2**_MOST_STEPS_BACK for step in range(_MOST_STEPS_BACK))
    tried = (float(rounding.create_decimal_from_float(x)) for x in backwards)
    safe = next((x for x in tried if excess(x) <= 0), met)
    written = f"{notation.number(safe, digits)} {place.spec.unit}".strip()
    return crossing, f"at or {'below' if is_rising else 'above'} {written}"


def _others(brackets: list[tuple[float, float]]) -> str:
    return " The limit is crossed more than once; this is the nearest crossing." if len(brackets) > 1 else ""


def _of_a_figure(excess: Excess, place: Place, xs: list[float]) -> tuple[float | None, str]:
    xs = [x for x in xs if not math.isnan(excess(x))]
    aside = " This figure gives no verdict: for that, chart the dam's failure."
    if not (brackets := _brackets(excess, place, xs)):
        return (
            None,
            f"It lies {'above' if xs and excess(xs[0]) > 0 else 'below'} the line over the whole range shown.{aside}",
        )
    crossing, where = _crossing(excess, place, *brackets[0], _TOLERANCE)
    return crossing, f"It stays under the line with “{place.spec.label}” {where}.{_others(brackets)}{aside}"


def _of_a_verdict(
    as_stated: Excess, in_full: Excess, place: Place, xs: list[float], tolerance: float
) -> tuple[float | None, str]:
    """The mean is costly and can only tighten a verdict, so it is tried only where the stated figures pass."""
    xs = [x for x in xs if not math.isnan(as_stated(x))]
    passing = [x for x in xs if as_stated(x) <= 0]
    never = "The dam is not within its limit anywhere in the range shown."
    if not passing:
        return None, never
    brackets = _brackets(as_stated, place, xs)
    if in_full is not as_stated:
        brackets = _tightened(as_stated, in_full, xs, brackets)
    if not brackets:
        is_met = len(passing) == len(xs) and in_full(max(passing, key=as_stated)) <= 0
        return None, "The limit is met over the whole range shown." if is_met else never
    crossing, where = _crossing(in_full, place, *brackets[0], tolerance)
    counted = " That allows for the mean." if in_full is not as_stated else ""
    return crossing, f"To meet the limit, “{place.spec.label}” must stay {where}.{counted}{_others(brackets)}"


def _tightened(
    as_stated: Excess, in_full: Excess, xs: list[float], brackets: list[tuple[float, float]]
) -> list[tuple[float, float]]:
    """By halving, from the best point of the stretch that passes as stated to the first that does not."""
    if brackets:
        met, missed = (xs.index(x) for x in brackets[0])
        away = xs[missed :: met - missed]
        stretch = [away[0], *takewhile(lambda x: as_stated(x) <= 0, away[1:])]
    else:
        stretch = xs if as_stated(xs[0]) > as_stated(xs[-1]) else xs[::-1]
        if in_full(max(xs, key=as_stated)) <= 0:
            return []
    stretch = stretch[: 1 + stretch.index(min(stretch, key=as_stated))]
    first_met = bisect_left(stretch, True, lo=1, key=lambda x: in_full(x) <= 0)
    if first_met == len(stretch) or in_full(stretch[first_met - 1]) <= 0:
        return []
    return [(stretch[first_met], stretch[first_met - 1]), *brackets[1:]]
