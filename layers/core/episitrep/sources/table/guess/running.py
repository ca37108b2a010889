"""Whether a column holds new counts or running totals."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from episitrep.errors import InputError
from episitrep.models.arrays import Floats
from episitrep.settings.table import TableOptions
from episitrep.sources.readings import EPOCH
from episitrep.sources.table.apply.counts import Counted, Track, count
from episitrep.sources.table.apply.fit import Table
from episitrep.sources.table.apply.rows import Rows
from episitrep.sources.table.cells import listed, quoted
from episitrep.sources.table.columns import Column
from episitrep.sources.table.guess.across import run_that_adds_up
from episitrep.sources.table.guess.restarts import restart_days
from episitrep.sources.table.questions import Question
from episitrep.sources.table.recipe import ACCUMULATING, UNUSED
from episitrep.sources.table.vocabulary import Idea, meaning

# Of the steps that change a count, the share that are falls. New counts fall about half the time.
_MANY_FALLS = 0.3
_SOME_FALLS = 0.15
_FEWEST_RISES = 8
_FEWEST_SMALL_STEPS = 12
_LONGEST_CLIMB = 20
"""Weekly new counts can rise without a fall, and slow down, for some months on the way to a peak."""
_FEWEST_SHORT_PERIODS = 4
_DAYS_A_LEAP = 14
_SIZEABLE = 20
_AGREEING = 0.8
"""Publishers revise running totals without revising the new counts, so the two never agree throughout."""


def settle_running(
    rows: Rows, table: Table, options: TableOptions, *, is_fresh: bool
) -> tuple[Rows, list[str]]:
    """The rows with one role for each measure, which says whether it is new or cumulative."""
    warnings: list[str] = []
    cases = None
    for measure in ACCUMULATING:
        roles = [
            role
            for role in (f"new {measure}", f"cumulative {measure}", measure)
            if role in rows.entries.values
        ]
        try:
            if len(roles) == 2 and measure not in roles:
                rows, roles = _one_of_pair(measure, rows, options, warnings)
            if roles == [measure]:
                found = count(measure, rows)
                runs = _is_cumulative(found, rows, table, options, cases, warnings)
                roles = [measure if runs is None else f"{'cumulative' if runs else 'new'} {measure}"]
                rows = _renamed(rows, measure, roles[0])
            elif roles and not is_fresh and options.cumulative is None:
                _refuse_change(count(roles[0], rows), rows, options, warnings)
        except InputError:
            # Nobody asked for the tests, so they are no reason to refuse the file.
            if measure != "tests" or options.tests_column or not is_fresh:
                raise
            for role in roles:
                rows = _renamed(rows, role, UNUSED)
        if measure == "cases" and roles:
            cases = count(roles[0], rows)
    is_guessed = is_fresh and "icu" in rows.entries.values and not options.icu_column
    if is_guessed and looks_cumulative(count("icu", rows).track(rows)):
        # These are all who were ever admitted, and not those in intensive care now.
        rows = _renamed(rows, "icu", UNUSED)
    return _with_restarts(rows), warnings


def _renamed(rows: Rows, old: str, new: str) -> Rows:
    values = {new if role == old else role: columns for role, columns in rows.entries.values.items()}
    values.pop(UNUSED, None)
    dated = replace(rows.dated, entries=replace(rows.entries, values=values))
    return replace(rows, recipe=rows.recipe.renaming(old, new), dated=dated)


def _with_restarts(rows: Rows) -> Rows:
    for role in [role for role in ("cumulative cases", "cumulative deaths") if role in rows.entries.values][
        :1
    ]:
        days = restart_days(count(role, rows).track(rows), rows)
        restarts = {*rows.recipe.restarts, *(EPOCH + timedelta(days=day) for day in days)}
        rows = rows.by(replace(rows.recipe, restarts=tuple(sorted(restarts))))
    return rows


def _is_cumulative(
    found: Counted,
    rows: Rows,
    table: Table,
    options: TableOptions,
    cases: Counted | None,
    warnings: list[str],
) -> bool | None:
    """None if nothing shows it, and it makes no difference yet."""
    header, track = found.name, found.track(rows)
    said = header_says_cumulative(header)
    is_total = meaning(header).has(Idea.TOTAL) and not _is_sum_across(header, table)
    is_total |= _is_beside_new(header, table)
    if cases and said is None and is_total and not meaning(cases.name).has(Idea.TOTAL):
        # The option describes the cases, and these are headed otherwise.
        said = looks_cumulative(track, is_total=True) or None
    for answer in (said, options.cumulative) if cases else (options.cumulative, said):
        if answer is not None:
            if not cases and (doubt := _contradiction(track, rows, runs=answer)):
                warnings.append(f"{quoted(header)} {doubt}. Check that, as it changes every figure.")
            return answer
    seen = looks_cumulative(track, is_total=is_total)
    if cases:
        # Deaths may be too few to show it, and one table seldom mixes the two without saying so.
        falls = track.follows & (track.steps < 0)
        is_clear = seen is True or (seen is False and (falls.sum() > 2 or (track.values[falls] == 0).any()))
        is_plainly_new = seen is False and falls.sum() >= _FEWEST_SMALL_STEPS and not _keeps_its_gains(track)
        exceeds = cases.runs and found.role == "deaths" and track.values.sum() > cases.track(rows).steps.sum()
        if exceeds and not is_plainly_new:
            # As new counts, they would be more than the cases.
            return True
        return bool(seen) if is_clear else None if cases.role == "cases" else cases.runs
    is_by_header = seen and looks_cumulative(track) is None and not _is_beside_new(header, table)
    if is_by_header and track.follows.any() and not _levels_off(track):
        warnings.append(
            f"{quoted(header)} is read as running totals for its header, but may hold the new counts of a "
            "growing outbreak. If so, give --no-cumulative."
        )
    if seen is None and track.values.any() and track.follows.any():
        answers = [{"cumulative": True}, {"cumulative": False}]
        raise Question(
            f"{quoted(header)} hardly ever falls, so it may hold running totals or the new counts of a "
            f"growing outbreak. Give --cumulative or --no-cumulative.",
            *answers[:: 1 if _levels_off(track) else -1],
        )
    return seen


def _is_beside_new(header: str, table: Table) -> bool:
    """As `confirmed` is beside `new_confirmed`."""
    own = meaning(header)
    rivals = (c.meaning for c in table.columns if c.name != header and c.holds_numbers)
    return own.measure is not None and any(
        said.has(Idea.NEW) and said.measure == own.measure for said in rivals
    )


def _is_sum_across(header: str, table: Table) -> bool:
    """Then "total" means all the columns, and not all the dates."""
    numeric = [column for column in table.columns if column.holds_numbers]
    return any(_are_strata(run_that_adds_up(c, numeric)) for c in numeric if c.name == header)


def _are_strata(columns: Sequence[Column]) -> bool:
    """Not the active, the recovered and the dead, who add up to all the cases so far."""
    return bool(columns) and not any(
        c.meaning.has(Idea.OTHER_COUNT, Idea.DEATHS, Idea.TOTAL, Idea.RUNNING) for c in columns
    )


def _contradiction(track: Track, rows: Rows, *, runs: bool) -> str | None:
    if runs:
        falls = (track.follows & (track.steps < 0)).sum()
        if falls > 1 and looks_cumulative(track) is False and not restart_days(track, rows):
            return f"is read as running totals, but falls {falls:,} times, as new counts do"
    elif looks_cumulative(track) and _keeps_its_gains(track):
        return "is read as new counts, but hardly ever falls, like a running total"
    return None


def _refuse_change(found: Counted, rows: Rows, options: TableOptions, warnings: list[str]) -> None:
    """The user's own recipe stands. One that was kept from earlier files no longer fits."""
    doubt = _contradiction(found.track(rows), rows, runs=found.runs)
    if (
        doubt
        and not options.recipe
        and header_says_cumulative(found.name) is None
        and found.role.endswith("cases")
    ):
        raise Question(
            f"{quoted(found.name)} {doubt}. Give --cumulative or --no-cumulative.",
            {"cumulative": not found.runs},
        )
    if doubt and found.role.endswith("cases"):
        warnings.append(f"{quoted(found.name)} {doubt}. Check that, as it changes every figure.")


def _one_of_pair(
    measure: str, rows: Rows, options: TableOptions, warnings: list[str]
) -> tuple[Rows, list[str]]:
    """Running totals also hold what came before the first row, so they are taken if they are as complete."""
    new, running = (count(f"{kind} {measure}", rows) for kind in ("new", "cumulative"))
    track, new_track = running.track(rows), new.track(rows)
    beside = pd.Series(new.values).groupby([new.series, rows.days]).transform("first").to_numpy()
    if options.cumulative is not None:
        takes_running = options.cumulative
    elif _adds_up(beside, track):
        is_complete = len(track.rows) >= np.count_nonzero(new_track.values) and (
            track.days.max(initial=0) >= new_track.days.max(initial=0)
        )
        has_strata = any(name in rows.recipe.headers for name in rows.recipe.having(new.role))
        holds_more = bool((track.values > beside[track.rows])[~track.follows].any())
        takes_running = bool(is_complete) and (holds_more or not (has_strata or restart_days(track, rows)))
    elif len(track.rows) < len(new_track.rows) / 2 and meaning(running.name).measure is None:
        # A bare `total` on a few rows is a remark on the counts.
        takes_running = False
    elif looks_cumulative(track, is_total=True) and _is_near(beside, track):
        takes_running = True
        warnings.append(
            f"{quoted(new.name)} does not add up to {quoted(running.name)}, which is read. To read the new "
            "counts, give --no-cumulative."
        )
    else:
        raise Question(
            f"{listed([new.name, running.name])} may each hold the {measure}, as the second is not the "
            f"running total of the first. Choose one with --{measure}-column.",
            *({f"{measure}_column": found.name} for found in (new, running)),
        )
    taken, left = (running, new) if takes_running else (new, running)
    rows = _renamed(rows, left.role, UNUSED)
    return rows, [taken.role]


def header_says_cumulative(header: str) -> bool | None:
    said = meaning(header)
    return True if said.has(Idea.RUNNING) else False if said.has(Idea.NEW) else None


def looks_cumulative(track: Track, *, is_total: bool = False) -> bool | None:
    """What the numbers show, or None if they only rise as a growing outbreak's new counts might."""
    steps = track.steps[track.follows]
    rises, falls = steps[steps > 0], -steps[steps < 0]
    share = len(falls) / max(len(rises) + len(falls), 1)
    is_correction = len(falls) == 1 and len(rises) > 1 and falls[0] < rises.min() / 2
    if share >= _SOME_FALLS and len(rises) >= 2 * len(falls) and _is_revised(track):
        return True
    if (share >= _MANY_FALLS and not is_correction) or (share >= _SOME_FALLS and _are_telling(falls, rises)):
        return False
    if is_total and share < _SOME_FALLS:
        return True
    if _changes_level(track):
        return False
    if not len(rises):
        return False if track.values.any() and len(steps) else None
    is_even = not (np.diff(steps)[track.follows[np.flatnonzero(track.follows) - 1][1:]] < -1).any()
    if is_even or len(rises) < _FEWEST_RISES or share >= _SOME_FALLS:
        return None
    # New counts would fall, by chance, on many of the days when they change by less than their own noise.
    small = steps[(steps != 0) & (steps**2 <= 2 * track.values[track.follows])]
    if len(small) >= _FEWEST_SMALL_STEPS:
        return True if (small < 0).mean() < _SOME_FALLS else None
    is_long = len(rises) >= _LONGEST_CLIMB or (not len(falls) and _has_uneven_periods(track))
    return True if is_long and share < _SOME_FALLS / 2 and _slows(track) else None


def _adds_up(new: Floats, running: Track) -> bool:
    """Whether `running` is the running total of `new`."""
    own, steps = new[running.rows][running.follows], running.steps[running.follows]
    telling = ~np.isnan(own) & ((own != 0) | (steps != 0))
    return not telling.any() or (own == steps)[telling].mean() >= _AGREEING


def _is_revised(track: Track) -> bool:
    """Whether it stays near its peak and, where it does not rise, moves far less than chance would move it.

    New counts scatter by at least their square root, so few of their falls are under a quarter of that.
    """
    peaks = pd.Series(track.values).groupby(track.series).cummax().to_numpy()
    pauses = track.follows & (peaks >= _SIZEABLE) & (track.steps <= 0)
    is_slight = (peaks - track.values)[pauses] <= np.sqrt(peaks[pauses]) / 4
    return bool(is_slight.sum() >= _FEWEST_RISES and is_slight.mean() >= _AGREEING)


def _has_uneven_periods(track: Track) -> bool:
    """Whether some reports come much sooner than the one before did, so that new counts would fall."""
    gaps = np.where(track.follows, np.diff(track.days, prepend=0), np.nan)
    return len(np.unique(track.days[1:][gaps[1:] <= 0.75 * gaps[:-1]])) >= _FEWEST_SHORT_PERIODS


def _keeps_its_gains(track: Track) -> bool:
    steps = track.steps[track.follows]
    return bool(-steps[steps < 0].sum() < _SOME_FALLS * steps[steps > 0].sum())


def _is_near(new: Floats, running: Track) -> bool:
    """Whether the new counts come to about as much as the running total gains."""
    gained = np.maximum(running.steps[running.follows], 0).sum()
    return bool(gained / 2 <= np.nansum(new[running.rows][running.follows]) <= 2 * gained)


def _levels_off(track: Track) -> bool:
    """Whether it often stands still or gains less than before, as growing new counts seldom do."""
    steps = track.steps[track.follows]
    return len(steps) > 1 and bool(
        (steps == 0).mean() > 0.2 or (_slows(track) and (np.diff(steps) < 0).mean() > 0.3)
    )


def _are_telling(falls: Floats, rises: Floats) -> bool:
    """More, or deeper, than corrections to a running total would be."""
    return len(falls) > 3 or (len(falls) > 1 and bool(np.median(falls) >= np.median(rises) / 2))


def _changes_level(track: Track) -> bool:
    """Whether sizeable counts are steady but for a rare leap. A running total creeps up."""
    moves = track.follows & (track.steps != 0)
    after, before = track.values[moves], (track.values - track.steps)[moves]
    is_rare = 0 < moves.sum() <= min(track.follows.sum() / _DAYS_A_LEAP, (~track.follows).sum())
    return bool(is_rare and (after >= np.maximum(1.5 * before, _SIZEABLE)).all())


def _slows(track: Track) -> bool:
    """Whether growth is far slower in the last third than in the first, as a running total's comes to be."""
    starts = np.flatnonzero(~track.follows)
    ends = np.append(starts[1:], len(track.values)) - 1
    third = (ends - starts) // 3
    level = np.log1p(np.maximum(track.values, 0))
    early, late = (
        (level[last] - level[first]).sum() / max((track.days[last] - track.days[first]).sum(), 1)
        for first, last in ((starts, starts + third), (ends - third, ends))
    )
    return bool(late < early / 2)
