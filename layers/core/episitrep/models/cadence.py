"""Which days each report covers, worked out from the spacing and the size of the reports.

The functions take a series' reports alone: `days` (rising) and the new `counts` on those days.

The rules are episitrep's own.
"""

import numpy as np

from episitrep.models.arrays import WEEK, Bools, Floats, Ints

NEIGHBOURS = 4
"""Reports on each side that show what is usual around a gap."""
UNUSUAL_GAP = 1.5
"""A gap this many times the usual one has a report missing from it. Months differ by less."""
TELLING_COUNT = 5
"""Below this usual count, the size of a report does not show how many days it covers."""

SHORTEST_SILENCE = 5
"""Days of zeros that can stand for "no report". Shorter runs, such as weekends, are kept."""
BUSY_WEEK = 20
"""A week with this many counts does not give way to many days of true zeros and then resume."""
LONG_SILENCE = 14
LONG_SILENCE_COUNT = 100
"""After a long silence, a smaller report is more likely a new cluster than the silence's own cases."""
DORMANT_DAYS, DORMANT_REPORTS = 8 * WEEK, 6
"""A source that has missed both so many days and so many reports had stopped for want of news."""


def gaps_between(days: Ints, period: int | None) -> Ints:
    """The days since the report before. The first report is taken to be like the second."""
    gaps = np.diff(days)
    first = period or (int(gaps[:NEIGHBOURS].min()) if len(gaps) else 1)
    return np.concatenate([[first], gaps]).astype(np.int64)


def spans_of_new_counts(days: Ints, counts: Floats, period: int | None) -> Ints:
    """The days that each report of new counts covers: its whole gap, unless a report is missing from it.

    >>> days = np.array([0, 1, 2, 5, 6, 7])
    >>> [int(spans_of_new_counts(days, np.array([9, 9, 9, n, 9, 9.0]), None)[3]) for n in (9, 27)]
    [1, 3]
    """
    gaps = gaps_between(days, period)
    if period:
        return np.where(gaps > UNUSUAL_GAP * period, period, gaps)
    spans = gaps.copy()
    for index in np.flatnonzero((gaps > UNUSUAL_GAP * gaps.min()) & ~_recurs_weekly(days, gaps)):
        around = np.r_[max(index - NEIGHBOURS, 0) : index, index + 1 : min(index + NEIGHBOURS + 1, len(gaps))]
        usual_gap = gaps[around].min()
        if gaps[index] <= UNUSUAL_GAP * usual_gap:
            continue
        alike = around[gaps[around] <= UNUSUAL_GAP * usual_gap]
        usual_count = np.median(counts[alike])
        if len(alike) == len(around):
            expected = True
        else:
            expected = usual_count >= TELLING_COUNT and 2 * len(alike) >= len(around)
        # Halfway, on a log scale, between one report's count and that of the whole gap.
        catches_up = counts[index] > usual_count * np.sqrt(gaps[index] / usual_gap)
        if expected and not (catches_up and usual_count >= TELLING_COUNT):
            spans[index] = usual_gap
    return spans


def _recurs_weekly(days: Ints, gaps: Ints) -> Bools:
    """Gaps that are part of a weekly timetable, such as Monday's after every weekend."""
    gap_on = np.zeros(days[-1] + 4 * WEEK + 1, dtype=np.int64)
    at = days + 2 * WEEK
    gap_on[at] = gaps
    repeats = sum(gap_on[at + weeks * WEEK] == gaps for weeks in (-2, -1, 1, 2))
    return np.asarray(repeats) >= 2


def false_zeros(days: Ints, counts: Floats) -> Bools:
    """Zeros that a source prints for days without a report, whose cases came with the next report.

    This is how a daily file looks after a region has turned to weekly reports.

    >>> int(false_zeros(np.arange(14), np.r_[np.full(7, 10.0), np.zeros(6), 70]).sum())
    6
    """
    is_zero = counts == 0
    positive = np.flatnonzero(~is_zero)
    before, after = positive[:-1], positive[1:]
    span = days[after] - days[before]
    running = np.concatenate([[0], np.cumsum(np.maximum(counts, 0))])
    week_before = running[before + 1] - running[np.searchsorted(days, days[before] - WEEK, side="right")]
    silent = (
        (span > SHORTEST_SILENCE)
        & (after - before > 1)
        & (week_before >= BUSY_WEEK)
        & (counts[after] >= np.where(span > LONG_SILENCE, LONG_SILENCE_COUNT, BUSY_WEEK))
        & (counts[after] / span >= week_before / WEEK / 4)
    )
    # A weekly report that comes a few days early still covers the days since the one before.
    early = (after - before > 1) & (counts[after] >= BUSY_WEEK)
    silent[2:] |= early[2:] & silent[1:-1] & silent[:-2]
    edges = np.zeros(len(counts) + 1, dtype=np.int64)
    edges[before[silent] + 1] += 1
    edges[after[silent]] -= 1
    return np.cumsum(edges[:-1]) > 0


def new_outbreaks(days: Ints, counts: Floats, spans: Ints) -> list[int]:
    """The reports that wake a source which had stopped after a fortnight of zeros.

    Their cases are new, so they must not be spread over the months or years since the report before.

    >>> days, counts = np.r_[np.arange(20), 700], np.r_[5.0, np.zeros(19), 2]
    >>> new_outbreaks(days, counts, gaps_between(days, None))
    [20]
    """
    return [
        index
        for index in (np.flatnonzero((spans[1:] > DORMANT_DAYS) & (counts[1:] > 0)) + 1).tolist()
        if spans[index] > DORMANT_REPORTS * current_cadence(spans[:index])
        and days[index - 1] - days[0] >= LONG_SILENCE
        and (counts[:index][days[:index] > days[index - 1] - LONG_SILENCE] <= 0).all()
    ]


def current_cadence(spans: Ints) -> int:
    """The usual number of days that the latest reports cover."""
    latest = np.sort(spans[spans > 0][-5:])
    return int(latest[(len(latest) - 1) // 2]) if len(latest) else 1
