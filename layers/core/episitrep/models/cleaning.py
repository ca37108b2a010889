"""From a published series to the one that the models get.

The rules are episitrep's own.
"""

from dataclasses import dataclass

import numpy as np

from episitrep.models import anomalies, cadence
from episitrep.models.arrays import WEEK, Bools, Floats, Ints
from episitrep.models.counts import Counts

LONGEST_ESTIMATED_GAP = 7


@dataclass(frozen=True)
class Cleaning:
    """A cleaned series, and the days on which something was found."""

    counts: Counts
    corrections: tuple[int, ...] = ()
    backlogs: tuple[int, ...] = ()
    pending: tuple[int, ...] = ()


def clean(
    values: Floats,
    cumulative: bool = False,
    *,
    period: int | None = None,
    zeros_are_final: bool = False,
    incomplete_days: int = 0,
) -> Cleaning:
    """Clean one region's series, which has NaN on the days without a report.

    `period` is the number of days that a report covers, if the source says so. `zeros_are_final`
    trusts zeros at the end. The last `incomplete_days` are kept as reported and not computed on.

    >>> clean(np.array([10.0, 12, np.nan, 10, 11])).counts.daily.tolist()
    [10.0, 12.0, 11.0, 10.0, 11.0]
    """
    length = len(values)
    reported, span = np.full(length, np.nan), np.zeros(length, dtype=np.int64)
    days = np.flatnonzero(~np.isnan(values))
    counts = np.diff(values[days], prepend=0) if cumulative else values[days]
    if len(days):
        days, counts, spans = _reports(days, counts, cumulative, period)
        reported[days], span[days] = counts, spans

    usable = (span[days] > 0) & (days < length - incomplete_days)
    opening = days[(span[days] == 0) & (days < length - incomplete_days)]
    days, counts = days[usable], counts[usable]
    spans = span[days]
    pending = days[len(days) - (0 if zeros_are_final else anomalies.pending_zeros(days, counts, spans)) :]
    settled = slice(len(days) - len(pending))
    days, counts, spans = days[settled], counts[settled], spans[settled]
    usual_span = cadence.current_cadence(spans)
    if len(pending) and span[pending[-1]] < spans[-1] and pending[-1] - days[-1] < spans[-1]:
        # The region's next report is not due yet: these zeros are only the file's filling.
        reported[pending], span[pending], pending = np.nan, 0, pending[:0]

    mended = anomalies.absorb_corrections(counts, spans, np.nancumsum(reported)[days])
    is_backlog = anomalies.backlogs(mended, spans)
    as_reported = _spread(days, mended, spans, length)
    as_reported[anomalies.silences(as_reported)] = np.nan
    if cumulative:
        # A running total accounts for every day: before a new outbreak's first report, it stood still.
        for index in np.flatnonzero(np.diff(days) > np.maximum(spans[1:], cadence.DORMANT_DAYS)).tolist():
            if not np.nansum(reported[days[index] + 1 : days[index + 1]]):
                as_reported[days[index] + 1 : days[index + 1] + 1 - spans[index + 1]] = 0
    daily = cleaned = _fill_gaps(as_reported, LONGEST_ESTIMATED_GAP)
    # The newest weekly report may open a surge, which setting it aside would hide for a whole week.
    set_aside = is_backlog & ((days < days[-1:]) | (spans < cadence.SHORTEST_SILENCE))
    if set_aside.any():
        on_backlog = _spread(days, set_aside.astype(np.float64), spans, length) > 0
        cleaned = np.where(on_backlog, _estimate(np.where(on_backlog, np.nan, daily)), daily)
    return Cleaning(
        Counts(
            reported=reported,
            span=span,
            daily=daily,
            cleaned=cleaned,
            estimated=np.isnan(as_reported) & ~np.isnan(daily),
            last=int(max([-1, *opening, *days[-1:]])),
            cadence=usual_span,
        ),
        corrections=tuple(days[counts < 0].tolist()),
        backlogs=tuple(days[is_backlog].tolist()),
        pending=tuple(pending.tolist()),
    )


def _reports(days: Ints, counts: Floats, cumulative: bool, period: int | None) -> tuple[Ints, Floats, Ints]:
    """The real reports among the published rows, and the days that each covers."""
    if cumulative:
        spans = cadence.gaps_between(days, period)
    else:
        spans = cadence.spans_of_new_counts(days, counts, period)
    real = np.flatnonzero(~cadence.false_zeros(days, counts))
    spans = np.diff(np.cumsum(spans)[real], prepend=0)
    if cumulative:
        if anomalies.is_opening_total(counts):
            spans[0] = 0
        for index in cadence.new_outbreaks(days[real], counts[real], spans):
            is_opening = anomalies.is_opening_total(counts[real][index:])
            spans[index] = 0 if is_opening else cadence.current_cadence(spans[:index])
    return days[real], counts[real], spans


def _spread(days: Ints, counts: Floats, spans: Ints, length: int) -> Floats:
    """Each report's count in equal parts over the days that it covers."""
    covered = np.repeat(days - np.cumsum(spans) + 1, spans) + np.arange(spans.sum())
    inside = covered >= 0
    daily = np.full(length, np.nan)
    daily[covered[inside]] = np.repeat(counts / spans, spans)[inside]
    return daily


def _fill_gaps(daily: Floats, longest: int) -> Floats:
    short = _inside_short_gaps(np.isnan(daily), longest)
    return np.where(short, _estimate(daily), daily) if short.any() else daily


def _inside_short_gaps(unknown: Bools, longest: int) -> Bools:
    known = np.flatnonzero(~unknown)
    short = np.zeros(len(unknown), dtype=bool)
    steps = np.diff(known)
    for index in np.flatnonzero((steps > 1) & (steps <= longest + 1)):
        short[known[index] + 1 : known[index + 1]] = True
    return short


def _estimate(daily: Floats) -> Floats:
    """For each day, what the days around it suggest, with the weekday's effect where it can be seen."""
    known = np.flatnonzero(~np.isnan(daily))
    line = np.interp(np.arange(len(daily)), known, daily[known])
    estimate = line.copy()
    for day in (np.flatnonzero(np.isnan(daily[WEEK:])) + WEEK).tolist():
        if day > known[-1] + WEEK:
            break
        # The same weekday a week before, scaled by how the neighbouring days have changed since.
        around = np.arange(max(day - 3, WEEK), min(day + 4, len(daily)))
        now, before = daily[around], daily[around - WEEK]
        both = ~np.isnan(now + before)
        if both.sum() >= 3 and before[both].sum() > 0 and not np.isnan(daily[day - WEEK]):
            change = now[both].sum() / before[both].sum()
            estimate[day] = min(daily[day - WEEK] * change, anomalies.BACKLOG_OVER_PEAK * now[both].max())
    return estimate
