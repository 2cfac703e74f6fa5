import io
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrorisk_core.cli import main
from hydrorisk_core.exports.study_workbook import study_bytes
from hydrorisk_core.readers.study_workbook import load_study, read_study
from hydrorisk_core.study import files, sheets
from tests.models.verdict.studies import random_river
from tests.samples import study_of

RELEASED = sorted((Path(__file__).parents[1] / "study" / "format_1").glob("*.toml"))
TEXT = st.text(
    st.characters(exclude_categories=["Cs", "Cc"], exclude_characters="\ufffe\uffff", include_characters="\n\r\t"),
    max_size=12,
)
AWKWARD = st.sampled_from(["=1+1", " a ", '"a"', "true", "'1", "_x000D_", "12", "[", "a, b", ""]) | TEXT


def there_and_back(study):
    return read_study(study_bytes(study, ".xlsx"), "study.xlsx")


@pytest.mark.parametrize(
    "study", [*map(files.example, files.example_names()), *map(files.load, RELEASED), *map(random_river, range(4))]
)
def test_a_study_comes_back_from_its_workbook_as_it_was(study):
    assert there_and_back(study) == study


@settings(max_examples=15)
@given(st.lists(AWKWARD, min_size=4, max_size=4), st.floats(0, 1))
def test_any_text_every_digit_and_an_empty_part_come_back(texts, number):
    dam = {"name": texts[0], "prior": number, "hazards": {"weather": {}, "further": {}}, "structures": {"s": {}}}
    changes = {"a": texts[1], "b": number, "c": False}
    study = study_of(
        {"d": dam}, title=texts[2], pinned=texts[2:], risk_limits=[], limits={}, scenarios={"s": {"changes": changes}}
    )
    assert there_and_back(study) == study


def filled_template(**rows):
    book = openpyxl.load_workbook(io.BytesIO(study_bytes(files.empty_study(), ".xlsx")))
    for title, listed in rows.items():
        sheet = book[title.replace("_", " ")]
        for row in listed:
            sheet.append([row.get(head.value) for head in sheet[1]])
    return book


def read(book):
    book.save(file := io.BytesIO())
    return read_study(file.getvalue(), "mine.xlsx")


DAMS = [
    {"Name": "Top Dam", "Class": "ii", "Next dam downstream": "foot"},
    {"Name": "Foot", "Own failure probability (a year)": "1/10000"},
]
FLOODS = [
    {"Dam": "Top Dam", "Flood probability (AEP) (a year)": aep, "Peak discharge (m³/s)": flow}
    for aep, flow in ((0.5, 200), (1e-4, 900))
]


def test_the_template_is_filled_in_by_names_alone():
    study = read(filled_template(Dams=DAMS, Design_floods=FLOODS))
    floods = {"table": [{"aep": 0.5, "discharge": 200}, {"aep": 1e-4, "discharge": 900}]}
    top = {"name": "Top Dam", "consequence_class": "II", "downstream": "foot", "floods": floods}
    assert study == study_of({"top_dam": top, "foot": {"name": "Foot", "prior": 1e-4}})


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (
            lambda book: book["Design floods"].cell(3, 3, 100),
            "sheet “Design floods”, row 3: Top Dam › .*Peak discharge is 100",
        ),
        (lambda book: book["Design floods"].cell(3, 3, "=C2*4"), "row 3: .* a formula without a result"),
        (lambda book: book["Design floods"].cell(1, 3, "Peak discharge (cfs)"), "column 3: .*whose units hold"),
        (lambda book: book["Design floods"].cell(2, 1, "Top Dan"), 'row 2: .*Did you mean "Top Dam"'),
        (lambda book: setattr(book["Dams"].row_dimensions[3], "hidden", True), "row 3: it is hidden"),
        (lambda book: setattr(book["Design floods"], "title", "My floods"), "“My floods” is not one of a study's"),
        (lambda book: book["Dams"].append([None, "foot"]), "row 4: .*earlier row too"),
    ],
)
def test_whatever_could_change_the_meaning_is_refused_with_its_place(spoil, message):
    spoil(book := filled_template(Dams=DAMS, Design_floods=FLOODS))
    with pytest.raises(ValueError, match=f"mine.xlsx: .*{message}"):
        read(book)


def test_a_crest_that_is_moved_without_its_overtopping_curve_is_refused(river):
    book = openpyxl.load_workbook(io.BytesIO(study_bytes(river, ".xlsx")))

    def replace(title, old, new):
        (cell,) = [cell for row in book[title] for cell in row if cell.value == old]
        cell.value = new

    replace("Reservoir", 415, 414)
    with pytest.raises(ValueError, match=r"Upper Dam has gone from 415 to 414 m.*“overtopping”.* by -1 m"):
        read(book)
    replace("Failure modes", 415.4, 414.4)
    assert read(book).dams["upper"].reservoir.crest_level == 414


def test_sheets_and_their_headings_are_distinct_and_fit_excel():
    titles = [layout.title for layout in sheets.layouts()]
    assert len(set(titles)) == len(titles) and max(map(len, titles)) <= 31 and set(sheets.USUAL) <= set(titles)
    assert all(len(set(layout.headings)) == len(layout.headings) for layout in sheets.layouts())


def test_the_terminal_writes_and_reads_a_workbook(tmp_path, capsys):
    assert main(["example", "six-dam-cascade", "-o", str(path := tmp_path / "six.xlsx")]) == 0
    assert load_study(path) == files.example("six-dam-cascade")
    assert main(["run", str(path), "--check"]) == 1
