"""One figure against one input, and the value of the input at which the limit is crossed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from itertools import pairwise

from scipy.optimize import brentq

from .. import notation
from ..analyses.catalogue import analyse, compute
from ..analyses.result import Chart, Figure, Result, Subject
from ..charts.curves import Axis, Rule, Series, curves, limit_rule
from ..progress import Progress, tracked, unwatched
from ..study.inputs_that_reach import failure_paths
from ..study.model import Study
from ..study.paths import Place, inputs, locate, with_values
from ..study.scales import sweep_points

_POINTS = 17
_MEASURED = (
    "record",
    "storage",
    "hydrograph",
    "rating",
    "readings",
    "upstream_face",
    "downstream_face",
    "galleries",
    "joints",
    "printed",
)
"""Tables of observations and geometry, whose single cells are not worth varying."""
_SETTINGS = ("trials", "seed", "target_cov", "format", "period", "base_level")


@dataclass(frozen=True)
class Target:
    """One figure of one result."""

    subject: Subject
    figure: str

    def of(self, study: Study) -> Figure:
        return analyse(study, self.subject).figure(self.figure)

    def value(self, study: Study, changes: Mapping[str, float]) -> float:
        """NaN where the changed study is not valid, as when one flood would overtake the next."""
        try:
            return compute(with_values(study, changes), self.subject).figure(self.figure).value
        except ValueError:
            return math.nan


def movable_inputs(study: Study, paths: list[str]) -> list[Place]:
    """The numbers at or below the paths that a slider can move."""
    found = {place.path: place for path in paths for place in inputs(locate(study, path), skip=_MEASURED)}
    return [
        place
        for place in found.values()
        if place.spec.is_numeric and place.value is not None and place.key not in _SETTINGS
    ]


def reaching_inputs(result: Result, figure: str = "") -> list[Place]:
    """Of the whole result, or of one dam's failure if that is the figure."""
    kind, _, dam = figure.partition(".")
    reads = failure_paths(result.study, dam) if kind == "failure" else result.reads
    return movable_inputs(result.study, [path for path in reads if not path.startswith(("limits", "risk_limits"))])


def axis_of(place: Place) -> Axis:
    label = " › ".join([*place.context[-1:], place.spec.label])
    return Axis(f"{label} ({place.spec.unit})" if place.spec.unit else label, place.spec.log)


@dataclass(frozen=True)
class Sweep:
    chart: Chart
    break_even: float | None


def sweep(study: Study, target: Target, path: str, progress: Progress = unwatched) -> Sweep:
    place, now = locate(study, path), target.of(study)
    xs = sweep_points(place, _POINTS)
    ys = [target.value(study, {path: x}) for x in tracked(xs, progress)]
    crossing, note = _break_even(study, target, place, xs, ys) if now.limit else (None, "")
    rules = limit_rule(now.limit) + ([Rule("Break-even", x=crossing)] if crossing is not None else [])
    series = [Series(now.label, xs, ys), Series("Now", [place.value], [now.value], "current")]
    plot = curves(axis_of(place), Axis(now.axis_title, log=now.kind != "number"), series, rules)
    return Sweep(Chart("sweep", f"{now.label} against {place.full_label}", lambda: plot, note), crossing)


def _break_even(
    study: Study, target: Target, place: Place, xs: list[float], ys: list[float]
) -> tuple[float | None, str]:
    limit = target.of(study).limit or 0.0
    known = [(x, y) for x, y in zip(xs, ys, strict=True) if not math.isnan(y)]
    brackets = [(a, b) for a, b in pairwise(known) if (a[1] > limit) != (b[1] > limit)]
    if not brackets:
        missed = known and known[0][1] > limit
        return None, f"The limit is {'missed' if missed else 'met'} over the whole range shown."
    (low, at_low), (high, _) = min(brackets, key=lambda pair: abs(pair[0][0] + pair[1][0] - 2 * place.value))

    def excess(x: float) -> float:
        return math.log(max(target.value(study, {place.path: x}), 1e-300) / limit)

    rising = at_low <= limit
    if place.spec.kind == "integer":
        whole = range(int(low), int(high) + 1)
        crossing = float(next(x for x in (reversed(whole) if rising else whole) if excess(x) <= 0))
    else:
        crossing = brentq(excess, low, high, xtol=1e-300, rtol=1e-7, maxiter=40, disp=False)
    # The written value is rounded to the side that meets the limit.
    digits = 3 if place.spec.minimum >= 0 else 6
    safe = float(Context(digits, ROUND_FLOOR if rising else ROUND_CEILING).create_decimal_from_float(crossing))
    written = f"{notation.number(safe, digits)} {place.spec.unit}".strip()
    others = " The limit is crossed more than once; this is the nearest crossing." * (len(brackets) > 1)
    return (
        crossing,
        f"To meet the limit, “{place.spec.label}” must stay at or {'below' if rising else 'above'} {written}.{others}",
    )
