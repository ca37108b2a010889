import numpy as np
import pytest

from episitrep.analysis.backtest import backtest
from episitrep.analysis.frames import forecast_frame
from episitrep.documents.backtest import MODELS
from episitrep.errors import InputError
from episitrep.pipeline.replay import earlier_weeks
from episitrep.quality.check import check
from tests.counts import panel_of, weekly_totals
from tests.epidemics import by_id, deaths_from, waves

CASES = waves(regions=3, weeks=30)


def run(cases, weeks):
    panel = panel_of(by_id(cases))
    return backtest(check(panel), earlier_weeks(panel, weeks), "cases")


@pytest.mark.parametrize("measure", ["cases", "deaths"])
@pytest.mark.parametrize("future", [0, -5000, 1e6, np.nan])
def test_changing_the_data_after_the_forecast_date_changes_nothing(measure, future):
    def made_a_week_ago(cases, deaths):
        (then,) = earlier_weeks(panel_of(by_id(cases), by_id(deaths)), 1)
        return forecast_frame(then, measure=measure)

    # The spike and the zeros would be read differently by a cleaning that could see the days after them.
    counts = np.array([CASES, deaths_from(CASES)])
    counts[:, 0, -9] *= 20
    counts[:, 1, -13:-7] = 0
    changed = counts.copy()
    changed[..., -7:] = future
    assert made_a_week_ago(*changed).equals(made_a_week_ago(*counts))


def test_every_model_is_scored_on_each_week_that_has_ended():
    result = run(CASES, 5)
    assert [result.weeks["forecast", horizon].forecasts for horizon in (1, 2, 3, 4)] == [15, 12, 9, 6]
    assert set(result.weeks) == {(model, horizon) for model in MODELS for horizon in (1, 2, 3, 4)}
    assert result.days["gompertz_2021", 5].forecasts == result.days["gompertz_2020", 5].forecasts == 15


def test_the_baseline_s_error_is_the_change_from_one_week_to_the_next():
    totals = CASES.reshape(3, -1, 7).sum(axis=2)
    scores = run(CASES, 2).weeks["no_change", 1]
    assert scores.absolute_error == pytest.approx(np.abs(np.diff(totals[:, -3:])).mean())
    assert scores.relative_wis == 1


def test_the_weekday_correction_of_edition_2021_shows_on_the_first_day():
    assert run(CASES, 5).days["gompertz_2021", 1].relative_wis < 1


def test_weekly_counts_are_scored_by_week_only():
    result = run([weekly_totals(one) for one in CASES], 2)
    assert ("gompertz_2021", 1) in result.weeks
    assert not result.days


def test_too_short_a_history_says_what_is_needed():
    with pytest.raises(InputError, match="at least three weeks"):
        run(CASES[:, :20], 26)
