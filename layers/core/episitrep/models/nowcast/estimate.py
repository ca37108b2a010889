"""All regions' recent counts as they are expected finally to stand."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from episitrep.models.arrays import WEEK, Bools, Floats, Ints
from episitrep.models.nowcast.errors import Replayed, deviations
from episitrep.models.nowcast.ladder import completeness, develop, expect, unsettled
from episitrep.models.nowcast.triangle import Timetable, Triangle, timetable
from episitrep.models.revisions import Revisions
from episitrep.models.scoring import QUANTILE_LEVELS

LONGEST_DELAY = 20 * WEEK
MOST_REPLAYS, FEWEST_REPLAYS, REGION_REPLAYS = 40, 6, 5000
"""Many regions show their errors in fewer replays, which keeps the memory in bounds."""
FEWEST_CASES = 5
"""Of those that were followed from their first week to their second."""
CASES_OF_A_RATE = 1000
"""A usual week's rate is taken to rest on this many."""
RARELY_LOWERED = 0.03
"""A source that takes back less than this share of what it moves is not expected to lower a count."""


@dataclass(frozen=True)
class Estimate:
    """By region and age, from the newest period back to the longest delay."""

    step: int
    """The days of a period."""
    followed: float
    """The weeks of releases that it rests on."""
    rest: Floats
    """The cases still expected. Negative where counts are usually lowered."""
    usual: Floats
    """The share of its final count that a period usually holds at that age."""
    complete: Floats
    """The same, but 0 where the region's release is late."""
    week_rest: Floats
    """The quantiles, on a last axis, of what is still to be added to the 7 days that end with the period.
    NaN for the periods that a source without late reports has yet to publish."""


def estimate(regions: Sequence[Revisions], pool: Bools, step: int, end: int, today: int) -> Estimate | None:
    """For periods of `step` days, the newest ending on day `end`. None if the releases are too few to tell.

    `pool` marks the regions that learn from each other. Here each week doubles a week after its first report:

    >>> weeks = np.arange(6, 700, 7)
    >>> reports = Revisions(np.tile(weeks, 2), np.r_[weeks, weeks + 7], np.full(200, 500.0)).known_on(699)
    >>> estimate([reports], np.array([True]), 7, 699, 699).rest[0, :2].round(-1).tolist()
    [500.0, 0.0]
    """
    reports = Revisions.together(regions)
    times = timetable(reports, step, end, today)
    if not times.paired.any():
        return None
    week, ages, replays = times.steps_a_week, LONGEST_DELAY // step, _replays(times, len(regions))
    if not any(region.has_late_reports for region in regions):
        none = np.zeros((len(regions), ages))
        week_rest = np.zeros((*none.shape, len(QUANTILE_LEVELS)))
        week_rest[:, : max(times.period_of(reports.days).min(), 0)] = np.nan
        return Estimate(step, float(times.paired.sum() / week), none, none + 1, none + 1, week_rest)
    # With thousands of regions this sets a run's peak of memory, so large arrays are dropped and reused.
    del reports
    units = _units(regions, end)
    triangles = (Triangle.of(own, times, ages + week, unit) for own, unit in zip(regions, units, strict=True))
    found = develop(triangles, (len(regions), ages), times, replays)
    if found.after[pool, 0].sum() < FEWEST_CASES:
        return None
    moved, change = found.moved[pool, 0].sum(), found.change[pool, 0].sum()
    usual, moves = completeness(found, pool, week), unsettled(found, pool, week)
    known, unpublished, followed = found.known, found.unpublished, found.weeks
    del found
    expected, complete = expect(known, usual, unpublished, week)
    moving = expected * np.maximum(moves, np.abs(1 - complete))
    made = (followed > 0)[:, None] & ~(unpublished & (step == WEEK))
    weeks = Replayed(_weekly(expected, week), _weekly(moving, week), made, replays)
    rest, usual, complete = expected[:, 0] - known[:, 0], usual[:, 0].copy(), complete[:, 0].copy()
    del expected, known, moves, moving
    week_rest = deviations(weeks, pool, times, followed)
    week_rest += _weekly(rest, week)[..., None]
    if (moved - change) / 2 <= RARELY_LOWERED * moved:
        np.maximum(week_rest, np.minimum(_weekly(rest, week), 0)[..., None], out=week_rest)
    week_rest *= units[:, None, None]
    return Estimate(step, float(followed[0]), units[:, None] * rest, usual, complete, week_rest)


def _replays(times: Timetable, regions: int) -> Ints:
    """Today, then earlier releases."""
    most = int(np.clip(REGION_REPLAYS // regions, FEWEST_REPLAYS, MOST_REPLAYS))
    earlier = np.flatnonzero(times.released[1 : LONGEST_DELAY // times.step]) + 1
    stride = max(-(-len(earlier) // most), 1)
    return np.concatenate([[0], earlier[::stride]])


def _units(regions: Sequence[Revisions], end: int) -> Floats:
    """What stands for one case. Rates have no such thing, and differ in kind, so all regions weigh alike."""
    fractions = sum(np.count_nonzero(own.added % 1) for own in regions)
    if fractions < 0.2 * sum(np.count_nonzero(own.added) for own in regions):
        return np.ones(len(regions))
    recent = np.array([abs(own.added[own.days > end - LONGEST_DELAY].sum()) for own in regions])
    return np.where(recent > 0, recent / (CASES_OF_A_RATE * LONGEST_DELAY / WEEK), 1)


def _weekly(by_age: Floats, week: int) -> Floats:
    ages = by_age.shape[-1]
    older = np.arange(ages)[:, None] - np.arange(ages)
    return by_age @ ((older >= 0) & (older < week)).astype(np.float64)
