"""A long plain Monte Carlo run, set beside the rare-event engine's figure."""

from functools import partial

from ... import notation
from ...models.sections.limit_state import section_model
from ...models.sections.plain_run import plain_run
from ...models.sections.reliability import failure_estimate
from ...progress import Progress, unwatched
from ...study.inputs_that_reach import section_paths
from ...study.model import Study
from .. import result as r
from ..result import Chart, Column, Figure, Result, Table
from .charts import convergence


def confirmation(study: Study, dam: str, structure: str, progress: Progress = unwatched) -> Result:
    model, limit = section_model(study.dams[dam], structure), study.limit_of(dam, structure)
    run, quick = plain_run(model, model.section.trials, progress), failure_estimate(model)
    count, (low, high) = run.estimate("either"), quick.interval or (0, 1)
    agree = count.interval[0] <= high and low <= count.interval[1]
    labels = {"either": "Any mode", "impossible": "Any mode, with an impossible value"}
    rows = [
        (
            labels.get(mode, mode.capitalize()),
            failures,
            failures / run.trials if failures else None,
            *run.estimate(mode).interval,
        )
        for mode, failures in run.failures.items()
    ]
    columns = [Column("Mode"), Column("Failures", "number"), *map(r.annual, ("Probability", "95 % from", "95 % to"))]
    return Result(
        study,
        f"Plain Monte Carlo: {study.name_of(dam)}",
        f"{notation.number(count.failures)} of {notation.number(run.trials)} plain trials failed. The two 95 "
        "% intervals " + ("overlap." if agree else "do not overlap. Trust the plain run, and try another seed."),
        [
            Figure(
                "plain",
                "Plain Monte Carlo",
                count.value,
                limit=limit,
                interval=count.interval,
                is_bound=not count.failures,
            ),
            Figure(
                "engine",
                "Rare-event engine",
                quick.probability,
                limit=limit,
                interval=quick.interval,
                is_bound=quick.is_bound,
            ),
        ],
        section_paths(study, dam, structure),
        tables=[Table("plain_run", "Failures counted", columns, lambda: rows, "Intervals are Clopper and Pearson's.")],
        charts=[Chart("long_run", "The plain run beside the engine", partial(convergence, run, quick, limit))],
    )
