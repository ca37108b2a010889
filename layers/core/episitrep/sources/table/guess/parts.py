"""Several rows for one region and date: parts to add, a total beside its parts, releases, or a doubt."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from episitrep.models.arrays import Bools, Floats, Ints
from episitrep.settings.table import TableOptions
from episitrep.sources.table.apply.counts import Track, conflict, without_parts
from episitrep.sources.table.apply.entries import IN_HEADERS, role_of
from episitrep.sources.table.apply.rows import Rows
from episitrep.sources.table.apply.subject import diseases_in
from episitrep.sources.table.cells import listed, plain, quoted, words
from episitrep.sources.table.columns import Column, combine
from episitrep.sources.table.guess.locations import PLACES, is_category
from episitrep.sources.table.guess.running import looks_cumulative
from episitrep.sources.table.guess.strata import breakdown_role
from episitrep.sources.table.guess.timeline import CALENDAR, REPORT, holds_dates
from episitrep.sources.table.guess.totals import covers, is_about_the_sum, largest_total, sum_of_the_rest
from episitrep.sources.table.labels import age_band, is_everyone, overlap
from episitrep.sources.table.questions import Answer, Question
from episitrep.sources.table.recipe import DIVIDERS, REPORT_ROLES, UNUSED, Recipe, measure_of
from episitrep.sources.table.vocabulary import Idea, meaning

_ADDITIVE = (Idea.AGE, Idea.SEX, Idea.FACILITY, *PLACES)
_BOTH_SEXES = frozenset({"T", "t", "B"})
_EVERYBODY = re.compile(r"0+|persons?|people", re.IGNORECASE)
_FEW_CODES = 10
_MANY_KINDS = 15
_FEWEST_REPEATS = 3
_EXPLAINED = 0.9
"""Real counts of 0 and 1 would by chance tell apart half the repeated rows at most."""
_RESTATED, _ADDED = 0.8, 0.5
"""Of a date's later rows, the share about as large as the one before, if they give it anew or not."""


def settle_parts(rows: Rows, options: TableOptions, *, is_fresh: bool) -> Recipe:
    """Only a fresh recipe takes up further columns. One that was given is asked about them."""
    for role in sorted(rows.entries.values, key=lambda role: measure_of(role) != "cases"):
        values = rows.counts(role)
        if np.bincount(rows.cells[~np.isnan(values)]).max(initial=0) > 1 or rows.recipe.sum_rows:
            if is_fresh and not options.deaths_column:
                _refuse_rows_of_deaths(rows)
            rows = rows.by(_with_reports(rows, values, options, is_fresh=is_fresh))
            rows = rows.by(_with_dividers(rows, values, is_fresh=is_fresh))
    return _with_populations(rows)


def labels_of(rows: Rows) -> list[Column]:
    """The columns that may tell apart the rows of one region and date."""
    return [c for c in rows.having(UNUSED, *DIVIDERS) if c in rows.dividers or _may_label(c)]


def _may_label(column: Column) -> bool:
    said = column.meaning
    if said.has(*CALENDAR) and not said.has(Idea.AGE) and not holds_dates(column):
        # The corner of a table, and DHIS2's 'Data', may stand above the names of what is counted.
        return column.share(lambda text: meaning(text).measure) > 0
    is_switch = set(column.texts) == {"0", "1"} and not said.measure and not said.has(Idea.OTHER_COUNT)
    is_coded = said.has(Idea.AGE, Idea.SEX, *PLACES) and not said.measure and not said.has(Idea.DERIVED)
    is_coded |= not said.measure and len(column.texts) < _FEW_CODES and breakdown_role(column) == "subtype"
    return is_switch or not column.holds_numbers or is_coded or holds_dates(column)


def _with_reports(rows: Rows, values: Floats, options: TableOptions, *, is_fresh: bool) -> Recipe:
    """A column of later dates that tells a date's rows apart gives its reports, or its releases."""
    kept = ~np.isnan(values)
    dated = [c for c in labels_of(rows) if holds_dates(c)]
    others = [c.codes for c in labels_of(rows) if c not in dated and len(c.texts) < len(c.codes)]
    entry = combine(rows.cells, *others)
    later = (c for c in dated if c.meaning.has(Idea.STAMP) or REPORT.search(plain(c.name)))
    column = rows.entries.one(rows.recipe, *REPORT_ROLES)
    if not is_fresh and not (
        column and options.report_date_column and role_of(column, rows.recipe) == "report date"
    ):
        return rows.recipe
    column = column or next((c for c in later if _tells_apart(c, entry, kept)), None)
    if column is None and (own := [c for c in dated if _tells_apart(c, entry, kept)]) and _run_up(rows):
        # Of two running totals for one date, the later stands.
        return rows.recipe.assigning({own[0].name: "release date"})
    if column is None or not _tells_apart(column, entry, kept):
        return rows.recipe
    recipe = rows.recipe.assigning({column.name: "report date"})
    is_release = None if recipe.sum_rows is None else not recipe.sum_rows
    if is_release is None:
        days = rows.by(recipe).report_days
        ordered = pd.DataFrame({"entry": entry, "day": days, "value": values})[kept].sort_values("day")
        before = ordered.groupby("entry")["value"].shift()
        ratios = (ordered["value"] / before)[before > 0]
        alike = (ratios.between(0.8, 3)).mean() if len(ratios) else np.nan
        falls = (ratios < 1).mean() if len(ratios) else np.nan
        if column.meaning.has(Idea.STAMP) and (values[kept] >= 0).all() and not alike < _ADDED:
            is_release = True
        elif not column.meaning.has(Idea.STAMP) and (
            alike < _ADDED or falls > 0.25 or values[kept].max() < 10
        ):
            is_release = False
        else:
            answers = [{"sum_rows": False}, {"sum_rows": True}][:: 1 if alike >= _RESTATED else -1]
            raise Question(
                f"a date has a row for each of several in {quoted(column.name)}. If each gives the count "
                f"anew, give --no-sum-rows. If each adds to it, give --sum-rows.",
                *answers,
            )
    if not is_release:
        return recipe
    return replace(recipe.assigning({column.name: "release date"}), sum_rows=None)


def _run_up(rows: Rows) -> bool:
    """Whether the cases are running totals, with one row for nearly every region and date."""
    role = min(rows.entries.values, key=lambda role: measure_of(role) != "cases")
    track = Track.of(rows.regions, rows.days, rows.counts(role))
    is_single = rows.cells.max() + 1 >= _EXPLAINED * len(rows.cells)
    return bool(is_single and not rows.recipe.sum_rows and looks_cumulative(track, is_total=True))


def _with_dividers(rows: Rows, values: Floats, *, is_fresh: bool) -> Recipe:
    recipe, kept, cell = rows.recipe, ~np.isnan(values), rows.cells
    if rows.report_days is not None:
        cell = combine(cell, np.nan_to_num(rows.report_days).astype(np.int64))
    cell = combine(cell, rows.dated.spills.astype(np.int64), *(c.codes for c in rows.having("indicator")))
    may_divide = is_fresh or recipe.sum_rows
    labels, roles, everyone = labels_of(rows), {}, dict(recipe.everyone)
    everything = kept
    for column in () if recipe.sum_rows else filter(_names_diseases, labels):
        # A pathogen is a dataset of its own, however its types add up.
        if (
            column not in rows.dividers
            and _tells_apart(column, cell, kept)
            and not rows.is_whole(column).any()
        ):
            raise _several_rows(column.take(kept))
    for column in labels:
        is_divider = role_of(column, recipe) != UNUSED
        if (is_divider or may_divide) and _tells_apart(column, cell, kept):
            label = everyone.get(column.name) or _label_of_everyone(column, cell, values, kept, recipe)
            is_alone = label is not None and not is_divider and _stands_alone(column, label, cell, kept)
            if label is not None and not is_alone:
                if not is_everyone(label, breakdown_role(column) or ""):
                    everyone[column.name] = label
                if not is_divider:
                    roles[column.name] = breakdown_role(column) or "part"
                own = rows.by(replace(recipe.assigning(roles), everyone=everyone))
                kept = without_parts(own, cell, kept, [column])
    rows = rows.by(replace(recipe.assigning(roles), everyone=everyone))
    telling = _needed(labels, cell, kept, rows.dividers)
    if not recipe.sum_rows and conflict(cell, values, kept):
        for column in telling:
            is_known = (
                column in rows.dividers and column.name not in roles and not _overlaps(column, kept, rows)
            )
            is_additive = is_fresh and recipe.sum_rows is None and _is_additive(column, cell, values, kept)
            if not is_known and not is_additive:
                raise _several_rows(column.take(kept))
    if may_divide:
        adding = [c for c in telling if recipe.sum_rows or _is_additive(c, cell, values, kept)]
        # Beside a total, the parts are not needed, but may be a breakdown.
        apart = combine(cell, *(c.codes for c in (*rows.dividers, *filter(breakdown_role, adding))))
        adding += [c for c in labels if breakdown_role(c) and _tells_apart(c, apart, everything)]
        roles = {c.name: breakdown_role(c) or "part" for c in adding if role_of(c, rows.recipe) == UNUSED}
        return rows.recipe.assigning(roles)
    return rows.recipe


def _stands_alone(column: Column, label: str, cell: Ints, kept: Bools) -> bool:
    """As a table's last row of sums does, whose word stands in any column."""
    own = column.where(label.__eq__)
    return not breakdown_role(column) and not np.isin(cell[kept & own], cell[kept & ~own]).any()


def _several_rows(shown: Column) -> Question:
    """The commonest kind is the likeliest to be wanted."""
    order = np.argsort(-np.bincount(shown.codes), kind="stable")
    conditions = [f"{shown.name}={shown.texts[at]}" for at in order[:2]]
    answers: list[Answer] = [{"where": (condition,)} for condition in conditions]
    if shown.name in IN_HEADERS:
        return Question(
            f"its columns of counts overlap: {listed(shown.texts)}. Leave some unused in a recipe."
        )
    adding = ", or add them up with --sum-rows" if _may_be_parts(shown) else ""
    if len(shown.texts) > _MANY_KINDS and not is_category(shown) and not shown.meaning.has(Idea.STAMP):
        # One label of so many would be a scrap of the table.
        is_name = not holds_dates(shown) and len(shown.texts) < len(shown.codes) / 4
        likelier: list[Answer] = [{"region_column": shown.name}] * is_name
        answers = [*likelier, *[{"sum_rows": True}] * bool(adding), *answers]
    return Question(
        f"a region has several rows for one date, which differ in {quoted(shown.name)}: "
        f"{listed(shown.texts)}. Keep one kind with --where {quoted(conditions[0])}"
        f"{adding}. If they are places, name the column with --region-column.",
        *answers,
    )


def _with_populations(rows: Rows) -> Recipe:
    """A column whose labels have different populations anywhere has one for each label everywhere."""
    people = rows.entries.one(rows.recipe, "population")
    if people is None or rows.recipe.population_by or not rows.dividers:
        return rows.recipe
    given = rows.numbers(people) > 0
    by = list(rows.dividers) if _tells_apart(people, rows.cells, given) else []
    for column in reversed(by.copy()):
        others = [other.codes for other in by if other is not column]
        if not _tells_apart(people, combine(rows.cells, *others), given):
            by.remove(column)
    return replace(rows.recipe, population_by=tuple(column.name for column in by))


def _refuse_rows_of_deaths(rows: Rows) -> None:
    """A column of 0 and 1 may count nobody, but say whether the row's count is of cases or of deaths."""
    values = rows.entries.values
    deaths = values.get("deaths", [None])[0]
    if deaths is None or len(values) < 2 or set(deaths.texts) != {"0", "1"}:
        return
    alike = combine(rows.cells, *(c.codes for c in labels_of(rows) if len(c.texts) < len(c.codes)))
    repeats = len(alike) - alike.max() - 1
    if (
        repeats >= _FEWEST_REPEATS
        and combine(alike, deaths.codes).max() - alike.max() >= _EXPLAINED * repeats
    ):
        raise Question(
            f"{quoted(deaths.name)} seems to mark the rows that count deaths, as it alone tells them from "
            f"others of their region and date. Keep the cases with --where {quoted(f'{deaths.name}=0')}. If "
            "it is itself a count of deaths, name it with --deaths-column.",
            {"where": (f"{deaths.name}=0",)},
        )


def _names_diseases(column: Column) -> bool:
    labels = (words(text.replace("SARS-CoV-2", "covid")) for text in column.sample)
    return len({disease for said in labels for disease in diseases_in(said)}) > 1


def _may_be_parts(column: Column) -> bool:
    """Editions of one count are not, nor is a count beside its rate or its running total."""
    if column.meaning.has(Idea.STAMP, Idea.RUNNING):
        return False
    return not column.share(lambda text: meaning(re.sub(r"\d", "", text)).has(Idea.RUNNING, Idea.DERIVED))


def _label_of_everyone(column: Column, cell: Ints, values: Floats, kept: Bools, recipe: Recipe) -> str | None:
    is_age = column.meaning.has(Idea.AGE) or role_of(column, recipe).startswith("age")
    texts = column.take(kept).texts
    if label := next((text for text in texts if is_everyone(text, "age" if is_age else "")), None):
        return label
    suspects = [text for text in texts if text in ("", "NA")]
    if (is_age or column.meaning.has(Idea.SEX)) and len(texts) > 2 and not (is_age and "1" in texts):
        # A code of 0 may also be infants, or one sex, so the counts must bear it out.
        suspects += [text for text in texts if _EVERYBODY.fullmatch(text) or text in _BOTH_SEXES]
    for text in suspects:
        if is_about_the_sum(cell[kept], values[kept], column.where(text.__eq__)[kept]):
            return text
    # Influenza beside Influenza A and Influenza B.
    stem = min(texts, key=len)
    if stem and not is_age and all(re.match(rf"{re.escape(stem)}($|\W+\w)", text) for text in texts):
        own = column.where(stem.__eq__)[kept]
        if covers(cell[kept], values[kept], own, ~own):
            return stem
    position = sum_of_the_rest(cell[kept], column.codes[kept], values[kept])
    return None if position is None else column.texts[position]


def _tells_apart(column: Column, cell: Ints, kept: Bools) -> bool:
    if len(column.texts) < 2 or not kept.any():
        return False
    return bool(combine(cell[kept], column.codes[kept]).max() > combine(cell[kept]).max())


def _needed(labels: Sequence[Column], cell: Ints, kept: Bools, known: Sequence[Column]) -> list[Column]:
    """The columns that tell the rows apart, less those that only repeat another. Doubtful ones go first."""
    needed = []
    for column in sorted(labels, key=lambda c: (c.meaning.has(*_ADDITIVE), c.holds_numbers)):
        is_key = len(column.texts) == len(column.codes) or column.meaning.has(Idea.CODE)
        if (column in known or not is_key) and _tells_apart(column, cell, kept):
            needed.append(column)
    last_first = needed[::-1]
    # What merely goes with an age or a place, such as a remark, is dropped first.
    for column in sorted(last_first, key=lambda c: (bool(breakdown_role(c)), c.meaning.has(*_ADDITIVE))):
        others = [other.codes for other in needed if other is not column]
        is_kept = column in known or column.meaning.has(Idea.AGE)
        if not is_kept and not _tells_apart(column, combine(cell, *others), kept):
            needed.remove(column)
    return needed


def _overlaps(column: Column, kept: Bools, rows: Rows) -> bool:
    if role_of(column, rows.recipe) != "age":
        return False
    texts = column.take(kept & ~rows.is_whole(column)).texts
    return overlap([band for text in texts if (band := age_band(text))])


def _is_additive(column: Column, cell: Ints, values: Floats, kept: Bools) -> bool:
    """Whether its labels divide people among them, with nobody under two."""
    role = breakdown_role(column.take(kept))
    if role is None and (not column.meaning.has(*_ADDITIVE) or column.meaning.has(Idea.KIND, Idea.AGE)):
        return False
    blank = ~column.where(bool)[kept]
    always_given = not column.meaning.has(*PLACES) or bool(np.isin(cell[kept], cell[kept][blank]).all())
    if covers(cell[kept], values[kept], blank, ~blank, largest_total(always_given=always_given)):
        # Too large for the cases whose label is unknown.
        return False
    sizes = np.bincount(cell[kept])
    texts = column.take(kept & (sizes[np.minimum(cell, len(sizes) - 1)] > 1)).texts
    if role == "age":
        bands = [band for text in texts if not is_everyone(text, role) and (band := age_band(text))]
        return len(bands) > 1 and not overlap(bands)
    return role != "sex" or _BOTH_SEXES.isdisjoint(texts)
