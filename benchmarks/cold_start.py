"""A new process's first answer, against importing the libraries that it cannot do without."""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from benchmarks.timing import best_time
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import with_values
from tests import driver

RELEASED = driver.ROOT / "tests" / "study" / "format_1" / "four-dams.toml"
IMPORTS = ("-c", "import numpy, scipy.stats, pandas, pydantic")
BARE_PAGE = [sys.executable, "-m", "streamlit", "run", "benchmarks/bare_page.py", "--server.headless=true"]


def process_time(*arguments, repeats=3):
    return best_time(partial(subprocess.check_output, [sys.executable, *arguments]), repeats)


def first_page(chromium, *arguments, command=None):
    """From starting the server to the first headline figure, in a browser that has never seen it."""
    page, start = chromium.new_page(), time.perf_counter()
    with tempfile.TemporaryDirectory() as drafts, driver.server(drafts, *arguments, command=command) as url:
        page.goto(url)
        page.get_by_test_id("stMetricValue").first.wait_for(timeout=90_000)
        elapsed = time.perf_counter() - start
    page.close()
    return elapsed


def main():
    unit = process_time(*IMPORTS, repeats=5)
    print(f"importing NumPy, SciPy's stats, pandas and pydantic: {unit:.2f} s")

    def report(name, seconds):
        print(f"{name}: {seconds:.1f} s, {seconds / unit:.1f} times as long", flush=True)

    with tempfile.TemporaryDirectory() as folder:
        certain = Path(folder) / "certain.toml"
        certain.write_text(files.dumps(with_values(files.load(RELEASED), {"uncertainty": []})), encoding="utf-8")
        report("run, without its uncertain inputs", process_time("-m", "hydrorisk_core", "run", certain))
    report("run (target 1.8)", process_time("-m", "hydrorisk_core", "run", RELEASED, repeats=1))
    with driver.browser() as chromium:
        bare = [*BARE_PAGE, "--server.port"]
        report("a bare page", min(first_page(chromium, command=bare) for _ in range(3)))
        report("the first page (target 1.8)", min(first_page(chromium, RELEASED) for _ in range(3)))


if __name__ == "__main__":
    main()
