"""How complete a count is at each age, and so what it will come to.

It is a chain ladder (Mack 1993, ASTIN Bulletin 23:213) in steps of a week, so that a source's weekly
timetable cancels out. A replay is an earlier cut-off, for which all is worked out as it would have been then.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from episitrep.models.arrays import WEEK, Bools, Floats, Ints
from episitrep.models.nowcast.triangle import Timetable, Triangle

HALF_LIFE = {1: 5 * WEEK, WEEK: 78 * WEEK}
"""In days, by the days of a step."""
OTHER_WEEKDAYS = 0.1
"""The weight of a cut-off on another day of the week than today."""
LARGEST_CHANGE = 1.5
"""In times the usual change. One reload of old data must not pass for the habit of a source."""
OLD_WEEKS, REWRITTEN_SHARE = 8, 0.05
"""A week in which counts this old move by this share has brought a new definition, or a new unit."""
WILD, SOME_CASES = 3, 30
TELLING_SILENCE = 4
"""Where this many cases were due, no row at all means that the region's release is late."""
PRIOR_CASES, PRIOR_WEEKS = 10.0, 2.0
"""Cases that were never revised, added to all regions' together, and the weeks after which half are left."""
LENT_CASES, LENT_SHARE = 30.0, 0.05
"""What a region borrows of all regions' experience: some cases, and a share of an average region's."""
YOUNG_WEEKS, OWN_WEEKS = 0.3, 2.0
"""The weeks of releases after which half of a correction is made, and half of a region's own part of it."""
YOUNG_WEEKS_TO_LOWER = 4.0
"""Few sources overcount by habit, so that takes longer to believe."""
UNSEEN_TAIL = 0.8
"""At an age that few cases have reached, counts are taken to move by this share of the week before's move."""
MEMORY = 3
"""The days before it that show the level of a day."""
DAMPING, GROWTH_LIMITS = 0.7, (0.2, 1.5)
"""The share of its last week's growth with which that level goes on, and the weekly growth believed."""
_TINY = 1e-9


@dataclass(frozen=True)
class Development:
    """By region, replay and age: weighted sums over the earlier counts of that age, a week on."""

    after: Floats
    change: Floats
    moved: Floats
    """Up or down."""
    squares: Floats
    """Of change², change·after and after², on a first axis, with the weights squared."""
    known: Floats
    """Not a sum: the count of that age at the replay."""
    unpublished: Bools
    weeks: Floats
    """By replay: for how long the source had been followed."""

    def variance(self, share: Floats) -> Floats:
        """That of `change`, if a week adds this share of `after`."""
        variance: Floats = self.squares[0] - 2 * share * self.squares[1] + share**2 * self.squares[2]
        return np.maximum(variance, 0)


def develop(
    triangles: Iterable[Triangle], shape: tuple[int, int], times: Timetable, replays: Ints
) -> Development:
    """What each age's counts gained in their next week, summed over the cut-offs before each replay.

    `shape` is the number of triangles, and of ages that are followed for a week.
    """
    week = times.steps_a_week
    since = (np.arange(len(times.paired)) - replays[:, None]) * times.step
    seen = times.paired & (since >= 0)
    weight = seen * 0.5 ** (since / HALF_LIFE[times.step]) * np.where(since % WEEK, OTHER_WEEKDAYS, 1)
    cells = (shape[0], len(replays), shape[1])
    sums, squares, known = np.empty((3, *cells)), np.empty((3, *cells)), np.empty(cells)
    unpublished = np.empty(cells, dtype=bool)
    for row, triangle in enumerate(triangles):
        before, after = triangle.known[week:, :-week], triangle.known[:-week, week:]
        before, after = np.where(_are_repairs(before, after, week), 0, [before, after])
        usual = weight[0] @ before / (weight[0] @ after + _TINY)
        after = np.where(triangle.unpublished[week:, :-week] & (after * usual > TELLING_SILENCE), 0, after)
        size = np.maximum(before, after)
        limit = 2 + LARGEST_CHANGE * size * (weight[0] @ np.abs(after - before)) / (weight[0] @ size + _TINY)
        change = np.clip(after - before, -limit, limit)
        after = before + change
        sums[:, row] = weight @ np.array([after, change, np.abs(change)])
        squares[:, row] = weight**2 @ np.array([change**2, change * after, after**2])
        known[row], unpublished[row] = triangle.known[replays, :-week], triangle.unpublished[replays, :-week]
    span = np.where(seen, since + times.step, 0).max(axis=1) / WEEK
    weeks = np.minimum(seen.sum(axis=1), span)
    return Development(sums[0], sums[1], sums[2], squares, known, unpublished, weeks)


def completeness(found: Development, pool: Bools, week: int) -> Floats:
    """The share of its final count that a period holds at age a: p(a) = Π (1 − g(a + k weeks)) over k ≥ 0.

    g is the share of a count that its last week added. All regions' g is shrunk to 0, and a region's to
    theirs, by d² / (d² + var d) for a difference d, so that what one release did by chance is not repeated.
    """

    def credible(difference: Floats, variance: Floats) -> Floats:
        return difference**3 / (difference**2 + variance + _TINY)

    weeks = found.weeks[:, None]
    # Kept for good, those cases would leave a small source's newest week a quarter too low.
    unrevised = 1 + PRIOR_CASES / (1 + (weeks / PRIOR_WEEKS) ** 2)
    change, after = found.change[pool].sum(axis=0), found.after[pool].sum(axis=0) + unrevised
    pooled = credible(change, found.variance(change / after)[pool].sum(axis=0)) / after
    own = credible(found.change - pooled * found.after, found.variance(pooled))
    added = pooled + own / (found.after + _lent(found, pool)) * weeks / (weeks + OWN_WEEKS)
    trust = weeks / (weeks + np.where(added > 0, YOUNG_WEEKS, YOUNG_WEEKS_TO_LOWER))
    return _onward(np.clip(1 - added, 1e-3, 2) ** trust, week)


def unsettled(found: Development, pool: Bools, week: int) -> Floats:
    """The share of its final count by which a period is yet to move, up or down."""
    moved, after = found.moved[pool].sum(axis=0), found.after[pool].sum(axis=0) + PRIOR_CASES
    pooled = moved / after
    for age in range(week, pooled.shape[-1], week):
        unseen = UNSEEN_TAIL * pooled[:, age - week : age].mean(axis=-1, keepdims=True)
        pooled[:, age : age + week] += unseen * PRIOR_CASES / after[:, age : age + week]
    lent = _lent(found, pool)
    return 1 - _onward(1 - np.minimum((found.moved + lent * pooled) / (found.after + lent), 1), week)


def expect(known: Floats, complete: Floats, unpublished: Bools, week: int) -> tuple[Floats, Floats]:
    """The final counts, y + (1 − p)·(y + (1 − p)·level), and p with 0 where a region's release is late.

    This is Benktander's estimate (Mack 2000, ASTIN Bulletin 30:333), with the level of the periods just
    before. It is near y / p for a count that is mostly in, and cannot explode as p goes to 0.

    >>> expect(np.array([30.0, 100.0]), np.array([0.25, 1.0]), np.array([False, False]), 1)[0].tolist()
    [108.75, 100.0]
    """
    expected, complete = np.empty_like(known), complete.copy()
    levels, memory = [known[..., -1]] * (week + 1), min(MEMORY, week)
    for age in reversed(range(known.shape[-1])):
        count, share = known[..., age], complete[..., age]
        growth = ((levels[-1] + 1) / (levels[-1 - week] + 1)).clip(*GROWTH_LIMITS)
        level = levels[-1] * growth ** (DAMPING / week)
        if age < week:
            share[unpublished[..., age] & (level * share > TELLING_SILENCE)] = 0
        final = np.where(share < 1, count + (1 - share) * level, count / np.maximum(share, 1))
        expected[..., age] = count + (1 - share) * final
        levels.append(level + (expected[..., age] - level) / memory)
    return expected, complete


def _are_repairs(before: Floats, after: Floats, week: int) -> Bools:
    """Changes that say nothing of delays: a wild count put right, and a release that rewrites the past."""
    old = np.s_[:, OLD_WEEKS * week :]
    rewrites = (
        np.abs(after - before)[old].sum(axis=1) > REWRITTEN_SHARE * before[old].sum(axis=1) + SOME_CASES
    )
    repairs: Bools = rewrites[:, None] | (before > WILD * after + SOME_CASES)
    return repairs


def _lent(found: Development, pool: Bools) -> Floats:
    lent: Floats = LENT_CASES + LENT_SHARE * found.after[pool].mean(axis=0)
    return lent


def _onward(factors: Floats, week: int) -> Floats:
    """At each age, the product of its factor and those of the ages whole weeks later."""
    by_week = factors.reshape(*factors.shape[:-1], -1, week)
    return np.cumprod(by_week[..., ::-1, :], axis=-2, dtype=np.float64)[..., ::-1, :].reshape(factors.shape)
