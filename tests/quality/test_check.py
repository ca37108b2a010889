"""The checks that need a whole series. Those made while reading are tested with the readers."""

import numpy as np
import pytest

import episitrep
from episitrep.quality.check import check
from episitrep.settings.disease import Subject
from tests.counts import NAN, day, panel_of, row_of, rows_of, weekly_totals

FLAT = np.full(70, 100.0)


def flat_but(at, value):
    series = FLAT.copy()
    series[at] = value
    return series


def median_forecast(cases):
    frame = episitrep.forecast(panel_of(cases))
    assert (frame["value"] >= 0).all()
    return frame[frame["quantile"] == 0.5]["value"].iloc[0]


@pytest.mark.parametrize("method", ["2020", "2021"])
@pytest.mark.parametrize("at", [-1, -4, -9])
def test_a_hugely_negative_day_is_flagged_and_bends_nothing(method, at):
    row = row_of(flat_but(at, -4000), method=method)
    assert (row["cases"], row["flags"]) == (2900, ["correction"])
    assert (row["rho7"], row["cases_14d"]) == pytest.approx((1, 1400))
    assert "rho7" in row["flag_details"][0]["affects"]
    assert median_forecast(flat_but(at, -4000)) == pytest.approx(700, rel=0.1)


def test_a_total_that_slips_for_a_day_is_not_followed_by_a_surge():
    totals = FLAT.cumsum()
    totals[-5] = 0
    row = row_of(totals, cumulative=True)
    assert (row["cases"], row["cases_14d"], row["flags"]) == (7000, 1400, ["correction"])


def test_the_last_fortnight_never_holds_more_than_a_corrected_total():
    row = row_of(np.r_[np.ones(40), np.full(10, 30), -210])
    assert row["cases_14d"] <= row["cases"] == 130


def test_a_total_that_restarts_keeps_its_recent_counts():
    row = row_of(np.r_[FLAT.cumsum(), 100, 200, 300], cumulative=True)
    assert (row["cases"], row["cases_14d"], row["flags"]) == (300, 1400, ["correction"])


def test_an_old_correction_is_recorded_but_marks_no_figure():
    assert [(flag["name"], flag["affects"]) for flag in row_of(flat_but(20, -50))["flag_details"]] == [
        ("correction", [])
    ]


@pytest.mark.parametrize("at", [-1, -3, -10])
def test_a_backlog_stays_in_the_total_and_drives_neither_rho_nor_the_forecast(at):
    row = row_of(flat_but(at, 3000))
    assert (row["cases"], row["cases_14d"], row["flags"]) == (9900, 4300, ["jump" if at == -1 else "backlog"])
    assert row["rho7"] == pytest.approx(1)
    assert median_forecast(flat_but(at, 3000)) == pytest.approx(700, rel=0.1)


def test_edition_2020_takes_a_backlog_as_it_comes():
    assert row_of(flat_but(-3, 3000), method="2020")["rho7"] > 2


@pytest.mark.parametrize(
    "series",
    [
        np.round(2 * 1.5 ** np.arange(25)),
        np.tile([300, 100, 100, 100, 100, 0, 0], 10),
        np.r_[np.zeros(30), 45],
    ],
    ids=["explosive growth", "Monday after a weekend", "a first cluster"],
)
def test_what_has_another_explanation_is_no_backlog(series):
    assert "backlog" not in row_of(series)["flags"]


@pytest.mark.parametrize("filler", [0, NAN])
def test_last_days_of_zeros_or_blanks_are_pending(filler):
    row = row_of(flat_but(slice(-3, None), filler))
    assert (row["status"], row["last_date"], row["flags"]) == ("ok", day(66), ["pending"])
    assert (row["rho7"], row["cases_14d"]) == pytest.approx((1, 1400))


def test_zeros_after_a_few_cases_are_true():
    row = row_of(np.r_[np.tile([1, 0, 2, 0, 1], 10), np.zeros(20)])
    assert (row["status"], row["cases_14d"], row["risk"], row["flags"]) == ("ok", 0, "low", [])


def test_a_source_that_omits_zeros_has_final_zeros():
    assert row_of(flat_but(slice(-3, None), 0), omits_zeros=True)["last_date"] == day(69)


@pytest.mark.parametrize("filler", [0, NAN])
def test_a_region_that_stopped_is_stale_and_has_no_verdict(filler):
    row = rows_of(panel_of({"a": flat_but(slice(-25, None), filler), "b": FLAT}, population=1e8))["a"]
    assert (row["status"], row["last_date"], row["flags"]) == ("stale", day(44), ["stale"])
    assert [row[name] for name in ("risk", "biocom_degree", "trend")] == [None] * 3


def test_a_region_with_no_counts_has_no_figures():
    row = rows_of(panel_of({"a": np.full(70, NAN), "b": FLAT}))["a"]
    assert (row["status"], row["cases"], row["a14"], row["last_date"]) == ("no_data", None, None, None)


def test_a_missing_day_is_estimated_and_flagged_but_not_added_to_the_total():
    row = row_of(flat_but(-5, NAN))
    assert (row["cases"], row["cases_14d"], row["flags"]) == (6900, 1400, ["gap"])


def test_a_long_gap_leaves_the_figures_that_need_it_unknown():
    row = row_of(flat_but(slice(-14, -4), NAN))
    assert (row["cases_14d"], row["rho7"], row["risk"], row["flags"]) == (None, None, None, ["gap"])


@pytest.mark.parametrize("filler", [0, NAN])
@pytest.mark.parametrize("days_after", [0, 3])
def test_a_daily_series_that_turns_weekly(filler, days_after):
    series = np.r_[FLAT, weekly_totals(FLAT[:42]), np.full(days_after, NAN)]
    row = row_of(np.where(np.isnan(series), filler, series))
    assert (row["cadence_days"], row["last_date"], row["flags"]) == (7, day(111), [])
    assert (row["rho7"], row["cases_14d"]) == pytest.approx((1, 1400))


def test_monthly_reports_give_totals_but_no_fortnight():
    series = np.full(181, NAN)
    series[::30] = 500
    row = row_of(series)
    assert (row["cases"], row["cases_14d"], row["rho7"], row["flags"]) == (3500, None, None, ["infrequent"])


def test_incomplete_days_are_in_the_total_and_out_of_the_indicators():
    row = row_of(flat_but(slice(-7, None), 10), incomplete_days=7)
    assert (row["cases"], row["last_date"], row["flags"]) == (6370, day(62), ["incomplete"])
    assert row["rho7"] == pytest.approx(1)


def test_deaths_that_stop_do_not_make_a_region_stale():
    row = row_of(FLAT, flat_but(slice(-30, None), NAN) / 50)
    assert (row["status"], row["deaths"], row["cfr"], row["flags"]) == ("ok", 80, None, ["deaths_stale"])


def test_without_a_population_rates_are_null_and_the_rest_works():
    row = row_of(FLAT, population=None)
    assert [row[name] for name in ("attack_rate", "a14", "epg", "risk")] == [None] * 4
    assert (row["cases_14d"], row["rho7"], row["trend"]) == (1400, 1, "stable")


@pytest.mark.parametrize("subject", [Subject(), Subject("cholera"), Subject("COVID-19", "admissions")])
def test_covid_thresholds_apply_to_nothing_else(subject):
    panel = panel_of(FLAT * 10, FLAT / 10, subject=subject)
    row = rows_of(panel)["a"]
    assert [row[name] for name in ("risk", "biocom_degree", "epg_estimated")] == [None] * 3
    assert rows_of(panel, risk_limits=(1000, 2000, 3000))["a"]["risk"] == "moderate"


def test_the_first_weekly_report_is_whole():
    dataset = check(panel_of(weekly_totals(FLAT)[6:]))
    assert np.nansum(dataset.series[0].cases.daily) == pytest.approx(7000)


@pytest.mark.parametrize(
    "series",
    [([140] * 5 + [0, 0]) * 9 + [1400, 140, 140], [1, 0] * 30 + [500] + [1, 0] * 2],
    ids=["on a Monday that never catches up", "among sporadic cases"],
)
def test_a_backlog_is_seen_where_zeros_are_usual(series):
    row = row_of(series)
    assert row["flags"] == ["backlog"]
    assert row["rho7"] == pytest.approx(1, abs=0.15)


def test_a_leap_in_the_newest_weekly_report_is_flagged_and_counted():
    row = row_of(weekly_totals(np.repeat([20] * 12 + [400], 7) / 7))
    assert (row["flags"], row["trend"]) == (["jump"], "rising")
    assert row["rho7"] > 3


def test_a_weekly_report_that_comes_early_is_no_surge():
    weeks = np.nan_to_num(weekly_totals(np.full(42, 1000.0)))
    row = row_of(np.r_[FLAT * 10, weeks, 0, 0, 0, 0, 5000])
    assert (row["rho7"], row["cadence_days"]) == (pytest.approx(1), 7)


@pytest.mark.parametrize("outbreak", [[1, 5, 12, 20, 9, 4, 2], [6]])
def test_a_small_outbreak_that_has_ended_is_not_stale(outbreak):
    row = row_of(outbreak + [0] * 30)
    assert (row["status"], row["cases_14d"]) == ("ok", 0)


def dormant(before, after):
    """A running total of 20 days, no report for 400, and then the new outbreak's."""
    return np.r_[np.cumsum(before), np.full(400, NAN), sum(before) + np.cumsum(after)]


def test_the_first_cases_of_a_new_outbreak_are_not_spread_over_the_years_before():
    row = row_of(dormant([1, 2, 3, *[0] * 17], [3, 1, 2]), cumulative=True)
    assert (row["cases"], row["cases_7d"], row["cases_14d"]) == pytest.approx((12, 6, 6))


def test_a_new_outbreak_that_opens_on_a_large_total_has_no_count_for_the_week():
    row = row_of(dormant([1, 2, 3, *[0] * 17], [90, 1, 2]), cumulative=True)
    assert (row["cases"], row["cases_7d"]) == (99, None)


def test_a_source_that_stopped_while_it_had_cases_catches_up():
    row = row_of(dormant([2] * 20, [802, 2, 2]), cumulative=True)
    assert row["cases_7d"] == pytest.approx(14)


def test_a_lone_case_that_is_taken_back_leaves_none_in_the_fortnight():
    row = row_of([1, *[NAN] * 6, 0], cumulative=True)
    assert (row["cases"], row["cases_14d"]) == (0, 0)
