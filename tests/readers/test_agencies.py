"""One invented record, as each agency would publish it."""

import datetime

import pytest

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.readers.answers import Ambiguous
from hydrorisk_core.readers.peaks.reader import read_peaks
from hydrorisk_core.readers.study_tables import with_record
from hydrorisk_core.study.paths import with_values
from tests.models.verdict.studies import embankment, verdict_of
from tests.samples import study_of

PEAKS = dict(zip(range(1981, 1992), [310, 520, 275, 640, 480, 295, 730, 350, 410, 560, 385], strict=True))
DAYS = {year: datetime.date(year, 3, 20) for year in PEAKS} | {1985: datetime.date(1984, 11, 20)}
WATER_DATA = "monitoring_location_id,parameter_code,unit_of_measure,value,time,water_year,year,qualifier\n"
AGENCIES = {
    "water data": (
        WATER_DATA
        + "USGS-1,00060,ft^3/s,9000,1902-05-01,1902,1902,\"['ESTIMATED', 'HISTORIC']\"\n"
        + "".join(
            f"USGS-1,00065,ft,7.5,{day},{year},{day.year},\nUSGS-1,00060,ft^3/s,{PEAKS[year]},{day},{year},{day.year},\n"
            for year, day in DAYS.items()
        ),
        "ft³/s",
    ),
    "nrfa": (
        "[STATION NUMBER]\n1\n[END]\n[AM Details]\nYear Type,Water Year,Oct\n[END]\n[AM Rejected]\n1978,1979\n[END]\n"
        "[AM Values]\n05 Nov 1978, 9.0, 0.1\n05 Feb 1980, 8.0, 0.1\n"
        + "".join(f"{day:%d %b %Y}, {PEAKS[year]:8.3f}, -9999\n" for year, day in DAYS.items())
        + "[END]\n",
        "m³/s",
    ),
    "nrfa with times": (
        "[AM Values]\n"
        + "".join(f"{day} 12:15:00Z,{PEAKS[year]},1.2\n" for year, day in DAYS.items() if year < 1991)
        + "1991-10-01 08:00:00Z,385,1.2\n[END]",
        "m³/s",
    ),
    "canada": (
        "ID,PARAM,Year,TIMEZONE,HH:MM,MM--DD,MAX,SYM,HH:MM,MM--DD,MIN,SYM\n"
        + "".join(
            f"05AA001,{param},{year},MST,09:00,03--20,{flow / param**6},,,,1,B\n"
            for param in (2, 1)
            for year, flow in PEAKS.items()
        ),
        "m³/s",
    ),
    "peakfq": (
        "".join(f"301234567       {day:%Y%m%d}{PEAKS[year]:7}\n" for year, day in DAYS.items())
        + "301234567       19920320  -8888\n",
        "ft³/s",
    ),
    "month names": (
        "Date;Peak flow\n" + "".join(f"{day:%B %d, %Y};{PEAKS[year]}\n" for year, day in DAYS.items()),
        None,
    ),
    "seasons": (
        "Water year,Peak\n" + "".join(f"{year - 1}-{year % 100},{flow}\n" for year, flow in PEAKS.items()),
        None,
    ),
    "remarks": (
        "Flows in cubic feet per second\nYear,Flow,Remarks\n1902,9000,Historic flood mark\n1975,-8888,\n"
        + "".join(f"{year},{flow},\n" for year, flow in PEAKS.items()),
        "ft³/s",
    ),
}


@pytest.mark.parametrize("agency", AGENCIES)
def test_each_layout_gives_the_same_peaks(agency):
    content, unit = AGENCIES[agency]
    record = read_peaks(content, "gauge")
    assert (dict(zip(record.years, record.discharges, strict=True)), record.unit) == (PEAKS, unit)
    assert not record.are_daily_means


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (WATER_DATA + "USGS-1,00065,ft,7.5,1981-03-20,1981,1981,", "line 2.*a stage in feet"),
        ("ID,PARAM,Year,MAX\n05AA001,2,1981,3.5", "line 2.*water level"),
        ("time,value,unit_of_measure\n1981-03-20,7.5,ft", "not a known unit of Discharge"),
        ("Annual peak stage, in feet\nYear,Peak\n1981,7.5", "speaks of ft"),
        ("Mean annual flow\nYear,Flow\n1981,7.5", 'says "Mean annual"'),
        ("[POT Values]\n05 Nov 1978, 9.0, 0.1\n[END]", "peaks over a threshold"),
        ("Date,Flow\n" + "".join(f"1981-{month:02}-01,5\n" for month in range(1, 13)), "monthly mean"),
    ],
)
def test_what_is_no_flood_is_refused(content, told):
    with pytest.raises(ValueError, match=told):
        read_peaks(content, "gauge")


def test_one_of_several_gauges_can_be_chosen():
    content = "Station,Year,Flow\nA,1981,5\nB,1981,70"
    with pytest.raises(Ambiguous, match="several sites"):
        read_peaks(content, "gauges")
    assert read_peaks(content, "gauges", {"site": "B"}).discharges == [70]


def series(row, peaks=PEAKS):
    first, last = datetime.date(min(peaks), 1, 1), datetime.date(max(peaks), 12, 31)
    days = (first + datetime.timedelta(number) for number in range((last - first).days + 1))
    return "".join(row(day, peaks[day.year] if (day.month, day.day) == (11, 20) else 12) for day in days)


@pytest.mark.parametrize(
    ("head", "row", "unit"),
    [
        ("# Unit of measure: m³/s\nYYYY-MM-DD;hh:mm; Value\n", "{day};--:--; {flow}.000\n", "m³/s"),
        ("agency_cd\tsite_no\tdatetime\t7_00060_00003\t7_00060_00003_cd\n", "USGS\t01\t{day}\t{flow}\tA\n", "ft³/s"),
        ("parameter_code,statistic_id,time,value,unit_of_measure\n", "00060,00003,{day},{flow},ft^3/s\n", "ft³/s"),
        ("ID,PARAM,Date,Value,SYM\n", "05AA001,1,{day:%Y/%m/%d},{flow},\n", "m³/s"),
        ("Year,Month,Day,Q\n", "{day.year},{day.month},{day.day},{flow}\n", None),
        ("Date,Flow\n", "{day.month}/{day.day}/{day.year},{flow}\n", None),
    ],
    ids=["grdc", "usgs", "water data", "canada", "three columns", "month first"],
)
def test_daily_flows_are_reduced_to_yearly_maxima_and_marked(head, row, unit):
    record = read_peaks(head + series(lambda day, flow: row.format(day=day, flow=flow)), "gauge")
    assert (dict(zip(record.years, record.discharges, strict=True)), record.unit) == (PEAKS, unit)
    assert record.are_daily_means


def test_a_century_and_a_half_of_days_is_read():
    peaks = {year: 100 + year % 37 for year in range(1860, 2021)}
    record = read_peaks("Date,Flow\n" + series(lambda day, flow: f"{day},{flow}\n", peaks), "gauge")
    assert record.discharges == list(peaks.values())


def test_a_year_with_gaps_is_kept_only_for_a_large_flood_and_years_can_begin_in_any_month():
    def row(day, flow):
        return f"{day},{('Ice', -999)[day.day % 2] if day.year in (1983, 1987) and day.month < 5 else flow}\n"

    assert read_peaks("Date,Flow\n" + series(row), "gauge").years == [year for year in PEAKS if year != 1983]
    whole = "Date,Flow\n" + series(lambda day, flow: f"{day},{flow}\n")
    record = read_peaks(whole, "gauge", {"year-start": "October"})
    assert dict(zip(record.years, record.discharges, strict=True))[1988] == PEAKS[1987]


def test_daily_means_give_no_verdict_until_they_are_raised_to_peaks():
    record = read_peaks("Date,Flow (m3/s)\n" + series(lambda day, flow: f"{day},{flow}\n"), "gauge")
    study = with_record(study_of({"d": embankment(3000)}), "d", record)
    raised = with_values(study, {"dams.d.floods.peak_ratio": 1.4})
    assert verdict_of(study).standing == "unknown"
    assert verdict_of(raised).whole.account.bounds.upper < verdict_of(raised).whole.account.limit
    before, after = (analyse(each, Subject("floods", "d")) for each in (study, raised))
    assert after.figures[0].value == pytest.approx(1.4 * before.figures[0].value)
    assert any("daily means" in warning for warning in before.warnings)


def test_seasons_that_look_like_months_are_named_for_their_end():
    assert read_peaks("Year,Peak\n1999-00,5\n2000-01,6\n2001-02,7", "gauge").years == [2000, 2001, 2002]
