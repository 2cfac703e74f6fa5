"""The default example's PDF beside one chart from kaleido, each from a cold start in a process of its own."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import best_time
from hydrorisk_core.locations import ASSETS

ONE_CHART = (
    "import kaleido, plotly.graph_objects as go; kaleido.calc_fig_sync(go.Figure(go.Scatter(y=[1, 3, "
    "2])), kopts={'mathjax': False})"
)

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        study, output = ASSETS / "examples" / "four-dams.toml", Path(folder) / "r.pdf"
        report = ["-m", "hydrorisk_core", "report", study, "-o", output]
        chart = best_time(partial(subprocess.check_output, [sys.executable, "-c", ONE_CHART]), 3)
        whole = best_time(partial(subprocess.check_output, [sys.executable, *report]), 1)
    print(f"one chart: {chart:.1f} s. The PDF: {whole:.1f} s, {whole / chart:.1f} times as long (target 5)")
