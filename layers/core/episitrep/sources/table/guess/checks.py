"""A table's own arithmetic, set against the way in which it was read."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from episitrep.errors import InputError
from episitrep.places.gazetteer import place
from episitrep.settings.table import TableOptions
from episitrep.sources.table.apply.counts import Counted
from episitrep.sources.table.apply.entries import IN_HEADERS, role_of
from episitrep.sources.table.apply.fit import UNNAMED, Table, keys_of, sources_of
from episitrep.sources.table.apply.read import Applied
from episitrep.sources.table.apply.rows import Rows
from episitrep.sources.table.cells import listed, plain, quoted
from episitrep.sources.table.columns import Column, names, numbers_rows
from episitrep.sources.table.guess.across import numbers, run_that_adds_up
from episitrep.sources.table.guess.claims import UNCONFIRMED, statuses
from episitrep.sources.table.guess.measures import unread_measures
from episitrep.sources.table.guess.running import header_says_cumulative
from episitrep.sources.table.guess.timeline import holds_dates
from episitrep.sources.table.guess.wide import are_unlike, looks_like_measure
from episitrep.sources.table.recipe import UNUSED, Recipe, is_pattern
from episitrep.sources.table.vocabulary import meaning

_SUSPECTED, _CONFIRMED = re.compile("(?i)su|sos|verd"), re.compile("(?i)conf|best")
_SPARSE = 0.7
_FEWEST_RISES = 3
_FEWEST_MONTHS = 3
_MOST_NAMED = 60


def unused_numbers(table: Table, recipe: Recipe) -> list[Column]:
    keys = keys_of(recipe, table)
    unused = (c for c in table.columns if c.name not in keys or recipe.columns[keys[c.name][0]] == UNUSED)
    return [c for c in unused if c.holds_numbers and not holds_dates(c) and c.name not in table.filtered]


def note_on_unused(table: Table, recipe: Recipe) -> list[str]:
    unused = [column.name for column in unused_numbers(table, recipe)]
    unused += [label for label, role in recipe.indicators.items() if role == UNUSED]
    more = f" and {len(unused) - _MOST_NAMED:,} more" if len(unused) > _MOST_NAMED else ""
    return [f"{', '.join(map(quoted, unused[:_MOST_NAMED]))}{more} not used"] if unused else []


def check_headers(table: Table, recipe: Recipe) -> list[str]:
    """Columns that the recipe does not name: what to warn of, if they are no reason to refuse the table."""
    keys = keys_of(recipe, table)
    spread = [at for at, name in enumerate(table.names) if name in keys and keys[name][0] != name]
    for name in table.names[spread[0] : spread[-1] + 2] if spread else ():
        is_among_dates = any("{date}" in key for key in recipe.columns)
        if (
            is_among_dates
            and name[:1].isdigit()
            and keys.get(name, (name,))[0] == name
            and name not in recipe.headers
        ):
            raise InputError(
                f"the header {quoted(name)} is not a date like those beside it, or repeats one. Correct it."
            )
    new = [name for name in table.names if name not in keys]
    return [f"its recipe has no role for {listed(new)}, which is therefore not used."] if new else []


def refuse_measures_as_regions(table: Table, recipe: Recipe) -> None:
    """A pattern takes any new column for a region."""
    for name, (key, facets) in keys_of(recipe, table).items():
        if is_pattern(key) and recipe.columns[key] != UNUSED and looks_like_measure(facets.get("region", "")):
            raise InputError(
                f"{quoted(name)} would be read as a region, but looks like a measure. Give it a role of its "
                'own in the recipe: "unused", or { role = "new cases", region = "..." }.'
            )


def doubts(applied: Applied, table: Table, options: TableOptions, *, is_fresh: bool) -> Iterator[str]:
    rows, counted = applied.rows, applied.counted
    if not counted:
        return
    main = next(iter(counted.values()))
    values = main.values[main.kept]
    if main.role != "rate" and (values % 1).any():
        yield f"{quoted(main.name)} has fractions. Check that it holds counts and not rates."
    cells = (rows.regions.max() + 1) * len(rows.dates)
    is_sparse = len(values) < _SPARSE * cells and len(values) == len(rows.days) and values.all()
    if is_sparse and not main.runs and rows.recipe.missing_is_zero is None and rows.report_days is None:
        yield "it has no zeros and many missing rows. If those had no cases, give --missing-is-zero."
    if (deaths := counted.get("deaths")) and deaths is not main and _may_run(deaths, rows, options):
        yield (
            f"{quoted(deaths.name)} never falls, but is read as new counts like the cases. If it is "
            "a running total, put 'cumulative' in its header."
        )
    unused = unused_numbers(table, rows.recipe)
    yield from unread_measures(unused, rows.recipe, counted)
    yield from _nested_statuses(main, rows)
    yield from _blank_parts(main, rows)
    yield from _firsts_of_months(main, rows)
    if is_fresh and not options.cases_column:
        yield from _unlike_regions(table, applied)
        yield from _part_of_a_sum(table, rows.recipe, unused, counted)


def cases_behind_deaths(applied: Applied, table: Table) -> list[str]:
    """The columns of unconfirmed cases that are left out, if the deaths do not say whose they are."""
    cases, deaths, recipe = applied.counted.get("cases"), applied.counted.get("deaths"), applied.rows.recipe
    if not cases or not deaths or not statuses(cases.name) or statuses(cases.name) & statuses(deaths.name):
        return []
    unused = [column.name for column in unused_numbers(table, recipe) if np.nansum(numbers(column)) > 0]
    unused += [label for label, role in recipe.indicators.items() if role == UNUSED]
    left_out = UNCONFIRMED - statuses(cases.name)
    return [name for name in unused if meaning(name).measure == "cases" and statuses(name) & left_out]


def _may_run(deaths: Counted, rows: Rows, options: TableOptions) -> bool:
    if deaths.runs or options.cumulative is not None or header_says_cumulative(deaths.name) is not None:
        return False
    track = deaths.track(rows)
    steps = track.steps[track.follows]
    return bool((steps >= 0).all() and (steps > 0).sum() >= _FEWEST_RISES)


def _blank_parts(main: Counted, rows: Rows) -> Iterator[str]:
    if main.summed and any(column.name in IN_HEADERS for column in rows.dividers) and not main.runs:
        is_part = ~np.all([rows.is_whole(column) for column in rows.dividers], axis=0)
        blank = is_part & np.isnan(main.every) & np.isin(rows.cells, rows.cells[main.kept & is_part])
        if len(lines := np.unique(rows.entries.lines[blank])):
            yield (
                f"{len(lines):,} rows lack one of the parts of {quoted(main.name)}, the first on line "
                f"{lines[0]}. The others are added up. Write 0 where there were none."
            )


def _firsts_of_months(main: Counted, rows: Rows) -> Iterator[str]:
    """A spreadsheet stores December as 1 December, but a bulletin of that day counts November."""
    days = np.unique(rows.days).astype("datetime64[D]")
    are_firsts = len(days) >= _FEWEST_MONTHS and (days == days.astype("datetime64[M]")).all()
    if are_firsts and not main.runs and not rows.recipe.period:
        yield (
            f"every date is the 1st of a month, and each count is read as that of the month up to it. If "
            f"{days[-1]} stands for {days[-1].item():%B %Y}, the report's dates are a month early: head the "
            "column 'month'."
        )


def _nested_statuses(main: Counted, rows: Rows) -> Iterator[str]:
    for column in rows.having("status"):
        suspected, confirmed = (
            np.bincount(rows.cells, np.nan_to_num(main.values) * column.where(stem.match))
            for stem in (_SUSPECTED, _CONFIRMED)
        )
        if np.count_nonzero(confirmed) >= _FEWEST_RISES and (suspected >= confirmed).all():
            yield (
                f"the suspected cases in {quoted(column.name)} are never fewer than the confirmed, so they "
                f"may include them. The two are added up; to keep one, give --where "
                f"{quoted(f'{column.name}=...')}."
            )


def _unlike_regions(table: Table, applied: Applied) -> Iterator[str]:
    """Names that are not known, and that no total vouches for."""
    sources = [source for source in sources_of(applied.rows.recipe, table) if source.label == UNNAMED]
    columns = [source.column for source in sources if "region" in source.facets]
    if are_unlike(columns) and not any(r.is_total or place(r.id) for r in applied.readings.regions):
        yield (
            f"{names(columns)} are added up as regions, though their sizes are very unlike. If they count "
            "different things, name the cases with --cases-column."
        )


def _part_of_a_sum(
    table: Table, recipe: Recipe, unused: Sequence[Column], counted: Mapping[str, Counted]
) -> Iterator[str]:
    """An unused column may be the whole of which the cases that were read are only a part."""
    used = [source.column for source in sources_of(recipe, table) if role_of(source.column, recipe) != UNUSED]
    cases = [column for column in used if "cases" in counted and column.name == counted["cases"].name]
    rivals = [
        c
        for c in unused
        if not c.has_fractions and not numbers_rows(c) and not header_says_cumulative(c.name)
    ]
    if len(cases) != 1 or len(rivals) < 2:
        return
    numeric = [column for column in table.columns if column in (*rivals, *cases)]
    size = np.nansum(numbers(cases[0]))
    for whole in (c for c in rivals if np.nansum(numbers(c)) > size and c.meaning.measure in (None, "cases")):
        run = run_that_adds_up(whole, numeric)
        if cases[0] in run and not any(re.search("neg", plain(column.name)) for column in run):
            yield (
                f"{quoted(whole.name)} is the sum of {names(run)}, but only {quoted(cases[0].name)} is "
                f"read. If the sum is wanted, name it with --cases-column."
            )
            return
