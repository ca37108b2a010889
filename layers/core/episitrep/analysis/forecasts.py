"""A dataset's forecasts, and the reasons to withhold them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from episitrep.analysis.holidays import holiday_mask
from episitrep.dataset import Dataset, RegionSeries
from episitrep.errors import InputError
from episitrep.models.arrays import WEEK, Bools, Floats
from episitrep.models.counts import Counts
from episitrep.models.forecast.calendar import Calendar
from episitrep.models.forecast.recent import LAST_DAYS, WANED_SHARE
from episitrep.models.forecast.reports import Reports
from episitrep.models.forecast.units import units_of
from episitrep.models.forecast.weekly_total import Background, Forecast, forecast_weeks

MEASURES = ("cases", "deaths")
HORIZONS = (1, 2, 3, 4)
LEADS = tuple(WEEK * horizon for horizon in HORIZONS)
LONGEST_LEAD = LEADS[-1] + 2 * WEEK
"""A hub's fourth week ends more than 4 weeks after the data, if the latest reports are late."""
SPARSEST_CADENCE = 10
"""With reports further apart, a week's total says more of the timetable than of the outbreak."""
SHORTEST_MONTH = 28
SHORTEST_HISTORY = 2 * WEEK
FEWEST_COUNTS = 5


def forecast_dataset(dataset: Dataset, measure: str, leads: Sequence[int], replays: int = 0) -> Forecast:
    """Every region's forecast of one measure, as it will finally stand. Cases lead deaths."""
    published = reports_of(dataset, measure)
    cases = expected_reports(dataset, "cases")
    reports, leader = (cases, None) if measure == "cases" else (published, cases)
    errors = np.array([series.expected_error[series.expected.last] for series in dataset.series])
    background = Background(
        calendar=Calendar(
            dataset.date, holiday_mask(dataset, max(leads)), (dataset.start - dataset.date).days
        ),
        pool=pool_of(dataset),
        population=np.array([series.region.population or np.nan for series in dataset.series]),
        units=units_of(published),
        revision_error=errors * (measure == "cases"),
        surge=np.array([_surge(series) for series in dataset.series]) * (measure == "cases"),
        already=np.array([_already(series) for series in dataset.series]) * (measure == "cases"),
    )
    return forecast_weeks(reports, leads, background, leader, replays)


def _surge(series: RegionSeries) -> float:
    days = series.cases.reported[: series.cases.last + 1][-WEEK:]
    jumps = (flag.count for flag in series.flags if flag.name == "jump" and flag.count)
    return max((max(count, float(np.nansum(days))) for count in jumps), default=0.0)


def _already(series: RegionSeries) -> float:
    """What the incomplete days show of the week's pace. A burst that has waned shows none."""
    last = series.expected.last
    filling = np.nan_to_num(series.cases.reported[last + 1 :])
    newest = float(filling[-WEEK:].sum())
    if not _is_filling(series) or newest <= np.nansum(series.expected.daily[: last + 1][-WEEK:]):
        return 0.0
    return 0.0 if filling[-LAST_DAYS:].max() < WANED_SHARE * filling.max() else newest


def measures_of(dataset: Dataset) -> tuple[str, ...]:
    """The measures that can be forecast."""
    with_deaths = any(series.deaths is not None and series.deaths.last >= 0 for series in dataset.series)
    return MEASURES if with_deaths else MEASURES[:1]


def require_weekly_counts(dataset: Dataset, measure: str) -> None:
    if measure not in MEASURES:
        raise InputError(f'There is no measure {measure!r}. Use "cases" or "deaths".')
    cadences = [counts.cadence for counts in counts_of(dataset, measure) if counts and counts.span.any()]
    if not cadences:
        raise InputError(f"The data have no new {measure} to forecast from. Give a file that has some.")
    if min(cadences) >= SHORTEST_MONTH:
        raise InputError(
            f"The {measure} are reported every {min(cadences)} days, so their weeks cannot be forecast. "
            "Give daily or weekly counts."
        )


def counts_of(dataset: Dataset, measure: str) -> list[Counts | None]:
    return [series.cases if measure == "cases" else series.deaths for series in dataset.series]


def reports_of(dataset: Dataset, measure: str) -> Reports:
    return _reports(dataset, counts_of(dataset, measure))


def expected_reports(dataset: Dataset, measure: str) -> Reports:
    """As `reports_of`, with the cases corrected for late reports where there is a nowcast."""
    if measure != "cases":
        return reports_of(dataset, measure)
    return _reports(dataset, [series.expected for series in dataset.series])


def _reports(dataset: Dataset, counts: Sequence[Counts | None]) -> Reports:
    """Zeros on days that are still being filled in are no silence."""

    def complete(one: Counts) -> Counts:
        return replace(one, reported=np.where(np.arange(len(one.reported)) > one.last, np.nan, one.reported))

    known = [
        complete(one) if one and _is_filling(series) else one
        for series, one in zip(dataset.series, counts, strict=True)
    ]
    return Reports.of(known, (dataset.date - dataset.start).days + 1)


def _is_filling(series: RegionSeries) -> bool:
    return any(flag.name == "incomplete" for flag in series.flags)


def are_current(dataset: Dataset, measure: str) -> Bools:
    """The regions whose forecast a report shows. One may go on with cases after it stops with deaths."""
    return np.array([reason is None for reason in reasons_to_withhold(dataset, measure)], dtype=bool)


def reasons_to_withhold(dataset: Dataset, measure: str) -> list[str | None]:
    """By region: a sentence on why a report shows no forecast of the measure, or None if it shows one."""
    noun = dataset.subject.measure if measure == "cases" else measure
    reports = expected_reports(dataset, measure)
    regions = zip(dataset.series, counts_of(dataset, measure), are_reporting(reports), strict=True)
    reasons: list[str | None] = []
    for (series, counts, is_reporting), days in zip(regions, reports.counts, strict=True):
        if counts is None or counts.last < 0:
            reasons.append(f"There is no usable report of {noun}.")
        elif series.status == "ok" and counts.cadence > SPARSEST_CADENCE:
            reasons.append(f"The reports are {counts.cadence} days apart, too far to forecast a week.")
        elif series.status != "ok" or not is_reporting:
            reasons.append("The reports have stopped.")
        else:
            reasons.append(_too_little(days[~np.isnan(days)], noun))
    return reasons


def _too_little(days: Floats, noun: str) -> str | None:
    """`days` are the counts of the days that are known."""
    if len(days) < SHORTEST_HISTORY:
        return "There are under two weeks of data, so no week can be compared with the one before."
    counted = np.flatnonzero(days > 0)
    if not len(counted) or counted[-1] < len(days) - LEADS[-1]:
        return None
    if days[counted].sum() < FEWEST_COUNTS and (days == days.round()).all():
        return f"There have been under {FEWEST_COUNTS} {noun} in all, too few to tell whether more will come."
    if counted[0] > len(days) - WEEK - 1:
        return f"The first {noun} came within the last week, too soon to tell whether more will come."
    return None


def pool_of(dataset: Dataset) -> Bools:
    """The regions to learn from and to add scores over: a total would count its members twice."""
    parts = np.array([not series.region.is_total for series in dataset.series], dtype=bool)
    return parts if parts.any() else ~parts


def are_frequent(dataset: Dataset, measure: str) -> Bools:
    return np.array([bool(one and one.cadence <= SPARSEST_CADENCE) for one in counts_of(dataset, measure)])


def are_reporting(reports: Reports) -> Bools:
    recent: Bools = np.any(~np.isnan(reports.counts[:, -LEADS[-1] :]), axis=1)
    return recent
