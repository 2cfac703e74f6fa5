"""Time from a slider's release to the new headline figure, in a browser, as a ratio to a bare Streamlit page."""

import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.large_studies import long_cascade, unlike_outlets
from hydrorisk_core.study import files
from tests import driver

HOIST = "dams.upper.spillway.outlets.bays.hoist_failure_rate"
CASES = [
    ("overview", HOIST, 5),
    ("overview", "dams.upper.floods.size_factor", 5),
    ("cascade", "basin_events.earthquake.probability", 2.5),
    ("spillway", HOIST, 2.5),
    ("combinations", HOIST, 2.5),
    ("fault_tree", "dams.tributary.fault_tree.events.flood.probability", 2.5),
    ("stability", "dams.middle.structures.monolith.section.friction.mean", 5),
]
WATCH = """() => {
  const read = () => [...document.querySelectorAll('[data-testid="stMetricValue"]')].map(e => e.textContent).join()
  const before = read()
  window.elapsed = new Promise(resolve => {
    let released
    document.addEventListener("pointerup", () => { released = performance.now() }, { once: true, capture: true })
    const observer = new MutationObserver(() => {
      if (read() !== before) { observer.disconnect(); resolve(performance.now() - released) }
    })
    observer.observe(document.body, { subtree: true, childList: true, characterData: true })
    setTimeout(() => resolve(null), 20000)
  })
}"""
# No stop is visited twice, so no answer comes from a cache.
SHARES = [0.2 + 0.3 * (move % 2) + 0.025 * (move // 2) for move in range(16)]


def median_time(visitor, path):
    times = []
    for share in SHARES:
        visitor.hold_slider(path, share)
        visitor.page.evaluate(WATCH)
        visitor.page.mouse.up()
        times.append(visitor.page.evaluate("window.elapsed"))
        visitor.settle()
    visitor.page.context.close()
    return statistics.median(times[2:])


def main():
    folder = Path(tempfile.mkdtemp())
    bare_command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "benchmarks/bare_page.py",
        "--server.headless=true",
        "--server.port",
    ]
    with driver.browser() as chromium:
        with driver.server(folder, command=bare_command) as url:
            bare = median_time(driver.Visitor(chromium, url), "input")
        print(f"bare page: {bare:.0f} ms")

        def measure(name, url, page, path, target):
            visitor = driver.Visitor(chromium, url, page)
            if path.startswith("basin_events"):
                visitor.choose("Inputs", "Event")
            elapsed = median_time(visitor, path)
            print(
                f"{name}, {path.rpartition('.')[2]}: {elapsed:.0f} ms, {elapsed / bare:.2f} times the bare page "
                f"(target {target})"
            )

        with driver.server(folder) as url:
            for page, path, target in CASES:
                measure(page, url, "" if page == "overview" else page, path, target)
        large = [
            ("1,000 dams", long_cascade(1000), "cascade", "dams.d0.prior"),
            ("40 unlike outlets", unlike_outlets(40), "spillway", "dams.a.spillway.outlets.o0.hoist_failure_rate"),
        ]
        for name, study, page, path in large:
            (folder / "study.toml").write_text(files.dumps(study), encoding="utf-8")
            with driver.server(folder, folder / "study.toml") as url:
                measure(name, url, page, path, "none")


if __name__ == "__main__":
    main()
