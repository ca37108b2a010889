"""Which breakdown a column of labels is, by its header and its labels."""

import re

from episitrep.sources.table.cells import MISSING, plain, words
from episitrep.sources.table.columns import MOSTLY, Column
from episitrep.sources.table.labels import (
    FEMALE,
    IMPORTED,
    LOCAL,
    MALE,
    NO,
    YES,
    age_band,
    plain_band,
    stratum_names,
)
from episitrep.sources.table.languages import with_spaced_signs
from episitrep.sources.table.vocabulary import Idea, is_total, meaning

_SUBTYPE = re.compile(
    r"sub ?(type|tipo|typ)|s[eo]ro ?(type|group|tipo|grupo|typ|var)|geno ?(type|tipo)|variant|strain"
    r"|lineage|clade|(pathogen|virus|influenza|flu) ?type"
)
_BAND = re.compile(r"(age ?)?(\d\d? ?(-|–|to) ?\d{1,3}|[<>≥]=? ?\d\d?|\d\d? ?\+)( ?(y\w*|an\w*|jahre))?")
_STATUS = re.compile(
    r"(lab(oratory)?|pcr|clinically).?(confirmed|compatible|diagnosed)|clinical|epi\w*.?link(ed)?|unclassified"
)
_NOT_OF_CASES = (Idea.DERIVED, Idea.POPULATION, Idea.DATE)
_OF_ANOTHER = re.compile(r"infector|contact|source|mother|madre|mae\b|unit|tipo|type|gesta")
_MOST_BANDS = 25


def breakdown_role(column: Column) -> str | None:
    said, header = column.meaning, " ".join(words(with_spaced_signs(column.name)))
    labels = [plain(t) for t in column.texts[:300] if t.lower() not in MISSING and not is_total(t)]
    if not labels or said.has(*_NOT_OF_CASES):
        return None

    def mostly(count: int) -> bool:
        return count >= MOSTLY * len(labels)

    if _SUBTYPE.search(header):
        return "subtype"
    is_own = not _OF_ANOTHER.search(header)
    if is_own and said.has(Idea.AGE) and mostly(sum(age_band(label) is not None for label in labels)):
        return "age in years" if column.holds_numbers and len(column.texts) > _MOST_BANDS else "age"
    if is_own and (said.has(Idea.SEX) or all(FEMALE.fullmatch(t) or MALE.fullmatch(t) for t in labels)):
        return "sex"
    if (
        len(labels) > 2
        and not said.has(Idea.WEEK, Idea.MONTH, Idea.DAY)
        and all(_BAND.fullmatch(plain_band(label)) for label in labels)
    ):
        return "age"
    if all(map(_is_status, labels)):
        return None if said.has(Idea.TESTS) or "result" in header or {"positive"} & set(labels) else "status"
    names = stratum_names(labels, "origin", column.name)
    if not any(IMPORTED.fullmatch(word) or LOCAL.fullmatch(word) for word in header.split()):
        # Yes and no say where a case is from only under a header that asks it.
        names = {label: name for label, name in names.items() if label not in YES | NO}
    known = sum(name is not None for name in names.values())
    return "origin" if mostly(known) and "imported" in names.values() and "histor" not in header else None


def _is_status(label: str) -> bool:
    said = meaning(label)
    return bool(_STATUS.fullmatch(label)) or (
        said.has(Idea.DEFINITION) and said.only(Idea.DEFINITION, Idea.CASES)
    )
