"""The total of several regions, which does not dip when one of them is late.

The rules are episitrep's own.
"""

from collections.abc import Sequence

import numpy as np

from episitrep.models.arrays import WEEK, Bools, Floats, ratio
from episitrep.models.cadence import current_cadence, gaps_between
from episitrep.models.counts import Counts

LATE_SHARE = 0.005
"""A day is complete if the members that have yet to report it usually give less than this share of it."""
STOPPED_SHARE = 0.1
"""The same for members that have stopped, or that have a long gap. Waiting for them would never end."""
LONGEST_WAIT = 3
"""Rather than stand further back than this for members that give under a tenth, a total estimates them."""
STOPPED_DAYS, STOPPED_REPORTS = 21, 3
"""How long a member's silence counts against the total: until it has left the window of ρ7, and that of
a comparison with the report before."""


def add_up(members: Sequence[Counts], stopped: Sequence[bool]) -> Counts:
    """Sum the members. The total stands on its last complete day; later reports are kept as incomplete.

    >>> from episitrep.models.cleaning import clean
    >>> members = [clean(np.array(days)).counts for days in ([5.0, 5, 5], [3.0, 3, np.nan])]
    >>> total = add_up(members, [False, False])
    >>> total.total, total.last
    (21.0, 1)
    """
    length = len(members[0].reported)
    reported, opening, daily, cleaned, estimated, late, silent = np.zeros((7, length))
    has_report, is_known = np.zeros((2, length), dtype=bool)
    for member, has_stopped in zip(members, stopped, strict=True):
        published = np.nan_to_num(member.reported)
        reported += published
        opening += np.where(member.span == 0, published, 0)
        has_report |= ~np.isnan(member.reported)
        is_known |= ~np.isnan(member.daily)
        daily += np.nan_to_num(member.daily)
        cleaned += np.nan_to_num(member.cleaned)
        estimated += np.where(member.estimated, member.daily, 0)
        missed = _missed(member.cleaned, max(STOPPED_DAYS, STOPPED_REPORTS * member.cadence))
        awaited = np.arange(length) > (length if has_stopped else member.last)
        late += np.where(awaited, missed, 0)
        silent += np.where(awaited, 0, missed)

    # Against the week's level, since the members that did report may have had their day off.
    level = np.convolve(cleaned, np.ones(WEEK) / WEEK)[:length]
    possible = is_known & has_report & (silent <= STOPPED_SHARE * (level + silent))
    last, last_if_estimated = (
        int(np.flatnonzero(possible & (late <= share * level)).max(initial=-1))
        for share in (LATE_SHARE, STOPPED_SHARE)
    )
    if last_if_estimated - last > LONGEST_WAIT:
        last = last_if_estimated
        daily, cleaned, estimated = daily + late, cleaned + late, estimated + late
    usable: Bools = is_known & (np.arange(length) <= last)

    days = np.flatnonzero(has_report)
    span = np.zeros(length, dtype=np.int64)
    if len(days):
        span[days] = gaps_between(days, None)
    span[opening > np.abs(reported) / 2] = 0
    return Counts(
        reported=np.where(has_report, reported, np.nan),
        span=span,
        daily=np.where(usable, daily, np.nan),
        cleaned=np.where(usable, cleaned, np.nan),
        estimated=usable & (ratio(estimated, daily) > STOPPED_SHARE),
        last=last,
        cadence=current_cadence(span[: last + 1]),
    )


def _missed(daily: Floats, days: int) -> Floats:
    """On each day that a member has not reported: about what it would have added."""
    missed = np.zeros(len(daily))
    unknown = np.isnan(daily)
    for start in np.flatnonzero(~unknown[:-1] & unknown[1:]) + 1:
        missed[start : start + days] = np.nanmean(daily[max(start - WEEK, 0) : start])
    return np.where(unknown, missed, 0)
