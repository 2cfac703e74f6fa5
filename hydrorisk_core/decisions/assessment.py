"""Everything that a study gives, as the terminal and the reports list it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..analyses.catalogue import TITLES, analyse, subjects
from ..analyses.result import Result, Subject
from ..models.verdict.verdicts import verdicts_of
from ..study.model import Study
from .measures import measure_costs, measures
from .scenarios import compare_scenarios
from .sweep import reaching_marginals
from .target import Target
from .tornado import tornado
from .uncertainty import uncertainty

CHAPTERS = {**TITLES, "sensitivity": "Sensitivity and uncertainty", "scenarios": "Scenarios", "measures": "Measures"}
_REPORTED_SAMPLES = 256


def chapter_kinds(study: Study) -> list[str]:
    return list(dict.fromkeys(key.partition(".")[0] for key in chapters(study, with_sensitivity=True)))


def sensitivity(study: Study) -> Result:
    """The tornado of the dam that stands worst, with its range if uncertain inputs reach it."""
    target = main_target(study)
    base, now, found = analyse(study, target.subject), target.of(study), tornado(study, target)
    leader = next((f" It depends most on “{swing.place.full_label}”." for swing in found.swings[:1] if swing.size), "")
    result = Result(study, CHAPTERS["sensitivity"], f"“{now.label}” is {now.written}.", [now], base.reads)
    if reaching_marginals(base):
        result = replace(uncertainty(study, target, _REPORTED_SAMPLES), title=result.title)
    return replace(
        result,
        sentence=result.summary + leader,
        tables=[found.table, *result.tables],
        charts=[found.chart, *result.charts] if leader else result.charts,
    )


def main_target(study: Study) -> Target:
    """The failure of the dam that stands worst against its limit."""
    river = verdicts_of(study).river
    return Target(Subject("overview"), f"failure.{river.keys[int(np.argmax(river.failure / river.limits))]}")


def chapters(
    study: Study, scenarios: Sequence[str] | None = None, with_sensitivity: bool = False
) -> dict[str, Callable[[], Result]]:
    """Each result by its key, to be computed when it is called. `scenarios` are those to compare."""
    found: dict[str, Callable[[], Result]] = {
        subject.key: partial(analyse, study, subject) for subject in subjects(study)
    }
    if len(study.dams) == 1:
        del found["cascade"]
    if study.dams and with_sensitivity:
        found["sensitivity"] = partial(sensitivity, study)
    compared = list(study.scenarios if scenarios is None else scenarios)
    if study.dams and compared:
        found["scenarios"] = lambda: compare_scenarios(study, main_target(study), compared)
    if study.dams and measure_costs(study):
        found["measures"] = partial(measures, study)
    return found
