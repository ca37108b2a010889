"""A dataset's counts as they are expected finally to stand."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from statistics import median_low

import numpy as np

from episitrep.dataset import Dataset, RegionSeries
from episitrep.models.arrays import WEEK, Floats
from episitrep.models.nowcast.estimate import LONGEST_DELAY, Estimate, estimate
from episitrep.models.nowcast.result import nowcast_of, reported_weeks
from episitrep.models.scoring import QUANTILE_LEVELS

TOO_YOUNG = "There are too few releases or cases so far to tell how late reports are."
UNEVEN = "Late reports are estimated only for daily and weekly counts."
NOT_REPORTING = "The region has no recent reports to correct."


def with_nowcasts(dataset: Dataset) -> Dataset:
    """Give each region its `nowcast`, and so its `expected` counts, or the reason why it has none."""
    if not any(series.revisions for series in dataset.series) or any(
        series.nowcast or series.nowcast_withheld for series in dataset.series
    ):
        return dataset
    made, rows = estimate_dataset(dataset)
    end = (dataset.date - dataset.start).days
    newest = max(series.cases.last for series in dataset.series)

    def corrected(series: RegionSeries) -> RegionSeries:
        if series.region.id not in rows or series.status == "stale":
            return replace(series, nowcast_withheld=NOT_REPORTING)
        if made is None:
            return replace(series, nowcast_withheld=TOO_YOUNG if _step(dataset) else UNEVEN)
        reach = end - _behind(series, newest)
        return replace(series, nowcast=nowcast_of(series.cases, made, rows[series.region.id], reach))

    return replace(dataset, series=tuple(map(corrected, dataset.series)))


def estimate_dataset(dataset: Dataset, age: int = 0) -> tuple[Estimate | None, dict[str, int]]:
    """From what was known `age` days ago. Also the row of each region that had any report by then."""
    end, today = ((day - dataset.start).days - age for day in (dataset.date, known_on(dataset)))
    known = {
        series.region: reports
        for series in dataset.series
        if series.revisions and len((reports := series.revisions.known_on(today)).days)
    }
    parts, step = np.array([not region.is_total for region in known], dtype=bool), _step(dataset)
    made = estimate(list(known.values()), parts | ~parts.any(), step, end, today) if known and step else None
    return made, {region.id: row for row, region in enumerate(known)}


def _step(dataset: Dataset) -> int | None:
    step = median_low(series.cases.cadence for series in dataset.series if series.revisions)
    return step if step in (1, WEEK) else None


def known_on(dataset: Dataset) -> date:
    """The day on which the dataset stood as it does."""
    reported = (
        series.date_of(series.revisions.report_days.max())
        for series in dataset.series
        if series.revisions and len(series.revisions.days)
    )
    return dataset.extracted_on or max(reported, default=dataset.date)


def _behind(series: RegionSeries, newest: int) -> int:
    """The last days of a total that lack a member, and of a region that has only printed zeros for them."""
    counts = series.cases
    is_waiting = series.region.is_total or not (counts.reported[counts.last + 1 :] > 0).any()
    return newest - counts.last if is_waiting else 0


def final_weeks(series: RegionSeries, days: Sequence[int]) -> Floats:
    """By week's end, the quantiles of its final total; NaN where there is no nowcast."""
    quantiles = np.full((len(days), len(QUANTILE_LEVELS)), np.nan)
    if made := series.nowcast:
        settled = reported_weeks(series.cases)[:-LONGEST_DELAY]
        for row, day in zip(quantiles, days, strict=True):
            if day in made.week_ends:
                row[:] = made.quantiles[made.week_ends == day]
            elif 0 <= day < len(settled) and settled[day] >= 0:
                row[:] = settled[day]
    return quantiles
