"""A dam whose pool-frequency curve is entered, and what that pool does to its structures."""

from functools import partial

import numpy as np

from .. import notation
from ..charts.curves import Axis, Rule, Series, curves
from ..charts.style import Plot
from ..models.ledger.cautions import percentiles_in_use
from ..models.pool.annual_pool import annual_pool
from ..models.pool.checks import entered_pool_findings
from ..models.pool.routed_dam import routed_dam
from ..models.structures import any_structure_fails
from ..study.inputs_that_reach import chain_paths
from ..study.model import Dam, Study
from . import result as r
from .result import Chart, Column, Figure, Result, Rows, Step, Table
from .under_the_pool import failure_step, fragility_charts, modes_table, structures_figure, structures_standing
from .wording.roles import role_of_a_part
from .wording.warnings import warnings_of

P = notation.probability
_ENDS = (0.05, 0.5, 0.95)


def entered_pool(study: Study, key: str) -> Result:
    dam = study.dams[key]
    pool, crest = annual_pool(dam), dam.crest_level
    figures = [structures_figure(study, key)] if dam.is_linked else []
    if crest is not None:
        source, is_beyond = "By the entered curve.", crest > pool.edges[-1]
        figures.append(
            Figure("above_crest", "The pool tops the crest", pool.exceeded(crest), help=source, is_bound=is_beyond)
        )
    last = f"The pool tops {r.written_level(pool.edges[-1])} m"
    if crest is None or crest < pool.edges[-1]:
        figures.append(Figure("above_the_curve", last, float(pool.chances[-1]), help="The entered curve ends there."))
    summary = (
        f"Floods and earthquakes destroy a structure with probability {notation.annual(any_structure_fails(dam))}. "
        f"{role_of_a_part(dam)}"
        if dam.is_linked
        else "Give a structure a failure mode under the pool to link this curve to the verdict."
    )
    return Result(
        study,
        f"Reservoir: {study.name_of(key)}",
        f"{summary} The pool-frequency curve is entered, so gate rates and waves do not move it.",
        figures,
        chain_paths(study, key),
        structures_standing(study, key) if dam.is_linked else "unknown",
        caution=lambda: warnings_of([*entered_pool_findings(dam), *percentiles_in_use(dam).values()]),
        tables=[*([modes_table(dam)] if dam.is_linked else []), _pool_table(dam)],
        charts=[
            Chart("pool_frequency", "How often the pool rises how high", partial(_frequency_chart, dam)),
            *fragility_charts(dam, pool.edges[0], max(pool.edges[-1], crest or pool.edges[0])),
        ],
        explain=partial(_steps, dam),
    )


def _frequency_chart(dam: Dam) -> Plot:
    assert dam.pool_frequency
    pool, band = annual_pool(dam), dam.pool_frequency.band
    levels = np.array(pool.edges)
    series = [Series("As counted", pool.exceedances, levels)]
    if dam.pool_frequency.has_a_range:
        names = ("5th percentile", "Median", "95th percentile")
        series += [
            Series(name, band.percentile(levels, end), levels, "faint") for name, end in zip(names, _ENDS, strict=True)
        ]
    ends = min(float(pool.exceedances[0]), 0.99), max(float(np.min([one.x for one in series])), 1e-9)
    if dam.is_routed:
        routed = routed_dam(dam).pool
        shown = routed.exceedances > ends[1]
        series.append(Series("Routed, and not counted", routed.exceedances[shown], np.array(routed.edges)[shown]))
    rules = [] if dam.crest_level is None else [Rule("Crest", y=dam.crest_level)]
    across = Axis("Annual exceedance probability (AEP)", paper=True, ends=ends)
    return curves(across, Axis("Highest pool of the year (m)"), series, rules)


def _pool_table(dam: Dam) -> Table:
    entered = dam.pool_frequency
    assert entered
    ends = _ENDS if entered.has_a_range else ()

    def rows() -> Rows:
        levels = entered.band.median.levels
        counted = [annual_pool(dam).exceeded(level) for level in np.round(levels, 6)]
        columns = levels, counted, map(r.period, counted), *(entered.band.percentile(levels, end) for end in ends)
        return list(zip(*columns, strict=True))

    columns = [Column("Pool", "level", "m"), r.annual("AEP, as counted"), r.RETURN_PERIOD]
    columns += [r.annual(f"At {notation.percent(end)}") for end in ends]
    return Table("pool", "Pool by probability", columns, rows, "The mean counts." if ends else "")


def _steps(dam: Dam) -> list[Step]:
    assert dam.pool_frequency
    last = dam.pool_frequency.rows[-1]
    method = "Between the rows, the normal quantile of the AEP runs straight in the level."
    if dam.pool_frequency.has_a_range:
        method += (
            " The quantile is taken as normal on either side of its median, through the 5th and the 95th "
            "percentile, and the AEP is averaged over it."
        )
    curve = Step(
        "The pool-frequency curve",
        method,
        f"At {last.level:g} m the row has {P(last.aep)}, and {P(float(annual_pool(dam).chances[-1]))} is counted.",
    )
    return [curve, *([failure_step(dam)] if dam.is_linked else [])]
