"""Which columns of numbers have the best claim to a measure, by their headers."""

import re
from collections.abc import Sequence

from episitrep.sources.table.cells import words
from episitrep.sources.table.columns import Column, numbers_rows
from episitrep.sources.table.guess.across import stratum_of
from episitrep.sources.table.guess.timeline import CALENDAR, holds_dates
from episitrep.sources.table.vocabulary import Idea, idea_of

_ACCUMULATION = (Idea.NEW, Idea.RUNNING, Idea.TOTAL)
PLAIN = (*_ACCUMULATION, Idea.DEFINITION, Idea.DISEASE, Idea.AMOUNT)
_OF_ALL = (*_ACCUMULATION, Idea.AMOUNT, Idea.PERSON)
_SETTINGS = (Idea.ADMISSIONS, Idea.FACILITY, Idea.ONSET, Idea.VISITS)
_SERIAL_NUMBERS = frozenset({"no", "no.", "nr", "num"})
_OWN_IDEAS = {"cases": Idea.CASES, "deaths": Idea.DEATHS, "icu": Idea.ICU, "tests": Idea.TESTS}
UNCONFIRMED = frozenset({"susp", "sosp", "verd", "prob", "prov", "poss"})
_RATE = re.compile(
    r"rate|%|percent|pct|inciden|inzidenz|tasa|taxa|tass[oi]|taux|per ?_?\d|100|positivity|wili"
)
_NOT_THE_RATE = re.compile(
    r"death|mortal|fatal|cfr|letal|lower|upper|low|high|threshold|baseline|growth|change|vacc|cumul"
)


def may_count(column: Column) -> bool:
    said = column.meaning
    if not column.sample:
        return said.measure == "cases" and is_plain(column, "cases")
    if said.measure in ("cases", "deaths") and is_plain(column, said.measure) and len(column.name) > 4:
        # Its text will be reported, unless it is a line list's yes and no.
        return any(character.isdigit() for text in column.sample for character in text) and not holds_dates(
            column
        )
    return column.holds_numbers and not holds_dates(column)


def candidates(numeric: Sequence[Column], measure: str, cases: Sequence[Column]) -> list[Column]:
    """The columns with the best claim to a measure."""
    own = [column for column in numeric if column.meaning.measure == measure]
    # deaths_by_cases is a ratio.
    own = [column for column in own if not column.has_fractions or not _is_ratio(column)]
    plain = [column for column in own if is_plain(column, measure)]
    visits = [c for c in numeric if c.meaning.has(Idea.VISITS) and c.meaning.only(*_OF_ALL, Idea.VISITS)]
    if measure != "cases":
        if is_pair(plain):
            return plain
        plain = plain or (visits if measure == "tests" else [])
        alike = [column for column in plain if cases and _definition(column) == _definition(cases[0])]
        alike = alike or [c for c in plain if cases and statuses(c.name) == statuses(cases[0].name) != set()]
        return alike or plain or (own if measure == "deaths" else [])
    if plain:
        filled = [column for column in plain if column.sample] or plain
        undefined = [column for column in filled if not column.meaning.has(Idea.DEFINITION)]
        if is_pair(undefined):
            return undefined
        if all(UNCONFIRMED & _definition(column) for column in filled):
            filled = filled + [c for c in numeric if c not in plain and _may_be_confirmed(c)]
        return filled
    unclaimed = [
        column
        for column in numeric
        if column.meaning.ideas <= {*PLAIN, *_SETTINGS, Idea.FILLER}
        and column.meaning.measure is None
        and not numbers_rows(column)
        and (not column.has_fractions or column.meaning.only(Idea.AMOUNT, *_ACCUMULATION))
        and not (column.has_fractions and "incidence" in words(column.name))
    ]
    # The same number on every row counts nothing, if another column may.
    unclaimed = [column for column in unclaimed if len(column.texts) > 1] or unclaimed
    unclaimed = [
        c for c in unclaimed if c not in visits and "subtype" not in stratum_of(c.name)[0]
    ] or unclaimed
    amounts = [column for column in unclaimed if column.meaning.has(*PLAIN, Idea.ADMISSIONS, Idea.ONSET)]
    if any(column.meaning.only(Idea.DISEASE) for column in amounts):
        # The other headers may be diseases too.
        return own + unclaimed
    clear = [c for c in amounts if not c.meaning.unknown and c.name.lower() not in _SERIAL_NUMBERS]
    # Admissions are some of those who were reported.
    if any("reported" in words(c.name) and c.meaning.only(*PLAIN) for c in clear):
        clear = [column for column in clear if not column.meaning.has(Idea.ADMISSIONS)]
    if amounts and not own and not clear and all("no" in words(c.name)[1:-1] for c in amounts):
        # In fever_no_rash, it does not stand for a number.
        return [column for column in unclaimed if column in amounts or column.meaning.unknown]
    unknown = [c for c in unclaimed if c.meaning.unknown and not c.has_fractions]
    rivals = [c for c in numeric if not c.meaning.has(Idea.ASIDE, Idea.CODE, Idea.DERIVED, *CALENDAR)]
    rivals = [c for c in rivals if not is_label(c)]
    rivals = [c for c in rivals if not numbers_rows(c) and not c.has_fractions and not c.meaning.measure]
    # The only column of counts needs no header that is known.
    return own + (clear or amounts) or (unknown if rivals == unknown[:1] else [])


def _is_ratio(column: Column) -> bool:
    return column.meaning.has(Idea.DEATHS) and column.meaning.has(Idea.CASES, Idea.DEFINITION)


def _may_be_confirmed(column: Column) -> bool:
    """Whether it has as good a claim as the suspected cases: lab_confirmed, measles_total."""
    said = column.meaning
    if said.measure == "cases":
        return said.has(Idea.DEFINITION) and not UNCONFIRMED & _definition(column)
    return said.has(Idea.DISEASE) and said.has(Idea.TOTAL) and said.only(*PLAIN)


def is_plain(column: Column, measure: str) -> bool:
    return column.meaning.only(*PLAIN, _OWN_IDEAS[measure], Idea.CASES, Idea.PERSON)


def statuses(header: str) -> set[str]:
    """How its words for which cases they are begin: conf, susp."""
    return {word[:4] for word in words(header) if idea_of(word) == Idea.DEFINITION}


def _definition(column: Column) -> set[str]:
    """The words that say which cases, or of which disease."""
    return {word[:4] for word in words(column.name) if idea_of(word) in (Idea.DEFINITION, Idea.DISEASE)}


def _runs(column: Column) -> int:
    return column.meaning.has(Idea.RUNNING) + column.meaning.has(Idea.RUNNING, Idea.TOTAL)


def _is_new(column: Column) -> bool:
    return column.meaning.has(Idea.NEW) and not column.meaning.has(Idea.RUNNING)


def is_pair(found: Sequence[Column]) -> bool:
    """Whether the headers may be those of new counts and their running total. The numbers must show it."""
    return len(found) == 2 and len({runs_more(column) for column in found}) == 2


def is_label(column: Column) -> bool:
    """Numbers under 'age' are ages, and those under 'age 0-4' are counts."""
    return column.meaning.has(Idea.AGE, Idea.SEX) and not stratum_of(column.name)[0]


def rate_columns(numeric: Sequence[Column]) -> list[Column]:
    return [c for c in numeric if _RATE.search(c.name.lower()) and not _NOT_THE_RATE.search(c.name.lower())]


def runs_more(column: Column) -> int:
    """Higher for a header that speaks of a running total, and lower for one that speaks of new counts."""
    return _runs(column) - _is_new(column)
