"""The written highlights of a group, made by rules from its rows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from episitrep.analysis.attention import Activities, background, leading
from episitrep.analysis.findings import Finding, named, of_region
from episitrep.analysis.sentences import MOST_NAMED, counted, is_estimated, left_out, trend_sentence
from episitrep.analysis.who import FEWEST_FOR_A_SHARE
from episitrep.documents.registry import Registry
from episitrep.documents.row import Row
from episitrep.documents.scales import RISKS
from episitrep.documents.summary import HighlightEntry
from episitrep.documents.wording import day_text
from episitrep.models.arrays import WEEK
from episitrep.models.growth import STABLE_WITHIN
from episitrep.models.indicators import ACTIVE_DAYS
from episitrep.places.column import is_nowhere

HIGHEST_NAMED = 3
NEAR_ONE = (0.9, 1.1)
RISK_ORDER: dict[str | None, int] = {None: 0} | {risk: at for at, risk in enumerate(RISKS)}
FAULT_WORDS = {
    "backlog": "a backlog",
    "collapse": "a sudden drop to a trickle",
    "correction": "a correction",
    "gap": "missing reports",
    "missing_part": "a part that is missing",
    "pending": "late reports",
}
"""The flags that mean something amiss with the reporting. Others, such as few cases, are nobody's fault."""
RISING_BECAUSE: dict[str | None, str] = {
    "already_higher": "more already in the days since",
    "nowcast": "more still to be reported",
    "jump": "a jump",
}
SLIGHT_RISES: dict[str | None, str] = {
    "other_regions": "as others rise",
    "fortnight": "its second rise in a row",
}
NO_FALL = {
    "holiday": "but the week included a public holiday",
    "between_generations": "but with no clear fall over a whole generation of the disease",
}


def highlights(
    group: str,
    members: Sequence[Row],
    total: Row | None,
    measure: str,
    registry: Registry,
    activities: Activities,
) -> list[HighlightEntry]:
    current = [row for row in members if row.status == "ok"]
    headline = total or (members[0] if len(members) == 1 else None)
    findings = [
        *leading([total, *members] if total else members, activities, measure),
        *_overall(headline, measure, registry),
        *background(headline, members, activities),
        *(_compared(current, measure, registry) if len(members) > 1 else ()),
        *(_without_trend(current, measure) if len(members) > 1 else ()),
        *_risk_changes(current, registry),
        *_unreliable(members),
    ]
    return [
        HighlightEntry(
            group=group,
            kind=found.kind,
            text=found.text,
            regions=[row.id for row in found.rows],
            values={
                row.id: {name: getattr(row, name) for name in found.fields} for row in found.rows[:MOST_NAMED]
            },
        )
        for found in findings
        if found.rows
    ]


def _overall(row: Row | None, measure: str, registry: Registry) -> Iterator[Finding]:
    if row is None or row.status != "ok" or row.cases_14d is None or row.stands_on is None:
        return
    rate = f" ({registry['a14'].text(row.a14)} per 100,000)" if row.a14 else ""
    count = "about " * bool(row.cases_14d and is_estimated(row)) + counted(row.cases_14d, measure)
    # The data may not reach back 14 days.
    period = (
        "so far, to" if "short_history" in row.flags and row.cases_14d == row.cases else "in the 14 days to"
    )
    text = of_region(row, f"{count} {period} {day_text(row.stands_on)}{rate}.")
    if lacking := left_out(row):
        text += f" {lacking}"
    # A jump has a highlight of its own.
    told = replace(row, trend_note=None) if row.trend_reason == "jump" else row
    if sentence := trend_sentence(told, measure):
        text += f" {sentence}"
    fields = ("cases_14d", "a14", "trend", "trend_reason", "doubling_time", "halving_time")
    yield Finding("overall", text, [row], fields)


def _without_trend(rows: Sequence[Row], measure: str) -> Iterator[Finding]:
    largest_first = sorted(rows, key=lambda row: -(row.cases_14d or 0))
    for reason, words in NO_FALL.items():
        dipped = [row for row in largest_first if row.trend_reason == reason and (row.growth_rate or -1) < 0]
        text = f"Fewer {measure} than the week before, {words}: {named(dipped)}."
        yield Finding(reason, text, dipped, ("cases_7d", "change_7d"))
    quiet = sorted(filter(_is_quiet, rows), key=lambda row: -(row.cases or 0))
    if len(quiet) < len(rows):
        yield Finding(
            "no_cases", f"No {measure} in the last 14 days in {named(quiet)}.", quiet, ("cases_14d",)
        )


def _is_quiet(row: Row) -> bool:
    """Days that are still being filled in count, though the trend leaves them out."""
    since = row.days_since_last_case
    is_quiet = row.trend_reason == "no_cases" and (since is None or since >= ACTIVE_DAYS)
    return is_quiet and not is_nowhere(row.name)


def _has_few(row: Row) -> bool:
    return "few_cases" in row.flags


def _is_misleading(row: Row) -> bool:
    """Whether its ρ7 shows chance or the reporting, more than it shows the outbreak."""
    return bool({"few_cases", "collapse", "holiday", "after_holiday"} & set(row.flags))


def _compared(rows: Sequence[Row], measure: str, registry: Registry) -> Iterator[Finding]:
    """A rate from a handful of cases is mostly chance, so it is not ranked. Counts always can be."""
    by_rate = any(row.a14 and not _has_few(row) for row in rows)
    level = "a14" if by_rate else "cases_14d"
    in_order = sorted(rows, key=lambda row: (by_rate and _has_few(row), -(row.figure(level) or 0)))
    ranked = [row for row in in_order if row.figure(level) and not (by_rate and _has_few(row))]

    def amount(row: Row) -> str:
        figure = registry[level].text(row.figure(level))
        return f"{figure}, from {counted(row.cases_14d or 0, measure)}" if by_rate else figure

    top, unit = ranked[:HIGHEST_NAMED], f"{measure} per 100,000" if by_rate else measure
    ends = {row.stands_on for row in top if row.stands_on != row.last_date}
    days = (
        f"the 14 days to {day_text(end, year=False)}"
        if (end := max(filter(None, ends), default=None))
        else "14 days"
    )
    text = f"Most {unit} in {days}: {named(top, amount)}."
    least = min((row.cases_14d or 0 for row in top), default=0)
    if unranked := [row for row in rows if row.cases_14d is None and (row.cases or 0) > least]:
        text += f" The figure is not known for {named(sorted(unranked, key=lambda row: -(row.cases or 0)))}."
    yield Finding("highest", text, top, (level, "cases_14d"))

    def rise(row: Row) -> str:
        week = f"{counted(row.cases_7d, measure)} in 7 days" if row.cases_7d else None
        because = RISING_BECAUSE.get(row.trend_reason)
        change = None if because else _increase(row)
        why = because or SLIGHT_RISES.get(row.trend_reason)
        return ", ".join(filter(None, [week, row.pace or change, why])) or "in the newest days"

    rising = [row for row in in_order if row.trend == "rising"]
    rising = rising if by_rate else sorted(rising, key=lambda row: -(row.cases_7d or 0))
    text = f"Rising, highest {'rate' if by_rate else 'count'} first: {named(rising, rise)}."
    yield Finding("rising", text, rising, (level, "cases_7d", "doubling_time"))

    # Without risk levels for the disease, "high" is the top quarter of the group.
    has_levels = any(row.risk for row in ranked)
    high = [row for row in ranked if RISK_ORDER[row.risk] >= 2] if has_levels else ranked[: len(ranked) // 4]
    stuck = [
        row
        for row in high
        if row.rho7
        and row.level != "baseline"
        and NEAR_ONE[0] <= row.rho7 <= NEAR_ONE[1]
        and row.trend not in ("rising", "falling")
        and not _is_misleading(row)
        # ρ7 is also near 1 just after a sharp turn.
        and row.growth_rate is not None
        and abs(row.growth_rate) * WEEK <= STABLE_WITHIN
    ]
    opening = "Stuck at a high level, with ρ7 near 1" if has_levels else "Among the highest, and not falling"
    yield Finding("stuck", f"{opening}: {named(stuck)}.", stuck, (level, "rho7"))


def _increase(row: Row) -> str | None:
    """A percentage of a handful would be a large number that means little."""
    if not row.cases_7d or not row.change_7d or row.change_7d < 0:
        return None
    before = round(row.cases_7d / (1 + row.change_7d / 100), 3)
    return f"up {row.change_7d:,.0f}%" if before >= FEWEST_FOR_A_SHARE else f"up from {before:,.0f}"


def _risk_changes(rows: Sequence[Row], registry: Registry) -> Iterator[Finding]:
    known = sorted(
        (row for row in rows if row.risk and row.risk_week_before and not _is_misleading(row)),
        key=lambda row: -(row.epg or 0),
    )
    for kind, verb, sign in (("risk_up", "rose", 1), ("risk_down", "fell", -1)):
        moved = [row for row in known if sign * (RISK_ORDER[row.risk] - RISK_ORDER[row.risk_week_before]) > 0]
        names = named(moved, lambda row: "now " + registry["risk"].text(row.risk).lower())
        text = f"The risk level {verb} over the last week in {names}."
        yield Finding(kind, text, moved, ("risk", "risk_week_before"))


def _unreliable(rows: Sequence[Row]) -> Iterator[Finding]:
    missing = [row for row in rows if row.status != "ok"]
    yield Finding("not_current", f"No current figures for {named(missing)}.", missing, ("status",))

    def faults(row: Row) -> str:
        names = (flag.name for flag in row.flag_details if "rho7" in flag.affects)
        return " and ".join(dict.fromkeys(FAULT_WORDS[name] for name in names if name in FAULT_WORDS))

    doubtful = [row for row in rows if row.status == "ok" and faults(row)]
    yield Finding("unreliable", f"Read with care: {named(doubtful, faults)}.", doubtful, ())
