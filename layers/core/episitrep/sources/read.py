"""From the bytes of a dataset's files to a Panel."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from episitrep.errors import InputError
from episitrep.settings.table import TableOptions
from episitrep.sources.absences import flag_absences
from episitrep.sources.assemble import OnlyDeaths, assemble
from episitrep.sources.extraction import extended
from episitrep.sources.notices import listing
from episitrep.sources.panel import Panel
from episitrep.sources.populations import given_populations, with_populations
from episitrep.sources.publishers.read import read_published
from episitrep.sources.publishers.recognition import header_key, headers_by_key, named_columns, recognise
from episitrep.sources.readings import Readings, day_number, day_numbers
from episitrep.sources.recipes import NO_LONGER_FITS, Recipes, refuse_other_publisher
from episitrep.sources.selection import counting_deaths, subgroups
from episitrep.sources.stray_dates import set_aside_strays
from episitrep.sources.table.grid import Grid, naming, open_grids
from episitrep.sources.table.guess.flags import with_settings
from episitrep.sources.table.questions import Trial, try_answers
from episitrep.sources.table.recipe import Recipe
from episitrep.sources.table.recipe_toml import from_toml, to_toml
from episitrep.sources.unreported import with_unreported_as_zero

_NO_OPTIONS = TableOptions()

Read = list[list[tuple[Recipe, Readings]]]
"""For each file, its tables."""


class Misfit(InputError):
    """The files are not as the dataset's earlier ones were."""


@dataclass(frozen=True)
class SourceFile:
    name: str
    data: bytes
    feed: str | None = None
    """The name of the feed that it is a file of."""


def read_panel(
    files: Sequence[SourceFile],
    options: TableOptions = _NO_OPTIONS,
    *,
    recipe: SourceFile | None = None,
    kept: str | None = None,
    population: SourceFile | None = None,
    measure: str | None = None,
    as_of: date | None = None,
    today: date | None = None,
) -> Panel:
    """Read each file as its publisher's if it is one, and otherwise as a general table, and merge them.

    `recipe` is the user's, and `kept` the one that read the dataset's earlier files. Rows dated or reported
    after `as_of` are not used. Rows dated after `today` are mistakes, and are reported.
    """
    if not files:
        raise InputError("There is nothing to read. Give a feed's name, a file or a URL.")
    today = today or date.today()
    if options.extracted_on and options.extracted_on > today:
        raise InputError(f"--extracted-on {options.extracted_on} is in the future.")

    def merged(read: Read, options: TableOptions, measure: str | None) -> Panel:
        return _merged(read, options, population, measure, as_of, today)

    if kept and not recipe:
        return merged(_by_kept_recipe(files, Recipes(from_toml(kept)), options, as_of), options, measure)
    trial = Reader(files, recipe).trial(options, as_of)
    if trial.questions:
        trial = _tried_to_the_end(trial, merged, measure)
    return merged(trial.result([file.name for file in files]), options, measure)


def _tried_to_the_end(
    trial: Trial[Read], merged: Callable[[Read, TableOptions, str | None], Panel], measure: str | None
) -> Trial[Read]:
    """A command is only said to work if the tables that it reads also make a dataset."""
    if isinstance(trial.outcome, InputError):
        return trial
    try:
        merged(trial.outcome, trial.options, measure)
    except InputError as error:
        if isinstance(error, OnlyDeaths) and measure is None:
            asked, flags = (*trial.questions, str(error)), (*trial.flags, "--measure", "deaths")
            return _tried_to_the_end(replace(trial, questions=asked, flags=flags), merged, "deaths")
        return replace(trial, outcome=error)
    return trial


def _merged(
    read: Read,
    options: TableOptions,
    population: SourceFile | None,
    measure: str | None,
    as_of: date | None,
    today: date,
) -> Panel:
    recipes = [recipe for own in read for recipe, _ in own]
    tables = counting_deaths([table for own in read for _, table in own], options, measure)
    drawn_up = options.extracted_on and min(options.extracted_on, as_of or date.max)
    tables = [
        flag_absences(set_aside_strays(t, options.extracted_on or today)) for t in _until(tables, as_of)
    ]
    panel = _with_quiet_dates(assemble(tables), tables, drawn_up)
    panel = replace(
        panel,
        credits=tuple(own[0][1].credit for own in read),
        recipe=toml_of(read),
        incomplete_days=panel.incomplete_days if options.incomplete_days is None else options.incomplete_days,
        warnings=(*panel.warnings, *_deaths_above_cases(panel, tables)),
    )
    if panel.subject.is_rate:
        return replace(
            panel, regions=tuple(replace(r, population=None) for r in panel.regions), of_everyone=False
        )
    only = subgroups(list(dict.fromkeys(test for own in recipes for test in own.where)))
    if any(table.is_sample for table in tables):
        only.append("a sample that was tested")
    if population is None:
        return with_populations(panel, {}, only)
    # The other options describe the tables of counts.
    plain = TableOptions(
        country=options.country, decimal_mark=options.decimal_mark, encoding=options.encoding
    )
    grids = open_grids(population.data, population.name, plain)
    given, warnings = given_populations(population.name, grids, panel.regions, plain)
    return with_populations(replace(panel, warnings=(*panel.warnings, *warnings)), given, only)


class Reader:
    """A dataset's files and the user's recipe. They are opened once, however many readings are tried."""

    def __init__(self, files: Sequence[SourceFile], recipe: SourceFile | None) -> None:
        self.files, self.recipes = files, Recipes()
        self._recipe_name = recipe.name if recipe else None
        self._opened: dict[str | None, list[list[Grid]]] = {}
        if recipe:
            with naming(recipe.name):
                self.recipes = Recipes(from_toml(recipe.data.decode("utf-8-sig", errors="replace")))

    def grids(self, options: TableOptions) -> list[list[Grid]]:
        """For each file, its tables."""
        if options.sheet not in self._opened:
            self._opened[options.sheet] = [
                self.recipes.open(file.data, file.name, at, options) for at, file in enumerate(self.files)
            ]
        return self._opened[options.sheet]

    def trial(self, options: TableOptions, as_of: date | None = None) -> Trial[Read]:
        """The tables as they are read if each question gets its likeliest answer."""
        return try_answers(
            lambda tried: _read_all(self.files, self.grids(tried), self.recipes, tried, as_of),
            replace(options, recipe=self._recipe_name),
        )


def toml_of(read: Read) -> str:
    tables = [table for own in read for table in own]
    return to_toml(
        [replace(recipe, file=table.name if len(tables) > 1 else None) for recipe, table in tables]
    )


def _by_kept_recipe(
    files: Sequence[SourceFile], recipes: Recipes, options: TableOptions, as_of: date | None
) -> Read:
    opened = [recipes.open(file.data, file.name, at, options) for at, file in enumerate(files)]
    try:
        return _read_all(files, opened, recipes, options, as_of)
    except InputError as error:
        raise Misfit(f"{error} {NO_LONGER_FITS}") from None


def _read_all(
    files: Sequence[SourceFile],
    opened: Sequence[Sequence[Grid]],
    recipes: Recipes,
    options: TableOptions,
    as_of: date | None,
) -> Read:
    every = [grid for grids in opened for grid in grids]
    headers = {key for grid in every for key in headers_by_key(grid)}

    def read(grid: Grid, feed: str | None) -> tuple[Recipe, Readings]:
        with naming(grid.name):
            given = recipes.of(grid, every.index(grid))
            recipe, readings = _read(grid, feed, given, _options_for(grid, headers, options), as_of)
        return recipe, replace(readings, name=grid.name)

    return [[read(grid, file.feed) for grid in grids] for file, grids in zip(files, opened, strict=True)]


def _options_for(grid: Grid, all_headers: set[str], options: TableOptions) -> TableOptions:
    """An option that names a column of another file is not meant for this one."""
    foreign = all_headers - headers_by_key(grid).keys()
    cleared = {
        f"{role}_column" for role, name in named_columns(options).items() if header_key(name) in foreign
    }
    where = tuple(test for test in options.where if header_key(test.partition("=")[0]) not in foreign)
    by = tuple(name for name in options.by if header_key(name) not in foreign)
    return replace(options, where=where, by=by, **dict.fromkeys(cleared))


def _read(
    grid: Grid, feed: str | None, given: Recipe, options: TableOptions, as_of: date | None
) -> tuple[Recipe, Readings]:
    match = None if given.columns or options.by else recognise(grid, feed, options.cases_column)
    refuse_other_publisher(given, match.layout.title if match else None)
    if match:
        recipe = replace(with_settings(given, options), publisher=match.layout.title)
        chosen = replace(
            options, where=recipe.where, date_order=recipe.date_order, decimal_mark=recipe.decimal_mark
        )
        if readings := read_published(match, grid, chosen, as_of):
            return recipe, readings
        if given.publisher and not named_columns(options):
            raise InputError(f"the recipe is for {given.publisher}, but its rows are not that publisher's.")
    from episitrep.sources.table.read import read_table  # A publisher's file is spared the guessing.

    recipe, readings = read_table(grid, replace(given, publisher=None), options, as_of)
    if match and match.layout.dated_by_report:
        warning = (
            f"{grid.name}: it is read as a general table, and not as {match.layout.title}, "
            "so its dates are not moved to the day before."
        )
        readings = replace(readings, warnings=(*readings.warnings, warning))
    return recipe, readings


def _with_quiet_dates(panel: Panel, tables: Sequence[Readings], extracted_on: date | None) -> Panel:
    """Zeros for the dates on which the files' silence means that there were no cases."""
    counting = [table for table in tables if table.has("cases")]
    if len(tables) == 1 and counting and counting[0].lists_additions:
        ids = [region.id for region in counting[0].regions]
        return with_unreported_as_zero(replace(panel, extracted_on=extracted_on), counting[0].rows, ids)
    if extracted_on is None:
        return panel
    lasts: dict[str, int] = {}
    for table in counting:
        days = table.rows.assign(day=day_numbers(table.rows)).groupby("region")["day"].max()
        for at, day in zip(days.index, days, strict=True):
            lasts[table.regions[at].id] = max(day, lasts.get(table.regions[at].id, day))
    last_rows = np.array([lasts.get(region.id, day_number(date.max)) for region in panel.regions])
    return extended(panel, extracted_on, last_rows - day_number(panel.start))


def _deaths_above_cases(panel: Panel, tables: Sequence[Readings]) -> list[str]:
    if "deaths" not in panel.measures or all(table.credit for table in tables):
        return []
    cases, deaths = (
        np.where(one.cumulative, np.fmax.reduce(one.values, axis=1), np.nansum(one.values, axis=1))
        for one in (panel.measures["cases"], panel.measures["deaths"])
    )
    above = [region.name for region, is_above in zip(panel.regions, deaths > cases, strict=True) if is_above]
    if not above or panel.subject.measure != "cases":
        return []
    return [
        f"There are more deaths than cases in {listing(above)}. Check that the two are not swapped, are of "
        "the same people, and are each rightly read as new or cumulative."
    ]


def _until(tables: list[Readings], as_of: date | None) -> list[Readings]:
    if as_of is None:
        return tables
    cut = [table.until(as_of) for table in tables]
    counting = [at for at, table in enumerate(tables) if table.has("cases")]
    if counting and not any(cut[at].has("cases") for at in counting):
        first = min(tables[at].rows.dropna(subset="cases")["date"].min() for at in counting)
        raise InputError(
            f"There are no counts up to {as_of}: the first are of {first:%Y-%m-%d}. Give a later --as-of."
        )
    return cut
