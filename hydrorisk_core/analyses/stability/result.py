"""Stability of a gravity section: its probability of failure, per year and over its life, and what drives it."""

from dataclasses import replace
from functools import partial

from ... import notation
from ...charts.curves import Rule
from ...charts.style import Plot
from ...methods import cantilever, loads
from ...methods.monte_carlo import trials_needed
from ...methods.reliability import Estimate
from ...models.sections.limit_state import SectionModel, Values, section_model
from ...models.sections.load_cases import load_cases
from ...models.sections.plain_run import quick_run
from ...models.sections.reliability import (
    Failures,
    annual_failure,
    failure_estimate,
    lifetime_estimate,
    recurring_loads,
    section_findings,
)
from ...study.inputs_that_reach import section_paths
from ...study.model import Study
from ..result import Chart, Column, Figure, Result, Rows, Step, Table, rounded
from ..wording.lines import structure_name
from ..wording.roles import role_of_the_section
from ..wording.warnings import warnings_of
from . import charts
from .load_cases import factors_table, forces_table, stresses_table

P, N = notation.probability, notation.number
_PAPER = "Balabai (2015), eq. "
_DRIVERS_TAB = "What drives it"


def stability(study: Study, dam: str, structure: str) -> Result:
    model, limit = section_model(study.dams[dam], structure), study.limit_of(dam, structure)
    year, life, usual = failure_estimate(model), lifetime_estimate(model), load_cases(model)[0]
    answer = Figure(
        "annual",
        "Loss of stability",
        year.probability,
        limit=limit,
        interval=year.interval,
        is_bound=year.is_bound,
        help="Sliding, overturning or crushing, at the base or at any joint.",
    )
    likeliest = None if year.design_point is None else model.draw(year.design_point)
    summary = f"The section fails with probability {answer.written}."
    if likeliest:
        check, mode = charts.weakest(model, likeliest)
        summary += f" The likeliest failure is by {mode} at the {model.joint_name(check.block).lower()}."
    return Result(
        study,
        f"Stability: {study.name_of(dam)}, {structure_name(study, dam, structure)}",
        f"{summary} {role_of_the_section(study.dams[dam], structure)}",
        [
            answer,
            Figure(
                "life",
                f"In {N(model.section.service_life)} years",
                life.probability,
                "probability",
                interval=life.interval,
                is_bound=life.is_bound,
                help="Strengths are drawn once, and loads recur; so it is not the annual figure times the years.",
            ),
            *(
                Figure(
                    f"{mode}_factor",
                    f"{mode.capitalize()} factor",
                    usual.smallest(mode),
                    "number",
                    unit="in the usual case",
                    help="The smallest over all joints, with every input at its median.",
                )
                for mode in model.modes[:2]
            ),
        ],
        section_paths(study, dam, structure),
        annual_failure(model).bounds.standing(limit),
        caution=lambda: [
            *warnings_of(section_findings(model)),
            *([] if life.converged else [f"Over the life: {life.message}"]),
        ],
        tables=[
            *([_printed_table(model)] if model.section.printed else []),
            _modes_table(model),
            *([_likeliest_table(model, year, likeliest)] if likeliest and model.random else []),
            *([_joints_table(model)] if model.section.joints else []),
            *([_earthquake_table(model)] if model.shakes else []),
            *(
                replace(table, group="Load cases")
                for table in (factors_table(model), stresses_table(model), forces_table(model))
            ),
        ],
        charts=_charts(model, year, likeliest, limit),
        explain=partial(_steps, model, year),
    )


def _charts(model: SectionModel, year: Estimate, likeliest: Values | None, limit: float) -> list[Chart]:
    medians = model.holding(acceleration=0.0).medians
    section = Chart(
        "section",
        "The section, with every input at its median",
        lambda: charts.drawing(model, medians, model.check(medians, model.blocks[0])),
    )
    return [
        section,
        *_driver_charts(model, year, likeliest, limit),
        *_fragility_charts(model),
        *_plain_run_charts(model, year, limit),
    ]


def _driver_charts(model: SectionModel, year: Estimate, likeliest: Values | None, limit: float) -> list[Chart]:
    found: list[Chart] = []
    drivers = partial(Chart, group=_DRIVERS_TAB)
    if likeliest and model.random:
        check, mode = charts.weakest(model, likeliest)
        shaking = f" Ground acceleration {N(float(likeliest['acceleration']), 2)} g." if model.shakes else ""
        failures = Failures(model, year)
        found += [
            drivers("importance", "Importance of each random input", partial(charts.importance, model, year)),
            drivers(
                "likeliest",
                "The likeliest failing combination",
                partial(charts.drawing, model, likeliest, check),
                f"{mode.capitalize()} at the {model.joint_name(check.block).lower()}.{shaking}",
            ),
            drivers(
                "by_pool",
                "Failures by pool level",
                lambda: charts.shares("Pool level (m)", *failures.by_band(failures.values["pool_level"]), []),
            ),
        ]
        if model.shakes:
            edge = [Rule("End of the hazard data", x=loads.intensity_of(failures.data_limit))]
            found.append(
                drivers(
                    "by_intensity",
                    "Failures by earthquake intensity",
                    lambda: charts.shares(
                        "MSK intensity (6 is 0.05 g, and each degree doubles it)",
                        *failures.by_band(loads.intensity_of(failures.values["acceleration"])),
                        edge,
                    ),
                )
            )
    if model.section.joints:
        found.append(
            drivers(
                "joints",
                "The weakest joint",
                partial(charts.up_the_height, model, limit),
                "Probabilities below 10⁻¹² are drawn at 10⁻¹².",
            )
        )
    return found


def _fragility_charts(model: SectionModel) -> list[Chart]:
    fragility = partial(Chart, group="Fragility")
    return [
        fragility(
            "pool_fragility",
            "Fragility against pool level",
            partial(charts.against_pool, model),
            "Without an earthquake.",
        ),
        fragility(
            "seismic_fragility",
            "Fragility against ground acceleration",
            partial(charts.against_acceleration, model),
            "With the pool as the study gives it.",
        ),
    ]


def _plain_run_charts(model: SectionModel, year: Estimate, limit: float) -> list[Chart]:
    def histogram(mode: str) -> Plot:
        return charts.histogram(quick_run(model), mode)

    plain = partial(Chart, group="Plain Monte Carlo")
    return [
        plain(
            "convergence",
            "Convergence of 100,000 plain trials",
            lambda: charts.convergence(quick_run(model), year, limit),
        ),
        *(
            plain(f"{mode}_histogram", f"{mode.capitalize()} factor in a year", partial(histogram, mode))
            for mode in model.modes
        ),
    ]


def _cells(found: Estimate) -> tuple[float | None, ...]:
    return (None if found.is_bound else found.probability, *(found.interval or ()))


_ESTIMATE = [Column(label, "probability") for label in ("Probability", "95 % from", "95 % to")]
_BLANK = "A blank probability was too small to find; the interval bounds it."


def _modes_table(model: SectionModel) -> Table:
    def rows() -> Rows:
        spans = (("A year", failure_estimate), (f"{N(model.section.service_life)} years", lifetime_estimate))
        return [
            (
                (mode or "any").capitalize(),
                span,
                *_cells(found),
                rounded(trials_needed(found.probability, model.section.target_cov), 2),
            )
            for span, estimate in spans
            for mode in (*model.modes, None)
            for found in [estimate(model, mode) if mode else estimate(model)]
        ]

    needed = Column(f"Plain trials for a CoV of {notation.percent(model.section.target_cov)}", "number")
    note = f"Each row is estimated by itself. A trial without equilibrium fails in every mode. {_BLANK}"
    if len(together := recurring_loads(model)) > 1:
        note += f" The largest values of “{'” and “'.join(together)}” are taken to coincide, which errs toward safety."
    return Table("modes", "Scenarios by failure mode", [Column("Mode"), Column("In"), *_ESTIMATE, needed], rows, note)


def _joints_table(model: SectionModel) -> Table:
    def rows() -> Rows:
        return [
            (model.joint_name(block), *_cells(found))
            for block, found in zip(model.blocks, charts.joint_estimates(model), strict=True)
        ][::-1]

    return Table("joints", "Each joint by itself, in a year", [Column("Where"), *_ESTIMATE], rows, _BLANK, _DRIVERS_TAB)


def _printed_table(model: SectionModel) -> Table:
    def rows() -> Rows:
        return [
            (
                f"{row.mode.capitalize()}, {span}",
                printed,
                _cells(estimate(model, row.mode))[0] if row.mode in model.modes else None,
                row.remark,
            )
            for row in model.section.printed
            for span, printed, estimate in (
                ("a year", row.annual, failure_estimate),
                ("over the life", row.lifetime, lifetime_estimate),
            )
        ]

    heads = [
        Column("Figure"),
        Column("Published", "probability"),
        Column("Ours", "probability"),
        Column("Why they differ"),
    ]
    return Table("comparison", "Published beside ours", heads, rows)


def _likeliest_table(model: SectionModel, year: Estimate, likeliest: Values) -> Table:
    def rows() -> Rows:
        found = [
            (*model.label(name), model.medians[name], float(likeliest[name]), float(share))
            for name, share in zip(model.random, year.importance, strict=True)
        ]
        return sorted(found, key=lambda row: -row[-1])

    heads = [
        Column("Input"),
        Column("Unit"),
        Column("Median", "number"),
        Column("At failure", "number"),
        Column("Importance", "share"),
    ]
    shared = "Of two correlated inputs, the earlier takes the importance that they share."
    note = shared if model.section.correlations else ""
    return Table("likeliest", "The likeliest failing combination", heads, rows, note, _DRIVERS_TAB)


def _earthquake_table(model: SectionModel) -> Table:
    def rows() -> Rows:
        found = []
        for name, spectral in (("Pseudo-static", False), ("First-mode spectral", True)):
            each = replace(model, spectral=spectral)
            case = load_cases(each)[2]
            inertia = sum(float(force.size) for force in case.checks[0].solved.forces if force.name.endswith("inertia"))
            if spectral == model.spectral:
                name += " (in use)"
            found.append(
                (name, inertia, case.smallest("sliding"), case.smallest("overturning"), *_cells(failure_estimate(each)))
            )
        return found

    heads = [
        Column("Method"),
        Column("Inertia at the base", "number", "kN/m"),
        Column("Sliding factor", "number"),
        Column("Overturning factor", "number"),
    ]
    note = (
        "Forces and factors are those of the earthquake load case, and the probability is for a year. The "
        "spectral method amplifies the shaking up the dam, and scales it down by K for tolerated damage."
    )
    return Table("earthquake_methods", "The two earthquake methods", [*heads, *_ESTIMATE], rows, note)


def _steps(model: SectionModel, year: Estimate) -> list[Step]:
    section, base = model.section, load_cases(model)[0].checks[0]
    solved, factors = base.solved, {mode: N(float(factor)) for mode, factor in base.factors.items()}
    steps = [
        Step(
            "The crack, at the base in the usual case",
            (
                r"The joint takes no tension. The crack $c$ is the smallest for which $$3\, x(c) \ge B - c$$ where"
                " $x$ is the resultant's distance from the toe, and the uplift grows with $c$."
            ),
            f"B = {N(solved.base_width)} m, x = {N(solved.resultant_from_toe)} m, c = {N(solved.crack_length)} m, "
            f"uplift = {N(solved.uplift)} kN/m",
        ),
        Step(
            "Sliding",
            (
                r"$$k = \frac{N\, \mathrm{tan}\, \varphi + C L}{T}$$ for the normal force $N$, the cohesion $C$ on"
                " the length $L$ in contact, and the shear $T$."
            ),
            f"k = ({N(solved.normal_force)} · {N(base.friction)} + {N(base.cohesion)} · "
            f"{N(solved.contact_length)}) / {N(solved.shear_force)} = {factors['sliding']}",
            _PAPER + "4",
        ),
        Step(
            "Overturning, by limit rotation",
            (
                r"$$k = \frac{\text{holding moment}}{\text{tipping moment}}$$ about a pivot $V / (2 R)$ from the "
                "toe, for downward loads $V$ and crushing strength $R$. If $R > 20 N / B$, it is about the toe "
                "itself."
            ),
            f"The pivot is {N(solved.pivot_from_toe)} m from the toe. k = {N(solved.holding_moment)} / "
            f"{N(solved.tipping_moment)} = {factors['overturning']}",
            _PAPER + "7–14",
        ),
    ]
    if base.strength is not None:
        steps.append(
            Step(
                "Crushing",
                r"$$k = \frac{\text{compressive strength}}{\text{peak stress}}$$",
                f"k = {N(base.strength)} / {N(solved.peak_stress)} = {factors['crushing']}",
            )
        )
    if model.shakes:
        period = model.vibration[0].period
        steps.append(
            Step(
                "Earthquake",
                (
                    "The pseudo-static method puts $a W$ at the centroid. The spectral one loads slices of weight $Q$"
                    r" and mode ordinate $X$ with $$S_i = K a\, \beta(T)\, Q_i X_i \frac{\sum Q X}{\sum Q X^2}$$ In "
                    r"both, the water adds $(7 / 12)\, 9.8\, a h^2$ at $0.4\, h$."
                ),
                f"T = {N(period, 3)} s with an empty reservoir, β = "
                f"{N(cantilever.dynamic_factor(period, section.corner_period), 3)}, K = "
                f"{N(section.damage_factor)}. The {section.seismic_method} method is in use.",
            )
        )
    return [
        *steps,
        Step(
            "The probability",
            (
                "A trial fails if any factor at any joint is below 1. The engine explores for failure regions, "
                "draws $n$ trials near them, and gives each a weight $w_i$ for how much likelier that made it: "
                r"$$P = \frac{1}{n} \sum_{\text{failed}} w_i$$"
            ),
            f"P = {'below ' if year.is_bound else ''}{P(year.probability)} a year, from {year.evaluations:,} trials of "
            f"{len(model.random)} random inputs, with seed {section.seed}. The 95 % interval covers sampling "
            "error alone.",
        ),
        Step(
            "A year and the life",
            (
                r"For a load that recurs in a life of $T$ years: $$F_{\text{year}} = F_{\text{life}}^{1 / T}$$ "
                "Strengths are drawn once."
            ),
            f"Loads that recur: {notation.listing(recurring_loads(model)) or 'none'}. P = "
            f"{P(lifetime_estimate(model).probability)} in {N(section.service_life)} years.",
        ),
    ]
