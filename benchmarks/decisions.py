"""A tornado and an uncertainty run, in uncached assessments of the default example."""

import resource
import time
from contextlib import suppress

from benchmarks.scaling import assess_from_cold
from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.decisions.sweep import reaching_inputs
from hydrorisk_core.decisions.target import Target
from hydrorisk_core.decisions.tornado import tornado
from hydrorisk_core.decisions.uncertainty import uncertainty
from hydrorisk_core.models.river import routed_link
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import with_values


def seconds_a_sample(study, target, timed=48):
    """The run is stopped early, since its samples all cost alike."""
    started = []

    def progress(share):
        started.append(time.perf_counter())
        if len(started) > timed + 1:
            raise InterruptedError

    with suppress(InterruptedError):
        uncertainty(study, target, 2000, progress=progress)
    return (started[-1] - started[1]) / timed


def main():
    study, target = files.example(), Target(Subject("overview"), "failure.lower")
    assess_from_cold(study)
    unit = min(assess_from_cold(study) for _ in range(2))
    print(f"one uncached assessment: {unit:.2f} s")

    def report(name, work, target_ratio):
        start = time.perf_counter()
        work()
        print(f"{name}: {(time.perf_counter() - start) / unit:.1f} assessments (target {target_ratio})")

    paths = [place.path for place in reaching_inputs(analyse(study, target.subject), target.figure) if place.value]
    spread = [paths[round(i * (len(paths) - 1) / 39)] for i in range(40)]
    sampled = sum(".section." in path for path in spread)
    report(
        f"tornado, 40 of {len(paths)} inputs evenly, {sampled} of the gravity section",
        lambda: tornado(study, target, spread),
        10,
    )

    links = {f"dams.{key}.induced": routed_link(study, key) for key, dam in study.dams.items() if dam.downstream}
    uncertain = [
        {"path": path, "error_factor": 3}
        for path in (*links, *(path for path in paths if path.endswith("failure_rate")))
    ]
    varied = with_values(study, {**links, "uncertainty": uncertain})
    each = seconds_a_sample(varied, target)
    print(f"2,000 samples of {len(uncertain)} gate rates and links: {2000 * each / unit:.0f} assessments (target 20)")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB (target 1,000)")


if __name__ == "__main__":
    main()
