"""How numbers and dates are written for a reader."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal

NumberFormat = Literal["count", "rate", "ratio", "percent", "change", "share"]

UNKNOWN = "–"
SIMULATED = "These data are simulated. No figure here describes a real outbreak."
UNCALIBRATED = (
    "No risk levels are given: the method's thresholds are for COVID-19 cases, and the dataset sets none."
)
_SUFFIXES = ((1e12, "tn"), (1e9, "bn"), (1e6, "M"), (1e3, "k"))
_LONGEST_IN_FULL = 1e4

# strftime would follow the machine's locale.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def day_text(day: date, *, year: bool = True) -> str:
    return f"{day.day} {MONTHS[day.month - 1]}" + (f" {day.year}" if year else "")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def number_text(value: float, style: NumberFormat) -> str:
    """A figure in one of the registry's formats. The site's `format.js` writes the same.

    >>> [number_text(0.0432, style) for style in ("count", "rate", "ratio", "percent", "change", "share")]
    ['0', '0.04', '0.04', '0.04%', '0%', '4.3%']
    """
    match style:
        case "count":
            return _decimal(value, 0)
        case "ratio":
            return _decimal(value, 2)
        case "percent":
            return number_text(value, "rate") + "%"
        case "change":
            return "+" * (value >= 0.5) + _decimal(value, 0) + "%"
        case "share":
            return _decimal(100 * value, 0 < value < 0.1) + "%"
        case "rate" if 0 < value < 0.005:
            return "<0.01"
        case "rate":
            return _decimal(value, 0 if not value or abs(value) >= 100 else 1 if abs(value) >= 1 else 2)


def rough_text(count: float) -> str:
    """Two digits are all that a forecast knows."""
    return number_text(count if count < 100 else float(f"{count:.2g}"), "count")


def _decimal(value: float, digits: int) -> str:
    if abs(value) >= 1e12:
        return short_text(value)
    rounded = Decimal(repr(float(value))).quantize(Decimal(10) ** -digits, ROUND_HALF_UP)
    return f"{rounded or abs(rounded):,}".replace("-", "−")


def figure_text(value: float) -> str:
    """A figure in prose or in a table: whole from 100 up, and otherwise to about three digits."""
    size = abs(value)
    if size >= 1e12:
        return short_text(value)
    if size >= 100 or value == int(value):
        return f"{value:,.0f}".replace("-", "−")
    text = f"{value:.1f}" if size >= 10 else f"{value:.2f}" if size >= 0.1 else f"{value:.2g}"
    return text.replace("-", "−")


def short_text(value: float, largest: float | None = None) -> str:
    """A figure for an axis, such as 250k. The `largest` on the axis decides whether thousands become k."""
    size = abs(value)
    if size >= 1e15:
        return f"{value:.3g}"
    for unit, suffix in _SUFFIXES:
        if size >= unit and (largest or size) >= _LONGEST_IN_FULL:
            return f"{value / unit:.4g}{suffix}".replace("-", "−")
    return f"{value:,.6g}".replace("-", "−")
