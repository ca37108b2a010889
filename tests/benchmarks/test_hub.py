import pytest

from benchmarks.hub_rounds import HORIZONS, Hub
from episitrep import Panel
from episitrep.analysis.frames import forecast_frame
from episitrep.pipeline.loading import dataset_of


@pytest.fixture(scope="module")
def hub(data):
    return Hub.load(data / "hub")


@pytest.fixture(scope="module")
def forecaster():
    """Cases and deaths are forecast from the same panels, which are checked once."""
    datasets = {}

    def forecast(vintage, ends, measure):
        if ends[0] not in datasets:
            datasets[ends[0]] = dataset_of(Panel.from_frame(vintage))
        return forecast_frame(datasets[ends[0]], ends, measure)

    return forecast


@pytest.mark.parametrize(("measure", "target"), [("cases", 0.88), ("deaths", 1.0)])
def test_the_forecast_beats_the_hub_s_ensemble_with_honest_intervals(hub, forecaster, measure, target):
    made = hub.run(forecaster, measure)
    for horizon in HORIZONS:
        scores = hub.score(made, measure, horizon)
        assert scores.forecasts > 1100
        assert scores.relative_wis <= target
        assert scores.relative_log_wis <= target
        assert 0.45 <= scores.coverage_50 <= 0.55
        assert 0.92 <= scores.coverage_95 <= 0.98


def test_the_ensemble_scores_1_against_itself(hub):
    assert hub.score(hub.forecasts.query("target == 'case'"), "cases", 2).relative_wis == 1
