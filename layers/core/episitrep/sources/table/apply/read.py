"""A table and its recipe as Readings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from episitrep.errors import InputError
from episitrep.models.arrays import Bools, Ints
from episitrep.sources.notices import listing
from episitrep.sources.readings import MEASURES, Readings
from episitrep.sources.table.apply.breakdowns import breakdowns, reports_of_counts, strata_of_counts
from episitrep.sources.table.apply.cases import tally
from episitrep.sources.table.apply.counts import Counted, count, populations, tabulate
from episitrep.sources.table.apply.entries import IN_HEADERS
from episitrep.sources.table.apply.fit import UNNAMED, Table
from episitrep.sources.table.apply.reassigned import without_reassigned
from episitrep.sources.table.apply.rows import Rows, locate
from episitrep.sources.table.apply.subject import subject_of
from episitrep.sources.table.apply.territory import join_populations, join_rows, join_targets, with_totals
from episitrep.sources.table.cells import listed, quoted
from episitrep.sources.table.columns import names
from episitrep.sources.table.days import MONTH
from episitrep.sources.table.numbers import odd_cells
from episitrep.sources.table.recipe import REPORT_ROLES, Recipe, measure_of
from episitrep.sources.table.weeks import WEEK

_RATES = (
    "holds rates, and not counts. They are shown as they are. There are no totals over time or over "
    "regions, no figures per 100,000, no deaths per case and no Rt."
)


@dataclass(frozen=True)
class Applied:
    readings: Readings
    rows: Rows
    counted: Mapping[str, Counted]
    """By measure. A line list has none."""


def apply_recipe(table: Table, recipe: Recipe, as_of: date | None = None) -> Applied:
    """A file of deaths or ICU patients alone gives readings with no cases."""
    rows, of_reassigned = without_reassigned(locate(table, recipe, as_of))
    counted = {} if recipe.line_list else count_measures(rows)
    found = _read_cases(rows) if recipe.line_list else _read_counts(counted, rows)
    notes = [found.description, *_further_notes(rows)]
    targets = join_targets(rows.placed, recipe)
    if len(moved := np.flatnonzero(targets != np.arange(len(targets)))):
        pairs = (f"{found.regions[at].name} to {found.regions[targets[at]].name}" for at in moved)
        notes.append(f"joined, as renamed, merged or split: {listed(pairs)}")
        regions = join_populations(found.regions, found.rows, targets)
        found = replace(found, regions=regions, rows=join_rows(found.rows, targets, found.cumulative))
    readings = replace(
        found,
        rows=_with_dates(found.rows, targets),
        strata=None if found.strata is None else _with_dates(found.strata, targets),
        reports=None if found.reports is None else _with_dates(found.reports, targets),
        description="; ".join(notes),
        dated_by=recipe.dated_by or ("report" if found.reports is None else "event"),
        warnings=(
            *rows.dated.warnings,
            *rows.placed.warnings,
            *found.warnings,
            *of_reassigned,
            *_undated_reports(rows),
        ),
    )
    return Applied(readings, rows, counted)


def count_measures(rows: Rows) -> dict[str, Counted]:
    counted: dict[str, Counted] = {}
    for role in sorted(rows.entries.values, key=lambda role: MEASURES.index(measure_of(role))):
        if other := counted.get(measure_of(role)):
            raise InputError(f"the recipe has both {other.role!r} and {role!r}. Keep one.")
        counted[measure_of(role)] = count(role, rows)
    if not counted.keys() - {"tests"}:
        raise InputError("the recipe has no counts. Give a column the role 'new cases', or set line_list.")
    return counted


def _read_cases(rows: Rows) -> Readings:
    found = tally(rows)
    kind = f"a line list of {found.rows['cases'].sum():,.0f} cases"
    return Readings(
        with_totals(rows.placed, rows.recipe),
        found.rows,
        "; ".join([kind, rows.dated.description, rows.placed.description, *found.notes]),
        subject=subject_of(None, rows.entries.labels),
        period=_spacing(rows),
        omits_zeros=True,
        warnings=found.warnings,
        strata=found.strata,
        reports=found.reports,
    )


def _read_counts(counted: Mapping[str, Counted], rows: Rows) -> Readings:
    recipe, main, cases = rows.recipe, next(iter(counted.values())), counted.get("cases")
    are_rates = main.role == "rate"
    if are_rates and main.summed:
        raise InputError(
            f"{quoted(main.name)} holds rates, which cannot be added up. Keep one row for each region and "
            "date with --where."
        )
    people = {} if are_rates else populations(rows, rows.regions, main.kept)
    regions = with_totals(rows.placed, recipe)
    notes = [rows.dated.description]
    notes += [
        f"a column for each {IN_HEADERS[c.name]}" for c in rows.having("region") if c.name in IN_HEADERS
    ]
    notes += [rows.placed.description, *(_describe(found, rows) for found in counted.values())]
    notes += [f"populations in {quoted(column.name)}" for column in rows.having("population")]
    return Readings(
        tuple(replace(region, population=people.get(at)) for at, region in enumerate(regions)),
        tabulate(counted, rows),
        "; ".join([*notes, *_notes_on_parts(main, rows)]),
        cumulative=frozenset(measure for measure, found in counted.items() if found.runs),
        subject=subject_of(cases.name if cases else None, rows.entries.labels, are_rates=are_rates),
        period=_spacing(rows) if recipe.missing_is_zero else rows.dated.period,
        omits_zeros=bool(recipe.missing_is_zero),
        warnings=(*[f"{quoted(main.name)} {_RATES}"] * are_rates, *_cells_left_out(counted, rows)),
        strata=strata_of_counts(counted, rows) if cases and not are_rates else None,
        reports=reports_of_counts(cases, rows) if cases else None,
        denominator=recipe.denominator or "tests",
        lists_additions=bool(rows.having("report date")) and not main.runs and recipe.missing_is_zero is None,
    )


def _with_dates(frame: pd.DataFrame, targets: Ints) -> pd.DataFrame:
    days = {"day": "date", "report_day": "report_date"}
    dates = {
        name: frame[day].to_numpy().astype("datetime64[D]").astype("datetime64[s]")
        for day, name in days.items()
        if day in frame
    }
    regions = targets[frame["region"].to_numpy()]
    return frame.drop(columns=list(days), errors="ignore").assign(region=regions, **dates)


def _spacing(rows: Rows) -> int | None:
    """The period for which to fill in zeros, where the dates keep to one without saying so."""
    days = pd.DatetimeIndex(rows.dates.astype("datetime64[D]"))
    if rows.dated.period or rows.recipe.period == "day" or len(days) < 4:
        return rows.dated.period
    if days.day_of_week.nunique() == 1:
        return WEEK
    return MONTH if (days.day == 1).all() or days.is_month_end.all() else None


def _describe(counted: Counted, rows: Rows) -> str:
    measure = measure_of(counted.role)
    noun = (rows.recipe.denominator or measure) if measure == "tests" else measure
    kind = {"icu": "patients in ICU", "rate": "rates"}.get(counted.role)
    kind = kind or f"{'cumulative' if counted.runs else 'new'} {noun}"
    text = (
        kind
        if counted.name == UNNAMED and UNNAMED not in rows.recipe.columns
        else f"{kind} in {quoted(counted.name)}"
    )
    if counted.runs and (restarts := rows.recipe.restarts):
        more = f" and {len(restarts) - 1} more dates" if len(restarts) > 1 else ""
        text += f", starting again on {min(restarts)}{more}"
    return text


def _notes_on_parts(main: Counted, rows: Rows) -> Iterator[str]:
    added = []
    for column in rows.dividers:
        whole = rows.is_whole(column)
        if (whole & main.kept).any() and not whole.all() and column.name not in IN_HEADERS:
            label = column.texts[column.codes[(whole & main.kept).argmax()]]
            yield f"the rows with {quoted(label)} in {quoted(column.name)} stand for their parts"
        if (~whole & main.kept).any() and column.name not in IN_HEADERS:
            added.append(column)
    if rows.recipe.sum_rows:
        yield "rows of one region and date added up"
    elif added and main.summed:
        yield f"added up over {names(added)}"
    if main.repeats:
        yield f"exact repeats left out: {main.repeats:,}"


def _further_notes(rows: Rows) -> Iterator[str]:
    for role, noun in zip(REPORT_ROLES, ("dates of report", "the latest of the releases"), strict=True):
        yield from (f"{noun} in {quoted(column.name)}" for column in rows.having(role))
    kinds = [by for by, columns, _ in breakdowns(rows) if len(columns) == 1]
    if kinds and "rate" not in rows.entries.values:
        yield f"broken down by {', '.join(kinds)}"
    if rows.recipe.zero:
        yield f"{listed(rows.recipe.zero)} is 0"


def _undated_reports(rows: Rows) -> Iterator[str]:
    if rows.report_days is not None and (lost := np.isnan(rows.report_days)).any():
        yield (
            f"{lost.sum():,} rows have no date in {names(rows.having(*REPORT_ROLES))}, the first on line "
            f"{rows.entries.lines[lost].min()}. They are counted, but tell nothing of delays."
        )


def _cells_left_out(counted: Mapping[str, Counted], rows: Rows) -> Iterator[str]:
    for found in counted.values():
        columns = rows.entries.values[found.role]
        if found.slips:
            done = "The nearest to the total before it is used" if found.runs else "They are added up"
            yield (
                f"lines {listing(found.slips)} give different {quoted(found.name)} for one region and date, "
                f"and another row is missing, so a date or a name may be mistyped. {done}."
            )
        for column in columns:
            if (odd := column.where(rows.is_odd)).any():
                first = column.texts[column.codes[odd.argmax()]]
                yield odd_cells(column.name, odd.sum(), column.lines[odd][0], first)
            if (hidden := ~np.isnan(rows.hidden(column)) & ~_has_own_total(found, rows)).any():
                first = column.texts[column.codes[hidden.argmax()]]
                lack = "" if found.runs else ", which the totals therefore lack"
                yield (
                    f"{quoted(column.name)} withholds {hidden.sum():,} of its counts{lack}. The first is on "
                    f"line {column.lines[hidden][0]} ({quoted(first)})."
                )
        blank = np.isnan([rows.numbers(column) for column in columns]) if len(columns) > 1 else None
        if blank is not None and len(lines := rows.entries.lines[blank.any(axis=0) & ~blank.all(axis=0)]):
            yield (
                f"{quoted(found.name)} is missing on {len(lines):,} rows that lack one of its parts, the "
                f"first on line {lines[0]}. Write 0 where there were none."
            )


def _has_own_total(counted: Counted, rows: Rows) -> Bools:
    """The rows beside a total of their region and date."""
    whole = np.all([counted.kept, *map(rows.is_whole, rows.dividers)], axis=0)
    return np.isin(rows.cells, rows.cells[whole])
