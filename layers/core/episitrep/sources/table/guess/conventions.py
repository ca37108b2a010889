"""What a recipe leaves open about its dates: their order, their weeks, their year and what they date."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from episitrep.dataset import DatedBy
from episitrep.errors import InputError
from episitrep.places.gazetteer import identify
from episitrep.settings.table import TableOptions
from episitrep.sources.table.apply.dated import date_cells, date_parts, days_of
from episitrep.sources.table.apply.entries import IN_HEADERS, Entries, unfold
from episitrep.sources.table.apply.fit import Table
from episitrep.sources.table.cells import MISSING, plain, quoted, words
from episitrep.sources.table.columns import MOSTLY, Column
from episitrep.sources.table.days import part_of_year, season_year
from episitrep.sources.table.grid import Grid
from episitrep.sources.table.guess import dates
from episitrep.sources.table.guess.timeline import EVENT, lacks_year
from episitrep.sources.table.questions import Question
from episitrep.sources.table.recipe import REPORT_ROLES, Recipe
from episitrep.sources.table.vocabulary import Idea, is_total, meaning
from episitrep.sources.table.weeks import WEEK

_YEAR = re.compile(r"(?<![\d/.-])((?:19|20)\d\d)(?![\d/]|[.-]\d)")
_STAMPED = re.compile(r"generat|export|download|updat|print|extract|gerad|actualiz|atualiz|stand\b|©|\d:\d\d")
_MMWR = re.compile(
    r"\b(mmwr|(?<!china )(?<!taiwan )cdc|flu ?view|ili ?net|ilitotal|nndss|nrevss|arbonet|sinan|semana"
    r" epidem\w*)\b|influenza like illness reported by sentinel providers|\byear travel status week\b"
)
"""CDC's exports, and the bulletins of Latin America, count in these weeks without saying so."""
_MOST_ODD = {False: 0.05, True: 0.3}
"""The share of rows whose dates may be unreadable: in a table of counts, and in a line list."""
_OFF_SEASON = {"week": 5, "month": 2}


def settle_dates(table: Table, recipe: Recipe, options: TableOptions) -> Recipe:
    entries = unfold(table, recipe)
    parts = date_parts(entries, recipe)
    recipe = _with_year(parts, recipe, table.grid, options)
    column = date_cells(parts, recipe)
    cells, spelt = column.cells, dates.spellings(column.texts)
    period = recipe.period or dates.likely_period(cells, spelt, are_weeks=recipe.weeks is not None)
    is_mmwr = dates.names_mmwr(column.name) or _counts_in_mmwr(column, entries, recipe, table)
    weeks = (
        dates.likely_weeks(spelt, period, is_mmwr=is_mmwr)
        if any(len(f.parts) == 2 for f in spelt.values())
        else None
    )
    others = entries.having(recipe, *REPORT_ROLES, "date of death", "date of outcome")
    if recipe.date_order is None:
        # The cases' dates may show whether the day comes first, where a few deaths do not.
        texts = pd.concat([_each_once(own) for own in (column, *others)]).rename(column.name)
        recipe = replace(recipe, date_order=dates.likely_order(texts, dates.spellings(texts)))
    recipe = replace(recipe, period=period, weeks=recipe.weeks or weeks)
    _refuse_misfits(column, entries, recipe, options)
    dated_by = recipe.dated_by or _dated_by([part.name for part in parts.values()], recipe, table.grid)
    return replace(recipe, dated_by=dated_by)


def with_period(table: Table, recipe: Recipe) -> Recipe:
    """A week or month that is dated by its first day moves to its last."""
    column = next((c for c in table.columns if recipe.columns.get(c.name) == "date"), None)
    if (
        column is None
        or recipe.period
        or any(len(f.parts) < 3 for f in dates.spellings(column.texts).values())
    ):
        return recipe
    numbers = pd.unique(days_of(column, recipe))
    days = pd.DatetimeIndex(numbers[~np.isnan(numbers)].astype("datetime64[D]"))
    said = column.meaning
    is_start = said.has(Idea.START) and not said.has(Idea.ONSET)
    if len(days) < 2:
        return recipe.assigning({column.name: "week start"}) if is_start and said.has(Idea.WEEK) else recipe
    if (days.day == 1).all() and (is_start or said.has(Idea.MONTH)):
        return replace(recipe, period="month")
    if days.day_of_week.nunique() > 1 or not (is_start or said.has(Idea.WEEK)):
        return recipe
    return recipe.assigning({column.name: "week start"}) if is_start else replace(recipe, period="week")


def year_in_title(grid: Grid) -> int | None:
    lines = [line for line in grid.title if not _STAMPED.search(plain(line))]
    years = {year for line in lines for year in ([season_year(line)] if season_year(line) else _years(line))}
    return years.pop() if len(years) == 1 else None


def _years(text: str) -> list[int]:
    return [int(year) for year in _YEAR.findall(text)]


def _each_once(column: Column) -> "pd.Series[str]":
    return column.cells.drop_duplicates()


def _with_year(parts: dict[str, Column], recipe: Recipe, grid: Grid, options: TableOptions) -> Recipe:
    whole = parts.get("date") or parts.get("week start")
    unit = "week" if "week" in parts else "month"
    if (whole and not lacks_year(whole)) or "year" in parts or not (whole or unit in parts):
        return replace(recipe, year=None)
    if "season" not in parts:
        titled = year_in_title(grid)
        if recipe.year and titled and titled != recipe.year and options.year is None:
            raise Question(
                f"its title has {titled}, but the recipe's year is {recipe.year}.", {"year": titled}
            )
        recipe = replace(recipe, year=recipe.year or titled)
        if recipe.year is None:
            column = whole or parts[unit]
            source = "its headers" if column.name in IN_HEADERS else f"the dates in {quoted(column.name)}"
            named = _years(" ".join(words(PurePosixPath(grid.name).name)))
            raise Question(
                f"{source} such as {quoted(column.texts[0])} have no year. Give --year, add a column "
                "'year', or write each date with a year.",
                {"year": named[-1] if named else date.today().year - 1},
            )
    if whole or recipe.season_starts:
        return recipe
    return replace(recipe, season_starts=_season_start(parts[unit], unit, is_season="season" in parts))


def _season_start(part: Column, unit: str, *, is_season: bool) -> int | None:
    """Where the numbers go round, as in 51, 52, 1, 2."""
    numbers = [int(found[1:]) for text in part.texts if (found := part_of_year(text, unit))]
    steps = np.diff(numbers)
    if len(numbers) > 1 and (steps < 0).mean() > 0.5 and len(numbers) > 2:
        numbers, steps = numbers[::-1], -steps[::-1]
    if numbers and min(numbers) < numbers[0] and (is_season or (steps < 0).sum() == 1):
        # The first season may begin late, as a later one shows.
        ordered = sorted(numbers)
        gaps = np.diff(ordered)
        return ordered[gaps.argmax() + 1] if gaps.max() >= _OFF_SEASON[unit] else numbers[0]
    if not is_season or not numbers:
        return None
    ordered = sorted(numbers)
    gaps = np.diff(ordered, prepend=0)
    if gaps.max() >= _OFF_SEASON[unit]:
        return ordered[gaps.argmax()]
    raise InputError(
        f"{quoted(part.name)} begins each season with {numbers[0]}, so it may not number the {unit}s of the "
        "year. Add a column of dates, or set season_starts in a recipe (see `episitrep inspect`)."
    )


def _counts_in_mmwr(column: Column, entries: Entries, recipe: Recipe, table: Table) -> bool:
    if "iso" in words(column.name) or all(
        len(f.parts) == 3 for f in dates.spellings(column.texts[:9]).values()
    ):
        return False
    if _MMWR.search(" ".join(words(" ".join([table.grid.name, *table.grid.title, *table.names])))):
        return True
    if "week" not in recipe.columns.values():
        return False
    labels = [c for c in entries.labels if c.meaning.has(Idea.PROVINCE, Idea.PLACE)]
    places = [found for label in labels for found in identify(label.sample).values()]
    return bool(places) and all(found.id.startswith("US") for found in places)


def _refuse_misfits(column: Column, entries: Entries, recipe: Recipe, options: TableOptions) -> None:
    """A few odd dates are left out. Many show that the column is misread."""
    days = days_of(column, recipe)
    odd = np.isnan(days) & column.where(lambda text: text.lower() not in MISSING and not is_total(text))
    if len(set(column.codes[odd])) > 1 and odd.mean() > _MOST_ODD[bool(recipe.line_list)]:
        text = column.texts[column.codes[odd.argmax()]]
        if not dates.spellings([text]) or not recipe.date_order:
            raise dates.no_year(column.cells, text)
        raise Question(
            f"{quoted(text)} (line {column.lines[odd][0]}, column {quoted(column.name)}) is not a date in "
            f"the order {recipe.date_order}, nor are {odd.sum() - 1:,} more. Give --date-order.",
            *({"date_order": order} for order in ("dmy", "mdy", "ymd") if order != recipe.date_order),
        )
    blank = ~column.where(bool) & np.any(
        [c.where(bool) for own in entries.values.values() for c in own], axis=0
    )
    if len(lines := np.unique(entries.lines[blank])) > 1 and blank.mean() > 1 - MOSTLY:
        raise InputError(
            f"line {lines[0]} has no date in {quoted(column.name)}. Fill it in, or remove the row."
        )
    gaps = np.diff(np.sort(pd.unique(days[~np.isnan(days)])))
    is_weekly = recipe.period == "week" or "week start" in recipe.columns.values()
    if is_weekly and len(gaps) > 2 and np.median(gaps) < WEEK - 1:
        raise InputError(
            f"the recipe has weeks, but most dates of {quoted(column.name)} are closer than that."
        )
    spelt = dates.spellings(column.texts)
    shown = dates.likely_weeks(spelt, recipe.period, is_mmwr=recipe.weeks == "mmwr")
    numbered = {(found.parts[0], found.parts[1]) for found in spelt.values()}
    if shown and recipe.weeks and shown != recipe.weeks and dates.misfits(numbered, recipe.weeks)[0]:
        raise Question(
            f"{quoted(column.name)} has a week 53 that {shown.upper()} weeks have and {recipe.weeks.upper()} "
            f"weeks do not. Give --weeks {shown}.",
            {"weeks": shown},
        )


def _dated_by(headers: Sequence[str], recipe: Recipe, grid: Grid) -> DatedBy | None:
    if any(meaning(header).has(Idea.ONSET) for header in headers):
        return "onset"
    if any(EVENT.search(plain(header)) for header in headers):
        return "event"
    if any(re.search("report|notif|meld", plain(header)) for header in headers):
        return None
    about = " ".join(words(" ".join([PurePosixPath(grid.name).stem, *grid.title])))
    counts = " ".join(words(" ".join(recipe.having("cases", "new cases", "cumulative cases"))))
    if re.search(r"by (specimen|sample|episode)", counts):
        return "event"
    return (
        "onset" if re.search(r"\bonset\b|(inicio|primeiros) (de |dos )?sint", f"{about} {counts}") else None
    )
