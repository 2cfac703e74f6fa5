"""Which inputs move a result most, one at a time and two together."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..analyses.catalogue import analyse
from ..analyses.result import Chart, Column, Table
from ..charts.maps import contour_map
from ..charts.rankings import tornado_bars
from ..progress import Progress, tracked, unwatched
from ..study.model import Study
from ..study.paths import Place, locate
from ..study.scales import sweep_points
from .sweep import axis_of, reaching_inputs, reaching_marginals
from .target import Target

_CHARTED = 14
_MAP_POINTS = 11
_OTHER_SEEDS = 3
_RULE = (
    "An input with a distribution or a range runs from its 5th to its 95th percentile. Otherwise a rate or probability "
    "is divided and multiplied by 3, a level moves by 0.5 m, a count by 1, and anything else by 10 %."
)


@dataclass(frozen=True)
class Swing:
    place: Place
    low: float
    high: float
    at_low: float
    at_high: float
    is_noise: bool

    @property
    def size(self) -> float:
        return 0.0 if self.is_noise else abs(self.at_high - self.at_low)


@dataclass(frozen=True)
class Tornado:
    swings: list[Swing]
    chart: Chart
    table: Table


def trial_ends(place: Place) -> tuple[float, float]:
    spec, value = place.spec, place.value
    if spec.kind == "integer":
        ends = value - max(1, value // 10), value + max(1, value // 10)
    elif spec.is_level:
        ends = value - 0.5, value + 0.5
    elif spec.log and spec.unit not in ("g", "× present"):
        ends = value / 3, value * 3
    else:
        ends = value - 0.1 * abs(value), value + 0.1 * abs(value)
    low, high = max(ends[0], spec.minimum), min(ends[1], spec.maximum)
    return low if spec.allows(low) else value, high if spec.allows(high) else value


def tornado(
    study: Study, target: Target, paths: Sequence[str] | None = None, progress: Progress = unwatched
) -> Tornado:
    now, base = target.of(study), analyse(study, target.subject)
    uncertain = reaching_marginals(base, target.figure)
    reaching = {place.path: place for place in reaching_inputs(base, target.figure)}
    for path in (path for path in uncertain if path.endswith(".percentile")):
        # A step's own range says more than a factor on it.
        reaching.pop(f"{path.rpartition('.')[0]}.factor", None)
        reaching[path] = locate(study, path)

    def is_noise(path: str, moves: float) -> bool:
        """Other seeds move the result as far, for an input of a section whose probability is sampled."""
        section, is_sampled, _ = path.partition(".section.")
        if not is_sampled:
            return False
        seed, shifts = locate(study, f"{section}.section.seed"), []
        for step in range(1, _OTHER_SEEDS + 1):
            shifts.append(target.value(study, {seed.path: (seed.value + step) % 2**31}) - now.value)
            # A further seed is costly, and could only add to the noise.
            if moves <= 4 * math.hypot(*shifts) / math.sqrt(_OTHER_SEEDS):
                return True
        return False

    swings = []
    for place in tracked([reaching[path] for path in paths or reaching if path in reaching], progress):
        low, high = (
            uncertain[place.path](np.array([-1.645, 1.645])).tolist() if place.path in uncertain else trial_ends(place)
        )
        # An end at which the study is not valid, as when two floods would cross, is left at the present value.
        tried = [(x, now.value if x == place.value else target.value(study, {place.path: x})) for x in (low, high)]
        (low, at_low), (high, at_high) = ((place.value, now.value) if math.isnan(y) else (x, y) for x, y in tried)
        if (moves := max(abs(at_low - now.value), abs(at_high - now.value))) > 1e-12 * abs(now.value):
            swings.append(Swing(place, low, high, at_low, at_high, is_noise(place.path, moves)))
    swings.sort(key=lambda swing: -swing.size)
    drawn = [swing for swing in swings[:_CHARTED] if swing.size > 0]
    names = [
        " › ".join(dict.fromkeys([*swing.place.context[:1], *swing.place.context[-1:], swing.place.spec.label]))
        for swing in drawn
    ]
    plot = tornado_bars(
        names,
        [s.at_low for s in drawn],
        [s.at_high for s in drawn],
        now.value,
        now.axis_title,
        now.limit,
        now.kind != "number",
    )
    kind = "number" if now.kind == "number" else "probability"
    columns = [
        Column("Input"),
        Column("Unit"),
        *(Column(label, "number") for label in ("Now", "Low", "High")),
        Column("Result at low", kind),
        Column("Result at high", kind),
        Column("Remark"),
    ]
    rows = [
        (
            s.place.full_label,
            s.place.spec.unit,
            s.place.value,
            s.low,
            s.high,
            s.at_low,
            s.at_high,
            "within sampling noise" * s.is_noise,
        )
        for s in swings
    ]
    return Tornado(
        swings,
        Chart("tornado", f"What moves “{now.label}” most", lambda: plot, _RULE),
        Table(
            "tornado",
            "Each input at its low and its high value",
            columns,
            lambda: rows,
            "Inputs with no effect at all are left out.",
        ),
    )


def two_input_map(study: Study, target: Target, across: str, up: str, progress: Progress = unwatched) -> Chart:
    if across == up:
        raise ValueError("Choose two different inputs.")
    x, y, now = locate(study, across), locate(study, up), target.of(study)
    xs, ys = sweep_points(x, _MAP_POINTS), sweep_points(y, _MAP_POINTS)
    values = [target.value(study, {across: a, up: b}) for b, a in tracked([(b, a) for b in ys for a in xs], progress)]
    plot = contour_map(
        axis_of(x), axis_of(y), xs, ys, np.reshape(values, (len(ys), -1)), now.axis_title, now.limit, (x.value, y.value)
    )
    return Chart(
        "map",
        f"{now.label}, against two inputs",
        lambda: plot,
        "The study is not valid where the map is blank." * bool(np.isnan(values).any()),
    )
