import re

import pytest

from hydrorisk_core.study import files
from hydrorisk_core.study.part import StudyError


@pytest.mark.parametrize("name", files.example_names())
def test_an_example_reopens_equal(name):
    study = files.example(name)
    assert files.loads(files.dumps(study)) == study


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
def test_a_study_reads_the_same_however_it_was_saved(encoding):
    text = 'format = 1\r\n[dams.a]\r\nname = "Дністровська ГЕС"\r\nprior = "0,01 %"\r\n'
    dam = files.loads(text.encode(encoding)).dams["a"]
    assert (dam.name, dam.prior) == ("Дністровська ГЕС", 1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[dams.a]\nprior = 1.5",
            's.toml: dams.a.prior is 1.5, but a probability lies between 0 and 1. For a percentage write "1.5 %".',
        ),
        ("[dams.a]\npriro = 0.1", 'dams.a.priro is not a known key. Did you mean "prior"?'),
        ("[dams.a.spillway.outlets.b]\ncapacity = 1\nhoist_failure_rate = -1", "outlets.b.hoist_failure_rate is -1"),
        ('[dams.a]\ndownstream = "b"\n[dams.b]\ndownstream = "a"', "a loop in the river: a → b → a"),
        ('[dams.a]\ndownstream = "b"', 'dams.a.downstream is "b", but there is no such dam'),
        (
            "[dams.a.structures.s.section]\npool_level = 5\nfriction = 1\nupstream_face = [[0, 0], [9, "
            "9]]\ndownstream_face = [[5, 0], [2, 9]]",
            "section.downstream_face crosses",
        ),
        (
            "[dams.a.floods]\ntable = [{aep = 0.1, discharge = 9}, {aep = 0.01, discharge = 5}]",
            "table.2.discharge is 5",
        ),
        ("[dams.a]\nprior = nan", "dams.a.prior is nan"),
        ("[dams.a", "line 2"),
        ('[origins]\n"dams.x" = {origin = "assumed"}', 'origins marks "dams.x"'),
    ],
)
def test_an_error_names_the_place_and_the_cause(text, message):
    with pytest.raises(StudyError, match=re.escape(message)):
        files.loads(f"format = 1\n{text}\n", "s.toml")


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(StudyError, match="format is 2, but this HydroRisk reads format 1"):
        files.loads("format = 2\nnovelty = true")


def test_utf_8_with_one_damaged_byte_is_refused_instead_of_garbled():
    with pytest.raises(StudyError, match="line 3 has a byte that is not text"):
        files.loads('format = 1\ntitle = "Річка"\n# '.encode() + b"\xe9")
