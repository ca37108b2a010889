"""Cases by age and sex, and their rates by age."""

from dataclasses import dataclass

from episitrep.documents.person import Pyramid, age_text
from episitrep.documents.wording import capitalised, number_text
from episitrep.render.figures.canvas import Box, Canvas
from episitrep.render.figures.chart import LABEL, LINE_HEIGHT, draw_title
from episitrep.render.figures.columns import date_text
from episitrep.render.figures.lettering import Font, legible
from episitrep.render.figures.palette import BLUE, INK, MUTED, VERMILION, tint
from episitrep.render.figures.region.history import History

_AGES = 64
_HIDDEN = "hidden"
_LEAST_SHOWN = 2 / 3
_TALLEST_BAR = 40


@dataclass(frozen=True)
class PyramidChart:
    title: str
    unit: str
    pyramid: Pyramid

    def draw(self, canvas: Canvas, box: Box) -> None:
        pyramid, middle = self.pyramid, (box.left + box.right) // 2
        top = draw_title(canvas, box, self.title, self.unit) + LINE_HEIGHT
        step = min((box.bottom - top) / len(pyramid.ages), _TALLEST_BAR)
        font = _font(step)
        texts = {
            count: _HIDDEN if count is None else number_text(count, "count")
            for count in (*pyramid.male, *pyramid.female)
        }
        room = box.width / 2 - _AGES / 2 - max(map(font.width, texts.values())) - 6
        scale = room / max(count or 0 for count in texts)
        sides = ((-1, "Male", BLUE, pyramid.male), (1, "Female", VERMILION, pyramid.female))
        for sign, sex, colour, counts in sides:
            base = middle + sign * _AGES // 2
            canvas.text(base, top - LINE_HEIGHT / 2, sex, LABEL, INK, "left" if sign > 0 else "right")
            for at, count in enumerate(reversed(counts)):
                y, end = top + at * step, base + sign * round(max(count or 0, 0) * scale)
                bar = Box(min(base, end), round(y + 1), max(base, end), round(y + step - 1))
                if bar.width:
                    canvas.rectangle(bar, tint(colour, 0.75))
                canvas.text(
                    end + 4 * sign, y + step / 2, texts[count], font, MUTED, "left" if sign > 0 else "right"
                )
        for at, age in enumerate(map(age_text, reversed(pyramid.ages))):
            canvas.text(middle, top + (at + 0.5) * step, legible(age, "?"), font, INK, "centre", _AGES - 4)


@dataclass(frozen=True)
class AgeRates:
    title: str
    unit: str
    rates: dict[str, float | None]
    """By age, youngest first. None is hidden."""

    def draw(self, canvas: Canvas, box: Box) -> None:
        top, base = draw_title(canvas, box, self.title, self.unit) + 6, box.left + _AGES
        step = min((box.bottom - top) / len(self.rates), _TALLEST_BAR)
        font, highest = _font(step), max(rate or 0 for rate in self.rates.values())
        for at, (age, rate) in enumerate(reversed(self.rates.items())):
            y, end = top + at * step, base + round(max(rate or 0, 0) / highest * (box.width - 2 * _AGES))
            canvas.text(base - 6, y + step / 2, legible(age_text(age), "?"), font, INK, "right", _AGES - 6)
            canvas.rectangle(Box(base, round(y + 1), end, round(y + step - 1)), tint(BLUE, 0.75))
            text = _HIDDEN if rate is None else number_text(rate, "rate")
            canvas.text(end + 4, y + step / 2, text, font, MUTED)


def _font(step: float) -> Font:
    return Font(max(int(min(LABEL.size, step)), 1))


def age_rates(history: History) -> AgeRates | None:
    """Of the last 7 days, or if those had none, of all so far."""
    ages = [one for one in history.document.breakdowns if one.by == "age" and one.population]
    periods = (
        ("rate_7d", "cases_7d", f"7 days to {date_text(history.last)}"),
        ("attack_rate", "cases", "All so far"),
    )
    for name, count, period in periods:
        rates = {
            one.stratum: getattr(one, name)
            for one in ages
            if getattr(one, name) is not None or count in one.hidden
        }
        if any((rate or 0) > 0 for rate in rates.values()):
            return AgeRates(f"{capitalised(history.measure)} per 100,000, by age", period, rates)
    return None


def pyramid(history: History) -> PyramidChart | None:
    person = history.document.person
    if person is None or person.pyramid is None:
        return None
    # With most of the cases in hidden bars, the few that show would look like the worst hit.
    counts = (*person.pyramid.male, *person.pyramid.female)
    shown = sum(count or 0 for count in counts)
    if shown <= 0 or (None in counts and shown < _LEAST_SHOWN * (history.document.cases or 0)):
        return None
    others = person.pyramid.others
    unit = "All so far" + (
        f"; {number_text(others, 'count')} of unknown age or sex are left out" if others else ""
    )
    return PyramidChart(f"{capitalised(history.measure)} by age and sex", unit, person.pyramid)
