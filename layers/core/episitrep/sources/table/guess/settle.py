"""From a table, and as much of a recipe as there is, to a whole recipe and a checked reading."""

from dataclasses import replace
from datetime import date

from episitrep.dataset import Flag
from episitrep.settings.table import TableOptions
from episitrep.sources.readings import Readings
from episitrep.sources.table.apply.counts import by_cell, count
from episitrep.sources.table.apply.fit import Table, respelt
from episitrep.sources.table.apply.read import Applied, apply_recipe
from episitrep.sources.table.apply.rows import locate
from episitrep.sources.table.cells import listed, quoted
from episitrep.sources.table.guess import checks
from episitrep.sources.table.guess.codes import settle_codes
from episitrep.sources.table.guess.conventions import settle_dates, with_period
from episitrep.sources.table.guess.flags import with_named_columns
from episitrep.sources.table.guess.line_list import coded_verdicts, non_cases, refuse_non_cases
from episitrep.sources.table.guess.missing_parts import with_missing_parts
from episitrep.sources.table.guess.parts import labels_of, settle_parts
from episitrep.sources.table.guess.roles import propose_roles, undecided, with_every_column, with_late_roles
from episitrep.sources.table.guess.running import settle_running
from episitrep.sources.table.guess.spans import refuse_mixed_spans
from episitrep.sources.table.guess.successions import misspellings, settle_successions
from episitrep.sources.table.guess.totals import overlaps, refuse_mixed_levels, settle_totals
from episitrep.sources.table.recipe import Recipe, measure_of


def read_checked(
    table: Table, given: Recipe, options: TableOptions, as_of: date | None
) -> tuple[Recipe, Readings]:
    """What `given` says is obeyed, unless the table contradicts it. What it leaves open is guessed."""
    is_fresh = not given.columns or options.line_list not in (None, bool(given.line_list))
    if is_fresh:
        found = propose_roles(table, options)
        roles = {name: getattr(found, name) for name in ("columns", "headers", "indicators", "line_list")}
        open_keys = [
            key for key in ("denominator", "sum_rows", "missing_is_zero") if getattr(given, key) is None
        ]
        recipe = replace(given, **roles, **{key: getattr(found, key) for key in open_keys})
    else:
        recipe = with_late_roles(with_named_columns(respelt(given, table), table, options), table, options)
        checks.refuse_measures_as_regions(table, recipe)
    recipe = settle_dates(table, recipe, options)
    warnings = checks.check_headers(table, recipe)
    if is_fresh or recipe.having("date") != given.having("date"):
        recipe = with_period(table, recipe)
    if recipe.line_list:
        if not options.line_list and is_fresh:
            refuse_non_cases(table, recipe)
        warnings += [*non_cases(table, recipe), *coded_verdicts(table)]
    else:
        recipe, found_warnings = _settle_counts(table, recipe, options, is_fresh=is_fresh)
        warnings += found_warnings
    applied = apply_recipe(table, recipe, as_of)
    warnings += checks.doubts(applied, table, options, is_fresh=is_fresh)
    warnings += misspellings(applied.rows)
    recipe = replace(
        recipe, undecided=undecided(recipe, table, table.names if is_fresh else recipe.undecided)
    )
    return with_every_column(recipe, table), _annotated(applied, table, warnings)


def _settle_counts(
    table: Table, recipe: Recipe, options: TableOptions, *, is_fresh: bool
) -> tuple[Recipe, list[str]]:
    rows = locate(table, recipe)
    if not rows.entries.values:
        return recipe, []
    rows = rows.by(settle_codes(rows))
    has_new_labels = any(len(c.sample) > 1 for c in table.columns if c.name in recipe.undecided)
    rows = rows.by(settle_parts(rows, options, is_fresh=is_fresh or has_new_labels))
    rows, of_running = settle_running(rows, table, options, is_fresh=is_fresh)
    main = count(min(rows.entries.values, key=lambda role: measure_of(role) != "cases"), rows)
    if main.role == "rate" or not main.kept.any():
        return rows.recipe, of_running
    cells = by_cell(main, rows)
    recipe, of_totals = settle_totals(rows, cells, runs=main.runs)
    recipe, of_successions = settle_successions(rows.by(recipe), main, cells)
    rows = rows.by(recipe)
    if is_fresh:
        refuse_mixed_levels(rows, [column for column in labels_of(rows) if column.name not in table.filtered])
    if not main.runs:
        refuse_mixed_spans(rows, main, labels_of(rows))
    return recipe, [*of_running, *of_totals, *of_successions, *overlaps(rows, main)]


def _annotated(applied: Applied, table: Table, warnings: list[str]) -> Readings:
    readings = with_missing_parts(applied)
    notes = [readings.description, *checks.note_on_unused(table, applied.rows.recipe)]
    if others := checks.cases_behind_deaths(applied, table):
        deaths = quoted(applied.counted["deaths"].name)
        doubt = f"deaths in {deaths} may include those of cases that are not counted: {listed(others)}."
        flag = Flag("deaths_of_other_cases", f"The {doubt}", ("cfr_crude", "cfr"))
        readings = replace(readings, flags={region.id: (flag,) for region in readings.regions})
        warnings = [*warnings, f"the {doubt} The fatality may then be too high."]
    return replace(readings, description="; ".join(notes), warnings=(*readings.warnings, *warnings))
