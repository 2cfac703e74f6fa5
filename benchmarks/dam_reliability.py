"""The gravity sections of the examples: the engine against plain trials and OpenTURNS, and plain trials' cost."""

import subprocess
import sys

import numpy as np
from scipy import stats

from benchmarks.reliability_speed import compare
from benchmarks.timing import best_time
from hydrorisk_core.models.sections.limit_state import section_model
from hydrorisk_core.models.sections.plain_run import plain_run
from hydrorisk_core.models.sections.reliability import failure_estimate
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import with_values

SECTIONS = [("four-dams", "middle", "monolith"), ("renaissance-dam", "gerd", "main")]


def model_of(example, dam, structure, **changes):
    path = f"dams.{dam}.structures.{structure}.section"
    study = with_values(files.example(example), {f"{path}.{name}": value for name, value in changes.items()})
    return section_model(study.dams[dam], structure)


def against_drawing(section, trials=2_000_000):
    base = model_of(*section, joints=None)
    generator, block = np.random.default_rng(0), (len(base.random), 20_000)
    drawing = best_time(lambda: [generator.standard_normal(block).size for _ in range(trials // block[1])])
    solving = best_time(lambda: plain_run(base, trials))
    print(
        f"{section[0]}: plain trials on the base take {solving / drawing:.2f} times as long as drawing {block[0]} "
        "normals each (target 3)"
    )


def peak_memory(trials):
    script = (
        "import resource; from benchmarks.dam_reliability import *;"
        f"plain_run(model_of(*SECTIONS[0], joints=None), {trials}); "
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", script])) / 1024


def agreement(section):
    model = model_of(*section)
    quick, plain = failure_estimate(model), plain_run(model, 10**8).estimate("either")
    print(
        f"{section[0]}: engine {quick.probability:.3e} ({quick.interval[0]:.3e} to {quick.interval[1]:.3e}), 1e8 "
        f"plain trials {plain.value:.3e} ({plain.interval[0]:.3e} to {plain.interval[1]:.3e})"
    )
    return plain.value


def main():
    for section in SECTIONS:
        against_drawing(section)
    print(f"peak memory: {peak_memory(10**6):.0f} MB at 1e6 trials, {peak_memory(10**8):.0f} MB at 1e8")
    for section in SECTIONS:
        truth, model = agreement(section), model_of(*section)
        race = compare(model.margin, [stats.norm()] * len(model.random), truth)
        if race.theirs is None:
            print(f"{section[0]}: no method of OpenTURNS is right in the time allowed. Ours: {race.ours}")
            continue
        print(
            f"{section[0]}: {race.speed_up:.1f} times as fast as OpenTURNS (target 3): {race.ours} against "
            f"{race.theirs}"
        )


if __name__ == "__main__":
    main()
