"""One figure against one input, and the value of the input at which the limit is crossed."""

from dataclasses import dataclass

from ..analyses.result import Chart, Result
from ..charts.curves import Axis, Rule, Series, curves, limit_rule
from ..progress import Progress, tracked, unwatched
from ..study.inputs_that_reach import failure_paths
from ..study.model import Study
from ..study.paths import Place, inputs, locate
from ..study.scales import sweep_points
from .break_even import break_even
from .target import Target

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
    ys = [target.value(study, {path: x}) for x in tracked(xs, lambda share: progress(share / 2))]
    crossing, note = (
        break_even(study, target, place, xs, lambda share: progress((1 + share) / 2)) if now.limit else (None, "")
    )
    rules = limit_rule(now.limit) + ([Rule("Break-even", x=crossing)] if crossing is not None else [])
    series = [Series(now.label, xs, ys), Series("Now", [place.value], [now.value], "current")]
    plot = curves(axis_of(place), Axis(now.axis_title, log=now.kind != "number"), series, rules)
    return Sweep(Chart("sweep", f"{now.label} against {place.full_label}", lambda: plot, note), crossing)
