"""Forecasts and nowcasts as the Python API's tables."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

import numpy as np
import pandas as pd

from episitrep.analysis.forecasts import LEADS, LONGEST_LEAD, forecast_dataset, require_weekly_counts
from episitrep.analysis.late_reports import WEEKS_BACK
from episitrep.analysis.nowcasts import final_weeks, known_on, with_nowcasts
from episitrep.dataset import Dataset
from episitrep.errors import InputError
from episitrep.models.arrays import Floats
from episitrep.models.scoring import QUANTILE_LEVELS


def forecast_frame(
    dataset: Dataset, week_ends: Sequence[date] | None = None, measure: str = "cases"
) -> pd.DataFrame:
    """The 23 quantiles of each region's total over the 7 days that end on each date.

    The dates default to 1, 2, 3 and 4 weeks after the dataset's. A region without data has no rows.
    """
    require_weekly_counts(dataset, measure)
    leads = LEADS if week_ends is None else tuple(_leads(dataset, week_ends))
    ends = [dataset.date + timedelta(days=lead) for lead in leads]
    return _frame(dataset, ends, forecast_dataset(dataset, measure, leads).quantiles[0])


def nowcast_frame(dataset: Dataset, week_ends: Sequence[date] | None = None) -> pd.DataFrame:
    """The 23 quantiles of each region's final total over the 7 days that end on each date.

    The dates default to the dataset's and those 1, 2 and 3 weeks before. There are no rows where the
    nowcast is withheld, or where a region's reports do not make up that week.
    """
    dataset = with_nowcasts(dataset)
    recent = [dataset.date - timedelta(weeks=back) for back in WEEKS_BACK]
    ends = recent if week_ends is None else list(_ended(week_ends, max(known_on(dataset), dataset.date)))
    days = [(end - dataset.start).days for end in ends]
    return _frame(dataset, ends, np.array([final_weeks(series, days) for series in dataset.series]))


def _frame(dataset: Dataset, ends: Sequence[date], quantiles: Floats) -> pd.DataFrame:
    index = pd.MultiIndex.from_product(
        [[series.region.id for series in dataset.series], ends, QUANTILE_LEVELS],
        names=["region", "target_end_date", "quantile"],
    )
    return pd.DataFrame({"value": quantiles.ravel()}, index=index).dropna().reset_index()


def _leads(dataset: Dataset, week_ends: Sequence[date]) -> Iterator[int]:
    first, last = (dataset.date + timedelta(days=lead) for lead in (1, LONGEST_LEAD))
    for end in _dates(week_ends, example=first):
        if not first <= end <= last:
            raise InputError(
                f"Cannot forecast the week that ends on {end}: the data end on {dataset.date}. "
                f"Choose a day from {first} to {last}."
            )
        yield (end - dataset.date).days


def _ended(week_ends: Sequence[date], today: date) -> Iterator[date]:
    for end in _dates(week_ends, example=today):
        if end > today:
            raise InputError(
                f"The week that ends on {end} had not ended on {today}, when the data were drawn "
                "up. Forecast it, or give a later extracted_on."
            )
        yield end


def _dates(week_ends: Sequence[date], example: date) -> list[date]:
    """Each once, from dates, timestamps or ISO texts."""
    if isinstance(week_ends, str | date) or len(week_ends) == 0:
        raise InputError("week_ends must be a list of one or more dates.")
    ends = []
    for given in week_ends:
        stamp = pd.to_datetime(str(given), format="ISO8601", errors="coerce")
        if pd.isna(stamp):
            raise InputError(f"The week's end {given!r} is not a date. Give one such as {example}.")
        ends.append(stamp.date())
    return list(dict.fromkeys(ends))
