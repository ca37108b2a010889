"""The sentence that says why a trend is missing, or differs from the week's plain change."""

from collections.abc import Callable, Mapping

import numpy as np

from episitrep.dataset import RegionSeries
from episitrep.documents.wording import day_text
from episitrep.models.arrays import WEEK
from episitrep.models.breaks import last_jump, usual_count
from episitrep.models.growth import Change
from episitrep.models.trend import Circumstances, Reason, dissenting_days

NOTES: Mapping[Reason, str] = {
    "no_cases": "No {noun} in the 14 days to {last}.",
    "short_history": "A trend needs 14 days of complete counts.",
    "gap": "A trend needs a count for each of the last two weeks, and reports are missing.",
    "withheld": "A trend needs a count for each of the last two weeks, and some are withheld.",
    "infrequent": "Reports come too seldom to compare one week with the next.",
    "few_cases": "The {weeks}: too few to tell a change from chance.",
    "scatter": "The {weeks}. Counts like these can vary that much without a trend.",
    "holiday": "The {weeks}. But it included {holidays}, when fewer may be reported.",
    "after_holiday": "The {weeks}, which included {holidays}. Counts are not clearly above those before.",
    "between_generations": (
        "The {weeks}. But {noun} come in generations about {generation} days apart, "
        "and the last {days} days had {last_generation}, against {generation_before} in the {days} before."
    ),
    "incomplete_days": "The {weeks}. Late reports may yet make up the difference.",
    "days_left_out": "The days after {last} are still being filled in, so the trend leaves them out.",
    "already_higher": (
        "The newest days are still being filled in, but already have {incomplete_week} {noun}, "
        "against {after} in the week to {last}."
    ),
    "low_last_days": "The {weeks}. The drop is so sudden that the last counts may be incomplete.",
    "turning": "The {weeks}. But its last three days point the other way.",
    "collapse": "Counts have dropped so suddenly that reporting may have broken down.",
    "pending": "The {weeks}. But only zeros have been reported since.",
    "backlog": "One report had many times the usual count, and may be a backlog. Without it, the {weeks}.",
    "jump": "The report of {jump_day} had {jump} {noun}, against a usual {usual}: a surge, or a backlog.",
    "fortnight": "The {weeks}. The change is small, but it is the second in a row to go that way.",
    "other_regions": "The {weeks}. The change is small, but it is shared across the regions.",
    "nowcast": "With the reports still to come, the {weeks}.",
}


def note(
    reason: Reason,
    series: RegionSeries,
    change: Change | None,
    around: Circumstances,
    holidays: Callable[[], Mapping[int, str]],
    noun: str,
) -> str:
    counts = series.expected
    values = {"noun": noun, "last": _day(series, counts.last)}
    values["incomplete_week"] = f"{around.incomplete_week:,.0f}"
    if change:
        values["after"] = f"{change.after:,.0f}"
        had, before = f"had {values['after']}", "the week before"
        if around.doubt:
            # These need not be the two weeks of the published counts beside them.
            had, before = (
                f"is expected to reach {values['after']}",
                f"in the week to {_day(series, counts.last - WEEK)}",
            )
        values["weeks"] = f"week to {values['last']} {had}, against {change.before:,.0f} {before}"
    if reason in ("holiday", "after_holiday"):
        end = counts.last if reason == "holiday" else counts.last - WEEK
        names = (name for day, name in sorted(holidays().items()) if end - WEEK < day <= end)
        values["holidays"] = " and ".join(dict.fromkeys(names))
    if reason == "jump" and (jump := last_jump(series.cases)):
        values["jump_day"], values["jump"] = _day(series, jump.day), f"{jump.count:,.0f}"
        values["usual"] = usual_count(jump.usual)
    daily = counts.cleaned[: counts.last + 1]
    if change and (days := dissenting_days(daily, change, around.serial_interval)):
        values["generation"], values["days"] = f"{around.serial_interval:.0f}", str(days)
        values["last_generation"] = f"{np.nansum(daily[-days:]):,.0f}"
        values["generation_before"] = f"{np.nansum(daily[-2 * days : -days]):,.0f}"
    return NOTES[reason].format_map(values)


def _day(series: RegionSeries, day: int) -> str:
    return day_text(series.date_of(day), year=False)
