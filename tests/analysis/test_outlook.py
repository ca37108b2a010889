import io
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from episitrep.analysis.context import Context
from episitrep.analysis.frames import forecast_frame
from episitrep.analysis.outlook import outlook
from episitrep.documents.encoding import from_json, to_json, to_plain
from episitrep.documents.forecast import ForecastRecord
from episitrep.errors import InputError
from episitrep.pipeline.replay import until
from episitrep.quality.check import check
from episitrep.render.tables import hubverse_csv
from episitrep.settings.dataset import DatasetSettings
from episitrep.settings.disease import Subject
from tests.counts import panel_of
from tests.epidemics import by_id, deaths_from, waves

CASES = waves(regions=4, weeks=30)
PANEL = panel_of(by_id(CASES), by_id(deaths_from(CASES)))
DATASET = check(PANEL)
NOW = outlook(DATASET)


def days_ago(days):
    return DATASET.date - timedelta(days=days)


def hubverse_of(dataset):
    heading = Context.of(dataset, DatasetSettings()).heading()
    return pd.read_csv(io.BytesIO(hubverse_csv(heading, outlook(dataset).forecasts)))


def entries(ahead, region="r0", **wanted):
    forecasts = to_plain(ahead.regions[region].track_record.forecasts)
    return [entry for entry in forecasts if wanted.items() <= entry.items()]


def test_the_frame_the_documents_and_the_hubverse_csv_agree():
    frame = forecast_frame(DATASET, measure="deaths")
    hubverse = hubverse_of(DATASET)
    assert ",".join(hubverse) == (
        "reference_date,location,horizon,target,target_end_date,output_type,output_type_id,value"
    )
    deaths = hubverse[hubverse["target"] == "wk inc death"]
    weeks = [week for region in NOW.regions.values() for week in region.forecast.deaths]
    assert len(frame) == len(DATASET.series) * 4 * 23
    assert frame["value"].tolist() == deaths["value"].tolist() == [q for w in weeks for q in w.quantiles]
    assert frame["target_end_date"].astype(str).tolist() == deaths["target_end_date"].tolist()


def test_admissions_are_named_as_the_hubs_name_them():
    admissions = replace(DATASET, subject=Subject("influenza", "admissions"))
    assert set(hubverse_of(admissions)["target"]) == {"wk inc hosp", "wk inc death"}


def test_a_week_s_end_may_be_a_date_a_timestamp_or_text():
    end = days_ago(-6)
    frames = [forecast_frame(DATASET, [given]) for given in (end, pd.Timestamp(end), end.isoformat())]
    assert all(frame.equals(frames[0]) for frame in frames)
    assert set(frames[0]["target_end_date"]) == {end}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"week_ends": []}, "list of one or more"),
        ({"week_ends": date(2021, 8, 8)}, "list of one or more"),
        ({"week_ends": ["soon"]}, "not a date"),
        ({"week_ends": [days_ago(0)]}, "Choose a day from 2021-08-02"),
        ({"week_ends": [days_ago(-43)]}, "to 2021-09-12"),
        ({"measure": "tests"}, "no measure 'tests'"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(arguments, message):
    with pytest.raises(InputError, match=message):
        forecast_frame(DATASET, **arguments)


def test_deaths_are_forecast_only_where_there_are_some():
    dataset = check(panel_of(CASES[0]))
    assert outlook(dataset).regions["a"].forecast.deaths is None
    with pytest.raises(InputError, match="no new deaths"):
        forecast_frame(dataset, measure="deaths")


def test_monthly_counts_get_no_weekly_forecast():
    dataset = check(panel_of(np.where(np.arange(361) % 30 == 0, 900, np.nan)))
    assert to_plain(outlook(dataset).regions["a"]) == {
        "forecast_reason": "The reports are 30 days apart, too far to forecast a week.",
        "forecast": None,
        "track_record": {"forecasts": [], "scores": [], "nowcasts": None},
    }
    with pytest.raises(InputError, match="every 30 days"):
        forecast_frame(dataset)


def test_a_stale_region_has_rows_in_the_frame_but_no_forecast_in_a_report():
    stopped = np.r_[CASES[0, :-20], np.zeros(20)]
    dataset = check(
        panel_of({"stopped": stopped, "empty": stopped * np.nan, "going": CASES[1]}, with_totals=False)
    )
    assert set(forecast_frame(dataset)["region"]) == {"stopped", "going"}
    assert [id for id, region in outlook(dataset).regions.items() if region.forecast] == ["going"]


def test_a_replayed_forecast_is_scored_against_what_was_reported():
    (entry,) = entries(NOW, measure="cases", horizon=2, reference_date=days_ago(21).isoformat())
    then = to_plain(outlook(check(until(PANEL, days_ago(21)))).regions["r0"].forecast.cases[1])
    assert entry["origin"] == "replayed"
    assert entry["observed"] == CASES[0, -14:-7].sum()
    assert (entry["target_end_date"], entry["median"]) == (then["target_end_date"], then["quantiles"][11])


def test_a_published_forecast_is_scored_as_it_was_published():
    record = from_json(to_json(outlook(check(until(PANEL, days_ago(10)))).record), ForecastRecord)
    record.cases["r0"][0][0] = [5] * 23
    (entry,) = entries(outlook(DATASET, [record]), measure="cases", origin="published")
    assert (entry["median"], entry["observed"]) == (5, CASES[0, -10:-3].sum())
    assert entry["wis"] == entry["observed"] - 5


def test_the_dataset_s_record_adds_up_its_regions_without_their_total():
    wanted = {"measure": "cases", "horizon": 1, "origin": "replayed"}
    (score,) = (one for one in to_plain(NOW.scores.scores) if wanted.items() <= one.items())
    scored = pd.DataFrame([entry for region in by_id(CASES) for entry in entries(NOW, region, **wanted)])
    assert score["forecasts"] == len(scored) == 4 * 8
    assert score["relative_wis"] == pytest.approx(
        scored["wis"].sum() / scored["baseline_wis"].sum(), abs=1e-3
    )
    held = scored["observed"].between(scored["lower_50"], scored["upper_50"])
    assert score["coverage_50"] == pytest.approx(held.mean(), abs=1e-3)
