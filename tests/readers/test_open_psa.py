import json
import math
import re
import subprocess

import pytest

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.fault_tree.result import tree_of
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.cli import main
from hydrorisk_core.exports.open_psa import open_psa
from hydrorisk_core.readers.open_psa.reader import read_open_psa
from hydrorisk_core.readers.open_psa.to_study import with_imported_tree
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import with_values
from tests.samples import study_of

BY_SCRAM = {
    "chinese": (1.17058e-3, 392),
    "baobab1": (1.01708e-4, 46188),
    "baobab3": (2.24117e-3, 24386),
    "das9201": (1.34237e-2, 14217),
    "das9204": (2.16942e-11, 16704),
    "das9207": (0.346696, None),
    "das9601": (4.23440e-3, None),
    "edf9201": (0.324591, None),
    "edf9202": (0.781302, None),
    "edfpa15b": (0.362737, None),
    "isp9602": (1.72447e-2, 5197647),
    "jbd9601": (0.755091, None),
    "two_train": (0.7225, 4),
    "common_cause": (6.22587e-2, 6),
    "lift": (1.19999e-5, 12),
    "three_motor": (2.11538e-2, 12),
    "BSCU": (0.112409, 10),
    "HIPPS": (1.62091e-3, 9),
}
EVENT = '<define-basic-event name="a"><float value="0.1"/></define-basic-event>'


def read(content):
    return read_open_psa([(content, "tree.xml")])


def by_scram(program, *paths):
    report = subprocess.check_output(
        [program("scram"), "--bdd", "--probability", "true", "--ccf", "true", *paths], text=True
    )
    return float(re.search('<sum-of-products[^>]* probability="([^"]+)"', report)[1])


def model(formula='<event name="a"/>', rest=EVENT, head=""):
    return (
        f'{head}<opsa-mef><define-fault-tree name="t"><define-gate '
        f'name="g">{formula}</define-gate>{rest}</define-fault-tree></opsa-mef>'
    )


@pytest.mark.parametrize("name", BY_SCRAM)
def test_a_public_tree_gives_scrams_probability_and_cut_sets(public_data, name, capsys):
    probability, count = BY_SCRAM[name]
    assert (
        main(["fault-tree", str(public_data / "fault-trees" / f"{name}.xml"), "--json", *["--cut-sets"] * bool(count)])
        == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert (found["probability"], found.get("cut_set_count")) == (pytest.approx(probability, rel=1e-5, abs=0), count)


@pytest.mark.parametrize("name", ["three_motor", "common_cause", "das9601"])
def test_an_imported_tree_is_saved_with_the_study_and_drawn(public_data, name):
    study = with_imported_tree(
        study_of({"a": {}}), "a", [((public_data / "fault-trees" / f"{name}.xml").read_bytes(), name)]
    )
    result = analyse(files.loads(files.dumps(study)), Subject("fault_tree", "a"))
    assert result.figure("top").value == pytest.approx(BY_SCRAM[name][0], rel=1e-5)
    assert result.charts[0].plot["layout"]["shapes"]


def test_an_exported_tree_gives_the_same_probability_in_scram_and_reads_back(program, tmp_path):
    gates = "dams.dniester.fault_tree.gates"
    every_kind = {
        f"{gates}.assembly_bay.cap": "bay_strength",
        f"{gates}.drains": {"kind": "partial inhibit", "inputs": ["pump_1", "quake", "left_slope"]},
    }
    study = with_values(files.example("dniester"), every_kind)
    result = analyse(study, Subject("fault_tree", "dniester"))
    (tmp_path / "tree.xml").write_bytes(content := open_psa(tree_of(study, "dniester"), result, "dniester"))
    assert by_scram(program, tmp_path / "tree.xml") == pytest.approx(result.figure("top").value, rel=1e-5)
    again = analyse(with_imported_tree(study_of({"a": {}}), "a", [(content, "tree.xml")]), Subject("fault_tree", "a"))
    assert again.figure("top").value == pytest.approx(result.figure("top").value)
    assert len(again.assumed) > 10


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (model('<or><event name="a"/><gate name="g"/></or>'), '"g" is its own cause: g → g'),
        (model('<event name="b"/>'), 'the event "b", which is not defined'),
        (model(head='<!DOCTYPE x [<!ENTITY lol "lol">]>'), 'XML entity "lol"'),
        (model('<cardinality><event name="a"/></cardinality>'), "<cardinality>"),
        (model(rest=EVENT + '<define-substitution name="s"/>'), "<define-substitution>"),
        (
            model(
                rest='<define-CCF-group name="c" model="MGL"><members><basic-event '
                'name="a"/></members></define-CCF-group>'
            ),
            "MGL",
        ),
        (model(rest=EVENT.replace("0.1", "1.5")), '"a" is 1.5'),
        (model(rest=EVENT * 2), "defined twice"),
        (model("<not>" * 5000 + '<event name="a"/>' + "</not>" * 5000), "limit of 200"),
    ],
    ids=range(9),
)
def test_what_cannot_be_read_is_refused_by_name(text, named):
    with pytest.raises(ValueError, match=re.escape(named)):
        read(text.encode())


@pytest.mark.parametrize(
    ("declared", "saved"),
    [("windows-1251", "cp1251"), ("windows-1251", "utf-8"), ("utf-8", "utf-16"), ("utf-8", "utf-8-sig")],
)
def test_labels_survive_any_encoding(declared, saved):
    text = model('<label>Аварія</label>\r\n<event name="a"/>', head=f'<?xml version="1.0" encoding="{declared}"?>')
    assert read(text.encode(saved)).labels["g"] == "Аварія"


EXPRESSIONS = [
    ("Weibull", [9e4, 1.5, 100, 8760]),
    ("GLM", [0.01, 1e-4, 1e-3, 500]),
    ("periodic-test", [1e-5, 720, 100, 1540]),
    ("periodic-test", [1e-5, 720, 900, 500]),
    ("lognormal-deviate", [-6, 0.5]),
    ("lognormal-deviate", [1e-3, 3, 0.95]),
    ("normal-deviate", [0.1, 0.01]),
    ("uniform-deviate", [0.1, 0.3]),
    ("gamma-deviate", [2, 0.01]),
    ("beta-deviate", [2, 30]),
    ("sub", [0.5, 0.1, 0.2]),
    ("div", [0.5, 2, 4]),
    ("mean", [0.1, 0.4]),
    ("pow", [0.5, 3]),
]


@pytest.mark.parametrize(("name", "arguments"), EXPRESSIONS)
def test_an_expression_has_the_value_that_scram_gives_it(program, tmp_path, name, arguments):
    expression = f"<{name}>" + "".join(f'<float value="{value}"/>' for value in arguments) + f"</{name}>"
    (tmp_path / "tree.xml").write_text(text := model(rest=EVENT.replace('<float value="0.1"/>', expression)))
    assert read(text.encode()).chances.events["a"] == pytest.approx(by_scram(program, tmp_path / "tree.xml"), rel=1e-5)


def with_rate(parameters, expression):
    defined = "".join(
        f'<define-parameter name="{name}" unit="{unit}"><float value="{value}"/></define-parameter>'
        for name, (value, unit) in parameters.items()
    )
    return model(rest=EVENT.replace('<float value="0.1"/>', expression) + defined).encode()


RATE, TIME, MISSION = '<parameter name="l"/>', '<parameter name="t"/>', "<system-mission-time/>"


@pytest.mark.parametrize(
    ("parameters", "expression", "expected"),
    [
        ({"l": (0.02, "years-1")}, RATE + MISSION, 0.02),
        ({"l": (500, "fit")}, RATE + MISSION, 500e-9 * 8760),
        ({"l": (1e-6, "hours-1"), "t": (2, "years")}, RATE + TIME, 1e-6 * 17_520),
        ({"l": (0.02, "years-1"), "t": (3, "years")}, f'<mul>{RATE}<float value="2"/></mul>{TIME}', 0.12),
    ],
)
def test_rates_and_times_are_brought_to_one_unit(parameters, expression, expected):
    found = read(with_rate(parameters, f"<exponential>{expression}</exponential>")).chances.events["a"]
    assert found == pytest.approx(1 - math.exp(-expected))


@pytest.mark.parametrize(
    "expression",
    [
        f'<exponential>{RATE}<float value="1"/></exponential>',
        f'<exponential><div>{RATE}<float value="8760"/></div>{MISSION}</exponential>',
        f'<exponential><parameter name="l" unit="hours-1"/>{MISSION}</exponential>',
        RATE,
    ],
)
def test_a_doubtful_mix_of_units_is_refused(expression):
    with pytest.raises(ValueError, match=r'"a".*years-1'):
        read(with_rate({"l": (0.02, "years-1")}, expression))


@pytest.mark.parametrize(
    ("kind", "first_level", "factors"),
    [
        ("MGL", 2, [0.1, 0.3]),
        ("MGL", 2, [0.08, 0.4, 0.6]),
        ("alpha-factor", 1, [0.9, 0.07, 0.03]),
        ("alpha-factor", 1, [0.93, 0.04, 0.02, 0.01]),
    ],
)
def test_a_group_in_a_second_file_gives_scrams_probability(program, tmp_path, capsys, kind, first_level, factors):
    members = "".join(f'<basic-event name="m{n}"/>' for n in range(len(factors) + first_level - 1))
    levels = "".join(
        f'<factor level="{n}"><float value="{each}"/></factor>' for n, each in enumerate(factors, first_level)
    )
    paths = [tmp_path / "gates.xml", tmp_path / "groups.xml"]
    paths[0].write_text(model(f'<atleast min="2">{members}</atleast>', rest=""))
    paths[1].write_text(
        f'<opsa-mef><define-CCF-group name="pumps" model="{kind}"><members>{members}</members><distribution>'
        f'<float value="0.03"/></distribution><factors>{levels}</factors></define-CCF-group></opsa-mef>'
    )
    expected = pytest.approx(by_scram(program, *paths), rel=1e-5)
    assert main(["fault-tree", *map(str, paths), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["probability"] == expected
    study = with_imported_tree(study_of({"a": {}}), "a", [(path.read_bytes(), path.name) for path in paths])
    assert analyse(files.loads(files.dumps(study)), Subject("fault_tree", "a")).figure("top").value == expected


def test_an_hourly_rate_does_not_pass_for_a_probability():
    model = (
        '<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or><basic-event name="a"/></or></define-gate>'
        '<define-basic-event name="a"><parameter name="rate"/></define-basic-event>'
        '<define-parameter name="rate" unit="hours-1"><float value="1e-6"/></define-parameter>'
        "</define-fault-tree></opsa-mef>"
    )
    with pytest.raises(ValueError, match="hours-1 stands for a probability"):
        read_open_psa([(model.encode(), "f.xml")])
