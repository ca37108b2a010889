"""Reports that cannot be taken at face value: zeros still to be filled in, corrections and backlogs.

The functions take a series' reports alone: their `days`, new `counts`, and the `spans` that they cover.

The rules are episitrep's own.
"""

import numpy as np

from episitrep.models.arrays import WEEK, Bools, Floats, Ints, lagged, trailing_max
from episitrep.models.cadence import SHORTEST_SILENCE

IMPLAUSIBLE_ZERO = 10
"""Zeros are pending if this many counts were expected. A Poisson count of that mean is 0 once in 22,000."""
IMPLAUSIBLE_END = 20
"""The same for zeros that have lasted a week, which more often mean that a small outbreak is over."""

BACKLOG_OVER_MEAN = 5
BACKLOG_OVER_PEAK = 3
"""A backlog stands this far above the mean before it, and above the high days on either side of it."""
SMALLEST_BACKLOG = 30
LONE_BACKLOG = 100
CLUSTER_RISE = 3
"""The days that a point-source outbreak takes to peak. They do not show what was usual before it."""
BUSY_BEFORE_SILENCE = 50
"""After two weeks with this many, true counts do not drop at once to zero and come back at once."""
OPENING_OVER_PEAK = 3
RESTART_SHARE = 0.1
"""A total that falls below this share of itself has begun again, as a year's count does in January."""


def is_opening_total(counts: Floats) -> bool:
    """Whether a cumulative series' first value holds more than one report's cases."""
    return bool(counts[0] > OPENING_OVER_PEAK * counts[1 : 1 + WEEK].max(initial=1))


def pending_zeros(days: Ints, counts: Floats, spans: Ints) -> int:
    """How many of the last reports are zeros that the weeks before make implausible.

    >>> pending_zeros(np.arange(16), np.r_[np.full(14, 50.0), 0, 0], np.ones(16, dtype=int))
    2
    """
    nonzero = np.flatnonzero(counts)
    if not len(nonzero) or nonzero[-1] == len(counts) - 1:
        return 0
    last = int(nonzero[-1])
    silence = int(days[-1] - days[last])
    known = slice(max(last - 3 * WEEK, 0), last + 1)
    rate = np.repeat(np.maximum(counts[known], 0) / spans[known], spans[known])
    weeks = [rate[len(rate) - back * WEEK :][:WEEK] for back in (1, 2) if len(rate) >= back * WEEK]
    weeks = weeks or [np.full(WEEK, rate.mean())]
    if silence < SHORTEST_SILENCE:
        # Weekday by weekday, so that a region's usual empty weekend is not mistaken for a delay.
        expected = np.min(weeks, axis=0)[:silence].sum()
        if len(weeks) == 1:  # One week shows an outbreak's shape more than its weekdays.
            expected = min(expected, 2 * silence * rate[-2:].mean())
    elif len(rate) < WEEK < silence:
        return 0  # A few days of counts set no level that weeks of zeros could fall short of.
    else:
        latest, earlier = weeks[0].sum(), weeks[-1].sum()
        decline = min(latest / earlier, 1) if earlier else 0
        if len(weeks) == 1 and rate.any():
            decline = min(rate[-3:].mean(), 2 * rate[-1]) / rate.max()
        expected = min(latest * decline, 2 * WEEK * rate[-1], rate.sum())
    limit = IMPLAUSIBLE_END if silence >= WEEK else IMPLAUSIBLE_ZERO
    return len(counts) - 1 - last if expected >= limit else 0


def silences(daily: Floats) -> Bools:
    """Runs of zeros that break into a busy series, and whose cases no later report made up for.

    Taken as counts, they would make the days after them look like explosive growth.

    >>> int(silences(np.r_[np.full(14, 10.0), np.zeros(9), 10, 10]).sum())
    9
    """
    found = np.zeros(len(daily), dtype=bool)
    starts, ends = np.flatnonzero(np.diff(daily == 0, prepend=False, append=False)).reshape(-1, 2).T
    long = (ends - starts >= SHORTEST_SILENCE) & (starts >= 2 * WEEK) & (ends < len(daily))
    running = np.nancumsum(daily)
    long[long] = running[starts[long] - 1] - running[starts[long] - WEEK - 1] >= BUSY_BEFORE_SILENCE
    for start, end in zip(starts[long].tolist(), ends[long].tolist(), strict=True):
        weeks = daily[start - 2 * WEEK : start].reshape(2, WEEK)
        half_the_level = weeks[1].mean() / 2
        found[start:end] = (
            weeks[0].sum() >= BUSY_BEFORE_SILENCE
            and np.count_nonzero(weeks) >= WEEK
            and min(weeks[1, -3:].mean(), daily[end : end + 3].max()) >= half_the_level
        )
    return found


def absorb_corrections(counts: Floats, spans: Ints, totals: Floats) -> Floats:
    """The counts with each negative one replaced by what was usual around it.

    A correction revises an unknown stretch of the past and hides its own day's count. The exception
    is a slip that is put right within days: then the excess beside the fall is taken back too. And the
    last fortnight never holds more than the `totals` that a correction leaves, unless the count restarted.

    >>> counts = np.array([10.0, 10, 100, -80, 10])
    >>> absorb_corrections(counts, np.ones(5, dtype=int), counts.cumsum()).tolist()
    [10.0, 10.0, 10.0, 10.0, 10.0]
    """
    mended = counts.copy()
    for index in np.flatnonzero(counts < 0).tolist():
        reach = WEEK if spans[index] == 1 else 2
        around = np.arange(max(index - reach, 0), min(index + reach + 1, len(counts)))
        around = around[mended[around] >= 0]
        mended[index] = 0
        if not len(around):
            continue
        rates = mended[around] / spans[around]
        highest = around[np.argmax(rates)]
        usual = (rates.sum() - rates.max()) / (len(rates) - 1) if len(rates) > 1 else rates[0]
        excess = mended[highest] - usual * spans[highest]
        mended[index] = np.round(usual * spans[index])
        if excess >= -counts[index] / 2 and rates.max() > BACKLOG_OVER_PEAK * usual:
            mended[highest] -= min(excess, mended[index] - counts[index])
        elif not _is_restart(totals[index] - counts[index], totals[index]):
            recent = mended[max(index - (2 * WEEK - 1) // spans[index], 0) : index + 1]
            if recent.sum() > totals[index]:
                recent *= totals[index] / recent.sum()
    return mended


def _is_restart(before: float, after: float) -> bool:
    """A handful of cases that fall to none have been taken back."""
    return after < 0 or (after <= RESTART_SHARE * before and before >= 1 / RESTART_SHARE)


def backlogs(counts: Floats, spans: Ints) -> Bools:
    """Reports many times the usual count that neither the weekday, days off nor growth explain.

    >>> counts = np.r_[np.full(14, 10.0), 200, np.full(7, 10.0)]
    >>> np.flatnonzero(backlogs(counts, np.ones(22, dtype=int))).tolist()
    [14]
    """
    rates = counts / spans
    found = np.zeros(len(counts), dtype=bool)
    running = np.concatenate([[0], np.cumsum(rates)])
    # A cheap first pass: the quieter of the last two pairs of reports is far below any backlog.
    pairs = (running[2:] - running[:-2]) / 2
    high = rates[4:] > BACKLOG_OVER_MEAN / 2 * np.minimum(pairs[2:-1], pairs[:-3])
    suspect = np.zeros(len(counts), dtype=bool)
    suspect[4:] = high & (counts[4:] >= SMALLEST_BACKLOG)
    # So is the highest of the reports just before it that are above suspicion.
    ordinary = lagged(np.where(suspect, 0, rates), 1)
    peak = np.where(spans < SHORTEST_SILENCE, trailing_max(ordinary, 2 * WEEK), trailing_max(ordinary, 3))
    for index in np.flatnonzero(suspect & (rates > BACKLOG_OVER_PEAK * peak)).tolist():
        found[index] = _is_backlog(np.where(found, np.nan, rates) if found.any() else rates, spans, index)
    return found


def _is_backlog(rates: Floats, spans: Ints, index: int) -> bool:
    is_daily = spans[index] < SHORTEST_SILENCE
    reach = 2 * WEEK if is_daily else 3
    before = rates[max(index - reach, 0) : index]
    before = before[~np.isnan(before)]
    after = np.sort(rates[index + 1 : index + 1 + reach // 2])
    if not before.any() or not stands_out(rates[index], before, is_daily=is_daily):
        return False
    # Among sporadic cases a large report is a new cluster, unless it is very large and nothing follows it.
    settled = before[:-CLUSTER_RISE] if is_daily else before
    if settled.sum() < len(settled) and (len(after) < 3 or rates[index] * spans[index] < LONE_BACKLOG):
        return False
    # The second highest, so that a backlog entered over two days is still seen.
    high_after = after[-2:].min() if len(after) else 0
    return bool(rates[index] > BACKLOG_OVER_PEAK * high_after)


def stands_out(rate: float, before: Floats, *, is_daily: bool) -> bool:
    """Whether a report's daily rate is far above those `before` it, given their growth and their days off.

    >>> [stands_out(rate, np.full(14, 10.0), is_daily=True) for rate in (50, 51)]
    [False, True]
    """
    if len(before) < (WEEK if is_daily else 2) or rate <= BACKLOG_OVER_PEAK * before.max():
        return False
    days_off = int(np.argmax(before[::-1] > 0))
    if not before[-WEEK - days_off : -WEEK].any():
        days_off = 0  # They were off the week before too, so the high days already hold any catching up.
    half = len(before) // 2
    growth = max(before[-half:].sum() / max(before[-2 * half : -half].sum(), 1), 1)
    usual = before[-half:].mean() * min(growth, BACKLOG_OVER_PEAK) * (1 + days_off)
    return bool(rate > BACKLOG_OVER_MEAN * usual)
