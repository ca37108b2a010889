"""Which column, or columns, give each row its date, and which the date of its report."""

import re
from collections.abc import Sequence

import numpy as np

from episitrep.errors import InputError
from episitrep.models.arrays import Ints
from episitrep.settings.table import TableOptions
from episitrep.sources.table.apply.dated import with_year
from episitrep.sources.table.cells import plain, quoted
from episitrep.sources.table.columns import MOSTLY, Column, combine, named, names
from episitrep.sources.table.days import is_year, part_of_year, season_year
from episitrep.sources.table.guess.dates import are_months, spellings
from episitrep.sources.table.questions import Question
from episitrep.sources.table.spellings import spelling
from episitrep.sources.table.vocabulary import Idea, is_total

CALENDAR = (Idea.DATE, Idea.DAY, Idea.WEEK, Idea.MONTH, Idea.YEAR)
EVENT = re.compile(
    r"sampl|specimen|collect|swab|test|diagn|admi[st]|hospital|event|episode|muestra|coleta|prelev|ingreso"
    r"|consult|visit|infect|refdatum"
)
"""What else than the onset or the report may date a case."""
REPORT = re.compile(r"report|notifi|meld|regist|declar|signal|receiv|r[eé]cep|receb|submi|\brep\b|_rep\b")

_COMPACT_DAY = re.compile(r"\d{8}")
_YEAR = re.compile(r"(18|19|20)\d\d")
_RECEIPT = re.compile(r"receiv|r[eé]cep|receb|submi", re.IGNORECASE)
_WEEKS_IN_A_MONTH = 6
_LATER_EVENTS = (Idea.DEATHS, Idea.OUTCOME, Idea.OTHER_COUNT)
_USUALLY = 0.9

Roles = dict[Column, str]


def date_roles(columns: Sequence[Column], options: TableOptions) -> Roles:
    """For a table that has its dates down its rows."""
    if options.report_date_column:
        reports = named(columns, options.report_date_column, "--report-date-column")
        columns = [column for column in columns if column is not reports]
    if options.date_column:
        column = named(columns, options.date_column, "--date-column")
        return _from_parts(columns, column) or _dated_by(column)
    whole = [column for column in columns if holds_dates(column)]
    varied = [column for column in whole if len(column.sample) > 1 or column.meaning.has(Idea.ONSET)]
    telling = [column for column in varied if not column.meaning.has(Idea.STAMP, *_LATER_EVENTS)]
    parts = _from_parts(columns)
    is_whole = bool({"year", "season"} & set(parts.values()))
    if is_whole:
        # Beside a year and a week, a number such as 20240107 with no telling header is some key.
        telling = [c for c in telling if not c.holds_numbers or c.meaning.has(*CALENDAR)]
        # The day on which a week's report came in is not in that week.
        telling = [column for column in telling if not _RECEIPT.search(column.name)]
        periods = combine(*(column.codes for column in parts)).max() + 1
        if not telling or periods > 2 * max(len(column.texts) for column in telling):
            return parts
    if parts and not varied:
        return parts
    if not whole:
        return _dated_by(_without_year(columns))
    return _dated_by(_the_one(telling or varied or whole))


def report_column(columns: Sequence[Column], dates: Sequence[str], options: TableOptions) -> Column | None:
    """The dates of report, beside dates that are of something earlier."""
    if options.report_date_column:
        return named(columns, options.report_date_column, "--report-date-column")
    if any(REPORT.search(plain(name)) for name in dates):
        return None
    found = (c for c in columns if _is_of_report(c) and holds_dates(c) and len(c.sample) > 1)
    return max(found, key=lambda column: (_precision(column)[1], _filled(column)), default=None)


def holds_dates(column: Column) -> bool:
    said = column.meaning
    is_onset = said.has(Idea.ONSET) and said.only(Idea.ONSET)
    is_named = said.has(Idea.DATE) or is_onset or (said.has(*CALENDAR) and said.measure is None)
    if column.holds_numbers and not is_named:
        # Nearly any number is some day's serial number.
        return column.share(lambda text: _COMPACT_DAY.fullmatch(text) and spelling(text)) == 1
    if said.has(Idea.CODE, Idea.AGE, Idea.SEASON) and not is_named:
        return False
    return (
        column.share(lambda text: spelling(text) or is_total(text)) >= MOSTLY and column.share(spelling) > 0
    )


def lacks_year(column: Column) -> bool:
    """Whether it holds days such as 31 March."""
    dated = column.share(lambda text: with_year(text, 2024) != text and _is_day(with_year(text, 2024)))
    return dated >= MOSTLY and not are_months(spellings(column.texts))


def year_column(columns: Sequence[Column]) -> Column | None:
    years = [
        column
        for column in columns
        if column.meaning.has(Idea.YEAR)
        and not column.meaning.has(Idea.STAMP, Idea.AGE)
        and column.share(is_year) >= 0.5
    ]
    years = years or [column for column in columns if _holds_only_years(column)]
    # An epidemiological year goes with its weeks; a calendar year may not, around New Year.
    return min(years, key=lambda year: not re.search("epi|iso|mmwr", year.name, re.I), default=None)


def _holds_only_years(column: Column) -> bool:
    """Under a header that is not known: a few years that follow one another, each for a run of rows."""
    if (
        column.meaning.ideas
        or len(column.texts) > len(column.codes) / 4
        or not all(map(_YEAR.fullmatch, column.texts))
    ):
        return False
    return bool((np.diff(sorted(map(int, column.texts))) == 1).all())


def year_roles(columns: Sequence[Column]) -> Roles:
    if year := year_column(columns):
        return {year: "year"}
    seasons = (c for c in columns if c.meaning.has(Idea.SEASON, Idea.YEAR) and c.share(season_year) >= MOSTLY)
    return dict.fromkeys(list(seasons)[:1], "season")


def part_column(columns: Sequence[Column], unit: Idea) -> Column | None:
    """The column that numbers the weeks, months or days."""
    parts = (
        column
        for column in columns
        if column.meaning.has(unit, *[Idea.DATE] * (unit == Idea.DAY))
        and not column.meaning.has(Idea.AGE, Idea.SEASON, Idea.NEW, Idea.DERIVED)
        and (unit != Idea.DAY or not column.meaning.has(Idea.WEEK, Idea.MONTH, Idea.YEAR))
        and column.meaning.measure is None
        # "0-11 months" is an age band.
        and (unit == Idea.WEEK or not re.search(r"\d\W*[^\W\d]", column.name))
        and column.share(lambda text: part_of_year(text, unit.name.lower())) >= MOSTLY
    )
    return next(parts, None)


def _dated_by(dates: Column) -> Roles:
    if spelling(dates.name):
        raise InputError("its first row is data. Add a row above it that names the columns: date, cases.")
    return {dates: "date"}


def _without_year(columns: Sequence[Column]) -> Column:
    headed = [c for c in columns if c.meaning.has(*CALENDAR) and c.sample and c is not year_column(columns)]
    if days := list(filter(lacks_year, headed)):
        return max(days, key=lambda column: column.meaning.has(Idea.ONSET))
    for column in headed:
        raise InputError(
            f"{quoted(column.name)} holds values such as {quoted(column.sample[0])}, which are not dates "
            "with a year. Write them as 2024-03-31 or 2024-W13, add a column 'year' beside week numbers, "
            "or name another column with --date-column."
        )
    yearly = " A year alone is too coarse: give days, weeks or months." if year_column(columns) else ""
    raise InputError(
        f"no column of dates was found among {names(columns)}.{yearly or ' Name it with --date-column.'}"
    )


def _from_parts(columns: Sequence[Column], chosen: Column | None = None) -> Roles:
    years = year_roles(columns)
    week, month, day = (part_column(columns, unit) for unit in (Idea.WEEK, Idea.MONTH, Idea.DAY))
    if month and day and chosen in (None, *years, day):
        return years | {month: "month", day: "day"}
    if week and chosen in (None, *years, week):
        _refuse_weeks_of_months(week, month)
        return years | {week: "week"}
    return years | {month: "month"} if month and chosen in (None, *years, month) else {}


def _refuse_weeks_of_months(week: Column, month: Column | None) -> None:
    numbers = [int(part[1:]) for text in week.sample if (part := part_of_year(text, "week"))]
    if month and len(month.sample) > 2 and max(numbers) <= _WEEKS_IN_A_MONTH:
        raise Question(
            f"{quoted(week.name)} numbers the weeks within each month, which does not fix their days. Add a "
            f"column of dates, or add up each month with --date-column {quoted(month.name)} --sum-rows.",
            {"date_column": month.name, "sum_rows": True},
        )


def _the_one(candidates: Sequence[Column]) -> Column:
    """The onset before any other event, and an event before its report; of the same dates, the finest."""
    fullest = max(map(_filled, candidates))
    usable = [column for column in candidates if _filled(column) >= fullest / 2]
    # The end of a stay or an illness, unlike that of a week, does not follow from its start.
    starts = [column for column in usable if column.meaning.has(Idea.START)]
    usable = [c for c in usable if not any(_ends_a_spell(start, c) for start in starts)]
    onsets = [column for column in usable if column.meaning.has(Idea.ONSET)]
    events = [column for column in usable if not _is_of_report(column)]
    days = [column for column in usable if _precision(column)[1]]
    # The week of a report says less than its day.
    groups = (own for own in (onsets, events) if own and (not days or set(own) & set(days)))
    rivals = next(groups, usable)

    def rank(column: Column) -> tuple[object, ...]:
        is_ordered = column.share(lambda text: (found := spelling(text)) and found.kind == "day")
        is_end = column.meaning.has(Idea.END) and any(_are_ends(other, column) for other in rivals)
        return _precision(column)[1], is_end, len(column.texts), _precision(column), is_ordered

    finest = max(rivals, key=rank)
    is_sparse_onset = not onsets and any(column.meaning.has(Idea.ONSET) for column in candidates)
    if is_sparse_onset or not all(_follows(other, finest) for other in rivals):
        raise Question(
            f"it has several columns of dates: {names(candidates)}. Choose one with --date-column.",
            *({"date_column": column.name} for column in sorted(rivals, key=lambda c: -_filled(c))),
        )
    return finest


def _follows(other: Column, finest: Column) -> bool:
    """Whether it only repeats those dates, or says which week or month they are in."""
    is_period = other.meaning.has(Idea.WEEK, Idea.MONTH, Idea.START, Idea.END) and not other.meaning.has(
        Idea.ONSET
    )
    is_copy = len(other.texts) >= _USUALLY * len(finest.texts) and _agreement(other, finest) >= _USUALLY
    is_coarser = _precision(other)[1] != _precision(finest)[1]
    return is_copy or is_coarser or (is_period and finest.determines(other)) or _are_ends(other, finest)


def _are_ends(start: Column, end: Column) -> bool:
    """The two ends of one period, but for a few slips."""
    pairs = combine(start.codes, end.codes).max() + 1
    is_paired = min(len(start.texts), len(end.texts)) >= _USUALLY * pairs
    return bool(start.meaning.has(Idea.START) and end.meaning.has(Idea.END) and is_paired)


def _ends_a_spell(start: Column, end: Column) -> bool:
    pairs = combine(start.codes, end.codes).max() + 1
    is_end = end.meaning.has(Idea.END) and not end.meaning.has(Idea.START)
    return bool(is_end and max(len(start.texts), len(end.texts)) < _USUALLY * pairs)


def _agreement(one: Column, other: Column) -> float:
    """The share of rows on which they are the same date, however that is spelt."""
    kinds: dict[object, int] = {}

    def numbers(column: Column) -> Ints:
        spelt = ((text, spelling(text)) for text in column.texts)
        keys = [tuple(sorted(part % 100 for part in found.parts)) if found else text for text, found in spelt]
        return np.array([kinds.setdefault(key, len(kinds)) for key in keys])[column.codes]

    return float(np.equal(numbers(one), numbers(other)).mean())


def _is_of_report(column: Column) -> bool:
    said = column.meaning
    return bool(REPORT.search(plain(column.name))) and not said.has(
        Idea.ONSET, Idea.START, Idea.END, Idea.DEATHS
    )


def _is_day(text: str) -> bool:
    return (found := spelling(text)) is not None and len(found.parts) == 3


def _precision(column: Column) -> tuple[bool, bool, bool]:
    return column.meaning.has(Idea.END), column.share(_is_day) > 0, not column.meaning.has(Idea.START)


def _filled(column: Column) -> float:
    return float(column.where(spelling).mean())
