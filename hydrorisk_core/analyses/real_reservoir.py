"""What a reservoir's several shapes of flood and its varying pool do to it."""

from .. import notation
from ..charts.curves import Axis, Series, curves
from ..charts.style import Plot
from ..models.pool.routed_dam import RoutedDam
from . import result as r
from .result import Chart, Column, Rows, Step, Table
from .routed_flood import pool_marks, shape_name


def standing_pool_chart(routed: RoutedDam) -> Chart:
    varying = routed.cases.varying
    assert varying

    def plot() -> Plot:
        levels = varying.levels
        series = [Series("At any time, as an earthquake finds it", 100 * varying.at_any_time(levels), levels)]
        if routed.reservoir.is_by_month:
            series.append(Series("As a flood finds it", 100 * varying.before_a_flood(levels), levels))
        return curves(Axis("Time exceeded (%)", ends=(0, 100)), Axis("Pool level (m)"), series, pool_marks(routed)[:1])

    return Chart("pool_duration", "How high the pool stands", plot)


def shapes_table(routed: RoutedDam) -> Table:
    cases = routed.cases

    def rows() -> Rows:
        return [
            (
                shape_name(routed, number),
                each.share,
                each.shape.peak,
                flood,
                float(routed.floods.curve.exceedance(flood)),
            )
            for number, each in enumerate(cases.shapes)
            for flood in [float(cases.case(each.shape, routed.reservoir.start).floods_to_the_crest[0])]
        ]

    columns = [
        Column("Shape"),
        Column("Share of the floods", "share"),
        Column("Peak over size", "number"),
        Column("Flood that reaches the crest", "number", "m³/s"),
        r.annual("Its AEP"),
    ]
    size = f"mean inflow over {notation.number(cases.duration)} hours" if cases.duration else "peak"
    note = f"A flood's size is its {size}. Each starts from {routed.reservoir.start:g} m, with every outlet working."
    return Table("shapes", "The shapes of the floods", columns, rows, note)


def mixture_step(routed: RoutedDam) -> Step:
    cases, crest = routed.cases, routed.reservoir.crest_level
    formula = (
        r"$$\mathrm{AEP}(h) = \sum P(\text{state})\, P(\text{shape})\, P(\text{start})\, "
        r"\mathrm{AEP}(Q_h)$$ where $Q_h$ is the flood that lifts the pool to $h$ in that case."
    )
    working = f"Shapes: {len(cases.shapes)}. "
    if cases.varying:
        formula += (
            " The start is drawn from the duration curve, with each month weighted by its floods. Below the "
            "normal pool the outlets stay shut."
        )
        starts = notation.listing((f"{level:.2f}" for level in cases.start_levels), len(cases.start_levels))
        working += f"Floods are routed from {starts} m, and other starts are interpolated. "
    return Step(
        "The pool-frequency curve",
        formula,
        f"{working}AEP({crest:g} m) = {notation.probability(routed.pool.exceeded(crest))}",
    )
