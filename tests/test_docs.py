"""The manual's commands, code and tables are run as they stand."""

import re
import shlex

import pytest

from hydrorisk_core.cli import main
from hydrorisk_core.study import files
from hydrorisk_core.study.reference import format_reference
from tests.driver import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    found = [
        pytest.param(code, id=page.name) for page in PAGES for code in pattern.findall(page.read_text(encoding="utf-8"))
    ]
    assert found
    return found


@pytest.mark.parametrize("code", blocks("python"))
def test_python_runs_and_prints(code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "studies").mkdir()
    (tmp_path / "studies" / "one.toml").write_text(files.example_text("dniester"), encoding="utf-8")
    exec(code, {})
    printed = capsys.readouterr().out
    assert printed and "Empty DataFrame" not in printed


@pytest.mark.parametrize("code", blocks("toml"))
def test_a_study_loads(code):
    assert files.loads(code).dams


@pytest.mark.parametrize("code", blocks("sh"))
def test_commands_succeed(code, lighter_river, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    peaks = [(1990 + i, 300 + i * i) for i in range(20)]
    (tmp_path / "peaks.csv").write_text("Year,Discharge\n" + "".join(f"{year},{flow}\n" for year, flow in peaks))
    rows = "".join(f"USGS\t01\t{year}-04-01\t{flow}\t\n" for year, flow in peaks)
    (tmp_path / "peaks.rdb").write_text(f"agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\n5s\t15s\t10d\t8s\t33s\n{rows}")
    (tmp_path / "hazard.csv").write_text("PGA (g),PoE in 50 years\n0.1,0.1\n0.3,0.005\n")
    for line in code.splitlines():
        command, _, target = line.partition(" > ")
        program, *arguments = shlex.split(command)
        assert (program, main(arguments)) == ("hydrorisk", 0), line
        (tmp_path / (target or "printed")).write_text(capsys.readouterr().out, encoding="utf-8")


def test_the_format_reference_is_current():
    assert (ROOT / "docs" / "study-format.md").read_text(encoding="utf-8") == format_reference()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
