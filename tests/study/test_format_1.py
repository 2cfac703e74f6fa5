"""Studies as format 1 saved them. These files never change: every later release must open them whole."""

import tomllib
from pathlib import Path

import pytest

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study import files


@pytest.mark.parametrize("name", ["four-dams", "six-dam-cascade", "renaissance-dam", "dniester"])
def test_a_saved_study_opens_whole(name):
    path = Path(__file__).parent / "format_1" / f"{name}.toml"
    study = files.load(path)
    assert files.to_data(study) == tomllib.loads(path.read_text(encoding="utf-8"))
    assert analyse(study, Subject("overview")).standing in ("within", "above")
