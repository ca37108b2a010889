"""From the labels in a table to regions: one for each place, however it is spelt."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from episitrep.dataset import Region
from episitrep.errors import InputError
from episitrep.models.arrays import Ints
from episitrep.places.gazetteer import WORLD, Place, ancestors, find, identify
from episitrep.places.names import fold, skeleton, slug, slugs
from episitrep.sources import limits
from episitrep.sources.table.cells import MISSING, listed, quoted
from episitrep.sources.table.columns import Column, combine, first_rows
from episitrep.sources.table.vocabulary import Idea, is_total

AGGREGATE = re.compile(
    r"((north(ern)?|south(ern)?|east(ern)?|west(ern)?|central|latin|sub saharan|south east) )?"
    r"(africa|americas?|asia|europe|oceania)|european union.*|eu( ?2[78]| eea)?|.* income( countries)?"
    r"|(afr|amr|emr|eur|sear|wpr)o?|western pacific|eastern mediterranean|world.*|global"
)
"""A set of countries, as `fold` spells it. South Africa is told from these by being in the gazetteer."""

US_AGGREGATE = re.compile(
    r"new england|(middle|mid|south) atlantic|(east|west) (north|south) central|mountain|pacific"
    r"|northeast|midwest|south|west|u ?s residents"
)
"""A set of states: the regions and divisions of the census, which CDC lists among the states."""

_INDENT = re.compile(r"^[.·_>-]{2,}\s+|^\.{3,}")
"""How a text table sets a place in from the larger one above it."""
_UNNAMED = "Unknown"
_NULLS = ("\\N", "NULL", "#N/A")
"""Blanks as databases and spreadsheets write them. None and Nan are places."""
_EVERYWHERE = Region("all", "All")


@dataclass(frozen=True)
class Locations:
    names: Column
    codes: Column | None = None
    parents: tuple[Column, ...] = ()
    """The larger places, smallest first."""

    @property
    def columns(self) -> list[Column]:
        return [self.names, *([self.codes] if self.codes else []), *self.parents]


@dataclass(frozen=True)
class Placed:
    regions: tuple[Region, ...]
    positions: Ints
    """Each row's place in `regions`."""
    description: str
    spelt: tuple[str, ...]
    """Each region's name as the file has it."""
    warnings: tuple[str, ...] = ()
    blanks: Mapping[int, tuple[Region, list[int]]] = field(default_factory=dict)
    """For a region with a blank name: what it is if its counts show it to be a total, and of which others."""


@dataclass(frozen=True)
class _Label:
    name: str
    code: str
    parents: tuple[str, ...]
    """The larger places, smallest first."""


_Key = Place | str | tuple[str, ...]
"""What makes two labels one region: a known place, or else a code, or else a name in its larger places."""


def place_rows(locations: Locations | None, days: Ints, country: str | None) -> Placed:
    within = _country(country)
    if locations is None:
        region = Region(within.id, within.name) if within else _EVERYWHERE
        return Placed((region,), np.zeros(len(days), dtype=np.int64), "a single series", (region.name,))
    if locations.codes and _shares_codes(locations.names, locations.codes, days):
        locations = replace(locations, codes=None)
    combination = combine(*(column.codes for column in locations.columns))
    rows = first_rows(combination)
    # Before the costly part, with room for each region to be spelt in two ways.
    limits.REGIONS.check(len(rows) // 2)
    labels = [_label(locations, row) for row in rows]
    places = _places(locations, labels, within)
    keys = _rejoined(_keys(labels, places), labels, combination, days)
    # The latest spelling names a region.
    by_age = np.argsort(pd.Series(days).groupby(combination).max().to_numpy(), kind="stable")
    latest = {keys[at]: labels[at] for at in by_age}
    by_key = {key: latest[key] for key in keys}
    limits.REGIONS.check(len(by_key))
    regions = _regions(by_key, _commonest(by_key, keys, labels, np.bincount(combination)))
    position = {key: at for at, key in enumerate(by_key)}
    unknown = [
        r.name
        for key, r in zip(by_key, regions, strict=True)
        if not isinstance(key, Place) and not r.is_total
    ]
    source = f" in {quoted(locations.names.name)}" if locations.names.name else ""
    warning = f"included under their own names, as places that are not known: {listed(unknown)}."
    return Placed(
        regions if len(regions) > 1 else (replace(regions[0], is_total=False),),
        np.array([position[key] for key in keys])[combination],
        f"{len(regions):,} region{'s' * (len(regions) > 1)}{source}",
        tuple(label.name for label in by_key.values()),
        (warning,) if places and unknown else (),
        _blanks(locations, list(by_key.values()), regions),
    )


def is_country(column: Column) -> bool:
    said = column.meaning
    return said.has(Idea.COUNTRY) and not said.has(Idea.PROVINCE, Idea.DISTRICT)


def _shares_codes(names: Column, codes: Column, days: Ints) -> bool:
    """Whether a code has two names on one day, so that they are two places and not one that was renamed."""
    coded = codes.where(lambda code: code.lower() not in MISSING)
    if not coded.any() or combine(codes.codes[coded], names.codes[coded]).max() < len(
        pd.unique(codes.codes[coded])
    ):
        return False
    cells = combine(codes.codes[coded], days[coded])
    return bool(combine(cells, names.codes[coded]).max() > cells.max())


def _country(name: str | None) -> Place | None:
    if name is None:
        return None
    if (place := find(name, level="country")) is None:
        raise InputError(f"--country {quoted(name)} is not known. Give its English name or its ISO code.")
    return place


def _label(locations: Locations, row: int) -> _Label:
    name, *parents = (column.texts[column.codes[row]] for column in (locations.names, *locations.parents))
    name = _INDENT.sub("", name) or name
    if name in _NULLS:
        name = ""
    # R writes NA for a blank, but among codes it is a code.
    if name == "NA" and locations.names.sample and locations.names.share(lambda text: len(text) <= 3) < 0.5:
        name = ""
    code = locations.codes.texts[locations.codes.codes[row]] if locations.codes else ""
    if code.lower() in MISSING and not (code == "NA" and find(name) == find(code)):
        code = ""
    return _Label(name or code, code, tuple(parent for parent in parents if parent.lower() not in MISSING))


def _places(locations: Locations, labels: Sequence[_Label], country: Place | None) -> dict[_Label, Place]:
    """The labels that the gazetteer knows."""
    countries = {_parent_country(locations, label.parents[-1:]) for label in labels if label.parents}
    country = country or (countries.pop() if len(countries) == 1 else None)
    within = country.id if country else None
    if locations.names.meaning.has(Idea.DISTRICT) and (locations.parents or within):
        return {}
    # NA has its say in whether the column is of known places, since the regions' ids depend on that.
    blank = ["NA"] * ("NA" in locations.names.texts and not locations.parents)
    by_name = _identify(locations.names, [*(label.name for label in labels), *blank], within)
    by_code = _identify(locations.codes, [label.code for label in labels], within) if locations.codes else {}
    if by_name and not any(by_name.get(label.name) == by_code.get(label.code, "") for label in labels):
        by_code = {}
    # A code ties an unknown spelling to a known one.
    by_code |= {label.code: by_name[label.name] for label in labels if label.code and label.name in by_name}
    return {label: place for label in labels if (place := by_name.get(label.name) or by_code.get(label.code))}


def _parent_country(locations: Locations, parents: tuple[str, ...]) -> Place | None:
    return (
        find(parents[0], level="country") if len(parents) == 1 and is_country(locations.parents[-1]) else None
    )


def _identify(column: Column, texts: Sequence[str], within: str | None) -> dict[str, Place]:
    names = [
        text
        for text in dict.fromkeys(texts)
        if text and not is_total(text) and (not AGGREGATE.fullmatch(fold(text)) or find(text))
    ]
    if is_country(column):
        places = {text: find(text) for text in names}
        found = {text: p for text, p in places.items() if p and (p.level == "country" or p.id == WORLD)}
        if len(found) >= len(names) / 2:
            return found
    found = dict(_identified(tuple(names), within))
    countries = [place for place in found.values() if place.level == "country" and place.id != within]
    is_subnational = column.meaning.has(Idea.PROVINCE, Idea.DISTRICT) and not column.meaning.has(Idea.COUNTRY)
    # Niger is also a state of Nigeria.
    return {} if is_subnational and len(found) == len(countries) < max(len(names), 3) else found


@lru_cache(maxsize=4)
def _identified(names: tuple[str, ...], within: str | None) -> dict[str, Place]:
    """A table is placed twice: to settle its recipe, and to be read by it."""
    return identify(names, within)


def _keys(labels: Sequence[_Label], places: Mapping[_Label, Place]) -> list[_Key]:
    def spelling(label: _Label) -> tuple[str, ...]:
        return (fold(label.name) or label.name, *map(fold, label.parents))

    codes = {spelling(label): label.code for label in labels if label.code}
    return [
        places.get(label) or label.code or codes.get(spelling(label)) or spelling(label) for label in labels
    ]


def _rejoined(keys: list[_Key], labels: Sequence[_Label], combination: Ints, days: Ints) -> list[_Key]:
    """Near spellings, and a code that lost its zeros, are one region if no date has both."""
    alike: dict[tuple[str, ...], list[int]] = {}
    for at, (key, label) in enumerate(zip(keys, labels, strict=True)):
        if not isinstance(key, Place) and label.name != label.code:
            near = (label.code.lstrip("0").lower(), *map(skeleton, (label.name, *label.parents)))
            alike.setdefault(near, []).append(at)
    joined: dict[_Key, _Key] = {}
    for group in alike.values():
        own = list(dict.fromkeys(keys[at] for at in group))
        if len(own) > 1:
            dates = [
                np.unique(days[np.isin(combination, [at for at in group if keys[at] == k])]) for k in own
            ]
            if sum(map(len, dates)) == len(np.unique(np.concatenate(dates))):
                joined |= dict.fromkeys(own, max(own, key=lambda key: len(str(key))))
    return [joined.get(key, key) for key in keys]


def _commonest(
    latest: Mapping[_Key, _Label], keys: Sequence[_Key], labels: Sequence[_Label], rows: Ints
) -> Mapping[_Key, _Label]:
    """Of the ways to write each region's latest name, the one on most rows."""
    if len(keys) == len(latest):
        return latest
    written = {key: Counter({label: 0}) for key, label in latest.items()}
    for key, label, count in zip(keys, labels, rows.tolist(), strict=True):
        if skeleton(label.name) == skeleton(latest[key].name):
            written[key][replace(latest[key], name=label.name)] += count
    return {key: counts.most_common(1)[0][0] for key, counts in written.items()}


def _regions(by_key: Mapping[_Key, _Label], commonest: Mapping[_Key, _Label]) -> tuple[Region, ...]:
    known = [key for key in by_key if isinstance(key, Place)]
    containing = {id for place in known for id in ancestors(place.id)}
    are_countries = any(place.level == "country" for place in known)
    are_states = any("US" in ancestors(place.id) for place in known)
    sets = [*[AGGREGATE] * are_countries, *[US_AGGREGATE] * are_states]
    latest = _names(by_key)
    shown = latest if commonest is by_key else _names(commonest)
    stems = {
        key: key if isinstance(key, str) else latest[key] for key in by_key if not isinstance(key, Place)
    }
    repeated = Counter(stems.values())
    stems = {key: stem if repeated[stem] == 1 else f"{stem} {key}" for key, stem in stems.items()}
    ids = slugs(stems.values(), taken=[place.id for place in known])

    def region(key: _Key, label: _Label) -> Region:
        if isinstance(key, Place):
            return Region(key.id, key.name, is_total=key.id in containing)
        is_aggregate = any(pattern.fullmatch(fold(label.name)) for pattern in sets)
        return Region(
            ids[stems[key]], shown[key], is_total=is_aggregate or is_total(label.name), within=label.parents
        )

    return tuple(region(key, label) for key, label in by_key.items())


def _names(by_key: Mapping[_Key, _Label]) -> dict[_Key, str]:
    """Namesakes and blanks are told apart by their larger place. An undivided place keeps its own name."""
    namesakes = Counter(fold(label.name) for label in by_key.values())
    divided = {
        label.parents[at:] for label in by_key.values() for at in range(not label.name, len(label.parents))
    }

    def name(label: _Label) -> str:
        if label.name:
            return ", ".join([label.name, *label.parents[: namesakes[fold(label.name)] > 1]])
        is_undivided = label.parents and label.parents not in divided
        return label.parents[0] if is_undivided else ", ".join([_UNNAMED, *label.parents[:1]])

    return {key: name(label) for key, label in by_key.items()}


def _blanks(
    locations: Locations, labels: Sequence[_Label], regions: Sequence[Region]
) -> dict[int, tuple[Region, list[int]]]:
    taken = {region.id for region in regions}
    blanks = {}
    for at, blank in enumerate(labels):
        if blank.name:
            continue
        depth = len(blank.parents)
        inside = [
            position
            for position, label in enumerate(labels)
            if label.name and label.parents[len(label.parents) - depth :] == blank.parents
        ]
        name = blank.parents[0] if depth else "Total"
        country = _parent_country(locations, blank.parents)
        id = country.id if country else slug(name)
        blanks[at] = (Region(regions[at].id if id in taken else id, name, is_total=True), inside)
        taken.add(id)
    return blanks
