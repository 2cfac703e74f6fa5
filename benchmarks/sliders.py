"""Time from a slider's release to the new headline figure, in a browser, as a ratio to a bare Streamlit page.

With a word as its argument, it runs only the cases whose page or input holds that word.
"""

import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.large_studies import long_cascade, unlike_outlets
from hydrorisk_core.study import files
from tests import driver

HOIST = "dams.upper.spillway.outlets.bays.hoist_failure_rate"
STEP = "dams.upper.structures.embankment.modes.conduit.steps.starts.factor"
CASES = [
    ("overview", HOIST, 5),
    ("overview", "dams.upper.floods.size_factor", 5),
    ("overview", "flood_correlation", 5),
    ("overview", STEP, 5),
    ("event_trees", STEP, 2.5),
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
SHARES = [0.2 + 0.3 * (move % 2) + 0.025 * (move // 2) for move in range(14)]
LARGE = [
    ("1,000 dams", partial(long_cascade, 1000), "cascade", "dams.d0.prior"),
    ("40 unlike outlets", partial(unlike_outlets, 40), "spillway", "dams.a.spillway.outlets.o0.hoist_failure_rate"),
]


def one_move(visitor, path, share):
    visitor.hold_slider(path, share)
    visitor.page.evaluate(WATCH)
    visitor.page.mouse.up()
    elapsed = visitor.page.evaluate("window.elapsed")
    visitor.settle()
    return elapsed


def measure(name, bare, visitor, path, target):
    """The two pages take turns, so that a busy moment on the machine slows both."""
    if path.startswith("basin_events"):
        visitor.choose("Inputs", "Event")
    if path == "flood_correlation":
        visitor.choose("Inputs", "Shared floods")
    if (name, path) == ("overview", STEP):
        visitor.choose("Inputs", "Upper Dam: erosion")
    pairs = [(one_move(bare, "input", share), one_move(visitor, path, share)) for share in SHARES]
    theirs, ours = map(statistics.median, zip(*pairs[2:], strict=True))
    print(
        f"{name}, {path.rpartition('.')[2]}: {ours:.0f} ms, {ours / theirs:.2f} times the bare page's "
        f"{theirs:.0f} (target {target})",
        flush=True,
    )
    visitor.page.context.close()


def main():
    folder, word = Path(tempfile.mkdtemp()), "".join(sys.argv[1:2])
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "benchmarks/bare_page.py",
        "--server.headless=true",
        "--server.port",
    ]
    with driver.browser() as chromium, driver.server(folder, command=command) as bare_url:
        bare = driver.Visitor(chromium, bare_url)
        with driver.server(folder) as url:
            for page, path, target in (case for case in CASES if word in case[0] + case[1]):
                measure(page, bare, driver.Visitor(chromium, url, page.replace("overview", "")), path, target)
        for name, build, page, path in (case for case in LARGE if word in case[2] + case[3]):
            (folder / "study.toml").write_text(files.dumps(build()), encoding="utf-8")
            with driver.server(folder, folder / "study.toml") as url:
                measure(name, bare, driver.Visitor(chromium, url, page), path, "none")


if __name__ == "__main__":
    main()
