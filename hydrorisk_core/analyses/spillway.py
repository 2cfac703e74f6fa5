"""Spillway reliability: the three published methods and the exact one, by flood and per year."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .. import notation
from ..charts.curves import Axis, Rule, Series, curves, limit_rule
from ..charts.maps import contour_map
from ..charts.style import Plot
from ..methods import spillway as method
from ..methods._checks import Array
from ..methods.events import at_least_once
from ..models.spillway.outlets import DAYS_A_YEAR, capacity_of, mechanical_failure, outlet_group
from ..models.spillway.under_floods import SpillwayUnderFloods
from ..study.input_groups import main_rate
from ..study.inputs_that_reach import dam_paths
from ..study.model import Study
from ..study.paths import with_values
from ..study.scales import sweep_points
from . import result as r
from .result import Chart, Column, Figure, Result, Rows, Step, Table
from .wording.roles import role_without_storage
from .wording.warnings import warnings_of

P, N = notation.probability, notation.number
_OVER_THE_FLOODS = r"Over the listed floods, each with the probability $C_j$ of its band, $P = \sum C_j W_j$."
_MOST_TERMS = 4
_SOURCE = "Romanchuk and Stefanyshyn (2015), spillways"


def spillway(study: Study, dam: str) -> Result:
    under_floods, limit = SpillwayUnderFloods.of(study.dams[dam]), study.limit_of(dam)
    total = under_floods.not_passed
    published = {name: _per_year(under_floods, conditional) for name, conditional in _methods(under_floods).items()}
    cause = (
        "failed outlets"
        if under_floods.outlets_to_blame > under_floods.beyond_capacity
        else "floods beyond the full capacity"
    )
    return Result(
        study,
        f"Spillway reliability: {study.name_of(dam)}",
        f"A flood is not passed with probability {notation.annual(total)}. Most of that comes from {cause}. "
        f"{role_without_storage(study.dams[dam])}",
        [
            Figure(
                "not_passed",
                "Flood not passed",
                total,
                limit=limit,
                help="The year's largest flood exceeds the capacity of the outlets that work. Exact.",
            ),
            Figure(
                "published_bound",
                "By the paper's method",
                published["Upper bound (eq. C4)"],
                limit=limit,
                help="The papers' figure for the outlets being to blame, summed over the listed floods. It "
                "misses common causes, so it can lie below the exact one.",
            ),
            Figure(
                "beyond_capacity",
                "Even if every outlet works",
                under_floods.beyond_capacity,
                limit=limit,
                help="The flood exceeds all outlets together. The published methods leave this out.",
            ),
        ],
        dam_paths(study, dam, "spillway", "floods"),
        r.standing(total, limit),
        [
            Figure(
                "outlets_to_blame",
                "Outlets to blame",
                under_floods.outlets_to_blame,
                limit=limit,
                help="The full spillway would have passed the flood. Exact.",
            ),
        ],
        caution=lambda: warnings_of(under_floods.findings()),
        tables=[
            r.comparison(partial(_comparison, under_floods, published)),
            _by_flood(under_floods),
            _by_outlet(under_floods),
        ],
        charts=[
            Chart(
                "capacity",
                "Available capacity against the flood curve",
                partial(_capacity_chart, under_floods, limit),
                "A flood is not passed when it is larger than the capacity that is left.",
            ),
            Chart(
                "required",
                "Failure against the outlets required",
                partial(_required_chart, under_floods),
                "Outlets are counted from the smallest up. The paper has them fail one by one, so where they can fail "
                "together, its bound can lie below the exact figure.",
            ),
            Chart(
                "map",
                "Flood not passed, by failure rate and flood probability",
                partial(_map, study, dam),
                "All floods become more or less frequent together; the axis follows the check flood.",
            ),
        ],
        explain=partial(_steps, under_floods, published),
    )


def _methods(under_floods: SpillwayUnderFloods) -> dict[str, Callable[[float], float]]:
    outlets = under_floods.outlets
    return {
        "Upper bound (eq. C4)": outlets.bound,
        "Like outlets (eq. 4)": outlets.like_outlets,
        "Order of opening (eq. 10–23)": outlets.in_order,
    }


def _bands(under_floods: SpillwayUnderFloods) -> tuple[Array, Array]:
    """The listed floods that the full spillway passes, and the annual probability of each one's band."""
    floods = under_floods.floods
    passable = floods.discharges * (1 - method.ROUNDING) <= under_floods.capacity.full
    return floods.discharges[passable], method.flood_bands(floods.exceedances[passable])


def _per_year(under_floods: SpillwayUnderFloods, conditional: Callable[[float], float]) -> float:
    return float(sum(band * conditional(flood) for flood, band in zip(*_bands(under_floods), strict=True)))


def _comparison(under_floods: SpillwayUnderFloods, published: dict[str, float]) -> Rows:
    unlike = "" if under_floods.outlets.are_alike else " These outlets are unlike, so the worst one stands for all."
    reasons = [
        "It bounds only independent outlets at the listed floods. It misses common causes, loss of power and the "
        "floods between the listed ones, so it can fall below the exact figure.",
        f"The factor m! / (n! (n − m)!) is used as printed, and may be a misprint. It is no bound.{unlike}",
        "It counts a failure of any operation as the spillway's, and takes no credit for standby outlets.",
    ]
    rows = [
        (f"Outlets to blame: {name}", value, under_floods.outlets_to_blame, why)
        for (name, value), why in zip(published.items(), reasons, strict=True)
    ]
    beyond = "No outlet is to blame for these floods, and the published methods leave them out."
    return [*rows, ("Floods beyond full capacity", None, under_floods.beyond_capacity, beyond)]


def _by_flood(under_floods: SpillwayUnderFloods) -> Table:
    methods = _methods(under_floods)

    def rows() -> Rows:
        bands = dict(zip(*_bands(under_floods), strict=True))
        return [
            (
                flood,
                aep,
                r.period(aep),
                bands.get(flood),
                f"{under_floods.outlets.required(flood)} of {under_floods.outlets.count}"
                if flood in bands
                else "beyond capacity",
                float(under_floods.capacity.shortfall(flood)),
                *(conditional(flood) if flood in bands else None for conditional in methods.values()),
            )
            for flood, aep in zip(under_floods.floods.discharges, under_floods.floods.exceedances, strict=True)
        ]

    columns = [
        Column("Flood", "number", "m³/s"),
        r.annual("AEP"),
        r.RETURN_PERIOD,
        r.annual("Band"),
        Column("Outlets required"),
    ]
    columns += [Column(name, "probability") for name in ("Exact", *methods)]
    note = "The last four columns are the probability that the flood is not passed, given that it comes."
    return Table("floods", "Scenarios by flood", columns, rows, note)


def _by_outlet(under_floods: SpillwayUnderFloods) -> Table:
    def rows() -> Rows:
        return [
            (
                row.name or key,
                row.count,
                row.capacity,
                mechanical_failure(row),
                group.failure,
                group.common_failure,
                method.marginal_failure(group, under_floods.spillway.power_loss),
            )
            for key, row in under_floods.spillway.outlets.items()
            for group in [outlet_group(row)]
        ]

    chances = ("Mechanical failure", "Fails alone", "Row fails together", "Does not open at all")
    columns = [Column("Outlets"), Column("Count", "number"), Column("Capacity of each", "number", "m³/s")]
    columns += [Column(label, "probability") for label in chances]
    return Table("outlets", "Outlets, in order of opening", columns, rows, "Probabilities are per demand.")


def _capacity_chart(under_floods: SpillwayUnderFloods, limit: float) -> Plot:
    capacity, floods = under_floods.capacity, under_floods.floods
    flows = np.linspace(0, 1.15 * max(capacity.full, floods.check), 240)[1:]
    exceedances, shortfalls = floods.curve.exceedance(flows), capacity.shortfall(flows)
    lowest = max(min(under_floods.beyond_capacity, limit) / 30, 1e-12)
    return curves(
        Axis("Discharge (m³/s)"),
        Axis("Probability", log=True, ends=(lowest, 1)),
        [
            Series("Flood is larger (a year)", flows, exceedances),
            Series("Available capacity is smaller", flows, shortfalls, "steps"),
            Series("Listed floods", floods.discharges, floods.exceedances, "points"),
        ],
        [Rule("Full capacity", x=capacity.full), *limit_rule(limit)],
    )


def _required_chart(under_floods: SpillwayUnderFloods) -> Plot:
    flows = np.cumsum(np.sort(under_floods.outlets.capacities))
    required = np.arange(1, len(flows) + 1)
    series = [Series("Exact", required, under_floods.capacity.shortfall(flows), "dotted")]
    series += [
        Series(name, required, list(map(fails, flows)), "dotted") for name, fails in _methods(under_floods).items()
    ]
    plot = curves(Axis("Outlets required"), Axis("Probability that too few work", log=True), series)
    plot["layout"]["xaxis"]["dtick"] = 1 + len(flows) // 16
    return plot


def _map(study: Study, dam: str) -> Plot:
    rate, under_floods = main_rate(study, dam), SpillwayUnderFloods.of(study.dams[dam])
    curve, check = under_floods.floods.curve, under_floods.floods.check
    rates, factors = sweep_points(rate, 21), np.geomspace(0.05, 20, 21)
    capacities = [
        capacity_of(SpillwayUnderFloods.of(with_values(study, {rate.path: x}).dams[dam]).spillway) for x in rates
    ]
    # A flood that recurs f times as often is as likely in one year as it now is in f years.
    values = [[each.probabilities @ curve.exceedance(each.values, f) for each in capacities] for f in factors]
    now = float(curve.exceedance(check))
    return contour_map(
        Axis(f"{rate.context[-1]}: {rate.spec.label.lower()} ({rate.spec.unit or 'per demand'})", log=True),
        Axis(f"Probability of a flood above {N(check)} m³/s (a year)", log=True),
        rates,
        [at_least_once(now, f) for f in factors],
        values,
        "Flood not passed (a year)",
        study.limit_of(dam),
        (rate.value or 0, now),
    )


def _steps(under_floods: SpillwayUnderFloods, published: dict[str, float]) -> list[Step]:
    return [*_outlet_steps(under_floods), _exact_step(under_floods), *_published_steps(under_floods, published)]


def _outlet_steps(under_floods: SpillwayUnderFloods) -> list[Step]:
    steps = []
    for key, row in under_floods.spillway.outlets.items():
        group, mechanical = outlet_group(row), mechanical_failure(row)
        rates = " + ".join(N(rate) for rate in (row.gate_failure_rate, row.hoist_failure_rate, row.drive_failure_rate))
        computed = (
            f"p = 1 − exp(−({rates}) · {N(row.test_interval)}/{DAYS_A_YEAR} · "
            f"exp(−{N(row.repair_rate)} · {N(row.repair_time)})) = {P(mechanical)}"
        )
        steps.append(
            Step(
                f"One outlet: {row.name or key}",
                (
                    r"$$p = 1 - \mathrm{exp}(-\lambda\, t\, e^{-\mu r})$$ for failure rate $\lambda$, test interval "
                    r"$t$, repair rate $\mu$ and time for repair $r$. With blockage $b$ and outage $o$: $$\text{alone}"
                    r" = 1 - (1 - (1 - \beta) p)(1 - b)(1 - o), \quad \text{together} = \beta p$$"
                ),
                f"{computed if row.mechanical_failure is None else f'p = {P(mechanical)}, as entered'}\n"
                f"alone = 1 − (1 − {N(1 - row.common_cause)} · {P(mechanical)}) (1 − {P(row.blockage)}) "
                f"(1 − {P(row.repair_outage)}) = {P(group.failure)};  together = {P(group.common_failure)}",
                "2009 paper on floods, eq. C5",
            )
        )
    return steps


def _exact_step(under_floods: SpillwayUnderFloods) -> Step:
    capacity = under_floods.capacity
    chances = under_floods.floods.curve.exceedance(capacity.values)
    largest = np.argsort(-capacity.probabilities * chances)[:_MOST_TERMS]
    terms = [f"{P(capacity.probabilities[i])} · {P(chances[i])} [c = {N(capacity.values[i])} m³/s]" for i in largest]
    if len(chances) > _MOST_TERMS:
        terms.append("smaller terms")
    return Step(
        "Flood not passed, exactly",
        (
            r"$$P = \sum_c P(c)\, \mathrm{AEP}(c)$$ over every capacity $c$ that can be left, with common "
            "causes and loss of power."
        ),
        f"P = {' + '.join(terms)} = {P(under_floods.not_passed)}\n"
        f"Of this, AEP({N(capacity.full)} m³/s) = {P(under_floods.beyond_capacity)} lies beyond the full capacity.",
    )


def _published_steps(under_floods: SpillwayUnderFloods, published: dict[str, float]) -> list[Step]:
    floods, bands = _bands(under_floods)
    formulas = [
        (
            r"$$W(m) = \prod_{r = 0}^{n - m} (1 - \prod_{i = 1}^{n - r} (1 - p_i))$$ when $m$ of $n$ outlets "
            "are required, numbered from the likeliest to fail."
        ),
        r"$$W(m) = \frac{m!}{n!\, (n - m)!} (1 - (1 - p)^m)$$",
        (
            r"$$W = A_1 + \sum_{k > 1} (1 - A_{k - 1}) A_k, \quad A_k = (1 - \prod_{i \ge k} (1 - p_i)) "
            r"\frac{p_k^2}{\sum_{i \ge k} p_i^2}$$ over the operations in their order."
        ),
    ]
    steps = []
    for (name, fails), formula in zip(_methods(under_floods).items(), formulas, strict=True):
        terms = [f"{P(band)} · {P(fails(flood))}" for flood, band in zip(floods, bands, strict=True)]
        numbers = f"P = {' + '.join(terms) or '0'} = {P(published[name])}"
        steps.append(Step(name, f"{formula} {_OVER_THE_FLOODS}", numbers, f"{_SOURCE}, eq. 5, 7 and 24"))
    return steps
