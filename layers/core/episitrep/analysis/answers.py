"""What a reader asks first of a region, answered in words from its document."""

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta

from episitrep.analysis.epidemic_curve import MONTH
from episitrep.analysis.sentences import counted, is_estimated, left_out, trend_sentence
from episitrep.analysis.unusual import unusual
from episitrep.analysis.who import FEWEST_FOR_A_SHARE, who
from episitrep.documents.forecast import Forecast, ForecastWeek
from episitrep.documents.heading import Heading
from episitrep.documents.region import RegionDocument
from episitrep.documents.situation import Answer
from episitrep.documents.wording import capitalised, day_text, figure_text, number_text, rough_text
from episitrep.models.arrays import WEEK

FORECAST_DOUBTS = {
    "collapse": "If reporting has broken down, the true counts will be far higher.",
    "jump": "If the last jump is a surge, counts may well pass this range.",
}


@dataclass(frozen=True)
class _Latest:
    """The last complete week, or the last report if they come less often."""

    count: float
    before: float | None
    days: int
    field: str | None


def answers(region: RegionDocument) -> list[Answer]:
    """All but `where`, which takes a group."""
    found = (_week(region), _deaths(region), unusual(region), who(region, _since(region)), _next(region))
    return [answer for answer in found if answer]


def first_day(region: RegionDocument) -> date | None:
    """The first that its first report covers."""
    if not region.series.dates:
        return None
    end, days = region.series.dates[0], next(iter(region.series.cases_days or ()), None) or 1
    is_month = days in MONTH and (end + timedelta(days=1)).day == 1
    return end.replace(day=1) if is_month else end - timedelta(days=days - 1)


def amount_text(report: Heading, value: float) -> str:
    """A count, or the rate that stands in its place."""
    return figure_text(value) if report.is_rate else number_text(value, "count")


def _amount_of(region: RegionDocument, value: float) -> str:
    return f"a rate of {figure_text(value)}" if region.is_rate else counted(value, region.measure)


def _week(region: RegionDocument) -> Answer | None:
    last, measure = region.stands_on, region.measure
    if last is None:
        return None
    if region.status != "ok":
        text = f"Reports stop on {day_text(last)}, so nothing is known of the time since."
        return Answer(topic="week", heading=capitalised(measure), figure="Not current", field=None, text=text)
    latest = _latest(region)
    if latest is None:
        return _so_far(region)
    is_month = bool(region.epidemic_curve and region.epidemic_curve.period == "month")
    span = "month" if is_month else f"{latest.days} days"
    earlier = "month" if is_month else "week" if latest.days == WEEK else "report"
    onset = " by onset" * (region.dated_by == "onset")
    amount = "an estimated " * _differs_from_reports(region, latest, last) + _amount_of(region, latest.count)
    opening = (
        f"{capitalised(amount)}{onset} in the {span} to {day_text(last)}"
        f"{_change(region, latest, f'the {earlier} before')}"
    )
    sentences = [
        *_with_trend(region, latest, opening),
        left_out(region),
        _positivity(region),
        _still_coming(region, last) if region.trend_reason != "already_higher" else None,
        _in_all(region) if region.kind == "outbreak" and region.deaths is None else None,
    ]
    return Answer(
        topic="week",
        heading=f"{'Rate' if region.is_rate else capitalised(measure)} in {'the ' * is_month}{span}",
        figure=amount_text(region, latest.count),
        field=latest.field,
        text=" ".join(filter(None, sentences)),
    )


def _latest(region: RegionDocument) -> _Latest | None:
    curve = region.epidemic_curve
    if region.cases_7d is not None:
        return _Latest(region.cases_7d, _week_before(region), WEEK, "cases_7d")
    if not curve or not curve.complete or curve.period == "day":
        return None
    *earlier, count = curve.cases[: curve.complete]
    days = curve.days[curve.complete - 1]
    return None if count is None else _Latest(count, earlier[-1] if earlier else None, days, None)


def _differs_from_reports(region: RegionDocument, latest: _Latest, last: date) -> bool:
    if not (latest.field and latest.count >= 1 and is_estimated(region)) or region.is_rate:
        return False
    reports = zip(region.series.dates, region.series.cases or (), strict=False)
    return (
        abs(sum(count or 0 for day, count in reports if 0 <= (last - day).days < WEEK) - latest.count) >= 0.5
    )


def _so_far(region: RegionDocument) -> Answer | None:
    """For data too short to have a whole week."""
    if region.cases is None or region.stands_on is None:
        return None
    end = max(region.series.dates[-1], region.stands_on)
    text = f"{capitalised(counted(region.cases, region.measure))} so far, to {day_text(end)}."
    if end > region.stands_on:
        text += f" The days after {day_text(region.stands_on, year=False)} are still being filled in."
    figure = amount_text(region, region.cases)
    return Answer(topic="week", heading=f"Total {region.measure}", figure=figure, field="cases", text=text)


def _week_before(region: RegionDocument) -> float | None:
    """From the row's own figures, so that the sentence agrees with the table."""
    if region.cases_7d is None or region.cases_14d is None or region.stands_on is None:
        return None
    first = region.series.dates[0] - timedelta(days=region.cadence_days or 1)
    is_covered = first <= region.stands_on - timedelta(days=2 * WEEK)
    return round(region.cases_14d - region.cases_7d, 6) if is_covered else None


def _change(region: RegionDocument, latest: _Latest, earlier: str) -> str:
    count, before = latest.count, latest.before
    if before is None or before < 0 or not (count or before):
        return ""
    if amount_text(region, count) == amount_text(region, before):
        return f", the same as {earlier}"
    way, percent = "up" if count > before else "down", abs(100 * (count / before - 1)) if before else 0
    has_share = (region.is_rate or before >= FEWEST_FOR_A_SHARE) and count > 0 and percent >= 0.5
    share = f" {number_text(percent, 'count')}%" * has_share
    return f", {way}{share} from {amount_text(region, before) if before else 'none'} {earlier}"


def _with_trend(region: RegionDocument, latest: _Latest, opening: str) -> list[str | None]:
    """Less what the trend's note would say a second time: the two counts, or that days are left out."""
    said = replace(region, trend_note=None) if region.trend_reason == "days_left_out" else region
    trend = trend_sentence(said, region.measure) if latest.count or latest.before else None
    counts = rf"The week to .+? had {latest.count:,.0f}, against {latest.before or 0:,.0f} the week before"
    if trend and latest.before is not None and (found := re.fullmatch(rf"(.+?) {counts}(.+)", trend)):
        return [opening + found[2], found[1]]
    return [f"{opening}.", trend]


def _positivity(region: RegionDocument) -> str | None:
    if region.positivity is None:
        return None
    share = number_text(region.positivity, "percent")
    return f"That week's {region.measure} were {share} of {region.denominator}."


def _still_coming(region: RegionDocument, last: date) -> str | None:
    """The cases that are known already of the days that the indicators leave out."""
    reports = zip(region.series.dates, region.series.cases or (), strict=False)
    since = sum(count for day, count in reports if day > last and count)
    if since < 1 or region.is_rate:
        return None
    return (
        f"The days after {day_text(last, year=False)} are still being filled in, "
        f"with {amount_text(region, since)} so far."
    )


def _in_all(region: RegionDocument) -> str | None:
    return f"In all, {counted(region.cases, region.measure)} {_since(region)}." if region.cases else None


def _deaths(region: RegionDocument) -> Answer | None:
    if region.deaths is None or region.cases is None or region.measure == "deaths":
        return None
    text = f"{counted(region.deaths, 'deaths')} and {counted(region.cases, region.measure)} {_since(region)}"
    of_others = bool(region.deaths) and "deaths_of_other_cases" in region.flags
    if (
        0 < region.deaths <= region.cases
        and region.cfr_crude is not None
        and region.cases >= FEWEST_FOR_A_SHARE
    ):
        text += f": a crude fatality of {'at most ' * of_others}{number_text(region.cfr_crude, 'percent')}"
    if of_others:
        text += ". The deaths may include those of cases that are not counted"
    return Answer(
        topic="deaths",
        heading="Total deaths",
        figure=number_text(region.deaths, "count"),
        field="deaths",
        text=" ".join(filter(None, [f"{capitalised(text)}.", _recent_deaths(region)])),
    )


def _recent_deaths(region: RegionDocument) -> str | None:
    """Only where reports cover those 7 days exactly. By day of onset, recent deaths are yet to come."""
    series, last = region.series, region.stands_on
    if not (last and region.deaths and series.deaths and series.deaths_days) or region.dated_by != "report":
        return None
    if any(flag.name == "deaths_partial_total" and flag.affects for flag in region.flag_details):
        return None
    reports = [
        (count, days or 0)
        for day, count, days in zip(series.dates, series.deaths, series.deaths_days, strict=True)
        if 0 <= (last - day).days < WEEK and count is not None
    ]
    if sum(days for _, days in reports) != WEEK or any(count < 0 for count, _ in reports):
        return None
    deaths = counted(sum(count for count, _ in reports), "deaths")
    return f"{capitalised(deaths)} in the 7 days to {day_text(last, year=False)}."


def _since(region: RegionDocument) -> str:
    first, curve = first_day(region), region.epidemic_curve
    return f"since {day_text(first)}" if first and curve and not curve.before else "so far"


def _next(region: RegionDocument) -> Answer | None:
    forecast = region.forecast
    if not forecast or not forecast.cases:
        if region.status != "ok" or not region.forecast_reason:
            return None
        text = f"There is none. {region.forecast_reason}"
        return Answer(topic="next", heading="Forecast", figure=None, field=None, text=text)
    first, last = forecast.cases[0], forecast.cases[-1]
    text = (
        f"In the week to {day_text(first.target_end_date)}, expect {_expected(region, forecast, first)}. "
        f"In the week to {day_text(last.target_end_date, year=False)}, {_expected(region, forecast, last)}."
    )
    past = {
        one.target_end_date: one.lower_95 <= one.observed <= one.upper_95
        for one in sorted(region.track_record.forecasts, key=lambda one: one.origin == "published")
        if one.measure == "cases" and one.horizon == 1
    }
    text += " Such ranges should hold 19 times in 20"
    if len(past) > 1:
        text += f"; a week ahead, they held in {sum(past.values())} of {len(past)} recent weeks"
    current = {flag.name for flag in region.flag_details if flag.affects}
    doubts = [doubt for name, doubt in FORECAST_DOUBTS.items() if name in current]
    median, _, upper = _rough(region, forecast, first)
    return Answer(
        topic="next",
        heading=f"Forecast: week to {day_text(first.target_end_date, year=False)}",
        figure=f"About {median}" if median != "0" else "None" if upper == "0" else f"0 to {upper}",
        field=None,
        text=" ".join([f"{text}.", *doubts]),
    )


def _rough(region: RegionDocument, forecast: Forecast, week: ForecastWeek) -> list[str]:
    """The median and the 95% range. Two digits are all that a forecast knows."""
    quantiles = (week.quantiles[forecast.quantile_levels.index(level)] for level in (0.5, 0.025, 0.975))
    return [figure_text(float(f"{one:.2g}")) if region.is_rate else rough_text(one) for one in quantiles]


def _expected(region: RegionDocument, forecast: Forecast, week: ForecastWeek) -> str:
    median, lower, upper = _rough(region, forecast, week)
    span = "" if lower == upper else f" ({lower} to {upper})"
    if region.is_rate:
        return f"a rate of about {median}{span}"
    if median == "0":
        return f"0 to {upper} {region.measure}, most likely none" if span else f"no {region.measure}"
    return f"about {counted(1, region.measure) if median == '1' else f'{median} {region.measure}'}{span}"
