"""The quality checks of a total that was added up here: what it waits for, lacks or owes to its members."""

from collections.abc import Iterator, Sequence

import numpy as np

from episitrep.dataset import DEATHS, RECENT_CASES, Flag, RegionSeries
from episitrep.models.arrays import WEEK, Bools
from episitrep.models.breaks import collapse
from episitrep.models.counts import Counts
from episitrep.models.indicators import RECENT_DAYS
from episitrep.models.totals import LATE_SHARE, STOPPED_SHARE
from episitrep.quality.flags import Calendar, coverage_flags
from episitrep.quality.support import RATIOS, support_flags
from episitrep.sources.notices import listing

INHERITED = {"backlog": "backlogs", "correction": "corrections", "missing_part": "missing parts"}
"""The flags that a total takes from members that give over a tenth of it, and their words."""
DENT_SHARE = 0.05
"""The loss of a member that gave this share would be called a fall."""


def total_flags(
    total: Counts, parts: Sequence[RegionSeries], calendar: Calendar, noun: str, withheld: Bools | None
) -> Iterator[Flag]:
    if total.last < 0:
        yield Flag("no_data", "There is no day that enough of its members have reported.", RECENT_CASES)
        return
    yield from _lateness(total, parts, calendar)
    yield from coverage_flags(total, calendar, withheld)
    own = list(support_flags(total, calendar, noun)) if calendar.status(total) == "ok" else []
    yield from own
    if stopped := [part for part in parts if part.status != "ok"]:
        message = f"The total has no current counts from {_names(stopped)}."
        yield Flag("partial_total", message, RECENT_CASES if _weighs(stopped, parts) else ())
    silent = [part for part in parts if not part.deaths or calendar.status(part.deaths) != "ok"]
    if silent and any(part.deaths for part in parts):
        message = f"The total has no current deaths from {_names(silent)}."
        yield Flag("deaths_partial_total", message, DEATHS if _weighs(silent, parts) else ())

    recent = slice(max(total.last + 1 - RECENT_DAYS, 0), total.last + 1)
    notable = STOPPED_SHARE * np.nansum(total.daily[recent])
    large = [part for part in parts if np.nansum(part.cases.daily[recent]) > notable]
    if joined := [part for part in large if _joins(part.cases, total, recent)]:
        message = (
            f"Reports from {_names(joined)} have only just begun or resumed, which may look like growth."
        )
        yield Flag("partial_total", message, RECENT_CASES)
    for name, words in INHERITED.items():
        if found := _flagged(large, name):
            yield Flag(name, f"The last weeks include {words} in {_names(found)}.", RECENT_CASES)
    yield from {flag for part in parts for flag in part.flags if flag.name == "deaths_of_other_cases"}
    names = {flag.name for flag in own}
    if "jump" not in names and (found := _flagged(large, "jump")):
        yield Flag("jump", f"The last report includes a jump in {_names(found)}.", RECENT_CASES)
    clusters = _flagged(parts, "first_cluster")
    in_clusters = sum(np.nansum(part.cases.daily[recent]) for part in clusters)
    if "first_cluster" not in names and in_clusters > np.nansum(total.daily[recent]) / 2:
        yield Flag("first_cluster", f"Most recent {noun} are of a new cluster in {_names(clusters)}.", RATIOS)
    if "collapse" not in names and (found := [p for p in _flagged(parts, "collapse") if _dents(p, total)]):
        message = f"Counts from {_names(found)} have dropped to a trickle, which may look like a fall."
        yield Flag("collapse", message, RECENT_CASES)


def absent_from_total(total: RegionSeries, parts: Sequence[RegionSeries]) -> Flag | None:
    """For a total that the file gives: its last count may be the sum of only those that have reported."""
    day = total.cases.last
    counts = np.array([part.cases.reported[day] for part in parts])
    late = [part for part in parts if part.status == "ok" and part.cases.last < day]
    if not (late and _weighs(late, parts) and np.nansum(counts) == total.cases.reported[day] > 0):
        return None
    return Flag("missing_part", f"The last count lacks {_names(late)}, and so is too low.", RECENT_CASES)


def withheld_in_total(parts: Sequence[RegionSeries]) -> Iterator[Flag]:
    if found := [part for part in parts if any(flag.name == "withheld" for flag in part.flags)]:
        message = (
            f"Some counts from {_names(found)} are withheld. The total leaves them out, "
            "and its recent figures are close estimates."
        )
        yield Flag("withheld", message, RECENT_CASES if _flagged(found, "withheld") else ())


def _flagged(parts: Sequence[RegionSeries], name: str) -> list[RegionSeries]:
    return [part for part in parts if any(flag.name == name and flag.bears_on for flag in part.flags)]


def _dents(part: RegionSeries, total: Counts) -> bool:
    """Whether a member's collapse is recent enough, and large enough, to show in the total's growth."""
    drop = collapse(part.cases)
    if drop is None or drop.day <= total.last - RECENT_DAYS:
        return False
    return bool(WEEK * drop.before > DENT_SHARE * np.nansum(total.daily[drop.day + 1 - WEEK : drop.day + 1]))


def _lateness(total: Counts, parts: Sequence[RegionSeries], calendar: Calendar) -> Iterator[Flag]:
    findings = []
    if calendar.is_late(total):
        behind = [part for part in parts if total.last <= part.cases.last and calendar.is_late(part.cases)]
        findings.append(
            f"Later reports from {_names(behind) or 'its members'} are missing, "
            f"so the figures are those of {calendar.name(total.last)}."
        )
    if not np.isclose(
        total.daily[total.last], np.nansum([part.cases.daily[total.last] for part in parts]), equal_nan=True
    ):
        late = [part for part in parts if part.status == "ok" and part.cases.last < total.last]
        findings += [f"The last days of {_names(late)} are estimated."] if late else []
    if findings:
        yield Flag(
            "stale" if calendar.status(total) == "stale" else "pending", " ".join(findings), RECENT_CASES
        )


def _joins(member: Counts, total: Counts, recent: slice) -> bool:
    """Whether it was unknown on a recent day when the total was known, and came in at its usual level."""
    absent = np.flatnonzero(np.isnan(member.daily[recent]) & ~np.isnan(total.daily[recent])) + recent.start
    absent = absent[absent < member.last]
    if not len(absent):
        return False
    first_week = member.daily[absent[-1] + 1 : member.last + 1][:WEEK]
    return bool(first_week[0] >= first_week.mean() / 2)


def _weighs(some: Sequence[RegionSeries], parts: Sequence[RegionSeries]) -> bool:
    """Whether they hold enough of the people or of the cases to bear on a figure."""
    own, whole = (
        np.sum([(p.region.population or 0, p.cases.total or 0) for p in x], axis=0) for x in (some, parts)
    )
    return bool((own > LATE_SHARE * whole).any())


def _names(parts: Sequence[RegionSeries]) -> str:
    return listing(part.region.name for part in sorted(parts, key=lambda part: -(part.cases.total or 0)))
