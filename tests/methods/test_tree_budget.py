import os
import random
import subprocess
import sys

import pytest

from hydrorisk_core import size_limits
from hydrorisk_core.methods.fault_tree.budget import TimeBudget
from hydrorisk_core.methods.fault_tree.exact import Solution
from hydrorisk_core.methods.fault_tree.tree import Gate, Tree
from hydrorisk_core.progress import watched_by
from hydrorisk_core.study import files
from tests.samples import study_of


def tangled_tree():
    """Random triples share their events so widely that no order of them gives a small diagram."""
    events, draw = tuple(f"e{i}" for i in range(150)), random.Random(0)
    triples = [Gate(f"g{i}", "and", tuple(draw.sample(events, 3))) for i in range(400)]
    return Tree("top", (Gate("top", "or", tuple(gate.name for gate in triples)), *triples), events)


def test_a_tangled_tree_is_refused_at_the_limit_that_is_set(monkeypatch):
    monkeypatch.setenv("HYDRORISK_TREE_SECONDS", "1")
    with pytest.raises(ValueError, match="takes more than 1 seconds"):
        Solution(tangled_tree())


def test_a_long_solution_tells_its_watcher_who_can_stop_it():
    def stop(doing, share):
        raise InterruptedError(f"{doing}: {0 < share < 1}")

    with watched_by(stop), pytest.raises(InterruptedError, match="20 seconds at most: True"):
        Solution(tangled_tree())


def test_work_that_cannot_end_in_time_is_refused_early(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    budget, now[0] = TimeBudget("Ranking"), size_limits.TREE_SECONDS / 10
    budget.check(done=0.11)
    with pytest.raises(ValueError, match="Ranking takes more than"):
        budget.check(done=0.09)


def tangled_study():
    tangled = tangled_tree()
    tree = {
        "top": tangled.top,
        "gates": {gate.name: {"kind": gate.kind, "inputs": gate.inputs} for gate in tangled.gates},
        "events": {event: {"probability": 0.01} for event in tangled.events},
    }
    return study_of({"d": {"fault_tree": tree}})


def test_a_report_on_a_tangled_tree_ends_cleanly_with_the_refusal(tmp_path):
    (tmp_path / "study.toml").write_text(files.dumps(tangled_study()), encoding="utf-8")
    command = [sys.executable, "-m", "hydrorisk_core", "report", "study.toml", "-o", "brief.html", "--brief"]
    environment = os.environ | {"HYDRORISK_TREE_SECONDS": "1"}
    ended = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=120)
    assert ended.returncode == 2 and "takes more than 1 seconds" in ended.stderr
