"""What the pool and the earthquakes do to a dam's structures, whether that pool is routed or entered."""

from functools import partial

import numpy as np

from .. import notation
from ..charts.curves import Axis, Series, curves
from ..charts.style import Plot
from ..methods._checks import Array
from ..models.failure_modes import Mode, modes_of
from ..models.pool.checks import TOLERANCE
from ..models.structures import any_structure_fails, structure_failure, structure_failures
from ..study.model import Dam, Study
from . import result as r
from .result import Chart, Column, Figure, Rows, Step, Table

P = notation.probability


def structures_figure(study: Study, dam: str) -> Figure:
    return Figure(
        "structures",
        "A structure fails",
        any_structure_fails(study.dams[dam]),
        limit=study.limit_of(dam),
        help="Under floods and earthquakes. The overview adds other causes, and waves from upstream.",
    )


def structures_standing(study: Study, key: str) -> str:
    dam = study.dams[key]
    strict = [name for name, part in dam.structures.items() if part.consequence_class]
    is_weak = any(structure_failure(dam, name) > study.limit_of(key, name) for name in strict)
    return "above" if is_weak else r.standing(any_structure_fails(dam), study.limit_of(key))


def fragility_charts(dam: Dam, lowest_pool: float, highest_pool: float) -> list[Chart]:
    loads = {
        "pool": (Axis("Pool level (m)"), np.linspace(lowest_pool, highest_pool, 150)),
        "earthquake": (Axis("Peak ground acceleration (g)", log=True), np.geomspace(0.02, 2, 60)),
    }
    return [
        Chart(
            f"{load}_fragility",
            f"Fragility under the {load}",
            partial(_fragility_chart, modes, *loads[load]),
            group="Fragility",
        )
        for load in loads
        if (modes := [mode for mode in modes_of(dam) if mode.load == load and not mode.doubt])
    ]


def _fragility_chart(modes: list[Mode], axis: Axis, loads: Array) -> Plot:
    series = [Series(mode.name, loads, mode.curve(loads)) for mode in modes]
    return curves(axis, Axis("Probability of failure, given the load", log=True, ends=(1e-7, 1)), series)


def _causes(dam: Dam) -> list[tuple[str, str, float]]:
    """The hazard, the failure mode and its probability, from the likeliest down."""
    failures, names = structure_failures(dam), {key: part.name or key for key, part in dam.structures.items()}
    found = [("Flood", mode.name, share.probability) for mode, share in failures.under_the_pool]
    found += [("Earthquake", mode.name, share.probability) for mode, share in failures.under_shaking]
    found += [
        ("Earthquake", f"{names[key]}: instability when shaken", each.bounds.probability)
        for key, each in failures.by_intensity.items()
    ]
    found.append(("Earthquake", "Outlets damaged, then flood", failures.after_damage))
    found += [("Entered", f"{names[key]}, as entered", part.probability or 0.0) for key, part in dam.structures.items()]
    return sorted((cause for cause in found if cause[2] > 0), key=lambda cause: -cause[2])


def modes_table(dam: Dam) -> Table:
    def rows() -> Rows:
        total = any_structure_fails(dam)
        return [(*cause, r.period(cause[2]), r.share(cause[2], total)) for cause in _causes(dam)]

    columns = [
        Column("Hazard"),
        Column("Failure mode"),
        r.annual("Probability"),
        r.RETURN_PERIOD,
        Column("Share", "share"),
    ]
    return Table(
        "modes",
        "Scenarios by failure mode",
        columns,
        rows,
        "Modes under one load share each level's failures in proportion, so no flood counts twice.",
    )


def failure_step(dam: Dam) -> Step:
    causes = [f"{mode}: {P(chance)}" for _, mode, chance in _causes(dam)]
    return Step(
        "Failure",
        (
            r"$$P = \int (1 - \prod_i (1 - f_i(h)))\, dF(h)$$ for fragilities $f_i$ and the pool's "
            f"distribution $F$, to {notation.percent(TOLERANCE)}, and likewise over the earthquake hazard curve. "
            "An earthquake that damages the outlets adds the extra failures in the floods of its window."
        ),
        "\n".join([*causes, f"Together: {P(any_structure_fails(dam))}"]),
    )
