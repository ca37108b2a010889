"""The last six weeks of each region, as they looked from each origin.

`Counts.cleaned` judges a day by the days after it too. A model that learnt from it would never meet the
late reports and unexplained spikes that end a real series, so each origin's weeks are cleaned afresh.
"""

from dataclasses import dataclass, fields
from typing import TypeVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from episitrep.models.arrays import WEEK, Bools, Floats, Ints
from episitrep.models.forecast.reports import Reports

Scalar = TypeVar("Scalar", bound=np.generic)

WEEKS = 6
BUSY_FORTNIGHT = 20
"""After this many counts in two weeks, a zero means that no report came."""
FEWEST_DAILY_REPORTS = 6
"""In two weeks."""
OUTLIER_SPREADS = 1.5
"""A day is cut back to this many times the upper quartile of the days' distances from their trend."""
SMALLEST_OUTLIER = 0.1
LARGEST_JUMP = 3.0
"""A week this many times its neighbours is believed; one at the square of that is wholly set aside."""
LARGEST_FALL = 1.8
"""The same for a newest week that is too low."""
BURST_OVER_BACKGROUND = 10
"""A week this many times the usual one of the month before is a burst, such as a point source gives."""
LAST_DAYS = 3
"""So many days in a row always hold a working day."""
WANED_SHARE = 0.25
"""A burst has waned when none of its last days reaches this share of its peak."""
REGIONS_AT_ONCE = 32
"""Bounds the memory that the running medians take."""


@dataclass(frozen=True)
class Recent:
    """Weeks and days count back from the region's latest report."""

    weeks: Floats
    """The six weekly totals, without outliers. After a burst, its last days' pace stands as the newest."""
    days: Floats
    """The days of the first two of those weeks, by week and day."""
    weekly_noise: Floats
    """How much the latest week's growth, outliers and all, differed from that of the week before."""
    daily_noise: Floats
    """The mean step between days, on the log scale and without the weekday's effect."""
    is_daily: Bools
    """Whether reports are large and frequent enough to show a change within the week."""
    is_busy: Bools
    """Whether a zero would mean that no report came."""
    has_waned: Bools
    """Whether an outbreak has run its course: its last days are far below its peak, or truly zero."""
    unseen: Floats
    """The share of the six weeks that no report covers."""
    lag: Ints
    """Days from the latest report to the origin."""
    zeros: Ints
    """Days of zeros after the last count. The rest of the lag is unknown, so no cases are owed for it."""


def recent_weeks(reports: Reports, origins: Ints) -> Recent:
    """Each region's cleaned weeks, from each origin.

    >>> from episitrep.models.cleaning import clean
    >>> reports = Reports.of([clean(np.full(42, 10.0)).counts], 42)
    >>> recent_weeks(reports, np.array([0])).weeks[0, 0, :3].round().tolist()
    [70.0, 70.0, 70.0]
    """
    days = np.maximum(reports.days - 1 + origins, 0)
    parts = [
        _recent_weeks(reports.part(slice(first, first + REGIONS_AT_ONCE)), days)
        for first in range(0, len(reports.counts), REGIONS_AT_ONCE)
    ]
    joined = (np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Recent))
    return Recent(*(np.ascontiguousarray(array.swapaxes(0, 1)) for array in joined))


def median(values: Floats) -> Floats:
    """The median of the last axis. On so short an axis, sorting is several times as fast as np.median."""
    ordered, count = np.sort(values), values.shape[-1]
    middle: Floats = (ordered[..., count // 2] + ordered[..., (count - 1) // 2]) / 2
    return middle


def _recent_weeks(reports: Reports, origins: Ints) -> Recent:
    counts = np.where(reports.counts < 0, np.nan, reports.counts)  # A correction hides its own day's count.
    running = np.nancumsum(counts, axis=1)
    busy = running - _at(running, np.arange(counts.shape[1])[None] - 2 * WEEK) >= BUSY_FORTNIGHT
    last_count, last_known = _latest(counts > 0)[:, origins], _latest(counts >= 0)[:, origins]
    is_report = (counts >= 0) & ~reports.covered
    spread = _spread(counts, busy, reports.covered)
    to_last_count = _weeks_to(spread, last_count)
    tapered = _burst_is_over(to_last_count, _weeks_to(counts, last_count, 2), last_days=1)
    was_brief = (to_last_count.sum(axis=-1) == 0).any(axis=-1)
    is_past = tapered | (was_brief & (last_known - last_count >= 2 * WEEK))
    last_believed = np.where(
        is_past, _latest(is_report)[:, origins], _latest(is_report & ~reports.doubted)[:, origins]
    )
    # Zeros that a count follows may have been a silence, for all that was known at the time.
    is_young = np.isnan(to_last_count[..., 2:, :]).all(axis=(-2, -1))
    enough_zeros = np.where(was_brief | tapered | is_young, WEEK, 2 * WEEK)
    has_ended = (last_believed - last_count >= enough_zeros) & (last_count == _latest(counts > 0)[:, -1:])
    burst_is_over = _burst_is_over(_weeks_to(spread, last_believed), _weeks_to(counts, last_believed, 2))
    has_waned = has_ended | burst_is_over
    is_busy = _at(busy, last_count) & ~has_waned
    latest = np.where(is_busy, last_count, last_believed)

    rates = _weeks_to(spread, latest)
    filled = _fill(rates)
    cleaned, steps = _without_outliers(filled)
    cleaned = np.where(is_busy[..., None, None], cleaned, filled)
    reporting_days = (_weeks_to(counts, latest, 2) > 0).sum(axis=(-2, -1))
    is_daily, totals = is_busy & (reporting_days >= FEWEST_DAILY_REPORTS), cleaned.sum(axis=-1)
    pace = WEEK * filled[..., :1, :LAST_DAYS].mean(axis=-1)
    after_burst = np.concatenate([pace, totals[..., :-1]], axis=-1)
    unseen = np.isnan(rates).mean(axis=(-2, -1))
    # A second week has only the first to stand out from, and that is how a fast outbreak begins.
    weeks = np.where((is_daily | (unseen > 0.5))[..., None], totals, _without_jumps(totals))
    weeks = np.where((is_daily | (unseen >= 1 / WEEKS))[..., None], weeks, _without_plunge(weeks))
    return Recent(
        weeks=np.where((burst_is_over & (pace[..., 0] < totals[..., 0]))[..., None], after_burst, weeks),
        days=cleaned[..., :2, :].copy(),
        weekly_noise=np.abs(np.diff(np.log1p(filled[..., :3, :].sum(axis=-1)), 2)[..., 0]).clip(max=1),
        daily_noise=np.abs(steps[..., : 3 * WEEK]).clip(max=1).mean(axis=-1),
        is_daily=is_daily,
        is_busy=is_busy,
        has_waned=has_waned,
        unseen=unseen,
        lag=origins - latest,
        zeros=last_known - np.maximum(last_count, np.argmax(counts >= 0, axis=1)[:, None]),
    )


def _latest(marked: Bools) -> Ints:
    """For each day, the last marked day up to it, or -1."""
    return np.maximum.accumulate(np.where(marked, np.arange(marked.shape[1]), -1), axis=1)


def _at(values: NDArray[Scalar], days: Ints) -> NDArray[Scalar]:
    return np.take_along_axis(values, days.clip(0, values.shape[1] - 1), axis=1)


def _weeks_to(values: Floats, last: Ints, weeks: int = WEEKS) -> Floats:
    """By week and day, counting back from each last day."""
    padded = np.pad(values, ((0, 0), (weeks * WEEK, 0)), constant_values=np.nan)
    windows = sliding_window_view(padded, weeks * WEEK, axis=1)[..., ::-1]
    return windows[np.arange(len(values))[:, None], last + 1].reshape(*last.shape, weeks, WEEK)


def _spread(counts: Floats, busy: Bools, covered: Bools) -> Floats:
    """Each report in equal parts over the days that it covers, and over zeros that cannot be true ones."""
    last = counts.shape[1] - 1
    counted = _latest(counts != 0)
    goes_on = last > np.arange(last + 1) + np.argmax(counts[:, ::-1] != 0, axis=1)[:, None]
    is_report = ~covered & ~((counts == 0) & _at(busy, counted) & goes_on)
    before = np.pad(_latest(is_report)[:, :-1], ((0, 0), (1, 0)), constant_values=-1)
    after = last - _latest(is_report[:, ::-1])[:, ::-1]
    spread: Floats = _at(counts, after) / (after - before)
    return spread


def _burst_is_over(rates: Floats, counts: Floats, last_days: int = LAST_DAYS) -> Bools:
    """Whether a burst in the last two weeks has waned. So young a series shows no weekday's effect."""
    weeks = np.nansum(rates, axis=-1)
    stands_out = weeks[..., :2].max(axis=-1) > BURST_OVER_BACKGROUND * weeks[..., 2:].mean(axis=-1)
    days = np.nan_to_num(counts).reshape(*weeks.shape[:-1], -1)
    has_shape = ((days > 0).sum(axis=-1) >= LAST_DAYS) & (days.sum(axis=-1) >= BUSY_FORTNIGHT)
    is_low = counts[..., 0, :last_days].max(axis=-1) < WANED_SHARE * days.max(axis=-1)
    is_over: Bools = stands_out & has_shape & is_low
    return is_over


def _fill(rates: Floats) -> Floats:
    """An unknown day lies on the line between the same weekday of other weeks, or takes the week's mean.

    So the change across a gap is not taken for the growth of one week.
    """
    has_gap = np.isnan(rates).any(axis=(-2, -1))
    logs, week = np.log1p(rates[has_gap]), np.arange(WEEKS)[:, None]
    newer = np.maximum.accumulate(np.where(np.isnan(logs), -1, week), axis=1)
    older = np.minimum.accumulate(np.where(np.isnan(logs), WEEKS, week)[:, ::-1], axis=1)[:, ::-1]
    newer, older = np.where(newer < 0, older, newer), np.where(older == WEEKS, newer, older)
    first, second = (np.take_along_axis(logs, side.clip(0, WEEKS - 1), axis=1) for side in (newer, older))
    line = np.expm1(first + (second - first) * (week - newer) / (older - newer).clip(1))
    known = ~np.isnan(line)
    mean = np.nansum(line, axis=-1, keepdims=True) / known.sum(axis=-1, keepdims=True).clip(1)
    filled = rates.copy()
    filled[has_gap] = np.where(known, line, mean)
    return filled


def _without_outliers(rates: Floats) -> tuple[Floats, Floats]:
    """The days held close to their running median, weekday by weekday, and the steps between them."""
    logs = np.log1p(rates)
    weekday = median((logs - logs.mean(axis=-1, keepdims=True)).swapaxes(-1, -2))[..., None, :]
    plain = (logs - weekday).reshape(*rates.shape[:-2], -1)

    # The median of the newest days needs days beyond them, which follow the week's trend.
    slope = median(plain[..., :WEEK] - plain[..., WEEK : 2 * WEEK])[..., None] / WEEK
    beyond = median(plain[..., :5] + slope * np.arange(5))[..., None] + slope * np.arange(3, 0, -1)
    trend = median(sliding_window_view(np.concatenate([beyond, plain, plain[..., -3:]], -1), WEEK, axis=-1))

    distance = plain - trend
    quartile = np.sort(np.abs(distance[..., : 4 * WEEK]))[..., 3 * WEEK - 1, None]
    limit = np.maximum(OUTLIER_SPREADS * quartile, SMALLEST_OUTLIER) + 2 * np.exp(-trend / 2)
    held = (trend + distance.clip(-limit, limit)).reshape(rates.shape)
    return np.expm1(held + weekday).clip(0), np.diff(plain)


def _without_jumps(weeks: Floats) -> Floats:
    """A backlog in a weekly report lifts all its days, so it shows only beside the other weeks."""
    logs = np.log1p(weeks)
    on_trend = logs[..., 1:2] + (logs[..., 1:2] - logs[..., 2:3]).clip(-1, 2)
    newer = np.concatenate([np.maximum(on_trend, logs[..., 2:3]), logs[..., :-1]], axis=-1)
    older = np.concatenate([logs[..., 1:], logs[..., -1:]], axis=-1)
    expected = np.maximum(newer, older)
    believed = (2 * np.log(LARGEST_JUMP) - (logs - expected)).clip(0)
    ceiling = np.where(np.expm1(older) >= BUSY_FORTNIGHT, np.expm1(expected + believed), np.inf)
    return np.minimum(weeks, ceiling)


def _without_plunge(weeks: Floats) -> Floats:
    """A weekly report far below a busy month's trend more often lacks some of its sources than is true."""
    latest, before, earlier = np.moveaxis(np.log1p(weeks[..., :3]), -1, 0)
    expected = np.minimum(before + (before - earlier).clip(max=0), earlier)
    believed = (2 * np.log(LARGEST_FALL) - (expected - latest)).clip(np.log(LARGEST_FALL) / 2)
    was_busy = (weeks[..., 1:].min(axis=-1) >= BUSY_FORTNIGHT) & (latest > 0)
    was_busy &= before - earlier > -np.log(LARGEST_FALL) / 2  # A steep fall may well get steeper.
    floor = np.where(was_busy, np.expm1(expected - believed), 0)
    return np.concatenate([np.maximum(weeks[..., :1], floor[..., None]), weeks[..., 1:]], axis=-1)
