"""Running totals that end because their cases were given another status, or a place that was not known."""

from dataclasses import replace

import numpy as np
import pandas as pd

from episitrep.models.arrays import Bools, Ints
from episitrep.sources.notices import listing
from episitrep.sources.table.apply.counts import Track
from episitrep.sources.table.apply.entries import Entries, role_of
from episitrep.sources.table.apply.rows import Rows
from episitrep.sources.table.columns import Column, combine
from episitrep.sources.table.vocabulary import Idea

_UNCHANGED = 0.1
"""A table that repeats so many totals that have not changed would not leave one out for that reason."""


def without_reassigned(rows: Rows) -> tuple[Rows, list[str]]:
    """With a total of 0 on the date after each such series ends, so that its cases do not count twice."""
    kinds = [c for c in rows.dividers if role_of(c, rows.recipe) == "status" or c.meaning.has(Idea.KIND)]
    if "cumulative cases" not in rows.entries.values or not (kinds or rows.placed.blanks):
        return rows, []
    track = Track.of(rows.series, rows.days, rows.counts("cumulative cases"))
    if (track.steps[track.follows] == 0).sum() <= _UNCHANGED * track.follows.sum():
        return rows, []
    is_unplaced = np.isin(rows.regions, list(rows.placed.blanks))
    is_unplaced &= not rows.recipe.totals and not rows.recipe.mainlands
    ended = _taken_over(track, np.zeros_like(rows.days), is_unplaced)
    if kinds and not any(rows.is_whole(column).any() for column in kinds):
        peers = combine(rows.regions, *(column.codes for column in rows.dividers if column not in kinds))
        ended |= _taken_over(track, peers, ~is_unplaced)
    if not ended:
        return rows, []
    lines = listing(rows.entries.lines[sorted(ended)])
    warning = (
        f"a running total ends as others rise by as much (last line: {lines}). Its cases are taken to have "
        "been given another status or place."
    )
    return _with_zeros(rows, np.array(list(ended)), np.array(list(ended.values()))), [warning]


def _taken_over(track: Track, groups: Ints, among: Bools) -> dict[int, int]:
    """The last rows of the series whose group gains as much on its next date, each with that date."""
    gains = pd.Series(track.steps).groupby([groups[track.rows], track.days]).sum()
    is_last = np.append(~track.follows[1:], True) & (track.values > 0) & (track.days < track.days.max())
    found = {}
    for at in np.flatnonzero(is_last & among[track.rows]):
        later = gains.loc[groups[track.rows[at]]].loc[track.days[at] + 1 :]
        if len(later) and later.iloc[0] >= track.values[at]:
            found[int(track.rows[at])] = int(later.index[0])
    return found


def _with_zeros(rows: Rows, copied: Ints, days: Ints) -> Rows:
    order = np.concatenate([np.arange(len(rows.days)), copied])
    entries, days = rows.entries, np.concatenate([rows.days, days])

    def with_zeros(column: Column) -> Column:
        codes = np.concatenate([column.codes, np.full(len(copied), len(column.texts))])
        return Column(column.name, codes, [*column.texts, "0"], column.lines[order])

    values = {role: tuple(map(with_zeros, columns)) for role, columns in entries.values.items()}
    entries = Entries(tuple(column.take(order) for column in entries.labels), values, entries.lines[order])
    dated = replace(rows.dated, entries=entries, days=days, spills=rows.dated.spills[order])
    placed = replace(rows.placed, positions=rows.regions[order])
    return replace(rows, dated=dated, placed=placed, cells=combine(placed.positions, days))
