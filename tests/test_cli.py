import json
import subprocess
import sys

import pytest

from hydrorisk_core.cli import main
from hydrorisk_core.study import files


@pytest.fixture
def study(tmp_path, capsys):
    assert main(["example", "six-dam-cascade"]) == 0
    (tmp_path / "six.toml").write_text(capsys.readouterr().out, encoding="utf-8")
    return str(tmp_path / "six.toml")


def test_examples_are_listed_one_a_line(capsys):
    assert main(["example"]) == 0
    assert {"four-dams", "six-dam-cascade", "renaissance-dam"} <= set(capsys.readouterr().out.splitlines())


def test_run_applies_overrides_and_prints_json(study, capsys):
    assert main(["run", study, "--set", "dams.dam1.prior=1 %", "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)["results"]["cascade"]["figures"]
    assert figures["failure.dam2"]["value"] == pytest.approx(1 - 0.99 * (1 - 0.00526))


def test_run_prints_the_verdict_and_the_mark_on_assumptions(study, capsys):
    assert main(["run", study]) == 0
    printed = capsys.readouterr().out
    assert "6.73 × 10⁻³ a year (1 in 150)" in printed and "assumed inputs" in printed


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--set", "dams.dam1.prior=1.5"], "dams.dam1.prior is 1.5"),
        (["--set", "dams.x.prior=0"], "dams.x is not"),
        (["--set", "oops"], "PATH=VALUE"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(study, capsys, arguments, named):
    assert main(["run", study, *arguments]) == 2
    assert named in capsys.readouterr().err


def test_a_missing_file_exits_with_2(capsys):
    assert main(["run", "absent.toml"]) == 2
    assert "absent.toml: cannot be read" in capsys.readouterr().err


def test_check_exits_with_1_until_a_scenario_meets_the_limit(capsys, lighter_river, tmp_path):
    (tmp_path / "river.toml").write_text(files.dumps(lighter_river), encoding="utf-8")
    river = str(tmp_path / "river.toml")
    assert main(["run", river, "--check"]) == 1
    assert main(["run", river, "--check", "--scenario", "Replace the hoists"]) == 0
    assert main(["run", river, "--scenario", "nothing"]) == 2


def test_a_reader_that_stops_early_does_not_turn_a_failed_check_into_a_pass(study):
    command = [sys.executable, "-m", "hydrorisk_core", "run", study, "--check", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


def test_an_example_is_written_but_never_over_a_read_only_file(tmp_path, capsys):
    path = tmp_path / "study.toml"
    assert main(["example", "dniester", "-o", str(path)]) == 0
    path.chmod(0o444)
    assert main(["example", "four-dams", "-o", str(path)]) == 2
    assert "read-only" in capsys.readouterr().err
    assert files.load(path) == files.example("dniester")


def test_import_keeps_the_comments_asks_by_flags_and_writes_nothing_when_it_refuses(tmp_path, capsys):
    study, table, out = tmp_path / "study.toml", tmp_path / "lake.txt", tmp_path / "out.toml"
    study.write_text("# Mine\nformat = 1\n[dams.d]\n")
    table.write_text("0 100\n9000000 140\n")
    command = ["import", str(study), "dams.d.reservoir.storage", str(table), "-o", str(out)]
    for flag, offered in (("--column", "level=2"), ("--unit", "storage=m³")):
        assert main(command) == 2
        assert f'{flag} "{offered}"' in capsys.readouterr().err and not out.exists()
        command += [flag, offered]
    assert main(command) == 0
    assert "marked as assumed" in capsys.readouterr().err and out.read_text().startswith("# Mine")
    assert [(row.level, row.storage) for row in files.load(out).dams["d"].reservoir.storage] == [(100, 0), (140, 9)]
