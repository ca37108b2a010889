"""The epidemic curve, and the charts that share its bars."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from episitrep.documents.fields import Column
from episitrep.documents.person import UNKNOWN_STRATUM, age_text
from episitrep.documents.situation import EpidemicCurve
from episitrep.documents.wording import capitalised, figure_text
from episitrep.models.arrays import Floats
from episitrep.render.figures.axes import Scale, from_zero, largest
from episitrep.render.figures.chart import Chart
from episitrep.render.figures.columns import floats, ordinals
from episitrep.render.figures.lettering import legible
from episitrep.render.figures.marks import Bars, Line, Mark, OffScale
from episitrep.render.figures.palette import (
    AXIS,
    BLUE,
    GREEN,
    GRID,
    HEAT,
    INK,
    MUTED,
    ORANGE,
    SERIES,
    steps,
    tint,
)
from episitrep.render.figures.region.history import History

MOST_COLOURS = 6


def epidemic_curve(history: History) -> Chart | None:
    """Stacked by case status where there is one."""
    curve, person = history.document.epidemic_curve, history.document.person
    if curve is None:
        return None
    counts = floats(curve.cases)
    is_late = np.arange(len(counts)) >= curve.complete
    expected = counts + np.nan_to_num(floats(curve.still_expected or [0] * len(counts)))
    parts = person.over_time.get("status") if person else None
    so_far = "Reported so far" if np.any(expected >= counts + 0.5) else ""
    marks = [
        *_bars(
            curve, np.where(expected >= counts + 0.5, expected, np.nan), tint(ORANGE, 0.55), "Still expected"
        ),
        *(_stacked(curve, parts, list(SERIES)) if parts else _bars(curve, counts, tint(BLUE, 0.8), so_far)),
        *_bars(curve, np.where(is_late, counts, np.nan), tint(MUTED, 0.45), "Incomplete"),
        *_bars(curve, np.where(counts < 0, counts, np.nan), INK, "Correction"),
        OffScale(ordinals(curve.dates), counts, INK),
    ]
    y = from_zero(expected)
    y = replace(y, low=max(float(np.nanmin(counts, initial=0)), -y.high / 8))
    unit = history.period(curve.period)
    if curve.before:
        unit += f"; {figure_text(curve.before)} came before the data begin"
    return Chart(f"Epidemic curve: {history.measure}", unit, _dates(curve), y, marks)


def ages_over_time(history: History) -> Chart | None:
    return _over_time(history, "age")


def subtypes_over_time(history: History) -> Chart | None:
    return _over_time(history, "subtype")


def positivity(history: History) -> Chart | None:
    curve = history.document.epidemic_curve
    if curve is None or curve.positivity is None:
        return None
    share, title = floats(curve.positivity), legible(history.registry["positivity"].label, "Positivity")
    marks = [Line(ordinals(curve.dates), share, GREEN)]
    return Chart(title, f"Per cent, by {curve.period}", _dates(curve), from_zero(share, kind="number"), marks)


def _over_time(history: History, by: str) -> Chart | None:
    curve, person = history.document.epidemic_curve, history.document.person
    parts = person.over_time.get(by) if person else None
    if curve is None or not parts or not largest(floats(curve.cases)):
        return None
    colours = steps(HEAT[1:], len(parts.keys() - {UNKNOWN_STRATUM})) if by == "age" else list(SERIES)
    marks = _stacked(curve, parts, colours, of_ages=by == "age")
    title = f"{capitalised(history.measure)} by {by}"
    return Chart(title, history.period(curve.period), _dates(curve), from_zero(floats(curve.cases)), marks)


def _stacked(
    curve: EpidemicCurve, parts: Mapping[str, Column], colours: list[str], *, of_ages: bool = False
) -> list[Mark]:
    """The top of the stack comes first, and each lower part is painted over it."""
    tops = np.cumsum([np.maximum(np.nan_to_num(floats(column)), 0) for column in parts.values()], axis=0)
    labelled = set(np.linspace(0, len(parts) - 1, min(len(parts), 2 * MOST_COLOURS)).round())
    # Without this, a bar with a hidden part would look lower than it is.
    has_gaps = np.isnan([floats(column) for column in parts.values()]).any(axis=0)
    rest = _bars(curve, np.where(has_gaps, floats(curve.cases), np.nan), GRID, "Not broken down")
    marks: list[Mark] = []
    for at, (name, top) in enumerate(zip(parts, tops, strict=True)):
        colour = AXIS if name == UNKNOWN_STRATUM else colours[at % len(colours)]
        label = legible(age_text(name) if of_ages else name, f"Group {at + 1}")
        marks[:0] = _bars(curve, top, colour, label if at in labelled else "")
    return [*rest, *marks]


def _bars(curve: EpidemicCurve, heights: Floats, colour: str, label: str = "") -> list[Mark]:
    """A mark for each width of bar, of which the first has the label."""
    ends, widths, known = ordinals(curve.dates), np.array(curve.days), ~np.isnan(heights)
    return [
        Bars(ends[own], heights[own], colour, "" if at else label, float(width))
        for at, width in enumerate(np.unique(widths[known]))
        if (own := known & (widths == width)).any()
    ]


def _dates(curve: EpidemicCurve) -> Scale:
    first, last = curve.dates[0].toordinal() - curve.days[0], curve.dates[-1].toordinal() + 1
    return Scale(min(first, last - 7), last, "date")
