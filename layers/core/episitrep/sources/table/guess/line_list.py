"""Tables with one row for each case."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from episitrep.settings.table import TableOptions
from episitrep.sources.table.apply.fit import Table
from episitrep.sources.table.cells import plain, quoted, words
from episitrep.sources.table.columns import MOSTLY, Column, combine, named, numbers_rows
from episitrep.sources.table.guess.across import numbers
from episitrep.sources.table.guess.draft import Draft
from episitrep.sources.table.guess.locations import PLACES, place_columns
from episitrep.sources.table.guess.strata import breakdown_role
from episitrep.sources.table.guess.timeline import CALENDAR, holds_dates
from episitrep.sources.table.labels import NO, YES, means_death, means_unknown, stratum_names
from episitrep.sources.table.numbers import is_blank, is_number
from episitrep.sources.table.questions import Question
from episitrep.sources.table.recipe import Recipe
from episitrep.sources.table.vocabulary import Idea, meaning

_NO_CASE = re.compile(
    r"discarded|not? a? ?case|non.?case|ruled out|excluded|omit.error"
    r"|descartad[oa]|non.?cas|scartato|kein fall"
)
_NEGATIVE = re.compile(r"negati(ve?|v[oa]|f)")
_VERDICT = re.compile(r"status|class|clasif|defini|result", re.IGNORECASE)
_IS_CASE = re.compile(r"(is )?(ill(ness)?|sick|case|caso|cas|enfermo|doente|malade|krank|erkrankt)")
"""In a cohort's list, the well have rows too."""
_CLASSIFICATION = re.compile(r"class?if|classi_fin|^diagnos(is|tico)|^case.?(status|def)|^estatus_caso")
_OTHER_TEST = re.compile(r"hiv|vih|pregnan|embaraz|grossesse", re.IGNORECASE)
_UNIT = re.compile("unit|unidad|tipo")
_ADMITTED = re.compile("hospitali[sz]|admitted|admission|internad|inpatient")
_BAND = re.compile(r"\d\D{1,4}\d|[<>≤≥]=? ?\d|\d ?\+")
_MOSTLY_UNIQUE = 0.9
_ANSWERS = frozenset("0129")
"""Codes for yes, no and not known."""
_MOST_AGE_BANDS = 10
_AMOUNTS = (Idea.AMOUNT, Idea.TOTAL, Idea.NEW, Idea.RUNNING)
_MOST_STRATA = 30
_NOT_A_COUNT = (Idea.AGE, Idea.SEX, Idea.CODE, Idea.ASIDE, Idea.POPULATION, Idea.PERSON, *PLACES, *CALENDAR)


def is_line_list(draft: Draft, options: TableOptions) -> bool:
    if options.line_list is not None or options.cases_column or draft.values:
        return bool(options.line_list)
    if _has_age_bands_across(draft):
        return False
    if _looks_like_cases(draft):
        return True
    _refuse_doubt(draft)
    return False


def lists_cases_with_counts(draft: Draft) -> bool:
    """A row for each case, with its own dates and traits, and a count that is nearly always 1."""
    counts = [c for c in draft.columns if c.holds_numbers and (c.meaning.measure == "cases" or _is_amount(c))]
    if draft.values or len(counts) != 1 or counts[0].where("1".__eq__).mean() < _MOSTLY_UNIQUE:
        return False
    events = [c for c in draft.columns if holds_dates(c) and not c.meaning.has(Idea.STAMP)]
    is_personal = any(column.meaning.has(Idea.AGE, Idea.SEX) for column in draft.columns)
    return is_personal and any(not draft.dates.determines(column) for column in events)


def _has_age_bands_across(draft: Draft) -> bool:
    """Numbers under 'age 0-4' and 'age 5-14' are counts, and not anybody's age."""
    ages = (column for column in draft.columns if column.meaning.has(Idea.AGE) and column.holds_numbers)
    return sum(_BAND.search(column.name) is not None for column in ages) > 1


def _single_ages(numeric: Sequence[Column]) -> list[Column]:
    return [c for c in numeric if c.meaning.has(Idea.AGE) and len(c.sample) > _MOST_AGE_BANDS]


def _refuse_doubt(draft: Draft) -> None:
    """Rows with ages in single years and no clear count are likely people, whose numbers are codes."""
    numeric = [column for column in draft.columns if column.holds_numbers]
    ages = _single_ages(numeric)
    clear = (Idea.CASES, Idea.DEFINITION, Idea.DISEASE, Idea.ADMISSIONS, *_AMOUNTS)
    counts = [c for c in numeric if c.meaning.ideas and c.meaning.only(*clear)]
    counts += [c for c in numeric if c.meaning.measure == "deaths" and not set(c.sample) <= _ANSWERS]
    # A count differs on every row only if it is the row's number.
    if ages and not _is_regular(draft) and all(len(c.texts) == len(c.codes) for c in counts):
        raise Question(
            f"each row may be one case, as {quoted(ages[0].name)} holds single ages. Give --line-list, or "
            "name the column of counts with --cases-column.",
            {"line_list": True},
        )


def _looks_like_cases(draft: Draft) -> bool:
    columns = draft.columns
    numeric = [c for c in columns if c.holds_numbers and not holds_dates(c) and not _is_id(c)]
    has_id = any(map(_is_id, columns))
    if has_id and _single_ages(numeric):
        # Beside an id and an age, origin_of_case holds codes.
        numeric = [c for c in numeric if not c.meaning.unknown or len(c.sample) > _MOST_AGE_BANDS]
    counts = [c for c in numeric if c.meaning.measure == "cases" or _is_amount(c)]
    places = [column.codes for column in place_columns(columns)]
    repeats = combine(draft.dates.codes, *places).max() + 1 < len(draft.dates.codes)
    traits = {idea for c in columns for idea in (Idea.AGE, Idea.SEX, Idea.OUTCOME) if c.meaning.has(idea)}
    if any(
        _VERDICT.search(c.name) and c.share(lambda text: meaning(text).has(Idea.DEFINITION)) for c in columns
    ):
        traits.add(Idea.DEFINITION)
    if _are_people(draft, counts, traits):
        return True
    if counts:
        return repeats and all(column.texts == ["1"] for column in counts) and (has_id or not traits)
    if any(column.meaning.has(Idea.PERSON) and _is_id(column) for column in columns):
        return True
    if any(column.meaning.measure and not set(column.sample) <= _ANSWERS for column in numeric):
        return False
    has_own_age = any(column.meaning.has(Idea.AGE) for column in numeric)
    # A table of counts has each date once for each set of labels.
    labels = [c.codes for c in columns if not c.holds_numbers or c.meaning.has(Idea.AGE, Idea.SEX, *PLACES)]
    rows = combine(draft.dates.codes, *labels).max() + 1
    has_twins = bool(rows < len(draft.dates.codes))
    if any(not column.meaning.has(*_NOT_A_COUNT) and len(column.sample) > 2 for column in numeric):
        # That column may be the counts under a name that is not known.
        if not has_id and _is_regular(draft):
            return False
        return (has_id and bool(traits) and (repeats or has_own_age)) or (has_own_age and has_twins)
    if has_own_age or (has_id and (traits or repeats)):
        return True
    return bool(rows < _MOSTLY_UNIQUE * len(draft.dates.codes)) or Idea.OUTCOME in traits


def _are_people(draft: Draft, counts: Sequence[Column], traits: set[Idea]) -> bool:
    """Rows with an age and a sex, unevenly spread over the dates, and nothing that could count them."""
    numeric = [
        c
        for c in draft.columns
        if c.holds_numbers and not c.meaning.has(*_NOT_A_COUNT) and not holds_dates(c)
    ]
    full = [c for c in numeric if c.where(is_number).mean() > _MOSTLY_UNIQUE and not c.has_fractions]
    # An id rises all the way down, and a code for an answer is 0, 1, 2 or 9.
    rivals = [c for c in full if c in counts or not set(c.texts) <= _ANSWERS]
    rivals = [c for c in rivals if len(c.texts) < len(c.codes) or (np.diff(numbers(c)) < 0).any()]
    events = sum(map(holds_dates, draft.columns))
    is_single = len(draft.dates.texts) >= _MOSTLY_UNIQUE * len(draft.dates.codes)
    is_personal = {Idea.AGE, Idea.SEX} <= traits and (is_single or not _is_regular(draft))
    return is_personal and not any(column in counts or events < 2 for column in rivals)


def case_roles(draft: Draft, options: TableOptions, by: Mapping[Column, str]) -> dict[Column, str]:
    """The id, the outcome and the breakdowns of a line list."""
    columns = draft.columns
    roles = dict.fromkeys([column for column in columns if _is_id(column)][:1], "id")
    roles |= _breakdowns([column for column in columns if column not in roles])
    roles |= {column: roles.get(column) or role for column, role in by.items()}
    if options.deaths_column:
        marks = [named(columns, options.deaths_column, "--deaths-column")]
    else:
        marks = [column for column in columns if _marks_deaths(column)]
    roles |= {column: "date of death" if holds_dates(column) else "outcome" for column in marks}
    ends = [c for c in columns if c.meaning.has(Idea.DEATHS, Idea.OUTCOME) and holds_dates(c)]
    if marks and ends and "date of death" not in roles.values():
        roles[max(ends, key=lambda column: column.meaning.has(Idea.DEATHS))] = "date of outcome"
    return roles


def _breakdowns(columns: Sequence[Column]) -> dict[Column, str]:
    """One column for each: of the ages, that in years before that in bands or in other units."""
    found: dict[str, tuple[Column, str]] = {}
    for column in sorted(columns, key=lambda c: ("year" not in c.name.lower(), c.holds_numbers)):
        if len(column.texts) > 1 and (role := _breakdown_role(column)):
            found.setdefault(role.partition(" ")[0], (column, role))
    roles = dict(found.values())
    age, role = found.get("age", (None, None))
    if age and role == "age in years" and "year" not in age.name.lower():
        units = (c for c in columns if c.meaning.has(Idea.AGE) and _UNIT.search(plain(c.name)))
        roles |= dict.fromkeys(list(units)[:1], "age unit")
    return roles


def _breakdown_role(column: Column) -> str | None:
    role, header = breakdown_role(column), plain(column.name)
    if role and role.startswith("age") and (column.holds_numbers or len(column.texts) > _MOST_STRATA):
        if re.search("group|grup|band|cat|class|faixa|range", header):
            return "age" if len(column.texts) <= _MOST_STRATA else None
        names = stratum_names(column.sample, "age in years", header)
        in_years = column.share(names.get) >= MOSTLY and not re.search(r"month|mes(es)?\b|mois|days", header)
        return "age in years" if in_years else None
    is_answer = column.share(lambda text: plain(text) in YES | NO) >= 0.5 and "2" not in column.texts
    if _ADMITTED.search(header) and not column.meaning.has(Idea.ICU) and (is_answer or holds_dates(column)):
        return "admitted"
    return role if len(column.texts) <= _MOST_STRATA else None


def _is_regular(draft: Draft) -> bool:
    """Whether nearly every date has the same number of rows, as strata do and cases do not."""
    sizes = np.bincount(draft.dates.codes)
    return len(sizes) > 2 and bool((sizes == np.median(sizes)).mean() >= _MOSTLY_UNIQUE)


def _is_amount(column: Column) -> bool:
    said = column.meaning
    return said.has(*_AMOUNTS) and said.only(*_AMOUNTS, Idea.DISEASE, Idea.ADMISSIONS)


def _is_id(column: Column) -> bool:
    said = column.meaning
    if len(column.texts) < MOSTLY * len(column.codes) or said.has(*PLACES, *CALENDAR):
        return False
    is_singular = plain(column.name) in ("case", "caso", "fall") or said.only(Idea.AMOUNT)
    return said.has(Idea.CODE, Idea.PERSON) or (is_singular and numbers_rows(column))


def refuse_non_cases(table: Table, recipe: Recipe) -> None:
    for column, text in _verdicts(table, recipe):
        if _NEGATIVE.fullmatch(plain(text)) and column.where(means_unknown).mean() > 0.5:
            # Only some were tested, so it was not a test that put them on the list.
            continue
        cases = tuple(f"{column.name}={label}" for label in column.texts if not _denies(column)(label))
        raise Question(
            f"each row seems to be one case, but some have {quoted(text)} in {quoted(column.name)}. Keep the "
            f"cases with --where {quoted(f'{column.name}=...')}, or count every row with --line-list.",
            *[{"where": cases}] * (0 < len(cases) <= _MOST_STRATA),
            {"line_list": True},
        )


def non_cases(table: Table, recipe: Recipe) -> list[str]:
    """What to warn of where every row counts, by the user's word or by the recipe."""
    return [
        f"{column.where(_denies(column)).sum():,} rows that have {quoted(text)} in {quoted(column.name)} "
        f"count as cases. To leave them out, give --where {quoted(f'{column.name}=...')}."
        for column, text in _verdicts(table, recipe)
    ]


def _verdicts(table: Table, recipe: Recipe) -> Iterator[tuple[Column, str]]:
    """Each column that says of some dated rows that they are no cases, with the first such label."""
    dates = [column for column in table.columns if column.name in recipe.having("date")]
    for column in table.columns:
        if column.name not in table.filtered and any(map(_denies(column), column.sample)):
            dated = column.take(~dates[0].where(is_blank)) if dates else column
            yield from ((dated, text) for text in list(filter(_denies(column), dated.texts))[:1])


def coded_verdicts(table: Table) -> list[str]:
    """What to warn of where only a code book could say which rows are cases."""
    return [
        f"every row counts as a case, whichever code it has in {quoted(column.name)}. If some codes are of "
        f"discarded cases, keep the others with --where {quoted(f'{column.name}=...')}."
        for column in table.columns
        if _CLASSIFICATION.search(plain(column.name))
        and not column.meaning.has(Idea.AGE, *CALENDAR)
        and column.name not in table.filtered
        and column.holds_numbers
        and 1 < len(column.sample) <= _MOST_AGE_BANDS
    ][:1]


def _denies(column: Column) -> Callable[[str], bool]:
    """Whether a label of that column says that its row is no case."""
    if _IS_CASE.fullmatch(" ".join(words(column.name))) and len(column.sample) <= 3:
        return lambda text: plain(text) in NO
    is_verdict = bool(_VERDICT.search(column.name) and not _OTHER_TEST.search(column.name))
    return lambda text: (
        is_verdict and bool(_NO_CASE.fullmatch(plain(text)) or _NEGATIVE.fullmatch(plain(text)))
    )


def _marks_deaths(column: Column) -> bool:
    if column.meaning.has(Idea.DEATHS):
        is_yes_or_no = len(column.sample) <= 3 and column.share(lambda text: plain(text) in YES) > 0
        return holds_dates(column) or is_yes_or_no
    if column.holds_numbers:
        return False
    if column.meaning.has(Idea.OUTCOME) or plain(column.name) in ("issue", "evolution"):
        return any(map(means_death, column.sample))
    # A source or a type may speak of a death that is not this case's.
    return column.meaning.has(Idea.KIND) and any(
        means_death(text) and meaning(text).only(Idea.DEATHS, Idea.DISEASE) for text in column.sample
    )
