import datetime

import pytest

from hydrorisk_core.cli import main
from hydrorisk_core.models import findings
from hydrorisk_core.models.floods import contradiction
from hydrorisk_core.readers.answers import Ambiguous
from hydrorisk_core.readers.peaks.reader import read_peaks_with_a_unit
from hydrorisk_core.readers.study_tables import read_for, with_record, with_table
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import locate, with_values
from tests.models.verdict.studies import embankment
from tests.samples import study_of

STUDY, POOL = study_of({"d": embankment()}), "dams.d.reservoir.pool_duration"
DAYS = [datetime.date(2001, 1, 1) + datetime.timedelta(days) for days in range(12 * 365)]


def taken(path, text, study=STUDY, **answers):
    read = read_for(
        study, locate(study, path), text, "file.csv", {key.replace("_", ":"): v for key, v in answers.items()}
    )
    return locate(with_table(study, path, read), path).value


def series(heading, value):
    return f"Date,{heading}\n" + "".join(f"{day},{value(day)}\n" for day in DAYS)


def test_daily_levels_give_a_duration_curve_for_each_month():
    def level(day):
        return -999 if (day.month, day.day) == (1, 31) else (35 + day.month + day.day / 10) / 0.3048

    rows = {row.share: row for row in taken(POOL, series("Elevation (ft)", level))}
    assert (rows[1].january, rows[0.5].january, rows[0].january) == pytest.approx((36.1, 37.55, 39), abs=1e-3)
    assert (rows[0.5].may, rows[0].december) == pytest.approx((41.6, 50.1), abs=1e-3)
    assert rows[0.5].highest == pytest.approx(50.1, abs=1e-3)


def test_a_daily_level_outside_the_reservoir_is_refused_by_its_line():
    with pytest.raises(ValueError, match="line 3: 0 m lies outside the reservoir"):
        taken(POOL, series("Reservoir level (m)", lambda day: 0 if day == DAYS[1] else 45))


def test_levels_that_miss_a_month_are_refused():
    with pytest.raises(ValueError, match="fewer than 28 days of June"):
        taken(POOL, series("Level (m)", lambda day: "" if day.month == 6 else 45))


def test_levels_in_feet_with_no_unit_are_asked_about_once():
    text = "Percent of time exceeded;Sept;Level\n100;130;140\n0;160;165\n"
    with pytest.raises(Ambiguous, match="Is it in ft"):
        taken(POOL, text)
    cells = [cell for row in taken(POOL, text, unit_level="ft") for cell in (row.share, row.september, row.level)]
    assert cells == pytest.approx([1, 39.624, 42.672, 0, 48.768, 50.292])


def test_months_are_read_by_name_or_by_number():
    rows = taken("dams.d.reservoir.flood_seasons", "Month,Floods\nApr,3\n5,7\nчервень,1\n")
    assert [(row.month, row.weight) for row in rows] == [("april", 3), ("may", 7), ("june", 1)]


def test_a_table_of_volumes_becomes_mean_inflows_over_the_duration():
    study = with_values(STUDY, {"dams.d.floods.duration": 50})
    rows = taken("dams.d.floods.table", "AEP,Volume (million m3)\n0.01,90\n0.0001,180\n", study)
    assert [row.discharge for row in rows] == pytest.approx([500, 1000])
    assert (
        taken("dams.d.floods.table", "AEP,Peak,50-h volume (million m3)\n0.01,9000,90\n0.0001,9900,180\n", study)
        == rows
    )
    with pytest.raises(ValueError, match="1-day inflow volume"):
        taken("dams.d.floods.table", "1-day inflow volumes\nAEP,Volume (million m3)\n0.01,90\n0.0001,180\n", study)


def test_daily_flows_give_the_largest_mean_over_the_duration():
    text = series(
        "Flow (m3/s)", lambda day: {100: 9, 101: 6, 102: 3}.get(day.timetuple().tm_yday, 1) * (day.year - 1950)
    )
    record = read_peaks_with_a_unit(text, "flows.csv", {}, duration=72)
    assert record.discharges == pytest.approx([6 * (year - 1950) for year in record.years])
    daily = with_record(STUDY, "d", read_peaks_with_a_unit(text, "flows.csv", {}))
    by_hours = {hours: with_values(daily, {"dams.d.floods.duration": hours}).dams["d"].floods for hours in (6, 24)}
    assert contradiction(by_hours[6]) == findings.DailyMeans(6)
    assert not isinstance(contradiction(by_hours[24]), findings.DailyMeans)


def test_each_file_of_an_import_is_a_shape(tmp_path):
    (tmp_path / "study.toml").write_text(files.dumps(STUDY), encoding="utf-8")
    for name, peak in (("May 1955", 4), ("PMF", 9)):
        (tmp_path / f"{name}.csv").write_text(f"Time (hours),Inflow\n0,0\n{peak},10\n30,0\n")
    shapes = map(str, sorted(tmp_path.glob("*.csv")))
    out = tmp_path / "out.toml"
    assert main(["import", str(tmp_path / "study.toml"), "dams.d.reservoir.shapes", *shapes, "-o", str(out)]) == 0
    found = files.load(out).dams["d"].reservoir.shapes.values()
    assert [(shape.name, shape.hydrograph[1].time) for shape in found] == [("May 1955", 4), ("PMF", 9)]
