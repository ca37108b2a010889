"""Which columns say where a row's cases were."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from episitrep.models.arrays import Ints
from episitrep.places.gazetteer import identify
from episitrep.places.names import fold
from episitrep.settings.table import TableOptions
from episitrep.sources.table.apply.regions import AGGREGATE, Locations, is_country
from episitrep.sources.table.columns import Column, combine, named, names
from episitrep.sources.table.guess.strata import breakdown_role
from episitrep.sources.table.guess.timeline import CALENDAR, holds_dates
from episitrep.sources.table.questions import Question
from episitrep.sources.table.vocabulary import Idea, meaning

PLACES = (Idea.COUNTRY, Idea.PROVINCE, Idea.DISTRICT, Idea.PLACE)

SETTLEMENT = re.compile(r"(sub|peri.?|semi.?)?urba(n[ao]?|ine?)|rurale?")

_NOT_WHERE = (Idea.KIND, Idea.DERIVED, Idea.POPULATION, Idea.ASIDE, Idea.STAMP, Idea.OUTCOME)
_TRAVEL = re.compile("travel|viaje|origin|exposure|infect|return|visited|birth|nationality", re.IGNORECASE)
_NOT_A_NAME = (*_NOT_WHERE, *CALENDAR, Idea.AGE, Idea.SEX, Idea.PERSON, Idea.DISEASE)
_CATEGORY = re.compile(
    r"disease|pathogen|virus|variant|serotype|strain|enfermedad|doenca|malattia|maladie|krankheit|erreger"
    r"|ethnic|race|vaccin|classif|definition|method|result|target|unit|illness|condition|syndrom|diagnos"
    r"|\bhosts?\b|species|especie|\bcaus[ae]s?(\b|_)|ursache",
    re.IGNORECASE,
)
_NO_HEADER = re.compile(r"(column|Unnamed:) \d+")
_DIGIT = re.compile(r"\d")
_ALIKE = 0.75
"""A name and a code are of the same places if there are at least this many of each for every pair."""


def place_columns(columns: Sequence[Column]) -> list[Column]:
    """The columns whose headers say that they hold places."""
    found = [
        column
        for column in columns
        if column.meaning.has(*PLACES)
        and not column.meaning.has(*_NOT_WHERE, *CALENDAR)
        and not _TRAVEL.search(column.name)
        and (_is_label(column) or (not column.meaning.unknown and _may_be_codes(column)))
    ]
    if any(column.meaning.has(Idea.POPULATION) for column in columns) and any(map(_is_label, columns)):
        # Beside people and names, numbers under 'area' are square kilometres.
        found = [column for column in found if not (column.holds_numbers and column.name.lower() == "area")]
    # Urban and rural are parts of every place, and true is none.
    found = [c for c in found if c.share(lambda text: _is_no_name(text.lower())) < 1]
    # A lone NA is Namibia. Beside other places, a column of NA is an empty one.
    return [column for column in found if column.sample] or [c for c in found if "NA" in c.texts]


def find_locations(
    columns: Sequence[Column], options: TableOptions, *, coarsest: bool = False
) -> Locations | None:
    """The regions' column by option, by header, or by the names in it."""
    places = place_columns(columns)
    if coarsest and not options.region_column:
        columns = [c for c in columns if c not in places or _holds_the_smallest(c, places)]
        places = place_columns(columns)
    if options.region_column:
        chosen = named(columns, options.region_column, "--region-column")
    else:
        labels = (c for c in columns if _is_label(c) and not is_category(c) and not _TRAVEL.search(c.name))
        known = (column for column in labels if _is_mostly_given(column) and _is_known(column))
        places = places or list(known)[:1]
        if not places:
            return None
        lettered = [column for column in places if not column.holds_numbers]
        spelt = [column for column in places if not _is_code(column)] or lettered or places
        varied = [column for column in spelt if len(column.sample) > 1 and _level(column) >= 0]
        # A country that only the imported cases have is not where the cases were.
        varied = [column for column in varied if _is_mostly_given(column)] or varied
        chosen = min(varied, key=_fineness) if coarsest and varied else max(spelt, key=_fineness)
        finest = max(places, key=_fineness)
        if (
            not coarsest
            and len(finest.sample) * _ALIKE > len(chosen.sample)
            and _level(finest) > _level(chosen)
        ):
            chosen = finest
    return around(chosen, columns)


def around(chosen: Column, columns: Sequence[Column]) -> Locations:
    """A column of regions with their codes or names, and the places that they lie in."""
    own_code = next((column for column in columns if _is_code_of(column, chosen)), None)
    places = [column for column in place_columns(columns) if column not in (chosen, own_code)]
    parents = sorted(
        (c for c in places if _fineness(c) < _fineness(chosen) and _level(c) >= 0 and _is_above(c, chosen)),
        key=_fineness,
        reverse=True,
    )
    parents = [
        c for c in parents if _is_mostly_given(c) or not _is_mostly_given(chosen) or chosen.determines(c)
    ]
    spelt = [column for column in parents if not _is_code(column)]
    # States may be given only by their codes, between the names of a town and of a region.
    parents = [c for c in parents if c in spelt or all(_adds_a_level(c, other) for other in spelt)]
    bare = [
        c for c in columns if c.meaning.ideas and c.meaning.only(Idea.CODE, Idea.NAME) and c is not chosen
    ]
    others = [c for c in (*places, *bare) if c not in parents and _is_code(c) != _is_code(chosen)]
    own = combine(chosen.codes, *(parent.codes for parent in parents))
    alike = [column for column in others if _are_alike(own, column)]
    # The code of a smaller place is not this one's, however few of them there are.
    smaller = [c for c in places if not _is_code(c) and _fineness(c) > _fineness(chosen)]
    alike = [c for c in alike if not any(np.array_equal(c.codes, finer.codes) for finer in smaller)]
    partner = max(alike, key=lambda column: (len(column.sample), column in places), default=None)
    partner = own_code or partner
    if partner and _is_code(chosen):
        return Locations(partner, chosen, tuple(parents))
    return Locations(chosen, partner, tuple(parents))


def smaller_places(found: Locations, columns: Sequence[Column], dates: Column) -> Locations:
    """Names under an unknown header are the regions if they lie in these, and have each date once."""
    if combine(dates.codes, *(c.codes for c in found.columns)).max() + 1 == len(dates.codes):
        return found
    for column in columns:
        is_named = column.meaning.has(Idea.NAME) or any(_is_code_of(c, column) for c in columns)
        if column in found.columns or not (is_named and _is_label(column)) or is_category(column):
            continue
        is_inside = combine(column.codes, found.names.codes).max() < len(column.texts) / _ALIKE
        rows = combine(dates.codes, found.names.codes, column.codes).max() + 1
        if is_inside and len(found.names.texts) < len(column.texts) < rows / 2 and rows == len(dates.codes):
            return replace(around(column, columns), parents=(found.names, *found.parents))
    return found


def location_roles(found: Locations | None) -> dict[Column, str]:
    if found is None:
        return {}
    codes = {found.codes: "region code"} if found.codes else {}
    return {found.names: "region", **codes, **dict.fromkeys(found.parents, "larger place")}


def only_labels(columns: Sequence[Column], dates: Column) -> Locations | None:
    """With no header to go by: the one column of labels that tells a date's rows apart."""
    labels = [
        column
        for column in columns
        if len(column.texts) > 1
        and (_is_label(column) or column.meaning.has(Idea.CODE, Idea.FACILITY))
        and not is_category(column)
        and len(column.texts) < len(column.codes)
        and combine(dates.codes, column.codes).max() >= 1.5 * len(dates.texts) - 1
    ]
    if not labels:
        return None
    # A grade such as low or high tells some rows apart, but only the regions tell them all.
    labels = [c for c in labels if combine(dates.codes, c.codes).max() + 1 == len(c.codes)] or labels
    found = around(min(labels, key=_is_code), labels)
    if any(column not in found.columns and not _are_alike(found.names.codes, column) for column in labels):
        raise Question(
            f"several columns may hold the regions: {names(labels)}. Choose one with --region-column.",
            *({"region_column": column.name} for column in sorted(labels, key=lambda c: -len(c.texts))),
        )
    return found


def names_levels(column: Column) -> bool:
    """Whether its cells are words such as country, region and department, and not places."""
    levels = column.share(lambda text: meaning(text).has(*PLACES) and meaning(text).only(*PLACES))
    return len(column.sample) > 1 and levels > 0.5 and not any(map(_DIGIT.search, column.sample))


def _is_no_name(text: str) -> bool:
    return text in ("true", "false") or SETTLEMENT.fullmatch(text) is not None


def _is_label(column: Column) -> bool:
    return any(column.texts) and not column.holds_numbers and not holds_dates(column)


def _may_be_codes(column: Column) -> bool:
    # Old Town and New Town are places themselves, and their numbers are counts.
    counting = (Idea.AMOUNT, Idea.TOTAL, Idea.OTHER_COUNT, Idea.NEW, Idea.SUBSET)
    is_count = column.meaning.measure or column.meaning.has(*counting)
    is_switch = set(column.texts) <= {"0", "1"} and "0" in column.texts and not column.meaning.has(Idea.CODE)
    return column.holds_numbers and not column.has_fractions and not is_count and not is_switch


def is_category(column: Column) -> bool:
    is_headed_so = column.meaning.has(*_NOT_A_NAME) and not _NO_HEADER.fullmatch(column.name)
    if is_headed_so or _CATEGORY.search(column.name) or names_levels(column):
        return True
    if breakdown_role(column):
        return True
    ideas = (Idea.CASES, Idea.DEATHS, Idea.DEFINITION, Idea.DISEASE, Idea.SUBSET)
    return column.share(lambda text: meaning(text).has(*ideas) or re.match(r"[<>]|\d+ ?[-+]", text)) > 0.3


def _is_known(column: Column) -> bool:
    return len(column.sample) > 1 and bool(identify(column.sample))


def _is_code(column: Column) -> bool:
    if column.holds_numbers or column.meaning.has(Idea.CODE):
        return True
    return (
        not column.meaning.has(Idea.NAME)
        and column.share(re.compile(r"[A-Z]{2,3}([-\d]+\w*)?").fullmatch) > 0.9
    )


def _is_code_of(column: Column, chosen: Column) -> bool:
    """Whether the headers pair them, as region_code and region, and each name has one code."""
    said, own = column.meaning, chosen.meaning
    if not said.has(Idea.CODE) or _is_code(chosen) or not column.sample or column.sample == ["NA"]:
        return False
    is_paired = said.ideas - {Idea.CODE} == own.ideas - {Idea.NAME} and said.unknown == own.unknown
    is_bare = said.only(Idea.CODE)
    return (is_paired or is_bare) and chosen.determines(column)


def _level(column: Column) -> int:
    """-1 for continents, 0 for countries, 1 for their main parts and 2 for smaller ones."""
    if column.share(lambda text: AGGREGATE.fullmatch(fold(text))) > 0.5 and not is_country(column):
        return -1
    return 2 if column.meaning.has(Idea.DISTRICT) else 0 if is_country(column) else 1


def _fineness(column: Column) -> tuple[bool, int, int]:
    count = sum(map(bool, column.texts))
    return _level(column) == 2 and count > 1, count, _level(column)


def _is_mostly_given(column: Column) -> bool:
    return bool(column.where(bool).mean() > 0.5)


def _holds_the_smallest(column: Column, places: Sequence[Column]) -> bool:
    """Each small place lies in one large one. A state of health, or of a report, cuts across them."""
    smallest = max(places, key=_fineness)
    if smallest.holds_numbers and column.holds_numbers:
        return True  # Each large place may number its own from 1.
    return bool(combine(smallest.codes, column.codes).max() < 2 * len(smallest.texts))


def _adds_a_level(codes: Column, spelt: Column) -> bool:
    return (
        not codes.holds_numbers and _fineness(codes) > _fineness(spelt) and not _are_alike(spelt.codes, codes)
    )


def _is_above(column: Column, chosen: Column) -> bool:
    """Whether it holds larger places, and not the same ones in other words."""
    if _level(column) < _level(chosen):
        return True
    return not is_country(chosen) and not _are_alike(chosen.codes, column)


def _are_alike(own: Ints, other: Column) -> bool:
    """Whether two columns tell the same places apart, but for a few that were renamed."""
    filled = other.where(bool)
    if not filled.any():
        return False
    pairs = combine(own[filled], other.codes[filled]).max() + 1
    counts = [combine(codes[filled]).max() + 1 for codes in (own, other.codes)]
    return bool(min(counts) >= _ALIKE * pairs or (max(counts) == pairs and pairs - min(counts) == 1))
