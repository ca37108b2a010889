"""From a table's counts to one value for each region, date and measure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from episitrep.models.arrays import Bools, Floats, Ints
from episitrep.sources.readings import day_number
from episitrep.sources.table.apply.rows import Rows, last_rows
from episitrep.sources.table.apply.slips import mend_slips
from episitrep.sources.table.cells import listed, quoted
from episitrep.sources.table.columns import Column, combine, first_rows
from episitrep.sources.table.questions import Question
from episitrep.sources.table.recipe import UNUSED

HALF_A_YEAR = 183


@dataclass(frozen=True)
class Track:
    """A column's values that are not blank, by series and then by day."""

    rows: Ints
    series: Ints
    days: Ints
    values: Floats

    @staticmethod
    def of(series: Ints, days: Ints, values: Floats) -> "Track":
        rows = np.flatnonzero(~np.isnan(values))
        # One key sorts several times faster than two, and files are often in order already.
        key = series[rows] * (np.ptp(days) + 1) + days[rows]
        rows = rows[np.argsort(key, kind="stable")]
        return Track(rows, series[rows], days[rows], values[rows])

    @property
    def follows(self) -> Bools:
        """For each value, whether the one before it is of the same series."""
        return np.equal(np.diff(self.series, prepend=-1), 0)

    @property
    def steps(self) -> Floats:
        """The change since the value before; a series' first value is its own step."""
        return np.where(self.follows, np.diff(self.values, prepend=0), self.values)


@dataclass(frozen=True)
class Counted:
    """One measure's values."""

    role: str
    name: str
    """The header of its column."""
    every: Floats
    """One for each row: NaN where it is blank, a repeat, or since released anew."""
    kept: Bools
    """The rows that make up the region's count: not those beside their own total."""
    series: Ints
    """For each row: which part of which region it is."""
    summed: bool
    repeats: int = 0
    slips: tuple[int, ...] = ()
    """The lines that give a region's date twice, where that was mended."""

    @property
    def runs(self) -> bool:
        return self.role.startswith("cumulative")

    @property
    def values(self) -> Floats:
        return np.where(self.kept, self.every, np.nan)

    def track(self, rows: Rows) -> Track:
        return Track.of(self.series, rows.days, self.values)


def count(role: str, rows: Rows) -> Counted:
    values, name = rows.counts(role), " + ".join(column.name for column in rows.entries.values[role])
    runs = role.startswith("cumulative")
    series, spills = rows.series, rows.dated.spills
    entry = (
        combine(rows.cells, series, spills.astype(np.int64)) if rows.dividers or spills.any() else rows.cells
    )
    if runs:
        values[spills] = np.nan
    if rows.report_days is not None:
        reports = np.nan_to_num(rows.report_days, nan=-1e6).astype(np.int64)
        if runs or rows.having("release date"):
            newest = np.zeros(len(values), dtype=np.int64)
            last = last_rows(entry, reports, np.ones(len(values), dtype=bool))
            newest[entry[last]] = reports[last]
            values[reports != newest[entry]] = np.nan
        entry = combine(entry, reports)
    given = ~np.isnan(values)
    if np.bincount(rows.cells[given]).max(initial=0) <= 1 and not (runs and rows.recipe.sum_rows):
        return _carried_over(Counted(role, name, values, given, rows.regions, summed=False), rows)
    kept = without_parts(rows, rows.cells, given, rows.dividers)
    repeats = np.zeros(len(values), dtype=bool)
    slips: tuple[int, ...] = ()
    if not rows.recipe.sum_rows:
        if pair := conflict(entry, values, kept):
            mended = mend_slips(entry, series, rows.days, np.where(kept, values, np.nan), runs=runs)
            if mended is None or rows.report_days is not None:
                raise _conflicting(*pair, values, rows, _numbering(entry, kept, rows))
            slips = tuple(rows.entries.lines[np.isin(entry, entry[kept & np.isnan(mended)])].tolist())
            values = np.where(kept, mended, values)
            given = ~np.isnan(values)
            kept = kept & given
        repeats[given] = pd.Series(entry[given]).duplicated().to_numpy()
    # Exact repeats of a whole count stay, to be flagged when the files are put together.
    summed = bool(rows.recipe.sum_rows) or np.bincount(rows.cells[kept & ~repeats]).max() > 1
    if summed:
        values[repeats] = np.nan
    dropped = int((repeats & kept).sum()) * summed
    counted = Counted(role, name, values, kept & ~np.isnan(values), series, bool(summed), dropped, slips)
    return _carried_over(counted if summed else replace(counted, series=rows.regions), rows)


def without_parts(rows: Rows, groups: Ints, among: Bools, dividers: Sequence[Column]) -> Bools:
    """Where a group has a row for all the labels of a column, that row stands for the others."""
    kept = among
    for column in dividers:
        if (whole := kept & rows.is_whole(column)).any():
            kept = kept & (whole | ~np.isin(groups, groups[whole]))
    return kept


def by_cell(counted: Counted, rows: Rows) -> "pd.Series[float]":
    """By region and day. A part that has no row on some day keeps its running total."""
    kept = counted.kept
    regions, days, values = rows.regions[kept], rows.days[kept], pd.Series(counted.every[kept])
    if not counted.summed:
        sums = values.groupby([regions, days]).last()
    elif not counted.runs:
        sums = values.groupby([regions, days]).sum()
    else:
        # A total and the parts that stand in for it on other days are two ways to the same sum.
        parts = values.groupby([regions, _way(rows)[kept], days, counted.series[kept]]).sum()
        steps = parts.groupby(level=3).diff().fillna(parts)
        ways = steps.groupby(level=[0, 1, 2]).sum().groupby(level=[0, 1]).cumsum()
        sums = ways.groupby(level=[0, 2]).max()
    return sums.rename_axis(["region", "day"])


def tabulate(counted: Mapping[str, Counted], rows: Rows) -> pd.DataFrame:
    """By measure, with the most that a withheld count may be."""
    table = pd.DataFrame({"region": rows.regions, "day": rows.days, "line": rows.entries.lines})
    hidden = {
        name: most
        for name, found in counted.items()
        if not np.isnan(most := rows.hidden(rows.entries.values[found.role][0])).all()
    }
    is_plain = rows.report_days is None and not any(found.summed for found in counted.values())
    if is_plain and not rows.recipe.missing_is_zero and not rows.dividers:
        table = table.assign(**{name: found.values for name, found in counted.items()})
        return table.assign(**{f"withheld_{name}": most for name, most in hidden.items()})
    cells = table.groupby(["region", "day"])[["line"]].min()
    for name, found in counted.items():
        cells[name] = by_cell(found, rows)
    for name, most in hidden.items():
        sums = pd.Series(most).groupby([rows.regions, rows.days]).sum(min_count=1)
        cells[f"withheld_{name}"] = np.where(cells[name].isna(), sums, np.nan)
    return cells.reset_index()


def populations(rows: Rows, groups: Ints, among: Bools) -> dict[int, float]:
    """The latest of each group of rows. Parts that each have a population of their own are added."""
    column = rows.entries.one(rows.recipe, "population")
    if column is None:
        return {}
    people = rows.numbers(column)
    among, way = among & (people > 0), _way(rows)
    last = last_rows(groups, rows.days, among)
    last_way = np.zeros(groups.max() + 1, dtype=np.int64)
    last_way[groups[last]] = way[last]
    own = [column.codes for column in rows.dividers if column.name in rows.recipe.population_by]
    latest = last_rows(combine(groups, *own), rows.days, among & (way == last_way[groups]))
    sums = pd.Series(people[latest]).groupby(groups[latest]).sum()
    return dict(zip(sums.index.tolist(), sums.tolist(), strict=True))


def _way(rows: Rows) -> Ints:
    """One number for each set of the columns in which a row is the total."""
    return combine(np.zeros_like(rows.days), *(rows.is_whole(c).astype(np.int64) for c in rows.dividers))


def _carried_over(counted: Counted, rows: Rows) -> Counted:
    """Running totals that begin again, as totals since the start."""
    if not counted.runs or not rows.recipe.restarts:
        return counted
    every = counted.every.copy()
    track = Track.of(rows.series, rows.days, every)
    restarts = np.array(sorted(map(day_number, rows.recipe.restarts)))
    passed = np.diff(np.searchsorted(restarts, track.days, side="right"), prepend=0) > 0
    # A place that returns after long may have more in the new outbreak than it had in the last.
    returns = np.diff(track.days, prepend=0) >= HALF_A_YEAR
    steps = np.where(passed & ((track.steps < 0) | returns), track.values, track.steps)
    every[track.rows] = pd.Series(steps).groupby(track.series).cumsum()
    return replace(counted, every=every)


def conflict(groups: Ints, values: Floats, kept: Bools) -> tuple[int, int] | None:
    """The first two rows that give one group different values."""
    rows = np.flatnonzero(kept)
    codes = combine(groups[rows])
    first = rows[first_rows(codes)][codes]
    differing = np.flatnonzero(values[rows] != values[first])
    return (int(first[differing[0]]), int(rows[differing[0]])) if len(differing) else None


def _numbering(entry: Ints, kept: Bools, rows: Rows) -> Column | None:
    """An unused column of whole numbers that gives each of a date's rows its own, and much the same ones."""
    most = np.bincount(entry[kept]).max()
    for column in rows.having(UNUSED):
        is_coded = column.holds_numbers and not column.has_fractions and len(column.texts) < 2 * most
        if is_coded and combine(entry[kept], column.codes[kept]).max() + 1 == kept.sum():
            return column
    return None


def _conflicting(one: int, other: int, values: Floats, rows: Rows, codes: Column | None) -> Question:
    lines, day = rows.entries.lines, np.datetime64(int(rows.days[one]), "D")
    if codes and not rows.having("region"):
        return Question(
            f"a date has several rows, which differ in {quoted(codes.name)}: {listed(codes.texts)}. If those "
            "are codes of places, name the column with --region-column. To add them up, give --sum-rows.",
            {"region_column": codes.name},
            {"sum_rows": True},
        )
    return Question(
        f"lines {lines[one]} and {lines[other]} are conflicting rows for one region on {day}: they "
        f"give {values[one]:.10g} and {values[other]:.10g}. Remove one, add up repeated rows with "
        "--sum-rows, or, if a column of regions was missed, name it with --region-column.",
        {"sum_rows": True},
    )
