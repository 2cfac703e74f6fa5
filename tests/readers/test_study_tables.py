import pytest

from hydrorisk_core.readers.study_tables import read_for, template, with_table
from hydrorisk_core.study import files
from hydrorisk_core.study.origins import origin_of
from hydrorisk_core.study.paths import locate


def uploaded(study, path, content):
    return with_table(study, path, read_for(study, locate(study, path), content, "file"))


def filled_tables(place):
    if place.spec.kind == "table" and place.value:
        yield place
    for child in place.children() if place.spec.kind != "table" or place.is_keyed else ():
        yield from filled_tables(child)


@pytest.mark.parametrize("name", files.example_names())
def test_every_tables_template_reads_back_as_the_same_rows(name):
    study = files.example(name)
    places = [place for place in filled_tables(locate(study)) if place.key not in ("gates", "events")]
    for place in places:
        again = locate(uploaded(study, place.path, template(study, place)), place.path)
        assert files.to_data(again.value) == files.to_data(place.value), place.path
    assert places


def test_a_ukrainian_list_of_dams_becomes_a_river():
    text = "Каскад\r\n\r\nНазва;Клас;Нижче за течією;Prior\r\nВерхня;ІІ;нижня;0,01 %\r\nНижня;CC3;;1/20000\r\n"
    study = uploaded(files.empty_study(), "dams", text.encode("cp1251"))
    found = [(dam.name, dam.consequence_class, dam.downstream, dam.prior) for dam in study.dams.values()]
    assert found == [("Верхня", "II", "нижня", 1e-4), ("Нижня", "I", None, 5e-5)]


def test_an_uploaded_table_is_converted_and_no_longer_assumed(river):
    path = "dams.middle.floods.table"
    study = uploaded(river, path, "Return period (years)\tDischarge (cfs)\n10\t10000\n1000\t50000\n")
    assert [(row.aep, row.discharge) for row in locate(study, path).value] == [
        pytest.approx((0.1, 283.168466)),
        pytest.approx((0.001, 1415.84233)),
    ]
    assert origin_of(study, locate(study, path)).origin == "entered"
