"""Monte Carlo stability of a gravity section, per year and over its service life."""

from functools import partial

import numpy as np

from .. import notation
from ..charts.curves import Axis, Rule, Series, curves, limit_rule
from ..charts.rankings import columns
from ..charts.section import section_drawing
from ..charts.style import Plot
from ..methods.monte_carlo import trials_needed
from ..methods.stability import uplift_diagram
from ..study.model import Study
from ..study.section import GravitySection
from . import result as r
from .plain_run import FACTOR_EDGES, MODES, Count, PlainRun, plain_run
from .random_section import RandomSection, Trials
from .reach import dam_paths
from .result import Chart, Column, Figure, Result, Rows, Step, Table

P, N = notation.probability, notation.number


def stability(study: Study, dam: str, structure: str) -> Result:
    part = study.dams[dam].structures[structure]
    section, limit = part.section, study.limit_of(dam)
    assert section
    year, life = plain_run(section, 1.0), plain_run(section, section.service_life)

    def figure(key: str, label: str, count: Count, kind: str = "annual") -> Figure:
        return Figure(
            key,
            label,
            count.value,
            kind,
            limit=limit if kind == "annual" else None,
            interval=count.interval,
            is_bound=not count.failures,
        )

    answer = figure("annual", "Loss of stability", year.estimate("either"))
    low, high = year.estimate("either").interval
    standing = "within" if high <= limit else "above" if low > limit else "unknown"
    verdict = (
        r.against_limit(answer.value, limit) if standing != "unknown" else "too uncertain to set against the limit"
    )
    impossible = r.share(year.failures["impossible"], year.failures["either"]) or 0
    return Result(
        study,
        f"Stability: {study.name_of(dam)}, {part.name or structure}",
        f"The section slides or overturns with probability {answer.written}, {verdict}.",
        [
            answer,
            figure("life", f"In {N(section.service_life)} years", life.estimate("either"), "probability"),
            *(figure(mode, mode.capitalize(), year.estimate(mode)) for mode in MODES),
        ],
        dam_paths(study, dam, f"structures.{structure}.section"),
        standing,
        warnings=[
            f"{notation.percent(impossible)} of the failures have a physically impossible value. Use a lognormal "
            "or truncate."
        ]
        * (impossible > 0.1),
        tables=[_modes_table(section, year, life), *([_printed_table(section, year, life)] if section.printed else [])],
        charts=[
            Chart("section", "The section at the year's median values", partial(_drawing, section)),
            *(
                Chart(f"{mode}_histogram", f"{mode.capitalize()} factor in a year", partial(histogram, year, mode))
                for mode in MODES
            ),
            Chart("convergence", "Convergence of the annual estimate", partial(convergence, year, limit)),
        ],
        explain=partial(_steps, section, year),
    )


def _median(section: GravitySection) -> Trials:
    model = RandomSection(section, 1.0)
    return model.solve(np.zeros(len(model.random)))


def _drawing(section: GravitySection) -> Plot:
    trial = _median(section)
    head, tail = float(trial.values["head"]), float(trial.values["tail"])
    uplift = uplift_diagram(
        trial.solved, head, tail, trial.values["drain_distance"], trial.values["drain_effectiveness"]
    )
    return section_drawing(section.outline, section.base_level, trial.solved, head, tail, uplift)


def _modes_table(section: GravitySection, year: PlainRun, life: PlainRun) -> Table:
    def rows() -> Rows:
        return [
            (
                mode.capitalize(),
                span,
                count.failures,
                count.value if count.failures else None,
                *count.interval,
                trials_needed(count.value, section.target_cov),
            )
            for span, run in (("A year", year), (f"{N(section.service_life)} years", life))
            for mode in (*MODES, "either")
            for count in [run.estimate(mode)]
        ]

    heads = [Column("Mode"), Column("In"), Column("Failures", "number")]
    heads += [Column(label, "probability") for label in ("Probability", "95 % from", "95 % to")]
    return Table("modes", "Scenarios by mode", [*heads, Column("Trials needed", "number")], rows)


def _printed_table(section: GravitySection, year: PlainRun, life: PlainRun) -> Table:
    rows = [
        (f"{row.mode.capitalize()}, {span}", printed, run.estimate(row.mode).value, row.remark)
        for row in section.printed
        for span, printed, run in (("a year", row.annual, year), ("over the life", row.lifetime, life))
    ]
    heads = [
        Column("Figure"),
        Column("Published", "probability"),
        Column("Ours", "probability"),
        Column("Why they differ"),
    ]
    return Table("comparison", "Published beside ours", heads, lambda: rows)


def histogram(run: PlainRun, mode: str) -> Plot:
    shares = run.histograms[mode]
    last = int(np.searchsorted(np.cumsum(shares), 0.9999)) + 2
    centres = (FACTOR_EDGES[:-1] + FACTOR_EDGES[1:]) / 2
    title = f"{mode.capitalize()} factor" + (
        f" (the last bar holds all above {N(FACTOR_EDGES[-1])})" if last >= len(shares) else ""
    )
    return columns(
        Axis(title),
        Axis("Share of trials (%)"),
        centres[:last],
        {"Trials": 100 * shares[:last]},
        [Rule("Failure below 1", x=1, is_limit=True)],
    )


def convergence(run: PlainRun, limit: float) -> Plot:
    trials, (low, high) = (
        [count.trials for count in run.convergence],
        zip(*(count.interval for count in run.convergence), strict=True),
    )
    estimates = Series(
        "Plain Monte Carlo, with its 95 % interval",
        trials,
        [c.failures / c.trials for c in run.convergence],
        band=(low, high),
    )
    return curves(Axis("Trials", log=True), Axis("Probability (a year)", log=True), [estimates], limit_rule(limit))


def _steps(section: GravitySection, year: PlainRun) -> list[Step]:
    trial, count = _median(section), year.estimate("either")
    solved, values = trial.solved, trial.values
    return [
        Step(
            "Sliding",
            "k = (N tan φ + c L) / H",
            f"k = ({N(solved.normal_force)} · {N(values['friction'])} + {N(values['cohesion'])} · "
            f"{N(solved.contact_length)}) / {N(solved.shear_force)} = {N(solved.sliding_factor)}",
            "Balabai (2015), eq. 4",
        ),
        Step(
            "Overturning",
            "k = holding moment / tipping moment",
            f"k = {N(solved.holding_moment)} / {N(solved.tipping_moment)} = {N(solved.overturning_factor)}",
            "Balabai (2015), eq. 7–14",
        ),
        Step(
            "Probability",
            "P = failures / trials",
            f"P = {count.failures:,} / {count.trials:,}",
            "Balabai (2015), eq. 15",
        ),
    ]
