"""Tables as other programs write them, put into a study. What changes a table's meaning is used, asked or refused."""

import datetime
import io
import math
import re
import zipfile

import openpyxl
import pytest

from hydrorisk_core.readers.answers import Ambiguous
from hydrorisk_core.readers.study_tables import read_for, with_table
from hydrorisk_core.study.paths import locate, with_values
from tests.models.verdict.studies import embankment, verdict_of
from tests.samples import study_of

STUDY = study_of({"d": embankment(hazards={"earthquake": {}})})
HAZARD, FLOODS = "dams.d.hazards.earthquake.hazard", "dams.d.floods.table"
STORAGE, HYDROGRAPH = "dams.d.reservoir.storage", "dams.d.reservoir.hydrograph"
RATING, FRAGILITY = "dams.d.spillway.outlets.weir.rating", "dams.d.structures.bank.modes.erosion.fragility"
FOOT, ACRE_FOOT = 0.3048, 1233.48183754752e-6


def read(path, content, answers=None, name="f.csv"):
    return read_for(STUDY, locate(STUDY, path), content, name, answers)


def rows(path, content, answers=None):
    table = read(path, content, answers)
    return [tuple(value for field, value in row.items() if field in table.headers) for row in table.rows]


def question(path, content, answers=None):
    with pytest.raises(Ambiguous) as raised:
        read(path, content, answers)
    return raised.value


def annual(probability, years):
    return 1 - (1 - probability) ** (1 / years)


OVER_30_YEARS = [(annual(0.4, 30), 0.1), (annual(0.02, 30), 0.5)]
FROM_RATES = [(1 - math.exp(-1.2), 0.01), (1 - math.exp(-0.004), 0.1), (1 - math.exp(-1e-4), 0.5)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("# investigation_time=30.0\nPGA,Probability of exceedance\n0.1,0.4\n0.5,0.02", OVER_30_YEARS),
        ("Probability of exceedance in 30 years\nPGA (g)\tProbability\n0.1\t0.4\n0.5\t0.02", OVER_30_YEARS),
        ("PGA (g),Probability of exceedance in 30 years\n0.1,0.4\n0.5,0.02", OVER_30_YEARS),
        ("Probability,PGA (g)\n40% in 30 years,0.1\n2% in 30 years,0.5", OVER_30_YEARS),
        ("PGA (g),Probability of exceedance (%) in 30 years\n0.1,40\n0.5,2", OVER_30_YEARS),
        ("pga,poe_30yr\n0.1,0.4\n0.5,0.02", OVER_30_YEARS),
        ("PGA (% g);PoE (% in 30 years)\n10;40\n50;2", OVER_30_YEARS),
        ("imt,iml,poe,investigation_time\nPGA,0.1,0.4,30\nSA(1.0),0.1,0.9,30\nPGA,0.5,0.02,30", OVER_30_YEARS),
        ("PGA,Probability\n0.1,0.4\n0.5,0.02\nNote: chance of exceedance within 30 years", OVER_30_YEARS),
        (
            "#,,,\"kind='mean', investigation_time=30.0, imt='PGA'\"\nlon,lat,depth,poe-0.001,poe-0.1,poe-0.5,poe-2\n"
            "31.1,48.2,0,1.0,4.0E-01,2.0E-02,0.0",
            OVER_30_YEARS,
        ),
        ("name,lon,lat,0.01,0.1,0.5,4.0\nSite,-118.25,34.05,1.2,4e-3,1e-4,0", FROM_RATES),
        ("Ground Motion (g),Annual Frequency of Exceedance\n0.01,1.2\n0.1,0.004\n0.5,1e-4", FROM_RATES),
        ("PGA (g),0.01,0.1,0.5\nAnnual rate (1/yr),1.2,0.004,1e-4", FROM_RATES),
    ],
    ids=lambda each: "",
)
def test_a_hazard_curve_becomes_annual(content, expected):
    assert rows(HAZARD, content) == [pytest.approx(row, rel=1e-8) for row in expected]


def test_a_curve_whose_period_or_site_is_not_said_is_asked_about():
    wide = "lon,lat,poe-0.1,poe-0.3,poe-0.5\n1,2,0.9,0.5,0.1\n3,4,0.4,0.1,0.02"
    assert question(HAZARD, wide).choices == ("1 2", "3 4")
    assert question(HAZARD, wide, {"site": "3 4"}).question == "unit:aep"
    assert rows(HAZARD, wide, {"site": "3 4", "unit:aep": "in 30 years"})[0] == pytest.approx(OVER_30_YEARS[0])


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("# imt='SA(1.0)', investigation_time=1\nlon,lat,poe-0.1,poe-0.3,poe-0.5\n1,2,0.4,0.1,0.02", "f.csv"),
        ("0.2 s SA\nGround motion (g),AEP\n0.1,0.01\n0.5,1e-4", "f.csv"),
        ("Period (s),Acceleration (g),AEP\n1.0,0.1,0.01\n1.0,0.5,1e-4", "f.csv"),
        ("name,lon,lat,0.01,0.1,0.5\nSite,1,2,1.2,4e-3,1e-4", "curves-SA1P0.csv"),
    ],
)
def test_a_spectral_acceleration_is_not_taken_for_the_grounds(content, name):
    with pytest.raises(ValueError, match=r"SA.*PGA"):
        read(HAZARD, content, name=name)


@pytest.mark.parametrize(
    "content",
    [
        "Elevations in feet, storage in acre-feet\nLevel,Storage\n100,0\n200,5000",
        "Level,Storage\n100,0\n200,5000\nAll levels in feet (NAVD88); volumes in acre-ft",
        "Capacity table (ft, acre-ft)\nLevel,Storage\n100,0\n200,5000",
        "Storage in thousands of acre-feet\nLevel (ft),Storage\n100,0\n200,5",
        "Level,Storage\nft,acre-ft\n200,5000\n100,0",
    ],
    ids=lambda each: "",
)
def test_a_unit_counts_wherever_it_is_written_and_an_upside_down_table_is_turned(content):
    assert rows(STORAGE, content) == [(100 * FOOT, 0), pytest.approx((200 * FOOT, 5000 * ACRE_FOOT))]


def test_the_levels_of_a_fragility_curve_are_converted_too():
    assert rows(FRAGILITY, "Pool level (ft),Probability (%)\n170,0\n180,5")[1] == pytest.approx((180 * FOOT, 0.05))


@pytest.mark.parametrize(
    ("path", "content", "asked", "likeliest"),
    [
        (STORAGE, "Level (m),Storage (million m3)\n30,0\n70,48000000", "unit:storage", "m³"),
        (STORAGE, "Level,Storage\n30,0\n70,48000", "unit:storage", "m³"),
        (STORAGE, "Level,Storage (m3)\n30,0\n70,48", "unit:storage", "10³ m³"),
        (STORAGE, "Level,Storage (hm3)\n100,0\n230,48", "unit:level", "ft"),
        (STORAGE, "A dam of 120 ft\nLevel,Storage (hm3)\n30,0\n70,48", "unit:level", "m"),
        (STORAGE, "Storage in thousands\nLevel (m),Storage\n30,0\n70,48", "unit:storage", "10⁶ m³"),
        (HAZARD, "AEP,PGA\n0.01,80\n0.001,450", "unit:acceleration", "cm/s²"),
        (FLOODS, "AEP,Discharge\n0.01,95000\n0.001,180000", "unit:discharge", "ft³/s"),
        (FLOODS, "AEP,Discharge\n10,400\n1,900", "unit:aep", "a year"),
        (HYDROGRAPH, "Time,Flow\n0,0\n7200,50\n14400,0", "unit:time", "minutes"),
        (HYDROGRAPH, "Time,Flow\n0000,0\n0100,50\n0200,0", "clock", "hhmm"),
        (HYDROGRAPH, "Time (h),Outflow\n0,0\n1,50\n2,0", "column:discharge", "Outflow"),
        (HYDROGRAPH, "Date,Flow\n1/2/2001,0\n3/4/2001,50\n5/9/2001,0", "dates", "day-first"),
        (FLOODS, "AEP,Inflow,Discharge\n0.01,900,700\n0.001,1500,1100", "column:discharge", "Inflow"),
        (RATING, "Level,Inflow\n50,0\n52,700", "column:discharge", "Inflow"),
        (STORAGE, "30\t0\n70\t48", "column:level", "1"),
        (HAZARD, "0.1 0.01\n0.3 0.001", "column:aep", "1"),
        (STORAGE, "Elevation (ft),Capacity\n100,0\n230,4500", "unit:storage", "acre-ft"),
        (STORAGE, "Storage in TMC\nLevel (m),Storage\n30,0\n70,48", "unit:storage", "10⁶ m³"),
        (STORAGE, "Level (m),Volume (hm3),Cumulative volume (hm3)\n30,0,0\n70,8,48", "column:storage", "Volume (hm3)"),
        (STORAGE, "Level (m),Storage,\n,Gross,Live\n30,0,0\n70,48,40", "column:storage", "Storage Gross"),
        (FLOODS, "AEP,Flow,Peak flow\n0.01,90,700\n0.001,150,1100", "column:discharge", "Flow"),
        (FLOODS, "AEP,Flow (m3/s)\n0.01,90\n0.001,150\nAll flows are in cfs", "unit:discharge", "m³/s"),
        (FLOODS, "Забезпеченість;Витрата\n0,5;90\n0,1;150", "unit:aep", "%"),
        (
            HAZARD,
            "Probability of exceedance,Return period,PGA (g)\n10%,475,0.2\n2%,2475,0.4",
            "column:aep",
            "Return period",
        ),
        (HAZARD, "Design life: 50 years\nProbability,PGA (g)\n0.1,0.2\n0.02,0.4", "unit:aep", "in 50 years"),
        (HYDROGRAPH, "Reservoir outflow\nTime (h),Flow\n0,0\n1,50\n2,0", "column:discharge", "Flow"),
        (STORAGE, "Kote,Inhalt\n30,0\n70,48", "column:level", "Kote"),
    ],
    ids=lambda each: "",
)
def test_a_guess_is_asked_about_with_the_likeliest_answer_first(path, content, asked, likeliest):
    doubt = question(path, content)
    assert (doubt.question, doubt.choices[0]) == (asked, likeliest)
    assert str(doubt).startswith("f.csv: ")


def test_any_table_can_be_brought_in_by_answers():
    answers = {"column:level": "3", "column:storage": "inhalt", "unit:storage": "m3"}
    assert rows(STORAGE, "Inhalt;Fläche;Kote\n0;0;30\n48000000;2;70", answers) == [(30, 0), (70, 48)]


def test_a_storage_that_no_reservoir_has_clears_no_dam_however_it_got_into_the_study():
    assert verdict_of(with_values(STUDY, {"dams.d.hazards": None, f"{STORAGE}.2.storage": 6e7})).standing == "unknown"


@pytest.mark.parametrize(
    "content",
    [
        "Date,Time,Flow\n12/31/2003,23:00,5\n12/31/2003,24:00,90\n1/1/2004,1:30,7",
        "Date,Time,Flow\n3/4/2003,11:00 PM,5\n3/5/2003,12:00 AM,90\n3/5/2003,1:30 AM,7",
        "Date,Time,Flow\n3/4/2003,23:00,5\n4/4/2003,0:00,90\n,1:30,7",
        "Date\tTime\tInflow (CFS)\tOutflow (CFS)\n30Jun2003\t2300\t5\t1\n30Jun2003\t2400\t90\t2\n01Jul2003\t130\t7\t3",
        "Ordinate\tDate / Time\tFLOW-IN\nUnits\t\tCFS\nType\t\tINST-VAL\n1\t28 Feb 2003, 23:00\t5\n"
        "2\t28 Feb 2003, 24:00\t90\n3\t01 Mar 2003, 01:30\t7",
        "Date Time Flow\n30Jun2003 23:00 5\n01Jul2003 00:00 90\n01Jul2003 01:30 7",
        "Ordinate\tDate / Time\tFLOW\tFLOW-COMBINE\n\t\tRUN:PMF\tRUN:PMF\nUnits\t\tCFS\tCFS\n"
        "1\t28 Feb 2003, 23:00\t1\t5\n2\t28 Feb 2003, 24:00\t2\t90\n3\t01 Mar 2003, 01:30\t3\t7",
        "Date\tTime\tFlow\n\t\t-\n30Jun2003\t0000\t5\n30Jun2003\t0100\t90\n30Jun2003\t0230\t7",
        "Day,Hour,Inflow\n1,23:00,5\n2,0:00,90\n2,1:30,7",
        "Time,Flow\n23:00,5\n0:00,90\n1:30,7",
        "Time,Flow\n2003-07-01T03:30+02:00,7\n2003-07-01T00:00Z,90\n2003-06-30T23:00Z,5",
        "Time (min),Discharge,Inflow\n0,1,5\n60,2,90\n150,3,7",
    ],
    ids=lambda each: "",
)
def test_a_hydrograph_gets_its_hours_and_its_inflow(content):
    assert rows(HYDROGRAPH, content) == [(0, 5), (1, 90), (2.5, 7)]


def test_a_comma_file_with_a_strange_header_is_not_cut_at_its_spaces():
    assert rows("dams", "Dam Name,Class\nOld Mill Dam,II") == [("Old Mill Dam", "II")]
    content = "Structure name,Class of it\nOld Mill Dam,II\nNew Dam,III"
    assert question("dams", content).choices == ("Structure name", "Class of it")
    assert rows("dams", content, {"column:name": "1"}) == [("Old Mill Dam",), ("New Dam",)]


def test_a_row_that_the_study_refuses_is_named_by_its_line():
    table = read(STORAGE, "My lake\n\nLevel,Storage\n30,0\n60,20\n50,30\n70,40")
    with pytest.raises(ValueError, match=r"f.csv: line 6: .*must rise"):
        with_table(STUDY, STORAGE, table)


def saved(lines, prepare=lambda sheet: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in lines:
        book.active.append(line)
    prepare(book.active)
    book.save(file)
    return file.getvalue()


LAKE = [["Level", "Storage"], [30, 0], [50, 9], [70, 20]]


def test_a_hidden_row_is_asked_about_and_a_hidden_sheet_is_passed_over():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True
        old = sheet.parent.copy_worksheet(sheet)
        old["B4"], old.sheet_state = 99, "hidden"

    content = saved(LAKE, hide)
    assert "row 3" in str(question(STORAGE, content))
    assert rows(STORAGE, content, {"hidden": "skip"}) == [(30, 0), (70, 20)]
    assert rows(STORAGE, content, {"hidden": "keep"}) == [(30, 0), (50, 9), (70, 20)]


def test_a_hidden_column_is_not_preferred_in_silence():
    lines = [["Level", "Storage", "Volume"], [30, 0, 0], [70, 99, 20]]
    content = saved(lines, lambda sheet: setattr(sheet.column_dimensions["B"], "hidden", True))
    assert question(STORAGE, content).question == "hidden"
    assert rows(STORAGE, content, {"hidden": "skip"})[1] == (70, 20)


def test_a_merged_cell_holds_for_each_of_its_rows():
    content = saved([["Name", "Class"], ["A", "IV"], ["B"], ["C", "II"]], lambda sheet: sheet.merge_cells("B2:B3"))
    assert rows("dams", content) == [("A", "IV"), ("B", "IV"), ("C", "II")]


def test_a_unit_in_a_cells_format_or_the_sheets_title_counts():
    def in_feet(sheet):
        sheet.title = "Storage in acre-ft"
        for cell in sheet["A"]:
            cell.number_format = '0.0" ft"'

    assert rows(STORAGE, saved(LAKE, in_feet))[-1] == pytest.approx((70 * FOOT, 20 * ACRE_FOOT))


def test_times_of_a_workbook_run_past_midnight():
    times = [datetime.time(23), datetime.timedelta(hours=24), datetime.timedelta(hours=25.5)]
    content = saved([["Time", "Flow"], *zip(times, [5, 90, 7], strict=True)])
    assert rows(HYDROGRAPH, content) == [(0, 5), (1, 90), (2.5, 7)]


@pytest.mark.parametrize("is_calculated", [True, False])
def test_a_formulas_stored_result_counts_only_once_it_is_calculated(is_calculated):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(saved([["Name", "Prior"], ["A", "=1/500"]]))) as source,
        zipfile.ZipFile(file, "w") as copy,
    ):
        for name in source.namelist():
            part = re.sub(rb"<v ?/>|<v></v>", b"<v>0.002</v>" if is_calculated else b"<v>0</v>", source.read(name))
            copy.writestr(name, part.replace(b'fullCalcOnLoad="1"', b"") if is_calculated else part)
    if is_calculated:
        assert rows("dams", file.getvalue()) == [("A", 0.002)]
    else:
        with pytest.raises(ValueError, match=r"line 2.*formula without its result"):
            read("dams", file.getvalue())


def test_outlets_lose_their_total_and_convert_their_rates_and_intervals():
    content = "Name,Count,Capacity (m3/s),Hoist failure rate (per hour),Test interval (months)\n"
    content += "Bays,4,300,1e-5,6\nTotal,4,1200,,"
    assert rows("dams.d.spillway.outlets", content) == [("Bays", 4, 300, pytest.approx(0.0876), 182.5)]


def test_a_rating_is_of_one_outlet_and_in_elevations():
    four = with_values(STUDY, {"dams.d.spillway.outlets.weir.count": 4})
    with pytest.raises(Ambiguous, match="what one outlet passes"):
        read_for(four, locate(four, RATING), "Level (m),Total outflow (m3/s)\n50,0\n52,1200", "f.csv")
    with pytest.raises(ValueError, match="not heads or depths"):
        read(RATING, "H (m),Q (m3/s)\n0,0\n3,300")


def test_a_header_of_two_rows_and_a_percent_sign_in_a_format():
    def dressed(sheet):
        sheet.merge_cells("A1:A2")
        sheet["A3"].number_format = sheet["A4"].number_format = "0.00\\%"

    content = saved([["AEP", "Peak"], [None, "flow (m3/s)"], [0.5, 400], [0.1, 900]], dressed)
    assert rows(FLOODS, content) == [(0.005, 400), (0.001, 900)]


def test_metres_do_not_pass_for_the_kilometres_of_a_distance_below_the_dam():
    text = "Name,People,Severity,Distance (m)\nTown,100,high,500\n"
    assert "is not a known unit of Distance" in str(question("dams.d.consequences.people_at_risk", text))


def test_times_of_day_that_run_backwards_are_refused():
    with pytest.raises(ValueError, match="run backwards"):
        read(HYDROGRAPH, "Time,Inflow (m3/s)\n18:00,10\n12:00,90\n06:00,40\n00:00,10\n")
