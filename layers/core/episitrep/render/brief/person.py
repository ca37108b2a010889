"""Who the cases are: one breakdown in a table, and the others in a line each."""

from collections.abc import Iterator, Sequence

from episitrep.documents.person import TITLES, UNKNOWN_STRATUM, Breakdown, age_text
from episitrep.documents.region import RegionDocument
from episitrep.documents.wording import UNKNOWN, NumberFormat, capitalised, day_text, number_text
from episitrep.render.figures.lettering import clipped
from episitrep.render.paper.blocks import Block, Cell, Paragraph, Table
from episitrep.render.paper.regions import FEW, NO_FATALITY

_FIRST = ("age", "subtype", "status", "sex")
_ON_THE_FIRST_SCREEN = ("sex", "status", "admitted")
_MOST_BREAKDOWNS = 3
_MOST_IN_A_LINE = 5
_COLUMNS: dict[str, tuple[str, NumberFormat]] = {
    "cases_7d": ("7 days to {}", "count"),
    "rate_7d": ("7 days per 100,000", "rate"),
    "cases": ("All so far", "count"),
    "share": ("Share of all", "percent"),
    "attack_rate": ("All so far per 100,000", "rate"),
    "deaths": ("Deaths", "count"),
    "cfr_crude": ("Crude fatality", "percent"),
}


def person(region: RegionDocument, most: int) -> Iterator[Block]:
    """The table is by age, or else by the first other breakdown. Of more than `most` strata, the largest."""
    kinds = dict.fromkeys(one.by for one in region.breakdowns if one.by != "age_sex")
    ordered = list(dict.fromkeys(by for by in (*_FIRST, *kinds) if by in kinds))
    if ordered and (table := _table(region, ordered[0], most)):
        yield table
    others = [by for by in ordered[1:] if by not in _ON_THE_FIRST_SCREEN][:_MOST_BREAKDOWNS]
    if lines := [line for by in others if (line := _line(region, by))]:
        yield Paragraph(" ".join(lines))


def _line(region: RegionDocument, by: str) -> str:
    strata = sorted((one for one in region.breakdowns if one.by == by), key=lambda one: -(one.cases or 0))
    if not any(one.cases for one in strata):
        return ""
    parts = [f"{clipped(one.stratum, 30)} {_text(one, 'cases')}" for one in strata if one.cases != 0]
    rest = f", and {len(parts) - _MOST_IN_A_LINE:,} more" * (len(parts) > _MOST_IN_A_LINE)
    return f"By {clipped(TITLES.get(by, by), 40)} so far: {', '.join(parts[:_MOST_IN_A_LINE])}{rest}."


def _table(region: RegionDocument, by: str, most: int) -> Table | None:
    strata = [one for one in region.breakdowns if one.by == by]
    largest = sorted(strata, key=lambda one: (one.stratum != UNKNOWN_STRATUM, -(one.cases or 0)))[:most]
    shown = [one for one in strata if one in largest]
    columns = [name for name in _COLUMNS if any(_text(one, name) != UNKNOWN for one in shown)]
    if not columns:
        return None
    rows = [[Cell(_label(one)), *(Cell(_text(one, name)) for name in columns)] for one in shown]
    day = day_text(region.stands_on or region.date, year=False)
    headings = [
        capitalised(clipped(TITLES.get(by, by), 40)),
        *(_COLUMNS[name][0].format(day) for name in columns),
    ]
    title = f"{capitalised(region.measure)} by {headings[0].lower()}"
    return Table(headings, rows, _note(region, strata, shown, columns), title)


def _label(one: Breakdown) -> str:
    return clipped(age_text(one.stratum) if one.by == "age" else one.stratum, 40)


def _text(stratum: Breakdown, name: str) -> str:
    value = getattr(stratum, name)
    if name in stratum.hidden:
        return "hidden"
    if value is None or (name == "cfr_crude" and (stratum.cases or 0) < FEW):
        return UNKNOWN
    return number_text(value, _COLUMNS[name][1])


def _note(
    region: RegionDocument, strata: Sequence[Breakdown], shown: Sequence[Breakdown], columns: Sequence[str]
) -> str:
    notes = []
    if len(shown) < len(strata):
        notes.append(f"These are {len(shown)} of {len(strata):,} groups: the site has them all.")
    if any(one.hidden for one in shown):
        notes.append(
            f"Counts under {region.suppress_below} are hidden, with others that would give them away."
        )
    if "cfr_crude" in columns and any(
        one.cfr_crude is not None and _text(one, "cfr_crude") == UNKNOWN for one in shown
    ):
        notes.append(NO_FATALITY)
    return " ".join(notes)
