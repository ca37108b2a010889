"""The reporting triangle: each period's count as it stood on today's date and on earlier ones.

A step is a day for daily counts and a week for weekly ones. Cut-off j is j steps before today. At each
cut-off, age 0 is the period that stands to it as the newest period stands to today.
"""

from dataclasses import dataclass

import numpy as np

from episitrep.models.arrays import WEEK, Bools, Floats, Ints
from episitrep.models.revisions import Revisions

HISTORY = {1: 26 * WEEK, WEEK: 104}
"""By the days of a step: the cut-offs to learn from."""
QUIET = 3
"""With fewer cases a step, a day without reports is no sign that a release was skipped."""
LONGEST_SKIP = 3 * WEEK


@dataclass(frozen=True)
class Timetable:
    step: int
    """1 or 7 days."""
    end: int
    """The last day of the newest period."""
    today: int
    slack: int
    """The days by which a weekly release may be late and still be that week's."""
    released: Bools
    """By cut-off: whether the counts had been brought up to date."""

    @property
    def steps_a_week(self) -> int:
        return WEEK // self.step

    @property
    def paired(self) -> Bools:
        """By cut-off: whether both it and the one a week before it had a release."""
        return self.released[: -self.steps_a_week] & self.released[self.steps_a_week :]

    def period_of(self, days: Ints) -> Ints:
        """In steps before the newest."""
        return (self.end - days) // self.step

    def cutoff_of(self, report_days: Ints) -> Ints:
        """The earliest cut-off by which a report had come."""
        return (self.today + self.slack - report_days) // self.step


def timetable(reports: Revisions, step: int, end: int, today: int) -> Timetable:
    """When a source has released, from the reports of all its regions.

    >>> weeks = np.array([6, 13, 27])
    >>> timetable(Revisions(weeks, weeks, np.full(3, 50.0)), 7, 27, 27).released.tolist()
    [True, False, True, True]
    """
    releases = np.unique(reports.report_days)
    is_weekly = step == WEEK and len(releases) > 1 and np.median(np.diff(releases[-9:])) > WEEK - 2
    lists_zeros = bool((reports.added == 0).any())
    month = 4 * WEEK // step
    # Days after the end share the first bin, which is dropped.
    bins = (end + step - reports.days) // step
    bins[bins < 0] = 0
    counts = np.bincount(bins, reports.added, HISTORY[step] + month + 1)[1:]
    quiet = np.convolve(counts, np.ones(month) / month, "valid")[: HISTORY[step]] < QUIET
    quiet &= not lists_zeros
    if (is_weekly or (step == 1 and not quiet[0])) and today - releases[-1] <= LONGEST_SKIP:
        # The counts are as old as the last release, however lately they were fetched.
        today = int(releases[-1])
    slack = WEEK // 2 if is_weekly else 0
    cutoffs = (today + slack - releases) // step
    all_cutoffs = np.arange(min(cutoffs[0] + 1, HISTORY[step]))
    return Timetable(step, end, today, slack, np.isin(all_cutoffs, cutoffs) | quiet[: len(all_cutoffs)])


@dataclass(frozen=True)
class Triangle:
    """Of one region, by cut-off and age."""

    known: Floats
    """In cases, or for rates in a `unit` that stands for one."""
    unpublished: Bools
    """The region had no row yet for that period or a later one."""

    @classmethod
    def of(cls, reports: Revisions, times: Timetable, ages: int, unit: float) -> "Triangle":
        cutoffs = len(times.released)
        periods = cutoffs + ages
        period = times.period_of(reports.days)
        cutoff = np.minimum(times.cutoff_of(reports.report_days), cutoffs - 1)
        kept = (period >= 0) & (period < periods)
        period, cutoff = period[kept], cutoff[kept]
        added = np.bincount(cutoff * periods + period, reports.added[kept], cutoffs * periods)
        standing = np.cumsum(added.reshape(cutoffs, periods)[::-1], axis=0)[::-1]
        newest = np.full(cutoffs, periods)
        np.minimum.at(newest, cutoff, period)
        cells = np.arange(cutoffs)[:, None] + np.arange(ages)
        return cls(
            np.maximum(np.take_along_axis(standing, cells, axis=1), 0) / unit,
            cells < np.minimum.accumulate(newest[::-1])[::-1, None],
        )
