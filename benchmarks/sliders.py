"""Time from a slider's release to the new headline figure and to the redrawn chart, as ratios to a bare Streamlit page.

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
TARGETS = {"headline": 2.5, "chart": 1.5}
CASES = [
    ("overview", HOIST),
    ("overview", "dams.upper.floods.size_factor"),
    ("overview", "flood_correlation"),
    ("overview", STEP),
    ("event_trees", STEP),
    ("cascade", "basin_events.earthquake.probability"),
    ("spillway", HOIST),
    ("combinations", HOIST),
    ("fault_tree", "dams.tributary.fault_tree.events.flood.probability"),
    ("stability", "dams.middle.structures.monolith.section.friction.mean"),
]
WATCH = """() => {
  const text = (selector, within = document) => [...within.querySelectorAll(selector)].map(e => e.textContent).join()
  const plot = () => (document.querySelector(".st-key-beside") ?? document).querySelector(".js-plotly-plot")
  const outlines = chart => [...chart.querySelectorAll("path")].map(e => e.getAttribute("d"))
  const drawn = chart => chart && text("text", chart) + outlines(chart)
  const readers = [() => text('[data-testid="stMetricValue"]'), () => drawn(plot())]
  let released
  document.addEventListener("pointerup", () => { released = performance.now() }, { once: true, capture: true })
  window.elapsed = Promise.all(readers.map(read => new Promise(resolve => {
    const before = read()
    const observer = new MutationObserver(() => {
      if ((read() || before) !== before) { observer.disconnect(); resolve(performance.now() - released) }
    })
    observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributeFilter: ["d"] })
    setTimeout(() => { observer.disconnect(); resolve(null) }, 5000)
  })))
}"""
# No stop is visited twice, so no answer comes from a cache.
SHARES = [0.2 + 0.025 * move for move in range(11)]
# Between two moves the slider goes back here, where the mean is known, so that no mean runs beside the next.
HOME = 0.58
LARGE = [
    ("1,000 dams", partial(long_cascade, 1000), "cascade", "dams.d0.prior"),
    ("40 unlike outlets", partial(unlike_outlets, 40), "spillway", "dams.a.spillway.outlets.o0.hoist_failure_rate"),
]


def go_home(visitor, path):
    visitor.hold_slider(path, HOME)
    visitor.page.mouse.up()
    visitor.page.wait_for_timeout(300)
    visitor.settle()


def one_move(visitor, path, share):
    visitor.hold_slider(path, share)
    visitor.page.evaluate(WATCH)
    visitor.page.mouse.up()
    elapsed = visitor.page.evaluate("window.elapsed")
    go_home(visitor, path)
    return elapsed


def measure(name, bare, visitor, path):
    """The two pages take turns, so that a busy moment on the machine slows both."""
    if path.startswith("basin_events"):
        visitor.choose("Inputs", "Event")
    if path == "flood_correlation":
        visitor.choose("Inputs", "Shared floods")
    if (name, path) == ("overview", STEP):
        visitor.choose("Inputs", "Upper Dam: erosion")
    go_home(visitor, path)
    pairs = [(one_move(bare, "input", share), one_move(visitor, path, share)) for share in SHARES]
    print(f"{name}, {path.rpartition('.')[2]}")
    for index, (what, target) in enumerate(TARGETS.items()):
        times = [(theirs[index], ours[index]) for theirs, ours in pairs[2:] if ours[index] is not None]
        if times:
            theirs, ours = map(statistics.median, zip(*times, strict=True))
            print(
                f"  {what}: {ours:.0f} ms, {ours / theirs:.2f} times the bare page's {theirs:.0f} (target {target})",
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
            for page, path in (case for case in CASES if word in case[0] + case[1]):
                measure(page, bare, driver.Visitor(chromium, url, page.replace("overview", "")), path)
        for name, build, page, path in (case for case in LARGE if word in case[2] + case[3]):
            (folder / "study.toml").write_text(files.dumps(build()), encoding="utf-8")
            with driver.server(folder, folder / "study.toml") as url:
                measure(name, bare, driver.Visitor(chromium, url, page), path)


if __name__ == "__main__":
    main()
