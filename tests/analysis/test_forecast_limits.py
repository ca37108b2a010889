"""Short, broken and ended series, from the published counts to the forecast."""

import numpy as np
import pytest

from episitrep.analysis.forecasts import LEADS, are_current, forecast_dataset, reasons_to_withhold
from episitrep.models.scoring import MEDIAN, interval
from episitrep.quality.check import check
from tests.counts import NAN, panel_of, weekly_totals
from tests.epidemics import reported_on

POINT_SOURCE = [2, 14, 55, 38, 11, 3]


def forecast(series, **more):
    return forecast_dataset(check(panel_of(series, **more)), "cases", LEADS).quantiles[0, 0]


def weekly(totals):
    return np.array([[NAN] * 6 + [total] for total in totals]).ravel()[6:]


def reason(series, **more):
    return reasons_to_withhold(check(panel_of(series, **more)), "cases")[0]


def test_three_weekly_reports_are_forecast_at_their_level():
    assert forecast(weekly([892, 1005, 996]))[:, MEDIAN] == pytest.approx(1000, rel=0.1)


@pytest.mark.parametrize("gap", [1, 2, 3, 5, 30])
@pytest.mark.parametrize("since", [1, 2, 3, 4])
def test_a_gap_in_weekly_reports_does_not_move_the_forecast(gap, since):
    series = weekly([1000] * 8 + [NAN] * gap + [1000] * since)
    assert forecast(series)[:, MEDIAN] == pytest.approx(1000, rel=0.1)


def test_the_change_across_a_gap_is_not_one_week_s_growth():
    medians = forecast(weekly([400] * 6 + [NAN] * 3 + [1000]), period=7)[:, MEDIAN]
    assert (medians > 900).all()
    assert (medians < 1000 * 2.5 ** (np.arange(1, 5) / 4)).all()


def test_one_zero_after_months_of_reports_is_not_the_end():
    quantiles = forecast(weekly([2000] * 30 + [0]), omits_zeros=True)
    assert quantiles[-1, MEDIAN] == pytest.approx(2000, rel=0.2)


def test_a_report_that_lacks_most_of_its_sources_is_not_followed():
    lower, upper = interval(forecast(weekly([800] * 12 + [160]))[0], 95)
    assert 160 < lower < 800 < upper


@pytest.mark.parametrize("factor", [0.4, 0.7, 1.3, 2.0])
@pytest.mark.parametrize("weeks", [4, 5, 8])
def test_a_young_series_that_keeps_growing_or_falling_is_forecast_to_go_on(factor, weeks):
    totals = (300 * factor ** np.arange(1 - weeks, 1)).round()
    quantiles = forecast(weekly(totals))[0]
    lower, upper = interval(quantiles, 80)
    assert 0.35 < np.log(quantiles[MEDIAN] / 300) / np.log(factor) < 1
    assert lower < 300 * factor < upper


def test_steady_regions_stay_at_their_levels_however_unlike_their_rates():
    levels = {"low": 100, "high": 10_000}
    panel = panel_of({id: weekly([level] * 6) for id, level in levels.items()}, with_totals=False)
    medians = forecast_dataset(check(panel), "cases", LEADS).quantiles[0, :, -1, MEDIAN]
    assert medians == pytest.approx(list(levels.values()), rel=0.01)


def as_published(daily, timetable, generator):
    days = np.arange(len(daily))
    if timetable == "daily":
        return daily
    if timetable == "workdays":
        return reported_on(daily, days[::-1] % 7 < 5)
    totals = weekly_totals(daily)
    if timetable == "weekly with gaps":
        totals[14:-14][generator.random(len(totals[14:-14])) < 0.25] = NAN
    return totals[6:]


@pytest.mark.parametrize("timetable", ["daily", "workdays", "weekly", "weekly with gaps"])
@pytest.mark.parametrize("weeks", [2, 3, 4, 5, 6, 7, 9, 14, 30, 60, 130])
def test_a_steady_series_is_forecast_near_its_level(timetable, weeks):
    generator = np.random.default_rng(weeks)
    level = 10 ** generator.uniform(2.3, 6)
    daily = generator.poisson(level / 7, 7 * weeks).astype(float)
    quantiles = forecast(as_published(daily, timetable, generator))
    lower, upper = interval(quantiles, 95)
    assert quantiles[:, MEDIAN] == pytest.approx(level, rel=0.25)
    assert (lower < level).all()
    assert (level < upper).all()
    assert upper[0] < 3 * level


@pytest.mark.parametrize("size", [1, 30])
@pytest.mark.parametrize("before", [0, 20])
@pytest.mark.parametrize("after", [3, 6, 16, 35, 90])
def test_a_point_source_that_is_over_is_forecast_at_about_none(size, before, after):
    quantiles = forecast([0] * before + [size * cases for cases in POINT_SOURCE] + [0] * after)
    assert (quantiles[:, MEDIAN] < 1).all()
    assert (interval(quantiles, 95)[1] < 30).all()


@pytest.mark.parametrize("outbreak", [[120], [10, 100, 300, 150]])
@pytest.mark.parametrize("after", [2, 5])
def test_weeks_of_zeros_after_a_brief_outbreak_are_believed(outbreak, after):
    quantiles = forecast(weekly([0, 0, *outbreak, *[0] * after]))
    assert (interval(quantiles, 95)[1] < 30).all()


def test_a_burst_that_is_tapering_is_forecast_from_its_last_days():
    assert (forecast([3, 14, 22, 10, 4, 3, 2, 1, 1])[:, MEDIAN] < 10).all()


@pytest.mark.parametrize(
    ("series", "words"),
    [
        ([NAN] * 30, "no usable report"),
        ([50] * 30 + [NAN] * 30, "have stopped"),
        ([50] * 13, "under two weeks"),
        ([0] * 30 + [1] + [0] * 9, "under 5 cases in all"),
        ([0] * 30 + POINT_SOURCE, "within the last week"),
        (([NAN] * 13 + [70]) * 5, "14 days apart"),
    ],
)
def test_a_report_withholds_a_forecast_with_its_reason(series, words):
    dataset = check(panel_of({"a": series, "b": [50] * len(series)}, with_totals=False))
    assert words in reasons_to_withhold(dataset, "cases")[0]
    assert not are_current(dataset, "cases")[0]


@pytest.mark.parametrize("series", [[50] * 14, weekly([9, 7]), [0] * 40, [1] + [0] * 40, [0.01] * 40])
def test_little_is_enough_where_it_says_something(series):
    assert reason(series) is None


@pytest.mark.parametrize(
    ("outbreak", "zeros"), [([5, 40, 90, 30, 8, 2], 8), ([80, 150, 60], 14), ([300], 35)]
)
def test_a_file_that_opens_on_a_point_source_has_not_stopped_reporting(outbreak, zeros):
    (series,) = check(panel_of(outbreak + [0] * zeros)).series
    assert (series.status, series.cases.last) == ("ok", len(outbreak) + zeros - 1)
    assert forecast(outbreak + [0] * zeros)[:, -2].max() < 10


@pytest.mark.parametrize("series", [weekly([20] * 20 + [300]), [3] * 40 + [282]])
def test_the_range_after_a_jump_holds_both_a_backlog_and_a_surge(series):
    lower, upper = interval(forecast(series), 95)
    assert (lower < 20).all()
    assert (upper > 300).all()


@pytest.mark.parametrize(("newest", "median"), [(0, 14), (1, 14), (10, 70)])
def test_incomplete_days_can_raise_the_forecast_but_not_lower_it(newest, median):
    quantiles = forecast([2] * 60 + [newest] * 10, incomplete_days=10)
    assert quantiles[0, MEDIAN] == pytest.approx(median, rel=0.1)
    assert quantiles[0, 1] < 14


def test_a_point_source_that_came_and_went_in_the_incomplete_days_is_not_carried_on():
    series = [1] + [0] * 30 + [3, 20, 25, 8, 3, 1, 1]
    assert forecast(series, incomplete_days=10)[:, MEDIAN].max() < 5


@pytest.mark.parametrize("weeks", [(56, 377), (30, 360), (12, 140, 1700), (0, 0, 0, 30, 360)])
def test_a_young_outbreak_that_grows_fast_is_not_forecast_to_fall_back(weeks):
    dataset = check(panel_of(weekly_totals(np.repeat(weeks, 7) / 7).round()))
    assert forecast_dataset(dataset, "cases", LEADS).quantiles[0, 0, 0, 11] > weeks[-1]


def test_a_file_that_opens_on_a_short_outbreak_is_believed_when_it_ends():
    dataset = check(panel_of([14, 12, 4, *[0] * 12]))
    quantiles = forecast_dataset(dataset, "cases", LEADS).quantiles[0, 0]
    assert quantiles[:, 11].max() < 2 and quantiles[:, 21].max() < 30
