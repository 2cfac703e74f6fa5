import json
import subprocess
import sys

import numpy as np
import pytest

import hydrorisk_core as hr
from hydrorisk_core.cli import main
from hydrorisk_core.locations import ASSETS

SIX = ASSETS / "examples" / "six-dam-cascade.toml"


def test_a_script_gets_what_the_terminal_prints(capsys):
    results = hr.assess(hr.change(hr.load(SIX), {"dams.dam1.prior": np.float32(0.5), "dams.dam2.prior": "1 %"}))
    main(["run", str(SIX), "--json", "--set", "dams.dam1.prior=0.5", "--set", "dams.dam2.prior=1 %"])
    printed = json.loads(capsys.readouterr().out)["results"]
    assert list(results) == list(printed)
    assert results["overview"].figure("failure.dam2").value == pytest.approx(1 - 0.5 * 0.99)
    for key, result in results.items():
        assert (result.standing, result.assumed) == (printed[key]["standing"], printed[key]["assumed"])
        assert {name: len(frame) for name, frame in result.tables.items()} == {
            name: len(table["rows"]) for name, table in printed[key]["tables"].items()
        }


def test_tables_and_charts_carry_the_mark_on_assumptions_and_names_stay_text():
    overview = hr.assess(hr.change(hr.example("six-dam-cascade"), {"dams.dam1.name": "<b>Top</b>"}))["overview"]
    frame, figure = next(iter(overview.tables.values())), next(iter(overview.charts.values()))
    assert frame["Failure (a year)"].dtype == float and "assumed" in frame["Caveat"][0]
    assert "assumed" in figure.to_json()
    assert "&lt;b&gt;Top" in overview._repr_html_() and "<b>Top" not in overview._repr_html_()


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda: hr.change(hr.example(), {"dams.uper.prior": 0}), "upper"),
        (lambda: hr.assess(hr.example())["overvew"], "overview"),
        (lambda: hr.assess("study.toml"), "not a study"),
    ],
)
def test_a_mistake_is_named(call, told):
    with pytest.raises(ValueError, match=told):
        call()


def test_importing_the_package_loads_no_library():
    code = "import sys, hydrorisk_core; sys.exit('numpy' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", code]) == 0
