"""Damaged or oversized input gives a result or our own error, and soon."""

import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.fault_tree.result import tree_of
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.exports.open_psa import open_psa
from hydrorisk_core.readers.open_psa.reader import read_open_psa
from hydrorisk_core.study import files
from hydrorisk_core.study.part import StudyError
from hydrorisk_core.study.paths import inputs, locate, with_values

SCRAPS = st.sampled_from(
    [
        b"",
        b"\n",
        b"-",
        b'"',
        b"[",
        b"{}",
        b"[]",
        b"0",
        b"1e999",
        b"nan",
        b"true",
        b"\xff",
        b"\0",
        b"<x/>",
        b"=",
        b"9" * 30,
    ]
)
CUTS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), SCRAPS), min_size=1, max_size=3)
ODD_VALUES = st.sampled_from(
    [None, "", "x", -1, 0, 1e300, True, [], [[]], [1, 2], {}, {"a": 1}, [{"a": {}}], "1,234", float("nan")]
)
STUDIES = [files.example(name) for name in files.example_names()]
PATHS = [(study, place.path) for study in STUDIES for place in inputs(locate(study), skip=["record"])]


def damaged(content, cuts):
    for share, length, scrap in cuts:
        at = int(share * len(content))
        content = content[:at] + scrap + content[at + length :]
    return content


@settings(max_examples=300)
@given(st.sampled_from(files.example_names()), CUTS)
def test_a_damaged_study_file_is_refused_or_reopens_equal(name, cuts):
    try:
        study = files.loads(damaged(files.example_text(name).encode(), cuts), "s.toml")
    except StudyError as error:
        assert str(error).startswith("s.toml: ")
    else:
        assert files.loads(files.dumps(study)) == study


@settings(max_examples=600)
@given(st.integers(0, len(PATHS) - 1), st.integers(0, 3), ODD_VALUES)
def test_any_value_at_any_path_is_refused_or_valid(index, shortened, value):
    study, path = PATHS[index]
    with suppress(StudyError):
        changed = with_values(study, {path.rsplit(".", shortened)[0]: value})
        assert with_values(changed, {"title": changed.title}).dams == changed.dams


DNIESTER = files.example("dniester")
TREE = open_psa(tree_of(DNIESTER, "dniester"), analyse(DNIESTER, Subject("fault_tree", "dniester")), "dniester")


@settings(max_examples=300)
@given(CUTS)
def test_a_damaged_open_psa_file_is_refused_or_read(cuts):
    try:
        assert read_open_psa([(damaged(TREE, cuts), "t.xml")]).tree.gates
    except ValueError as error:
        assert str(error).startswith("t.xml: ")


OVERSIZED = {
    "bytes": ("run", lambda: "#" * 11_000_000, "10 MB"),
    "dams": ("run", lambda: "format = 1\n" + "".join(f"[dams.d{i}]\n" for i in range(50_000)), "limit is 2,000"),
    "outlets": (
        "run",
        lambda: "format = 1\n[dams.a.spillway.outlets.b]\ncapacity = 1\ncount = 1000000000",
        "at most 200",
    ),
    "trials": (
        "run",
        lambda: files.example_text("renaissance-dam").replace("fetch =", "trials = 1e15\nfetch ="),
        "at most 1,000,000,000",
    ),
    "rows": ("floods", lambda: "year,discharge\n" + "1950,5\n" * 1_000_000, "200,000"),
    "tree": (
        "fault-tree",
        lambda: (
            "<opsa-mef><model-data>"
            + "".join(f'<define-house-event name="e{i}"/>' for i in range(200_000))
            + "</model-data></opsa-mef>"
        ),
        "10,000",
    ),
}


@pytest.mark.parametrize("case", OVERSIZED)
def test_input_past_a_limit_is_refused_under_a_cap_on_memory_and_time(case, tmp_path, monkeypatch):
    resource = pytest.importorskip("resource")
    command, content, named = OVERSIZED[case]
    (tmp_path / "big").write_text(content(), encoding="utf-8")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    done = subprocess.run(
        [sys.executable, "-m", "hydrorisk_core", command, tmp_path / "big"],
        capture_output=True,
        text=True,
        preexec_fn=cap,
    )
    assert done.returncode == 2 and named in done.stderr and "Traceback" not in done.stderr
