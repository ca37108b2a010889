"""What the labels of ages, sexes, origins and outcomes mean."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from episitrep.sources.table.cells import MISSING, keyword, plain, words
from episitrep.sources.table.spellings import spelling
from episitrep.sources.table.vocabulary import Idea, is_total, meaning

Band = tuple[float, float]

ALL_AGES = re.compile(r"0+ ?\+|0+ ?- ?(99|1\d\d)\+?")
YES = frozenset({"1", "1.0", "y", "yes", "true", "si", "s", "sim", "oui", "ja", "是"})
NO = frozenset({"0", "0.0", "n", "no", "false", "nao", "non", "nein", "否"})
FEMALE = re.compile(
    r"females?|wom[ae]n|girls?|mujer(es)?|fem[ei]nin[eoa]?|femmes?|mulher(es)?|donne|femmin[ae]|weiblich|frauen"
    r"|vrouw(en)?|kvinnor|kvinder|女性?"
)
MALE = re.compile(
    r"males?|m[ae]n|boys?|hombres?|varon(es)?|masculin[eoa]?|hommes?|home(m|ns)|uomini|maschio?|m(a|ae)nn(lich|er|en)"
    r"|男性?"
)
IMPORTED = re.compile(r"import(ed|ad[oa]s?|e?s?|iert|at[oi])|travel.*|abroad|overseas")
LOCAL = re.compile(
    r"local(ly)?( acquired| transmission)?|locales|autoc[hton]+(ous|[oa]s?|es?)|domestic|indigenous"
)

_UNKNOWN = re.compile(
    r"u|unk|nc|ni|ignor(ad[oa]|ed)|desconocid[oa]|unbekannt|inconnue?|sin (datos?|especificar)|em branco"
    r"|non noto|(unknown|missing|unspecified|not (known|stated|specified))( .*)?"
)
_AGE_UNITS = {r"y\w*|an\w*|jahre?": 1, r"m|mo\w*|mes\w*": 12, r"d|days?|dias?|jours?|tage?": 365}
_BELOW = re.compile(r"<|≤|under|menor|hasta|moins|unter|less|below|(?<![a-z])(u|lt)[ _]?\d", re.IGNORECASE)
_DECADE = re.compile(r"(\d?0) ?(?:'?s|代|歳代|대)")
_INTERVAL = re.compile(r"([\[(])(\d+|-inf)(?:\.0)?, ?(\d+|inf)(?:\.0)?([\])])", re.IGNORECASE)
_FIRST_AGES = (0, 5, 15, 25, 45, 65)
"""The bands that ECDC's reports use."""
_OLDEST = 120
_DEAD_ON_ARRIVAL = frozenset({"doa", "d.o.a", "bid", "rip", "expired"})
_SURVIVAL = re.compile(
    r"\b(alive|living|surviv|recover|discharg|cure?[dao]|cura|well|healed|improv|stable|released?|home"
    r"|admitted|hospitali|in.?patient|out.?patient|isolat|(on|in|under) |transfer|refer|abscond|escaped"
    r"|active|ill|sick|viv[oa]|gueri|sorti|recuperad|alta|guarit|dimess|genesen|lebend)"
)
_OTHER_CAUSE = re.compile(r"(other|ou?tras?|autres?|altr[ae]) caus|unrelated")
_NOT_DEAD = frozenset({"no", "not", "non", "nao", "nicht", "pas", "sin", "sem", "alive", "unknown", "or"})


def is_everyone(label: str, role: str) -> bool:
    return is_total(label) or (role.startswith("age") and ALL_AGES.fullmatch(label) is not None)


def plain_band(label: str) -> str:
    """An interval that R or pandas cut, in completed years. Any other label stays as it is.

    >>> [plain_band(label) for label in ("[0,1)", "[5,15)", "(4, 14]", "[85,Inf)", "(-inf, 4.0]")]
    ['<1', '5-14', '5-14', '85+', '0-4']
    """
    if not (found := _INTERVAL.fullmatch(label)):
        return label
    opening, low, high, closing = found.groups()
    first = int(low) + (opening == "(") if low.isdecimal() else 0
    if not high.isdecimal():
        return f"{first}+"
    last = int(high) - (closing == ")")
    return f"{first}-{last}" if first < last else str(first) if first else "<1"


def age_band(text: str) -> Band | None:
    """In years. A number with no unit of its own has that of the next.

    >>> age_band("6-18 months"), age_band("<5"), age_band("65+")
    ((0.5, 1.5), (0, 5.0), (65.0, inf))
    """
    text = plain_band(text)
    if decade := _DECADE.fullmatch(text):
        return float(decade[1]), float(decade[1]) + 9
    ages: list[float] = []
    per_year = 1
    for number, word in reversed(re.findall(r"(\d+)\s*([a-z]*)", plain(text))):
        per_year = next((count for unit, count in _AGE_UNITS.items() if re.fullmatch(unit, word)), per_year)
        ages.insert(0, float(number) / per_year)
    if len(ages) != 1:
        return (ages[0], ages[1]) if ages else None
    if _BELOW.search(text):
        return 0, ages[0]
    return ages[0], (ages[0] if text.isdecimal() else math.inf)


def overlap(bands: Sequence[Band]) -> bool:
    return any(low < high for (_, high), (low, _) in pairwise(sorted(bands)))


def finest_bands(labels: Sequence[str]) -> list[str]:
    """Without the bands that contain another."""
    bands = {label: band for label in labels if (band := age_band(label))}

    def contains(outer: Band) -> bool:
        return any(outer != b and outer[0] <= b[0] < outer[1] >= b[1] for b in bands.values())

    return [label for label in labels if label not in bands or not contains(bands[label])]


def stratum_names(labels: Sequence[str], role: str, header: str) -> Mapping[str, str | None]:
    """The name of each label's stratum; None if it says that this is not known.

    >>> stratum_names(["H", "M", "NA"], "sex", "Sexo")
    {'H': 'male', 'M': 'female', 'NA': None}
    """
    folded = {label: plain(label) for label in labels}
    # M is mujer beside hombre, and otherwise male.
    letters = {"f": "female", "w": "female", "h": "male", "m": "female" if "h" in folded.values() else "male"}
    spelt: dict[str, str] = {}

    def name(label: str, text: str) -> str | None:
        if means_unknown(text):
            return None
        if role == "age in years":
            return _band_of_age(text)
        if role == "sex" and (known := _pick(text, female=FEMALE, male=MALE) or letters.get(text)):
            return known
        if role == "admitted":
            return "no" if text in NO else "yes" if text in YES or spelling(label) else None
        if role == "origin":
            return _origin(text, header)
        return spelt.setdefault(text, plain_band(label) if role == "age" else label)

    return {label: name(label, text) for label, text in folded.items()}


def is_unit_of_infants(label: str) -> bool:
    """Months, weeks, days or hours, and their usual codes: such an age is under five years."""
    return re.match(r"[mwsdht]|jour|[23]$", plain(label)) is not None and plain(label) not in MISSING


def means_death(text: str) -> bool:
    """Died, died in hospital, community death, dead on arrival."""
    if keyword(text) in _DEAD_ON_ARRIVAL:
        return True
    is_denied = not _NOT_DEAD.isdisjoint(words(text)) or _OTHER_CAUSE.search(plain(text))
    return meaning(text).has(Idea.DEATHS) and not is_denied


def means_survival(text: str) -> bool:
    """Recovered, still in hospital, no, not dead."""
    is_denied = meaning(text).has(Idea.DEATHS) and not _NOT_DEAD.isdisjoint(words(text))
    return is_denied or plain(text) in NO or _SURVIVAL.search(plain(text)) is not None


def means_unknown(text: str) -> bool:
    return plain(text) in MISSING or _UNKNOWN.fullmatch(plain(text)) is not None


def _origin(text: str, header: str) -> str | None:
    if text in YES | NO:
        is_of_local = any(map(LOCAL.fullmatch, words(header)))
        return "imported" if (text in YES) != is_of_local else "local"
    # Whoever caught it here from an imported case is a local one.
    if re.match(r"import(ed)?.(related|linked)|no[nt].(import|travel)", text):
        return "local"
    return _pick(text.removesuffix(" case"), imported=IMPORTED, local=LOCAL)


def _pick(text: str, **patterns: re.Pattern[str]) -> str | None:
    return next((name for name, pattern in patterns.items() if pattern.fullmatch(text)), None)


def _band_of_age(text: str) -> str | None:
    band = age_band(re.sub(r"[.,]\d+", "", text))
    if band is None or band[0] > _OLDEST or text.startswith("-"):
        return None
    names = [*(f"{low}-{high - 1}" for low, high in pairwise(_FIRST_AGES)), f"{_FIRST_AGES[-1]}+"]
    ends = {sum(age >= first for first in _FIRST_AGES) - 1 for age in band if age < math.inf}
    return (
        names[min(ends)] if len(ends) == 1 or (text.startswith("<") and band[1] <= _FIRST_AGES[1]) else None
    )
