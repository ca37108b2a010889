"""Regions that end just as others begin: one place under a new name, or places that merge or split."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import permutations

import numpy as np
import pandas as pd

from episitrep.dataset import Region
from episitrep.places.gazetteer import place
from episitrep.places.names import skeleton
from episitrep.sources.notices import listing
from episitrep.sources.table.apply.counts import Counted, populations
from episitrep.sources.table.apply.rows import Rows
from episitrep.sources.table.apply.territory import join_targets, with_totals
from episitrep.sources.table.cells import listed, quoted
from episitrep.sources.table.recipe import Recipe

_FEWEST_DATES = 3
_ALIKE = 0.85
"""Of their letters. North Kivu and South Kivu share 0.78."""
_SIZEABLE = 20
_LARGEST_RISE = 1.5
_SAME_PEOPLE = 0.02
_MOST_AT_ONCE = 6
_RARER = 0.6
_FEWEST_LETTERS = 5


def settle_successions(rows: Rows, main: Counted, cells: "pd.Series[float]") -> tuple[Recipe, list[str]]:
    """They are joined if their names are nearly the same, or a running total or a population carries on."""
    regions = with_totals(rows.placed, rows.recipe)
    if len(cells) == len(regions) * len(rows.dates):
        return rows.recipe, []
    spans = _spans(cells, regions)
    if spans["begins"].nunique() < 2 and spans["ends"].nunique() < 2:
        return rows.recipe, []
    spans["people"] = pd.Series(populations(rows, rows.regions, main.kept), dtype=np.float64)
    settled = join_targets(rows.placed, rows.recipe)
    joined: dict[int, int] = {}
    apart = []
    for old, new in _handovers(spans):
        if len(set(settled[[*old.index, *new.index]])) == 1:
            continue
        are_known = all(place(regions[at].id) for at in (*old.index, *new.index))
        is_pair = len(old) == len(new) == 1
        if is_pair and are_known:
            continue
        before, after = old["closing"].sum(), new["opening"].sum()
        carries_on = main.runs and _SIZEABLE <= before <= after <= _LARGEST_RISE * before
        has_same_people = (
            abs(new["people"].sum(skipna=False) / old["people"].sum(skipna=False) - 1) < _SAME_PEOPLE
        )
        is_respelt = is_pair and _are_alike(regions[old.index[0]], regions[new.index[0]])
        if (carries_on or has_same_people or is_respelt) and min(len(old), len(new)) == 1:
            keeps_old = len(new) > 1 or (is_pair and place(regions[old.index[0]].id))
            sources, target = (new.index, old.index[0]) if keeps_old else (old.index, new.index[0])
            joined |= dict.fromkeys(sources, target)
        elif is_pair or carries_on or has_same_people:
            apart.append(
                " to ".join(" and ".join(regions[at].name for at in side.index) for side in (old, new))
            )
    if main.runs:
        joined |= {at: into for at, into in _absorbed(cells, spans) if at not in joined and settled[at] == at}
    pairs = {regions[at].name: regions[into].name for at, into in joined.items()}
    warnings = []
    if pairs:
        shown = listed(f"{name} to {into}" for name, into in pairs.items())
        warnings.append(f"taken as one place that was merged, split or renamed: {shown}.")
    if apart:
        warnings.append(
            f"one region ends just as another begins: {listed(apart)}. If that is one place renamed, give "
            "it one name, or add a column of codes."
        )
    return replace(rows.recipe, joined={**rows.recipe.joined, **pairs}), warnings


def misspellings(rows: Rows) -> list[str]:
    """A warning of the rarer names that are one letter from a commoner one in the same larger place."""
    regions, sizes = rows.placed.regions, np.bincount(rows.regions)
    if sizes.min() > _RARER * sizes.max() or rows.having("region code"):
        return []
    near: dict[tuple[str, ...], set[int]] = {}
    for at, region in enumerate(regions):
        if len(name := skeleton(rows.placed.spelt[at])) >= _FEWEST_LETTERS:
            for cut in range(len(name) + 1):
                near.setdefault((name[:cut] + name[cut + 1 :], *region.within), set()).add(at)
    targets = join_targets(rows.placed, rows.recipe)
    pairs = {
        (rare, usual)
        for group in near.values()
        for rare, usual in permutations(group, 2)
        if sizes[rare] <= _RARER * sizes[usual] and targets[rare] != targets[usual]
    }
    found = [
        f"{quoted(regions[rare].name)} for {quoted(regions[usual].name)}"
        for rare, usual in sorted(pairs)
        if not place(regions[rare].id)
        and not _are_numbered(regions[rare], regions[usual])
        # A table of counts that has both on one date means two places.
        and (
            rows.recipe.line_list
            or not np.isin(*(rows.days[rows.regions == at] for at in (rare, usual))).any()
        )
    ]
    advice = "They are kept apart. If they are one place, correct the file, or join them in a recipe."
    return [f"some names may be misspelt: {listing(found)}. {advice}"] if found else []


def _spans(cells: "pd.Series[float]", regions: Sequence[Region]) -> pd.DataFrame:
    """By region, for those that report on an unbroken run of dates."""
    table = cells.rename("count").reset_index()
    table["turn"] = np.unique(table["day"], return_inverse=True)[1]
    spans = table.groupby("region").agg(
        begins=("turn", "min"),
        ends=("turn", "max"),
        dates=("turn", "size"),
        opening=("count", "first"),
        closing=("count", "last"),
    )
    is_part = ~np.array([region.is_total for region in regions])[spans.index]
    is_long = (spans["dates"] >= _FEWEST_DATES) | (
        (spans["ends"] == spans["ends"].max()) & (spans["begins"] > 2)
    )
    return pd.DataFrame(spans[is_part & is_long & (spans["dates"] > spans["ends"] - spans["begins"])]).copy()


def _handovers(spans: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
    for turn in np.intersect1d(spans["ends"] + 1, spans["begins"]):
        old, new = spans[spans["ends"] + 1 == turn], spans[spans["begins"] == turn]
        if max(len(old), len(new)) <= _MOST_AT_ONCE:
            yield old, new


def _absorbed(cells: "pd.Series[float]", spans: pd.DataFrame) -> Iterator[tuple[int, int]]:
    """A region that ends, and the one whose running total leaps by as much on the next date."""
    ended = spans[(spans["ends"] < spans["ends"].max()) & (spans["closing"] >= _SIZEABLE)]
    if ended.empty:
        return
    steps = cells.unstack().diff(axis=1)
    for at, (end, closing) in zip(ended.index, ended[["ends", "closing"]].to_numpy(), strict=True):
        turn = int(end) + 1
        around = steps.iloc[:, max(turn - 3, 0) : turn + 4].drop(columns=steps.columns[turn])
        usual = around.abs().max(axis=1)
        leaps = steps.index[
            (usual <= closing / 3) & (steps.iloc[:, turn] - closing).between(0, 3 * usual + closing / 3)
        ]
        if len(leaps) == 1:
            yield int(at), int(leaps[0])


def _are_alike(one: Region, other: Region) -> bool:
    ratio = SequenceMatcher(None, skeleton(one.name), skeleton(other.name)).ratio()
    return ratio >= _ALIKE and not _are_numbered(one, other)


def _are_numbered(one: Region, other: Region) -> bool:
    """As Ward 1 and Ward 2 are, and Block A and Block B."""
    has_same_numbers = re.findall(r"\d+", one.name) == re.findall(r"\d+", other.name)
    return not has_same_numbers or any(re.search(r"\b(\w|[IVX]+)$", region.name) for region in (one, other))
