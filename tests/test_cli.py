import json

import pytest

from hydrorisk_core.cli import main
from hydrorisk_core.locations import ASSETS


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


def test_check_exits_with_1_until_a_scenario_meets_the_limit(capsys):
    river = str(ASSETS / "examples" / "four-dams.toml")
    assert main(["run", river, "--check"]) == 1
    assert main(["run", river, "--check", "--scenario", "Replace the hoists"]) == 0
    assert main(["run", river, "--scenario", "nothing"]) == 2
