"""What the brief says, in its order: the situation, then time, place, person, the outlook and caveats."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from episitrep.documents.region import RegionDocument
from episitrep.documents.summary import Summary
from episitrep.documents.wording import SIMULATED, UNCALIBRATED, day_text
from episitrep.render.brief.comment import comment_aside
from episitrep.render.brief.outlook import outlook
from episitrep.render.brief.person import person
from episitrep.render.brief.pictures import MAP_SHARE, Pictures
from episitrep.render.brief.report import Report
from episitrep.render.brief.screen import (
    LONGEST_SENTENCE,
    first_screen,
    highlights,
    is_answered,
    is_footnoted,
)
from episitrep.render.figures.lettering import clipped
from episitrep.render.paper.blocks import Block, Bullets, Columns, Heading, Paragraph, Picture
from episitrep.render.paper.regions import known, ranked, region_table

_BIOCOM_COLUMNS = ("cases_14d", "a14", "rho7", "epg", "risk", "trend", "cases", "deaths")
_COLUMNS = ("cases_7d", "change_7d", "a14", "trend", "level", "positivity", "cases", "deaths", "cfr_crude")
_MOST_COLUMNS = 8
_MOST_SOURCES = 4


@dataclass(frozen=True)
class Room:
    """The most of each thing that a brief holds."""

    regions: int
    highlights: int
    strata: int
    caveats: int
    has_trends: bool
    map_height: int
    """In pixels."""
    comment: int | None = None
    """In characters."""


def content(report: Report, region: RegionDocument | None, drawn: Pictures, room: Room) -> Iterator[Block]:
    """`region` is the one that stands for the leading group."""
    yield from situation(report, region, drawn, room)
    yield from (Heading("Caveats and sources"), *_caveats(report, room), _sources(report.summary))


def situation(report: Report, region: RegionDocument | None, drawn: Pictures, room: Room) -> Iterator[Block]:
    summary = report.summary
    if summary.simulated:
        yield Paragraph("", lead=SIMULATED)
    yield from first_screen(report, report.lead)
    if summary.comment:
        yield comment_aside(summary.comment, room.comment)
    delay = region.epidemic_curve.delay if region and region.epidemic_curve else None
    yield from _section("When", [*_side_by_side(drawn.time), *([Paragraph(delay, "small")] if delay else ())])
    yield from _section("Where", list(_where(report, drawn, room)))
    yield from _section(
        "Who", [*_side_by_side(drawn.person), *(person(region, room.strata) if region else ())]
    )
    yield from _section("Trends", _side_by_side(drawn.trends) if room.has_trends else [])
    yield from _section("Outlook", outlook(region, drawn.forecast) if region else [])


def _section(title: str, blocks: Sequence[Block]) -> Sequence[Block]:
    return [Heading(title), *blocks] if blocks else ()


def _side_by_side(pictures: Sequence[Picture]) -> list[Block]:
    return [Columns(pictures[:1], pictures[1:])] if len(pictures) > 1 else list(pictures)


def _where(report: Report, drawn: Pictures, room: Room) -> Iterator[Block]:
    group, summary = report.lead, report.summary
    if len(group.members) < 2:
        return
    said = highlights(report, group)[: room.highlights]
    points = [Bullets(said)] if said else []
    yield from [Columns([drawn.map(room.map_height)], points, MAP_SHARE)] if drawn.map else points

    yield from _leading_regions(report, room.regions)
    if others := [one.name for one in summary.groups[1:]]:
        yield Paragraph(
            clipped(f"The site and the full report also cover: {', '.join(others)}.", 300), "small"
        )


def _leading_regions(report: Report, most: int) -> Iterator[Block]:
    group, summary, whole = report.lead, report.summary, report.whole(report.lead)
    is_biocom, members, registry = summary.kind == "biocom", report.members(group), summary.registry
    order = ("a14", "cases_14d", "cases") if is_biocom else ("cases_7d", "cases_14d", "cases")
    names = [name for name in (_BIOCOM_COLUMNS if is_biocom else _COLUMNS) if name in registry]
    by = next((name for name in order if name in names and known([registry[name]], members)), "cases")
    leading = ranked(members, order[order.index(by) :])[:most]
    columns = known([registry[name] for name in names], leading)[:_MOST_COLUMNS]
    share = f"The first {len(leading)} of {len(members):,}" if len(leading) < len(members) else "All"
    label = registry[by].label
    title = f"{share} regions, by {label[:1].lower()}{label[1:]}"
    if (
        whole
        and whole.stands_on
        and by != "cases"
        and all(row.stands_on == whole.stands_on for row in leading)
    ):
        title += f" to {day_text(whole.stands_on)}"
    if columns:
        yield region_table(columns, [*filter(None, [whole]), *leading], group, title)


def _caveats(report: Report, room: Room) -> Iterator[Block]:
    summary, whole = report.summary, report.whole(report.lead)
    failed = summary.failed_regions
    caveats = [
        *([f"{failed:,} of the regions could not be analysed."] if failed else []),
        *(
            flag.message
            for flag in (whole.flag_details if whole else ())
            if not is_footnoted(report, report.lead, flag) and not is_answered(report.lead, flag)
        ),
        *summary.warnings,
    ]
    shown = [clipped(text, LONGEST_SENTENCE // 2) for text in caveats[: room.caveats]]
    if rest := len(caveats) - len(shown):
        shown.append(f"The site has {rest:,} more warning{'s' * (rest > 1)} about the data.")
    if shown:
        yield Bullets(shown, "small")
    # Only the brief of daily COVID-19 has a place for risk levels.
    unsaid = {SIMULATED} if summary.kind == "biocom" else {SIMULATED, UNCALIBRATED}
    yield Paragraph(" ".join(note for note in summary.notes if note not in unsaid), "small", "Method.")


def _sources(summary: Summary) -> Paragraph:
    named = list(
        dict.fromkeys(
            clipped(source.publisher or source.name, 120) + (f" ({source.licence})" if source.licence else "")
            for source in summary.sources
            if source.role != "recipe"
        )
    )
    rest = f"; and {len(named) - _MOST_SOURCES:,} more" * (len(named) > _MOST_SOURCES)
    return Paragraph(
        f"{'; '.join(named[:_MOST_SOURCES])}{rest}. Report {summary.report}.", "small", "Sources."
    )
