"""A dataset's forecasts and their track record, as a report publishes them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import cast

import numpy as np

from episitrep.analysis.forecasts import (
    HORIZONS,
    LEADS,
    are_current,
    are_frequent,
    are_reporting,
    forecast_dataset,
    measures_of,
    pool_of,
    reasons_to_withhold,
    reports_of,
)
from episitrep.analysis.nowcast_record import nowcast_scores
from episitrep.analysis.track_record import Round, track_record
from episitrep.dataset import Dataset
from episitrep.documents.encoding import known_numbers
from episitrep.documents.forecast import (
    Forecast,
    ForecastRecord,
    ForecastWeek,
    Origin,
    Quantiles,
    Recorded,
    RegionOutlook,
    Scores,
    Target,
)
from episitrep.models.arrays import WEEK, Floats
from episitrep.models.forecast.baseline import no_change
from episitrep.models.forecast.reports import Reports
from episitrep.models.scoring import QUANTILE_LEVELS

TRACKED_WEEKS = 8


@dataclass(frozen=True)
class Outlook:
    regions: Mapping[str, RegionOutlook]
    """By region id."""
    scores: Scores
    """The track record of the dataset."""
    record: ForecastRecord

    @property
    def forecasts(self) -> dict[str, Forecast]:
        return {id: region.forecast for id, region in self.regions.items() if region.forecast}


def outlook(dataset: Dataset, published: Sequence[ForecastRecord] = ()) -> Outlook:
    """The forecasts of a report, and its track record. `published` holds earlier reports' `record`."""
    ids = [series.region.id for series in dataset.series]
    nowcasts, together = nowcast_scores(dataset, pool_of(dataset))  # First, while most memory is free.
    record = ForecastRecord(date=dataset.date)
    pooled: dict[str, bool] = {}
    rounds: list[Round] = []
    for measure in cast(Sequence[Target], measures_of(dataset)):
        reports = reports_of(dataset, measure)
        made = forecast_dataset(dataset, measure, LEADS, TRACKED_WEEKS)
        baseline = no_change(reports, HORIZONS)
        for row in np.flatnonzero(are_current(dataset, measure)):
            rival = None if np.isnan(baseline[row]).any() else _listed(baseline[row])
            record.of(measure)[ids[row]] = (_listed(made.quantiles[0, row]), rival)
            pooled.setdefault(ids[row], made.pooled[row])
        for weeks in range(1, TRACKED_WEEKS + 1):
            was_shown = are_frequent(dataset, measure) & are_reporting(reports.until(-WEEK * weeks))
            replayed = np.where(was_shown[:, None, None], made.quantiles[weeks], np.nan)
            made_then = (replayed, no_change(reports.until(-WEEK * weeks), HORIZONS))
            rounds += _rounds(dataset, reports, measure, "replayed", WEEK * weeks, made_then)
        for age, earlier in _weekly(published, dataset.date).items():
            rounds += _rounds(
                dataset, reports, measure, "published", age, _recorded(earlier.of(measure), ids)
            )
    tracked, scores = track_record(rounds, pool_of(dataset))
    tracked = [replace(past, nowcasts=own) for past, own in zip(tracked, nowcasts, strict=True)]
    regions = {
        id: RegionOutlook(
            forecast=_forecast(record, id, pooled[id]) if id in pooled else None,
            forecast_reason=reason,
            track_record=past,
        )
        for id, past, reason in zip(ids, tracked, reasons_to_withhold(dataset, "cases"), strict=True)
    }
    return Outlook(regions, replace(scores, nowcasts=together), record)


def _forecast(record: ForecastRecord, region: str, is_pooled: bool) -> Forecast:
    def weeks(recorded: Recorded) -> list[ForecastWeek] | None:
        if region not in recorded:
            return None
        return [
            ForecastWeek(
                horizon=horizon, target_end_date=record.date + timedelta(weeks=horizon), quantiles=values
            )
            for horizon, values in zip(HORIZONS, recorded[region][0], strict=True)
        ]

    return Forecast(
        quantile_levels=QUANTILE_LEVELS.tolist(),
        model="pooled" if is_pooled else "simple",
        cases=weeks(record.cases),
        deaths=weeks(record.deaths),
    )


def _listed(quantiles: Floats) -> Quantiles:
    return cast(Quantiles, known_numbers(quantiles))


def _weekly(published: Sequence[ForecastRecord], today: date) -> dict[int, ForecastRecord]:
    """By age in days, one record of each tracked week: forecasts made on successive days mostly repeat."""
    ages = {(today - record.date).days: record for record in published}
    newest = {age // WEEK: age for age in sorted(ages, reverse=True)}
    return {age: ages[age] for week, age in newest.items() if 1 <= week <= TRACKED_WEEKS}


def _recorded(by_region: Recorded, ids: Sequence[str]) -> tuple[Floats, Floats]:
    both = np.full((2, len(ids), len(HORIZONS), len(QUANTILE_LEVELS)), np.nan)
    for row, region in enumerate(ids):
        forecast, baseline = by_region.get(region, (None, None))
        if baseline is not None:
            both[:, row] = forecast, baseline
    return both[0], both[1]


def _rounds(
    dataset: Dataset, reports: Reports, measure: Target, origin: Origin, age: int, made: tuple[Floats, Floats]
) -> Iterator[Round]:
    """The forecasts made `age` days ago, with the baseline's, of the weeks that have since ended."""
    reference = dataset.date - timedelta(days=age)
    observed = reports.week_totals(np.array(LEADS) - age)
    for column, horizon in enumerate(HORIZONS[: age // WEEK]):
        forecast, baseline = (quantiles[:, column] for quantiles in made)
        yield Round(measure, origin, reference, horizon, forecast, baseline, observed[column])
