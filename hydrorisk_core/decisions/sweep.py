"""One figure against one input, and the value of the input at which the limit is crossed."""

from dataclasses import dataclass

from ..analyses.result import Chart, Result, Subject
from ..charts.curves import Axis, Rule, Series, curves, limit_rule
from ..methods.marginals import Marginal
from ..models.uncertain_inputs import all_marginals
from ..models.verdict.verdicts import verdicts_of
from ..progress import Progress, tracked, unwatched
from ..study.inputs_that_reach import failure_paths
from ..study.model import Study
from ..study.paths import Place, inputs, is_within, locate
from ..study.scales import sweep_points
from .break_even import break_even
from .target import Target

_POINTS = 17
_MOST_DAMS = 12
_MEASURED = (
    "record",
    "fits",
    "pool_duration",
    "flood_seasons",
    "storage",
    "hydrograph",
    "rating",
    "readings",
    "upstream_face",
    "downstream_face",
    "galleries",
    "joints",
    "printed",
    "levels",
    "curve",
    "with_failure",
    "without_failure",
)
"""Tables of observations and geometry, whose single cells are not worth varying."""
_SETTINGS = ("trials", "seed", "target_cov", "format", "period", "base_level")


def movable_inputs(study: Study, paths: list[str]) -> list[Place]:
    """The numbers at or below the paths that a slider can move."""
    found = {place.path: place for path in paths for place in inputs(locate(study, path), skip=_MEASURED)}
    return list(filter(is_movable, found.values()))


def is_movable(place: Place) -> bool:
    return place.spec.is_numeric and place.spec.movable and place.value is not None and place.key not in _SETTINGS


def reaching_inputs(result: Result, figure: str = "") -> list[Place]:
    """Of the whole result, or of one dam's failure if that is the figure."""
    kind, _, dam = figure.partition(".")
    reads = failure_paths(result.study, dam) if kind == "failure" else result.reads
    return movable_inputs(
        result.study, [path for path in reads if not path.startswith(("limits", "risk_limits", "guideline"))]
    )


def reaching_marginals(result: Result, figure: str = "") -> dict[str, Marginal]:
    """The uncertain inputs that reach it, and the draws from the ranges that its inputs state."""
    study, (kind, _, dam) = result.study, figure.partition(".")
    reads = failure_paths(study, dam) if kind == "failure" else result.reads
    return {path: drawn for path, drawn in all_marginals(study).items() if any(is_within(path, read) for read in reads)}


def axis_of(place: Place) -> Axis:
    label = " › ".join([*place.context[-1:], place.spec.label])
    return Axis(f"{label} ({place.spec.unit})" if place.spec.unit else label, place.spec.log)


@dataclass(frozen=True)
class Sweep:
    chart: Chart
    break_even: float | None
    points: Series


def curve(study: Study, target: Target, path: str, progress: Progress = unwatched) -> Sweep:
    """Without the break-even, which can take far longer."""
    xs = sweep_points(locate(study, path), _POINTS)
    ys = [target.value(study, {path: x}) for x in tracked(xs, progress)]
    return _drawn(study, target, path, Series(target.of(study).label, xs, ys))


def with_break_even(study: Study, target: Target, path: str, swept: Sweep, progress: Progress = unwatched) -> Sweep:
    if not target.of(study).limit:
        return swept
    place = locate(study, path)
    crossing, note = break_even(study, target, place, sweep_points(place, _POINTS), progress)
    return _drawn(study, target, path, swept.points, crossing, note)


def sweep(study: Study, target: Target, path: str, progress: Progress = unwatched) -> Sweep:
    swept = curve(study, target, path, lambda share: progress(share / 2))
    return with_break_even(study, target, path, swept, lambda share: progress((1 + share) / 2))


def _drawn(
    study: Study, target: Target, path: str, points: Series, crossing: float | None = None, note: str = ""
) -> Sweep:
    place, now = locate(study, path), target.of(study)
    rules = limit_rule(now.limit) + ([Rule("Break-even", x=crossing)] if crossing is not None else [])
    present = Series(f"Now, at {place.written_exactly}", [place.value], [now.value], "current")
    plot = curves(axis_of(place), Axis(now.axis_title, log=now.kind != "number"), [points, present], rules)
    return Sweep(Chart("sweep", f"“{now.label}” against “{place.full_label}”", lambda: plot, note), crossing, points)


def sweep_targets(result: Result, subject: Subject, path: str) -> dict[Target, str]:
    """What a page's sensitivity chart can show. A river's page starts with the input's own dam, then the worst."""
    study, (part, key, *_) = result.study, [*path.split("."), ""]
    own = {Target(subject, each.key): each.label for each in result.all_figures if not each.key.startswith("failure.")}
    dams = [subject.dam] if subject.dam else [key, *study.below(key)] if part == "dams" else list(study.dams)
    if {"induced", "breach", "reach"} & set(path.split(".")[2:3]) and len(dams) > 1:
        dams = dams[1:]
    river = verdicts_of(study, with_mean=False).river
    in_order = sorted(dams, key=lambda dam: (dam != key, -river.failure_of(dam) / study.limit_of(dam)))[:_MOST_DAMS]
    failures = {Target(Subject("overview"), f"failure.{dam}"): f"{study.name_of(dam)} fails" for dam in in_order}
    # These pages' own figures give no credit for storage, so their break-even is not the dam's.
    is_a_cross_check = subject.analysis in ("spillway", "combinations") and study.dams[subject.dam or ""].is_linked
    return failures | own if is_a_cross_check or subject.analysis in ("overview", "cascade") else own | failures
