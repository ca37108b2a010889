"""Which columns hold the cases, deaths, patients in intensive care, tests and populations."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from episitrep.errors import InputError
from episitrep.models.arrays import Ints
from episitrep.settings.table import TableOptions
from episitrep.sources.table.apply.fit import UNNAMED, Table
from episitrep.sources.table.apply.subject import diseases_in
from episitrep.sources.table.cells import listed, plain, quoted, words
from episitrep.sources.table.columns import Column, match_name, named, names, numbers_rows
from episitrep.sources.table.guess.across import Split, numbers, splits
from episitrep.sources.table.guess.claims import (
    PLAIN,
    candidates,
    is_label,
    is_pair,
    is_plain,
    may_count,
    rate_columns,
    runs_more,
)
from episitrep.sources.table.guess.draft import Draft
from episitrep.sources.table.guess.strata import breakdown_role
from episitrep.sources.table.guess.timeline import CALENDAR
from episitrep.sources.table.numbers import is_number
from episitrep.sources.table.questions import Answer, Question
from episitrep.sources.table.recipe import COUNT_ROLES, UNUSED, Recipe, measure_of
from episitrep.sources.table.vocabulary import Idea, meaning

_MOST_INDICATORS = 200
_FEW_RIVALS = 10
_LABELLED = 0.9
"""A column of remarks may speak of deaths too, but not on every row."""


_PLUS = re.compile(r"\s+\+\s+")
"""With spaces, as a header may hold a plus of its own: 65+."""

Roles = dict[Column, str]


def named_measures(options: TableOptions) -> dict[str, str]:
    wanted = {
        measure: getattr(options, f"{measure}_column") for measure in ("cases", "deaths", "icu", "tests")
    }
    return {measure: name for measure, name in wanted.items() if name}


def addends(columns: Sequence[Column], wanted: str, option: str) -> list[Column]:
    """The column that is named, or the several of 'Male + Female'."""
    terms = _PLUS.split(wanted)
    if len(terms) == 1 or match_name((c.name for c in columns if "+" in c.name), wanted):
        return [named(columns, wanted, option)]
    found = [named(columns, term, option) for term in terms]
    for column in found:
        if found.count(column) > 1:
            raise InputError(f"{option} names {quoted(column.name)} twice. Name each column once.")
    return found


def choose_measures(draft: Draft, options: TableOptions, table: Table) -> Recipe:
    numeric = list(draft.values) or [column for column in draft.columns if may_count(column)]
    wanted = named_measures(options)
    everything = [*draft.values, *draft.columns]
    indicator, value = _indicator(draft.columns, numeric, options)
    if indicator and value:
        numeric = [replace(value.only(indicator.codes == at), name=t) for at, t in enumerate(indicator.texts)]
        if match_name([value.name], wanted.get("cases", "")):
            del wanted["cases"]
            wanted |= {"cases": indicator.texts[0]} if len(numeric) == 1 else {}
        everything += numeric
    roles = {
        c: measure
        for measure, name in wanted.items()
        for c in addends(everything, name, f"--{measure}-column")
    }
    parts = [] if indicator or draft.values else list(splits(numeric))
    if "cases" not in wanted and not indicator and not draft.values:
        regions = [column.codes for column in table.columns if column.name in draft.recipe.having("region")]
        roles |= _pair_by_arithmetic(candidates(numeric, "cases", ()), regions)
    headers = _add_the_rest(roles, numeric, parts, indicator)
    if not _having(roles, "cases") and not _having(roles, "deaths"):
        roles |= _without_cases(numeric, roles, table)
    cases = _having(roles, "cases")
    if len(cases) == 1 and _holds_rates(cases[0], draft.columns, is_named="cases" in wanted):
        roles[cases[0]] = "rate"
    elif set(roles.values()) == {"cases"} and not wanted and _are_deaths(cases[0], table.grid.name):
        roles = dict.fromkeys(roles, "deaths")
    noun = "consultations" if any(c.meaning.has(Idea.VISITS) for c in _having(roles, "tests")) else None
    if not (indicator and value):
        recipe = draft.assigning(roles).recipe
        return replace(recipe, headers={**recipe.headers, **headers}, denominator=noun)
    recipe = draft.assigning({indicator: "indicator", value: "value"}).recipe
    return replace(recipe, indicators={c.name: roles.get(c, UNUSED) for c in numeric}, denominator=noun)


def unread_measures(unused: Sequence[Column], recipe: Recipe, read: Collection[str]) -> Iterator[str]:
    """What to warn of where deaths, or patients in ICU, seem to be in the table and are not read."""
    labels = [label for label, role in recipe.indicators.items() if role == UNUSED]
    labels += [column.name for column in unused if not column.has_fractions]
    deaths, icu = (
        [label for label in labels if meaning(label).measure == kind] for kind in ("deaths", "icu")
    )
    if deaths and "deaths" not in read:
        adding = f" {_how_to_add('deaths')}" if len(deaths) > 1 else ""
        yield (
            f"no deaths were read, as {listed(deaths)} may not be those of these cases. If they are, name "
            f"the column with --deaths-column.{adding}"
        )
    if icu and "icu" not in read:
        yield (
            f"no patients in ICU were read: {listed(icu)} may count those admitted. If it counts those there "
            "now, name it with --icu-column."
        )


def population_column(columns: Sequence[Column], options: TableOptions) -> Column | None:
    if options.population_column:
        return named(columns, options.population_column, "--population-column")
    found = [
        column
        for column in columns
        if column.holds_numbers
        and column.meaning.has(Idea.POPULATION)
        and column.meaning.ideas <= {Idea.POPULATION, Idea.TOTAL, Idea.DATE, Idea.AMOUNT, Idea.FILLER}
        and all((word.isdecimal() and len(word) == 4) for word in column.meaning.unknown)
    ]
    # One with no year is taken to be the latest.
    years = {column: max(column.meaning.unknown, default="9999") for column in found}
    found = [column for column in found if years[column] == max(years.values())]
    if len(found) > 1:
        raise Question(
            f"it has several populations: {names(found)}. Choose one with --population-column.",
            *({"population_column": column.name} for column in found),
        )
    return found[0] if found else None


def _having(roles: Roles, measure: str) -> list[Column]:
    return [column for column, role in roles.items() if role in COUNT_ROLES and measure_of(role) == measure]


def _pair_by_arithmetic(found: Sequence[Column], regions: Sequence[Ints]) -> Roles:
    """Of several weak headers, those of a count and of its running total."""
    if not 1 < len(found) <= _FEW_RIVALS or any(column.meaning.measure for column in found):
        return {}
    order = np.argsort(regions[0], kind="stable") if regions else slice(None)
    values = {column: numbers(column)[order] for column in found}
    pairs = [
        {new: "new cases", running: "cumulative cases"}
        for new, running in permutations(found, 2)
        if len(new.texts) > 2 and (np.diff(values[running]) == values[new][1:]).mean() > _LABELLED
    ]
    return pairs[0] if len(pairs) == 1 else {}


def _holds_rates(column: Column, labels: Sequence[Column], *, is_named: bool) -> bool:
    """A header such as `value` says nothing, but its fractions do, or the name of the indicator beside it."""
    said = column.meaning
    if not column.has_fractions:
        return False
    kinds = (label for label in labels if label.meaning.has(Idea.KIND) and len(label.texts) == 1)
    if rate_columns([column]) or any(rate_columns([replace(kind, name=kind.texts[0])]) for kind in kinds):
        return True
    return not is_named and said.only(Idea.AMOUNT) and column.name != UNNAMED


def _without_cases(numeric: Sequence[Column], roles: Roles, table: Table) -> Roles:
    """Rates will do."""
    rates = rate_columns(numeric)
    counts = [c for c in numeric if c not in (*rates, *roles) and not c.has_fractions and not numbers_rows(c)]
    counts = [c for c in counts if not c.meaning.has(Idea.ASIDE, Idea.CODE, *CALENDAR) and not is_label(c)]
    if len(rates) == 1 and not any(column.meaning.unknown for column in counts):
        return {rates[0]: "rate"}
    if "icu" in roles.values():
        return {}
    answers: list[Answer] = [{"cases_column": column.name} for column in (*counts, *rates)]
    raise Question(
        f"no column of cases was found among {listed(table.names)}. Name it with --cases-column, or give "
        f"--line-list if each row is one case. {_how_to_add('cases')}",
        *(answers or [{"line_list": True}]),
    )


def _how_to_add(measure: str) -> str:
    return f"If the {measure} are split over several columns, add them up with --{measure}-column 'A + B'."


def _are_deaths(column: Column, file: str) -> bool:
    """Whether the file's name says so, where the header says nothing."""
    # In a file's name, dc is more often Washington than décès.
    said = meaning(" ".join(word for word in words(file.rpartition("/")[2]) if word != "dc"))
    is_named = said.has(Idea.DEATHS) and not said.has(Idea.CASES, Idea.DEFINITION)
    return is_named and column.meaning.only(*PLAIN) and column.meaning.measure is None


def _add_the_rest(
    roles: Roles, numeric: Sequence[Column], parts: Sequence[Split], indicator: Column | None
) -> dict[str, dict[str, str]]:
    """Add the measures that no option named, and return the strata of the columns that are parts."""
    headers: dict[str, dict[str, str]] = {}
    for measure in ("cases", "deaths", "icu", "tests"):
        own = [split for split in parts if split.measure == measure]
        free = [column for column in numeric if column not in roles]
        is_named = bool(_having(roles, measure))
        if not is_named:
            roles |= _best_claim(measure, free, own, _having(roles, "cases"), indicator)
        chosen = _having(roles, measure)
        for split in own:
            is_their_sum = set(split.columns) == set(chosen)
            if is_their_sum and (not is_named or all(c.where(is_number).all() for c in chosen)):
                role = measure
            elif whole := next((c for c in chosen if c not in split.columns and split.divides(c)), None):
                if any(column in roles for column in split.columns) or whole.name in headers:
                    continue
                role = roles[whole]
            else:
                continue
            if split.kinds not in [set(facets) for name, facets in headers.items() if name in _names(chosen)]:
                roles |= dict.fromkeys(split.columns, role)
                headers |= {column.name: dict(facets) for column, facets in split.columns.items()}
                chosen = _having(roles, measure)
    return headers


def _names(columns: Sequence[Column]) -> list[str]:
    return [column.name for column in columns]


def _best_claim(
    measure: str,
    free: Sequence[Column],
    parts: Sequence[Split],
    cases: Sequence[Column],
    indicator: Column | None,
) -> Roles:
    found = candidates(free, measure, cases)
    divided = {column for split in parts for column in split.columns}
    wholes = candidates([c for c in free if c not in divided], measure, cases)
    if sums := [whole for whole in wholes if any(split.divides(whole) for split in parts)]:
        found = wholes if is_pair(wholes) or len(sums) > 1 else sums
    elif set(found) <= divided and (complete := [split for split in parts if split.is_complete]):
        return dict.fromkeys(max(complete, key=lambda split: len(split.kinds)).columns, measure)
    if measure == "deaths" and all(_is_foreign(column, cases) for column in found):
        return {}
    if is_pair(found):
        new, running = sorted(found, key=runs_more)
        return {new: "icu"} if measure == "icu" else {new: f"new {measure}", running: f"cumulative {measure}"}
    if len(found) > 1 and (measure == "cases" or (measure == "deaths" and is_plain(found[0], measure))):
        raise _several(measure, found, indicator)
    if len(found) != 1 or (measure == "icu" and _may_be_admitted(found[0])):
        return {}
    return {found[0]: measure}


def _is_foreign(deaths: Column, cases: Sequence[Column]) -> bool:
    """Whether the cases' header names a disease, and the deaths' another or something that is not known."""
    own, other = diseases_in(words(cases[0].name) if cases else []), diseases_in(words(deaths.name))
    return bool(own) and set(own).isdisjoint(other) and bool(other or deaths.meaning.unknown)


def _may_be_admitted(icu: Column) -> bool:
    """num_uci and icu_cases may say how many of a day's cases went there."""
    return icu.meaning.has(Idea.AMOUNT, Idea.CASES) and not icu.meaning.has(Idea.PERSON)


def _several(measure: str, found: Sequence[Column], indicator: Column | None) -> Question:
    # The confirmed cases, or the total, are the likeliest to be wanted, and what hardly varies the least.
    order = sorted(
        found, key=lambda c: (len(c.texts) <= 2, not c.meaning.has(Idea.TOTAL), "conf" not in plain(c.name))
    )
    answers = [{f"{measure}_column": column.name} for column in order]
    if indicator:
        return Question(
            f"{quoted(indicator.name)} has several kinds of {measure}: {names(found)}. Choose one with "
            f"--{measure}-column, or with --where {quoted(f'{indicator.name}=...')}.",
            *answers,
        )
    choice = f"several columns may hold the {measure}: {names(found)}. Choose one with --{measure}-column."
    is_whole = any(is_plain(column, measure) for column in found)
    return Question(choice if is_whole else f"{choice} {_how_to_add(measure)}", *answers)


def _indicator(
    free: Sequence[Column], numeric: Sequence[Column], options: TableOptions
) -> tuple[Column, Column] | tuple[None, None]:
    """A column that says what each row counts, and the column of the numbers."""
    values = [column for column in numeric if match_name([column.name], options.cases_column or "")] or [
        column
        for column in numeric
        if column.meaning.measure == "cases" or (column.meaning.only(*PLAIN) and not numbers_rows(column))
    ]
    if len(values) != 1 or any(column.meaning.measure == "deaths" for column in numeric):
        return None, None
    # Rows of confirmed and of probable cases, under the header "cases", are parts to be asked about.
    telling = {"deaths"} if values[0].meaning.measure else {"cases", "deaths"}
    found = [
        column
        for column in free
        if len(column.texts) <= _MOST_INDICATORS
        and not column.meaning.has(Idea.ASIDE)
        and column.where(bool).mean() > _LABELLED
        and any(meaning(text).measure in telling for text in column.texts)
        and not _divides_cases(column)
        and (breakdown_role(column) != "status" or len(column.texts) == 1)
    ]
    if not found:
        return None, None
    return max(found, key=lambda column: (len(column.texts), len(column.texts[0]))), values[0]


def _divides_cases(column: Column) -> bool:
    """Under 'outcome', those who died are some of the cases, unless other rows count the cases."""
    return (
        column.meaning.has(Idea.OUTCOME)
        and all(meaning(t).measure != "cases" for t in column.texts)
        and (column.share(lambda text: meaning(text).has(Idea.OTHER_COUNT) or text.lower() == "alive") > 0)
    )
