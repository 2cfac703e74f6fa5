import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hydrorisk_core as hr
from hydrorisk_core.methods.hydrology import Pools
from hydrorisk_core.study.placeholders import placeholders_of
from tests.john_martin import DAM, FOOT, john_martin

AEPS = 10.0 ** -np.arange(1, 6)
MEDIAN = np.array([3852.01, 3861.61, 3872.31, 3873.77, 3890.37])
EXPECTED = np.array([3852.34, 3862.37, 3872.44, 3874.90, 3893.52])
"""RMC-RFA's, in feet."""


@pytest.fixture(scope="module")
def study(public_data):
    return john_martin(public_data / "john-martin")


def curve(study, column):
    return (
        hr.assess(study)["reservoir.john_martin"].table("pool").filter(like=column).iloc[:5, 0].to_numpy(float) / FOOT
    )


def by_quadrature(folder):
    """In the files' own units, with fine classes of the starting pool. It shares nothing with the product."""
    levels, storages, outflows = pd.read_csv(folder / "reservoir.csv").to_numpy().T * [[1], [43_560], [1]]
    durations, floods = pd.read_csv(folder / "stage-duration.csv"), pd.read_csv(folder / "seasonality.csv")
    edges, scores = np.linspace(3789, 3863, 75), np.linspace(-3.5, 5, 200)
    above = sum(
        count * np.interp(edges, durations[month], durations.Probability, left=1, right=0)
        for month, count in zip(floods.month, floods.frequency, strict=True)
    )
    chances = -np.diff(above) / floods.frequency.sum()
    starts = np.interp((edges[1:] + edges[:-1]) / 2, levels, storages)[:, None]
    means = 10 ** stats.pearson3(0.7555, 3.5504, 0.3718).isf(stats.norm.sf(scores))
    pools, aeps = np.arange(3845, 3895, 0.05), 0
    for file in (files := sorted((folder / "hydrographs").iterdir())):
        rows = pd.read_csv(file)
        flows = rows.Flow.set_axis(pd.to_datetime(rows.Date + " " + rows.Time))
        hourly = flows.resample("h").mean().to_numpy()
        shape = hourly[:241] / np.convolve(hourly, np.ones(48) / 48).max()
        stored = highest = starts + 0 * means
        for inflow in shape[1:] + shape[:-1]:
            known = stored / 1800 - np.interp(stored, storages, outflows) + inflow * means
            stored = np.maximum(np.interp(known, storages / 1800 + outflows, storages), starts)
            highest = np.maximum(highest, stored)
        reached = np.interp(highest, storages, levels) + 1e-9 * scores
        aeps += chances @ stats.norm.sf([np.interp(pools, row, scores, left=-9) for row in reached]) / len(files)
    return np.interp(-np.log(AEPS), -np.log(aeps), pools)


def test_nothing_made_up_is_left_in_it(study):
    assert not placeholders_of(study, "john_martin")


def test_the_pool_matches_quadrature(study, public_data):
    assert curve(study, "with gate failures") == pytest.approx(by_quadrature(public_data / "john-martin"), abs=0.2)


def test_the_pool_matches_the_median_curve_of_rmc_rfa_but_lies_above_it_at_one_percent(study):
    gaps = curve(study, "with gate failures") - MEDIAN
    assert np.delete(gaps, 1) == pytest.approx(0, abs=0.6)
    # Quadrature differs there as well: see docs/verification.md.
    assert gaps[1] > 0


def test_the_pool_matches_the_expected_curve_of_rmc_rfa(study):
    assert curve(study, "Expected") == pytest.approx(EXPECTED, abs=2)


def test_a_gate_rate_a_weight_and_a_season_route_nothing_again(study, monkeypatch):
    def over_the_crest(changes):
        return hr.assess(hr.change(study, changes))["reservoir.john_martin"].figure("above_crest").value

    before = over_the_crest({})
    monkeypatch.setattr(Pools, "route", None)
    assert over_the_crest({f"{DAM}.spillway.outlets.free_crest.hoist_failure_rate": 0.05}) > 2 * before
    assert over_the_crest({f"{DAM}.reservoir.shapes.pmf.weight": 10}) > before
    assert over_the_crest({f"{DAM}.reservoir.flood_seasons.3.weight": 100}) != before
