"""Every slider of every page of every example, at either end, gives a result or a message."""

import math

import pytest

from hydrorisk_core.analyses.catalogue import analyse, compute, subjects
from hydrorisk_core.decisions.sweep import movable_inputs
from hydrorisk_core.study import files
from hydrorisk_core.study.part import StudyError
from hydrorisk_core.study.paths import is_within, with_values
from hydrorisk_core.study.scales import stops


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.thorough] * (name == "four-dams")) for name in files.example_names()]
)
def test_both_ends_of_every_slider(name):
    study, answered = files.example(name), 0
    reads = {subject: analyse(study, subject).reads for subject in subjects(study)}
    for place in movable_inputs(study, [""]):
        # A section's sliders are on its own page. Friction, on the overview too, stands for them in the costly chain.
        own_page_only = ".section." in place.path and not place.path.endswith("section.friction.mean")
        # Likewise the steps of one event tree stand for the others.
        is_a_further_step = ".steps." in place.path and ".conduit." not in place.path
        for end in stops(place)[:: max(len(stops(place)) - 1, 1)]:
            try:
                moved = with_values(study, {place.path: end})
            except StudyError as error:
                assert place.path.split(".")[0] in str(error)
                continue
            for subject, paths in reads.items():
                if is_a_further_step and subject.analysis != "event_trees":
                    continue
                if any(is_within(place.path, path) for path in paths) and (subject.structure or not own_page_only):
                    try:
                        result = compute(moved, subject)
                    except ValueError as error:
                        assert type(error) is not ValueError, (place.path, end, subject, error)
                        continue
                    chances = [figure.value for figure in result.figures if figure.kind != "number"]
                    assert all(0 <= chance <= 1 for chance in chances), (place.path, end, subject)
                    assert not any(math.isnan(figure.value) for figure in result.figures), (place.path, end, subject)
                    assert result.charts[0].plot and " nan" not in " ".join([result.summary, *result.warnings])
                    assert subject.structure or all(table.rows is not None for table in result.tables[:2])
                    answered += 1
    assert answered > 30
