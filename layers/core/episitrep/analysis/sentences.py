"""The phrases that several sentences share. Documents carry them, so no page or picture words its own."""

from collections.abc import Sequence

from episitrep.documents.row import Figures
from episitrep.documents.wording import number_text

MOST_NAMED = 5
TREND_WORDS = {
    "rising": "are rising",
    "falling": "are falling",
    "stable": "are stable",
    "uncertain": "show no clear trend",
}
_EXACT_BELOW = 3
"""Under this many days, a whole number could be a fifth out."""


def pace(doubling_time: float | None, halving_time: float | None) -> str | None:
    """A doubling or halving time in words.

    >>> pace(1.2, None), pace(None, 12.4), pace(0.6, None)
    ('doubling about every 1.2 days', 'halving about every 12 days', 'doubling in less than a day')
    """
    verb, days = ("doubling", doubling_time) if doubling_time else ("halving", halving_time)
    if not days:
        return None
    rounded = round(days, 1 if days < _EXACT_BELOW else 0)
    if rounded <= 1:
        return f"{verb} about every day" if rounded == 1 else f"{verb} in less than a day"
    return f"{verb} about every {rounded:,g} days"


def joined(names: Sequence[str]) -> str:
    """The first few, and how many more there are.

    >>> joined("AB"), joined("ABCDEFG")
    ('A and B', 'A, B, C, D, E and 2 more')
    >>> joined(["Gaines, Texas", "Lea, New Mexico", "Kansas"])
    'Gaines, Texas; Lea, New Mexico; and Kansas'
    """
    shown = list(names[:MOST_NAMED])
    if len(names) > MOST_NAMED:
        shown.append(f"{len(names) - MOST_NAMED:,} more")
    if len(shown) > 2 and any(", " in name.partition(" (")[0] for name in shown):
        return f"{'; '.join(shown[:-1])}; and {shown[-1]}"
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: float, plural: str) -> str:
    """A count with its noun.

    >>> counted(0, "cases"), counted(1, "ICU admissions"), counted(1200, "deaths")
    ('no cases', '1 ICU admission', '1,200 deaths')
    """
    text = number_text(count, "count")
    return f"{text if count else 'no'} {plural.removesuffix('s') if text == '1' else plural}"


def trend_sentence(row: Figures, measure: str) -> str | None:
    """The verdict, and why it differs from the week's plain change if it does."""
    if row.trend is None:
        return None
    verdict = f"New {measure} {', '.join(filter(None, [TREND_WORDS[row.trend], row.pace]))}."
    return " ".join(filter(None, [verdict, row.trend_note]))


def is_estimated(row: Figures) -> bool:
    """Whether its recent counts may stand in for some that are missing, withheld or taken back."""
    return any(flag.name in ("gap", "withheld", "correction") and flag.affects for flag in row.flag_details)


def left_out(row: Figures) -> str | None:
    """Whether a total's recent counts lack members that matter."""
    is_partial = any(flag.name == "partial_total" and flag.affects for flag in row.flag_details)
    return "This leaves out regions that have stopped reporting." if is_partial else None
