import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrorisk_core.cli import main
from hydrorisk_core.readers.peaks.reader import read_peaks, read_peaks_with_a_unit
from tests.readers.test_tabular import workbook

USGS = (
    "# A gauge\nagency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\tgage_ht\n5s\t15s\t10d\t8s\t33s\t8s\n"
    "USGS\t01\t1889-00-00\t9000\t2,7,Bm\t\nUSGS\t01\t1950-03-01\t100\t\t3.1\n"
    "USGS\t01\t1950-10-01\t200\t5\t4\nUSGS\t01\t1952-04-01\t\t\t2\n"
)
WATSTORE = (
    "Z01234567                       USGS\nN01234567       A RIVER\n301234567       1889       900027\n"
    "301234567       19500301    100                3.10\n301234567       19501001    2005\n"
    "301234567       19520401                       2.00\n"
)
PLAIN = "Year,Flow (m3/s)\n" + "".join(f"{1990 + i},{100 + 3 * i * i}\n" for i in range(12))


@pytest.mark.parametrize("content", [USGS, USGS.replace("\t", ";"), WATSTORE])
def test_usgs_files_give_systematic_peaks_by_water_year(content):
    record = read_peaks(content, "gauge")
    assert (record.years, record.discharges, record.unit) == ([1950, 1951], [100, 200], "ft³/s")
    assert record.in_cubic_metres() == pytest.approx([2.8316846592, 5.6633693184])
    told = " ".join(record.notes)
    assert "historic (code 7): 1889" in told and "want of a discharge: 1952" in told


def test_a_record_without_a_unit_is_not_converted_until_one_is_given():
    with pytest.raises(ValueError, match="no unit"):
        read_peaks_with_a_unit("1990 1000\n1991 0\n", "gauge", {})
    record = read_peaks_with_a_unit("1990 1000\n1991 0\n", "gauge", {"unit:discharge": "cfs"})
    assert record.in_cubic_metres() == pytest.approx([28.316846592, 0])


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("Year,Q\n1990,1\n1990,2", "line 3: the year 1990 is already on line 2"),
        ("Year,Q\n1990,-12", "line 2.*negative"),
        ("Year,Q\n,5", "line 2.*no year"),
        (USGS + "USGS\t02\t1960-04-01\t5\t\t2\n", '"02" from line 8'),
        (WATSTORE + "307654321       19600301    100\n", "several sites.*line 7"),
        (WATSTORE + "301234567       19600301     1005\n", "line 7.*column 31"),
        (WATSTORE + "301234567       19600301   10\n", "line 7.*column 31"),
    ],
)
def test_a_faulty_record_is_refused_by_its_line(content, told):
    with pytest.raises(ValueError, match=told):
        read_peaks(content, "gauge")


@pytest.mark.parametrize(
    ("name", "count", "expected"),
    [
        ("guadalupe.txt", 44, {0.2: 41_156, 0.02: 122_093}),
        ("wabash.rdb", 141, {0.02: 297_710, 0.01: 318_738}),
        ("ontonagon.watstore.txt", 72, {0.01: 34_984}),
    ],
)
def test_public_gauges_give_their_log_pearson_quantiles(public_data, capsys, name, count, expected):
    flags = [f"--aep={aep}" for aep in expected]
    assert main(["floods", str(public_data / "peaks" / name), "--distribution", "log-pearson3", "--json", *flags]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["peaks"] == count
    assert {row["aep"]: row["discharge"] for row in printed["quantiles"]} == pytest.approx(expected, abs=0.5)


def test_the_guarantee_correction_raises_only_the_check_flood(tmp_path, capsys):
    (path := tmp_path / "peaks.csv").write_text(PLAIN)
    main(["floods", str(path), "--skew-ratio", "2", "--class", "I", "--guarantee-correction", "0.2", "--json"])
    printed = json.loads(capsys.readouterr().out)
    curve = {row["aep"]: row["discharge"] for row in printed["quantiles"]}
    assert printed["design_flood"]["discharge"] == pytest.approx(curve[0.001])
    assert printed["check_flood"]["discharge"] == pytest.approx(1.2 * curve[0.0001])


@pytest.mark.parametrize(
    ("content", "flags", "told"),
    [
        ("Year;Q\n1990;1,234", [], '--decimal ","'),
        (PLAIN, ["--aep", "5"], "--aep is 5"),
        (PLAIN, ["--skew-ratio", "nan"], "Cs/Cv is nan"),
        (PLAIN, ["--class", "I", "--guarantee-correction", "0.3"], "between 0 and 0.2"),
    ],
)
def test_bad_input_exits_2_with_the_fix(tmp_path, capsys, content, flags, told):
    (path := tmp_path / "peaks.csv").write_text(content)
    assert main(["floods", str(path), *flags]) == 2
    assert told in capsys.readouterr().err


SAMPLES = [USGS.encode(), WATSTORE.encode(), PLAIN.encode(), b"1990 5\n1991 6", workbook(a=[["Year", "Q"], [1990, 5]])]
SCRAPS = st.binary(max_size=4) | st.text('\n\t ,;"#%/-.e19()м²', max_size=6).map(str.encode)


@settings(max_examples=500, deadline=2000)
@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 20), SCRAPS), max_size=5))
def test_damaged_input_gives_a_record_or_a_value_error(content, damage):
    for place, lost, scrap in damage:
        start = place % (len(content) + 1)
        content = content[:start] + scrap + content[start + lost :]
    with contextlib.suppress(ValueError):
        assert min(read_peaks(content, "gauge").discharges) >= 0


DATED = "Date,Flow (m3/s)\n" + "".join(f"{year}-04-01,{300 + year % 17 * 20}\n" for year in range(1980, 2010))


def test_dated_volumes_of_another_duration_are_refused_and_are_not_taken_for_peaks_in_silence():
    text = f"Annual maximum 3-day mean flow\n{DATED}"
    with pytest.raises(ValueError, match="critical duration is 24 hours"):
        read_peaks_with_a_unit(text, "f.csv", {}, 24)
    assert "taken as peaks" in read_peaks_with_a_unit(text, "f.csv", {}).notes[-1]


def test_a_site_that_is_named_once_holds_for_its_block():
    def block(site, years, flow):
        return "".join(f"{site * (year == years[0])},{year},{flow + year % 7}\n" for year in years)

    text = "Site,Year,Flow (m3/s)\n" + block("A", range(1960, 1980), 100) + block("B", range(1980, 2000), 900)
    assert read_peaks(text, "f.csv", {"site": "A"}).years == list(range(1960, 1980))


def test_a_year_of_two_digits_is_not_put_into_this_century():
    with pytest.raises(ValueError, match="Write it as 14 Feb 2001"):
        read_peaks("[AM Values]\n14 Feb 85, 9.0, 0.1\n[END]\n", "f.am")
