"""A group's first screen, and a report at a glance."""

from collections.abc import Mapping, Sequence
from typing import get_args

from episitrep.analysis.attention import alerts_by_chance, ranked_alerts
from episitrep.analysis.sentences import counted, joined
from episitrep.analysis.where import where
from episitrep.documents.excerpt import Excerpt
from episitrep.documents.group import Membership
from episitrep.documents.heading import Heading
from episitrep.documents.indicator import class_of
from episitrep.documents.registry import Registry
from episitrep.documents.row import Figures
from episitrep.documents.situation import Answer, Glance, Situation, Topic
from episitrep.documents.wording import capitalised, day_text

_NOT_PLACES = {"All regions", "Other regions", "Countries", "All"}


def whole_of(group: Membership) -> str | None:
    """The id of the region that stands for the group."""
    return group.total or (group.members[0] if len(group.members) == 1 else None)


def situation(report: Heading, group: Membership, excerpts: Mapping[str, Excerpt]) -> Situation:
    members = [excerpts[id] for id in group.members if id in excerpts]
    whole = excerpts.get(whole_of(group) or "")
    found: dict[Topic, Answer | None] = {answer.topic: answer for answer in (whole.answers if whole else ())}
    if len(group.members) > 1:
        found["unusual"] = _with_alerts(report, found.get("unusual"), members)
        found["where"] = where(report, members)
    name = members[0].row.name if len(group.members) == len(members) == 1 else group.name
    place = None if name in _NOT_PLACES else name
    first = min((member.first_date for member in members if member.first_date), default=report.date)
    is_named = place is None or place.casefold() in report.title.casefold()
    return Situation(
        title=report.title if is_named else f"{report.title}: {place}",
        place=place,
        period=f"{day_text(first)} to {day_text(report.date)}",
        answers=[answer for topic in get_args(Topic) if (answer := found.get(topic))],
    )


def glance(first: Situation | None, whole: Figures | None, registry: Registry) -> Glance:
    week = next((answer for answer in first.answers if answer.topic == "week"), None) if first else None
    is_current = bool(whole and whole.status == "ok")
    field, noun = ("level", "activity") if whole and whole.level else ("risk", "risk")
    word = getattr(whole, field, None)
    level = class_of(word, registry[field].classes or ()) if word else None
    trend = whole.trend if whole else None
    return Glance(
        place=first.place if first else None,
        figure=f"{week.heading}: {week.figure}" if week and is_current else None,
        trend=trend,
        trend_label=registry["trend"].text(trend) if trend else None,
        level=f"{level.label} {noun}" if level else None,
        colour=level.colour if level else None,
    )


def _with_alerts(report: Heading, own: Answer | None, members: Sequence[Excerpt]) -> Answer | None:
    """The regions' alerts lead, unless the whole has a level, an alert or a countdown of its own."""
    activities = {member.row.id: member.activity for member in members if member.activity}
    names = {member.row.id: member.row.name for member in members}
    alerted = [names[alert.region] for alert in ranked_alerts(activities)]
    if not alerted or (own and own.field != "season_cases"):
        return own
    sentences = [f"{capitalised(report.measure)} are new or higher than expected in {joined(alerted)}."]
    if (by_chance := alerts_by_chance(activities.values())) >= 1:
        sentences.append(f"Chance alone would raise about {by_chance:,.0f} among so many regions.")
    return Answer(
        topic="unusual",
        heading="Alerts",
        figure=counted(len(alerted), "regions"),
        field=None,
        text=" ".join([*sentences, *([f"Overall: {own.text}"] if own else ())]),
    )
