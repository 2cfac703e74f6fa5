import json

import numpy as np
import pytest
from scipy import stats

from hydrorisk_core.analyses.catalogue import analyse
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.cli import main
from hydrorisk_core.decisions.target import Target
from hydrorisk_core.decisions.uncertainty import uncertainty
from hydrorisk_core.methods import allowed_fits
from hydrorisk_core.models import findings
from hydrorisk_core.models.pool.routed_dam import routed_dam
from hydrorisk_core.readers.peaks.reader import read_peaks_with_a_unit
from hydrorisk_core.readers.study_tables import read_for, with_record, with_table
from hydrorisk_core.study import files
from hydrorisk_core.study.paths import locate, with_values
from tests.models.basin.rivers import plain_dam
from tests.models.verdict.studies import verdict_of
from tests.samples import study_of

LOGS = stats.norm(2.7, 0.2).ppf((np.random.default_rng(0).permutation(25) + 0.5) / 25)
RECORD = [{"year": 1990 + row, "discharge": float(10**value)} for row, value in enumerate(LOGS)]
LOGNORMAL = {"record": RECORD, "distribution": "bulletin-17c", "regional_skew": 0, "regional_skew_error": 0.01}
FLOODS, AT = Subject("floods", "d"), "dams.d.floods"
USGS = "agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\n5s\t15s\t10d\t8s\t33s\nUSGS\t1\t1900-04-01\t3000\t7\n" + "".join(
    f"USGS\t1\t{row['year']}-04-01\t{row['discharge']:.0f}\t{'3' if row['year'] == 1991 else ''}\n" for row in RECORD
)


def fitted_study(capacity=1500, **floods):
    return study_of({"d": plain_dam(capacity, 1, strength=(103.3, 0.005)) | {"floods": LOGNORMAL | floods}})


def test_a_records_sampling_error_takes_the_mean_above_the_limit_with_nothing_declared():
    study = fitted_study()
    whole = verdict_of(study).whole
    destroying = stats.norm(LOGS.mean(), LOGS.std(ddof=1)).isf(whole.account.bounds.probability)
    students = stats.t(24, LOGS.mean(), LOGS.std(ddof=1) * np.sqrt(1 + 1 / 25)).sf(destroying)
    assert whole.account.bounds.upper < whole.account.limit < students
    assert whole.mean.probability == pytest.approx(students, rel=0.05)
    assert verdict_of(study).standing == "above"
    assert (
        routed_dam(study.dams["d"]).by_the_record[0].exceedances[-1] > routed_dam(study.dams["d"]).pool.exceedances[-1]
    )


def test_fits_that_cannot_be_sampled_clear_neither_the_dam_nor_the_next(monkeypatch):
    monkeypatch.setattr(allowed_fits, "_LEAST_SHARE", 2.0)
    upper = plain_dam(9000, 1, downstream="e", breach={"depth": 15}) | {"floods": LOGNORMAL | {"regional_skew": 0.07}}
    study = study_of({"d": upper, "e": plain_dam(2500, 1)})
    assert [verdict_of(study, key).standing for key in "de"] == ["unknown"] * 2
    assert "does not converge" in analyse(study, Subject("overview")).summary
    for subject in (FLOODS, Subject("reservoir", "d")):
        result = analyse(study, subject)
        assert (
            all(table.rows for table in result.tables) and all(chart.plot for chart in result.charts) and result.steps
        )


def test_a_low_percentile_of_the_flood_curve_clears_no_dam():
    assert verdict_of(fitted_study(percentile=0.05)).standing == "unknown"


def test_the_range_holds_the_record_and_says_how_much_it_causes():
    study, target = fitted_study(), Target(Subject("overview"), "failure.d")
    alone = uncertainty(study, target, 64)
    assert alone.figure("record_share").value == 100 and alone.figure("high").value > 30 * alone.figure("low").value
    study = with_values(study, {"uncertainty": [{"path": f"{AT}.size_factor", "error_factor": 1.5}]})
    score = stats.norm.isf(target.of(study).value)
    of_the_record, of_the_size = 1 / 25 + score**2 / 48, (np.log10(1.5) / 1.645 / LOGS.std(ddof=1)) ** 2
    share = 100 * of_the_record / (of_the_record + of_the_size)
    assert uncertainty(study, target, 256).figure("record_share").value == pytest.approx(share, abs=10)


def test_each_distribution_is_tried_on_the_record_and_on_the_dam():
    result = analyse(study := fitted_study(), FLOODS)
    by_name = {name: chance for name, chance, *_ in result.table("by_distribution").rows}
    assert (
        by_name["Gumbel"]
        == verdict_of(with_values(study, {f"{AT}.distribution": "gumbel"})).whole.account.bounds.probability
    )
    errors = {name: error for name, _, error, *_ in result.table("closeness").rows}
    assert len(errors) == 5 and [row[2] for row in result.table("changes").rows] == ["Not found"] * 2


def test_a_rising_record_draws_a_warning():
    rising = [{"year": 1990 + row, "discharge": float(10**value)} for row, value in enumerate(sorted(LOGS))]
    assert any("a trend: the peaks rise" in told for told in analyse(fitted_study(record=rising), FLOODS).warnings)


def test_a_default_distribution_is_an_assumption():
    chosen, left = fitted_study(), with_values(fitted_study(), {f"{AT}.distribution": None})
    assert [any(place.key == "distribution" for place in analyse(each, FLOODS).assumed) for each in (chosen, left)] == [
        False,
        True,
    ]


def test_a_curve_that_leaves_out_a_great_historic_flood_clears_no_dam():
    study = fitted_study(9000, distribution="gumbel")
    assert verdict_of(study).standing == "within"
    assert verdict_of(with_values(study, {f"{AT}.historic": [{"year": 1900, "discharge": 8000}]})).standing == "unknown"


def span(first, last, discharge):
    return [{"first_year": first, "last_year": last, "discharge": discharge}]


@pytest.mark.parametrize(
    ("floods", "gap"),
    [
        ({"historic": [{"year": 1800, "discharge": 1100}]}, findings.ThresholdMissing),
        ({"thresholds": span(1850, 1989, 600)}, findings.ThresholdContradicted),
        (
            {
                "distribution": "gumbel",
                "thresholds": span(1920, 1989, 1500),
                "historic": [{"year": 1930 + row, "discharge": 1700} for row in range(5)],
            },
            findings.HistoryContradictsCurve,
        ),
    ],
)
def test_doubtful_history_clears_no_dam(floods, gap):
    study = fitted_study(9000, **floods)
    assert gap in {type(line.gap) for line in verdict_of(study).whole.account.ledger.lines}
    assert "has no verdict" in analyse(study, Subject("overview")).summary


@pytest.mark.parametrize("code", "34")
def test_a_peak_that_was_no_such_flood_does_not_contradict_the_curve(code):
    record = [*RECORD, {"year": 2020, "discharge": 50_000, "codes": code}]
    assert verdict_of(fitted_study(9000, record=record)).standing == "within"


def test_prehistoric_floods_are_read_from_a_table():
    study, path = fitted_study(thresholds=span(-2000, 1989, 3000)), f"{AT}.historic"
    table = read_for(
        study, locate(study, path), "Year,Lower (m3/s),Upper (m3/s)\n-1200,3100,4000\n850,3200,\n", "pasted"
    )
    floods = with_table(study, path, table).dams["d"].floods.historic
    assert [(each.year, each.discharge, each.highest) for each in floods] == [(-1200, 3100, 4000), (850, 3200, None)]


def test_a_usgs_file_brings_its_codes_into_the_study_and_the_terminal(tmp_path, capsys):
    study = with_record(fitted_study(), "d", read_peaks_with_a_unit(USGS.encode(), "peaks.rdb", {}))
    floods = files.loads(files.dumps(study)).dams["d"].floods
    assert [(each.year, each.discharge) for each in floods.historic] == [(1900, pytest.approx(3000 * 0.3048**3))]
    assert [(each.year, each.codes) for each in floods.record if each.codes] == [(1991, "3")]
    assert {"Historic floods", "Threshold, assumed"} <= {
        trace["name"] for trace in analyse(study, FLOODS).chart("years").plot["data"]
    }
    (path := tmp_path / "peaks.rdb").write_text(USGS)
    main(["floods", str(path), "--distribution", "bulletin-17c", "--threshold", "1880:1989:2500", "--json"])
    data = json.loads(capsys.readouterr().out)
    assert (data["peaks"], data["years"], data["low_outliers"]) == (25, 110 + 24, 0)


@pytest.mark.parametrize(
    ("floods", "message"),
    [
        ({"historic": [{"year": 1900, "discharge": 900, "highest": 800}]}, "historic.1.highest is 800"),
        ({"historic": [{"year": 1990, "discharge": 900}]}, "historic.1.year is 1990, which has a flood already"),
        (
            {"thresholds": [{"first_year": year, "last_year": 1950, "discharge": 900} for year in (1900, 1940)]},
            "thresholds.2 overlaps row 1",
        ),
        ({"thresholds": span(1850, 9999, 2000)}, "thresholds.1.last_year is 9999, which has not come yet"),
        ({"regional_skew_error": None}, "regional_skew_error is missing"),
        ({"record": None, "moments": {"mean": 500, "cv": 0.5}}, "Bulletin 17C needs a record"),
    ],
)
def test_floods_that_cannot_be_name_their_row(floods, message):
    with pytest.raises(ValueError, match=message):
        fitted_study(**floods)
