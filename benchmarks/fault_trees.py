"""Reading and solving Open-PSA trees, beside SCRAM. Give the folder that holds the Aralia benchmark."""

import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks.timing import best_time
from hydrorisk_core.methods.fault_tree.exact import Solution
from hydrorisk_core.readers.open_psa.reader import read_open_psa

ARALIA = [
    "chinese",
    "baobab1",
    "baobab3",
    "das9201",
    "das9204",
    "das9207",
    "das9601",
    "edf9201",
    "edf9202",
    "edfpa15b",
    "isp9602",
    "jbd9601",
]


def solve(path):
    model = read_open_psa([(path.read_bytes(), path.name)])
    solution = Solution(model.tree)
    return solution.probabilities(model.chances)[model.tree.top], len(solution.diagram.level)


def main(folder):
    totals = [0.0, 0.0]
    for path in (Path(folder) / f"{name}.xml" for name in ARALIA):
        command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", "--limit-order", "1", path]
        ours, theirs = best_time(partial(solve, path), 3), best_time(partial(subprocess.check_output, command), 3)
        totals = [totals[0] + ours, totals[1] + theirs]
        print(
            "{}: {:.5e}, {:,} nodes,".format(path.stem, *solve(path)),
            f"{1000 * ours:.0f} ms, {ours / theirs:.2f} of SCRAM's time (target 3)",
        )
    print(f"in total: {totals[0] / totals[1]:.2f} of SCRAM's time (target 1)")


if __name__ == "__main__":
    main(sys.argv[1])
