"""Everything that a study gives, as the terminal and the reports list it."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..study.model import Study
from .catalogue import analyse, subjects
from .measures import measure_costs, measures
from .result import Result, Subject
from .river import River
from .scenarios import compare_scenarios
from .sweep import Target


def main_target(study: Study) -> Target:
    """The failure of the dam that stands worst against its limit."""
    river = River(study, method=study.verdict_method)
    return Target(Subject("overview"), f"failure.{river.keys[int(np.argmax(river.failure / river.limits))]}")


def chapters(study: Study, scenarios: Sequence[str] | None = None) -> dict[str, Callable[[], Result]]:
    """Each result by its key, to be computed when it is called. `scenarios` are those to compare."""
    found: dict[str, Callable[[], Result]] = {
        subject.key: partial(analyse, study, subject) for subject in subjects(study)
    }
    compared = list(study.scenarios if scenarios is None else scenarios)
    if study.dams and compared:
        found["scenarios"] = lambda: compare_scenarios(study, main_target(study), compared)
    if study.dams and measure_costs(study):
        found["measures"] = partial(measures, study)
    return found
