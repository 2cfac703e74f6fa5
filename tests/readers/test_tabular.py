import datetime
import io
import zipfile

import openpyxl
import pytest

from hydrorisk_core.readers.answers import Ambiguous
from hydrorisk_core.readers.headers import Field
from hydrorisk_core.readers.tabular import read_table

PEAKS = (Field("year", "Year", "year"), Field("discharge", "Discharge", "number", "m³/s"))
FLOODS = (Field("aep", "AEP", "probability", "a year"), PEAKS[1])
STORAGE = (Field("level", "Level", "number", "m"), Field("storage", "Storage", "number", "10⁶ m³"))
HYDROGRAPH = (Field("time", "Time", "number", "hours"), PEAKS[1])
HAZARD = (FLOODS[0], Field("acceleration", "Acceleration", "number", "g"))
OUTLETS = (
    Field("name", "Name", "text"),
    Field("count", "Count", "number"),
    Field("gated", "Gated", "flag", required=False),
)


def values(content, fields=PEAKS, **options):
    return [tuple(row.values()) for row in read_table(content, "t.csv", fields, options).rows]


def workbook(percentages=False, **sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        if percentages:
            sheet["A2"].number_format = "0.0%"
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *("Рік;Витрата, м3/с\r\n1990;1 234,5\r\n1991;870\r\n".encode(e) for e in ("cp1251", "utf-16", "utf-8-sig")),
        "YEAR;Discharge (m³/s);Rivière\n1990;1.234,5;Isère\n1991;870;\n".encode("cp1252"),
        'Upper gauge\n\nflow,year\n"1,234.5",1990\n,\n870,1991\nSource: the yearbook\n',
        "Year\tQ\n\tm3/s\n1990\t1\u00a0234,5\n'1991\t'870\n",
        "Water year Peak flow (m3/s)\n1990 1 234.5\n1991 870\n",
        "Рік,Витрата, м3/с\n1990,1234.5\n1991,870\n",
        "sep=;\nDate;Discharge Q, m3/s\n23.04.1990;1234,5\n3 May 1991;870\n",
        "# year flow\n1990 1234.5\n1991 870\n",
        "```\nYear,Q\n1.990E+03,1.2345E+03\n1991,870\nTotal,2104.5\n```\n",
        "1990 1234,5\n1991 870\n",
        "1234.5,1990\n870,1991\n",
        "year,flow\n1990,1234.5 m3/s\n1991,870 m3/s\n",
        workbook(
            a=[["Title"], [], [None, "Date", "Q"], [None, datetime.date(1990, 4, 1), 1234.5], [None, 1991, "870"]]
        ),
    ],
    ids=lambda content: "",
)
def test_a_table_as_people_save_it_reads_like_a_clean_one(content):
    assert values(content) == [(1990, 1234.5), (1991, 870)]


@pytest.mark.parametrize(
    ("content", "fields", "expected"),
    [
        ("elev_ft,stor_acft\n1000,1000", STORAGE, (304.8, 1.233481838)),
        ("Рівень, м;Об’єм, млн м3\n10,5;7", STORAGE, (10.5, 7)),
        ("Level (m),Storage (km³)\n1,2", STORAGE, (1, 2000)),
        ("Level,Storage (m³)\n1,2e6", STORAGE, (1, 2)),
        ("time_min,inflow_cfs\n90,1000", HYDROGRAPH, (1.5, 28.316846592)),
        ("Time,Flow\n2020-01-01 00:00,1\n2020-01-02 06:00,5", HYDROGRAPH, (30, 5)),
        ("Return period (years),PGA (cm/s²)\n500,98.0665", HAZARD, (0.002, 0.1)),
        ("Забезпеченість, %;Витрата\n0,1;9", FLOODS, (0.001, 9)),
        ("AEP (%),Q\n0.1 %,9", FLOODS, (0.001, 9)),
        ("AEP;Q\n1 in 1,000;9", FLOODS, (0.001, 9)),
        ("AEP,Q\n1000-year,9", FLOODS, (0.001, 9)),
        (workbook(True, a=[["AEP, %", "Q"], [0.001, 1.234]]), FLOODS, (0.001, 1.234)),
        ("Year,Peak (ft),Flow (cfs)\n1990,7,1000", PEAKS, (1990, 28.316846592)),
        ("Year;Q, м3/с\n1990;4".encode("cp1251"), PEAKS, (1990, 4)),
        ("year,flow,unit\n1990,1000,cfs", PEAKS, (1990, 28.316846592)),
        ("Peaks in cfs\nyear,flow\n1990,1000", PEAKS, (1990, 28.316846592)),
    ],
    ids=lambda content: "",
)
def test_values_arrive_in_the_wanted_unit(content, fields, expected):
    assert values(content, fields)[-1] == pytest.approx(expected, rel=1e-9)


def test_a_chosen_unit_overrules_that_of_the_file():
    table = read_table("\nLevel (m),Storage\n\n5,3000000", "t", STORAGE, {"unit:level": "ft", "unit:storage": "m³"})
    assert (table.rows, table.lines) == ([{"level": 1.524, "storage": 3}], [4])


def test_text_keeps_its_commas_and_loses_a_guarding_apostrophe():
    content = 'Name,Count,Gated\n"\'=Left, low",2,так\n#2,,no'
    assert values(content, OUTLETS) == [("=Left, low", 2, True), ("#2", None, False)]


@pytest.mark.parametrize("content", ["Year;Q\n1990;1,234", 'Year,Q\n1990,"1,234"', "Year;Q\n1990;1.234"])
def test_a_mark_that_may_set_off_thousands_is_asked_about(content):
    with pytest.raises(Ambiguous, match="line 2") as raised:
        values(content)
    assert raised.value.question == "decimal"
    assert {values(content, decimal=mark)[0][1] for mark in raised.value.choices} == {1234, 1.234}


def test_one_clear_decimal_comma_settles_the_rest():
    assert values("Year;Q\n1990;1,234\n1991;2,5")[0] == (1990, 1.234)


def test_rival_sheets_are_asked_about():
    content = workbook(a=[["Year", "Q"], [1990, 1]], b=[["Year", "Q"], [1990, 2]], remarks=[["None"]])
    with pytest.raises(Ambiguous) as raised:
        values(content)
    assert (raised.value.question, raised.value.choices) == ("sheet", ("a", "b"))
    assert values(content, sheet="b") == [(1990, 2)]


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("Year,Q\n1990,1,234", "line 2.*3 cells"),
        ("Year,Q,Note\n1989,5,\n1990,1,234,\n1991,6,", "line 3.*4 cells"),
        ("Year Stage Q\n1990 12", "line 2.*2 cells"),
        ("Year,Stage (m)\n1990,12", 'none is "Discharge"'),
        ("Year Stage in ft\n1990 12", 'none is "Discharge"'),
        ("Jahr,Pegel\n1990,12", "cannot be told apart"),
        ("1990,12,13", "cannot be told apart"),
        ("l990,12\n1991,13", "line 1"),
        ("Year,Q (mgd)\n1990,12", '"mgd" is not a known unit'),
        ("Year,Q (10^-3 m3/s)\n1990,12", "not a known unit"),
        ("Year,Flow,Flow\n1990,1,2", "each of .* could be Discharge"),
        ("Year;Q\n1990;1.5\n1991;2,5", "one mark"),
        ("Year,Q\n1990,120/130", 'line 2.*"120/130"'),
        ("Year,Q\n90,12", "not a year"),
        ("Year,Q\n1990,12\n1991,13 cfs", "line 3.*unit"),
        ('Year,Q,Note\n1990,1,"high\n1991,2,\n', "line 2.*quotation"),
        ("Year,Q\n" + "1990,1\n" * 20_001, "20,000"),
        (b"\xd0\xcf\x11\xe0rest", "old .xls"),
        (b"PK\x03\x04rest", "damaged"),
        (workbook(a=[["Year", "Q"], [1990, "=1+2"]]), "formula without its result"),
        ("", "empty"),
        ("\r" * 200_000, "20,000"),
        ("Year,Q\n1990,4\nl991 5", "line 3"),
    ],
    ids=lambda content: "",
)
def test_what_could_be_misread_is_refused_with_the_reason(content, told):
    with pytest.raises(ValueError, match=f"t.csv: .*{told}"):
        values(content)


def test_a_percentage_without_its_sign_is_refused():
    with pytest.raises(ValueError, match=r"line 2.*between 0 and 1"):
        values("AEP,Q\n5,100", FLOODS)


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused():
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(21_000_000))
    with pytest.raises(ValueError, match="unpacks to more"):
        values(saved.getvalue())
